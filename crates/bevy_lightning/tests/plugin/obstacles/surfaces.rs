use crate::support::*;

/// Fires straight strikes from `from` at each of `ends`. Returns where each stopped, and the normal there.
fn stops(
    obstacle: impl Bundle,
    from: Vec2,
    ends: impl IntoIterator<Item = Vec2>,
) -> Vec<(Vec2, Vec2)> {
    let mut server = recording_server();
    server.spawn(obstacle);
    let spawn =
        |to| server.spawn((Lightning::between(from, to), Strike::default(), Routing::Straight));
    let strikes = ends.into_iter().map(spawn).count();
    server.run(8);
    let blocked: Vec<_> =
        events::<LightningBlocked>(&server).iter().map(|it| (it.position, it.normal)).collect();
    let struck: Vec<_> =
        events::<Struck>(&server).iter().map(|it| (it.position, it.normal.unwrap())).collect();
    assert!(struck == blocked && struck.len() == strikes);
    struck
}

fn row(y: f32, half_width: f32) -> impl Iterator<Item = Vec2> {
    (-400..=400).map(move |step| vec2(half_width * step as f32 / 400.0, y))
}

#[track_caller]
fn assert_normals(stops: Vec<(Vec2, Vec2)>, expected: impl Fn(Vec2) -> Vec2) {
    for (position, normal) in stops {
        assert!(normal.distance(expected(position)) < 0.01, "{normal} at {position}");
    }
}

#[test]
fn round_and_turned_shapes_give_their_outward_normal() {
    let from = Vec2::Y * 300.0;
    assert_normals(
        stops(LightningObstacle::Circle(50.0), from, row(-100.0, 60.0)),
        Vec2::normalize,
    );
    let turned = Transform::from_rotation(Quat::from_rotation_z(0.4));
    let slab = (LightningObstacle::Rectangle(vec2(900.0, 10.0)), turned);
    assert_normals(stops(slab, from, row(-100.0, 60.0)), |_| Vec2::from_angle(0.4).perp());
    let capsule = LightningObstacle::Capsule { radius: 30.0, length: 40.0 };
    assert_normals(stops(capsule, Vec2::X * 300.0, row(0.0, 45.0).map(Vec2::perp)), |it| {
        (it - Vec2::Y * it.y.clamp(-20.0, 20.0)).normalize()
    });
}

#[test]
fn seams_between_tiles_and_line_segments_do_not_show() {
    let line = || PolylineObstacle((-50..=50).map(|step| Vec2::X * 8.0 * step as f32).collect());
    for side in [1.0, -1.0] {
        let from = vec2(-150.0, 300.0) * side;
        assert_normals(stops(line(), from, row(-100.0 * side, 200.0)), |_| Vec2::Y * side);
        let tiles = (
            TileObstacle::from_fn(uvec2(400, 2), Vec2::splat(8.0), |tile| tile.x % 2 == tile.y),
            at(Vec2::X * -800.0),
        );
        let stops = stops(tiles, from, row(-100.0 * side, 200.0));
        // A face of this chessboard is hit from outside, never a hidden one.
        assert!(stops.iter().every(
            |(position, normal)| normal.dot(from - *position) > 0.0 && normal.is_normalized()
        ));
    }
}

#[test]
fn a_strike_that_meets_no_surface_has_no_normal_and_one_from_inside_points_back() {
    let mut server = recording_server();
    server.spawn((test_lightning(), Strike::default()));
    server.run(8);
    assert_eq!(events::<Struck>(&server)[0].normal, None);
    drop(server);
    assert_eq!(
        stops(LightningObstacle::Circle(50.0), Vec2::ZERO, [Vec2::X * 100.0]),
        [(Vec2::ZERO, Vec2::NEG_X)]
    );
}
