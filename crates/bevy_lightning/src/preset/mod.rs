//! Styles from `*.lightning.ron` files.

pub mod format;
pub mod loader;
mod text;

use bevy::{
    ecs::{
        change_detection::Tick, lifecycle::HookContext, schedule::ScheduleLabel,
        system::SystemChangeTick, world::DeferredWorld,
    },
    platform::collections::HashMap,
    prelude::*,
};

use crate::{LightningStyle, LightningSystems, leftovers::reset, style::resolved::resolve_styles};

pub fn plugin(app: &mut App) {
    register_loader(app);
    app.register_type::<LightningPreset>().init_resource::<Revisions>().add_systems(
        PostUpdate,
        // Asset events soon expire, so they are counted even while the sets are skipped.
        count_revisions
            .before(LightningSystems::Style)
            .run_if(resource_exists::<Assets<LightningStyle>>),
    );
}

/// Takes styles from presets, and makes them ready.
pub fn apply_styles_in(app: &mut App, schedule: impl ScheduleLabel) {
    let apply = (apply_presets.run_if(resource_exists::<Assets<LightningStyle>>), resolve_styles);
    app.add_systems(schedule, apply.chain().in_set(LightningSystems::Style));
}

/// Does nothing in an app with no asset server, or if it has been done.
pub fn register_loader(app: &mut App) {
    let world = app.world();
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
#[require(LightningStyle, AppliedPreset)]
#[component(on_remove = forget_preset)]
pub struct LightningPreset(pub Handle<LightningStyle>);

/// What an entity has had of its preset. From this, one that was disabled catches up.
#[derive(Component, Clone, Default)]
#[component(clone_behavior = Ignore)]
pub struct AppliedPreset {
    /// It has yet to get its first style from a file that is on its way.
    pub is_loading: bool,
    /// When its `LightningPreset` had last changed.
    handle_changed: Option<Tick>,
    revision: u64,
}

/// Numbers the changes to all presets.
#[derive(Resource, Default)]
struct Revisions {
    latest: u64,
    of_preset: HashMap<AssetId<LightningStyle>, u64>,
}

fn forget_preset(mut world: DeferredWorld, context: HookContext) {
    reset::<AppliedPreset>(&mut world, context.entity);
}

fn count_revisions(
    mut events: MessageReader<AssetEvent<LightningStyle>>,
    mut revisions: ResMut<Revisions>,
) {
    let Revisions { latest, of_preset } = &mut *revisions;
    for event in events.read() {
        match *event {
            AssetEvent::Added { id } | AssetEvent::Modified { id } => {
                *latest += 1;
                of_preset.insert(id, *latest);
            }
            AssetEvent::Removed { id } => _ = of_preset.remove(&id),
            _ => {}
        }
    }
}

fn apply_presets(
    mut users: Query<(Ref<LightningPreset>, &mut LightningStyle, &mut AppliedPreset)>,
    revisions: Res<Revisions>,
    presets: Res<Assets<LightningStyle>>,
    server: Res<AssetServer>,
    ticks: SystemChangeTick,
) {
    for (preset, mut style, mut applied) in &mut users {
        let is_revised = applied.revision != revisions.latest
            && revisions.of_preset.get(&preset.0.id()) > Some(&applied.revision);
        applied.revision = revisions.latest;
        let handle_changed: Option<Tick> = applied.handle_changed.replace(preset.last_changed());
        // Bevy moves very old ticks forward, so one that merely differs is no change.
        let is_swapped = handle_changed
            .is_none_or(|seen| preset.last_changed().is_newer_than(seen, ticks.this_run()));
        if is_revised || is_swapped || applied.is_loading {
            let loaded: Option<&LightningStyle> = presets.get(&preset.0);
            if let Some(loaded) = loaded {
                style.set_if_neq(loaded.clone());
            }
            applied.is_loading = (applied.is_loading || handle_changed.is_none())
                && loaded.is_none()
                && server.load_state(&preset.0).is_loading();
        }
    }
}
