//! The vertex data that the renderer gets for each point.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2};

use super::attributes;

/// A normal is stored as two signed bytes, in which this is a length of 1.
pub const NORMAL_UNIT: f32 = 63.0;
/// A bend's offset from the middle of its chord is stored as two signed bytes, in which this is the
/// chord's length.
pub const BEND_UNIT: f32 = 127.0;
/// The miter limit, as a lower bound on `1 + cos(turn)`. A strip keeps its width around turns of up
/// to 120°, and pinches at sharper ones instead of growing a spike.
pub const MIN_MITER_DIVISOR: f32 = 0.5;

/// The vertex data for one point of a triangle strip in [`Strips`](crate::Strips). A renderer expands each
/// joint to two vertices, at `position ± normal * half_width`.
///
/// Read a joint through its methods. Its byte layout is made for the shader of `bevy_lightning`, and may
/// change.
///
/// # Example
///
/// ```
/// # use lightning_core::{Joint, Vec2};
/// fn vertices(joint: &Joint, trunk_width: f32) -> [Vec2; 2] {
///     let offset = joint.normal() * joint.width() * trunk_width / 2.0;
///     [joint.position() + offset, joint.position() - offset]
/// }
/// ```
#[doc(alias("vertex", "point"))]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Joint {
    pub(crate) x: f32,
    pub(crate) y: f32,
    /// The normal as two signed bytes, with [`attributes::PROGRESS`] in the high bits.
    pub(crate) normal_and_progress: u32,
    /// The paint index, with [`attributes::LOW`] in the low bits.
    pub(crate) paint_and_attributes: u32,
}

impl Joint {
    /// The number of different [`paint`](Self::paint) indices that a joint can store.
    pub const MAX_PAINTS: u32 = 1 << (32 - attributes::LOW_BITS);

    /// Returns the joint's position on the centre line of the strip, in world units.
    #[inline]
    pub fn position(&self) -> Vec2 {
        Vec2::new(self.x, self.y)
    }

    /// Returns the direction from the joint to the edge of the strip, which is the average of the normals of
    /// the two segments that meet here.
    ///
    /// It is not a unit vector. At a corner it is lengthened, to at most 2, so that the strip keeps its
    /// width.
    pub fn normal(&self) -> Vec2 {
        let [x, y, ..] = self.normal_and_progress.to_le_bytes();
        Vec2::new((x as i8).into(), (y as i8).into()) / NORMAL_UNIT
    }

    /// Returns the width of the strip at this joint, as a fraction of the trunk's width. Forks taper to 0.
    #[inline]
    pub fn width(&self) -> f32 {
        attributes::width(self.paint_and_attributes)
    }

    /// Returns the [`StripStyle::paint`](field@crate::StripStyle::paint) index that the joint's bolt was
    /// extruded with. Use it to look up the bolt's colours.
    #[inline]
    pub fn paint(&self) -> u32 {
        self.paint_and_attributes >> attributes::LOW_BITS
    }

    /// Returns `true` if this is the last joint of its strip, so that no quad connects it to the next joint.
    #[inline]
    pub fn is_last(&self) -> bool {
        self.paint_and_attributes & attributes::LAST != 0
    }

    /// Returns `true` if the joint belongs to a halo (the glow around a bolt) or a flare (the glow at one of
    /// its ends), and `false` if it belongs to the bright core.
    #[inline]
    pub fn is_halo(&self) -> bool {
        self.paint_and_attributes & attributes::HALO != 0
    }

    /// Whether it belongs to a flare.
    #[doc(hidden)]
    #[inline]
    pub fn is_flare(&self) -> bool {
        self.paint_and_attributes & attributes::FLARE == attributes::FLARE
    }

    /// Its radius in art pixels, if it belongs to a run of pixel art.
    #[doc(hidden)]
    #[inline]
    pub fn pixel_radius(&self) -> Option<f32> {
        let quarters = (self.paint_and_attributes & attributes::WIDTH) >> attributes::WIDTH_SHIFT;
        (self.paint_and_attributes & attributes::FLARE == attributes::PIXELS)
            .then_some(quarters as f32 / 4.0)
    }

    /// The bend of a halo between this joint and `next`, or their midpoint if there is no bend.
    #[doc(hidden)]
    #[inline]
    pub fn middle(&self, next: &Self) -> Vec2 {
        let [along, across, ..] = self.normal_and_progress.to_le_bytes();
        let is_bent = self.is_halo() && self.paint_and_attributes & attributes::BENT != 0;
        let bend = Vec2::new((along as i8).into(), (across as i8).into()) / BEND_UNIT;
        let chord = next.position() - self.position();
        self.position() + 0.5 * chord + if is_bent { chord.rotate(bend) } else { Vec2::ZERO }
    }

    #[inline]
    pub(crate) fn with_flags(mut self, added: u32, removed: u32) -> Self {
        self.paint_and_attributes = self.paint_and_attributes & !removed | added;
        self
    }
}

/// Constructors for joints that are not part of a bolt's paths.
#[doc(hidden)]
impl Joint {
    /// A point of a spark's streak. `width` and `progress` are from 0 to 1.
    #[inline]
    pub fn of_streak(position: Vec2, normal: Vec2, width: f32, progress: f32, paint: u32) -> Self {
        let [x, y] = (normal * NORMAL_UNIT).to_array().map(|part| part as i8 as u8);
        let width = u32::from((width * 255.0) as u8) << attributes::WIDTH_SHIFT;
        Self {
            x: position.x,
            y: position.y,
            normal_and_progress: attributes::with_progress(
                u32::from_le_bytes([x, y, 0, 0]),
                progress,
            ),
            paint_and_attributes: paint << attributes::LOW_BITS
                | width
                | 1 << attributes::DEPTH_SHIFT,
        }
    }

    /// The centre of the art pixel at `cell`. `radius` is in pixels, up to 63, and `shade` from 0
    /// to 1.
    #[inline]
    pub fn of_pixel(
        cell: IVec2,
        size: f32,
        radius: f32,
        shade: f32,
        is_dithered: bool,
        paint: u32,
    ) -> Self {
        let position = (cell.as_vec2() + 0.5) * size;
        let radius = u32::from((radius * 4.0 + 0.5) as u8) << attributes::WIDTH_SHIFT;
        let dither = if is_dithered { attributes::DITHERED } else { 0 };
        Self {
            x: position.x,
            y: position.y,
            normal_and_progress: attributes::with_progress((cell.x ^ cell.y) as u32 & 1, shade),
            paint_and_attributes: paint << attributes::LOW_BITS
                | radius
                | attributes::PIXELS
                | dither,
        }
    }

    /// This joint as part of a trunk, which no fork's dimming applies to.
    #[inline]
    pub fn as_trunk(self) -> Self {
        self.with_flags(0, attributes::DEPTH)
    }

    /// This joint as an end of a flare.
    #[inline]
    pub fn as_flare(self) -> Self {
        self.with_flags(attributes::FLARE, 0)
    }

    /// This joint with a round cap.
    #[inline]
    pub fn as_cap(self) -> Self {
        self.with_flags(attributes::CAP, 0)
    }

    /// This joint as part of a halo. It must not have a cap, whose bit means a bend in a halo.
    #[inline]
    pub fn as_halo(self) -> Self {
        self.with_flags(attributes::HALO, 0)
    }
}
