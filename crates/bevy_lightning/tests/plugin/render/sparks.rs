use crate::support::*;

/// Only its sparks are green.
fn sparking(sparks: Sparks) -> LightningStyle {
    let look = Look::default().with_core_color(Srgba::RED).with_glow_color(Srgba::RED);
    ruler(|plain| *plain = look).with_sparks(sparks.with_color(Srgba::GREEN))
}

/// How much light the sparks have, and its middle.
fn spray(picture: &Picture) -> (f32, Vec2) {
    let sum: Vec3 = picture.samples().map(|(point, color)| point.extend(1.0) * color.green).sum();
    (sum.z, sum.xy() / sum.z)
}

#[test]
fn a_strike_bursts_as_it_hits_and_the_sparks_arc_and_die() {
    rendered(|stage| {
        let down = Lightning::between(Vec2::Y * 140.0, Vec2::ZERO).with_seed(1);
        let sparks = Sparks::default().with_burst(80).with_speed(250.0).with_gravity(1200.0);
        stage.spawn((down, sparking(sparks), Strike::default().with_grow(0.1).with_fade(1.0)));
        stage.shoot();
        let frames: Vec<(f32, Vec2)> =
            (0..15).map(|_| spray(&(stage.step(3 * FRAME), stage.picture()).1)).collect();
        assert!(frames[0].0 == 0.0 && frames[4].0 > 100.0 && frames[14].0 == 0.0, "{frames:?}");
        assert!(
            frames[3].1.y > 3.0 && frames[10].1.y < -10.0 && frames[10].0 < frames[5].0,
            "{frames:?}"
        );
    });
}

#[test]
fn a_beam_trickles_where_it_is_blocked_by_seed_and_clock_in_the_same_draw_call() {
    rendered(|stage| {
        stage.spawn(LightningObstacle::Rectangle(Vec2::new(20.0, 200.0)));
        let style = sparking(Sparks::default().with_rate(100.0).with_gravity(0.0));
        let entity = stage.spawn((
            arc(),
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
        let (light, middle) = spray(&first);
        assert!(light > 100.0 && (-70.0..-15.0).contains(&middle.x), "{light} at {middle}");

        (0..9).for_each(|_| stage.step(FRAME));
        assert!(stage.picture() != first);
        stage.entity(entity).insert(LightningClock::at(Duration::from_secs(1)));
        assert!(stage.shoot() == first);

        stage.entity(entity).get_mut::<Lightning>().unwrap().enabled = false;
        let left: Vec<f32> =
            (0..4).map(|_| spray(&(stage.step(13 * FRAME), stage.picture()).1).0).collect();
        assert!(left[1] > 0.0 && left[3] == 0.0, "{left:?}");

        // A short tap leaves only the few that it threw.
        for enabled in [true, false] {
            stage.entity(entity).get_mut::<Lightning>().unwrap().enabled = enabled;
            stage.step(FRAME);
        }
        assert!(spray(&stage.picture()).0 < light / 4.0);
    });
}

#[test]
fn sparks_that_fly_into_view_are_drawn_and_follow_reduced_flashing() {
    rendered(|stage| {
        let camera = stage.camera;
        stage.entity(camera).insert(Msaa::Off);
        let sparks = Sparks::default().with_rate(500.0).with_color(Srgba::WHITE);
        let style =
            ruler(|look| (look.core_width, look.glow_width) = (0.0, 0.0)).with_sparks(sparks);
        let outside = Lightning::between(Vec2::X * 215.0, Vec2::X * 230.0).with_seed(1);
        let entity = stage.spawn((outside, style, LightningClock::at(Duration::from_secs(1))));
        stage.warm_up();
        assert!(stage.worst_flash_rate(1) > 3);
        stage.entity(entity).insert(arc());
        stage.insert_resource(ReducedFlashing(true));
        assert!(stage.worst_flash_rate(2) <= 1 && stage.picture().light() > 0.0);
    });
}
