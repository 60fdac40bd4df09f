//! Draws the layers that follow another. Each is a copy of its leader's state with another style, and has no simulation.

use bevy::prelude::*;

use super::{component::LightningPlayer, prepared::PreparedEffects};
use crate::{
    asset::play::Play,
    decorations::parts::{Decoration, Part, Parts},
    geometry::render_status::{DrawMode, RenderStatus},
    inheritance::{Scope, SummaryCache, inherit_all},
    reduced_flashing::setting::ReducedFlashing,
    state::{
        display::DisplayState,
        flash::Ending,
        layer::{LayerTag, Role},
        lightning_state::{LightningState, Timeline},
    },
    style::{look::Blend, resolved::ResolvedStyle, texture::LightningTexture},
};

impl Decoration for LayerTag {
    type Filter = With<LightningState>;

    fn parts(&self) -> usize {
        self.followers.into()
    }
}

/// Has the shaders of all layers compiled as a cast begins, so that they are there when the later layers start.
pub fn request_pipelines(
    prepared: Res<PreparedEffects>,
    renderer: Res<RenderStatus>,
    reduced: Res<ReducedFlashing>,
) {
    let layers = prepared.iter().flat_map(|effect| &effect.layers).map(|prepared| &prepared.layer);
    for layer in layers.filter(|layer| !matches!(layer.play, Play::Light(_) | Play::Sound(_))) {
        let (look, is_pixel_art) = (&layer.style.look, layer.style.pixels.size > 0.0);
        renderer.request(DrawMode {
            blend: if is_pixel_art { Blend::Alpha } else { look.blend },
            has_ribbons: look.flat && !is_pixel_art || layer.texture.image != Handle::default(),
            is_limited: reduced.rules().limits_pixels,
        });
    }
}

pub fn pass_down_to_followers(world: &mut World, mut summaries: Local<SummaryCache>) {
    world.resource_scope(|world, parts: Mut<Parts<LayerTag>>| {
        inherit_all(world, parts.pairs(), Scope::Tint, &mut summaries);
    });
}

pub fn update_followers(
    leaders: Query<
        (Entity, &LayerTag, &LightningState, &DisplayState, &InheritedVisibility),
        Without<Part>,
    >,
    mut followers: Query<
        (&mut DisplayState, &mut ResolvedStyle, Has<LightningTexture>),
        With<Part>,
    >,
    players: Query<&LightningPlayer>,
    (parts, prepared, reduced): (Res<Parts<LayerTag>>, Res<PreparedEffects>, Res<ReducedFlashing>),
    mut commands: Commands,
) {
    for (entity, tag, simulated, display, visibility) in
        leaders.iter().filter(|(_, tag, ..)| tag.followers > 0)
    {
        let Some(effect) =
            players.get(tag.player).ok().and_then(|player| prepared.get(&player.effect))
        else {
            continue;
        };
        let looks = effect.layer(tag.index).into_iter().flat_map(|leader| &leader.looks);
        for (&index, &part) in looks.zip(parts.of(entity)) {
            let (Some(look), Ok((mut copy, mut style, has_texture))) =
                (effect.layer(index), followers.get_mut(part))
            else {
                continue;
            };
            let layer = &look.layer;
            // An edit replays the cast, which spawns new parts.
            style.update_to_constant(|| layer.style.clone(), *reduced);
            if !has_texture && layer.texture.image != Handle::default() {
                commands.entity(part).try_insert(layer.texture.clone());
            }
            let state = copy.state.get_or_insert_default();
            (**state).clone_from(display.or(simulated));
            (state.order, state.role) = (index, Role::Visual);
            state.timeline = if visibility.get() {
                lingering(state.timeline, layer.linger)
            } else {
                Timeline::Dark
            };
        }
    }
}

/// Lengthens a strike's fade by `linger` seconds.
fn lingering(timeline: Timeline, linger: f32) -> Timeline {
    let (Timeline::Strike(mut flash) | Timeline::Lingering(mut flash)) = timeline else {
        return timeline;
    };
    if linger == 0.0 {
        return timeline;
    }
    (flash.timing.fade, flash.timing.ending) = (flash.timing.fade + linger, Ending::Fade);
    if flash.since_hit < flash.timing.seconds_after_hit() {
        Timeline::Strike(flash)
    } else {
        Timeline::Dark
    }
}
