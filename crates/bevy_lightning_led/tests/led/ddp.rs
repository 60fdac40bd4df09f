//! Against a socket on the loopback address, read by `ddp-rs`.

use std::{net::UdpSocket, time::Instant};

use bevy::ecs::entity_disabling::Disabled;
use ddp_rs::{
    packet::PacketRef,
    protocol::{DataType, ID, PixelFormat},
};
use offscreen::Logs;

use crate::*;

/// Far longer than anything should take, so that a slow machine does not fail.
const TIMEOUT: Duration = Duration::from_secs(30);

struct Controller {
    socket: UdpSocket,
    sequence: Option<u8>,
}

impl Controller {
    fn at(address: &str) -> Self {
        Self { socket: UdpSocket::bind(address).unwrap(), sequence: None }
    }

    fn output(&self) -> DdpOutput {
        DdpOutput::new(self.socket.local_addr().unwrap().to_string())
    }

    /// The next whole frame, unless nothing comes `within` that time.
    fn frame(&mut self, within: Duration) -> Option<(DataType, Vec<u8>)> {
        self.socket.set_read_timeout(Some(within)).unwrap();
        let (mut frame, mut buffer) = (Vec::new(), [0; 2000]);
        loop {
            let length = self.socket.recv(&mut buffer).ok()?;
            let PacketRef { header, data } = PacketRef::from_bytes(&buffer[..length]).unwrap();
            assert_eq!((header.packet_type.version, header.id), (1, ID::Default));
            assert_eq!(header.pixel_config.data_size, PixelFormat::Pixel8Bits);
            assert_eq!(
                (header.offset as usize, usize::from(header.length)),
                (frame.len(), data.len())
            );
            let earlier = self.sequence.replace(header.sequence_number);
            assert!(
                data.len() <= 1440
                    && earlier.is_none_or(|earlier| header.sequence_number == earlier % 15 + 1)
            );
            frame.extend(data);
            if header.packet_type.push {
                return Some((header.pixel_config.data_type, frame));
            }
        }
    }
}

fn numbered(count: usize) -> NeoPixelRing {
    let mut ring = NeoPixelRing::new(count);
    (0..count).for_each(|index| ring.set_pixel(index, [index as u8, (index >> 8) as u8 + 9, 200]));
    ring
}

#[test]
fn a_ring_arrives_whole_in_rgb_and_rgbw_and_is_kept_alive_with_no_frames() {
    let _logs = Logs::silent();
    for (count, rgbw) in [(10, false), (480, false), (1024, false), (1024, true)] {
        let (mut app, mut controller) = (headless(), Controller::at("127.0.0.1:0"));
        let ring = numbered(count).with_rgbw(rgbw).with_start_pixel(3);
        let expected = if rgbw {
            (
                DataType::RGBW,
                ring.output_rgbw().flat_map(|led| [led.r, led.g, led.b, led.a.0]).collect(),
            )
        } else {
            (DataType::RGB, ring.output().flat_map(|led| [led.r, led.g, led.b]).collect())
        };
        app.world_mut().spawn((ring, controller.output()));
        app.update();
        for _ in 0..2 {
            assert_eq!(controller.frame(TIMEOUT).as_ref(), Some(&expected));
        }
    }
}

#[test]
fn the_frame_rate_is_capped_and_a_disabled_ring_falls_silent() {
    let _logs = Logs::silent();
    let (mut app, mut controller) = (headless(), Controller::at("127.0.0.1:0"));
    let ring = app.world_mut().spawn(controller.output().with_max_frame_rate(20.0)).id();
    let (began, mut frames) = (Instant::now(), 0);
    for frame_number in 0.. {
        app.world_mut().get_mut::<NeoPixelRing>(ring).unwrap().fill([
            frame_number as u8,
            (frame_number >> 8) as u8,
            1,
        ]);
        app.update();
        frames += u32::from(controller.frame(Duration::from_millis(1)).is_some());
        if frames == 20 {
            break;
        }
        assert!(began.elapsed() < TIMEOUT);
    }
    assert!(began.elapsed() >= 19 * Duration::from_millis(50));

    app.world_mut().entity_mut(ring).insert(Disabled);
    app.update();
    assert!((0..5).any(|_| controller.frame(Duration::from_millis(1200)).is_none()));
}

#[test]
fn an_unreachable_controller_gives_one_warning_and_is_found_when_it_is_back() {
    let logs = Logs::capture();
    let (mut app, output) = (headless(), Controller::at("127.0.0.1:0").output());
    app.world_mut().spawn((numbered(4), output.clone()));
    app.update();
    let (began, mut warnings) = (Instant::now(), Vec::new());
    // Long enough for it to fail twice.
    while warnings.is_empty() || began.elapsed() < Duration::from_secs(3) {
        assert!(began.elapsed() < TIMEOUT);
        std::thread::sleep(Duration::from_millis(20));
        warnings.extend(logs.take());
    }
    assert!(warnings.len() == 1 && warnings[0].contains(&output.address), "{warnings:?}");
    let mut controller = Controller::at(&output.address);
    assert_eq!(controller.frame(TIMEOUT).unwrap().1[3..6], [1, 9, 200]);
    drop(app);
}

#[test]
fn the_leds_past_the_end_of_a_ring_that_has_shrunk_switch_off() {
    let _logs = Logs::silent();
    for is_replaced in [false, true] {
        let (mut app, mut controller) = (headless(), Controller::at("127.0.0.1:0"));
        let mut ring = app.world_mut().spawn((numbered(24), controller.output())).id();
        app.update();
        let mut leds = controller.frame(TIMEOUT).unwrap().1;
        if is_replaced {
            app.world_mut().despawn(ring);
            ring = app.world_mut().spawn(controller.output()).id();
        }
        let mut settings = app.world_mut().get_mut::<NeoPixelRing>(ring).unwrap();
        settings.resize(10);
        settings.clear();
        app.update();
        // A controller keeps the colour of each LED that a frame leaves out.
        while leds[2] != 0 {
            controller.sequence = None;
            let frame = controller.frame(TIMEOUT).unwrap().1;
            leds[..frame.len()].copy_from_slice(&frame);
        }
        assert_eq!(leds, [0; 72]);
    }
}
