use lightning_core::{Flicker, candle_color};

use crate::*;

#[test]
fn each_level_shows_for_four_milliseconds_at_any_frame_rate() {
    let stream: Vec<u8> = Flicker::candle(9).take(5000).collect();
    for (millis, speed) in [(1, 1.0), (4, 1.0), (17, 1.0), (100, 1.0), (10, 0.5), (10, 3.0)] {
        let mut app = headless();
        let led = app
            .world_mut()
            .spawn(LedFlicker::new(FlickerStyle::candle().with_speed(speed)).with_seed(9))
            .id();
        let shown =
            sample_frames(&mut app, led, 150, Duration::from_millis(millis), |led: &LedFlicker| {
                (led.level(), led.color())
            });
        for (frame, (level, color)) in shown.into_iter().enumerate() {
            assert_eq!(
                level,
                stream[((frame as u64 * millis) as f32 * speed / 4.0) as usize],
                "frame {frame} of {millis} ms"
            );
            assert_eq!(color.to_u8_array_no_alpha(), candle_color(level));
        }
    }
}

#[test]
fn leds_with_no_seed_differ_and_the_presets_differ() {
    let mut app = headless();
    let mut means = Vec::new();
    for (_, style) in FlickerStyle::builtins() {
        let [a, b] = [(); 2].map(|()| {
            let led = app.world_mut().spawn(LedFlicker::new(style)).id();
            sample_frames(&mut app, led, 400, LEVEL_DURATION * 12, LedFlicker::level)
        });
        assert_ne!(a, b);
        means.push(a.iter().map(|level| f32::from(*level)).sum::<f32>() / 400.0);
    }
    assert!(means.windows(2).all(|pair| pair[1] > pair[0] + 15.0), "{means:?}");
}

#[test]
fn extreme_speeds_do_not_panic() {
    let mut app = headless();
    let logs = offscreen::Logs::capture();
    for (speed, moves) in [(f32::NAN, true), (f32::INFINITY, true), (-1.0, false)] {
        let led =
            app.world_mut().spawn(LedFlicker::new(FlickerStyle::candle().with_speed(speed))).id();
        assert_eq!(
            sample_frames(&mut app, led, 50, LEVEL_DURATION, LedFlicker::level)
                .iter()
                .any(|level| *level != 128),
            moves
        );
    }
    logs.expect(&["speed"]);
}

#[test]
fn an_led_flashes_with_a_strike_and_then_burns_on() {
    let mut app = headless();
    let strike = Strike::default().with_grow(0.0).with_restrikes(0).with_fade(0.2);
    let source =
        app.world_mut().spawn((Lightning::between(Vec2::ZERO, Vec2::X * 99.0), strike)).id();
    let dark = FlickerStyle::candle().with_shape(
        lightning_core::FlickerShape::default().with_center(0).with_range(0).with_offset(0),
    );
    let lit = LitByLightning::new(source).with_color(LinearRgba::BLUE);
    let led = app
        .world_mut()
        .spawn((LedFlicker::new(dark), NeoPixelRing::new(3).with_style(dark), lit))
        .id();

    let shown = sample_frames(&mut app, led, 2, Duration::from_millis(100), |led: &LedFlicker| {
        (led.level(), led.color().to_u8_array_no_alpha())
    });
    assert_eq!(shown, [(255, [0, 0, 255]), (64, [0, 0, 64])]);
    assert!(
        app.world()
            .get::<NeoPixelRing>(led)
            .unwrap()
            .output()
            .all(|pixel| (63..=64).contains(&pixel.b))
    );
    assert_eq!(
        sample_frames(&mut app, led, 3, Duration::from_millis(100), LedFlicker::level),
        [0; 3]
    );
}

#[test]
fn leds_work_without_the_lightning_plugin() {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, LedPlugin::default()));
    let led = app
        .world_mut()
        .spawn((LedFlicker::default().with_seed(1), LitByLightning::new(Entity::PLACEHOLDER)))
        .id();
    assert_eq!(
        sample_frames(&mut app, led, 20, LEVEL_DURATION, LedFlicker::level),
        Flicker::candle(1).take(20).collect::<Vec<_>>()
    );
}
