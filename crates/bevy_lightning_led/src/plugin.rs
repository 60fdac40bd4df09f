use bevy::{asset::AssetEventSystems, prelude::*};
use bevy_lightning::{LightningSystems, ReducedFlashing};

use crate::{
    flicker::{self, LedFlicker},
    lit_by_lightning::{self, LitByLightning},
    ring::{self, component::NeoPixelRing},
};

/// Runs every [`LedFlicker`] and [`NeoPixelRing`]. It needs `LightningPlugin` only for
/// [`LitByLightning`], and on Bevy 0.19 it adds lyon's `ShapePlugin` if the game does not.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LedPlugin;

/// The plugin's system sets, which run in this order in `PostUpdate`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LedSystems {
    /// Levels and colours are computed. Read them after this set to drive a light with no lag.
    Advance,
    /// They are written to sprites, materials and the rings' lenses.
    Show,
}

impl Plugin for LedPlugin {
    fn build(&self, app: &mut App) {
        app.register_type::<LedFlicker>()
            .register_type::<NeoPixelRing>()
            .register_type::<LitByLightning>()
            .register_type::<ring::parts::RingPart>()
            .init_resource::<ReducedFlashing>()
            .add_observer(ring::component::reset_when_enabled)
            .configure_sets(
                PostUpdate,
                (LedSystems::Advance, LedSystems::Show)
                    .chain()
                    .after(LightningSystems::Follow)
                    .before(AssetEventSystems),
            )
            .add_systems(
                PostUpdate,
                (
                    (
                        lit_by_lightning::read_brightness
                            .run_if(any_with_component::<LitByLightning>),
                        (flicker::advance, ring::component::advance),
                    )
                        .chain()
                        .in_set(LedSystems::Advance),
                    flicker::color_sprites.in_set(LedSystems::Show),
                ),
            );
        #[cfg(feature = "ddp")]
        app.add_systems(PostUpdate, crate::ddp::send_rings.after(LedSystems::Advance));
    }

    // In `finish`, because only then is it known whether there is a renderer, and whether the game
    // adds lyon itself.
    fn finish(&self, app: &mut App) {
        if !app.world().contains_resource::<Assets<ColorMaterial>>() {
            return;
        }
        // A game may rely on this for its own shapes. There is no such plugin for Bevy 0.20.
        #[cfg(not(bevy_0_20))]
        if !app.is_plugin_added::<bevy_prototype_lyon::plugin::ShapePlugin>() {
            app.add_plugins(bevy_prototype_lyon::plugin::ShapePlugin);
        }
        app.init_resource::<ring::glow::GlowImages>()
            .init_resource::<ring::parts::BoardMaterial>()
            .add_systems(
                PostUpdate,
                (
                    ring::parts::sync_parts
                        .before(TransformSystems::Propagate)
                        .before(AssetEventSystems),
                    (flicker::color_materials, ring::glow::update_glow_sprites)
                        .in_set(LedSystems::Show),
                ),
            );
    }
}
