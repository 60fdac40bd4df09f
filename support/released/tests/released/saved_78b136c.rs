//! The release's preset files, and a scene that it saved while a chain's first hop was on its way.

use super::*;

fn file(name: &str) -> String {
    read("78b136c", name)
}

fn preset(name: &str) -> LightningStyle {
    LightningStyle::from_ron(file(&format!("{name}.lightning.ron"))).unwrap()
}

pub fn checksum(points: &[Vec2]) -> u64 {
    let bits = points.iter().flat_map(Vec2::to_array).map(f32::to_bits);
    bits.fold(0, |sum, bits| lightning_core::derive_seed(sum, bits.into()))
}

#[test]
fn the_builtin_styles_are_the_released_files_and_save_with_every_line() {
    for (name, style) in [
        ("default", LightningStyle::default()),
        ("classic", LightningStyle::classic()),
        ("spark", LightningStyle::spark()),
        ("plasma", LightningStyle::plasma()),
        ("tesla", LightningStyle::tesla()),
        ("storm", LightningStyle::storm()),
        ("hellfire", LightningStyle::hellfire()),
        ("ink", LightningStyle::ink()),
    ] {
        assert_eq!(preset(name), style, "{name}");
        assert!(
            LightningStyle::builtins().any(|builtin| builtin == (name, style.clone())),
            "{name}"
        );
        let saved = style.to_ron().unwrap();
        let mut lines = saved.lines();
        for line in file(&format!("{name}.lightning.ron")).lines() {
            assert!(lines.any(|other| other == line), "{name} lost `{line}`");
        }
    }
}

#[test]
fn each_preset_gives_the_bolts_that_it_gave() {
    let app = &mut game();
    let names =
        ["default", "classic", "spark", "plasma", "tesla", "storm", "hellfire", "ink", "spaceship"];
    let checksums = names.map(|name| {
        let lightning =
            Lightning::between(Vec2::new(-300.0, 20.0), Vec2::new(280.0, -90.0)).with_seed(7);
        let entity =
            spawn(app, (lightning, preset(name), LightningClock::at(Duration::from_millis(1520))));
        run(app, 1);
        checksum(&points(app, entity)) as u32
    });
    assert_eq!(
        checksums,
        [
            1393878971, 2419861819, 1836151356, 824861244, 2289809732, 2991644812, 360278844,
            2094357121, 1239736147
        ]
    );
}

#[test]
fn a_saved_scene_loads_and_plays_on() {
    let app = &mut game();
    load_scene(app, &file("level.scn.ron"));

    #[derive(Resource, Default)]
    struct Heard(Vec<(Option<Entity>, Option<Entity>)>);
    app.init_resource::<Heard>().add_observer(|struck: On<Struck>, mut heard: ResMut<Heard>| {
        heard.0.push((struck.spawner, struck.target))
    });
    let mut named = app.world_mut().query::<(Entity, &Name)>();
    let [beam, storm, chain, goblin, ring] = ["beam", "storm", "chain", "goblin", "ring"]
        .map(|name| named.iter(app.world()).find(|(_, other)| other.as_str() == name).unwrap().0);
    run(app, 120);

    assert_eq!(app.world().get::<LightningStyle>(beam), Some(&LightningStyle::tesla()));
    assert!(ask(app, move |query| query.touches(beam, Vec2::X * 200.0, 0.1)
        && !query.touches(beam, Vec2::X * 100.0, 19.0)));
    let heard = &app.world().resource::<Heard>().0;
    assert!(heard.contains(&(Some(storm), None)) && heard.contains(&(Some(chain), Some(goblin))));
    assert_eq!(app.world().get::<NeoPixelRing>(ring).unwrap().pixel(1), Some([1, 2, 3].into()));
}
