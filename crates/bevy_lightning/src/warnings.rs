//! Warnings that are logged once, however many frames and entities have the fault.

use std::{
    fmt::Display,
    sync::{Mutex, PoisonError},
};

use bevy::prelude::*;
use lightning_core::limits::Faults;

#[derive(Resource, Default)]
pub struct Warnings(Mutex<Vec<&'static str>>);

impl Warnings {
    /// Logs `message` unless something was already logged about `field`.
    #[cold]
    pub fn once(&self, field: &'static str, message: impl Display) {
        let mut given = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !given.contains(&field) {
            given.push(field);
            warn!("{message}");
        }
    }

    /// A copy of `settings` that `limit` has brought into range.
    pub fn clamped<T: Clone>(
        &self,
        entity: Entity,
        settings: &T,
        limit: impl Fn(&mut T, &mut Faults),
    ) -> T {
        let (mut settings, mut faults): (T, Faults) = (settings.clone(), Faults::default());
        limit(&mut settings, &mut faults);
        for fault in faults.list() {
            self.once(fault.field, format_args!("{fault}; it is clamped on {entity}"));
        }
        settings
    }
}
