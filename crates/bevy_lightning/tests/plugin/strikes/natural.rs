use bevy::ecs::system::RunSystemOnce;
use bevy_lightning::internal::StateQuery;

use crate::support::*;

fn spawn_strikes(server: &mut Server, count: u64, strike: Strike) -> Vec<Entity> {
    let style = LightningStyle::classic();
    (0..count)
        .map(|seed| server.spawn((test_lightning().with_seed(seed), strike, style.clone())))
        .collect()
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let values: Vec<f32> = values.collect();
    values.iter().sum::<f32>() / values.len() as f32
}

#[test]
fn the_strokes_have_the_statistics_of_real_flashes() {
    let mut server = Server::new();
    let strikes = spawn_strikes(&mut server, 4000, Strike::natural());
    server.run(1);
    let read = move |states: StateQuery| -> Vec<Vec<(f32, f32)>> {
        strikes.iter().map(|strike| states.strike(*strike).unwrap().restrikes().collect()).collect()
    };
    let flashes = server.world_mut().run_system_once(read).unwrap();
    let later = || flashes.iter().flatten();
    let figures = [
        (mean(flashes.iter().map(|it| it.len() as f32 + 1.0)), 3.7),
        (mean(flashes.iter().map(|it| f32::from(it.is_empty()))), 1.0 / 3.0),
        (mean(later().map(|(gap, _)| gap.ln())).exp(), 0.062),
        (mean(later().map(|(_, strength)| strength.ln())).exp(), 0.5),
    ];
    assert!(
        figures.iter().every(|(figure, real)| (figure / real - 1.0).abs() < 0.05),
        "{figures:?}"
    );
}

#[test]
fn the_strokes_are_seen_and_some_flashes_glow_on() {
    let mut server = Server::new();
    record_events::<Struck>(&mut server);
    record_events::<StrikeFinished>(&mut server);
    let strikes = spawn_strikes(&mut server, 300, Strike::natural().with_grow(0.0));
    let mut curves = vec![Vec::new(); strikes.len()];
    while count::<Strike>(&mut server) > 0 {
        server.run_frame(Duration::from_millis(5));
        let strikes = strikes.clone();
        let now = with_query(&mut server, move |query| {
            strikes.iter().map(|it| query.brightness(*it)).collect::<Vec<_>>()
        });
        curves.iter_mut().zip(now).for_each(|(curve, brightness)| curve.push(brightness));
    }
    let rises = |curve: &[f32]| curve.windows(2).filter(|pair| pair[1] > pair[0]).count();
    // Only a glow holds its brightness.
    let glows = |curve: &[f32]| curve.windows(2).any(|pair| pair[0] == pair[1] && pair[0] > 0.3);
    let (strokes, glowing) = (
        mean(curves.iter().map(|it| rises(it) as f32 + 1.0)),
        mean(curves.iter().map(|it| f32::from(glows(it)))),
    );
    assert!((3.2..4.2).contains(&strokes) && (0.3..0.5).contains(&glowing), "{strokes} {glowing}");
    assert!(curves.iter().every(|curve| curve[0] == 1.0));
    assert_eq!(
        [events::<Struck>(&server).len(), events::<StrikeFinished>(&server).len()],
        [300; 2]
    );
}

#[test]
fn the_leader_comes_down_in_steps() {
    let [natural, smooth] = [Strike::natural(), Strike::default()].map(|strike| {
        let mut server = Server::new();
        let leader =
            server.spawn((test_lightning(), strike.with_grow(1.0), straight_style(|_| {})));
        server.run(1);
        let mut tips: Vec<f32> = (0..55)
            .map(|_| {
                server.run(1);
                ends(&mut server, leader).1.x
            })
            .collect();
        assert!(tips.is_sorted() && tips[54] < RIGHT.x);
        tips.dedup();
        tips.len()
    });
    assert!((6..=12).contains(&natural) && smooth == 55, "{natural} {smooth}");
}
