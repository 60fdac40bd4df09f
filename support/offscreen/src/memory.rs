//! Counts allocations, in a binary that makes [`COUNTING`] its global allocator.

use std::alloc::System;

use bevy::{ecs::schedule::SingleThreadedExecutor, prelude::*};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

/// The type of [`COUNTING`].
pub type Counting = &'static StatsAlloc<System>;
/// The system allocator, with counters.
pub const COUNTING: Counting = &INSTRUMENTED_SYSTEM;

/// How many times any thread has allocated or reallocated.
pub fn allocations() -> usize {
    let stats = COUNTING.stats();
    stats.allocations + stats.reallocations
}

/// The bytes that are allocated now.
pub fn live_bytes() -> usize {
    let stats = COUNTING.stats();
    stats.bytes_allocated - stats.bytes_deallocated
}

/// The allocations in a range of system sets in `PostUpdate`, summed over all frames.
#[derive(Resource, Default)]
pub struct SetAllocations {
    /// An upper bound: whatever else runs within that range counts too.
    pub total: usize,
    at_start: usize,
}

impl SetAllocations {
    /// Counts from the start of `first` to the end of `last`.
    pub fn count_between(app: &mut App, first: impl SystemSet, last: impl SystemSet) {
        let start = |mut count: ResMut<Self>| count.at_start = allocations();
        let stop = |mut count: ResMut<Self>| count.total += allocations() - count.at_start;
        app.init_resource::<Self>().add_systems(
            PostUpdate,
            (
                start.before(first).after(
                    bevy::camera::visibility::VisibilitySystems::MarkNewlyHiddenEntitiesInvisible,
                ),
                stop.after(last),
            ),
        );
    }

    /// Runs one system at a time, as Bevy's parallel executor allocates for each that it starts.
    pub fn isolate(app: &mut App) {
        app.edit_schedule(PostUpdate, |schedule| {
            _ = schedule.set_executor(SingleThreadedExecutor::new())
        });
    }
}
