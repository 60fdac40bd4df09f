//! Why a setting of a style has no effect at the moment. `docs/presets.md` has the same rules as a table.

use bevy::prelude::*;
use bevy_lightning::{Figure, Ramp, Sparks, effect::Play, prelude::*};

/// What a style is drawn on.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub kind: Kind,
    /// It takes its shape from another layer.
    pub is_follower: bool,
    pub has_image: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    /// A preset, which anything may use.
    #[default]
    Any,
    Strike,
    Figure,
    Continuous,
    /// Bolts that land nowhere: a ring, a discharge's arcs or an aura.
    Endless,
}

impl Kind {
    pub fn of_layer(play: &Play) -> Self {
        match play {
            Play::Strike(_) | Play::Chain(_) | Play::Storm(_) => Self::Strike,
            Play::Figure(..) => Self::Figure,
            Play::Lightning | Play::Beam(_) => Self::Continuous,
            Play::Ring(_) | Play::Discharge(_) | Play::Aura(_) => Self::Endless,
            _ => Self::Any,
        }
    }

    /// A plain lightning counts as any kind, because the panel can fire it as a strike.
    pub fn of_entity(entity: EntityRef) -> Self {
        if entity.contains::<Figure>() {
            Self::Figure
        } else if entity.contains::<Strike>()
            || entity.contains::<Storm>()
            || entity.contains::<ChainLightning>()
        {
            Self::Strike
        } else if entity.contains::<Discharge>() {
            Self::Endless
        } else {
            Self::Any
        }
    }
}

const OF_CONTINUOUS_BOLTS: &[&str] = &[
    "animation.bolts",
    "animation.lifetime",
    "animation.fade_in",
    "animation.sustain",
    "animation.irregularity",
    "animation.gaps",
    "sparks.rate",
];
const FLARES: &[&str] = &["look.flare", "look.source_flare", "look.target_flare"];
const OF_ANY_FORK: &[&str] = &["branches.brightness", "branches.width", "branches.max_depth"];

pub fn has_sparks(sparks: &Sparks) -> bool {
    sparks.burst > 0 || sparks.rate > 0.0
}

pub fn why_unused(path: &str, style: &LightningStyle, usage: Usage) -> Option<&'static str> {
    let LightningStyle { shape, branches, animation, look, sparks, pixels, impact, .. } = style;
    let is_in = |paths: &[&str]| {
        paths.iter().any(|it| path == *it || it.ends_with('.') && path.starts_with(it))
    };
    let is_strike = matches!(usage.kind, Kind::Strike | Kind::Figure);
    let is_grown = shape.growth.is_some() || usage.kind == Kind::Figure;
    let of_subdivision = is_in(&[
        "shape.detail",
        "shape.offset",
        "shape.falloff",
        "shape.distribution",
        "branches.",
    ]) && !is_in(OF_ANY_FORK);
    let has_gradient = |ramp: &Ramp| {
        path == "look.core_color" && !ramp.core_gradient.is_empty()
            || path == "look.glow_color" && !ramp.glow_gradient.is_empty()
    };
    let reasons = [
        (
            usage.is_follower && is_in(&["shape.", "branches.", "animation."]),
            "This comes from the layer that it follows.",
        ),
        (is_grown && of_subdivision, "A grown bolt finds its own shape and forks. See Shape."),
        (
            usage.kind == Kind::Figure && path == "shape.growth",
            "A figure is always grown. Tick this to choose how.",
        ),
        (
            is_strike && is_in(OF_CONTINUOUS_BOLTS),
            "Only for continuous bolts. A strike has its own timing.",
        ),
        (
            matches!(usage.kind, Kind::Continuous | Kind::Endless) && path == "sparks.burst",
            "Only a strike has a hit.",
        ),
        (
            usage.kind == Kind::Endless && (is_in(FLARES) || is_in(&["impact."])),
            "These bolts have no ends to land on.",
        ),
        (
            usage.has_image && is_in(&["look.flat", "look.hardness", "look.core_color", "pixels."]),
            "The image replaces the core.",
        ),
        (
            pixels.size > 0.0
                && is_in(&[
                    "look.blend",
                    "look.cooling",
                    "look.flat",
                    "look.hardness",
                    "look.unevenness",
                    "look.along.",
                ]),
            "Pixel art has one palette, and one width along a bolt.",
        ),
        (
            look.flat && (is_in(FLARES) || is_in(&["look.cooling", "look.hardness"])),
            "A flat bolt has solid colours, and no flares.",
        ),
        (
            pixels.size == 0.0 && is_in(&["pixels.colors", "pixels.dither"]),
            "Set a pixel size first.",
        ),
        (
            !is_grown
                && branches.chance == 0.0
                && path != "branches.chance"
                && is_in(&["branches."]),
            "There are no forks. Raise Forks first.",
        ),
        (
            !has_sparks(sparks) && is_in(&["sparks."]) && !is_in(&["sparks.burst", "sparks.rate"]),
            "There are no sparks yet.",
        ),
        (
            impact.ring_diameter == 0.0 && is_in(&["impact.ring_thickness", "impact.squash"]),
            "Set a ring size first.",
        ),
        (
            impact.ring_diameter == 0.0
                && impact.flash_diameter == 0.0
                && path == "impact.duration",
            "Set a ring size first.",
        ),
        (animation.writhe == 0.0 && path == "animation.writhe_speed", "There is no wave."),
        (animation.jitter == 0.0 && path == "animation.tip_jitter", "There is no tremble."),
        (
            look.source_flare.and(look.target_flare).is_some() && path == "look.flare",
            "Both ends have flares of their own.",
        ),
        (has_gradient(&look.over_life), "A gradient replaces it, in Changes over its life."),
        (has_gradient(&look.along), "A gradient replaces it, in Taper and gradients."),
    ];
    reasons.into_iter().find(|(holds, _)| *holds).map(|(_, reason)| reason)
}
