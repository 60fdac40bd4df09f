//! Bevy 0.20 inserts a component for each sprite that changes, and panics if it has been despawned by then.

use crate::support::*;

#[test]
fn a_hit_or_a_strikes_end_can_despawn_a_sprite_that_changes_in_every_frame() {
    fn animate(mut sprites: Query<&mut Sprite>) {
        sprites.iter_mut().for_each(|mut sprite| sprite.flip_x ^= true);
    }
    Stage::run(
        |app| _ = app.add_plugins(LightningPlugin::default()).add_systems(Update, animate),
        |stage| {
            let sprite = || Sprite::from_color(Color::WHITE, Vec2::splat(9.0));
            for index in 0..4 {
                stage.spawn((ChainTarget, sprite(), at(Vec2::X * 30.0 * index as f32)));
            }
            stage.spawn((test_lightning(), Strike::default(), sprite()));
            let chain = stage.spawn((ChainLightning::new(Vec2::Y * 50.0), sprite()));
            stage.entity(chain).observe(|hop: On<ChainHop>, mut commands: Commands| {
                commands.entity(hop.target).despawn();
            });
            (0..24).for_each(|_| stage.run_frame(4 * FRAME));
            assert_eq!(count::<Sprite>(stage), 0);
        },
    );
}
