//! Finds the smallest frame that cuts nothing off an effect. The origin stays at its centre.

use bevy::{post_process::bloom::Bloom, prelude::*};

use crate::{BakeResult, arguments::MAX_SIDE, effect::Playback, screen::bolts_of};

/// The room that is first left around the bolts for halos and sparks. It is doubled until that is enough.
const FIRST_MARGIN: f32 = 320.0;
/// A larger view is measured at a lower resolution.
const MAX_MEASURED_SIDE: f32 = 1024.0;
/// Bloom has no edge, so it gets this fraction more.
const BLOOM_MARGIN: f32 = 0.2;

pub fn frame_size(playback: &mut Playback, frames: u32, ends: [Vec2; 2]) -> BakeResult<UVec2> {
    let mut bolts = ends[0].abs().max(ends[1].abs());
    for index in 0..frames {
        playback.show(index);
        let paths = bolts_of(&mut playback.screen, playback.player)?
            .into_iter()
            .flat_map(|bolt| bolt.paths);
        bolts =
            paths.flat_map(|path| path.points).fold(bolts, |extent, point| extent.max(point.abs()));
    }

    let world = playback.screen.world_mut();
    let camera = world.query_filtered::<Entity, With<Camera2d>>().single(world)?;
    let bloom = world.entity_mut(camera).take::<Bloom>();
    world.insert_resource(ClearColor(Color::NONE));
    let margins = core::iter::successors(Some(FIRST_MARGIN), |margin| Some(2.0 * margin));
    let mut views = margins
        .map(|margin| bolts + margin)
        .take_while(|view| view.max_element() < 1.5 * MAX_SIDE as f32);
    let lit = views.find_map(|view| measure(playback, camera, frames, view));

    let world = playback.screen.world_mut();
    world.insert_resource(ClearColor(playback.arguments.background));
    world.entity_mut(camera).insert(Transform::IDENTITY);
    let factor = if bloom.is_some() { 1.0 + BLOOM_MARGIN } else { 1.0 };
    bloom.into_iter().for_each(|bloom| _ = world.entity_mut(camera).insert(bloom));
    let size = lit.map(|lit| 2 * (lit.max(bolts + 2.0) * factor).ceil().as_uvec2());
    size.filter(|size| size.max_element() <= MAX_SIDE).ok_or_else(|| {
        format!("the effect needs a frame of more than {MAX_SIDE} pixels each way; give --size")
            .into()
    })
}

/// Returns how far from the origin anything is drawn, or `None` if that may be further than `view`.
fn measure(playback: &mut Playback, camera: Entity, frames: u32, view: Vec2) -> Option<Vec2> {
    let zoom = (2.0 * view.max_element() / MAX_MEASURED_SIDE).max(1.0);
    let half_size = (view / zoom).ceil();
    playback.resize(2 * half_size.as_uvec2());
    playback
        .screen
        .world_mut()
        .entity_mut(camera)
        .insert(Transform::from_scale(vec3(zoom, zoom, 1.0)));
    let mut lit = Vec2::ZERO;
    for index in 0..frames {
        playback.show(index);
        let picture = playback.screen.picture();
        for (x, y, _) in picture.0.enumerate_pixels().filter(|(.., pixel)| pixel.0 != [0; 4]) {
            lit = lit.max((vec2(x as f32, y as f32) + 0.5 - half_size).abs());
        }
    }
    // The faintest light may have been lost at this resolution.
    let padded = lit + 4.0;
    padded.cmplt(half_size).all().then_some(padded * zoom)
}
