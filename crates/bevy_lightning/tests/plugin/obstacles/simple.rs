use crate::support::*;

#[test]
fn bolts_stay_out_of_obstacles_that_move_turn_and_scale() {
    let mut server = Server::new();
    let (ball, plank) = (
        server.spawn(LightningObstacle::Circle(20.0)),
        server.spawn(LightningObstacle::Rectangle(Vec2::new(90.0, 8.0))),
    );
    let lightning = server.spawn((test_lightning(), LightningStyle::tesla()));
    for frame in 0..200 {
        let time = frame as f32 / 20.0;
        let center = Vec2::new(-40.0 + 50.0 * time.cos(), 30.0 * time.sin());
        let placed = at(Vec2::X * 40.0)
            .with_rotation(Quat::from_rotation_z(time))
            .with_scale(Vec3::new(1.2, 3.0, 1.0));
        server.world_mut().entity_mut(ball).insert(at(center).with_scale(Vec3::splat(2.0)));
        server.world_mut().entity_mut(plank).insert(placed);
        server.run(1);

        assert_eq!(ends(&mut server, lightning), (LEFT, RIGHT));
        let into_plank = placed.compute_affine().inverse();
        for path in bolts(&mut server, lightning).iter().flat_map(|bolt| &bolt.paths) {
            for point in path
                .points
                .windows(2)
                .flat_map(|pair| (0..=8).map(|index| pair[0].lerp(pair[1], index as f32 / 8.0)))
            {
                let local = into_plank.transform_point3(point.extend(0.0)).abs();
                assert!(
                    point.distance(center) >= 40.0 && (local.x >= 45.0 || local.y >= 4.0),
                    "frame {frame}: {point}"
                );
            }
        }
    }
}

#[test]
fn a_blocked_lightning_says_so_once_and_recovers() {
    let mut server = Server::new();
    record_events::<LightningBlocked>(&mut server);
    record_events::<Struck>(&mut server);
    let (shield, target) =
        (server.spawn((LightningObstacle::Circle(50.0), at(RIGHT))), server.spawn(at(RIGHT)));
    let (lightning, unobstructed) =
        (server.spawn(test_lightning()), server.spawn((test_lightning(), IgnoreObstacles)));
    server.spawn((Lightning::between(LEFT, target), Strike::default()));
    server.run(20);

    let stop = RIGHT - Vec2::X * 50.0;
    let events: Vec<_> = timed_events::<LightningBlocked>(&server)
        .into_iter()
        .filter(|(_, event)| event.entity == lightning)
        .collect();
    assert!(
        matches!(events[..], [(_, event)] if event.obstacle == shield && event.position.distance(stop) < 0.5)
    );
    assert!(ends(&mut server, lightning).1.distance(stop) < 0.5);
    assert_eq!(
        with_query(&mut server, move |query| (
            query.blocked_by(lightning),
            query.blocked_by(unobstructed)
        )),
        (Some(shield), None)
    );
    assert!(
        matches!(timed_events::<Struck>(&server)[..], [(_, struck)] if (struck.target, struck.blocked_by) == (None, Some(shield)))
    );

    server.world_mut().despawn(shield);
    server.run(1);
    assert_eq!(
        (
            ends(&mut server, lightning).1,
            with_query(&mut server, move |query| query.blocked_by(lightning))
        ),
        (RIGHT, None)
    );
}

#[test]
fn an_endpoints_own_obstacle_does_not_block_it() {
    let mut server = Server::new();
    let [ship, enemy] =
        [LEFT, RIGHT].map(|position| server.spawn((LightningObstacle::Circle(30.0), at(position))));
    let gun = server.spawn((ChildOf(ship), Transform::default()));
    let lightning = server.spawn(Lightning::between(gun, enemy));
    server.run(1);
    assert_eq!(ends(&mut server, lightning), (LEFT, RIGHT));
}
