use super::*;

#[test]
fn a_chain_spares_its_caster_and_all_that_belongs_to_it() {
    for setup in 0..5 {
        let mut server = recording_server();
        let wizard = target_at(&mut server, 0.0);
        server.entity(wizard).insert(Visibility::default());
        let wand = server.spawn((ChildOf(wizard), at(Vec2::X * 10.0), Visibility::default()));
        server.spawn((ChildOf(wand), ChainTarget, PartOfBody, at(Vec2::X * 5.0)));
        server.spawn((ChildOf(wizard), ChainTarget, PartOfBody, at(Vec2::Y * 5.0)));
        let goblin = target_at(&mut server, 100.0);
        match setup {
            0 => server.spawn(ChainLightning::new(wand)),
            1 => server.spawn(ChainLightning::new(wizard)),
            2 => server.spawn(ChainLightning::new(wand).with_first_target(wizard)),
            3 => server.spawn((ChainLightning::default(), ChildOf(wand))),
            _ => {
                server.entity(wizard).insert((ChainLightning::default(), Reusable::default())).id()
            }
        };
        server.run(60);
        assert_eq!(reached_and_struck(&server), [goblin], "{setup}");
    }
}

#[test]
fn a_wizard_is_spared_after_his_wand_is_gone() {
    for (frames, is_dropped) in [(0, false), (2, false), (2, true)] {
        let mut server = recording_server();
        let [wizard, goblin] = [0.0, 100.0].map(|x| target_at(&mut server, x));
        let wand = server.spawn((ChildOf(wizard), at(Vec2::X * 10.0)));
        server.spawn(ChainLightning::new(wand));
        server.run(frames);
        if is_dropped {
            server.entity(wand).remove::<ChildOf>();
        } else {
            server.entity(wand).despawn();
        }
        server.run(60);
        assert_eq!(reached_and_struck(&server), [goblin], "{frames}, {is_dropped}");
    }
}

#[test]
fn others_in_the_casters_level_are_not_spared() {
    let mut server = recording_server();
    let level = group_at(&mut server, Vec2::ZERO);
    let [wizard, goblin] = [0.0, 100.0].map(|x| target_at(&mut server, x));
    let head = server.spawn((ChildOf(goblin), ChainTarget, PartOfBody, at(Vec2::X * 9.0)));
    server.entity(level).add_children(&[wizard, goblin]);
    server.spawn((ChainLightning::new(wizard), ChildOf(level)));
    server.run(60);
    assert_eq!(reached_and_struck(&server), [goblin, head]);
}

#[test]
fn a_chain_does_not_start_from_where_its_old_caster_was() {
    let mut server = Server::new();
    record_events::<ChainFinished>(&mut server);
    let [old, new] = [LEFT, Vec2::X * 9000.0].map(|position| server.spawn(at(position)));
    server.spawn(ChainTarget);
    let chain = server.spawn(ChainLightning::new(old));
    server.entity(chain).get_mut::<ChainLightning>().unwrap().from = new.into();
    server.entity(new).despawn();
    server.run(60);
    assert_eq!(timed_events::<ChainFinished>(&server)[0].1.hops, 0);
}
