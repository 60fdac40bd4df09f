//! Merges the flares of a lightning's additive bolts into one at each end.

use bevy::prelude::*;
use lightning_core::{BoltPaths, Joint};

use super::{paint::Paint, strip_writer::StripWriter};

/// Sums over the bolts so far, at the source and at the target.
#[derive(Default)]
pub struct MergedFlares {
    /// Premultiplied colours.
    cores: [Vec4; 2],
    glows: [Vec4; 2],
    /// With HDR, a flare's middle shines by the cube of its opacity.
    cubed_opacity: f32,
    /// Any bolt's paint, and the two ends of its trunk.
    bolt: Option<(Paint, [Vec2; 2])>,
}

impl MergedFlares {
    pub fn add(&mut self, paint: &Paint, paths: &BoltPaths) {
        let Some(mut trunk) = paths.iter().next().map(|path| path.points()) else { return };
        let Some((start, end)) = trunk.next().zip(trunk.next_back()) else { return };
        self.bolt = Some((*paint, [start, end]));
        let [cores, glows] = paint.colors();
        let sums = self.cores.iter_mut().chain(&mut self.glows);
        for (sum, color) in sums.zip(cores.into_iter().chain(glows)) {
            *sum += color.with_w(1.0) * color.w;
        }
        self.cubed_opacity += (cores[0].w.powi(3) + cores[1].w.powi(3)) / 2.0;
    }

    /// Writes one flare at each end, with as much light as all the bolts' own would have had.
    pub fn write(self, writer: &mut StripWriter) {
        let Some((paint, ends)) = self.bolt.filter(|(paint, _)| paint.flare_radius > 0.0) else {
            return;
        };
        let opacity = self.cores[0].w.midpoint(self.cores[1].w);
        let count = (opacity * (opacity / self.cubed_opacity.max(1e-12)).sqrt()).max(1.0);
        let mean = |sum: Vec4| (sum.xyz() / sum.w.max(f32::MIN_POSITIVE)).extend(sum.w / count);
        let index =
            writer.add_paint(paint.for_flares([self.cores.map(mean), self.glows.map(mean)], count));
        for (end, progress) in ends.into_iter().zip([0.0, 1.0]) {
            writer
                .chunk
                .strips
                .push([Joint::of_streak(end, Vec2::ZERO, 1.0, progress, index).as_flare(); 2]);
        }
    }
}
