//! Point lights along the bolts, for a lighting crate.

use std::sync::PoisonError;

use bevy::prelude::*;
use lightning_core::internal::Bounds;

use super::{
    LightningQuery, Member,
    lamps::{CastsLight, Lamp},
};
use crate::state::Timeline;

/// Lights are this many radii apart along a trunk, and are merged if they are half as near.
const SPACING: f32 = 0.5;
const MAX_LIGHTS_PER_LIGHTNING: usize = 64;
/// The end lights stand back by this share of their spacing, as an end may lie on a wall.
const INSET: f32 = 0.12;
/// No channel of a light is below this, so that a scene that is multiplied by it keeps a white core.
const WHITENESS: f32 = 0.5;
const GAIN: f32 = 2.0;
/// With reduced flashing a strike lights this share of the radius, as many may come in a second.
const CALMED_STRIKE_RADIUS: f32 = 0.35;

/// A point light on a bolt.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoltLight {
    /// The entity with the [`CastsLight`].
    pub entity: Entity,
    /// Where it is, in the world.
    pub position: Vec2,
    /// The halo's colour, paled.
    pub color: LinearRgba,
    /// A factor on the colour at its centre, which fades with the bolt.
    pub intensity: f32,
    /// Where it has fallen to nothing, in world units.
    pub radius: f32,
    /// Whether occluders should cast shadows in it.
    pub shadows: bool,
}

impl LightningQuery<'_, '_> {
    /// The lights of all visible lightnings with [`CastsLight`] that reach into `area`. A lightning on
    /// `RenderLayers` that no camera draws has none.
    ///
    /// There are at most `budget`. Where that is too few, fewer and wider lights cover the same bolts.
    /// With [`ReducedFlashing`](crate::ReducedFlashing) they linger and cross-fade, so ask in every
    /// frame, with the same budget.
    pub fn lights(&self, area: Rect, budget: usize) -> Vec<BoltLight> {
        self.lights_in(&[area], budget)
    }

    /// The same for several areas that share one budget.
    pub(crate) fn lights_in(&self, areas: &[Rect], budget: usize) -> Vec<BoltLight> {
        let bounds = || areas.iter().map(|area| Bounds { low: area.min, high: area.max });
        let mut lights = Vec::new();
        for &Lamp { caster, lightning, settings } in &self.lamps.list {
            if let Ok(member @ (_, state, ..)) = self.lightnings.get(lightning)
                && let Some(bolts) = super::loose_bounds(member)
                && let lit = bolts.grown(settings.radius * state.course.scale())
                && bounds().any(|area| lit.overlaps(area))
            {
                self.add_lights(member, caster, settings, &mut lights);
            }
        }
        lights.retain(|light| {
            bounds().any(|area| area.distance_squared(light.position) < light.radius * light.radius)
        });
        let whole = areas.iter().copied().reduce(|a, b| a.union(b));
        let Some((limiters, whole)) = self.lamps.limiters.as_ref().zip(whole) else {
            return thin_out(lights, budget);
        };
        let wanted = thin_out(lights, budget.div_ceil(2));
        limiters.lock().unwrap_or_else(PoisonError::into_inner).limit(whole, budget, &wanted)
    }

    /// Each light is at the average of the living bolts, so that it glides as they cross-fade.
    fn add_lights(
        &self,
        member: Member,
        entity: Entity,
        settings: CastsLight,
        lights: &mut Vec<BoltLight>,
    ) {
        let (_, state, style, _) = member;
        let is_calmed_strike = style.is_calmed() && matches!(state.timeline, Timeline::Strike(_));
        let radius: f32 = settings.radius
            * state.course.scale()
            * if is_calmed_strike { CALMED_STRIKE_RADIUS } else { 1.0 };
        let trunks: Vec<(f32, Vec<Vec2>)> = self
            .traced(member)
            .iter()
            .filter_map(|(brightness, paths)| {
                Some((brightness, paths.iter().next()?.points().collect()))
            })
            .collect();
        let total: f32 = trunks.iter().map(|(brightness, _)| brightness).sum();
        let intensity: f32 = GAIN * settings.intensity * total.min(1.0).sqrt();
        if !(intensity > 0.0 && radius > 0.0) {
            return;
        }

        let at = |share: f32| -> Vec2 {
            let weighted =
                trunks.iter().map(|(brightness, trunk)| *brightness * along(trunk, share));
            weighted.sum::<Vec2>() / total
        };
        // Of the course and not the bolts, or the number of lights would flicker.
        let length: f32 = state.course.way_length();
        let gaps: usize =
            ((length / (SPACING * radius)).ceil() as usize).clamp(1, MAX_LIGHTS_PER_LIGHTNING - 1);
        let radius: f32 = radius.max(length / gaps as f32 / SPACING);
        lights.extend((0..=gaps).map(|index| {
            let share = (index as f32).clamp(INSET, gaps as f32 - INSET) / gaps as f32;
            let glow: Vec3 = style.glow.at_source.lerp(style.glow.at_target, share).xyz();
            let hue: Vec3 =
                if glow.max_element() > 0.0 { glow / glow.max_element() } else { Vec3::ONE };
            let color = LinearRgba::from_vec3(hue.lerp(Vec3::ONE, WHITENESS));
            BoltLight {
                entity,
                position: at(share),
                color,
                intensity,
                radius,
                shadows: settings.shadows,
            }
        }));
    }
}

fn along(path: &[Vec2], share: f32) -> Vec2 {
    let place = share * (path.len() - 1) as f32;
    let index: usize = (place as usize).min(path.len() - 2);
    path[index].lerp(path[index + 1], place - index as f32)
}

/// Keeps the brightest lights that are well apart, and widens that distance until few enough are left.
fn thin_out(mut lights: Vec<BoltLight>, budget: usize) -> Vec<BoltLight> {
    if budget == 0 {
        return Vec::new();
    }
    // In coarse steps, so that steady beams keep their order.
    lights.sort_by_key(|light| core::cmp::Reverse((light.intensity * 4.0 + 0.5) as u32));
    let mut kept: Vec<BoltLight> = Vec::new();
    let mut apart: f32 = 0.0;
    'widen: loop {
        kept.clear();
        for light in &lights {
            let least: f32 = apart.max(light.radius * SPACING / 2.0);
            if kept
                .iter()
                .any(|other| other.position.distance_squared(light.position) < least * least)
            {
                continue;
            }
            if kept.len() == budget {
                apart = (1.25 * least).max(1e-15);
                continue 'widen;
            }
            kept.push(BoltLight { radius: light.radius.max(apart / SPACING * 1.25), ..*light });
        }
        return kept;
    }
}
