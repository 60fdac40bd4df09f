//! A clamped, precomputed form of a style for per-frame use. It is rebuilt when the style changes.

use bevy::{ecs::change_detection::Tick, prelude::*};
use lightning_core::Recipe;

use super::{
    component::LightningStyle,
    curves::{Curves, spread},
    impact::Impact,
    look::Blend,
    pixels::Pixels,
    sparks::Sparks,
};
use crate::{
    reduced_flashing::{rules::FlashRules, setting::ReducedFlashing},
    util::warnings::Warnings,
};

#[derive(Component, Clone)]
#[component(clone_behavior = Ignore)]
pub struct ResolvedStyle {
    pub recipe: Recipe,
    /// The recipe without reduced flashing, if that is on. Events follow it.
    unreduced_recipe: Option<Box<Recipe>>,
    pub blend: Blend,
    /// How far the drawn glow reaches from a path, in style units.
    pub glow_reach: f32,
    pub bolts: u32,
    pub flash_rules: &'static FlashRules,
    /// See [`FlashRules::fade_out`].
    pub fade_out: Option<f32>,
    pub core_width: f32,
    pub glow_width: f32,
    /// The core's width near the narrow end of its ramps, and the halo's mean width. They limit how coarsely
    /// a bolt may be drawn.
    pub narrow_core: f32,
    pub mean_halo: f32,
    /// The core's greatest width, anywhere and at any age.
    pub widest_core: f32,
    pub hardness: f32,
    /// The widths of the flares at the source and at the target.
    pub flares: [f32; 2],
    pub intensity: f32,
    pub cooling: f32,
    pub unevenness: f32,
    pub is_flat: bool,
    pub fork_brightness: f32,
    pub widths_along: Vec3,
    pub widths_over_life: Vec3,
    pub core: Colors,
    pub glow: Colors,
    pub pixels: Option<Pixels>,
    /// These are boxed, because few styles have them and every lightning has a `ResolvedStyle`.
    pub sparks: Option<Box<Sparks>>,
    pub curves: Option<Box<Curves>>,
    pub impact: Option<Box<Impact>>,
    /// The style's change tick and the setting that this was resolved from. `is_changed` would miss
    /// a change that is made while the entity is disabled.
    source: Option<(Tick, ReducedFlashing)>,
}

/// Linear colours with alpha.
#[derive(Clone, Copy)]
pub struct Colors {
    pub at_source: Vec4,
    pub at_target: Vec4,
    pub at_death: Option<Vec4>,
}

/// The factor from the average width of an uneven core to its greatest.
#[inline]
pub fn widest_factor(unevenness: f32) -> f32 {
    1.0 + unevenness
}

pub fn linear(color: Srgba) -> Vec4 {
    LinearRgba::from(color).to_vec4().clamp(Vec4::ZERO, Vec4::ONE)
}

impl Colors {
    fn new(base: Srgba, at_target: Option<Srgba>, at_death: Option<Srgba>) -> Self {
        let at_source = linear(base);
        Self {
            at_source,
            at_target: at_target.map_or(at_source, linear),
            at_death: at_death.map(linear),
        }
    }
}

impl Default for ResolvedStyle {
    fn default() -> Self {
        Self::new(&LightningStyle::default(), ReducedFlashing(false))
    }
}

impl ResolvedStyle {
    /// Resolves `style` again, if it or the reduced flashing setting has changed.
    #[inline]
    pub fn update(
        &mut self,
        entity: Entity,
        style: &Ref<LightningStyle>,
        reduced: ReducedFlashing,
        warnings: &Warnings,
    ) {
        let source = Some((style.last_changed(), reduced));
        if self.source != source {
            let clamped = warnings.clamped(entity, &**style, LightningStyle::limit);
            *self = Self { source, ..Self::new(&clamped, reduced) };
        }
    }

    /// Like [`update`](Self::update), for a style that never changes.
    pub fn update_to_constant(
        &mut self,
        style: impl FnOnce() -> LightningStyle,
        reduced: ReducedFlashing,
    ) {
        let source = Some((Tick::new(0), reduced));
        if self.source != source {
            *self = Self { source, ..Self::new(&style(), reduced) };
        }
    }

    /// The greatest factor that the ramps put on a width.
    pub fn widest_ramp(&self) -> f32 {
        let keyed = self.curves.as_ref().map_or(1.0, |it| spread(&it.over_life.width_curve).z);
        self.widths_along.max_element() * self.widths_over_life.max_element() * keyed
    }

    /// Whether the rim of one core would cut across another. The cores are then drawn again without their rims,
    /// which leaves one outline around them all.
    #[inline]
    pub fn has_opaque_rim(&self) -> bool {
        self.hardness > 0.0 && self.blend == Blend::Alpha
    }

    #[inline]
    pub fn has_keys_along(&self) -> bool {
        self.curves.as_ref().is_some_and(|curves| curves.along.is_some())
    }

    /// The recipe that the style would have without reduced flashing.
    pub fn unreduced_recipe(&self) -> &Recipe {
        self.unreduced_recipe.as_deref().unwrap_or(&self.recipe)
    }

    fn new(style: &LightningStyle, reduced: ReducedFlashing) -> Self {
        let pixels = Some(style.pixels).filter(|pixels| pixels.size > 0.0);
        let mut look = style.look;
        if pixels.is_some() {
            // Pixel art has one palette, and one width along a bolt.
            let along = &mut look.along;
            (along.width_curve, along.brightness_curve, along.core_gradient, along.glow_gradient) =
                default();
        }
        let keyed = [&look.along.width_curve, &look.over_life.width_curve].map(spread);
        let mut core =
            Colors::new(look.core_color, look.along.end_core_color, look.over_life.end_core_color);
        let mut glow =
            Colors::new(look.glow_color, look.along.end_glow_color, look.over_life.end_glow_color);
        let curves = Curves::new(&look, [core, glow].map(|it| [it.at_source, it.at_target]));
        if let Some([first, .., last]) = curves.as_ref().and_then(|curves| curves.along.as_ref()) {
            ([core.at_source, glow.at_source], [core.at_target, glow.at_target]) =
                (first.colors, last.colors);
        }
        let flash_rules = reduced.rules();
        let animation = flash_rules.animation(style.animation);
        let widest = look.along.widths().max_element()
            * look.over_life.widths().max_element()
            * keyed[0].z
            * keyed[1].z;
        let narrow: f32 = [look.along.widths(), look.over_life.widths()]
            .map(|widths| widths.min_element().midpoint(widths.y))
            .into_iter()
            .chain(keyed.map(|spread| spread.x.midpoint(spread.y)))
            .product();
        let mean = |widths: Vec3| (widths.x + 4.0 * widths.y + widths.z) / 6.0;
        let widest_core = look.core_width * widest_factor(look.unevenness);
        // The sharp corners of a flat bolt reach twice as far as its sides, and its outline does not taper.
        let mitre = if look.flat { 4.0 / widest.clamp(0.01, 1.0) } else { 1.0 };
        let flares = look.flares();
        let impact_flash =
            if flash_rules.shows_impact_flash { style.impact.flash_diameter } else { 0.0 };
        let impact = style.impact.with_flash_diameter(impact_flash);
        let sparks = style.sparks.limited_by(&flash_rules.sparks);
        Self {
            pixels,
            sparks: (sparks.max_alive() > 0
                && (pixels.is_none() || flash_rules.sparks.in_pixel_art))
                .then(|| Box::new(sparks)),
            recipe: Recipe::new(style.shape, style.branches, animation),
            unreduced_recipe: reduced
                .0
                .then(|| Box::new(Recipe::new(style.shape, style.branches, style.animation))),
            source: None,
            blend: if pixels.is_some() { Blend::Alpha } else { look.blend },
            glow_reach: (look.glow_width.max(2.0 * widest_core) * widest * mitre)
                .max(flares[0].max(flares[1]))
                .max(2.0 * impact.reach())
                / 2.0
                + 2.0 * style.pixels.size,
            bolts: animation.bolts,
            flash_rules,
            fade_out: flash_rules.fade_out(style.animation),
            core_width: look.core_width,
            glow_width: look.glow_width,
            narrow_core: look.core_width * narrow,
            mean_halo: look.glow_width
                * mean(look.along.widths())
                * mean(look.over_life.widths())
                * keyed[0].y
                * keyed[1].y,
            widest_core: widest_core * widest,
            hardness: look.hardness,
            flares,
            intensity: look.intensity,
            cooling: look.cooling,
            unevenness: if pixels.is_some() { 0.0 } else { look.unevenness },
            is_flat: look.flat && pixels.is_none(),
            fork_brightness: style.branches.brightness,
            widths_along: look.along.widths() * keyed[0].z,
            widths_over_life: look.over_life.widths(),
            core,
            glow,
            curves: curves.map(Box::new),
            impact: (impact.reach() > 0.0).then(|| Box::new(impact)),
        }
    }
}

pub fn resolve_styles(
    mut styles: Query<(Entity, Ref<LightningStyle>, &mut ResolvedStyle)>,
    reduced: Res<ReducedFlashing>,
    warnings: Res<Warnings>,
) {
    for (entity, style, mut resolved) in &mut styles {
        resolved.bypass_change_detection().update(entity, &style, *reduced, &warnings);
    }
}
