//! Builds towers where the player clicks, and draws them.

use bevy::{post_process::bloom::Bloom, prelude::*};

use crate::{landscape::ground_height, shapes::Shapes, towers};

/// Building one more takes down the oldest.
const MAX_TOWERS: usize = 6;

/// The kind of tower that a click builds.
#[derive(Resource, Clone, Copy, Debug, Default)]
pub enum TowerKind {
    #[default]
    Coil,
    Beam,
    Rod,
}

/// The standing towers, oldest first.
#[derive(Resource, Default)]
struct Towers(Vec<Entity>);

pub fn plugin(app: &mut App) {
    app.init_resource::<TowerKind>()
        .init_resource::<Towers>()
        .add_systems(Startup, build_first_towers)
        .add_systems(Update, (choose_kind, build_on_click).chain());
}

fn build_first_towers(mut towers: ResMut<Towers>, mut shapes: Shapes, mut commands: Commands) {
    for (kind, x) in [(TowerKind::Coil, -370.0), (TowerKind::Beam, 190.0), (TowerKind::Rod, 440.0)]
    {
        towers.0.push(build(kind, x, &mut shapes, &mut commands));
    }
}

fn choose_kind(keys: Res<ButtonInput<KeyCode>>, mut kind: ResMut<TowerKind>) {
    for key in keys.get_just_pressed() {
        match key {
            KeyCode::Digit1 => *kind = TowerKind::Coil,
            KeyCode::Digit2 => *kind = TowerKind::Beam,
            KeyCode::Digit3 => *kind = TowerKind::Rod,
            _ => {}
        }
    }
}

fn build_on_click(
    (buttons, window): (Res<ButtonInput<MouseButton>>, Single<&Window>),
    camera: Single<(&Camera, &GlobalTransform), With<Bloom>>,
    (kind, mut towers): (Res<TowerKind>, ResMut<Towers>),
    mut shapes: Shapes,
    mut commands: Commands,
) {
    let cursor = window.cursor_position().filter(|_| buttons.just_pressed(MouseButton::Left));
    let Some(point) =
        cursor.and_then(|cursor| camera.0.viewport_to_world_2d(camera.1, cursor).ok())
    else {
        return;
    };
    towers.0.push(build(*kind, point.x, &mut shapes, &mut commands));
    if towers.0.len() > MAX_TOWERS {
        commands.entity(towers.0.remove(0)).despawn();
    }
}

/// Spawns a tower's meshes, and at its tip a child that is the weapon.
fn build(kind: TowerKind, x: f32, shapes: &mut Shapes, commands: &mut Commands) -> Entity {
    let (stone, steel, copper) =
        (Color::srgb(0.3, 0.31, 0.4), Color::srgb(0.62, 0.66, 0.76), Color::srgb(0.8, 0.45, 0.25));
    let (height, glow, arm): (f32, Color, fn(&mut EntityCommands)) = match kind {
        TowerKind::Coil => (112.0, Color::linear_rgb(0.9, 1.3, 3.5), towers::make_coil),
        TowerKind::Beam => (96.0, Color::linear_rgb(0.6, 3.0, 1.2), towers::make_beam),
        TowerKind::Rod => (150.0, Color::linear_rgb(2.0, 1.5, 0.5), towers::make_rod),
    };
    let at = |y: f32, z: f32| vec3(0.0, y, z);
    let mut parts = vec![
        shapes.part(
            Triangle2d::new(vec2(-26.0, -20.0), vec2(26.0, -20.0), vec2(0.0, 62.0)),
            stone,
            at(0.0, 0.1),
        ),
        shapes.part(Rectangle::new(4.0, height), steel, at(height / 2.0, 0.0)),
        shapes.glow(Vec2::splat(26.0), glow.with_alpha(0.1), at(height, -0.1)),
    ];
    match kind {
        TowerKind::Coil => {
            let turns = [50.0, 59.0, 68.0, 77.0, 86.0];
            parts.extend(
                turns.map(|y| shapes.part(Ellipse::new(22.0 - y / 7.0, 3.0), copper, at(y, 0.2))),
            );
            parts.push(shapes.part(Ellipse::new(21.0, 7.0), steel, at(height - 12.0, 0.2)));
            parts.push(shapes.part(Circle::new(7.0), glow, at(height, 0.3)));
        }
        TowerKind::Beam => {
            parts.push(shapes.part(Annulus::new(15.0, 19.0), steel, at(height, 0.2)));
            parts.push(shapes.part(Rhombus::new(12.0, 22.0), glow, at(height, 0.3)));
        }
        TowerKind::Rod => {
            parts.extend(
                [105.0, 122.0]
                    .map(|y| shapes.part(Rectangle::new(90.0 - 0.6 * y, 2.5), steel, at(y, 0.2))),
            );
            parts.push(shapes.part(Circle::new(4.5), glow, at(height, 0.3)));
        }
    }
    let mut tower =
        commands.spawn((Transform::from_xyz(x, ground_height(x), -2.0), Visibility::default()));
    tower.with_children(|tower| {
        parts.into_iter().for_each(|part| _ = tower.spawn(part));
        arm(&mut tower.spawn(Transform::from_translation(at(height, 7.0))));
    });
    tower.id()
}
