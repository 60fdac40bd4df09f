//! Every built-in style, alive on a card that can be clicked.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    Press,
    scene::{MainBolt, NIGHT, background_for},
};

const CARD: Vec2 = Vec2::new(110.0, 84.0);
const GAP: f32 = 4.0;
const COLUMNS: i32 = 8;

#[derive(Component)]
pub struct Card(LightningStyle);

pub fn spawn(mut commands: Commands) {
    for (index, (name, style)) in (0..).zip(LightningStyle::builtins()) {
        let cell = IVec2::new(index % COLUMNS, -index / COLUMNS).as_vec2()
            - Vec2::X * (COLUMNS - 1) as f32 / 2.0;
        let position = cell * (CARD + GAP) + Vec2::NEG_Y * 195.0;
        let ground = background_for(&style);
        let ground = if ground == NIGHT { Color::srgb(0.07, 0.07, 0.125) } else { ground };
        // An impact must fit on the card too.
        let scale =
            if style.pixels.size > 0.0 { 1.0 } else { 0.35_f32.min(70.0 / style.impact.flash) };
        let end = Vec2::X * 0.38 * CARD.x / scale;
        commands.spawn((
            Card(style.clone()),
            Sprite::from_color(ground, CARD),
            Transform::from_translation(position.extend(1.0)),
            children![
                (
                    Name::new(name),
                    Lightning::between(-end, end),
                    style,
                    Transform::from_xyz(0.0, 7.0, 0.2).with_scale(Vec3::splat(scale))
                ),
                (
                    Text2d::new(name),
                    TextFont::from_font_size(13.0),
                    TextColor(Color::srgb(0.5, 0.52, 0.62)),
                    Transform::from_xyz(0.0, -31.0, 0.1),
                ),
            ],
        ));
    }
}

pub fn pick(
    press: Res<Press>,
    cards: Query<(&Card, &Transform)>,
    mut style: Single<&mut LightningStyle, With<MainBolt>>,
) {
    let Some((position, true)) = press.0 else { return };
    for (card, transform) in &cards {
        if Rect::from_center_size(transform.translation.xy(), CARD).contains(position) {
            **style = card.0.clone();
        }
    }
}
