//! F1 opens the editor on the current weapon, and the autopilot fires it meanwhile.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_egui::{PreviewSource, prelude::*};

use crate::{GameSystems, controls::Pilot, ship::Ship, view::View, weapons::Weapon};

/// It exists while the editor is open. The ship then keeps its weapon and its hull.
#[derive(Resource)]
pub struct Editing;

pub fn plugin(app: &mut App) {
    app.add_plugins(LightningPanelPlugin::default())
        .insert_resource(LightningPanel::default().with_open(false))
        .add_systems(Startup, |ship: Single<Entity, With<Ship>>, mut commands: Commands| {
            _ = commands.entity(*ship).insert(PreviewSource)
        })
        .add_systems(Update, follow_panel.before(GameSystems::Input));
}

fn follow_panel(world: &mut World, weapons: &mut QueryState<&LightningPlayer, With<Weapon>>) {
    world.resource_mut::<View>().covered = LightningPanel::docked_area(world);
    if !world.resource::<LightningPanel>().open {
        world.remove_resource::<Editing>();
    } else if !world.contains_resource::<Editing>()
        && let Ok(weapon) = weapons.single(world)
    {
        let effect = weapon.effect.id();
        LightningPanel::edit(world, effect);
        world.insert_resource(Editing);
        world.resource_mut::<Pilot>().device = None;
    }
}
