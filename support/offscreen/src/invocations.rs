//! Counts shader invocations with the GPU's pipeline statistics.

use std::time::Duration;

use bevy::{diagnostic::DiagnosticsStore, prelude::*};

use crate::Offscreen;

/// How often shaders ran in one frame, over all passes.
#[derive(Clone, Copy, Debug)]
pub struct ShaderInvocations {
    /// Fragment shaders.
    pub pixels: f64,
    /// Vertex shaders.
    pub vertices: f64,
}

impl Offscreen {
    /// The shader invocations of a frame in which no time passes. The app needs
    /// `RenderDiagnosticsPlugin`.
    pub fn shader_invocations(&mut self) -> ShaderInvocations {
        // The counts arrive some frames late, and a pass that no longer runs keeps its last one.
        self.warm_up();
        let mut store: Mut<DiagnosticsStore> = self.world_mut().resource_mut();
        store.iter_mut().for_each(|diagnostic| diagnostic.clear_history());
        (0..3).for_each(|_| self.run_frame(Duration::ZERO));
        let sum = |suffix: &str| -> f64 {
            let all = self.world().resource::<DiagnosticsStore>().iter();
            let counts = all.filter(|diagnostic| diagnostic.path().as_str().ends_with(suffix));
            counts
                .filter_map(|diagnostic| diagnostic.value())
                .reduce(|a, b| a + b)
                .expect("the device counts")
        };
        ShaderInvocations {
            pixels: sum("fragment_shader_invocations"),
            vertices: sum("vertex_shader_invocations"),
        }
    }

    /// The shader invocations that `spawn` adds to a frame.
    pub fn invocations_added_by(&mut self, spawn: impl FnOnce(&mut World)) -> ShaderInvocations {
        let before = self.shader_invocations();
        spawn(self.world_mut());
        let after = self.shader_invocations();
        ShaderInvocations {
            pixels: after.pixels - before.pixels,
            vertices: after.vertices - before.vertices,
        }
    }
}
