use bevy::ecs::system::RunSystemOnce;
use bevy_lightning::{Blend, Detail, DrawnBolt};

use crate::*;

fn bolts(panel: &mut Panel) -> Vec<DrawnBolt> {
    let entity = panel.lightning;
    panel.world().run_system_once(move |query: LightningQuery| query.bolts(entity)).unwrap()
}

#[test]
fn a_drag_changes_the_living_bolt_and_is_one_undo_entry() {
    let mut panel = Panel::new();
    panel.click("Pause game");
    let before = bolts(&mut panel);
    panel.click("Shape");
    panel.drag_to_end("Detail");
    assert_eq!(panel.style().shape.detail, Detail::Generations(10));
    assert_eq!(bolts(&mut panel)[0].paths[0].points.len(), 1025);

    panel.click("Look");
    panel.choose("Blend", "not overlaps");
    assert_eq!(panel.style().look.blend, Blend::Max);
    panel.click("Undo");
    assert_eq!(
        (panel.style().look.blend, panel.style().shape.detail),
        (Blend::Additive, Detail::Generations(10))
    );
    panel.click("Undo");
    assert_eq!(bolts(&mut panel), before);
    panel.click("Redo");
    assert_eq!(panel.style().shape.detail, Detail::Generations(10));
    panel.click_all(&["More", "Reset"]);
    assert_eq!(panel.style(), LightningStyle::default());

    panel.click_all(&["More", "Reseed"]);
    assert_ne!(bolts(&mut panel), before);
    panel.click("Library");
    panel.click("plasma: a built-in style");
    assert_eq!(panel.style(), LightningStyle::plasma());
}

#[test]
fn values_beyond_a_sliders_range_are_left_alone() {
    // Without this, its warning would fail whichever other test is reading the log.
    let logs = offscreen::Logs::capture();
    let mut panel = Panel::new();
    let (entity, mut extreme) = (panel.lightning, LightningStyle::default());
    (extreme.look.glow_width, extreme.look.intensity, extreme.look.glow_color.red) =
        (900.0, f32::NAN, 0.123_456);
    panel.world().entity_mut(entity).insert(extreme.clone());
    panel.settle();
    assert_eq!(format!("{:?}", panel.style()), format!("{extreme:?}"));
    assert!(panel.shows_text("`look.intensity` is NaN"));
    logs.expect(&["look.intensity"]);
}

#[test]
fn pause_step_and_slow_down_act_on_the_clock() {
    let mut panel = Panel::new();
    panel.click("Pause game");
    let paused = panel.get::<LightningClock>().elapsed();
    panel.click("Step");
    assert_eq!(panel.get::<LightningClock>().elapsed() - paused, Duration::from_nanos(16_666_667));
    panel.click("Resume game");
    let speed = panel.rect("Step").right_center() + egui::vec2(20.0, 0.0);
    panel.drag(speed, speed - egui::vec2(85.0, 0.0));
    assert!((0.05..0.4).contains(&panel.world().resource::<Time<Virtual>>().relative_speed()));
    panel.click("Reduced flashing");
    assert!(panel.world().resource::<ReducedFlashing>().0);
}

#[test]
fn a_preset_is_edited_for_all_its_users_and_an_entity_alone() {
    let mut panel = Panel::new();
    let preset = LightningPreset(
        panel.world().resource_mut::<Assets<LightningStyle>>().add(LightningStyle::spark()),
    );
    let users = ["first", "second"].map(|name| {
        panel.world().spawn((Name::new(name), Lightning::default(), preset.clone())).id()
    });
    let flares = |panel: &mut Panel| {
        users.map(|user| panel.world().get::<LightningStyle>(user).unwrap().look.flare)
    };
    panel.settle();
    panel.click("Look");
    panel.drag_to_end("Flares");
    assert_eq!((flares(&mut panel), panel.style()), ([300.0; 2], LightningStyle::default()));

    panel.choose("Edit", "second");
    panel.click("Library");
    panel.click("classic: a built-in style");
    assert_eq!(flares(&mut panel), [300.0, 0.0]);
}

#[test]
fn a_discharge_is_reseeded_and_listed_without_its_arcs_but_with_the_games_own_children() {
    let mut panel = Panel::new();
    let coil = panel.lightning;
    panel.world().entity_mut(coil).remove::<Lightning>().insert(Discharge::default().with_seed(1));
    panel.world().spawn((
        Name::new("tether"),
        Lightning::default(),
        Routing::Straight,
        ChildOf(coil),
    ));
    panel.settle();
    panel.click_all(&["More", "Reseed"]);
    assert_ne!(panel.get::<Discharge>().seed, Some(1));

    panel.harness.get_by_role_and_label(Role::ComboBox, "Edit").click();
    panel.settle();
    assert!(panel.shows_text("tether") && panel.shows_text("discharge"));
    assert!(panel.harness.query_by_label("lightning").is_none());
}

#[test]
fn the_edit_list_names_all_that_can_be_edited_and_no_preview() {
    let mut panel = Panel::with_effect();
    panel.world().spawn((Name::new("coil"), ChainLightning::default(), Reusable::Waits));
    panel.world().spawn(Lightning::default());
    panel.click("Library");
    panel.harness.get_by_role_and_label(Role::ComboBox, "Edit").click();
    panel.settle();
    let is_listed = |label: &&str| panel.harness.query_by_label(label).is_some();
    let labels = [
        "coil",
        "lightning",
        "lightning 2",
        "lightning 3",
        "strike",
        "effect",
        "lightning preview",
    ];
    assert_eq!(Vec::from_iter(labels.into_iter().filter(is_listed)), labels[..3]);
}
