//! Edits an entity's tint, scale and texture, and the game's auras and clouds. Presets do not hold them.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::prelude::*;

use crate::{
    target::entity_label,
    widgets::{choice, color, edit_component, edit_optional_component, entities_with, slider},
};

pub fn show(ui: &mut Ui, world: &mut World, entity: Option<Entity>) {
    if let Some(entity) = entity {
        tint(ui, world, entity);
        edit_optional_component(world, entity, |LightningScale(scale): &mut LightningScale| {
            let tip = "Scales this lightning's look, and leaves its ends and its preset alone";
            slider(ui, "lightning scale", scale, 0.0..=4.0, "×", tip);
        });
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
                "How far light spreads through the cloud, in style units",
            );
            slider(
                ui,
                "cloud intensity",
                &mut cloud.intensity,
                0.0..=5.0,
                "×",
                "Multiplies the brightness of the light in the cloud",
            );
        });
    }
}

fn tint(ui: &mut Ui, world: &mut World, entity: Entity) {
    let before = world.get::<LightningTint>(entity).copied().unwrap_or_default().0.to_srgba();
    let mut edited = before;
    color(ui, "tint", &mut edited, "Multiplies all of this lightning's colours");
    slider(
        ui,
        "opacity",
        &mut edited.alpha,
        0.0..=1.0,
        "",
        "The alpha of the tint. At 0 the lightning is invisible",
    );
    if edited != before {
        world.entity_mut(entity).insert(LightningTint(edited.into()));
    }
}

fn texture(ui: &mut Ui, texture: &mut LightningTexture) {
    let modes = [("tile", TextureMode::Tile), ("stretch", TextureMode::Stretch)];
    choice(
        ui,
        "image mode",
        &mut texture.mode,
        &modes,
        "Repeat the image along the bolt, or stretch it over the whole length",
    );
    let mut has_own_width = texture.width.is_none();
    if ui.checkbox(&mut has_own_width, "use the image's height as width").changed() {
        texture.width = (!has_own_width).then_some(24.0);
    }
    if let Some(width) = &mut texture.width {
        slider(
            ui,
            "image width",
            width,
            0.0..=120.0,
            " u",
            "The full width of the image on the bolt's main line, in style units",
        );
    }
    slider(
        ui,
        "scroll",
        &mut texture.scroll,
        -10.0..=10.0,
        " /s",
        "How fast the image moves along the bolt, in image lengths per second",
    );
    slider(
        ui,
        "grid columns",
        &mut texture.grid.x,
        1..=16,
        "",
        "The number of columns in the sprite sheet",
    );
    slider(
        ui,
        "grid rows",
        &mut texture.grid.y,
        1..=16,
        "",
        "The number of rows in the sprite sheet",
    );
    slider(
        ui,
        "frames per second",
        &mut texture.frames_per_second,
        0.0..=60.0,
        " /s",
        "How fast the sprite sheet plays. At 0, each bolt shows one random frame",
    );
    frames(ui, texture);
    ui.checkbox(&mut texture.upright, "the image is painted from top to bottom");
    ui.checkbox(&mut texture.halo, "halo behind the image");
}

fn frames(ui: &mut Ui, texture: &mut LightningTexture) {
    let cells = texture.grid.x.saturating_mul(texture.grid.y);
    if cells > 1 {
        let tip = "The first frame of the sprite sheet that is used";
        slider(ui, "first frame", &mut texture.first_frame, 0..=cells - 1, "", tip);
        let all = cells.saturating_sub(texture.first_frame).max(1);
        let mut count = texture.frame_count.unwrap_or(all);
        let before = count;
        slider(ui, "frames", &mut count, 1..=all, "", "How many frames of the sheet are used");
        if count != before {
            texture.frame_count = (count < all).then_some(count);
        }
    }
}

fn aura(ui: &mut Ui, aura: &mut LightningAura) {
    slider(ui, "aura arcs", &mut aura.arcs, 0..=24, "", "How many arcs move along the outline");
    slider(
        ui,
        "arc length",
        &mut aura.length,
        0.01..=0.5,
        "",
        "The length of the longest arc, as a fraction of the outline",
    );
    slider(
        ui,
        "arc speed",
        &mut aura.speed,
        0.0..=3.0,
        " /s",
        "How fast the arcs move, in laps of the outline per second",
    );
}
