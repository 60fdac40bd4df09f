use proptest::prelude::*;

use crate::support::*;

/// Format 1 as it was first released. It must always open, and always mean the same.
const CLASSIC: &str = include_str!("../../presets/format_1_classic.lightning.ron");
const EVERY_FIELD: &str = include_str!("../../presets/format_1_every_field.lightning.ron");

fn error(text: impl AsRef<[u8]>) -> String {
    LightningStyle::from_ron(text).unwrap_err().to_string()
}

#[test]
fn format_1_keeps_opening() {
    assert_eq!(LightningStyle::from_ron(CLASSIC), Ok(LightningStyle::classic()));
    assert_eq!(LightningStyle::from_ron("()"), Ok(LightningStyle::default()));

    let ramp = |start, middle, end| Ramp::default().with_widths(start, middle, end);
    let expected = LightningStyle::default()
        .with_shape(
            Shape::default()
                .with_detail(Detail::Threshold(1.5))
                .with_offset(Offset::World(80.0))
                .with_falloff(2.2)
                .with_distribution(Distribution::Gaussian),
        )
        .with_branches(
            Branches::default()
                .with_chance(0.1)
                .with_angle_degrees(20.0)
                .with_length(0.3)
                .with_brightness(0.4)
                .with_width(0.5)
                .with_max_depth(6),
        )
        .with_animation(
            Animation::default()
                .with_bolts(7)
                .with_lifetime(0.8)
                .with_fade_in(0.09)
                .with_jitter(0.1)
                .with_tip_jitter(11.0)
                .with_writhe(0.12)
                .with_writhe_speed(13.0),
        )
        .with_look(
            Look::default()
                .with_core_color(Srgba::rgba_u8(0x10, 0x20, 0x30, 0x40))
                .with_glow_color(Srgba::new(0.1, 0.2, 0.3, 1.0))
                .with_core_width(14.0)
                .with_glow_width(15.0)
                .with_intensity(1.6)
                .with_cooling(0.17)
                .with_flare(18.0)
                .with_blend(Blend::Max)
                .with_along(ramp(1.9, 2.0, 2.1).with_end_core_color(Srgba::RED))
                .with_over_life(ramp(2.2, 2.3, 2.4).with_end_glow_color(Srgba::BLUE)),
        );
    assert_eq!(LightningStyle::from_ron(EVERY_FIELD).as_ref(), Ok(&expected));
    assert_eq!(LightningStyle::from_ron(expected.to_ron().unwrap()), Ok(expected));
}

#[test]
fn the_shipped_files_are_the_builtin_styles() {
    let folder = offscreen::repository().join("assets/presets");
    for (name, style) in LightningStyle::builtins() {
        let file = std::fs::read(folder.join(format!("{name}.lightning.ron"))).unwrap();
        assert_eq!(LightningStyle::from_ron(file), Ok(style), "{name}");
    }
}

#[test]
fn files_as_people_save_them_give_the_same_style() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let with_bom = format!("\u{feff}// Größe\r\n{CLASSIC}");
    let variants: [Vec<u8>; 12] = [
        with_bom.clone().into(),
        utf16(&with_bom, u16::to_le_bytes),
        utf16(&with_bom, u16::to_be_bytes),
        utf16(CLASSIC, u16::to_le_bytes),
        CLASSIC.replace('\n', "\r\n").into(),
        CLASSIC.replace('\n', "\r").into(),
        [b"// Gr\xf6\xdfe \x97 \x83\x5c\n", CLASSIC.as_bytes(), b"// no newline \xe9"].concat(),
        CLASSIC.replace(".0,", ",").into(),
        CLASSIC.replace("#5577ff", "5577FF").replace("#ffffff", " #FFF ").into(),
        CLASSIC.replace(' ', "\u{a0}").into(),
        format!("LightningStyle{CLASSIC}").into(),
        CLASSIC.replace("version: 1,", "").into(),
    ];
    for (index, variant) in variants.into_iter().enumerate() {
        assert_eq!(
            LightningStyle::from_ron(variant),
            Ok(LightningStyle::classic()),
            "variant {index}"
        );
    }
}

#[test]
fn errors_say_where_and_what_is_allowed() {
    let cases: [(&str, &str, &[&str]); 12] = [
        ("falloff", "fallof", &["line 6", "fallof", "`falloff`"]),
        ("Uniform,", "Normal,", &["line 7", "shape.distribution", "`Gaussian`"]),
        ("falloff: 2.0", "falloff: 2,5", &["line 6", "decimal comma", "`2.5`"]),
        ("Relative(0.15)", "Relative(0,15)", &["line 5", "decimal comma", "`0.15`"]),
        ("chance: 0.3", "chance: 30", &["`branches.chance` is 30", "from 0 to 1"]),
        ("chance: 0.3", "chance: NaN", &["`branches.chance` is NaN"]),
        ("bolts: 2", "bolts: \"two\"", &["line 10", "animation.bolts", "integer"]),
        ("#5577ff", "blue", &["line 11", "look.glow_color", "hex digits"]),
        ("version: 1,", "version: 2, sparkle: (a: [1]),", &["`version` is 2", "up to version 1"]),
        ("version: 1,", "version: 0,", &["line 2", "version"]),
        ("Generations(5)", "Generations(40)", &["`shape.detail` is 40", "from 0 to 14"]),
        ("Generations(5)", "Threshold(0)", &["`shape.detail` is 0", "from 0.001"]),
    ];
    for (old, new, expected) in cases {
        let message = error(CLASSIC.replacen(old, new, 1));
        assert!(expected.iter().every(|part| message.contains(part)), "{new}: {message}");
    }
    assert!(error("").contains("is empty") && error("{\"json\": 1}").contains("starts with `(`"));
}

#[test]
fn a_file_with_a_base_lists_only_what_differs() {
    for (name, style) in LightningStyle::builtins() {
        let empty_sections =
            format!("LightningStyle(shape: (), base: {name:?}, look: Look(along: ()))");
        assert_eq!(LightningStyle::from_ron(empty_sections), Ok(style));
    }
    let text = r##"(
        look: (core_width: 2.8, blend: Additive, target_flare: None, glow_color: "#00f", along: (width_curve: [], end_width: 2)),
        shape: (offset: World(9)),
        base: "smite",
    )"##;
    let mut expected = LightningStyle::smite();
    let look = &mut expected.look;
    (look.core_width, look.blend, look.target_flare, look.glow_color) =
        (2.8, Blend::Additive, None, Srgba::BLUE);
    (look.along.width_curve, look.along.end_width, expected.shape.offset) =
        (default(), 2.0, Offset::World(9.0));
    assert_eq!(LightningStyle::from_ron(text), Ok(expected));

    let message = error("(\n  base: \"tooon\",\n)");
    assert!(message.contains("line 2") && message.contains("`base`"), "{message}");
    assert!(LightningStyle::builtins().every(|(name, _)| message.contains(name)), "{message}");
}

#[test]
fn keys_are_read_in_any_order_and_have_limits() {
    let file = |keys: &str| format!("(look: (along: (width_curve: [{keys}])))");
    let style = LightningStyle::from_ron(file("(1,0), (0, 1), (0.5, 3, CubicOut),")).unwrap();
    let width = style.look.along.width_curve;
    assert_eq!([-1.0, 0.25, 0.5, 0.75].map(|it| width.sample_clamped(it)), [1.0, 2.75, 3.0, 1.5]);
    assert_eq!(LightningStyle::from_ron(style.to_ron().unwrap()), Ok(style));
    for (keys, expected) in [
        ("(0,1),".repeat(7).as_str(), "7 keys, but the limit is 6"),
        ("(2, 1)", "`look.along.width_curve.position` is 2"),
        ("(0, 11)", "`look.along.width_curve` is 11"),
        ("(0,1), (0.5)", "`(position, value)`"),
        ("(0,1), (1, 1, Bounce)", "`SmoothStep`"),
    ] {
        let message = error(file(keys));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn too_many_keys_in_code_get_one_warning() {
    let mut server = Server::with_logs(Logs::capture(), |app| {
        app.add_plugins((MinimalPlugins, LightningPlugin::default()));
    });
    let endless = Keys::new(core::iter::repeat((0.5, 1.0)));
    let entity =
        server.spawn((test_lightning(), style_with(|it| it.look.over_life.width_curve = endless)));
    server.run(3);
    assert!(!bolts(&mut server, entity).is_empty());
    server.logs.expect(&["look.over_life.width_curve"]);
}

#[test]
fn keys_and_phases_survive_a_scene() {
    let mut server = Server::new();
    let entity = server.spawn((test_lightning(), LightningStyle::smite(), Strike::smite()));
    let copy = copy_via_scene(&mut server, &[entity])[0];
    assert_eq!(server.world().get(copy), Some(&LightningStyle::smite()));
    assert_eq!(server.world().get(copy), Some(&Strike::smite()));
}

#[test]
fn limits_are_refused_by_name() {
    assert!(error(" ".repeat(70_000)).contains("65536 bytes"));
    assert!(error("(shape: (detail: Threshold(1), falloff: 1))").contains("14 generations"));
    assert!(
        error("(shape: (detail: Generations(14)), branches: (chance: 1))").contains("65536 points")
    );
    for opener in ["(", "[", "Some(", "(look:", "/*"] {
        assert!(error(format!("(unknown: {}", opener.repeat(10_000))).contains("line 1"));
    }
    assert!(LightningStyle::from_ron("(shape: (falloff: 1))").is_ok());
    assert!(matches!(
        style_with(|style| style.look.flare = -1.0).to_ron(),
        Err(PresetError::OutOfRange(_))
    ));
}

proptest! {
    #![proptest_config(seeded_config(3000))]

    #[test]
    fn mutated_text_is_refused_or_reads_back_equal(
        edits in prop::collection::vec((0..EVERY_FIELD.len(), 0..6usize, prop_oneof!["[0-9.,()\"/*e-]{0,3}", "\\PC{0,2}", "inf|NaN|None|1e99"]), 1..4),
        raw_byte in prop::option::weighted(0.1, any::<(prop::sample::Index, u8)>()),
    ) {
        let mut bytes = EVERY_FIELD.as_bytes().to_vec();
        for (start, removed, inserted) in edits {
            bytes.splice(start.min(bytes.len())..(start + removed).min(bytes.len()), inserted.bytes());
        }
        if let Some((index, byte)) = raw_byte {
            *index.get_mut(&mut bytes) = byte;
        }
        if let Ok(style) = LightningStyle::from_ron(bytes) {
            prop_assert_eq!(LightningStyle::from_ron(style.to_ron().unwrap()), Ok(style));
        }
    }
}
