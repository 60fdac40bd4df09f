use crate::support::*;

const RED: u32 = 1;
const BLUE: u32 = 2;

fn filtering(teams: u32) -> LightningLayers {
    LightningLayers::new(0, teams)
}

#[test]
fn a_lightning_is_blocked_only_by_its_teams_obstacles_of_any_shape() {
    let corners = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|corner| corner * 60.0);
    let shapes: [&dyn Fn(&mut EntityWorldMut); 3] = [
        &|it| _ = it.insert(LightningObstacle::Circle(50.0)),
        &|it| _ = it.insert(PolygonObstacle(corners.into())),
        &|it| _ = it.insert(TileObstacle::from_fn(UVec2::splat(3), Vec2::splat(30.0), |_| true)),
    ];
    for shape in shapes {
        let mut server = Server::new();
        let shield = server.spawn((at(RIGHT), LightningLayers::new(RED, 0)));
        shape(&mut server.entity(shield));
        let [red, blue] = [RED, BLUE].map(|team| server.spawn((test_lightning(), filtering(team))));
        let (plain, unobstructed) =
            (server.spawn(test_lightning()), server.spawn((test_lightning(), IgnoreObstacles)));
        let blocked = |server: &mut Server| {
            server.run(1);
            [red, blue, plain].map(|lightning| blocker(server, lightning).is_some())
        };
        assert_eq!(blocked(&mut server), [true, false, true]);
        assert_eq!(
            bolts(&mut server, blue),
            bolts(&mut server, unobstructed),
            "its forks pass too"
        );
        server.entity(shield).get_mut::<LightningLayers>().unwrap().memberships = BLUE;
        assert_eq!(blocked(&mut server), [false, true, true]);
        server.entity(shield).remove::<LightningLayers>();
        assert_eq!(blocked(&mut server), [true; 3]);
        server.entity(red).insert(filtering(0));
        assert_eq!(blocked(&mut server), [false, true, true]);
    }
}

#[test]
fn chains_and_storms_keep_to_their_teams() {
    let mut server = Server::new();
    record_events::<Struck>(&mut server);
    server.spawn((ChainTarget, at(Vec2::X * 20.0), LightningLayers::new(RED, RED)));
    let foes = [
        server.spawn((ChainTarget, at(Vec2::X * 60.0), LightningLayers::new(BLUE, RED))),
        server.spawn((ChainTarget, at(Vec2::X * 120.0))),
    ];
    server.spawn((LightningObstacle::Circle(900.0), LightningLayers::new(RED, 0)));
    let chain = server.spawn((ChainLightning::default(), filtering(BLUE)));
    let storm = server.spawn((Storm::default().with_rate(9.0).with_seed(1), filtering(BLUE)));
    server.run(60);
    let hits = timed_events::<Struck>(&server);
    let of =
        |spawner| hits.iter().map(|(_, hit)| hit).filter(move |hit| hit.spawner == Some(spawner));
    assert_eq!(of(chain).filter_map(|hit| hit.target).collect::<Vec<_>>(), foes);
    assert!(of(storm).count() > 2 && of(storm).every(|hit| hit.blocked_by.is_none()));
}

#[test]
fn a_touch_tells_whether_it_is_friendly_fire() {
    let mut server = Server::new();
    let beam = server.spawn((test_lightning(), filtering(BLUE)));
    let coil = server.spawn((Discharge::around(LEFT, 50.0), filtering(RED)));
    let plain = server.spawn(test_lightning());
    server.run(20);
    for (team, expected) in [(RED, [coil, plain]), (BLUE, [beam, plain])] {
        let mut found = with_query(&mut server, move |query| {
            let touches = query.touching(LEFT, 1.0);
            let matching = touches.filter(|touch| touch.meets(LightningLayers::new(team, 0)));
            matching.map(|touch| touch.entity).collect::<Vec<_>>()
        });
        found.sort_by_key(|entity| entity.index_u32());
        assert_eq!(found, expected);
    }
}
