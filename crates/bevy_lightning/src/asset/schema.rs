//! The fields of an effect file.
//!
//! A component is described here, and not where it is defined, because a file leaves out its endpoints and seed.

use core::num::NonZeroU32;

use bevy::prelude::*;
use ron::{extensions::Extensions, value::RawValue};
use serde::{Deserialize, Serialize};

use super::{
    effect::LightningEffect,
    layer::{Layer, Place, Start},
    play::{Play, RingShape, Sound},
};
use crate::{
    components::{
        endpoint::Endpoint,
        figure::{Figure, default_timing},
        rules::Routing,
        strike::Strike,
    },
    decorations::aura::component::LightningAura,
    effects::{
        beam::component::ChainBeam, chain::component::ChainLightning,
        discharge::component::Discharge, storm::component::Storm,
    },
    light::CastsLight,
    preset::syntax::Syntax,
    state::flash::Ending,
    style::texture::{LightningTexture, TextureMode},
};

/// The second extension lets a file say `Strike(grow: 0.1)`, with one pair of brackets.
pub const SYNTAX: Syntax = Syntax {
    name: "effect",
    extensions: Extensions::IMPLICIT_SOME.union(Extensions::UNWRAP_VARIANT_NEWTYPES),
    max_nesting: 48,
};

#[derive(Deserialize)]
#[serde(rename = "LightningEffect", default, deny_unknown_fields)]
pub struct EffectFile<'a> {
    pub version: Option<NonZeroU32>,
    pub preview_source: Vec2,
    pub preview_target: Vec2,
    #[serde(borrow)]
    pub layers: Vec<LayerFile<'a>>,
}

impl Default for EffectFile<'_> {
    fn default() -> Self {
        let LightningEffect { preview_source, preview_target, .. } = default();
        Self { version: None, preview_source, preview_target, layers: Vec::new() }
    }
}

/// Generates [`LayerFile`], which has the listed fields of a [`Layer`] as they are.
macro_rules! layer_file {
    ($($(#[$attribute:meta])* $field:ident: $Type:ty,)*) => {
        #[derive(Serialize, Deserialize)]
        #[serde(rename = "Layer", default, deny_unknown_fields)]
        pub struct LayerFile<'a> {
            $($(#[$attribute])* pub $field: $Type,)*
            /// It stays text, because it is either a name or a whole preset, which has its own parser.
            #[serde(borrow, skip_serializing)]
            pub style: Option<&'a RawValue>,
        }

        impl From<Layer> for LayerFile<'_> {
            fn from(Layer { $($field,)* style: _, preset: _ }: Layer) -> Self {
                Self { $($field,)* style: None }
            }
        }

        impl LayerFile<'_> {
            /// Returns the layer with the default style of its kind.
            pub fn into_layer(self) -> Layer {
                let unstyled = Layer::new("", self.play.clone());
                Layer { $($field: self.$field,)* ..unstyled }
            }
        }
    };
}

layer_file! {
    name: String,
    follows: Option<String>,
    #[serde(with = "PlayFile")]
    play: Play,
    start: Start,
    delay: f32,
    duration: f32,
    held: bool,
    linger: f32,
    from: Place,
    from_offset: Vec2,
    to: Place,
    to_offset: Vec2,
    aimed: bool,
    stationary: bool,
    hits: bool,
    disabled: bool,
    routing: Routing,
    ignores_obstacles: bool,
    image: Option<String>,
    #[serde(with = "TextureFile")]
    texture: LightningTexture,
}

impl Default for LayerFile<'_> {
    fn default() -> Self {
        Layer::default().into()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Play", rename = "Play")]
enum PlayFile {
    Redraw,
    Strike(Strike),
    Lightning,
    Ring(RingShape),
    Chain(#[serde(with = "ChainFile")] ChainLightning),
    Beam(#[serde(with = "BeamFile")] ChainBeam),
    Storm(#[serde(with = "StormFile")] Storm),
    Discharge(#[serde(with = "DischargeFile")] Discharge),
    #[serde(with = "figure")]
    Figure(Figure, Strike),
    Aura(#[serde(with = "AuraFile")] LightningAura),
    Light(CastsLight),
    Sound(Sound),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "ChainLightning", rename = "Chain", default = "default", deny_unknown_fields)]
struct ChainFile {
    range: f32,
    max_hops: u32,
    fan: u32,
    forks: u32,
    falloff: f32,
    max_hits_per_target: u32,
    hop_delay: f32,
    strike: Strike,
    #[serde(skip)]
    from: Endpoint,
    #[serde(skip)]
    first_target: Option<Entity>,
    #[serde(skip)]
    seed: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "ChainBeam", rename = "Beam", default = "default", deny_unknown_fields)]
struct BeamFile {
    range: f32,
    max_hops: u32,
    #[serde(skip)]
    from: Endpoint,
    #[serde(skip)]
    enabled: bool,
    #[serde(skip)]
    seed: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Storm", rename = "Storm", default = "default", deny_unknown_fields)]
struct StormFile {
    #[serde(with = "rect")]
    from: Rect,
    #[serde(with = "rect")]
    to: Rect,
    rate: f32,
    max_slant_degrees: f32,
    seek_radius: f32,
    warning: f32,
    strike: Strike,
    #[serde(skip)]
    seed: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Discharge", rename = "Discharge", default = "default", deny_unknown_fields)]
struct DischargeFile {
    reach: Vec2,
    spread_degrees: f32,
    arcs: u32,
    inward: bool,
    #[serde(skip)]
    from: Endpoint,
    #[serde(skip)]
    enabled: bool,
    #[serde(skip)]
    seed: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "LightningAura", rename = "Aura", default = "default", deny_unknown_fields)]
struct AuraFile {
    arcs: u32,
    length: f32,
    speed: f32,
    #[serde(skip)]
    seed: Option<u64>,
    #[serde(skip)]
    body: Option<Entity>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Strike", rename = "Strike", default = "default_timing", deny_unknown_fields)]
struct FigureStrikeFile {
    grow: f32,
    restrikes: u32,
    spacing: f32,
    fade: f32,
    is_natural: bool,
    leader_width: f32,
    leader_brightness: f32,
    hold: f32,
    ending: Ending,
}

#[derive(Serialize, Deserialize)]
#[serde(
    remote = "LightningTexture",
    rename = "LightningTexture",
    default = "default",
    deny_unknown_fields
)]
struct TextureFile {
    width: Option<f32>,
    mode: TextureMode,
    scroll: f32,
    grid: UVec2,
    frames_per_second: f32,
    halo: bool,
    #[serde(with = "optional_rect")]
    rect: Option<Rect>,
    vertical: bool,
    first_frame: u32,
    frame_count: Option<u32>,
    #[serde(skip)]
    image: Handle<Image>,
}

mod figure {
    use bevy::prelude::*;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::asset::schema::{Figure, FigureStrikeFile, Strike, default_timing};

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Figure", default, deny_unknown_fields)]
    struct FigureFile {
        reach: Vec2,
        spread_degrees: f32,
        squash: f32,
        #[serde(with = "FigureStrikeFile")]
        strike: Strike,
    }

    impl FigureFile {
        fn new(Figure { reach, spread_degrees, squash, .. }: Figure, strike: Strike) -> Self {
            Self { reach, spread_degrees, squash, strike }
        }
    }

    impl Default for FigureFile {
        fn default() -> Self {
            Self::new(default(), default_timing())
        }
    }

    pub fn serialize<S: Serializer>(
        figure: &Figure,
        strike: &Strike,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        FigureFile::new(*figure, *strike).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<(Figure, Strike), D::Error> {
        let FigureFile { reach, spread_degrees, squash, strike } =
            FigureFile::deserialize(deserializer)?;
        Ok((Figure { reach, spread_degrees, squash, ..default() }, strike))
    }
}

/// A rectangle is the x and y of two opposite corners, as in `Rect::new`.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Rect")]
struct Corners(f32, f32, f32, f32);

impl From<Rect> for Corners {
    fn from(Rect { min, max }: Rect) -> Self {
        Self(min.x, min.y, max.x, max.y)
    }
}

impl From<Corners> for Rect {
    fn from(Corners(x0, y0, x1, y1): Corners) -> Self {
        // `Rect::new` would hide a NaN from the checks.
        let [[left, right], [bottom, top]] =
            [[x0, x1], [y0, y1]].map(|[a, b]| if a > b { [b, a] } else { [a, b] });
        Self { min: vec2(left, bottom), max: vec2(right, top) }
    }
}

mod rect {
    use bevy::prelude::*;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::asset::schema::Corners;

    pub fn serialize<S: Serializer>(rect: &Rect, serializer: S) -> Result<S::Ok, S::Error> {
        Corners::from(*rect).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rect, D::Error> {
        Corners::deserialize(deserializer).map(Rect::from)
    }
}

mod optional_rect {
    use bevy::prelude::*;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::asset::schema::Corners;

    pub fn serialize<S: Serializer>(rect: &Option<Rect>, serializer: S) -> Result<S::Ok, S::Error> {
        rect.map(Corners::from).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Rect>, D::Error> {
        Ok(Option::<Corners>::deserialize(deserializer)?.map(Rect::from))
    }
}
