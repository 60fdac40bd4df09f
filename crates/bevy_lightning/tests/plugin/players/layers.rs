//! How layers start, and what they take part in.

use super::*;

#[test]
fn only_the_layers_that_say_so_answer_hit_tests() {
    let mut duel = Duel::new();
    let effect = layers(
        r#"(name: "live", play: Lightning, held: true, hits: true), (name: "rim", follows: "live"),
           (name: "dead", play: Lightning, held: true, from_offset: (0, 500), to_offset: (0, 500)),
           (name: "arcs", play: Discharge(), held: true, from_offset: (0, -500), hits: true)"#,
    );
    let player = duel.cast(effect, ());
    duel.run(20);
    for (y, count) in [(0.0, 1), (500.0, 0), (-500.0, 1)] {
        let point = vec2(-200.0, y);
        let (touches, is_touched, is_on_course) = with_query(&mut duel, move |query| {
            let spawners: Vec<_> = query.touching(point, 5.0).map(|touch| touch.spawner).collect();
            (spawners, query.touches(player, point, 5.0), query.touches_course(player, point, 5.0))
        });
        assert_eq!(
            (touches, is_touched, is_on_course),
            (vec![Some(player); count], count > 0, count > 0),
            "{y}"
        );
    }
}

#[test]
fn a_layer_starts_at_each_hop_and_at_an_obstacle_with_the_same_age_at_any_frame_rate() {
    let effect = layers(
        r#"(name: "hops", play: Chain(max_hops: 3, strike: (restrikes: 0, fade: 0.01))),
           (name: "mark", play: Figure(strike: (fade: 3)), start: OnHit("hops"), delay: 0.05, from: Hit, from_offset: (0, 9)),
           (name: "shot", play: Strike(fade: 0.01), from_offset: (0, 300), to_offset: (0, 300), routing: Straight),
           (name: "burn", play: Figure(strike: (fade: 3)), start: OnHit("shot"), from: Hit, from_offset: (-5, 0))"#,
    );
    let [slow, fast] = [5, 100].map(|fps| {
        let mut duel = Duel::new();
        duel.spawn((LightningObstacle::Rectangle(Vec2::splat(20.0)), at(vec2(-90.0, 300.0))));
        let player = duel.cast(effect.clone(), ());
        play(&mut duel, 1, fps);
        assert!(
            events::<LightningBlocked>(&duel).is_empty() && events::<ChainHop>(&duel).is_empty()
        );
        shapes(&mut duel, player)
    });
    let centers: Vec<_> = slow.iter().map(|shape| [shape[0], shape[1]]).collect();
    assert_eq!(centers, [[-105, 300], [0, 9], [150, 9], [310, 9]]);
    assert_eq!(slow, fast);
}

#[test]
fn a_chain_that_a_hit_starts_spares_the_caster_and_ignores_the_cone() {
    let mut duel = Duel::new();
    let effect = layers(
        r#"(name: "bolt", play: Strike()),
           (name: "hops", play: Chain(fan: 2, max_hops: 2, range: 250), start: OnHit("bolt"), from: Hit, hits: true)"#,
    );
    duel.cast(effect, Targeting::default().with_cone(Vec2::Y, 10.0));
    play(&mut duel, 1, 30);
    assert_eq!(duel.victims(), [1, 2]);
}

#[test]
fn a_storm_has_the_same_strikes_within_its_duration_at_any_frame_rate() {
    let effect = layers(
        r#"(name: "rain", play: Storm(from: (0, 300, 99, 300), to: (0, 0, 99, 0), rate: 40), delay: 0.13, duration: 0.9, hits: true)"#,
    );
    let [slow, fast] = [5, 100].map(|fps| {
        let mut duel = Duel::new();
        duel.cast(effect.clone(), ());
        play(&mut duel, 3, fps);
        duel.assert_nothing_is_left();
        events::<Struck>(&duel).len()
    });
    assert!(slow == fast && (20..60).contains(&slow), "{slow} {fast}");
}

#[test]
fn a_ring_is_round_and_an_aimed_layer_turns_with_the_cast() {
    let mut duel = Duel::new();
    let straight = "style: (shape: (offset: World(0)), branches: (chance: 0))";
    let effect = layers(&format!(
        r#"(name: "ring", play: Ring(radius: 50), held: true, from_offset: (70, 0), aimed: true, {straight})"#
    ));
    let player = duel.cast(effect, ());
    let goblin = duel.goblins[0];
    for (target, center) in
        [(Vec2::ZERO, vec2(-130.0, 0.0)), (vec2(-200.0, 400.0), vec2(-200.0, 70.0))]
    {
        duel.entity(goblin).insert(at(target));
        duel.run(1);
        assert!(
            trunk(&mut duel, player)
                .iter()
                .every(|point| (point.distance(center) - 50.0).abs() < 0.2)
        );
    }
}

#[test]
fn a_light_follows_a_layer_or_stands_alone() {
    let mut duel = Duel::new();
    let effect = layers(
        r##"(name: "hops", play: Chain(max_hops: 1, strike: (fade: 5))), (name: "along", follows: "hops", play: Light(radius: 70)),
            (name: "flash", play: Light(radius: 33), duration: 1, from_offset: (0, 500), style: (look: (glow_color: "#f00")))"##,
    );
    let player = duel.cast(effect, ());
    let lights = |duel: &mut Duel| -> (Vec<_>, Vec<_>) {
        let all =
            with_query(duel, |query| query.lights(Rect::new(-999.0, -999.0, 999.0, 999.0), 99));
        all.into_iter().partition(|light| light.position.y > 400.0)
    };
    duel.run(15);
    let (early, along) = lights(&mut duel);
    assert!(
        along.len() > 3
            && early.len() == 1
            && early[0].radius == 33.0
            && early[0].color.red > 1.5 * early[0].color.blue
    );
    assert_eq!(bolts(&mut duel, player).len(), 1);
    duel.run(30);
    assert!(lights(&mut duel).0[0].intensity < 0.5 * early[0].intensity);
    duel.run(20);
    assert!(lights(&mut duel).0.is_empty());
}

#[test]
fn a_cast_that_is_given_too_many_hops_is_limited_with_one_warning() {
    let mut duel = Duel::new();
    duel.logs.listen();
    let effect = layers(
        r#"(name: "a", play: Chain(max_hops: 5, hop_delay: 0)),
           (name: "b", play: Chain(max_hops: 1), start: OnHit("a"), from: Hit)"#,
    );
    let player = duel.player(effect).with_extra_hops(1000);
    duel.spawn(player);
    duel.run(10);
    assert_eq!(count::<ChainLightning>(&mut duel), 4);
    duel.logs.expect(&["4096 lightnings"]);
}

#[test]
fn a_muted_layer_shows_and_hits_nothing_but_starts_others() {
    let mut duel = Duel::new();
    let effect = layers(
        r#"(name: "bolt", play: Strike(fade: 5), hits: true, disabled: true),
           (name: "mark", play: Figure(), start: OnHit("bolt"), from: Hit)"#,
    );
    let player = duel.cast(effect, ());
    duel.run(20);
    assert_eq!(
        (shapes(&mut duel, player).len(), trunk(&mut duel, player)[0], duel.hits()),
        (1, Vec2::ZERO, vec![])
    );
}

#[test]
fn a_layer_keeps_its_shape_when_another_is_put_before_it() {
    let [alone, second] = ["", r#"(name: "zap", play: Sound()),"#].map(|other| {
        let mut duel = Duel::new();
        let player = duel.cast(layers(&format!(r#"{other} (name: "bolt", play: Strike())"#)), ());
        duel.run(8);
        shapes(&mut duel, player)
    });
    assert!(!alone.is_empty() && alone == second);
}
