//! Styles from `*.lightning.ron` files.

pub mod color;
pub mod format;
mod loader;
mod text;

use bevy::prelude::*;

use crate::{LightningStyle, LightningSystems, style::resolved::resolve_styles};

pub fn plugin(app: &mut App) {
    register_loader(app);
    app.register_type::<LightningPreset>().add_systems(
        PostUpdate,
        apply_presets
            .run_if(resource_exists::<Assets<LightningStyle>>)
            .in_set(LightningSystems::Style)
            .before(resolve_styles),
    );
}

/// Does nothing in an app with no asset server, or if it has been done.
pub fn register_loader(app: &mut App) {
    let world: &World = app.world();
    if world.contains_resource::<AssetServer>()
        && !world.contains_resource::<Assets<LightningStyle>>()
    {
        app.init_asset::<LightningStyle>()
            .register_asset_reflect::<LightningStyle>()
            .register_asset_loader(loader::PresetLoader);
    }
}

/// Takes this entity's [`LightningStyle`] from a preset file, and again whenever the file changes.
///
/// Nothing is drawn while the file first loads. If it is broken, the entity keeps the style it has.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(LightningStyle, PresetLoading)]
pub struct LightningPreset(pub Handle<LightningStyle>);

/// Whether the entity has yet to get its first style from a file that is on its way.
#[derive(Component, Default, PartialEq)]
pub struct PresetLoading(pub bool);

fn apply_presets(
    mut events: MessageReader<AssetEvent<LightningStyle>>,
    mut renewed: Local<Vec<AssetId<LightningStyle>>>,
    mut users: Query<(Ref<LightningPreset>, &mut LightningStyle, &mut PresetLoading)>,
    mut removed: RemovedComponents<LightningPreset>,
    mut commands: Commands,
    presets: Res<Assets<LightningStyle>>,
    server: Res<AssetServer>,
) {
    renewed.clear();
    renewed.extend(events.read().filter_map(|event| match *event {
        AssetEvent::Added { id } | AssetEvent::Modified { id } => Some(id),
        _ => None,
    }));
    for (preset, mut style, mut loading) in &mut users {
        if !(preset.is_changed() || loading.0 || renewed.contains(&preset.0.id())) {
            continue;
        }
        let loaded: Option<&LightningStyle> = presets.get(&preset.0);
        if let Some(loaded) = loaded {
            style.set_if_neq(loaded.clone());
        }
        let is_first: bool = loading.0 || loading.is_added();
        loading.set_if_neq(PresetLoading(
            is_first && loaded.is_none() && server.load_state(&preset.0).is_loading(),
        ));
    }
    for entity in removed.read().filter(|entity| !users.contains(*entity)) {
        if let Ok(mut entity) = commands.get_entity(entity) {
            entity.try_remove::<PresetLoading>();
        }
    }
}
