//! A bolt's colours and widths. Joints carry only an index into a table of these, which is why
//! lightnings of any styles share a draw call.

use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};
use lightning_core::{Bolt, Joint};

use crate::{
    Sparks,
    state::LightningState,
    style::resolved::{Colors, ResolvedStyle, linear},
};

/// A halo's radius spans at least this many texels of the halo layer, and its bright middle over three.
pub const TEXELS_PER_RADIUS: f32 = 8.5;
/// Factors on the widths at the start, the middle and the end of an arc that ends in the air.
const FREE_END: Vec3 = Vec3::new(1.1, 0.8, 0.0);
/// With reduced flashing, two sparks together stay below the 0.1 of luminance that counts as a flash.
const CALMED_SPARKS: f32 = 0.04;

/// Six texels, laid out as `Paint` in the shader. Colours are linear, and sizes in world units.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Paint {
    core_at_source: [f32; 4],
    core_at_target: [f32; 4],
    glow_at_source: [f32; 4],
    glow_at_target: [f32; 4],
    widths_along: [f32; 3],
    pub z: f32,
    core_width: f32,
    pub glow_radius: f32,
    pub flare_radius: f32,
    /// Two 12-bit shares in one whole number: a factor on all forks, and one for each level of depth.
    fork_brightness: f32,
}

impl Paint {
    #[inline]
    pub fn widest_core(&self) -> f32 {
        self.core_width * Vec3::from(self.widths_along).max_element()
    }

    /// How far a joint's light reaches from its path, at most.
    #[inline]
    pub fn reach(&self, joint: &Joint) -> f32 {
        if let Some(radius) = joint.pixel_radius() {
            return (radius + 1.0) * self.core_width;
        }
        if !joint.is_halo() {
            // A mitre is up to twice as long as the core's soft edge is far.
            return 1.3 * self.widest_core();
        }
        let widest: f32 = self.glow_radius * Vec3::from(self.widths_along).max_element();
        if joint.is_flare() { self.flare_radius } else { widest * 0.35.lerp(1.0, joint.width()) }
    }

    #[inline]
    pub fn of_bolt(style: &ResolvedStyle, bolt: &Bolt, state: &LightningState) -> Self {
        let (scale, z): (f32, f32) = (state.course.scale(), state.z);
        let taper: Vec3 = if state.has_free_end { FREE_END } else { Vec3::ONE };
        let aged = |colors: &Colors| -> [Vec4; 2] {
            [colors.at_source, colors.at_target]
                .map(|color| colors.at_death.map_or(color, |last| color.lerp(last, bolt.age)))
        };
        let (mut core, glow): ([Vec4; 2], [Vec4; 2]) = (aged(&style.core), aged(&style.glow));
        // A little white in linear light is enough to turn a colour pale, so it has to go quickly.
        let heat: f32 = 1.0.lerp(bolt.brightness * bolt.brightness, style.cooling);
        for (core, glow) in core.iter_mut().zip(glow) {
            *core = core.lerp(glow.with_w(core.w), 1.0 - heat);
        }
        let light: Vec4 = Vec3::splat(style.intensity).extend(bolt.brightness);
        let width: f32 = scale * smooth_width(style.widths_over_life, bolt.age);
        let twelve_bits = |share: f32| -> f32 { f32::from((share * 4095.0) as u16) };
        Self {
            core_at_source: (core[0] * light).into(),
            core_at_target: (core[1] * light).into(),
            glow_at_source: (glow[0] * light).into(),
            glow_at_target: (glow[1] * light).into(),
            widths_along: (style.widths_along * taper).into(),
            z,
            core_width: style.core_width * width,
            glow_radius: style.glow_width * width / 2.0,
            // The flares of all the arcs of a discharge would be in one place.
            flare_radius: if state.is_a_streamer() { 0.0 } else { style.flare * scale / 2.0 },
            fork_brightness: twelve_bits(bolt.fork_brightness) * 4096.0
                + twelve_bits(style.fork_brightness),
        }
    }

    /// Sparks are forks that cool from the source's colour to the target's.
    pub fn of_sparks(style: &ResolvedStyle, sparks: &Sparks, state: &LightningState) -> Self {
        let color: Vec4 = linear(sparks.color);
        let opacity: f32 =
            if style.is_calmed() { CALMED_SPARKS / style.intensity.max(1.0) } else { 1.0 };
        let light: Vec4 = Vec3::splat(style.intensity).extend(opacity * color.w);
        let hot: Vec4 = if style.is_calmed() { color } else { style.core.at_source };
        // Squaring a colour deepens it, as cooling does.
        let ember: [f32; 4] = ((color * color).with_w(0.5) * light).into();
        let width: f32 = sparks.width * state.course.scale();
        Self {
            core_at_source: (hot.with_w(1.0) * light).into(),
            core_at_target: (color.with_w(1.0) * light).into(),
            glow_at_source: ember,
            glow_at_target: ember,
            widths_along: [1.0; 3],
            z: state.z,
            core_width: width,
            glow_radius: 4.0 * width,
            flare_radius: 0.0,
            fork_brightness: 4095.0 * 4096.0 + 4095.0,
        }
    }

    /// The palette runs from `core_at_source` through `glow_at_source` to `glow_at_target`, and
    /// `core_width` is the size of a pixel.
    pub fn of_pixels(style: &ResolvedStyle, color: Vec4, size: f32, z: f32) -> Self {
        let lit = |color: Vec3| -> [f32; 4] { (color * style.intensity).extend(1.0).into() };
        // Shadows in pixel art lean to blue, and deepen in colour.
        let dark: Vec3 = color.xyz().lerp(color.xyz() * color.xyz(), 0.6)
            * Vec3::new(0.11, 0.08, 0.16)
            + Vec3::new(0.008, 0.004, 0.02) * color.xyz().max_element();
        Self {
            core_at_source: lit(style.core.at_source.xyz()),
            glow_at_source: lit(color.xyz()),
            glow_at_target: lit(dark),
            z,
            core_width: size,
            ..default()
        }
    }
}

/// Passes through a ramp's three widths without overshooting. The shader has the same curve.
#[inline]
fn smooth_width(widths: Vec3, share: f32) -> f32 {
    let from_middle: f32 = 2.0 * share - 1.0;
    let end: f32 = if from_middle < 0.0 { widths.x } else { widths.z };
    widths.y.lerp(end, from_middle * from_middle)
}
