//! Edits the components that steer chains, beams and storms: `Attraction` and `Conductor`.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::prelude::*;

use crate::{
    target::entity_label,
    widgets::{edit_component, entities_with, point, slider, world_slider},
};

pub fn show(ui: &mut Ui, world: &mut World, units: f32) {
    let (attractors, conductors) =
        (entities_with::<Attraction>(world), entities_with::<Conductor>(world));
    if attractors.is_empty() && conductors.is_empty() {
        ui.label("No entity has `Attraction` or `Conductor`.");
    }
    for entity in attractors {
        let label = entity_label(world, entity, "attraction");
        edit_component(world, entity, |Attraction(attraction): &mut Attraction| {
            slider(
                ui,
                &label,
                attraction,
                0.0..=10.0,
                "×",
                "Higher values make this target count as nearer. At 0 it is never chosen",
            );
        });
    }
    for entity in conductors {
        let label = entity_label(world, entity, "conductor");
        edit_component(world, entity, |conductor: &mut Conductor| match conductor {
            Conductor::Circle(radius) => {
                world_slider(ui, &label, radius, 400.0, units, "The conductor's radius")
            }
            Conductor::Rectangle(size) => {
                point(ui, &label, size, units, "The conductor's width and height")
            }
            _ => _ = ui.label(format!("{label} is a point")),
        });
    }
}
