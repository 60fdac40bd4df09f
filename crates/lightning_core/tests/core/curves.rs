use lightning_core::*;

/// Fits `log(mean squared increment) = 2H · log(lag)` by least squares.
fn estimate_hurst(values: &[f32], overlapping: bool) -> f64 {
    let samples: Vec<(f64, f64)> = (0..8)
        .map(|power| {
            let lag = 1 << power;
            let starts = (0..values.len() - lag).step_by(if overlapping { 1 } else { lag });
            let squares: Vec<f64> =
                starts.map(|at| f64::from(values[at + lag] - values[at]).powi(2)).collect();
            (f64::from(power), (squares.iter().sum::<f64>() / squares.len() as f64).log2())
        })
        .collect();
    let spread: f64 = samples.iter().map(|(x, _)| (x - 3.5).powi(2)).sum();
    samples.iter().map(|(x, y)| (x - 3.5) * y).sum::<f64>() / spread / 2.0
}

#[test]
fn the_curve_has_the_roughness_asked_for() {
    for hurst in (1..=9).map(|tenths| tenths as f32 / 10.0) {
        for seed in 0..8 {
            let curve = FbmCurve::new(seed, 15, hurst).unwrap();
            for overlapping in [false, true] {
                let estimate = estimate_hurst(curve.values(), overlapping);
                assert!(
                    (estimate - f64::from(hurst)).abs() < 0.05,
                    "H {hurst}, seed {seed}, {overlapping}: {estimate}"
                );
            }
        }
    }
}

#[test]
fn more_levels_refine_the_same_curve() {
    for levels in 0..10 {
        let (coarse, fine) =
            (FbmCurve::new(9, levels, 0.6).unwrap(), FbmCurve::new(9, levels + 1, 0.6).unwrap());
        assert_eq!(coarse.values().len(), (1 << levels) + 1);
        assert_eq!(coarse.values(), fine.values().iter().copied().step_by(2).collect::<Vec<_>>());
    }
}

#[test]
fn neighbouring_seeds_share_no_noise() {
    let finest = |seed| -> Vec<f32> {
        let curve = FbmCurve::new(seed, 12, 0.5).unwrap();
        curve.values().windows(3).step_by(2).map(|w| w[1] - (w[0] + w[2]) / 2.0).collect()
    };
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    let base = finest(100);
    for other in [finest(101), finest(102), finest(104)] {
        for shift in 0..4 {
            assert!((dot(&base[shift..], &other) / dot(&base, &base)).abs() < 0.08);
            assert!((dot(&base, &other[shift..]) / dot(&base, &base)).abs() < 0.08);
        }
    }
}

#[test]
fn errors_name_the_invalid_argument() {
    assert_eq!(
        FbmCurve::new(0, 64, 0.5).unwrap_err().to_string(),
        "`levels` is 64, but must be from 0 to 24"
    );
    for hurst in [-0.1, 1.1, f32::NAN, f32::INFINITY] {
        assert!(matches!(FbmCurve::new(0, 4, hurst), Err(FbmError::Hurst(_))));
    }
}
