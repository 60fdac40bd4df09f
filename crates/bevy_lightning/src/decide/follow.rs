//! Decides where each lightning goes, after everything has moved, and what blocks it.

use bevy::{ecs::world::DeferredWorld, prelude::*};
use lightning_core::internal::{KnownRoute, TracedBolts};

use super::{
    aim::{Aim, Surveyor},
    obstacle::routing::Pathfinder,
    query::cache::{HitIndex, OnDemand},
    round::{Round, seed_or_own},
    sightings::Sightings,
    spawner::Fired,
};
use crate::{LightningBlocked, LightningClock, leftovers::reset, state::LightningState};

/// The obstacle that a lightning was last found to stop at.
#[derive(Component, Clone, Default)]
#[component(clone_behavior = Ignore)]
pub struct Blocker(#[entities] pub Option<Entity>);

/// The deciding half's caches. Empty ones give the same answers.
#[derive(Component, Default)]
pub struct Workings {
    route: Option<Box<KnownRoute>>,
    /// It expires with each change to the state.
    pub traced: OnDemand<TracedBolts>,
}

/// For a lightning that is removed or disabled.
pub fn go_dark(world: &mut DeferredWorld, entity: Entity) {
    reset::<LightningState>(world, entity);
    // A chain goes by what its hop last met, also in the frame in which both come back.
    if world.get::<Fired>(entity).is_none() {
        reset::<Blocker>(world, entity);
    }
    reset::<Workings>(world, entity);
}

pub fn follow_stops(
    InMut(round): InMut<Round>,
    mut lightnings: Query<(
        Aim,
        &LightningClock,
        &mut Sightings,
        &mut Blocker,
        &mut Workings,
        &mut LightningState,
    )>,
    surveyor: Surveyor,
    mut pathfinder: Pathfinder,
    mut index: ResMut<HitIndex>,
    mut events: Local<Vec<(u64, Vec2, LightningBlocked)>>,
    mut commands: Commands,
) {
    index.0.expire();
    for (aim, clock, mut seen, mut blocker, mut workings, mut state) in &mut lightnings {
        if !round.covers(clock) {
            continue;
        }
        // Nothing watches these, and marking ten thousand as changed takes time.
        let state: &mut LightningState = state.bypass_change_detection();
        let workings: &mut Workings = workings.bypass_change_detection();
        workings.traced.expire();
        if core::mem::replace(&mut state.pass, round.pass) != round.pass {
            workings.route = None;
        }
        state.seed = seed_or_own(aim.lightning.seed, aim.entity);
        surveyor.place(&aim, seen.bypass_change_detection(), state);
        if aim.striking.rests() {
            state.course.clear();
        }

        let obstacle: Option<Entity> = pathfinder
            .steer(&aim, &seen, state, &mut workings.route)
            .filter(|_| aim.lightning.enabled || aim.striking.is_a_strike());
        if obstacle != blocker.0 {
            blocker.0 = obstacle;
            if let Some((obstacle, position)) = obstacle.zip(state.end().or(state.start)) {
                // A discharge's arcs are private, so it stands for them.
                let discharge = aim.fired_by.spawner().filter(|_| aim.is_a_streamer);
                let entity = discharge.unwrap_or(aim.entity);
                events.push((
                    state.seed,
                    position,
                    LightningBlocked { entity, obstacle, position },
                ));
            }
        }
    }
    round.in_order(&mut events).for_each(|event| commands.trigger(event));
}
