use bevy::{
    camera::visibility::RenderLayers,
    sprite::{Anchor, SpriteScalingMode},
};

use super::*;

/// Many short, smooth arcs, which together draw the outline.
fn tracing_aura() -> impl Bundle {
    let mut style = one_straight_bolt(|look| (look.core_width, look.glow_width) = (2.0, 0.0));
    style.animation.lifetime = 1.0;
    (LightningAura::default().with_arcs(64).with_length(0.04).with_seed(1), style)
}

#[track_caller]
fn assert_outline(picture: &Picture, expected: Rect) {
    let area = lit_area(picture).expect("an aura");
    assert!(
        area.min.abs_diff_eq(expected.min, 4.5) && area.max.abs_diff_eq(expected.max, 4.5),
        "{area:?}"
    );
    assert_eq!(letter(picture.at(expected.center())), '.');
}

#[test]
fn an_aura_follows_the_opaque_part_of_its_sprite() {
    render_test(|stage| {
        // The first frame is solid at its top left, with a speck elsewhere. The second is solid on its right.
        let image = add_image(stage, image_of(&["ww.....w", "ww.....w", ".......w", "...w...w"]));
        let layout = TextureAtlasLayout::from_grid(UVec2::splat(4), 2, 1, None, None);
        let layout = stage.world_mut().resource_mut::<Assets<TextureAtlasLayout>>().add(layout);
        let sprite = Sprite {
            color: Color::NONE,
            custom_size: Some(vec2(160.0, 120.0)),
            ..Sprite::from_atlas_image(image.clone(), layout.into())
        };
        let entity = stage.spawn((sprite.clone(), tracing_aura()));
        assert_outline(&settled(stage), Rect::new(-80.0, 0.0, 0.0, 60.0));

        let changes: [(fn(&mut Sprite), Anchor, Rect); 8] = [
            (
                |it| it.image_mode = SpriteImageMode::Scale(SpriteScalingMode::FitEnd),
                Anchor::CENTER,
                Rect::new(-40.0, 0.0, 20.0, 60.0),
            ),
            (
                |it| it.image_mode = SpriteImageMode::Scale(SpriteScalingMode::FillStart),
                Anchor::CENTER,
                Rect::new(-80.0, -20.0, 0.0, 60.0),
            ),
            (|it| it.flip_x = true, Anchor::CENTER, Rect::new(0.0, 0.0, 80.0, 60.0)),
            (|it| it.flip_y = true, Anchor::CENTER, Rect::new(-80.0, -60.0, 0.0, 0.0)),
            (|_| {}, Anchor::BOTTOM_LEFT, Rect::new(0.0, 60.0, 80.0, 120.0)),
            (
                |it| it.texture_atlas.as_mut().unwrap().index = 1,
                Anchor::CENTER,
                Rect::new(40.0, -60.0, 80.0, 60.0),
            ),
            (
                |it| it.rect = Some(Rect::new(1.0, 0.0, 3.0, 2.0)),
                Anchor::CENTER,
                Rect::new(-80.0, -60.0, 0.0, 60.0),
            ),
            (
                |it| (it.image, it.texture_atlas) = default(),
                Anchor::CENTER,
                Rect::new(-80.0, -60.0, 80.0, 60.0),
            ),
        ];
        for (change, anchor, expected) in changes {
            let mut changed = sprite.clone();
            change(&mut changed);
            stage.entity(entity).insert((changed, anchor));
            assert_outline(&stage.shoot(), expected);
        }

        stage.entity(entity).insert(sprite);
        let repainted = image_of(&["........", "........", "..ww....", "..ww...."]);
        stage.world_mut().resource_mut::<Assets<Image>>().insert(&image, repainted).unwrap();
        assert_outline(&settled(stage), Rect::new(0.0, -60.0, 80.0, 0.0));
    });
}

#[test]
fn an_aura_follows_a_mesh_under_a_parent_and_hits_nothing() {
    render_test(|stage| {
        let mesh = stage.world_mut().resource_mut::<Assets<Mesh>>().add(Annulus::new(2.0, 3.0));
        let parent = stage
            .spawn((at(vec2(50.0, 20.0)).with_scale(vec3(20.0, 10.0, 1.0)), Visibility::default()));
        let entity = stage.spawn((Mesh2d(mesh), ChildOf(parent), tracing_aura()));
        let picture = settled(stage);
        assert_outline(&picture, Rect::new(-10.0, -10.0, 110.0, 50.0));
        assert_eq!(letter(picture.at((50.0, 40.0))), '.', "a hole has no arcs");
        assert!(stage.world().get::<Children>(entity).is_none());
        assert_eq!(with_query(stage, |query| query.touching(Vec2::ZERO, 1000.0).count()), 0);
    });
}

#[test]
fn an_aura_ends_with_its_entity_and_leaves_nothing_behind() {
    render_test(|stage| {
        let ends: [fn(EntityWorldMut); 6] = [
            |it| it.despawn(),
            |mut it| _ = it.remove::<LightningAura>(),
            |mut it| _ = it.insert(Disabled),
            |mut it| _ = it.insert(Visibility::Hidden),
            |mut it| _ = it.insert(RenderLayers::layer(1)),
            |mut it| _ = it.insert(LightningTint(Color::NONE)),
        ];
        let entities = count::<InheritedVisibility>(stage);
        for (index, end) in ends.into_iter().enumerate() {
            let entity = stage.spawn((
                Sprite::from_color(Color::NONE, Vec2::splat(64.0)),
                LightningAura::default(),
            ));
            assert!(lit_area(&stage.shoot()).is_some(), "it shows in its first frame");
            end(stage.entity(entity));
            assert_eq!(lit_area(&stage.shoot()), None, "{index}");
            _ = stage.world_mut().try_despawn(entity);
        }
        let saved = stage.spawn((Sprite::default(), LightningAura::default()));
        stage.shoot();
        assert!(
            stage.world().get::<LightningStyle>(saved).is_none(),
            "a later effect would inherit it"
        );
        let mut arcs =
            stage.world_mut().query_filtered::<Entity, (With<RenderLayers>, Without<Transform>)>();
        let arcs: Vec<Entity> = arcs.iter(stage.world()).collect();
        assert_eq!(copy_via_scene(stage, &arcs).len(), 3);
        stage.entity(saved).despawn();
        stage.shoot();
        assert_eq!(count::<InheritedVisibility>(stage), entities);
    });
}

#[test]
fn a_bad_aura_gives_one_warning_for_each_cause() {
    let stage = &mut Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    stage.logs.listen();
    let aura = LightningAura::default().with_arcs(u32::MAX).with_length(f32::NAN).with_speed(-1.0);
    let clear = add_image(stage, image_of(&["."]));
    let off_the_image = Sprite {
        rect: Some(Rect { min: Vec2::NAN, max: Vec2::splat(1e30) }),
        color: Color::NONE,
        ..default()
    };
    stage.spawn((aura, Sprite::from_image(clear)));
    stage.spawn((aura, off_the_image, LightningCloud::default().with_radius(f32::NAN)));
    stage.spawn(aura);
    assert_eq!(lit_area(&settled(stage)), None);
    stage.logs.expect(&[
        "LightningAura::arcs",
        "LightningAura::length",
        "LightningAura::speed",
        "needs a `Sprite`",
        "LightningCloud::radius",
    ]);
}

#[test]
fn an_aura_on_another_entity_leaves_the_style_of_that_entity_alone() {
    render_test(|stage| {
        let sprite = Sprite::from_color(Color::NONE, vec2(160.0, 120.0));
        let turret = stage.spawn((sprite, LightningStyle::hellfire(), at(vec2(20.0, 10.0))));
        let aura = stage.spawn((tracing_aura(), ChildOf(turret)));
        stage.world_mut().get_mut::<LightningAura>(aura).unwrap().body =
            LightningAura::on(turret).body;
        assert_outline(&settled(stage), Rect::new(-60.0, -50.0, 100.0, 70.0));
        stage.world_mut().despawn(aura);
        assert_eq!(lit_area(&settled(stage)), None);
        assert_eq!(stage.world().get(turret), Some(&LightningStyle::hellfire()));
    });
}

/// The fraction of a circle around the origin that has arcs on it.
fn lit_fraction(picture: &Picture, radius: f32) -> f32 {
    let has_arc = |step: &u16| {
        let direction = Vec2::from_angle(f32::from(*step).to_radians());
        (-6..=6).any(|offset| picture.at(direction * (radius + offset as f32)).blue > 0.05)
    };
    (0..360).filter(has_arc).count() as f32 / 360.0
}

#[test]
fn an_aura_goes_all_around_translucent_and_thin_shapes() {
    render_test(|stage| {
        // The alpha at each distance from the centre.
        let shapes: [(&str, fn(f32) -> u8); 4] = [
            ("ghost", |it| if it < 100.0 { 102 } else { 0 }),
            ("ghost with an opaque eye", |it| {
                if it < 20.0 {
                    255
                } else if it < 100.0 {
                    102
                } else {
                    0
                }
            }),
            ("body with a shadow", |it| {
                if it < 100.0 {
                    255
                } else if it < 127.0 {
                    60
                } else {
                    0
                }
            }),
            ("ring", |it| if (99.0..101.0).contains(&it) { 255 } else { 0 }),
        ];
        let entity = stage.spawn((Sprite::default(), tracing_aura()));
        for (name, alpha) in shapes {
            let image = painted(UVec2::splat(256), |x, y| {
                [255, 255, 255, alpha(uvec2(x, y).as_vec2().distance(Vec2::splat(127.5)))]
            });
            let sprite =
                Sprite { color: Color::NONE, ..Sprite::from_image(add_image(stage, image)) };
            stage.entity(entity).insert(sprite);
            let lit = lit_fraction(&settled(stage), 100.0);
            assert!(lit > 0.9, "{name}: {lit}");
        }
        let ring = stage.world_mut().resource_mut::<Assets<Mesh>>().add(Annulus::new(99.5, 100.0));
        stage.entity(entity).remove::<Sprite>().insert(Mesh2d(ring));
        let lit = lit_fraction(&settled(stage), 100.0);
        assert!(lit > 0.9, "mesh: {lit}");
    });
}

#[test]
fn an_aura_follows_the_rectangle_of_a_render_target() {
    render_test(|stage| {
        let target = Image::new_target_texture(160, 120, TextureFormat::Rgba8UnormSrgb, None);
        let sprite = Sprite::from_image(add_image(stage, target));
        stage.spawn((sprite, tracing_aura()));
        assert_outline(&settled(stage), Rect::new(-80.0, -60.0, 80.0, 60.0));
    });
}
