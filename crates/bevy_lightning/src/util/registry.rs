//! Lets a folder list its components once, for both scenes and rollback.

use bevy::{ecs::component::Mutable, prelude::*, reflect::GetTypeRegistration};

/// A component that rollback can save and restore by cloning.
pub trait Snapshot: Component<Mutability = Mutable> + Clone {}

impl<C: Component<Mutability = Mutable> + Clone> Snapshot for C {}

/// Receives a folder's components. An `App` registers them for reflection, and `rollback.rs` hands
/// them to the game's rollback crate.
pub trait ComponentRegistry {
    /// Adds a component that scenes save and rollback restores.
    fn add<C: Snapshot + GetTypeRegistration>(&mut self);

    /// Adds a component that rollback restores, and scenes leave out.
    fn add_for_rollback<C: Snapshot>(&mut self);

    /// Adds a component that scenes save, but that is not registered with the rollback crate.
    fn add_for_scenes<C: GetTypeRegistration>(&mut self);
}

impl ComponentRegistry for App {
    fn add<C: Snapshot + GetTypeRegistration>(&mut self) {
        self.register_type::<C>();
    }

    fn add_for_rollback<C: Snapshot>(&mut self) {}

    fn add_for_scenes<C: GetTypeRegistration>(&mut self) {
        self.register_type::<C>();
    }
}
