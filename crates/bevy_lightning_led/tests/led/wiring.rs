use bevy_lightning_led::RGB8;

use crate::*;

#[test]
fn the_output_follows_the_wiring_and_the_stored_pixels_stay() {
    let mut ring = NeoPixelRing::new(5);
    (0..5).for_each(|index| ring.set_pixel(index, [index as u8, 0, 0]));
    for (start, counterclockwise, expected) in [
        (0, false, [0, 1, 2, 3, 4]),
        (2, false, [2, 3, 4, 0, 1]),
        (2, true, [2, 1, 0, 4, 3]),
        (usize::MAX, true, [0, 4, 3, 2, 1]),
    ] {
        (ring.start_pixel, ring.counterclockwise) = (start, counterclockwise);
        assert_eq!(ring.output().map(|led| led.r).collect::<Vec<_>>(), expected);
        assert_eq!(ring.pixel(1), Some(RGB8::new(1, 0, 0)));
    }
    assert_eq!(NeoPixelRing::new(0).with_start_pixel(3).with_max_milliamps(0).output().len(), 0);
}

#[test]
fn white_leds_take_what_the_colours_share() {
    let mut ring = NeoPixelRing::new(1);
    ring.fill([200, 90, 30]);
    let led = ring.output_rgbw().next().unwrap();
    assert_eq!([led.r, led.g, led.b, led.a.0], [170, 60, 0, 30]);
}

#[test]
fn the_limit_in_milliamps_is_kept_and_nearly_all_used() {
    let mut ring = NeoPixelRing::new(60);
    ring.fill([255, 200, 100]);
    let milliamps = |bytes: u32| 60.0 + bytes as f32 * 20.0 / 255.0;
    for limit in [100, 500, 1500] {
        ring.max_milliamps = Some(limit);
        let rgb = ring.output().flat_map(|led| [led.r, led.g, led.b]).map(u32::from).sum();
        let rgbw =
            ring.output_rgbw().flat_map(|led| [led.r, led.g, led.b, led.a.0]).map(u32::from).sum();
        for drawn in [milliamps(rgb), milliamps(rgbw)] {
            assert!((limit as f32 - 15.0..=limit as f32).contains(&drawn), "{drawn} of {limit}");
        }
    }
    for (limit, expected) in [(u32::MAX, [255, 200, 100]), (10, [0; 3])] {
        ring.max_milliamps = Some(limit);
        assert_eq!(ring.output().next(), Some(expected.into()));
    }
}
