//! The colours and widths of each bolt.
//!
//! Joints carry only an index into a table of paints, so lightnings of any style can share a draw
//! call.
//!
//! A paint has the colours at both ends of a bolt, and three widths. Keys along the bolt are sampled into further
//! entries of the table, which the vertex shader reads only for a paint that points to them.

use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};
use lightning_core::{Bolt, Joint};

use crate::{
    state::lightning_state::LightningState,
    style::{
        curves::{SPANS, Sample},
        resolved::{ResolvedStyle, linear, widest_factor},
        sparks::Sparks,
    },
};

/// The fewest texels of the halo layer that a halo's radius may span. Its bright middle then spans
/// three.
pub const TEXELS_PER_RADIUS: f32 = 8.0;
/// Fitted so that what [`Paint::reach`] leaves out of a halo is darker than 2/255 on black.
pub const HALO_EDGE: f32 = 0.03;
/// The most that is left out of a faint halo, as a fraction of its squared radius.
pub const MAX_HALO_CUT: f32 = 0.36;
/// The radius of a halo where its path has tapered to nothing, as a fraction of its full radius.
pub const TIP_HALO: f32 = 0.35;
/// Factors on the widths at the start, the middle and the end of an arc that ends in the air.
const FREE_END_TAPER: Vec3 = Vec3::new(1.1, 0.8, 0.0);

/// How a paint's strips are drawn. Each value has the bits of a float, which is a kind in `shader/common.wesl`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
struct PaintKind(u32);

impl PaintKind {
    /// Cores, halos, flares and art pixels, which their joints tell apart.
    const STRIPS: Self = Self(0);
    /// Cores, of which only the part inside the rim is drawn.
    const WITHOUT_RIM: Self = Self(1.0_f32.to_bits());
    const IMAGE_RIBBON: Self = Self(5.0_f32.to_bits());
    const FLAT_RIBBON: Self = Self(6.0_f32.to_bits());
    const LIT_RIBBON: Self = Self(7.0_f32.to_bits());
}

/// The texels of one entry of the paint table. It must match the shader.
pub const TEXELS_PER_PAINT: usize = 10;
/// The entries that the keys along one bolt take, at three texels for each sample.
pub const PAINTS_PER_CURVE: usize = (3 * (SPANS + 1)).div_ceil(TEXELS_PER_PAINT);

/// One entry of the paint table, which `load_paint` and `load_ribbon` read in the shader. Colours are linear, and
/// sizes are in world units.
///
/// The shader reads the first seven texels for every vertex. To add a field, use the padding or add a whole texel.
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
    /// Two 12-bit fractions packed into a whole number: a factor on all forks, and a factor for
    /// each level of fork depth.
    fork_brightness: f32,
    kind: PaintKind,
    /// How many flares one flare shines like, if that is more than 1.
    flare_count: f32,
    /// 0, or 1 more than the texel at which the samples of the keys along the bolt start. They replace the colours,
    /// and multiply the widths.
    curve: f32,
    hardness: f32,
    // The rest are as in `Ribbon`.
    uv_rect: [f32; 4],
    light_center: [f32; 2],
    light_radius: f32,
    /// 0 or 1.
    is_vertical: f32,
    tiles: f32,
    offset: f32,
    padding: [f32; 2],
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
    pub is_vertical: bool,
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
        let Ribbon { colors, width, uv_rect, tiles, offset, is_vertical, light } = ribbon;
        let (light_center, light_radius) = light.unwrap_or_default();
        Self {
            kind: if light.is_some() { PaintKind::LIT_RIBBON } else { PaintKind::IMAGE_RIBBON },
            core_at_source: colors[0].into(),
            core_at_target: colors[1].into(),
            core_width: width,
            glow_radius: 0.0,
            tiles,
            offset,
            uv_rect: uv_rect.into(),
            light_center: light_center.into(),
            light_radius,
            is_vertical: is_vertical.into(),
            ..self
        }
    }

    pub fn is_opaque(&self) -> bool {
        self.core_at_source[3].min(self.core_at_target[3]) >= 1.0
    }

    pub fn without_rim(self) -> Self {
        Self { kind: PaintKind::WITHOUT_RIM, ..self }
    }

    /// The paint for the core of a flat bolt, with its width multiplied by `thinning`.
    pub fn flat_core(self, thinning: f32) -> Self {
        Self {
            core_width: self.core_width * thinning,
            glow_radius: 0.0,
            kind: PaintKind::FLAT_RIBBON,
            ..self
        }
    }

    /// The paint for the outline of a flat bolt, which the shader draws in the halo's colours.
    pub fn flat_outline(self, thinning: f32, border: f32) -> Self {
        Self { glow_radius: border * thinning.sqrt(), ..self.flat_core(thinning) }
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
            curve: 0.0,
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
        // A leader comes before the bolt's life.
        let keyed = style.curves.as_ref().filter(|_| bolt.grown >= 1.0);
        let keyed = keyed.map_or(1.0, |it| it.over_life.width_curve.sample_unchecked(bolt.age));
        state.width_scale() * smooth_width(style.widths_over_life, bolt.age) * bolt.width * keyed
    }

    /// The radii of a bolt's flares at the source and at the target.
    #[inline]
    pub fn flare_radii(style: &ResolvedStyle, bolt: &Bolt, state: &LightningState) -> [f32; 2] {
        // A discharge's arcs have no flares, because they would all overlap at one point.
        let factor = if state.is_arc { 0.0 } else { bolt.width.sqrt() * (1.0 - bolt.lost()) };
        let [source, target] = style.flares;
        let flares = [source, if state.course.figure().is_some() { 0.0 } else { target }];
        flares.map(|flare| flare * state.width_scale() / 2.0 * factor)
    }

    /// The radius of the core's soft edge at a fraction of the way along the bolt, as the shader has it.
    pub fn core_radius(&self, style: &ResolvedStyle, progress: f32) -> f32 {
        let keyed = style.curves.as_ref().and_then(|curves| curves.at(progress));
        let width = smooth_width(self.widths_along.into(), progress);
        0.62 * self.core_width * width * keyed.map_or(1.0, |sample| sample.width)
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
            PaintKind::STRIPS | PaintKind::WITHOUT_RIM => {}
            PaintKind::LIT_RIBBON => return self.core_width / 2.0,
            _ => return 1.1 * self.widest_core() + 3.0 * self.glow_radius,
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
        let visible = (1.0 - (HALO_EDGE / light.max(1e-6)).sqrt().min(MAX_HALO_CUT)).sqrt();
        widest * TIP_HALO.lerp(1.0, joint.width()) * if self.curve > 0.0 { 1.0 } else { visible }
    }

    #[inline]
    pub fn of_bolt(style: &ResolvedStyle, bolt: &Bolt, state: &LightningState) -> Self {
        let taper = if state.has_free_end { FREE_END_TAPER } else { Vec3::ONE };
        let shading = Shading::new(style, bolt);
        let at_source = shading.apply([style.core.at_source, style.glow.at_source]);
        let at_target = shading.apply([style.core.at_target, style.glow.at_target]);
        let width = Self::width_factor(style, bolt, state);
        let twelve_bits = |fraction: f32| -> f32 { f32::from((fraction * 4095.0) as u16) };
        Self {
            core_at_source: at_source[0].into(),
            core_at_target: at_target[0].into(),
            glow_at_source: at_source[1].into(),
            glow_at_target: at_target[1].into(),
            widths_along: (style.widths_along * taper).into(),
            z: state.z,
            hardness: style.hardness,
            core_width: style.core_width * width * widest_factor(style.unevenness),
            glow_radius: style.glow_width * width / 2.0,
            flare_radius: Self::flare_radii(style, bolt, state)[0],
            fork_brightness: twelve_bits(bolt.fork_brightness) * 4096.0
                + twelve_bits(style.fork_brightness),
            ..default()
        }
    }

    /// The entries that hold `samples`, as they look on `bolt`.
    pub fn of_curve(
        samples: &[Sample],
        style: &ResolvedStyle,
        bolt: &Bolt,
        tint: Vec4,
    ) -> [Self; PAINTS_PER_CURVE] {
        let (shading, mut entries) = (Shading::new(style, bolt), [Self::default(); _]);
        let texels: &mut [[f32; 4]] = bytemuck::cast_slice_mut(&mut entries);
        for (texels, sample) in texels.as_chunks_mut().0.iter_mut().zip(samples) {
            let [core, glow] = shading.apply(sample.colors).map(|color| (color * tint).into());
            *texels = [core, glow, [sample.width, sample.brightness, 0.0, 0.0]];
        }
        entries
    }

    /// Makes this use the entries from [`of_curve`](Self::of_curve) that start at `index`.
    pub fn with_curve(self, index: u32) -> Self {
        Self { curve: (index * TEXELS_PER_PAINT as u32 + 1) as f32, ..self }
    }

    /// The paint for a line of even `width` in the colours of this one's target.
    pub fn for_impact(self, width: f32, glow_radius: f32) -> Self {
        Self {
            core_at_source: self.core_at_target,
            glow_at_source: self.glow_at_target,
            widths_along: [1.0; 3],
            core_width: width,
            glow_radius,
            ..self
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

/// Turns the colours of a style's core and halo into those of one bolt, at its age and brightness.
struct Shading {
    /// For the core and the halo: a factor on the colour, and a colour to add.
    aging: [Option<[Vec4; 2]>; 2],
    cooled: f32,
    light: Vec4,
}

impl Shading {
    #[inline]
    fn new(style: &ResolvedStyle, bolt: &Bolt) -> Self {
        let aging = |part: usize, at_death: Option<Vec4>| {
            let keyed = style.curves.as_ref().and_then(|curves| curves.aging(part, bolt.age));
            keyed.or(at_death.map(|last| [Vec4::splat(1.0 - bolt.age), last * bolt.age]))
        };
        Self {
            aging: [aging(0, style.core.at_death), aging(1, style.glow.at_death)],
            // Brightness is squared so that the white fades quickly: in linear light, even a little
            // white turns a colour pale.
            cooled: 1.0 - 1.0.lerp(bolt.brightness * bolt.brightness, style.cooling),
            light: Vec3::splat(style.intensity).extend(bolt.brightness),
        }
    }

    #[inline]
    fn apply(&self, colors: [Vec4; 2]) -> [Vec4; 2] {
        let aged = |part: usize| {
            self.aging[part].map_or(colors[part], |[factor, added]| colors[part] * factor + added)
        };
        let (core, glow) = (aged(0), aged(1));
        [core.lerp(glow.with_w(core.w), self.cooled) * self.light, glow * self.light]
    }
}

/// Interpolates through a ramp's three widths without overshooting. The shader has the same curve.
#[inline]
fn smooth_width(widths: Vec3, fraction: f32) -> f32 {
    let from_middle = 2.0 * fraction - 1.0;
    let end = if from_middle < 0.0 { widths.x } else { widths.z };
    widths.y.lerp(end, from_middle * from_middle)
}
