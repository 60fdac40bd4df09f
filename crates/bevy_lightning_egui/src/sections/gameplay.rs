//! The components round a style: path, strike, storm, chain and obstacles. Presets do not hold them.

use bevy::{camera::visibility::RenderLayers, prelude::*};
use bevy_egui::egui::Ui;
use bevy_lightning::prelude::*;

use super::probe;
use crate::{
    editor::Session,
    target::entity_label,
    widgets::{component, point, section, slider},
};

const MAX_LISTED: usize = 24;

pub fn show(ui: &mut Ui, world: &mut World, session: &mut Session) {
    let Some(&entity) = session.target.entities(world).first() else {
        ui.label("No entity has this style at the moment.");
        return;
    };
    ui.label(format!("For {}. Not saved in the preset.", entity_label(world, entity, "lightning")));
    ui.indent("gameplay", |ui| {
        component(world, entity, |lightning: &mut Lightning| {
            section(ui, "Path", false, |ui| path(ui, lightning))
        });
        component(world, entity, |settings: &mut Storm| {
            section(ui, "Storm", true, |ui| storm(ui, settings))
        });
        component(world, entity, |settings: &mut Strike| {
            section(ui, "Strike", true, |ui| strike(ui, settings))
        });
        component(world, entity, |settings: &mut ChainLightning| {
            section(ui, "Chain", true, |ui| chain(ui, settings))
        });
        if let Some(lightning) = world.get::<Lightning>(entity).cloned() {
            section(ui, "Try a strike or chain", false, |ui| {
                trials(ui, world, session, entity, lightning)
            });
        }
        section(ui, "Obstacles", false, |ui| obstacles(ui, world, entity));
        section(ui, "Hit test", false, |ui| {
            probe::show(ui, world, entity, &mut session.probe_radius)
        });
    });
}

fn path(ui: &mut Ui, lightning: &mut Lightning) {
    let stop = |ui: &mut Ui, label: &str, endpoint: &mut Endpoint| match endpoint {
        Endpoint::Point(position) => point(ui, label, position, "In the lightning's own space"),
        Endpoint::Entity { entity, offset, .. } => {
            point(ui, &format!("{label}, on {entity}"), offset, "The offset on that entity")
        }
        _ => {}
    };
    ui.checkbox(&mut lightning.enabled, "enabled")
        .on_hover_text("Switched off, its bolts fade out");
    stop(ui, "from", &mut lightning.from);
    lightning.via.iter_mut().take(MAX_LISTED).for_each(|endpoint| stop(ui, "via", endpoint));
    stop(ui, "to", &mut lightning.to);
    ui.horizontal(|ui| {
        if ui.button("Add stop").clicked() {
            lightning.via.push(Endpoint::default());
        }
        if ui.button("Remove stop").clicked() {
            lightning.via.pop();
        }
    });
}

fn strike(ui: &mut Ui, strike: &mut Strike) {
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

fn storm(ui: &mut Ui, storm: &mut Storm) {
    slider(
        ui,
        "rate",
        &mut storm.rate,
        0.0..=10.0,
        " /s",
        "The average number of strikes a second",
    );
    for (name, region) in [("from", &mut storm.from), ("to", &mut storm.to)] {
        point(ui, &format!("{name}, lowest corner"), &mut region.min, "In the storm's own space");
        point(ui, &format!("{name}, highest corner"), &mut region.max, "In the storm's own space");
    }
    strike(ui, &mut storm.strike);
}

fn chain(ui: &mut Ui, chain: &mut ChainLightning) {
    slider(ui, "range", &mut chain.range, 0.0..=1000.0, " u", "The longest hop, in world units");
    slider(ui, "max hops", &mut chain.max_hops, 0..=20, "", "The most targets");
    slider(
        ui,
        "hop delay",
        &mut chain.hop_delay,
        0.0..=1.0,
        " s",
        "From the start of one hop to the next",
    );
}

fn trials(
    ui: &mut Ui,
    world: &mut World,
    session: &mut Session,
    entity: Entity,
    lightning: Lightning,
) {
    let layers: RenderLayers = world.get(entity).cloned().unwrap_or_default();
    let place: Transform = world
        .get::<GlobalTransform>(entity)
        .map(GlobalTransform::compute_transform)
        .unwrap_or_default();
    let like_it = (session.style.clone(), layers, place);

    strike(ui, &mut session.trial_strike);
    if ui
        .button("Fire a strike")
        .on_hover_text("Along this lightning's path. The game gets its events")
        .clicked()
    {
        world.spawn((lightning.clone(), session.trial_strike, like_it.clone()));
    }
    chain(ui, &mut session.trial_chain);
    if ui
        .button("Fire a chain")
        .on_hover_text("From this lightning's start. The game gets its events")
        .clicked()
    {
        session.trial_chain.from = lightning.from;
        world.spawn((session.trial_chain.with_strike(session.trial_strike), like_it));
    }
}

fn obstacles(ui: &mut Ui, world: &mut World, entity: Entity) {
    let mut avoids: bool = world.get::<IgnoreObstacles>(entity).is_none();
    if ui.checkbox(&mut avoids, "routes round obstacles").changed() {
        let mut entity: EntityWorldMut = world.entity_mut(entity);
        if avoids {
            entity.remove::<IgnoreObstacles>()
        } else {
            entity.insert(IgnoreObstacles)
        };
    }
    let listed: Vec<Entity> = world
        .query_filtered::<Entity, With<LightningObstacle>>()
        .iter(world)
        .take(MAX_LISTED)
        .collect();
    for entity in listed {
        let label: String = entity_label(world, entity, "obstacle");
        component(world, entity, |obstacle: &mut LightningObstacle| match obstacle {
            LightningObstacle::Circle(radius) => {
                slider(ui, &label, radius, 0.0..=200.0, " u", "Its radius")
            }
            LightningObstacle::Rectangle(size) => point(ui, &label, size, "Its width and height"),
            LightningObstacle::Capsule { radius, length } => {
                slider(ui, &label, radius, 0.0..=200.0, " u", "Its radius");
                slider(ui, "length", length, 0.0..=400.0, " u", "Between the centres of its ends");
            }
            _ => {}
        });
    }
}
