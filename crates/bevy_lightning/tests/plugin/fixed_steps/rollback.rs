//! A sync-test session of the real `bevy_ggrs`, which rolls back and compares checksums in every
//! frame.

use bevy::ecs::component::Mutable;
use bevy_ggrs::{
    LoadWorld, LoadWorldSystems, LocalInputs, LocalPlayers, RollbackEntityMap, prelude::*,
};

use super::arena::*;
use crate::support::*;

pub type Config = GgrsConfig<u8>;

/// As in the guide, but one component can be left out.
pub struct Ggrs<'a>(pub &'a mut App, pub &'a str);

impl RollbackRegistry for Ggrs<'_> {
    fn save_component<C: Component<Mutability = Mutable> + Clone>(&mut self) {
        let remap = |mut all: Query<&mut C>, map: Res<RollbackEntityMap>| {
            all.iter_mut().for_each(|mut one| C::map_entities(&mut one, &mut &*map));
        };
        if !std::any::type_name::<C>().ends_with(self.1) {
            self.0
                .rollback_component_with_clone::<C>()
                .add_systems(LoadWorld, remap.in_set(LoadWorldSystems::Mapping));
        }
    }

    fn track_entities_with<Marker: Component>(&mut self) {
        self.0.require_rollback::<Marker>();
    }
}

#[derive(Resource, Default)]
struct Mismatches(usize);

/// As in the guide.
pub fn keeping_entities() -> LightningPlugin {
    LightningPlugin::default().with_despawn(|entity| entity.despawn_rollback())
}

fn play(plugin: LightningPlugin, frames_rolled_back: usize, left_out: &str) -> (EventLog, usize) {
    let no_input = |players: Res<LocalPlayers>, mut commands: Commands| {
        commands.insert_resource(LocalInputs::<Config>(
            players.0.iter().map(|player| (*player, 0)).collect(),
        ));
    };
    let session = SessionBuilder::<Config>::new()
        .with_num_players(1)
        .unwrap()
        .with_check_distance(frames_rolled_back)
        .add_player(PlayerType::Local, 0)
        .unwrap()
        .start_synctest_session()
        .unwrap();
    let mut server = Server::with(|app| {
        app.add_plugins((MinimalPlugins, GgrsPlugin::<Config>::default()));
        add_arena(app, plugin, GgrsSchedule);
        Ggrs(app, left_out).register_lightning();
        app.require_rollback::<GameEntity>()
            .rollback_component_with_copy::<Transform>()
            .rollback_component_with_copy::<Enemy>()
            .rollback_component_with_copy::<Gun>()
            .rollback_component_with_clone::<orb::BallLightning>()
            .rollback_resource_with_copy::<Tick>()
            .rollback_resource_with_clone::<EventLog>()
            .checksum_component_with_hash::<Enemy>()
            .checksum_resource_with_hash::<EventLog>()
            .rollback_component_with_copy::<Orbit>()
            .insert_resource(Session::SyncTest(session))
            .init_resource::<Mismatches>()
            .add_systems(ReadInputs, no_input)
            .add_observer(|_: On<SyncTestMismatch>, mut count: ResMut<Mismatches>| count.0 += 1);
    });
    let may_mismatch = left_out != "nothing";
    if may_mismatch {
        server.logs.listen();
    }
    let count = |server: &Server| server.world().resource::<Mismatches>().0;
    for _ in 0..320 {
        server.run(1);
        if count(&server) > 0 {
            break;
        }
    }
    let mismatches = count(&server);
    if may_mismatch && mismatches > 0 {
        server.logs.take();
    }
    (server.world().resource::<EventLog>().clone(), mismatches)
}

#[test]
fn rolling_back_neither_repeats_nor_loses_an_event() {
    let (straight_through, _) = play(default(), 0, "nothing");
    for (plugin, frames) in
        [(default(), 2), (default(), 7), (keeping_entities(), 2), (keeping_entities(), 7)]
    {
        let (log, mismatches) = play(plugin, frames, "nothing");
        assert_eq!(mismatches, 0, "{frames} frames back");
        assert_same_events(&log, &straight_through, 300);
    }
}

#[test]
fn the_checksum_notices_each_kind_of_progress_that_is_not_saved() {
    for component in [
        "StrikeProgress",
        "StormProgress",
        "ChainProgress",
        "EarlierShots",
        "BeamProgress",
        "BlockedArcs",
        "Blocker",
        "TrackedEndpoints",
        "LightningClock",
        "PlayerProgress",
        "LayerRun",
    ] {
        assert!(play(default(), 7, component).1 > 0, "{component}");
    }
}
