//! Images as asset packs ship them: padded, upright, packed in an atlas, or with spare cells.

use bevy::render::{renderer::RenderDevice, settings::WgpuFeatures};

use super::*;

#[test]
fn the_margins_of_an_image_change_nothing() {
    render_test(|stage| {
        let mut style = LightningStyle::classic();
        style.animation.bolts = 1;
        let line = |rows: std::ops::Range<u32>, height, margin: [u8; 4]| {
            painted(uvec2(256, height), |_, y| if rows.contains(&y) { [255; 4] } else { margin })
        };
        let tight = LightningTexture::new(add_image(stage, line(1..9, 10, [0; 4])));
        let bolt = stage.spawn((test_lightning(), style, tight));
        let expected = settled(stage);
        assert!(lit_area(&expected).unwrap().height() > 30.0, "the bolt is crooked");
        for (rows, margin) in
            [(124..132, [0; 4]), (20..28, [255, 255, 255, 0]), (124..132, [0, 0, 0, 255])]
        {
            let padded = add_image(stage, line(rows, 256, margin));
            stage.entity(bolt).insert(LightningTexture::new(padded));
            let picture = settled(stage);
            let pairs = picture.samples().zip(expected.samples());
            let changed = pairs.filter(|((_, a), (_, b))| (a.blue - b.blue).abs() > 0.1).count();
            assert!(changed < 20, "{changed} pixels differ with a margin of {margin:?}");
        }
    });
}

#[test]
fn a_part_of_an_atlas_can_be_upright_and_have_spare_cells() {
    render_test(|stage| {
        let atlas = add_image(stage, image_of(&["wwwww", "wrgbw", "wbr.w", "wwwww"]));
        let part = |rect| LightningTexture::new(atlas.clone()).with_width(100.0).with_rect(rect);
        let square = part(Rect::new(1.0, 1.0, 3.0, 3.0));
        let bolt = stage.spawn((test_lightning(), one_straight_bolt(|_| {}), square.clone()));
        let rows = |picture: Picture| [row(&picture, 20.0), row(&picture, -20.0)];
        assert_eq!(rows(settled(stage)), ["rgrgrg", "brbrbr"]);
        // Its top is at the start, and it is not mirrored.
        stage.entity(bolt).insert(square.with_vertical(true));
        assert_eq!(rows(stage.shoot()), ["grgrgr", "rbrbrb"]);

        let sheet = part(Rect::new(1.0, 1.0, 4.0, 3.0)).with_grid(uvec2(3, 2));
        for (frames, expected) in [(0..5, "rgbbrrgb"), (1..3, "gbgbgbgb")] {
            set_clock(stage, bolt, 0.0);
            stage
                .entity(bolt)
                .insert(sheet.clone().with_frames(frames).with_frames_per_second(1.0));
            let played = (0..8).map(|second| {
                set_clock(stage, bolt, second as f32);
                letter(stage.shoot().at((10.0, 10.0)))
            });
            assert_eq!(played.collect::<String>(), expected);
        }
    });
}

#[test]
fn a_part_or_frames_outside_the_image_give_one_warning_each() {
    let stage = &mut Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    stage.logs.listen();
    let texture = LightningTexture::new(add_image(stage, image_of(&["g"]))).with_width(40.0);
    let bolt = stage.spawn((test_lightning(), one_straight_bolt(|_| {})));
    for bad in [
        texture.clone().with_rect(Rect { min: Vec2::NAN, max: Vec2::ONE }),
        texture.clone().with_rect(Rect::new(0.0, 0.0, 1e30, 1.0)),
        texture.clone().with_rect(Rect::EMPTY),
        texture.clone().with_frames(0..0),
        texture.clone().with_frames(7..u32::MAX),
        texture.clone().with_grid(UVec2::splat(256)),
    ] {
        stage.entity(bolt).insert(bad);
        assert_eq!(row(&settled(stage), 5.0), "gggggg");
    }
    stage.logs.expect(&[
        "LightningTexture::rect",
        "LightningTexture::frame_count",
        "LightningTexture::first_frame",
    ]);
}

#[test]
fn an_image_of_floats_is_drawn_where_a_sprite_could_show_it() {
    let stage = &mut Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    let features = stage.world().resource::<RenderDevice>().features();
    assert!(features.contains(WgpuFeatures::FLOAT32_FILTERABLE), "this test needs that feature");
    let mut image = image_of(&["."]);
    image.texture_descriptor.format = TextureFormat::Rgba32Float;
    image.data = Some([0.0_f32, 1.0, 0.0, 1.0].map(f32::to_le_bytes).concat());
    let texture = LightningTexture::new(add_image(stage, image)).with_width(40.0);
    stage.spawn((test_lightning(), one_straight_bolt(|_| {}), texture));
    assert_eq!(row(&settled(stage), 15.0), "gggggg");
}
