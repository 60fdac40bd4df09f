use std::cell::Cell;

use proptest::prelude::*;

use crate::support::*;

#[test]
fn a_bad_value_gives_one_warning_that_names_its_field() {
    let mut server = Server::new();
    server.logs.listen();
    let style = style_with(|style| (style.look.core_width, style.shape.falloff) = (-3.0, f32::NAN));
    let clamped = [(); 3].map(|()| server.spawn((test_lightning(), style.clone())));
    let skipped = server.spawn(Lightning::between(Vec2::NAN, RIGHT));
    server.spawn((
        test_lightning(),
        Strike::default().with_fade(f32::INFINITY),
        LightningClock::default().with_speed(-1.0),
    ));
    server
        .spawn((Storm::default().with_rate(f32::NAN), ChainLightning::default().with_range(-1.0)));
    server.spawn(LightningObstacle::Circle(-5.0));
    server.spawn(Discharge::cone(Vec2::ZERO, Vec2::X * 50.0, f32::NAN));
    server.run(10);
    server.logs.expect(&[
        "look.core_width",
        "shape.falloff",
        "Lightning::from",
        "Strike::fade",
        "LightningClock::speed",
        "Storm::rate",
        "ChainLightning::range",
        "LightningObstacle",
        "Discharge::spread_degrees",
    ]);
    assert_eq!(
        (ends(&mut server, clamped[0]), bolts(&mut server, skipped)),
        ((LEFT, RIGHT), vec![])
    );
}

#[test]
fn endless_stops_are_cut_off() {
    let mut server = Server::new();
    server.logs.listen();
    let lightning = server.spawn(Lightning::through((0..).map(|index| Vec2::X * index as f32)));
    server.run(1);
    assert_eq!(ends(&mut server, lightning).1, Vec2::X * 1025.0);
    assert_eq!(
        Lightning::along(FunctionCurve::new(Interval::EVERYWHERE, Vec2::splat)),
        Lightning::default()
    );
    server.logs.expect(&["Lightning::via", "Lightning::along"]);
}

fn extreme_float() -> impl Strategy<Value = f32> {
    prop_oneof![
        3 => 0.0..0.3f32,
        2 => -200.0..200.0f32,
        2 => prop::sample::select(&[0.0, -0.0, 1e-40, 1e9, f32::MAX, f32::NAN, f32::INFINITY, f32::NEG_INFINITY]),
    ]
}

#[test]
fn no_component_value_panics_or_hangs() {
    // Each case passes the log on. Otherwise each would wait for its turn to run alone.
    let logs = Cell::new(None);
    proptest!(seeded_config(150), |(f in prop::array::uniform16(extreme_float()), counts in any::<[u32; 2]>(), seconds in any::<u64>(), reduced in any::<bool>())| {
        let mut server = Server::with_logs(logs.take().unwrap_or_else(Logs::capture), |app| {
            app.add_plugins((MinimalPlugins, LightningPlugin::default()));
        });
        server.insert_resource(ReducedFlashing(reduced));
        let mut strike = Strike::default().with_grow(f[0]).with_spacing(f[1]).with_fade(f[2]).with_restrikes(counts[0] % 200);
        strike.is_natural = counts[1] % 2 == 0;
        let (a, b) = (Vec2::new(f[3], f[4]), Vec2::new(f[5], f[6]));
        let clock = LightningClock::at(Duration::from_secs(seconds >> (seconds % 64))).with_speed(f[7]);
        let transform = Transform::from_xyz(0.0, 0.0, f[8]).with_scale(Vec3::new(f[9], 1.0, 1.0));
        server.spawn((ChainTarget, Attraction(f[14]), at(a)));
        server.spawn((Conductor::Rectangle(a), transform));
        server.spawn((Conductor::Circle(f[15]), at(b)));
        server.spawn((ChainTarget, LightningObstacle::Rectangle(b), transform));
        let valid = server.spawn((test_lightning(), IgnoreObstacles));
        let entities = [
            server.spawn((Lightning::between(a, b), strike)),
            server.spawn((Lightning::along(FunctionCurve::new(Interval::UNIT, move |t: f32| a * t + b * (t * f[10]).sin())), clock.clone(), transform)),
            server.spawn((Storm::between(Rect { min: a, max: b }, Rect::EMPTY).with_rate(f[11]).with_warning(f[13]).with_seek_radius(f[12]).with_strike(strike), clock.clone())),
            server.spawn((ChainLightning::new(b).with_range(f[12]).with_hop_delay(f[13]).with_max_hops(counts[1]).with_forks(counts[0] % 3).with_falloff(f[10]).with_strike(strike), clock.clone())),
            server.spawn((ChainBeam::new(b).with_range(f[11]).with_max_hops(counts[1]), clock.clone(), transform)),
            server.spawn((Discharge::cone(a, b, f[13]).with_arcs(counts[0] >> (counts[1] % 32)), clock, transform)),
        ];
        for _ in 0..4 {
            server.run_frame(Duration::from_millis(60));
            for bolt in entities.into_iter().flat_map(|entity| bolts(&mut server, entity)) {
                prop_assert!((0.0..=1.0).contains(&bolt.brightness), "{}", bolt.brightness);
                prop_assert!(bolt.paths.iter().flat_map(|path| &path.points).all(|point| point.is_finite()));
            }
            with_query(&mut server, move |query| query.touching(Vec2::splat(f[14]), f[15]).count());
        }
        prop_assert_eq!(ends(&mut server, valid), (LEFT, RIGHT), "a valid lightning is not affected");
        server.logs.take();
        logs.set(Some(server.logs));
    });
}

#[test]
fn no_key_phase_impact_or_figure_panics_when_it_is_drawn() {
    let mut stage = Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    stage.logs.listen();
    stage.resize(UVec2::splat(32));
    stage.spawn((LightningObstacle::Circle(9.0), at(vec2(20.0, 4.0))));
    let stage = std::cell::RefCell::new(stage);
    proptest!(seeded_config(120), |(f in prop::array::uniform24(extreme_float()), bits in any::<u32>())| {
        let mut stage = stage.borrow_mut();
        let bit = |index: u32| bits >> index & 1 == 1;
        let keys = Keys::new([(f[0], f[1]), (f[2], 1.0)]).with_key(f[3], f[4], Easing::Step);
        let colors = Keys::new([(f[0], Srgba::gray(f[5])), (f[6], Srgba::RED)]);
        let ramp = Ramp::default().with_width_curve(keys).with_brightness_curve(keys).with_glow_gradient(colors);
        let mut style = if bit(0) { LightningStyle::smite() } else { LightningStyle::taser() };
        let look = style.look.with_hardness(f[7]).with_source_flare(f[8]).with_flat(bit(1) && bit(2));
        style.look = if bit(3) { look.with_along(ramp) } else { look.with_over_life(ramp) };
        style.pixels.size = if bit(4) && bit(5) { 2.0 } else { 0.0 };
        style.shape = style.shape.with_bow(f[9]);
        style.shape.growth = bit(6).then(|| Growth::default().with_bushiness(f[10]).with_directness(f[11]).with_points(bits >> 24));
        style.animation = style.animation.with_rise(f[12]).with_gaps(f[13]).with_irregularity(f[14]).with_sustain(f[15]);
        style.impact = style.impact.with_ring_diameter(f[16]).with_ring_thickness(f[17]).with_flash_diameter(f[18]).with_squash(f[19]).with_duration(f[20]);
        let ending = [Ending::Fade, Ending::Erode, Ending::RetractToSource, Ending::RetractToTarget][bits as usize >> 8 & 3];
        let strike = Strike::smite().with_grow(0.03).with_hold(f[21]).with_leader_width(f[22]).with_fade(f[23]).with_ending(ending);
        let figure = Figure::cone(Vec2::ZERO, vec2(f[1], 30.0), f[2]).with_squash(f[3]).with_held(bit(7));
        let entities = [
            stage.spawn((test_lightning(), style.clone())),
            stage.spawn((test_lightning(), style.clone(), strike)),
            stage.spawn((Discharge::default().with_inward(true), style.clone())),
            stage.spawn((figure, style, strike)),
        ];
        for _ in 0..4 {
            stage.run_frame(Duration::from_millis(45));
            for bolt in entities.into_iter().flat_map(|entity| bolts(&mut stage, entity)) {
                prop_assert!((0.0..=1.0).contains(&bolt.brightness), "{}", bolt.brightness);
                prop_assert!(bolt.paths.iter().flat_map(|path| &path.points).all(|point| point.is_finite()));
            }
        }
        entities.into_iter().for_each(|entity| _ = stage.world_mut().try_despawn(entity));
    });
    stage.borrow_mut().logs.take();
}
