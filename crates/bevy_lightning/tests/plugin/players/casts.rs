//! What a game can change about one cast.

use bevy::ecs::system::RunSystemOnce;

use super::*;

#[test]
fn events_are_observed_on_the_player_and_name_their_layer() {
    #[derive(Resource, Default)]
    struct Seen(Vec<String>);
    let mut duel = Duel::new();
    let effect = layers(
        r#"(name: "bolt", play: Strike(), hits: true), (name: "echo", play: Strike()),
           (name: "hops", play: Chain(max_hops: 1), start: OnHit("bolt"), from: Hit, hits: true),
           (name: "beam", play: Beam(max_hops: 1), delay: 1, hits: true)"#,
    );
    let player = duel.cast(effect, ());
    duel.init_resource::<Seen>();
    duel.entity(player)
        .observe(|it: On<LightningHit>, mut seen: ResMut<Seen>| {
            seen.0.push(format!("hit {}", it.layer_name().unwrap()))
        })
        .observe(|it: On<Struck>, mut seen: ResMut<Seen>| {
            seen.0.push(format!("struck {}", it.layer_name().unwrap()))
        })
        .observe(|it: On<ChainHop>, mut seen: ResMut<Seen>| {
            seen.0.push(format!("hop {}", it.layer_name().unwrap()))
        })
        .observe(|_: On<ChainLinked>, mut seen: ResMut<Seen>| seen.0.push("linked".into()))
        .observe(|_: On<ChainUnlinked>, mut seen: ResMut<Seen>| seen.0.push("unlinked".into()))
        .observe(|_: On<EffectFinished>, mut seen: ResMut<Seen>| seen.0.push("finished".into()));
    play(&mut duel, 3, 60);
    assert_eq!(
        duel.world().resource::<Seen>().0,
        [
            "hit bolt",
            "struck bolt",
            "hit hops",
            "hop hops",
            "hit beam",
            "linked",
            "unlinked",
            "finished"
        ]
    );
    assert_eq!(duel.victims(), [0, 1, 0]);
}

#[test]
fn a_cast_takes_more_hops_a_team_and_a_rule() {
    let victims = |set_up: fn(&mut Duel, Entity)| {
        let mut duel = Duel::new();
        let player = duel.player(LightningEffect::chain());
        let player = duel.spawn(player);
        set_up(&mut duel, player);
        play(&mut duel, 2, 30);
        duel.victims()
    };
    assert_eq!(victims(|_, _| {}), [0, 1, 2, 3, 4]);
    assert_eq!(
        victims(|duel, player| duel
            .entity(player)
            .get_mut::<LightningPlayer>()
            .unwrap()
            .extra_hops = u32::MAX)
        .len(),
        6
    );
    let spares_an_ally = |duel: &mut Duel, player: Entity| {
        let (wizard, ally) = (duel.wizard, duel.goblins[1]);
        [wizard, ally]
            .into_iter()
            .for_each(|hero| _ = duel.entity(hero).insert(LightningLayers::new(1, 2)));
        duel.entity(player).insert(Targeting::default().with_caster_team(true));
    };
    assert_eq!(victims(spares_an_ally), [0, 2, 3, 4, 5]);
    #[derive(Component)]
    struct MaxX(f32);
    let stays_near = |duel: &mut Duel, player: Entity| {
        let rule =
            TargetRule::new(|it| (it.position.x < it.weapon::<MaxX>()?.0).then_some(it.distance));
        duel.entity(player).insert((rule, MaxX(400.0)));
    };
    assert_eq!(victims(stays_near), [0, 2, 1]);
}

#[test]
fn a_cast_is_sped_up_and_paused_by_its_clock_and_by_the_game() {
    let mut duel = Duel::new();
    let player = duel.cast(LightningEffect::smite(), LightningClock::default().with_speed(4.0));
    duel.run(8);
    let before = shapes(&mut duel, player);
    duel.world_mut().resource_mut::<Time<Virtual>>().pause();
    duel.run(30);
    assert!(!before.is_empty() && shapes(&mut duel, player) == before && duel.hits().is_empty());
    duel.world_mut().resource_mut::<Time<Virtual>>().unpause();
    duel.run(1);
    assert_eq!(duel.victims(), [0]);
}

#[test]
fn metres_and_a_scale_change_its_size_and_the_targets_own_transform_does_not() {
    let sky = |unit: f32, scale: f32, goblin: Transform| {
        let mut duel = Duel::on(recording_server(), unit);
        let target = duel.goblins[0];
        duel.entity(target).insert(goblin);
        let effect = layers(
            r#"(name: "sky", play: Strike(grow: 0), from: Target, from_offset: (30, 400), to_offset: (0, 10)),
               (name: "hops", play: Chain(range: 165), delay: 0.1, hits: true)"#,
        );
        let player = duel.cast(effect, LightningScale(scale));
        let (start, end) = ends(&mut duel, player);
        play(&mut duel, 1, 30);
        assert_eq!(duel.victims(), [0, 1, 2]);
        [start, end].map(|point| (point / unit).round())
    };
    let expected = [vec2(30.0, 400.0), vec2(0.0, 10.0)];
    let turned =
        Transform::from_rotation(Quat::from_rotation_z(1.0)).with_scale(vec3(-4.0, 2.0, 1.0));
    assert_eq!(
        [sky(1.0, 1.0, default()), sky(0.02, 1.0, default()), sky(1.0, 1.0, turned)],
        [expected; 3]
    );
    assert_eq!(sky(1.0, 2.0, default()), expected.map(|point| 2.0 * point));
}

#[test]
fn a_style_on_the_player_does_not_replace_those_of_its_layers() {
    let mut duel = Duel::new();
    let effect = layers(r#"(name: "arc", play: Lightning, held: true, style: "classic")"#);
    let player = duel.cast(effect, LightningStyle::toon());
    duel.entity(player).insert(LightningStyle::ink());
    duel.run(1);
    assert_eq!(trunk(&mut duel, player).len(), 33);
}

#[test]
fn a_reusable_player_waits_fires_again_or_overlaps() {
    for (reusable, hits) in
        [(Reusable::FiresAtOnce, 2), (Reusable::Waits, 1), (Reusable::Overlaps, 2)]
    {
        let mut duel = Duel::new();
        let player = duel.cast(LightningEffect::smite(), reusable);
        play(&mut duel, 3, 20);
        for _ in 0..2 {
            duel.world_mut().trigger(FireLightning(player));
            duel.run(10);
        }
        play(&mut duel, 3, 20);
        assert_eq!(
            [duel.hits().len(), events::<EffectFinished>(&duel).len()],
            [hits; 2],
            "{reusable:?}"
        );
        assert!(events::<LightningHit>(&duel).iter().every(|hit| hit.weapon == player));
        assert!(events::<EffectFinished>(&duel).iter().every(|it| it.entity == player));
        assert_eq!(count::<LightningClock>(&mut duel), 1);
    }
}

#[test]
fn a_seed_fixes_the_shapes() {
    let mut duel = Duel::new();
    let player = duel.player(LightningEffect::nova());
    let players = [5, 5, 6].map(|seed| duel.spawn(player.clone().with_seed(seed)));
    duel.run(30);
    let [first, same, other] = players.map(|player| shapes(&mut duel, player));
    assert!(!first.is_empty() && first == same && first != other);
}

#[test]
fn a_pooled_player_stands_still_and_goes_on() {
    let mut duel = Duel::new();
    let player = duel.cast(LightningEffect::chain(), ());
    duel.run(6);
    duel.entity(player).insert(Disabled);
    duel.run(60);
    assert_eq!((duel.victims(), count::<Lightning>(&mut duel)), (vec![0], 0));
    duel.entity(player).remove::<Disabled>();
    play(&mut duel, 2, 60);
    assert_eq!(duel.victims(), [0, 1, 2, 3, 4]);
    duel.assert_nothing_is_left();
}

#[test]
fn a_resting_player_knows_what_would_block_its_layer_that_hits() {
    for unit in [1.0, 0.01] {
        let mut duel = Duel::on(recording_server(), unit);
        let wall =
            duel.spawn((LightningObstacle::Circle(40.0 * unit), at(Vec2::X * -100.0 * unit)));
        let (wizard, goblin) = (duel.wizard, duel.goblins[0]);
        for (settings, routing, expected) in [
            ("", None, LineOfSight::Clear),
            ("routing: Straight", None, LineOfSight::Blocked(wall)),
            ("routing: Detour(5)", None, LineOfSight::Blocked(wall)),
            ("routing: Detour(150)", None, LineOfSight::Clear),
            ("routing: Straight, ignores_obstacles: true", None, LineOfSight::Clear),
            ("routing: Straight", Some(Routing::Around), LineOfSight::Clear),
            ("", Some(Routing::Straight), LineOfSight::Blocked(wall)),
        ] {
            let effect = layers(&format!(
                r#"(name: "glow", play: Lightning), (name: "bolt", play: Strike(), hits: true, {settings})"#
            ));
            let gun = duel.cast(effect, Reusable::Waits);
            routing.into_iter().for_each(|routing| _ = duel.entity(gun).insert(routing));
            duel.run(1);
            let aim = move |mut sight: LightningSight, _: Query<&mut LightningPlayer>| {
                sight.check(gun, wizard, goblin)
            };
            assert_eq!(duel.world_mut().run_system_once(aim).unwrap(), expected, "{settings}");

            let hits = duel.hits().len();
            duel.world_mut().trigger(FireLightning(gun));
            duel.run(30);
            assert_eq!(duel.hits().len() > hits, expected == LineOfSight::Clear, "{settings}");
        }
    }
}
