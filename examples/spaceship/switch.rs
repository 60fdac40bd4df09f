//! The Switch. Kills fill its meter. It then charges up in the dark, and strikes every enemy in turn.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use rand::RngExt;

use crate::{
    GameRng, GameSystems, Restart,
    art::z,
    cavern::Cavern,
    controls::Pilot,
    effects::{Effects, cast},
    enemies::Enemy,
    kills::{Damage, Killed},
    ship::{MUZZLE, Ship},
    view::View,
};

/// The first comes soon, so that a new player sees it.
const FIRST_KILLS: u32 = 14;
const LATER_KILLS: u32 = 48;
/// The charge's effect builds up for as long.
const CHARGE_SECONDS: f32 = 1.7;
const SECONDS_BETWEEN_BOLTS: f32 = 0.11;
const MAX_BOLTS: u32 = 40;
const DAMAGE: u32 = 6;
/// Only a boss survives a bolt. He is struck this often, so he takes a part of them.
const SECONDS_BETWEEN_HITS: f32 = 0.2;
const AFTERMATH_SECONDS: f32 = 1.1;

pub fn plugin(app: &mut App) {
    app.init_resource::<Switch>()
        .add_observer(count_kill)
        .add_observer(|_: On<Restart>, mut switch: ResMut<Switch>| *switch = default())
        .add_systems(Update, (flip, strike, darken).chain().in_set(GameSystems::Fight));
}

#[derive(Resource, Default)]
pub struct Switch {
    kills: u32,
    pub uses: u32,
    pub seconds_ready: f32,
    volley: Option<Volley>,
}

struct Volley {
    /// The held effect around the ship.
    charge: Entity,
    seconds: f32,
    bolts: u32,
    last_bolt_at: f32,
}

impl Switch {
    /// How full the meter is, from 0 to 1.
    pub fn level(&self) -> f32 {
        (self.kills as f32 / if self.uses == 0 { FIRST_KILLS } else { LATER_KILLS } as f32).min(1.0)
    }

    pub fn is_ready(&self) -> bool {
        self.level() == 1.0
    }

    pub fn is_flipped(&self) -> bool {
        self.volley.is_some()
    }
}

fn count_kill(_: On<Killed>, mut switch: ResMut<Switch>) {
    switch.kills += u32::from(!switch.is_flipped());
}

fn flip(
    mut switch: ResMut<Switch>,
    ship: Single<(Entity, &Ship)>,
    (pilot, effects, time): (Res<Pilot>, Res<Effects>, Res<Time>),
    mut commands: Commands,
) {
    switch.seconds_ready =
        if switch.is_ready() { switch.seconds_ready + time.delta_secs() } else { 0.0 };
    if switch.is_ready() && pilot.flips_switch && ship.1.hull > 0 {
        let in_front = Transform::from_xyz(0.0, 0.0, z::SHIP + 0.5);
        let charge =
            commands.spawn(cast(&effects.switch_charge, ship.0, ship.0)).insert(in_front).id();
        let volley = Volley {
            charge,
            seconds: 0.0,
            bolts: 0,
            last_bolt_at: CHARGE_SECONDS - SECONDS_BETWEEN_BOLTS,
        };
        *switch = Switch { uses: switch.uses + 1, volley: Some(volley), ..default() };
    }
}

fn strike(
    mut switch: ResMut<Switch>,
    ship: Single<(Entity, &Transform), With<Ship>>,
    enemies: Query<(Entity, &Enemy, &Transform), With<ChainTarget>>,
    mut players: Query<&mut LightningPlayer>,
    (effects, time, mut rng): (Res<Effects>, Res<Time>, ResMut<GameRng>),
    mut commands: Commands,
) {
    let Some(volley) = &mut switch.volley else { return };
    volley.seconds += time.delta_secs();
    let since_bolt = volley.seconds - volley.last_bolt_at;
    if since_bolt < SECONDS_BETWEEN_BOLTS {
        return;
    }
    // It works from front to back, with enough chance to sweep up and down.
    let order = |(entity, _, transform): (Entity, &Enemy, &Transform)| {
        (entity, transform.translation.distance(ship.1.translation) + rng.random_range(0.0..160.0))
    };
    let candidates = enemies
        .iter()
        .filter(|(_, enemy, _)| enemy.since_hit > SECONDS_BETWEEN_HITS && volley.bolts < MAX_BOLTS);
    if let Some((target, _)) = candidates.map(order).min_by(|a, b| a.1.total_cmp(&b.1)) {
        (volley.bolts, volley.last_bolt_at) = (volley.bolts + 1, volley.seconds);
        commands
            .spawn(cast(&effects.switch_bolt, Endpoint::on(ship.0, MUZZLE), target))
            .observe(tear_through);
    } else if since_bolt > AFTERMATH_SECONDS {
        switch.volley = None;
    } else if since_bolt > 3.0 * SECONDS_BETWEEN_HITS
        && let Ok(mut charge) = players.get_mut(volley.charge)
    {
        (charge.enabled, volley.bolts) = (false, MAX_BOLTS);
    }
}

/// The bolt goes on through the enemy into the rock, and leaves a mark there.
fn tear_through(
    hit: On<LightningHit>,
    (cavern, effects): (Res<Cavern>, Res<Effects>),
    (mut view, mut rng): (ResMut<View>, ResMut<GameRng>),
    mut commands: Commands,
) {
    view.shake(0.75);
    commands.trigger(Damage { entity: hit.target, amount: DAMAGE });
    let surface = cavern.surface_near(hit.position + Vec2::X * rng.random_range(-110.0..130.0));
    let mark = cavern.scorch(surface, &mut commands);
    commands.spawn(cast(&effects.switch_scorch, hit.position, mark));
}

/// The world darkens, and all but the ship nearly stops.
fn darken(switch: Res<Switch>, mut cavern: ResMut<Cavern>, time: Res<Time>) {
    let (daylight, pace) = if switch.is_flipped() { (0.06, 0.1) } else { (1.0, 1.0) };
    cavern.ambient.smooth_nudge(
        &daylight,
        if switch.is_flipped() { 2.8 } else { 1.6 },
        time.delta_secs(),
    );
    cavern.pace.smooth_nudge(&pace, if switch.is_flipped() { 2.8 } else { 0.8 }, time.delta_secs());
}
