//! What hit tests work out at most once a frame, and only if they are asked.

use std::sync::{
    Mutex, OnceLock, PoisonError,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use bevy::prelude::*;
use lightning_core::internal::{Bounds, BoxGrid};

/// After this many expiries with no question, a few seconds' worth, the memory is given back.
const PATIENCE: u16 = 480;

/// A value that the first reader works out, so that systems which only read still run in parallel.
#[derive(Default)]
pub struct OnDemand<T> {
    current: OnceLock<Box<T>>,
    /// An expired value, for its memory.
    spare: Mutex<Option<Box<T>>>,
    patience: u16,
}

impl<T: Default> OnDemand<T> {
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.current.get().map(Box::as_ref)
    }

    /// `renew` is given an old value or a default one.
    #[inline]
    pub fn get_or(&self, renew: impl FnOnce(&mut T)) -> &T {
        self.current.get_or_init(|| {
            let spare = self.spare.lock().unwrap_or_else(PoisonError::into_inner).take();
            let mut value: Box<T> = spare.unwrap_or_default();
            renew(&mut value);
            value
        })
    }

    #[inline]
    pub fn expire(&mut self) {
        if self.current.get().is_some() {
            (self.spare, self.patience) = (Mutex::new(self.current.take()), PATIENCE);
        } else if self.patience > 0 {
            self.patience -= 1;
            if self.patience == 0 {
                self.spare = default();
            }
        }
    }
}

#[derive(Resource, Default)]
pub struct HitIndex(pub OnDemand<Index>);

/// All lightnings, by boxes that hold them.
#[derive(Default)]
pub struct Index {
    /// By their slots in both grids.
    lightnings: Vec<Listing>,
    /// It needs no bolt to be traced, but its boxes are far too wide.
    loose: BoxGrid,
    /// Made once there have been enough questions to pay for it.
    tightened: OnDemand<BoxGrid>,
    questions: AtomicUsize,
}

pub struct Listing {
    pub entity: Entity,
    loose: Bounds,
    /// The box round its bolts, once those are traced.
    pub tight: OnceLock<Bounds>,
}

impl Index {
    pub fn fill(&mut self, lightnings: impl Iterator<Item = (Entity, Bounds)>) {
        self.loose.clear();
        self.lightnings.clear();
        self.tightened.expire();
        self.questions = default();
        for (entity, loose) in lightnings {
            self.loose.insert(loose);
            self.lightnings.push(Listing { entity, loose, tight: OnceLock::new() });
        }
    }

    /// Visits each lightning that may reach into `area`, with its place in the list.
    pub fn near(&self, area: Bounds, mut visit: impl FnMut(u32, &Listing)) {
        let is_busy = || self.questions.fetch_add(1, Relaxed) > 16 + self.lightnings.len() / 4;
        let tightened = self.tightened.get().or_else(|| is_busy().then(|| self.tighten()));
        tightened.unwrap_or(&self.loose).for_each(area, &mut |slot| {
            let listing: &Listing = &self.lightnings[slot as usize];
            if listing.tight.get().is_none_or(|tight| tight.overlaps(area)) {
                visit(slot, listing);
            }
        });
    }

    fn tighten(&self) -> &BoxGrid {
        self.tightened.get_or(|grid| {
            grid.clear();
            for Listing { loose, tight, .. } in &self.lightnings {
                // One with no bolts has an empty box, which a grid cannot hold.
                grid.insert(*tight.get().filter(|tight| tight.overlaps(*loose)).unwrap_or(loose));
            }
        })
    }
}
