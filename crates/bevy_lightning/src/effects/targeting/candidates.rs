//! The queue of the targets and conductors that one hop may go to, the best first.

use core::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use bevy::prelude::*;

use super::{index::Target, ranking::Rank};

/// What a jump leads to.
#[derive(Clone, Copy)]
pub enum Destination {
    Target(Target),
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
    pub rank: Rank,
    pub attraction: f32,
    /// Where the jump begins and ends. Finding that takes time, so it is `None` until the jump's turn has come.
    /// The lengths are lower limits until then.
    pub gap: Option<[Vec2; 2]>,
    /// The length of all jumps on the path.
    pub air_length: f32,
    /// The length of the whole path, which ranks the targets in one puddle.
    pub length: f32,
    pub position_key: Option<[u32; 3]>,
}

impl Candidate {
    /// The bits of floats that are not negative sort as the floats do.
    fn sort_key(&self) -> impl Ord + use<> {
        let cost = [self.air_length, self.length].map(|it| (it / self.attraction).to_bits());
        (
            self.rank,
            cost,
            // An estimate goes before an exact jump of the same cost, because it may turn out to tie with it.
            self.gap.is_some(),
            self.position_key,
            self.entity.index_u32(),
            self.previous,
        )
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
