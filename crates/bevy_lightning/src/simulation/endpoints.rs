//! Resolves a lightning's endpoints into its course and depth, from their entities' current positions.

use bevy::{
    ecs::{query::QueryData, system::SystemParam},
    prelude::*,
};
use lightning_core::{
    Course, Leg,
    limits::{MAX_COORDINATE, MAX_LEGS},
};

use crate::{
    components::{
        endpoint::Endpoint,
        figure::Figure,
        lightning::Lightning,
        rules::{LightningDepth, Rules},
        strike::StrikeStatus,
        tracked_endpoints::{Owner, TrackedEndpoints, legs_between},
    },
    state::{
        layer::LayerTag,
        lightning_state::LightningState,
        spawned::{DischargeArc, HeldLink, HopStrength, SpawnedBy},
    },
    style::{resolved::ResolvedStyle, scale::LightningScale, units::LightningUnits},
    util::{
        hierarchy::{Transforms, affine_2d},
        warnings::Warnings,
    },
};

/// A move is a teleport if it is longer than `TELEPORT_DISTANCE` style units, plus `TELEPORT_SPEED`
/// for each second that it took.
const TELEPORT_DISTANCE: f32 = 24.0;
const TELEPORT_SPEED: f32 = 2400.0;

/// The components of a lightning's own entity that its course depends on.
#[derive(QueryData)]
pub struct CourseInputs {
    pub entity: Entity,
    pub lightning: &'static Lightning,
    pub style: &'static ResolvedStyle,
    pub rules: Rules,
    pub is_arc: Has<DischargeArc>,
    figure: Option<&'static Figure>,
    is_link: Has<HeldLink>,
    pub strength: Option<&'static HopStrength>,
    pub layer: Option<&'static LayerTag>,
    pub strike: StrikeStatus,
    pub spawned_by: SpawnedBy,
    transform: Ref<'static, GlobalTransform>,
}

/// Distinguishes a teleport from ordinary motion.
#[derive(SystemParam)]
pub struct TeleportLimit<'w> {
    time: Option<Res<'w, Time>>,
    units: Res<'w, LightningUnits>,
    warnings: Res<'w, Warnings>,
}

impl TeleportLimit<'_> {
    /// Returns how far an end of a bolt may move in this frame or step without teleporting. It is
    /// at most the bolt's `length`, a limit that works in any units and at any game speed.
    pub fn max_move(&self, length: f32) -> f32 {
        let seconds = self.time.as_ref().map_or(0.0, |time| time.delta_secs());
        let unit = self.units.scale_at(&GlobalTransform::IDENTITY, &self.warnings);
        length.min(unit * (TELEPORT_DISTANCE + TELEPORT_SPEED * seconds))
    }
}

#[derive(SystemParam)]
pub struct EndpointResolver<'w, 's> {
    transforms: Transforms<'w, 's>,
    teleport_limit: TeleportLimit<'w>,
    units: Res<'w, LightningUnits>,
    warnings: Res<'w, Warnings>,
}

impl EndpointResolver<'_, '_> {
    /// Sets the state's unrouted course, its start and its z.
    #[inline(always)]
    pub fn resolve(
        &self,
        inputs: &CourseInputsItem,
        endpoints: &mut TrackedEndpoints,
        state: &mut LightningState,
    ) {
        let CourseInputsItem { entity, lightning, .. } = *inputs;
        // A pooled strike may have been moved and fired since propagation.
        let transform = if inputs.strike.is_starting() {
            self.transforms.latest(entity, &inputs.transform)
        } else {
            self.transforms.corrected(entity, &inputs.transform)
        };
        let start;
        let in_range = if let (Endpoint::Point(_), Endpoint::Point(_), []) =
            (lightning.from, lightning.to, &lightning.via[..])
        {
            if !endpoints.0.is_empty() {
                endpoints.0.clear();
            }
            let end = |end: Endpoint| end.locate(&transform, |_| None).unwrap_or_default().xy();
            let leg = (end(lightning.from), end(lightning.to));
            start = Some(leg.0);
            self.set_course(&mut state.course, [leg], inputs, &transform)
        } else {
            self.track_endpoints(inputs, &Owner { entity, transform }, endpoints);
            start = endpoints.positions().next();
            // A hop hits a target that walks out of range, but a link lets go of it.
            let range = if inputs.is_link { inputs.rules.range() } else { f32::INFINITY };
            let legs = legs_between(&endpoints.0, range);
            self.set_course(&mut state.course, legs, inputs, &transform)
        };
        if let Some(figure) = inputs.figure {
            state.course.set_figure(figure.shape(entity, &self.warnings));
        }
        state.start = start.filter(|start| start.is_finite());
        state.z = transform.translation_vec3a().z;
        if inputs.rules.depth == Some(&LightningDepth::Endpoints) {
            state.z = endpoints.front_z().unwrap_or(state.z).next_up();
        }
        if !in_range || !state.z.is_finite() {
            state.course.clear();
            self.warnings.once(
                "Lightning::from",
                format_args!(
                    "the lightning on {entity} is not drawn: a position is not finite, or is further than \
                     {MAX_COORDINATE:e} from the origin; check `Lightning::from`, `to`, `via` and the \
                     `Transform`s of the lightning and its endpoints"
                ),
            );
        }
    }

    /// Sets the course's legs, and returns whether all their coordinates are in range.
    #[inline]
    fn set_course(
        &self,
        course: &mut Course,
        legs: impl IntoIterator<Item = (Vec2, Vec2)>,
        CourseInputsItem { entity, lightning, rules, .. }: &CourseInputsItem,
        transform: &GlobalTransform,
    ) -> bool {
        let linear = affine_2d(transform).matrix2;
        let legs = legs.into_iter().enumerate().map(|(index, (start, end))| {
            let bow = lightning.bows.get(index).map(|bow| bow.map(|offset| linear * offset));
            Leg::new(start, end).with_bow(bow.unwrap_or_default())
        });
        let scale = LightningScale::factor(rules.scale, *entity, &self.warnings);
        course.set(legs, scale * self.units.scale_at(transform, &self.warnings))
    }

    fn track_endpoints(
        &self,
        inputs: &CourseInputsItem,
        owner: &Owner,
        endpoints: &mut TrackedEndpoints,
    ) {
        let CourseInputsItem { entity, lightning, .. } = *inputs;
        if lightning.via.len() >= MAX_LEGS {
            let message = format_args!(
                "`Lightning::via` of {entity} has too many endpoints, so only the first {} are used; \
                 split the path between several lightnings",
                MAX_LEGS - 1
            );
            self.warnings.once("Lightning::via", message);
        }
        let has_same_endpoints = endpoints.match_to(lightning.endpoints());
        let is_fading = inputs.strike.has_hit() || inputs.is_link && !lightning.enabled;
        if is_fading && has_same_endpoints {
            let legs = legs_between(&endpoints.0, f32::INFINITY);
            let length = legs.map(|(start, end)| start.distance(end)).sum();
            let max_move = self.teleport_limit.max_move(length);
            endpoints.detach_teleported(owner, &self.transforms, max_move, |_, _, _| false);
        } else if !inputs.strike.has_hit() && inputs.spawned_by.spawner().is_none() {
            // Skipped for an effect's strikes: a chain detaches a hop's endpoints until the hop arrives.
            endpoints.0.iter_mut().for_each(|tracked| tracked.is_detached = false);
        }
        for tracked in &mut endpoints.0 {
            tracked.update(owner, &self.transforms);
            if let (None, Some(missing)) = (tracked.position, tracked.of.entity()) {
                let disabled = |other: Entity| self.transforms.compute_global(other);
                tracked.position = tracked.of.locate(&owner.transform, disabled);
                self.transforms.warn_of_no_transform(entity, missing, &self.warnings);
            }
        }
    }
}
