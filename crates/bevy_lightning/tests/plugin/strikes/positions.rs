//! The world's origin is never used for a position that is not known.

use crate::support::*;

const MUZZLE: Vec2 = Vec2::new(1030.0, 500.0);
const LATE: Vec2 = Vec2::new(600.0, 300.0);

fn instant() -> Strike {
    Strike::default().with_grow(0.0)
}

#[test]
fn a_strike_that_cannot_leave_its_muzzle_reports_the_muzzle() {
    let mut server = recording_server();
    let wall = server.spawn((LightningObstacle::Circle(20.0), at(MUZZLE)));
    server.spawn((
        Lightning::between(MUZZLE, MUZZLE + 300.0),
        Strike::default(),
        Routing::Straight,
    ));
    server.spawn((Lightning::between(MUZZLE + 50.0, Entity::PLACEHOLDER), Strike::default()));
    server.run(10);
    let mut hits = events::<Struck>(&server);
    hits.sort_by_key(|hit| hit.blocked_by.is_none());
    let hits: Vec<_> = hits.iter().map(|hit| (hit.position, hit.blocked_by, hit.target)).collect();
    assert_eq!(hits, [(MUZZLE, Some(wall), None), (MUZZLE + 50.0, None, None)]);
}

#[test]
fn a_last_stop_that_was_never_seen_is_not_reached() {
    let mut server = recording_server();
    let stops = [LEFT.into(), RIGHT.into(), Endpoint::from(Entity::PLACEHOLDER)];
    server.spawn((Lightning::through(stops), instant()));
    server.run(1);
    assert_eq!(events::<Struck>(&server)[0].target, None);
}

#[test]
fn what_an_observer_spawns_strikes_at_its_transform() {
    let mut server = recording_server();
    target_at(&mut server, 100.0);
    let parent = group_at(&mut server, LATE - 50.0);
    let gun =
        server.spawn((Lightning::between(Vec2::Y * 80.0, Vec2::ZERO), instant(), Reusable::Waits));
    server.add_observer(move |_: On<ChainHop>, mut commands: Commands| {
        let down = Lightning::between(Vec2::Y * 80.0, Vec2::ZERO);
        commands.spawn((down.clone(), instant(), at(LATE)));
        commands.spawn((down, instant(), at(Vec2::splat(50.0)), ChildOf(parent)));
        let marker = commands.spawn(at(LATE)).id();
        commands.spawn((Lightning::between(LATE + 80.0, marker), instant()));
        commands.entity(gun).insert(at(LATE)).trigger(FireLightning);
    });
    server.spawn(ChainLightning::default());
    run_until_event::<ChainHop>(&mut server);
    let hits = events::<Struck>(&server).into_iter().filter(|hit| hit.spawner.is_none());
    assert_eq!(hits.map(|hit| hit.position).collect::<Vec<_>>(), [LATE; 4]);
    assert_eq!(with_query(&mut server, |query| query.touching(LATE, 0.1).count()), 4);
}

#[test]
fn effects_targets_and_obstacles_that_are_spawned_after_propagation_are_in_place() {
    let mut server = recording_server();
    let spawn_all = |mut commands: Commands| {
        commands.spawn((ChainTarget, at(LATE + 50.0)));
        commands.spawn((ChainLightning::default().with_strike(instant()), at(LATE)));
        commands.spawn((Discharge::around(Vec2::ZERO, 20.0), at(LATE)));
        let storm = Storm::between(Rect::new(0.0, 9.0, 0.0, 9.0), default()).with_rate(100.0);
        let running = LightningClock::at(Duration::from_millis(100));
        commands.spawn((storm.with_strike(instant()).with_seed(1), running, at(LATE)));
        commands.spawn((LightningObstacle::Circle(9.0), at(-LATE)));
    };
    let late = spawn_all.after(TransformSystems::Propagate).before(LightningSystems::Advance);
    server.add_systems(PostUpdate, late.run_if(run_once));
    let [through_origin, into_wall] =
        [Vec2::ZERO, -LATE].map(|end| server.spawn(Lightning::between(end - 200.0, end)));
    server.run(1);

    assert_eq!(events::<ChainHop>(&server)[0].position, LATE + 50.0);
    let hits = events::<Struck>(&server);
    assert!(hits.len() > 1 && hits.iter().every(|hit| hit.position.distance(LATE) < 80.0));
    assert_eq!(with_query(&mut server, |query| query.touching(Vec2::ZERO, 30.0).count()), 1);
    let blocked = [through_origin, into_wall].map(|it| blocker(&mut server, it).is_some());
    assert_eq!(blocked, [false, true]);
}
