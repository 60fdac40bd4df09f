use bevy::{
    ecs::system::RunSystemOnce,
    reflect::{PartialReflect, ReflectRef},
};
use bevy_lightning::{Blend, Detail, DrawnBolt};

use crate::*;

fn bolts(panel: &mut Panel) -> Vec<DrawnBolt> {
    let entity = panel.lightning;
    panel.world().run_system_once(move |query: LightningQuery| query.bolts(entity)).unwrap()
}

#[test]
fn a_drag_changes_the_living_bolt_and_is_one_undo_entry() {
    let mut panel = Panel::new();
    panel.click("Pause");
    let before = bolts(&mut panel);
    panel.drag_to_end("generations");
    assert_eq!(panel.style().shape.detail, Detail::Generations(10));
    assert_eq!(bolts(&mut panel)[0].paths[0].points.len(), 1025);

    panel.click("Max");
    panel.click("Undo");
    assert_eq!(
        (panel.style().look.blend, panel.style().shape.detail),
        (Blend::Additive, Detail::Generations(10))
    );
    panel.click("Undo");
    assert_eq!(bolts(&mut panel), before);
    panel.click("Redo");
    assert_eq!(panel.style().shape.detail, Detail::Generations(10));
    panel.click("Reset");
    assert_eq!(panel.style(), LightningStyle::default());

    panel.click("Reseed");
    assert_ne!(bolts(&mut panel), before);
    panel.click("Presets");
    panel.click("plasma");
    assert_eq!(panel.style(), LightningStyle::plasma());
}

#[test]
fn every_field_of_a_style_has_a_widget() {
    fn leaves(name: &str, value: &dyn PartialReflect, found: &mut Vec<String>) {
        match value.reflect_ref() {
            ReflectRef::Struct(fields)
                if !value.represents::<Srgba>()
                    && !value.reflect_short_type_path().starts_with("Keys") =>
            {
                fields.iter_fields().for_each(|(name, field)| leaves(name, field, found))
            }
            _ => found.push(name.replace('_', " ")),
        }
    }
    let mut panel = Panel::new();
    [
        "Pixel art",
        "Impact",
        "Sparks",
        "Over the bolt's life",
        "Along the bolt",
        "Animation",
        "Branches",
    ]
    .into_iter()
    .for_each(|section| panel.click(section));
    let mut names = Vec::new();
    leaves("", &LightningStyle::default(), &mut names);
    assert!(names.len() > 30);
    assert_eq!(names.iter().find(|name| !panel.shows_text(name)), None);
    assert_eq!(panel.style(), LightningStyle::default(), "showing a style does not change it");
}

#[test]
fn keys_are_added_up_to_the_limit() {
    let mut panel = Panel::new();
    panel.click("Along the bolt");
    (0..7).for_each(|_| panel.click("Add width key"));
    let positions = Vec::from_iter(panel.style().look.along.width.keys().iter().map(|key| key.0));
    assert_eq!(positions, [0.0, 0.25, 0.5, 0.75, 0.875, 1.0]);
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
    panel.click("Pause");
    let paused = panel.get::<LightningClock>().elapsed();
    panel.click("Step");
    assert_eq!(panel.get::<LightningClock>().elapsed() - paused, Duration::from_nanos(16_666_667));
    panel.click("Resume");
    panel.slider("speed").click();
    panel.settle();
    assert!((0.05..0.2).contains(&panel.world().resource::<Time<Virtual>>().relative_speed()));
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
    panel.drag_to_end("flare");
    assert_eq!((flares(&mut panel), panel.style()), ([300.0; 2], LightningStyle::default()));

    panel.choose("Edit", "second");
    panel.click("Presets");
    panel.click("classic");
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
    panel.click("Reseed");
    assert_ne!(panel.get::<Discharge>().seed, Some(1));

    panel.harness.get_by_role_and_label(Role::ComboBox, "Edit").click();
    panel.settle();
    assert!(panel.shows_text("tether"));
    assert_eq!(panel.harness.query_all_by_label_contains("lightning (").count(), 1);
}
