//! Turns a document into the effect that a preview plays.

use bevy::prelude::*;
use bevy_lightning::{
    effect::{Layer, Play, Start},
    prelude::*,
};

use super::state::{Preview, Shot};
use crate::{
    document::Document, editor::selected_document, session::Content, timeline::spans::Spans,
};

/// How long an export shows a style for.
const STYLE_SECONDS: f32 = 1.0;

/// Returns a copy that hits nothing and releases itself, and its length. So any of its moments can be sought.
pub fn one_shot(effect: &LightningEffect, hold: f32, solo: &[String]) -> (LightningEffect, f32) {
    let (mut copy, spans) = (effect.clone(), Spans::new(effect, hold));
    let has_solo = effect.layers.iter().any(|layer| solo.contains(&layer.name));
    for (layer, span) in copy.layers.iter_mut().zip(&spans.layers) {
        layer.hits = false;
        layer.disabled = if has_solo { !solo.contains(&layer.name) } else { layer.disabled };
        if core::mem::take(&mut layer.held) {
            layer.duration = (span.end - span.start).clamp(0.0, 3600.0);
            if let Play::Figure(_, strike) = &mut layer.play {
                strike.hold = (layer.duration - strike.grow).max(0.0);
            }
        }
        if layer.start == Start::OnRelease {
            (layer.start, layer.delay) = (Start::OnCast, span.start.min(3600.0));
        }
    }
    (copy, spans.length)
}

/// Returns a style as a shot or else as a steady bolt, and the length of that.
pub fn of_style(
    style: &LightningStyle,
    content: &Content,
    shot: Option<Shot>,
) -> (LightningEffect, f32) {
    let layer = match shot {
        Some(Shot::Strike) => Layer::new("strike", content.strike),
        Some(Shot::Chain) => Layer::new("chain", content.chain.with_strike(content.strike)),
        None => Layer::new("bolt", Play::Lightning).with_held(true),
    };
    let effect = LightningEffect::new([layer.with_style(style.clone())]);
    let length = shot.map_or(f32::INFINITY, |_| Spans::new(&effect, 0.0).length);
    (effect, length)
}

/// Returns the selected document as an effect that ends by itself, and about how many seconds it lasts.
pub fn effect_to_export(world: &World) -> Option<(LightningEffect, f32)> {
    let (.., document) =
        selected_document(world).filter(|(.., document)| document.error().is_none())?;
    let effect = match document {
        Document::Effect(effect) => effect.clone(),
        Document::Style(style) => LightningEffect::new([Layer::new("bolt", Play::Lightning)
            .with_duration(STYLE_SECONDS)
            .with_style((**style).clone())]),
    };
    Some(one_shot(&effect, world.get_resource::<Preview>()?.hold, &[]))
}
