//! Decides which entities one search may choose, and which it prefers before it compares distances.

use bevy::{ecs::entity::EntityHashMap, prelude::*};

use super::{claims::Claims, cone::Cone, index::Target, request::Search};
use crate::{obstacles::ownership::PartOfBody, schedule::timestep::Timestep};

/// The priority, the claims and the score of a target. The lowest rank is the best.
pub type Rank = [u32; 3];

/// The entities that one weapon never chooses.
#[derive(Default)]
pub struct Spared {
    /// The bits of the entities that belong to the caster, sorted.
    pub own: Vec<u64>,
    /// Sorted.
    pub excluded: Vec<Entity>,
}

pub struct Ranker<'a, 'w, 's> {
    pub search: Search<'a>,
    pub timestep: Timestep,
    pub spared: &'a Spared,
    pub parts: &'a Query<'w, 's, &'static ChildOf, With<PartOfBody>>,
    pub cone: Option<Cone>,
    /// `None` if the weapon does not avoid taken targets.
    pub claims: Option<&'a Claims>,
    pub rule: Option<&'a dyn Fn(&Target) -> Option<f32>>,
    /// The rule is asked about a target once, however many conductors lead to it.
    pub scores: &'a mut EntityHashMap<Option<f32>>,
}

impl Ranker<'_, '_, '_> {
    /// Whether a target or conductor is not excluded, and does not belong to the caster.
    pub fn allows(&self, entity: Entity) -> bool {
        let is_own = |entity: Entity| {
            self.search.caster.is_some_and(|(_, ancestors)| ancestors.contains(&entity))
                || self.spared.own.binary_search(&entity.to_bits()).is_ok()
        };
        self.spared.excluded.binary_search(&entity).is_err()
            && !is_own(entity)
            && !self.parts.get(entity).is_ok_and(|child_of| is_own(child_of.parent()))
    }

    /// Returns `None` for a target that must not be chosen.
    pub fn rank(&mut self, target: &Target) -> Option<Rank> {
        let (entity, Search { priority, after, .. }) = (target.entity, self.search);
        if !self.allows(entity) || after.is_some_and(|after| after.of.entity() == Some(entity)) {
            return None;
        }
        let priority = priority.map_or(Some(0), |priority| priority(entity))?;
        let score = match self.rule {
            Some(rule) => {
                descending_bits((*self.scores.entry(entity).or_insert_with(|| rule(target)))?)
            }
            None => 0,
        };
        Some([priority, self.claims.map_or(0, |claims| claims.count(entity)), score])
    }

    /// Breaks ties in fixed steps, where rollback changes entity ids.
    pub fn position_key(&self, position: Vec3) -> Option<[u32; 3]> {
        self.timestep.rollback_key(|| position.to_array().map(f32::to_bits))
    }
}

/// Returns a number that is lower for a higher score.
fn descending_bits(score: f32) -> u32 {
    // The addition turns -0 into 0.
    let bits = (score + 0.0).to_bits();
    if bits >> 31 == 1 { bits } else { (u32::MAX >> 1) - bits }
}
