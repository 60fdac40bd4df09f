//! Forks do not show inside a wide core.

use super::*;

/// The fraction of the trunk's centre line whose colour the forks change.
fn blemished(stage: &mut Stage, mut style: LightningStyle) -> f32 {
    style.animation = Animation::default().with_bolts(1).with_lifetime(1.0);
    let (mut changed, mut all, mut outside) = (0, 0, 0.0);
    for (seed, width) in [(1, 16.0), (2, 22.0), (3, 28.0)] {
        style.look.core_width = width;
        let clock = LightningClock::at(Duration::from_millis(300));
        let entity = stage.spawn((test_lightning().with_seed(seed), style.clone(), clock));
        let forked = stage.shoot();
        // This hides the forks, and leaves the shape as it is.
        stage.entity(entity).get_mut::<LightningStyle>().unwrap().branches.brightness = 0.0;
        let plain = stage.shoot();
        outside += forked.difference(&plain);
        for point in trunk(stage, entity) {
            let [a, b] = [&forked, &plain].map(|it| Srgba::from(it.at(point)).to_vec3());
            changed += usize::from((a - b).abs().max_element() > 0.04);
            all += 1;
        }
        stage.entity(entity).despawn();
    }
    assert!(outside > 1.0, "the forks show outside the core");
    changed as f32 / all as f32
}

#[test]
fn forks_leave_the_centre_line_of_a_fat_core_clean() {
    render_test(|stage| {
        let black = Look::default()
            .with_core_color(Srgba::BLACK)
            .with_glow_color(Srgba::RED)
            .with_blend(Blend::Alpha);
        // The level of detail would hide most of the short forks.
        stage.insert_resource(LightningSettings::default().with_level_of_detail(false));
        // It is dim, because white would hide added light. A fork's halo rightly brightens its parent.
        let gold = Look::default().with_core_color(Srgba::rgb(0.7, 0.5, 0.1)).with_glow_width(0.0);
        let black = black.with_cooling(0.0);
        stage.insert_resource(ClearColor(Color::srgb(0.2, 0.2, 0.2)));
        for look in [black, black.with_hardness(1.0), gold, gold.with_hardness(1.0)] {
            let fraction = blemished(stage, LightningStyle::default().with_look(look));
            println!("blemished: {fraction}");
            assert!(fraction < 0.02, "{fraction} of {look:?}");
        }
    });
}

#[test]
fn a_hard_core_is_solid_up_to_its_rim() {
    render_test(|stage| {
        let style = |hardness| {
            straight_style(|look| {
                *look = look
                    .with_core_width(40.0)
                    .with_glow_width(1.0)
                    .with_hardness(hardness)
                    .with_glow_color(Srgba::RED)
            })
        };
        let [soft, hard] = [0.0, 1.0].map(|hardness| {
            let entity = stage.spawn((test_lightning(), style(hardness)));
            let picture = stage.shoot();
            stage.entity(entity).despawn();
            [14.0, 20.5, 27.0].map(|y| picture.at((0.0, y + 0.5)))
        });
        assert!(soft[0].green < 0.5 && hard[0].green > 0.95);
        assert!(hard[1].red > 0.9 && hard[1].green < 0.05 && hard[2].red < 0.01, "{hard:?}");
    });
}
