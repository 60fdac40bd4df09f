use std::collections::BTreeSet;

use lightning_core::{Flicker, candle_color};
use smart_leds::{RGB8, SmartLedsWrite, brightness, gamma, hsv};

use crate::*;

fn output(ring: &NeoPixelRing) -> Vec<RGB8> {
    ring.output().collect()
}

fn rainbow(count: u8) -> impl Iterator<Item = RGB8> + Clone {
    (0..count)
        .map(|index| hsv::hsv2rgb(hsv::Hsv { hue: index.wrapping_mul(21), sat: 230, val: 255 }))
}

/// Effect code as it is written for a real strip.
fn effect<S: SmartLedsWrite<Color = RGB8>>(strip: &mut S) -> Result<(), S::Error> {
    strip.write(brightness(gamma(rainbow(12)), 90))
}

struct Driver(Vec<RGB8>);

impl SmartLedsWrite for Driver {
    type Error = ();
    type Color = RGB8;

    fn write<T: IntoIterator<Item = I>, I: Into<RGB8>>(&mut self, colors: T) -> Result<(), ()> {
        self.0 = colors.into_iter().map(Into::into).collect();
        Ok(())
    }
}

#[test]
fn effect_code_gives_the_ring_the_bytes_that_it_gives_a_driver() {
    let (mut ring, mut direct, mut relayed) =
        (NeoPixelRing::new(12), Driver(vec![]), Driver(vec![]));
    effect(&mut ring).unwrap();
    effect(&mut direct).unwrap();
    relayed.write(ring.output()).unwrap();
    assert_eq!((ring.mode, relayed.0), (RingMode::Manual, direct.0));
}

#[test]
fn gamma_and_brightness_match_the_adapters_and_destroy_nothing() {
    let ramp = (0..=255).map(|byte| RGB8::new(byte, 255 - byte, 7));
    let mut ring = NeoPixelRing::new(256).with_gamma(2.8);
    ring.write(ramp.clone()).unwrap();
    for level in 0..=255 {
        ring.brightness = level;
        assert_eq!(
            output(&ring),
            brightness(gamma(ramp.clone()), level).collect::<Vec<_>>(),
            "brightness {level}"
        );
    }
    assert!(ramp.enumerate().all(|(index, color)| ring.pixel(index) == Some(color)));
}

#[test]
fn pixels_can_be_set_filled_and_cleared_and_no_index_panics() {
    let logs = offscreen::Logs::capture();
    let mut ring = NeoPixelRing::default();
    ring.fill([1, 2, 3]);
    ring.set_pixel(9, [9, 9, 9]);
    ring.set_pixel(10, [5, 5, 5]);
    ring.set_pixel(usize::MAX, [5, 5, 5]);
    ring.write([[7, 7, 7]]).unwrap();
    let reds: Vec<u8> = ring.output().map(|pixel| pixel.r).collect();
    assert_eq!(
        (reds, ring.pixel(10), ring.pixel_position(10)),
        (vec![7, 1, 1, 1, 1, 1, 1, 1, 1, 9], None, None)
    );

    ring.write(std::iter::repeat([4, 4, 4])).unwrap();
    assert_eq!(output(&ring), [RGB8::new(4, 4, 4); 10]);
    ring.clear();
    assert_eq!(output(&ring), [RGB8::default(); 10]);
    assert_eq!([0, usize::MAX].map(|count| NeoPixelRing::new(count).output().len()), [0, 1024]);
    logs.expect(&["limited to 1024"]);
}

#[test]
fn pixels_flicker_together_as_in_the_sketch_or_each_by_itself() {
    let mut app = headless();
    let together = app.world_mut().spawn(NeoPixelRing::default().with_seed(2)).id();
    for (pixels, level) in sample_frames(&mut app, together, 200, LEVEL_DURATION, output)
        .into_iter()
        .zip(Flicker::candle(2))
    {
        assert_eq!(pixels, [RGB8::from(candle_color(level)); 10]);
    }
    let each = app
        .world_mut()
        .spawn(NeoPixelRing::new(24).with_seed(2).with_mode(RingMode::FlickerEach))
        .id();
    let last = sample_frames(&mut app, each, 100, LEVEL_DURATION, output).pop().unwrap();
    assert!(last.into_iter().collect::<BTreeSet<_>>().len() > 15);
}

#[test]
fn a_very_dim_ring_still_flickers() {
    let mut app = headless();
    let ring = app.world_mut().spawn(NeoPixelRing::default().with_seed(2).with_brightness(1)).id();
    let reds: BTreeSet<u8> =
        sample_frames(&mut app, ring, 200, LEVEL_DURATION, |ring| output(ring)[0].r)
            .into_iter()
            .collect();
    assert_eq!(reds, [0, 1].into());
}
