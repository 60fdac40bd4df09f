//! The settings of a style, with the few that matter most in front.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::{Blend, LightningStyle, Look, Ramp, Sparks};

use crate::{
    document::differs,
    fields::{
        controls::Control,
        rows::{Rows, folded, row},
        style::{FORKS, GROWTH, IMPACT, LOOK, MAIN, MOTION, PIXELS, RAMP, SHAPE, SPARKS},
        unused::{Usage, has_sparks, why_unused},
    },
    recolor::{main_color, recolor},
    widgets::{hint, keys},
};

pub fn color(ui: &mut Ui, style: &mut LightningStyle, original: &LightningStyle) {
    let (before, tip) =
        (main_color(style), "Recolours the glow, the core, the gradients and the sparks at once");
    let mut color = before;
    if row(ui, "Colour", tip, differs(&before, &main_color(original)), |ui| {
        Control { ui, units: 1.0, label: "Colour" }.color(&mut color)
    }) {
        copy_colors(style, original);
    } else if differs(&color, &before) {
        recolor(style, before, color);
    }
}

fn copy_colors(style: &mut LightningStyle, from: &LightningStyle) {
    let look = &mut style.look;
    (look.core_color, look.glow_color, style.sparks.color) =
        (from.look.core_color, from.look.glow_color, from.sparks.color);
    for (ramp, from) in
        [(&mut look.along, &from.look.along), (&mut look.over_life, &from.look.over_life)]
    {
        (ramp.core_gradient, ramp.glow_gradient) = (from.core_gradient, from.glow_gradient);
        (ramp.end_core_color, ramp.end_glow_color) = (from.end_core_color, from.end_glow_color);
    }
}

pub fn main_settings(
    ui: &mut Ui,
    style: &mut LightningStyle,
    original: &LightningStyle,
    usage: Usage,
) {
    color(ui, style, original);
    Rows::new(style, original)
        .with_reasons(&|path, style| why_unused(path, style, usage))
        .show(ui, MAIN);
    let look = &mut style.look;
    if look.blend != Blend::Alpha
        && look.core_color.luminance() < 0.02
        && style.pixels.size == 0.0
        && look.core_width > 0.0
    {
        hint(ui, "A dark core adds no light, so it cannot be seen.");
        if ui.button("Let it cover the background").clicked() {
            look.blend = Blend::Alpha;
        }
    }
}

pub fn other_settings(
    ui: &mut Ui,
    style: &mut LightningStyle,
    original: &LightningStyle,
    usage: Usage,
) {
    let (was_flat, reasons) =
        (style.look.flat, &|path: &str, style: &LightningStyle| why_unused(path, style, usage));
    Rows::new(style, original).with_reasons(reasons).section(ui, "Look", LOOK);
    if style.look.flat && !was_flat {
        narrow_to_an_outline(&mut style.look);
    }
    folded(ui, "Shape", differs(&style.shape, &original.shape), |ui| {
        let (grown, rest) = SHAPE.split_at(1);
        Rows::new(style, original).with_reasons(reasons).show(ui, grown);
        if let Some(growth) = style.shape.growth.as_mut().filter(|_| !usage.is_follower) {
            Rows::new(growth, &original.shape.growth.unwrap_or_default()).show(ui, GROWTH);
        }
        Rows::new(style, original).with_reasons(reasons).show(ui, rest);
    });
    let (look, unused) = (style.look, reasons("look.along.width_curve", style));
    ramp(ui, "Taper and gradients", &mut style.look.along, &original.look.along, &look, unused);
    ramp(
        ui,
        "Changes over its life",
        &mut style.look.over_life,
        &original.look.over_life,
        &look,
        None,
    );
    let had_sparks = has_sparks(&style.sparks);
    let mut rows = Rows::new(style, original).with_reasons(reasons);
    for (title, fields) in
        [("Fork details", FORKS), ("Motion", MOTION), ("Sparks", SPARKS), ("Impact", IMPACT)]
    {
        rows.section(ui, title, fields);
    }
    if has_sparks(&style.sparks) && !had_sparks && style.sparks.color == Sparks::default().color {
        style.sparks.color = main_color(style);
    }
    Rows::new(style, original).with_reasons(reasons).section(ui, "Pixel art", PIXELS);
}

/// The glow of a flat bolt is solid, so a wide one would be a slab.
fn narrow_to_an_outline(look: &mut Look) {
    if look.glow_width > 2.0 * look.core_width + 6.0 {
        look.core_width = look.core_width.max(10.0);
        look.glow_width = look.core_width + 6.0;
    }
}

fn ramp(
    ui: &mut Ui,
    title: &str,
    ramp: &mut Ramp,
    original: &Ramp,
    look: &Look,
    unused: Option<&'static str>,
) {
    folded(ui, title, differs(ramp, original), |ui| {
        let (curves, simple) = RAMP.split_at(2);
        let before = *ramp;
        Rows::new(ramp, original).with_reasons(&|_, _| unused).show(ui, simple);
        // A colour that has just been ticked starts as the bolt's own.
        for (end, old, own) in [
            (&mut ramp.end_core_color, before.end_core_color, look.core_color),
            (&mut ramp.end_glow_color, before.end_glow_color, look.glow_color),
        ] {
            if old.is_none() && *end == Some(Srgba::WHITE) {
                *end = Some(own);
            }
        }
        hint(
            ui,
            "For finer control, use these. A curve multiplies the settings above, and a gradient replaces the colour.",
        );
        Rows::new(ramp, original).with_reasons(&|_, _| unused).show(ui, curves);
        for (label, gradient, original, plain) in [
            ("Core gradient", &mut ramp.core_gradient, original.core_gradient, look.core_color),
            ("Glow gradient", &mut ramp.glow_gradient, original.glow_gradient, look.glow_color),
        ] {
            let tip = "Replaces the colour with one that changes. Click to add a key, and drag it";
            if row(ui, label, tip, differs(gradient, &original), |ui| {
                keys::gradient(ui, label, gradient, plain)
            }) {
                *gradient = original;
            }
        }
    });
}
