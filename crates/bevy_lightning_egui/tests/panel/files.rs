use crate::*;

fn edited() -> Panel {
    let mut panel = Panel::new();
    panel.drag_to_end("Glow width");
    panel
}

#[test]
fn what_is_saved_loads_back_equal_in_the_panel_and_in_a_game() {
    let mut panel = edited();
    let (entity, mut style) = (panel.lightning, panel.style());
    style.look.glow_color = Color::hsl(200.0, 0.77, 0.41).into();
    panel.world().entity_mut(entity).insert(style.clone());
    panel.enter("File", "fx/zap");
    panel.click("Save");
    panel.click("Save");
    assert!(
        panel.shows_text("Saved fx/zap.lightning.ron"),
        "its own file is overwritten without asking"
    );
    assert_eq!(fs::read_dir(panel.assets.path().join("fx")).unwrap().count(), 1);

    panel.drag_to_end("Core width");
    panel.click_all(&["More", "Load"]);
    assert_eq!(panel.style(), style);

    let handle = panel.load::<LightningStyle>("fx/zap.lightning.ron");
    assert_eq!(panel.world().resource::<Assets<LightningStyle>>().get(&handle), Some(&style));
}

#[test]
fn another_file_is_overwritten_only_after_asking() {
    let mut panel = edited();
    let other = panel.assets.path().join("other.lightning.ron");
    fs::write(&other, "precious").unwrap();
    panel.enter("File", "other.lightning.ron");
    panel.click("Save");
    panel.click("Cancel");
    assert_eq!(fs::read_to_string(&other).unwrap(), "precious");
    panel.click("Save");
    panel.click("Overwrite");
    assert_eq!(LightningStyle::from_ron(fs::read(&other).unwrap()), Ok(panel.style()));
}

#[test]
fn a_failure_says_why_and_keeps_the_edits() {
    let mut panel = edited();
    let (style, broken) = (panel.style(), panel.assets.path().join("broken.lightning.ron"));
    fs::write(&broken, "(shape: (falloff: 0))").unwrap();
    for (name, button, why) in [
        ("broken.lightning.ron/inside", "Save", "Could not save"),
        ("broken", "Load", "`shape.falloff` is 0"),
        ("absent", "Load", "no such file"),
        (" ", "Save", "Type a file name"),
    ] {
        panel.enter("File", name);
        panel.click_all(if button == "Load" { &["More", "Load"] } else { &["Save"] });
        assert!(panel.shows_text(why) && panel.style() == style, "{button} {name}");
    }
    assert_eq!(fs::read_dir(panel.assets.path()).unwrap().count(), 1);
}

#[test]
fn edits_can_be_saved_after_their_lightning_is_despawned() {
    let mut panel = edited();
    let (entity, style) = (panel.lightning, panel.style());
    panel.world().despawn(entity);
    panel.settle();
    panel.click("Save");
    assert_eq!(
        LightningStyle::from_ron(
            fs::read(panel.assets.path().join("presets/my.lightning.ron")).unwrap()
        ),
        Ok(style)
    );
}

#[test]
fn copied_ron_reads_back_and_copied_rust_compiles() {
    // This file is compiled here, and must be exactly what the panel copies for it.
    let style: LightningStyle = include!("copied_style.rs.txt");
    let mut panel = Panel::new();
    let entity = panel.lightning;
    panel.world().entity_mut(entity).insert(style.clone());
    panel.click_all(&["More", "Copy Rust"]);
    assert_eq!(panel.copied, include_str!("copied_style.rs.txt"));
    panel.click_all(&["More", "Copy RON"]);
    assert_eq!(LightningStyle::from_ron(&panel.copied), Ok(style));
}

#[test]
fn a_built_in_style_does_not_take_over_the_name_of_a_saved_file() {
    let mut panel = edited();
    panel.enter("File", "first");
    panel.click("Save");
    let first = fs::read(panel.path("first.lightning.ron")).unwrap();
    assert!(!panel.is_marked_unsaved());
    panel.click_all(&["Library", "tesla: a built-in style"]);
    assert!(panel.is_marked_unsaved());
    panel.drag_to_end("Core width");
    panel.click("Save");
    assert_eq!(fs::read(panel.path("first.lightning.ron")).unwrap(), first);
}

#[test]
fn reset_goes_back_to_the_loaded_file() {
    let mut panel = Panel::new();
    fs::write(panel.path("a.lightning.ron"), LightningStyle::tesla().to_ron().unwrap()).unwrap();
    panel.enter("File", "a");
    panel.click_all(&["More", "Load"]);
    panel.drag_to_end("Core width");
    panel.click_all(&["More", "Reset"]);
    assert_eq!(panel.style(), LightningStyle::tesla());
}

#[test]
fn the_saved_effect_is_what_is_shown() {
    let mut panel = Panel::with_effect();
    panel.click_all(&["Add layer", "Burst of arcs", "Add layer", "Sound", "Mute sound"]);
    panel.press(egui::Modifiers::COMMAND, egui::Key::S);
    let saved =
        LightningEffect::from_ron(fs::read(panel.path("effects/my.effect.ron")).unwrap()).unwrap();
    assert!(saved.layers.len() == 3 && saved.layers.iter().any(|layer| layer.disabled));
    assert_eq!(Document::from(saved), panel.document());
}

#[test]
fn a_change_on_disk_is_loaded_or_asked_about() {
    let mut panel = edited();
    panel.click("Save");
    let path = panel.path("presets/my.lightning.ron");
    let change = |panel: &mut Panel, style: LightningStyle| {
        fs::write(&path, style.to_ron().unwrap()).unwrap();
        (0..3).for_each(|_| panel.settle());
    };
    change(&mut panel, LightningStyle::tesla());
    assert_eq!(panel.style(), LightningStyle::tesla());

    panel.drag_to_end("Core width");
    let mine = panel.style();
    change(&mut panel, LightningStyle::ink());
    panel.click_all(&["Load that file", "Undo"]);
    assert_eq!(panel.style(), mine);
    (0..3).for_each(|_| panel.settle());
    panel.click_all(&["Keep my edits", "Save"]);
    assert_eq!(LightningStyle::from_ron(fs::read(&path).unwrap()), Ok(LightningStyle::ink()));
    panel.click("Overwrite");
    assert_eq!(LightningStyle::from_ron(fs::read(&path).unwrap()), Ok(mine));
}

#[test]
fn unsaved_work_outlasts_another_document_and_a_restart() {
    let mut panel = Panel::with_effect();
    panel.enter("File", "effects/draft");
    panel.drag_to_end("Core width");
    let mine = panel.effect();
    panel.click_all(&["Library", "nova: a built-in effect"]);
    panel.choose("Edit", "effects/draft (unsaved)");
    assert_eq!(panel.effect(), mine);

    panel.restart();
    panel.click_all(&["Library", "effects/draft: unsaved"]);
    assert_eq!(panel.effect(), mine);
    panel.click("Save");
    panel.restart();
    panel.click("Library");
    assert!(panel.shows_text("effects/draft.effect.ron") && !panel.shows_text("Unsaved work"));
}

#[test]
fn an_image_and_a_japanese_name_get_messages_that_can_be_read() {
    let mut panel = Panel::new();
    fs::write(panel.path("雷.lightning.ron"), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x10\x08\x06")
        .unwrap();
    panel.enter("File", "雷");
    panel.click_all(&["More", "Load"]);
    // Which of the two depends on the system's fonts.
    assert!(
        ["雷", "[U+96F7]"]
            .iter()
            .any(|name| panel.shows_text(&format!("{name}.lightning.ron: it is not a text file")))
    );
}

#[test]
fn edits_reach_a_game_that_loads_the_file_after_it_was_first_saved() {
    let mut panel = Panel::with_effect();
    panel.click("Save");
    let handle = panel.load::<LightningEffect>("effects/my.effect.ron");
    let saved = panel.effect();
    panel.drag_to_end("Core width");
    let edited = panel.effect();
    assert_ne!(edited, saved);
    assert_eq!(panel.world().resource::<Assets<LightningEffect>>().get(&handle), Some(&edited));
}

#[test]
fn the_games_own_file_is_selected_before_a_built_in_effect() {
    let mut panel = Panel::new();
    let _fence =
        panel.world().resource_mut::<Assets<LightningEffect>>().add(LightningEffect::fence());
    fs::write(panel.path("a.effect.ron"), LightningEffect::nova().to_ron().unwrap()).unwrap();
    let _nova = panel.load::<LightningEffect>("a.effect.ron");
    assert_eq!(panel.effect(), LightningEffect::nova());
}
