//! A bolt's colours and widths. Joints carry only an index into a table of these, which is why
//! lightnings of any styles share a draw call.

use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};
use lightning_core::{Bolt, Joint};

use crate::style::resolved::{Colors, ResolvedStyle};

/// A halo's radius spans at least this many texels of the halo layer, and its bright middle over three.
pub const TEXELS_PER_RADIUS: f32 = 8.5;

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
        if !joint.is_halo() {
            // A mitre is up to twice as long as the core's soft edge is far.
            return 1.3 * self.widest_core();
        }
        let widest: f32 = self.glow_radius * Vec3::from(self.widths_along).max_element();
        if joint.is_flare() { self.flare_radius } else { widest * 0.35.lerp(1.0, joint.width()) }
    }

    #[inline]
    pub fn new(style: &ResolvedStyle, bolt: &Bolt, scale: f32, z: f32) -> Self {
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
            widths_along: style.widths_along.into(),
            z,
            core_width: style.core_width * width,
            glow_radius: style.glow_width * width / 2.0,
            flare_radius: style.flare * scale / 2.0,
            fork_brightness: twelve_bits(bolt.fork_brightness) * 4096.0
                + twelve_bits(style.fork_brightness),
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
