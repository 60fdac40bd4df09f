//! What comes when: waves that build up to a boss, and a whole fleet whenever The Switch is ready.

use bevy::prelude::*;
use rand::RngExt;

use crate::{
    GameRng, GameSystems, Restart,
    boss::{self, Boss},
    effects::Effects,
    enemies::{self, DART, EnemyKind, HULK, HUNTER, Station},
    hud::{ALERT, Announce, INK},
    switch::Switch,
    view::View,
};

/// The groups of each wave, in order. The boss comes after the last.
const WAVES: [&[Group]; 3] = {
    use Group::*;
    [
        &[File, File, Hunters, File, Wedge, Hulk, File, Wedge, Hunters, File],
        &[Wedge, Hunters, File, Hulk, Wedge, Hunters, File, Hulk, Wedge, Hunters],
        &[Hulk, Wedge, Hunters, Hulk, File, Hunters, Wedge, Hulk, Hulk, Wedge],
    ]
};
/// From front to back. Each column is a kind, and how many of it there are.
const FLEET: [(&EnemyKind, u8); 6] =
    [(&DART, 1), (&DART, 4), (&HUNTER, 3), (&DART, 6), (&HULK, 3), (&HUNTER, 4)];
const FLEET_WAITS_SECONDS: f32 = 5.0;

#[derive(Clone, Copy)]
enum Group {
    File,
    Wedge,
    Hunters,
    Hulk,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Waves>()
        .add_observer(|_: On<Restart>, mut waves: ResMut<Waves>| *waves = default())
        .add_systems(Update, (send_fleet, send_group).chain().in_set(GameSystems::Fight));
}

#[derive(Resource, Default)]
pub struct Waves {
    /// It counts from 0, and a boss is a wave.
    pub number: usize,
    groups_sent: usize,
    until_next: f32,
    fleets_sent: u32,
}

fn send_fleet(
    mut waves: ResMut<Waves>,
    bosses: Query<(), With<Boss>>,
    (switch, view): (Res<Switch>, Res<View>),
    mut commands: Commands,
) {
    if !switch.is_ready() || waves.fleets_sent > switch.uses || !bosses.is_empty() {
        return;
    }
    (waves.fleets_sent, waves.until_next) = (switch.uses + 1, FLEET_WAITS_SECONDS);
    for (column, (kind, count)) in (0u8..).zip(FLEET) {
        for row in 0..count {
            let across = (f32::from(row) - f32::from(count - 1) / 2.0) / f32::from(count);
            let station = vec2(
                -100.0 + 104.0 * f32::from(column) + 70.0 * across.abs(),
                across * (220.0 + 60.0 * f32::from(column)).min(440.0),
            );
            let start = station + Vec2::X * view.visible.max.x;
            enemies::spawn(&mut commands, kind, start, f32::from(column + row))
                .insert(Station { position: station, seconds: FLEET_WAITS_SECONDS });
        }
    }
}

fn send_group(
    (mut waves, mut rng): (ResMut<Waves>, ResMut<GameRng>),
    bosses: Query<(), With<Boss>>,
    (switch, view, effects, time): (Res<Switch>, Res<View>, Res<Effects>, Res<Time>),
    mut commands: Commands,
) {
    // The next group comes as soon as the light does.
    waves.until_next = if switch.is_flipped() { 0.1 } else { waves.until_next - time.delta_secs() };
    if waves.until_next > 0.0 {
        return;
    }
    let (x, round) = (view.visible.max.x + 60.0, waves.number / (WAVES.len() + 1));
    let groups = WAVES.get(waves.number % (WAVES.len() + 1));
    let group = match (groups, waves.groups_sent) {
        (Some(groups), sent) => groups.get(sent).copied(),
        (None, 0) => {
            commands.trigger(Announce {
                title: "warning".into(),
                text: "the stormcaller is here",
                color: ALERT,
            });
            waves.groups_sent = 1;
            return boss::spawn(&mut commands, &effects, x);
        }
        (None, _) if bosses.is_empty() => None,
        (None, _) => return,
    };
    let Some(group) = group else {
        (waves.number, waves.groups_sent, waves.until_next) = (waves.number + 1, 0, 2.0);
        return;
    };
    if waves.groups_sent == 0 {
        commands.trigger(Announce {
            title: format!("wave {}", waves.number + 1),
            text: "",
            color: INK,
        });
    }
    waves.groups_sent += 1;
    waves.until_next = 1.25 / (1.0 + 0.3 * round.min(5) as f32);
    let (y, phase): (f32, f32) = (rng.random_range(-140.0..140.0), rng.random_range(0.0..6.0));
    let (kind, count): (&EnemyKind, i8) = match group {
        Group::File | Group::Wedge => (&DART, 5),
        Group::Hunters => (&HUNTER, 3),
        Group::Hulk => (&HULK, 1),
    };
    for index in 0..count {
        let side = f32::from(index - count / 2);
        let (position, phase) = match group {
            Group::File => (vec2(x + 105.0 * f32::from(index), y), phase - 0.9 * f32::from(index)),
            Group::Wedge => (vec2(x + 60.0 * side.abs(), 0.4 * y + 62.0 * side), phase),
            Group::Hunters => (vec2(x + 50.0 * side.abs(), 170.0 * side), phase),
            Group::Hulk => (vec2(x, y), phase),
        };
        enemies::spawn(&mut commands, kind, position, phase);
    }
}
