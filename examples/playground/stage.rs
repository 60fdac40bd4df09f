//! The caster, the targets and the wall, which can all be dragged, and a ring of LEDs that flashes with the preview.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_egui::{
    PreviewSource, PreviewTarget,
    internal::{Document, selected_document},
};
use bevy_lightning_led::prelude::*;

use crate::view::{FIELD, Press, track_press};

const BODY_RADIUS: f32 = 20.0;
const WALL: Vec2 = Vec2::new(26.0, 170.0);
/// How far outside a thing it can be grabbed.
const GRAB_MARGIN: f32 = 22.0;
/// Pixel art is enlarged as a game would enlarge its canvas.
const PIXEL_ZOOM: f32 = 4.0;
/// Where the further targets are, from the first.
const BYSTANDERS: [Vec2; 4] =
    [vec2(140.0, 110.0), vec2(215.0, -70.0), vec2(370.0, 60.0), vec2(480.0, -60.0)];

/// Half the size of something that can be dragged.
#[derive(Component)]
struct Draggable(Vec2);

#[derive(Component)]
struct Bystander(usize);

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn)
        .add_systems(Update, (arrange, drag.after(track_press), light_the_ring));
}

fn spawn(
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ColorMaterial>>,
    mut commands: Commands,
) {
    let body = Mesh2d(meshes.add(Capsule2d::new(BODY_RADIUS, BODY_RADIUS)));
    let eye = (
        Mesh2d(meshes.add(Circle::new(3.0))),
        MeshMaterial2d(materials.add(Color::srgb(0.9, 0.9, 0.85))),
    );
    let mut actor = |name: &'static str, color: Color| {
        let eyes = [-7.0, 7.0].map(|x| (eye.clone(), Transform::from_xyz(x, 13.0, 0.1)));
        let [left, right] = eyes;
        (
            Draggable(vec2(BODY_RADIUS, 1.5 * BODY_RADIUS)),
            body.clone(),
            MeshMaterial2d(materials.add(color)),
            children![left, right, caption(name, vec2(0.0, -44.0))],
        )
    };
    commands.spawn((PreviewSource, actor("caster", Color::srgb(0.27, 0.29, 0.58))));
    commands.spawn((PreviewTarget, ChainTarget, actor("target", Color::srgb(0.52, 0.26, 0.22))));
    for index in 0..BYSTANDERS.len() {
        commands.spawn((Bystander(index), ChainTarget, actor("", Color::srgb(0.24, 0.38, 0.26))));
    }
    commands.spawn((
        Name::new("wall"),
        Draggable(WALL / 2.0),
        LightningObstacle::Rectangle(WALL),
        Sprite::from_color(Color::srgb(0.33, 0.33, 0.38), WALL),
        Transform::from_xyz(-470.0, 200.0, -1.0),
        children![caption("wall", vec2(0.0, -100.0))],
    ));
    commands.spawn((
        Name::new("ring"),
        NeoPixelRing::new(16).with_brightness(90),
        Transform::from_xyz(470.0, 320.0, -2.0).with_scale(Vec3::splat(0.3)),
    ));
    commands.spawn(caption("LED ring", vec2(470.0, 262.0)));
}

fn caption(text: &'static str, position: Vec2) -> impl Bundle {
    let color = TextColor(Color::srgb(0.5, 0.52, 0.6));
    (
        Text2d::new(text),
        TextFont::from_font_size(14.0),
        color,
        Transform::from_translation(position.extend(0.0)),
    )
}

/// Puts the actors where the selected document wants them, whenever that changes.
fn arrange(world: &mut World, mut arranged: Local<Option<[Vec2; 2]>>) {
    let Some((.., document)) = selected_document(world) else { return };
    let (is_pixel_art, ends) = match document {
        Document::Style(style) => (style.pixels.size > 0.0, None),
        Document::Effect(effect) => {
            let main = effect.layers.iter().find(|layer| layer.hits).or(effect.layers.first());
            (
                main.is_some_and(|layer| layer.style.pixels.size > 0.0),
                Some([effect.preview_source, effect.preview_target]),
            )
        }
    };
    // A bolt that was made for the full size would leave the stage.
    let fits = ends.is_none_or(|ends| {
        ends.iter().all(|end| (end.abs() * PIXEL_ZOOM).cmplt(FIELD / 2.0).all())
    });
    let zoom = if is_pixel_art && fits { PIXEL_ZOOM } else { 1.0 };
    world.resource_mut::<LightningUnits>().set_if_neq(LightningUnits(zoom));
    let [source, target] =
        ends.map_or([vec2(-350.0, 0.0), vec2(250.0, 40.0)], |ends| ends.map(|end| end * zoom));
    if arranged.replace([source, target]) == Some([source, target]) {
        return;
    }
    let mut actors = world.query_filtered::<(&mut Transform, Has<PreviewSource>, Option<&Bystander>), (With<Draggable>, With<Mesh2d>)>();
    let limit = FIELD / 2.0 - 35.0;
    for (mut transform, is_caster, bystander) in actors.iter_mut(world) {
        let position = match bystander.map(|Bystander(index)| BYSTANDERS[*index]) {
            // At the edge their line turns back, and goes on upwards.
            Some(offset) => {
                target + offset + vec2(-2.0, 1.2) * (target.x + offset.x - limit.x).max(0.0)
            }
            None if is_caster => source,
            None => target,
        };
        transform.translation = position.clamp(-limit, limit).extend(-1.0);
    }
}

fn drag(
    press: Res<Press>,
    mut things: Query<(Entity, &Draggable, &mut Transform)>,
    mut held: Local<Option<(Entity, Vec2)>>,
) {
    let Some((position, is_new)) = press.0 else { return };
    if is_new {
        let offsets = things.iter().map(|(entity, Draggable(half), transform)| {
            (entity, transform.translation.xy() - position, *half)
        });
        let near =
            offsets.filter(|(_, offset, half)| offset.abs().cmplt(*half + GRAB_MARGIN).all());
        *held = near
            .min_by(|a, b| a.1.length().total_cmp(&b.1.length()))
            .map(|(entity, offset, _)| (entity, offset));
    }
    if let Some((entity, offset)) = *held
        && let Ok((.., mut transform)) = things.get_mut(entity)
    {
        transform.translation = (position + offset).clamp(FIELD / -2.0, FIELD / 2.0).extend(-1.0);
    }
}

fn light_the_ring(
    player: Single<Entity, Added<LightningPlayer>>,
    ring: Single<Entity, With<NeoPixelRing>>,
    mut commands: Commands,
) {
    commands
        .entity(*ring)
        .insert(LitByLightning::new(*player).with_color(Color::linear_rgba(0.3, 0.45, 1.0, 0.8)));
}
