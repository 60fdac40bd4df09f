//! Chain lightning leaps from target to target, and each hop's event recolours the one that it
//! reached.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

const IDLE: Color = Color::srgb(0.25, 0.27, 0.35);
const SOURCE: Vec2 = Vec2::new(-560.0, 0.0);

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LightningPlugin::default()))
        .insert_resource(ClearColor(Color::srgb(0.03, 0.03, 0.07)))
        .add_systems(Startup, setup)
        .add_systems(Update, (drift, fire.run_if(not(any_with_component::<ChainLightning>))))
        .run();
}

fn setup(mut commands: Commands) {
    commands.spawn(Camera2d);
    for column in -3..=4 {
        commands.spawn((
            ChainTarget,
            Sprite::from_color(IDLE, Vec2::splat(26.0)),
            Transform::from_xyz(column as f32 * 130.0, 0.0, -1.0),
        ));
    }
}

fn drift(mut targets: Query<&mut Transform, With<ChainTarget>>, time: Res<Time>) {
    for mut transform in &mut targets {
        transform.translation.y =
            130.0 * (0.5 * time.elapsed_secs() + 0.013 * transform.translation.x).sin();
    }
}

fn fire(mut targets: Query<&mut Sprite, With<ChainTarget>>, mut commands: Commands) {
    targets.iter_mut().for_each(|mut sprite| sprite.color = IDLE);
    let chain = ChainLightning::new(SOURCE)
        .with_range(320.0)
        .with_max_hops(8)
        .with_strike(Strike::default().with_fade(1.0));
    commands.spawn((chain, LightningStyle::tesla())).observe(
        |hit: On<LightningHit>, mut sprites: Query<&mut Sprite>| {
            if let Ok(mut sprite) = sprites.get_mut(hit.target) {
                sprite.color = Color::srgb(1.0, 0.6, 0.15);
            }
        },
    );
}
