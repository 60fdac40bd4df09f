use bevy::{
    diagnostic::{Diagnostic, DiagnosticPath, Diagnostics, RegisterDiagnostic},
    prelude::*,
};

use crate::{
    show::geometry::{Drawing, Tally},
    show::render::status::RenderStatus,
};

pub fn plugin(app: &mut App) {
    app.register_diagnostic(Diagnostic::new(LightningDiagnostics::BOLTS))
        .register_diagnostic(Diagnostic::new(LightningDiagnostics::POINTS))
        .register_diagnostic(Diagnostic::new(LightningDiagnostics::BYTES))
        .register_diagnostic(Diagnostic::new(LightningDiagnostics::DRAW_CALLS))
        .register_diagnostic(Diagnostic::new(LightningDiagnostics::BUILD_TIME).with_suffix("ms"))
        .add_systems(PostUpdate, publish.after(Drawing));
}

/// The paths of the Bevy diagnostics that [`LightningPlugin`](crate::LightningPlugin) publishes.
#[derive(Debug)]
#[non_exhaustive]
pub struct LightningDiagnostics;

impl LightningDiagnostics {
    /// The bolts that are drawn in this frame.
    pub const BOLTS: DiagnosticPath = DiagnosticPath::const_new("lightning/bolts");
    /// Their points, forks included.
    pub const POINTS: DiagnosticPath = DiagnosticPath::const_new("lightning/points");
    /// The bytes that are uploaded for them.
    pub const BYTES: DiagnosticPath = DiagnosticPath::const_new("lightning/bytes");
    /// The draw calls that the latest finished frame issued, over all cameras.
    pub const DRAW_CALLS: DiagnosticPath = DiagnosticPath::const_new("lightning/draw_calls");
    /// The milliseconds that it took to build this frame's strips.
    pub const BUILD_TIME: DiagnosticPath = DiagnosticPath::const_new("lightning/build_time");
}

fn publish(mut diagnostics: Diagnostics, tally: Res<Tally>, renderer: Option<Res<RenderStatus>>) {
    let draw_calls: u32 = renderer.map_or(0, |renderer| renderer.draw_calls());
    diagnostics.add_measurement(&LightningDiagnostics::BOLTS, || tally.bolts as f64);
    diagnostics.add_measurement(&LightningDiagnostics::POINTS, || tally.points as f64);
    diagnostics.add_measurement(&LightningDiagnostics::BYTES, || tally.bytes as f64);
    diagnostics.add_measurement(&LightningDiagnostics::DRAW_CALLS, || draw_calls.into());
    diagnostics
        .add_measurement(&LightningDiagnostics::BUILD_TIME, || tally.time.as_secs_f64() * 1000.0);
}
