//! The shapes that levels are made of.

use crate::support::*;

/// Sends many bolts from left to right, which must arrive and never be `inside`.
fn assert_routes_around(server: &mut Server, inside: impl Fn(Vec2) -> bool) {
    let unobstructed = server.spawn((test_lightning(), IgnoreObstacles));
    let lightning = server.spawn((test_lightning(), LightningStyle::storm()));
    server.run(1);
    assert!(dense_points(server, unobstructed).into_iter().any(&inside), "it is not in the way");
    for _ in 0..30 {
        server.run(7);
        assert_eq!(ends(server, lightning), (LEFT, RIGHT));
        assert_eq!(dense_points(server, lightning).into_iter().find(|point| inside(*point)), None);
    }
}

/// A cup that opens to the left, around `RIGHT` if it is put there.
fn cup() -> Vec<Vec2> {
    [(-50, 60), (40, 60), (40, -60), (-50, -60), (-50, -40), (20, -40), (20, 40), (-50, 40)]
        .map(|corner| IVec2::from(corner).as_vec2())
        .into()
}

fn is_in_cup(point: Vec2) -> bool {
    Rect::new(-50.0, -60.0, 40.0, 60.0).contains(point) && (point.x > 20.0 || point.y.abs() > 40.0)
}

#[test]
fn bolts_go_around_a_capsule() {
    let mut server = Server::new();
    let transform =
        Transform::from_rotation(Quat::from_rotation_z(0.5)).with_scale(Vec3::splat(2.0));
    server.spawn((LightningObstacle::Capsule { radius: 12.0, length: 50.0 }, transform));
    assert_routes_around(&mut server, |point| {
        let local = Vec2::from_angle(-0.5).rotate(point);
        local.distance(Vec2::Y * local.y.clamp(-50.0, 50.0)) < 24.0
    });
}

#[test]
fn bolts_go_around_a_concave_polygon_and_into_its_hollow() {
    for (center, mirror) in [(Vec2::ZERO, 1.0), (RIGHT, -1.0)] {
        let mut server = Server::new();
        server.spawn((PolygonObstacle(cup()), at(center).with_scale(vec3(mirror, 1.0, 1.0))));
        assert_routes_around(&mut server, |point| is_in_cup((point - center) * vec2(mirror, 1.0)));
    }
}

#[test]
fn a_polygon_is_solid() {
    let mut server = Server::new();
    let rock =
        server.spawn(PolygonObstacle(cup().into_iter().map(|corner| corner * 100.0).collect()));
    let inside = Vec2::X * 3000.0;
    let [from_inside, to_inside] = [(inside, inside + 9.0), (LEFT, inside)]
        .map(|(from, to)| server.spawn(Lightning::between(from, to)));
    server.run(1);
    assert_eq!([from_inside, to_inside].map(|it| blocker(&mut server, it)), [Some(rock); 2]);
    assert_eq!(bolts(&mut server, from_inside), []);
    assert!(ends(&mut server, to_inside).1.distance(Vec2::X * 2000.0) < 0.6);
}

#[test]
fn bolts_stay_above_terrain() {
    let mut server = Server::new();
    let height = |x: f32| 70.0 - 1.2 * x.abs().min(100.0);
    let terrain = (-40..=40).map(|index| index as f32 * 25.0).map(|x| vec2(x, height(x)));
    server.spawn(PolylineObstacle(terrain.collect()));
    assert_routes_around(&mut server, |point| point.y < height(point.x));
}

#[test]
fn a_faulty_outline_gets_one_warning_that_names_the_fault() {
    let square = [(-20.0, -20.0), (20.0, -20.0), (20.0, 20.0), (-20.0, 20.0)].map(Vec2::from);
    let [a, b, c, d] = square;
    for (corners, fault, blocks) in [
        (vec![a, b, c, d], None, true),
        (vec![a, c, b, d], Some("crosses itself"), true),
        (vec![a, b, b, c, d], Some("repeats a point: 1 and 2"), true),
        (vec![a, b, c, d, a], Some("repeats a point: 0 and 4"), true),
        (vec![a, b, Vec2::NAN, d], Some("point 2 is [NaN, NaN]"), false),
        (vec![a, b], Some("has 2 points"), false),
        (vec![a; 70_000], Some("has 70000 points"), false),
        (vec![a, b, c * 1e30], Some("too large"), false),
    ] {
        let mut server = Server::new();
        server.logs.listen();
        let polygon = server.spawn(PolygonObstacle(corners));
        let lightning = server.spawn(Lightning::between(LEFT, Vec2::X * 15.0));
        for frame in 0..3 {
            server.entity(polygon).insert(at(Vec2::Y * frame as f32));
            server.run(1);
        }
        server.logs.expect(fault.as_slice());
        assert_eq!(blocker(&mut server, lightning).is_some(), blocks, "{fault:?}");
    }
    let mut server = Server::new();
    server.logs.listen();
    server.spawn(PolylineObstacle(vec![a, Vec2::INFINITY]));
    server.spawn(LightningObstacle::Capsule { radius: 1.0, length: -1.0 });
    server.spawn(TileObstacle::from_fn(UVec2::ONE, Vec2::NAN, |_| true));
    let huge = TileObstacle::new(UVec2::MAX, Vec2::ONE);
    server.run(3);
    assert_eq!(huge.size().element_product(), TileObstacle::MAX_TILES);
    server.logs.expect(&[
        "PolylineObstacle",
        "LightningObstacle",
        "`TileObstacle` of",
        "is cut to",
    ]);
}

#[test]
fn a_grid_of_tiles_blocks_where_its_tiles_are_solid() {
    let level = levels::Level::cave(IVec2::new(45, 27), 3);
    let tiles = TileObstacle::from_fn(level.size.as_uvec2(), vec2(32.0, 20.0), |tile| {
        level.is_wall(tile.as_ivec2())
    });
    let transform = at(vec2(500.0, -70.0)).with_rotation(Quat::from_rotation_z(0.3));
    let mut server = Server::new();
    let grid = server.spawn((tiles.clone(), transform));
    let spawn = |tile: IVec2| {
        let center = tiles.tile_center(tile.as_uvec2());
        assert_eq!(tiles.tile_at(center + 9.0), Some(tile.as_uvec2()));
        let start = transform.transform_point(center.extend(0.0)).xy();
        server.spawn(Lightning::between(start, start + 3.0))
    };
    let lightnings: Vec<Entity> = level.tiles().map(spawn).collect();
    server.run(1);
    let blocked = with_query(&mut server, move |query| {
        lightnings.iter().map(|it| query.blocked_by(*it) == Some(grid)).collect::<Vec<_>>()
    });
    assert!(level.tiles().map(|tile| level.is_wall(tile)).eq(blocked));
    assert_eq!((tiles.tile_at(Vec2::X * 721.0), tiles.is_solid(UVec2::MAX)), (None, false));
}

#[test]
fn tiles_can_be_set_while_the_game_runs() {
    let mut server = Server::new();
    let on_the_wall = |tile: UVec2| (tile.as_ivec2() - 10).abs().max_element() == 3;
    let grid = server.spawn((
        TileObstacle::from_fn(UVec2::splat(21), Vec2::splat(20.0), on_the_wall),
        at(RIGHT),
    ));
    let lightning = server.spawn(test_lightning());
    for is_shut in [true, false, true, false] {
        server.entity(grid).get_mut::<TileObstacle>().unwrap().set(uvec2(13, 9), is_shut);
        server.run(2);
        assert_eq!(blocker(&mut server, lightning), is_shut.then_some(grid));
    }
    let tiles = server.world().get::<TileObstacle>(grid).unwrap().clone();
    assert_routes_around(&mut server, |point| {
        tiles.tile_at(point - RIGHT).is_some_and(|tile| tiles.is_solid(tile))
    });
}

#[test]
fn a_search_that_a_limit_stops_gets_one_warning() {
    // Each of a thousand legs may have 15 corners, and the first needs more.
    let level = levels::Level::maze(IVec2::splat(41), 1);
    let tiles = TileObstacle::from_fn(UVec2::splat(41), Vec2::splat(32.0), |tile| {
        level.is_wall(tile.as_ivec2())
    });
    let [start, end] = [1, 39].map(|tile| tiles.tile_center(UVec2::splat(tile)));
    let mut server = Server::new();
    server.logs.listen();
    let grid = server.spawn(tiles);
    let lightning = server.spawn(Lightning::through([start].into_iter().chain([end; 1000])));
    let plain = server.spawn(Lightning::between(start, end));
    server.run(3);
    server.logs.expect(&["MAX_ROUTE_STEPS"]);
    assert_eq!([lightning, plain].map(|it| blocker(&mut server, it)), [Some(grid), None]);
}

/// Spawns `obstacle` turned by 45° under a squashed parent, as isometric maps are, and checks that
/// it blocks at the `points` of its own space that are `inside`.
fn assert_keeps_its_shape_under_shear(
    obstacle: impl Bundle,
    points: impl Iterator<Item = Vec2>,
    inside: impl Fn(Vec2) -> bool,
) {
    let mut server = Server::new();
    let turned = Transform::from_rotation(Quat::from_rotation_z(std::f32::consts::FRAC_PI_4));
    let squashed = Transform::from_scale(vec3(1.0, 0.5, 1.0));
    let parent = server.spawn(squashed);
    server.spawn((obstacle, turned, ChildOf(parent)));
    let probes: Vec<(Vec2, Entity)> = points
        .map(|point| {
            let start = (squashed * (turned * point.extend(0.0))).xy();
            (point, server.spawn(Lightning::between(start, start + 0.1)))
        })
        .collect();
    server.run(1);
    for (point, probe) in probes {
        assert_eq!(blocker(&mut server, probe).is_some(), inside(point), "{point}");
    }
}

#[test]
fn every_shape_follows_a_shear() {
    let tiles = TileObstacle::from_fn(UVec2::splat(8), Vec2::splat(32.0), |tile| tile.x == 4);
    let grid = || (0..64).map(|index| (uvec2(index % 8, index / 8).as_vec2() - 3.5) * 32.0);
    assert_keeps_its_shape_under_shear(tiles, grid(), |point| point.x == 16.0);
    let rectangle = LightningObstacle::Rectangle(vec2(70.0, 200.0));
    assert_keeps_its_shape_under_shear(rectangle, grid(), |point| {
        point.x.abs() < 35.0 && point.y.abs() < 100.0
    });
    let circle = LightningObstacle::Circle(100.0);
    assert_keeps_its_shape_under_shear(circle, grid(), |point| point.length() < 100.0);
    let capsule = LightningObstacle::Capsule { radius: 55.0, length: 100.0 };
    assert_keeps_its_shape_under_shear(capsule, grid(), |point| {
        point.distance(Vec2::Y * point.y.clamp(-50.0, 50.0)) < 55.0
    });
}

#[test]
fn an_isometric_wall_has_no_seams_and_its_door_is_open() {
    for is_open in [false, true] {
        let mut server = Server::new();
        let on_the_wall = |tile: UVec2| (tile.as_ivec2() - 10).abs().max_element() == 3;
        let mut tiles = TileObstacle::from_fn(UVec2::splat(21), Vec2::splat(30.0), on_the_wall);
        tiles.set(uvec2(13, 9), !is_open);
        let parent = server.spawn(at(RIGHT).with_scale(vec3(1.0, 0.5, 1.0)));
        let turned = Transform::from_rotation(Quat::from_rotation_z(0.785));
        let grid = server.spawn((tiles.clone(), turned, ChildOf(parent)));
        let lightning = server.spawn(test_lightning());
        server.run(1);
        assert_eq!(blocker(&mut server, lightning), (!is_open).then_some(grid));
        let to_local = server.world().get::<GlobalTransform>(grid).unwrap().affine().inverse();
        assert!(dense_points(&mut server, lightning).into_iter().every(|point| {
            let tile = tiles.tile_at(to_local.transform_point3(point.extend(0.0)).xy());
            !tile.is_some_and(|tile| tiles.is_solid(tile))
        }));
    }
}
