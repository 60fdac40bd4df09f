//! `TargetRule`.

use super::*;

#[derive(Component)]
struct Health(f32);

#[derive(Component)]
struct Stunned;

fn weakest() -> TargetRule {
    TargetRule::new(|target| Some(-target.get::<Health>()?.0))
}

#[test]
fn each_weapon_follows_its_own_rule() {
    let mut server = hit_server();
    let [near, weak, far, out_of_range, _] =
        [(50.0, 9.0), (100.0, -1.0), (200.0, 0.0), (900.0, -5.0), (-120.0, 9.0)].map(
            |(x, health)| {
                server.spawn((ChainTarget, Attraction(1.0), Health(health), at(Vec2::X * x)))
            },
        );
    server.entity(near).insert(Stunned);
    let not_stunned = TargetRule::new(|target| (!target.contains::<Stunned>()).then_some(0.0));
    let farthest = TargetRule::new(|target| Some(target.distance));
    assert_eq!(victims(&mut server, Vec2::ZERO, 3, weakest()), [weak, far, near]);
    for (rule, expected) in [(weakest(), weak), (not_stunned, weak), (farthest, far)] {
        assert_eq!(victims(&mut server, Vec2::ZERO, 1, rule.clone()), [expected]);
        assert_eq!(storm_victims(&mut server, (seeking_storm(), rule)), [expected]);
    }
    assert_eq!(victims(&mut server, Vec2::ZERO, 1, ()), [near]);

    server.spawn((Conductor::Circle(350.0), at(Vec2::X * 600.0)));
    assert_eq!(victims(&mut server, Vec2::ZERO, 1, weakest()), [out_of_range]);
}

#[test]
fn a_rule_can_read_its_weapon_and_is_not_asked_about_other_teams() {
    let mut server = hit_server();
    let [_, equal, friend] = [(50.0, 1.0), (100.0, 5.0), (20.0, 5.0)]
        .map(|(x, health)| server.spawn((ChainTarget, Health(health), at(Vec2::X * x))));
    server.entity(friend).insert(LightningLayers::new(0b10, 0));
    let rule = TargetRule::new(move |target| {
        assert_ne!(target.entity, friend);
        (target.get::<Health>()?.0 == target.weapon::<Health>()?.0).then_some(0.0)
    });
    let chain =
        server.spawn((ChainLightning::default(), rule, Health(5.0), LightningLayers::new(0, 0b01)));
    server.run(60);
    assert_eq!(victims_of(&server, chain), [equal]);
}

#[test]
fn a_beam_keeps_a_target_until_its_rule_rejects_it() {
    let mut server = hit_server();
    let first = server.spawn((ChainTarget, Health(5.0), at(Vec2::X * 100.0)));
    let rule = TargetRule::new(|target| {
        (target.is_current || !target.contains::<Stunned>()).then_some(-target.get::<Health>()?.0)
    });
    let beam = server.spawn((ChainBeam::default().with_max_hops(1), rule));
    server.run(2);
    server.entity(first).insert(Stunned);
    let better = server.spawn((ChainTarget, Health(1.0), at(Vec2::X * 50.0)));
    server.run(5);
    assert_eq!(victims_of(&server, beam), [first]);
    server.entity(first).remove::<Health>();
    server.run(1);
    assert_eq!(victims_of(&server, beam), [first, better]);
}

#[test]
fn a_score_of_nan_rejects_the_target_with_one_warning() {
    let mut server = hit_server();
    server.logs.listen();
    let [_, worst, _, best] =
        [(10.0, f32::NAN), (20.0, f32::INFINITY), (30.0, f32::NAN), (40.0, f32::NEG_INFINITY)]
            .map(|(x, health)| server.spawn((ChainTarget, Health(health), at(Vec2::X * x))));
    assert_eq!(victims(&mut server, Vec2::ZERO, 4, weakest()), [best, worst]);
    server.logs.expect(&["NaN"]);
}

#[test]
fn a_scene_keeps_a_rule_that_a_marker_requires() {
    #[derive(Component, Reflect)]
    #[reflect(Component)]
    #[require(TargetRule = TargetRule::new(|target| Some(target.distance)))]
    struct Sniper;

    let mut server = hit_server();
    server.register_type::<Sniper>();
    let [_, far, excluded] = [50.0, 100.0, 150.0].map(|x| target_at(&mut server, x));
    let beam = server.spawn((
        ChainBeam::default().with_max_hops(1),
        Sniper,
        Targeting::default().with_excluded([excluded]),
    ));
    let copies = copy_via_scene(&mut server, &[beam, excluded]);
    [beam, excluded].into_iter().for_each(|original| server.entity(original).despawn());
    server.run(2);
    assert_eq!(victims_of(&server, copies[0]), [far]);
}
