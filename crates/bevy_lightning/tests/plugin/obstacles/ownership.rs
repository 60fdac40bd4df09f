//! Which obstacles count as a lightning's own, and the limits on routing around the others.

use crate::support::*;

fn hull(server: &mut Server, parent: Entity) -> Entity {
    server.spawn((LightningObstacle::Circle(30.0), ChildOf(parent)))
}

#[test]
fn an_obstacle_on_a_descendant_of_the_caster_is_its_own() {
    let mut server = Server::new();
    record_events::<Struck>(&mut server);
    let caster = server.spawn((at(LEFT), Lightning::between(Vec2::ZERO, RIGHT - LEFT)));
    let [muzzle, art] = [(); 2].map(|()| server.spawn((Transform::default(), ChildOf(caster))));
    hull(&mut server, art);
    let lightnings = [
        caster,
        server.spawn(Lightning::between(caster, RIGHT)),
        server.spawn(Lightning::between(muzzle, RIGHT)),
        server.spawn((Lightning::between(Vec2::ZERO, RIGHT - LEFT), ChildOf(caster))),
    ];
    let stranger = server.spawn(test_lightning());
    server.spawn((ChainTarget, at(Vec2::ZERO)));
    server.spawn(ChainLightning::new(caster));
    server.spawn((ChainLightning::default(), ChildOf(caster)));
    server.run(10);
    assert_eq!(lightnings.map(|lightning| ends(&mut server, lightning)), [(LEFT, RIGHT); 4]);
    assert_eq!(bolts(&mut server, stranger), []);
    let hits: Vec<_> =
        timed_events::<Struck>(&server).iter().map(|(_, hit)| hit.position).collect();
    assert_eq!(hits, [Vec2::ZERO; 2]);
}

#[test]
fn a_targets_child_is_a_shield_unless_it_is_part_of_the_body() {
    let mut server = Server::new();
    let level = server.spawn((Transform::default(), Visibility::default()));
    let [caster, target] =
        [LEFT, RIGHT].map(|position| server.spawn((at(position), ChildOf(level))));
    let shield = hull(&mut server, target);
    let aimed = server.spawn((Lightning::between(caster, target), ChildOf(level)));
    let stray = server.spawn((test_lightning(), ChildOf(level)));
    server.run(1);
    assert_eq!([aimed, stray].map(|it| blocker(&mut server, it)), [Some(shield); 2]);
    server.entity(shield).insert(PartOfBody);
    server.run(1);
    assert_eq!([aimed, stray].map(|it| blocker(&mut server, it)), [None, Some(shield)]);
}

#[test]
fn a_door_is_as_open_at_any_unit() {
    // A room with a door of 0.4 m, or a crack of 2 mm, in a style made for 50 units to the metre.
    for (door, is_open) in [(0.4, true), (0.002, false)] {
        for metre in [0.001, 0.1, 1.0, 50.0, 5000.0] {
            let mut server = Server::new();
            record_events::<ChainHop>(&mut server);
            let jamb = 0.5 + door / 2.0;
            let walls = [(0.0, jamb, 0.2, 1.0), (0.0, -jamb, 0.2, 1.0), (2.0, 0.0, 0.2, 2.0)];
            for (x, y, width, height) in
                walls.into_iter().chain([(1.0, 1.0, 2.2, 0.2), (1.0, -1.0, 2.2, 0.2)])
            {
                let wall = LightningObstacle::Rectangle(vec2(width, height) * metre);
                server.spawn((wall, at(vec2(x, y) * metre)));
            }
            let from = server.spawn(at(vec2(-2.0, 0.7) * metre));
            let to = server.spawn((ChainTarget, at(vec2(1.0, 0.5) * metre)));
            let scaled = Transform::from_scale(Vec3::splat(metre / 50.0));
            let restyled = style_with(|style| {
                style.look.glow_width *= metre / 50.0;
                style.look.core_width *= metre / 50.0;
            });
            let lightning = server.spawn((Lightning::between(from, to), scaled));
            let thin = server.spawn((Lightning::between(from, to), restyled));
            server.spawn((ChainLightning::new(from).with_range(9.0 * metre), scaled));
            server.run(8);
            assert_eq!(blocker(&mut server, lightning).is_none(), is_open, "{door} at {metre}");
            assert!(!is_open || blocker(&mut server, thin).is_none(), "{metre}");
            assert_eq!(timed_events::<ChainHop>(&server).len(), usize::from(is_open));
        }
    }
}

#[test]
fn the_walls_of_a_level_are_not_the_hull_of_a_wizard_who_stands_in_one() {
    let mut server = Server::new();
    record_events::<Struck>(&mut server);
    let level = server.spawn((Transform::default(), Visibility::default()));
    let solid = TileObstacle::from_fn(UVec2::splat(20), Vec2::splat(9.0), |_| true);
    let grid = server.spawn((solid, ChildOf(level)));
    let wall = server.spawn((LightningObstacle::Circle(9.0), at(LEFT), ChildOf(level)));
    let wizards = [Vec2::ZERO, LEFT].map(|position| server.spawn((at(position), ChildOf(level))));
    let [in_grid, in_wall] = wizards.map(|wizard| server.spawn(Lightning::between(wizard, RIGHT)));
    let scenery = server.spawn((Lightning::between(Vec2::ZERO, RIGHT), ChildOf(level)));
    let storm = Storm::between(Rect::from_corners(LEFT, LEFT), Rect::default()).with_rate(99.0);
    server.spawn((storm.with_seed(1), ChildOf(level)));
    server.run(20);
    assert_eq!(
        [in_grid, in_wall, scenery].map(|it| blocker(&mut server, it)),
        [grid, wall, grid].map(Some)
    );
    assert_eq!(timed_events::<Struck>(&server)[0].1.blocked_by, Some(wall));
}
