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
    light::CastsLight,
    preset::component::LightningPreset,
    style::{texture::LightningTexture, tint::LightningTint},
    util::registry::ComponentRegistry,
};

/// Generates [`Options`], [`SavedOptions`] and [`register_options`] from the table below.
macro_rules! options {
    (
        gameplay { $($gameplay:ident: $Gameplay:ty, inherited: $gameplay_inherited:literal;)* }
        visual { $($visual:ident: $Visual:ty, inherited: $visual_inherited:literal, reflect: $reflect:literal;)* }
    ) => {
        /// All options of an entity.
        #[derive(QueryData)]
        pub struct Options {
            $(pub $gameplay: Option<&'static $Gameplay>,)*
            $(pub $visual: Option<&'static $Visual>,)*
        }

        impl OptionsItem<'_, '_> {
            /// Inserts into `child` the options that are inherited.
            pub fn pass_to(&self, child: &mut EntityCommands) {
                $(if let Some(option) = self.$gameplay.filter(|_| $gameplay_inherited) {
                    child.insert(Clone::clone(option));
                })*
                $(if let Some(option) = self.$visual.filter(|_| $visual_inherited) {
                    child.insert(Clone::clone(option));
                })*
            }

            /// Whether `child` still has the same options that [`pass_to`](Self::pass_to) would insert.
            pub fn are_passed_to(&self, child: &OptionsItem) -> bool {
                $((!$gameplay_inherited || self.$gameplay == child.$gameplay))&&*
                    $(&& (!$visual_inherited || self.$visual == child.$visual))*
            }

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
            fn insert_missing(self, entity: &mut EntityWorldMut) {
                $(if let Some(option) = self.$visual {
                    entity.insert_if_new(option);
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
    };
}

options! {
    // These can change hits and events. They are reflected, and registered with the rollback crate.
    gameplay {
        teams: LightningLayers, inherited: true;
        depth: LightningDepth, inherited: true;
        ignore_obstacles: IgnoreObstacles, inherited: true;
        routing: Routing, inherited: true;
        reusable: Reusable, inherited: false;
    }
    // These only change what is drawn. A game may have registered them for rollback itself, and a rollback
    // crate may allow that only once, so they are rolled back inside `SavedOptions`.
    visual {
        preset: LightningPreset, inherited: true, reflect: true;
        render_layers: RenderLayers, inherited: true, reflect: false;
        tint: LightningTint, inherited: true, reflect: true;
        texture: LightningTexture, inherited: true, reflect: true;
        light: CastsLight, inherited: false, reflect: true;
    }
}

fn restore_options(mut world: DeferredWorld, context: HookContext) {
    let Some(saved) = world.get::<SavedOptions>(context.entity).cloned() else { return };
    let insert = move |mut entity: EntityWorldMut| saved.insert_missing(&mut entity);
    world.commands().entity(context.entity).queue_silenced(insert);
}
