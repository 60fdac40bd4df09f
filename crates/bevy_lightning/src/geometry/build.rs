//! Traces each visible bolt and extrudes it into strips, in parallel on the compute task pool.

use core::mem::take;
use std::sync::{Mutex, PoisonError};

use bevy::{
    ecs::system::NonSendMarker,
    platform::time::Instant,
    prelude::*,
    tasks::{ComputeTaskPool, TaskPool},
};
use lightning_core::{Joint, Tracer};

use super::{
    cull::{DrawList, VisibleLightning},
    frame::{Batch, Chunk, Frame, FrameStats, Halos},
    paint::Paint,
    pixel_art::{self, PixelBuffer},
    ribbon,
    settings::LightningSettings,
    smooth,
    strip_writer::{DrawItem, PaintWriter, StripWriter},
};
use crate::{
    obstacles::index::ObstacleIndexes,
    state::{
        appearance::DrawnImage, caches::ShapeCache, display::DisplayState,
        lightning_state::LightningState,
    },
    style::resolved::ResolvedStyle,
};

/// Small enough for threads to finish together, and large enough to be worth waking one.
const LIGHTNINGS_PER_CHUNK: usize = 128;

type Lightnings<'w, 's> = Query<
    'w,
    's,
    (
        &'static LightningState,
        &'static DisplayState,
        &'static ResolvedStyle,
        &'static mut ShapeCache,
    ),
>;

/// The batches and statistics that building one chunk produced.
#[derive(Default)]
pub struct ChunkResult {
    batches: Vec<Batch>,
    stats: FrameStats,
    paints: usize,
}

/// One thread's scratch memory.
#[derive(Default)]
pub struct Scratch {
    tracer: Tracer,
    buffer: PixelBuffer,
}

/// The work of building one chunk of the frame. Any free thread may take it.
struct Job<'a> {
    list: &'a [VisibleLightning],
    chunk: &'a mut Chunk,
    paints: &'a mut [Paint],
    first_paint: usize,
    result: &'a mut ChunkResult,
}

/// Builds the [`Frame`] from the lightnings in the [`DrawList`].
pub fn build_strips(
    lightnings: Lightnings,
    list: Res<DrawList>,
    obstacles: Res<ObstacleIndexes>,
    settings: Res<LightningSettings>,
    mut workers: Local<Vec<Scratch>>,
    mut results: Local<Vec<ChunkResult>>,
    mut frame: ResMut<Frame>,
    mut stats: ResMut<FrameStats>,
    // Runs this system on the main thread, which would otherwise only wait, so that it is one more
    // worker.
    _: NonSendMarker,
) {
    let started = Instant::now();
    frame.is_built = true;
    let Frame { chunks, paints, batches, .. } = &mut *frame;
    let pool = ComputeTaskPool::get_or_init(TaskPool::default);
    let lists = list.chunks(LIGHTNINGS_PER_CHUNK);
    let count_paints = |list: &[VisibleLightning]| -> usize {
        list.iter().map(|visible| visible.paints as usize).sum()
    };
    workers.resize_with(
        lists.len().min(settings.max_threads).clamp(1, pool.thread_num() + 1),
        Scratch::default,
    );
    // Chunks that are not needed in this frame keep their memory for later frames.
    let chunk_count = lists.len().max(chunks.len());
    chunks.resize_with(chunk_count, Chunk::default);
    for Chunk { strips, halos } in chunks.iter_mut() {
        strips.clear();
        halos.clear();
    }
    results.resize_with(lists.len(), ChunkResult::default);
    paints.resize(count_paints(&list), Paint::default());

    let (mut free_paints, mut next_paint): (&mut [Paint], usize) = (paints, 0);
    let jobs = Mutex::new(lists.zip(chunks.iter_mut()).zip(results.iter_mut()).map(
        |((list, chunk), result)| {
            let paints: &mut [Paint] =
                free_paints.split_off_mut(..count_paints(list)).unwrap_or_default();
            next_paint += paints.len();
            Job { list, chunk, first_paint: next_paint - paints.len(), paints, result }
        },
    ));
    let work = |scratch: &mut Scratch| {
        let next_job = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
        while let Some(job) = next_job() {
            job.run(scratch, &lightnings, &obstacles, settings.level_of_detail);
        }
    };
    match &mut workers[..] {
        [only] => work(only),
        several => {
            _ = pool.scope(|scope| {
                several.iter_mut().for_each(|scratch| scope.spawn(async { work(scratch) }))
            })
        }
    }

    *stats = FrameStats { time: started.elapsed(), ..join_chunks(&results, chunks, batches) };
}

/// Concatenates the chunks' batches, and sums their statistics.
fn join_chunks(results: &[ChunkResult], chunks: &[Chunk], batches: &mut Vec<Batch>) -> FrameStats {
    batches.clear();
    let (mut total, mut strips) = (FrameStats::default(), 0);
    let mut halos: u32 = chunks.iter().map(|chunk| chunk.strips.joints().len() as u32).sum();
    for (result, chunk) in results.iter().zip(chunks) {
        for mut batch in result.batches.iter().cloned() {
            for (range, offset) in [(&mut batch.joints, strips), (&mut batch.halos.joints, halos)] {
                *range = offset + range.start..offset + range.end;
            }
            batch.add_to(batches);
        }
        strips += chunk.strips.joints().len() as u32;
        halos += chunk.halos.joints().len() as u32;
        total.bytes += result.paints * size_of::<Paint>();
        total.bolts += result.stats.bolts;
        total.points += result.stats.points;
    }
    FrameStats { bytes: halos as usize * size_of::<Joint>() + total.bytes, ..total }
}

impl<'a> Job<'a> {
    fn run(
        self,
        scratch: &mut Scratch,
        lightnings: &Lightnings,
        obstacles: &ObstacleIndexes,
        level_of_detail: bool,
    ) {
        // Neighbouring chunks share cache lines, so each thread works on local copies to avoid
        // false sharing.
        let mut writer = StripWriter {
            tracer: &mut scratch.tracer,
            chunk: take(self.chunk),
            paints: PaintWriter { free: self.paints, next: self.first_paint as u32 },
            stats: default(),
        };
        let mut batches = take(&mut self.result.batches);
        batches.clear();
        let fetch = |visible: &'a VisibleLightning| {
            // Locking each cache would stall until all earlier writes had reached memory.
            // SAFETY: `DrawList` has each entity once, no two jobs share an entry of it, and this
            // system has the only access to the caches. The tests below check all three.
            #[allow(unsafe_code)]
            let (simulated, display, style, cache) =
                unsafe { lightnings.get_unchecked(visible.entity) }.ok()?;
            let ShapeCache { shapes, spark_trail, appearance, .. } = cache.into_inner();
            shapes.prefetch();
            Some((
                visible,
                display.or(simulated),
                style,
                shapes,
                spark_trail.as_deref(),
                appearance.as_deref(),
            ))
        };
        let mut queue = self.list.iter().filter_map(fetch).peekable();

        while let Some((visible, state, style, shapes, spark_trail, appearance)) = queue.next() {
            // Peeking prefetches the next lightning's shapes while this one is built.
            queue.peek();
            let subject = state.subject(&style.recipe, &obstacles[state.timestep]);
            let item = DrawItem {
                state,
                style,
                subject,
                shapes,
                spark_trail,
                pixel_size: visible.pixel_size,
                level_of_detail,
                tint: appearance.map_or(Vec4::ONE, |appearance| appearance.tint),
            };
            let ends = |chunk: &Chunk| {
                (chunk.strips.joints().len() as u32, chunk.halos.joints().len() as u32)
            };
            let (first_joint, first_halo) = ends(&writer.chunk);
            let radius =
                match (appearance.and_then(|appearance| appearance.image.as_ref()), style.pixels) {
                    (Some(DrawnImage::Bolt(texture)), _) => {
                        ribbon::write_textured(&mut writer, item, texture)
                    }
                    (Some(DrawnImage::Cloud(cloud)), _) => {
                        ribbon::write_cloud(&mut writer, item, cloud)
                    }
                    (None, None) if style.is_flat => ribbon::write_flat(&mut writer, item),
                    (None, None) => smooth::write_strips(&mut writer, item),
                    (None, Some(pixels)) => {
                        pixel_art::write_strips(&mut writer, item, pixels, &mut scratch.buffer);
                        f32::INFINITY
                    }
                };
            let (joints, halos) = ends(&writer.chunk);
            let halos = Halos { joints: first_halo..halos, radius };
            Batch { key: visible.key, joints: first_joint..joints, halos, follows_a_mesh: false }
                .add_to(&mut batches);
        }
        let paints = writer.paints.next as usize - self.first_paint;
        (*self.chunk, *self.result) =
            (writer.chunk, ChunkResult { batches, stats: writer.stats, paints });
    }
}

#[cfg(test)]
mod tests {
    use bevy::{
        camera::{primitives::Frustum, visibility::RenderLayers},
        ecs::entity::EntityHashSet,
    };
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::{geometry::render_status::RenderStatus, prelude::*};

    #[test]
    fn each_lightning_is_listed_once_and_built_by_one_job_whatever_sees_it() {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, LightningPlugin::default()))
            .init_resource::<RenderStatus>();
        let layers =
            |bits: usize| (0..3).filter(|layer| bits >> layer & 1 == 1).collect::<RenderLayers>();
        for bits in [0b001, 0b001, 0b011, 0b110] {
            // A frustum of no planes sees everything.
            app.world_mut().spawn((Camera2d, Frustum::default(), layers(bits)));
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut alive: Vec<(Entity, bool)> = Vec::new();
        for _ in 0..12 {
            let world = app.world_mut();
            alive.retain(|(entity, _)| random.random_bool(0.8) || !world.despawn(*entity));
            for _ in 0..200 {
                let bits = random.random_range(0..8);
                let entity = world.spawn((
                    (Lightning::between(Vec2::ZERO, Vec2::X * 50.0), LightningStyle::classic()),
                    Transform::from_xyz(0.0, 0.0, random.random_range(0..3) as f32),
                    (InheritedVisibility::VISIBLE, layers(bits)),
                    // A long fade keeps exactly one bolt alive for the whole test.
                    Strike::default().with_fade(3600.0),
                ));
                alive.push((entity.id(), bits != 0));
            }
            app.update();

            let list = app.world().resource::<DrawList>();
            let listed: EntityHashSet = list.iter().map(|visible| visible.entity).collect();
            let seen = alive.iter().filter(|(_, is_seen)| *is_seen).map(|(entity, _)| *entity);
            assert_eq!(listed, seen.collect::<EntityHashSet>());
            assert_eq!([list.len(), app.world().resource::<FrameStats>().bolts], [listed.len(); 2]);
            assert!(list.len() > LIGHTNINGS_PER_CHUNK, "there are several jobs");
        }
    }

    #[test]
    fn nothing_that_reads_a_cache_can_run_beside_the_jobs() {
        let world = &mut World::new();
        let building = IntoSystem::into_system(build_strips).initialize(world);
        let reading = IntoSystem::into_system(|_: Query<&ShapeCache>| {}).initialize(world);
        assert!(!building.is_compatible(&reading));
    }
}
