//! The layers of an effect.

use bevy_lightning::effect::{Place, Play, Start};

use crate::*;

fn names(panel: &Panel) -> Vec<String> {
    panel.effect().layers.into_iter().map(|layer| layer.name).collect()
}

#[test]
fn a_bar_is_moved_and_stretched() {
    let mut panel = Panel::with_effect();
    let width = panel.rect("Ruler").width();
    panel.drag_by("Stretch bolt", width / 10.0, 0.0);
    let Play::Strike(strike) = panel.effect().layers[0].play else { panic!() };
    assert!((strike.fade - Strike::default().fade - 0.1).abs() < 0.02, "{strike:?}");
    panel.drag_by("Move bolt", width / 4.0, 0.0);
    assert!((panel.effect().layers[0].delay - 0.25).abs() < 0.03);
    panel.drag_by("Move bolt", -width / 2.0, 0.0);
    assert_eq!(panel.effect().layers[0].delay, 0.0);
}

#[test]
fn layers_keep_their_ties_when_they_are_renamed_copied_moved_and_deleted() {
    let mut panel = Panel::with_effect();
    panel.click_all(&["Add layer", "Rim", "Add layer", "Burst of arcs", "Copy", "Up"]);
    assert_eq!(names(&panel), ["rim", "bolt", "arcs 2", "arcs"]);
    panel.click_at(panel.rect("Select bolt").left_center() + egui::vec2(50.0, 0.0));
    panel.enter("Name", "zap");
    let layers = panel.effect().layers;
    assert_eq!(
        (layers[0].follows.as_deref(), &layers[3].start, layers[3].from),
        (Some("zap"), &Start::OnHit("zap".into()), Place::Hit)
    );
    panel.click("Delete");
    assert_eq!(names(&panel), ["arcs 2", "arcs"]);
    assert!(panel.effect().to_ron().is_ok());
}

#[test]
fn every_kind_of_layer_can_be_added_shown_and_saved() {
    let mut panel = Panel::with_effect();
    let kinds = [
        "Rim",
        "Afterglow",
        "Light",
        "Sound",
        "Burst of arcs",
        "Spreading branches",
        "Web on the ground",
        "Aura",
        "Strike",
        "Strike from the sky",
        "Steady bolt",
        "Chain",
        "Beam",
        "Storm",
        "Charge-up",
        "Ring",
    ];
    for kind in kinds {
        panel.click("Add layer");
        panel.harness.get_all_by_role_and_label(Role::Button, kind).last().unwrap().click();
        panel.settle();
    }
    let effect = panel.effect();
    assert_eq!(
        (effect.layers.len(), effect.layers.iter().filter(|layer| layer.hits).count()),
        (17, 1)
    );
    assert_eq!(
        LightningEffect::from_ron(effect.to_ron().unwrap()).map(Document::from),
        Ok(panel.document())
    );
}

#[test]
fn a_layer_is_offered_only_the_causes_that_make_no_circle() {
    let mut panel = Panel::with_effect();
    panel.click_all(&["Add layer", "Chain"]);
    panel.choose("Starts", "When \"bolt\" hits");
    assert_eq!(panel.effect().layers[1].start, Start::OnHit("bolt".into()));
    panel.click_at(panel.rect("Select bolt").left_center() + egui::vec2(50.0, 0.0));
    panel.harness.get_by_role_and_label(Role::ComboBox, "Starts").click();
    panel.settle();
    assert!(panel.shows_text("On release") && !panel.shows_text("When \"chain\" hits"));
}

#[test]
fn looking_at_each_layer_of_each_built_in_effect_changes_nothing() {
    let mut panel = Panel::new();
    for (name, effect) in LightningEffect::builtins() {
        bevy_lightning_egui::internal::open_document(panel.world(), effect.clone().into());
        panel.settle();
        for layer in effect.layers.iter().take(8) {
            panel.harness.get_by_label(&format!("Select {}", layer.name)).click_accesskit();
            panel.settle();
        }
        assert_eq!(panel.document(), effect.into(), "{name}");
    }
}

#[test]
fn new_layers_are_tied_and_timed_so_that_they_show() {
    let mut panel = Panel::with_effect();
    panel.click_all(&[
        "Add layer",
        "Web on the ground",
        "Add layer",
        "Aura",
        "Add layer",
        "Charge-up",
    ]);
    let layers = panel.effect().layers;
    assert_eq!(
        (&layers[2].start, layers[0].delay),
        (&Start::OnHit("bolt".into()), layers[3].duration)
    );
    assert!(!panel.shows_text("Reset "), "nothing of a new layer is marked as changed");
}

#[test]
fn a_direction_and_a_reach_are_reset_apart() {
    let mut panel = Panel::with_effect();
    panel.click_all(&["Add layer", "Charge-up"]);
    panel.drag_to_end("Reach");
    assert!(!panel.shows_text("Reset Direction"));
    panel.drag_to_end("Direction");
    panel.click("Reset Direction");
    let Play::Discharge(arcs) = panel.effect().layers[1].play else { panic!() };
    assert!(arcs.reach.abs_diff_eq(Vec2::X * 400.0, 0.01), "{arcs:?}");
}

#[test]
fn all_that_is_added_after_a_chain_starts_at_its_hits() {
    let mut panel = Panel::with_effect();
    panel.click_all(&[
        "Add layer",
        "Chain onwards",
        "Add layer",
        "Burst of arcs",
        "Add layer",
        "Aura",
    ]);
    let layers = panel.effect().layers;
    assert_eq!(
        Vec::from_iter(layers[1..].iter().map(|layer| layer.start.clone())),
        ["bolt", "hops", "hops"].map(|name| Start::OnHit(name.into()))
    );
    assert!(layers[1].hits);
}
