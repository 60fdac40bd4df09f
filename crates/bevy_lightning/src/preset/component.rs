//! Keeps an entity's style equal to its preset.

use bevy::{
    ecs::{
        change_detection::Tick, lifecycle::HookContext, system::SystemChangeTick,
        world::DeferredWorld,
    },
    platform::collections::HashMap,
    prelude::*,
};

use crate::{inheritance::Inherited, style::component::LightningStyle, util::reset::reset};

/// Loads this entity's [`LightningStyle`] from a preset, which is a `*.lightning.ron` asset file. Use it to
/// edit a style without recompiling.
///
/// The preset overwrites the entity's style when it has loaded, and again whenever the asset changes. With
/// Bevy's `file_watcher` feature, that happens each time that you save the file.
///
/// The lightning is not drawn while the file loads for the first time. If the file has an error, the entity
/// keeps the style that it has. `docs/presets.md` in the repository describes the format.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_lightning(mut commands: Commands, assets: Res<AssetServer>) {
///     let preset = LightningPreset(assets.load("presets/plasma.lightning.ron"));
///     commands.spawn((Lightning::between(Vec2::ZERO, Vec2::X * 300.0), preset));
/// }
/// ```
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(LightningStyle, AppliedPreset)]
#[component(on_remove = reset_applied_preset)]
#[type_path = "bevy_lightning::preset"]
pub struct LightningPreset(pub Handle<LightningStyle>);

/// Records which version of its preset an entity has, so that it can catch up after being disabled.
#[derive(Component, Clone, Default)]
#[component(clone_behavior = Ignore)]
pub struct AppliedPreset {
    /// The file is still loading, and the entity has had no style from it yet.
    pub is_loading: bool,
    /// The change tick of the entity's `LightningPreset` when it was last checked.
    handle_changed: Option<Tick>,
    revision: u64,
}

/// Gives each change to any preset an increasing revision number.
#[derive(Resource, Default)]
pub struct PresetRevisions {
    latest: u64,
    by_preset: HashMap<AssetId<LightningStyle>, u64>,
}

fn reset_applied_preset(mut world: DeferredWorld, context: HookContext) {
    reset::<AppliedPreset>(&mut world, context.entity);
}

pub fn count_revisions(
    mut events: MessageReader<AssetEvent<LightningStyle>>,
    mut revisions: ResMut<PresetRevisions>,
) {
    let PresetRevisions { latest, by_preset } = &mut *revisions;
    for event in events.read() {
        match *event {
            AssetEvent::Added { id } | AssetEvent::Modified { id } => {
                *latest += 1;
                by_preset.insert(id, *latest);
            }
            AssetEvent::Removed { id } => _ = by_preset.remove(&id),
            _ => {}
        }
    }
}

pub fn apply_presets(
    mut entities: Query<(
        Ref<LightningPreset>,
        &mut LightningStyle,
        &mut AppliedPreset,
        Option<(&Inherited, &ChildOf)>,
    )>,
    parents: Query<&LightningPreset>,
    revisions: Res<PresetRevisions>,
    presets: Res<Assets<LightningStyle>>,
    server: Res<AssetServer>,
    ticks: SystemChangeTick,
) {
    for (preset, mut style, mut applied, heir) in &mut entities {
        let is_revised = applied.revision != revisions.latest
            && revisions.by_preset.get(&preset.0.id()) > Some(&applied.revision);
        applied.revision = revisions.latest;
        let handle_changed = applied.handle_changed.replace(preset.last_changed());
        // Bevy moves very old ticks forward, so a tick that differs but is not newer is no change.
        let is_swapped = handle_changed
            .is_none_or(|seen| preset.last_changed().is_newer_than(seen, ticks.this_run()));
        if is_revised || is_swapped || applied.is_loading {
            let loaded = presets.get(&preset.0);
            // An effect's lightning takes the effect's style, which the game may have edited since.
            let is_inherited =
                heir.is_some_and(|(_, child_of)| parents.get(child_of.parent()) == Ok(&*preset));
            if let Some(loaded) = loaded.filter(|_| !is_inherited) {
                style.set_if_neq(loaded.clone());
            }
            applied.is_loading = (applied.is_loading || handle_changed.is_none())
                && loaded.is_none()
                && server.load_state(&preset.0).is_loading();
        }
    }
}
