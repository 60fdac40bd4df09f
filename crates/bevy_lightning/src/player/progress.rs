//! The state that a player keeps from frame to frame.

use core::time::Duration;

use bevy::{ecs::entity::MapEntities, prelude::*};

use super::prepared::Prepared;
use crate::{
    asset::{error::MAX_CAST_LIGHTNINGS, layer::Start},
    components::tracked_endpoints::{TrackedEndpoint, TrackedEndpoints},
};

/// The limit on the hits and on the starts that wait. A cast could not play more.
pub const MAX_WAITING: usize = MAX_CAST_LIGHTNINGS as usize;

/// All times are on the player's clock, which starts at zero with each cast.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
#[type_path = "bevy_lightning"]
pub struct PlayerProgress {
    pub(super) phase: Phase,
    /// The source and the target.
    #[entities]
    pub(super) ends: TrackedEndpoints,
    /// How often it has been started again, so that each cast has other shapes.
    pub(super) firings: u32,
    /// Whether it was switched on in the previous frame or step.
    pub(super) was_on: bool,
    /// A cast begins as soon as the effect is there, because the player was switched on or fired.
    pub(super) is_switched_on: bool,
    pub(super) is_fired: bool,
    /// The time to replay to, as soon as the effect is there.
    pub(super) seeks_to: Option<Duration>,
    pub(super) released_at: Option<Duration>,
    /// Whether the layers for the release have been added to `waiting`.
    pub(super) has_released: bool,
    /// Whether `EffectFinished` was triggered, and nothing has played since.
    pub(super) has_finished: bool,
    /// The hits whose layers have not been added to `waiting` yet.
    #[entities]
    pub(super) hits: Vec<Hit>,
    #[entities]
    pub(super) waiting: Vec<WaitingLayer>,
    /// The [`Prepared::revision`] that is playing. It means nothing to another process, so scenes leave it out.
    #[reflect(ignore, clone)]
    pub(super) revision: Option<u64>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Reflect)]
#[type_path = "bevy_lightning"]
#[type_name = "PlayerPhase"]
pub enum Phase {
    /// It has not been simulated yet.
    #[default]
    New,
    Idle,
    Playing,
}

/// A hit that starts other layers.
#[derive(Clone, MapEntities, Reflect)]
#[type_path = "bevy_lightning"]
#[type_name = "LayerHit"]
pub struct Hit {
    /// The index of the layer that hit.
    pub layer: u8,
    pub time: Duration,
    /// The seed of the bolt that hit. A count of the hits would depend on the frame rate.
    pub seed: u64,
    #[entities]
    pub place: TrackedEndpoint,
    /// The link of a beam that made the hit.
    #[entities]
    pub link: Option<Entity>,
}

#[derive(Clone, MapEntities, Reflect)]
#[type_path = "bevy_lightning"]
pub struct WaitingLayer {
    pub layer: u8,
    pub due: Duration,
    #[entities]
    pub hit: Option<Hit>,
}

impl PlayerProgress {
    /// Goes to the start of a cast.
    pub(super) fn begin(&mut self, effect: &Prepared) {
        (self.phase, self.has_released, self.revision) =
            (Phase::Playing, false, Some(effect.revision));
        self.hits.clear();
        self.waiting.clear();
        self.schedule(effect, &Start::OnCast, Duration::ZERO);
    }

    /// Adds the layers that `start` starts at `time`.
    pub(super) fn schedule(&mut self, effect: &Prepared, start: &Start, time: Duration) {
        for (layer, prepared) in effect.indexed() {
            if prepared.layer.follows.is_none() && prepared.layer.start == *start {
                self.waiting.push(WaitingLayer { layer, due: prepared.due_after(time), hit: None });
            }
        }
    }

    /// Adds the layers that the latest hits start.
    pub(super) fn schedule_hits(&mut self, effect: &Prepared) {
        for hit in self.hits.drain(..) {
            for (layer, prepared) in effect.indexed() {
                if prepared.started_by == Some(hit.layer) && self.waiting.len() < MAX_WAITING {
                    let due = prepared.due_after(hit.time);
                    self.waiting.push(WaitingLayer { layer, due, hit: Some(hit.clone()) });
                }
            }
        }
    }
}
