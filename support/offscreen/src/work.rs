//! Counts a device's work with its own counters.

use std::time::Duration;

use bevy::{diagnostic::DiagnosticsStore, prelude::*};

use crate::Offscreen;

/// How often shaders ran in one frame, over all passes.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    /// Fragment shaders.
    pub pixels: f64,
    /// Vertex shaders.
    pub vertices: f64,
}

impl Offscreen {
    /// The work of a frame in which no time passes. The app needs `RenderDiagnosticsPlugin`.
    pub fn work(&mut self) -> Work {
        // The counts arrive some frames late, and a pass that no longer runs keeps its last one.
        self.warm_up();
        let mut store: Mut<DiagnosticsStore> = self.world_mut().resource_mut();
        store.iter_mut().for_each(|diagnostic| diagnostic.clear_history());
        (0..3).for_each(|_| self.step(Duration::ZERO));
        let sum = |ending: &str| -> f64 {
            let all = self.world().resource::<DiagnosticsStore>().iter();
            let counts = all.filter(|diagnostic| diagnostic.path().as_str().ends_with(ending));
            counts
                .filter_map(|diagnostic| diagnostic.value())
                .reduce(|a, b| a + b)
                .expect("the device counts")
        };
        Work {
            pixels: sum("fragment_shader_invocations"),
            vertices: sum("vertex_shader_invocations"),
        }
    }

    /// The work that `spawn` adds to a frame.
    pub fn work_of(&mut self, spawn: impl FnOnce(&mut World)) -> Work {
        let before = self.work();
        spawn(self.world_mut());
        let after = self.work();
        Work { pixels: after.pixels - before.pixels, vertices: after.vertices - before.vertices }
    }
}
