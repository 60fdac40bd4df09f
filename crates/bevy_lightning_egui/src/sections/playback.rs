//! Pausing, stepping and slowing the game, and what its lightning costs.

use core::time::Duration;

use bevy::{
    diagnostic::{DiagnosticPath, DiagnosticsStore},
    prelude::*,
    time::TimeSystems,
};
use bevy_egui::egui::{DragValue, Ui};
use bevy_lightning::{LightningDiagnostics, ReducedFlashing};

const FRAME: Duration = Duration::from_nanos(16_666_667);

pub fn plugin(app: &mut App) {
    app.add_systems(
        First,
        advance_one_frame.after(TimeSystems).run_if(resource_exists::<AdvanceOneFrame>),
    );
}

/// Inserted by the Step button. The next frame then advances virtual time by [`FRAME`].
#[derive(Resource)]
struct AdvanceOneFrame;

fn advance_one_frame(
    mut virtual_time: ResMut<Time<Virtual>>,
    mut time: ResMut<Time>,
    mut commands: Commands,
) {
    virtual_time.advance_by(FRAME);
    *time = virtual_time.as_generic();
    commands.remove_resource::<AdvanceOneFrame>();
}

pub fn show(ui: &mut Ui, world: &mut World) {
    ui.horizontal(|ui| {
        time(ui, world);
        reduced_flashing(ui, world);
    });
}

fn time(ui: &mut Ui, world: &mut World) {
    let Some(mut time) = world.get_resource_mut::<Time<Virtual>>() else { return };
    let mut step_clicked = false;
    ui.horizontal(|ui| {
        if ui
            .button(if time.is_paused() { "Resume game" } else { "Pause game" })
            .on_hover_text("The whole game's virtual time")
            .clicked()
        {
            time.toggle();
        }
        if ui.button("Step").on_hover_text("Pause, and go on by 1/60 s").clicked() {
            time.pause();
            step_clicked = true;
        }
        let mut speed = time.relative_speed();
        let drag =
            DragValue::new(&mut speed).speed(0.01).range(0.01..=1.0).clamp_existing_to_range(false);
        ui.add(drag.suffix("×")).on_hover_text("The speed of the whole game");
        if speed != time.relative_speed() && !speed.is_nan() {
            time.set_relative_speed(speed.clamp(0.0, 10.0));
        }
    });
    if step_clicked {
        world.insert_resource(AdvanceOneFrame);
    }
}

fn reduced_flashing(ui: &mut Ui, world: &mut World) {
    if let Some(mut reduced) = world.get_resource_mut::<ReducedFlashing>() {
        let mut on = reduced.0;
        ui.checkbox(&mut on, "Reduced flashing")
            .on_hover_text("See the game as a player with this setting does");
        reduced.set_if_neq(ReducedFlashing(on));
    }
}

/// What all visible lightning costs.
pub fn statistics(world: &World) -> String {
    let average = |path: DiagnosticPath| -> f64 {
        world
            .get_resource::<DiagnosticsStore>()
            .and_then(|store| store.get(&path)?.smoothed())
            .unwrap_or_default()
    };
    format!(
        "bolts: {:.0} · points: {:.0} · draw calls: {:.0} · {:.2} ms",
        average(LightningDiagnostics::BOLTS),
        average(LightningDiagnostics::POINTS),
        average(LightningDiagnostics::DRAW_CALLS),
        average(LightningDiagnostics::BUILD_TIME),
    )
}
