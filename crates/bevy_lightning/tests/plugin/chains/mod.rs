//! `ChainLightning`.

mod casters;
mod conductors;
mod deaths;
mod forks;
mod hops;
mod lifecycle;
mod random_play;
mod ranking;
mod teleports;
mod walls;

use crate::support::*;

/// The targets that hops have reached.
fn reached(server: &Server) -> Vec<Entity> {
    let hops = events::<ChainHop>(server).into_iter();
    hops.filter(|hop| hop.blocked_by.is_none()).map(|hop| hop.target).collect()
}

/// The targets that chains have reached. Their strikes must report the same.
#[track_caller]
fn reached_and_struck(server: &Server) -> Vec<Entity> {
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

fn kill_what_is_reached(hop: On<ChainHop>, mut commands: Commands) {
    if hop.blocked_by.is_none() {
        commands.entity(hop.target).try_despawn();
    }
}
