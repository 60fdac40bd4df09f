//! The per-frame path: trace each visible bolt and extrude it, split over the task pool.

use std::sync::{MutexGuard, PoisonError};

use bevy::{
    ecs::system::NonSendMarker,
    platform::time::Instant,
    prelude::*,
    tasks::{ComputeTaskPool, TaskPool},
};
use lightning_core::{BoltPaths, BoltShapes, Joint, Obstacles, StripStyle, Strips, Subject, Tracer};

use super::{
    LightningSettings, ShapeCache, Tally,
    cull::{DrawList, Visible},
    frame::{Batch, Frame},
    paint::Paint,
};
use crate::{
    gameplay::obstacle::ObstacleField, state::LightningState, style::resolved::ResolvedStyle,
};

/// With fewer lightnings than this, a task costs more to start than it saves.
const LIGHTNINGS_PER_TASK: usize = 128;
/// The longest halo segment, in halo radii. Longer ones overlap less, but stray from the core.
const HALO_SPACING: f32 = 0.7;
/// Detail is left out below these shares of a pixel and of the core's width.
const PIXEL_TOLERANCE: f32 = 0.6;
const CORE_TOLERANCE: f32 = 0.3;

type Lightnings<'w, 's> =
    Query<'w, 's, (&'static LightningState, &'static ResolvedStyle, &'static ShapeCache)>;

/// One task's memory, reused from frame to frame.
#[derive(Default)]
pub struct Worker {
    tracer: Tracer,
    batches: Vec<Batch>,
    tally: Tally,
}

/// One task's share of the frame.
struct Job<'a> {
    list: &'a [Visible],
    strips: &'a mut Strips,
    paints: &'a mut [Paint],
    first_paint: usize,
}

pub fn build_strips(
    lightnings: Lightnings,
    list: Res<DrawList>,
    obstacles: Res<ObstacleField>,
    settings: Res<LightningSettings>,
    mut workers: Local<Vec<Worker>>,
    mut frame: ResMut<Frame>,
    mut tally: ResMut<Tally>,
    // The main thread would otherwise only wait. This way it is one more worker.
    _: NonSendMarker,
) {
    let started: Instant = Instant::now();
    let Frame { pieces, paints, batches, .. } = &mut *frame;
    let pool: &TaskPool = ComputeTaskPool::get_or_init(TaskPool::default);
    let threads: usize = settings.max_threads.clamp(1, pool.thread_num() + 1);
    let tasks: usize = (list.0.len() / LIGHTNINGS_PER_TASK).clamp(1, threads);
    let shares = list.0.chunks(list.0.len().div_ceil(tasks).max(1));
    let count_paints =
        |share: &[Visible]| -> usize { share.iter().map(|visible| visible.bolts as usize).sum() };
    workers.resize_with(tasks, Worker::default);
    pieces.resize_with(tasks, Strips::default);
    pieces.iter_mut().for_each(Strips::clear);
    paints.resize(count_paints(&list.0), Paint::default());

    let used: usize = shares.len();
    let (mut free_paints, mut next_paint): (&mut [Paint], usize) = (paints, 0);
    let jobs = shares.zip(pieces.iter_mut()).map(|(list, strips)| {
        let paints: &mut [Paint] =
            free_paints.split_off_mut(..count_paints(list)).unwrap_or_default();
        next_paint += paints.len();
        Job { list, strips, first_paint: next_paint - paints.len(), paints }
    });
    let work = |(worker, job): (&mut Worker, Job)| {
        worker.build(job, &lightnings, &obstacles, settings.level_of_detail)
    };
    if tasks == 1 {
        workers.iter_mut().zip(jobs).for_each(work);
    } else {
        pool.scope(|scope| {
            workers.iter_mut().zip(jobs).for_each(|task| scope.spawn(async move { work(task) }))
        });
    }

    batches.clear();
    *tally = Tally::default();
    let mut offset: u32 = 0;
    for (worker, piece) in workers.iter().zip(pieces.iter()).take(used) {
        for Batch { key, joints } in &worker.batches {
            Batch { key: *key, joints: offset + joints.start..offset + joints.end }.add_to(batches);
        }
        offset += piece.joints().len() as u32;
        tally.bolts += worker.tally.bolts;
        tally.points += worker.tally.points;
    }
    tally.bytes = offset as usize * size_of::<Joint>() + tally.bolts * size_of::<Paint>();
    tally.time = started.elapsed();
}

impl Worker {
    fn build<'a>(&mut self, job: Job<'a>,
        lightnings: &Lightnings,
        obstacles: &Obstacles,
        level_of_detail: bool,
    ) {
        self.batches.clear();
        self.tally = Tally::default();
        let mut free_paint: usize = 0;
        let fetch = |visible: &'a Visible| {
            let (state, style, cache) = lightnings.get(visible.entity).ok()?;
            let shapes: MutexGuard<BoltShapes> = cache.shapes.lock().unwrap_or_else(PoisonError::into_inner);
            shapes.prefetch();
            Some((visible, state, style, shapes))
        };
        let mut queue = job.list.iter().filter_map(fetch).peekable();

        while let Some((visible, state, style, mut shapes)) = queue.next() {
            // The next lightning's memory arrives while this one is worked on.
            queue.peek();
            let scale: f32 = state.course.scale();
            let tolerance: f32 =
                (PIXEL_TOLERANCE * visible.pixel).max(CORE_TOLERANCE * style.core_width * scale);
            let subject: Subject = state
                .subject(&style.recipe, obstacles)
                .with_tolerance(if level_of_detail { tolerance } else { 0.0 });
            let first_joint: u32 = job.strips.joints().len() as u32;

            for bolt in state.bolts(&style.recipe) {
                let paint: Paint = Paint::new(style, &bolt, scale, state.z);
                let strip_style: StripStyle = StripStyle::default()
                    .with_paint((job.first_paint + free_paint) as u32)
                    .with_halo(paint.glow_radius > 0.0)
                    .with_flares(paint.flare_radius > 0.0);

                let subject: Subject = subject.with_halo_spacing(HALO_SPACING * paint.glow_radius);
                let paths: &BoltPaths = self.tracer.trace(&subject, &bolt, &mut shapes);
                job.strips.extrude(paths, strip_style);

                job.paints[free_paint] = paint;
                free_paint += 1;
                self.tally.bolts += 1;
                self.tally.points += paths.point_count();
            }
            Batch { key: visible.key, joints: first_joint..job.strips.joints().len() as u32 }
                .add_to(&mut self.batches);
        }
    }
}
