use bevy::{asset::AssetEventSystems, prelude::*};
use bevy_lightning::{LightningSystems, ReducedFlashing};

use crate::{
    flicker::{self, LedFlicker},
    lit_by_lightning::{self, LitByLightning},
    ring::{self, component::NeoPixelRing},
};

/// The plugin that animates and draws every [`LedFlicker`] and [`NeoPixelRing`].
///
/// It works without `LightningPlugin`, unless you use [`LitByLightning`]. On Bevy 0.19, it also adds the
/// `ShapePlugin` of `bevy_prototype_lyon` if the app does not have it.
///
/// # Example
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_lightning_led::prelude::*;
/// App::new().add_plugins((DefaultPlugins, LedPlugin::default())).run();
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LedPlugin;

/// The system sets of [`LedPlugin`], for ordering your own systems. They run in `PostUpdate`, in the order in
/// which they are listed.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_led::prelude::*;
/// fn plugin(app: &mut App) {
///     app.add_systems(PostUpdate, light_the_room.after(LedSystems::Advance));
/// }
///
/// fn light_the_room(candle: Single<&LedFlicker>, mut background: ResMut<ClearColor>) {
///     background.0 = candle.color().into();
/// }
/// ```
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LedSystems {
    /// Computes this frame's brightness and colour for every LED and ring. A system that reads them should
    /// run after this set, or it will be a frame behind.
    Advance,
    /// Writes the colours to sprites and materials, including the sprites that draw each ring's pixels.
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
                        .after(bevy_lightning::internal::sprite_setup())
                        .before(TransformSystems::Propagate)
                        .before(AssetEventSystems),
                    (flicker::color_materials, ring::glow::update_glow_sprites)
                        .in_set(LedSystems::Show),
                ),
            );
    }
}
