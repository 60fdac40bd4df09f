//! Colliders as obstacles, checked against Avian's own ray casts.

use avian2d::prelude::*;

use crate::support::*;

fn with_physics() -> Server {
    Server::with(|app| {
        app.add_plugins((
            MinimalPlugins,
            TransformPlugin,
            PhysicsPlugins::default(),
            LightningPlugin::default(),
        ))
        .insert_resource(Gravity::ZERO);
    })
}

/// Whether a bolt of `lightning` crosses a collider, by Avian's own ray cast.
fn hits_collider(server: &mut Server, lightning: Entity, collider: Entity) -> bool {
    let paths: Vec<_> = bolts(server, lightning).into_iter().flat_map(|bolt| bolt.paths).collect();
    let collider = server.world().entity(collider);
    let (shape, transform) =
        (collider.get::<Collider>().unwrap(), collider.get::<GlobalTransform>().unwrap());
    let (position, rotation) = (transform.translation().xy(), Rotation::from(transform));
    paths.iter().flat_map(|path| path.points.windows(2)).filter(|pair| pair[0] != pair[1]).any(
        |pair| {
            let segment = pair[1] - pair[0];
            let hit = shape.cast_ray(
                position,
                rotation,
                pair[0],
                segment.normalize(),
                segment.length(),
                true,
            );
            // A height field also reports hits beyond the ray's end.
            hit.is_some_and(|(distance, _)| distance <= segment.length())
        },
    )
}

#[test]
fn bolts_go_around_every_kind_of_collider_as_it_turns_and_scales() {
    let (a, b, c) = (vec2(-20.0, -45.0), vec2(30.0, -10.0), vec2(-5.0, 50.0));
    let shapes = [
        Collider::circle(40.0),
        Collider::ellipse(15.0, 50.0),
        Collider::rectangle(30.0, 90.0),
        Collider::round_rectangle(20.0, 70.0, 9.0),
        Collider::capsule(15.0, 70.0),
        Collider::segment(a, c),
        Collider::triangle(a, b, c),
        Collider::regular_polygon(45.0, 5),
        avian2d::parry::shape::SharedShape::convex_hull(&[a, b, c, -b]).unwrap().into(),
        Collider::polyline(vec![a, b, c], None),
        Collider::trimesh(vec![a, b, c, -b], vec![[0, 1, 2], [0, 2, 3]]),
        Collider::heightfield(vec![-1.0, 1.0, -0.5, 0.7], vec2(60.0, 45.0)),
        Collider::voxels(
            Vec2::splat(20.0),
            &[ivec2(0, -2), ivec2(0, -1), ivec2(0, 0), ivec2(1, 1)],
        ),
        Collider::compound(vec![
            (a, 0.4, Collider::rectangle(20.0, 90.0)),
            (c / 2.0, 0.0, Collider::circle(25.0)),
        ]),
    ];
    for (index, shape) in shapes.into_iter().enumerate() {
        let mut server = with_physics();
        let scaled = Transform::from_scale(vec3(1.3, 1.1, 1.0));
        let body = server.spawn((
            RigidBody::Kinematic,
            AngularVelocity(2.0),
            shape,
            scaled,
            ColliderObstacle,
        ));
        let [lightning, unobstructed] =
            [server.spawn(test_lightning()), server.spawn((test_lightning(), IgnoreObstacles))];
        let mut was_obstructing = false;
        for _ in 0..25 {
            server.run(4);
            assert_eq!(ends(&mut server, lightning), (LEFT, RIGHT), "shape {index}");
            assert!(!hits_collider(&mut server, lightning, body), "shape {index}");
            was_obstructing |= hits_collider(&mut server, unobstructed, body);
        }
        assert!(was_obstructing, "shape {index}");
    }
}

#[test]
fn a_half_space_is_the_ground() {
    let mut server = with_physics();
    let ground = server.spawn((
        RigidBody::Static,
        Collider::half_space(Vec2::Y),
        at(Vec2::Y * -50.0),
        ColliderObstacle,
    ));
    let lightning = server.spawn(Lightning::between(LEFT, LEFT - Vec2::Y * 200.0));
    server.run(3);
    assert_eq!(blocker(&mut server, lightning), Some(ground));
    assert!((ends(&mut server, lightning).1.y + 50.0).abs() < 0.5);
}

#[test]
fn it_follows_every_change_to_a_child_collider_and_its_body() {
    let mut server = with_physics();
    let [body, other] = [(); 2].map(|()| server.spawn((RigidBody::Static, at(Vec2::X * 100.0))));
    let arm = server.spawn((ChildOf(body), Transform::default()));
    let hand = server.spawn((ChildOf(arm), Collider::circle(20.0), at(Vec2::X * 50.0)));
    let lightning = server.spawn(test_lightning());
    let changes: [(Entity, &dyn Fn(&mut EntityWorldMut), bool); 18] = [
        (body, &|_| {}, false),
        (body, &|it| _ = it.insert(ColliderObstacle), true),
        (body, &|it| _ = it.insert(Disabled), false),
        (body, &|it| _ = it.remove::<Disabled>(), true),
        (hand, &|it| _ = it.insert(Sensor), false),
        (hand, &|it| _ = it.remove::<Sensor>(), true),
        (hand, &|it| _ = it.insert(ColliderDisabled), false),
        (hand, &|it| _ = it.remove::<ColliderDisabled>(), true),
        (hand, &|it| _ = it.insert(at(Vec2::X * 10.0)), false),
        (hand, &|it| _ = it.insert(Collider::circle(50.0)), true),
        (arm, &|it| _ = it.insert(ChildOf(other)), false),
        (arm, &|it| _ = it.insert(ChildOf(body)), true),
        (arm, &|it| _ = it.insert(RigidBody::Static), false),
        (hand, &|it| _ = it.insert(ColliderObstacle), true),
        (hand, &|it| _ = it.insert(Disabled), false),
        (hand, &|it| _ = it.remove::<Disabled>(), true),
        (hand, &|it| _ = it.remove::<Collider>(), false),
        (hand, &|it| _ = it.insert(Collider::circle(50.0)), true),
    ];
    for (index, (entity, change, blocks)) in changes.into_iter().enumerate() {
        change(&mut server.entity(entity));
        server.run(3);
        assert_eq!(blocker(&mut server, lightning), blocks.then_some(hand), "change {index}");
    }
    server.entity(body).despawn();
    server.run(1);
    assert_eq!(blocker(&mut server, lightning), None);
}

#[test]
fn a_bodys_colliders_never_block_a_bolt_from_or_to_it() {
    let mut server = with_physics();
    let level = server.spawn((RigidBody::Static, ColliderObstacle));
    let [ship, enemy] = [LEFT, RIGHT].map(|position| {
        let body = server.spawn((RigidBody::Kinematic, ColliderObstacle, at(position)));
        server.spawn((ChildOf(body), Collider::circle(30.0), Transform::default()));
        body
    });
    let weak_spot = server.spawn((ChildOf(enemy), Transform::default()));
    let lightnings = [enemy, weak_spot].map(|to| server.spawn(Lightning::between(ship, to)));
    server.run(3);
    assert_eq!(lightnings.map(|lightning| ends(&mut server, lightning)), [(LEFT, RIGHT); 2]);

    // A turret that stands in a level does not own its walls.
    let wall = server.spawn((ChildOf(level), Collider::circle(20.0), at(Vec2::Y * 300.0)));
    let turret = server.spawn((ChildOf(level), at(Vec2::Y * 100.0)));
    let shot = server.spawn(Lightning::between(turret, Vec2::Y * 300.0));
    server.run(3);
    assert_eq!(blocker(&mut server, shot), Some(wall));
}

#[test]
fn a_child_collider_is_on_its_bodys_team() {
    let mut server = with_physics();
    let body =
        server.spawn((RigidBody::Static, ColliderObstacle, LightningLayers::new(1, 0), at(RIGHT)));
    let hand = server.spawn((ChildOf(body), Collider::circle(20.0), Transform::default()));
    let lightning = server.spawn((test_lightning(), LightningLayers::new(0, 2)));
    for (memberships, blocks) in [(1, false), (3, true), (1, false)] {
        server.entity(body).get_mut::<LightningLayers>().unwrap().memberships = memberships;
        server.run(2);
        assert_eq!(blocker(&mut server, lightning), blocks.then_some(hand));
    }
    server.entity(body).remove::<LightningLayers>();
    server.run(1);
    assert_eq!(blocker(&mut server, lightning), Some(hand));
}

/// Fires straight shots across the origin, each of which must be blocked exactly when Avian's ray
/// cast hits.
fn assert_agrees_with_avian(server: &mut Server, collider: Entity) {
    let shots: Vec<(Vec2, Entity)> = (-6..6)
        .flat_map(|x| (-6..6).map(move |y| vec2(x as f32, y as f32) * 27.0 + 3.0))
        .map(|start| {
            let shot = Lightning::between(start, start + Vec2::X * 27.0);
            (start, server.spawn((shot, Routing::Straight)))
        })
        .collect();
    server.run(4);
    let entity = server.world().entity(collider);
    let shape = entity.get::<Collider>().unwrap().clone();
    let (position, rotation) =
        (*entity.get::<Position>().unwrap(), *entity.get::<Rotation>().unwrap());
    let mut hits = 0;
    for (start, shot) in shots {
        let is_hit = shape.cast_ray(position.0, rotation, start, Vec2::X, 27.0, true).is_some();
        assert_eq!(blocker(server, shot).is_some(), is_hit, "from {start}");
        hits += usize::from(is_hit);
    }
    assert!(hits > 3);
}

#[test]
fn a_turned_child_of_a_mirrored_body_is_where_avian_has_it() {
    let mut server = with_physics();
    let mirrored = at(vec2(10.0, -7.0)).with_scale(vec3(-1.0, 1.0, 1.0));
    let body = server.spawn((RigidBody::Kinematic, ColliderObstacle, mirrored));
    let turned = at(vec2(20.0, 9.0)).with_rotation(Quat::from_rotation_z(0.785));
    let arm = server.spawn((ChildOf(body), Collider::rectangle(200.0, 10.0), turned));
    assert_agrees_with_avian(&mut server, arm);
}

#[test]
fn a_child_collider_does_not_lag_behind_its_body() {
    let mut server = with_physics();
    let body = (RigidBody::Kinematic, ColliderObstacle, LinearVelocity(Vec2::X * 600.0));
    let body = server.spawn(body);
    server.spawn((ChildOf(body), Collider::rectangle(20.0, 900.0), Transform::default()));
    let shot = server.spawn((Lightning::between(LEFT, Vec2::X * 900.0), Routing::Straight));
    server.run(20);
    let face = server.world().get::<Position>(body).unwrap().x - 10.0;
    assert!(face > 100.0 && (ends(&mut server, shot).1.x - face).abs() < 0.5);
}

#[test]
fn a_body_is_at_its_position_when_transforms_are_not_synced() {
    let mut server = with_physics();
    let mut config =
        server.world_mut().resource_mut::<avian2d::physics_transform::PhysicsTransformConfig>();
    (config.position_to_transform, config.transform_to_position) = (false, false);
    let body = (RigidBody::Kinematic, ColliderObstacle, Position::from_xy(-90.0, 70.0));
    let body = server.spawn((body, Collider::rectangle(100.0, 30.0)));
    let arm = server.spawn((ChildOf(body), Collider::circle(2.0), at(Vec2::X * 900.0)));
    server.run(3);
    server.entity(body).insert((Position::from_xy(60.0, -50.0), Rotation::degrees(30.0)));
    assert_agrees_with_avian(&mut server, body);

    let end = vec2(60.0, -50.0) + Vec2::from_angle(30f32.to_radians()) * 900.0;
    let shot = server.spawn(Lightning::between(end + 20.0, end));
    server.run(1);
    assert_eq!(blocker(&mut server, shot), Some(arm));
}

#[test]
fn a_target_just_outside_a_regular_polygon_or_an_ellipse_is_reached() {
    for (shape, outside, inside) in [
        (Collider::regular_polygon(100.0, 3), vec2(61.0, 2.0), vec2(55.0, 2.0)),
        (Collider::ellipse(300.0, 10.0), vec2(200.0, 8.5), vec2(200.0, 7.0)),
    ] {
        let mut server = with_physics();
        let rock = server.spawn((RigidBody::Static, shape, ColliderObstacle));
        let shots = [outside, inside].map(|end| server.spawn(Lightning::between(end + 200.0, end)));
        server.run(3);
        assert_eq!(shots.map(|shot| blocker(&mut server, shot)), [None, Some(rock)]);
    }
}

#[test]
fn a_chain_spares_the_colliders_of_its_casters_body() {
    let mut server = with_physics();
    record_events::<ChainHop>(&mut server);
    let ship = server.spawn((RigidBody::Kinematic, Transform::default()));
    let gun = server.spawn((ChildOf(ship), Transform::default()));
    server.spawn((ChildOf(ship), Collider::circle(5.0), ChainTarget, at(Vec2::X * 30.0)));
    let enemy = server.spawn((ChainTarget, at(RIGHT)));
    server.run(3);
    server.spawn(ChainLightning::new(gun));
    server.run(30);
    assert_eq!(
        events::<ChainHop>(&server).iter().map(|hop| hop.target).collect::<Vec<_>>(),
        [enemy]
    );
}
