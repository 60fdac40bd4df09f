//! Every setting of an LED or ring, and a plot of its level.

use std::collections::VecDeque;

use bevy::prelude::*;
use bevy_egui::egui::{self, ComboBox, Ui};
use bevy_lightning_led::prelude::*;
use egui_plot::{Line, Plot, PlotPoints};

use crate::{
    target::entity_label,
    widgets::{choice, color, edit_component, edit_component_by, slider},
};

const PLOT_SECONDS: f64 = 4.0;
const MAX_SAMPLES: usize = 4000;
const MAX_LISTED: usize = 200;

pub fn plugin(app: &mut App) {
    app.init_resource::<LedHistory>()
        .add_systems(PostUpdate, record_level.after(LedSystems::Advance));
}

/// The selected LED, and its recent levels as `[seconds, level]`.
#[derive(Resource, Default)]
struct LedHistory {
    entity: Option<Entity>,
    samples: VecDeque<[f64; 2]>,
}

fn record_level(
    mut history: ResMut<LedHistory>,
    leds: Query<AnyOf<(&LedFlicker, &NeoPixelRing)>>,
    time: Res<Time>,
) {
    let Some((led, ring)) =
        history.entity.and_then(|entity| leds.get(entity).ok()).filter(|_| !time.delta().is_zero())
    else {
        return;
    };
    let first_pixel = || ring?.output().next().map(|pixel| pixel.r.max(pixel.g).max(pixel.b));
    let (now, level) =
        (time.elapsed_secs_f64(), led.map(LedFlicker::level).or_else(first_pixel).unwrap_or(0));
    history.samples.push_back([now, level.into()]);
    while history.samples.len() > MAX_SAMPLES || history.samples[0][0] < now - PLOT_SECONDS {
        history.samples.pop_front();
    }
}

pub fn show(ui: &mut Ui, world: &mut World) {
    let Some(entity) = select(ui, world) else {
        ui.label("No entity has `LedFlicker` or `NeoPixelRing`.");
        return;
    };
    let has_flicker = world.get::<LedFlicker>(entity).is_some();
    plot(
        ui,
        &world.resource::<LedHistory>().samples,
        if has_flicker { "Level" } else { "Brightest channel of the first LED" },
    );
    edit_component_by(world, entity, differs_in_text, |led: &mut LedFlicker| {
        flicker_style(ui, &mut led.style);
        exposure(ui, &mut led.exposure);
    });
    edit_component_by(world, entity, differs_in_text, |settings: &mut NeoPixelRing| {
        ui.push_id("ring", |ui| ring(ui, settings));
    });
    edit_component(world, entity, |lit: &mut LitByLightning| {
        let mut flash: Srgba = lit.color.into();
        color(ui, "flash color", &mut flash, "The LED's colour when a bolt is at its brightest");
        if flash != lit.color.into() {
            lit.color = flash.into();
        }
    });
}

/// LEDs cannot be compared with `==`.
fn differs_in_text<C: core::fmt::Debug>(a: &C, b: &C) -> bool {
    format!("{a:?}") != format!("{b:?}")
}

fn select(ui: &mut Ui, world: &mut World) -> Option<Entity> {
    let mut leds: Vec<Entity> = world
        .query_filtered::<Entity, Or<(With<LedFlicker>, With<NeoPixelRing>)>>()
        .iter(world)
        .collect();
    leds.sort_unstable_by_key(|entity| entity.index_u32());
    let previous = world.resource::<LedHistory>().entity;
    let mut selected = previous.filter(|entity| leds.contains(entity)).or(leds.first().copied())?;
    ComboBox::from_label("LED")
        .width(200.0)
        .selected_text(entity_label(world, selected, "LED"))
        .show_ui(ui, |ui| {
            for &entity in leds.iter().take(MAX_LISTED) {
                ui.selectable_value(&mut selected, entity, entity_label(world, entity, "LED"));
            }
        });
    if previous != Some(selected) {
        world.insert_resource(LedHistory { entity: Some(selected), ..default() });
    }
    Some(selected)
}

fn plot(ui: &mut Ui, samples: &VecDeque<[f64; 2]>, name: &str) {
    let now = samples.back().map_or(0.0, |sample| sample[0]);
    let points: PlotPoints = samples.iter().map(|[time, level]| [time - now, *level]).collect();
    ui.label(format!("{name}, over the last {PLOT_SECONDS} s"));
    Plot::new("led_level")
        .height(110.0)
        .default_x_bounds(-PLOT_SECONDS, 0.0)
        .default_y_bounds(0.0, 260.0)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .show(ui, |plot| plot.line(Line::new(name, points).color(egui::Color32::ORANGE)));
}

fn flicker_style(ui: &mut Ui, style: &mut FlickerStyle) {
    ui.horizontal(|ui| {
        for (name, builtin) in FlickerStyle::builtins() {
            ui.selectable_value(style, builtin, name);
        }
    });
    slider(
        ui,
        "center",
        &mut style.shape.center,
        0..=255,
        "",
        "The brightness level that the flicker varies around",
    );
    slider(
        ui,
        "range",
        &mut style.shape.range,
        0..=255,
        "",
        "How far the brightness slowly drifts from the center level",
    );
    slider(
        ui,
        "midpoint offset",
        &mut style.shape.offset,
        0..=255,
        "",
        "The size of the fast changes in brightness, on top of the slow drift",
    );
    slider(
        ui,
        "flicker speed",
        &mut style.speed,
        0.0..=5.0,
        "×",
        "Multiplies the flicker's speed. At 1, the brightness changes every 4 ms",
    );
    slider(
        ui,
        "gamma",
        &mut style.tint.gamma,
        1.0..=6.0,
        "",
        "The flicker's gamma correction. Higher values make low levels darker",
    );
    ui.horizontal(|ui| {
        // The picker takes linear colour, which is what LED bytes are.
        let mut light = style.tint.rgb.map(|byte| f32::from(byte) / 255.0);
        ui.label("LED color");
        if ui
            .color_edit_button_rgb(&mut light)
            .on_hover_text("The LED's colour at full brightness")
            .changed()
        {
            style.tint.rgb = light.map(|channel| (channel * 255.0).round() as u8);
        }
    });
}

fn exposure(ui: &mut Ui, exposure: &mut f32) {
    slider(
        ui,
        "exposure",
        exposure,
        0.0..=20.0,
        "×",
        "Multiplies the brightness on screen. It does not affect real LEDs",
    );
}

fn ring(ui: &mut Ui, ring: &mut NeoPixelRing) {
    let modes = [
        ("Together", RingMode::FlickerTogether),
        ("Each", RingMode::FlickerEach),
        ("Manual", RingMode::Manual),
    ];
    choice(
        ui,
        "mode",
        &mut ring.mode,
        &modes,
        "Flicker all pixels together, flicker each separately, or show the game's colours",
    );
    flicker_style(ui, &mut ring.style);
    let mut count = ring.count();
    slider(
        ui,
        "pixel count",
        &mut count,
        1..=60,
        "",
        "The number of pixels. Real rings have 10, 12, 16, 24 or 60",
    );
    ring.resize(count);
    slider(
        ui,
        "ring brightness",
        &mut ring.brightness,
        0..=255,
        "",
        "Dims the whole ring without changing its stored colours",
    );
    slider(
        ui,
        "ring gamma",
        &mut ring.gamma,
        1.0..=3.0,
        "",
        "The gamma correction for the colours that the game sets in Manual mode",
    );
    exposure(ui, &mut ring.exposure);
    slider(
        ui,
        "start pixel",
        &mut ring.start_pixel,
        0..=count.max(1) - 1,
        "",
        "The pixel that the first LED of a real ring shows",
    );
    ui.horizontal(|ui| {
        ui.checkbox(&mut ring.counterclockwise, "counterclockwise")
            .on_hover_text("Tick this if the LEDs of the real ring are wired counterclockwise");
        ui.checkbox(&mut ring.rgbw, "RGBW")
            .on_hover_text("Tick this if the real ring has a white LED in each pixel");
        let mut is_limited = ring.max_milliamps.is_some();
        if ui
            .checkbox(&mut is_limited, "limit current")
            .on_hover_text("Limits the current that a real ring draws from its power supply")
            .changed()
        {
            ring.max_milliamps = is_limited.then_some(500);
        }
    });
    if let Some(limit) = &mut ring.max_milliamps {
        slider(
            ui,
            "max milliamps",
            limit,
            0..=5000,
            " mA",
            "A real ring is dimmed so that its estimated current stays within this",
        );
    }
}
