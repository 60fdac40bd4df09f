//! Runs a forward and a backward search for one leg, within the course's step budget.

use alloc::vec::Vec;
use core::mem::take;

use glam::Vec2;

use super::{
    path_query::{PathQuery, Turns},
    search::{Search, Status},
};
use crate::course::Leg;

/// A search from the goal detects sooner that the goal is enclosed. It starts after this many steps
/// of the forward search, and then gets one step for every eight of those.
const BACKWARD_SEARCH_DELAY: u64 = 1500;

/// Only the forward search gives a path. The backward one can only end it early.
#[derive(Clone, Debug, Default)]
pub struct BidirectionalSearch {
    pub forward: Search,
    backward: Search,
    guide: Vec<Vec2>,
    pub steps_left: u64,
}

/// Records that no path joins the ends of `leg` at `margin`, so that a later search between points
/// in sight of those ends can be skipped.
#[derive(Clone, Copy, Debug)]
pub struct NoPathProof {
    pub leg: Leg,
    pub margin: f32,
}

impl NoPathProof {
    /// Whether `query` must fail too: it has the same margin, and each end is in sight of the old one.
    pub fn rules_out(&self, query: &PathQuery) -> bool {
        self.margin == query.view.margin
            && query.view.is_clear(self.leg.start, query.start)
            && query.view.is_clear(self.leg.end, query.goal)
    }
}

/// Why no path was found.
#[derive(Clone, Copy)]
pub enum SearchError {
    /// The search failed, but proves nothing about nearby endpoints.
    NoPath,
    /// The search failed, and the proof can be cached.
    Unreachable(NoPathProof),
    /// A limit on work or on corners stopped the search.
    LimitReached,
}

impl BidirectionalSearch {
    /// Finds the same path as [`run`](Self::run), several times sooner on a large level.
    ///
    /// A taut search finds a shortest path, if it can do so exactly. The full search then follows that
    /// path, and only decides between corners that make next to no difference to its length.
    pub fn run_guided(&mut self, query: &PathQuery) -> Result<(), SearchError> {
        let taut = PathQuery { turns: Turns::TautIfExact, ..*query };
        // Margins that shrink near the ends leave gaps that barely fit.
        if query.view.endpoints.is_some() || self.run(&taut).is_err() {
            return self.run(query);
        }
        let mut guide = take(&mut self.guide);
        guide.clear();
        guide.push(query.goal);
        guide.extend(self.forward.corners_backwards().map(|corner| corner.position));
        guide.push(query.start);
        guide.reverse();
        let result = self.run(&PathQuery { guide: &guide, ..*query }).or_else(|_| self.run(query));
        self.guide = guide;
        result
    }

    pub fn run(&mut self, query: &PathQuery) -> Result<(), SearchError> {
        let Self { forward, backward, steps_left, .. } = self;
        let reversed = PathQuery { start: query.goal, goal: query.start, ..*query };
        let (mut forward_status, mut backward_status) = (forward.begin(query), None);
        while forward_status == Status::Open && backward_status != Some(Status::Exhausted) {
            if forward.steps >= *steps_left || query.view.log.is_over_budget() {
                *steps_left = 0;
                return Err(SearchError::LimitReached);
            }
            if query.turns == Turns::TautIfExact && !forward.is_exact {
                break;
            }
            match backward_status {
                None if forward.steps > BACKWARD_SEARCH_DELAY && query.guide.is_empty() => {
                    backward_status = Some(backward.begin(&reversed))
                }
                Some(Status::Open) if 8 * backward.steps < forward.steps => {
                    backward_status = Some(backward.advance(&reversed));
                }
                _ => forward_status = forward.advance(query),
            }
        }
        *steps_left = steps_left.saturating_sub(forward.steps);
        let proof =
            NoPathProof { leg: Leg::new(query.start, query.goal), margin: query.view.margin };
        match forward_status {
            Status::Found if forward.is_exact || query.turns != Turns::TautIfExact => Ok(()),
            Status::Exhausted if forward.is_proof() => Err(SearchError::Unreachable(proof)),
            Status::Open if backward.is_proof() => Err(SearchError::Unreachable(proof)),
            _ => Err(SearchError::NoPath),
        }
    }
}
