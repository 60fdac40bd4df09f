use super::*;

#[test]
fn each_built_in_effect_is_its_file_and_survives_being_written() {
    let folder = offscreen::repository().join("assets/effects");
    assert!(LightningEffect::builtins().count() >= 12);
    for (name, effect) in LightningEffect::builtins() {
        let file = std::fs::read(folder.join(format!("{name}.effect.ron"))).unwrap();
        assert_eq!(LightningEffect::from_ron(&file).unwrap(), effect, "{name}");
        let written = effect.to_ron().unwrap();
        assert_eq!(LightningEffect::from_ron(&written).unwrap(), effect, "{written}");
        assert!(written.len() < 2 * file.len(), "{written}");
    }
}

#[test]
fn each_built_in_effect_shows_bolts_hits_the_same_at_any_frame_rate_and_cleans_up() {
    for (name, effect) in LightningEffect::builtins() {
        let [slow, others @ ..] = [4, 30, 100].map(|fps| {
            let mut duel = Duel::new();
            let player = duel.cast(effect.clone(), ());
            play(&mut duel, 1, fps);
            let is_seen = !bolts(&mut duel, player).is_empty();
            assert!(is_seen || !effect.is_held() || name == "thunderstorm", "{name}");
            play(&mut duel, 2, fps);
            duel.switch(player, false);
            play(&mut duel, if name == "scorch" { 12 } else { 4 }, fps);
            let finished = events::<EffectFinished>(&duel);
            assert!(matches!(finished[..], [EffectFinished { entity, has_failed: false, .. }] if entity == player), "{name}");
            duel.assert_nothing_is_left();
            let mut struck: Vec<_> = events::<Struck>(&duel).iter().map(|it| it.position.round().as_ivec2().to_array()).collect();
            struck.sort();
            (duel.hits(), struck)
        });
        assert!(others.iter().every(|other| *other == slow), "{name}: {slow:?} {others:?}");
    }
}

#[test]
fn smite_builds_up_and_then_hits_its_target_once() {
    let mut duel = Duel::new();
    let player = duel.cast(LightningEffect::smite(), ());
    assert_eq!(with_query(&mut duel, move |query| query.brightness(player)), 0.0);
    play(&mut duel, 3, 60);
    let [(time, struck)] = timed_events::<Struck>(&duel)[..] else { panic!("one strike") };
    assert!((0.57..0.59).contains(&time.as_secs_f32()), "{time:?}");
    assert_eq!(
        (struck.target, struck.spawner, struck.layer_name()),
        (Some(duel.goblins[0]), Some(player), Some("bolt"))
    );
    assert_eq!((duel.hits(), events::<StrikeFinished>(&duel).len()), (vec![("bolt".into(), 0)], 1));
}

#[test]
fn a_scorch_mark_stays_where_its_target_was() {
    let mut duel = Duel::new();
    let player = duel.cast(LightningEffect::scorch(), ());
    let goblin = duel.goblins[0];
    duel.entity(goblin).insert(at(Vec2::Y * 20.0));
    duel.run(30);
    assert_eq!(trunk(&mut duel, player)[0], Vec2::ZERO);
}
