//! The Distributed Display Protocol, as WLED reads it.

pub const PORT: u16 = 4048;
/// A whole number of pixels of either kind, which fits an Ethernet frame.
const MAX_DATA: usize = 1440;

const VERSION_1: u8 = 0x40;
/// On a frame's last packet: show it now.
const PUSH: u8 = 0x01;
const RGB: u8 = 0x0b;
const RGBW: u8 = 0x1b;
const DEFAULT_DEVICE: u8 = 1;

/// One frame's packets. `sequence` counts them from 1 to 15, and then wraps around.
pub fn packets(bytes: &[u8], is_rgbw: bool, sequence: &mut u8) -> impl Iterator<Item = Vec<u8>> {
    (0..).step_by(MAX_DATA).zip(bytes.chunks(MAX_DATA)).map(move |(offset, data): (usize, _)| {
        *sequence = *sequence % 15 + 1;
        let flags = if offset + data.len() == bytes.len() { VERSION_1 | PUSH } else { VERSION_1 };
        let header = [flags, *sequence, if is_rgbw { RGBW } else { RGB }, DEFAULT_DEVICE];
        [&header[..], &(offset as u32).to_be_bytes(), &(data.len() as u16).to_be_bytes(), data]
            .concat()
    })
}
