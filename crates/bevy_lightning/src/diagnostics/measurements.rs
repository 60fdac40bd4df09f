//! The figures that the plugin publishes as Bevy diagnostics.

use bevy::{
    diagnostic::{Diagnostic, DiagnosticPath, Diagnostics, RegisterDiagnostic},
    prelude::*,
};

use crate::geometry::{frame::FrameStats, render_status::RenderStatus};

pub fn register_diagnostics(app: &mut App) {
    app.register_diagnostic(Diagnostic::new(LightningDiagnostics::BOLTS))
        .register_diagnostic(Diagnostic::new(LightningDiagnostics::POINTS))
        .register_diagnostic(Diagnostic::new(LightningDiagnostics::BYTES))
        .register_diagnostic(Diagnostic::new(LightningDiagnostics::DRAW_CALLS))
        .register_diagnostic(Diagnostic::new(LightningDiagnostics::BUILD_TIME).with_suffix("ms"));
}

/// The paths of the Bevy diagnostics that [`LightningPlugin`](crate::LightningPlugin) publishes. Use them to
/// see how much work it takes to draw your lightning.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy::diagnostic::DiagnosticsStore;
/// use bevy_lightning::LightningDiagnostics;
///
/// fn log_bolts(diagnostics: Res<DiagnosticsStore>) {
///     if let Some(bolts) = diagnostics.get(&LightningDiagnostics::BOLTS).and_then(|bolts| bolts.value()) {
///         info!("{bolts} bolts are drawn");
///     }
/// }
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct LightningDiagnostics;

impl LightningDiagnostics {
    /// The number of bolts that are drawn in this frame.
    pub const BOLTS: DiagnosticPath = DiagnosticPath::const_new("lightning/bolts");
    /// The number of points in this frame's bolts, forks included.
    pub const POINTS: DiagnosticPath = DiagnosticPath::const_new("lightning/points");
    /// The number of bytes that are uploaded to the GPU for this frame's bolts.
    pub const BYTES: DiagnosticPath = DiagnosticPath::const_new("lightning/bytes");
    /// The number of draw calls in the latest finished frame, over all cameras.
    pub const DRAW_CALLS: DiagnosticPath = DiagnosticPath::const_new("lightning/draw_calls");
    /// The time that it took to build this frame's geometry on the CPU, in milliseconds.
    pub const BUILD_TIME: DiagnosticPath = DiagnosticPath::const_new("lightning/build_time");
}

/// Whether anything has been drawn lately. After that, zeros have filled each diagnostic's history.
pub fn is_unsettled(stats: Res<FrameStats>, mut empty_frames: Local<usize>) -> bool {
    *empty_frames = if stats.bytes > 0 { 0 } else { empty_frames.saturating_add(1) };
    *empty_frames <= 2 * bevy::diagnostic::DEFAULT_MAX_HISTORY_LENGTH
}

pub fn publish_measurements(
    mut diagnostics: Diagnostics,
    stats: Res<FrameStats>,
    renderer: Option<Res<RenderStatus>>,
) {
    let draw_calls = renderer.map_or(0, |renderer| renderer.draw_calls());
    diagnostics.add_measurement(&LightningDiagnostics::BOLTS, || stats.bolts as f64);
    diagnostics.add_measurement(&LightningDiagnostics::POINTS, || stats.points as f64);
    diagnostics.add_measurement(&LightningDiagnostics::BYTES, || stats.bytes as f64);
    diagnostics.add_measurement(&LightningDiagnostics::DRAW_CALLS, || draw_calls.into());
    diagnostics
        .add_measurement(&LightningDiagnostics::BUILD_TIME, || stats.time.as_secs_f64() * 1000.0);
}
