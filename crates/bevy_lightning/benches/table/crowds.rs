//! Thousands of lightnings, beside lyon and gizmos.

use bevy_lightning::LightningDiagnostics;

use crate::{
    Row, Samples,
    baselines::{Gizmo, LyonShapes, MemoryCopy, Tessellator},
    memory,
    workload::{Crowd, Workload},
};

/// Each repeat gives every case a turn, so a slow moment of the machine is spread over all.
const REPEATS: usize = 20;
/// One bolt's lifetime, so that every turn holds the same number of births.
const FRAMES_PER_TURN: usize = 20;
const BASELINE_FRAMES_PER_TURN: usize = 3;

/// One workload, with the times of its frames and of the strip building within them.
struct Case {
    crowd: Crowd,
    frame: Samples,
    geometry: Samples,
}

impl Case {
    fn new(workload: Workload) -> Self {
        Self {
            crowd: Crowd::new(workload),
            frame: Samples::default(),
            geometry: Samples::default(),
        }
    }

    fn run_frame(&mut self) {
        self.frame.0.push(self.crowd.rig.frame());
        self.geometry.0.push(self.crowd.diagnostic(LightningDiagnostics::BUILD_TIME));
    }
}

pub fn measure() -> Vec<Row> {
    let (thousand, ten_thousand, hundred) =
        (Workload::of(1000), Workload::of(10_000), Workload::of(100));
    let mut cases = [
        thousand,
        Workload { threads: 1, ..thousand },
        ten_thousand,
        Workload { threads: 1, ..ten_thousand },
        Workload { in_view: false, ..ten_thousand },
        Workload { phases_spread: false, ..ten_thousand },
        hundred,
        Workload { obstacles: 50, ..hundred },
        Workload { defaults: true, ..Workload::of(200) },
        Workload { defaults: true, ..ten_thousand },
    ]
    .map(Case::new);
    let mut empty = Case::new(Workload::of(0));
    let (mut tessellator, mut shapes, mut gizmo) =
        (Tessellator::default(), LyonShapes::new(), Gizmo::new());
    let mut copier =
        MemoryCopy::new(cases[1].crowd.diagnostic(LightningDiagnostics::BYTES) as usize);
    let [mut lyon, mut copy, mut lyon_frame, mut gizmo_frame]: [Samples; 4] = Default::default();

    for repeat in 1..=REPEATS {
        eprintln!("repeat {repeat} of {REPEATS}");
        for case in cases.iter_mut().chain([&mut empty]) {
            (0..FRAMES_PER_TURN).for_each(|_| case.run_frame());
        }
        for _ in 0..FRAMES_PER_TURN {
            // Like our geometry, each copy follows a frame that has had the caches to itself.
            cases[1].crowd.rig.frame();
            copy.0.push(copier.copy());
        }
        for _ in 0..BASELINE_FRAMES_PER_TURN {
            let bolts = cases[1].crowd.next_bolts();
            lyon.0.push(tessellator.stroke(&bolts));
            lyon_frame.0.push(shapes.frame(bolts.clone()));
            gizmo_frame.0.push(gizmo.frame(bolts));
        }
    }

    let names = [
        "1,000",
        "1,000 on one thread",
        "10,000",
        "10,000 on one thread",
        "10,000 out of view",
        "10,000 in phase",
        "100",
        "100 among obstacles",
        "200 by default",
        "10,000 by default",
    ];
    println!("{:<24}{:>10}{:>10}{:>10}", "median ms", "frame", "geometry", "points");
    for (name, case) in names.iter().zip(&cases).chain([(&"none", &empty)]) {
        let points = case.crowd.diagnostic(LightningDiagnostics::POINTS);
        println!(
            "{name:<24}{:>10.3}{:>10.3}{points:>10}",
            case.frame.median(),
            case.geometry.median()
        );
    }
    println!("{:<24}{:>10.3}{:>10.3}", "1,000 with lyon", lyon_frame.median(), lyon.median());
    println!("{:<24}{:>10.3}", "1,000 with gizmos", gizmo_frame.median());
    println!("{:<24}{:>20.3}\n", format!("copying {} bytes", copier.bytes()), copy.median());

    let [
        one_k,
        one_k_one_thread,
        ten_k,
        ten_k_one_thread,
        offscreen,
        in_phase,
        open,
        obstructed,
        default_200,
        default_10k,
    ] = &mut cases;
    let ratio = |a: &Samples, b: &Samples| -> f64 { a.median() / b.median() };
    vec![
        (
            "library_allocations",
            memory::allocations_in_a_frame(&mut ten_k.crowd)
                - memory::allocations_in_a_frame(&mut empty.crowd),
        ),
        ("geometry_vs_lyon", ratio(&lyon, &one_k_one_thread.geometry)),
        ("geometry_vs_copy", ratio(&one_k_one_thread.geometry, &copy)),
        ("frame_vs_lyon", ratio(&lyon_frame, &one_k.frame)),
        ("frame_vs_gizmos", ratio(&gizmo_frame, &one_k.frame)),
        ("growth_10x", ratio(&ten_k.frame, &one_k.frame)),
        ("two_threads", ratio(&ten_k_one_thread.geometry, &ten_k.geometry)),
        ("offscreen_share", ratio(&offscreen.frame, &ten_k.frame)),
        ("spike", in_phase.frame.percentile(0.99) / in_phase.frame.median()),
        ("obstacles_cost", ratio(&obstructed.frame, &open.frame)),
        ("steady_allocations", memory::allocations_in_plugin_sets(&mut ten_k_one_thread.crowd)),
        ("draw_calls", ten_k.crowd.draw_calls()),
        ("bytes_per_lightning", memory::bytes_per_lightning(&mut ten_k.crowd)),
        ("frame_ms_10k", ten_k.frame.median()),
        ("default_frame_ms_200", default_200.frame.median()),
        ("default_frame_ms_10k", default_10k.frame.median()),
    ]
}
