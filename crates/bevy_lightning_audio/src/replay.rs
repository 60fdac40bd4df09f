//! Recognises the hits that a rollback repeats, so that each is heard once.

use core::time::Duration;
use std::collections::VecDeque;

use bevy::prelude::*;

/// A hit is remembered for this much game time, which is far more than a game rolls back.
const MEMORY: Duration = Duration::from_secs(2);
const MAX_REMEMBERED: usize = 2048;

struct HeardHit {
    seed: u64,
    /// The time of the step that it was in.
    step: Duration,
    /// Whether a rollback has undone that step.
    is_undone: bool,
}

/// A corrected input may move a hit to another step or place, so hits are matched by seed alone. Only
/// undone hits are matched, so a game may use one seed again and again.
#[derive(Resource, Default)]
pub struct HeardHits {
    hits: VecDeque<HeardHit>,
    step: Duration,
}

impl HeardHits {
    /// Records a hit of the current step, and returns whether it has not been heard before.
    pub fn is_new(&mut self, seed: u64) -> bool {
        let hit = HeardHit { seed, step: self.step, is_undone: false };
        if let Some(undone) = self.hits.iter_mut().find(|hit| hit.seed == seed && hit.is_undone) {
            *undone = hit;
            return false;
        }
        if self.hits.len() == MAX_REMEMBERED {
            self.hits.pop_front();
        }
        self.hits.push_back(hit);
        true
    }
}

/// Runs at the start of each fixed step. A step whose time has been reached before is a rollback.
pub fn begin_step(mut heard: ResMut<HeardHits>, time: Res<Time>) {
    let step = time.elapsed();
    heard.hits.retain(|hit| step.abs_diff(hit.step) < MEMORY);
    // A schedule that runs while the game is paused repeats its time, with no delta.
    if step <= heard.step && !time.delta().is_zero() {
        heard.hits.iter_mut().for_each(|hit| hit.is_undone |= hit.step >= step);
    }
    heard.step = step;
}
