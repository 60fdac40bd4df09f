use super::*;

#[test]
fn nothing_is_left_if_the_player_the_caster_or_the_target_is_despawned_at_any_moment() {
    let mut duel = Duel::new();
    for (name, effect) in LightningEffect::builtins().filter(|(name, _)| *name != "scorch") {
        for (frames, victim) in
            [0, 1, 3, 5, 7, 12].into_iter().flat_map(|frames| [0, 1, 2].map(|it| (frames, it)))
        {
            (duel.wizard, duel.goblins[0]) =
                (duel.spawn(at(LEFT)), duel.spawn((ChainTarget, at(RIGHT))));
            let player = duel.player(effect.clone());
            let all = [duel.spawn(player), duel.wizard, duel.goblins[0]];
            record_events::<EffectFinished>(&mut duel);
            (0..frames).for_each(|_| duel.run_frame(Duration::from_millis(100)));
            _ = duel.world_mut().try_despawn(all[victim]);
            if (name, victim) == ("shield", 2) {
                duel.run(1);
                assert!(count::<Lightning>(&mut duel) > 0, "a shield does not need its target");
                duel.switch(all[0], false);
            }
            play(&mut duel, 4, 4);
            assert_eq!(count::<LightningClock>(&mut duel), 0, "{name}, {victim} after {frames}");
            assert!(victim == 0 || events::<EffectFinished>(&duel).len() == 1);
            all.into_iter().for_each(|entity| _ = duel.world_mut().try_despawn(entity));
        }
    }
}

#[test]
fn an_observer_may_despawn_the_player_or_any_of_its_lightnings() {
    let observers: [fn(&mut App); 4] = [
        |app| {
            _ = app.add_observer(|it: On<LightningHit>, mut all: Commands| {
                all.entity(it.weapon).try_despawn()
            })
        },
        |app| {
            _ = app.add_observer(|it: On<Struck>, mut all: Commands| {
                all.entity(it.entity).try_despawn()
            })
        },
        |app| {
            _ = app.add_observer(|it: On<EffectFinished>, mut all: Commands| {
                all.entity(it.entity).try_despawn()
            })
        },
        |app| {
            app.add_observer(|it: internal::OnAdd<Lightning>, mut all: Commands| {
                all.entity(it.entity).try_despawn()
            });
        },
    ];
    for add_observer in observers {
        let mut duel = Duel::new();
        add_observer(&mut duel);
        let players: Vec<_> =
            LightningEffect::builtins().map(|(_, effect)| duel.cast(effect, ())).collect();
        play(&mut duel, 1, 10);
        players.into_iter().for_each(|player| duel.switch(player, false));
        play(&mut duel, 11, 4);
        duel.assert_nothing_is_left();
    }
}

#[test]
fn a_strike_lands_where_its_target_died_unless_the_player_ends_on_despawn() {
    for (ends_on_despawn, expected) in [(false, vec![vec2(150.0, 0.0)]), (true, vec![])] {
        let mut duel = Duel::new();
        let victim = duel.goblins[1];
        let player = duel.player(LightningEffect::smite());
        duel.entity(victim).despawn();
        let player = duel.spawn(LightningPlayer::new(player.effect, player.from, victim));
        duel.entity(player).insert_if(EndOnDespawn, || ends_on_despawn);
        play(&mut duel, 3, 20);
        assert_eq!(
            events::<Struck>(&duel).iter().map(|it| it.position).collect::<Vec<_>>(),
            expected
        );
        duel.assert_nothing_is_left();
    }
}

#[test]
fn removing_the_player_removes_its_layers_and_releases_its_links() {
    let mut duel = Duel::new();
    let player = duel.cast(layers(r#"(name: "beam", play: Beam(), held: true, hits: true)"#), ());
    duel.entity(player).remove::<LightningPlayer>();
    duel.run(1);
    assert_eq!(count::<ChildOf>(&mut duel), 0);
    assert!(events::<ChainUnlinked>(&duel).iter().every(|it| it.entity == player));
    assert_eq!(events::<ChainUnlinked>(&duel).len(), events::<ChainLinked>(&duel).len());
}
