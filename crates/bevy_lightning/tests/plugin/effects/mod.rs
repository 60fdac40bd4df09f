//! What all effects share, and the kit from which a game builds its own.

mod despawning;
mod endings;
mod hits;
mod inheritance;
mod kit;
mod overlapping_shots;
mod random_despawns;
mod stopped_time;

use crate::support::*;

fn busy_storm() -> Storm {
    let [sky, ground] = [300.0, 0.0].map(|y| Rect::new(-50.0, y, 50.0, y));
    Storm::between(sky, ground).with_rate(60.0).with_seed(1)
}

/// Spawns one of each built-in effect. Chains and beams need a target near the origin.
fn spawn_each_effect(server: &mut Server, bundle: impl Bundle + Clone) -> [Entity; 4] {
    let lasting = Strike::default().with_fade(60.0);
    [
        server.spawn((busy_storm().with_strike(lasting), bundle.clone())),
        server.spawn((ChainLightning::default().with_strike(lasting), bundle.clone())),
        server.spawn((ChainBeam::default(), bundle.clone())),
        server.spawn((Discharge::default(), bundle)),
    ]
}

fn children_of(server: &Server, effect: Entity) -> Vec<Entity> {
    server.world().get::<Children>(effect).map_or_else(Vec::new, |children| children.to_vec())
}

fn exists(server: &Server, entity: Entity) -> bool {
    server.world().get_entity(entity).is_ok()
}
