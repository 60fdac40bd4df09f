//! Sends rings to WLED controllers. All that may block runs on a thread for each output.

mod packets;
mod sender;

use std::time::{Duration, Instant};

use bevy::{ecs::entity::EntityHashMap, platform::collections::HashMap, prelude::*};

use self::sender::{Frame, Sender};
use crate::ring::component::NeoPixelRing;

/// Limited because each output has a thread.
const MAX_OUTPUTS: usize = 64;
/// By this long after its last frame, a controller has gone back to its own effect.
const CONTROLLER_TIMEOUT: Duration = Duration::from_secs(5);

/// Sends the output of this entity's [`NeoPixelRing`] to a WLED controller, or to anything else that
/// takes DDP over UDP.
///
/// It never blocks a frame. The stream stays alive while the ring is still or the game hangs, and
/// ends when this is removed or disabled. A controller that cannot be reached gives one warning, and
/// is tried again. If the ring shrinks, the LEDs past its end are kept dark. Up to 64 run at once, and none in a browser.
///
/// It is not reflected, so that a scene file cannot make a game send to an address of its choice.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(NeoPixelRing)]
#[non_exhaustive]
pub struct DdpOutput {
    /// A name or an IP address, with a `:port` unless that is DDP's 4048.
    pub address: String,
    /// The most frames that it sends in a second, from 1 to 240. Default 40.
    pub max_frame_rate: f32,
}

lightning_core::setters!(DdpOutput { with_max_frame_rate => max_frame_rate: f32 });

impl DdpOutput {
    /// Sends to `address`, such as `"wled.local"` or `"192.168.1.50"`.
    pub fn new(address: impl Into<String>) -> Self {
        Self { address: address.into(), max_frame_rate: 40.0 }
    }

    fn frame_rate(&self) -> f32 {
        if !(1.0..=240.0).contains(&self.max_frame_rate) {
            warn_once!(
                "`DdpOutput::max_frame_rate` is {}, but must be from 1 to 240; it is clamped",
                self.max_frame_rate
            );
        }
        if self.max_frame_rate.is_nan() { 40.0 } else { self.max_frame_rate.clamp(1.0, 240.0) }
    }
}

pub fn send_rings(
    rings: Query<(Entity, &NeoPixelRing, &DdpOutput)>,
    mut senders: Local<EntityHashMap<Sender>>,
    // For each address, the most LEDs that it has been sent, and when it was last sent any.
    mut lengths: Local<HashMap<String, (usize, Instant)>>,
) {
    senders.retain(|entity, sender| {
        rings.get(*entity).is_ok_and(|(.., output)| output.address == sender.address)
    });
    for (entity, ring, output) in &rings {
        if senders.len() == MAX_OUTPUTS && !senders.contains_key(&entity) {
            warn_once!("only {MAX_OUTPUTS} `DdpOutput`s run at once");
            continue;
        }
        let sender = senders.entry(entity).or_insert_with(|| Sender::spawn(output.address.clone()));
        let now = Instant::now();
        let (length, sent) = lengths.entry_ref(output.address.as_str()).or_insert((0, now));
        (*length, *sent) = (ring.count().max(*length), now);
        sender.submit(output.frame_rate(), |Frame { bytes, is_rgbw }| {
            bytes.clear();
            *is_rgbw = ring.rgbw;
            if ring.rgbw {
                bytes.extend(ring.output_rgbw().flat_map(|led| [led.r, led.g, led.b, led.a.0]));
            } else {
                bytes.extend(ring.output().flat_map(|led| [led.r, led.g, led.b]));
            }
            // A controller keeps the colour of each LED that a frame leaves out.
            bytes.resize(*length * if ring.rgbw { 4 } else { 3 }, 0);
        });
    }
    lengths.retain(|_, (_, sent)| sent.elapsed() < CONTROLLER_TIMEOUT);
}
