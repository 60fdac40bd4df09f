//! Single settings: their marks, their reasons, their keys and their colours.

use bevy_lightning::{Blend, limits::MAX_KEYS};

use crate::*;

fn with_style(style: LightningStyle) -> Panel {
    let mut panel = Panel::new();
    let entity = panel.lightning;
    panel.world().entity_mut(entity).insert(style);
    panel.settle();
    panel
}

#[test]
fn a_changed_value_is_reset_alone() {
    let mut panel = Panel::new();
    assert!(!panel.shows_text("Reset Core width"));
    ["Core width", "Glow width"].into_iter().for_each(|label| panel.drag_to_end(label));
    panel.click("Reset Core width");
    let look = panel.style().look;
    assert_eq!(
        (look.core_width, look.glow_width),
        (LightningStyle::default().look.core_width, 250.0)
    );
}

#[test]
fn a_setting_that_has_no_effect_says_why() {
    let mut panel = Panel::new();
    panel.click("Pixel art");
    assert!(panel.shows_text("Set a pixel size first"));
    panel.drag_to_end("Pixel size");
    assert!(!panel.shows_text("Set a pixel size first"));
}

#[test]
fn showing_every_section_changes_nothing() {
    let mut panel = with_style(LightningStyle::void());
    panel.click_all(&[
        "Pixel art",
        "Changes over its life",
        "Taper and gradients",
        "Impact",
        "Sparks",
        "Motion",
        "Fork details",
        "Shape",
        "Look",
    ]);
    assert_eq!((panel.style(), panel.is_marked_unsaved()), (LightningStyle::void(), false));
}

#[test]
fn the_keys_of_a_curve_are_added_dragged_and_removed() {
    let mut panel = Panel::new();
    panel.click_all(&["Taper and gradients", "Width curve plot"]);
    let keys = |panel: &Panel| {
        Vec::from_iter(panel.style().look.along.width_curve.keys().iter().map(|key| (key.0, key.1)))
    };
    assert_eq!(keys(&panel), [(0.0, 1.0), (0.5, 1.5), (1.0, 1.0)]);
    panel.drag_by("Width curve key 2", 400.0, -40.0);
    assert_eq!(keys(&panel), [(0.0, 1.0), (1.0, 3.0), (1.0, 1.0)]);
    panel.click("Remove");
    assert_eq!(keys(&panel), [(0.0, 1.0), (1.0, 1.0)]);
    (1..8).for_each(|index| {
        panel.click_at(panel.rect("Width curve plot").lerp_inside([index as f32 / 8.0, 0.2]))
    });
    assert_eq!(keys(&panel).len(), MAX_KEYS);
}

#[test]
fn the_keys_of_a_gradient_start_in_the_plain_colour_and_are_dragged() {
    let mut panel = Panel::new();
    panel.click_all(&["Taper and gradients", "Glow gradient plot"]);
    panel.drag_by("Glow gradient key 2", -30.0, 0.0);
    let look = panel.style().look;
    let (position, color, _) = look.along.glow_gradient.keys()[1];
    assert!((0.2..0.4).contains(&position) && color.to_u8_array() == look.glow_color.to_u8_array());
}

#[test]
fn one_control_recolours_all_of_a_style() {
    let mut panel = with_style(LightningStyle::tesla());
    panel.harness.get_by_role_and_label(Role::ColorWell, "Colour").click();
    panel.settle();
    for (channel, value) in [("R ", "0"), ("G ", "255"), ("B ", "0")] {
        let is_it = move |node: &egui_kittest::kittest::AccessKitNode| {
            node.value().is_some_and(|text| text.starts_with(channel))
        };
        panel.harness.get_by(is_it).click();
        panel.settle();
        panel.type_text(value);
        panel.press(default(), egui::Key::Enter);
    }
    let look = panel.style().look;
    for color in [look.glow_color, look.along.end_glow_color.unwrap()] {
        assert!(color.green > color.red.max(color.blue), "{color:?}");
    }
}

#[test]
fn a_tint_that_the_file_lacks_is_pointed_out() {
    let mut panel = Panel::new();
    let entity = panel.lightning;
    panel.world().entity_mut(entity).insert(LightningTint(Color::srgb(1.0, 0.0, 0.0)));
    panel.settle();
    assert!(panel.shows_text("That tint is not saved"));
    panel.click("Show it without the tint");
    assert_eq!(panel.count::<LightningTint>(), 0);
}

#[test]
fn a_black_core_gets_a_hint_and_a_flat_bolt_an_outline() {
    let mut style = LightningStyle::default();
    (style.look.core_color, style.look.glow_width) = (Srgba::BLACK, 160.0);
    let mut panel = with_style(style);
    panel.click_all(&["Let it cover the background", "Look", "Flat cartoon"]);
    let look = panel.style().look;
    assert_eq!(
        (look.blend, look.flat, look.core_width, look.glow_width),
        (Blend::Alpha, true, 10.0, 16.0)
    );
}
