//! Edits the settings of a strike, storm, chain, beam or discharge.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::prelude::*;

use crate::widgets::{edit_component, point, section, slider, world_slider};

pub fn show(ui: &mut Ui, world: &mut World, entity: Entity, units: f32) {
    edit_component(world, entity, |settings: &mut Storm| {
        section(ui, "Storm", true, |ui| storm(ui, settings, units))
    });
    edit_component(world, entity, |settings: &mut Strike| {
        section(ui, "Strike", true, |ui| strike(ui, settings))
    });
    edit_component(world, entity, |settings: &mut ChainLightning| {
        section(ui, "Chain", true, |ui| chain(ui, settings, units))
    });
    edit_component(world, entity, |settings: &mut Discharge| {
        section(ui, "Discharge", true, |ui| discharge(ui, settings, units))
    });
    edit_component(world, entity, |settings: &mut ChainBeam| {
        section(ui, "Beam", true, |ui| beam(ui, settings, units))
    });
}

pub fn strike(ui: &mut Ui, strike: &mut Strike) {
    ui.checkbox(&mut strike.is_natural, "natural").on_hover_text(
        "Each flash differs. Restrikes is then the most, and spacing the typical gap",
    );
    slider(ui, "grow", &mut strike.grow, 0.0..=1.0, " s", "The time to reach the target");
    slider(ui, "restrikes", &mut strike.restrikes, 0..=8, "", "The strokes after the first");
    slider(ui, "spacing", &mut strike.spacing, 0.0..=0.3, " s", "From one stroke to the next");
    slider(
        ui,
        "fade",
        &mut strike.fade,
        0.0..=2.0,
        " s",
        "The time that the last stroke takes to fade",
    );
}

fn storm(ui: &mut Ui, storm: &mut Storm, units: f32) {
    slider(
        ui,
        "rate",
        &mut storm.rate,
        0.0..=10.0,
        " /s",
        "The average number of strikes a second",
    );
    slider(ui, "slant", &mut storm.max_slant_degrees, 0.0..=90.0, "°", "How far a strike may lean");
    world_slider(
        ui,
        "seek radius",
        &mut storm.seek_radius,
        600.0,
        units,
        "How far a strike swerves to an entity with `Attraction`",
    );
    slider(
        ui,
        "warning",
        &mut storm.warning,
        0.0..=5.0,
        " s",
        "From a `StrikeWarning` to its hit. 0 turns warnings off",
    );
    for (name, region) in [("from", &mut storm.from), ("to", &mut storm.to)] {
        point(
            ui,
            &format!("{name}, lowest corner"),
            &mut region.min,
            units,
            "In the storm's own space",
        );
        point(
            ui,
            &format!("{name}, highest corner"),
            &mut region.max,
            units,
            "In the storm's own space",
        );
    }
    strike(ui, &mut storm.strike);
}

pub fn chain(ui: &mut Ui, chain: &mut ChainLightning, units: f32) {
    world_slider(ui, "range", &mut chain.range, 1000.0, units, "The longest hop, in world units");
    slider(
        ui,
        "max hops",
        &mut chain.max_hops,
        0..=20,
        "",
        "The most hops, in all branches together",
    );
    slider(ui, "fan", &mut chain.fan, 0..=8, "", "How many hops leave the caster");
    slider(ui, "forks", &mut chain.forks, 0..=8, "", "How many hops leave each target");
    slider(
        ui,
        "strength kept",
        &mut chain.falloff,
        0.0..=1.0,
        "×",
        "`falloff`: the part of a hop's strength that the next one has",
    );
    slider(
        ui,
        "hits per target",
        &mut chain.max_hits_per_target,
        1..=8,
        "",
        "How often one target may be hit",
    );
    slider(
        ui,
        "hop delay",
        &mut chain.hop_delay,
        0.0..=1.0,
        " s",
        "From the start of one hop to the next",
    );
}

fn beam(ui: &mut Ui, beam: &mut ChainBeam, units: f32) {
    ui.checkbox(&mut beam.enabled, "holding");
    world_slider(
        ui,
        "link range",
        &mut beam.range,
        1000.0,
        units,
        "The longest link, in world units",
    );
    slider(ui, "max links", &mut beam.max_hops, 0..=20, "", "The most targets");
}

fn discharge(ui: &mut Ui, discharge: &mut Discharge, units: f32) {
    ui.checkbox(&mut discharge.enabled, "discharging");
    slider(ui, "arcs", &mut discharge.arcs, 0..=24, "", "Each has the style's bolts");
    slider(ui, "spread", &mut discharge.spread_degrees, 0.0..=360.0, "°", "The cone's full angle");
    point(ui, "longest arc", &mut discharge.reach, units, "Its way and length, mid-cone");
}
