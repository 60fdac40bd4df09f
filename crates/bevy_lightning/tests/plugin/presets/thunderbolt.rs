use crate::support::*;

fn length(path: &[Vec2]) -> f32 {
    path.windows(2).map(|ends| ends[0].distance(ends[1])).sum()
}

fn median(mut values: Vec<f32>) -> f32 {
    values.sort_by(f32::total_cmp);
    values[values.len() / 2]
}

#[test]
fn it_is_a_tree_of_long_branches_that_spread_downwards_and_fork_again() {
    let mut server = Server::new();
    let [mut long, mut short, mut nested, mut downwards] = [(); 4].map(|()| Vec::new());
    for seed in 0..41 {
        let lightning = Lightning::between(Vec2::Y * 760.0, Vec2::ZERO).with_seed(seed);
        let entity = server.spawn((lightning, LightningStyle::thunderbolt()));
        server.run(1);
        let paths = bolts(&mut server, entity).remove(0).paths;
        let (trunk, forks) = (length(&paths[0].points), &paths[1..]);
        let chord = |fork: &DrawnPath| fork.points[fork.points.len() - 1] - fork.points[0];
        let count =
            |is: &dyn Fn(&DrawnPath) -> bool| forks.iter().filter(|fork| is(fork)).count() as f32;
        // By the measures that are hardest to meet: a fork's straight line, and the trunk's whole
        // path.
        long.push(count(&|fork| chord(fork).length() > trunk / 10.0));
        short.push(count(&|fork| chord(fork).length() < 8.0) / forks.len() as f32);
        nested.push(count(&|fork| fork.depth > 1 && chord(fork).length() > 30.0));
        downwards.push(count(&|fork| chord(fork).y < 0.0) / forks.len() as f32);
    }
    let figures = [long, short, nested, downwards].map(median);
    println!("{figures:?}");
    assert!(
        figures[0] >= 8.0 && figures[1] <= 0.25 && figures[2] >= 8.0 && figures[3] > 0.9,
        "{figures:?}"
    );
}

#[test]
fn forks_keep_to_their_least_angle_and_their_generations() {
    let mut server = Server::new();
    let branches = Branches::default()
        .with_chance(1.0)
        .with_max_depth(1)
        .with_generations(3)
        .with_min_angle_degrees(30.0);
    let entity = server.spawn((test_lightning(), straight_style(|_| {}).with_branches(branches)));
    server.run(1);
    let paths = bolts(&mut server, entity).remove(0).paths;
    assert_eq!(paths.len(), 1 + 7);
    for fork in &paths[1..] {
        let degrees =
            (fork.points[fork.points.len() - 1] - fork.points[0]).to_angle().abs().to_degrees();
        assert!((29.9..40.1).contains(&degrees), "{degrees}");
    }
}
