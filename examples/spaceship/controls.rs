//! Reads the keyboard, gamepads and touch.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;

use crate::{GameSystems, hud::meter::is_on_meter, ship::Ship, view::View};

/// The autopilot returns after this long with no input.
const IDLE_SECONDS: f32 = 15.0;
const STICK_DEAD_ZONE: f32 = 0.2;
const DIRECTIONS: [([KeyCode; 2], Vec2); 4] = [
    ([KeyCode::KeyW, KeyCode::ArrowUp], Vec2::Y),
    ([KeyCode::KeyS, KeyCode::ArrowDown], Vec2::NEG_Y),
    ([KeyCode::KeyA, KeyCode::ArrowLeft], Vec2::NEG_X),
    ([KeyCode::KeyD, KeyCode::ArrowRight], Vec2::X),
];

pub fn plugin(app: &mut App) {
    let systems = (toggle_settings, begin_frame, read_keys, read_gamepads, read_touches).chain();
    app.init_resource::<Pilot>()
        .add_systems(Update, systems.in_set(GameSystems::Input).in_set(ReadDevices));
}

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct ReadDevices;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Device {
    Keyboard,
    Gamepad,
    Touch,
}

/// What the ship is told to do in this frame.
#[derive(Resource, Default)]
pub struct Pilot {
    /// What the player last used. It is `None` while the autopilot flies.
    pub device: Option<Device>,
    pub steering: Vec2,
    pub fires: bool,
    pub flips_switch: bool,
    /// How long the player has been flying, and for how much of that they have touched nothing.
    pub seconds: f32,
    idle_seconds: f32,
}

impl Pilot {
    fn take_over(&mut self, device: Device) {
        (self.device, self.idle_seconds) = (Some(device), 0.0);
    }
}

fn toggle_settings(
    keys: Res<ButtonInput<KeyCode>>,
    mut reduced: ResMut<ReducedFlashing>,
    mut audio: ResMut<LightningAudioSettings>,
) {
    if keys.just_pressed(KeyCode::KeyR) {
        reduced.0 = !reduced.0;
    }
    audio.muted ^= keys.just_pressed(KeyCode::KeyM);
}

fn begin_frame(mut pilot: ResMut<Pilot>, time: Res<Time>) {
    let device = pilot.device.filter(|_| pilot.idle_seconds < IDLE_SECONDS);
    let seconds = device.map_or(0.0, |_| pilot.seconds + time.delta_secs());
    *pilot = Pilot {
        device,
        seconds,
        idle_seconds: pilot.idle_seconds + time.delta_secs(),
        ..default()
    };
}

fn read_keys(
    keys: Res<ButtonInput<KeyCode>>,
    view: Res<View>,
    mut pilot: ResMut<Pilot>,
    mut time: ResMut<Time<Virtual>>,
) {
    use KeyCode::*;
    // These change a setting, or begin a shortcut.
    let is_for_another = |key: &KeyCode| {
        matches!(
            key,
            KeyR | KeyM
                | F1
                | F2
                | ControlLeft
                | ControlRight
                | AltLeft
                | AltRight
                | SuperLeft
                | SuperRight
        )
    };
    if !keys.get_pressed().chain(keys.get_just_pressed()).all(is_for_another) {
        pilot.take_over(Device::Keyboard);
    }
    let held = DIRECTIONS.iter().filter(|(codes, _)| keys.any_pressed(*codes));
    pilot.steering +=
        view.to_world(held.map(|(_, direction)| *direction).sum::<Vec2>().normalize_or_zero());
    pilot.fires |= keys.pressed(Space) || keys.just_pressed(Space);
    pilot.flips_switch |= keys.any_just_pressed([KeyE, Enter]);
    if keys.any_just_pressed([KeyP, Escape]) {
        time.toggle();
    }
}

fn read_gamepads(
    gamepads: Query<&Gamepad>,
    view: Res<View>,
    mut pilot: ResMut<Pilot>,
    mut time: ResMut<Time<Virtual>>,
) {
    use GamepadButton::*;
    for gamepad in &gamepads {
        let stick = Some(gamepad.left_stick() + gamepad.dpad())
            .filter(|stick| stick.length() > STICK_DEAD_ZONE);
        if stick.is_some() || gamepad.get_pressed().next().is_some() {
            pilot.take_over(Device::Gamepad);
        }
        pilot.steering += view.to_world(stick.unwrap_or_default());
        pilot.fires |= gamepad.any_pressed([South, RightTrigger, RightTrigger2]);
        pilot.flips_switch |= gamepad.any_just_pressed([North, LeftTrigger, LeftTrigger2]);
        if gamepad.just_pressed(Start) {
            time.toggle();
        }
    }
}

/// The ship moves as the finger does, from wherever both were, so that the finger need not cover it.
fn read_touches(
    (touches, view): (Res<Touches>, Res<View>),
    ship: Single<&Transform, With<Ship>>,
    (mut pilot, mut time): (ResMut<Pilot>, ResMut<Time<Virtual>>),
    mut drag: Local<Option<(u64, Vec2)>>,
) {
    let position = ship.translation.xy();
    for touch in touches
        .iter_just_pressed()
        .filter(|touch| !view.covered.is_some_and(|panel| panel.contains(touch.position())))
    {
        pilot.take_over(Device::Touch);
        time.unpause();
        if is_on_meter(touch.position(), &view) {
            pilot.flips_switch = true;
        } else {
            *drag = Some((touch.id(), position));
        }
    }
    if let Some((touch, start)) =
        drag.and_then(|(id, start)| Some((touches.get_pressed(id)?, start)))
    {
        let moved = view.to_world(touch.distance() * vec2(1.0, -1.0)) * view.units_per_pixel;
        pilot.take_over(Device::Touch);
        (pilot.steering, pilot.fires) = ((start + 1.2 * moved - position) / 70.0, true);
    }
}
