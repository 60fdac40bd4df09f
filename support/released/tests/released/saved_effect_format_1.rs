//! A file with every field of effect format 1, and the preset that it names.

use bevy_lightning::{Easing, Ending, Figure, Growth, Impact, Keys, effect::*};

use super::*;

fn file(name: &str) -> String {
    read("effect_format_1", name)
}

#[test]
fn every_field_is_read_and_written() {
    let strike =
        Strike::natural().with_grow(0.1).with_restrikes(1).with_spacing(0.2).with_fade(0.4);
    let strike = strike
        .with_leader_width(0.5)
        .with_leader_brightness(0.6)
        .with_hold(0.7)
        .with_ending(Ending::Erode);
    let marking = Strike::natural()
        .with_grow(0.2)
        .with_restrikes(1)
        .with_spacing(0.1)
        .with_fade(2.0)
        .with_hold(1.0);
    let marking = marking
        .with_leader_width(0.5)
        .with_leader_brightness(0.5)
        .with_ending(Ending::RetractToSource);
    let texture = LightningTexture::default()
        .with_width(24.0)
        .with_mode(TextureMode::Stretch)
        .with_scroll(2.0);
    let texture = texture
        .with_grid(uvec2(3, 2))
        .with_frames_per_second(12.0)
        .with_halo(true)
        .with_frames(1..5);
    let chain = ChainLightning::default()
        .with_range(100.0)
        .with_max_hops(6)
        .with_fan(2)
        .with_forks(3)
        .with_falloff(0.5);
    let storm = Storm::between(Rect::new(-1.0, 2.0, 3.0, 4.0), Rect::new(-5.0, -8.0, 7.0, -6.0))
        .with_rate(3.0);
    let storm = storm.with_max_slant_degrees(20.0).with_seek_radius(30.0).with_warning(0.5);
    let toon = LightningStyle::toon();
    let expected = LightningEffect::new([
        Layer::new("bolt", strike)
            .with_delay(0.25)
            .with_from(Place::Target)
            .with_from_offset(vec2(1.0, 2.0))
            .with_to(Place::Source)
            .with_to_offset(vec2(3.0, 4.0))
            .with_aimed(true)
            .with_hits(true)
            .with_routing(Routing::Detour(50.0))
            .with_style(toon.clone().with_look(toon.look.with_core_width(9.0)))
            .with_image("textures/braid.png")
            .with_texture(texture.with_rect(Rect::new(0.0, 0.0, 96.0, 48.0)).with_vertical(true)),
        Layer::new("rim", Play::Redraw)
            .following("bolt")
            .with_linger(0.5)
            .with_preset("effect_format_1/rim.lightning.ron"),
        Layer::new(
            "lamp",
            CastsLight::default().with_radius(10.0).with_intensity(2.0).with_shadows(false),
        )
        .following("bolt"),
        Layer::new(
            "noise",
            Sound::default().with_kind(SoundKind::Hum).with_volume(0.5).with_file("sounds/hum.ogg"),
        )
        .with_duration(2.0),
        Layer::new("arc", Play::Lightning)
            .with_held(true)
            .with_ignores_obstacles(true)
            .with_style(LightningStyle::plasma()),
        Layer::new("loop", RingShape::default().with_radius(50.0).with_squash(0.5))
            .with_start(Start::OnRelease)
            .with_routing(Routing::Straight),
        Layer::new(
            "hops",
            chain
                .with_max_hits_per_target(2)
                .with_hop_delay(0.3)
                .with_strike(Strike::default().with_fade(1.0)),
        )
        .on_hit("bolt")
        .with_from(Place::Hit),
        Layer::new("links", ChainBeam::default().with_range(200.0).with_max_hops(2))
            .with_disabled(true),
        Layer::new("rain", storm.with_strike(Strike::default().with_grow(0.2))),
        Layer::new(
            "arcs",
            Discharge::cone(Vec2::ZERO, Vec2::Y * 60.0, 90.0).with_arcs(3).with_inward(true),
        ),
        Layer::new(
            "mark",
            Play::Figure(Figure::cone(Vec2::ZERO, Vec2::X * 70.0, 120.0).with_squash(0.4), marking),
        )
        .with_stationary(true),
        Layer::new("shock", LightningAura::default().with_arcs(5).with_length(0.1).with_speed(1.0)),
    ]);
    let expected =
        expected.with_preview_source(vec2(-10.0, 20.0)).with_preview_target(vec2(30.5, -40.0));
    assert_eq!(LightningEffect::from_ron(file("every_field.effect.ron")).unwrap(), expected);
    assert_eq!(LightningEffect::from_ron(expected.to_ron().unwrap()).unwrap(), expected);
}

#[test]
fn every_new_field_of_a_preset_is_read_and_written() {
    let mut expected = LightningStyle::plasma();
    let LightningStyle { shape, animation, look, impact, .. } = &mut expected;
    let growth = Growth::default().with_bushiness(0.2).with_directness(0.7).with_points(300);
    *shape = shape.with_bow(0.1).with_growth(growth);
    *animation = animation.with_sustain(0.5).with_rise(-0.2).with_irregularity(0.3).with_gaps(0.1);
    (look.hardness, look.source_flare, look.target_flare) = (0.8, Some(10.0), Some(20.0));
    look.along.width_curve = Keys::new([(0.0, 1.0), (1.0, 6.0)])
        .with_key(0.2, 2.0, Easing::SmoothStep)
        .with_key(0.4, 3.0, Easing::CubicIn)
        .with_key(0.6, 4.0, Easing::CubicOut)
        .with_key(0.8, 5.0, Easing::Step);
    look.along.brightness_curve = Keys::new([(0.5, 0.25)]);
    look.over_life.core_gradient = Keys::new([(0.0, Srgba::RED)]);
    look.over_life.glow_gradient =
        Keys::new([(0.0, Srgba::GREEN)]).with_key(1.0, Srgba::BLUE, Easing::Step);
    *impact = Impact::default().with_ring_diameter(100.0).with_ring_thickness(3.0).with_squash(0.5);
    *impact = impact.with_flash_diameter(200.0).with_duration(1.0);
    assert_eq!(LightningStyle::from_ron(file("rim.lightning.ron")).unwrap(), expected);
    assert_eq!(LightningStyle::from_ron(expected.to_ron().unwrap()).unwrap(), expected);
}

#[test]
fn the_file_plays_as_it_did() {
    #[derive(Resource, Default)]
    struct Hits(Vec<(String, Entity)>);
    let app = &mut game();
    app.init_resource::<Hits>().add_observer(|hit: On<LightningHit>, mut hits: ResMut<Hits>| {
        hits.0.push((hit.layer_name().unwrap().into(), hit.target))
    });
    let assets = app.world().resource::<AssetServer>().clone();
    let effect: Handle<LightningEffect> = assets.load("effect_format_1/every_field.effect.ron");
    assert!((0..5000).any(|_| {
        std::thread::sleep(Duration::from_millis(2));
        run(app, 1);
        assets.is_loaded_with_dependencies(&effect)
    }));
    let [wizard, goblin] = [-200.0, 200.0].map(|x| spawn(app, Transform::from_xyz(x, 0.0, 0.0)));
    let player = spawn(app, LightningPlayer::new(effect, wizard, goblin).with_seed(5));

    // The bolt runs from the target to the source, after a delay of 0.25 s and 0.1 s of growth.
    run(app, 20);
    assert_eq!(app.world().resource::<Hits>().0, []);
    run(app, 4);
    assert_eq!(app.world().resource::<Hits>().0, [("bolt".into(), wizard)]);
    let ends = [vec2(201.0, 2.0), vec2(-197.0, 4.0)];
    assert!(ask(app, move |query| ends.iter().all(|end| query.touches(player, *end, 0.01))));

    run(app, 300);
    app.world_mut().get_mut::<LightningPlayer>(player).unwrap().enabled = false;
    run(app, 180);
    assert!(app.world().get_entity(player).is_err());
}
