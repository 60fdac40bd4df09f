//! The scene that is measured: lightnings of two bolts with about 128 points each, their ends moving.

use std::time::Duration;

use bevy::{diagnostic::DiagnosticPath, ecs::system::RunSystemOnce, prelude::*};
use bevy_lightning::{Detail, DrawnBolt, LightningDiagnostics, LightningSettings, prelude::*};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{
    memory,
    rig::{Rig, UNITS_PER_PIXEL, VIEW, diagnostic},
};

const WARM_UP_FRAMES: usize = 60;

#[derive(Clone, Copy)]
pub struct Workload {
    pub lightnings: usize,
    pub obstacles: usize,
    pub threads: usize,
    pub in_view: bool,
    /// The default style and settings at full resolution, in place of the light style in full detail.
    pub defaults: bool,
    /// Without this, all bolts are born in the same frames.
    pub phases_spread: bool,
}

impl Workload {
    pub fn of(lightnings: usize) -> Self {
        Self {
            lightnings,
            obstacles: 0,
            threads: 2,
            in_view: true,
            defaults: false,
            phases_spread: true,
        }
    }
}

/// Two points that circle around their centres.
#[derive(Component)]
struct Orbit {
    centers: [Vec2; 2],
    arm: Vec2,
}

/// An app that runs a [`Workload`].
pub struct Crowd {
    pub rig: Rig,
    pub lightnings: Vec<Entity>,
}

impl Crowd {
    pub fn new(workload: Workload) -> Self {
        let downscale = if workload.defaults { 1.0 } else { UNITS_PER_PIXEL };
        let mut rig = Rig::with_view(VIEW, downscale, |app| {
            app.add_plugins((LightningPlugin::default(), memory::plugin))
                .insert_resource(
                    LightningSettings::default()
                        .with_level_of_detail(workload.defaults)
                        .with_max_threads(workload.threads),
                )
                .add_systems(Update, circle);
        });
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let lightnings: Vec<Entity> = (0..workload.lightnings as u64)
            .map(|seed| {
                let mut style = LightningStyle::classic();
                (style.shape.detail, style.branches.chance) = (Detail::Generations(6), 0.185);
                style.look.glow_color =
                    Color::hsl(random.random_range(0.0..360.0), 1.0, 0.6).into();
                style.look.core_width = random.random_range(2.0..4.0);
                if workload.defaults {
                    style = default();
                }
                let phase = Duration::from_secs_f32(if workload.phases_spread {
                    random.random()
                } else {
                    0.0
                });
                let mut orbit = random_orbit(&mut random);
                orbit.centers = orbit.centers.map(|position| {
                    if workload.in_view { position } else { position + 3.0 * VIEW }
                });
                rig.world_mut()
                    .spawn((
                        Lightning::default().with_seed(seed),
                        style,
                        LightningClock::at(phase),
                        orbit,
                    ))
                    .id()
            })
            .collect();
        for index in 0..workload.obstacles {
            let size = Vec2::new(random.random_range(30.0..90.0), random.random_range(30.0..90.0));
            let obstacle = if index % 2 == 0 {
                LightningObstacle::Circle(size.x / 2.0)
            } else {
                LightningObstacle::Rectangle(size)
            };
            rig.world_mut().spawn((obstacle, random_orbit(&mut random)));
        }
        (0..WARM_UP_FRAMES).for_each(|_| _ = rig.frame());
        Self { rig, lightnings }
    }

    pub fn diagnostic(&self, path: DiagnosticPath) -> f64 {
        diagnostic(&self.rig, path)
    }

    /// The jittered points of the next frame, for a baseline to draw.
    pub fn next_bolts(&mut self) -> Vec<DrawnBolt> {
        self.rig.frame();
        let lightnings = self.lightnings.clone();
        let collect = move |query: LightningQuery| {
            lightnings.iter().flat_map(|entity| query.bolts(*entity)).collect::<Vec<_>>()
        };
        self.rig.world_mut().run_system_once(collect).expect("the plugin is added")
    }

    /// Really draws one frame, and counts its calls.
    pub fn draw_calls(&mut self) -> f64 {
        for rasterise in [true, false] {
            self.rig.set_rasterising(rasterise);
            self.rig.frame();
        }
        self.diagnostic(LightningDiagnostics::DRAW_CALLS)
    }
}

/// Ends that are 200 to 500 units apart, anywhere in view.
pub fn random_ends(random: &mut Xoshiro256PlusPlus) -> [Vec2; 2] {
    let middle = (Vec2::from_array(random.random()) - 0.5) * (VIEW - 560.0);
    let reach = Vec2::from_angle(random.random_range(0.0..6.3)) * random.random_range(100.0..250.0);
    [middle - reach, middle + reach]
}

fn random_orbit(random: &mut Xoshiro256PlusPlus) -> Orbit {
    Orbit {
        centers: random_ends(random),
        arm: Vec2::from_angle(random.random_range(0.0..6.3)) * 30.0,
    }
}

fn circle(
    mut lightnings: Query<(&Orbit, &mut Lightning)>,
    mut obstacles: Query<(&Orbit, &mut Transform), With<LightningObstacle>>,
    time: Res<Time>,
) {
    let turn = Vec2::from_angle(2.0 * time.elapsed_secs());
    for (Orbit { centers: [from, to], arm }, mut lightning) in &mut lightnings {
        (lightning.from, lightning.to) =
            ((from + turn.rotate(*arm)).into(), (to - turn.rotate(*arm)).into());
    }
    for (orbit, mut transform) in &mut obstacles {
        transform.translation = (orbit.centers[0] + 2.0 * turn.rotate(orbit.arm)).extend(0.0);
        transform.rotate_z(time.delta_secs());
    }
}
