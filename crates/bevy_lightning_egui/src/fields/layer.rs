//! When and where a layer plays.

use bevy_lightning::{
    LightningEffect,
    effect::{Layer, Place, Play, SoundKind, Start},
    internal::why_ignored,
};

use super::rows::fields;

const PLACES: &[(&str, Place)] = &[
    ("The caster", Place::Source),
    ("The target", Place::Target),
    ("The hit that starts it", Place::Hit),
];

fields! {
    /// Those of these that apply to a layer are shown first.
    MAIN: Layer {
        "Delay", delay, seconds(3.0), "The time from what starts the layer to its start";
        "Held", held, tick(), "Keeps the layer on until the game switches the effect off";
        "Duration", duration, seconds(3.0), "How long the layer is on, before its bolts fade";
        "Afterglow", linger, seconds(3.0), "How much longer it fades than each strike that it follows";
        "Place", from, choice(PLACES), "Where the layer is, or where its bolt starts";
        "Offset", from_offset, point(), "How far it is from that place. For a bolt from the sky, choose the target and raise y";
        "Deals damage", hits, tick(), "Tells the game what it hits. Tick this on one layer of a bolt. A preview never deals damage";
    }
    PLACEMENT: Layer {
        "Ends at", to, choice(PLACES), "Where its bolt ends";
        "End offset", to_offset, point(), "How far that end is from its place";
        "Turn with the aim", aimed, tick(), "Turns its offsets and direction, so that x points from the caster to the target";
        "Stay in place", stationary, tick(), "Keeps it where it started when the caster or the target moves, like a mark on the ground";
        "Through walls", ignores_obstacles, tick(), "Lets it pass through all obstacles";
        "At a wall", routing, routing(), "What its bolts do when an obstacle is in their way";
    }
    IMAGE: Layer {
        "Image", image, path("None, or a file such as bolt.png"), "An image in the assets folder, which is drawn in place of the core";
    }
    PREVIEW: LightningEffect {
        "Caster", preview_source, point(), "Where previews, thumbnails and bakes put the caster. A game passes its own";
        "Target", preview_target, point(), "Where previews, thumbnails and bakes put the target";
    }
}

pub fn can_be_held(layer: &Layer) -> bool {
    let ends_by_itself = match &layer.play {
        Play::Sound(sound) => sound.kind != SoundKind::Hum,
        play => matches!(play, Play::Strike(_) | Play::Chain(_)),
    };
    !ends_by_itself && layer.follows.is_none() && layer.start != Start::OnRelease
}

/// Whether its `duration` says how long it is on.
pub fn has_duration(layer: &Layer) -> bool {
    why_ignored("duration", layer).is_none()
}

pub fn why_unused(path: &str, layer: &Layer) -> Option<&'static str> {
    why_ignored(path, layer).or(match path {
        "held" if !can_be_held(layer) => Some("It ends by itself."),
        "stationary" if matches!(layer.play, Play::Aura(_)) => Some("An aura lies on its entity."),
        "routing" if layer.ignores_obstacles => Some("It passes through walls."),
        _ => None,
    })
}
