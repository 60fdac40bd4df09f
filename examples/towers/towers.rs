//! The three towers: a coil whose chain forks, a held beam, and a lightning rod.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;

use crate::enemies::Enemy;

const COIL_DAMAGE: f32 = 42.0;
const COIL_RELOAD_SECONDS: f32 = 1.1;
const BEAM_DAMAGE_PER_SECOND: f32 = 22.0;

/// Counts down to a coil's next shot.
#[derive(Component)]
struct Reload(Timer);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (fire_coils, burn_held_enemies));
}

/// Two hops leave the coil, and two more leave each target, each weaker than the one before.
pub fn make_coil(tip: &mut EntityCommands) {
    let chain = ChainLightning::default()
        .with_range(190.0)
        .with_fan(2)
        .with_forks(2)
        .with_max_hops(9)
        .with_falloff(0.6);
    let reload = Reload(Timer::from_seconds(COIL_RELOAD_SECONDS, TimerMode::Repeating));
    tip.insert((
        Name::new("coil"),
        chain,
        Reusable::FiresAtOnce,
        reload,
        LightningSound::default().with_volume(0.4),
    ))
    .observe(|hit: On<LightningHit>, mut enemies: Query<&mut Enemy>| {
        if let Ok(mut enemy) = enemies.get_mut(hit.target) {
            enemy.health -= COIL_DAMAGE * hit.strength;
        }
    });
}

/// It holds up to three enemies in a row, and slows and burns them for as long as it does.
pub fn make_beam(tip: &mut EntityCommands) {
    let beam = ChainBeam::default().with_range(170.0).with_max_hops(3);
    let mut style = LightningStyle::plasma();
    style.look =
        style.look.with_core_width(1.5).with_glow_width(34.0).with_flare(30.0).with_intensity(0.8);
    tip.insert((Name::new("beam"), beam, style, LightningSound::default().with_volume(0.4)))
        .observe(|link: On<ChainLinked>, mut enemies: Query<&mut Enemy>| {
            enemies.get_mut(link.target).into_iter().for_each(|mut enemy| enemy.beams += 1);
        })
        .observe(|link: On<ChainUnlinked>, mut enemies: Query<&mut Enemy>| {
            enemies.get_mut(link.target).into_iter().for_each(|mut enemy| enemy.beams -= 1);
        });
}

/// It draws the storm's strikes. It is no `ChainTarget`, so the other towers ignore it.
pub fn make_rod(tip: &mut EntityCommands) {
    tip.insert((Name::new("rod"), Attraction(10.0)));
}

fn fire_coils(mut coils: Query<(Entity, &mut Reload)>, time: Res<Time>, mut commands: Commands) {
    for (coil, mut reload) in &mut coils {
        if reload.0.tick(time.delta()).just_finished() {
            commands.trigger(FireLightning(coil));
        }
    }
}

fn burn_held_enemies(mut enemies: Query<&mut Enemy>, time: Res<Time>) {
    for mut enemy in &mut enemies {
        enemy.health -= enemy.beams as f32 * BEAM_DAMAGE_PER_SECOND * time.delta_secs();
    }
}
