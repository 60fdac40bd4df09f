//! Lays each arc of each aura along its outline.

use core::time::Duration;

use bevy::{
    ecs::{entity::EntityHashMap, query::QueryData},
    math::Affine2,
    prelude::*,
    sprite::Anchor,
};
use lightning_core::{Leg, Switch, derive_seed};

use super::{component::LightningAura, contour::Outline, outlines::Outlines};
use crate::{
    components::clock::LightningClock,
    decorations::{
        parts::{Part, Parts},
        sprite_frame::SpriteFrames,
    },
    inheritance::{Scope, SummaryCache, inherit_all},
    preset::component::AppliedPreset,
    reduced_flashing::setting::ReducedFlashing,
    simulation::clocks::SharedClock,
    state::{display::DisplayState, layer::LayerTag, lightning_state::Timeline},
    style::{
        component::LightningStyle, resolved::ResolvedStyle, scale::LightningScale,
        units::LightningUnits,
    },
    util::{hierarchy::affine_2d, phase::Phase, seed::seed_or_entity, warnings::Warnings},
};

/// The length of the shortest arc, as a fraction of the longest.
const MIN_LENGTH_FRACTION: f32 = 0.55;

#[derive(QueryData)]
pub struct AuraData {
    entity: Entity,
    settings: &'static LightningAura,
    visibility: &'static InheritedVisibility,
    clock: Option<&'static LightningClock>,
    style: Option<Ref<'static, LightningStyle>>,
    preset: Option<&'static AppliedPreset>,
    scale: Option<&'static LightningScale>,
    is_layer: Has<LayerTag>,
}

/// The entity whose outline an aura follows.
#[derive(QueryData)]
pub struct BodyData {
    sprite: Option<(&'static Sprite, &'static Anchor)>,
    mesh: Option<&'static Mesh2d>,
    transform: &'static GlobalTransform,
    visibility: Option<&'static InheritedVisibility>,
}

/// Gives each arc its aura's tint, texture and render layers.
pub fn pass_down_to_arcs(world: &mut World, mut summaries: Local<SummaryCache>) {
    world.resource_scope(|world, parts: Mut<Parts<LightningAura>>| {
        inherit_all(world, parts.pairs(), Scope::Drawing, &mut summaries);
    });
}

pub fn update_auras(
    auras: Query<AuraData, Without<Part>>,
    bodies: Query<BodyData>,
    mut arcs: Query<(&mut DisplayState, &mut ResolvedStyle), With<Part>>,
    (parts, mut outlines): (Res<Parts<LightningAura>>, Outlines),
    (frames, meshes): (SpriteFrames, Res<Assets<Mesh>>),
    (units, warnings): (Res<LightningUnits>, Res<Warnings>),
    (reduced, shared_clock): (Res<ReducedFlashing>, Res<SharedClock>),
    mut laps: Local<EntityHashMap<Phase>>,
) {
    laps.retain(|aura, _| auras.contains(*aura));
    let unit = units.scale_at(&GlobalTransform::IDENTITY, &warnings);
    for aura in &auras {
        let settings = warnings.clamped(aura.entity, aura.settings, LightningAura::limit);
        let scale = unit * LightningScale::factor(aura.scale, aura.entity, &warnings);
        let is_shown = aura.visibility.get() && !aura.preset.is_some_and(|it| it.is_loading);
        let body = bodies.get(settings.body.unwrap_or(aura.entity)).ok().filter(|body| {
            is_shown
                && body.visibility.is_none_or(|it| it.get())
                && body.transform.translation().is_finite()
        });
        let z = body.as_ref().map_or(0.0, |body| body.transform.translation().z);
        let outline = body.and_then(|body| match (body.sprite, body.mesh) {
            (Some((sprite, anchor)), _) => frames.get(sprite, anchor).and_then(|frame| {
                Some((
                    outlines.of_sprite(sprite.image.id(), &frame)?,
                    affine_2d(body.transform) * frame.to_local,
                ))
            }),
            (None, Some(mesh)) => meshes.get(mesh).and_then(|asset| {
                Some((outlines.of_mesh(mesh.id(), asset)?, affine_2d(body.transform)))
            }),
            // An effect is cast at any entity, and need not know what draws that.
            (None, None) if aura.is_layer => None,
            (None, None) => {
                let message = format_args!(
                    "the `LightningAura` of {} is not drawn: it needs a `Sprite` or a `Mesh2d`",
                    aura.entity
                );
                warnings.once("LightningAura::shape", message);
                None
            }
        });
        let seed = seed_or_entity(settings.seed, aura.entity);
        let now = aura.clock.map_or(shared_clock.0, LightningClock::bolt_time);
        let laps = laps.entry(aura.entity).or_default();
        for (index, &part) in (0..).zip(parts.of(aura.entity)) {
            let Ok((mut display, mut style)) = arcs.get_mut(part) else { continue };
            let state = display.state.get_or_insert_default();
            let Some((outline, to_world)) = outline else {
                state.course.clear();
                continue;
            };
            match &aura.style {
                Some(own) => style.update(aura.entity, own, *reduced, &warnings),
                None => style.update_to_constant(LightningAura::style, *reduced),
            }
            let [_, shown] = style.recipe.shown_at(now);
            laps.set_speed(settings.speed, shown);
            let crawled = laps.at(shown).rem_euclid(1.0) as f32;
            let (clock, start, length) = place_arc(&settings, &style, now, crawled, seed, index);
            state.course.set([leg_along(outline, to_world, start, length)], scale);
            (state.seed, state.z) = (derive_seed(seed, index.into()), z);
            state.ignores_obstacles = true;
            let mut switch = Switch::default();
            if let Some(stopped) = aura.clock.filter(|clock| clock.stops_at.is_some()) {
                switch.set(false, clock.saturating_sub(stopped.since_stop()), &style.recipe);
            }
            state.timeline = Timeline::alternating(clock, switch, style.fade_out, None);
        }
    }
}

/// Returns an arc's own clock, and its start and signed length as fractions of the outline. It jumps to a
/// new place in its own section of the outline whenever all its bolts have been reborn.
fn place_arc(
    aura: &LightningAura,
    style: &ResolvedStyle,
    now: Duration,
    crawled: f32,
    seed: u64,
    index: u32,
) -> (Duration, f32, f32) {
    let animation = style.recipe.animation();
    // Multiples of the golden ratio spread the births of any number of arcs evenly. The seed keeps
    // auras that share the game's clock from blinking together.
    let phase = index as f32 * 0.618 + f32::from(seed as u8) / 256.0;
    let clock = now.saturating_add(Duration::from_secs_f32(phase.fract() * animation.lifetime));
    let life = style
        .recipe
        .bolts(clock, Switch::default())
        .last()
        .map_or(0, |bolt| bolt.number / u64::from(animation.bolts));
    let bits = derive_seed(derive_seed(!seed, index.into()), life);
    let [place, length] = [0, 16].map(|shift| f32::from((bits >> shift) as u16) / 65_535.0);
    let direction = if seed & 1 == 0 { 1.0 } else { -1.0 };
    let start = (index as f32 + place) / aura.arcs as f32 + direction * crawled;
    (clock, start, direction * aura.length * MIN_LENGTH_FRACTION.lerp(1.0, length))
}

/// Returns a curve through four evenly spaced points of an outline.
fn leg_along(outline: &Outline, to_world: Affine2, start: f32, length: f32) -> Leg {
    let [from, first, second, to] = [0.0, 1.0, 2.0, 3.0]
        .map(|third| to_world.transform_point2(outline.at(start + length * third / 3.0)));
    let (first, second) = (first - from.lerp(to, 1.0 / 3.0), second - from.lerp(to, 2.0 / 3.0));
    // These control points put a cubic Bézier curve through the two inner points.
    Leg::new(from, to).with_bow([3.0 * first - 1.5 * second, 3.0 * second - 1.5 * first])
}
