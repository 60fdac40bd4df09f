//! The finished game of `docs/tutorial.md`. Space casts a chain, and F1 hides the panel.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;
use bevy_lightning_egui::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LightningPlugin::default()))
        .add_plugins(LightningAudioPlugin::default())
        .add_plugins(LightningPanelPlugin::default())
        .insert_resource(ClearColor(Color::srgb(0.03, 0.03, 0.07)))
        .add_systems(Startup, setup)
        .add_systems(Startup, spawn_wizard)
        .add_systems(Startup, spawn_wall)
        .add_systems(Startup, load_spell)
        .add_systems(Update, spawn_goblins.run_if(not(any_with_component::<Health>)))
        .add_systems(Update, cast_chain)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn(Camera2d);
    let fence = assets.add(LightningEffect::fence());
    let (left, right) = (Vec2::new(-500.0, -280.0), Vec2::new(250.0, -280.0));
    commands.spawn(LightningPlayer::new(fence, left, right));
}

#[derive(Component)]
struct Wizard;

#[derive(Component)]
struct Health(f32);

fn spawn_wizard(mut commands: Commands) {
    let sprite = Sprite::from_color(Color::srgb(0.3, 0.4, 1.0), Vec2::new(36.0, 56.0));
    commands.spawn((Wizard, sprite, Transform::from_xyz(-500.0, 0.0, -1.0)));
}

fn spawn_goblins(mut commands: Commands) {
    for (x, y) in [(-200.0, 20.0), (-60.0, 150.0), (80.0, 30.0), (220.0, -100.0)] {
        let sprite = Sprite::from_color(Color::srgb(0.2, 0.7, 0.2), Vec2::splat(40.0));
        commands.spawn((ChainTarget, Health(100.0), sprite, Transform::from_xyz(x, y, -1.0)));
    }
}

#[derive(Resource)]
struct Zap(Handle<LightningEffect>);

fn load_spell(mut commands: Commands, assets: Res<AssetServer>) {
    commands.insert_resource(Zap(assets.load("effects/zap.effect.ron")));
}

fn cast_chain(
    keys: Res<ButtonInput<KeyCode>>,
    wizard: Single<Entity, With<Wizard>>,
    zap: Res<Zap>,
    mut commands: Commands,
) {
    if keys.just_pressed(KeyCode::Space) {
        let player = LightningPlayer::new(zap.0.clone(), *wizard, Vec2::ZERO);
        commands.spawn(player).observe(deal_damage);
    }
}

fn deal_damage(
    hit: On<LightningHit>,
    mut goblins: Query<(&mut Health, &mut Sprite)>,
    mut commands: Commands,
) {
    let Ok((mut health, mut sprite)) = goblins.get_mut(hit.target) else { return };
    health.0 -= 40.0 * hit.strength;
    sprite.color = Color::srgb(0.9, 0.1, 0.1).mix(&Color::srgb(0.2, 0.7, 0.2), health.0 / 100.0);
    if health.0 <= 0.0 {
        commands.entity(hit.target).try_despawn();
    }
}

fn spawn_wall(mut commands: Commands) {
    let size = Vec2::new(30.0, 180.0);
    let sprite = Sprite::from_color(Color::srgb(0.35, 0.35, 0.4), size);
    let transform = Transform::from_xyz(-350.0, 0.0, -1.0);
    commands.spawn((LightningObstacle::Rectangle(size), sprite, transform));
}
