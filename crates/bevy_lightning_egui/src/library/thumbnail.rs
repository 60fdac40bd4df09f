//! Finds the bolts that best show a document.
//!
//! They are simulated in a world of their own and drawn on the CPU. A second camera or hidden lightnings in the game's
//! world would turn up in the game's own queries.

use core::time::Duration;

use bevy::{ecs::schedule::SingleThreadedExecutor, prelude::*};
use bevy_egui::egui::ColorImage;
use bevy_lightning::{
    DrawnBolt,
    effect::{Layer, Play},
    internal::{LayerTag, effect_error, stand_in_targets},
    prelude::*,
};

use super::raster::{Stroke, rasterize};
use crate::{
    document::Document,
    files::{self, AssetsFolder},
    preview::effect::one_shot,
};

const MOMENTS: u8 = 12;
/// Most effects are at their best early on.
const MAX_SECONDS: f32 = 1.2;

#[derive(Default)]
pub struct Thumbnails(Option<Box<World>>);

impl Thumbnails {
    pub fn draw(&mut self, document: &Document, assets: &AssetsFolder) -> ColorImage {
        let world = self.0.get_or_insert_with(simulation);
        let (effect, length) = one_shot(&to_effect(document, assets), 1.0, &[]);
        if effect_error(&effect).is_some() {
            return rasterize(&[]);
        }
        let ends = [effect.preview_source, effect.preview_target];
        let mut spawn =
            |at: Vec2| world.spawn((ChainTarget, Transform::from_translation(at.extend(0.0)))).id();
        let mut entities: Vec<Entity> =
            ends.into_iter().chain(stand_in_targets(&effect, ends)).map(&mut spawn).collect();
        let handle = world.resource_mut::<Assets<LightningEffect>>().add(effect);
        let player = LightningPlayer::new(handle.clone(), entities[0], entities[1]).with_seed(2);
        let player = world.spawn((player, Reusable::default())).id();

        let moments = (1..=MOMENTS).map(|index| {
            let time = length.min(MAX_SECONDS) * f32::from(index) / f32::from(MOMENTS + 1);
            world.entity_mut(player).insert(LightningClock::at(Duration::from_secs_f32(time)));
            world.run_schedule(PostUpdate);
            world.run_system_cached(strokes).unwrap_or_default()
        });
        let best = moments.max_by(|a, b| weight(a).total_cmp(&weight(b))).unwrap_or_default();
        entities.push(player);
        entities.into_iter().for_each(|entity| _ = world.despawn(entity));
        world.resource_mut::<Assets<LightningEffect>>().remove(&handle);
        rasterize(&best)
    }
}

fn simulation() -> Box<World> {
    let mut app = App::new();
    app.add_plugins(LightningPlugin::default()).edit_schedule(PostUpdate, |schedule| {
        _ = schedule.set_executor(SingleThreadedExecutor::new())
    });
    app.finish();
    Box::new(core::mem::take(app.world_mut()))
}

/// That world has no asset server, so presets are read here, and images are left out.
fn to_effect(document: &Document, assets: &AssetsFolder) -> LightningEffect {
    let mut effect = match document {
        Document::Effect(effect) => effect.clone(),
        Document::Style(style) => {
            let reach =
                Vec2::X * if style.pixels.size > 0.0 { 28.0 * style.pixels.size } else { 150.0 };
            let layer =
                Layer::new("bolt", Play::Lightning).with_held(true).with_style((**style).clone());
            LightningEffect::new([layer]).with_preview_source(-reach).with_preview_target(reach)
        }
    };
    for layer in &mut effect.layers {
        let preset = layer
            .preset
            .take()
            .and_then(|path| LightningStyle::from_ron(files::read(&assets.join(path)).ok()?).ok());
        layer.style = preset.unwrap_or_else(|| layer.style.clone());
        layer.disabled |= matches!(layer.play, Play::Light(_) | Play::Sound(_));
    }
    effect
}

fn strokes(
    lightnings: Query<(Entity, &LayerTag, &LightningStyle), With<Lightning>>,
    query: LightningQuery,
) -> Vec<Stroke> {
    let mut drawn: Vec<_> = lightnings.iter().filter(|(_, tag, _)| tag.is_drawn()).collect();
    drawn.sort_by_key(|(_, tag, _)| tag.index);
    let bolts = drawn.into_iter().flat_map(|(entity, _, style)| {
        query.bolts(entity).into_iter().map(move |bolt: DrawnBolt| (bolt, style))
    });
    bolts.map(|(bolt, style)| Stroke { bolt, style: style.clone() }).collect()
}

/// About how much light the strokes give.
fn weight(strokes: &[Stroke]) -> f32 {
    let of_stroke = |Stroke { bolt, style }: &Stroke| {
        let length: f32 = bolt
            .paths
            .iter()
            .flat_map(|path| path.points.windows(2))
            .map(|ends| ends[0].distance(ends[1]))
            .sum();
        length * bolt.brightness * style.look.core_width
    };
    strokes.iter().map(of_stroke).sum()
}
