//! `TargetSearch`, which applies a weapon's rules to each kind of search.

use bevy::{
    ecs::{
        change_detection::Tick,
        entity::EntityHashMap,
        resource::IsResource,
        system::{SystemChangeTick, SystemParam},
        world::{EntityRefExcept, FilteredEntityRef},
    },
    prelude::*,
};
use lightning_core::{internal::Bounds, limits::MAX_COORDINATE};

use super::{
    claims::Claims,
    components::{Attraction, ChainTarget},
    conductors::{ConductorIndex, ConductorShape},
    cone::Cone,
    finder::{Finder, Scratch},
    index::{Target, TargetData, TargetIndex},
    options::Targeting,
    paths::{PathChecker, endpoint_at},
    ranking::{Ranker, Spared},
    request::{Found, Search},
    rule::{TargetCandidate, TargetRule},
    sky::SkyStrike,
};
use crate::{
    components::{
        endpoint::Endpoint,
        rules::Routing,
        tracked_endpoints::{Owner, TrackedEndpoint},
    },
    effects::kit::query::ActiveSpawner,
    obstacles::{ownership::PartOfBody, sight::LightningSight},
    schedule::step::CurrentStep,
    util::{hierarchy::Transforms, warnings::Warnings},
};

/// A system parameter that chooses targets for an effect, in the same way as the built-in effects do.
///
/// It takes account of range, teams, obstacles, conductors, [`Attraction`] and
/// [`TargetRadius`](crate::TargetRadius), and of the [`Targeting`] and [`TargetRule`] on the effect's entity.
///
/// A rule may read any component, so `Except` must list the components that your system writes. That is at
/// least the effect's own, as in `TargetSearch<MyEffect>`. The system cannot write `Transform`, so move the
/// effect in another system.
#[derive(SystemParam)]
pub struct TargetSearch<'w, 's, Except: Bundle> {
    entities: Query<'w, 's, EntityRefExcept<'static, 'static, Except>, Without<IsResource>>,
    searcher: Searcher<'w, 's>,
}

impl<Except: Bundle> TargetSearch<'_, '_, Except> {
    /// Returns the best targets that `effect` can reach, which is one or none unless the search has a
    /// [count](Search::with_count).
    ///
    /// They count as [taken](Targeting::avoids_taken_targets) for the rest of this frame or step, even if you do not
    /// strike them. Those that a search [`among`](Search::among) known targets returns do not.
    pub fn find(&mut self, effect: &ActiveSpawner, search: Search) -> Vec<Found> {
        let Self { entities, searcher } = self;
        searcher.find(effect, search, None, &|entity| entities.get(entity).ok().map(Into::into))
    }

    /// Returns the path to a `target` that the game has chosen, as for a chain's
    /// [`first_target`](field@crate::ChainLightning::first_target). It ignores range, teams and obstacles.
    ///
    /// Returns `None` if the target is gone, is excluded, or belongs to the caster.
    pub fn aim(&mut self, effect: &ActiveSpawner, search: Search, target: Entity) -> Option<Found> {
        self.searcher.find(effect, search, Some(target), &|_| None).pop()
    }

    /// Returns where a strike from the sky that is aimed at `to` lands, which is on any obstacle that stops
    /// it. All points are in world space.
    pub fn landing(&mut self, effect: &ActiveSpawner, from: Vec2, to: Vec2) -> Vec2 {
        let Searcher { transforms, sight, .. } = &mut self.searcher;
        let end = TrackedEndpoint::new(to.into(), Some(to.extend(0.0)));
        SkyStrike { effect, from, transforms, sight }.trace(end, true).map_or(to, |trace| trace.end)
    }

    /// Marks `target` as [taken](Targeting::avoids_taken_targets). Call it in each frame between choosing a target
    /// and spawning the strike, if you do not do both at once.
    pub fn claim(&mut self, target: Entity) {
        self.searcher.claims.add(target);
    }
}

/// All of a `TargetSearch` that does not depend on `Except`, so that it is compiled once.
#[derive(SystemParam)]
struct Searcher<'w, 's> {
    targets: TargetIndex<'w, 's, ChainTarget>,
    attractors: TargetIndex<'w, 's, Attraction>,
    conductors: ConductorIndex<'w, 's>,
    bodies: Query<'w, 's, TargetData>,
    weapons: Query<'w, 's, (Option<&'static Targeting>, Option<&'static TargetRule>)>,
    routings: Query<'w, 's, &'static Routing>,
    parts: Query<'w, 's, &'static ChildOf, With<PartOfBody>>,
    transforms: Transforms<'w, 's>,
    sight: LightningSight<'w, 's>,
    claims: ResMut<'w, Claims>,
    step: Res<'w, CurrentStep>,
    warnings: Res<'w, Warnings>,
    ticks: SystemChangeTick,
    caster: Local<'s, Caster>,
    scores: Local<'s, EntityHashMap<Option<f32>>>,
    scratch: Local<'s, Scratch>,
}

/// What the searches of one effect in one run of its system share.
#[derive(Default)]
struct Caster {
    key: Option<(Tick, Entity, Endpoint, bool)>,
    endpoint: TrackedEndpoint,
    spared: Spared,
}

impl Searcher<'_, '_> {
    fn find<'a>(
        &mut self,
        effect: &ActiveSpawner,
        mut search: Search,
        aimed_at: Option<Entity>,
        components_of: &dyn Fn(Entity) -> Option<FilteredEntityRef<'a, 'a>>,
    ) -> Vec<Found> {
        search.range = self.warnings.clamped(effect.entity, &search.range, |range, errors| {
            errors.limit("Search::range", range, 0.0..=MAX_COORDINATE, 0.0);
        });
        let (Search { range, among, after, sky, .. }, filters) = (search, effect.filters);
        self.prepare(effect, search);
        let Some(start) = self.start_of(search) else { return Vec::new() };
        let Self { targets, attractors, conductors, transforms, sight, warnings, .. } = self;
        let (targeting, rule) = self.weapons.get(effect.weapon()).unwrap_or_default();
        let from = after.unwrap_or(&self.caster.endpoint);

        let score = |target: &Target| -> Option<f32> {
            let score = rule?.0(&TargetCandidate {
                entity: target.entity,
                position: target.position.xy(),
                distance: target.distance(start.nearest(target.position.xy())),
                is_current: among.is_some(),
                components: components_of(target.entity)?,
                weapon: components_of(effect.weapon())?,
            })?;
            if score.is_nan() {
                let message = format_args!(
                    "the `TargetRule` of {} returned a score of NaN for {}, so that target is skipped",
                    effect.entity, target.entity
                );
                warnings.once("TargetRule", message);
            }
            Some(score).filter(|score| !score.is_nan())
        };
        // A layer that starts at a hit has left the caster already, like a later hop.
        let leaves_caster = after.is_none() && effect.layer.is_none_or(|tag| tag.is_at_source);
        let cone = targeting.filter(|_| leaves_caster && sky.is_none()).and_then(|targeting| {
            let caster = from.of.entity().and_then(|caster| transforms.get(caster, true));
            let apex = from.position?.xy();
            Cone::new(effect.entity, targeting, apex, &caster.unwrap_or(effect.transform), warnings)
        });
        self.scores.clear();
        let ranker = &mut Ranker {
            search,
            timestep: self.step.timestep,
            spared: &self.caster.spared,
            parts: &self.parts,
            cone,
            claims: targeting.is_some_and(|it| it.avoids_taken_targets).then_some(&self.claims),
            rule: rule.is_some().then_some(&score),
            scores: &mut self.scores,
        };

        let mut found = if let Some(target) = aimed_at {
            let target = self.bodies.get(target).ok().map(|it| it.read(transforms, warnings));
            let target = target.filter(|target| ranker.allows(target.entity));
            target.and_then(|target| aimed_path(from, &target, transforms)).into_iter().collect()
        } else if let Some([from, center]) = sky {
            let mut near: Vec<Target> = Vec::new();
            match among {
                Some(among) => {
                    near.extend(among.iter().filter_map(|it| attractors.get(*it, filters)))
                }
                None => attractors
                    .for_each_near(Bounds::around(center, range), filters, |it| near.push(*it)),
            }
            // With no limit on its detour, a bolt would reach under any roof.
            let may_detour = matches!(self.routings.get(effect.entity), Ok(Routing::Detour(_)));
            SkyStrike { effect, from, transforms, sight }.seek(&near, center, ranker, may_detour)
        } else {
            let among: Option<Vec<Target>> = among
                .map(|among| among.iter().filter_map(|it| targets.get(*it, filters)).collect());
            let is_destination = &|it: Entity| targets.contains(it) || conductors.contains(it);
            let effort = default();
            let checker = &mut PathChecker {
                effect,
                from,
                range,
                conductors,
                transforms,
                sight,
                is_destination,
                effort,
            };
            let (among, scratch) = (among.as_deref(), &mut *self.scratch);
            Finder { targets, conductors, among, ranker, scratch, start, range, filters }
                .find(checker)
        };
        let owner = &Owner { entity: effect.entity, transform: effect.transform };
        for path in &mut found {
            path.ends[1..].iter_mut().for_each(|end| end.update(owner, &self.transforms));
            // A target that the weapon only keeps has been counted already.
            if among.is_none() {
                self.claims.add(path.target);
            }
        }
        found
    }

    /// Fills the indexes that `search` needs, and finds out what belongs to the caster.
    fn prepare(&mut self, effect: &ActiveSpawner, search: Search) {
        match (search.sky, search.among) {
            (Some(_), None) => self.attractors.prepare(search.range),
            (None, None) => self.targets.prepare(search.range),
            (_, Some(_)) => {}
        }
        if search.sky.is_none() {
            self.conductors.prepare();
        }
        let (tracked, is_sky) = (search.caster.map(|(caster, _)| caster), search.sky.is_some());
        let Caster { key, endpoint, spared } = &mut *self.caster;
        let current = (
            self.ticks.this_run(),
            effect.entity,
            tracked.map_or(effect.start, |it| it.of),
            is_sky,
        );
        let is_known = key.replace(current) == Some(current);
        match tracked {
            Some(tracked) => endpoint.clone_from(tracked),
            None if is_known => {}
            None => {
                let owner = Owner { entity: effect.entity, transform: effect.transform };
                *endpoint = TrackedEndpoint::located(effect.start, &owner, &self.transforms);
            }
        }
        if is_known {
            return;
        }
        if let Some(caster) = endpoint.of.entity() {
            self.transforms.warn_of_no_transform(effect.entity, caster, &self.warnings);
        }
        // A storm may be the parent or the child of what it strikes.
        spared.own.clear();
        if !is_sky {
            self.sight.list_own(effect.entity, endpoint, &mut spared.own);
            spared.own.sort_unstable();
        }
        let (targeting, ..) = self.weapons.get(effect.weapon()).unwrap_or_default();
        spared.excluded.clear();
        spared.excluded.extend(targeting.iter().flat_map(|targeting| &targeting.excluded));
        // A layer that starts at a hit does not start on the caster, and would otherwise hop back to it.
        spared.excluded.extend(effect.layer.and_then(|tag| tag.caster));
        spared.excluded.sort_unstable();
    }

    /// The shape from which a search measures its range, or `None` if that has no position.
    fn start_of(&self, search: Search) -> Option<ConductorShape> {
        if let Some([_, center]) = search.sky {
            return Some(ConductorShape::start(center, 0.0));
        }
        let from = search.after.unwrap_or(&self.caster.endpoint);
        // A caster's lightning may start at a muzzle, which is a point.
        let is_whole_body =
            |body: &Entity| search.after.is_some() || from.of == Endpoint::from(*body);
        let body = from.of.entity().filter(|body| is_whole_body(body) && !from.is_detached);
        let body = body.and_then(|body| self.bodies.get(body).ok());
        Some(match body.map(|body| body.read(&self.transforms, &self.warnings)) {
            Some(body) if body.radius > 0.0 => {
                ConductorShape::start(body.position.xy(), body.radius)
            }
            _ => ConductorShape::start(from.position?.xy(), 0.0),
        })
    }
}

fn aimed_path(from: &TrackedEndpoint, target: &Target, transforms: &Transforms) -> Option<Found> {
    let position = target.landing(from.position?.xy());
    position.abs().cmple(Vec2::splat(MAX_COORDINATE)).all().then(|| Found {
        target: target.entity,
        position,
        ends: vec![from.clone(), endpoint_at(target, position, transforms)],
        range: f32::INFINITY,
    })
}
