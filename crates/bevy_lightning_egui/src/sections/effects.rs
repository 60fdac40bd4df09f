//! Edits the settings of a strike, figure, storm, chain, beam or discharge.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::{Ending, Figure, prelude::*};

use crate::widgets::{choice, edit_component, point, section, slider, world_slider};

pub fn show(ui: &mut Ui, world: &mut World, entity: Entity, units: f32) {
    edit_component(world, entity, |settings: &mut Storm| {
        section(ui, "Storm", true, |ui| storm(ui, settings, units))
    });
    edit_component(world, entity, |settings: &mut Figure| {
        section(ui, "Figure", true, |ui| figure(ui, settings, units))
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
        "Varies each strike at random. Restrikes is then a maximum, and spacing a typical gap",
    );
    slider(
        ui,
        "grow",
        &mut strike.grow,
        0.0..=1.0,
        " s",
        "The time that the strike takes to reach its target",
    );
    slider(
        ui,
        "restrikes",
        &mut strike.restrikes,
        0..=8,
        "",
        "How many more strokes follow the first one",
    );
    slider(
        ui,
        "spacing",
        &mut strike.spacing,
        0.0..=0.3,
        " s",
        "The time from one stroke to the next",
    );
    slider(
        ui,
        "fade",
        &mut strike.fade,
        0.0..=2.0,
        " s",
        "The time that the last stroke takes to fade",
    );
    slider(
        ui,
        "hold",
        &mut strike.hold,
        0.0..=1.0,
        " s",
        "The time for which the first stroke stays at full strength",
    );
    slider(
        ui,
        "leader width",
        &mut strike.leader_width,
        0.0..=1.0,
        "×",
        "The width of the bolt while it grows",
    );
    slider(
        ui,
        "leader brightness",
        &mut strike.leader_brightness,
        0.0..=1.0,
        "×",
        "The brightness of the bolt while it grows",
    );
    let endings = [
        ("Fade", Ending::Fade),
        ("Erode", Ending::Erode),
        ("To source", Ending::RetractToSource),
        ("To target", Ending::RetractToTarget),
    ];
    choice(
        ui,
        "ending",
        &mut strike.ending,
        &endings,
        "Whether the strike dims, breaks up, or draws back to one end",
    );
}

fn figure(ui: &mut Ui, figure: &mut Figure, units: f32) {
    point(
        ui,
        "figure reach",
        &mut figure.reach,
        units,
        "The direction of the cone, and the radius of the figure",
    );
    slider(
        ui,
        "spread",
        &mut figure.spread_degrees,
        10.0..=360.0,
        "°",
        "The full angle of the cone that it spreads over",
    );
    slider(
        ui,
        "figure squash",
        &mut figure.squash,
        0.05..=1.0,
        "×",
        "Its height, as a fraction of its width",
    );
    ui.checkbox(&mut figure.stays, "stays")
        .on_hover_text("Keeps it as it is at the end of its hold");
}

fn storm(ui: &mut Ui, storm: &mut Storm, units: f32) {
    slider(
        ui,
        "rate",
        &mut storm.rate,
        0.0..=10.0,
        " /s",
        "The average number of strikes per second",
    );
    slider(
        ui,
        "max slant",
        &mut storm.max_slant_degrees,
        0.0..=90.0,
        "°",
        "The largest angle between a strike and the storm's y axis",
    );
    world_slider(
        ui,
        "seek radius",
        &mut storm.seek_radius,
        600.0,
        units,
        "How far a strike may be diverted to an entity with `Attraction`, in world units",
    );
    slider(
        ui,
        "warning",
        &mut storm.warning,
        0.0..=5.0,
        " s",
        "The time from a `StrikeWarning` event to the hit. 0 turns warnings off",
    );
    for (name, region) in [("from", &mut storm.from), ("to", &mut storm.to)] {
        point(
            ui,
            &format!("{name}, min corner"),
            &mut region.min,
            units,
            "A corner of the area where strikes start or end, in the storm's local space",
        );
        point(
            ui,
            &format!("{name}, max corner"),
            &mut region.max,
            units,
            "A corner of the area where strikes start or end, in the storm's local space",
        );
    }
    strike(ui, &mut storm.strike);
}

pub fn chain(ui: &mut Ui, chain: &mut ChainLightning, units: f32) {
    world_slider(
        ui,
        "range",
        &mut chain.range,
        1000.0,
        units,
        "The maximum length of a hop, in world units",
    );
    slider(
        ui,
        "max hops",
        &mut chain.max_hops,
        0..=20,
        "",
        "The maximum number of hops, in all branches of the chain together",
    );
    slider(ui, "fan", &mut chain.fan, 0..=8, "", "How many hops start from the caster");
    slider(
        ui,
        "forks",
        &mut chain.forks,
        0..=8,
        "",
        "How many hops continue from each target that is hit",
    );
    slider(
        ui,
        "strength falloff",
        &mut chain.falloff,
        0.0..=1.0,
        "×",
        "The fraction of a hop's strength that the next hop keeps. At 1, none is lost",
    );
    slider(
        ui,
        "max hits per target",
        &mut chain.max_hits_per_target,
        1..=8,
        "",
        "How many times the chain may hit the same target",
    );
    slider(
        ui,
        "hop delay",
        &mut chain.hop_delay,
        0.0..=1.0,
        " s",
        "The time from the start of one hop to the start of the next",
    );
}

fn beam(ui: &mut Ui, beam: &mut ChainBeam, units: f32) {
    ui.checkbox(&mut beam.enabled, "beam enabled");
    world_slider(
        ui,
        "beam range",
        &mut beam.range,
        1000.0,
        units,
        "The maximum length of each link of the beam, in world units",
    );
    slider(
        ui,
        "beam max hops",
        &mut beam.max_hops,
        0..=20,
        "",
        "The maximum number of targets that the beam links",
    );
}

fn discharge(ui: &mut Ui, discharge: &mut Discharge, units: f32) {
    ui.checkbox(&mut discharge.enabled, "discharge enabled");
    ui.checkbox(&mut discharge.inward, "inward")
        .on_hover_text("Draws each bolt in from the air, as when a weapon charges up");
    slider(
        ui,
        "arcs",
        &mut discharge.arcs,
        0..=24,
        "",
        "How many arcs there are. Each shows as many bolts as the style sets",
    );
    slider(
        ui,
        "spread",
        &mut discharge.spread_degrees,
        0.0..=360.0,
        "°",
        "The full angle of the cone that the arcs spread over",
    );
    point(
        ui,
        "arc reach",
        &mut discharge.reach,
        units,
        "The direction of the cone, and the length of the longest arc",
    );
}
