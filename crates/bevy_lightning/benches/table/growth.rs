//! What grown lightning costs, against `thunderbolt`.

use std::time::Instant;

use bevy::prelude::*;
use bevy_lightning::{Growth, prelude::*};
use lightning_core::internal::{Lanes, count_grown_points};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{
    Row, Samples,
    rig::{Rig, VIEW},
    workload::random_ends,
};

const ROUNDS: u64 = 40;

/// Spawns `count` lightnings, and returns the milliseconds of each of their first `frames`.
fn play(
    rig: &mut Rig,
    bundle: impl Bundle + Clone,
    (count, frames): (u64, usize),
    round: u64,
) -> Vec<f64> {
    let mut random = Random::seed_from_u64(round);
    let spawn = |index: u64| {
        let [from, to] = random_ends(&mut random);
        let lightning = Lightning::between(from, to).with_seed(round * count + index);
        rig.world_mut().spawn((lightning, bundle.clone())).id()
    };
    let entities: Vec<Entity> = (0..count).map(spawn).collect();
    let times = (0..frames).map(|_| rig.frame()).collect();
    entities.into_iter().for_each(|entity| _ = rig.world_mut().despawn(entity));
    rig.frame();
    times
}

pub fn measure() -> Vec<Row> {
    let [scalar, four, widest] = [Lanes::One, Lanes::Four, Lanes::Widest].map(|lanes| {
        let time = |seed: u64| {
            let start = Instant::now();
            std::hint::black_box(count_grown_points(Growth::default(), seed, lanes));
            1e3 * start.elapsed().as_secs_f64()
        };
        Samples((0..ROUNDS).map(time).collect()).median()
    });

    let mut rig = Rig::with_view(VIEW, 1.0, |app| _ = app.add_plugins(LightningPlugin::default()));
    let styles = [LightningStyle::thunderbolt(), LightningStyle::grown()];
    rig.warm_up();
    play(&mut rig, styles[0].clone(), (200, 5), 0);
    let (mut casts, mut crowds): ([Samples; 2], [f64; 2]) = default();
    for round in 0..ROUNDS {
        for (index, style) in styles.iter().enumerate() {
            let strike = (style.clone(), Strike::default());
            // A strike has no length in its first frame, so its shape is made in the second.
            casts[index]
                .0
                .push(play(&mut rig, strike, (50, 2), round).into_iter().fold(0.0, f64::max));
            // These are sums, so that they include the frames in which new bolts are born.
            if round % 10 == 9 {
                crowds[index] +=
                    play(&mut rig, style.clone(), (200, 90), round).iter().sum::<f64>();
            }
        }
    }
    vec![
        ("grow_ms", widest),
        ("grow_scalar_vs_widest", scalar / widest),
        ("grow_four_lanes_vs_widest", four / widest),
        ("grown_200_vs_thunderbolt", crowds[1] / crowds[0]),
        ("grown_casts_vs_thunderbolt", casts[1].median() / casts[0].median()),
        ("grown_casts_ms", casts[1].median()),
        ("grown_first_casts_ms", casts[1].0[0]),
    ]
}
