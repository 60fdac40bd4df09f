//! The sounds, measured as recordings of real thunder were.

use lightning_core::{sound::*, *};
use proptest::prelude::*;

use crate::support::*;

const RATE: usize = SAMPLE_RATE as usize;

fn trunk(seed: u64) -> Vec<Vec2> {
    let (recipe, course) = (Recipe::default(), Course::between(Vec2::Y * 600.0, Vec2::ZERO));
    let (mut tracer, mut shapes) = (Tracer::default(), BoltShapes::default());
    let paths = tracer.trace(&Subject::new(&recipe, &course, seed), &Bolt::default(), &mut shapes);
    paths.iter().next().unwrap().points().collect()
}

fn power(samples: &[f32]) -> f64 {
    samples.iter().map(|sample| f64::from(*sample).powi(2)).sum::<f64>() / samples.len() as f64
}

/// The power from `low` to `high` hertz, through three band-pass filters in a row.
fn band_power(samples: &[f32], low: f64, high: f64) -> f64 {
    let angle = std::f64::consts::TAU * (low * high).sqrt() / RATE as f64;
    // Each filter is twice as wide as the three together.
    let alpha = angle.sin() * (high - low) / (low * high).sqrt();
    let mut states = [[0.0; 2]; 3];
    let filtered = samples.iter().map(|sample| {
        states.iter_mut().fold(f64::from(*sample), |input, [first, second]| {
            let next =
                (input + 2.0 * angle.cos() * *first - (1.0 - alpha) * *second) / (1.0 + alpha);
            let output = alpha * (next - *second);
            (*first, *second) = (next, *first);
            output
        }) as f32
    });
    power(&filtered.collect::<Vec<_>>())
}

/// The power in each third of an octave, with its centre.
fn spectrum(samples: &[f32]) -> Vec<(f64, f64)> {
    let band = |step: i32| {
        let [low, center, high] =
            [-0.5, 0.0, 0.5].map(|edge| 1000.0 * 2f64.powf((f64::from(step) + edge) / 3.0));
        (center, band_power(samples, low, high))
    };
    (-15..=10).map(band).collect()
}

fn decibels_above_1_khz(spectrum: &[(f64, f64)]) -> f64 {
    let above = spectrum.iter().map(|(hertz, power)| {
        power * if *hertz == 1000.0 { 0.5 } else { f64::from(*hertz > 1000.0) }
    });
    10.0 * (above.sum::<f64>() / spectrum.iter().map(|band| band.1).sum::<f64>()).log10()
}

/// Six figures:
///
/// 1. The seconds from 1% to 99% of the energy.
/// 2. The part of that time in which half the energy has come.
/// 3. The loudest third of an octave, in hertz.
/// 4. The power above 1 kHz, in decibels of the whole.
/// 5. Roll: the deviation in decibels of each 50 ms from a steady decay.
/// 6. Grain: the kurtosis at even loudness, which is 3 for smooth noise.
fn figures(samples: &[f32]) -> [f64; 6] {
    let running = |sum: &mut f64, sample: &f32| {
        *sum += f64::from(*sample).powi(2);
        Some(*sum)
    };
    let energy: Vec<f64> = samples.iter().scan(0.0, running).collect();
    let [start, half, end] = [0.01, 0.5, 0.99]
        .map(|part| energy.partition_point(|it| *it < part * energy[energy.len() - 1]));
    let (body, window) = (&samples[start..end], RATE / 20);
    let spectrum = spectrum(body);
    let loudest = spectrum.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0;

    let levels: Vec<f64> =
        body.chunks_exact(window).map(|chunk| 10.0 * power(chunk).log10()).collect();
    let count = levels.len() as f64;
    let mean = levels.iter().sum::<f64>() / count;
    let centered = || {
        levels
            .iter()
            .zip(0..)
            .map(|(level, index)| (f64::from(index) - (count - 1.0) / 2.0, level - mean))
    };
    let slope =
        centered().map(|(x, y)| x * y).sum::<f64>() / centered().map(|(x, _)| x * x).sum::<f64>();
    let roll = (centered().map(|(x, y)| (y - slope * x).powi(2)).sum::<f64>() / count).sqrt();

    let local_power = |index: usize| {
        (energy[index + window] - energy[index.saturating_sub(window)]) / (2 * window) as f64
    };
    let moment = |order: i32| {
        (start..end)
            .map(|index| (f64::from(samples[index]).powi(2) / local_power(index)).powi(order))
            .sum::<f64>()
            / body.len() as f64
    };
    let (seconds, half_energy_at) =
        (body.len() as f64 / RATE as f64, (half - start) as f64 / body.len() as f64);
    [
        seconds,
        half_energy_at,
        loudest,
        decibels_above_1_khz(&spectrum),
        roll,
        moment(2) / moment(1).powi(2),
    ]
}

#[test]
fn thunder_has_the_figures_of_real_thunder() {
    // The ranges of six recordings of real thunder.
    let aims = [2.0..=11.0, 0.07..=0.35, 125.0..=500.0, -20.0..=-7.0, 2.0..=7.0, 3.4..=6.0];
    for seed in 0..6 {
        let thunder = Thunder::new(&trunk(seed), seed).with_restrikes(seed as u32 % 3, 0.06);
        let figures = figures(&thunder.samples().collect::<Vec<_>>());
        assert!(
            figures.iter().zip(&aims).all(|(figure, aim)| aim.contains(figure)),
            "{seed}: {figures:?}"
        );
    }
}

#[test]
fn distant_thunder_is_quieter_and_duller() {
    let heard = [300.0, 1500.0, 6000.0].map(|metres| {
        let samples: Vec<f32> =
            Thunder::new(&trunk(1), 1).with_distance(metres).samples().collect();
        (
            samples.chunks(RATE / 5).map(power).fold(0.0, f64::max),
            decibels_above_1_khz(&spectrum(&samples)),
        )
    });
    assert!(
        heard.windows(2).all(|pair| pair[1].0 < 0.5 * pair[0].0 && pair[1].1 < pair[0].1 - 3.0),
        "{heard:?}"
    );
}

#[test]
fn a_stretch_that_lies_broadside_claps_when_its_sound_arrives() {
    // The listener is at (500, 0), and the top half of the channel is an arc of this radius around them.
    let radius: f32 = 2000f32.hypot(500.0);
    let on_arc =
        |step: u8| Vec2::X * 500.0 + Vec2::from_angle(1.816 + 0.02 * f32::from(step)) * radius;
    let curved: Vec<Vec2> = (0..20)
        .map(on_arc)
        .map(|it| it * 2000.0 / 2000f32.max(it.length()))
        .chain([Vec2::ZERO])
        .collect();
    let arrival = ((radius - 500.0) / 343.0 * RATE as f32) as usize;
    let clap = |channel: &[Vec2]| -> f64 {
        let rise = |seed| {
            let samples: Vec<f32> = Thunder::new(channel, seed).samples().collect();
            power(&samples[arrival - RATE / 4..arrival + RATE / 4])
                / power(&samples[arrival - 2 * RATE..arrival - RATE])
        };
        (0..8).map(|seed| rise(seed).ln()).sum::<f64>() / 8.0
    };
    let (curved, straight) = (clap(&curved), clap(&[Vec2::Y, Vec2::ZERO]));
    assert!(curved > straight + 0.5, "{curved} {straight}");
}

#[test]
fn a_seed_gives_the_same_samples_on_every_platform() {
    let hash = |samples: &mut dyn Iterator<Item = f32>| {
        samples.take(RATE).fold(0, |hash, it| derive_seed(hash, it.to_bits().into()))
    };
    let hashes = |seed| {
        [
            hash(&mut Thunder::new(&trunk(0), seed).with_restrikes(2, 0.06).samples()),
            hash(&mut Zap::new(seed).with_restrikes(2, 0.06).samples()),
            hash(&mut ElectricArc::new(seed).samples()),
        ]
    };
    assert_eq!(hashes(1), [16199346843254294578, 16088313625339581078, 7091533569267300622]);
    assert!(hashes(1).into_iter().zip(hashes(2)).all(|(a, b)| a != b));
}

#[test]
fn each_stroke_of_a_zap_is_heard() {
    let [single, triple]: [Vec<f32>; 2] =
        [0, 2].map(|restrikes| Zap::new(3).with_restrikes(restrikes, 0.2).samples().collect());
    let at = |samples: &[f32], seconds: f32| {
        power(&samples[(seconds * RATE as f32) as usize..][..RATE / 50])
    };
    assert!(single.len() < RATE / 2 && at(&single, 0.0) > 20.0 * at(&single, 0.2));
    assert!(
        [0.2, 0.4].into_iter().all(|start| at(&triple, start) > 5.0 * at(&triple, start - 0.03))
    );
}

#[test]
fn an_arc_is_steady_for_minutes_and_never_repeats() {
    let samples: Vec<f32> = ElectricArc::new(1).samples().take(120 * RATE).collect();
    let seconds: Vec<f64> = samples.chunks(RATE).map(power).collect();
    assert!(seconds.iter().all(|second| (0.5..2.0).contains(&(second / power(&samples)))));
    // It has more body than a real arc, whose power is nearly all above 1 kHz.
    let spectrum = spectrum(&samples[..5 * RATE]);
    assert!((-12.0..-4.0).contains(&decibels_above_1_khz(&spectrum)));
    assert_eq!(spectrum.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0, 125.0);

    // A loop would show as a match of its loudness with itself, some time later.
    let levels: Vec<f64> =
        samples.chunks(RATE / 20).map(|chunk| power(chunk) - power(&samples[..RATE])).collect();
    let mean = levels.iter().sum::<f64>() / levels.len() as f64;
    let similarity = |lag: usize| {
        levels.iter().zip(&levels[lag..]).map(|(a, b)| (a - mean) * (b - mean)).sum::<f64>()
            / (levels.len() - lag) as f64
    };
    assert!((20..levels.len() / 2).all(|lag| similarity(lag) < 0.25 * similarity(0)));
}

fn any_float() -> impl Strategy<Value = f32> {
    prop_oneof![
        -500.0..500.0f32,
        prop::sample::select(&[0.0, 1e-40, 1e9, f32::MAX, f32::NAN, f32::NEG_INFINITY])
    ]
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_settings_give_a_bounded_sound_that_starts_and_ends_in_silence(
        points in prop::collection::vec((any_float(), any_float()), 0..8),
        repeats in prop::sample::select(&[1, 3000usize]),
        (distance, spacing, restrikes, seed) in (any_float(), any_float(), any::<u32>(), any::<u64>()),
    ) {
        let channel = points.iter().map(|point| Vec2::from(*point)).collect::<Vec<_>>().repeat(repeats);
        let thunder = Thunder::new(&channel, seed).with_distance(distance).with_restrikes(restrikes, spacing);
        for samples in [
            thunder.samples().collect::<Vec<_>>(),
            Zap::new(seed).with_restrikes(restrikes, spacing).samples().collect(),
        ] {
            prop_assert!(samples.len() < 25 * RATE && samples.iter().all(|sample| sample.abs() < 1.0));
            prop_assert!(power(&samples) > 0.0 && [samples[0], samples[samples.len() - 1]] == [0.0; 2]);
        }
    }
}
