//! Capital letters and digits, as strokes on a grid of 4 by 6.

use bevy::prelude::*;
use bevy_prototype_lyon::prelude::*;

use super::stroke;

const HEIGHT: f32 = 6.0;
const WIDTH: f32 = 4.0;
const ADVANCE: f32 = 6.0;

/// Each word is one stroke, and each pair of digits is a point of it.
fn glyph(character: char) -> &'static str {
    match character.to_ascii_uppercase() {
        'A' => "000516364540 0343",
        'B' => "00063645443303 3342413000",
        'C' => "461605011040",
        'D' => "00063645413000",
        'E' => "46060040 0333",
        'F' => "460600 0333",
        'G' => "4616050110404323",
        'H' => "0006 4046 0343",
        'I' => "1636 2620 1030",
        'J' => "4641301001",
        'K' => "0006 462340 0323",
        'L' => "060040",
        'M' => "0006234640",
        'N' => "00064046",
        'O' | '0' => "203041453616050110 1020",
        'P' => "00063645443303",
        'Q' => "203041453616050110 1020 2240",
        'R' => "00063645443303 2340",
        'S' => "46160504133342413000",
        'T' => "0646 2620",
        'U' => "060110304146",
        'V' => "062046",
        'W' => "0600234046",
        'X' => "0046 0640",
        'Y' => "062346 2320",
        'Z' => "06460040",
        '1' => "152620 1030",
        '2' => "063645443313020040",
        '3' => "063645443313 3342413000",
        '4' => "060242 4640",
        '5' => "4606033342413000",
        '6' => "36160501103041423303",
        '7' => "064620",
        '8' => "13040516364544331302011030414233",
        '9' => "10304145361605041343",
        _ => "",
    }
}

pub fn width_of(text: &str, height: f32) -> f32 {
    (text.chars().count() as f32 * ADVANCE - (ADVANCE - WIDTH)) * height / HEIGHT
}

/// Returns `text` with its bottom left corner at `corner`.
pub fn text(text: &str, corner: Vec2, height: f32, color: Color) -> Shape {
    let mut path = ShapePath::new();
    for (index, character) in text.chars().enumerate() {
        for word in glyph(character).split_whitespace() {
            for (order, [x, y]) in word.as_bytes().as_chunks().0.iter().enumerate() {
                let on_grid =
                    vec2(f32::from(x - b'0') + index as f32 * ADVANCE, f32::from(y - b'0'));
                let point = corner + on_grid * height / HEIGHT;
                path = if order == 0 { path.move_to(point) } else { path.line_to(point) };
            }
        }
    }
    ShapeBuilder::with(&path).stroke(stroke(color, 0.5 + height / 9.0)).build()
}
