//! Effects that a game writes itself, on the public API alone.

use bevy_lightning::kit::{advanced::*, *};

use super::*;

fn orb_server(plugin: LightningPlugin) -> Server {
    // The effect comes before the plugin, which a game is free to do.
    let mut server = Server::with(|app| _ = app.add_plugins((MinimalPlugins, orb::plugin, plugin)));
    record_events::<LightningHit>(&mut server);
    for x in [100.0, 300.0, 500.0] {
        server.spawn((ChainTarget, at(vec2(x, 60.0))));
    }
    server
}

fn launch() -> impl Bundle {
    orb::ball_lightning(Vec2::ZERO, Vec2::X * 150.0, 1)
}

fn hit_positions(server: &Server) -> Vec<f32> {
    events::<LightningHit>(server).iter().map(|hit| hit.position.x).collect()
}

#[test]
fn ball_lightning_zaps_what_it_passes_and_then_leaves_nothing() {
    let mut server = orb_server(default());
    let orb = server.spawn(launch());
    play(&mut server, 8, 60);
    assert!(events::<LightningHit>(&server).iter().every(|hit| hit.weapon == orb));
    let mut positions = hit_positions(&server);
    assert!(positions.len() > 15);
    positions.dedup();
    assert_eq!(positions, [100.0, 300.0, 500.0]);
    assert_eq!(count::<LightningClock>(&mut server), 0);
}

#[test]
fn ball_lightning_can_be_paused_and_pooled() {
    let mut server = orb_server(default());
    let orb = server.spawn(launch());
    server.run(30);
    let first_hits = hit_positions(&server);
    let frozen = (*server.world().get::<Transform>(orb).unwrap(), bolts(&mut server, orb));
    server.entity(orb).get_mut::<LightningClock>().unwrap().speed = 0.0;
    server.run(60);
    assert_eq!(*server.world().get::<Transform>(orb).unwrap(), frozen.0);
    assert_eq!(bolts(&mut server, orb).len(), frozen.1.len());

    server.entity(orb).get_mut::<LightningClock>().unwrap().speed = 1.0;
    server.entity(orb).insert(Disabled);
    server.run(60);
    assert_eq!((count::<Lightning>(&mut server), hit_positions(&server)), (0, first_hits.clone()));
    server.entity(orb).despawn_children().insert(launch()).remove::<Disabled>();
    server.run(30);
    assert_eq!(hit_positions(&server), first_hits.repeat(2));
}

#[test]
fn ball_lightning_hits_alike_at_any_frame_rate_in_fixed_steps() {
    let [slow, fast] = [11, 144].map(|fps| {
        let mut server = orb_server(LightningPlugin::default().with_schedule(FixedPostUpdate));
        server.spawn(launch());
        play(&mut server, 6, fps);
        timed_events::<LightningHit>(&server)
    });
    assert!(slow.len() > 15);
    assert_eq!(slow, fast);
}

#[test]
fn a_component_of_the_game_is_inherited_once_it_is_registered() {
    #[derive(Component, Clone, Debug, PartialEq)]
    struct Damage(u32);

    let mut server = Server::with(|app| {
        app.inherit_lightning_component::<Damage>()
            .add_plugins((MinimalPlugins, LightningPlugin::default()));
    });
    target_at(&mut server, 100.0);
    let effects = spawn_each_effect(&mut server, (Damage(1), LightningScale(2.0)));
    let damages = |server: &mut Server| -> Vec<Option<u32>> {
        server.run(1);
        let children = effects.iter().flat_map(|effect| children_of(server, *effect));
        let mut damages: Vec<_> =
            children.map(|it| Some(server.world().get::<Damage>(it)?.0)).collect();
        damages.dedup();
        damages
    };
    server.run(10);
    assert_eq!(damages(&mut server), [Some(1)]);
    effects.iter().for_each(|effect| server.entity(*effect).get_mut::<Damage>().unwrap().0 = 2);
    assert_eq!(damages(&mut server), [Some(2)]);
    effects.iter().for_each(|effect| _ = server.entity(*effect).remove::<Damage>());
    assert_eq!(damages(&mut server), [None]);
}

/// Casts one chain, as its child.
#[derive(Component, Default)]
struct Scroll {
    is_read: bool,
}

impl Spawner for Scroll {}

fn read_scrolls(mut scrolls: SpawnerQuery<Scroll>, mut commands: SpawnerCommands) {
    for (effect, mut scroll) in scrolls.iter_mut().filter(|(_, scroll)| !scroll.is_read) {
        scroll.is_read = true;
        commands.spawn(&effect, Duration::ZERO, ChainLightning::default());
    }
}

#[test]
fn an_effect_may_spawn_another_effect() {
    let mut server = Server::with(|app| {
        app.add_plugins((MinimalPlugins, LightningPlugin::default()))
            .add_lightning_spawner::<Scroll, _>(read_scrolls);
    });
    record_events::<LightningHit>(&mut server);
    target_at(&mut server, 100.0);
    let scroll = server.spawn(Scroll::default());
    run_until_event::<LightningHit>(&mut server);
    assert_eq!(events::<LightningHit>(&server)[0].weapon, scroll);

    let hop = children_of(&server, children_of(&server, scroll)[0])[0];
    server.entity(scroll).insert(LightningScale(2.0)).get_mut::<LightningClock>().unwrap().speed =
        0.0;
    server.run(1);
    assert_eq!(server.world().get(hop), Some(&LightningScale(2.0)));
    assert_eq!(server.world().get::<LightningClock>(hop).unwrap().speed, 0.0);
}

#[test]
fn an_effect_that_is_spawned_before_it_is_added_is_reported() {
    let server = Server::with_logs(Logs::capture(), |app| {
        app.add_plugins((MinimalPlugins, LightningPlugin::default()));
        app.world_mut().spawn(Scroll::default());
        app.add_lightning_spawner::<Scroll, _>(read_scrolls);
    });
    server.logs.expect(&["Scroll"]);
}

/// Sends one hop to each target, and reports a hit itself, at half the strength.
#[derive(Component, Default)]
struct Volley {
    hops: Option<Vec<Entity>>,
}

impl Spawner for Volley {}

#[test]
fn a_game_reports_the_hits_of_its_own_hops_and_can_answer_in_the_same_frame() {
    fn launch(
        mut all: SpawnerQuery<Volley>,
        mut search: TargetSearch<Volley>,
        mut commands: SpawnerCommands,
    ) {
        for (effect, mut volley) in all.iter_mut().filter(|(_, volley)| volley.hops.is_none()) {
            let found = search.find(&effect, Search::new(500.0).with_count(9));
            let hop = |found: &Found| {
                let bundle = (found.lightning(1), Strike::default(), HopStrength(0.8));
                commands.spawn(&effect, Duration::ZERO, bundle)
            };
            volley.hops = Some(found.iter().map(hop).collect());
        }
    }
    fn report(mut all: SpawnerQuery<Volley>, mut hops: Hops, mut commands: SpawnerCommands) {
        for (effect, volley) in all.iter_mut() {
            for &hop in volley.hops.iter().flatten() {
                if let HopState::Arrived { struck, strength, .. } = hops.poll(hop) {
                    let target = struck.target.unwrap();
                    commands.hit(effect.entity, target, struck.position, strength / 2.0);
                    let answer =
                        (Lightning::between(LEFT, target), Strike::default().with_grow(0.0));
                    commands.commands.spawn(answer);
                }
            }
        }
    }
    let mut server = Server::with(|app| {
        app.add_hop_systems::<Volley, _>(report)
            .add_plugins((MinimalPlugins, LightningPlugin::default()))
            .add_lightning_spawner::<Volley, _>(launch);
    });
    record_events::<LightningHit>(&mut server);
    _ = [100.0, 200.0].map(|x| target_at(&mut server, x));
    server.spawn(Volley::default());
    run_until_event::<LightningHit>(&mut server);
    let strengths = |server: &Server| {
        Vec::from_iter(events::<LightningHit>(server).iter().map(|it| it.strength))
    };
    assert_eq!(strengths(&server), [0.4, 0.4, 1.0, 1.0]);
    server.run(60);
    assert_eq!(strengths(&server).len(), 4);
}

#[test]
fn a_game_shows_arcs_in_a_pattern_of_its_own() {
    #[derive(Component)]
    #[require(ArcEmitter)]
    struct Comb;
    impl Spawner for Comb {}
    fn show(mut combs: SpawnerQuery<Comb>, mut arcs: Arcs) {
        for (effect, _) in combs.iter_mut() {
            let ends = |arc: u32, _| [0.0, 80.0].map(|y| vec2(50.0 * arc as f32, y).into());
            arcs.show(&effect, ArcOptions::new(3), &ends);
        }
    }
    let mut server = Server::new();
    server.add_lightning_spawner::<Comb, _>(show);
    let comb = server.spawn(Comb);
    server.run(30);
    let mut starts =
        Vec::from_iter(spans(&mut server, comb).iter().map(|(start, _)| start.x as u32));
    starts.sort();
    starts.dedup();
    assert_eq!(starts, [0, 50, 100]);
    server.entity(comb).remove::<(Comb, ArcEmitter)>();
    server.run(1);
    assert_eq!(count::<Lightning>(&mut server), 0);
}

#[test]
fn a_games_own_link_stays_until_it_is_switched_off_and_has_faded() {
    #[derive(Component, Default)]
    struct Leash(Option<Entity>);
    impl Spawner for Leash {}
    fn attach(mut leashes: SpawnerQuery<Leash>, mut commands: SpawnerCommands) {
        for (effect, mut leash) in leashes.iter_mut() {
            let spawn = || commands.spawn(&effect, Duration::ZERO, (test_lightning(), HeldLink));
            leash.0.get_or_insert_with(spawn);
        }
    }
    let mut server = Server::new();
    server.add_lightning_spawner::<Leash, _>(attach);
    let leash = server.spawn(Leash::default());
    server.run(120);
    let link = server.world().get::<Leash>(leash).unwrap().0.unwrap();
    server.entity(link).get_mut::<Lightning>().unwrap().enabled = false;
    server.run(2);
    assert!(!bolts(&mut server, link).is_empty());
    server.run(60);
    assert!(!exists(&server, link));
}
