//! The preview in the game's world.

use bevy::ecs::system::RunSystemOnce;
use bevy_lightning::{DrawnBolt, internal::LayerTag};
use bevy_lightning_egui::{PreviewSource, PreviewTarget};

use crate::*;

#[derive(Resource, Default)]
struct Events(usize);

/// The bolts of all layers that can be seen.
fn drawn(panel: &mut Panel) -> Vec<DrawnBolt> {
    let read = |layers: Query<(Entity, &LayerTag)>, query: LightningQuery| -> Vec<DrawnBolt> {
        layers
            .iter()
            .filter(|(_, tag)| tag.is_drawn())
            .flat_map(|(entity, _)| query.bolts(entity))
            .collect()
    };
    panel.world().run_system_once(read).unwrap()
}

fn seconds(panel: &mut Panel) -> f32 {
    let world = panel.world();
    world
        .query_filtered::<&LightningClock, With<LightningPlayer>>()
        .single(world)
        .unwrap()
        .elapsed()
        .as_secs_f32()
}

/// The ruler of a short effect spans one second.
fn scrub(panel: &mut Panel, seconds: f32) {
    let ruler = panel.rect("Ruler");
    panel.drag(ruler.center(), ruler.lerp_inside([seconds, 0.5]));
}

#[test]
fn one_click_or_key_fires_it_and_the_game_hears_nothing() {
    let mut panel = Panel::new();
    let (world, lightning) = (panel.harness.state_mut().world_mut(), panel.lightning);
    world.init_resource::<Events>();
    world.add_observer(|_: On<LightningHit>, mut events: ResMut<Events>| events.0 += 1);
    world.add_observer(|_: On<Struck>, mut events: ResMut<Events>| events.0 += 1);
    let goblin =
        world.spawn((ChainTarget, PreviewTarget, Transform::from_xyz(200.0, 0.0, 0.0))).id();
    world.spawn((PreviewSource, Transform::from_xyz(-50.0, 7.0, 0.0)));
    world.get_mut::<Lightning>(lightning).unwrap().to = goblin.into();
    let fires: [fn(&mut Panel); 4] = [
        |panel| panel.click("Fire"),
        |panel| panel.press(default(), egui::Key::F2),
        |panel| panel.click("Fire a chain"),
        |panel| panel.click_all(&["Library", "New effect", "Loop", "Fire"]),
    ];
    for fire in fires {
        fire(&mut panel);
        assert!(!drawn(&mut panel).is_empty());
        (0..40).for_each(|_| panel.settle());
        assert_eq!(
            (panel.count::<LightningPlayer>(), panel.world().resource::<Events>().0),
            (0, 0)
        );
    }
    panel.click("Fire");
    assert!(drawn(&mut panel)[0].paths[0].points[0].abs_diff_eq(vec2(-50.0, 7.0), 0.01));
}

#[test]
fn a_chain_with_no_targets_says_so() {
    let mut panel = Panel::new();
    panel.click("Fire a chain");
    assert!(panel.shows_text("nothing in the game has `ChainTarget`"));
}

#[test]
fn it_is_scrubbed_both_ways_and_shows_an_edit_while_frozen() {
    let mut panel = Panel::with_effect();
    scrub(&mut panel, 0.15);
    let early = drawn(&mut panel);
    assert!(!early.is_empty() && (seconds(&mut panel) - 0.15).abs() < 0.01);
    scrub(&mut panel, 0.95);
    assert_eq!(drawn(&mut panel), []);
    scrub(&mut panel, 0.15);
    assert_eq!(drawn(&mut panel), early);

    panel.drag_to_end("Forks");
    assert!(drawn(&mut panel)[0].paths.len() > early[0].paths.len());
    assert!((seconds(&mut panel) - 0.15).abs() < 0.01);
    panel.click("Play");
    assert!(seconds(&mut panel) > 0.17);
}

#[test]
fn it_loops_and_slows_down_while_the_game_is_paused() {
    let mut panel = Panel::with_effect();
    panel.click("Pause game");
    let times = Vec::from_iter((0..40).map(|_| (panel.settle(), seconds(&mut panel)).1));
    assert!(times.windows(2).any(|pair| pair[1] < pair[0]), "{times:?}");

    panel.click_at(panel.rect("Loop").right_center() + egui::vec2(30.0, 0.0));
    panel.type_text("0.25");
    panel.click("Fire");
    let before = seconds(&mut panel);
    panel.settle();
    assert!((seconds(&mut panel) - before - 0.01).abs() < 1e-4);
}

#[test]
fn mute_and_solo_choose_the_layers_that_are_drawn() {
    let mut panel = Panel::with_effect();
    panel.click_all(&["Add layer", "Strike from the sky"]);
    scrub(&mut panel, 0.15);
    let heights = |panel: &mut Panel| {
        Vec::from_iter(drawn(panel).iter().map(|bolt| bolt.paths[0].points[0].y.round()))
    };
    assert_eq!(heights(&mut panel).len(), 2);
    panel.click("Solo sky bolt");
    assert_eq!((heights(&mut panel), panel.effect().layers[0].disabled), (vec![450.0], false));
    panel.click_all(&["Solo sky bolt", "Mute sky bolt"]);
    assert_eq!(heights(&mut panel), [0.0]);
}

#[test]
fn it_goes_when_the_panel_is_no_longer_shown() {
    let mut panel = Panel::new();
    panel.click("Fire");
    assert_eq!(panel.get::<Visibility>(), Visibility::Hidden, "the steady bolt would cover it");
    offscreen::run_frame(panel.harness.state_mut(), Duration::from_millis(10));
    assert_eq!(
        (panel.count::<LayerTag>(), panel.count::<LightningPlayer>(), panel.get()),
        (0, 0, Visibility::Inherited)
    );
}

#[test]
fn the_game_does_not_hear_a_preview_finish() {
    let mut panel = Panel::with_effect();
    let world = panel.world();
    world.init_resource::<Events>();
    world.add_observer(|_: On<EffectFinished>, mut events: ResMut<Events>| events.0 += 1);
    let latest = (0..40).map(|_| (panel.settle(), seconds(&mut panel)).1).fold(0.0, f32::max);
    assert!(latest > 0.8 && panel.world().resource::<Events>().0 == 0, "{latest}");
}
