use super::*;

const TICK: Duration = Duration::from_millis(10);

#[test]
fn a_seek_shows_what_playing_shows_and_triggers_nothing() {
    let beam = layers(r#"(name: "beam", play: Beam(), delay: 0.033, duration: 0.444)"#);
    for (name, effect) in LightningEffect::builtins().chain([("beam", beam)]) {
        let mut played = Duel::new();
        let first = played.cast(effect.clone(), Reusable::default());
        let mut moments = Vec::new();
        for tick in 1..=150 {
            played.run_frame(TICK);
            if [7, 29, 41, 53, 62, 88, 150].contains(&tick) {
                // A layer that a hit starts is first shown in the frame after that hit.
                played.run_frame(Duration::ZERO);
                moments.push((tick * TICK, shapes(&mut played, first)));
            }
        }
        assert!(moments.iter().any(|(_, shapes)| !shapes.is_empty()));
        drop(played);
        let mut sought = Duel::new();
        let second =
            sought.cast(effect, (Reusable::default(), LightningClock::default().with_speed(0.0)));
        for index in [5, 0, 6, 3, 4, 1, 2] {
            sought.seek(second, moments[index].0);
            assert!(
                shapes(&mut sought, second) == moments[index].1,
                "{name} at {:?}",
                moments[index].0
            );
        }
        let counts = [
            events::<Struck>(&sought).len(),
            events::<LightningHit>(&sought).len(),
            events::<ChainHop>(&sought).len(),
            events::<ChainFinished>(&sought).len(),
            events::<StrikeFinished>(&sought).len(),
        ];
        assert_eq!(counts, [0; 5], "{name}");
    }
}

#[test]
fn a_cast_goes_on_from_a_seek_and_others_are_not_disturbed() {
    let mut duel = Duel::new();
    let other = duel.spawn((test_lightning(), Strike::default().with_grow(0.2)));
    let player = duel.cast(LightningEffect::chain(), ());
    duel.seek(player, Duration::from_millis(200));
    assert_eq!(duel.world().get::<LightningClock>(other).unwrap().elapsed(), FRAME);
    play(&mut duel, 2, 60);
    assert_eq!((duel.victims(), events::<EffectFinished>(&duel).len()), (vec![2, 3, 4], 1));
}

#[test]
fn a_seek_keeps_the_time_of_a_release() {
    let mut duel = Duel::new();
    let player = duel.cast(LightningEffect::channel(), Reusable::default());
    (0..99).for_each(|_| duel.run_frame(TICK));
    duel.switch(player, false);
    (0..16).for_each(|_| duel.run_frame(TICK));
    let played = shapes(&mut duel, player);
    duel.seek(player, 115 * TICK);
    assert!(!played.is_empty() && shapes(&mut duel, player) == played);
}

#[test]
fn a_seek_to_any_time_ends_soon() {
    let mut duel = Duel::new();
    let [shield, storm, smite] =
        [LightningEffect::shield(), LightningEffect::thunderstorm(), LightningEffect::smite()]
            .map(|effect| duel.cast(effect, ()));
    [shield, storm, smite]
        .into_iter()
        .for_each(|player| duel.seek(player, Duration::from_secs(1_000_000)));
    assert!(!bolts(&mut duel, shield).is_empty() && duel.world().get_entity(smite).is_err());
    [shield, storm].into_iter().for_each(|player| duel.seek(player, Duration::MAX));
    assert!(count::<Lightning>(&mut duel) < 50);
}

#[test]
fn a_seek_works_in_fixed_steps_and_leaves_a_games_own_effect_out() {
    #[derive(Component)]
    struct Counter(u32);
    impl kit::Spawner for Counter {}
    let server = Server::with(|app| {
        use kit::SpawnerAppExt;
        app.add_lightning_spawner::<Counter, _>(|mut all: Query<&mut Counter>| {
            all.iter_mut().for_each(|mut it| it.0 += 1)
        })
        .add_plugins((MinimalPlugins, LightningPlugin::default().with_schedule(FixedPostUpdate)));
    });
    let mut duel = Duel::on(server, 1.0);
    let counter = duel.spawn(Counter(0));
    let player = duel.cast(LightningEffect::smite(), ());
    duel.seek(player, Duration::from_millis(700));
    assert!(bolts(&mut duel, player).len() >= 2 && duel.hits().is_empty());
    assert!(duel.world().get::<Counter>(counter).unwrap().0 <= 3);
}
