//! A cache that is filled through a shared reference.

use std::sync::{Mutex, OnceLock, PoisonError};

use bevy::prelude::*;

/// The spare value is freed after this many expiries without a read, which is a few seconds.
const EXPIRIES_TO_KEEP_SPARE: u16 = 480;

/// A value that its first reader computes, so that read-only systems can still run in parallel.
#[derive(Default)]
pub struct OnDemand<T> {
    current: OnceLock<Box<T>>,
    /// An expired value, kept to reuse its allocations.
    spare: Mutex<Option<Box<T>>>,
    expiries_left: u16,
}

impl<T: Default> OnDemand<T> {
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.current.get().map(Box::as_ref)
    }

    /// Returns the value, first computing it with `fill` if it has expired. `fill` is given an old
    /// value or a default one to overwrite.
    #[inline]
    pub fn get_or(&self, fill: impl FnOnce(&mut T)) -> &T {
        self.current.get_or_init(|| {
            let spare = self.spare.lock().unwrap_or_else(PoisonError::into_inner).take();
            let mut value: Box<T> = spare.unwrap_or_default();
            fill(&mut value);
            value
        })
    }

    #[inline]
    pub fn expire(&mut self) {
        if self.current.get().is_some() {
            (self.spare, self.expiries_left) =
                (Mutex::new(self.current.take()), EXPIRIES_TO_KEEP_SPARE);
        } else if self.expiries_left > 0 {
            self.expiries_left -= 1;
            if self.expiries_left == 0 {
                self.spare = default();
            }
        }
    }
}
