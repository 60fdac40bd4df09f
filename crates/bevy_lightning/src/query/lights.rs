//! Point lights along the bolts, for a lighting crate.

use std::sync::PoisonError;

use bevy::prelude::*;
use lightning_core::internal::Bounds;

use super::{
    hit_tests::{LightningData, LightningQuery, loose_bounds},
    light_sources::LightSource,
};
use crate::{
    light::{BoltLight, CastsLight},
    state::lightning_state::Timeline,
};

/// Lights are this many radii apart along a trunk, and are merged within half that distance.
const SPACING: f32 = 0.5;
const MAX_LIGHTS_PER_LIGHTNING: usize = 64;
/// The end lights are inset by this fraction of their spacing, because an end may lie on a wall.
const INSET: f32 = 0.12;
/// The minimum of each colour channel, so that a core stays white when the light multiplies it.
const WHITENESS: f32 = 0.5;
const GAIN: f32 = 2.0;

impl LightningQuery<'_, '_> {
    /// Returns point lights along the bolts of all visible lightnings that have [`CastsLight`]. Use it to
    /// connect a lighting crate other than `bevy_light_2d`. See [`BoltLight`] for an example.
    ///
    /// Only lights that reach into `area` are returned, so pass the camera's view in world space. A lightning
    /// on `RenderLayers` that no camera draws has no lights.
    ///
    /// At most `budget` lights are returned. If the bolts need more, they get fewer lights with a larger
    /// radius.
    ///
    /// While [`ReducedFlashing`](crate::ReducedFlashing) is on, the lights dim only in slow cross-fades. So
    /// call this in every frame, with the same budget.
    pub fn lights(&self, area: Rect, budget: usize) -> Vec<BoltLight> {
        self.lights_in(&[area], budget)
    }

    /// Like [`lights`](Self::lights), for several areas that share one budget.
    pub(crate) fn lights_in(&self, areas: &[Rect], budget: usize) -> Vec<BoltLight> {
        let bounds = || areas.iter().map(|area| Bounds { low: area.min, high: area.max });
        let mut lights = Vec::new();
        for &LightSource { caster, lightning, settings, tint } in &self.sources.list {
            if let Ok(data @ (_, state, ..)) = self.lightnings.get(lightning)
                && let Some(bolts) = loose_bounds(data)
                && let lit = bolts.grown(settings.radius * state.course.scale())
                && bounds().any(|area| lit.overlaps(area))
            {
                self.add_lights(data, caster, settings, tint, &mut lights);
            }
        }
        lights.retain(|light| {
            bounds().any(|area| area.distance_squared(light.position) < light.radius * light.radius)
        });
        let combined = areas.iter().copied().reduce(|a, b| a.union(b));
        let Some((limiters, combined)) = self.sources.limiters.as_ref().zip(combined) else {
            return thin_out(lights, budget);
        };
        let wanted = thin_out(lights, budget.div_ceil(2));
        limiters.lock().unwrap_or_else(PoisonError::into_inner).limit(combined, budget, &wanted)
    }

    /// Adds one lightning's lights. Each is at the weighted average of the living bolts, so that it
    /// moves smoothly as they cross-fade.
    fn add_lights(
        &self,
        data: LightningData,
        entity: Entity,
        settings: CastsLight,
        tint: Vec4,
        lights: &mut Vec<BoltLight>,
    ) {
        let (_, state, style, _) = data;
        let is_strike = matches!(state.timeline, Timeline::Strike(_));
        let radius = settings.radius
            * state.course.scale()
            * if is_strike { style.flash_rules.strike_light_radius } else { 1.0 };
        let trunks: Vec<(f32, Vec<Vec2>)> = self
            .traced(data)
            .iter()
            .filter_map(|(brightness, paths)| {
                // A trunk that has broken up is several paths.
                let pieces = paths.iter().take_while(|path| path.depth() == 0);
                let points: Vec<Vec2> = pieces.flat_map(|path| path.points()).collect();
                (!points.is_empty()).then_some((brightness, points))
            })
            .collect();
        let total: f32 = trunks.iter().map(|(brightness, _)| brightness).sum();
        let intensity = GAIN
            * settings.intensity
            * (total.min(1.0) * tint.w * tint.xyz().max_element().min(1.0)).sqrt();
        if !(intensity > 0.0 && radius > 0.0) {
            return;
        }

        let at = |fraction: f32| -> Vec2 {
            let weighted =
                trunks.iter().map(|(brightness, trunk)| *brightness * point_along(trunk, fraction));
            weighted.sum::<Vec2>() / total
        };
        // Use the course's length and not the bolts', or the number of lights would flicker.
        // A figure has several arms, each as long as its course.
        let arms = state.course.figure().map_or(1, |figure| figure.degrees.div_ceil(60));
        let length = state.course.path_length() * f32::from(arms);
        let gaps =
            ((length / (SPACING * radius)).ceil() as usize).clamp(1, MAX_LIGHTS_PER_LIGHTNING - 1);
        let radius = radius.max(length / gaps as f32 / SPACING);
        lights.extend((0..=gaps).map(|index| {
            let fraction = (index as f32).clamp(INSET, gaps as f32 - INSET) / gaps as f32;
            let keyed = style.curves.as_ref().and_then(|curves| curves.at(fraction));
            let plain = style.glow.at_source.lerp(style.glow.at_target, fraction);
            let glow = keyed.map_or(plain, |sample| sample.colors[1]).xyz() * tint.xyz();
            let hue = if glow.max_element() > 0.0 { glow / glow.max_element() } else { Vec3::ONE };
            let color = LinearRgba::from_vec3(hue.lerp(Vec3::ONE, WHITENESS));
            BoltLight {
                entity,
                position: at(fraction),
                color,
                intensity: intensity * keyed.map_or(1.0, |sample| sample.brightness.sqrt()),
                radius,
                shadows: settings.shadows,
            }
        }));
    }
}

fn point_along(path: &[Vec2], fraction: f32) -> Vec2 {
    let position = fraction * (path.len() - 1) as f32;
    let index = (position as usize).min(path.len() - 2);
    path[index].lerp(path[index + 1], position - index as f32)
}

/// Keeps the brightest lights that are well apart, and widens that distance until few enough are left.
fn thin_out(mut lights: Vec<BoltLight>, budget: usize) -> Vec<BoltLight> {
    if budget == 0 {
        return Vec::new();
    }
    // The intensity is quantised, so that steady beams keep their order.
    lights.sort_by_key(|light| core::cmp::Reverse((light.intensity * 4.0 + 0.5) as u32));
    let mut kept: Vec<BoltLight> = Vec::new();
    let mut separation: f32 = 0.0;
    'widen: loop {
        kept.clear();
        for light in &lights {
            let min_distance = separation.max(light.radius * SPACING / 2.0);
            if kept.iter().any(|other| {
                other.position.distance_squared(light.position) < min_distance * min_distance
            }) {
                continue;
            }
            if kept.len() == budget {
                separation = (1.25 * min_distance).max(1e-15);
                continue 'widen;
            }
            kept.push(BoltLight {
                radius: light.radius.max(separation / SPACING * 1.25),
                ..*light
            });
        }
        return kept;
    }
}
