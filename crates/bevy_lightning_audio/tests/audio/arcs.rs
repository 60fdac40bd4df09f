use bevy::ecs::entity_disabling::Disabled;

use crate::*;

fn beam() -> Lightning {
    Lightning::between(Vec2::NEG_Y * 100.0, Vec2::Y * 100.0)
}

#[test]
fn each_kind_of_held_lightning_has_one_voice_while_it_is_on() {
    let kinds: [fn(&mut EntityWorldMut, bool); 3] = [
        |entity, enabled| _ = entity.insert(beam().with_enabled(enabled)),
        |entity, enabled| _ = entity.insert(Discharge::default().with_enabled(enabled)),
        |entity, enabled| _ = entity.insert(ChainBeam::default().with_enabled(enabled)),
    ];
    for set in kinds {
        let mut game = Game::new();
        [50.0, 90.0].into_iter().for_each(|x| _ = game.spawn((ChainTarget, at(x))));
        let entity = game.spawn(LightningSound::default());
        for enabled in [false, true, false, true] {
            set(&mut game.world_mut().entity_mut(entity), enabled);
            game.listen(0.1);
            for _ in 0..10 {
                assert_eq!(
                    (game.listen(0.1).level() > 0.03, game.voices()),
                    (enabled, usize::from(enabled))
                );
            }
        }
    }
}

#[test]
fn an_arc_is_heard_from_its_nearest_point_and_follows_it() {
    let mut game = Game::new();
    let fence = game.spawn((
        Lightning::between(Vec2::NEG_Y * 5000.0, Vec2::Y * 9000.0),
        LightningSound::default(),
    ));
    for x in [-300.0, 300.0] {
        game.world_mut().entity_mut(fence).insert(at(x));
        game.listen(0.1);
        let sides = game.listen(0.5).sides();
        assert!(sides.length() > 0.03 && (sides.y - sides.x) * x.signum() > 0.02, "{sides}");
    }
}

#[test]
fn nothing_that_stops_or_moves_a_sound_clicks() {
    let changes: [fn(&mut Game, Entity); 11] = [
        |game, arc| _ = game.world_mut().despawn(arc),
        |game, arc| _ = game.world_mut().entity_mut(arc).insert(Disabled),
        |game, arc| _ = game.world_mut().entity_mut(arc).insert(Visibility::Hidden),
        |game, arc| _ = game.world_mut().entity_mut(arc).insert(at(1e6)),
        |game, arc| _ = game.world_mut().entity_mut(arc).remove::<LightningSound>(),
        |game, arc| game.world_mut().get_mut::<LightningClock>(arc).unwrap().speed = 0.0,
        |game, arc| game.world_mut().get_mut::<LightningSound>(arc).unwrap().volume = 0.0,
        |game, _| game.time().pause(),
        |game, _| game.settings().muted = true,
        |game, _| game.settings().max_voices = 0,
        |game, _| _ = game.insert_resource(GlobalVolume::new(bevy::audio::Volume::SILENT)),
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let mut game = Game::new();
        let recording = game.add_recording(flat_recording(0.07));
        let arc = game.spawn((beam(), LightningSound::default().with_arc_recording(recording)));
        let mut sound = game.listen(0.3);
        assert!(
            sound.0[sound.0.len() / 2..].iter().all(|frame| (frame.x - 0.354).abs() < 0.01),
            "it loops"
        );
        change(&mut game, arc);
        sound.0.extend(game.listen(0.1).0);
        assert!(sound.largest_step() < 0.005, "change {index}: {}", sound.largest_step());
        assert_eq!(game.listen(0.1).peak(), 0.0, "change {index}");
    }
}

#[test]
fn many_arcs_leave_voices_for_hits() {
    let mut game = Game::new();
    (0..200).for_each(|index| {
        _ = game.spawn((beam(), LightningSound::default(), at(5.0 * index as f32)))
    });
    game.listen(0.2);
    assert_eq!(game.voices(), 8);
    game.spawn((strike_at(900.0), LightningSound::default()));
    assert!(game.listen(0.2).peak() < 0.9 && game.voices() == 9);
}
