use super::*;

/// Two branches, each with two targets at its end. Only neighbours are within 120 of one another.
const TREE: [(f32, f32); 6] =
    [(100.0, 0.0), (-110.0, 0.0), (170.0, 70.0), (170.0, -80.0), (-180.0, 70.0), (-180.0, -80.0)];

fn forking(from: impl Into<Endpoint>) -> ChainLightning {
    ChainLightning::new(from).with_range(120.0).with_fan(2).with_forks(2).with_max_hops(9)
}

#[test]
fn targets_are_taken_breadth_first_at_any_frame_rate() {
    for (fps, max_hops) in [(3, 9), (60, 9), (500, 9), (60, 5), (60, 1)] {
        let mut server = recording_server();
        let wizard = server.spawn(ChainTarget);
        let [right, left, a, b, c, d] = targets_at(&mut server, TREE);
        server.spawn(forking(wizard).with_max_hops(max_hops).with_falloff(0.5));
        server.run_frame(Duration::ZERO);
        play(&mut server, 2, fps);

        let all = [
            (wizard, right, 0),
            (wizard, left, 0),
            (right, a, 1),
            (right, b, 1),
            (left, c, 1),
            (left, d, 1),
        ];
        let hops = timed_events::<ChainHop>(&server);
        let seen: Vec<_> =
            hops.iter().map(|(_, hop)| (hop.from.unwrap(), hop.target, hop.depth)).collect();
        assert_eq!(seen, all[..all.len().min(max_hops as usize)]);
        for (index, (time, hop)) in (0..).zip(&hops) {
            assert_eq!((hop.index, hop.strength), (index, [1.0, 0.5][hop.depth as usize]));
            let late = time.as_secs_f32() - 0.08 - 0.1 * hop.depth as f32;
            assert!((-1e-4..=1.01 / fps as f32).contains(&late), "{late}");
        }
        assert_eq!(events::<ChainFinished>(&server)[0].hops as usize, seen.len());
        assert_eq!(count::<LightningClock>(&mut server), 0);
    }
}

#[test]
fn the_defaults_give_one_line_at_full_strength_and_falloff_weakens_it() {
    for (chain, strengths) in [
        (ChainLightning::default(), [1.0; 4]),
        (ChainLightning::default().with_falloff(0.5), [1.0, 0.5, 0.25, 0.125]),
        (ChainLightning::default().with_falloff(0.0), [1.0, 0.0, 0.0, 0.0]),
    ] {
        let mut server = recording_server();
        let [a, b, c, _] = targets_at(&mut server, [50.0, 100.0, 150.0, 200.0].map(|x| (x, 0.0)));
        server.spawn(chain);
        server.run(60);
        let hops = events::<ChainHop>(&server);
        let seen: Vec<_> = hops.iter().map(|hop| (hop.from, hop.strength)).collect();
        assert_eq!(
            seen,
            [None, Some(a), Some(b), Some(c)].into_iter().zip(strengths).collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_branch_that_is_cut_off_ends_and_the_others_go_on() {
    for (hop_delay, frames, opens) in
        [(0.1, 2, false), (0.0, 2, false), (0.03, 5, false), (0.0, 1, true)]
    {
        let mut server = recording_server();
        let [right, left, a, b, c, d] = targets_at(&mut server, TREE);
        server.spawn(forking(Vec2::ZERO).with_hop_delay(hop_delay));
        server.run(frames);
        let door = server.spawn(wall((50.0, 0.0), (10.0, 4000.0)));
        if opens {
            server.run(2);
            server.entity(door).despawn();
        }
        server.run(60);
        let expected = if opens { vec![right, left, a, b, c, d] } else { vec![left, c, d] };
        assert_eq!(reached(&server), expected, "{hop_delay}");
        let struck = events::<Struck>(&server).iter().filter(|hit| hit.target.is_some()).count();
        assert_eq!(
            [struck, events::<ChainFinished>(&server)[0].hops as usize],
            [expected.len(); 2]
        );
    }
}

#[test]
fn repeated_hits_prefer_fresh_targets_and_skip_the_dead_at_any_frame_rate() {
    for fps in [2, 60, 400] {
        let mut server = recording_server();
        let [a, b, far] = targets_at(&mut server, [(50.0, 0.0), (60.0, 0.0), (200.0, 0.0)]);
        server.add_observer(move |hop: On<ChainHop>, mut commands: Commands| {
            if hop.target == far {
                commands.entity(far).despawn();
            }
        });
        server.spawn(ChainLightning::default().with_max_hits_per_target(3).with_max_hops(20));
        play(&mut server, 6, fps);
        assert_eq!(reached(&server), [a, b, far, b, a, b, a], "{fps}");
    }
}

#[test]
fn a_lone_target_is_not_hit_twice_from_one_place() {
    let mut server = recording_server();
    let only = targets_at(&mut server, [(50.0, 0.0)]);
    server.spawn(forking(Vec2::ZERO).with_max_hits_per_target(5));
    server.run(60);
    assert_eq!(reached(&server), only);
}

#[test]
fn a_saved_tree_plays_on() {
    let mut server = recording_server();
    let targets = targets_at(&mut server, TREE);
    let chain = server.spawn(forking(Vec2::ZERO).with_falloff(0.5).with_hop_delay(0.2));
    server.run(8);
    let strikes = server.world().get::<Children>(chain).unwrap().to_vec();
    let saved = [&targets[..], &[chain], &strikes].concat();
    let copy = copy_via_scene(&mut server, &saved);
    saved.iter().for_each(|entity| _ = server.world_mut().try_despawn(*entity));
    server.run(60);
    assert_eq!(reached(&server), [&targets[..2], &copy[2..6]].concat());
    let last = events::<ChainHop>(&server)[5];
    assert_eq!((last.from, last.strength), (Some(copy[1]), 0.5));
}

#[test]
fn the_largest_tree_ends() {
    let mut server = recording_server();
    for index in 0..1200 {
        server.spawn((ChainTarget, at(vec2((index % 40) as f32, (index / 40) as f32))));
    }
    let chain =
        forking(Vec2::ZERO).with_max_hops(1000).with_fan(30).with_forks(1000).with_hop_delay(0.0);
    server.spawn(chain.with_max_hits_per_target(1000));
    server.run(40);
    assert_eq!(events::<ChainFinished>(&server)[0].hops, 1000);
}

#[test]
fn weaker_hops_are_drawn_thinner_and_dimmer() {
    render_test(|stage| {
        for x in [-50.0, 50.0, 150.0] {
            stage.spawn((ChainTarget, at(vec2(x, 0.5))));
        }
        let strike = Strike::default().with_grow(0.0).with_restrikes(0).with_fade(3600.0);
        let chain =
            ChainLightning::new(LEFT).with_falloff(0.4).with_hop_delay(0.0).with_strike(strike);
        stage.spawn((
            chain,
            straight_style(|look| {
                (look.core_width, look.glow_width, look.flare) = (16.0, 0.0, 0.0)
            }),
        ));
        stage.shoot();
        let picture = stage.shoot();
        let [first, second, third] = [-100.0, 0.0, 100.0].map(|x| {
            let across = || (-20..20).map(|y| picture.at((x, y as f32 + 0.5)).blue);
            let peak = across().fold(0.0, f32::max);
            (across().filter(|blue| *blue > peak / 2.0).count(), peak)
        });
        assert!(
            first.0 > second.0 && second.0 > third.0 && third.0 > 3,
            "{first:?} {second:?} {third:?}"
        );
        assert!(
            first.1 > second.1 && second.1 > third.1 && third.1 > 0.3,
            "{first:?} {second:?} {third:?}"
        );
    });
}
