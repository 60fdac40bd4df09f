use std::{collections::BTreeSet, time::Duration};

use lightning_core::*;

#[test]
fn the_candle_matches_adafruits_sketch() {
    assert_eq!(Flicker::STEP, Duration::from_millis(4));
    assert!((0..20).all(|seed| Flicker::candle(seed).next() == Some(128)));

    let levels: Vec<i32> = Flicker::candle(1).take(64 * 3000 + 1).map(i32::from).collect();
    let ends: BTreeSet<i32> = levels.iter().copied().step_by(64).collect();
    assert_eq!(ends, (64..192).collect());
    for half in [32usize, 16, 8, 4, 2, 1] {
        let offsets: BTreeSet<i32> = (half..levels.len())
            .step_by(2 * half)
            .map(|at| levels[at] - (levels[at - half] + levels[at + half] + 1) / 2)
            .collect();
        assert_eq!(offsets, (-(half as i32)..half as i32).collect());
    }
}

#[test]
fn any_step_can_be_reached_directly() {
    let in_order: Vec<u8> = Flicker::candle(7).take(1000).collect();
    let mut flicker = Flicker::candle(7);
    for step in [999, 0, 64, 63, 500] {
        assert_eq!(flicker.level_at(step), in_order[step as usize]);
        assert_eq!(Flicker::candle(7).nth(step as usize), Some(in_order[step as usize]));
    }
    assert_ne!(in_order, Flicker::candle(8).take(1000).collect::<Vec<_>>());
}

#[test]
fn the_colour_matches_adafruits_sketch_at_every_level() {
    for level in 0..=255u8 {
        let g = (255.0 * (f64::from(level) / 255.0).powf(2.7)).round() as u8;
        assert_eq!(candle_color(level), [g, g >> 2, g >> 6], "level {level}");
    }
}

#[test]
fn extreme_settings_saturate() {
    let shape = FlickerShape::default().with_range(20).with_offset(16);
    assert!(Flicker::new(1, shape.with_center(250)).take(50_000).all(|level| level > 190));
    assert!(Flicker::new(1, shape.with_center(5)).take(50_000).all(|level| level < 65));
    assert!(
        Flicker::new(1, shape.with_range(0).with_offset(0)).take(100).all(|level| level == 128)
    );

    let extreme: BTreeSet<u8> =
        Flicker::new(1, shape.with_range(255).with_offset(255)).take(50_000).collect();
    assert_eq!(extreme.len(), 256);
    for gamma in [f32::NAN, -1.0, 0.0, f32::INFINITY] {
        let tint = LedTint::default().with_rgb([255; 3]).with_gamma(gamma);
        assert_eq!((tint.color(0), tint.color(255)), ([0; 3], [255; 3]));
    }
}
