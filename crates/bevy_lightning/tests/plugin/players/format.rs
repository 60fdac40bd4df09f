use super::*;

pub const EVERY_FIELD: &str = include_str!(
    "../../../../../support/released/tests/released/files/effect_format_1/every_field.effect.ron"
);

#[test]
fn a_field_that_has_no_effect_is_not_saved() {
    let strike = Layer::new("a", Strike::default());
    let saved = LightningEffect::new([strike.clone().with_duration(3.0)]).to_ron().unwrap();
    assert_eq!(LightningEffect::from_ron(saved).unwrap().layers, [strike]);
}

#[test]
fn any_kind_name_and_pasted_preset_survives() {
    for ((_, play), (_, style)) in
        Play::kinds().chain(Play::kinds()).zip(LightningStyle::builtins())
    {
        let name = "雷 \"a\", (b: [\\";
        let layer = Layer::new(name, play.clone()).with_style(style.clone());
        let layer = if play == Play::Redraw { layer.following("first") } else { layer };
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
        (
            r#"(name: "a", from_offset: (0,5), play: Lightning, held: 3)"#,
            &["line 2", "held", "boolean"],
        ),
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
        (r#"(name: "a", play: Strike(), duration: 3)"#, &["\"a\"", "`duration`", "own timing"]),
        (r#"(name: "a", play: Chain(), to: Source)"#, &["\"a\"", "`to`", "second end"]),
        (r#"(name: "a", play: Aura(), hits: true)"#, &["\"a\"", "`hits`", "no bolts"]),
        (r#"(name: "a", play: Lightning, texture: (scroll: 1))"#, &["`texture`", "no `image`"]),
        (r#"(name: "a", play: Lightning, linger: 1)"#, &["\"a\"", "`linger`"]),
        (
            r#"(name: "a", play: Strike()), (name: "b", follows: "a", delay: 0.3)"#,
            &["\"b\"", "`delay`", "follows"],
        ),
        (r#"(name: "a", play: Strike(), held: true)"#, &["\"a\"", "ends by itself"]),
        (r#"(name: "a", play: Aura(), from: Hit)"#, &["\"a\"", "OnHit"]),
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
