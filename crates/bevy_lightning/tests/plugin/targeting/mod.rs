//! The rules by which one weapon chooses its targets.

mod options;
mod radius;
mod rules;
mod walls;

use crate::support::*;

fn hit_server() -> Server {
    let mut server = recording_server();
    record_events::<LightningHit>(&mut server);
    record_events::<ChainUnlinked>(&mut server);
    server
}

fn hits_by(server: &Server, weapon: Entity) -> Vec<LightningHit> {
    events::<LightningHit>(server).into_iter().filter(|hit| hit.weapon == weapon).collect()
}

fn victims_of(server: &Server, weapon: Entity) -> Vec<Entity> {
    hits_by(server, weapon).iter().map(|hit| hit.target).collect()
}

/// The victims of a chain and of a beam with the same settings, which must be the same.
#[track_caller]
fn victims(
    server: &mut Server,
    from: impl Into<Endpoint>,
    hops: u32,
    options: impl Bundle + Clone,
) -> Vec<Entity> {
    let from = from.into();
    let weapons = [
        server.spawn((ChainLightning::new(from).with_max_hops(hops), options.clone())),
        server.spawn((ChainBeam::new(from).with_max_hops(hops), options)),
    ];
    server.run(60);
    server.entity(weapons[1]).despawn();
    let [chain, beam] = weapons.map(|weapon| victims_of(server, weapon));
    assert_eq!(chain, beam, "the chain and the beam disagree");
    chain
}

/// All its strikes would land at the origin.
fn seeking_storm() -> Storm {
    Storm::between(Rect::new(0.0, 900.0, 0.0, 900.0), Rect::default())
        .with_rate(20.0)
        .with_seek_radius(300.0)
        .with_seed(1)
}

/// Each entity that a storm hits, once, in the order of their first hits.
fn storm_victims(server: &mut Server, storm: impl Bundle) -> Vec<Entity> {
    let storm = server.spawn(storm);
    server.run(90);
    server.entity(storm).despawn();
    let all = victims_of(server, storm);
    all.iter()
        .enumerate()
        .filter(|(index, it)| !all[..*index].contains(it))
        .map(|(_, it)| *it)
        .collect()
}
