//! The plugin's time in a frame.

use std::time::Instant;

use bevy::{diagnostic::DiagnosticsStore, prelude::*};
use bevy_lightning::{LightningDiagnostics, prelude::*};

use crate::horde;

const ROUTES: usize = 0;
const HIT_TESTS: usize = 1;

/// For each timed span of the frame: when it began, and its smoothed milliseconds.
#[derive(Resource)]
struct Stopwatches([(Instant, f32); 2]);

pub fn plugin(app: &mut App) {
    app.insert_resource(Stopwatches([(Instant::now(), 0.0); 2]))
        .add_systems(Startup, spawn_text)
        .add_systems(
            Update,
            (start::<HIT_TESTS>.before(horde::shock), stop::<HIT_TESTS>.after(horde::shock), show),
        )
        .add_systems(
            PostUpdate,
            (
                start::<ROUTES>
                    .after(TransformSystems::Propagate)
                    .before(LightningSystems::Advance),
                stop::<ROUTES>.after(LightningSystems::Follow).before(LightningSystems::Build),
            ),
        );
}

fn start<const SPAN: usize>(mut stopwatches: ResMut<Stopwatches>) {
    stopwatches.0[SPAN].0 = Instant::now();
}

fn stop<const SPAN: usize>(mut stopwatches: ResMut<Stopwatches>) {
    let (started, milliseconds) = &mut stopwatches.0[SPAN];
    *milliseconds = milliseconds.lerp(started.elapsed().as_secs_f32() * 1000.0, 0.1);
}

/// As UI, which the darkness does not dim.
fn spawn_text(mut commands: Commands) {
    let font = TextFont::from_font_size(15.0);
    let column = Node {
        width: percent(100),
        height: percent(100),
        padding: UiRect::all(px(12)),
        flex_direction: FlexDirection::Column,
        justify_content: JustifyContent::SpaceBetween,
        align_items: AlignItems::Center,
        ..default()
    };
    let help = Text::new("Click: aim the beam   F1: tune");
    commands.spawn((column, children![(Text::default(), font.clone(), Readout), (help, font)]));
}

#[derive(Component)]
struct Readout;

fn show(
    mut text: Single<&mut Text, With<Readout>>,
    stopwatches: Res<Stopwatches>,
    store: Res<DiagnosticsStore>,
) {
    let smoothed = |path| store.get(&path).and_then(|figure| figure.smoothed()).unwrap_or_default();
    text.0 = format!(
        "{:.0} bolts   chains and routes {:.2} ms   geometry {:.2} ms   1,000 hit tests {:.2} ms",
        smoothed(LightningDiagnostics::BOLTS),
        stopwatches.0[ROUTES].1,
        smoothed(LightningDiagnostics::BUILD_TIME),
        stopwatches.0[HIT_TESTS].1,
    );
}
