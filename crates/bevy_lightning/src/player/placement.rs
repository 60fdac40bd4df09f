//! Turns a layer's places and offsets into the endpoints of its component.

use core::f32::consts::TAU;

use bevy::{math::Affine2, prelude::*};

use crate::{
    asset::{
        layer::{Layer, Place},
        play::{Play, RingShape},
    },
    components::{
        endpoint::Endpoint,
        figure::Figure,
        lightning::Lightning,
        strike::Strike,
        tracked_endpoints::{Owner, TrackedEndpoint},
    },
    decorations::aura::component::LightningAura,
    effects::{
        beam::component::ChainBeam,
        chain::component::{ChainLightning, MAX_HOPS},
        discharge::component::Discharge,
        kit::query::ActiveSpawner,
        storm::component::Storm,
    },
    util::hierarchy::{Hierarchy, Transforms, affine_2d},
};

const RING_LEGS: u8 = 6;
/// The length of the handles of a Bézier curve that spans a sixth of a circle of radius 1.
const RING_HANDLE: f32 = 0.357_27;

/// The local space of a player, which all its layers share.
pub struct Space<'a, 'w, 's> {
    owner: Owner,
    to_world: Affine2,
    to_local: Affine2,
    /// The length of a style unit in a range, and in an offset or a reach.
    pub unit: f32,
    size: f32,
    transforms: &'a Transforms<'w, 's>,
}

impl<'a, 'w, 's> Space<'a, 'w, 's> {
    pub fn new(
        player: &ActiveSpawner,
        unit: f32,
        scale: f32,
        transforms: &'a Transforms<'w, 's>,
    ) -> Self {
        let to_world = affine_2d(&player.transform);
        let owner = Owner { entity: player.entity, transform: player.transform };
        Self { owner, to_world, to_local: inverse(to_world), unit, size: unit * scale, transforms }
    }

    pub fn track(&self, end: &mut TrackedEndpoint) {
        end.update(&self.owner, self.transforms);
    }

    /// The local direction from one place to another.
    pub fn direction(&self, from: &TrackedEndpoint, to: &TrackedEndpoint) -> Option<Vec2> {
        self.to_local.transform_vector2(to.position?.xy() - from.position?.xy()).try_normalize()
    }

    /// Returns the endpoint at a place, and the map from local vectors to the space that it is in.
    fn endpoint(&self, place: &TrackedEndpoint) -> (Endpoint, Mat2) {
        let entity = place.of.entity().filter(|_| !place.is_detached);
        match entity.and_then(|entity| self.transforms.global(entity)) {
            // An artist cannot know how the game turns and scales its entities, so that is undone.
            Some(transform) => {
                (place.of, inverse(affine_2d(&transform)).matrix2 * self.to_world.matrix2)
            }
            None => (self.point(place), Mat2::IDENTITY),
        }
    }

    /// Returns the point where a place is now. An entity that has never been found stays an entity.
    fn point(&self, place: &TrackedEndpoint) -> Endpoint {
        match (place.of, place.position) {
            (Endpoint::Point(_), _) if !place.is_detached => place.of,
            (_, Some(position)) => self.to_local.transform_point2(position.xy()).into(),
            (_, None) => place.of,
        }
    }
}

/// A game may shrink an entity to nothing.
fn inverse(affine: Affine2) -> Affine2 {
    Some(affine.inverse()).filter(|inverse| inverse.is_finite()).unwrap_or(Affine2::ZERO)
}

/// The component that plays a layer.
pub enum Placed {
    Lightning(Lightning, Option<Strike>),
    Figure(Figure, Strike),
    Chain(ChainLightning),
    Beam(ChainBeam),
    Storm(Storm),
    Discharge(Discharge),
    Aura(LightningAura),
}

/// One run of a layer, at one moment.
pub struct Placement<'a> {
    pub layer: &'a Layer,
    /// Its `from` and its `to`.
    pub places: &'a [TrackedEndpoint; 2],
    /// The direction of its x axis.
    pub aim: Vec2,
    pub seed: u64,
    pub extra_hops: u32,
    pub is_on: bool,
}

impl Placement<'_> {
    /// Returns `None` for a layer that has nothing to show there.
    pub fn component(&self, space: &Space) -> Option<Placed> {
        let Self { layer, places: [place, to], is_on: enabled, .. } = *self;
        let seed = Some(self.seed);
        let local = |vector: Vec2| self.aim.rotate(vector) * space.size;
        let (origin, to_own) = space.endpoint(place);
        let from = origin.shifted(to_own * local(layer.from_offset));
        let hops = |own: u32| own.saturating_add(self.extra_hops).min(MAX_HOPS);
        let lightning = |from, to| Lightning { seed, enabled, ..Lightning::between(from, to) };
        Some(match &layer.play {
            Play::Redraw => return None,
            Play::Aura(_) if layer.disabled => return None,
            Play::Strike(_) | Play::Lightning => {
                // A bolt from the sky above its target must not count as that one's own, and pass through its shield.
                let from = if layer.starts_in_the_air() {
                    space.point(place).shifted(local(layer.from_offset))
                } else {
                    from
                };
                let (end, to_its_own) = space.endpoint(to);
                let strike =
                    if let Play::Strike(strike) = layer.play { Some(strike) } else { None };
                Placed::Lightning(
                    lightning(from, end.shifted(to_its_own * local(layer.to_offset))),
                    strike,
                )
            }
            Play::Ring(ring) => Placed::Lightning(
                Lightning { seed, enabled, ..ring_around(from, to_own, *ring, local) },
                None,
            ),
            Play::Chain(chain) => Placed::Chain(ChainLightning {
                from,
                first_target: space.endpoint(to).0.entity().filter(|_| layer.from == Place::Source),
                range: chain.range * space.unit,
                max_hops: hops(chain.max_hops),
                seed,
                ..*chain
            }),
            Play::Beam(beam) => Placed::Beam(ChainBeam {
                from,
                range: beam.range * space.unit,
                max_hops: hops(beam.max_hops),
                enabled,
                seed,
            }),
            Play::Storm(storm) => {
                let Endpoint::Point(center) = space.point(place).shifted(local(layer.from_offset))
                else {
                    return None;
                };
                let [from, to] = [storm.from, storm.to].map(|Rect { min, max }| Rect {
                    min: center + min * space.size,
                    max: center + max * space.size,
                });
                Placed::Storm(Storm {
                    from,
                    to,
                    seek_radius: storm.seek_radius * space.unit,
                    seed,
                    ..*storm
                })
            }
            Play::Discharge(discharge) => Placed::Discharge(Discharge {
                from,
                reach: to_own * local(discharge.reach),
                enabled,
                seed,
                ..*discharge
            }),
            Play::Figure(figure, strike) => {
                let held = layer.held && enabled;
                Placed::Figure(
                    Figure { from, reach: to_own * local(figure.reach), held, seed, ..*figure },
                    *strike,
                )
            }
            Play::Aura(aura) => {
                Placed::Aura(LightningAura { body: Some(place.of.entity()?), seed, ..*aura })
            }
            // A tiny, invisible lightning carries it.
            Play::Light(_) | Play::Sound(_) => {
                let fade = if let Play::Light(_) = layer.play { layer.duration } else { 0.0 };
                let flash = Strike::default().with_grow(0.0).with_restrikes(0).with_fade(fade);
                let above = from.shifted(to_own * local(Vec2::Y));
                Placed::Lightning(lightning(above, from), (!layer.is_continuous()).then_some(flash))
            }
        })
    }
}

/// `to_own` maps a local vector to the space of `center`, and `local` gives the local vector for one in a layer.
fn ring_around(
    center: Endpoint,
    to_own: Mat2,
    ring: RingShape,
    local: impl Fn(Vec2) -> Vec2,
) -> Lightning {
    let on_circle = |index: u8| {
        let (sin, cos) = libm::sincosf(TAU * f32::from(index % RING_LEGS) / f32::from(RING_LEGS));
        vec2(cos, sin)
    };
    let on_ring = |point: Vec2| local(point * vec2(1.0, ring.squash) * ring.radius);
    let bows = (0..RING_LEGS).map(|leg| {
        let [start, end] = [leg, leg + 1].map(on_circle);
        let handles = [start + RING_HANDLE * start.perp(), end - RING_HANDLE * end.perp()];
        [handles[0] - start.lerp(end, 1.0 / 3.0), handles[1] - start.lerp(end, 2.0 / 3.0)]
            .map(on_ring)
    });
    let stops = (0..=RING_LEGS).map(|index| center.shifted(to_own * on_ring(on_circle(index))));
    Lightning { bows: bows.collect(), ..Lightning::through(stops) }
}
