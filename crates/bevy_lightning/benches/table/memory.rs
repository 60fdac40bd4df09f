//! Counts allocations and retained bytes.

use bevy::{ecs::change_detection::ComponentTicks, prelude::*};
use offscreen::memory::{SetAllocations, allocations, live_bytes};

use crate::workload::Crowd;

const FRAMES: usize = 60;

#[global_allocator]
static ALLOCATOR: offscreen::memory::Counting = offscreen::memory::COUNTING;

pub fn plugin(app: &mut App) {
    use bevy_lightning::LightningSystems::{Advance, Build};
    SetAllocations::count_between(app, Advance, Build);
}

/// The average for a frame, from the first of the plugin's sets to the last.
pub fn allocations_in_plugin_sets(crowd: &mut Crowd) -> f64 {
    SetAllocations::isolate(&mut crowd.rig);
    crowd.rig.frame();
    crowd.rig.insert_resource(SetAllocations::default());
    (0..FRAMES).for_each(|_| _ = crowd.rig.frame());
    crowd.rig.world().resource::<SetAllocations>().total as f64 / FRAMES as f64
}

/// The average for a whole frame, with Bevy, its task pool and wgpu.
pub fn allocations_in_a_frame(crowd: &mut Crowd) -> f64 {
    let before = allocations();
    (0..FRAMES).for_each(|_| _ = crowd.rig.frame());
    (allocations() - before) as f64 / FRAMES as f64
}

/// What despawning a lightning frees, plus its row in Bevy's tables, which despawning does not.
pub fn bytes_per_lightning(crowd: &mut Crowd) -> f64 {
    let world = crowd.rig.world_mut();
    let components = world.inspect_entity(crowd.lightnings[0]).expect("it is spawned");
    let row: usize =
        components.map(|component| component.layout().size() + size_of::<ComponentTicks>()).sum();
    // Despawning takes memory for Bevy's records of removal, so those grow beforehand.
    let (early, late): (&[Entity], &[Entity]) =
        crowd.lightnings.split_at(crowd.lightnings.len() * 9 / 10);
    early.iter().for_each(|entity| _ = world.despawn(*entity));
    let before = live_bytes();
    late.iter().for_each(|entity| _ = world.despawn(*entity));
    (before - live_bytes()) as f64 / late.len() as f64 + row as f64
}
