use bevy::ecs::system::RunSystemOnce;
use proptest::prelude::*;

use crate::support::*;

fn predict_blocker(app: &mut App, gun: Entity, from: Endpoint, to: Endpoint) -> Option<Entity> {
    // A turret turns and aims in the system that asks.
    type Turret<'a> = (&'a mut Transform, AnyOf<(&'a mut Lightning, &'a mut ChainLightning)>);
    let system = move |mut sight: LightningSight, _: Query<Turret>| sight.blocked_by(gun, from, to);
    app.world_mut().run_system_once(system).unwrap()
}

#[test]
fn a_resting_gun_or_chain_knows_what_would_block_it() {
    let mut server = Server::new();
    let wall = server.spawn((
        LightningObstacle::Circle(10.0),
        at(vec2(150.0, 0.0)),
        LightningLayers::new(1, 0),
    ));
    let foe = server.spawn((LightningObstacle::Circle(10.0), at(vec2(200.0, 0.0))));
    let turret =
        (at(vec2(100.0, 0.0)), LightningObstacle::Circle(20.0), Reusable::Waits, Routing::Straight);
    let gun = server.spawn((turret, Lightning::default(), Strike::default()));
    let sees = |server: &mut Server, gun, to: Endpoint| {
        server.run(1);
        predict_blocker(server, gun, Vec2::ZERO.into(), to)
    };
    assert_eq!(sees(&mut server, gun, foe.into()), Some(wall));
    assert_eq!(sees(&mut server, gun, vec2(30.0, 0.0).into()), None, "a point is in its own space");
    server.entity(gun).insert(LightningLayers::new(0, 2));
    assert_eq!(sees(&mut server, gun, foe.into()), None, "neither its own nor its target's count");
    assert_eq!(sees(&mut server, gun, vec2(200.0, 0.0).into()), Some(foe));

    server.entity(gun).despawn();
    assert_eq!(sees(&mut server, gun, foe.into()), None);
    let chain = server.spawn((turret, ChainLightning::default()));
    assert_eq!(sees(&mut server, chain, foe.into()), Some(wall));
    assert_eq!(sees(&mut server, chain, Vec2::NAN.into()), None);
    server.entity(chain).insert(Routing::Around);
    assert_eq!(sees(&mut server, chain, foe.into()), None);
}

#[test]
fn a_clear_line_is_told_from_an_entity_that_has_gone() {
    let mut server = Server::new();
    let wall = server.spawn((LightningObstacle::Circle(10.0), at(Vec2::X * 50.0)));
    let [gun, gone_gun] = [(); 2].map(|()| server.spawn((test_lightning(), Routing::Straight)));
    let [seen, hidden, dead, pooled, lost] =
        [-100.0, 100.0, -90.0, -80.0, f32::NAN].map(|x| server.spawn(at(Vec2::X * x)));
    server.run(1);
    [dead, gone_gun].into_iter().for_each(|entity| server.entity(entity).despawn());
    server.entity(pooled).insert(Disabled);
    let shots =
        [(gun, seen), (gun, hidden), (gun, dead), (gun, pooled), (gun, lost), (gone_gun, seen)];
    let check =
        move |mut sight: LightningSight| shots.map(|(gun, to)| sight.check(gun, Vec2::ZERO, to));
    use LineOfSight::*;
    assert_eq!(
        server.world_mut().run_system_once(check).unwrap(),
        [Clear, Blocked(wall), Unknown, Unknown, Unknown, Unknown]
    );
}

proptest! {
    #![proptest_config(seeded_config(40))]

    #[test]
    fn what_is_predicted_is_what_blocks_the_bolt(
        rocks in prop::collection::vec((-140.0..140f32, -40.0..40f32, 5.0..45f32), 1..6),
        routing in prop::sample::select(vec![Routing::Straight, Routing::Detour(8.0), Routing::Around]),
        is_fixed_step: bool,
    ) {
        let plugin = LightningPlugin::default();
        let plugin = if is_fixed_step { plugin.with_schedule(FixedPostUpdate) } else { plugin };
        let mut server = Server::with(|app| _ = app.add_plugins((MinimalPlugins, plugin)));
        for (x, y, radius) in rocks {
            server.spawn((LightningObstacle::Circle(radius), at(vec2(x, y))));
        }
        let beam = server.spawn((test_lightning(), routing));
        server.run(2);
        prop_assert_eq!(predict_blocker(&mut server, beam, LEFT.into(), RIGHT.into()), blocker(&mut server, beam));
        let arrives = with_query(&mut server, move |query| query.touches(beam, RIGHT, 0.01));
        prop_assert_eq!(blocker(&mut server, beam).is_none(), arrives);
    }
}

#[test]
fn a_discharge_does_not_see_around_a_wall() {
    let mut server = Server::new();
    let wall = server.spawn((LightningObstacle::Circle(10.0), at(Vec2::X * 50.0)));
    let coil = server.spawn(Discharge::default());
    let blocker = |server: &mut Server| {
        server.run(1);
        predict_blocker(server, coil, Vec2::ZERO.into(), (Vec2::X * 100.0).into())
    };
    assert_eq!(blocker(&mut server), Some(wall));
    server.entity(coil).remove::<Discharge>().insert(Lightning::default());
    assert_eq!(blocker(&mut server), None);
}
