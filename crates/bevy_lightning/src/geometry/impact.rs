//! Builds the ring and the flash where a bolt has landed.

use core::f32::consts::TAU;

use bevy::prelude::*;
use lightning_core::{Bolt, Joint, Strips, derive_seed};

use super::{
    paint::Paint,
    strip_writer::{DrawItem, StripWriter},
};
use crate::{
    state::lightning_state::{LightningState, Timeline},
    style::{impact::Impact, resolved::ResolvedStyle},
};

pub const RING_SEGMENTS: u32 = 64;
/// The ring's width is chosen at random for every this many segments.
const SEGMENTS_PER_KNOT: u32 = 4;
const SPIKES: u32 = 11;
/// The width of a spike's base, as a fraction of the flash's radius.
const SPIKE_WIDTH: f32 = 0.09;
/// The most paints that an impact needs.
pub const MAX_PAINTS: u32 = 4;

/// An impact at one moment, in world units.
pub struct Burst {
    pub center: Vec2,
    seed: u64,
    /// From 0 to 1.
    age: f32,
    /// The ring's radius along x. It is 0 if there is no ring.
    radius: f32,
    squash: f32,
    pub ring_thickness: f32,
    pub ring_brightness: f32,
    pub flash_radius: f32,
    pub flash_brightness: f32,
}

impl Burst {
    #[inline]
    pub fn of(style: &ResolvedStyle, state: &LightningState) -> Option<Self> {
        let impact = style.impact.as_deref()?;
        let (age, number) = match state.timeline {
            Timeline::Strike(flash) => {
                let duration = impact.duration.min(flash.timing.seconds_after_hit());
                (flash.at_frame_rate(&style.recipe).since_hit / duration, flash.number.into())
            }
            _ => {
                let newest = state.bolts(style).last()?;
                (newest.age * style.recipe.animation().lifetime / impact.duration, newest.number)
            }
        };
        let has_landed = !state.has_free_end && !state.course.is_closed();
        let center = state.end().filter(|_| has_landed && (0.0..1.0).contains(&age))?;
        let (left, flash_left, scale) =
            (1.0 - age, (1.0 - 2.0 * age).max(0.0), state.width_scale());
        // It starts with some size, so that the frame of the hit shows it.
        let radius = impact.ring_diameter / 2.0 * scale * (1.0 - 0.8 * left * left * left);
        Some(Self {
            center,
            seed: derive_seed(state.seed.rotate_left(9), number),
            age,
            radius,
            squash: impact.squash,
            ring_thickness: (impact.ring_thickness * scale * left).min(radius),
            ring_brightness: (1.5 * left).min(1.0),
            flash_radius: impact.flash_diameter / 2.0 * scale * flash_left.sqrt(),
            flash_brightness: flash_left,
        })
    }

    /// The position, the normal and a factor on the width of each point of the ring. The last is the first again.
    pub fn ring(&self) -> impl Iterator<Item = (Vec2, Vec2, f32)> + Clone + use<> {
        let (center, radii) = (self.center, self.radius * vec2(1.0, self.squash));
        (0..=RING_SEGMENTS).map(move |index| {
            let direction =
                Vec2::from_angle(TAU * (index % RING_SEGMENTS) as f32 / RING_SEGMENTS as f32);
            let normal = (direction * radii.yx()).normalize_or(Vec2::X);
            // A squashed ring's line is thinner at its top and bottom, as a flat band's would be.
            (center + direction * radii, normal, (normal * radii).length() / radii.x)
        })
    }

    /// Numbers from 0 to 1.
    fn random(&self, index: u32) -> [f32; 2] {
        let bits = derive_seed(self.seed, index.into());
        [0, 16].map(|shift| f32::from((bits >> shift) as u16) / 65_535.0)
    }

    /// The ring narrows unevenly as it ages, to at least `min_width`. At 0 it breaks into arcs.
    fn ring_joints(&self, paint: u32, min_width: f32) -> impl Iterator<Item = Joint> + Clone {
        let strength = |knot: u32| self.random(knot % (RING_SEGMENTS / SEGMENTS_PER_KNOT))[0];
        self.ring().zip(0..).map(move |((position, normal, width), index): (_, u32)| {
            let (knot, past) = (index / SEGMENTS_PER_KNOT, index % SEGMENTS_PER_KNOT);
            let strength =
                strength(knot).lerp(strength(knot + 1), past as f32 / SEGMENTS_PER_KNOT as f32);
            let width = width * (0.6 + 1.2 * strength - 1.7 * self.age).clamp(min_width, 1.0);
            Joint::of_streak(position, normal, width, 1.0, paint).as_trunk()
        })
    }

    fn spike_width(&self) -> f32 {
        SPIKE_WIDTH * self.flash_radius * self.flash_brightness
    }

    /// Adds the flash's spikes, which fly outwards. Those that point into the ground are squashed.
    fn push_spikes(&self, strips: &mut Strips, paint: u32) {
        for index in 0..SPIKES {
            let [turn, length] = self.random(RING_SEGMENTS + index);
            let direction = Vec2::from_angle(TAU * (index as f32 + 0.8 * turn) / SPIKES as f32);
            let height = if direction.y < 0.0 { self.squash } else { self.squash.sqrt() };
            let tip = direction
                * vec2(1.0, height)
                * self.flash_radius
                * 0.25.lerp(0.65, length * length);
            let (normal, flown) = (tip.normalize_or(Vec2::X).perp(), 1.0 - self.flash_brightness);
            strips.push(
                [(flown, (1.0 - 4.0 * flown).max(0.0)), (flown.lerp(1.0, 0.15), 1.0), (1.0, 0.0)]
                    .map(|(along, width)| {
                        Joint::of_streak(self.center + tip * along, normal, width, 1.0, paint)
                            .as_trunk()
                    }),
            );
        }
    }
}

/// Writes the impact of a smooth or a textured lightning, if it has one now. With `is_wide`, its halos are drawn at
/// a lower resolution, as the bolt's are.
#[inline]
pub fn write(StripWriter { paints, chunk, .. }: &mut StripWriter, item: &DrawItem, is_wide: bool) {
    let Some(burst) = Burst::of(item.style, item.state) else { return };
    let paint = |brightness: f32| paint_of(item, brightness).tinted(item.tint);
    let halos = if is_wide { &mut chunk.halos } else { &mut chunk.strips };
    if burst.flash_radius > 0.0 {
        // The haze is the halo of a short line, which is longer if it lies on the ground.
        let index =
            paints.add(paint(burst.flash_brightness).for_impact(0.0, 0.6 * burst.flash_radius));
        let half = Vec2::X * burst.flash_radius * (0.35 - 0.2 * burst.squash);
        halos.push([-half, half].map(|end| {
            Joint::of_streak(burst.center + end, Vec2::Y, 1.0, 1.0, index).as_trunk().as_halo()
        }));
    }
    if burst.ring_thickness > 0.0 {
        let glow_radius = if item.style.glow_width > 0.0 {
            Impact::HALO_RADIUS * burst.ring_thickness
        } else {
            0.0
        };
        let paint = paint(burst.ring_brightness).for_impact(burst.ring_thickness, glow_radius);
        let joints = burst.ring_joints(paints.add(paint), 0.0);
        if glow_radius > 0.0 {
            // A halo's quads overlap, so it has few while it is wide.
            let stride = if burst.radius < 4.0 * glow_radius { SEGMENTS_PER_KNOT } else { 2 };
            halos.push(joints.clone().step_by(stride as usize).map(Joint::as_halo));
        }
        chunk.strips.push(joints);
    }
    if burst.flash_radius > 0.0 {
        // The halo's radius only gives them a rim.
        let paint = paint(1.0)
            .for_impact(burst.spike_width(), item.style.glow_width.min(burst.spike_width()));
        burst.push_spikes(&mut chunk.strips, paints.add(paint));
    }
}

/// Draws the spikes again over the bolt, so that they and it have one outline.
pub fn write_without_rim(StripWriter { paints, chunk, .. }: &mut StripWriter, item: &DrawItem) {
    if let Some(burst) = Burst::of(item.style, item.state).filter(|it| it.flash_radius > 0.0) {
        let paint = paint_of(item, 1.0).tinted(item.tint).for_impact(burst.spike_width(), 0.0);
        burst.push_spikes(&mut chunk.strips, paints.add(paint.without_rim()));
    }
}

/// Writes the impact of a flat lightning, whose outline is `outline` thick.
pub fn write_flat(
    StripWriter { paints, chunk, .. }: &mut StripWriter,
    item: &DrawItem,
    outline: f32,
) {
    let Some(burst) = Burst::of(item.style, item.state) else { return };
    let layers = |width: f32| {
        let paint = paint_of(item, 1.0).tinted(item.tint.with_w(1.0)).for_impact(width, 0.0);
        let thinning = item.tint.w.sqrt();
        let outline =
            (outline > 0.0).then(|| paint.flat_outline(thinning, outline.min(width / 2.0)));
        outline.into_iter().chain([paint.flat_core(thinning)]).filter(move |_| width > 0.0)
    };
    for paint in layers(burst.ring_thickness) {
        chunk.strips.push(burst.ring_joints(paints.add(paint), 0.4));
    }
    for paint in layers(burst.spike_width()) {
        burst.push_spikes(&mut chunk.strips, paints.add(paint));
    }
}

fn paint_of(item: &DrawItem, brightness: f32) -> Paint {
    Paint::of_bolt(item.style, &Bolt::default().with_brightness(brightness), item.state)
}
