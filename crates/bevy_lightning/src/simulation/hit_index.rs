//! The spatial index for hit tests. It is built at most once a frame, and only if a test needs it.

use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use bevy::prelude::*;
use lightning_core::internal::{Bounds, BoxGrid};

use crate::util::on_demand::OnDemand;

#[derive(Resource, Default)]
pub struct HitIndex(pub OnDemand<LightningGrid>);

/// A grid of the bounding boxes of all lightnings.
#[derive(Default)]
pub struct LightningGrid {
    /// Indexed by slot, which is the same in both grids.
    lightnings: Vec<IndexEntry>,
    /// A grid of conservative boxes. They need no bolt to be traced, but are far too wide.
    loose: BoxGrid,
    /// A grid of tight boxes, built once there have been enough lookups to repay its cost.
    tightened: OnDemand<BoxGrid>,
    lookups: AtomicUsize,
}

pub struct IndexEntry {
    pub entity: Entity,
    loose: Bounds,
    /// The bounding box of its bolts, once they are traced.
    pub tight: OnceLock<Bounds>,
}

impl LightningGrid {
    pub fn fill(&mut self, lightnings: impl Iterator<Item = (Entity, Bounds)>) {
        self.loose.clear();
        self.lightnings.clear();
        self.tightened.expire();
        self.lookups = default();
        for (entity, loose) in lightnings {
            self.loose.insert(loose);
            self.lightnings.push(IndexEntry { entity, loose, tight: OnceLock::new() });
        }
    }

    /// Visits each lightning that may overlap `area`, with its slot.
    pub fn near(&self, area: Bounds, mut visit: impl FnMut(u32, &IndexEntry)) {
        let is_busy = || self.lookups.fetch_add(1, Relaxed) > 16 + self.lightnings.len() / 4;
        let tightened = self.tightened.get().or_else(|| is_busy().then(|| self.tighten()));
        tightened.unwrap_or(&self.loose).for_each(area, &mut |slot| {
            let entry = &self.lightnings[slot as usize];
            if entry.tight.get().is_none_or(|tight| tight.overlaps(area)) {
                visit(slot, entry);
            }
        });
    }

    fn tighten(&self) -> &BoxGrid {
        self.tightened.get_or(|grid| {
            grid.clear();
            for IndexEntry { loose, tight, .. } in &self.lightnings {
                // A lightning with no bolts has an empty box, which a grid cannot hold.
                grid.insert(*tight.get().filter(|tight| tight.overlaps(*loose)).unwrap_or(loose));
            }
        })
    }
}
