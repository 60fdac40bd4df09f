use crate::support::*;

fn tips(app: &mut App, entity: Entity) -> Vec<Vec2> {
    bolts(app, entity).iter().map(|bolt| *bolt.paths[0].points.last().unwrap()).collect()
}

fn tips_over(server: &mut Server, entity: Entity, frames: u32) -> Vec<Vec2> {
    (0..frames).flat_map(|_| (server.run(1), tips(server, entity)).1).collect()
}

#[test]
fn arcs_go_all_around_or_in_a_cone_that_turns_with_the_hand() {
    let mut server = Server::new();
    let coil = server.spawn((Discharge::around(Vec2::ZERO, 100.0), at(Vec2::X * 1000.0)));
    let all: Vec<Vec2> =
        tips_over(&mut server, coil, 90).iter().map(|tip| *tip - Vec2::X * 1000.0).collect();
    assert!(all.iter().every(|tip| (44.0..100.1).contains(&tip.length())));
    assert!((0..12).every(|hour| {
        all.iter().any(|tip| tip.angle_to(Vec2::from_angle(hour as f32 * 0.52)).abs() < 0.26)
    }));
    assert_eq!(tips(&mut server, coil).len(), 12);

    let hand =
        server.spawn(Transform::from_rotation(Quat::from_rotation_z(std::f32::consts::FRAC_PI_2)));
    let spell = server.spawn(Discharge::cone(hand, Vec2::X * 200.0, 40.0));
    let all = tips_over(&mut server, spell, 40);
    assert!(
        !all.is_empty() && all.iter().every(|tip| tip.angle_to(Vec2::Y).abs().to_degrees() < 20.1)
    );
    server.entity(hand).insert(Transform::from_scale(vec3(-1.0, 1.0, 1.0)));
    let flipped = tips_over(&mut server, spell, 10);
    assert!(flipped.iter().every(|tip| tip.angle_to(Vec2::NEG_X).abs().to_degrees() < 20.1));
    server.entity(hand).despawn();
    server.run(30);
    assert!(
        bolts(&mut server, spell)
            .iter()
            .every(|bolt| bolt.paths[0].points.iter().every(|point| point.is_finite()))
    );
}

#[test]
fn arcs_stop_at_obstacles_but_not_their_own_and_take_part_in_hit_tests() {
    let mut server = Server::new();
    let wall =
        server.spawn((LightningObstacle::Rectangle(Vec2::new(20.0, 150.0)), at(Vec2::X * 70.0)));
    let coil = server.spawn((
        Discharge::cone(Vec2::ZERO, Vec2::X * 300.0, 30.0),
        LightningObstacle::Circle(20.0),
    ));
    server.run(30);
    assert!(
        dense_points(&mut server, coil)
            .iter()
            .every(|point| point.x < 60.01 || point.y.abs() > 74.9)
    );
    assert!(tips(&mut server, coil).iter().every(|tip| tip.x > 55.0));
    assert_eq!(blocker(&mut server, coil), Some(wall));
    let touches =
        with_query(&mut server, |query| query.touching(Vec2::X * 30.0, 15.0).collect::<Vec<_>>());
    let nearest = with_query(&mut server, move |query| query.nearest_point(coil, Vec2::X * 30.0));
    assert!(
        matches!(touches[..], [touch] if (touch.entity, touch.spawner, Some(touch.point)) == (coil, None, nearest)),
        "a discharge is touched once, as itself: {touches:?}"
    );
    assert!(!with_query(&mut server, move |query| query.touches(coil, Vec2::X * 110.0, 15.0)));

    server.entity(coil).insert(IgnoreObstacles);
    server.run(1);
    assert!(with_query(&mut server, move |query| query.touches(coil, Vec2::X * 110.0, 15.0)));
}

#[test]
fn it_is_a_function_of_its_seed_and_clock_also_when_pooled_cloned_or_saved() {
    let mut server = Server::new();
    let discharge = Discharge::default().with_seed(4);
    let played = server.spawn((discharge.with_arcs(9), LightningStyle::plasma()));
    server.run(20);
    server.entity(played).insert(Disabled);
    server.run(5);
    server.entity(played).insert((discharge, LightningStyle::tesla())).remove::<Disabled>();
    server.run(7);
    let family: Vec<Entity> = [played]
        .into_iter()
        .chain(server.entity(played).get::<Children>().unwrap().iter())
        .collect();
    let saved = copy_via_scene(&mut server, &family)[0];
    let cloned = server.entity(played).clone_and_spawn();
    let clock = server.entity(played).get::<LightningClock>().unwrap().elapsed() + FRAME;
    let fresh = server.spawn((discharge, LightningStyle::tesla(), LightningClock::at(clock)));
    server.run(1);
    let sorted = |server: &mut Server, entity| {
        let mut all = bolts(server, entity);
        all.sort_by(|a, b| a.paths[0].points[1].x.total_cmp(&b.paths[0].points[1].x));
        all
    };
    let expected = sorted(&mut server, fresh);
    assert_eq!(expected.len(), 18);
    assert!(
        [played, saved, cloned].into_iter().every(|entity| sorted(&mut server, entity) == expected)
    );

    server.entity(fresh).get_mut::<Discharge>().unwrap().enabled = false;
    [played, saved, cloned]
        .into_iter()
        .for_each(|entity| _ = server.entity(entity).remove::<Discharge>());
    server.run(45);
    assert_eq!((bolts(&mut server, fresh).len(), count::<Lightning>(&mut server)), (0, 18));
}

#[test]
fn all_arcs_start_at_once_and_none_is_born_after_it_is_switched_off() {
    let mut server = Server::new();
    let slow = style_with(|style| (style.animation.bolts, style.animation.lifetime) = (1, 2.0));
    let entity = server.spawn((Discharge::default().with_enabled(false), slow));
    server.run(10);
    assert_eq!(tips(&mut server, entity), []);
    server.entity(entity).get_mut::<Discharge>().unwrap().enabled = true;
    server.run(1);
    let born = tips(&mut server, entity);
    assert_eq!(born.len(), 6);
    server.entity(entity).get_mut::<Discharge>().unwrap().enabled = false;
    assert!(tips_over(&mut server, entity, 125).iter().every(|tip| born.contains(tip)));
    assert_eq!(tips(&mut server, entity), []);
}

#[test]
fn its_arcs_change_in_the_same_frames() {
    let mut server = Server::new();
    let entity = server.spawn((Discharge::default(), LightningStyle::pixel()));
    let frames: Vec<_> = (0..40).map(|_| (server.run(1), bolts(&mut server, entity)).1).collect();
    assert_eq!(frames.windows(2).filter(|pair| pair[0] != pair[1]).count(), 9);
}

#[test]
fn extreme_values_are_clamped_with_a_warning() {
    let mut server = Server::new();
    server.logs.listen();
    let entity = server
        .spawn(Discharge::cone(Vec2::ZERO, Vec2::new(f32::NAN, 50.0), -5.0).with_arcs(u32::MAX));
    server.run(30);
    assert_eq!(bolts(&mut server, entity).len(), 128);
    server.logs.expect(&["Discharge::reach", "Discharge::spread_degrees", "Discharge::arcs"]);
}

#[test]
fn its_ends_taper_and_it_follows_reduced_flashing() {
    render_test(|stage| {
        let beam = Discharge::cone(LEFT, Vec2::X * 300.0, 0.0).with_arcs(1).with_seed(1);
        let entity = stage
            .spawn((beam, straight_style(|look| (look.core_width, look.glow_width) = (12.0, 0.0))));
        let (picture, tip) = (stage.shoot(), tips(stage, entity)[0]);
        let width = |x: f32| (-20..20).filter(|y| picture.at((x, *y as f32)).red > 0.3).count();
        assert!(width(-140.0) >= 10 && width(tip.x - 6.0) <= 3 && width(tip.x + 3.0) == 0);

        let camera = stage.camera;
        stage.entity(camera).insert(Msaa::Off);
        stage.entity(entity).insert((Discharge::default().with_seed(1), LightningStyle::default()));
        stage.insert_resource(ReducedFlashing(true));
        stage.warm_up();
        assert!((1..=3).contains(&stage.worst_flash_rate(2)));
    });
}

#[test]
fn a_discharge_gets_one_event_for_each_obstacle_that_stops_an_arc() {
    let mut server = Server::new();
    record_events::<LightningBlocked>(&mut server);
    let wall = server.spawn(long_wall(30.0));
    let coil = server.spawn(Discharge::cone(Vec2::ZERO, Vec2::X * 200.0, 10.0).with_arcs(1));
    server.entity(coil).observe(|blocked: On<LightningBlocked>, mut commands: Commands| {
        commands.entity(blocked.entity).insert(Name::new("observed"));
    });
    server.run(1);
    let reported: Vec<_> =
        events::<LightningBlocked>(&server).iter().map(|it| (it.entity, it.obstacle)).collect();
    assert_eq!(reported, [(coil, wall)]);
    assert!(server.entity(coil).contains::<Name>());
}

#[test]
fn reduced_flashing_does_not_change_which_arcs_are_blocked() {
    let [plain, reduced] = [false, true].map(|is_reduced| {
        let mut server = recording_server();
        server.insert_resource(ReducedFlashing(is_reduced));
        server.spawn(long_wall(100.0));
        let discharge = Discharge::around(Vec2::ZERO, 160.0).with_seed(1);
        server.spawn((discharge, LightningClock::default().with_speed(2.0)));
        play(&mut server, 2, 60);
        timed_events::<LightningBlocked>(&server)
    });
    assert!(plain.len() > 4);
    assert_eq!(plain, reduced);
}

#[test]
fn an_inward_bolt_appears_far_out_and_ends_at_the_start() {
    let mut server = Server::new();
    let mut style = straight_style(|_| {});
    style.animation = Animation::default().with_bolts(1).with_lifetime(1.0);
    let discharge = Discharge::cone(Vec2::ZERO, Vec2::X * 200.0, 0.0).with_arcs(1).with_seed(1);
    let entity = server.spawn((discharge.with_inward(true), style));
    let spans = Vec::from_iter((0..11).map(|_| (server.run(5), ends(&mut server, entity)).1));
    assert!(spans.is_sorted_by(|a, b| a.0.x >= b.0.x && a.1.x >= b.1.x), "{spans:?}");
    let (first, last) = (spans[0], spans[10]);
    assert!(
        first.0.x > 0.8 * first.1.x && last.0.x == 0.0 && last.1.x < 0.3 * first.1.x,
        "{spans:?}"
    );
}
