//! The gameplay and LED sections.

use crate::*;

#[test]
fn paths_obstacles_strikes_and_chains_have_controls() {
    let mut panel = Panel::new();
    let rock = panel
        .world()
        .spawn((
            Name::new("rock"),
            LightningObstacle::Circle(5.0),
            Transform::from_xyz(300.0, 0.0, 0.0),
        ))
        .id();
    ["Gameplay", "Hit test", "Obstacles", "Path"]
        .into_iter()
        .for_each(|section| panel.click(section));
    assert!(panel.shows_text("blocked by"));
    panel.click("Add stop");
    assert_eq!(panel.get::<Lightning>().via.len(), 1);
    panel.drag_to_end(&format!("rock ({rock})"));
    assert_eq!(panel.world().get(rock), Some(&LightningObstacle::Circle(200.0)));
    panel.click("affected by obstacles");
    assert!(!panel.shows_text("blocked by"));

    panel.click("Test shots");
    panel.drag_to_end("Extra flashes");
    panel.click("Fire");
    let world = panel.world();
    assert_eq!(world.query::<&Strike>().single(world).unwrap().restrikes, 8);
    world.spawn((ChainTarget, Transform::from_xyz(-900.0, 0.0, 0.0)));
    panel.drag_to_end("Range");
    panel.click("Fire a chain");
    let world = panel.world();
    assert_eq!(
        world.query::<(&ChainLightning, &Children)>().single(world).unwrap().0.range,
        1000.0
    );
}

#[test]
fn a_storm_has_controls() {
    let mut panel = Panel::new();
    let storm = panel.world().spawn((Name::new("thunderhead"), Storm::default())).id();
    panel.choose("Edit", "thunderhead");
    panel.click("Gameplay");
    panel.drag_to_end("Strikes per second");
    assert_eq!(panel.world().get::<Storm>(storm).unwrap().rate, 10.0);
    panel.world().get_mut::<Storm>(storm).unwrap().max_slant_degrees = 5.0;
    panel.drag_to_end("Most slant");
    assert_eq!(panel.world().get::<Storm>(storm).unwrap().max_slant_degrees, 90.0);
}

#[test]
fn the_weapons_settings_have_controls() {
    let mut panel = Panel::new();
    let settings = (ChainBeam::default(), ChainLightning::default(), Reusable::Waits);
    let tower = panel.world().spawn((Name::new("tower"), settings)).id();
    let storm = panel.world().spawn((Name::new("thunderhead"), Storm::default())).id();
    let rod = panel.world().spawn((Name::new("rod"), Attraction(1.0))).id();
    let pond = panel.world().spawn((Name::new("pond"), Conductor::Circle(5.0))).id();
    panel.choose("Edit", "tower");
    panel.click("Gameplay");
    ["Hops from the caster", "Hops from each target", "Hits per target", "Links"]
        .into_iter()
        .for_each(|it| panel.drag_to_end(it));
    panel.click("beam enabled");
    let chain = ChainLightning::default().with_fan(8).with_forks(8).with_max_hits_per_target(8);
    assert_eq!(panel.world().get(tower), Some(&chain));
    assert_eq!(
        panel.world().get(tower),
        Some(&ChainBeam::default().with_max_hops(20).with_enabled(false))
    );

    panel.choose("Edit", "thunderhead");
    panel.click("Attraction and conductors");
    for label in ["Seek radius", "Warning", &format!("rod ({rod})"), &format!("pond ({pond})")] {
        panel.drag_to_end(label);
    }
    assert_eq!(
        panel.world().get(storm),
        Some(&Storm::default().with_seek_radius(600.0).with_warning(5.0))
    );
    assert_eq!(panel.world().get(rod), Some(&Attraction(10.0)));
    assert_eq!(panel.world().get(pond), Some(&Conductor::Circle(400.0)));
}

#[test]
fn leds_have_controls() {
    let mut panel = Panel::new();
    let lamp = panel.world().spawn(LedFlicker::default()).id();
    let ring = panel.world().spawn((Name::new("halo"), NeoPixelRing::default())).id();
    panel.click("LEDs");
    panel.click("torch");
    panel.drag_to_end("center");
    let style = panel.world().get::<LedFlicker>(lamp).unwrap().style;
    assert_eq!((style.shape.center, style.tint), (255, FlickerStyle::torch().tint));

    panel.choose("LED", "halo");
    panel.click("Each");
    panel.drag_to_end("pixel count");
    let ring = panel.world().get::<NeoPixelRing>(ring).unwrap();
    assert_eq!((ring.mode, ring.count()), (RingMode::FlickerEach, 60));
}

#[test]
fn a_games_rules_have_controls_and_trials_follow_them() {
    let mut panel = Panel::new();
    panel.world().insert_resource(LightningUnits(0.02));
    for label in ["Gameplay", "Rules", "detour", "endpoints", "2", "real time"] {
        panel.click(label);
    }
    panel.drag_to_end("max detour");
    assert_eq!(
        (panel.get(), panel.get(), panel.get::<LightningLayers>().filters),
        (Routing::Detour(20.0), LightningDepth::Endpoints, !0b100)
    );
    assert!(panel.get::<LightningClock>().real_time);

    panel.world().spawn((ChainTarget, Transform::from_xyz(5.0, 0.0, 0.0)));
    ["straight", "Fire a chain"].into_iter().for_each(|label| panel.click(label));
    let world = panel.world();
    let (chain, routing) = world.query::<(&ChainLightning, &Routing)>().single(world).unwrap();
    assert_eq!((chain.range, *routing), (6.0, Routing::Straight));
    panel.drag_to_end("units");
    assert_eq!(*panel.world().resource::<LightningUnits>(), LightningUnits(10.0));
}

#[test]
fn a_reusable_strike_can_be_fired() {
    let mut panel = Panel::new();
    let gun = panel.lightning;
    panel.world().entity_mut(gun).insert((Strike::default(), Reusable::Waits));
    ["Gameplay", "Rules"].into_iter().for_each(|label| panel.click(label));
    assert!(panel.shows_text("waits for `FireLightning`"));
    panel.click("Fire again");
    assert!(!panel.shows_text("waits for `FireLightning`"));
    panel.click("reusable");
    (0..20).for_each(|_| panel.settle());
    assert!(panel.world().get_entity(gun).is_err());
}

#[test]
fn textures_auras_and_clouds_have_controls() {
    let mut panel = Panel::new();
    let bolt = panel.lightning;
    panel.world().entity_mut(bolt).insert((LightningTexture::default(), LightningAura::default()));
    let cloud = panel.world().spawn(LightningCloud::default()).id();
    panel.click("Size, texture and aura");
    panel.choose("Fit", "Stretch");
    ["Scroll", "Aura arcs", "Cloud radius"].into_iter().for_each(|label| panel.drag_to_end(label));
    assert_eq!(
        panel.get::<LightningTexture>(),
        LightningTexture::default().with_mode(TextureMode::Stretch).with_scroll(10.0)
    );
    assert_eq!(panel.get::<LightningAura>().arcs, 24);
    assert_eq!(panel.world().get::<LightningCloud>(cloud).unwrap().radius, 1500.0);
}

#[test]
fn a_lightning_is_not_called_invisible_in_the_frame_that_spawns_it() {
    let mut panel = Panel::new();
    let preset =
        panel.world().resource_mut::<Assets<LightningStyle>>().add(LightningStyle::tesla());
    let lightning = panel.lightning;
    panel.world().despawn(lightning);
    panel.world().spawn(Camera2d);
    let spawn = |panel: &mut Panel| {
        let lightning = Lightning::between(Vec2::ZERO, Vec2::X * 300.0);
        panel.world().spawn((lightning, LightningPreset(preset.clone()))).id()
    };
    let first = spawn(&mut panel);
    panel.settle();
    panel.world().get_mut::<Lightning>(first).unwrap().to = Entity::PLACEHOLDER.into();
    (0..20).for_each(|_| panel.settle());
    assert!(panel.shows_text("An endpoint is despawned"));

    panel.world().despawn(first);
    panel.settle();
    spawn(&mut panel);
    panel.harness.step();
    assert!(!panel.shows_text("An endpoint is despawned"));
}

#[test]
fn a_weapons_own_rules_have_controls() {
    let mut panel = Panel::new();
    let tower =
        panel.world().spawn((Name::new("tower"), ChainLightning::default(), Reusable::Waits)).id();
    let boss = panel.world().spawn((Name::new("boss"), TargetRadius(1.0))).id();
    panel.click("Gameplay");
    panel.click("Rules");
    panel.click("end on despawn");
    panel.get::<bevy_lightning::EndOnDespawn>();

    panel.choose("Edit", "tower");
    ["overlaps", "Rules", "Chain", "Targeting"].into_iter().for_each(|it| panel.click(it));
    assert_eq!(panel.world().get(tower), Some(&Reusable::Overlaps));
    assert_eq!(panel.world().get::<Targeting>(tower), None, "looking adds nothing");
    panel.world().entity_mut(tower).insert(Targeting::default().with_cone(Vec2::X, 10.0));
    ["cone", "cone direction"].into_iter().for_each(|it| panel.drag_to_end(it));
    ["caster's team", "avoid taken targets", "Attraction and conductors"]
        .into_iter()
        .for_each(|it| panel.click(it));
    let targeting = panel.world().get::<Targeting>(tower).unwrap();
    assert!(
        targeting.cone_degrees == 360.0 && targeting.cone_direction.abs_diff_eq(Vec2::NEG_X, 1e-5)
    );
    assert!(targeting.uses_caster_team && targeting.avoids_taken_targets);
    panel.drag_to_end(&format!("boss ({boss})"));
    assert_eq!(panel.world().get(boss), Some(&TargetRadius(400.0)));
}
