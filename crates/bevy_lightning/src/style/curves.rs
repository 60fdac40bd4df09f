//! The keys of a style's ramps, in the form that each frame uses.

use bevy::prelude::*;

use super::{keys::Keys, look::Look, ramp::Ramp};

/// The keys along a bolt are sampled at the ends of this many equal spans. It must match the shader.
pub const SPANS: usize = 32;

/// Only a style whose ramps have keys has this.
#[derive(Clone)]
pub struct Curves {
    pub along: Option<[Sample; SPANS + 1]>,
    pub over_life: Ramp,
    /// For the core and the halo: whether the colour changes along the bolt.
    is_colored_along: [bool; 2],
}

/// One place along a bolt.
#[derive(Clone, Copy)]
pub struct Sample {
    /// The linear colours of the core and the halo.
    pub colors: [Vec4; 2],
    /// A fraction of the greatest width that the keys have.
    pub width: f32,
    pub brightness: f32,
}

/// The least, the mean and the greatest of a curve's values.
pub fn spread(keys: &Keys<f32>) -> Vec3 {
    let values = keys.keys().iter().map(|(_, value, _)| *value);
    let Some(least) = values.clone().reduce(f32::min) else { return Vec3::ONE };
    let sum: f32 =
        (0..=SPANS).map(|index| keys.sample_unchecked(index as f32 / SPANS as f32)).sum();
    Vec3::new(least, sum / (SPANS + 1) as f32, values.fold(0.0, f32::max))
}

fn color_at(keys: &Keys<Srgba>, position: f32) -> Option<Vec4> {
    (!keys.is_empty())
        .then(|| keys.sample_unchecked(position).to_vec4().clamp(Vec4::ZERO, Vec4::ONE))
}

impl Curves {
    /// `ends` has the colours that the core and the halo would have at either end without keys.
    pub fn new(Look { along, over_life, .. }: &Look, ends: [[Vec4; 2]; 2]) -> Option<Self> {
        let (gradients, widest) =
            ([&along.core_gradient, &along.glow_gradient], spread(&along.width_curve).z);
        let sample = |index: usize| {
            let position = index as f32 / SPANS as f32;
            let plain = |part: usize| ends[part][0].lerp(ends[part][1], position);
            Sample {
                colors: [0, 1]
                    .map(|part| color_at(gradients[part], position).unwrap_or(plain(part))),
                width: along.width_curve.sample_unchecked(position) / widest.max(f32::MIN_POSITIVE),
                brightness: along.brightness_curve.sample_unchecked(position),
            }
        };
        (along.has_keys() || over_life.has_keys()).then(|| Self {
            along: along.has_keys().then(|| core::array::from_fn(sample)),
            over_life: *over_life,
            is_colored_along: [0, 1]
                .map(|it| !gradients[it].is_empty() || ends[it][0] != ends[it][1]),
        })
    }

    /// The sample that is nearest to a fraction of the way along a bolt.
    pub fn at(&self, progress: f32) -> Option<&Sample> {
        self.along.as_ref()?.get((progress * SPANS as f32 + 0.5) as usize)
    }

    /// What a gradient over a bolt's life does to the colour of its core (part 0) or halo (part 1): a factor on
    /// it, and a colour to add.
    pub fn aging(&self, part: usize, age: f32) -> Option<[Vec4; 2]> {
        let color =
            color_at([&self.over_life.core_gradient, &self.over_life.glow_gradient][part], age)?;
        Some(if self.is_colored_along[part] { [color, Vec4::ZERO] } else { [Vec4::ZERO, color] })
    }
}
