//! The per-frame path: trace each visible bolt and extrude it, split over the task pool.

use core::mem::take;
use std::sync::{Mutex, PoisonError};

use bevy::{
    ecs::system::NonSendMarker,
    platform::time::Instant,
    prelude::*,
    tasks::{ComputeTaskPool, TaskPool},
};
use lightning_core::{BoltPaths, BoltShapes, Joint, StripStyle, Subject, Tracer};

use super::{
    LightningSettings, ShapeCache, Tally,
    cull::{DrawList, Visible},
    frame::{Batch, Frame, Halos, Piece},
    paint::{Paint, TEXELS_PER_RADIUS},
};
use crate::{
    Blend, decide::obstacle::field::ObstacleFields, show::stand_in::StandIn, state::LightningState,
    style::resolved::ResolvedStyle,
};

/// Small enough for threads to finish together, and large enough to be worth waking one.
const LIGHTNINGS_PER_PIECE: usize = 128;
/// The longest halo segment, in halo radii. Longer ones overlap less, but stray from the core.
const HALO_SPACING: f32 = 0.7;
/// The shortest core segment, in core widths. What lies between is hidden within the core.
const CORE_SPACING: f32 = 0.75;
/// The level of detail leaves out what is smaller than this many pixels.
const TOLERANCE: f32 = 0.6;

type Lightnings<'w, 's> = Query<
    'w,
    's,
    (&'static LightningState, &'static StandIn, &'static ResolvedStyle, &'static mut ShapeCache),
>;

/// What came of one piece of the frame.
#[derive(Default)]
pub struct Report {
    batches: Vec<Batch>,
    tally: Tally,
}

/// One piece of the frame, for whichever thread is free.
struct Job<'a> {
    list: &'a [Visible],
    piece: &'a mut Piece,
    paints: &'a mut [Paint],
    first_paint: usize,
    report: &'a mut Report,
}

pub fn build_strips(
    lightnings: Lightnings,
    list: Res<DrawList>,
    obstacles: Res<ObstacleFields>,
    settings: Res<LightningSettings>,
    mut tracers: Local<Vec<Tracer>>,
    mut reports: Local<Vec<Report>>,
    mut frame: ResMut<Frame>,
    mut tally: ResMut<Tally>,
    // The main thread would otherwise only wait. This way it is one more worker.
    _: NonSendMarker,
) {
    let started: Instant = Instant::now();
    frame.is_built = true;
    let Frame { pieces, paints, batches, .. } = &mut *frame;
    let pool: &TaskPool = ComputeTaskPool::get_or_init(TaskPool::default);
    let shares = list.0.chunks(LIGHTNINGS_PER_PIECE);
    let count_paints =
        |share: &[Visible]| -> usize { share.iter().map(|visible| visible.bolts as usize).sum() };
    tracers.resize_with(
        shares.len().min(settings.max_threads).clamp(1, pool.thread_num() + 1),
        Tracer::default,
    );
    // Pieces that are not needed now keep their memory for when they are.
    let piece_count: usize = shares.len().max(pieces.len());
    pieces.resize_with(piece_count, Piece::default);
    for Piece { strips, halos } in pieces.iter_mut() {
        strips.clear();
        halos.clear();
    }
    reports.resize_with(shares.len(), Report::default);
    paints.resize(count_paints(&list.0), Paint::default());

    let (mut free_paints, mut next_paint): (&mut [Paint], usize) = (paints, 0);
    let jobs = Mutex::new(shares.zip(pieces.iter_mut()).zip(reports.iter_mut()).map(
        |((list, piece), report)| {
            let paints: &mut [Paint] =
                free_paints.split_off_mut(..count_paints(list)).unwrap_or_default();
            next_paint += paints.len();
            Job { list, piece, first_paint: next_paint - paints.len(), paints, report }
        },
    ));
    let work = |tracer: &mut Tracer| {
        let next_job = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
        while let Some(job) = next_job() {
            job.run(tracer, &lightnings, &obstacles, settings.level_of_detail);
        }
    };
    match &mut tracers[..] {
        [only] => work(only),
        several => {
            _ = pool.scope(|scope| {
                several.iter_mut().for_each(|tracer| scope.spawn(async { work(tracer) }))
            })
        }
    }

    *tally = Tally { time: started.elapsed(), ..join(&reports, pieces, batches) };
}

/// Puts the pieces' batches end to end, and adds up their tallies.
fn join(reports: &[Report], pieces: &[Piece], batches: &mut Vec<Batch>) -> Tally {
    batches.clear();
    let (mut total, mut strips) = (Tally::default(), 0);
    let mut halos: u32 = pieces.iter().map(|piece| piece.strips.joints().len() as u32).sum();
    for (report, piece) in reports.iter().zip(pieces) {
        for mut batch in report.batches.iter().cloned() {
            for (range, offset) in [(&mut batch.joints, strips), (&mut batch.halos.joints, halos)] {
                *range = offset + range.start..offset + range.end;
            }
            batch.add_to(batches);
        }
        strips += piece.strips.joints().len() as u32;
        halos += piece.halos.joints().len() as u32;
        total.bolts += report.tally.bolts;
        total.points += report.tally.points;
    }
    Tally { bytes: halos as usize * size_of::<Joint>() + total.bolts * size_of::<Paint>(), ..total }
}

impl<'a> Job<'a> {
    fn run(
        self,
        tracer: &mut Tracer,
        lightnings: &Lightnings,
        obstacles: &ObstacleFields,
        level_of_detail: bool,
    ) {
        // Neighbouring pieces share cache lines, so each thread works on its own copies.
        let Piece { mut strips, mut halos } = take(self.piece);
        let mut batches: Vec<Batch> = take(&mut self.report.batches);
        let mut tally: Tally = Tally::default();
        batches.clear();
        let fetch = |visible: &'a Visible| {
            // A lock on each cache would wait for all earlier writes to reach memory.
            // SAFETY: the draw list is made from one pass over a query, so it has each entity once,
            // and no two jobs share an entry of it. This system has the only access to the caches.
            #[allow(unsafe_code)]
            let (decided, stand_in, style, cache) =
                unsafe { lightnings.get_unchecked(visible.entity) }.ok()?;
            let shapes: &mut BoltShapes = &mut cache.into_inner().shapes;
            shapes.prefetch();
            Some((visible, stand_in.or(decided), style, shapes))
        };
        let mut queue = self.list.iter().filter_map(fetch).peekable();

        while let Some((visible, state, style, shapes)) = queue.next() {
            // The next lightning's memory arrives while this one is worked on.
            queue.peek();
            let scale: f32 = state.course.scale();
            let tolerance: f32 = if level_of_detail { TOLERANCE * visible.pixel } else { 0.0 };
            let subject: Subject = state
                .subject(&style.recipe, &obstacles[state.pass])
                .with_tolerance(tolerance)
                .with_hidden_within(tolerance + tolerance.max(style.narrow_core * scale / 2.0));
            let radius: f32 = style.narrow_halo * scale / 2.0;
            // Alpha-blended halos cover earlier cores, so they must stay among them.
            let is_wide: bool = style.blend != Blend::Alpha
                && visible.pixel > 0.0
                && radius >= 2.0 * TEXELS_PER_RADIUS * visible.pixel;
            let (first_joint, first_halo) = (strips.joints().len(), halos.joints().len());

            for bolt in state.bolts(&style.recipe) {
                let paint = Paint::new(style, &bolt, scale, state.z);
                let subject: Subject = subject
                    .with_halo_spacing(HALO_SPACING * paint.glow_radius)
                    .with_core_spacing(CORE_SPACING * paint.widest_core());
                let strip_style: StripStyle = StripStyle::default()
                    .with_paint((self.first_paint + tally.bolts) as u32)
                    .with_halo(paint.glow_radius > 0.0 && !is_wide)
                    .with_flares(paint.flare_radius > 0.0);

                let paths: &BoltPaths = tracer.trace(&subject, &bolt, shapes);
                strips.extrude(paths, strip_style);
                if is_wide && paint.glow_radius > 0.0 {
                    halos.extrude_halo(paths, strip_style.paint, paint.glow_radius);
                }

                self.paints[tally.bolts] = paint;
                tally.bolts += 1;
                tally.points += paths.point_count();
            }
            let batch = Batch {
                key: visible.key,
                joints: first_joint as u32..strips.joints().len() as u32,
                halos: Halos {
                    joints: first_halo as u32..halos.joints().len() as u32,
                    radius: if is_wide { radius } else { f32::INFINITY },
                },
                follows_a_mesh: false,
            };
            batch.add_to(&mut batches);
        }
        (*self.piece, *self.report) = (Piece { strips, halos }, Report { batches, tally });
    }
}
