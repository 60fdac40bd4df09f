//! The game that `scripts/check-recipes` builds around the code in `docs/recipes.md`.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

fn main() {
    rapier::check();
    kira::check();
}

fn game() -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, AssetPlugin::default(), TransformPlugin, LightningPlugin::default()));
    app
}

mod rapier {
    use std::f32::consts::TAU;

    use super::*;

    include!("rapier_recipe.rs");

    /// The recipe turns a circle into a polygon, and a bolt stops a little short of a surface.
    const TOLERANCE: f32 = 1.0;

    pub fn check() {
        let app = &mut game();
        app.add_plugins(RapierPhysicsPlugin::<NoUserData>::default()).add_systems(Update, copy_colliders);
        app.finish();
        let corners = [vec2(-30.0, -10.0), vec2(25.0, -20.0), vec2(15.0, 20.0), vec2(-20.0, 25.0)];
        let shapes = [
            Collider::ball(20.0),
            Collider::cuboid(30.0, 10.0),
            Collider::capsule_x(20.0, 8.0),
            Collider::capsule_y(20.0, 8.0),
            Collider::triangle(corners[0], corners[1], corners[2]),
            Collider::convex_hull(&corners).unwrap(),
        ];
        let scales =
            [None, Some(ColliderScale::Relative(vec2(2.0, 0.5))), Some(ColliderScale::Absolute(vec2(0.6, 1.5)))];
        let mut worst = 0f32;
        for (index, shape) in shapes.into_iter().enumerate() {
            let entity = app.world_mut().spawn(shape.clone()).id();
            for (scale, size) in scales.into_iter().flat_map(|it| [(it, Vec2::ONE), (it, vec2(1.5, 0.8))]) {
                let turned = Transform::from_rotation(Quat::from_rotation_z(0.4));
                app.world_mut().entity_mut(entity).insert(turned.with_scale(size.extend(1.0)));
                if let Some(scale) = scale.filter(|_| size == Vec2::ONE) {
                    app.world_mut().entity_mut(entity).insert(scale);
                }
                (0..2).for_each(|_| app.update());
                for from in (0..8).map(|step| Vec2::from_angle(0.4 + step as f32 * TAU / 8.0) * 200.0) {
                    // Rapier stretches a round shape only roughly, so the ray is scaled in its place.
                    let rapiers_scale = app.world().get::<Collider>(entity).unwrap().scale();
                    let local = Vec2::from_angle(-0.4).rotate(from) / rapiers_scale;
                    let hit = shape.cast_ray_and_get_normal(Vec2::ZERO, 0.0, local, -local / 200.0, 400.0, true);
                    let (expected, found) = (hit.unwrap().time_of_impact, reach(app, from));
                    // The error is measured across the surface, since a grazing ray would magnify it.
                    let normal = (hit.unwrap().normal / rapiers_scale).normalize();
                    let error = ((found - expected) * normal.dot(local * rapiers_scale / 200.0)).abs();
                    assert!(error < TOLERANCE, "shape {index}, {scale:?}, {size}, {from}: {found} for {expected}");
                    worst = worst.max(error);
                }
            }
            app.world_mut().entity_mut(entity).remove::<Collider>();
            assert_eq!(reach(app, Vec2::X * 200.0), 400.0, "a collider that was removed still blocks");
            app.world_mut().entity_mut(entity).insert(Collider::ball(5.0));
            app.update();
            app.world_mut().despawn(entity);
        }
        println!("Bolts stop within {worst:.1} units of where Rapier's rays do.");
    }

    /// How far a straight lightning gets that is aimed through the origin.
    fn reach(app: &mut App, from: Vec2) -> f32 {
        let lightning = app.world_mut().spawn((Lightning::between(from, -from), Routing::Straight)).id();
        app.update();
        let end = move |query: LightningQuery| *query.bolts(lightning)[0].paths[0].points.last().unwrap();
        let end = bevy::ecs::system::RunSystemOnce::run_system_once(app.world_mut(), end).unwrap();
        app.world_mut().despawn(lightning);
        end.distance(from)
    }
}

mod kira {
    use std::time::{Duration, Instant};

    use super::*;

    include!("kira_recipe.rs");

    pub fn check() {
        let app = &mut game();
        app.add_plugins((AudioPlugin, lightning_sounds));
        app.finish();
        let silence = listen(app, 1.0);
        app.world_mut().spawn((Lightning::between(Vec2::ZERO, Vec2::X * 300.0), Strike::default()));
        let zap = listen(app, 2.0);
        let storm = Storm::between(Rect::new(0.0, 400.0, 9.0, 409.0), default()).with_rate(5.0);
        app.world_mut().spawn(storm).observe(|struck: On<Struck>, mut commands: Commands| {
            commands.entity(struck.spawner.unwrap()).despawn();
        });
        let thunder = listen(app, 14.0);
        println!("Kira played a zap for {zap:.2} seconds, and thunder for {thunder:.2}.");
        assert!(silence == 0.0 && (0.1..0.8).contains(&zap) && thunder > 3.0);
        assert!(app.world().resource::<Assets<AudioSource>>().is_empty(), "the samples are freed");
    }

    /// Runs the game in real time, and returns for how many seconds the recording is audible.
    fn listen(app: &mut App, seconds: f32) -> f32 {
        let recording = || std::fs::read("heard.raw").expect("the script records to this file");
        let (started, before) = (Instant::now(), recording().len() / 2 * 2);
        while started.elapsed().as_secs_f32() < seconds {
            app.update();
            std::thread::sleep(Duration::from_millis(10));
        }
        let is_audible = |bytes: &[u8]| i16::from_le_bytes([bytes[0], bytes[1]]).unsigned_abs() > 300;
        let hundredths = recording()[before..].chunks(882).filter(|it| it.chunks_exact(2).any(is_audible)).count();
        hundredths as f32 / 100.0
    }
}
