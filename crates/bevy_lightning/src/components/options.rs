//! The table of options: the optional components that a game may add to a lightning or an effect.
//!
//! One row makes an option inherited, reflected and rolled back.

use bevy::{
    camera::visibility::RenderLayers,
    ecs::{lifecycle::HookContext, query::QueryData, world::DeferredWorld},
    prelude::*,
};

use super::{
    reusable::Reusable,
    rules::{IgnoreObstacles, LightningDepth, LightningLayers, Routing},
};
use crate::{
    inheritance::{Scope, register_inherited},
    light::CastsLight,
    preset::component::LightningPreset,
    style::{
        component::LightningStyle, scale::LightningScale, texture::LightningTexture,
        tint::LightningTint,
    },
    util::registry::ComponentRegistry,
};

/// Generates [`SavedOptions`] and the functions that register the options, from the table below.
macro_rules! options {
    (
        gameplay { $($Gameplay:ty, inherited: $gameplay_scope:expr;)* }
        visual { $($visual:ident: $Visual:ty, inherited: $visual_scope:expr, reflect: $reflect:literal;)* }
    ) => {
        /// The visual options of an entity.
        #[derive(QueryData)]
        pub struct Options {
            $($visual: Option<&'static $Visual>,)*
        }

        impl OptionsItem<'_, '_> {
            pub fn to_saved(&self) -> SavedOptions {
                SavedOptions { $($visual: self.$visual.cloned(),)* }
            }
        }

        /// A copy of an entity's visual options, which restores them when rollback spawns the entity again.
        #[derive(Component, Clone, Default, PartialEq)]
        #[component(on_add = restore_options)]
        pub struct SavedOptions {
            $($visual: Option<$Visual>,)*
        }

        impl SavedOptions {
            fn insert_missing(self, entity: &mut EntityCommands) {
                $(if let Some(option) = self.$visual {
                    entity.try_insert_if_new(option);
                })*
            }
        }

        /// The visual options as a bundle, for an observer.
        pub type VisualOptions = ($($Visual,)*);
        /// A query filter for the entities that have or had a visual option.
        pub type WithVisualOptions = Or<($(With<$Visual>,)* With<SavedOptions>)>;

        pub fn register_options(registry: &mut impl ComponentRegistry) {
            $(registry.add::<$Gameplay>();)*
            $(if $reflect {
                registry.add_for_scenes::<$Visual>();
            })*
            registry.add_for_rollback::<SavedOptions>();
        }

        pub fn register_inherited_options(world: &mut World) {
            $(if let Some(scope) = $gameplay_scope {
                register_inherited::<$Gameplay>(world, scope);
            })*
            $(if let Some(scope) = $visual_scope {
                register_inherited::<$Visual>(world, scope);
            })*
        }
    };
}

options! {
    // These can change hits and events. They are reflected, and registered with the rollback crate.
    gameplay {
        LightningStyle, inherited: Some(Scope::All);
        LightningScale, inherited: Some(Scope::All);
        LightningLayers, inherited: Some(Scope::All);
        LightningDepth, inherited: Some(Scope::All);
        IgnoreObstacles, inherited: Some(Scope::All);
        Routing, inherited: Some(Scope::All);
        Reusable, inherited: None;
    }
    // These only change what is drawn. A game may have registered them for rollback itself, and a rollback
    // crate may allow that only once, so they are rolled back inside `SavedOptions`.
    visual {
        preset: LightningPreset, inherited: Some(Scope::All), reflect: true;
        render_layers: RenderLayers, inherited: Some(Scope::Tint), reflect: false;
        tint: LightningTint, inherited: Some(Scope::Tint), reflect: true;
        texture: LightningTexture, inherited: Some(Scope::Drawing), reflect: true;
        // An effect's lights belong to the effect as a whole, which `BoltLight::entity` names.
        light: CastsLight, inherited: None, reflect: true;
    }
}

fn restore_options(mut world: DeferredWorld, context: HookContext) {
    let Some(saved) = world.get::<SavedOptions>(context.entity).cloned() else { return };
    saved.insert_missing(&mut world.commands().entity(context.entity));
}
