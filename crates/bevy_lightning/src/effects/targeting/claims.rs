//! Counts the lightnings that are about to hit each target, for `Targeting::avoids_taken_targets`.

use bevy::{ecs::entity::EntityHashMap, prelude::*};

use super::options::Targeting;
use crate::{
    components::{
        clock::LightningClock,
        lightning::Lightning,
        reusable::Reusable,
        strike::{Strike, StrikeProgress},
    },
    schedule::step::CurrentStep,
    state::spawned::HeldLink,
};

/// It is counted afresh in each frame or step, so rollback need not save it.
#[derive(Resource, Default)]
pub struct Claims {
    counts: EntityHashMap<u32>,
    /// Whether any weapon avoids taken targets.
    is_needed: bool,
}

impl Claims {
    pub fn add(&mut self, target: Entity) {
        if self.is_needed {
            *self.counts.entry(target).or_default() += 1;
        }
    }

    pub fn count(&self, target: Entity) -> u32 {
        self.counts.get(&target).copied().unwrap_or(0)
    }
}

pub fn collect_claims(
    step: Res<CurrentStep>,
    weapons: Query<&Targeting>,
    strikes: Query<(&Lightning, &LightningClock, &StrikeProgress, Option<&Reusable>), With<Strike>>,
    links: Query<(&Lightning, &LightningClock), With<HeldLink>>,
    mut claims: ResMut<Claims>,
) {
    claims.counts.clear();
    claims.is_needed = weapons.iter().any(|targeting| targeting.avoids_taken_targets);
    if !claims.is_needed {
        return;
    }
    let growing = strikes.iter().filter(|(.., progress, reusable)| progress.is_growing(*reusable));
    let linked = links.iter().filter(|(link, _)| link.enabled);
    for (lightning, clock) in growing.map(|(strike, clock, ..)| (strike, clock)).chain(linked) {
        if let Some(target) = lightning.to.entity().filter(|_| clock.runs_in(*step)) {
            claims.add(target);
        }
    }
}
