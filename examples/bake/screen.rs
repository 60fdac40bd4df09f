//! The app that a bake renders with.

use std::path::Path;

use bevy::{
    log::{Level, LogPlugin},
    post_process::bloom::Bloom,
    prelude::*,
};
use bevy_lightning::{DrawnBolt, LightningSettings, prelude::*};
use offscreen::Offscreen;

use crate::{BakeResult, arguments::Arguments};

/// Returns an app with a camera and the obstacles. It loads files from `assets`.
pub fn create(arguments: &Arguments, size: UVec2, assets: Option<&Path>) -> Offscreen {
    let log = LogPlugin {
        level: Level::WARN,
        filter: "bevy_render=error,wgpu=error".into(),
        ..default()
    };
    let file_path = assets.unwrap_or(Path::new("assets")).display().to_string();
    let assets = AssetPlugin { file_path, watch_for_changes_override: Some(false), ..default() };
    let mut app = App::new();
    app.add_plugins((
        offscreen::plugins(default()).set(log).set(assets),
        LightningPlugin::default(),
    ))
    .insert_resource(ClearColor(arguments.background))
    .insert_resource(ReducedFlashing(arguments.reduced_flashing))
    // The geometry has every generation, and so should the picture.
    .insert_resource(LightningSettings::default().with_level_of_detail(false));
    let mut screen = Offscreen::new(app, size);

    let world = screen.world_mut();
    let mut camera = world.spawn((Camera2d, Msaa::Off));
    if arguments.bloom {
        camera.insert(Bloom::NATURAL);
    }
    for circle in &arguments.obstacle {
        world.spawn((
            LightningObstacle::Circle(circle.z),
            Transform::from_xyz(circle.x, circle.y, 0.0),
        ));
    }
    screen
}

pub fn bolts_of(screen: &mut Offscreen, lightning: Entity) -> BakeResult<Vec<DrawnBolt>> {
    let read = |entity: In<Entity>, query: LightningQuery| query.bolts(*entity);
    Ok(screen.world_mut().run_system_cached_with(read, lightning)?)
}
