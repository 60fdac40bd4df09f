//! Tests that work the panel's widgets as a user does.

mod coexistence;
mod docked;
mod editing;
mod files;
mod gameplay;
#[cfg(feature = "audio")]
mod sound;

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{self, accesskit::Role};
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;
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
        let (mut app, assets) = (App::new(), tempfile::tempdir().unwrap());
        let asset_plugin = AssetPlugin {
            file_path: assets.path().display().to_string(),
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
        let harness =
            Harness::builder().with_size((LightningPanel::default().width, 3000.0)).build_ui_state(
                |ui, app: &mut App| {
                    LightningPanel::show(ui, app.world_mut());
                    offscreen::run_frame(app, Duration::from_millis(10));
                },
                app,
            );
        Self { harness, assets, lightning, copied: String::new() }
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

    fn choose(&mut self, menu: &str, containing: &str) {
        self.harness.get_by_role_and_label(Role::ComboBox, menu).click();
        self.settle();
        self.harness.get_by_label_contains(containing).click();
        self.settle();
    }

    fn slider<'a>(&'a self, label: &'a str) -> Node<'a> {
        self.harness.get_by_role_and_label(Role::Slider, label)
    }

    /// Drags a slider from its middle to its right end, over several frames.
    fn drag_to_end(&mut self, label: &str) {
        let rail = self.slider(label).rect();
        self.harness.hover_at(rail.center());
        self.harness.drag_at(rail.center());
        for index in 0..=4 {
            self.harness.hover_at(rail.center().lerp(rail.right_center(), index as f32 / 4.0));
            self.harness.step();
        }
        self.harness.drop_at(rail.right_center());
        self.settle();
    }

    fn type_file_name(&mut self, name: &str) {
        self.harness.get_by_role_and_label(Role::TextInput, "File").focus();
        self.harness.step();
        self.harness.key_press_modifiers(egui::Modifiers::COMMAND, egui::Key::A);
        self.harness.get_by_role_and_label(Role::TextInput, "File").type_text(name);
        self.harness.key_press(egui::Key::Enter);
        self.settle();
    }

    fn shows_text(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }
}
