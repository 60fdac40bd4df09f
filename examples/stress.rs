//! Thousands of lightnings with moving ends, a slider for their number, and what they cost.

use bevy::{
    diagnostic::{DiagnosticPath, DiagnosticsStore, FrameTimeDiagnosticsPlugin},
    prelude::*,
};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui};
use bevy_lightning::{LightningDiagnostics, LightningSettings, Look, prelude::*};

#[derive(Resource, PartialEq)]
struct Count(u32);

/// Its index among all the lightnings.
#[derive(Component)]
struct Number(u32);

fn main() {
    App::new()
        .add_plugins((
            DefaultPlugins,
            LightningPlugin::default(),
            EguiPlugin::default(),
            FrameTimeDiagnosticsPlugin::default(),
        ))
        .insert_resource(ClearColor(Color::BLACK))
        .insert_resource(Count(1000))
        .add_systems(Startup, |mut commands: Commands| _ = commands.spawn((Camera2d, Msaa::Off)))
        .add_systems(EguiPrimaryContextPass, show_figures)
        .add_systems(Update, (respawn.run_if(resource_changed::<Count>), spin).chain())
        .run();
}

/// The side of the square that each lightning has to itself.
fn cell_size(count: &Count) -> f32 {
    (1240.0 * 680.0 / count.0 as f32).sqrt().min(600.0)
}

fn respawn(count: Res<Count>, lightnings: Query<Entity, With<Number>>, mut commands: Commands) {
    lightnings.iter().for_each(|lightning| commands.entity(lightning).despawn());
    let cell = cell_size(&count);
    commands.spawn_batch((0..count.0).map(move |number| {
        let look = Look::default()
            .with_glow_color(Color::hsl(number as f32 * 0.37 % 360.0, 1.0, 0.6))
            .with_core_width((cell / 60.0).min(3.0))
            .with_glow_width(cell / 3.0);
        let clock = LightningClock::at(std::time::Duration::from_millis(u64::from(number) * 37));
        (Number(number), Lightning::default(), LightningStyle::classic().with_look(look), clock)
    }));
}

fn spin(mut lightnings: Query<(&Number, &mut Lightning)>, count: Res<Count>, time: Res<Time>) {
    let cell = cell_size(&count);
    let columns = (1240.0 / cell).round() as u32;
    let middle = (UVec2::new(columns, count.0.div_ceil(columns)).as_vec2() - 1.0) / 2.0;
    for (Number(number), mut lightning) in &mut lightnings {
        let center = (UVec2::new(number % columns, number / columns).as_vec2() - middle) * cell;
        let reach =
            Vec2::from_angle(0.5 * time.elapsed_secs() + center.length() / 120.0) * 0.6 * cell;
        (lightning.from, lightning.to) = ((center - reach).into(), (center + reach).into());
    }
}

fn show_figures(
    mut contexts: EguiContexts,
    mut count: ResMut<Count>,
    mut settings: ResMut<LightningSettings>,
    store: Res<DiagnosticsStore>,
) -> Result {
    let figures: [(&str, DiagnosticPath, usize); 5] = [
        ("bolts", LightningDiagnostics::BOLTS, 0),
        ("points", LightningDiagnostics::POINTS, 0),
        ("draw calls", LightningDiagnostics::DRAW_CALLS, 0),
        ("ms to build the geometry", LightningDiagnostics::BUILD_TIME, 2),
        ("ms per frame, including drawing", FrameTimeDiagnosticsPlugin::FRAME_TIME, 1),
    ];
    egui::Window::new("Stress").resizable(false).show(contexts.ctx_mut()?, |ui| {
        let mut wanted = count.0;
        ui.add(egui::Slider::new(&mut wanted, 1..=20_000).logarithmic(true).text("lightnings"));
        count.set_if_neq(Count(wanted));
        ui.checkbox(&mut settings.level_of_detail, "level of detail");
        for (name, path, decimals) in figures {
            ui.monospace(format!(
                "{:>9.decimals$} {name}",
                store.get(&path).and_then(|figure| figure.smoothed()).unwrap_or_default()
            ));
        }
    });
    Ok(())
}
