//! One attempt at a leg: a search from each end, within the course's limit of work.

use super::search::{Problem, Search, Status};
use crate::bolt::course::Leg;

/// A search from the goal tells sooner that it is sealed in. It starts after this many steps of
/// the real search, and gets one for each eight of those.
const HEAD_START: u64 = 1500;

#[derive(Clone, Debug, Default)]
pub struct Searches {
    pub forward: Search,
    backward: Search,
    pub steps_left: u64,
}

/// Two points with no way between them at a margin.
#[derive(Clone, Copy, Debug)]
pub struct Seal {
    pub leg: Leg,
    pub margin: f32,
}

/// Why no way was found.
#[derive(Clone, Copy)]
pub enum Failure {
    NoWay,
    Sealed(Seal),
    GaveUp,
}

impl Searches {
    pub fn run(&mut self, problem: &Problem) -> Result<(), Failure> {
        let Self { forward, backward, steps_left } = self;
        let reversed = Problem { start: problem.goal, goal: problem.start, ..*problem };
        let (mut ahead, mut behind): (Status, Option<Status>) = (forward.begin(problem), None);
        while ahead == Status::Open && behind != Some(Status::Exhausted) {
            if forward.steps >= *steps_left || problem.terrain.survey.is_spent() {
                *steps_left = 0;
                return Err(Failure::GaveUp);
            }
            match behind {
                None if forward.steps > HEAD_START => behind = Some(backward.begin(&reversed)),
                Some(Status::Open) if 8 * backward.steps < forward.steps => {
                    behind = Some(backward.advance(&reversed));
                }
                _ => ahead = forward.advance(problem),
            }
        }
        *steps_left = steps_left.saturating_sub(forward.steps);
        let seal =
            Seal { leg: Leg::new(problem.start, problem.goal), margin: problem.terrain.margin };
        match ahead {
            Status::Found => Ok(()),
            Status::Exhausted if forward.is_proof => Err(Failure::Sealed(seal)),
            Status::Open if backward.is_proof => Err(Failure::Sealed(seal)),
            _ => Err(Failure::NoWay),
        }
    }
}
