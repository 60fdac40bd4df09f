//! The device's work for the default style and settings, by its own counters.

use std::time::Duration;

use bevy::{log::LogPlugin, prelude::*, render::diagnostic::RenderDiagnosticsPlugin};
use bevy_lightning::{LightningDiagnostics, prelude::*};
use offscreen::{Offscreen, ShaderInvocations};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{
    Row, Samples,
    rig::{FRAME, VIEW, diagnostic, milliseconds},
    workload::random_ends,
};

const SINGLES: u64 = 8;
const CROWD: u64 = 200;
const TIMED_FRAMES: usize = 15;

pub fn screen() -> Offscreen {
    let mut app = App::new();
    app.add_plugins(offscreen::plugins(default()).disable::<LogPlugin>())
        .add_plugins((RenderDiagnosticsPlugin, LightningPlugin::default()))
        .insert_resource(ClearColor(Color::BLACK));
    let mut screen = Offscreen::new(app, VIEW.as_uvec2());
    screen.world_mut().spawn(Camera2d);
    screen
}

/// A moment at which both bolts are alive.
fn random_clock(random: &mut Xoshiro256PlusPlus) -> LightningClock {
    LightningClock::at(Duration::from_secs_f32(random.random_range(1.0..2.0)))
}

/// Over several lightnings, each alone and each at another angle.
fn overdraw(random: &mut Xoshiro256PlusPlus) -> f64 {
    let (mut screen, mut shaded, mut lit) = (screen(), 0.0, 0);
    for seed in 0..SINGLES {
        let end = Vec2::from_angle(seed as f32 * 0.4) * 300.0;
        let bundle = (Lightning::between(-end, end).with_seed(seed), random_clock(random));
        let mut entity = Entity::PLACEHOLDER;
        shaded += screen.invocations_added_by(|world| entity = world.spawn(bundle).id()).pixels;
        lit += screen.picture().pixels().filter(|pixel| pixel.0[..3] != [0; 3]).count();
        screen.world_mut().despawn(entity);
    }
    shaded / lit as f64
}

pub fn measure() -> Vec<Row> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let (overdraw, mut screen) = (overdraw(random), screen());
    let ShaderInvocations { pixels, vertices } = screen.invocations_added_by(|world| {
        for seed in 0..CROWD {
            let [from, to] = random_ends(random);
            world.spawn((Lightning::between(from, to).with_seed(seed), random_clock(random)));
        }
    });
    let frames =
        Samples((0..TIMED_FRAMES).map(|_| milliseconds(|| screen.run_frame(FRAME))).collect());
    vec![
        ("overdraw", overdraw),
        ("crowd_screens", pixels / f64::from(VIEW.element_product())),
        ("crowd_vertices", vertices),
        ("crowd_draw_calls", diagnostic(&screen, LightningDiagnostics::DRAW_CALLS)),
        ("crowd_software_ms", frames.median()),
    ]
}
