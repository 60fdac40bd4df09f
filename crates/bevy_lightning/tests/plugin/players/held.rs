//! Effects that a game switches on and off.

use super::*;

/// Each layer is at a height of its own.
fn channel() -> LightningEffect {
    layers(
        r#"(name: "start", play: Lightning, duration: 0.3, from_offset: (0, 1)),
           (name: "loop", play: Lightning, delay: 0.3, held: true, from_offset: (0, 2)),
           (name: "end", play: Strike(grow: 0), start: OnRelease, from_offset: (0, 3), hits: true)"#,
    )
}

fn playing(duel: &mut Duel, player: Entity) -> Vec<i32> {
    let mut heights: Vec<i32> = shapes(duel, player).iter().map(|shape| shape[1]).collect();
    heights.dedup();
    heights
}

#[test]
fn it_plays_its_start_its_loop_and_its_end_each_time() {
    let mut duel = Duel::new();
    let player = duel.player(channel()).with_enabled(false);
    let player = duel.spawn((player, Reusable::default()));
    for casts in 0..2 {
        duel.run(60);
        assert_eq!(
            (playing(&mut duel, player), events::<EffectFinished>(&duel).len()),
            (vec![], casts)
        );
        for (is_on, frames, expected) in [(true, 5, 1), (true, 300, 2), (false, 25, 3)] {
            duel.switch(player, is_on);
            duel.run(frames);
            assert_eq!(playing(&mut duel, player), [expected]);
        }
    }
}

#[test]
fn a_release_cancels_what_has_not_started() {
    let mut duel = Duel::new();
    let player = duel.cast(channel(), ());
    duel.run(5);
    duel.switch(player, false);
    for _ in 0..60 {
        duel.run(1);
        assert!(!playing(&mut duel, player).contains(&2));
    }
    assert_eq!(duel.hits(), [("end".into(), 0)]);
    duel.assert_nothing_is_left();
}

#[test]
fn it_follows_a_new_target_and_is_released_when_that_dies() {
    let mut duel = Duel::new();
    let player = duel.cast(channel(), ());
    let [first, second, ..] = duel.goblins;
    duel.run(60);
    duel.entity(player).get_mut::<LightningPlayer>().unwrap().to = second.into();
    duel.entity(first).despawn();
    duel.run(60);
    assert_eq!((ends(&mut duel, player).1, duel.hits()), (vec2(150.0, 0.0), vec![]));
    duel.entity(second).despawn();
    duel.run(60);
    assert_eq!(events::<Struck>(&duel)[0].position, vec2(150.0, 0.0));
    duel.assert_nothing_is_left();
}

#[test]
fn a_layer_that_a_link_starts_ends_with_that_link() {
    let mut duel = Duel::new();
    let effect = layers(
        r#"(name: "beam", play: Beam(max_hops: 2, range: 210), held: true),
           (name: "shock", play: Aura(), start: OnHit("beam"), from: Hit, held: true)"#,
    );
    duel.cast(effect, ());
    let bodies = |duel: &mut Duel| {
        duel.run(60);
        let auras: Vec<_> = duel
            .world_mut()
            .query::<&LightningAura>()
            .iter(duel.world())
            .map(|it| it.body)
            .collect();
        duel.goblins.map(|goblin| auras.contains(&Some(goblin)))[..2].to_vec()
    };
    assert_eq!(bodies(&mut duel), [true, true]);
    let second = duel.goblins[1];
    duel.entity(second).insert(at(Vec2::Y * 900.0));
    assert_eq!(bodies(&mut duel), [true, false]);
}

#[test]
fn a_held_figure_stays_until_the_release() {
    let mut duel = Duel::new();
    let player = duel.cast(layers(r#"(name: "rune", play: Figure(), held: true)"#), ());
    play(&mut duel, 5, 20);
    assert_eq!(bolts(&mut duel, player)[0].brightness, 1.0);
    duel.switch(player, false);
    play(&mut duel, 1, 20);
    duel.assert_nothing_is_left();
}
