//! The ways of cutting the GPU's fill cost change nothing visible.

use bevy::{
    camera::{RenderTarget, Viewport},
    render::render_resource::TextureFormat,
};

use super::*;

/// While a camera in perspective sees a lightning, every camera gets all its points and pixels.
fn in_full_detail(stage: &mut Stage) -> Picture {
    let image = Image::new_target_texture(4, 4, TextureFormat::Rgba8UnormSrgb, None);
    let target = RenderTarget::from(stage.world_mut().resource_mut::<Assets<Image>>().add(image));
    let transform = Transform::from_xyz(0.0, 0.0, 900.0);
    let camera = stage.spawn((Camera2d, target, Projection::Perspective(default()), transform));
    stage.warm_up();
    let picture = stage.shoot();
    stage.entity(camera).despawn();
    picture
}

fn worst_difference(a: &Picture, b: &Picture) -> f32 {
    let pairs = a.samples().zip(b.samples());
    pairs
        .map(|((_, a), (_, b))| (a.to_vec3() - b.to_vec3()).abs().max_element())
        .fold(0.0, f32::max)
}

#[test]
fn every_style_and_blend_keeps_its_picture() {
    render_test(|stage| {
        for (index, (name, mut style)) in LightningStyle::builtins().enumerate() {
            if style.pixels.size > 0.0 {
                continue;
            }
            for blend in [style.look.blend, BLENDS[index % 3]] {
                style.look.blend = blend;
                let lightning =
                    stage.spawn((test_lightning(), style.clone(), clock_with_both_bolts()));
                let (full, usual) = (in_full_detail(stage), stage.shoot());
                let fraction = usual.difference(&full) / full.total_luminance();
                assert!(fraction < 0.15, "{name}, {blend:?}: {fraction}");
                assert!(
                    fraction > 0.01 || name != "default",
                    "the reference must have more detail"
                );
                stage.entity(lightning).despawn();
            }
        }
    });
}

#[test]
fn a_tiled_halo_is_the_same_wherever_the_texels_fall() {
    render_test(|stage| {
        stage.insert_resource(LightningSettings::default().with_level_of_detail(false));
        let camera = stage.camera;
        for blend in BLENDS {
            let style =
                style_with(|style| (style.look.core_width, style.look.blend) = (0.0, blend));
            // It runs out of the view, where the filter still needs its light.
            let long = Lightning::between(LEFT * 1.5, RIGHT).with_seed(1);
            let lightning = stage.spawn((long, style, clock_with_both_bolts()));
            for index in 0..4 {
                let viewport = (index == 3).then(|| Viewport {
                    physical_position: UVec2::new(33, 21),
                    physical_size: UVec2::new(351, 263),
                    ..default()
                });
                stage.entity(camera).insert(at(Vec2::splat(index as f32)));
                stage.entity(camera).get_mut::<Camera>().unwrap().viewport = viewport;
                let (full, tiled) = (in_full_detail(stage), stage.shoot());
                let (worst, fraction) = (
                    worst_difference(&tiled, &full),
                    tiled.difference(&full) / full.total_luminance(),
                );
                assert!(fraction > 0.0, "{blend:?} was not tiled");
                assert!(
                    worst < 0.09 && fraction < 0.03,
                    "{blend:?}, case {index}: {worst}, {fraction}"
                );
            }
            stage.entity(lightning).despawn();
        }
    });
}

#[test]
fn halos_keep_their_z_order_among_sprites_and_opaque_meshes() {
    render_test(|stage| {
        for (x, z) in [(-90.0, 1.0), (-30.0, 3.0)] {
            let post = Sprite::from_color(Color::BLACK, Vec2::new(30.0, 300.0));
            stage.spawn((post, Transform::from_xyz(x, 0.0, z)));
        }
        for (x, z) in [(30.0, 5.0), (90.0, 7.0)] {
            spawn_mesh(stage, Vec2::new(30.0, 300.0), Color::BLACK, Vec3::new(x, 0.0, z));
        }
        for blend in BLENDS {
            let height = |index: usize| index as f32 * 56.0 - 112.0;
            let lightnings: Vec<Entity> = (0..5)
                .map(|index| {
                    let transform = Transform::from_xyz(0.0, height(index), 2.0 * index as f32);
                    stage.spawn((
                        test_lightning(),
                        straight_style(|look| look.blend = blend),
                        clock_with_both_bolts(),
                        transform,
                    ))
                })
                .collect();
            stage.warm_up();
            // The count of draw calls is that of an earlier frame.
            stage.shoot();
            let picture = stage.shoot();
            // One call fills the tiles. With max blending, each layer takes one more.
            let calls = diagnostic(stage, LightningDiagnostics::DRAW_CALLS);
            assert!(calls == 6.0 || blend == Blend::Max && calls < 12.0, "{blend:?}: {calls}");
            for (bolt, post) in (0..20).map(|pair| (pair / 4, pair % 4)) {
                // On the post's very edge, which a blurred one would not keep.
                let color = picture.at((post as f32 * 60.0 - 104.5, height(bolt) + 6.0));
                assert_eq!(color.blue > 0.1, bolt > post, "{blend:?}: bolt {bolt}, post {post}");
            }
            lightnings.into_iter().for_each(|lightning| stage.entity(lightning).despawn());
        }
    });
}

#[test]
fn thousands_of_blinding_halos_in_one_place_stay_white() {
    let mut stage = Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    stage.warm_up();
    let style = straight_style(|look| {
        (look.intensity, look.glow_color, look.core_width) = (20.0, Srgba::WHITE, 0.0)
    });
    for _ in 0..4000 {
        stage.spawn((
            Lightning::between(Vec2::X * -25.0, Vec2::X * 25.0),
            style.clone(),
            clock_with_both_bolts(),
        ));
    }
    let picture = stage.shoot();
    assert!((-20..20).every(|x| picture.at((x as f32, 0.0)) == LinearRgba::WHITE));
}

#[test]
fn tiles_of_all_blends_among_sprites_take_one_call_each_and_do_not_bleed() {
    render_test(|stage| {
        stage.insert_resource(LightningSettings::default().with_level_of_detail(false));
        for index in 0..12 {
            // Each runs out of the view, and so out of its tile.
            let direction = Vec2::from_angle(index as f32 * 0.52);
            let style = style_with(|style| {
                style.look.core_width = 0.0;
                style.look.blend = BLENDS[index % 3];
                style.look.glow_color = Color::hsl(index as f32 * 30.0, 1.0, 0.5).into();
            });
            let lightning =
                Lightning::between(direction * 50.0, direction * 450.0).with_seed(index as u64);
            let z = index as f32;
            stage.spawn((
                lightning,
                style,
                clock_with_both_bolts(),
                Transform::from_xyz(0.0, 0.0, z),
            ));
            stage.spawn((
                Sprite::from_color(Color::NONE, Vec2::ONE),
                Transform::from_xyz(0.0, 0.0, z + 0.5),
            ));
        }
        let full = in_full_detail(stage);
        stage.warm_up();
        let tiled = stage.shoot();
        // Three calls fill the tiles, and each of the four max layers is added to the scene in one.
        assert_eq!(diagnostic(stage, LightningDiagnostics::DRAW_CALLS), 12.0 + 3.0 + 4.0);
        let (worst, fraction) =
            (worst_difference(&tiled, &full), tiled.difference(&full) / full.total_luminance());
        assert!(worst < 0.15 && fraction < 0.05, "{worst}, {fraction}");
    });
}

#[test]
fn an_alpha_halo_covers_the_core_of_a_lightning_behind_it() {
    render_test(|stage| {
        let behind = straight_style(|look| (look.blend, look.core_width) = (Blend::Alpha, 8.0));
        let in_front = straight_style(|look| {
            (look.blend, look.core_width, look.glow_color) = (Blend::Alpha, 0.0, Srgba::BLACK)
        });
        stage.spawn((test_lightning(), behind, clock_with_both_bolts()));
        stage.warm_up();
        let uncovered = stage.shoot().at((0.0, 0.0)).red;
        stage.spawn((
            test_lightning(),
            in_front,
            clock_with_both_bolts(),
            Transform::from_xyz(0.0, 0.0, 1.0),
        ));
        let covered = stage.shoot().at((0.0, 0.0)).red;
        assert!(covered < 0.4 * uncovered, "{covered} of {uncovered}");
    });
}

#[test]
fn merged_flares_shine_as_those_of_each_bolt_would() {
    render_test(|stage| {
        let mut style = LightningStyle::plasma();
        (style.look.core_width, style.look.glow_width) = (0.0, 0.0);
        let lightning = stage.spawn((test_lightning(), style, clock_with_both_bolts()));
        let merged = stage.shoot();
        // Each bolt of a textured lightning draws its own flares.
        let image = stage.world_mut().resource_mut::<Assets<Image>>().add(Image::default());
        stage
            .entity(lightning)
            .insert(LightningTexture::new(image).with_width(0.0).with_halo(true));
        stage.warm_up();
        let separate = stage.shoot();
        let fraction = merged.difference(&separate) / separate.total_luminance();
        assert!(fraction > 0.0 && fraction < 0.08, "{fraction}");
    });
}
