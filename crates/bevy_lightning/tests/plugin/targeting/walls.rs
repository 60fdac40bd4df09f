//! A search skips the targets behind a wall that has blocked an earlier one. That must not change what it finds.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;

#[test]
fn a_fan_hits_the_targets_that_it_would_hit_one_at_a_time() {
    let (mut reached, mut walled_off) = (0, 0);
    for seed in 0..30 {
        let (mut server, mut random) = (hit_server(), Random::seed_from_u64(seed));
        let mut point = |size: f32| (Vec2::from_array(random.random()) - 0.5) * size;
        for _ in 0..3 {
            let (center, direction) = (point(300.0), point(1.0).normalize());
            let rotation = Quat::from_rotation_z(direction.to_angle());
            // Each wall is made of pieces, with a gap that may be wide enough for a bolt.
            let (length, gap) = (point(800.0).x.abs() + 20.0, point(30.0).x.max(0.0));
            for side in [-0.5, 0.5] {
                let place = at(center + direction * side * (length + gap)).with_rotation(rotation);
                server.spawn((LightningObstacle::Rectangle(vec2(length, 8.0)), place));
            }
        }
        let targets: Vec<Entity> =
            (0..40).map(|_| server.spawn((ChainTarget, at(point(420.0))))).collect();
        let chain = ChainLightning::default().with_fan(40).with_forks(0).with_max_hops(40);
        let fan = server.spawn(chain);
        let only = |target: Entity| TargetRule::new(move |it| (it.entity == target).then_some(0.0));
        let singles: Vec<Entity> =
            targets.iter().map(|target| server.spawn((chain, only(*target)))).collect();
        server.run(8);
        let mut expected: Vec<Entity> =
            singles.iter().flat_map(|it| victims_of(&server, *it)).collect();
        let mut actual = victims_of(&server, fan);
        (reached, walled_off) = (reached + actual.len(), walled_off + 40 - actual.len());
        actual.sort();
        expected.sort();
        assert_eq!(actual, expected, "seed {seed}");
    }
    assert!(reached > 300 && walled_off > 300, "{reached}, {walled_off}");
}
