//! Rollback with `bevy_ggrs` after a wrong prediction, driven frame by frame as a session would.

use bevy::camera::visibility::RenderLayers;
use bevy_ggrs::{AdvanceWorld, LoadWorld, RollbackFrameCount, SaveWorld, prelude::*};

use super::rollback::{Config, Ggrs, keeping_entities};
use crate::support::*;

/// The other player's input, which is predicted to be false.
#[derive(Resource)]
struct StepsIntoRange(bool);

#[derive(Resource, Clone, Copy, Default)]
struct Damage(u32);

/// The chain is cast at the end of this frame. With no target it is despawned in the next.
const CAST: i32 = 2;

fn game(plugin: LightningPlugin) -> Server {
    let mut server = Server::with(|app| {
        app.add_plugins((MinimalPlugins, GgrsPlugin::<Config>::default()))
            .add_plugins(plugin.with_schedule(GgrsSchedule))
            .insert_resource(StepsIntoRange(false))
            .init_resource::<Damage>()
            .rollback_resource_with_copy::<Damage>()
            .rollback_component_with_copy::<Transform>()
            .add_systems(
                GgrsSchedule,
                (walk.before(LightningSystems::Advance), cast.after(LightningSystems::Follow)),
            );
        Ggrs(app, "nothing").register_lightning();
    });
    // With no session the window is 0, and no snapshot would be kept.
    server.world_mut().remove_resource::<bevy_ggrs::MaxPredictionWindow>();
    server.spawn((ChainTarget, Rollback, at(Vec2::X * 900.0)));
    server
}

fn walk(mut enemy: Single<&mut Transform, With<ChainTarget>>, input: Res<StepsIntoRange>) {
    enemy.translation.x = if input.0 { 100.0 } else { 900.0 };
}

fn cast(frame: Res<RollbackFrameCount>, mut commands: Commands) {
    if frame.0 == CAST {
        let options = (CastsLight::default(), LightningPreset::default(), RenderLayers::layer(3));
        commands
            .spawn((ChainLightning::default().with_seed(1), options, Rollback))
            .observe(|_: On<ChainHop>, mut damage: ResMut<Damage>| damage.0 += 1);
    }
}

fn advance(server: &mut Server, frames: u32) {
    for _ in 0..frames {
        server.world_mut().resource_mut::<RollbackFrameCount>().0 += 1;
        server.world_mut().run_schedule(AdvanceWorld);
        server.world_mut().run_schedule(SaveWorld);
    }
}

fn load(server: &mut Server, frame: i32) {
    server.insert_resource(RollbackFrameCount(frame));
    server.world_mut().run_schedule(LoadWorld);
}

#[test]
fn a_chain_that_a_corrected_input_brings_back_deals_its_damage_once() {
    for loads in [1, 2, 3] {
        let server = &mut game(keeping_entities());
        advance(server, 5);
        assert_eq!(count::<ChainLightning>(server), 0);
        server.insert_resource(StepsIntoRange(true));
        for _ in 0..loads {
            load(server, CAST);
            advance(server, 7);
        }
        advance(server, 60);
        assert_eq!((server.world().resource::<Damage>().0, count::<Lightning>(server)), (1, 0));
    }
}

#[test]
fn a_frame_with_a_growing_hop_can_be_loaded_twice() {
    let server = &mut game(keeping_entities());
    server.insert_resource(StepsIntoRange(true));
    advance(server, 40);
    for _ in 0..2 {
        assert_eq!((server.world().resource::<Damage>().0, count::<Lightning>(server)), (1, 0));
        load(server, CAST + 2);
        assert_eq!((server.world().resource::<Damage>().0, count::<Lightning>(server)), (0, 1));
        advance(server, 36);
    }
    assert_eq!(server.world().resource::<Damage>().0, 1);
}

#[test]
fn an_entity_that_is_spawned_anew_gets_its_light_preset_and_layers_back() {
    for (has_a_target, frame, expected) in [(false, CAST, [1, 1, 1]), (true, CAST + 2, [1, 2, 2])] {
        let server = &mut game(default());
        server.insert_resource(StepsIntoRange(has_a_target));
        advance(server, 40);
        assert_eq!(count::<LightningClock>(server), 0);
        load(server, frame);
        let counts = [count::<CastsLight>, count::<LightningPreset>, count::<RenderLayers>];
        assert_eq!(counts.map(|count| count(server)), expected);
    }
}
