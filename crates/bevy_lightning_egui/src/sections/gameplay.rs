//! Edits the other components on a style's entity: path, strike, storm, chain and so on. Presets do
//! not hold them.

use bevy::{camera::visibility::RenderLayers, prelude::*};
use bevy_egui::egui::Ui;
use bevy_lightning::prelude::*;

use super::{effects, hit_test, rules, targets};
use crate::{
    editor::EditSession,
    target::entity_label,
    widgets::{MAX_ROWS, edit_component, entities_with, point, section, slider, world_slider},
};

pub fn show(ui: &mut Ui, world: &mut World, session: &mut EditSession) {
    let Some(&entity) = session.target.entities(world).first() else {
        ui.label("No entity uses this style at the moment.");
        return;
    };
    ui.label(format!(
        "Editing {}. Not saved in the preset.",
        entity_label(world, entity, "lightning")
    ));
    let units = rules::units(world);
    ui.indent("gameplay", |ui| {
        edit_component(world, entity, |lightning: &mut Lightning| {
            section(ui, "Path", false, |ui| path(ui, lightning, units))
        });
        effects::show(ui, world, entity, units);
        edit_component(world, entity, |settings: &mut CastsLight| {
            section(ui, "Light", true, |ui| light(ui, settings))
        });
        if let Some(lightning) = world.get::<Lightning>(entity).cloned() {
            section(ui, "Try a strike or chain", false, |ui| {
                trial_effects(ui, world, session, entity, lightning)
            });
        }
        // A plain lightning passes its targeting on to a trial chain.
        section(ui, "Targeting", false, |ui| targets::targeting(ui, world, entity));
        section(ui, "Rules", false, |ui| rules::show(ui, world, entity));
        section(ui, "Obstacles", false, |ui| obstacles(ui, world, entity));
        section(ui, "Attraction and conductors", false, |ui| targets::show(ui, world, units));
        section(ui, "Hit test", false, |ui| {
            hit_test::show(ui, world, entity, &mut session.probe_radius)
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

fn light(ui: &mut Ui, light: &mut CastsLight) {
    slider(
        ui,
        "light radius",
        &mut light.radius,
        0.0..=800.0,
        " u",
        "How far the light reaches, in style units",
    );
    slider(
        ui,
        "light intensity",
        &mut light.intensity,
        0.0..=4.0,
        "×",
        "Multiplies the light's brightness. At 1, a bolt in the dark stays white",
    );
    ui.checkbox(&mut light.shadows, "shadows");
}

/// Buttons that fire a strike or a chain with this lightning's style and rules.
fn trial_effects(
    ui: &mut Ui,
    world: &mut World,
    session: &mut EditSession,
    entity: Entity,
    lightning: Lightning,
) {
    let layers: RenderLayers = world.get(entity).cloned().unwrap_or_default();
    let transform = world
        .get::<GlobalTransform>(entity)
        .map(GlobalTransform::compute_transform)
        .unwrap_or_default();
    let shared = (session.style.clone(), layers, transform);

    effects::strike(ui, &mut session.trial_strike);
    if ui
        .button("Fire a strike")
        .on_hover_text("Fires a strike along this lightning's path. The game receives its events")
        .clicked()
    {
        let trial = world.spawn((lightning.clone(), session.trial_strike, shared.clone())).id();
        rules::copy_rules(world, entity, trial);
    }
    // The range is stored in style units, so that it follows `LightningUnits`.
    let units = rules::units(world);
    let mut trial = session.trial_chain.with_range(session.trial_chain.range * units);
    let before = trial;
    effects::chain(ui, &mut trial, units);
    if trial != before {
        session.trial_chain = trial.with_range(trial.range / units);
    }
    if ui
        .button("Fire a chain")
        .on_hover_text("Fires a chain from this lightning's start. The game receives its events")
        .clicked()
    {
        trial.from = lightning.from;
        let trial = world.spawn((trial.with_strike(session.trial_strike), shared)).id();
        rules::copy_rules(world, entity, trial);
    }
}

fn obstacles(ui: &mut Ui, world: &mut World, entity: Entity) {
    let units = rules::units(world);
    let mut avoids = world.get::<IgnoreObstacles>(entity).is_none();
    if ui.checkbox(&mut avoids, "affected by obstacles").changed() {
        let mut entity = world.entity_mut(entity);
        if avoids {
            entity.remove::<IgnoreObstacles>()
        } else {
            entity.insert(IgnoreObstacles)
        };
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
