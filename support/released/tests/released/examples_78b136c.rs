//! What each of the release's examples did with the API, and what came of it.

use bevy::diagnostic::DiagnosticsStore;
use bevy_lightning::{FlashLimiter, LightningDiagnostics, LightningSettings, Look};
use bevy_prototype_lyon::prelude::*;
use offscreen::Stage;

use super::*;

#[derive(Resource, Default, Deref, DerefMut)]
struct Hit(Vec<Entity>);

#[test]
fn minimal_and_stress_are_drawn_and_counted() {
    let set_up = |app: &mut App| {
        app.add_plugins(LightningPlugin::default())
            .insert_resource(LightningSettings::default().with_level_of_detail(false));
    };
    Stage::run(set_up, |stage| {
        // One seed in eight turns away from this pixel.
        stage.spawn(Lightning::between(Vec2::X * -150.0, Vec2::X * 150.0).with_seed(0));
        assert!(stage.shoot().at((-149.0, 0.0)).green > 0.5);

        let look = Look::default().with_glow_color(Color::hsl(9.0, 1.0, 0.6)).with_glow_width(9.0);
        for number in 0..10 {
            let mut lightning = Lightning::default();
            (lightning.from, lightning.to) = (Vec2::ZERO.into(), Vec2::splat(50.0).into());
            let clock = LightningClock::at(Duration::from_millis(1000 + number * 37));
            stage.spawn((lightning, LightningStyle::classic().with_look(look), clock));
        }
        stage.shoot();
        let bolts = stage.world().resource::<DiagnosticsStore>().get(&LightningDiagnostics::BOLTS);
        assert_eq!(bolts.and_then(|bolts| bolts.value()), Some(21.0));
    });
}

#[test]
fn the_chain_leaps_in_order_and_is_despawned() {
    let app = &mut game();
    let targets =
        [0.0, 130.0, 260.0].map(|x| spawn(app, (ChainTarget, Transform::from_xyz(x, 0.0, -1.0))));
    let chain = ChainLightning::new(Vec2::X * -170.0)
        .with_range(320.0)
        .with_max_hops(8)
        .with_strike(Strike::default().with_fade(1.0));
    let chain = (app.init_resource::<Hit>().world_mut().spawn((chain, LightningStyle::tesla())))
        .observe(|hop: On<ChainHop>, mut hit: ResMut<Hit>| hit.push(hop.target))
        .id();
    run(app, 120);
    assert_eq!(**app.world().resource::<Hit>(), targets);
    assert!(app.world().get_entity(chain).is_err());
}

#[test]
fn the_storm_thunders_and_lights_the_sky() {
    #[derive(Resource, Default)]
    struct Brightest(f32);
    let light_the_sky =
        |storm: Single<Entity, With<Storm>>,
         (lightnings, reduced, time): (LightningQuery, Res<ReducedFlashing>, Res<Time>),
         mut limiter: Local<FlashLimiter>,
         mut sky: ResMut<Brightest>| {
            sky.0 = sky.0.max(limiter.limit(lightnings.brightness(*storm), time.delta(), *reduced));
        };
    let app = &mut game();
    app.init_resource::<Hit>()
        .init_resource::<Brightest>()
        .add_systems(PostUpdate, light_the_sky.after(LightningSystems::Follow))
        .add_observer(|struck: On<Struck>, mut hit: ResMut<Hit>| hit.extend(struck.spawner));
    let storm = Storm::between(
        Rect::new(-380.0, 345.0, 380.0, 360.0),
        Rect::new(-480.0, -300.0, 480.0, -295.0),
    );
    let strike = Strike::default().with_grow(0.18).with_restrikes(3).with_fade(0.5);
    let storm = spawn(
        app,
        (storm.with_rate(1.3).with_strike(strike).with_seed(1), LightningStyle::storm()),
    );
    run(app, 600);
    assert_eq!(**app.world().resource::<Hit>(), [storm; 13]);
    assert!(app.world().resource::<Brightest>().0 > 0.9);
}

#[test]
fn obstacles_are_gone_round_and_block() {
    let app = &mut game();
    let rock = spawn(app, LightningObstacle::Circle(85.0));
    spawn(
        app,
        (
            LightningObstacle::Rectangle(Vec2::new(30.0, 220.0)),
            Transform::from_xyz(-130.0, 0.0, 0.0),
        ),
    );
    let beam = spawn(app, Lightning::between(Vec2::X * -560.0, Vec2::X * 560.0));
    let touched =
        |app: &mut App, x: f32| ask(app, move |query| query.touching(Vec2::X * x, 84.0).count());
    run(app, 30);
    assert_eq!([touched(app, 0.0), touched(app, 560.0)], [0, 1]);
    app.world_mut().get_mut::<Lightning>(beam).unwrap().to = Vec2::ZERO.into();
    run(app, 1);
    assert_eq!(ask(app, move |query| query.blocked_by(beam)), Some(rock));
}

#[test]
fn paths_meet_their_stops() {
    let app = &mut game();
    let stops = [(0.0, 0.0), (130.0, 170.0), (290.0, 0.0), (470.0, 160.0)].map(Vec2::from);
    let outline = ShapePath::new()
        .move_to(stops[0])
        .quadratic_bezier_to(stops[1], stops[2])
        .line_to(stops[3]);
    let outline = ShapeBuilder::with(&outline.close()).fill(Color::BLACK).build();
    for (lightning, style) in [
        (Lightning::through(stops), LightningStyle::hellfire()),
        (Lightning::along(CubicBezier::new([stops]).to_curve().unwrap()), LightningStyle::plasma()),
        (Lightning::along_path(&outline.path), LightningStyle::ink()),
    ] {
        let entity = spawn(app, (lightning, style));
        run(app, 30);
        assert!(
            [stops[0], stops[3]]
                .into_iter()
                .all(|stop| ask(app, move |query| query.touches(entity, stop, 0.01)))
        );
    }
}

#[test]
fn the_spaceships_beam_takes_its_preset_strikes_and_lights_its_ring() {
    let app = &mut game();
    let [ship, enemy] = [0.0, 300.0].map(|x| spawn(app, Transform::from_xyz(x, 0.0, 0.0)));
    let preset = LightningPreset(
        app.world().resource::<AssetServer>().load("78b136c/spaceship.lightning.ron"),
    );
    let muzzle = Endpoint::on(ship, Vec2::X * 44.0);
    let beam =
        spawn(app, (Lightning::between(muzzle, Vec2::ZERO).with_enabled(false), preset.clone()));
    let mut ring = NeoPixelRing::new(16);
    ring.clear();
    let ring = spawn(app, (ring, LitByLightning::new(beam)));
    let is_lit =
        |app: &App| app.world().get::<NeoPixelRing>(ring).unwrap().output().all(|led| led.b > 0);
    let has_loaded = (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        run(app, 1);
        app.world().get::<LightningStyle>(beam).unwrap().look.flare == 80.0
    });
    assert!(has_loaded && !is_lit(app));

    let mut lightning = app.world_mut().get_mut::<Lightning>(beam).unwrap();
    (lightning.to, lightning.enabled) = (enemy.into(), true);
    (app.init_resource::<Hit>().world_mut())
        .spawn((Lightning::between(muzzle, enemy), Strike::default().with_grow(0.05), preset))
        .observe(|struck: On<Struck>, mut hit: ResMut<Hit>| hit.extend(struck.target));
    run(app, 10);
    assert_eq!(
        (points(app, beam)[0], &**app.world().resource::<Hit>()),
        (Vec2::X * 44.0, &vec![enemy])
    );
    assert!(is_lit(app));
}

#[test]
fn the_candle_flickers_as_it_did() {
    let app = &mut game();
    let ring =
        NeoPixelRing::new(16).with_mode(RingMode::FlickerEach).with_style(FlickerStyle::torch());
    let ring = spawn(app, ring.with_seed(1));
    let lamp =
        spawn(app, (LedFlicker::default().with_seed(1).with_exposure(2.0), Sprite::default()));
    run(app, 30);
    let reds = app.world().get::<NeoPixelRing>(ring).unwrap().output().map(|led| led.r);
    assert_eq!(reds.take(4).collect::<Vec<u8>>(), [148, 76, 193, 105]);
    let led = app.world().get::<LedFlicker>(lamp).unwrap();
    let shown = app.world().get::<Sprite>(lamp).unwrap().color.to_linear();
    assert_eq!((led.level(), shown.red), (152, 2.0 * led.color().red));
}

#[test]
fn the_curves_are_the_same() {
    use lightning_core::*;
    assert_eq!(FbmCurve::new(1, 9, 0.6).unwrap().values()[100], 0.39322618);

    let shape = lightning_core::Shape::default()
        .with_detail(Detail::Generations(4))
        .with_offset(Offset::Relative(0.09));
    let recipe = Recipe::new(shape, Branches::default(), Animation::default().with_jitter(0.0));
    let course = Course::between(Vec2::ZERO, Vec2::X * 860.0);
    let (mut tracer, mut strips) = (Tracer::default(), Strips::default());
    let paths = tracer.trace(&Subject::new(&recipe, &course, 1), &Bolt::default(), &mut default());
    strips.extrude(paths, StripStyle::default());
    assert_eq!(
        (strips.joints().len(), strips.joints()[5].position()),
        (40, Vec2::new(265.8259, 76.53982))
    );
}

/// Bevy panics if two parameters of a system may conflict.
#[test]
fn a_system_with_hit_tests_may_change_any_of_the_games_own_things() {
    type Placing<'a> = (
        &'a mut Transform,
        &'a mut GlobalTransform,
        &'a mut Visibility,
        &'a mut InheritedVisibility,
    );
    type Lightnings<'a> = (&'a mut Lightning, &'a mut LightningStyle, &'a mut LightningClock);
    type Others<'a> = AnyOf<(
        &'a mut Strike,
        &'a mut Storm,
        &'a mut ChainLightning,
        &'a mut LightningObstacle,
        &'a mut LightningPreset,
    )>;
    let system =
        |_: (LightningQuery, ResMut<ReducedFlashing>, ResMut<LightningSettings>, Query<Others>),
         things: Query<(Placing, Lightnings)>| things.count();
    let app = &mut game();
    spawn(app, Lightning::default());
    assert_eq!(app.world_mut().run_system_once(system).unwrap(), 1);
}
