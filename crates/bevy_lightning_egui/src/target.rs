//! What the panel can edit: a preset asset with all entities that use it, or a single entity.

use bevy::prelude::*;
use bevy_lightning::{
    internal::{BeamLink, DischargeArc, LayerTag},
    prelude::*,
};

/// A game may have thousands of lightnings, which no menu can show.
const MAX_LISTED: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EditTarget {
    Preset(AssetId<LightningStyle>),
    Entity(Entity),
}

impl EditTarget {
    /// Presets first, then entities.
    pub fn all(world: &mut World) -> Vec<Self> {
        let entities = styled_entities(world, |_| true);
        let presets = world
            .get_resource::<Assets<LightningStyle>>()
            .into_iter()
            .flat_map(Assets::ids)
            .map(Self::Preset);
        presets.chain(entities.into_iter().map(Self::Entity)).take(MAX_LISTED).collect()
    }

    pub fn label(self, world: &World) -> String {
        match self {
            Self::Preset(id) => self.asset_path(world).unwrap_or_else(|| format!("preset {id}")),
            Self::Entity(entity) => entity_label(world, entity, "lightning"),
        }
    }

    /// The preset's file, within the assets folder.
    pub fn asset_path(self, world: &World) -> Option<String> {
        let Self::Preset(id) = self else { return None };
        Some(world.get_resource::<AssetServer>()?.get_path(id)?.path().display().to_string())
    }

    pub fn style(self, world: &World) -> Option<LightningStyle> {
        match self {
            Self::Preset(id) => world.get_resource::<Assets<LightningStyle>>()?.get(id).cloned(),
            Self::Entity(entity) => world.get(entity).cloned(),
        }
    }

    pub fn set_style(self, world: &mut World, style: &LightningStyle) {
        if let Self::Preset(id) = self
            && let Some(mut preset) = world.resource_mut::<Assets<LightningStyle>>().get_mut(id)
        {
            *preset = style.clone();
        }
        // The asset change alone would reach a preset's entities a frame late.
        for entity in self.entities(world) {
            world.entity_mut(entity).insert(style.clone());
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
        }
    }
}

pub fn entity_label(world: &World, entity: Entity, kind: &str) -> String {
    format!("{} ({entity})", world.get::<Name>(entity).map_or(kind, Name::as_str))
}

/// The entities with a style whose preset passes `wanted`. Strikes and chains come last, as they
/// are short-lived. The children of a discharge, a beam or a player are not listed.
fn styled_entities(
    world: &mut World,
    wanted: impl Fn(Option<&LightningPreset>) -> bool,
) -> Vec<Entity> {
    let mut found: Vec<(bool, u32, Entity)> = world
        .query_filtered::<(Entity, Option<&LightningPreset>, Has<Strike>, Has<ChainLightning>), (With<LightningStyle>, Without<DischargeArc>, Without<BeamLink>, Without<LayerTag>)>()
        .iter(world)
        .filter(|(_, preset, ..)| wanted(*preset))
        .map(|(entity, _, strike, chain)| (strike || chain, entity.index_u32(), entity))
        .collect();
    found.sort_unstable();
    found.into_iter().map(|(.., entity)| entity).collect()
}
