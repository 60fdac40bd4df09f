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

/// Sends the colours of this entity's [`NeoPixelRing`] to real LEDs, through a WLED controller or any other
/// device that accepts the Distributed Display Protocol (DDP) over UDP. It needs the `ddp` feature.
///
/// Each output sends from its own thread, so it never blocks a frame. It keeps sending while the colours do
/// not change, and even while the game hangs. It stops when this component is removed or the entity is
/// disabled.
///
/// - If the controller cannot be reached, the output logs one warning and keeps trying.
/// - If the ring is resized to fewer pixels, the real LEDs beyond its new end are set to black.
/// - While the colours do not change, they are sent again about every 0.75 s. WLED returns to its own effect 2.5 s
///   after the output stops.
/// - Up to 64 outputs can run at the same time. They do not work in a browser.
/// - This component is not reflected, so that a scene file cannot make a game send packets to an address that
///   the file chooses.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_led::prelude::*;
/// fn spawn_ring(commands: &mut Commands, address: &str) {
///     let ring = NeoPixelRing::new(24).with_max_milliamps(500);
///     commands.spawn((ring, DdpOutput::new(address).with_max_frame_rate(30.0)));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq)]
#[require(NeoPixelRing)]
#[non_exhaustive]
pub struct DdpOutput {
    /// The controller's host name or IP address, optionally followed by `:port`. The default port is 4048.
    pub address: String,
    /// The maximum number of frames to send per second, from 1 to 240. Default 40.
    pub max_frame_rate: f32,
}

lightning_core::setters!(DdpOutput { with_max_frame_rate => max_frame_rate: f32 });

impl DdpOutput {
    /// Creates an output that sends to `address`, such as `"wled.local"` or `"192.168.1.50"`.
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
            warn_once!("only {MAX_OUTPUTS} `DdpOutput`s can run at once; the others send nothing");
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
