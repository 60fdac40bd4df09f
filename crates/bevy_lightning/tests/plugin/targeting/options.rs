//! `Targeting`.

use core::f32::consts::FRAC_PI_2;

use super::*;

#[test]
fn a_cone_limits_only_the_hops_that_leave_the_caster_and_turns_with_it() {
    let mut server = hit_server();
    let [ahead, wide, above, behind] =
        targets_at(&mut server, [(200.0, 110.0), (100.0, -62.0), (0.0, 280.0), (-30.0, 0.0)]);
    let cone = Targeting::default().with_cone(Vec2::X * 5.0, 60.0);
    assert_eq!(victims(&mut server, Vec2::ZERO, 2, cone.clone()), [ahead, wide]);
    let turned = Transform::from_rotation(Quat::from_rotation_z(FRAC_PI_2));
    let mirrored = Transform::from_scale(vec3(-1.0, 1.0, 1.0));
    for (transform, expected) in [(turned, above), (mirrored, behind)] {
        let wizard = server.spawn(transform);
        assert_eq!(victims(&mut server, wizard, 1, cone.clone()), [expected]);
        assert_eq!(victims(&mut server, Vec2::ZERO, 1, (cone.clone(), transform)), [expected]);
    }
    let fan = server.spawn((
        ChainLightning::default().with_fan(4).with_forks(0),
        cone.with_cone(Vec2::X, 70.0),
    ));
    server.run(60);
    assert_eq!(victims_of(&server, fan), [wide, ahead]);
}

#[test]
fn a_cone_limits_the_jump_to_a_conductor() {
    let cone = Targeting::default().with_cone(Vec2::X, 60.0);
    for (post, is_hit) in [(vec2(250.0, 0.0), true), (vec2(0.0, 250.0), false)] {
        let mut server = hit_server();
        target_at(&mut server, -50.0);
        let [target] = targets_at(&mut server, [(250.0, 250.0)]);
        server.spawn((Conductor::Point, at(post)));
        assert_eq!(victims(&mut server, Vec2::ZERO, 1, cone.clone()) == [target], is_hit);
    }
}

#[test]
fn a_beam_lets_go_when_its_caster_turns_away() {
    let mut server = hit_server();
    target_at(&mut server, 100.0);
    let wizard = server.spawn(Transform::default());
    server.spawn((ChainBeam::new(wizard), Targeting::default().with_cone(Vec2::X, 90.0)));
    for (angle, releases) in [(0.0, 0), (0.7, 0), (0.9, 1)] {
        server.entity(wizard).insert(Transform::from_rotation(Quat::from_rotation_z(angle)));
        server.run(2);
        assert_eq!(events::<ChainUnlinked>(&server).len(), releases);
    }
}

#[test]
fn an_excluded_entity_is_never_chosen() {
    let mut server = hit_server();
    let [first, second, third] =
        [50.0, 100.0, 150.0].map(|x| server.spawn((ChainTarget, Attraction(1.0), at(Vec2::X * x))));
    let targeting = Targeting::default().with_excluded([third]).with_excluded([first]);
    assert_eq!(victims(&mut server, Vec2::ZERO, 3, targeting.clone()), [second]);
    assert_eq!(storm_victims(&mut server, (seeking_storm(), targeting.clone())), [second]);
    let aimed = server.spawn((ChainLightning::default().with_first_target(first), targeting));
    server.run(60);
    assert_eq!(victims_of(&server, aimed), [second]);
}

#[test]
fn a_weapon_takes_the_team_of_its_caster_from_the_first_frame() {
    let [heroes, goblins] = [LightningLayers::new(0b01, 0b10), LightningLayers::new(0b10, 0b01)];
    let mut server = hit_server();
    let [hero, goblin] = [(heroes, 50.0), (goblins, 100.0)]
        .map(|(team, x)| server.spawn((ChainTarget, team, at(Vec2::X * x))));
    // It stops only the goblins' lightning, and the hero is in front of it.
    server.spawn((long_wall(75.0), heroes));
    let targeting = Targeting::default().with_caster_team(true);
    for (team, enemy) in [(heroes, goblin), (goblins, hero)] {
        let wizard = server.spawn((team, Transform::default(), Visibility::default()));
        let wand = server.spawn((ChildOf(wizard), Transform::default()));
        assert_eq!(victims(&mut server, wand, 2, targeting.clone()), [enemy]);
        assert_eq!(
            victims(&mut server, Vec2::ZERO, 2, (targeting.clone(), ChildOf(wizard))),
            [enemy]
        );

        let last_spell = server.spawn((ChainLightning::new(wand), targeting.clone()));
        server.entity(wizard).despawn();
        server.run(60);
        assert_eq!(victims_of(&server, last_spell), [enemy]);
    }
}

#[test]
fn casts_that_spread_avoid_targets_that_are_about_to_be_hit() {
    let spreading = Targeting::default().with_avoids_taken_targets(true);
    for frames_apart in [0, 1] {
        let mut server = hit_server();
        let [first, second, third] = [50.0, 100.0, 150.0].map(|x| target_at(&mut server, x));
        server.spawn((Lightning::between(Vec2::ZERO, first), Strike::default()));
        let chain = ChainLightning::default().with_max_hops(1);
        let casts = [(); 3].map(|()| {
            let cast = server.spawn((chain, spreading.clone()));
            server.run(frames_apart);
            cast
        });
        server.run(60);
        assert_eq!(casts.map(|cast| victims_of(&server, cast)[0]), [second, third, first]);

        let beams = [(); 2]
            .map(|()| server.spawn((ChainBeam::default().with_max_hops(1), spreading.clone())));
        server.run(9);
        assert_eq!(beams.map(|beam| victims_of(&server, beam)), [[first], [second]]);
    }
    let mut server = hit_server();
    let rods = [50.0, 100.0].map(|x| server.spawn((Attraction(1.0), at(Vec2::X * x))));
    assert_eq!(storm_victims(&mut server, (seeking_storm().with_warning(0.5), spreading)), rods);
}

#[test]
fn a_bad_value_gets_one_warning() {
    let mut server = hit_server();
    server.logs.listen();
    let behind = server.spawn((ChainTarget, TargetRadius(f32::NAN), at(Vec2::X * -100.0)));
    for (direction, degrees) in
        [(Vec2::X, f32::NAN), (Vec2::X, 1e9), (Vec2::ZERO, 10.0), (Vec2::NAN, 10.0)]
    {
        let options =
            (Targeting::default().with_cone(direction, degrees), LightningScale(f32::NAN));
        assert_eq!(victims(&mut server, Vec2::ZERO, 1, options), [behind]);
    }
    server.logs.expect(&[
        "Targeting::cone_degrees",
        "Targeting::cone_direction",
        "TargetRadius",
        "LightningScale",
    ]);
}
