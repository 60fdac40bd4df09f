//! Writes flares that need a paint of their own: those of several bolts merged into one, or of different sizes.

use bevy::prelude::*;
use lightning_core::{Bolt, BoltPaths, Joint, Strips};

use super::{paint::Paint, strip_writer::PaintWriter};
use crate::{state::lightning_state::LightningState, style::resolved::ResolvedStyle};

/// Sums over the bolts so far, at the source and at the target.
#[derive(Default)]
pub struct Flares {
    /// Premultiplied colours.
    cores: [Vec4; 2],
    glows: [Vec4; 2],
    /// With HDR, a flare's middle shines by the cube of its opacity.
    cubed_opacity: f32,
    /// Any bolt's paint, and the centres and radii of its flares.
    bolt: Option<(Paint, [Vec2; 2], [f32; 2])>,
}

impl Flares {
    pub fn add(
        &mut self,
        (style, state): (&ResolvedStyle, &LightningState),
        bolt: &Bolt,
        paint: &Paint,
        paths: &BoltPaths,
    ) {
        let Some(ends) = flare_centers(state, bolt, paths) else { return };
        self.bolt = Some((*paint, ends, Paint::flare_radii(style, bolt, state)));
        let [cores, glows] = paint.colors();
        let sums = self.cores.iter_mut().chain(&mut self.glows);
        for (sum, color) in sums.zip(cores.into_iter().chain(glows)) {
            *sum += color.with_w(1.0) * color.w;
        }
        self.cubed_opacity += (cores[0].w.powi(3) + cores[1].w.powi(3)) / 2.0;
    }

    /// Writes one flare at each end, with as much light as all the bolts' own would have had.
    pub fn write(self, paints: &mut PaintWriter, strips: &mut Strips) {
        let Some((paint, ends, radii)) = self.bolt else { return };
        let opacity = self.cores[0].w.midpoint(self.cores[1].w);
        let count = (opacity * (opacity / self.cubed_opacity.max(1e-12)).sqrt()).max(1.0);
        let mean = |sum: Vec4| (sum.xyz() / sum.w.max(f32::MIN_POSITIVE)).extend(sum.w / count);
        let mut paint = paint.for_flares([self.cores.map(mean), self.glows.map(mean)], count);
        let mut shared: Option<u32> = None;
        for end in (0..2).filter(|end| radii[*end] > 0.0) {
            paint.flare_radius = radii[end];
            let index = shared.unwrap_or_else(|| paints.add(paint));
            shared = (radii[0] == radii[1]).then_some(index);
            strips.push(
                [Joint::of_streak(ends[end], Vec2::ZERO, 1.0, end as f32, index).as_flare(); 2],
            );
        }
    }
}

/// Where a bolt's flares are: at the ends of its trunk, or of its course once it has broken up. A loop has none.
pub fn flare_centers(state: &LightningState, bolt: &Bolt, paths: &BoltPaths) -> Option<[Vec2; 2]> {
    let mut trunk = paths.iter().next().filter(|_| !state.course.is_closed())?.points();
    Some(if bolt.eroded > 0.0 {
        [state.course.legs().first()?.start, state.end()?]
    } else {
        [trunk.next()?, trunk.next_back()?]
    })
}
