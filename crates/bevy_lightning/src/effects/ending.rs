//! Ends a lightning when the entity at one of its ends is despawned.

use core::time::Duration;

use bevy::prelude::*;

use super::{
    beam::component::ChainBeam, discharge::component::Discharge, kit::commands::SpawnerCommands,
};
use crate::{
    components::{
        clock::LightningClock,
        endpoint::Endpoint,
        lightning::Lightning,
        reusable::Reusable,
        strike::{Strike, StrikeProgress},
    },
    schedule::step::CurrentStep,
    state::spawned::{DischargeArc, HeldLink},
    style::component::LightningStyle,
};

/// Ends a lightning when the entity at one of its endpoints is despawned or disabled. Without this component,
/// the lightning stays where that entity last was.
///
/// - A continuous [`Lightning`] is switched off, and its entity is despawned when its bolts have faded. The same
///   happens to a [`ChainBeam`] or a [`Discharge`] whose `from` entity is gone.
/// - A [`Strike`] that is still growing is despawned at once, and triggers no event. One that has hit fades as
///   usual.
/// - A [`LightningPlayer`](crate::LightningPlayer) is [released](field@crate::LightningPlayer::enabled).
/// - The lightnings of an effect inherit this component. A [`Storm`](crate::Storm) then calls off a strike whose
///   target dies, and a [`ChainLightning`](crate::ChainLightning) does not go on from a target that has died.
///
/// Add [`Reusable`] to keep the entity. The lightning is then only switched off, or the strike stopped.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::EndOnDespawn;
///
/// fn tether(commands: &mut Commands, ship: Entity, drone: Entity) {
///     commands.spawn((Lightning::between(ship, drone), EndOnDespawn));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(EndedAt)]
#[type_path = "bevy_lightning"]
pub struct EndOnDespawn;

/// The time on its clock since which one of a lightning's ends has been gone.
#[derive(Component, Clone, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Default)]
#[type_path = "bevy_lightning"]
pub struct EndedAt(Option<Duration>);

pub fn end_on_despawn(
    step: Res<CurrentStep>,
    mut lightnings: Query<
        (
            (Entity, &LightningClock, &LightningStyle, Option<&Reusable>, &mut EndedAt),
            AnyOf<(&mut Lightning, &mut ChainBeam, &mut Discharge)>,
            Option<(&Strike, &mut StrikeProgress)>,
        ),
        // Links and arcs inherit the component, but their effect ends them.
        (With<EndOnDespawn>, Without<HeldLink>, Without<DischargeArc>),
    >,
    living: Query<()>,
    mut commands: SpawnerCommands,
) {
    for ((entity, clock, style, reusable, mut ended), (lightning, beam, discharge), strike) in
        &mut lightnings
    {
        if !clock.runs_in(*step) {
            continue;
        }
        let ends = lightning.iter().flat_map(|it| it.endpoints());
        let ends =
            ends.chain(beam.iter().map(|it| it.from)).chain(discharge.iter().map(|it| it.from));
        if ends.filter_map(|end: Endpoint| end.entity()).all(|end| living.contains(end)) {
            ended.set_if_neq(EndedAt(None));
            continue;
        }
        let is_over = if let Some((_, mut progress)) = strike {
            let is_growing = progress.is_growing(reusable);
            if is_growing {
                progress.stop();
            }
            is_growing
        } else {
            let switches = [
                lightning.map(|it| it.map_unchanged(|it| &mut it.enabled)),
                beam.map(|it| it.map_unchanged(|it| &mut it.enabled)),
                discharge.map(|it| it.map_unchanged(|it| &mut it.enabled)),
            ];
            switches.into_iter().flatten().for_each(|mut enabled| _ = enabled.set_if_neq(false));
            let since = *ended.0.get_or_insert(clock.elapsed());
            clock.elapsed().saturating_sub(since).as_secs_f32() > style.fade_seconds()
        };
        if is_over && reusable.is_none() {
            commands.despawn(entity);
        }
    }
}
