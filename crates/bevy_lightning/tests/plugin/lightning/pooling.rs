//! An entity that is disabled and reused, as in an object pool, behaves like a new one.

use crate::support::*;

fn frozen() -> LightningClock {
    LightningClock::at(Duration::from_millis(250)).with_speed(0.0)
}

#[test]
fn it_catches_up_on_whatever_changed_while_it_was_disabled() {
    let changes: [fn(&mut EntityWorldMut); 4] = [
        |entity| entity.world_scope(|world| world.insert_resource(ReducedFlashing(true))),
        |entity| _ = entity.insert(LightningStyle::tesla()),
        |entity| _ = entity.insert(at(Vec2::Y * 40.0)),
        |entity| _ = entity.insert(Visibility::Hidden),
    ];
    render_test(|stage| {
        for (change, from_the_start) in changes.into_iter().flat_map(|it| [(it, false), (it, true)])
        {
            stage.insert_resource(ReducedFlashing(false));
            let pooled = stage.spawn((test_lightning(), frozen()));
            if !from_the_start {
                stage.shoot();
            }
            stage.entity(pooled).insert(Disabled);
            assert_eq!(stage.shoot().total_luminance(), 0.0);
            change(&mut stage.entity(pooled));
            (0..3).for_each(|_| stage.run_frame(FRAME));
            stage.entity(pooled).remove::<Disabled>();
            let picture = stage.shoot();

            stage.entity(pooled).despawn();
            let fresh = stage.spawn((test_lightning(), frozen()));
            change(&mut stage.entity(fresh));
            assert!(stage.shoot() == picture);
            let is_hidden = stage.entity(fresh).get() == Some(&Visibility::Hidden);
            assert_eq!(picture.total_luminance() == 0.0, is_hidden);
            stage.entity(fresh).despawn();
        }
    });
}

#[test]
fn a_preset_that_changes_while_it_is_disabled_or_paused_arrives() {
    let mut server = Server::with(|app| {
        let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
        add_pausable_plugin(app.add_plugins((MinimalPlugins, assets)));
    });
    let add = |server: &mut Server, style: LightningStyle| {
        LightningPreset(server.world_mut().resource_mut::<Assets<LightningStyle>>().add(style))
    };
    let (preset, other) = (add(&mut server, default()), add(&mut server, LightningStyle::ink()));
    let [active, pooled, swapped, stripped] =
        [(); 4].map(|()| server.spawn((test_lightning(), preset.clone())));
    server.run(3);
    [pooled, swapped, stripped]
        .into_iter()
        .for_each(|entity| _ = server.entity(entity).insert(Disabled));
    server.entity(swapped).insert(other.clone());
    server.entity(stripped).remove::<LightningPreset>().insert(other);
    server.run(2);

    server.insert_resource(SetsPaused(true));
    let mut presets = server.world_mut().resource_mut::<Assets<LightningStyle>>();
    *presets.get_mut(&preset.0).unwrap() = LightningStyle::tesla();
    server.run(20);
    server.insert_resource(SetsPaused(false));
    server.run(20);
    [pooled, swapped, stripped]
        .into_iter()
        .for_each(|entity| _ = server.entity(entity).remove::<Disabled>());
    server.run(1);
    let (tesla, ink) = (LightningStyle::tesla(), LightningStyle::ink());
    assert_eq!(
        [active, pooled, swapped, stripped]
            .map(|entity| server.world().get::<LightningStyle>(entity).unwrap()),
        [&tesla, &tesla, &ink, &ink]
    );
}

#[test]
fn an_obstacle_that_goes_while_it_is_disabled_blocks_no_more() {
    let mut server = Server::new();
    let shield = server.spawn((LightningObstacle::Circle(50.0), at(RIGHT)));
    let lightning = server.spawn(test_lightning());
    server.run(1);
    server.entity(lightning).insert(Disabled);
    server.entity(shield).despawn();
    server.run(3);
    server.entity(lightning).remove::<Disabled>();
    assert_eq!(bolts(&mut server, lightning), [], "a fresh one has none before its first frame");
    server.run(1);
    assert_eq!((blocker(&mut server, lightning), ends(&mut server, lightning).1), (None, RIGHT));
}

/// The frame and position of each `Struck`, counted from the insertion of `launch`.
fn strikes_after(prepare: impl Fn(&mut Server, Entity), launch: impl Bundle) -> Vec<(u32, Vec2)> {
    let mut server = Server::new();
    let entity = server.spawn(());
    [50.0, 100.0, 150.0].into_iter().for_each(|x| _ = server.spawn((ChainTarget, at(Vec2::X * x))));
    prepare(&mut server, entity);
    record_events::<Struck>(&mut server);
    let launched = server.world().resource::<Time>().elapsed();
    server.entity(entity).insert(launch).remove::<Disabled>();
    server.run(60);
    let frame = |time: Duration| (time - launched).div_duration_f32(FRAME).round() as u32;
    timed_events::<Struck>(&server)
        .iter()
        .map(|(time, struck)| (frame(*time), struck.position))
        .collect()
}

fn assert_starts_afresh<B: Bundle + Clone>(bundle: B) {
    let fresh = strikes_after(|_, _| {}, bundle.clone());
    assert!(!fresh.is_empty());
    for disabled in [false, true] {
        let used = |server: &mut Server, entity: Entity| {
            server.entity(entity).insert(bundle.clone());
            server.run(14);
            server.entity(entity).insert_if(Disabled, || disabled).remove::<B>();
            server.entity(entity).despawn_children();
            server.run(2);
        };
        assert_eq!(strikes_after(used, bundle.clone()), fresh, "disabled: {disabled}");
    }
}

#[test]
fn a_strike_storm_or_chain_that_is_put_on_a_used_entity_starts_afresh() {
    assert_starts_afresh((test_lightning(), Strike::default()));
    assert_starts_afresh(ChainLightning::default().with_hop_delay(0.11));
    let region = Rect::new(0.0, 0.0, 99.0, 99.0);
    assert_starts_afresh(Storm::between(region, region).with_rate(20.0).with_seed(3));
}

#[test]
fn a_lightning_that_was_switched_off_comes_back_like_a_new_one() {
    let mut server = Server::new();
    let used = server.spawn((test_lightning().with_enabled(false), LightningClock::at(FRAME * 7)));
    server.run(40);
    server
        .entity(used)
        .insert(Disabled)
        .remove::<Lightning>()
        .insert(test_lightning())
        .remove::<Disabled>();
    server.run(1);
    let clock = LightningClock::at(server.world().get::<LightningClock>(used).unwrap().elapsed());
    let new = server.spawn((test_lightning(), clock));
    server.run_frame(Duration::ZERO);
    assert_same_bolts(&mut server, used, new);
}
