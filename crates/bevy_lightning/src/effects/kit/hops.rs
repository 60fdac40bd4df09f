//! Simulates hops before all other lightnings, so that a strike that is spawned for one's arrival can hit in the
//! same frame.

use bevy::{
    ecs::{
        schedule::{ScheduleLabel, SingleThreadedExecutor},
        system::SystemParam,
    },
    prelude::*,
};

use crate::{
    components::strike::StrikeProgress,
    effects::strike::{
        events::Struck,
        system::{HopEvents, advance_strikes},
    },
    preset::component::apply_presets,
    schedule::{app_ext::SimulationAppExt, sets::SimulationSet},
    simulation::{IsHop, courses::update_courses},
    state::{lightning_state::Blocker, spawned::HopStrength},
    style::{component::LightningStyle, resolved::resolve_styles},
};

/// It is a schedule of its own, so that its sync points cost nothing while there is no hop.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct HopSchedule;

/// The systems of effects in the [`HopSchedule`], numbered in the order in which they are added.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum HopSet {
    Effects,
    Effect(usize),
}

/// What has become of a hop.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum HopState {
    /// It is on its way.
    #[non_exhaustive]
    Growing {
        /// The obstacle that will stop it, unless something moves.
        blocked_by: Option<Entity>,
    },
    /// It has ended in this frame or step: on its target, on an obstacle or in the air.
    #[non_exhaustive]
    Arrived {
        /// Where it ended, and on what.
        struck: Struck,
        /// Its [`HopStrength`], from 0 to 1.
        strength: f32,
    },
    /// It arrived earlier, or has been despawned.
    Over,
}

/// A system parameter that tells an effect what has become of its hops, which are its strikes with a
/// [`HopStrength`]. Use it in a system that you add with
/// [`add_hop_systems`](crate::kit::SpawnerAppExt::add_hop_systems).
#[derive(SystemParam)]
pub struct Hops<'w, 's> {
    events: ResMut<'w, HopEvents>,
    strikes: Query<'w, 's, (&'static StrikeProgress, &'static Blocker, &'static HopStrength)>,
}

impl Hops<'_, '_> {
    /// Returns the state of the hop `strike`. Once this has returned [`HopState::Arrived`], reporting the hit is
    /// up to you: the strike triggers neither [`LightningHit`](crate::LightningHit) nor [`Struck`] on the effect.
    pub fn poll(&mut self, strike: Entity) -> HopState {
        let Ok((progress, blocker, strength)) = self.strikes.get(strike) else {
            return HopState::Over;
        };
        match self.events.take_hit(strike) {
            Some(struck) => HopState::Arrived { struck, strength: strength.clamped() },
            None if progress.has_hit() => HopState::Over,
            None => HopState::Growing { blocked_by: blocker.0 },
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    let keep_events = |In(events), mut kept: ResMut<HopEvents>| kept.set(events);
    // These are for the lightnings that observers have just spawned.
    let restyle = (apply_presets.run_if(resource_exists::<Assets<LightningStyle>>), resolve_styles);
    app.edit_schedule(HopSchedule, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    })
    .add_systems(
        HopSchedule,
        (
            (update_courses::<IsHop>, advance_strikes::<IsHop>.pipe(keep_events))
                .chain()
                .before(HopSet::Effects),
            restyle.chain().after(HopSet::Effects),
        ),
    );
    app.add_simulation_systems(SimulationSet::Hops, || {
        let is_used = |users: Query<(), Or<(IsHop, With<PollsHops>)>>| !users.is_empty();
        (|world: &mut World| world.run_schedule(HopSchedule)).run_if(is_used).ambiguous_with_all()
    });
}

/// Marks an effect that has systems in the [`HopSchedule`]. They must run even if its last hop was despawned.
#[derive(Component, Default)]
pub(super) struct PollsHops;
