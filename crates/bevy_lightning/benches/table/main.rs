//! Measures the plugin and its baselines in one run. `docs/performance.md` explains the method.

mod art;
mod baselines;
mod casts;
mod crowds;
mod effects;
mod fill;
mod growth;
mod hordes;
mod idle;
mod memory;
mod rig;
mod routes;
mod searches;
mod styles;
mod workload;

/// The name and value of one figure of the output.
type Row = (&'static str, f64);

/// Milliseconds.
#[derive(Default)]
struct Samples(Vec<f64>);

impl Samples {
    fn percentile(&self, fraction: f64) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted[((sorted.len() - 1) as f64 * fraction).round() as usize]
    }

    fn median(&self) -> f64 {
        self.percentile(0.5)
    }
}

fn main() {
    let parts: [(&str, fn() -> Vec<Row>); 11] = [
        ("idle", idle::measure),
        ("fill", fill::measure),
        ("styles", styles::measure),
        ("effects", effects::measure),
        ("growth", growth::measure),
        ("crowds", crowds::measure),
        ("hordes", hordes::measure),
        ("casts", casts::measure),
        ("searches", searches::measure),
        ("art", art::measure),
        ("routes", routes::measure),
    ];
    let is_named = |part: &str| std::env::args().any(|argument| argument == part);
    // The audio crate has the part `sound`.
    let runs_all = !parts.iter().any(|(part, _)| is_named(part)) && !is_named("sound");
    let chosen = parts.into_iter().filter(|(part, _)| runs_all || is_named(part));
    for (name, value) in chosen.flat_map(|(_, measure)| measure()).collect::<Vec<Row>>() {
        println!("{name} {}", (value * 1000.0).round() / 1000.0);
    }
}
