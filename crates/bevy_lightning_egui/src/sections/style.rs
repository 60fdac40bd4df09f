//! A widget for every field of a style, labelled with the field's name.

use bevy_egui::egui::Ui;
use bevy_lightning::{
    Animation, Blend, Branches, Detail, Distribution, Growth, Impact, LightningStyle, Look, Offset,
    Pixels, Shape, Sparks,
    limits::{MAX_BOLTS, MAX_FORK_DEPTH, MAX_GENERATIONS, MAX_GROWN_POINTS},
};

use super::ramp;
use crate::widgets::{choice, color, section, slider};

pub fn show(ui: &mut Ui, style: &mut LightningStyle) {
    section(ui, "Shape", true, |ui| shape(ui, &mut style.shape));
    section(ui, "Look", true, |ui| look(ui, &mut style.look));
    section(ui, "Branches", false, |ui| branches(ui, &mut style.branches));
    section(ui, "Animation", false, |ui| animation(ui, &mut style.animation));
    let base = style.look;
    section(ui, "Along the bolt", false, |ui| {
        ramp::show(ui, &mut style.look.along, &base, "the start of the bolt", "the end of the bolt")
    });
    section(ui, "Over the bolt's life", false, |ui| {
        ramp::show(
            ui,
            &mut style.look.over_life,
            &base,
            "the start of a bolt's life",
            "the end of a bolt's life",
        )
    });
    section(ui, "Sparks", false, |ui| sparks(ui, &mut style.sparks));
    section(ui, "Impact", false, |ui| impact(ui, &mut style.impact));
    section(ui, "Pixel art", false, |ui| pixels(ui, &mut style.pixels));
}

fn shape(ui: &mut Ui, shape: &mut Shape) {
    let mut is_grown = shape.growth.is_some();
    let tip = "Grows the bolt as real lightning grows, in place of subdividing it";
    if ui.checkbox(&mut is_grown, "growth").on_hover_text(tip).changed() {
        shape.growth = is_grown.then(Growth::default);
    }
    match &mut shape.growth {
        Some(settings) => growth(ui, settings),
        None => subdivision(ui, shape),
    }
    slider(
        ui,
        "bow",
        &mut shape.bow,
        -0.5..=0.5,
        "×",
        "How far the bolt curves to its left, as a fraction of its length",
    );
}

fn growth(ui: &mut Ui, growth: &mut Growth) {
    slider(
        ui,
        "bushiness",
        &mut growth.bushiness,
        0.0..=1.0,
        "",
        "How much of the bolt is branches",
    );
    slider(
        ui,
        "directness",
        &mut growth.directness,
        0.0..=1.0,
        "",
        "How directly the bolt heads for its target",
    );
    slider(
        ui,
        "points",
        &mut growth.points,
        64..=MAX_GROWN_POINTS,
        "",
        "About how many points the bolt has. More give finer detail",
    );
}

fn subdivision(ui: &mut Ui, shape: &mut Shape) {
    let details = [("Generations", Detail::Generations(6)), ("Threshold", Detail::Threshold(1.0))];
    choice(
        ui,
        "detail",
        &mut shape.detail,
        &details,
        "Subdivide a fixed number of times, or until the amplitude is below a threshold",
    );
    match &mut shape.detail {
        Detail::Generations(count) => slider(
            ui,
            "generations",
            count,
            0..=10,
            "",
            "How many times the bolt is subdivided. Each time doubles its segments",
        ),
        Detail::Threshold(size) => slider(
            ui,
            "threshold",
            size,
            0.2..=30.0,
            " u",
            "Subdivision stops when the amplitude is below this size, in style units",
        ),
        _ => {}
    }
    let offsets = [("Relative", Offset::Relative(0.12)), ("World", Offset::World(50.0))];
    choice(
        ui,
        "offset",
        &mut shape.offset,
        &offsets,
        "Set the amplitude as a fraction of the bolt's length, or as a fixed size",
    );
    match &mut shape.offset {
        Offset::Relative(fraction) => slider(
            ui,
            "amplitude",
            fraction,
            0.0..=0.5,
            "×",
            "How far the middle of the bolt may move sideways, as a fraction of its length",
        ),
        Offset::World(size) => slider(
            ui,
            "amplitude",
            size,
            0.0..=300.0,
            " u",
            "How far the middle of the bolt may move sideways, in style units",
        ),
        _ => {}
    }
    slider(
        ui,
        "falloff",
        &mut shape.falloff,
        1.2..=3.0,
        "",
        "Divides the amplitude at each subdivision. Lower values make a rougher bolt",
    );
    let distributions = [("Uniform", Distribution::Uniform), ("Gaussian", Distribution::Gaussian)];
    choice(
        ui,
        "distribution",
        &mut shape.distribution,
        &distributions,
        "How random displacements are distributed. Gaussian gives a few large kinks",
    );
}

fn look(ui: &mut Ui, look: &mut Look) {
    ui.horizontal(|ui| {
        color(
            ui,
            "core color",
            &mut look.core_color,
            "The colour of the bright line in the middle of a bolt",
        );
        color(ui, "glow color", &mut look.glow_color, "The colour of the glow around a bolt");
    });
    slider(
        ui,
        "core width",
        &mut look.core_width,
        0.0..=40.0,
        " u",
        "The full width of the bright line in the middle of a bolt, in style units",
    );
    slider(
        ui,
        "glow width",
        &mut look.glow_width,
        0.0..=250.0,
        " u",
        "The full width of the glow around a bolt, in style units",
    );
    slider(
        ui,
        "intensity",
        &mut look.intensity,
        0.0..=5.0,
        "×",
        "Multiplies the brightness of all the light that a bolt emits",
    );
    slider(
        ui,
        "cooling",
        &mut look.cooling,
        0.0..=1.0,
        "",
        "How much the core changes to the glow's colour as a bolt fades",
    );
    slider(
        ui,
        "flare",
        &mut look.flare,
        0.0..=300.0,
        " u",
        "The width of the spot of glow at each end of a bolt, in style units",
    );
    for (label, flare) in
        [("source flare", &mut look.source_flare), ("target flare", &mut look.target_flare)]
    {
        let mut has_own = flare.is_some();
        if ui
            .checkbox(&mut has_own, label)
            .on_hover_text("Gives this end a flare of its own width, or none")
            .changed()
        {
            *flare = has_own.then_some(look.flare);
        }
        if let Some(width) = flare {
            slider(
                ui,
                &format!("{label} width"),
                width,
                0.0..=300.0,
                " u",
                "At 0 this end has no flare",
            );
        }
    }
    slider(
        ui,
        "hardness",
        &mut look.hardness,
        0.0..=1.0,
        "",
        "How sharp the edge of a wide core is. At 1 it has a rim in the glow's colour",
    );
    let blends = [("Additive", Blend::Additive), ("Alpha", Blend::Alpha), ("Max", Blend::Max)];
    choice(
        ui,
        "blend",
        &mut look.blend,
        &blends,
        "Use Alpha on bright backgrounds, or Max so that overlaps are not brighter",
    );
    slider(
        ui,
        "unevenness",
        &mut look.unevenness,
        0.0..=1.0,
        "",
        "How much the core's width varies at random along a bolt",
    );
    ui.checkbox(&mut look.flat, "flat")
        .on_hover_text("Draws bolts with sharp corners and a solid outline, like a cartoon");
}

fn branches(ui: &mut Ui, branches: &mut Branches) {
    slider(
        ui,
        "chance",
        &mut branches.chance,
        0.0..=1.0,
        "",
        "The probability that a fork grows from each new midpoint",
    );
    slider(
        ui,
        "angle degrees",
        &mut branches.angle_degrees,
        0.0..=90.0,
        "°",
        "The largest angle by which a fork turns away, to either side",
    );
    slider(
        ui,
        "length",
        &mut branches.length,
        0.0..=1.5,
        "×",
        "A fork's length, as a fraction of the half-segment that it continues",
    );
    slider(
        ui,
        "brightness",
        &mut branches.brightness,
        0.0..=1.0,
        "×",
        "A fork's brightness, as a fraction of that of the line it grows from",
    );
    slider(
        ui,
        "width",
        &mut branches.width,
        0.0..=1.0,
        "×",
        "A fork's starting width, as a fraction of that of the line it grows from",
    );
    slider(
        ui,
        "max depth",
        &mut branches.max_depth,
        0..=MAX_FORK_DEPTH,
        "",
        "How many levels of forks there may be. At 2, forks have their own forks",
    );
    slider(
        ui,
        "forking generations",
        &mut branches.generations,
        0..=MAX_GENERATIONS,
        "",
        "How many subdivisions can grow forks. A low number keeps only the long forks",
    );
    slider(
        ui,
        "chance falloff",
        &mut branches.falloff,
        1.0..=3.0,
        "",
        "Divides the chance at each subdivision. Higher values make short forks rarer",
    );
    slider(
        ui,
        "min angle degrees",
        &mut branches.min_angle_degrees,
        0.0..=90.0,
        "°",
        "The smallest angle by which a fork turns away",
    );
    slider(
        ui,
        "reach",
        &mut branches.reach,
        0.0..=1.0,
        "×",
        "Makes long branches, up to this fraction of the remaining distance. 0 is off",
    );
}

fn animation(ui: &mut Ui, animation: &mut Animation) {
    slider(
        ui,
        "bolts",
        &mut animation.bolts,
        1..=MAX_BOLTS,
        "",
        "How many bolts are shown at the same time",
    );
    slider(ui, "lifetime", &mut animation.lifetime, 0.03..=4.0, " s", "How long each bolt lasts");
    slider(
        ui,
        "fade in",
        &mut animation.fade_in,
        0.0..=0.9,
        "",
        "The fraction of its lifetime that a bolt spends fading in",
    );
    slider(
        ui,
        "hold",
        &mut animation.hold,
        0.0..=1.0,
        "",
        "The fraction of the rest of its life for which a bolt does not fade",
    );
    slider(
        ui,
        "jitter",
        &mut animation.jitter,
        0.0..=0.3,
        "×",
        "How far each point shakes sideways, as a fraction of its amplitude",
    );
    slider(
        ui,
        "tip jitter",
        &mut animation.tip_jitter,
        0.0..=10.0,
        "×",
        "Multiplies the jitter at the tips of forks",
    );
    slider(
        ui,
        "writhe",
        &mut animation.writhe,
        0.0..=0.3,
        "×",
        "The height of a smooth wave along the bolt, as a fraction of its length",
    );
    slider(
        ui,
        "writhe speed",
        &mut animation.writhe_speed,
        0.0..=6.0,
        " Hz",
        "The frequency of the writhe wave, in cycles per second",
    );
    slider(
        ui,
        "frame rate",
        &mut animation.frame_rate,
        0.0..=60.0,
        " /s",
        "Updates the animation only this many times per second. 0 is smooth",
    );
    slider(
        ui,
        "loop seconds",
        &mut animation.loop_seconds,
        0.0..=10.0,
        " s",
        "The animation repeats exactly after this time. At 0 it never repeats",
    );
    slider(
        ui,
        "rise",
        &mut animation.rise,
        -0.5..=0.5,
        "×",
        "What each bolt adds to its bow in the course of its life",
    );
    slider(
        ui,
        "irregularity",
        &mut animation.irregularity,
        0.0..=1.0,
        "",
        "How much the timing and brightness of the bolts vary at random",
    );
    slider(
        ui,
        "gaps",
        &mut animation.gaps,
        0.0..=0.9,
        "",
        "The fraction of the time for which the lightning goes dark",
    );
}

fn sparks(ui: &mut Ui, sparks: &mut Sparks) {
    slider(
        ui,
        "burst",
        &mut sparks.burst,
        0..=200,
        "",
        "How many sparks a strike emits when it hits",
    );
    slider(
        ui,
        "spark rate",
        &mut sparks.rate,
        0.0..=200.0,
        " /s",
        "How many sparks a continuous lightning emits per second",
    );
    slider(
        ui,
        "spark speed",
        &mut sparks.speed,
        0.0..=1200.0,
        " u/s",
        "The speed of the fastest spark, in style units per second",
    );
    slider(
        ui,
        "gravity",
        &mut sparks.gravity,
        0.0..=2000.0,
        " u/s²",
        "How fast sparks accelerate downwards. Use 0 for a top-down game",
    );
    slider(
        ui,
        "spark lifetime",
        &mut sparks.lifetime,
        0.1..=2.0,
        " s",
        "The longest time that a spark lasts",
    );
    slider(
        ui,
        "spark width",
        &mut sparks.width,
        0.0..=8.0,
        " u",
        "The full width of a spark, in style units",
    );
    color(ui, "spark color", &mut sparks.color, "The colour that sparks change to as they cool");
}

fn impact(ui: &mut Ui, impact: &mut Impact) {
    slider(
        ui,
        "ring",
        &mut impact.ring,
        0.0..=600.0,
        " u",
        "The width that the ring expands to where a bolt lands. 0 is off",
    );
    slider(
        ui,
        "ring width",
        &mut impact.ring_width,
        0.0..=30.0,
        " u",
        "The width of the ring's line at first",
    );
    slider(
        ui,
        "squash",
        &mut impact.squash,
        0.05..=1.0,
        "×",
        "The ring's height, as a fraction of its width",
    );
    slider(
        ui,
        "flash",
        &mut impact.flash,
        0.0..=900.0,
        " u",
        "The width of the flash where a bolt lands. 0 is off",
    );
    slider(
        ui,
        "duration",
        &mut impact.duration,
        0.05..=1.5,
        " s",
        "How long the ring lasts. The flash lasts half as long",
    );
}

fn pixels(ui: &mut Ui, pixels: &mut Pixels) {
    slider(
        ui,
        "pixel size",
        &mut pixels.size,
        0.0..=12.0,
        " u",
        "The size of one art pixel, in style units. 0 turns pixel art off",
    );
    slider(ui, "colors", &mut pixels.colors, 1..=16, "", "The number of colours in the palette");
    ui.checkbox(&mut pixels.dither, "dither")
        .on_hover_text("Draws the outer band of the glow as a chequerboard");
}
