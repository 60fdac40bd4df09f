use crate::support::*;

#[test]
fn hit_tests_are_about_the_crooked_bolt_and_its_forks() {
    let mut server = Server::new();
    let (lightning, other) = (
        server.spawn(test_lightning()),
        server.spawn(Lightning::between(Vec2::splat(900.0), Vec2::splat(990.0))),
    );
    server.run(14);
    let drawn = bolts(&mut server, lightning);
    let points: Vec<Vec2> =
        drawn.iter().flat_map(|bolt| &bolt.paths).flat_map(|path| path.points.clone()).collect();
    assert!(drawn.len() == 2 && drawn[0].paths.len() > 1);

    with_query(&mut server, move |query| {
        assert!(points.iter().every(|point| query.touches(lightning, *point, 0.001)));
        for probe in (0..100).map(|index| Vec2::from_angle(index as f32) * index as f32 * 3.0) {
            let distance = query.nearest_point(lightning, probe).unwrap().distance(probe);
            let to_a_point =
                points.iter().map(|point| point.distance(probe)).fold(f32::MAX, f32::min);
            assert!(distance <= to_a_point + 0.001 && distance > to_a_point - 5.0);
            assert!(
                query.touches(lightning, probe, distance + 0.01)
                    && !query.touches(lightning, probe, distance - 0.01)
            );
        }
        assert_eq!(
            query.touching(Vec2::splat(990.0), 1.0).map(|touch| touch.entity).collect::<Vec<_>>(),
            [other]
        );
        assert!((query.brightness(lightning) - 0.85).abs() < 0.001);
        assert_eq!(
            (query.brightness(Entity::PLACEHOLDER), query.nearest_point(lightning, Vec2::NAN)),
            (0.0, None)
        );
    });
}

#[test]
fn the_answers_are_the_same_on_screen_off_screen_zoomed_out_and_on_a_server() {
    let scene = |world: &mut World| {
        world.spawn((LightningObstacle::Circle(25.0), at(Vec2::new(0.0, 900.0))));
        let routed =
            Lightning::between(LEFT + Vec2::Y * 900.0, RIGHT + Vec2::Y * 900.0).with_seed(2);
        [world.spawn((test_lightning(), IgnoreObstacles)).id(), world.spawn(routed).id()]
    };
    let mut server = Server::new();
    let entities = scene(server.world_mut());
    server.run(14);
    let expected = entities.map(|entity| bolts(&mut server, entity));
    drop(server);

    render_test(|stage| {
        let entities = scene(stage.world_mut());
        (0..14).for_each(|_| stage.run_frame(FRAME));
        for view in [
            Transform::default(),
            at(Vec2::X * 1e5),
            Transform::from_scale(Vec3::new(30.0, 30.0, 1.0)),
        ] {
            let camera = stage.camera;
            stage.entity(camera).insert(view);
            stage.shoot();
            assert_eq!(entities.map(|entity| bolts(stage, entity)), expected);
        }
    });
}

#[test]
fn a_fence_that_is_switched_off_stops_hitting_as_soon_with_reduced_flashing() {
    for reduced in [false, true] {
        let mut server = Server::new();
        server.insert_resource(ReducedFlashing(reduced));
        let fence = server.spawn(test_lightning());
        server.run(41);
        server.world_mut().get_mut::<Lightning>(fence).unwrap().enabled = false;
        let hits = (0..90)
            .filter(|_| {
                (
                    server.run(1),
                    with_query(&mut server, move |query| query.touches(fence, LEFT, 1.0)),
                )
                    .1
            })
            .count();
        assert!((18..=20).contains(&hits), "{hits}");
    }
}

fn crowd(server: &mut Server) -> Vec<Entity> {
    server.spawn((LightningObstacle::Circle(40.0), at(Vec2::Y * 60.0)));
    let spawn = |(seed, (_, style)): (u64, _)| {
        let reach = Vec2::from_angle(seed as f32) * (30.0 + 9.0 * seed as f32);
        let middle = Vec2::from_angle(seed as f32 * 2.4) * 7.0 * seed as f32;
        server.spawn((Lightning::between(middle - reach, middle + reach).with_seed(seed), style))
    };
    (0..).zip((0..4).flat_map(|_| LightningStyle::builtins())).map(spawn).collect()
}

fn probes() -> impl Iterator<Item = (Vec2, f32)> {
    (0..150)
        .map(|index| (Vec2::from_angle(index as f32) * index as f32 * 2.5, (index % 9 * 4) as f32))
}

fn segments(query: &LightningQuery, entity: Entity) -> Vec<[Vec2; 2]> {
    let paths = query.bolts(entity).into_iter().flat_map(|bolt| bolt.paths);
    paths
        .flat_map(|path| path.points.windows(2).map(|pair| [pair[0], pair[1]]).collect::<Vec<_>>())
        .collect()
}

#[test]
fn the_answers_are_to_the_bit_those_of_looking_at_every_segment_in_every_frame() {
    let mut server = Server::new();
    let lightnings = crowd(&mut server);
    for _ in 0..3 {
        server.run(7);
        let lightnings = lightnings.clone();
        let hits = with_query(&mut server, move |query| {
            let all: Vec<_> =
                lightnings.iter().map(|entity| (*entity, segments(query, *entity))).collect();
            let test = |(center, radius): (Vec2, f32)| {
                let mut expected = Vec::new();
                for (entity, segments) in &all {
                    let on_segment = |[start, end]: &[Vec2; 2]| {
                        let span = end - start;
                        start
                            + span
                                * ((center - start).dot(span)
                                    / span.length_squared().max(f32::MIN_POSITIVE))
                                .clamp(0.0, 1.0)
                    };
                    let nearest = (segments.iter().map(on_segment)).min_by(|a, b| {
                        a.distance_squared(center).total_cmp(&b.distance_squared(center))
                    });
                    let touch = nearest.filter(|point| point.distance(center) <= radius);
                    assert_eq!(query.nearest_point(*entity, center), nearest);
                    assert_eq!(query.touches(*entity, center, radius), touch.is_some());
                    expected.extend(touch.map(|point| (*entity, point)));
                }
                assert!(
                    query
                        .touching(center, radius)
                        .map(|touch| (touch.entity, touch.point))
                        .eq(expected.clone())
                );
                expected.len()
            };
            probes().map(test).sum::<usize>()
        });
        assert!(hits > 200, "{hits}");
    }
}

#[test]
fn a_box_is_touched_just_when_a_bolt_passes_through_it() {
    let mut server = Server::new();
    let lightnings = crowd(&mut server);
    server.run(14);
    let mut hits = 0;
    for lightning in lightnings.into_iter().step_by(3) {
        let points = dense_points(&mut server, lightning);
        hits += with_query(&mut server, move |query| {
            let test = |&(center, height): &(Vec2, f32)| {
                let (isometry, size) =
                    (Isometry2d::new(center, Rot2::radians(height)), vec2(70.0, height));
                let depth = |point: Vec2| {
                    (isometry.inverse_transform_point(point).abs() - size / 2.0).max_element()
                };
                let least = points.iter().map(|point| depth(*point)).fold(f32::MAX, f32::min);
                let touch =
                    query.touching_rect(isometry, size).find(|touch| touch.entity == lightning);
                assert_eq!(touch.is_some(), query.touches_rect(lightning, isometry, size));
                assert!(
                    touch.map_or(least > -0.001, |touch| least < 0.6 && depth(touch.point) < 0.001)
                );
                touch.is_some()
            };
            assert_eq!(
                query.touches_rect(lightning, Vec2::ZERO, Vec2::splat(1e4)),
                !points.is_empty()
            );
            assert!([Vec2::NAN, Vec2::splat(-1e4)].iter().every(|size| !query.touches_rect(
                lightning,
                Vec2::ZERO,
                *size
            )));
            probes().filter(test).count()
        });
    }
    assert!(hits > 100, "{hits}");
}

#[test]
fn a_query_in_one_frame_or_set_leaves_no_stale_result_for_the_next() {
    let mut server = Server::new();
    let early_query = |query: LightningQuery| _ = query.touching(Vec2::ZERO, 1e4).count();
    server.add_systems(
        PostUpdate,
        early_query.after(LightningSystems::Style).before(LightningSystems::Follow),
    );
    let lightning = server.spawn(test_lightning());
    for frame in 0..4 {
        let shift = Vec2::Y * 900.0 * frame as f32;
        server.entity(lightning).insert(at(shift));
        server.run(1);
        assert_eq!(
            with_query(&mut server, move |query| query.touching(RIGHT + shift, 1.0).count()),
            1
        );
    }
    server.entity(lightning).despawn();
    assert_eq!(with_query(&mut server, |query| query.touching(Vec2::ZERO, 1e4).count()), 0);
}

#[test]
fn systems_that_query_can_run_in_parallel() {
    let mut server = Server::new();
    let [first, second] = [(); 2]
        .map(|()| IntoSystem::into_system(|_: LightningQuery| {}).initialize(server.world_mut()));
    assert!(first.is_compatible(&second));
}

#[test]
fn in_fast_forward_it_keeps_its_clock_and_stops_hitting_on_time() {
    let mut server = Server::new();
    server.insert_resource(ReducedFlashing(true));
    server.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(4.0);
    let fence = server.spawn(test_lightning());
    server.run(61);
    let elapsed = server.world().get::<LightningClock>(fence).unwrap().elapsed();
    assert!((elapsed.as_secs_f32() - 4.0).abs() < 0.001);

    server.entity(fence).get_mut::<Lightning>().unwrap().enabled = false;
    let hits = (0..60).filter(|_| !(server.run(1), bolts(&mut server, fence)).1.is_empty()).count();
    assert!((4..=6).contains(&hits), "{hits}");
}

#[test]
fn a_course_is_touched_whatever_the_style_and_seed_are() {
    let mut server = Server::new();
    server.spawn(wall((0.0, 400.0), (10.0, 100.0)));
    for (seed, style) in
        [LightningStyle::default(), LightningStyle::thunderbolt(), LightningStyle::toon()]
            .into_iter()
            .enumerate()
    {
        let spawn = |server: &mut Server, y: f32, routing: Routing| {
            let lightning =
                Lightning::between(vec2(-300.0, y), vec2(300.0, y)).with_seed(seed as u64);
            server.spawn((lightning, Strike::default().with_grow(0.1), style.clone(), routing))
        };
        let [clear, blocked, routed] =
            [(0.0, Routing::Around), (400.0, Routing::Straight), (400.0, Routing::Around)]
                .map(|(y, routing)| spawn(&mut server, y, routing));
        let touched = |server: &mut Server, entity: Entity, points: [(f32, f32); 3]| {
            with_query(server, move |query| {
                points.map(|point| query.touches_course(entity, point.into(), 5.0))
            })
        };
        server.run(4);
        assert_eq!(
            touched(&mut server, clear, [(-200.0, 0.0), (-10.0, 0.0), (20.0, 0.0)]),
            [true, true, false]
        );
        server.run(6);
        assert_eq!(
            touched(&mut server, clear, [(200.0, 4.9), (200.0, 5.1), (306.0, 0.0)]),
            [true, false, false]
        );
        let along = [(-100.0, 400.0), (100.0, 400.0), (300.0, 400.0)];
        assert_eq!(touched(&mut server, blocked, along), [true, false, false]);
        assert_eq!(touched(&mut server, routed, along), [false, false, true]);
    }
}
