//! A speed that changes must not move what it has already moved.

use super::*;

#[test]
fn nothing_jumps_when_a_speed_changes() {
    render_test(|stage| {
        let image = add_image(stage, image_of(&["rgbw"]));
        let texture = LightningTexture::new(image).with_width(30.0);
        let style = || one_straight_bolt(|_| {});
        let mut sparkling = style();
        sparkling.sparks = Sparks::default().with_rate(40.0);
        let scrolled = (test_lightning(), style(), texture.clone().with_scroll(1.0));
        let sheet = texture.with_grid(uvec2(4, 1)).with_frames_per_second(1.0);
        let aura = (Sprite::from_color(Color::NONE, Vec2::splat(80.0)), LightningAura::default());
        let cases: [(Entity, fn(&mut EntityWorldMut)); 4] = [
            (stage.spawn(scrolled), |it| it.get_mut::<LightningTexture>().unwrap().scroll *= 1.02),
            (stage.spawn((test_lightning(), style(), sheet, at(Vec2::Y * 60.0))), |it| {
                it.get_mut::<LightningTexture>().unwrap().frames_per_second *= 1.1;
            }),
            (stage.spawn((aura, at(Vec2::Y * -80.0))), |it| {
                it.get_mut::<LightningAura>().unwrap().speed *= 1.02;
            }),
            (stage.spawn((test_lightning(), sparkling, at(Vec2::Y * 110.0))), |it| {
                it.get_mut::<LightningStyle>().unwrap().sparks.rate += 0.1;
            }),
        ];
        cases.iter().for_each(|(entity, _)| set_clock(stage, *entity, 20.3));
        let mut before = settled(stage);
        let mut jumps = Vec::new();
        for (entity, speed_up) in cases {
            speed_up(&mut stage.entity(entity));
            let after = stage.shoot();
            let pairs = after.samples().zip(before.samples());
            jumps.push(pairs.filter(|((_, a), (_, b))| (a.blue - b.blue).abs() > 0.3).count());
            before = after;
        }
        assert!(jumps.iter().all(|pixels| *pixels < 10), "{jumps:?}");
    });
}
