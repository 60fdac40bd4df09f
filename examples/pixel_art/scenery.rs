//! The night, the hills and three props, painted pixel by pixel.

use bevy::{
    asset::RenderAssetUsages,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};
use bevy_lightning::prelude::*;
use lightning_core::derive_seed;

pub const CANVAS: UVec2 = UVec2::new(320, 180);
pub const GROUND: f32 = -66.0;
pub const HAND: Vec2 = Vec2::new(-123.0, GROUND + 15.5);
pub const COIL_TOP: Vec2 = Vec2::new(92.0, GROUND + 49.0);
const STONE: Rect = Rect { min: Vec2::new(4.0, GROUND), max: Vec2::new(22.0, GROUND + 52.0) };

const WIZARD: [&str; 22] = [
    "......r.........",
    ".....rr.........",
    ".....rrr........",
    "....rrrr........",
    "...rrrrrr.......",
    ".rrrrrrrrrr.....",
    "....sss.s.....ss",
    "....wwsss...rrss",
    "...rwwwww.rrrr..",
    "..rrrwwwrrrrd...",
    "..rrrwwwrrrd....",
    "..drrrwrrd......",
    "..drrrrrr.......",
    "..dyyyyyy.......",
    "..drrrrrr.......",
    ".ddrrrrrr.......",
    ".ddrrrrrrr......",
    ".ddrrrrrrr......",
    "dddrrrdrrr......",
    "dddrrrdrrrr.....",
    "dddrrrdrrrr.....",
    "..kk....kkk.....",
];

pub fn rgb(hex: u32) -> Srgba {
    let [_, red, green, blue] = hex.to_be_bytes();
    Srgba::rgb_u8(red, green, blue)
}

pub fn spawn(mut images: ResMut<Assets<Image>>, mut commands: Commands) {
    let half = CANVAS.as_ivec2() / 2;
    let cells =
        (-half.y..half.y).rev().flat_map(|y| (-half.x..half.x).map(move |x| IVec2::new(x, y)));
    let color_at = |cell: IVec2| wizard(cell).or(coil(cell)).or(stone(cell)).unwrap_or(land(cell));
    let image = Image::new(
        Extent3d { width: CANVAS.x, height: CANVAS.y, depth_or_array_layers: 1 },
        TextureDimension::D2,
        cells.flat_map(|cell| rgb(color_at(cell)).to_u8_array()).collect(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    );
    commands.spawn((Sprite::from_image(images.add(image)), Transform::from_xyz(0.0, 0.0, -1.0)));

    for solid in [STONE, Rect::new(-200.0, GROUND - 40.0, 200.0, GROUND)] {
        let transform = Transform::from_translation(solid.center().extend(0.0));
        commands.spawn((LightningObstacle::Rectangle(solid.size()), transform));
    }
}

fn noise(cell: IVec2) -> u8 {
    derive_seed(cell.x as u64, cell.y as u64) as u8
}

fn land(cell: IVec2) -> u32 {
    let Vec2 { x, y } = cell.as_vec2();
    let ridge = |size: f32, phase: f32| {
        size * ((x / 31.0 + phase).sin() + 0.4 * (x / 9.0 - phase).sin().abs())
    };
    let puffs = |top: f32, width: f32| top - 7.0 * (x / width).sin().abs().sqrt() + ridge(2.0, 4.0);
    // The sky's bands meet in a chequerboard.
    let height = y + 4.0 * ((cell.x ^ cell.y) & 1) as f32;
    match y - GROUND {
        -2.0..0.0 => 0x2f5d50,
        ..0.0 if noise(cell / IVec2::new(3, 2)) < 30 => 0x1c2230,
        ..0.0 => 0x12141f,
        above if above < 16.0 + ridge(7.0, 2.0) => 0x151a2e,
        above if above < 40.0 + ridge(14.0, 0.0) => 0x1d2342,
        _ if y > puffs(86.0, 9.0) => 0x14142a,
        _ if y > puffs(78.0, 13.0) => 0x242848,
        _ if y > puffs(76.0, 13.0) => 0x3b4170,
        _ if height < 0.0 => 0x2a2850,
        _ if height < 30.0 => 0x1f1d40,
        _ => 0x161530,
    }
}

fn stone(cell: IVec2) -> Option<u32> {
    let from_corner = cell - STONE.min.as_ivec2();
    let to_top = STONE.max.as_ivec2() - 1 - cell;
    let is_inside =
        from_corner.min(to_top).min_element() >= 0 && to_top.y + from_corner.x.min(to_top.x) > 2;
    is_inside.then_some(match from_corner.x {
        _ if noise(cell / IVec2::new(3, 1)) < 14 => 0x333c57,
        ..3 => 0x94b0c2,
        13.. => 0x333c57,
        _ => 0x566c86,
    })
}

fn coil(cell: IVec2) -> Option<u32> {
    let IVec2 { x, y } = cell - COIL_TOP.as_ivec2();
    match y {
        -4..=3 if x * x + 5 * y * y < 75 => Some(if y > 0 {
            0xdfe8f0
        } else if y > -2 {
            0x94b0c2
        } else {
            0x566c86
        }),
        -41..-4 if (-3..3).contains(&x) => {
            Some(if y % 2 == 0 && x < 2 { 0xef7d57 } else { 0x8a3f3a })
        }
        -49..-41 if (-9..9).contains(&x) => Some(if y == -42 { 0x566c86 } else { 0x333c57 }),
        _ => None,
    }
}

fn wizard(cell: IVec2) -> Option<u32> {
    let corner = IVec2::new(HAND.x as i32 - 16, GROUND as i32 + WIZARD.len() as i32 - 1);
    let row = WIZARD.get(usize::try_from(corner.y - cell.y).ok()?)?;
    match row.as_bytes().get(usize::try_from(cell.x - corner.x).ok()?)? {
        b'r' => Some(0xb13e53),
        b'd' => Some(0x5d275d),
        b's' => Some(0xf4b990),
        b'w' => Some(0xdfe8f0),
        b'y' => Some(0xffcd75),
        b'k' => Some(0x333c57),
        _ => None,
    }
}
