//! Edits an entity's tint and texture, and the game's auras and clouds. Presets do not hold them.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::prelude::*;

use crate::{
    target::entity_label,
    widgets::{choice, color, edit_component, entities_with, slider},
};

pub fn show(ui: &mut Ui, world: &mut World, entity: Option<Entity>) {
    if let Some(entity) = entity {
        tint(ui, world, entity);
        edit_component(world, entity, |settings: &mut LightningTexture| texture(ui, settings));
    }
    for entity in entities_with::<LightningAura>(world) {
        ui.label(entity_label(world, entity, "aura"));
        edit_component(world, entity, |settings: &mut LightningAura| aura(ui, settings));
    }
    for entity in entities_with::<LightningCloud>(world) {
        ui.label(entity_label(world, entity, "cloud"));
        edit_component(world, entity, |cloud: &mut LightningCloud| {
            slider(
                ui,
                "cloud radius",
                &mut cloud.radius,
                0.0..=1500.0,
                " u",
                "How far the light spreads through it",
            );
            slider(
                ui,
                "cloud intensity",
                &mut cloud.intensity,
                0.0..=5.0,
                "×",
                "A factor on that light",
            );
        });
    }
}

fn tint(ui: &mut Ui, world: &mut World, entity: Entity) {
    let before = world.get::<LightningTint>(entity).copied().unwrap_or_default().0.to_srgba();
    let mut edited = before;
    color(ui, "tint", &mut edited, "It multiplies all colours");
    slider(ui, "opacity", &mut edited.alpha, 0.0..=1.0, "", "The tint's alpha");
    if edited != before {
        world.entity_mut(entity).insert(LightningTint(edited.into()));
    }
}

fn texture(ui: &mut Ui, texture: &mut LightningTexture) {
    let modes = [("tile", TextureMode::Tile), ("stretch", TextureMode::Stretch)];
    choice(ui, "image", &mut texture.mode, &modes, "How the image covers the bolt's length");
    let mut has_own_width = texture.width.is_none();
    if ui.checkbox(&mut has_own_width, "as wide as the image is high").changed() {
        texture.width = (!has_own_width).then_some(24.0);
    }
    if let Some(width) = &mut texture.width {
        slider(ui, "image width", width, 0.0..=120.0, " u", "The trunk's full width");
    }
    slider(
        ui,
        "scroll",
        &mut texture.scroll,
        -10.0..=10.0,
        " /s",
        "Lengths of the image that pass in a second",
    );
    slider(ui, "columns", &mut texture.grid.x, 1..=16, "", "Of a sprite sheet");
    slider(ui, "rows", &mut texture.grid.y, 1..=16, "", "Of a sprite sheet");
    slider(
        ui,
        "sheet speed",
        &mut texture.frames_per_second,
        0.0..=60.0,
        " /s",
        "At 0, each bolt shows one frame at random",
    );
    ui.checkbox(&mut texture.halo, "halo behind the image");
}

fn aura(ui: &mut Ui, aura: &mut LightningAura) {
    slider(ui, "aura arcs", &mut aura.arcs, 0..=24, "", "How many arcs crawl over the outline");
    slider(
        ui,
        "arc length",
        &mut aura.length,
        0.01..=0.5,
        "",
        "The longest, as a fraction of the outline",
    );
    slider(ui, "crawl speed", &mut aura.speed, 0.0..=3.0, " /s", "In outlines a second");
}
