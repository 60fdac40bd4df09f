//! Every setting of a style.

use bevy_lightning::{
    Blend, Detail, Distribution, Growth, LightningStyle, Offset, Ramp,
    limits::{MAX_BOLTS, MAX_FORK_DEPTH, MAX_GENERATIONS, MAX_GROWN_POINTS},
};

use super::rows::fields;

const BLENDS: &[(&str, Blend)] = &[
    ("Add light", Blend::Additive),
    ("Cover", Blend::Alpha),
    ("Add, but not overlaps", Blend::Max),
];
const DETAILS: &[(&str, Detail)] =
    &[("Number of splits", Detail::Generations(6)), ("Smallest kink", Detail::Threshold(1.0))];
const OFFSETS: &[(&str, Offset)] =
    &[("The bolt's length", Offset::Relative(0.12)), ("Pixels", Offset::World(50.0))];
const DISTRIBUTIONS: &[(&str, Distribution)] =
    &[("Even", Distribution::Uniform), ("A few large ones", Distribution::Gaussian)];

fields! {
    /// The few that matter most.
    MAIN: LightningStyle {
        "Core width", look.core_width, size(40.0), "The width of the bright line in the middle of a bolt";
        "Glow width", look.glow_width, size(250.0), "The width of the glow around a bolt";
        "Brightness", look.intensity, number(0.0..=5.0, "×"), "Multiplies all the light that a bolt gives";
        "Jaggedness", shape.offset, jaggedness(), "How far the middle of a bolt may move sideways";
        "Forks", branches.chance, fraction(), "How likely it is that a fork grows from each kink";
    }
    LOOK: LightningStyle {
        "Blend", look.blend, choice(BLENDS), "Added light suits a dark scene. A bolt that covers can be dark, and shows on a bright one";
        "Flat cartoon", look.flat, tick(), "Draws bolts with sharp corners, and the glow as a solid outline";
        "Core colour", look.core_color, color(), "The colour of the bright line in the middle of a bolt";
        "Glow colour", look.glow_color, color(), "The colour of the glow around a bolt";
        "Uneven width", look.unevenness, fraction(), "How much the core's width varies at random along a bolt";
        "Hard edge", look.hardness, fraction(), "How sharp the edge of a wide core is. At 1 it has a rim in the glow's colour";
        "Cooling", look.cooling, fraction(), "How far the core takes on the glow's colour as a bolt fades";
        "Flares", look.flare, size(300.0), "The width of the spot of light at each end of a bolt";
        "Source flare", look.source_flare, optional_size(80.0, 300.0), "Gives the start a flare of its own width. At 0 it has none";
        "Target flare", look.target_flare, optional_size(80.0, 300.0), "Gives the end a flare of its own width. At 0 it has none";
    }
    SHAPE: LightningStyle {
        "Grown", shape.growth, grown(), "Grows the bolt as real lightning grows, with branches that keep apart";
        "Bow", shape.bow, number(-0.5..=0.5, "×"), "How far the bolt curves to its left, as a fraction of its length";
        "Smoothness", shape.falloff, number(1.0..=3.0, ""), "How much smaller each finer kink is. Lower values make a rougher bolt";
        "Detail", shape.detail, detail(), "How often the bolt is split in two, or the size of its smallest kinks";
        "Detail set by", shape.detail, choice(DETAILS), "With a smallest kink, a longer bolt gets more points";
        "Jagged relative to", shape.offset, choice(OFFSETS), "Whether a longer bolt strays further from its line";
        "Kinks", shape.distribution, choice(DISTRIBUTIONS), "How the sizes of the kinks are spread";
    }
    GROWTH: Growth {
        "Bushiness", bushiness, fraction(), "How much of the bolt is branches";
        "Directness", directness, fraction(), "How directly the bolt heads for its target";
        "Points", points, number(64..=MAX_GROWN_POINTS, ""), "About how many points the bolt has. More give finer detail";
    }
    FORKS: LightningStyle {
        "Fork width", branches.width, fraction(), "A fork's width at its root, as a fraction of that of the line it grows from";
        "Fork brightness", branches.brightness, fraction(), "A fork's brightness, as a fraction of that of the line it grows from";
        "Levels of forks", branches.max_depth, number(0..=MAX_FORK_DEPTH, ""), "At 2, forks have forks of their own";
        "Fork length", branches.length, number(0.0..=1.5, "×"), "A fork's length, as a fraction of the piece that it continues";
        "Largest angle", branches.angle_degrees, number(0.0..=90.0, "°"), "The most that a fork turns away, to either side";
        "Smallest angle", branches.min_angle_degrees, number(0.0..=90.0, "°"), "The least that a fork turns away";
        "Long branches", branches.reach, fraction(), "Makes branches that lean towards the target, up to this fraction of the way there";
        "Fork sizes", branches.generations, number(0..=MAX_GENERATIONS, ""), "How many sizes of fork there are. A low number keeps only the long ones";
        "Fewer twigs", branches.falloff, number(1.0..=3.0, "×"), "How much rarer each smaller size of fork is";
    }
    MOTION: LightningStyle {
        "Tremble", animation.jitter, number(0.0..=0.4, "×"), "How far each point shakes sideways, as a fraction of its kink";
        "Tip tremble", animation.tip_jitter, number(0.0..=10.0, "×"), "Multiplies the tremble at the tips of forks";
        "Wave", animation.writhe, number(0.0..=0.3, "×"), "The height of a smooth wave along the bolt, as a fraction of its length";
        "Wave speed", animation.writhe_speed, number(0.0..=6.0, " Hz"), "How many times a second that wave repeats";
        "Rise", animation.rise, number(-0.5..=0.5, "×"), "What each bolt adds to its bow in the course of its life";
        "Frame rate", animation.frame_rate, number(0.0..=60.0, " /s"), "Changes the bolt only this often, like a drawn animation. 0 is smooth";
        "Loop", animation.loop_seconds, seconds(10.0), "The animation repeats exactly after this time. At 0 it never repeats";
        "Bolts at once", animation.bolts, number(1..=MAX_BOLTS, ""), "How many bolts are shown at the same time";
        "Bolt lifetime", animation.lifetime, number(0.03..=4.0, " s"), "How long each bolt lasts";
        "Fade in", animation.fade_in, number(0.0..=0.9, ""), "The fraction of its life that a bolt spends brightening";
        "Stay bright", animation.sustain, fraction(), "The fraction of the rest of its life for which a bolt does not fade";
        "Irregularity", animation.irregularity, fraction(), "How much the timing and brightness of the bolts vary at random";
        "Gaps", animation.gaps, number(0.0..=0.9, ""), "The fraction of the time for which the lightning goes dark";
    }
    /// Its two gradients are left out, because they start from another setting's colour.
    RAMP: Ramp {
        "Width curve", width_curve, curve(3.0), "Multiplies the widths of the core and the glow";
        "Brightness curve", brightness_curve, curve(1.0), "Multiplies the brightness";
        "Start width", start_width, number(0.0..=3.0, "×"), "Multiplies the widths at the start";
        "Middle width", middle_width, number(0.0..=3.0, "×"), "Multiplies the widths halfway";
        "End width", end_width, number(0.0..=3.0, "×"), "Multiplies the widths at the end";
        "End core colour", end_core_color, optional_color(), "The colour that the core ends in";
        "End glow colour", end_glow_color, optional_color(), "The colour that the glow ends in";
    }
    SPARKS: LightningStyle {
        "Sparks per hit", sparks.burst, number(0..=200, ""), "How many sparks fly when a strike hits";
        "Sparks per second", sparks.rate, number(0.0..=200.0, " /s"), "How many sparks fly from a continuous bolt";
        "Spark speed", sparks.speed, number(0.0..=1200.0, " px/s"), "The speed of the fastest spark";
        "Gravity", sparks.gravity, number(0.0..=2000.0, " px/s²"), "How fast sparks fall. Use 0 for a view from above";
        "Spark lifetime", sparks.lifetime, number(0.1..=2.0, " s"), "The longest that a spark lasts";
        "Spark width", sparks.width, size(8.0), "The width of a spark";
        "Spark colour", sparks.color, color(), "The colour that sparks cool to";
    }
    IMPACT: LightningStyle {
        "Ring size", impact.ring_diameter, size(600.0), "The width that a ring expands to where a bolt lands. 0 is off";
        "Flash size", impact.flash_diameter, size(900.0), "The width of the flash where a bolt lands. 0 is off";
        "Ring line", impact.ring_thickness, size(30.0), "The width of the ring's line at first";
        "Ring height", impact.squash, number(0.05..=1.0, "×"), "The ring's height as a fraction of its width. Lower it to lay the ring on the ground";
        "Impact time", impact.duration, number(0.05..=1.5, " s"), "How long the ring lasts. The flash lasts half as long";
    }
    PIXELS: LightningStyle {
        "Pixel size", pixels.size, size(12.0), "The size of one art pixel. 0 turns pixel art off";
        "Palette", pixels.colors, number(1..=16, ""), "How many colours the pixel art has";
        "Dither", pixels.dither, tick(), "Draws the outer band of the glow as a chequerboard";
    }
}

#[cfg(test)]
mod tests {
    use bevy::{
        color::Srgba,
        reflect::{PartialReflect, ReflectRef},
    };

    use super::*;

    fn leaves(path: String, value: &dyn PartialReflect) -> Vec<String> {
        match value.reflect_ref() {
            ReflectRef::Struct(fields)
                if !value.represents::<Srgba>()
                    && !value.reflect_short_type_path().starts_with("Keys") =>
            {
                fields
                    .iter_fields()
                    .flat_map(|(name, field)| leaves(format!("{path}{name}."), field))
                    .collect()
            }
            _ => vec![path],
        }
    }

    #[test]
    fn every_field_of_a_style_has_a_row() {
        let tables = [MAIN, LOOK, SHAPE, FORKS, MOTION, SPARKS, IMPACT, PIXELS];
        let mut rows: Vec<String> =
            tables.iter().flat_map(|table| table.iter()).map(|field| field.path.into()).collect();
        for ramp in ["look.along.", "look.over_life."] {
            let paths =
                RAMP.iter().map(|field| field.path).chain(["core_gradient.", "glow_gradient."]);
            rows.extend(paths.map(|path| format!("{ramp}{path}")));
        }
        rows.extend(GROWTH.iter().map(|field| format!("growth.{}", field.path)));
        let mut fields = leaves(String::new(), &LightningStyle::default());
        fields.extend(leaves("growth.".into(), &Growth::default()));
        assert!(fields.len() > 60);
        assert_eq!(fields.iter().find(|path| !rows.contains(path)), None);
    }
}
