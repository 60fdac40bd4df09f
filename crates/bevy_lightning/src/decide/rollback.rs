//! Names the state that rollback must save, for whichever rollback crate the game uses.

use bevy::{ecs::component::Mutable, prelude::*};

use super::{
    chain::hops::ChainProgress,
    discharge::{DischargeSwitch, Streamer},
    follow::Blocker,
    rules::HopRange,
    sightings::Sightings,
    spawner::{Fired, FiredInStep},
    storm::StormProgress,
    strike::StrikeProgress,
};
use crate::{
    ChainLightning, ChainTarget, Discharge, IgnoreObstacles, Lightning, LightningClock,
    LightningDepth, LightningLayers, LightningObstacle, LightningStyle, PartOfBody,
    PolygonObstacle, PolylineObstacle, Reusable, Routing, Storm, Strike, TileObstacle,
};

/// Ties the plugin to a rollback crate. The guide has an implementation for `bevy_ggrs`.
pub trait RollbackRegistry {
    /// Must have `C` saved and restored by cloning, and then mapped with
    /// [`Component::map_entities`] if restoring gives entities new ids.
    fn save_component<C: Component<Mutability = Mutable> + Clone>(&mut self);

    /// Must have every entity with a `Marker` take part in rollback. The plugin spawns those itself.
    fn track_entities_with<Marker: Component>(&mut self);

    /// Registers all of the plugin's components that decide the game. Bevy's own, such as
    /// `Transform` and `ChildOf`, are left to the game.
    fn register_lightning(&mut self) {
        macro_rules! save {
            ($($component:ty),*) => { $(self.save_component::<$component>();)* };
        }
        save!(Lightning, LightningStyle, LightningClock, Sightings, Blocker);
        save!(Strike, StrikeProgress, Reusable, Fired, FiredInStep, Storm, StormProgress);
        save!(ChainLightning, ChainProgress, ChainTarget, HopRange);
        save!(Discharge, DischargeSwitch, Streamer);
        save!(LightningLayers, Routing, LightningDepth, IgnoreObstacles, PartOfBody);
        save!(LightningObstacle, PolygonObstacle, PolylineObstacle, TileObstacle);
        #[cfg(feature = "avian2d")]
        save!(crate::ColliderObstacle);
        self.track_entities_with::<FiredInStep>();
    }
}
