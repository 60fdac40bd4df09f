//! Keeps what has been computed from an asset, until the asset changes or the value is no longer used.

use core::hash::Hash;

use bevy::{platform::collections::HashMap, prelude::*};

/// A value is dropped after this many frames without use.
const FRAMES_TO_KEEP: u32 = 600;
/// With more values than this, only those that the latest frame used are kept.
const MAX_VALUES: usize = 32_768;

/// A value `V` for each asset `A` and each key `K`, such as a part of an image.
#[derive(Resource)]
pub struct AssetCache<A: Asset, K: Send + Sync + 'static, V: Send + Sync + 'static> {
    /// Each value, with the frame in which it was last used.
    values: HashMap<(AssetId<A>, K), (V, u32)>,
    frame: u32,
}

impl<A: Asset, K: Eq + Hash + Send + Sync + 'static, V: Send + Sync + 'static> AssetCache<A, K, V> {
    pub fn add_to(app: &mut App) {
        app.insert_resource(Self { values: default(), frame: 0 })
            .add_systems(Last, Self::evict.run_if(|cache: Res<Self>| !cache.values.is_empty()));
    }

    pub fn get_or_insert_with(
        &mut self,
        asset: AssetId<A>,
        key: K,
        make: impl FnOnce() -> V,
    ) -> &V {
        let (value, used) = self.values.entry((asset, key)).or_insert_with(|| (make(), 0));
        *used = self.frame;
        value
    }

    fn evict(mut cache: ResMut<Self>, mut events: MessageReader<AssetEvent<A>>) {
        let changed = events.read().filter_map(|event| match *event {
            AssetEvent::Modified { id } | AssetEvent::Removed { id } => Some(id),
            _ => None,
        });
        let mut changed: Vec<AssetId<A>> = changed.collect();
        changed.sort_unstable();
        let Self { values, frame } = &mut *cache;
        let max_age = if values.len() > MAX_VALUES { 0 } else { FRAMES_TO_KEEP };
        if !changed.is_empty() || max_age == 0 || frame.is_multiple_of(64) {
            values.retain(|(asset, _), (_, used)| {
                frame.wrapping_sub(*used) <= max_age && changed.binary_search(asset).is_err()
            });
        }
        *frame = frame.wrapping_add(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Cache = AssetCache<Image, u32, ()>;

    #[test]
    fn values_in_use_are_made_once_and_others_do_not_pile_up() {
        let mut app = App::new();
        Cache::add_to(app.add_message::<AssetEvent<Image>>());
        let mut run_frame = |keys: core::ops::Range<u32>| {
            let (mut cache, mut made) = (app.world_mut().resource_mut::<Cache>(), 0);
            keys.for_each(|key| *cache.get_or_insert_with(default(), key, || made += 1));
            app.update();
            (made, app.world().resource::<Cache>().values.len())
        };
        assert_eq!(run_frame(0..40_000), (40_000, 40_000));
        assert_eq!(run_frame(0..40_000), (0, 40_000));
        assert_eq!(run_frame(50_000..50_010), (10, 10));
        let sizes: Vec<usize> = (0..700).map(|_| run_frame(0..0).1).collect();
        assert_eq!([sizes[500], sizes[699]], [10, 0]);
    }
}
