//! Drawing stays smooth and complete, however frames and steps fall.

use crate::support::*;

fn stepped(hertz: f64, test: impl Fn(&mut Stage)) {
    let set_up = |app: &mut App| {
        app.add_plugins(LightningPlugin::default().with_schedule(FixedPostUpdate))
            .insert_resource(Time::<Fixed>::from_hz(hertz));
    };
    Stage::run(set_up, test);
}

#[test]
fn between_steps_it_is_drawn_as_if_it_were_simulated_in_every_frame() {
    let record_frames = |plugin: LightningPlugin, first_frames: u32| -> Vec<Picture> {
        let mut stage = Stage::cold_pipelined(|app| {
            _ = app.add_plugins(plugin).insert_resource(Time::<Fixed>::from_hz(10.0))
        });
        stage.warm_up();
        let [target, rock] = [stage.spawn(at(RIGHT)), stage.spawn(LightningObstacle::Circle(25.0))];
        stage.spawn(Lightning::between(LEFT, target).with_seed(1));
        stage.spawn((
            test_lightning(),
            Strike::default().with_grow(0.2).with_spacing(0.065).with_fade(2.0),
            at(Vec2::Y * -99.0),
        ));
        (0..first_frames).for_each(|_| stage.run_frame(Duration::from_millis(20)));
        let shoot = |frame: u32| {
            // As an interpolating game moves them, in every frame.
            stage.entity(target).insert(at(RIGHT + Vec2::Y * 3.0 * frame as f32));
            stage.entity(rock).insert(at(Vec2::X * 4.0 * frame as f32));
            stage.run_frame(Duration::from_millis(20));
            stage.picture()
        };
        (0..24).map(shoot).collect()
    };
    // Its clock starts with the first step, which is in the fifth frame.
    let (plain, stepped) = (
        record_frames(default(), 1),
        record_frames(LightningPlugin::default().with_schedule(FixedPostUpdate), 5),
    );
    for (frame, (plain, stepped)) in plain.iter().zip(&stepped).enumerate() {
        let difference: f32 = plain
            .samples()
            .zip(stepped.samples())
            .map(|((_, a), (_, b))| (a.luminance() - b.luminance()).abs())
            .sum();
        assert!(
            difference < 0.01 * plain.total_luminance(),
            "frame {frame}: {difference} of {}",
            plain.total_luminance()
        );
    }
}

#[test]
fn a_strike_that_lives_within_one_frame_is_seen_once_and_hits_nothing_afterwards() {
    stepped(1000.0, |stage| {
        let brief = Strike::default().with_grow(0.002).with_restrikes(0).with_fade(0.005);
        stage.spawn((test_lightning(), straight_style(|_| {}), brief));
        stage.spawn((
            test_lightning(),
            straight_style(|_| {}),
            brief,
            at(Vec2::Y * 50.0),
            Visibility::Hidden,
        ));
        for is_seen in [true, false, false] {
            stage.run_frame(FRAME);
            let picture = stage.picture();
            assert_eq!([0.5, 50.5].map(|y| is_lit(&picture, (0.0, y))), [is_seen, false]);
            assert_eq!(
                (
                    count::<Lightning>(stage),
                    with_query(stage, |query| query.touching(LEFT, 99.0).count())
                ),
                (0, 0)
            );
        }
    });
}

#[test]
fn a_style_changes_while_the_game_is_paused() {
    stepped(64.0, |stage| {
        let lightning = stage.spawn((test_lightning(), straight_style(|_| {})));
        (0..3).for_each(|_| stage.run_frame(FRAME));
        stage.world_mut().resource_mut::<Time<Virtual>>().pause();
        stage.entity(lightning).insert(straight_style(|look| look.core_width = 40.0));
        assert!(is_lit(&stage.shoot(), (0.0, 6.5)));
    });
}

#[test]
fn a_strike_ends_on_time_while_its_preset_loads_and_is_seen_when_that_has_come() {
    render_test(|stage| {
        record_events::<StrikeFinished>(stage);
        let (sender, receiver) = std::sync::mpsc::channel::<LightningStyle>();
        let preset =
            stage.world().resource::<AssetServer>().add_async(async move { receiver.recv() });
        stage.spawn((test_lightning(), Strike::default(), LightningPreset(preset.clone())));
        (0..32).for_each(|_| stage.run_frame(FRAME));
        assert_eq!(
            (timed_events::<StrikeFinished>(stage).len(), stage.picture().total_luminance()),
            (1, 0.0)
        );

        sender.send(straight_style(|look| look.core_width = 40.0)).unwrap();
        while !stage.world().resource::<Assets<LightningStyle>>().contains(&preset) {
            stage.shoot();
        }
        assert!(is_lit(&stage.shoot(), (0.0, 6.5)));
        (0..27).for_each(|_| stage.run_frame(FRAME));
        assert_eq!((stage.picture().total_luminance(), count::<LightningStyle>(stage)), (0.0, 0));
    });
}
