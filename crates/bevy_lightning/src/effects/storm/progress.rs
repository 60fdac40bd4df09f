//! The state that a storm keeps from frame to frame.

use core::time::Duration;

use bevy::{
    ecs::{entity::MapEntities, world::DeferredWorld},
    prelude::*,
};

#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::storm"]
pub struct StormProgress {
    /// How many strikes it has spawned.
    pub(super) fired: u64,
    /// When the wait for the next strike began, and the rate that it is waiting at.
    pub(super) waiting_since: Duration,
    pub(super) rate: Option<f32>,
    /// The storm's clock time in the previous frame or step.
    pub(super) previous_frame: Duration,
    /// The strikes of a storm that warns, oldest first.
    #[entities]
    #[reflect(default)]
    pub(super) planned: Vec<PlannedStrike>,
}

impl StormProgress {
    pub fn has_planned_strikes(&self) -> bool {
        !self.planned.is_empty()
    }
}

/// A strike of a storm that warns. Its positions are in the world, so that it lands where it was
/// announced even if the storm moves.
#[derive(Clone, Copy, MapEntities, Reflect)]
pub struct PlannedStrike {
    pub seed: u64,
    pub from: Vec2,
    /// Where it is aimed if it has no target.
    pub to: Vec2,
    /// Where it would land with no target. Only saved scenes need this field.
    pub seek_center: Vec2,
    #[entities]
    pub target: Option<Entity>,
    /// The position in its warning. A target must stay within the seek radius of this.
    pub position: Vec2,
    /// The times on the storm's clock. Each becomes `None` when it has passed.
    pub warns_at: Option<Duration>,
    pub starts_at: Option<Duration>,
    /// Its entity, from its start until it has faded.
    #[entities]
    pub strike: Option<Entity>,
}

/// Drops the strikes that a storm has announced, because a pooled storm is reused at another time and place.
pub fn forget_planned_strikes(world: &mut DeferredWorld, entity: Entity) {
    if let Some(mut progress) = world.get_mut::<StormProgress>(entity) {
        progress.planned.clear();
    }
}
