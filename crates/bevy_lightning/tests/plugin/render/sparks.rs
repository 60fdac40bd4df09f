use crate::support::*;

/// Only its sparks are green.
fn sparking(sparks: Sparks) -> LightningStyle {
    let look = Look::default().with_core_color(Srgba::RED).with_glow_color(Srgba::RED);
    straight_style(|plain| *plain = look).with_sparks(sparks.with_color(Srgba::GREEN))
}

/// How much light the sparks have, and its centroid.
fn spark_light(picture: &Picture) -> (f32, Vec2) {
    let sum: Vec3 = picture.samples().map(|(point, color)| point.extend(1.0) * color.green).sum();
    (sum.z, sum.xy() / sum.z)
}

#[test]
fn a_strike_bursts_as_it_hits_and_the_sparks_fall_and_die() {
    render_test(|stage| {
        let down = Lightning::between(Vec2::Y * 140.0, Vec2::ZERO).with_seed(1);
        let sparks = Sparks::default().with_burst(80).with_speed(250.0).with_gravity(1200.0);
        stage.spawn((down, sparking(sparks), Strike::default().with_grow(0.1).with_fade(1.0)));
        stage.shoot();
        let frames: Vec<(f32, Vec2)> = (0..15)
            .map(|_| spark_light(&(stage.run_frame(3 * FRAME), stage.picture()).1))
            .collect();
        assert!(frames[0].0 == 0.0 && frames[4].0 > 100.0 && frames[14].0 == 0.0, "{frames:?}");
        assert!(
            frames[3].1.y > 3.0 && frames[10].1.y < -10.0 && frames[10].0 < frames[5].0,
            "{frames:?}"
        );
    });
}

#[test]
fn a_beam_trickles_where_it_is_blocked_by_seed_and_clock_in_the_same_draw_call() {
    render_test(|stage| {
        stage.spawn(LightningObstacle::Rectangle(Vec2::new(20.0, 200.0)));
        let style = sparking(Sparks::default().with_rate(100.0).with_gravity(0.0));
        let entity = stage.spawn((
            test_lightning(),
            style.clone().with_sparks(default()),
            Routing::Straight,
            LightningClock::at(Duration::from_secs(1)),
        ));
        let calls = |stage: &mut Stage| {
            (stage.warm_up(), diagnostic(stage, LightningDiagnostics::DRAW_CALLS)).1
        };
        let without = calls(stage);
        stage.entity(entity).insert(style);
        assert_eq!(calls(stage), without);
        let first = stage.shoot();
        let (light, middle) = spark_light(&first);
        assert!(light > 100.0 && (-70.0..-15.0).contains(&middle.x), "{light} at {middle}");

        (0..9).for_each(|_| stage.run_frame(FRAME));
        assert!(stage.picture() != first);
        stage.entity(entity).insert(LightningClock::at(Duration::from_secs(1)));
        assert!(stage.shoot() == first);

        stage.entity(entity).get_mut::<Lightning>().unwrap().enabled = false;
        let left: Vec<f32> = (0..4)
            .map(|_| spark_light(&(stage.run_frame(13 * FRAME), stage.picture()).1).0)
            .collect();
        assert!(left[1] > 0.0 && left[3] == 0.0, "{left:?}");

        // A short tap leaves only the few that it threw.
        for enabled in [true, false] {
            stage.entity(entity).get_mut::<Lightning>().unwrap().enabled = enabled;
            stage.run_frame(FRAME);
        }
        assert!(spark_light(&stage.picture()).0 < light / 4.0);
    });
}

#[test]
fn sparks_that_fly_into_view_are_drawn_and_follow_reduced_flashing() {
    render_test(|stage| {
        let camera = stage.camera;
        stage.entity(camera).insert(Msaa::Off);
        let sparks = Sparks::default().with_rate(500.0).with_color(Srgba::WHITE);
        let style = straight_style(|look| (look.core_width, look.glow_width) = (0.0, 0.0))
            .with_sparks(sparks);
        let outside = Lightning::between(Vec2::X * 215.0, Vec2::X * 230.0).with_seed(1);
        let entity = stage.spawn((outside, style, LightningClock::at(Duration::from_secs(1))));
        stage.warm_up();
        assert!(stage.worst_flash_rate(1) > 3);
        stage.entity(entity).insert(test_lightning());
        stage.insert_resource(ReducedFlashing(true));
        assert!(stage.worst_flash_rate(2) <= 1 && stage.picture().total_luminance() > 0.0);
    });
}

#[test]
fn sparks_stay_where_they_were_thrown_when_their_lightning_moves() {
    render_test(|stage| {
        let sparks = Sparks::default().with_speed(100.0).with_gravity(0.0).with_lifetime(2.0);
        let style = sparking(sparks.with_rate(60.0).with_burst(60));
        for is_a_strike in [false, true] {
            let down = Lightning::between(vec2(-100.0, 100.0), vec2(-100.0, 0.0)).with_seed(1);
            let entity = stage.spawn((down, style.clone()));
            let strike = Strike::default().with_grow(0.0).with_fade(2.0);
            stage.entity(entity).insert_if(strike, || is_a_strike);
            (0..10).for_each(|_| stage.run_frame(3 * FRAME));
            let before = spark_light(&stage.picture());
            for x in [200.0, 5000.0] {
                stage.entity(entity).insert(at(Vec2::X * x));
                let after = spark_light(&stage.shoot());
                assert!(
                    before.0 > 50.0 && after.1.distance(before.1) < 1.0,
                    "{before:?} {after:?}"
                );
            }
            stage.entity(entity).insert(at(Vec2::X * 200.0));
            (0..10).for_each(|_| stage.run_frame(3 * FRAME));
            let has_new_ones =
                stage.picture().samples().any(|(at, it)| at.x > 50.0 && it.green > 0.1);
            assert_eq!(has_new_ones, !is_a_strike);
            stage.entity(entity).despawn();
        }
    });
}

#[test]
fn sparks_stop_at_obstacles_but_leave_the_one_that_was_hit() {
    render_test(|stage| {
        stage.spawn(PolylineObstacle(vec![vec2(-900.0, -30.0), vec2(900.0, -30.0)]));
        let target = stage.spawn(LightningObstacle::Circle(15.0));
        let style = sparking(Sparks::default().with_rate(300.0).with_gravity(3000.0));
        let down = Lightning::between(Vec2::Y * 140.0, target).with_seed(1);
        let entity = stage.spawn((down, style, LightningClock::at(Duration::from_secs(1))));
        let light_in = |picture: &Picture, heights: std::ops::Range<f32>| -> f32 {
            let samples = picture.samples();
            samples
                .filter(|(at, _)| heights.contains(&at.y) && at.x.abs() > 25.0)
                .map(|(_, it)| it.green)
                .sum()
        };
        let picture = stage.shoot();
        assert!(light_in(&picture, -30.0..150.0) > 100.0);
        assert_eq!(light_in(&picture, -150.0..-40.0), 0.0);
        stage.entity(entity).insert(IgnoreObstacles);
        assert!(light_in(&stage.shoot(), -150.0..-40.0) > 20.0);
    });
}
