//! Changes to the list of layers, which keep the names that layers refer to each other by in order.

use bevy_lightning::{
    LightningEffect,
    effect::{Layer, Place, Start},
};

use super::spans::Spans;
use crate::fields::layer::can_be_held;

/// Leaves room for a number within the limit on a name.
const MAX_STEM_BYTES: usize = 44;

/// Returns `wanted`, with a number if a layer has that name.
fn unique_name(effect: &LightningEffect, wanted: &str) -> String {
    let wanted = wanted[..wanted.floor_char_boundary(MAX_STEM_BYTES)].trim();
    let stem = wanted
        .rsplit_once(' ')
        .filter(|(_, number)| number.parse::<u32>().is_ok())
        .map_or(wanted, |(stem, _)| stem);
    let mut names =
        [wanted.into()].into_iter().chain((2..u32::MAX).map(|number| format!("{stem} {number}")));
    names.find(|name| effect.layers.iter().all(|layer| layer.name != *name)).unwrap_or_default()
}

pub fn insert(effect: &mut LightningEffect, index: usize, mut layer: Layer) {
    layer.name = unique_name(effect, &layer.name);
    effect.layers.insert(index, layer);
}

pub fn rename(effect: &mut LightningEffect, index: usize, wanted: &str) {
    let old = core::mem::take(&mut effect.layers[index].name);
    let new = if wanted.is_empty() { old.clone() } else { unique_name(effect, wanted) };
    for layer in &mut effect.layers {
        let cause = if let Start::OnHit(name) = &mut layer.start { Some(name) } else { None };
        cause
            .into_iter()
            .chain(&mut layer.follows)
            .filter(|name| **name == old)
            .for_each(|name| name.clone_from(&new));
    }
    effect.layers[index].name = new;
}

/// Removes a layer with those that follow it. The layers that it started keep their time.
pub fn remove(effect: &mut LightningEffect, index: usize) {
    let (name, spans) = (effect.layers[index].name.clone(), Spans::new(effect, 0.0));
    for (layer, span) in effect.layers.iter_mut().zip(spans.layers) {
        if layer.start == Start::OnHit(name.clone()) {
            (layer.start, layer.delay) = (Start::OnCast, (span.start * 100.0).round() / 100.0);
            repair(layer);
        }
    }
    effect.layers.retain(|layer| layer.name != name && layer.follows.as_ref() != Some(&name));
}

/// Takes back the settings that another edit has made impossible.
pub fn repair(layer: &mut Layer) {
    layer.held &= can_be_held(layer);
    layer.hits &= layer.follows.is_none();
    if !matches!(layer.start, Start::OnHit(_)) {
        [&mut layer.from, &mut layer.to]
            .into_iter()
            .filter(|place| **place == Place::Hit)
            .for_each(|place| *place = Place::Target);
    }
}
