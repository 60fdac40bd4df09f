//! The settings of the components, which a layer and an entity share.

use bevy_lightning::{
    Ending, Figure,
    effect::{RingShape, Sound, SoundKind},
    prelude::*,
};

use super::rows::fields;

const ENDINGS: &[(&str, Ending)] = &[
    ("Fade", Ending::Fade),
    ("Break up", Ending::Erode),
    ("Draw back to the source", Ending::RetractToSource),
    ("Run into the target", Ending::RetractToTarget),
];
const SOUNDS: &[(&str, SoundKind)] =
    &[("Zap", SoundKind::Zap), ("Thunder", SoundKind::Thunder), ("Hum", SoundKind::Hum)];
const TEXTURE_MODES: &[(&str, TextureMode)] =
    &[("Repeat", TextureMode::Tile), ("Stretch", TextureMode::Stretch)];

fields! {
    STRIKE: Strike {
        "Grow time", grow, seconds(1.0), "The time that the bolt takes to reach its target";
        "Hold time", hold, seconds(1.0), "The time for which it then stays at full strength";
        "Fade time", fade, seconds(2.0), "The time that it takes to go away";
    }
    STROKES: Strike {
        "Ending", ending, choice(ENDINGS), "How the bolt goes away";
        "Extra flashes", restrikes, number(0..=8, ""), "How many more flashes follow the first";
        "Time between", spacing, seconds(0.3), "The time from one flash to the next";
        "Natural", is_natural, tick(), "Varies the flashes at random, as in real lightning";
        "Growing width", leader_width, fraction(), "The bolt's width while it grows, as a fraction of its full width";
        "Growing brightness", leader_brightness, fraction(), "The bolt's brightness while it grows";
    }
    CHAIN: ChainLightning {
        "Hops", max_hops, number(0..=20, ""), "The most hops, in all branches of the chain together";
        "Range", range, length(1000.0), "The longest that one hop may be";
        "Time per hop", hop_delay, seconds(1.0), "The time from the start of one hop to the start of the next";
    }
    CHAIN_BRANCHES: ChainLightning {
        "Hops from the caster", fan, number(0..=8, ""), "How many hops start at the caster";
        "Hops from each target", forks, number(0..=8, ""), "How many hops go on from each target that is hit";
        "Strength kept", falloff, fraction(), "The fraction of a hop's strength that the next one has";
        "Hits per target", max_hits_per_target, number(1..=8, ""), "How many times the chain may hit the same target";
    }
    BEAM: ChainBeam {
        "Links", max_hops, number(0..=20, ""), "The most targets that the beam holds at once";
        "Link range", range, length(1000.0), "The longest that one link may be";
    }
    STORM: Storm {
        "Strikes per second", rate, number(0.0..=10.0, " /s"), "How many strikes there are on average";
        "Sky", from, rect(), "The area where strikes start";
        "Ground", to, rect(), "The area where strikes end";
        "Most slant", max_slant_degrees, number(0.0..=90.0, "°"), "The largest angle between a strike and the vertical";
        "Seek radius", seek_radius, length(600.0), "How far a strike may be drawn to an entity that has `Attraction`";
        "Warning", warning, seconds(5.0), "How long before each hit the game is warned. 0 is off";
    }
    DISCHARGE: Discharge {
        "Arcs", arcs, number(0..=24, ""), "How many arcs there are";
        "Reach", reach, radius(400.0), "The length of the longest arc";
        "Inwards", inward, tick(), "Draws each arc in from the air, as when a weapon charges up";
        "Spread", spread_degrees, number(0.0..=360.0, "°"), "The angle of the cone that the arcs spread over";
        "Direction", reach, direction(), "Where that cone points, anticlockwise from the right";
    }
    FIGURE: Figure {
        "Radius", reach, radius(500.0), "How far it spreads";
        "Height", squash, number(0.05..=1.0, "×"), "Its height as a fraction of its width. Lower it to lay it on the ground";
        "Spread", spread_degrees, number(10.0..=360.0, "°"), "The angle of the cone that it spreads over";
        "Direction", reach, direction(), "Where that cone points, anticlockwise from the right";
    }
    RING: RingShape {
        "Radius", radius, size(400.0), "Half the ring's width";
        "Height", squash, number(0.05..=1.0, "×"), "Its height as a fraction of its width. Lower it to lay it on the ground";
    }
    AURA: LightningAura {
        "Aura arcs", arcs, number(0..=24, ""), "How many arcs crawl along the outline";
        "Arc length", length, number(0.01..=0.5, "×"), "The length of the longest arc, as a fraction of the outline";
        "Crawl speed", speed, number(0.0..=3.0, " /s"), "How many laps of the outline the arcs make in a second";
    }
    LIGHT: CastsLight {
        "Light radius", radius, size(800.0), "How far the light reaches";
        "Light strength", intensity, number(0.0..=4.0, "×"), "At 1, a bolt in the dark stays white";
        "Shadows", shadows, tick(), "Whether the game's walls cast shadows from this light";
    }
    CLOUD: LightningCloud {
        "Cloud radius", radius, size(1500.0), "How far light spreads through the cloud";
        "Cloud brightness", intensity, number(0.0..=5.0, "×"), "Multiplies the light in the cloud";
    }
    SOUND: Sound {
        "Kind of sound", kind, choice(SOUNDS), "A hum lasts as long as its layer. The others play once";
        "Volume", volume, number(0.0..=2.0, "×"), "Multiplies the sound's volume";
        "Recording", file, path("None, or a file such as zap.ogg"), "A file in the assets folder to play in place of the synthesised sound";
    }
    TEXTURE: LightningTexture {
        "Fit", mode, choice(TEXTURE_MODES), "Whether the image repeats along the bolt, or is stretched over it";
        "Image width", width, optional_size(24.0, 120.0), "The width of the image on the bolt. Otherwise it is the image's own height";
        "Scroll", scroll, number(-10.0..=10.0, " /s"), "How many image lengths it moves along the bolt in a second";
        "Glow behind it", halo, tick(), "Draws the style's glow and flares behind the image";
        "Vertical", vertical, tick(), "The bolt in the image is painted from top to bottom";
        "Part of the image", rect, optional_rect(), "Uses only this rectangle of the image, in its pixels";
        "Columns", grid.x, number(1..=16, ""), "The number of columns in a sprite sheet";
        "Rows", grid.y, number(1..=16, ""), "The number of rows in a sprite sheet";
        "Frames per second", frames_per_second, number(0.0..=60.0, " /s"), "How fast the sheet plays. At 0, each bolt shows one frame at random";
        "First frame", first_frame, number(0..=63, ""), "The first frame of the sheet that is used";
        "Frames", frame_count, optional_count(64), "How many frames are used. Otherwise it is all from the first on";
    }
}

pub fn why_unused_in_strike(path: &str, strike: &Strike) -> Option<&'static str> {
    match path {
        "spacing" if strike.restrikes == 0 => Some("There is only one flash."),
        "leader_width" | "leader_brightness" if strike.grow == 0.0 => {
            Some("The bolt takes no time to grow.")
        }
        _ => None,
    }
}

pub fn why_unused_in_texture(path: &str, texture: &LightningTexture) -> Option<&'static str> {
    let is_of_sheet = matches!(path, "frames_per_second" | "first_frame" | "frame_count");
    (is_of_sheet && texture.grid.max_element() <= 1)
        .then_some("Only for a sheet with several columns or rows.")
}
