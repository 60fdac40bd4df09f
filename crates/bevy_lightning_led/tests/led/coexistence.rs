//! Rings and LEDs in a game that pauses, speeds up, clones, saves and pools them.

use bevy::{ecs::entity_disabling::Disabled, world_serialization::DynamicWorldBuilder};
use offscreen::Stage;

use crate::{
    rendered::{render_test, wait_for_sprites},
    *,
};

fn lit_ring() -> NeoPixelRing {
    let mut ring = NeoPixelRing::default();
    ring.fill([255; 3]);
    ring
}

#[test]
fn with_reduced_flashing_leds_still_switch_off_in_a_pause() {
    let mut app = headless();
    app.insert_resource(ReducedFlashing(true));
    let [ring, led] =
        [app.world_mut().spawn(lit_ring()).id(), app.world_mut().spawn(LedFlicker::default()).id()];
    sample_frames(&mut app, ring, 300, LEVEL_DURATION, |_: &NeoPixelRing| ());
    app.world_mut().resource_mut::<Time<Virtual>>().pause();
    app.world_mut().get_mut::<NeoPixelRing>(ring).unwrap().clear();
    app.world_mut().get_mut::<LedFlicker>(led).unwrap().style.tint.rgb = [0; 3];
    let reds = sample_frames(&mut app, ring, 320, LEVEL_DURATION, |ring: &NeoPixelRing| {
        ring.output().next().unwrap().r
    });
    assert_eq!((reds[0], reds[319]), (255, 0));
    assert_eq!(app.world().get::<LedFlicker>(led).unwrap().color(), LinearRgba::BLACK);
}

#[test]
fn reduced_flashing_holds_in_fast_forward() {
    let mut stage = Stage::cold_pipelined(|app| _ = app.add_plugins(LedPlugin::default()));
    let camera = stage.camera;
    stage.entity(camera).insert(Msaa::Off);
    stage.insert_resource(ReducedFlashing(true));
    stage.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(8.0);
    let neon = FlickerStyle::failing_neon();
    stage.spawn(NeoPixelRing::default().with_style(neon).with_seed(1));
    let led = LedFlicker::new(neon).with_seed(1).with_exposure(4.0);
    stage.spawn((led, Sprite::sized(Vec2::splat(30.0))));
    stage.warm_up();
    assert!((1..=3).contains(&stage.worst_flash_rate(2)));
}

#[test]
fn a_ring_that_is_copied_with_its_children_is_one_ring() {
    let copiers: [fn(&mut World, Entity) -> Entity; 3] = [
        |world, ring| world.entity_mut(ring).clone_and_spawn(),
        |world, ring| {
            world.entity_mut(ring).clone_and_spawn_with_opt_out(|it| _ = it.linked_cloning(true))
        },
        |world, ring| {
            let registry = world.resource::<AppTypeRegistry>().clone();
            let family = world.get::<Children>(ring).unwrap().iter().chain([ring]);
            let scene = DynamicWorldBuilder::from_world(world, &registry.read())
                .extract_entities(family)
                .build();
            let mut map = default();
            scene.write_to_world(world, &mut map).unwrap();
            map[&ring]
        },
    ];
    render_test(|stage| {
        for copy in copiers {
            let ring = stage.spawn(lit_ring());
            stage.warm_up();
            let parts = stage.world().get::<Children>(ring).unwrap().len();
            let copy = copy(stage.world_mut(), ring);
            stage.entity(ring).get_mut::<NeoPixelRing>().unwrap().clear();
            stage
                .entity(copy)
                .insert(Visibility::Hidden)
                .get_mut::<NeoPixelRing>()
                .unwrap()
                .clear();
            wait_for_sprites(stage);
            let dark = stage.shoot();
            stage.entity(ring).despawn();
            stage.entity(copy).insert(Visibility::Visible);
            stage.warm_up();
            wait_for_sprites(stage);
            assert!(stage.shoot() == dark);
            assert_eq!(stage.world().get::<Children>(copy).unwrap().len(), parts);
            stage.entity(copy).despawn();
        }
    });
}

#[test]
fn a_pooled_or_stripped_ring_comes_back_whole() {
    render_test(|stage| {
        let ring = stage.spawn(lit_ring());
        stage.warm_up();
        wait_for_sprites(stage);
        let whole = stage.shoot();
        // Bevy 0.20 blends sprites at one z in no fixed order, which changes the rounding.
        let tolerance = if cfg!(bevy_0_20) { 6 } else { 0 };
        let is_whole = |stage: &mut Stage| {
            stage.shoot().iter().zip(whole.iter()).all(|(a, b)| a.abs_diff(*b) <= tolerance)
        };
        stage.entity(ring).insert(Disabled);
        assert_eq!(stage.shoot().total_luminance(), 0.0);
        stage.entity(ring).remove::<NeoPixelRing>().insert(lit_ring()).remove::<Disabled>();
        stage.warm_up();
        wait_for_sprites(stage);
        assert!(is_whole(stage));
        stage.entity(ring).despawn_children();
        stage.warm_up();
        wait_for_sprites(stage);
        assert!(is_whole(stage));
    });
}
