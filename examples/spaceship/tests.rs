//! Plays the whole game, with the real renderer.

use std::time::Duration;

use bevy::{camera::RenderTarget, input::gamepad::GamepadInput, prelude::*};
use bevy_lightning::prelude::*;
use offscreen::{Flashes, Offscreen};

use crate::{
    boss::Boss,
    controls::{Device, Pilot},
    effects::Effects,
    enemies::Enemy,
    game,
    record::{self, DEFAULT_SECONDS, FPS, LEAD_IN_SECONDS},
    ship::Ship,
    switch::Switch,
    view::View,
    weapons::Weapon,
};

fn start(size: UVec2, reduced: bool) -> Offscreen {
    let mut app = App::new();
    app.add_plugins((offscreen::plugins(default()), game))
        .insert_resource(ReducedFlashing(reduced));
    offscreen::run_on_one_thread(&mut app);
    let mut screen = record::start(app, size);
    // The picture is small for speed, but the HUD must cover no more of it than of a real window.
    let world = screen.world_mut();
    if let RenderTarget::Image(image) =
        &mut *world.query::<&mut RenderTarget>().single_mut(world).unwrap()
    {
        image.scale_factor = size.min_element() as f32 / 720.0;
    }
    screen
}

fn step(screen: &mut Offscreen) {
    screen.run_frame(Duration::from_secs(1) / FPS);
}

fn count<C: Component>(screen: &mut Offscreen) -> usize {
    let world = screen.world_mut();
    world.query::<&C>().iter(world).count()
}

fn is_flipped(screen: &Offscreen) -> bool {
    screen.world().resource::<Switch>().is_flipped()
}

fn ship(screen: &mut Offscreen) -> Vec2 {
    let world = screen.world_mut();
    world.query_filtered::<&Transform, With<Ship>>().single(world).unwrap().translation.xy()
}

#[test]
fn the_autopilot_destroys_a_fleet_within_the_recording_and_goes_on_to_the_boss() {
    let mut screen = start(uvec2(64, 36), false);
    let world = screen.world();
    assert!(
        world.resource::<Effects>().all().all(|it| world.resource::<AssetServer>().is_loaded(it))
    );
    let mut fleet = Vec::new();
    for _ in 0..(LEAD_IN_SECONDS + DEFAULT_SECONDS) * FPS {
        step(&mut screen);
        fleet.extend(is_flipped(&screen).then(|| count::<Enemy>(&mut screen)));
    }
    assert!(fleet[0] >= 18 && fleet.last() == Some(&0) && !is_flipped(&screen), "{fleet:?}");

    let mut weapons = [false; 4];
    let meets_boss = (0..70 * FPS).any(|_| {
        step(&mut screen);
        let world = screen.world_mut();
        let (weapon, player) = world.query::<(&Weapon, &LightningPlayer)>().single(world).unwrap();
        weapons[weapon.index] = true;
        if weapon.kind().name == "lance" && player.enabled {
            let aim = match player.to {
                Endpoint::Point(point) => Some(point),
                Endpoint::Entity { entity, .. } => {
                    world.get::<Transform>(entity).map(|it| it.translation.xy())
                }
                _ => None,
            };
            assert!(
                aim.is_none_or(|aim| world.resource::<View>().visible.contains(aim)),
                "{aim:?}"
            );
        }
        count::<Boss>(&mut screen) == 1
    });
    assert!(meets_boss && weapons == [true; 4], "{weapons:?}");
}

#[test]
fn with_reduced_flashing_the_switch_is_bright_and_the_whole_view_is_within_the_limit() {
    const SIZE: UVec2 = uvec2(256, 144);
    let [full, reduced] = [false, true].map(|reduced| {
        let (mut screen, mut flashes) = (start(SIZE, reduced), Flashes::default());
        assert!((0..20 * FPS).any(|_| (step(&mut screen), is_flipped(&screen)).1));
        for _ in 0..if reduced { 8 * 60 } else { 4 * 60 } {
            screen.run_frame(Duration::from_secs(1) / 60);
            flashes.add(&screen.picture());
        }
        flashes
    });
    // WCAG allows a quarter of its region, on a screen that is 1,024 pixels wide.
    let area = |flashes: &Flashes| flashes.flashing_fraction() * (1024.0 / SIZE.x as f32).powi(2);
    assert!(area(&full) > 0.25 && area(&reduced) < 0.25, "{} and {}", area(&full), area(&reduced));
    let (darkest, climax) = (
        reduced.total_luminance[..120].iter().copied().fold(f32::MAX, f32::min),
        reduced.total_luminance[120..].iter().copied().fold(0.0, f32::max),
    );
    assert!(climax > 2.0 * darkest, "{darkest} and {climax}");
}

#[test]
fn a_gamepad_flies_up_an_upright_screen_and_the_autopilot_returns() {
    let mut screen = start(uvec2(36, 64), false);
    let (mut gamepad, before) = (Gamepad::default(), ship(&mut screen));
    gamepad.analog_mut().set(GamepadInput::Axis(GamepadAxis::LeftStickY), 1.0);
    let pad = screen.world_mut().spawn(gamepad).id();
    (0..10).for_each(|_| step(&mut screen));
    let moved = ship(&mut screen) - before;
    assert!(moved.x > 100.0 && moved.y.abs() < 1.0, "{moved}");
    assert_eq!(screen.world().resource::<Pilot>().device, Some(Device::Gamepad));

    screen.world_mut().despawn(pad);
    (0..17 * FPS).for_each(|_| step(&mut screen));
    assert_eq!(screen.world().resource::<Pilot>().device, None);
}
