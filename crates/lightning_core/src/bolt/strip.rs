//! Extrudes paths into triangle strips, and adds the coarser segments that carry their halo.

use alloc::vec::Vec;

use bytemuck::{Zeroable, cast};
use wide::{f32x4, i32x4, u32x4};

use super::{
    attributes, halo,
    joint::{Joint, MIN_MITER_DIVISOR, NORMAL_UNIT},
    paths::BoltPaths,
    simd::{LANES, prefetch_output},
};

/// A flare is a zero-length segment, and there is one at each end of the trunk.
const FLARE_JOINTS: usize = 4;

/// The options for [`Strips::extrude`]: which parts to build in addition to a bolt's bright core, and which
/// colours the bolt uses.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StripStyle {
    /// An index of your choice that is stored in each joint, so that a renderer can look up the bolt's
    /// colours. It must be less than [`Joint::MAX_PAINTS`]. Default 0.
    pub paint: u32,
    /// Whether to add joints for a halo, which is the glow around the bolt. Default `false`.
    pub halo: bool,
    /// Whether to add joints for a flare, which is a spot of glow, at each end of the trunk. Default `false`.
    pub flares: bool,
}

crate::setters!(StripStyle {
    with_paint => paint: u32,
    with_halo => halo: bool,
    with_flares => flares: bool,
});

/// The triangle strips of any number of bolts, as one list of [`Joint`]s that can be copied to a vertex
/// buffer.
///
/// # Example
///
/// ```
/// # use lightning_core::{BoltPaths, Strips, StripStyle};
/// fn build_frame(strips: &mut Strips, bolt: &BoltPaths) {
///     strips.clear();
///     strips.extrude(bolt, StripStyle::default().with_halo(true));
///     println!("{} joints to upload", strips.joints().len());
/// }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Strips {
    /// Never shortened, so that it can be overwritten without being initialised again.
    pub(super) storage: Vec<Joint>,
    pub(super) count: usize,
}

impl Strips {
    /// Removes all joints, and keeps the allocated memory for reuse.
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Returns all joints that were added since the last [`clear`](Self::clear). Each joint forms a quad with
    /// the next one, unless [`Joint::is_last`] is `true` for it.
    #[inline]
    pub fn joints(&self) -> &[Joint] {
        &self.storage[..self.count]
    }

    /// Builds the triangle strips of one bolt and appends their joints.
    ///
    /// The halo and flares come first, if `style` asks for them. One strip for the trunk and one for each
    /// fork follow, so that they are drawn on top.
    #[inline]
    pub fn extrude(&mut self, paths: &BoltPaths, style: StripStyle) {
        if paths.point_count == 0 {
            return;
        }
        self.ensure_capacity(2 * (paths.point_count + LANES) + FLARE_JOINTS);
        let point_attributes = &paths.attributes[..paths.point_count];
        let closed = point_attributes[0] & attributes::CAP == 0;
        let coarse = point_attributes.iter().map(|point| point >> attributes::COARSE_SHIFT & 1);
        let halo_joints = if style.halo { coarse.sum::<u32>() as usize } else { 0 };
        let flare_joints = if style.flares && !closed { FLARE_JOINTS } else { 0 };
        let (halo_and_flares, core) =
            self.storage[self.count..].split_at_mut(halo_joints + flare_joints);
        let (halo, flares) = halo_and_flares.split_at_mut(halo_joints);

        write_core(paths, style.paint << attributes::LOW_BITS, core);
        if style.halo {
            halo::copy_coarse(core, point_attributes, halo);
        }
        for (flare, end) in flares
            .chunks_exact_mut(2)
            .zip([core[0], core[paths.trunk_point_count.saturating_sub(1)]])
        {
            flare[0] = end.with_flags(attributes::FLARE, attributes::LAST);
            flare[1] = end.with_flags(attributes::FLARE | attributes::LAST, 0);
        }
        if closed {
            close_loop(&mut core[..paths.trunk_point_count]);
        }
        self.count += halo_joints + flare_joints + paths.point_count;
    }

    /// Adds a bolt's halo alone, with two segments to a quad wherever that covers fewer pixels.
    #[doc(hidden)]
    #[inline]
    pub fn extrude_halo(&mut self, paths: &BoltPaths, paint: u32, radius: f32) {
        self.ensure_capacity(paths.point_count);
        let joints = &mut self.storage[self.count..];
        self.count += halo::write_paired(paths, paint << attributes::LOW_BITS, radius, joints);
    }

    /// Removes the joints from `first` on that belong to cores, and keeps those of halos and flares.
    #[doc(hidden)]
    pub fn remove_cores(&mut self, first: usize) {
        let kept =
            self.storage[first..self.count].iter().take_while(|joint| joint.is_halo()).count();
        self.count = first + kept;
    }

    /// Reverses the order of the cores from joint `first` on, so that each fork lies under its parent.
    #[doc(hidden)]
    pub fn reverse_order(&mut self, first: usize) {
        let halos = self.joints()[first..].iter().take_while(|joint| joint.is_halo()).count();
        let joints = &mut self.storage[first + halos..self.count];
        joints.split_inclusive_mut(Joint::is_last).for_each(<[Joint]>::reverse);
        joints.reverse();
    }

    /// Multiplies the width of each core joint from `first` on by a factor from 0 to 1, which `factor`
    /// returns for its progress from the source to the target.
    #[doc(hidden)]
    pub fn scale_widths(&mut self, first: usize, factor: impl Fn(f32) -> f32) {
        for joint in self.storage[first..self.count].iter_mut().filter(|joint| !joint.is_halo()) {
            let width = joint.width() * factor(attributes::progress(joint.normal_and_progress));
            let bits = u32::from((width * 255.0 + 0.5) as u8) << attributes::WIDTH_SHIFT;
            *joint = joint.with_flags(bits, attributes::WIDTH);
        }
    }

    /// Adds a strip that was built elsewhere, and flags its last joint.
    #[doc(hidden)]
    #[inline]
    pub fn push(&mut self, strip: impl IntoIterator<Item = Joint>) {
        for joint in strip {
            self.ensure_capacity(1);
            self.storage[self.count] = joint;
            self.count += 1;
        }
        if let Some(last) = self.storage[..self.count].last_mut() {
            *last = last.with_flags(attributes::LAST, 0);
        }
    }

    #[inline]
    pub(super) fn ensure_capacity(&mut self, joints: usize) {
        let needed = self.count + joints;
        if self.storage.len() < needed {
            self.storage.resize(2 * needed, Joint::zeroed());
        }
    }
}

/// Writes a joint for every point, on the averaged normal. Branch ends need no special case: the
/// segment after a last point counts as having no direction.
#[inline]
fn write_core(paths: &BoltPaths, paint: u32, joints: &mut [Joint]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = super::avx2::Avx2::detect() {
        return avx2.write_core(paths, paint, joints);
    }
    write_core_x4(paths, paint, joints);
}

#[inline]
fn write_core_x4<'a>(paths: &'a BoltPaths, paint: u32, joints: &mut [Joint]) {
    let padded = paths.point_count.next_multiple_of(LANES);
    let blocks = |values: &'a [f32]| -> &'a [[f32; LANES]] { values[..padded].as_chunks().0 };
    let current = blocks(&paths.x).iter().zip(blocks(&paths.y));
    let next = blocks(&paths.x[1..]).iter().zip(blocks(&paths.y[1..]));
    let (all_attributes, _) = paths.attributes[..padded].as_chunks::<LANES>();
    let (chunks, _) = joints[..padded].as_chunks_mut::<LANES>();

    // Two short loops pipeline better than one long dependency chain. Between them, the directions
    // are stored in the joints' own memory.
    for (((chunk, point_attributes), (x, y)), (next_x, next_y)) in
        chunks.iter_mut().zip(all_attributes).zip(current.clone()).zip(next)
    {
        let [x, y, next_x, next_y]: [f32x4; 4] = [x, y, next_x, next_y].map(|lanes| cast(*lanes));
        let continues: f32x4 = cast(
            (u32x4::from(*point_attributes) & u32x4::splat(attributes::LAST)).simd_eq(u32x4::ZERO),
        );
        let (delta_x, delta_y) = ((next_x - x) & continues, (next_y - y) & continues);
        let inverse_length = (delta_x * delta_x + delta_y * delta_y + 1e-30).recip_sqrt();
        (chunk[0], chunk[1]) = (cast(delta_x * inverse_length), cast(delta_y * inverse_length));
    }

    let (mut previous_x, mut previous_y) = (f32x4::ZERO, f32x4::ZERO);
    for ((chunk, point_attributes), (x, y)) in chunks.iter_mut().zip(all_attributes).zip(current) {
        prefetch_output(chunk);
        let (x, y, point_attributes): (f32x4, f32x4, u32x4) =
            (cast(*x), cast(*y), cast(*point_attributes));
        let (out_x, out_y): (f32x4, f32x4) = (cast(chunk[0]), cast(chunk[1]));
        let (in_x, in_y) = (shift_in(previous_x, out_x), shift_in(previous_y, out_y));
        (previous_x, previous_y) = (out_x, out_y);

        let miter_divisor =
            (in_x * out_x + in_y * out_y + 1.0).fast_max(f32x4::splat(MIN_MITER_DIVISOR));
        let miter_scale = NORMAL_UNIT * miter_divisor.recip();
        let byte = |value: f32x4| -> u32x4 { cast(value.fast_round_int() & i32x4::splat(0xff)) };
        let normal = byte(-(in_y + out_y) * miter_scale) | byte((in_x + out_x) * miter_scale) << 8;

        *chunk = cast(f32x4::transpose([
            x,
            y,
            cast(normal | point_attributes & u32x4::splat(attributes::PROGRESS)),
            cast(u32x4::splat(paint) | point_attributes & u32x4::splat(attributes::LOW)),
        ]));
    }
}

/// The last lane of `previous`, then the first three of `current`.
#[inline(always)]
fn shift_in(previous: f32x4, current: f32x4) -> f32x4 {
    let ([.., last], [a, b, c, _]) = (previous.to_array(), current.to_array());
    f32x4::from([last, a, b, c])
}

/// Gives both ends of a closed trunk the same averaged normal, so that it has no seam.
#[cold]
fn close_loop(trunk: &mut [Joint]) {
    let [first, .., last] = trunk else { return };
    let (leaving, arriving) =
        (first.normal().normalize_or_zero(), last.normal().normalize_or_zero());
    let normal =
        (leaving + arriving) * NORMAL_UNIT / (1.0 + leaving.dot(arriving)).max(MIN_MITER_DIVISOR);
    let packed = u32::from_le_bytes([normal.x as i8 as u8, normal.y as i8 as u8, 0, 0]);
    for joint in [first, last] {
        joint.normal_and_progress = joint.normal_and_progress & attributes::PROGRESS | packed;
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec2;

    use super::*;
    use crate::{
        bolt::{
            recipe::Recipe,
            shape_cache::BoltShapes,
            timing::Bolt,
            trace::{Subject, Tracer},
        },
        course::Course,
    };

    #[test]
    fn four_lane_joints_match_the_widest_simd_path() {
        let (recipe, course) = (Recipe::default(), Course::between(Vec2::ZERO, Vec2::ONE * 300.0));
        let mut tracer = Tracer::default();
        for seed in 0..20 {
            let subject = Subject::new(&recipe, &course, seed);
            let paths = tracer.trace(&subject, &Bolt::default(), &mut BoltShapes::default());
            let [mut widest, mut four_lanes] =
                [(); 2].map(|()| alloc::vec![Joint::zeroed(); paths.point_count + 8]);
            write_core(paths, 1 << 20, &mut widest);
            write_core_x4(paths, 1 << 20, &mut four_lanes);
            for (a, b) in widest.iter().zip(&four_lanes).take(paths.point_count) {
                assert_eq!(
                    (a.position(), a.paint_and_attributes),
                    (b.position(), b.paint_and_attributes)
                );
                assert!(a.normal().distance(b.normal()) < 0.03);
            }
        }
    }
}
