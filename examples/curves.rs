//! The subdivision, level by level: an fBm curve, and a bolt's generations with its strip and
//! normals.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui};
use bevy_prototype_lyon::prelude::*;
use lightning_core::{
    Animation, Bolt, BoltShapes, Branches, Course, Detail, FbmCurve, Joint, Recipe, StripStyle,
    Strips, Subject, Tracer,
};

const LEFT: f32 = -260.0;
const RIGHT: f32 = 600.0;
const STRIP_HALF_WIDTH: f32 = 9.0;

#[derive(Resource, Clone, PartialEq)]
struct Controls {
    hurst: f32,
    levels: u32,
    seed: u64,
    generations: u32,
}

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, ShapePlugin, EguiPlugin::default()))
        .insert_resource(ClearColor(Color::srgb(0.04, 0.04, 0.08)))
        .insert_resource(Controls { hurst: 0.6, levels: 9, seed: 1, generations: 4 })
        .add_systems(Startup, |mut commands: Commands| _ = commands.spawn(Camera2d))
        .add_systems(EguiPrimaryContextPass, show_controls)
        .add_systems(
            Update,
            (erase, draw_curve, draw_bolt).chain().run_if(resource_changed::<Controls>),
        )
        .run();
}

fn show_controls(mut contexts: EguiContexts, mut controls: ResMut<Controls>) -> Result {
    let mut edited = controls.clone();
    egui::Window::new("Subdivision").resizable(false).show(contexts.ctx_mut()?, |ui| {
        ui.add(egui::Slider::new(&mut edited.seed, 0..=99).text("seed"));
        ui.heading("fBm curve");
        ui.add(egui::Slider::new(&mut edited.hurst, 0.0..=1.0).text("H"));
        ui.add(egui::Slider::new(&mut edited.levels, 0..=12).text("levels"));
        ui.heading("Bolt");
        ui.add(egui::Slider::new(&mut edited.generations, 0..=7).text("generations"));
        if ui.button("Next generation").clicked() {
            edited.generations = (edited.generations + 1) % 8;
        }
    });
    controls.set_if_neq(edited);
    Ok(())
}

fn erase(drawings: Query<Entity, With<Shape>>, mut commands: Commands) {
    drawings.iter().for_each(|drawing| commands.entity(drawing).despawn());
}

fn draw_curve(controls: Res<Controls>, mut commands: Commands) -> Result {
    let curve = FbmCurve::new(controls.seed, controls.levels, controls.hurst)?;
    let (values, last) = (curve.values(), curve.values().len() - 1);
    // Rough curves swing further. The scale does not depend on the levels, so points stay in place.
    let height: f32 = 50.0.lerp(170.0, controls.hurst);
    let point_at = |index: usize| {
        Vec2::new(
            LEFT.lerp(RIGHT, index as f32 / last as f32),
            180.0 + height * (values[index] - values[last] / 2.0),
        )
    };
    commands.spawn(lines(
        (0..last).map(|index| (point_at(index), point_at(index + 1))),
        Color::srgb(1.0, 0.8, 0.25),
        1.5,
        0.0,
    ));
    Ok(())
}

fn draw_bolt(controls: Res<Controls>, mut commands: Commands) {
    let shape = lightning_core::Shape::default()
        .with_detail(Detail::Generations(controls.generations))
        .with_offset(lightning_core::Offset::Relative(0.09));
    let recipe = Recipe::new(shape, Branches::default(), Animation::default().with_jitter(0.0));
    let course = Course::between(Vec2::new(LEFT, -170.0), Vec2::new(RIGHT, -170.0));
    let (mut tracer, mut strips): (Tracer, Strips) = default();
    let subject = Subject::new(&recipe, &course, controls.seed);
    strips.extrude(
        tracer.trace(&subject, &Bolt::default(), &mut BoltShapes::default()),
        StripStyle::default(),
    );

    let side = |joint: &Joint, reach: f32| {
        joint.position() + joint.normal() * joint.width() * STRIP_HALF_WIDTH * reach
    };
    let quads = || strips.joints().windows(2).filter(|pair| !pair[0].is_last());
    let edges = quads().flat_map(|pair| {
        [(1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)].map(|(a, b)| (side(&pair[0], a), side(&pair[1], b)))
    });
    let normals = strips.joints().iter().map(|joint| (side(joint, -1.0), side(joint, 2.4)));
    commands.spawn(lines(edges, Color::srgb(0.3, 0.42, 0.9), 1.0, 0.0));
    commands.spawn(lines(normals, Color::srgb(1.0, 0.35, 0.4), 1.0, 1.0));
    commands.spawn(lines(
        quads().map(|pair| (pair[0].position(), pair[1].position())),
        Color::WHITE,
        2.0,
        2.0,
    ));
}

fn lines(
    segments: impl Iterator<Item = (Vec2, Vec2)>,
    color: Color,
    width: f32,
    z: f32,
) -> impl Bundle {
    let path = segments.fold(ShapePath::new(), |path, (from, to)| path.move_to(from).line_to(to));
    (ShapeBuilder::with(&path).stroke((color, width)).build(), Transform::from_xyz(0.0, 0.0, z))
}
