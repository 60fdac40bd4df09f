//! The colours and widths of each bolt.
//!
//! Joints carry only an index into a table of paints, so lightnings of any style can share a draw
//! call.

use bevy::prelude::*;
use bytemuck::NoUninit;
use lightning_core::{Bolt, Joint};

use crate::{
    state::lightning_state::LightningState,
    style::{
        resolved::{Colors, ResolvedStyle, linear, widest_factor},
        sparks::Sparks,
    },
};

/// The fewest texels of the halo layer that a halo's radius may span. Its bright middle then spans
/// three.
pub const TEXELS_PER_RADIUS: f32 = 8.0;
/// Fitted so that what [`Paint::reach`] leaves out of a halo is darker than 2/255 on black.
const HALO_EDGE: f32 = 0.03;
/// Factors on the widths at the start, the middle and the end of an arc that ends in the air.
const FREE_END_TAPER: Vec3 = Vec3::new(1.1, 0.8, 0.0);

/// How a paint's strips are drawn. Each value has the bits of a float, which is a kind in `shader/common.wesl`.
#[derive(Clone, Copy, Default, PartialEq, NoUninit)]
#[repr(u32)]
enum PaintKind {
    /// Cores, halos, flares and art pixels, which their joints tell apart.
    #[default]
    Strips = 0,
    ImageRibbon = 5.0_f32.to_bits(),
    FlatRibbon = 6.0_f32.to_bits(),
    LitRibbon = 7.0_f32.to_bits(),
}

/// One entry of the paint table: nine texels of four floats, which `load_paint` and `load_ribbon` read in the
/// shader. Colours are linear, and sizes are in world units.
///
/// All nine texels are full. To add a field, add a whole texel, and change `TEXELS_PER_PAINT` in
/// `render/prepare.rs` and in the shader.
#[derive(Clone, Copy, Default, NoUninit)]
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
    /// Two 12-bit fractions packed into a whole number: a factor on all forks, and a factor for
    /// each level of fork depth.
    fork_brightness: f32,
    kind: PaintKind,
    /// How many flares one flare shines like, if that is more than 1.
    flare_count: f32,
    // The rest are as in `Ribbon`.
    tiles: f32,
    offset: f32,
    uv_rect: [f32; 4],
    light_center: [f32; 2],
    light_radius: f32,
    /// 0 or 1.
    is_upright: f32,
}

/// How a strip is drawn as a ribbon.
#[derive(Clone, Copy, Default)]
pub struct Ribbon {
    /// The factors on the image at the source and at the target.
    pub colors: [Vec4; 2],
    pub width: f32,
    /// A corner of the part of the image to show, and the step to the opposite one, as fractions of the image.
    pub uv_rect: Vec4,
    /// How often that part repeats from the source to the target, and how far into it the source is.
    pub tiles: f32,
    pub offset: f32,
    /// Whether the image runs from its top to its bottom, and not from left to right.
    pub is_upright: bool,
    /// The centre and radius of a light that the ribbon fades away from.
    pub light: Option<(Vec2, f32)>,
}

impl Paint {
    /// A paint with no ramps or dimming, as the base for a ribbon.
    pub fn even(z: f32) -> Self {
        Self { widths_along: [1.0; 3], z, ..default() }
    }

    /// Makes this the paint of a ribbon that shows an image.
    pub fn with_ribbon(self, ribbon: Ribbon) -> Self {
        let Ribbon { colors, width, uv_rect, tiles, offset, is_upright, light } = ribbon;
        let (light_center, light_radius) = light.unwrap_or_default();
        Self {
            kind: if light.is_some() { PaintKind::LitRibbon } else { PaintKind::ImageRibbon },
            core_at_source: colors[0].into(),
            core_at_target: colors[1].into(),
            core_width: width,
            glow_radius: 0.0,
            tiles,
            offset,
            uv_rect: uv_rect.into(),
            light_center: light_center.into(),
            light_radius,
            is_upright: is_upright.into(),
            ..self
        }
    }

    /// The paint for the core of a flat bolt, with its width multiplied by `thinning`.
    pub fn flat_core(self, thinning: f32) -> Self {
        Self {
            core_width: self.core_width * thinning,
            glow_radius: 0.0,
            kind: PaintKind::FlatRibbon,
            ..self
        }
    }

    /// The paint for the outline of a flat bolt, which has the halo's colours.
    pub fn flat_outline(self, thinning: f32, border: f32) -> Self {
        Self {
            core_at_source: self.glow_at_source,
            core_at_target: self.glow_at_target,
            glow_radius: border * thinning.sqrt(),
            ..self.flat_core(thinning)
        }
    }

    /// The colours of the core and of the halo, each at the source and at the target.
    pub fn colors(&self) -> [[Vec4; 2]; 2] {
        [[self.core_at_source, self.core_at_target], [self.glow_at_source, self.glow_at_target]]
            .map(|pair| pair.map(Vec4::from))
    }

    /// The paint for a flare with these [`colors`](Self::colors) that shines like `count` of them.
    pub fn for_flares(self, [cores, glows]: [[Vec4; 2]; 2], count: f32) -> Self {
        Self {
            core_at_source: cores[0].into(),
            core_at_target: cores[1].into(),
            glow_at_source: glows[0].into(),
            glow_at_target: glows[1].into(),
            flare_count: count,
            ..self
        }
    }

    #[inline]
    pub fn tinted(mut self, tint: Vec4) -> Self {
        if tint != Vec4::ONE {
            for color in [
                &mut self.core_at_source,
                &mut self.core_at_target,
                &mut self.glow_at_source,
                &mut self.glow_at_target,
            ] {
                *color = (Vec4::from(*color) * tint).into();
            }
        }
        self
    }

    /// The factor from a style's widths to those of one bolt in the world.
    #[inline]
    pub fn width_factor(style: &ResolvedStyle, bolt: &Bolt, state: &LightningState) -> f32 {
        state.width_scale() * smooth_width(style.widths_over_life, bolt.age)
    }

    #[inline]
    pub fn widest_core(&self) -> f32 {
        self.core_width * Vec3::from(self.widths_along).max_element()
    }

    /// The furthest distance from its path that a joint lights, in world units.
    #[inline]
    pub fn reach(&self, joint: &Joint) -> f32 {
        if let Some(radius) = joint.pixel_radius() {
            return (radius + 1.5) * self.core_width;
        }
        match self.kind {
            PaintKind::Strips => {}
            PaintKind::LitRibbon => return self.core_width / 2.0,
            PaintKind::ImageRibbon | PaintKind::FlatRibbon => {
                return 1.1 * self.widest_core() + 3.0 * self.glow_radius;
            }
        }
        if !joint.is_halo() {
            // A mitre reaches up to twice as far as the core's soft edge.
            return 1.3 * self.widest_core();
        }
        let widest = self.glow_radius * Vec3::from(self.widths_along).max_element();
        if joint.is_flare() {
            return self.flare_radius;
        }
        // A halo's faint edge changes no pixel, and a thin or dim one has more of it.
        let brightest = Vec4::from(self.glow_at_source).max(self.glow_at_target.into());
        let light = brightest.xyz().max_element().max(1.0) * brightest.w * joint.width().sqrt();
        let visible = (1.0 - (HALO_EDGE / light.max(1e-6)).sqrt().min(0.36)).sqrt();
        widest * 0.35.lerp(1.0, joint.width()) * visible
    }

    #[inline]
    pub fn of_bolt(style: &ResolvedStyle, bolt: &Bolt, state: &LightningState) -> Self {
        let (scale, z) = (state.width_scale(), state.z);
        let taper = if state.has_free_end { FREE_END_TAPER } else { Vec3::ONE };
        let aged = |colors: &Colors| -> [Vec4; 2] {
            [colors.at_source, colors.at_target]
                .map(|color| colors.at_death.map_or(color, |last| color.lerp(last, bolt.age)))
        };
        let (mut core, glow) = (aged(&style.core), aged(&style.glow));
        // Brightness is squared so that the white fades quickly: in linear light, even a little
        // white turns a colour pale.
        let heat = 1.0.lerp(bolt.brightness * bolt.brightness, style.cooling);
        for (core, glow) in core.iter_mut().zip(glow) {
            *core = core.lerp(glow.with_w(core.w), 1.0 - heat);
        }
        let light = Vec3::splat(style.intensity).extend(bolt.brightness);
        let width = Self::width_factor(style, bolt, state);
        let twelve_bits = |fraction: f32| -> f32 { f32::from((fraction * 4095.0) as u16) };
        Self {
            core_at_source: (core[0] * light).into(),
            core_at_target: (core[1] * light).into(),
            glow_at_source: (glow[0] * light).into(),
            glow_at_target: (glow[1] * light).into(),
            widths_along: (style.widths_along * taper).into(),
            z,
            core_width: style.core_width * width * widest_factor(style.unevenness),
            glow_radius: style.glow_width * width / 2.0,
            // A discharge's arcs have no flares, because they would all overlap at one point.
            flare_radius: if state.is_arc { 0.0 } else { style.flare * scale / 2.0 },
            fork_brightness: twelve_bits(bolt.fork_brightness) * 4096.0
                + twelve_bits(style.fork_brightness),
            ..default()
        }
    }

    /// The paint for sparks. They are drawn as forks that cool from the source colour to the target
    /// colour.
    pub fn of_sparks(style: &ResolvedStyle, sparks: &Sparks, state: &LightningState) -> Self {
        let color = linear(sparks.color);
        let rules = &style.flash_rules.sparks;
        let opacity = rules.max_luminance.map_or(1.0, |max| max / style.intensity.max(1.0));
        let light = Vec3::splat(style.intensity).extend(opacity * color.w);
        let hot = if rules.start_hot { style.core.at_source } else { color };
        // Squaring a colour deepens it, as cooling does.
        let ember: [f32; 4] = ((color * color).with_w(0.5) * light).into();
        let width = sparks.width * state.width_scale();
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
            ..default()
        }
    }

    /// The paint for pixel art. Its palette runs from `core_at_source` through `glow_at_source` to
    /// `glow_at_target`, and `core_width` holds the size of an art pixel.
    pub fn of_pixels(style: &ResolvedStyle, color: Vec4, size: f32, z: f32) -> Self {
        let lit = |color: Vec3| -> [f32; 4] { (color * style.intensity).extend(1.0).into() };
        // Dark shades in pixel art are bluer and more saturated.
        let dark = color.xyz().lerp(color.xyz() * color.xyz(), 0.6) * Vec3::new(0.11, 0.08, 0.16)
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

/// Interpolates through a ramp's three widths without overshooting. The shader has the same curve.
#[inline]
fn smooth_width(widths: Vec3, fraction: f32) -> f32 {
    let from_middle = 2.0 * fraction - 1.0;
    let end = if from_middle < 0.0 { widths.x } else { widths.z };
    widths.y.lerp(end, from_middle * from_middle)
}
