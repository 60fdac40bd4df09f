//! Everything that reduced flashing changes, as one table.

use lightning_core::Animation;

/// How lightning may flash. `ReducedFlashing::rules` picks one of the two constants.
pub struct FlashRules {
    /// Bolts cross-fade slowly, with no jitter, writhing or gaps.
    slows_animation: bool,
    /// Continuous bolts never animate faster than real time, whatever the speed of their clock.
    pub caps_speed_at_real_time: bool,
    /// A strike shows its later strokes. Otherwise it fades once over the same time.
    pub shows_restrikes: bool,
    /// The arcs of a discharge are born at different times. Otherwise all brighten and fade together.
    pub staggers_arcs: bool,
    /// An impact has its flash as well as its ring.
    pub shows_impact_flash: bool,
    pub sparks: SparkRules,
    /// A multiplier on the radius of a strike's lights, since there may be many strikes a second.
    pub strike_light_radius: f32,
    /// Lights go through the `LightLimiters`.
    pub limits_lights: bool,
    /// Each view's lightning goes through the render pass that limits each pixel.
    pub limits_pixels: bool,
}

pub struct SparkRules {
    /// Limits on `Sparks::burst` and `Sparks::rate`, so that dim sparks cannot add up to a flash.
    pub max_burst: u32,
    pub max_rate: f32,
    /// The luminance that each spark is dimmed to. Two together stay below the 0.1 that counts as a
    /// flash.
    pub max_luminance: Option<f32>,
    /// Sparks start in the colour of the core, and cool to their own colour.
    pub start_hot: bool,
    /// How far out sparks start, as a fraction of their range, since overlapping sparks add up.
    pub head_start: f32,
    /// Pixel art shows sparks. Its pixels are opaque, so they cannot be dimmed.
    pub in_pixel_art: bool,
}

impl FlashRules {
    pub const NORMAL: Self = Self {
        slows_animation: false,
        caps_speed_at_real_time: false,
        shows_restrikes: true,
        staggers_arcs: true,
        shows_impact_flash: true,
        sparks: SparkRules {
            max_burst: u32::MAX,
            max_rate: f32::INFINITY,
            max_luminance: None,
            start_hot: true,
            head_start: 0.0,
            in_pixel_art: true,
        },
        strike_light_radius: 1.0,
        limits_lights: false,
        limits_pixels: false,
    };

    pub const REDUCED: Self = Self {
        slows_animation: true,
        caps_speed_at_real_time: true,
        shows_restrikes: false,
        staggers_arcs: false,
        shows_impact_flash: false,
        sparks: SparkRules {
            max_burst: 16,
            max_rate: 12.0,
            max_luminance: Some(0.04),
            start_hot: false,
            head_start: 0.1,
            in_pixel_art: false,
        },
        strike_light_radius: 0.35,
        limits_lights: true,
        limits_pixels: true,
    };

    /// The animation to play in place of a style's own.
    pub fn animation(&self, own: Animation) -> Animation {
        if self.slows_animation { own.calmed() } else { own }
    }

    /// Returns the seconds within which slowed bolts must fade once they are switched off, or
    /// `None` at normal speed. Slowed bolts live longer, but must not hit for longer than the
    /// style's own would.
    pub fn fade_out(&self, own: Animation) -> Option<f32> {
        self.slows_animation.then_some(own.lifetime)
    }
}
