use std::f32::consts::TAU;

use crate::support::*;

fn undisplaced(lightning: Lightning, transform: Transform) -> Vec<Vec2> {
    let mut server = Server::new();
    let entity = server.spawn((lightning, transform, straight_style(|_| {})));
    server.run(1);
    trunk(&mut server, entity)
}

#[test]
fn stops_may_mix_points_and_entities() {
    let mut server = Server::new();
    let relay = server.spawn(at(Vec2::Y * 80.0));
    let lightning =
        server.spawn(Lightning::through([LEFT.into(), Endpoint::from(relay), RIGHT.into()]));
    server.run(1);
    let trunk = trunk(&mut server, lightning);
    assert_eq!([trunk[0], trunk[128], trunk[256]], [LEFT, Vec2::Y * 80.0, RIGHT]);
}

#[test]
fn a_curve_is_followed_closely() {
    let height = |x: f32| 60.0 * (x / 50.0).sin();
    let trunk = undisplaced(
        Lightning::along(FunctionCurve::new(Interval::new(-300.0, 300.0).unwrap(), |x| {
            Vec2::new(x, height(x))
        })),
        default(),
    );
    assert_eq!((trunk[0].x, trunk[trunk.len() - 1].x), (-300.0, 300.0));
    assert!(trunk.iter().every(|point| (point.y - height(point.x)).abs() < 4.0));

    let bezier =
        CubicBezier::new([[LEFT, Vec2::Y * 200.0, Vec2::Y * -200.0, RIGHT]]).to_curve().unwrap();
    let trunk = undisplaced(Lightning::along(&bezier), default());
    assert!(
        bezier
            .iter_positions(20)
            .every(|on_curve| trunk.iter().any(|point| point.distance(on_curve) < 3.0))
    );
}

#[test]
fn a_circle_closes_and_is_stretched_by_its_transform() {
    let circle = Lightning::along(FunctionCurve::new(Interval::UNIT, |t: f32| {
        Vec2::from_angle(t * TAU) * 100.0
    }));
    assert_eq!((circle.from, circle.via.len()), (circle.to, 3));
    let trunk = undisplaced(circle, Transform::from_scale(Vec3::new(2.0, 1.0, 1.0)));
    assert!(
        trunk.iter().every(|point| ((*point / Vec2::new(2.0, 1.0)).length() - 100.0).abs() < 1.0)
    );
}

#[cfg(feature = "lyon")]
#[test]
fn an_outline_keeps_its_corners() {
    use lyon_path::{Path, math::point};
    let mut builder = Path::builder();
    builder.begin(point(0.0, 0.0));
    builder.line_to(point(200.0, 0.0));
    builder.quadratic_bezier_to(point(200.0, 150.0), point(0.0, 150.0));
    builder.close();
    let trunk = undisplaced(Lightning::along_path(&builder.build()), default());
    assert_eq!((trunk[0], trunk[trunk.len() - 1]), (Vec2::ZERO, Vec2::ZERO));
    assert!(trunk.contains(&(Vec2::X * 200.0)) && trunk.contains(&(Vec2::Y * 150.0)));
    assert!(trunk.iter().any(|point| point.distance(Vec2::new(150.0, 112.5)) < 3.0));
    assert_eq!(Lightning::along_path(&Path::new()), Lightning::default());
}
