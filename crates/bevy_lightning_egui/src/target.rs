//! What the panel can edit: an asset with all that uses it, a single entity, or a document of its own.

use bevy::{asset::AssetPath, platform::collections::HashMap, prelude::*};
use bevy_lightning::{Figure, internal::SpawnedByEffect, prelude::*};

use crate::{document::Document, preview::state::Preview};

/// A game may have thousands of lightnings, which no menu can show.
const MAX_LISTED: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EditTarget {
    Effect(AssetId<LightningEffect>),
    Preset(AssetId<LightningStyle>),
    Entity(Entity),
    /// A document that nothing in the game uses yet.
    New(u32),
}

impl EditTarget {
    /// All that the game has: effects first, then presets, then entities.
    pub fn all(world: &mut World) -> Vec<Self> {
        let entities = styled_entities(world, |_| true);
        let preview = world.resource::<Preview>().asset();
        let effects =
            world.get_resource::<Assets<LightningEffect>>().into_iter().flat_map(Assets::ids);
        let presets =
            world.get_resource::<Assets<LightningStyle>>().into_iter().flat_map(Assets::ids);
        let mut effects: Vec<Self> =
            effects.filter(|id| Some(*id) != preview).map(Self::Effect).collect();
        // The first is selected by default, and the game's own files are what an artist comes to edit.
        effects.sort_by_cached_key(|effect| effect.file_name(world).is_none());
        let assets = effects.into_iter().chain(presets.map(Self::Preset));
        assets.chain(entities.into_iter().map(Self::Entity)).take(MAX_LISTED).collect()
    }

    /// The asset that the game has, or is loading, for the file of a document.
    pub fn of_file(name: &str, document: &Document, world: &World) -> Option<Self> {
        let (server, path) =
            (world.get_resource::<AssetServer>()?, AssetPath::try_parse(name).ok()?);
        Some(match document {
            Document::Effect(_) => Self::Effect(server.get_handle(path)?.id()),
            Document::Style(_) => Self::Preset(server.get_handle(path)?.id()),
        })
    }

    /// Its file or its name, or else its kind.
    pub fn label(self, world: &World) -> String {
        let name = match self {
            Self::Effect(_) => "effect",
            Self::Preset(_) => "preset",
            Self::Entity(entity) => {
                world.get::<Name>(entity).map_or_else(|| kind_of(world, entity), Name::as_str)
            }
            Self::New(_) => "new",
        };
        self.asset_path(world).unwrap_or_else(|| name.into())
    }

    /// The asset's file, if it is in the assets folder. An asset of another source, such as an embedded one, is not.
    pub fn file_name(self, world: &World) -> Option<String> {
        self.asset_path(world).filter(|path| !path.contains("://"))
    }

    pub fn asset_path(self, world: &World) -> Option<String> {
        let server = world.get_resource::<AssetServer>()?;
        let path = match self {
            Self::Effect(id) => server.get_path(id),
            Self::Preset(id) => server.get_path(id),
            Self::Entity(_) | Self::New(_) => None,
        };
        path.map(|path| path.to_string())
    }

    /// Returns a handle that keeps the asset loaded.
    pub fn handle(self, world: &World) -> Option<UntypedHandle> {
        let server = world.get_resource::<AssetServer>()?;
        match self {
            Self::Effect(id) => server.get_id_handle_untyped(id.untyped()),
            Self::Preset(id) => server.get_id_handle_untyped(id.untyped()),
            Self::Entity(_) | Self::New(_) => None,
        }
    }

    pub fn read(self, world: &World) -> Option<Document> {
        match self {
            Self::Effect(id) => {
                world.get_resource::<Assets<LightningEffect>>()?.get(id).cloned().map(Into::into)
            }
            Self::Preset(id) => {
                world.get_resource::<Assets<LightningStyle>>()?.get(id).cloned().map(Into::into)
            }
            Self::Entity(entity) => world.get::<LightningStyle>(entity).cloned().map(Into::into),
            Self::New(_) => None,
        }
    }

    /// Shows a document in the game. An effect that has an error is left out, because its casts would log that.
    pub fn write(self, world: &mut World, document: &Document) {
        match document {
            Document::Effect(effect) => {
                if let (Self::Effect(id), None) = (self, document.error())
                    && let Some(mut asset) =
                        world.resource_mut::<Assets<LightningEffect>>().get_mut(id)
                {
                    // The rest of it keeps its presets and images loaded.
                    asset.layers.clone_from(&effect.layers);
                    (asset.preview_source, asset.preview_target) =
                        (effect.preview_source, effect.preview_target);
                }
            }
            Document::Style(style) => {
                if let Self::Preset(id) = self
                    && let Some(mut preset) =
                        world.resource_mut::<Assets<LightningStyle>>().get_mut(id)
                {
                    preset.clone_from(style);
                }
                // The asset change alone would reach a preset's entities a frame late.
                for entity in self.entities(world) {
                    world.entity_mut(entity).insert((**style).clone());
                }
            }
        }
    }

    /// The entities that take their style from it.
    pub fn entities(self, world: &mut World) -> Vec<Entity> {
        match self {
            Self::Entity(entity) => {
                world.get_entity(entity).map(|entity| entity.id()).into_iter().collect()
            }
            Self::Preset(id) => {
                styled_entities(world, |preset| preset.is_some_and(|preset| preset.0.id() == id))
            }
            Self::Effect(_) | Self::New(_) => Vec::new(),
        }
    }
}

fn kind_of(world: &World, entity: Entity) -> &'static str {
    let Ok(entity) = world.get_entity(entity) else { return "despawned" };
    let kinds = [
        ("storm", entity.contains::<Storm>()),
        ("chain", entity.contains::<ChainLightning>()),
        ("beam", entity.contains::<ChainBeam>()),
        ("discharge", entity.contains::<Discharge>()),
        ("figure", entity.contains::<Figure>()),
        ("strike", entity.contains::<Strike>()),
        ("aura", entity.contains::<LightningAura>()),
    ];
    kinds.into_iter().find(|(_, is_it)| *is_it).map_or("lightning", |(kind, _)| kind)
}

/// Adds a number to each label that an earlier one has too.
pub fn number_repeats<'a>(labels: impl Iterator<Item = &'a mut String>) {
    let mut counts: HashMap<String, u32> = HashMap::new();
    for label in labels {
        let count = counts.entry(label.clone()).or_default();
        *count += 1;
        if *count > 1 {
            *label = format!("{label} {count}");
        }
    }
}

pub fn entity_label(world: &World, entity: Entity, kind: &str) -> String {
    format!("{} ({entity})", world.get::<Name>(entity).map_or(kind, Name::as_str))
}

/// The entities with a style whose preset passes `wanted`. Those that soon despawn themselves come last. The
/// lightnings that an effect has spawned are left out, because they inherit their style.
fn styled_entities(
    world: &mut World,
    wanted: impl Fn(Option<&LightningPreset>) -> bool,
) -> Vec<Entity> {
    let mut found: Vec<(bool, u32, Entity)> = world
        .query_filtered::<(Entity, Option<&LightningPreset>, Has<Strike>, Has<ChainLightning>, Has<Reusable>), (With<LightningStyle>, Without<SpawnedByEffect>)>()
        .iter(world)
        .filter(|(_, preset, ..)| wanted(*preset))
        .map(|(entity, _, strike, chain, stays)| ((strike || chain) && !stays, entity.index_u32(), entity))
        .collect();
    found.sort_unstable();
    found.into_iter().map(|(.., entity)| entity).collect()
}
