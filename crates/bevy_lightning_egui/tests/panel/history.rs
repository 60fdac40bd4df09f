//! Undo takes back one gesture at a time.

use egui::{Key, Modifiers};

use crate::*;

#[test]
fn a_card_and_the_drag_before_it_are_two_steps() {
    let mut panel = Panel::new();
    panel.drag_to_end("Core width");
    let dragged = panel.style();
    panel.click_all(&["Library", "ink: a built-in style", "Undo"]);
    assert_eq!(panel.style(), dragged);
    panel.click("Undo");
    assert_eq!(panel.style(), LightningStyle::default());
}

#[test]
fn a_typed_value_and_the_drag_after_it_are_two_steps() {
    let mut panel = Panel::new();
    let widths = |panel: &Panel| (panel.style().look.core_width, panel.style().look.glow_width);
    let before = widths(&panel);
    panel.type_number("Core width", "17");
    panel.drag_to_end("Glow width");
    assert_eq!(widths(&panel), (17.0, 250.0));
    panel.click("Undo");
    assert_eq!(widths(&panel), (17.0, before.1));
    panel.click("Undo");
    assert_eq!(widths(&panel), before);
}

#[test]
fn the_usual_keys_undo_an_edit_to_a_component_and_not_the_load_before_it() {
    let mut panel = Panel::new();
    let gun = panel.lightning;
    panel.world().entity_mut(gun).insert((Strike::default(), Reusable::Waits));
    fs::write(panel.path("a.lightning.ron"), LightningStyle::tesla().to_ron().unwrap()).unwrap();
    panel.enter("File", "a");
    panel.click_all(&["More", "Load", "Gameplay"]);
    panel.drag_to_end("Grow time");
    panel.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((panel.get(), panel.style()), (Strike::default(), LightningStyle::tesla()));
    panel.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(panel.style(), LightningStyle::default());
    panel.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    panel.press(Modifiers::COMMAND, Key::Y);
    assert_eq!((panel.get::<Strike>().grow, panel.style()), (1.0, LightningStyle::tesla()));
}

#[test]
fn every_edit_to_an_effect_is_one_step() {
    let mut panel = Panel::with_effect();
    let edits: [fn(&mut Panel); 7] = [
        |panel| panel.drag_by("Move bolt", 30.0, 0.0),
        |panel| panel.click_all(&["Add layer", "Burst of arcs"]),
        |panel| panel.enter("Name", "sparks"),
        |panel| panel.drag_to_end("Reach"),
        |panel| panel.click("Mute bolt"),
        |panel| panel.click("Up"),
        |panel| panel.click("Delete"),
    ];
    let versions = edits.map(|edit| {
        let before = panel.effect();
        edit(&mut panel);
        assert_ne!(panel.effect(), before);
        before
    });
    for version in versions.into_iter().rev() {
        panel.click("Undo");
        assert_eq!(panel.effect(), version);
    }
    assert!(!panel.is_marked_unsaved());
}

#[test]
fn each_document_has_its_own_steps() {
    let mut panel = Panel::with_effect();
    let new = panel.effect();
    panel.drag_to_end("Core width");
    panel.click_all(&["Library", "nova: a built-in effect"]);
    panel.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(panel.document(), LightningEffect::nova().into());
    panel.choose("Edit", "my.effect.ron (unsaved)");
    panel.click("Undo");
    assert_eq!(panel.effect(), new);
}
