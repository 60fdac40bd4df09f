//! Edits the other components on a style's entity: path, strike, storm, chain and so on. Presets do
//! not hold them.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::{Figure, prelude::*};

use super::{hit_test, play, rules, targets};
use crate::{
    fields::{
        components::{BEAM, CHAIN, CHAIN_BRANCHES, DISCHARGE, FIGURE, LIGHT, STORM},
        rows::{Field, Rows},
    },
    history::set_component,
    target::entity_label,
    widgets::{MAX_ROWS, edit_component, entities_with, hint, point, section, world_slider},
};

pub const NOT_SAVED: &str =
    "These settings belong to the game's entities. They last until it quits, and no file has them.";

pub fn show(ui: &mut Ui, world: &mut World, entity: Entity, probe_radius: &mut Option<f32>) {
    hint(ui, NOT_SAVED);
    let units = rules::units(world);
    ui.indent("gameplay", |ui| {
        edit_component(world, entity, |lightning: &mut Lightning| {
            section(ui, "Path", false, |ui| path(ui, lightning, units))
        });
        settings::<Storm>(ui, world, entity, "Storm", &[STORM], |ui, storm| {
            play::strike(ui, &mut storm.strike, &default())
        });
        settings::<Figure>(ui, world, entity, "Figure", &[FIGURE], |ui, figure| {
            _ = ui.checkbox(&mut figure.held, "held")
        });
        settings::<Strike>(ui, world, entity, "Strike", &[], |ui, strike| {
            play::strike(ui, strike, &default())
        });
        settings::<ChainLightning>(
            ui,
            world,
            entity,
            "Chain",
            &[CHAIN, CHAIN_BRANCHES],
            |ui, chain| {
                play::strike(ui, &mut chain.strike, &default());
            },
        );
        settings::<Discharge>(ui, world, entity, "Discharge", &[DISCHARGE], |ui, it| {
            _ = ui.checkbox(&mut it.enabled, "discharge enabled")
        });
        settings::<ChainBeam>(ui, world, entity, "Beam", &[BEAM], |ui, beam| {
            _ = ui.checkbox(&mut beam.enabled, "beam enabled")
        });
        settings::<CastsLight>(ui, world, entity, "Light", &[LIGHT], |_, _| {});
        // A plain lightning passes its targeting on to a test chain.
        section(ui, "Targeting", false, |ui| targets::targeting(ui, world, entity));
        section(ui, "Rules", false, |ui| rules::show(ui, world, entity));
        section(ui, "Obstacles", false, |ui| obstacles(ui, world, entity));
        section(ui, "Attraction and conductors", false, |ui| targets::show(ui, world, units));
        section(ui, "Hit test", false, |ui| hit_test::show(ui, world, entity, probe_radius));
    });
}

/// A section for the entity's `C`, if it has one.
fn settings<C: Component + Clone + core::fmt::Debug + Default + PartialEq>(
    ui: &mut Ui,
    world: &mut World,
    entity: Entity,
    title: &str,
    tables: &[&[Field<C>]],
    more: impl FnOnce(&mut Ui, &mut C),
) {
    let units = rules::units(world);
    edit_component(world, entity, |value: &mut C| {
        section(ui, title, true, |ui| {
            tables
                .iter()
                .for_each(|fields| Rows::new(value, &default()).with_units(units).show(ui, fields));
            more(ui, value);
        });
    });
}

fn path(ui: &mut Ui, lightning: &mut Lightning, units: f32) {
    let edit_endpoint = |ui: &mut Ui, label: &str, endpoint: &mut Endpoint| match endpoint {
        Endpoint::Point(position) => {
            point(ui, label, position, units, "The position in the lightning's local space")
        }
        Endpoint::Entity { entity, offset, .. } => point(
            ui,
            &format!("{label}, on {entity}"),
            offset,
            units,
            "The offset from that entity's origin",
        ),
        _ => {}
    };
    ui.checkbox(&mut lightning.enabled, "enabled")
        .on_hover_text("Switches the lightning on or off. When it is off, its bolts fade out");
    edit_endpoint(ui, "from", &mut lightning.from);
    lightning.via.iter_mut().take(MAX_ROWS).for_each(|endpoint| edit_endpoint(ui, "via", endpoint));
    edit_endpoint(ui, "to", &mut lightning.to);
    ui.horizontal(|ui| {
        if ui.button("Add stop").clicked() {
            lightning.via.push(Endpoint::default());
        }
        if ui.button("Remove stop").clicked() {
            lightning.via.pop();
        }
    });
}

fn obstacles(ui: &mut Ui, world: &mut World, entity: Entity) {
    let units = rules::units(world);
    let mut avoids = world.get::<IgnoreObstacles>(entity).is_none();
    if ui.checkbox(&mut avoids, "affected by obstacles").changed() {
        set_component(world, entity, (!avoids).then_some(IgnoreObstacles));
    }
    for entity in entities_with::<LightningObstacle>(world) {
        let label = entity_label(world, entity, "obstacle");
        edit_component(world, entity, |obstacle: &mut LightningObstacle| match obstacle {
            LightningObstacle::Circle(radius) => {
                world_slider(ui, &label, radius, 200.0, units, "The obstacle's radius")
            }
            LightningObstacle::Rectangle(size) => {
                point(ui, &label, size, units, "The obstacle's width and height")
            }
            LightningObstacle::Capsule { radius, length } => {
                world_slider(ui, &label, radius, 200.0, units, "The obstacle's radius");
                world_slider(
                    ui,
                    "length",
                    length,
                    400.0,
                    units,
                    "The distance between the centres of the capsule's round ends",
                );
            }
            _ => {}
        });
        edit_component(world, entity, |layers: &mut LightningLayers| {
            rules::teams(
                ui,
                "memberships",
                &mut layers.memberships,
                "The teams that this obstacle belongs to (`LightningLayers`)",
            );
        });
    }
}
