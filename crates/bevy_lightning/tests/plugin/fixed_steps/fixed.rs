use super::arena::*;
use crate::support::*;

#[test]
fn events_and_hit_tests_fall_on_the_same_ticks_at_any_frame_rate() {
    let [slowest, others @ ..] = [7, 30, 60, 144].map(|fps| {
        let mut server = Server::with(|app| {
            add_arena(app.add_plugins(MinimalPlugins), default(), FixedPostUpdate)
        });
        (0..5 * fps).for_each(|_| server.run_frame(Duration::from_secs(1) / fps));
        server.world().resource::<EventLog>().clone()
    });
    others.iter().for_each(|other| assert_same_events(&slowest, other, 300));
}

#[test]
fn a_step_sees_where_things_have_moved_in_that_step() {
    #[derive(Resource, Default)]
    struct Seen(Vec<f32>);
    let walk = |mut parent: Single<&mut Transform, With<Children>>| parent.translation.y += 1.0;
    let look = |query: LightningQuery,
                lightning: Single<Entity, With<Lightning>>,
                mut seen: ResMut<Seen>| {
        seen.0.push(query.bolts(*lightning)[0].paths[0].points.last().unwrap().y);
    };
    let mut server = Server::with(|app| {
        app.add_plugins((
            MinimalPlugins,
            LightningPlugin::default().with_schedule(FixedPostUpdate),
        ))
        .init_resource::<Seen>()
        .add_systems(FixedUpdate, walk)
        .add_systems(FixedPostUpdate, look.after(LightningSystems::Follow));
    });
    let parent = server.spawn(Transform::default());
    let hand = server.spawn((ChildOf(parent), at(Vec2::X * 90.0)));
    server.spawn(Lightning::between(LEFT, hand));
    server.run_frame(Duration::from_secs(1) / 16);
    assert_eq!(server.world().resource::<Seen>().0, [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn any_schedule_will_do() {
    let plugins = [
        LightningPlugin::default().with_schedule(Update),
        LightningPlugin::default().with_schedule(PostUpdate),
        LightningPlugin::default().with_schedule(Last),
        LightningPlugin::default(),
    ];
    let [first, others @ ..] = plugins.map(|plugin| {
        let mut server = Server::with(|app| _ = app.add_plugins((MinimalPlugins, plugin)));
        record_events::<Struck>(&mut server);
        let strike = server.spawn((test_lightning(), Strike::default()));
        server.run(10);
        (timed_events::<Struck>(&server)[0].0, bolts(&mut server, strike))
    });
    assert!(others.iter().every(|other| *other == first));
}
