use super::*;

fn short_chain() -> ChainLightning {
    ChainLightning::default().with_range(100.0)
}

#[test]
fn a_conductor_carries_a_hop_beyond_its_range_and_uses_up_none() {
    let turned = Transform::from_xyz(280.0, 0.0, 0.0)
        .with_rotation(Quat::from_rotation_z(90f32.to_radians()));
    let squashed = Transform::from_xyz(280.0, 0.0, 0.0).with_scale(vec3(4.0, 0.5, 1.0));
    for conductor in [
        (Conductor::Circle(200.0), at(Vec2::X * 280.0)),
        (Conductor::Rectangle(vec2(0.0, 400.0)), turned),
        (Conductor::Circle(50.0), squashed),
    ] {
        let mut server = recording_server();
        let [beyond, next, _] = targets_at(&mut server, [(570.0, 0.0), (660.0, 0.0), (750.0, 0.0)]);
        let conductor = server.spawn(conductor);
        let chain = server
            .spawn((short_chain().with_max_hops(2).with_falloff(0.5), straight_style(|_| {})));
        server.run(7);
        let touches = |server: &mut Server, x| {
            with_query(server, move |query| query.touches(chain, Vec2::X * x, 8.0))
        };
        assert!([0.0, 80.0, 280.0, 480.0, 570.0].into_iter().every(|x| touches(&mut server, x)));
        server.run(60);
        let hops: Vec<_> = events::<ChainHop>(&server)
            .iter()
            .map(|hop| (hop.target, hop.conductor, hop.strength))
            .collect();
        assert_eq!(hops, [(beyond, Some(conductor), 1.0), (next, None, 0.5)]);
        assert_eq!(events::<Struck>(&server)[0].position, Vec2::X * 570.0);
    }
}

#[test]
fn everyone_in_a_puddle_is_hit_before_a_dry_neighbour() {
    let mut server = recording_server();
    let [first, dry, middle, far] =
        targets_at(&mut server, [(60.0, 0.0), (60.0, 40.0), (250.0, 0.0), (440.0, 0.0)]);
    server.spawn((Conductor::Rectangle(vec2(400.0, 20.0)), at(Vec2::X * 250.0)));
    server.spawn(short_chain());
    server.run(60);
    assert_eq!(reached(&server), [first, middle, far, dry]);
}

#[test]
fn a_conductor_that_leads_nowhere_changes_nothing() {
    let mut server = recording_server();
    let target = targets_at(&mut server, [(90.0, 0.0)]);
    server.spawn((Conductor::Circle(10.0), at(Vec2::X * -30.0)));
    server.spawn(short_chain());
    server.run(60);
    assert_eq!(
        (reached(&server), events::<ChainHop>(&server)[0].conductor),
        (target.to_vec(), None)
    );
}

#[test]
fn a_row_of_posts_relays_a_hop_unless_one_is_missing_walled_off_or_on_another_team() {
    let breaks: [fn(&mut Server, Entity); 5] = [
        |_, _| {},
        |server, post| server.entity(post).despawn(),
        |server, post| _ = server.entity(post).insert(Disabled),
        |server, post| _ = server.entity(post).insert(LightningLayers::new(0b10, 0)),
        |server, _| _ = server.spawn(wall((200.0, 0.0), (10.0, 4000.0))),
    ];
    for (index, break_it) in breaks.into_iter().enumerate() {
        let mut server = recording_server();
        let posts = [90.0, 180.0, 270.0].map(|x| server.spawn((Conductor::Point, at(Vec2::X * x))));
        targets_at(&mut server, [(360.0, 0.0)]);
        break_it(&mut server, posts[1]);
        server.spawn((short_chain(), LightningLayers::new(0, 0b01)));
        server.run(60);
        let conductors: Vec<_> =
            events::<ChainHop>(&server).iter().map(|hop| hop.conductor).collect();
        assert_eq!(conductors, if index == 0 { vec![Some(posts[2])] } else { vec![] });
    }
}

#[test]
fn a_metal_fence_passes_a_hop_on_although_it_is_an_obstacle() {
    let mut server = recording_server();
    let behind = targets_at(&mut server, [(90.0, 300.0)]);
    server.spawn((wall((50.0, 0.0), (10.0, 4000.0)), Conductor::Rectangle(vec2(10.0, 4000.0))));
    server.spawn((short_chain(), Routing::Straight));
    server.run(60);
    assert_eq!(
        (reached(&server), events::<Struck>(&server)[0].target),
        (behind.to_vec(), Some(behind[0]))
    );
}

#[test]
fn a_conductor_that_dies_or_teleports_leaves_its_hop_in_place() {
    for (frames, dies) in [(2, true), (2, false), (8, true), (8, false)] {
        let mut server = recording_server();
        let target = targets_at(&mut server, [(140.0, 0.0)]);
        let post = server.spawn((Conductor::Point, at(vec2(70.0, 60.0))));
        let chain = server.spawn((short_chain(), straight_style(|_| {})));
        server.run(frames);
        if dies {
            server.entity(post).despawn()
        } else {
            _ = server.entity(post).insert(at(Vec2::Y * 3000.0))
        }
        server.run(6);
        assert_eq!(reached(&server), target);
        assert!(with_query(&mut server, move |query| query.touches(chain, vec2(70.0, 60.0), 0.5)));
        assert!(dense_points(&mut server, chain).iter().every(|point| point.y < 70.0));
    }
}

#[test]
fn a_lake_of_many_tiles_with_no_target_is_searched_at_a_bounded_cost() {
    let mut server = recording_server();
    for index in 0..10_000 {
        server
            .spawn((Conductor::Circle(3.0), at(vec2((index % 100) as f32, (index / 100) as f32))));
    }
    targets_at(&mut server, [(5000.0, 0.0)]);
    server.spawn(short_chain());
    server.run(2);
    assert_eq!(events::<ChainFinished>(&server)[0].hops, 0);
}

#[test]
fn a_conductor_does_not_lengthen_the_jumps_through_the_air() {
    let mut server = recording_server();
    targets_at(&mut server, [(95.0, 0.0)]);
    server.spawn(wall((50.0, 0.0), (4.0, 110.0)));
    server.spawn(Conductor::Circle(5.0));
    server.spawn(short_chain());
    server.run(60);
    assert_eq!((reached(&server), hop_counts(&server)), (vec![], vec![0]));
}

#[test]
fn attraction_ranks_the_targets_in_one_puddle() {
    let mut server = recording_server();
    let [near, knight] = targets_at(&mut server, [(60.0, 0.0), (-150.0, 0.0)]);
    server.entity(knight).insert(Attraction(5.0));
    server.spawn(Conductor::Circle(200.0));
    server.spawn(short_chain());
    server.run(60);
    assert_eq!(reached(&server), [knight, near]);
}

#[test]
fn wires_that_meet_at_a_shallow_angle_are_connected() {
    let mut server = recording_server();
    for angle in [0.0, 15f32.to_radians()] {
        let center = Vec2::X * 2000.0 - Vec2::from_angle(angle) * 1000.0;
        server.spawn((
            Conductor::Rectangle(vec2(2000.0, 0.0)),
            at(center).with_rotation(Quat::from_rotation_z(angle)),
        ));
    }
    let target = targets_at(&mut server, [(70.0, -520.0)]);
    server.spawn(short_chain());
    server.run(60);
    assert_eq!(reached(&server), target);
}
