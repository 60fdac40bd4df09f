use std::fs;

use crate::*;

fn edited() -> Panel {
    let mut panel = Panel::new();
    panel.drag_to_end("falloff");
    panel
}

#[test]
fn what_is_saved_loads_back_equal_in_the_panel_and_in_a_game() {
    let mut panel = edited();
    let (entity, mut style) = (panel.lightning, panel.style());
    style.look.glow_color = Color::hsl(200.0, 0.77, 0.41).into();
    panel.world().entity_mut(entity).insert(style.clone());
    panel.type_file_name("fx/zap");
    panel.click("Save");
    panel.click("Save");
    assert!(
        panel.shows_text("Saved zap.lightning.ron"),
        "its own file is overwritten without asking"
    );
    assert_eq!(fs::read_dir(panel.assets.path().join("fx")).unwrap().count(), 1);

    panel.click("Reset");
    panel.click("Load");
    assert_eq!(panel.style(), style);

    let handle: Handle<LightningStyle> =
        panel.world().resource::<AssetServer>().load("fx/zap.lightning.ron");
    let loaded = (0..2000).find_map(|_| {
        std::thread::sleep(Duration::from_millis(2));
        panel.harness.step();
        panel.world().resource::<Assets<LightningStyle>>().get(&handle).cloned()
    });
    assert_eq!(loaded, Some(style));
}

#[test]
fn another_file_is_overwritten_only_after_asking() {
    let mut panel = edited();
    let other = panel.assets.path().join("other.lightning.ron");
    fs::write(&other, "precious").unwrap();
    panel.type_file_name("other.lightning.ron");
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
        ("absent", "Load", "Could not load"),
        (" ", "Save", "Type a file name"),
    ] {
        panel.type_file_name(name);
        panel.click(button);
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
    panel.click("Copy Rust");
    assert_eq!(panel.copied, include_str!("copied_style.rs.txt"));
    panel.click("Copy RON");
    assert_eq!(LightningStyle::from_ron(&panel.copied), Ok(style));
}
