//! The per-frame path: trace each visible bolt and extrude it, split over the task pool.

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
    LightningSettings, ShapeCache, Tally,
    cull::{DrawList, Visible},
    easel::{Easel, Sitter},
    frame::{Batch, Frame, Halos, Piece},
    paint::Paint,
    pixel_art::{self, Sketch},
    smooth,
};
use crate::{
    decide::obstacle::field::ObstacleFields, show::stand_in::StandIn, state::LightningState,
    style::resolved::ResolvedStyle,
};

/// Small enough for threads to finish together, and large enough to be worth waking one.
const LIGHTNINGS_PER_PIECE: usize = 128;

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
    paints: usize,
}

/// One thread's scratch memory.
#[derive(Default)]
pub struct Tools {
    tracer: Tracer,
    sketch: Sketch,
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
    mut workers: Local<Vec<Tools>>,
    mut reports: Local<Vec<Report>>,
    mut frame: ResMut<Frame>,
    mut tally: ResMut<Tally>,
    // The main thread would otherwise only wait. This way it is one more worker.
    _: NonSendMarker,
) {
    let started = Instant::now();
    frame.is_built = true;
    let Frame { pieces, paints, batches, .. } = &mut *frame;
    let pool: &TaskPool = ComputeTaskPool::get_or_init(TaskPool::default);
    let shares = list.chunks(LIGHTNINGS_PER_PIECE);
    let count_paints =
        |share: &[Visible]| -> usize { share.iter().map(|visible| visible.paints as usize).sum() };
    workers.resize_with(
        shares.len().min(settings.max_threads).clamp(1, pool.thread_num() + 1),
        Tools::default,
    );
    // Pieces that are not needed now keep their memory for when they are.
    let piece_count: usize = shares.len().max(pieces.len());
    pieces.resize_with(piece_count, Piece::default);
    for Piece { strips, halos } in pieces.iter_mut() {
        strips.clear();
        halos.clear();
    }
    reports.resize_with(shares.len(), Report::default);
    paints.resize(count_paints(&list), Paint::default());

    let (mut free_paints, mut next_paint): (&mut [Paint], usize) = (paints, 0);
    let jobs = Mutex::new(shares.zip(pieces.iter_mut()).zip(reports.iter_mut()).map(
        |((list, piece), report)| {
            let paints: &mut [Paint] =
                free_paints.split_off_mut(..count_paints(list)).unwrap_or_default();
            next_paint += paints.len();
            Job { list, piece, first_paint: next_paint - paints.len(), paints, report }
        },
    ));
    let work = |tools: &mut Tools| {
        let next_job = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
        while let Some(job) = next_job() {
            job.run(tools, &lightnings, &obstacles, settings.level_of_detail);
        }
    };
    match &mut workers[..] {
        [only] => work(only),
        several => {
            _ = pool.scope(|scope| {
                several.iter_mut().for_each(|tools| scope.spawn(async { work(tools) }))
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
        total.bytes += report.paints * size_of::<Paint>();
        total.bolts += report.tally.bolts;
        total.points += report.tally.points;
    }
    Tally { bytes: halos as usize * size_of::<Joint>() + total.bytes, ..total }
}

impl<'a> Job<'a> {
    fn run(
        self,
        tools: &mut Tools,
        lightnings: &Lightnings,
        obstacles: &ObstacleFields,
        level_of_detail: bool,
    ) {
        // Neighbouring pieces share cache lines, so each thread works on its own copies.
        let mut easel = Easel {
            tracer: &mut tools.tracer,
            piece: take(self.piece),
            paints: self.paints,
            next_paint: self.first_paint as u32,
            tally: default(),
        };
        let mut batches: Vec<Batch> = take(&mut self.report.batches);
        batches.clear();
        let fetch = |visible: &'a Visible| {
            // A lock on each cache would wait for all earlier writes to reach memory.
            // SAFETY: `DrawList` has each entity once, no two jobs share an entry of it, and this
            // system has the only access to the caches. The tests below hold all three.
            #[allow(unsafe_code)]
            let (decided, stand_in, style, cache) =
                unsafe { lightnings.get_unchecked(visible.entity) }.ok()?;
            let ShapeCache { shapes, spark_trail, .. } = cache.into_inner();
            shapes.prefetch();
            Some((visible, stand_in.or(decided), style, shapes, spark_trail.as_deref()))
        };
        let mut queue = self.list.iter().filter_map(fetch).peekable();

        while let Some((visible, state, style, shapes, spark_trail)) = queue.next() {
            // The next lightning's memory arrives while this one is worked on.
            queue.peek();
            let subject = state.subject(&style.recipe, &obstacles[state.pass]);
            let sitter = Sitter {
                state,
                style,
                subject,
                shapes,
                spark_trail,
                pixel: visible.pixel,
                level_of_detail,
            };
            let ends = |piece: &Piece| {
                (piece.strips.joints().len() as u32, piece.halos.joints().len() as u32)
            };
            let (first_joint, first_halo) = ends(&easel.piece);
            let radius: f32 = match style.pixels {
                None => smooth::draw(&mut easel, sitter),
                Some(pixels) => {
                    pixel_art::draw(&mut easel, sitter, pixels, &mut tools.sketch);
                    f32::INFINITY
                }
            };
            let (joints, halos) = ends(&easel.piece);
            let halos = Halos { joints: first_halo..halos, radius };
            Batch { key: visible.key, joints: first_joint..joints, halos, follows_a_mesh: false }
                .add_to(&mut batches);
        }
        let paints: usize = easel.next_paint as usize - self.first_paint;
        (*self.piece, *self.report) = (easel.piece, Report { batches, tally: easel.tally, paints });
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
    use crate::{Strike, prelude::*, show::render::status::RenderStatus};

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
                    // One bolt each, for as long as this runs.
                    Strike::default().with_fade(3600.0),
                ));
                alive.push((entity.id(), bits != 0));
            }
            app.update();

            let list = app.world().resource::<DrawList>();
            let listed: EntityHashSet = list.iter().map(|visible| visible.entity).collect();
            let seen = alive.iter().filter(|(_, is_seen)| *is_seen).map(|(entity, _)| *entity);
            assert_eq!(listed, seen.collect::<EntityHashSet>());
            assert_eq!([list.len(), app.world().resource::<Tally>().bolts], [listed.len(); 2]);
            assert!(list.len() > LIGHTNINGS_PER_PIECE, "there are several jobs");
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
