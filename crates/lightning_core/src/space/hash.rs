//! Hash tables for the keys that this crate makes itself, which need no defence against collisions.

use core::hash::{BuildHasherDefault, Hasher};

pub type Map<K, V> = hashbrown::HashMap<K, V, BuildHasherDefault<Mixer>>;

#[derive(Clone, Copy, Default)]
pub struct Mixer(u64);

impl Hasher for Mixer {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product: u64 = (self.0 ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = product ^ product >> 29;
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// Clearing takes as long as a table is large, so one that a rare large job has grown is given up.
pub fn empty<K: Eq + core::hash::Hash, V>(map: &mut Map<K, V>) {
    if map.capacity() > 16_384.max(16 * map.len()) {
        *map = Map::default();
    }
    map.clear();
}
