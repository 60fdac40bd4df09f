//! The `LightningEffect` asset.

use bevy::prelude::*;

use super::layer::Layer;

/// A whole effect, such as a spell or a weapon: a list of named [layers](Layer) on a timeline. Play it with a
/// [`LightningPlayer`](crate::LightningPlayer).
///
/// Load it from a `*.effect.ron` file, take a built-in one such as [`smite`](Self::smite), or build it in Rust.
/// `docs/effects.md` in the repository describes the file format.
///
/// An effect that is built in Rust has the same limits as a file. If it breaks one, a cast of it ends with an error.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::effect::{Layer, Place};
///
/// fn add_zap(mut effects: ResMut<Assets<LightningEffect>>) -> Handle<LightningEffect> {
///     effects.add(LightningEffect::new([
///         Layer::new("charge", Discharge::around(Vec2::ZERO, 60.0).with_inward(true)).with_duration(0.4),
///         Layer::new("bolt", Strike::default()).with_delay(0.4).with_hits(true),
///         Layer::new("shock", LightningAura::default()).on_hit("bolt").with_from(Place::Hit),
///     ]))
/// }
/// ```
#[derive(Asset, Clone, Debug, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning"]
pub struct LightningEffect {
    /// Its layers, from back to front. There can be up to 32.
    pub layers: Vec<Layer>,
    /// Where a preview or a bake puts the source, in style units. A game passes its own. Default (-300, 0).
    pub preview_source: Vec2,
    /// Where a preview or a bake puts the target. Default (300, 0).
    pub preview_target: Vec2,
    /// Keeps the presets and images that its file names loaded.
    #[dependency]
    #[reflect(ignore, clone)]
    pub(super) dependencies: Vec<UntypedHandle>,
}

lightning_core::setters!(LightningEffect {
    with_preview_source => preview_source: Vec2,
    with_preview_target => preview_target: Vec2,
});

impl Default for LightningEffect {
    fn default() -> Self {
        Self::new([])
    }
}

impl PartialEq for LightningEffect {
    fn eq(&self, other: &Self) -> bool {
        let Self { layers, preview_source, preview_target, dependencies: _ } = self;
        (layers, preview_source, preview_target)
            == (&other.layers, &other.preview_source, &other.preview_target)
    }
}

impl LightningEffect {
    /// The maximum size of an effect file, in bytes. A typical one has about 3,000.
    pub const MAX_FILE_BYTES: usize = 256 * 1024;

    /// Creates an effect from its layers, which are listed from back to front.
    pub fn new(layers: impl IntoIterator<Item = Layer>) -> Self {
        Self {
            layers: layers.into_iter().collect(),
            preview_source: Vec2::X * -300.0,
            preview_target: Vec2::X * 300.0,
            dependencies: Vec::new(),
        }
    }

    /// Returns whether any layer is [`held`](field@Layer::held). Such an effect plays until it is switched off.
    pub fn is_held(&self) -> bool {
        self.layers.iter().any(|layer| layer.held)
    }

    /// Returns the layer with this name, to change it.
    pub fn layer_mut(&mut self, name: &str) -> Option<&mut Layer> {
        self.layers.iter_mut().find(|layer| layer.name == name)
    }
}
