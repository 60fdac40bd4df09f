//! A widget for every field of a style, labelled with the field's name.

use bevy_egui::egui::Ui;
use bevy_lightning::{
    Animation, Blend, Branches, Detail, Distribution, LightningStyle, Look, Offset, Pixels, Ramp,
    Shape, Sparks,
    limits::{MAX_BOLTS, MAX_FORK_DEPTH, MAX_GENERATIONS},
};

use crate::widgets::{choice, color, optional_color, section, slider};

pub fn show(ui: &mut Ui, style: &mut LightningStyle) {
    section(ui, "Shape", true, |ui| shape(ui, &mut style.shape));
    section(ui, "Look", true, |ui| look(ui, &mut style.look));
    section(ui, "Branches", false, |ui| branches(ui, &mut style.branches));
    section(ui, "Animation", false, |ui| animation(ui, &mut style.animation));
    let base = style.look;
    section(ui, "Along the bolt", false, |ui| {
        ramp(ui, &mut style.look.along, &base, "the source", "the target")
    });
    section(ui, "Over its life", false, |ui| {
        ramp(ui, &mut style.look.over_life, &base, "birth", "death")
    });
    section(ui, "Sparks", false, |ui| sparks(ui, &mut style.sparks));
    section(ui, "Pixel art", false, |ui| pixels(ui, &mut style.pixels));
}

fn shape(ui: &mut Ui, shape: &mut Shape) {
    let details = [("Generations", Detail::Generations(6)), ("Threshold", Detail::Threshold(1.0))];
    choice(ui, "detail", &mut shape.detail, &details, "When subdivision stops");
    match &mut shape.detail {
        Detail::Generations(count) => {
            slider(ui, "generations", count, 0..=10, "", "Each one doubles the trunk's points")
        }
        Detail::Threshold(size) => slider(
            ui,
            "threshold",
            size,
            0.2..=30.0,
            " u",
            "Stops when the amplitude is below this",
        ),
        _ => {}
    }
    let offsets = [("Relative", Offset::Relative(0.12)), ("World", Offset::World(50.0))];
    choice(ui, "offset", &mut shape.offset, &offsets, "How the first amplitude is measured");
    match &mut shape.offset {
        Offset::Relative(fraction) => slider(
            ui,
            "amplitude",
            fraction,
            0.0..=0.5,
            "×",
            "How far the middle moves, as a share of the length",
        ),
        Offset::World(size) => slider(
            ui,
            "amplitude",
            size,
            0.0..=300.0,
            " u",
            "How far the middle moves, in world units",
        ),
        _ => {}
    }
    slider(
        ui,
        "falloff",
        &mut shape.falloff,
        1.2..=3.0,
        "",
        "Divides the amplitude at each generation. Lower is rougher",
    );
    let distributions = [("Uniform", Distribution::Uniform), ("Gaussian", Distribution::Gaussian)];
    choice(
        ui,
        "distribution",
        &mut shape.distribution,
        &distributions,
        "A Gaussian gives a few large kinks",
    );
}

fn look(ui: &mut Ui, look: &mut Look) {
    ui.horizontal(|ui| {
        color(ui, "core color", &mut look.core_color, "The hot line in the middle");
        color(ui, "glow color", &mut look.glow_color, "The halo round it");
    });
    slider(
        ui,
        "core width",
        &mut look.core_width,
        0.0..=20.0,
        " u",
        "The core's full width, in world units",
    );
    slider(
        ui,
        "glow width",
        &mut look.glow_width,
        0.0..=250.0,
        " u",
        "The halo's full width, in world units",
    );
    slider(ui, "intensity", &mut look.intensity, 0.0..=5.0, "×", "A factor on all light");
    slider(
        ui,
        "cooling",
        &mut look.cooling,
        0.0..=1.0,
        "",
        "How far the core takes on the halo's colour as it fades",
    );
    slider(
        ui,
        "flare",
        &mut look.flare,
        0.0..=300.0,
        " u",
        "The width of a flare at each end, in world units",
    );
    let blends = [("Additive", Blend::Additive), ("Alpha", Blend::Alpha), ("Max", Blend::Max)];
    choice(
        ui,
        "blend",
        &mut look.blend,
        &blends,
        "Alpha shows on bright backgrounds. With Max, overlaps are no brighter",
    );
    slider(
        ui,
        "unevenness",
        &mut look.unevenness,
        0.0..=1.0,
        "",
        "How much the core's width varies along a bolt",
    );
    ui.checkbox(&mut look.flat, "flat")
        .on_hover_text("Sharp corners and a solid outline, like a cartoon");
}

fn branches(ui: &mut Ui, branches: &mut Branches) {
    slider(
        ui,
        "chance",
        &mut branches.chance,
        0.0..=1.0,
        "",
        "The chance that a new midpoint grows a fork",
    );
    slider(
        ui,
        "angle degrees",
        &mut branches.angle_degrees,
        0.0..=90.0,
        "°",
        "How far a fork may turn, to either side",
    );
    slider(
        ui,
        "length",
        &mut branches.length,
        0.0..=1.5,
        "×",
        "As a share of the half-segment that a fork continues",
    );
    slider(
        ui,
        "brightness",
        &mut branches.brightness,
        0.0..=1.0,
        "×",
        "As a share of its parent's",
    );
    slider(
        ui,
        "width",
        &mut branches.width,
        0.0..=1.0,
        "×",
        "At its root, as a share of its parent's",
    );
    slider(ui, "max depth", &mut branches.max_depth, 0..=MAX_FORK_DEPTH, "", "How deep forks nest");
    slider(
        ui,
        "forking generations",
        &mut branches.generations,
        0..=MAX_GENERATIONS,
        "",
        "Only the first so many grow forks",
    );
    slider(
        ui,
        "chance falloff",
        &mut branches.falloff,
        1.0..=3.0,
        "",
        "Divides the chance at each generation",
    );
    slider(
        ui,
        "min angle degrees",
        &mut branches.min_angle_degrees,
        0.0..=90.0,
        "°",
        "How far a fork turns at least",
    );
    slider(
        ui,
        "reach",
        &mut branches.reach,
        0.0..=1.0,
        "×",
        "Long branches, as a share of the way that is left",
    );
}

fn animation(ui: &mut Ui, animation: &mut Animation) {
    slider(ui, "bolts", &mut animation.bolts, 1..=MAX_BOLTS, "", "How many live at once");
    slider(ui, "lifetime", &mut animation.lifetime, 0.03..=4.0, " s", "How long each lives");
    slider(
        ui,
        "fade in",
        &mut animation.fade_in,
        0.0..=0.9,
        "",
        "The share of its life that it spends brightening",
    );
    slider(
        ui,
        "jitter",
        &mut animation.jitter,
        0.0..=0.3,
        "×",
        "How far a point trembles, as a share of its amplitude",
    );
    slider(
        ui,
        "tip jitter",
        &mut animation.tip_jitter,
        0.0..=10.0,
        "×",
        "How many times as far a fork's tip trembles",
    );
    slider(
        ui,
        "writhe",
        &mut animation.writhe,
        0.0..=0.3,
        "×",
        "A smooth wave's height, as a share of the length",
    );
    slider(
        ui,
        "writhe speed",
        &mut animation.writhe_speed,
        0.0..=6.0,
        " Hz",
        "That wave's cycles a second",
    );
    slider(
        ui,
        "frame rate",
        &mut animation.frame_rate,
        0.0..=60.0,
        " /s",
        "Moves in steps. 0 is smooth",
    );
    slider(
        ui,
        "loop seconds",
        &mut animation.loop_seconds,
        0.0..=10.0,
        " s",
        "Repeats after this long. 0 never does",
    );
}

fn ramp(ui: &mut Ui, ramp: &mut Ramp, base: &Look, start: &str, end: &str) {
    slider(
        ui,
        "start width",
        &mut ramp.start_width,
        0.0..=3.0,
        "×",
        &format!("A factor on both widths at {start}"),
    );
    slider(
        ui,
        "middle width",
        &mut ramp.middle_width,
        0.0..=3.0,
        "×",
        "A factor on both widths halfway",
    );
    slider(
        ui,
        "end width",
        &mut ramp.end_width,
        0.0..=3.0,
        "×",
        &format!("A factor on both widths at {end}"),
    );
    optional_color(
        ui,
        "end core color",
        &mut ramp.end_core_color,
        base.core_color,
        &format!("The core's colour at {end}"),
    );
    optional_color(
        ui,
        "end glow color",
        &mut ramp.end_glow_color,
        base.glow_color,
        &format!("The halo's colour at {end}"),
    );
}

fn sparks(ui: &mut Ui, sparks: &mut Sparks) {
    slider(ui, "burst", &mut sparks.burst, 0..=200, "", "How many fly as a strike hits");
    slider(ui, "spark rate", &mut sparks.rate, 0.0..=200.0, " /s", "How many fly from a beam");
    slider(ui, "spark speed", &mut sparks.speed, 0.0..=1200.0, " u/s", "Of the fastest");
    slider(ui, "gravity", &mut sparks.gravity, 0.0..=2000.0, " u/s²", "0 for a view from above");
    slider(ui, "spark lifetime", &mut sparks.lifetime, 0.1..=2.0, " s", "Of the last to die");
    slider(ui, "spark width", &mut sparks.width, 0.0..=8.0, " u", "A streak's full width");
    color(ui, "spark color", &mut sparks.color, "What they cool to");
}

fn pixels(ui: &mut Ui, pixels: &mut Pixels) {
    slider(
        ui,
        "pixel size",
        &mut pixels.size,
        0.0..=12.0,
        " u",
        "An art pixel's side. 0 is smooth",
    );
    slider(ui, "colors", &mut pixels.colors, 1..=16, "", "How many the palette has");
    ui.checkbox(&mut pixels.dither, "dither").on_hover_text("Chequers the halo's outer band");
}
