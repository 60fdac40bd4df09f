//! The events are right when targets die, teleport or hide, and at any game speed.

mod casters;
mod deaths;
mod game_speed;
mod positions;
mod random_chains;
mod teleports;
mod walls;

use crate::support::*;

fn recording_server() -> Server {
    let mut server = Server::new();
    record_events::<ChainHop>(&mut server);
    record_events::<ChainFinished>(&mut server);
    record_events::<Struck>(&mut server);
    server
}

fn target_at(server: &mut Server, x: f32) -> Entity {
    server.spawn((ChainTarget, at(Vec2::X * x)))
}

fn group_at(server: &mut Server, position: Vec2) -> Entity {
    server.spawn((at(position), Visibility::default()))
}

fn long_wall(x: f32) -> impl Bundle {
    (LightningObstacle::Rectangle(vec2(10.0, 4000.0)), at(Vec2::X * x))
}

/// The targets that chains have reached. Their strikes must report the same.
#[track_caller]
fn reached(server: &Server) -> Vec<Entity> {
    let hops = events::<ChainHop>(server).into_iter().filter(|hop| hop.blocked_by.is_none());
    let targets: Vec<Entity> = hops.map(|hop| hop.target).collect();
    let mut struck: Vec<Entity> =
        events::<Struck>(server).iter().filter_map(|hit| hit.target).collect();
    struck.sort_by_key(|target| targets.iter().position(|other| other == target));
    assert_eq!(struck, targets, "`Struck` and `ChainHop` disagree");
    targets
}

fn hop_counts(server: &Server) -> Vec<u32> {
    events::<ChainFinished>(server).iter().map(|end| end.hops).collect()
}

/// The start and end of the trunk of each of an entity's bolts, rounded.
fn spans(server: &mut Server, entity: Entity) -> Vec<(Vec2, Vec2)> {
    let trunks = bolts(server, entity).into_iter().map(|mut bolt| bolt.paths.remove(0).points);
    trunks.map(|trunk| (trunk[0].round(), trunk[trunk.len() - 1].round())).collect()
}

fn kill_what_is_reached(hop: On<ChainHop>, mut commands: Commands) {
    if hop.blocked_by.is_none() {
        commands.entity(hop.target).try_despawn();
    }
}
