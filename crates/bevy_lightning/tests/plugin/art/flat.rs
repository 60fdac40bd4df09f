use super::*;

/// How many pixels across the test lightning are lit, at every tenth pixel along it.
fn widths(picture: &Picture) -> Vec<usize> {
    let across =
        |x: i32| (-60..60).filter(|y| picture.at((10.0 * x as f32, *y as f32)).red > 0.5).count();
    (-14..=14).map(across).collect()
}

#[test]
fn an_uneven_core_varies_around_its_width() {
    render_test(|stage| {
        for flat in [false, true] {
            let [even, uneven] = [0.0, 0.8].map(|unevenness| {
                let look = Look::default()
                    .with_core_width(12.0)
                    .with_glow_width(0.0)
                    .with_flat(flat)
                    .with_unevenness(unevenness);
                let bolt = stage.spawn((test_lightning(), one_straight_bolt(|it| *it = look)));
                let widths = widths(&settled(stage));
                stage.entity(bolt).despawn();
                widths
            });
            let spread =
                |widths: &[usize]| widths.iter().max().unwrap() - widths.iter().min().unwrap();
            let ratio = uneven.iter().sum::<usize>() as f32 / even.iter().sum::<usize>() as f32;
            assert!(
                spread(&even) == 0 && spread(&uneven) >= 6 && (0.75..1.25).contains(&ratio),
                "{even:?} {uneven:?}"
            );
        }
    });
}

#[test]
fn a_toon_bolt_has_two_flat_colours_until_it_dies() {
    render_test(|stage| {
        let mut style = LightningStyle::toon();
        style.look = style.look.with_core_color(Srgba::GREEN).with_glow_color(Srgba::RED);
        let bolt = stage.spawn((test_lightning(), style));
        settled(stage);
        let [young, old] = [0.0, 0.2].map(|seconds| {
            set_clock(stage, bolt, seconds);
            let picture = stage.shoot();
            ['g', 'r', '?']
                .map(|it| picture.samples().filter(|(_, color)| letter(*color) == it).count())
        });
        for [core, outline, mixed] in [young, old] {
            // Only the edges are mixed.
            assert!(core > 1000 && outline > 500 && mixed < core.max(outline), "{young:?} {old:?}");
        }
        assert!(old[0] < young[0] * 3 / 4);
    });
}
