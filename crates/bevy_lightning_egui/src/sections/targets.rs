//! Edits the components that steer chains, beams and storms: a weapon's `Targeting`, and what is on its targets.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::{TargetRule, prelude::*};

use crate::{
    target::entity_label,
    widgets::{
        edit_component, edit_optional_component, entities_with, point, slider, world_slider,
    },
};

pub fn targeting(ui: &mut Ui, world: &mut World, weapon: Entity) {
    edit_optional_component(world, weapon, |targeting: &mut Targeting| {
        let tip =
            "The full angle within which the first hops look for targets. At 360 there is no limit";
        slider(ui, "cone", &mut targeting.cone_degrees, 0.0..=360.0, "°", tip);
        let before = targeting.cone_direction.to_angle().to_degrees();
        let mut angle = before;
        let tip = "Where the cone points, anticlockwise from the caster's x axis";
        slider(ui, "cone direction", &mut angle, -180.0..=180.0, "°", tip);
        if angle.is_finite() && angle != before {
            targeting.cone_direction = Vec2::from_angle(angle.to_radians());
        }
        ui.checkbox(&mut targeting.uses_caster_team, "caster's team")
            .on_hover_text("Copies the `LightningLayers` of the caster to this weapon");
        ui.checkbox(&mut targeting.avoids_taken_targets, "avoid taken targets")
            .on_hover_text("Prefers targets that no other lightning is about to hit");
        if !targeting.excluded.is_empty() {
            ui.label(format!("The game excludes {} entities.", targeting.excluded.len()));
        }
    });
    if world.get::<TargetRule>(weapon).is_some() {
        ui.label("The game also scores targets with a `TargetRule`.");
    }
}

pub fn show(ui: &mut Ui, world: &mut World, units: f32) {
    let (attractors, conductors) =
        (entities_with::<Attraction>(world), entities_with::<Conductor>(world));
    let large = entities_with::<TargetRadius>(world);
    if attractors.is_empty() && conductors.is_empty() && large.is_empty() {
        ui.label("No entity has `Attraction`, `TargetRadius` or `Conductor`.");
    }
    for entity in large {
        let label = entity_label(world, entity, "target radius");
        edit_component(world, entity, |TargetRadius(radius): &mut TargetRadius| {
            world_slider(
                ui,
                &label,
                radius,
                400.0,
                units,
                "Range is measured to this edge, and bolts land on it",
            );
        });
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
