//! Lists the lightnings that some camera can see, from back to front.

use bevy::{
    camera::{primitives::Frustum, visibility::RenderLayers},
    prelude::*,
};
use lightning_core::{BoltShapes, Joint};

use super::{
    LightningSettings, ShapeCache,
    frame::{BatchKey, Frame},
};
use crate::{
    preset::PresetLoading, state::LightningState, style::resolved::ResolvedStyle,
    warnings::Warnings,
};

const MAX_CAMERAS: usize = u64::BITS as usize;
/// A lightning that has been out of view for this many frames gives up its shapes.
const FRAMES_TO_KEEP_SHAPES: u16 = 120;
/// Thin lines and halos are widened to this many pixels on either side.
const MARGIN_PIXELS: f32 = 3.0;

#[derive(Resource, Default)]
pub struct DrawList(pub Vec<Visible>);

#[derive(Clone, Copy)]
pub struct Visible {
    pub entity: Entity,
    pub key: BatchKey,
    /// The size of a pixel in the sharpest view of it, in world units. 0 if that is unknown.
    pub pixel: f32,
    /// The most bolts that it can have, and about how many points.
    pub bolts: u32,
    points: u32,
}

pub struct View {
    layers: RenderLayers,
    /// The left, right, bottom and top planes, one in each lane.
    planes: Mat4,
    pixel: f32,
}

impl View {
    fn new(
        camera: &Camera,
        transform: &GlobalTransform,
        frustum: &Frustum,
        layers: Option<&RenderLayers>,
    ) -> Self {
        let clip_from_view: Mat4 = camera.clip_from_view();
        let is_orthographic: bool = clip_from_view.w_axis.w == 1.0;
        let pixels: Vec2 = camera.physical_viewport_size().unwrap_or_default().as_vec2();
        let extent: Vec2 = 2.0 * transform.scale().xy()
            / Vec2::new(clip_from_view.x_axis.x, clip_from_view.y_axis.y);
        let pixel: f32 = (extent / pixels).abs().min_element();
        let [left, right, bottom, top, ..] =
            frustum.half_spaces.map(|half_space| half_space.normal_d());
        Self {
            layers: layers.cloned().unwrap_or_default(),
            planes: Mat4::from_cols(left, right, bottom, top).transpose(),
            pixel: if is_orthographic && pixel.is_finite() { pixel } else { 0.0 },
        }
    }

    #[inline]
    fn sees(&self, center: Vec3, half_size: Vec2) -> bool {
        let half_size: Vec2 = half_size + MARGIN_PIXELS * self.pixel;
        let reach: Vec4 =
            self.planes.x_axis.abs() * half_size.x + self.planes.y_axis.abs() * half_size.y;
        (self.planes * center.extend(1.0) + reach).cmpge(Vec4::ZERO).all()
    }
}

pub fn list_visible(
    cameras: Query<
        (Entity, &Camera, &GlobalTransform, &Frustum, Option<&RenderLayers>),
        With<Camera2d>,
    >,
    mut lightnings: Query<(
        Entity,
        &LightningState,
        &ResolvedStyle,
        &InheritedVisibility,
        Option<&RenderLayers>,
        Option<&PresetLoading>,
        &mut ShapeCache,
    )>,
    mut views: Local<Vec<View>>,
    mut list: ResMut<DrawList>,
    mut frame: ResMut<Frame>,
    settings: Res<LightningSettings>,
    warnings: Res<Warnings>,
) {
    views.clear();
    frame.cameras.clear();
    for (entity, camera, transform, frustum, layers) in
        cameras.iter().filter(|camera| camera.1.is_active)
    {
        if views.len() == MAX_CAMERAS {
            warnings.once(
                "cameras",
                format_args!("lightning is drawn by only {MAX_CAMERAS} active 2D cameras"),
            );
            break;
        }
        views.push(View::new(camera, transform, frustum, layers));
        frame.cameras.push(entity);
    }

    let list: &mut Vec<Visible> = &mut list.0;
    list.clear();
    for (entity, state, style, visibility, layers, loading, mut cache) in &mut lightnings {
        let shown: bool = visibility.get() && !loading.is_some_and(|loading| loading.0);
        let cache: &mut ShapeCache = cache.bypass_change_detection();
        match shown
            .then(|| look_for(entity, state, style, layers.unwrap_or_default(), &views))
            .flatten()
        {
            Some(visible) => {
                cache.frames_unseen = 0;
                list.push(visible);
            }
            None if cache.frames_unseen < FRAMES_TO_KEEP_SHAPES => {
                cache.frames_unseen += 1;
                if cache.frames_unseen == FRAMES_TO_KEEP_SHAPES {
                    cache.shapes = BoltShapes::default();
                }
            }
            None => {}
        }
    }

    // The entity settles ties, so that overlapping alpha-blended bolts keep their order.
    list.sort_unstable_by(|a, b| {
        let rest = |visible: &Visible| {
            (visible.key.blend as u8, visible.key.cameras, visible.entity.index_u32())
        };
        a.key.z.total_cmp(&b.key.z).then_with(|| rest(a).cmp(&rest(b)))
    });
    keep_within_budget(list, settings.max_points, &warnings);
}

#[inline]
fn look_for(
    entity: Entity,
    state: &LightningState,
    style: &ResolvedStyle,
    layers: &RenderLayers,
    views: &[View],
) -> Option<Visible> {
    let (low, high): (Vec2, Vec2) = state.course.bounds(&style.recipe)?;
    let center: Vec3 = low.midpoint(high).extend(state.z);
    let half_size: Vec2 = (high - low) / 2.0 + style.light_radius * state.course.scale();

    let (mut cameras, mut pixel): (u64, Option<f32>) = (0, None);
    for (index, view) in views.iter().enumerate().filter(|(_, view)| view.layers.intersects(layers))
    {
        // A camera that does not see it still gets it, which splits no batch and costs only clipping.
        cameras |= 1 << index;
        if view.sees(center, half_size) {
            pixel = Some(pixel.map_or(view.pixel, |finest| finest.min(view.pixel)));
        }
    }
    let pixel: f32 = pixel?;
    let legs = state.course.legs().iter();
    let points: usize = legs
        .map(|leg| style.recipe.average_points(leg.start.distance(leg.end) / state.course.scale()))
        .sum();
    Some(Visible {
        entity,
        key: BatchKey { z: state.z, blend: style.blend, cameras },
        pixel,
        bolts: style.bolts,
        points: points.min(crate::limits::MAX_POINTS) as u32 * style.bolts,
    })
}

fn keep_within_budget(list: &mut Vec<Visible>, max_points: usize, warnings: &Warnings) {
    // Joints are counted in 32 bits, and a point can become several.
    let max_points: usize = max_points.min(1 << 28);
    let (mut points, mut bolts): (usize, u32) = (0, 0);
    let last_dropped: Option<usize> = list.iter().rposition(|visible| {
        points += visible.points as usize;
        bolts += visible.bolts;
        points > max_points || bolts > Joint::MAX_PAINTS
    });
    if let Some(last_dropped) = last_dropped {
        list.drain(..=last_dropped);
        warnings.once(
            "LightningSettings::max_points",
            format_args!(
                "some lightnings are not drawn: there are more than `LightningSettings::max_points` \
                 ({max_points}) points or {} bolts in view",
                Joint::MAX_PAINTS
            ),
        );
    }
}
