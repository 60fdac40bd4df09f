//! A game's own rules: teams, routing, depth, time, reuse and units.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::{EndOnDespawn, TargetRule, prelude::*};

use crate::{
    history::set_resource,
    widgets::{choice, edit_component, edit_optional_component, marker, slider, world_slider},
};

/// How many bits of a layer mask get a button. Higher bits are left unchanged.
const TEAMS_SHOWN: u32 = 8;

/// The world size of one unit of a style.
pub fn units(world: &World) -> f32 {
    let units = world.get_resource::<LightningUnits>().map_or(1.0, |units| units.0);
    if units > 0.0 && units.is_finite() { units } else { 1.0 }
}

pub fn show(ui: &mut Ui, world: &mut World, entity: Entity) {
    let units = units(world);
    edit_optional_component(world, entity, |routing: &mut Routing| {
        let options = [
            ("around", Routing::Around),
            ("detour", Routing::Detour(100.0 * units)),
            ("straight", Routing::Straight),
        ];
        choice(
            ui,
            "routing",
            routing,
            &options,
            "Go around obstacles, go around only if the detour is short, or stop at them",
        );
        if let Routing::Detour(max_detour) = routing {
            world_slider(
                ui,
                "max detour",
                max_detour,
                1000.0,
                units,
                "The most length that going around obstacles may add, in world units",
            );
        }
    });
    edit_optional_component(world, entity, |depth: &mut LightningDepth| {
        let options = [("own", LightningDepth::Own), ("endpoints", LightningDepth::Endpoints)];
        choice(
            ui,
            "depth",
            depth,
            &options,
            "Take z from the lightning's own transform, or from the entities at its ends",
        );
    });
    edit_optional_component(world, entity, |layers: &mut LightningLayers| {
        teams(
            ui,
            "team filters",
            &mut layers.filters,
            "The teams of obstacles and chain targets that this lightning interacts with",
        );
    });
    edit_component(world, entity, |clock: &mut LightningClock| {
        ui.checkbox(&mut clock.real_time, "real time")
            .on_hover_text("Keeps this lightning running while the game is paused");
    });
    let tip =
        "Ends this lightning, and despawns its entity, when the entity at one of its ends is gone";
    if world.get::<Storm>(entity).is_none() && world.get::<ChainLightning>(entity).is_none() {
        marker::<EndOnDespawn>(ui, world, entity, "end on despawn", tip);
    }
    if world.get::<Strike>(entity).is_some() || world.get::<ChainLightning>(entity).is_some() {
        reuse(ui, world, entity);
    }
    let mut edited = units;
    slider(
        ui,
        "units",
        &mut edited,
        0.001..=10.0,
        "",
        "The size of one style unit in world units, for the whole game (`LightningUnits`)",
    );
    if edited != units && edited > 0.0 {
        set_resource(world, LightningUnits(edited));
    }
}

pub fn teams(ui: &mut Ui, label: &str, mask: &mut u32, tip: &str) {
    ui.horizontal(|ui| {
        ui.label(label).on_hover_text(tip);
        for bit in 0..TEAMS_SHOWN {
            if ui
                .selectable_label(*mask >> bit & 1 == 1, bit.to_string())
                .on_hover_text(tip)
                .clicked()
            {
                *mask ^= 1 << bit;
            }
        }
    });
}

fn reuse(ui: &mut Ui, world: &mut World, entity: Entity) {
    ui.horizontal(|ui| {
        let tip = "Keeps the entity when the strike or chain ends, so it can be fired again";
        marker::<Reusable>(ui, world, entity, "reusable", tip);
        edit_component(world, entity, |reusable: &mut Reusable| {
            let mut overlaps = *reusable == Reusable::Overlaps;
            let tip = "Firing again does not cancel the shots that are under way";
            if ui.checkbox(&mut overlaps, "overlaps").on_hover_text(tip).changed() {
                *reusable = if overlaps { Reusable::Overlaps } else { Reusable::Waits };
            }
        });
        if ui
            .button("Fire again")
            .on_hover_text("Restarts the strike or chain. The game receives its events")
            .clicked()
        {
            world.trigger(FireLightning(entity));
        }
    });
}

/// Copies a lightning's options to a test shot.
pub fn copy_rules(world: &mut World, from: Entity, to: Entity) {
    world
        .entity_mut(from)
        .clone_components::<(Routing, LightningLayers, LightningDepth, IgnoreObstacles)>(to)
        .clone_components::<(LightningScale, LightningTint, Targeting, TargetRule)>(to);
}
