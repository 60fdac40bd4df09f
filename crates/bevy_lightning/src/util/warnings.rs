//! Warnings that are logged only once, however many frames and entities have the problem.

use std::{
    fmt::Display,
    sync::{Mutex, PoisonError},
};

use bevy::prelude::*;
use lightning_core::limits::RangeErrors;

/// The fields that a warning has been logged for.
#[derive(Resource, Default)]
pub struct Warnings(Mutex<Vec<&'static str>>);

impl Warnings {
    /// Logs `message` unless something was already logged about `field`.
    #[cold]
    pub fn once(&self, field: &'static str, message: impl Display) {
        let mut logged = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !logged.contains(&field) {
            logged.push(field);
            warn!("{message}");
        }
    }

    /// Returns a copy of `settings` clamped by `limit`, and warns once for each field out of range.
    pub fn clamped<T: Clone>(
        &self,
        entity: Entity,
        settings: &T,
        limit: impl Fn(&mut T, &mut RangeErrors),
    ) -> T {
        let (mut settings, mut errors): (T, RangeErrors) =
            (settings.clone(), RangeErrors::default());
        limit(&mut settings, &mut errors);
        for error in errors.list() {
            self.once(
                error.field,
                format_args!("{error}; a value in that range is used for {entity}"),
            );
        }
        settings
    }
}
