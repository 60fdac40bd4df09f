//! Tests that work the panel's widgets as a user does.

mod coexistence;
mod docked;
mod editing;
mod files;
mod gameplay;
mod history;
mod library;
mod preview;
mod rows;
#[cfg(feature = "audio")]
mod sound;
mod timeline;

use std::{
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

use bevy::prelude::*;
use bevy_egui::egui::{self, accesskit::Role};
use bevy_lightning::prelude::*;
use bevy_lightning_egui::{
    internal::{Document, drafts_folder, selected_document},
    prelude::*,
};
use bevy_lightning_led::prelude::*;
use egui_kittest::{Harness, Node, kittest::Queryable};
use tempfile::TempDir;

/// The panel over a game that has one lightning, and an empty assets folder.
struct Panel {
    harness: Harness<'static, App>,
    assets: TempDir,
    lightning: Entity,
    copied: String,
}

impl Panel {
    fn new() -> Self {
        let assets = tempfile::tempdir().unwrap();
        let (harness, lightning) = Self::start(assets.path());
        Self { harness, assets, lightning, copied: String::new() }
    }

    /// The panel on a new effect, which has one strike named `bolt`.
    fn with_effect() -> Self {
        let mut panel = Self::new();
        panel.click_all(&["Library", "New effect"]);
        panel
    }

    /// Quits the game, and starts it again.
    fn restart(&mut self) {
        (self.harness, self.lightning) = Self::start(self.assets.path());
    }

    fn start(assets: &Path) -> (Harness<'static, App>, Entity) {
        let mut app = App::new();
        let asset_plugin = AssetPlugin {
            file_path: assets.display().to_string(),
            watch_for_changes_override: Some(false),
            ..default()
        };
        app.add_plugins((
            MinimalPlugins,
            asset_plugin,
            LightningPlugin::default(),
            LedPlugin::default(),
            bevy_lightning_audio::LightningAudioPlugin::default(),
            LightningPanelPlugin::default(),
        ));
        app.finish();
        let lightning = app
            .world_mut()
            .spawn(Lightning::between(Vec2::ZERO, Vec2::X * 300.0).with_seed(1))
            .id();
        let harness = Harness::builder()
            .with_step_dt(0.1)
            .with_size((LightningPanel::default().width, 3000.0))
            .build_ui_state(
                |ui, app: &mut App| {
                    LightningPanel::show(ui, app.world_mut());
                    offscreen::run_frame(app, Duration::from_millis(10));
                },
                app,
            );
        (harness, lightning)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.assets.path().join(name)
    }

    fn document(&self) -> Document {
        selected_document(self.harness.state().world()).unwrap().2.clone()
    }

    fn effect(&self) -> LightningEffect {
        let Document::Effect(effect) = self.document() else { panic!("a style is selected") };
        effect
    }

    fn count<C: Component>(&mut self) -> usize {
        let world = self.world();
        world.query::<&C>().iter(world).count()
    }

    /// Loads a file as the game would.
    fn load<A: Asset>(&mut self, name: &'static str) -> Handle<A> {
        let handle = self.world().resource::<AssetServer>().load(name);
        let is_loaded = (0..2000).any(|_| {
            std::thread::sleep(Duration::from_millis(2));
            self.harness.step();
            self.world().resource::<Assets<A>>().contains(&handle)
        });
        assert!(is_loaded, "{name}");
        self.settle();
        handle
    }

    fn world(&mut self) -> &mut World {
        self.harness.state_mut().world_mut()
    }

    fn get<C: Component + Clone>(&self) -> C {
        self.harness.state().world().get::<C>(self.lightning).unwrap().clone()
    }

    fn style(&self) -> LightningStyle {
        self.get()
    }

    fn settle(&mut self) {
        for _ in 0..4 {
            self.harness.step();
            for command in &self.harness.output().platform_output.commands {
                if let egui::OutputCommand::CopyText(text) = command {
                    self.copied = text.clone();
                }
            }
        }
    }

    fn click(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.settle();
    }

    fn click_all(&mut self, labels: &[&str]) {
        labels.iter().for_each(|label| self.click(label));
    }

    fn press(&mut self, modifiers: egui::Modifiers, key: egui::Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn rect(&self, label: &str) -> egui::Rect {
        self.harness.get_by_label(label).rect()
    }

    fn choose(&mut self, menu: &str, containing: &str) {
        self.harness.get_by_role_and_label(Role::ComboBox, menu).click();
        self.settle();
        self.harness.get_by_label_contains(containing).click();
        self.settle();
    }

    fn slider<'a>(&'a self, label: &'a str) -> Node<'a> {
        self.harness.get_by_role_and_label(Role::Slider, label)
    }

    /// Drags over several frames.
    fn drag(&mut self, from: egui::Pos2, to: egui::Pos2) {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        for index in 0..=4 {
            self.harness.hover_at(from.lerp(to, index as f32 / 4.0));
            self.harness.step();
        }
        self.harness.drop_at(to);
        self.settle();
    }

    fn drag_by(&mut self, label: &str, x: f32, y: f32) {
        let from = self.rect(label).center();
        self.drag(from, from + egui::vec2(x, y));
    }

    /// Drags a slider from its middle to its right end.
    fn drag_to_end(&mut self, label: &str) {
        let rail = self.slider(label).rect();
        self.drag(rail.center(), rail.right_center());
    }

    fn click_at(&mut self, position: egui::Pos2) {
        self.harness.hover_at(position);
        self.harness.drag_at(position);
        self.harness.drop_at(position);
        self.settle();
    }

    /// Replaces the text that has the keyboard, and does not press Enter.
    fn type_text(&mut self, text: &str) {
        self.harness.key_press_modifiers(egui::Modifiers::COMMAND, egui::Key::A);
        self.harness.event(egui::Event::Text(text.into()));
        self.settle();
    }

    fn type_number(&mut self, label: &str, text: &str) {
        self.click_at(self.slider(label).rect().right_center() + egui::vec2(20.0, 0.0));
        self.type_text(text);
    }

    fn enter(&mut self, label: &str, text: &str) {
        self.harness.get_by_role_and_label(Role::TextInput, label).focus();
        self.settle();
        self.type_text(text);
        self.press(default(), egui::Key::Enter);
    }

    fn is_marked_unsaved(&self) -> bool {
        self.harness
            .get_by_role_and_label(Role::ComboBox, "Edit")
            .value()
            .unwrap()
            .ends_with("(unsaved)")
    }

    fn shows_text(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(drafts_folder(self.assets.path()));
    }
}
