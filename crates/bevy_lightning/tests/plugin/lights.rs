use crate::support::*;

const EVERYWHERE: Rect = Rect { min: Vec2::splat(-1e4), max: Vec2::splat(1e4) };

fn lights(app: &mut App, area: Rect, budget: usize) -> Vec<BoltLight> {
    with_query(app, move |query| query.lights(area, budget))
}

#[test]
fn lights_lie_along_the_bolt_in_its_colour_and_scale_with_the_units() {
    let mut server = Server::new();
    server.spawn((test_lightning(), at(Vec2::Y * 500.0)));
    let entity = server.spawn((
        test_lightning(),
        LightningStyle::default().with_color(Srgba::RED),
        CastsLight::default(),
    ));
    server.run(1);
    let all = lights(&mut server, EVERYWHERE, 48);
    assert_eq!(all.len(), 4);
    for light in &all {
        assert!(
            light.entity == entity
                && light.radius == 220.0
                && light.color.red > 1.9 * light.color.blue
        );
        assert!(with_query(&mut server, {
            let at = light.position;
            move |query| query.touches(entity, at, 0.1)
        }));
    }
    assert!(all.iter().every(|light| light.intensity > 1.9), "{all:?}");
    for end in [LEFT, RIGHT] {
        assert!(all.iter().any(|light| light.position.distance(end) < 60.0), "{all:?}");
    }
    assert_eq!(lights(&mut server, Rect::new(400.0, 0.0, 500.0, 10.0), 48), []);
    // The bolt itself is outside this area, and only the lights near its end reach in.
    let reaching_in = lights(&mut server, Rect::new(300.0, 0.0, 500.0, 10.0), 48);
    assert!((1..=2).contains(&reaching_in.len()), "{reaching_in:?}");

    server.insert_resource(LightningUnits(0.02));
    server.entity(entity).insert(Lightning::between(LEFT * 0.02, RIGHT * 0.02).with_seed(1));
    server.run_frame(Duration::ZERO);
    let scaled = lights(&mut server, EVERYWHERE, 48);
    assert_eq!(scaled.len(), all.len());
    for (small, large) in scaled.iter().zip(&all) {
        assert!(
            (small.position * 50.0).distance(large.position) < 0.01
                && (small.radius - 4.4).abs() < 1e-4
        );
    }

    server.entity(entity).get_mut::<Lightning>().unwrap().enabled = false;
    server.run(30);
    assert_eq!(lights(&mut server, EVERYWHERE, 48), []);
}

#[test]
fn a_beam_with_reduced_flashing_keeps_its_number_of_lights() {
    let mut server = Server::new();
    server.insert_resource(ReducedFlashing(true));
    server.spawn((
        Lightning::between(Vec2::ZERO, Vec2::X * 330.0).with_seed(1),
        CastsLight::default(),
    ));
    let counts: Vec<usize> =
        (0..90).map(|_| (server.run(1), lights(&mut server, EVERYWHERE, 48).len()).1).collect();
    assert!(counts[0] >= 4, "{counts:?}");
    assert!(counts.iter().every(|count| *count == counts[0]), "{counts:?}");
}

#[test]
fn a_small_budget_still_reaches_every_bolt() {
    let mut server = Server::new();
    server.logs.listen();
    let (sky, ground) =
        (Rect::new(-2000.0, 400.0, 2000.0, 900.0), Rect::new(-2000.0, -900.0, 2000.0, -400.0));
    let storm = Storm::between(sky, ground)
        .with_rate(100.0)
        .with_seed(1)
        .with_strike(Strike::default().with_grow(0.0));
    let storm = server.spawn((storm, CastsLight::default()));
    server.run(20);
    let strikes = bolts(&mut server, storm);
    assert!(strikes.len() > 15, "{}", strikes.len());
    let trunks: Vec<Vec2> =
        strikes.into_iter().flat_map(|mut bolt| bolt.paths.remove(0).points).collect();
    for budget in [1, 7, 48] {
        let all = lights(&mut server, EVERYWHERE, budget);
        assert!(
            (1..=budget).contains(&all.len()) && all.iter().every(|light| light.entity == storm)
        );
        assert!(all.len() > budget / 4, "only {} of {budget} are used", all.len());
        assert!(trunks.iter().every(|point| {
            all.iter().any(|light| light.position.distance(*point) < 0.7 * light.radius)
        }));
    }
    assert_eq!(lights(&mut server, EVERYWHERE, 0), []);
    server.entity(storm).insert(CastsLight::default().with_radius(1e-30).with_intensity(f32::NAN));
    server.run(1);
    let clamped = lights(&mut server, EVERYWHERE, 5);
    assert!((1..=5).contains(&clamped.len()), "{clamped:?}");
    assert!(clamped.iter().every(|light| light.intensity.is_finite()));
    server.logs.expect(&["CastsLight::intensity"]);
}

#[test]
fn a_system_that_queries_may_change_the_lights_and_hiding_puts_them_out_even_while_paused() {
    let mut server = Server::with(|app| _ = app.add_plugins((MinimalPlugins, add_pausable_plugin)));
    let room = server.spawn((Transform::default(), Visibility::Inherited));
    server.spawn((test_lightning(), CastsLight::default(), ChildOf(room)));
    server.run(1);
    let count = |query: LightningQuery, _: Query<(&mut CastsLight, &mut LightningLayers)>| {
        query.lights(EVERYWHERE, 48).len()
    };
    assert_eq!(server.world_mut().run_system_cached(count).unwrap(), 4);
    server.insert_resource(SetsPaused(true));
    server.entity(room).insert(Visibility::Hidden);
    server.run(1);
    assert_eq!(server.world_mut().run_system_cached(count).unwrap(), 0);
    server.entity(room).insert(Visibility::Inherited);
    server.run(1);
    assert_eq!(server.world_mut().run_system_cached(count).unwrap(), 4);
}

#[cfg(feature = "bevy_light_2d")]
mod with_bevy_light_2d {
    use bevy_light_2d::prelude::*;

    use super::*;

    /// The shadow shader of bevy_light_2d 0.11 is invalid within WebGL2's limits, so this leaves those out.
    #[cfg(bevy_0_20)]
    fn run_stages(set_up: impl Fn(&mut App), test: impl Fn(&mut Stage)) {
        test(&mut Stage::cold(default(), &set_up));
        test(&mut Stage::cold_pipelined(&set_up));
    }

    #[cfg(not(bevy_0_20))]
    fn run_stages(set_up: impl Fn(&mut App), test: impl Fn(&mut Stage)) {
        Stage::run(set_up, test);
    }

    fn in_the_dark(test: impl Fn(&mut Stage)) {
        run_stages(
            |app| _ = app.add_plugins((LightningPlugin::default(), Light2dPlugin)),
            |stage| {
                let (camera, ambient_light) =
                    (stage.camera, AmbientLight2d { brightness: 0.03, ..default() });
                stage.entity(camera).insert((Light2d { ambient_light, ..default() }, Msaa::Off));
                stage.spawn((
                    Sprite::from_color(Color::linear_rgb(0.2, 0.2, 0.2), Vec2::splat(400.0)),
                    Transform::from_xyz(0.0, 0.0, -1.0),
                ));
                stage.warm_up();
                test(stage);
            },
        );
    }

    #[test]
    fn a_bolt_stays_white_hot_and_lights_the_floor_but_for_shadows() {
        in_the_dark(|stage| {
            let shape = LightOccluder2dShape::Rectangle { half_size: Vec2::new(300.0, 5.0) };
            stage.spawn((LightOccluder2d { shape }, at(Vec2::Y * -70.0)));
            let entity = stage.spawn((test_lightning(), straight_style(|_| {})));
            assert!(stage.shoot().at((0.0, 0.5)).red < 0.04, "without the component it is dull");

            stage.entity(entity).insert(CastsLight::default());
            assert!(stage.shoot().at((0.0, 0.5)).red > 0.95, "in its first frame");
            // The crate picks its occluders by the lights of the frame before.
            let picture = stage.shoot();
            assert!(
                (-150..150).every(|x| picture.at((x as f32, 0.5)).to_vec3().min_element() > 0.95)
            );
            let (lit, shaded) = (picture.at((0.0, 90.0)), picture.at((0.0, -90.0)));
            assert!(
                lit.red > 0.08 && lit.blue > 1.3 * lit.red && shaded.blue < 0.01,
                "{lit:?}, {shaded:?}"
            );

            let given: Vec<Vec2> = lights(stage, Rect::new(-200.0, -150.0, 200.0, 150.0), 48)
                .iter()
                .map(|light| light.position)
                .collect();
            assert_eq!(given.len(), 4);
            let mut point_lights =
                stage.world_mut().query_filtered::<&GlobalTransform, With<PointLight2d>>();
            assert_eq!(
                point_lights
                    .iter(stage.world())
                    .map(|transform| transform.translation().xy())
                    .collect::<Vec<_>>(),
                given
            );

            stage.entity(entity).insert(Visibility::Hidden);
            assert!(stage.shoot().at((0.0, 90.0)).blue < 0.01 && count::<PointLight2d>(stage) == 0);
        });
    }

    #[test]
    fn a_crowd_keeps_to_the_budget_and_each_bolt_stays_white() {
        in_the_dark(|stage| {
            let positions: Vec<Vec2> = (0..120)
                .map(|index| {
                    IVec2::new(index % 12 * 32 - 176, index / 12 * 28 - 126).as_vec2() + 0.5
                })
                .collect();
            for position in &positions {
                let short =
                    Lightning::between(*position - Vec2::X * 8.0, *position + Vec2::X * 8.0);
                stage.spawn((
                    short,
                    straight_style(|_| {}),
                    CastsLight::default().with_radius(30.0),
                ));
            }
            let picture = stage.shoot();
            assert!((12..=48).contains(&count::<PointLight2d>(stage)));
            assert!(
                positions
                    .iter()
                    .every(|position| picture.at(*position).to_vec3().min_element() > 0.7)
            );
        });
    }

    #[test]
    fn with_reduced_flashing_the_lit_floor_does_not_flash() {
        in_the_dark(|stage| {
            stage.insert_resource(ReducedFlashing(true));
            stage.spawn((test_lightning(), CastsLight::default()));
            assert!(stage.worst_flash_rate(2) <= 3);
            assert!(is_floor_lit(stage), "a dark floor would not flash either");
        });
    }

    #[test]
    fn with_reduced_flashing_a_blinking_bolt_does_not_blink_the_floor() {
        in_the_dark(|stage| {
            let entity =
                stage.spawn((test_lightning(), straight_style(|_| {}), CastsLight::default()));
            let [plain, reduced] = [false, true].map(|reduced| {
                stage.insert_resource(ReducedFlashing(reduced));
                let is_lit_in = |frame: u32| {
                    let visibility =
                        if frame % 6 < 3 { Visibility::Visible } else { Visibility::Hidden };
                    stage.entity(entity).insert(visibility);
                    stage.run_frame(FRAME);
                    is_floor_lit(stage)
                };
                (0..60).map(is_lit_in).collect::<Vec<_>>()
            });
            let blackouts =
                |lit: &[bool]| lit.windows(2).filter(|pair| pair[0] && !pair[1]).count();
            assert!(blackouts(&plain) >= 8, "{plain:?}");
            assert!(reduced.contains(&true) && blackouts(&reduced) <= 2, "{reduced:?}");
        });
    }

    /// Looks at a point beyond the bolt's halo. Ambient light alone gives it 0.006.
    fn is_floor_lit(stage: &Stage) -> bool {
        stage.picture().at((0.0, 90.0)).red > 0.03
    }

    fn light_radii(stage: &mut Stage) -> Vec<f32> {
        stage.shoot();
        let mut lights = stage.world_mut().query::<&PointLight2d>();
        lights.iter(stage.world()).map(|light| light.radius).collect()
    }

    #[test]
    fn what_lies_between_two_cameras_uses_none_of_the_budget() {
        in_the_dark(|stage| {
            let second = Camera { order: 1, ..default() };
            stage.spawn((Camera2d, second, Light2d::default(), Msaa::Off, at(Vec2::X * 20_000.0)));
            stage.spawn((test_lightning(), CastsLight::default()));
            for index in 1..=40 {
                stage.spawn((
                    test_lightning(),
                    CastsLight::default(),
                    at(Vec2::X * (1000 + index * 450) as f32),
                ));
            }
            assert_eq!(light_radii(stage), [220.0; 4]);
        });
    }

    #[test]
    fn a_lightning_that_no_camera_draws_casts_no_light() {
        use bevy::camera::visibility::RenderLayers;
        in_the_dark(|stage| {
            stage.spawn((test_lightning(), CastsLight::default(), RenderLayers::layer(5)));
            assert_eq!(light_radii(stage), []);
            assert_eq!(lights(stage, EVERYWHERE, 48), []);
            // A camera on top keeps the bolt itself out of the dark.
            let on_top = Camera { order: 1, clear_color: ClearColorConfig::None, ..default() };
            stage.spawn((Camera2d, on_top, Msaa::Off, RenderLayers::layer(5)));
            assert_eq!(light_radii(stage), [220.0; 4]);
        });
    }
}
