//! The built-in styles. `assets/presets/` holds the same ones as files, and a test compares them.

use core::ops::Range;

use bevy::prelude::*;
use lightning_core::{Animation, Branches, Detail, Distribution, Growth, Offset, Shape};

use super::{
    component::LightningStyle,
    impact::Impact,
    keys::{Easing, Keys},
    look::{Blend, Look},
    pixels::Pixels,
    ramp::Ramp,
    sparks::Sparks,
};

fn rgb(hex: u32) -> Srgba {
    let [_, red, green, blue] = hex.to_be_bytes();
    Srgba::rgb_u8(red, green, blue)
}

fn shape(generations: u32, offset: f32, falloff: f32) -> Shape {
    Shape::default()
        .with_detail(Detail::Generations(generations))
        .with_offset(Offset::Relative(offset))
        .with_falloff(falloff)
}

fn look(core: u32, glow: u32, core_width: f32, glow_width: f32) -> Look {
    Look::default()
        .with_core_color(rgb(core))
        .with_glow_color(rgb(glow))
        .with_core_width(core_width)
        .with_glow_width(glow_width)
}

/// Gives a look a solid rim, so that it shows on any background.
fn outlined(look: Look) -> Look {
    look.with_hardness(1.0).with_blend(Blend::Alpha)
}

/// Bright forks of the trunk alone, from its first `generations`.
fn few_forks(generations: u32, degrees: Range<f32>) -> Branches {
    Branches::default()
        .with_generations(generations)
        .with_min_angle_degrees(degrees.start)
        .with_angle_degrees(degrees.end)
        .with_brightness(1.0)
        .with_max_depth(1)
}

impl LightningStyle {
    /// Returns every built-in style with its name, starting with `default`. Use it to fill a menu.
    pub fn builtins() -> impl Iterator<Item = (&'static str, Self)> {
        [
            ("default", Self::default()),
            ("classic", Self::classic()),
            ("spark", Self::spark()),
            ("plasma", Self::plasma()),
            ("tesla", Self::tesla()),
            ("storm", Self::storm()),
            ("hellfire", Self::hellfire()),
            ("ink", Self::ink()),
            ("thunderbolt", Self::thunderbolt()),
            ("pixel", Self::pixel()),
            ("toon", Self::toon()),
            ("smite", Self::smite()),
            ("taser", Self::taser()),
            ("void", Self::void()),
            ("grown", Self::grown()),
        ]
        .into_iter()
    }

    /// A blue bolt made with Drilian's well-known midpoint displacement method. It is subdivided five times,
    /// and the offset is halved each time.
    pub fn classic() -> Self {
        Self {
            shape: shape(5, 0.15, 2.0),
            branches: Branches::default()
                .with_chance(0.3)
                .with_angle_degrees(25.0)
                .with_brightness(0.5),
            animation: Animation::default().with_jitter(0.075),
            look: look(0xffffff, 0x5577ff, 3.0, 40.0),
            ..default()
        }
    }

    /// A thin, fast, yellow spark with no forks, based on DataGenetics' method. A longer spark has more
    /// points.
    pub fn spark() -> Self {
        Self {
            shape: shape(0, 0.22, 2.2).with_detail(Detail::Threshold(1.0)),
            branches: Branches::default().with_chance(0.0),
            animation: Animation::default().with_bolts(3).with_lifetime(0.14).with_jitter(0.02),
            look: look(0xfffbe6, 0xffa61f, 1.8, 34.0).with_flare(70.0),
            ..default()
        }
    }

    /// Smooth green strands that wave around one another, with no forks.
    pub fn plasma() -> Self {
        Self {
            shape: shape(6, 0.02, 2.4),
            branches: Branches::default().with_chance(0.0),
            animation: Animation::default()
                .with_bolts(4)
                .with_lifetime(1.6)
                .with_fade_in(0.4)
                .with_jitter(0.0)
                .with_writhe(0.09)
                .with_writhe_speed(1.2),
            look: look(0xeafff4, 0x14e69b, 4.0, 80.0).with_flare(130.0).with_along(
                Ramp::default().with_widths(0.5, 1.15, 0.5).with_end_glow_color(rgb(0x18b4ff)),
            ),
            ..default()
        }
    }

    /// The violet arcs of a Tesla coil. They are thick at the start, move constantly and have many fine
    /// forks.
    pub fn tesla() -> Self {
        Self {
            shape: shape(7, 0.08, 1.62),
            branches: Branches::default()
                .with_chance(0.36)
                .with_angle_degrees(50.0)
                .with_length(0.9)
                .with_brightness(0.7)
                .with_max_depth(3),
            animation: Animation::default()
                .with_bolts(3)
                .with_lifetime(0.45)
                .with_jitter(0.03)
                .with_writhe(0.04),
            look: look(0xfff0ff, 0xb84dff, 2.4, 60.0).with_flare(60.0).with_along(
                Ramp::default().with_widths(1.6, 0.9, 0.5).with_end_glow_color(rgb(0x6a4dff)),
            ),
            ..default()
        }
    }

    /// Cloud-to-ground lightning: one thick, rough bolt with many forks. It is designed for a
    /// [`Strike`](crate::Strike) or a [`Storm`](crate::Storm).
    pub fn storm() -> Self {
        Self {
            shape: shape(8, 0.065, 1.78).with_distribution(Distribution::Gaussian),
            branches: Branches::default()
                .with_chance(0.5)
                .with_angle_degrees(43.0)
                .with_length(0.85)
                .with_brightness(0.65)
                .with_width(0.5)
                .with_max_depth(3),
            animation: Animation::default().with_bolts(1).with_lifetime(0.7).with_jitter(0.0),
            look: look(0xffffff, 0x7385ff, 3.6, 120.0)
                .with_intensity(1.1)
                .with_along(Ramp::default().with_widths(1.2, 1.0, 0.75)),
            ..default()
        }
    }

    /// A thick, jagged bolt of fire that turns from orange to dark red as it fades.
    pub fn hellfire() -> Self {
        Self {
            shape: shape(6, 0.11, 1.65),
            branches: Branches::default().with_chance(0.4).with_angle_degrees(55.0).with_width(0.6),
            animation: Animation::default().with_lifetime(0.5).with_jitter(0.04),
            look: look(0xfff0b4, 0xff4a12, 7.0, 96.0)
                .with_intensity(1.3)
                .with_blend(Blend::Max)
                .with_over_life(
                    Ramp::default().with_widths(1.0, 0.7, 0.3).with_end_glow_color(rgb(0xc4001e)),
                ),
            ..default()
        }
    }

    /// A black bolt in a purple halo. It uses [`Blend::Alpha`], so it is visible on bright backgrounds.
    pub fn ink() -> Self {
        Self {
            shape: shape(6, 0.11, 1.7),
            branches: Branches::default()
                .with_chance(0.4)
                .with_angle_degrees(45.0)
                .with_brightness(1.0),
            animation: Animation::default().with_lifetime(0.4),
            look: look(0x0c0418, 0x7a2bf0, 7.0, 54.0)
                .with_blend(Blend::Alpha)
                .with_cooling(0.3)
                .with_along(Ramp::default().with_widths(0.5, 1.1, 0.3)),
            ..default()
        }
    }

    /// Realistic lightning: a tree of long, very thin forks that spread towards the ground and fork again. It
    /// is designed for a [`Strike`](crate::Strike) or a [`Storm`](crate::Storm).
    pub fn thunderbolt() -> Self {
        Self {
            shape: shape(8, 0.055, 1.7).with_distribution(Distribution::Gaussian),
            branches: Branches::default()
                .with_chance(0.75)
                .with_falloff(1.27)
                .with_generations(6)
                .with_reach(0.62)
                .with_min_angle_degrees(20.0)
                .with_angle_degrees(50.0)
                .with_brightness(0.78)
                .with_width(0.36)
                .with_max_depth(3),
            animation: Animation::default().with_bolts(1).with_lifetime(0.7).with_jitter(0.0),
            look: look(0xffffff, 0x6462c4, 3.4, 150.0)
                .with_along(Ramp::default().with_widths(1.15, 1.0, 0.85)),
            sparks: Sparks::default().with_burst(60).with_rate(40.0),
            ..default()
        }
    }

    /// Lightning that is [grown](Growth) as real lightning is, so that its branches keep apart. It is designed for a
    /// [`Storm`](crate::Storm) with [`Strike::natural`](crate::Strike::natural), or for a [`Figure`](crate::Figure).
    pub fn grown() -> Self {
        Self {
            shape: Shape::default().with_growth(Growth::default()),
            branches: Branches::default().with_brightness(0.8).with_width(0.38).with_max_depth(6),
            animation: Animation::default().with_bolts(1).with_lifetime(0.7).with_jitter(0.0),
            look: look(0xffffff, 0x625cb8, 3.4, 140.0)
                .with_unevenness(0.3)
                .with_along(Ramp::default().with_widths(1.1, 1.0, 0.9)),
            ..default()
        }
    }

    /// A cartoon bolt: bold, flat and angular, in yellow with a dark outline.
    pub fn toon() -> Self {
        Self {
            shape: shape(3, 0.12, 1.0),
            branches: Branches::default()
                .with_chance(0.3)
                .with_generations(3)
                .with_min_angle_degrees(25.0)
                .with_angle_degrees(50.0)
                .with_length(0.9)
                .with_width(0.6)
                .with_max_depth(1),
            animation: Animation::default()
                .with_bolts(1)
                .with_lifetime(0.25)
                .with_jitter(0.06)
                .with_frame_rate(12.0),
            look: look(0xffe838, 0xa8320a, 17.0, 23.0)
                .with_flat(true)
                .with_unevenness(0.6)
                .with_cooling(0.0)
                .with_blend(Blend::Alpha)
                .with_along(Ramp::default().with_widths(0.5, 1.0, 0.0)),
            ..default()
        }
    }

    /// Pixel art in five colours, with a core that is one pixel wide, animated at 15 frames a second. See
    /// [`Pixels`].
    pub fn pixel() -> Self {
        let look = look(0xffffff, 0x41a6f6, 1.0, 8.0).with_flare(14.0);
        Self {
            shape: shape(5, 0.11, 1.5),
            branches: Branches::default()
                .with_chance(0.4)
                .with_generations(4)
                .with_min_angle_degrees(25.0)
                .with_angle_degrees(55.0)
                .with_length(0.8),
            animation: Animation::default()
                .with_lifetime(0.4)
                .with_jitter(0.08)
                .with_frame_rate(15.0),
            look,
            sparks: Sparks::default()
                .with_burst(14)
                .with_rate(16.0)
                .with_speed(130.0)
                .with_gravity(220.0)
                .with_width(1.0)
                .with_color(look.glow_color),
            pixels: Pixels::default().with_size(1.0),
            ..default()
        }
    }

    /// A fat, golden bolt from the sky, with a ring and a flash where it lands. It is designed for
    /// [`Strike::smite`](crate::Strike::smite).
    pub fn smite() -> Self {
        let over_life = Ramp::default()
            .with_width_curve(
                Keys::new([(0.0, 1.5), (0.35, 1.0)])
                    .with_key(0.14, 0.95, Easing::CubicOut)
                    .with_key(0.2, 1.35, Easing::CubicOut)
                    .with_key(1.0, 0.25, Easing::CubicOut),
            )
            .with_core_gradient(Keys::new([(0.35, rgb(0xfffdf0)), (0.9, rgb(0xffd030))]))
            .with_glow_gradient(Keys::new([(0.35, rgb(0xf5aa00)), (1.0, rgb(0xf07800))]));
        let width = Keys::new([(0.0, 0.0), (1.0, 1.2)]).with_key(0.3, 0.85, Easing::CubicOut);
        Self {
            shape: shape(5, 0.07, 1.3),
            branches: few_forks(2, 25.0..50.0).with_chance(0.8).with_length(0.8).with_width(0.45),
            animation: Animation::default()
                .with_bolts(1)
                .with_lifetime(0.5)
                .with_jitter(0.12)
                .with_sustain(0.6),
            look: outlined(look(0xfffdf0, 0xf5aa00, 20.0, 130.0))
                .with_intensity(1.1)
                .with_cooling(0.6)
                .with_unevenness(0.3)
                .with_along(Ramp::default().with_width_curve(width))
                .with_over_life(over_life),
            sparks: Sparks::default()
                .with_burst(30)
                .with_speed(800.0)
                .with_width(3.0)
                .with_color(rgb(0xffd028)),
            impact: Impact::default()
                .with_ring_diameter(300.0)
                .with_ring_thickness(14.0)
                .with_squash(0.3)
                .with_flash_diameter(380.0)
                .with_duration(0.4),
            ..default()
        }
    }

    /// A short, bowed, blue-white arc with a nervous, uneven rhythm. It is designed for lengths of 40 to 150.
    pub fn taser() -> Self {
        Self {
            shape: shape(4, 0.075, 1.1).with_bow(0.15),
            branches: few_forks(3, 30.0..70.0)
                .with_chance(0.2)
                .with_length(0.5)
                .with_brightness(0.9),
            animation: Animation::default()
                .with_lifetime(0.08)
                .with_jitter(0.3)
                .with_sustain(1.0)
                .with_rise(0.14)
                .with_irregularity(0.75)
                .with_gaps(0.14),
            look: outlined(look(0xf4fcff, 0x0c60ff, 3.2, 34.0))
                .with_cooling(0.4)
                .with_flare(30.0)
                .with_unevenness(0.4)
                .with_along(Ramp::default().with_widths(1.2, 0.9, 1.2))
                .with_over_life(
                    Ramp::default().with_width_curve(Keys::new([(0.3, 1.0), (1.0, 0.2)])),
                ),
            sparks: Sparks::default()
                .with_rate(24.0)
                .with_gravity(300.0)
                .with_lifetime(0.2)
                .with_width(1.2)
                .with_color(rgb(0x4c9cff)),
            impact: Impact::default().with_flash_diameter(46.0).with_duration(0.3),
            ..default()
        }
    }

    /// A fat, black beam with a red rim, which shows on dark and on bright backgrounds.
    pub fn void() -> Self {
        let look = outlined(look(0x050008, 0xff1428, 24.0, 76.0));
        let width =
            Keys::new([(0.0, 0.1), (0.2, 0.85), (1.0, 1.0)]).with_key(0.06, 1.25, Easing::CubicOut);
        Self {
            shape: shape(5, 0.028, 1.1),
            branches: few_forks(2, 22.0..38.0).with_chance(0.7).with_width(0.5),
            animation: Animation::default()
                .with_bolts(1)
                .with_lifetime(0.06)
                .with_jitter(0.3)
                .with_sustain(1.0),
            look: look
                .with_cooling(0.0)
                .with_unevenness(0.35)
                .with_along(Ramp::default().with_width_curve(width))
                .with_over_life(
                    Ramp::default().with_width_curve(Keys::new([(0.0, 1.1), (1.0, 0.85)])),
                ),
            sparks: Sparks::default()
                .with_burst(30)
                .with_rate(40.0)
                .with_speed(800.0)
                .with_gravity(0.0)
                .with_lifetime(0.3)
                .with_width(3.0)
                .with_color(look.glow_color),
            impact: Impact::default().with_flash_diameter(230.0).with_duration(0.6),
            ..default()
        }
    }
}
