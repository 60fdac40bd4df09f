use crate::support::*;

#[test]
fn it_leaves_its_old_target_for_one_that_dies_at_once() {
    let mut server = Server::new();
    let old = server.spawn(at(RIGHT));
    let [changed, replaced] = [(); 2].map(|()| server.spawn(Lightning::between(LEFT, old)));
    server.run(2);
    let new = server.spawn(at(Vec2::Y * 90.0));
    server.entity(changed).get_mut::<Lightning>().unwrap().to = new.into();
    server.entity(replaced).insert(Lightning::between(LEFT, new));
    server.entity(new).despawn();
    server.run(1);
    assert_eq!(bolts(&mut server, changed), []);
    assert_eq!(ends(&mut server, replaced).1, Vec2::Y * 90.0);
}

#[test]
fn each_dead_stop_keeps_its_own_position_when_others_are_removed() {
    let mut server = Server::new();
    let stops = [LEFT, Vec2::Y * 90.0, RIGHT].map(|position| server.spawn(at(position)));
    let lightning = server.spawn(Lightning::through(stops));
    server.run(1);
    stops.into_iter().for_each(|stop| server.entity(stop).despawn());
    server.entity(lightning).get_mut::<Lightning>().unwrap().via.clear();
    server.run(1);
    assert_eq!(ends(&mut server, lightning), (LEFT, RIGHT));
}

#[test]
fn a_clone_or_a_saved_copy_knows_where_a_dead_target_was() {
    let mut server = Server::new();
    let target = server.spawn(at(RIGHT));
    let lightning = server.spawn(Lightning::between(LEFT, target).with_seed(1));
    server.run(3);
    server.entity(target).despawn();
    let copies =
        [server.entity(lightning).clone_and_spawn(), copy_via_scene(&mut server, &[lightning])[0]];
    server.run(1);
    assert_eq!(ends(&mut server, lightning).1, RIGHT);
    for copy in copies {
        assert_eq!(bolts(&mut server, copy), bolts(&mut server, lightning));
    }
}
