//! The queue of the targets and conductors that one hop may go to, the best first.

use core::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use bevy::prelude::*;

/// What a jump leads to.
#[derive(Clone, Copy)]
pub enum Destination {
    /// A target, with its z.
    Target(f32),
    /// The conductor in this slot of the `ConductorIndex`.
    Conductor(u32),
}

/// A jump through the air, at the end of a path from the start of the hop.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub entity: Entity,
    pub destination: Destination,
    /// The index of the visited conductor that the jump leaves, or `None` for the start of the hop.
    pub previous: Option<usize>,
    /// Where the jump begins and ends.
    pub gap: [Vec2; 2],
    /// The length of all jumps on the path.
    pub air_length: f32,
    /// The length of the whole path.
    pub length: f32,
    /// How often the chain has hit this target.
    pub hits: u32,
    /// `air_length` and `length`, each divided by the attraction. The second ranks the targets in one puddle.
    pub cost: [f32; 2],
    /// Breaks ties in fixed steps, where rollback changes entity ids.
    pub position_key: Option<[u32; 3]>,
}

impl Candidate {
    /// The bits of floats that are not negative sort as the floats do.
    fn sort_key(&self) -> impl Ord + use<> {
        let rank = (self.hits, self.cost.map(f32::to_bits));
        (rank, self.position_key, self.entity.index_u32(), self.previous)
    }
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sort_key().cmp(&other.sort_key())
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}

pub type CandidateQueue = BinaryHeap<Reverse<Candidate>>;
