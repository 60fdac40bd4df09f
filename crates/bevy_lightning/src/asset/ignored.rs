//! The fields that mean nothing for some layers. A file must leave them at their defaults there, so that a mistake is
//! not silent, and so that a later version can give them a meaning.

use super::{
    layer::Layer,
    play::{Play, SoundKind},
};

/// The fields that a follower takes from the layer that it follows.
const OF_THE_LEADER: [&str; 13] = [
    "start",
    "delay",
    "duration",
    "held",
    "from",
    "from_offset",
    "to",
    "to_offset",
    "aimed",
    "stationary",
    "hits",
    "routing",
    "ignores_obstacles",
];

/// Returns why the `field` of a layer has no effect, as a sentence for the effect's author.
pub fn why_ignored(field: &str, layer: &Layer) -> Option<&'static str> {
    let has_own_timing = match &layer.play {
        Play::Sound(sound) => sound.kind != SoundKind::Hum,
        play => matches!(play, Play::Strike(_) | Play::Chain(_) | Play::Figure(..)),
    };
    let has_no_bolts = matches!(layer.play, Play::Light(_) | Play::Sound(_));
    let is_aura = matches!(layer.play, Play::Aura(_));
    Some(match field {
        _ if layer.follows.is_some() && OF_THE_LEADER.contains(&field) => {
            "This comes from the layer that it follows."
        }
        "linger" if layer.play != Play::Redraw => {
            "Only a layer that draws another again can linger."
        }
        "duration" if layer.held => "It is held, so it stays on until it is switched off.",
        "duration" if has_own_timing => "What it plays has its own timing.",
        "to" | "to_offset" if !layer.has_two_ends() => {
            "Only a strike or a continuous lightning has a second end."
        }
        "from_offset" | "aimed" if is_aura => "An aura lies on its entity.",
        "hits" | "routing" | "ignores_obstacles" if has_no_bolts || is_aura => {
            "It has no bolts that could hit anything."
        }
        "routing" if matches!(layer.play, Play::Discharge(_) | Play::Figure(..)) => {
            "These bolts always stop at obstacles."
        }
        "image" | "texture" if has_no_bolts => "It draws no bolts.",
        "texture" if layer.image.is_none() => "It has no `image`.",
        _ => return None,
    })
}
