use super::*;

pub const EVERY_FIELD: &str = include_str!("../../effects/format_1_every_field.effect.ron");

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
            .with_place(Place::Target)
            .with_offset(vec2(1.0, 2.0))
            .with_to(Place::Source)
            .with_to_offset(vec2(3.0, 4.0))
            .with_aimed(true)
            .with_hits(true)
            .with_routing(Routing::Detour(50.0))
            .with_style(toon.clone().with_look(toon.look.with_core_width(9.0)))
            .with_image("textures/braid.png")
            .with_texture(texture.with_rect(Rect::new(0.0, 0.0, 96.0, 48.0)).with_upright(true)),
        Layer::new("rim", Play::Look)
            .following("bolt")
            .with_linger(0.5)
            .with_preset("presets/tesla.lightning.ron"),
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
        .with_place(Place::Hit),
        Layer::new("links", ChainBeam::default().with_range(200.0).with_max_hops(2))
            .with_muted(true),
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
    assert_eq!(LightningEffect::from_ron(EVERY_FIELD).unwrap(), expected);
    assert_eq!(LightningEffect::from_ron(expected.to_ron().unwrap()).unwrap(), expected);
}

#[test]
fn any_kind_name_and_pasted_preset_survives() {
    for ((_, play), (_, style)) in
        Play::kinds().chain(Play::kinds()).zip(LightningStyle::builtins())
    {
        let name = "雷 \"a\", (b: [\\";
        let layer = Layer::new(name, play.clone()).with_style(style.clone());
        let layer = if play == Play::Look { layer.following("first") } else { layer };
        let effect = LightningEffect::new([Layer::new("first", Play::Lightning), layer]);
        assert_eq!(LightningEffect::from_ron(effect.to_ron().unwrap()).unwrap(), effect);
        let pasted =
            layers(&format!(r#"(name: "a", play: Lightning, style: {})"#, style.to_ron().unwrap()));
        assert_eq!(pasted.layers[0].style, style);
    }
}

#[test]
fn a_file_loads_however_an_editor_saved_it() {
    let expected = LightningEffect::from_ron(EVERY_FIELD).unwrap();
    let utf16: Vec<u8> =
        format!("\u{feff}{EVERY_FIELD}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        format!("\u{feff}{}// the end", EVERY_FIELD.replace('\n', "\r\n")),
        EVERY_FIELD.replace('\n', "\r").replace("    ", "\u{a0}"),
        EVERY_FIELD.replace("textures/", "textures\\\\").replace("style: ", "style: /* a look */ "),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(LightningEffect::from_ron(bytes).unwrap(), expected);
    }
}

#[test]
fn an_error_names_the_line_or_the_layer_and_the_cause() {
    let many: String = (0..33).map(|it| format!(r#"(name: "{it}", play: Lightning),"#)).collect();
    let cases: &[(&str, &[&str])] = &[
        (r#"(name: "a", play: Strike(gorw: 1))"#, &["line 2", "gorw", "`grow`"]),
        (r#"(name: "a", play: Chain(seed: 1))"#, &["line 2", "seed", "`range`"]),
        (r#"(name: "a", play: Zap)"#, &["line 2", "Zap", "`Strike`"]),
        (r#"(name: "a", play: Lightning, delay: 0,5)"#, &["line 2", "decimal comma"]),
        (r#"(name: "a", offset: (0,5), play: Lightning, held: 3)"#, &["line 2", "held", "boolean"]),
        (
            "(name: \"a\", play: Lightning, style: (\nlook: (glow: 1)))",
            &["line 3", "\"a\"", "`glow_color`"],
        ),
        (
            r#"(name: "a", play: Lightning, style: (look: (cooling: 7)))"#,
            &["\"a\"", "`look.cooling` is 7"],
        ),
        (r#"(name: "a", play: Lightning, style: "tesler")"#, &["\"a\"", "tesler", "tesla"]),
        (
            r#"(name: "a", play: Lightning, style: "../x.lightning.ron")"#,
            &["\"a\"", "within the assets folder"],
        ),
        (
            r#"(name: "a", play: Lightning, image: "http://x/y.png")"#,
            &["\"a\"", "within the assets folder"],
        ),
        (r#"(name: "a", play: Strike(fade: -1))"#, &["\"a\"", "fade` is -1"]),
        (r#"(name: "a", play: Storm(to: (NaN, 0, 0, 0)))"#, &["\"a\"", "NaN"]),
        (r#"(play: Lightning)"#, &["number 1", "`name`"]),
        (r#"(name: "a")"#, &["\"a\"", "`play`"]),
        (r#"(name: "a", play: Lightning), (name: "a", play: Lightning)"#, &["same name"]),
        (r#"(name: "a", play: Aura(), start: OnHit("blot"))"#, &["\"a\"", "blot", "no such layer"]),
        (r#"(name: "a", follows: "blot")"#, &["\"a\"", "blot", "no such layer"]),
        (r#"(name: "a", follows: "a")"#, &["follows a layer itself"]),
        (
            r#"(name: "a", play: Strike()), (name: "b", follows: "a", hits: true)"#,
            &["\"b\"", "`hits`"],
        ),
        (r#"(name: "a", play: Strike(), held: true)"#, &["\"a\"", "ends by itself"]),
        (r#"(name: "a", play: Aura(), place: Hit)"#, &["\"a\"", "OnHit"]),
        (
            r#"(name: "a", play: Lightning), (name: "b", play: Aura(), start: OnHit("a"))"#,
            &["\"b\"", "has none"],
        ),
        (
            r#"(name: "c", play: Aura(), start: OnHit("a")),
               (name: "a", play: Strike(), start: OnHit("b")), (name: "b", play: Chain(), start: OnHit("a"))"#,
            &["circle", r#""a" waits for "b" waits for "a""#],
        ),
        (
            r#"(name: "a", play: Chain(max_hops: 99)), (name: "b", play: Chain(max_hops: 99), start: OnHit("a"))"#,
            &["\"b\"", "9900", "4096"],
        ),
        (&many, &["33 layers", "32"]),
    ];
    for (layers, parts) in cases {
        let message =
            LightningEffect::from_ron(format!("(layers: [\n{layers}])")).unwrap_err().to_string();
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }
    let deep = format!("(layers: [(style: {}", "(a: ".repeat(20_000));
    for (text, part) in [
        ("", "empty"),
        ("(version: 2, hats: 1)", "update"),
        (&" ".repeat(300_000), "larger"),
        (&deep, "line 1"),
    ] {
        let message = LightningEffect::from_ron(text).unwrap_err().to_string();
        assert!(message.contains(part), "{message}");
    }
}
