//! The effect files. Their handles are kept here, so that no cast waits for its file.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{art::z, weapons::WEAPONS};

#[derive(Resource)]
pub struct Effects {
    pub weapons: [Handle<LightningEffect>; WEAPONS.len()],
    pub switch_charge: Handle<LightningEffect>,
    pub switch_bolt: Handle<LightningEffect>,
    pub switch_scorch: Handle<LightningEffect>,
    pub boss_arc: Handle<LightningEffect>,
    pub boss_bolt: Handle<LightningEffect>,
    pub boss_death: Handle<LightningEffect>,
    pub crackle: Handle<LightningEffect>,
    pub explosion: Handle<LightningEffect>,
    pub shield: Handle<LightningEffect>,
}

impl FromWorld for Effects {
    fn from_world(world: &mut World) -> Self {
        let load = |name: &str| world.load_asset(format!("spaceship/{name}.effect.ron"));
        Self {
            weapons: WEAPONS.map(|weapon| load(weapon.name)),
            switch_charge: load("switch_charge"),
            switch_bolt: load("switch_bolt"),
            switch_scorch: load("switch_scorch"),
            boss_arc: load("boss_arc"),
            boss_bolt: load("boss_bolt"),
            boss_death: load("boss_death"),
            crackle: load("crackle"),
            explosion: load("explosion"),
            shield: load("shield"),
        }
    }
}

impl Effects {
    #[cfg(not(target_arch = "wasm32"))]
    pub fn all(&self) -> impl Iterator<Item = &Handle<LightningEffect>> {
        let switch = [&self.switch_charge, &self.switch_bolt, &self.switch_scorch];
        let boss = [&self.boss_arc, &self.boss_bolt, &self.boss_death];
        self.weapons.iter().chain(switch).chain(boss).chain([
            &self.crackle,
            &self.explosion,
            &self.shield,
        ])
    }
}

/// A player that is drawn in front of the ships and the rock.
pub fn cast(
    effect: &Handle<LightningEffect>,
    from: impl Into<Endpoint>,
    to: impl Into<Endpoint>,
) -> (LightningPlayer, Transform) {
    (LightningPlayer::new(effect.clone(), from, to), Transform::from_xyz(0.0, 0.0, z::LIGHTNING))
}
