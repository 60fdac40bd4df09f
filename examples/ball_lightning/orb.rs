//! Ball lightning, as an effect of the game's own. All its times come from its clock, and all its state is in
//! its component, so it works with pause, pooling, fixed steps and rollback.

use std::time::Duration;

use bevy::prelude::*;
use bevy_lightning::{kit::*, prelude::*};

const LIFETIME: Duration = Duration::from_secs(7);
const ZAP_INTERVAL: Duration = Duration::from_millis(220);
const RANGE: f32 = 170.0;

#[derive(Component, Clone)]
pub struct BallLightning {
    origin: Vec2,
    velocity: Vec2,
    seed: u64,
    zaps: u32,
}

impl Spawner for BallLightning {
    fn seed(&self) -> Option<u64> {
        Some(self.seed)
    }
}

pub fn plugin(app: &mut App) {
    app.add_lightning_spawner::<BallLightning, _>((drift, zap));
}

/// Insert this on a pooled entity to launch it again.
pub fn ball_lightning(origin: Vec2, velocity: Vec2, seed: u64) -> impl Bundle {
    let crackle = Discharge::around(Vec2::ZERO, 52.0).with_arcs(7).with_seed(seed);
    let start = (Transform::from_translation(origin.extend(0.0)), LightningClock::default());
    (BallLightning { origin, velocity, seed, zaps: 0 }, crackle, start)
}

fn drift(mut orbs: Query<(&BallLightning, &LightningClock, &mut Transform)>) {
    for (orb, clock, mut transform) in &mut orbs {
        let seconds = clock.elapsed().as_secs_f32();
        let sway = orb.velocity.perp() * 0.2 * ops::sin(2.5 * seconds);
        transform.translation = (orb.origin + orb.velocity * seconds + sway).extend(0.0);
    }
}

fn zap(
    mut orbs: SpawnerQuery<BallLightning>,
    mut search: TargetSearch<BallLightning>,
    mut commands: SpawnerCommands,
) {
    for (effect, mut orb) in orbs.iter_mut() {
        let due = ZAP_INTERVAL * orb.zaps;
        if effect.clock.elapsed() > LIFETIME {
            commands.despawn(effect.entity);
        } else if due <= effect.clock.elapsed() {
            orb.zaps += 1;
            for found in search.find(&effect, Search::new(RANGE)) {
                let lightning = found.lightning(effect.seed_of(orb.zaps.into()));
                commands.spawn(&effect, due, (lightning, Strike::default().with_restrikes(1)));
            }
        }
    }
}
