//! Plays each effect file in `assets/effects`. The arrow keys choose one, and Space casts it again.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;

const HOLD_SECONDS: f32 = 3.0;
const GOBLINS: [Vec2; 4] =
    [vec2(130.0, 70.0), vec2(270.0, -50.0), vec2(400.0, 60.0), vec2(520.0, -40.0)];

#[derive(Resource)]
struct Library {
    effects: Vec<(&'static str, Handle<LightningEffect>)>,
    current: usize,
}

/// Marks the entities of the current scene.
#[derive(Component)]
struct Actor;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LightningPlugin::default(), LightningAudioPlugin::default()))
        .insert_resource(ClearColor(Color::srgb(0.07, 0.08, 0.13)))
        .add_systems(Startup, setup)
        .add_systems(
            Update,
            (choose, cast.run_if(not(any_with_component::<LightningPlayer>)), release).chain(),
        )
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    let load = |name: &'static str| (name, assets.load(format!("effects/{name}.effect.ron")));
    let effects = LightningEffect::builtins().map(|(name, _)| load(name)).collect();
    commands.insert_resource(Library { effects, current: 0 });
    let camera = commands.spawn(Camera2d).id();
    commands.spawn((Text2d::default(), Transform::from_xyz(0.0, -335.0, 1.0), ChildOf(camera)));
}

fn choose(
    keys: Res<ButtonInput<KeyCode>>,
    players: Query<Entity, With<LightningPlayer>>,
    mut library: ResMut<Library>,
    mut commands: Commands,
) {
    let count = library.effects.len();
    for (key, steps) in
        [(KeyCode::ArrowRight, 1), (KeyCode::ArrowLeft, count - 1), (KeyCode::Space, 0)]
    {
        if keys.just_pressed(key) {
            library.current = (library.current + steps) % count;
            players.iter().for_each(|player| commands.entity(player).despawn());
        }
    }
}

fn cast(
    (library, effects): (Res<Library>, Res<Assets<LightningEffect>>),
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<ColorMaterial>>),
    (mut camera, mut label): (Single<&mut Transform, With<Camera2d>>, Single<&mut Text2d>),
    actors: Query<Entity, With<Actor>>,
    mut commands: Commands,
) {
    let (name, handle) = &library.effects[library.current];
    let Some(effect) = effects.get(handle) else { return };
    label.0 = format!("<  {name}  >");
    let zoom =
        if effect.layers.iter().any(|layer| layer.style.pixels.size > 0.0) { 0.25 } else { 1.0 };
    camera.scale = vec3(zoom, zoom, 1.0);

    actors.iter().for_each(|actor| commands.entity(actor).despawn());
    let body = Mesh2d(meshes.add(Capsule2d::new(20.0 * zoom, 20.0 * zoom)));
    let mut spawn = |position: Vec2, color: Color| {
        let transform = Transform::from_translation(position.extend(-1.0));
        commands
            .spawn((
                Actor,
                ChainTarget,
                body.clone(),
                MeshMaterial2d(materials.add(color)),
                transform,
            ))
            .id()
    };
    let green = Color::srgb(0.2, 0.38, 0.22);
    let wizard = spawn(effect.preview_source, Color::srgb(0.25, 0.27, 0.55));
    let goblin = spawn(effect.preview_target, green);
    for offset in GOBLINS {
        spawn(effect.preview_target + offset * zoom, green);
    }
    commands
        .spawn(LightningPlayer::new(handle.clone(), wizard, goblin))
        .observe(|hit: On<LightningHit>| info!("{:?} hits {}", hit.layer_name(), hit.target));
}

fn release(
    mut players: Query<(&mut LightningPlayer, &LightningClock)>,
    effects: Res<Assets<LightningEffect>>,
) {
    for (mut player, clock) in &mut players {
        let is_held = effects.get(&player.effect).is_some_and(LightningEffect::is_held);
        player.enabled = !is_held || clock.elapsed().as_secs_f32() < HOLD_SECONDS;
    }
}
