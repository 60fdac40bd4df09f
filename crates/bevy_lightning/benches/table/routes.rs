//! Single routes on generated levels, beside `polyanya`.

use bevy::prelude::*;
use levels::Level;
use lightning_core::{Course, Obstacle, Obstacles, Router};
use polyanya::{Coords, Mesh, Triangulation};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{Row, Samples, hordes::TILE, rig::milliseconds};

/// That of the default style.
const CLEARANCE: f32 = 21.6;
/// With this much, a gap of one tile is too narrow for the first search.
const LARGE_CLEARANCE: f32 = 4.0 * CLEARANCE;
const REPEATS: usize = 5;

fn center(tile: IVec2) -> Vec2 {
    (tile.as_vec2() + 0.5) * TILE
}

fn obstacles(level: &Level) -> Obstacles {
    let mut obstacles = Obstacles::default();
    for (id, wall) in (0..).zip(level.walls()) {
        obstacles.push(Obstacle::rectangle(id, center(wall), Vec2::splat(TILE), Vec2::X));
    }
    obstacles
}

/// In tiles, as `polyanya`'s tolerances are made for units of about that size.
fn navigation_mesh(level: &Level) -> Mesh {
    let outline = |low: IVec2, high: IVec2| {
        [low, low.with_x(high.x), high, low.with_y(high.y)]
            .map(|corner| corner.as_vec2().to_array().into())
    };
    let mut triangulation = Triangulation::from_outer_edges(&outline(IVec2::ZERO, level.size));
    level.walls().for_each(|wall| triangulation.add_obstacle(outline(wall, wall + 1)));
    let mut mesh = triangulation.as_navmesh();
    while mesh.merge_polygons() {}
    mesh.bake();
    mesh
}

/// Pairs of tiles with a path of at most `max_moves` between them.
fn endpoint_pairs(level: &Level, count: usize, max_moves: u32) -> Vec<[IVec2; 2]> {
    let (floor, mut random) = (level.floor(), Random::seed_from_u64(1));
    let pairs =
        std::iter::repeat_with(|| [(); 2].map(|()| floor[random.random_range(0..floor.len())]));
    let fits = |[from, to]: &[IVec2; 2]| {
        level.steps_from(*from)[level.index(*to)].is_some_and(|found| found <= max_moves)
    };
    pairs.filter(fits).take(count).collect()
}

/// For each solver, the mean and the worst of each problem's median milliseconds.
fn time_solvers<const N: usize>(
    endpoint_pairs: &[[IVec2; 2]],
    mut solvers: [&mut dyn FnMut(IVec2, IVec2); N],
) -> [(f64, f64); N] {
    let mut samples: [Vec<Samples>; N] =
        [(); N].map(|()| endpoint_pairs.iter().map(|_| Samples::default()).collect());
    for _ in 0..REPEATS {
        for (solve, samples) in solvers.iter_mut().zip(&mut samples) {
            for (&[from, to], samples) in endpoint_pairs.iter().zip(samples) {
                samples.0.push(milliseconds(|| solve(from, to)));
            }
        }
    }
    samples.map(|samples| {
        let medians = || samples.iter().map(Samples::median);
        (medians().sum::<f64>() / endpoint_pairs.len() as f64, medians().fold(0.0, f64::max))
    })
}

fn router(level: &Level, clearance: f32, is_open: bool) -> impl FnMut(IVec2, IVec2) + use<> {
    let (obstacles, mut router) = (obstacles(level), Router::default());
    move |from, to| {
        let mut course = Course::between(center(from), center(to));
        assert_eq!(router.route(&mut course, &obstacles, [], clearance).is_none(), is_open);
    }
}

pub fn measure() -> Vec<Row> {
    let rooms = Level::rooms(IVec2::new(73, 73), 12, 1);
    let mut mesh = Mesh::default();
    let meshing = milliseconds(|| mesh = navigation_mesh(&rooms));
    let indexing = milliseconds(|| _ = obstacles(&rooms));
    let mut polyanya = |from: IVec2, to: IVec2| {
        let [from, to] =
            [from, to].map(|tile| Coords::on_mesh((tile.as_vec2() + 0.5).to_array().into()));
        assert!(mesh.path(from, to).is_some());
    };
    let [ours, theirs] = time_solvers(
        &endpoint_pairs(&rooms, 300, 100),
        [&mut router(&rooms, CLEARANCE, true), &mut polyanya],
    );
    println!("{:<28}{:>10}{:>10}{:>10}", "ms for a route", "mean", "worst", "set-up");
    for (name, (mean, worst), set_up) in [("ours", ours, indexing), ("polyanya", theirs, meshing)] {
        println!("{name:<28}{mean:>10.3}{worst:>10.3}{set_up:>10.3}");
    }

    let size = IVec2::splat(256);
    let levels = [
        ("rooms", Level::rooms(size, 12, 1)),
        ("cave", Level::cave(size, 1)),
        ("maze", Level::maze(size, 1)),
        ("rubble", Level::scatter(size, 0.37, 4)),
    ];
    let [worst, worst_narrow] =
        [("", CLEARANCE), (", narrow", LARGE_CLEARANCE)].map(|(kind, clearance)| {
            levels.iter().fold(0.0, |worst: f64, (name, level)| {
                let pairs = endpoint_pairs(level, 30, u32::MAX);
                let [(mean, slowest)] = time_solvers(&pairs, [&mut router(level, clearance, true)]);
                println!("{:<28}{mean:>10.3}{slowest:>10.3}", format!("{name}, 256×256{kind}"));
                worst.max(slowest)
            })
        });
    let mut sealed = Level::rooms(size, 12, 1);
    let vault = IVec2::splat(126);
    for door in
        sealed.doorways.clone().into_iter().filter(|door| (door - vault).abs().max_element() < 20)
    {
        sealed.set(door, true);
    }
    let [(_, refusal)] =
        time_solvers(&[[IVec2::splat(6), vault]], [&mut router(&sealed, CLEARANCE, false)]);
    println!();
    vec![
        ("route_vs_polyanya", ours.0 / theirs.0),
        ("worst_route_ms_256", worst),
        ("worst_narrow_route_ms_256", worst_narrow),
        ("refusal_ms_256", refusal),
    ]
}
