//! Rollback with the real `bevy_ggrs`, driven step by step as a session would.

use bevy::ecs::component::Mutable;
use bevy_ggrs::{
    AdvanceWorld, LoadWorld, LoadWorldSystems, RollbackEntityMap, RollbackFrameCount, SaveWorld,
    prelude::*,
};
use bevy_lightning::RollbackRegistry;

use crate::*;

struct Ggrs<'a>(&'a mut App);

impl RollbackRegistry for Ggrs<'_> {
    fn save_component<C: Component<Mutability = Mutable> + Clone>(&mut self) {
        let remap = |mut all: Query<&mut C>, map: Res<RollbackEntityMap>| {
            all.iter_mut().for_each(|mut one| C::map_entities(&mut one, &mut &*map));
        };
        self.0
            .rollback_component_with_clone::<C>()
            .add_systems(LoadWorld, remap.in_set(LoadWorldSystems::Mapping));
    }

    fn track_entities_with<Marker: Component>(&mut self) {
        self.0.require_rollback::<Marker>();
    }
}

/// The steps in which the player casts, and the seed of each cast.
#[derive(Resource)]
struct Casts(Vec<(i32, u64)>);

fn cast(casts: Res<Casts>, frame: Res<RollbackFrameCount>, mut commands: Commands) {
    for (_, seed) in casts.0.iter().filter(|(step, _)| *step == frame.0) {
        let strike = (
            Lightning::between(Vec2::Y, Vec2::ZERO).with_seed(*seed),
            Strike::default().with_grow(0.0),
        );
        commands.spawn((strike, LightningSound::default(), Rollback));
    }
}

/// Advances to step `last`. The mixer is not read, so each zap that starts is still a voice.
fn advance_to(game: &mut Game, last: i32) {
    let world = game.world_mut();
    while world.resource::<RollbackFrameCount>().0 < last {
        world.resource_mut::<RollbackFrameCount>().0 += 1;
        world.run_schedule(AdvanceWorld);
        world.run_schedule(SaveWorld);
    }
    world.run_schedule(PostUpdate);
}

#[test]
fn a_rollback_plays_only_the_hits_that_it_adds() {
    for (predicted, corrected, sounds) in [
        (vec![(4, 1)], vec![(4, 1)], 1),
        (vec![(4, 1), (4, 1), (5, 1)], vec![(4, 1), (4, 1), (5, 1)], 3),
        // The hit moves to a step that had not been reached before.
        (vec![(4, 1)], vec![(8, 1)], 1),
        (vec![(4, 1)], vec![(3, 2), (4, 1)], 2),
        (vec![(2, 1)], vec![(2, 1), (4, 1)], 2),
    ] {
        let game = &mut Game::with(|app| {
            app.add_plugins((
                GgrsPlugin::<GgrsConfig<u8>>::default(),
                LightningPlugin::default().with_schedule(GgrsSchedule),
            ))
            .insert_resource(Casts(predicted))
            .add_systems(GgrsSchedule, cast.before(LightningSystems::Advance));
            Ggrs(app).register_lightning();
        });
        // With no session the window is 0, and no snapshot would be kept.
        game.world_mut().remove_resource::<bevy_ggrs::MaxPredictionWindow>();
        advance_to(game, 6);
        game.insert_resource(Casts(corrected.clone()));
        // The session waits for a peer.
        game.world_mut().resource_mut::<Time<Real>>().advance_by(Duration::from_secs(5));
        for _ in 0..3 {
            game.insert_resource(RollbackFrameCount(2));
            game.world_mut().run_schedule(LoadWorld);
            advance_to(game, 10);
        }
        assert_eq!(game.voices(), sounds, "{corrected:?}");
    }
}
