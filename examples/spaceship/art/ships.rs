//! The ships, their shots and the pickups. The player's is pale, all enemies are red, and their shots are yellow.

use bevy::prelude::*;
use bevy_prototype_lyon::prelude::Shape;

use super::{disc, filled, mirrored, neon, outlined, points};

const INK: Color = Color::srgb(0.03, 0.02, 0.05);
const STEEL: Color = Color::srgb(0.8, 0.85, 0.92);
const RED: Color = Color::srgb(0.86, 0.16, 0.24);
const WINE: Color = Color::srgb(0.48, 0.08, 0.2);
const IRON: Color = Color::srgb(0.24, 0.17, 0.24);
const EMBER: Color = Color::srgb(1.0, 0.35, 0.3);

/// What the rules and the debris need to know of a drawing.
#[derive(Clone, Copy)]
pub struct Body {
    /// Its upper half.
    pub outline: &'static [(f32, f32)],
    pub radius: f32,
    pub color: Color,
}

pub const PLAYER: Body = Body {
    outline: &[
        (54.0, 0.0),
        (22.0, 9.0),
        (4.0, 13.0),
        (-12.0, 31.0),
        (4.0, 33.0),
        (-14.0, 37.0),
        (-36.0, 37.0),
        (-26.0, 16.0),
        (-36.0, 14.0),
        (-36.0, 0.0),
    ],
    radius: 40.0,
    color: STEEL,
};
pub const DART: Body = Body {
    outline: &[(-27.0, 0.0), (-4.0, 9.0), (22.0, 22.0), (12.0, 7.0), (17.0, 0.0)],
    radius: 18.0,
    color: RED,
};
pub const HUNTER: Body = Body {
    outline: &[
        (-15.0, 0.0),
        (-9.0, 11.0),
        (-4.0, 17.0),
        (-34.0, 13.0),
        (-10.0, 29.0),
        (14.0, 23.0),
        (26.0, 6.0),
        (26.0, 0.0),
    ],
    radius: 24.0,
    color: RED,
};
pub const HULK: Body = Body {
    outline: &[
        (-46.0, 0.0),
        (-40.0, 14.0),
        (-26.0, 22.0),
        (-58.0, 26.0),
        (-58.0, 33.0),
        (-22.0, 46.0),
        (22.0, 46.0),
        (50.0, 28.0),
        (44.0, 12.0),
        (52.0, 0.0),
    ],
    radius: 44.0,
    color: RED,
};
pub const BOSS: Body = Body {
    outline: &[
        (-88.0, 0.0),
        (-76.0, 34.0),
        (-48.0, 62.0),
        (-84.0, 84.0),
        (-190.0, 62.0),
        (-110.0, 126.0),
        (-20.0, 150.0),
        (50.0, 132.0),
        (150.0, 168.0),
        (112.0, 96.0),
        (176.0, 78.0),
        (150.0, 36.0),
        (168.0, 0.0),
    ],
    radius: 115.0,
    color: RED,
};

fn hull(body: Body, color: Color) -> Vec<Shape> {
    vec![outlined(mirrored(body.outline), color, INK, 2.5)]
}

/// A plate on the upper half, and its twin on the lower, which is in shade.
fn plates(corners: &[(f32, f32)], color: Color) -> [Shape; 2] {
    let lower = points(corners).into_iter().map(|point| point * vec2(1.0, -1.0)).collect();
    [filled(points(corners), color), filled(lower, color.mix(&INK, 0.3))]
}

fn eye(x: f32, radius: f32) -> [Shape; 3] {
    let center = Vec2::X * x;
    [
        disc(center, 1.35 * radius, INK),
        disc(center, radius, neon(EMBER, 2.2)),
        disc(center - Vec2::X * 0.25 * radius, 0.45 * radius, neon(Color::WHITE, 2.0)),
    ]
}

pub fn player() -> Vec<Shape> {
    let (navy, cyan) = (Color::srgb(0.16, 0.27, 0.48), Color::srgb(0.3, 0.8, 1.0));
    let mut all = hull(PLAYER, navy);
    all.extend(plates(&[(2.0, 13.0), (-14.0, 32.0), (-31.0, 32.0), (-21.0, 13.0)], STEEL));
    all.extend(plates(
        &[(-5.0, 21.0), (-10.0, 27.0), (-28.0, 27.0), (-25.0, 21.0)],
        Color::srgb(0.15, 0.5, 0.95),
    ));
    all.extend(plates(
        &[(52.0, 0.0), (21.0, 7.5), (-8.0, 10.0), (-30.0, 3.0), (-30.0, 0.0)],
        STEEL,
    ));
    all.extend(plates(
        &[(-16.0, 13.0), (-35.0, 13.0), (-35.0, 5.0), (-20.0, 5.0)],
        Color::srgb(0.42, 0.48, 0.6),
    ));
    all.push(outlined(
        mirrored(&[(30.0, 0.0), (16.0, 4.5), (2.0, 4.5), (-3.0, 0.0)]),
        neon(cyan, 1.5),
        navy,
        1.5,
    ));
    all
}

/// White, so that an `LedFlicker` gives it all its colour.
pub fn flame() -> Shape {
    filled(mirrored(&[(0.0, 3.5), (-8.0, 5.0), (-44.0, 0.0)]), Color::WHITE)
}

pub fn dart() -> Vec<Shape> {
    let mut all = hull(DART, WINE);
    all.extend(plates(&[(-24.0, 0.0), (-4.0, 7.5), (18.0, 18.5), (4.0, 4.0), (6.0, 0.0)], RED));
    all.extend(eye(-5.0, 3.2));
    all
}

pub fn hunter() -> Vec<Shape> {
    let mut all = hull(HUNTER, IRON);
    all.extend(plates(
        &[(-30.0, 14.5), (-10.0, 27.0), (13.0, 21.5), (20.0, 11.0), (-1.0, 19.0)],
        Color::srgb(0.95, 0.25, 0.5),
    ));
    all.extend(plates(&[(4.0, 0.0), (2.0, 13.0), (23.0, 5.0), (23.0, 0.0)], WINE));
    all.extend(eye(-3.0, 6.0));
    all
}

pub fn hulk() -> Vec<Shape> {
    let mut all = hull(HULK, IRON);
    all.extend(plates(
        &[(-44.0, 35.0), (-21.0, 44.0), (21.0, 44.0), (46.0, 28.0), (14.0, 26.0), (-20.0, 27.0)],
        RED,
    ));
    all.extend(plates(
        &[(-43.0, 0.0), (-38.0, 13.0), (-20.0, 22.0), (14.0, 21.0), (34.0, 9.0), (34.0, 0.0)],
        WINE,
    ));
    all.extend(plates(&[(6.0, 4.0), (4.0, 14.0), (22.0, 10.0), (26.0, 4.0)], RED));
    all.extend(plates(
        &[(-57.0, 27.5), (-57.0, 31.5), (-46.0, 31.5), (-46.0, 27.5)],
        neon(EMBER, 1.8),
    ));
    all.extend(eye(-17.0, 9.0));
    all
}

/// His frame, which glows where it has lost its armour.
pub fn boss() -> Vec<Shape> {
    let mut all = vec![outlined(mirrored(BOSS.outline), INK, INK, 6.0)];
    for (center, outline) in boss_plates() {
        all.extend(frame_plate(&outline, center));
    }
    all.extend(facets(
        mirrored(&[(-84.0, 0.0), (-70.0, 26.0), (-16.0, 34.0), (62.0, 26.0), (98.0, 0.0)]),
        Color::srgb(0.62, 0.58, 0.68),
    ));
    for x in [0.0, 20.0, 40.0] {
        all.extend(plates(
            &[(x, 4.0), (x - 5.0, 22.0), (x + 2.0, 22.0), (x + 7.0, 4.0)],
            neon(EMBER, 1.6),
        ));
    }
    all.extend(eye(-48.0, 20.0));
    all
}

/// The plates of his upper half, in the order in which they break off.
const BOSS_ARMOR: [&[(f32, f32)]; 8] = [
    &[(55.0, 129.0), (146.0, 165.0), (108.0, 98.0), (48.0, 92.0)],
    &[(100.0, 92.0), (172.0, 77.0), (147.0, 39.0), (98.0, 54.0)],
    &[(-106.0, 124.0), (-21.0, 148.0), (-34.0, 80.0), (-48.0, 68.0), (-84.0, 88.0)],
    &[(96.0, 48.0), (146.0, 33.0), (164.0, 3.0), (104.0, 3.0), (70.0, 29.0)],
    &[(-15.0, 147.0), (49.0, 130.0), (42.0, 88.0), (-28.0, 81.0)],
    &[(0.0, 77.0), (44.0, 84.0), (92.0, 88.0), (90.0, 52.0), (63.0, 33.0), (-12.0, 40.0)],
    &[(-186.0, 64.0), (-111.0, 122.0), (-90.0, 86.0)],
    &[(-74.0, 33.0), (-46.0, 62.0), (-32.0, 74.0), (-6.0, 76.0), (-18.0, 40.0)],
];

/// The centre of each of his plates, and its outline around that.
pub fn boss_plates() -> impl Iterator<Item = (Vec2, Vec<Vec2>)> {
    BOSS_ARMOR.into_iter().flat_map(|plate| [(plate, 1.0), (plate, -1.0)]).map(|(plate, side)| {
        let corners = plate.iter().map(move |&(x, y)| vec2(x, side * y));
        let center = corners.clone().sum::<Vec2>() / plate.len() as f32;
        (center, corners.map(|corner| corner - center).collect())
    })
}

pub fn armor_plate(outline: &[Vec2]) -> Vec<Shape> {
    facets(outline.to_vec(), RED)
}

pub fn burnt_plate(outline: &[Vec2]) -> Vec<Shape> {
    facets(outline.to_vec(), Color::srgb(0.3, 0.28, 0.33))
}

/// What lies under a plate of armour.
fn frame_plate(outline: &[Vec2], center: Vec2) -> Vec<Shape> {
    let inset = |size: f32| outline.iter().map(|corner| center + *corner * size).collect();
    let mut all = facets(inset(1.0), Color::srgb(0.4, 0.37, 0.48));
    all.extend([
        outlined(inset(0.42), neon(EMBER, 1.3), INK, 4.0),
        filled(inset(0.16), neon(Color::srgb(1.0, 0.8, 0.5), 2.0)),
    ]);
    all
}

/// A low pyramid, which is lit from the upper left.
fn facets(outline: Vec<Vec2>, color: Color) -> Vec<Shape> {
    let peak = outline.iter().sum::<Vec2>() / outline.len() as f32;
    let face = |(start, end): (&Vec2, &Vec2)| {
        let light = (start.midpoint(*end) - peak).normalize_or_zero().dot(vec2(-0.5, 0.85));
        filled(
            vec![*start, *end, peak],
            (color.to_linear() * (0.6 + 0.45 * light)).with_alpha(1.0).into(),
        )
    };
    let faces = outline.iter().zip(outline.iter().cycle().skip(1)).map(face);
    [outlined(outline.clone(), color, INK, 4.5)].into_iter().chain(faces).collect()
}

pub fn shot() -> Vec<Shape> {
    let yellow = Color::srgb(1.0, 0.85, 0.15);
    vec![
        outlined(
            mirrored(&[(10.0, 0.0), (4.0, 7.0), (-4.0, 6.0), (-22.0, 0.0)]),
            neon(yellow, 1.2),
            INK,
            2.0,
        ),
        disc(Vec2::X * 2.0, 3.5, neon(Color::WHITE, 2.0)),
    ]
}

pub fn capsule(color: Color) -> Vec<Shape> {
    vec![
        outlined(
            mirrored(&[(25.0, 0.0), (12.5, 22.0), (-12.5, 22.0), (-25.0, 0.0)]),
            INK,
            color,
            3.0,
        ),
        bolt_symbol(neon(color, 2.0)),
    ]
}

pub fn bolt_symbol(color: Color) -> Shape {
    filled(
        points(&[(4.0, 15.0), (-9.0, -2.0), (-1.0, -2.0), (-4.0, -15.0), (9.0, 3.0), (1.0, 3.0)]),
        color,
    )
}
