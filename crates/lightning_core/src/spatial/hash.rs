//! Hash maps with a fast hasher. This crate makes all the keys, so they need no defence against
//! deliberate collisions.

use core::hash::{BuildHasherDefault, Hasher};

pub type Map<K, V> = hashbrown::HashMap<K, V, BuildHasherDefault<FastHasher>>;

#[derive(Clone, Copy, Default)]
pub struct FastHasher(u64);

impl Hasher for FastHasher {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = (self.0 ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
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

#[inline]
pub fn hash_words(words: impl IntoIterator<Item = u64>) -> u64 {
    let mut hasher = FastHasher(0x243f_6a88_85a3_08d3);
    words.into_iter().for_each(|word| hasher.write_u64(word));
    hasher.finish()
}

/// Clears `map`. Clearing takes time in proportion to capacity, so a map that a rare large search
/// has grown is freed.
pub fn clear_and_shrink<K: Eq + core::hash::Hash, V>(map: &mut Map<K, V>) {
    if map.capacity() > 16_384.max(16 * map.len()) {
        *map = Map::default();
    }
    map.clear();
}
