//! The layers that the Add menu offers. Each shows something as it is.

use bevy::prelude::*;
use bevy_lightning::{
    Figure,
    effect::{Layer, Place, Play, RingShape, Sound, SoundKind, Start},
    internal::effect_error,
    prelude::*,
};

use super::edits::{insert, repair};
use crate::recolor::{main_color, recolor};

/// How a new layer is tied to the selected one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tie {
    None,
    /// It starts at that one's hits, if it has any.
    OnHit,
    Follows,
}

pub struct Template {
    pub title: &'static str,
    pub tip: &'static str,
    pub tie: Tie,
    layer: Layer,
}

pub fn new_effect() -> LightningEffect {
    LightningEffect::new([Layer::new("bolt", Strike::default().with_hold(0.1)).with_hits(true)])
}

fn small_arcs() -> LightningStyle {
    let mut style = LightningAura::style();
    (style.look.along, style.animation.lifetime, style.animation.fade_in) = (default(), 0.25, 0.3);
    style
}

fn look(core_width: f32, glow_width: f32) -> LightningStyle {
    let mut style = LightningStyle::default();
    (style.look.core_width, style.look.glow_width, style.look.core_color) =
        (core_width, glow_width, style.look.glow_color);
    style
}

pub fn all() -> Vec<Template> {
    let template = |title, tip, tie, layer| Template { title, tip, tie, layer };
    let sky = Layer::new("sky bolt", Strike::default())
        .with_from(Place::Target)
        .with_from_offset(vec2(-40.0, 450.0));
    let storm = Storm::between(
        Rect::new(-250.0, 420.0, 250.0, 450.0),
        Rect::new(-250.0, -10.0, 250.0, 10.0),
    );
    let storm = Layer::new("storm", storm.with_rate(4.0).with_max_slant_degrees(20.0))
        .with_from(Place::Target);
    let charge =
        Layer::new("charge", Discharge::around(Vec2::ZERO, 110.0).with_arcs(8).with_inward(true));
    let mut grown = LightningStyle::grown();
    grown.look.glow_width = 60.0;
    vec![
        template(
            "Strike",
            "One flash from the caster to the target",
            Tie::None,
            Layer::new("bolt", Strike::default()),
        ),
        template("Strike from the sky", "One flash from above the target", Tie::None, sky),
        template(
            "Steady bolt",
            "Bolts from the caster to the target, for a time or while held",
            Tie::None,
            Layer::new("arc", Play::Lightning),
        ),
        template(
            "Chain",
            "Hops from target to target",
            Tie::None,
            Layer::new("chain", ChainLightning::default()),
        ),
        template(
            "Beam",
            "Holds on to a line of targets",
            Tie::None,
            Layer::new("beam", ChainBeam::default().with_range(700.0)),
        ),
        template(
            "Storm",
            "Strikes at random around the target",
            Tie::None,
            storm.with_duration(2.0),
        ),
        template(
            "Charge-up",
            "Arcs that are drawn into the caster. The other layers wait for it",
            Tie::None,
            charge.with_duration(0.5).with_style(small_arcs()),
        ),
        template(
            "Ring",
            "A loop around the caster",
            Tie::None,
            Layer::new("ring", RingShape::default()).with_style(small_arcs()),
        ),
        template(
            "Chain onwards",
            "Hops on from there to other targets",
            Tie::OnHit,
            Layer::new("hops", ChainLightning::default()).with_hits(true),
        ),
        template(
            "Burst of arcs",
            "Arcs with free ends",
            Tie::OnHit,
            Layer::new("arcs", Discharge::default()).with_duration(0.25).with_style(small_arcs()),
        ),
        template(
            "Spreading branches",
            "Branches that spread from a point in all directions",
            Tie::OnHit,
            Layer::new("branches", Figure::default()).with_style(grown.clone()),
        ),
        template(
            "Web on the ground",
            "Branches that spread flat over the ground",
            Tie::OnHit,
            Layer::new("web", Figure::default().with_squash(0.35)).with_style(grown),
        ),
        template(
            "Aura",
            "Small arcs that crawl over a body",
            Tie::OnHit,
            Layer::new("aura", LightningAura::default()).with_duration(0.8),
        ),
        template(
            "Rim",
            "The same bolts again, wider and behind",
            Tie::Follows,
            Layer::new("rim", Play::Redraw).with_style(look(9.0, 40.0)),
        ),
        template(
            "Afterglow",
            "The same bolts again, fading slowly",
            Tie::Follows,
            Layer::new("afterglow", Play::Redraw).with_linger(0.6).with_style(look(2.0, 100.0)),
        ),
        template(
            "Light",
            "Lights the scene, in a game with a lighting crate",
            Tie::Follows,
            Layer::new("light", CastsLight::default()),
        ),
        template(
            "Sound",
            "A zap, thunder or a hum",
            Tie::Follows,
            Layer::new("sound", Sound::default()),
        ),
    ]
}

/// Moves the layers that start with the cast together, so that none starts before `seconds`.
fn wait_for(effect: &mut LightningEffect, seconds: f32) {
    let starts_with_cast = |layer: &Layer| layer.start == Start::OnCast && layer.follows.is_none();
    let first = effect
        .layers
        .iter()
        .filter(|it| starts_with_cast(it))
        .fold(seconds, |first, it| it.delay.min(first));
    effect
        .layers
        .iter_mut()
        .filter(|it| starts_with_cast(it))
        .for_each(|layer| layer.delay += seconds - first);
}

impl Template {
    /// Returns `effect` with this layer added, and the layer's index. It is `None` if the layer cannot be added.
    pub fn add_to(
        &self,
        effect: &LightningEffect,
        selected: usize,
    ) -> Option<(LightningEffect, usize)> {
        let find = |name: &String| effect.layers.iter().position(|layer| layer.name == *name);
        let leader = effect
            .layers
            .get(selected)
            .and_then(|layer| find(layer.follows.as_ref()?))
            .unwrap_or(selected);
        // A burst or a web stands for the bolt that starts it.
        let leader = match effect.layers.get(leader) {
            Some(Layer {
                play: Play::Figure(..) | Play::Discharge(_) | Play::Aura(_),
                start,
                ..
            }) if self.tie == Tie::OnHit => {
                let cause = if let Start::OnHit(name) = start { find(name) } else { None };
                cause.or(effect.layers.iter().position(|layer| layer.hits)).unwrap_or(leader)
            }
            _ => leader,
        };
        // If the selected layer does not suit, the one that deals the damage may.
        let partners = [leader]
            .into_iter()
            .chain((0..effect.layers.len()).filter(|index| effect.layers[*index].hits));
        let tied = partners
            .filter(|index| self.tie != Tie::None && *index < effect.layers.len())
            .map(Some);
        tied.chain([None]).find_map(|partner| self.try_with(effect, leader, partner))
    }

    fn try_with(
        &self,
        effect: &LightningEffect,
        leader: usize,
        partner: Option<usize>,
    ) -> Option<(LightningEffect, usize)> {
        let (mut effect, mut layer) = (effect.clone(), self.layer.clone());
        let mut index = effect.layers.len();
        match partner.map(|partner| (partner, &effect.layers[partner])) {
            Some((partner, other)) if self.tie == Tie::Follows => {
                index = if layer.play == Play::Redraw { partner } else { partner + 1 };
                if let (
                    Play::Sound(sound),
                    Play::Lightning | Play::Beam(_) | Play::Ring(_) | Play::Discharge(_),
                ) = (&mut layer.play, &other.play)
                {
                    sound.kind = SoundKind::Hum;
                }
                layer.style.look.core_width +=
                    if layer.linger == 0.0 { other.style.look.core_width } else { 0.0 };
                layer = layer.following(&other.name);
            }
            Some((_, other)) => layer = layer.on_hit(&other.name).with_from(Place::Hit),
            None if self.tie == Tie::OnHit => layer.from = Place::Target,
            None => {
                let has_bolt = matches!(
                    layer.play,
                    Play::Strike(_) | Play::Chain(_) | Play::Beam(_) | Play::Storm(_)
                );
                layer.hits = has_bolt && effect.layers.iter().all(|other| !other.hits);
            }
        }
        match (&layer.play, effect.layers.get(leader)) {
            (Play::Sound(_), _) | (Play::Light(_), None) => layer.style = default(),
            (Play::Light(_), _) if partner.is_some() => layer.style = default(),
            (_, Some(other)) => {
                let own = main_color(&layer.style);
                recolor(&mut layer.style, own, main_color(&other.style));
            }
            (_, None) => {}
        }
        if matches!(layer.play, Play::Discharge(arcs) if arcs.inward) {
            wait_for(&mut effect, layer.duration);
        }
        repair(&mut layer);
        insert(&mut effect, index, layer);
        effect_error(&effect).is_none().then_some((effect, index))
    }
}
