//! When each layer plays, as far as that can be told without playing it.

use bevy_lightning::{
    effect::{Layer, Play, Start},
    prelude::*,
};

use crate::fields::layer::has_duration;

/// The width of the bar of a sound that plays once.
const SOUND_SECONDS: f32 = 0.1;

/// All times are in seconds from the start of the cast.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub start: f32,
    /// The end of the part that can be stretched.
    pub end: f32,
    /// When the last of its bolts has faded, also of those that later hits start.
    pub gone: f32,
    /// The first hit and the last.
    hits: [f32; 2],
}

pub struct Spans {
    pub layers: Vec<Span>,
    /// When a preview releases the effect.
    pub release: f32,
    pub length: f32,
}

impl Spans {
    /// A preview holds the effect for `hold` seconds after its last held layer has started.
    pub fn new(effect: &LightningEffect, hold: f32) -> Self {
        let with_release = |release: f32| -> Vec<Span> {
            effect
                .layers
                .iter()
                .map(|layer| span(&effect.layers, layer, release, effect.layers.len()))
                .collect()
        };
        let early = with_release(0.0);
        let others =
            effect.layers.iter().zip(&early).filter(|(layer, _)| layer.start != Start::OnRelease);
        let release = if effect.is_held() {
            hold + others
                .filter(|(layer, _)| layer.held)
                .fold(0.0, |latest, (_, span)| span.start.max(latest))
        } else {
            others.fold(0.0, |latest, (_, span)| span.end.max(latest))
        };
        let layers = with_release(release);
        Self {
            length: layers.iter().fold(0.0, |length, span| span.gone.max(length)),
            layers,
            release,
        }
    }
}

fn strike_seconds(strike: &Strike) -> f32 {
    // A natural strike has far fewer strokes than it may.
    let restrikes = if strike.is_natural { strike.restrikes.min(8) } else { strike.restrikes };
    strike.grow + strike.hold + restrikes as f32 * strike.spacing + strike.fade
}

/// `depth` ends the search if the layers name each other in a circle.
fn span(layers: &[Layer], layer: &Layer, release: f32, depth: usize) -> Span {
    let of = |name: &str| {
        let other = layers.iter().find(|other| other.name == name).zip(depth.checked_sub(1));
        other.map_or(Span::default(), |(other, depth)| span(layers, other, release, depth))
    };
    if let Some(leader) = layer.follows.as_deref().map(of) {
        let linger = if layer.play == Play::Redraw { layer.linger } else { 0.0 };
        return Span { end: leader.end + linger, gone: leader.gone + linger, ..leader };
    }
    let [first, last] = match &layer.start {
        Start::OnHit(name) => of(name).hits,
        Start::OnRelease => [release; 2],
        _ => [0.0; 2],
    };
    let (start, repeats) = (first + layer.delay, last - first);
    let on = match layer.held {
        true => (release - start).max(0.0),
        false if has_duration(layer) => layer.duration,
        false => SOUND_SECONDS,
    };
    let (length, tail, hits) = match &layer.play {
        Play::Figure(_, strike) if layer.held => (on, strike.fade, [strike.grow; 2]),
        Play::Strike(strike) | Play::Figure(_, strike) => {
            (strike_seconds(strike), 0.0, [strike.grow; 2])
        }
        Play::Chain(chain) => {
            let hopping = chain.hop_delay * chain.max_hops.saturating_sub(1) as f32;
            (
                hopping + strike_seconds(&chain.strike),
                0.0,
                [0.0, hopping].map(|time| time + chain.strike.grow),
            )
        }
        Play::Storm(storm) => (
            on,
            storm.warning + strike_seconds(&storm.strike),
            [0.0, on].map(|time| time + storm.warning.max(storm.strike.grow)),
        ),
        Play::Light(_) | Play::Sound(_) => (on, 0.0, [0.0; 2]),
        _ => (on, layer.style.animation.lifetime, [0.0; 2]),
    };
    Span {
        start,
        end: start + length,
        gone: start + length + tail + repeats,
        hits: [start + hits[0], start + hits[1] + repeats],
    }
}

/// The time that dragging the end of a layer's bar changes. `None` for a held layer, and one of a fixed length.
pub fn stretched_time(layer: &mut Layer) -> Option<&mut f32> {
    let (has_duration, is_held) = (has_duration(layer), layer.held);
    match &mut layer.play {
        _ if is_held => None,
        Play::Redraw => Some(&mut layer.linger),
        Play::Strike(strike) | Play::Figure(_, strike) => Some(&mut strike.fade),
        Play::Chain(chain) => Some(&mut chain.strike.fade),
        _ => has_duration.then_some(&mut layer.duration),
    }
}
