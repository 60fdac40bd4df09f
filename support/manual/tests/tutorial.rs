//! The tutorial's steps add up to the `tutorial` example.

const PAGE: &str = include_str!("../../../docs/tutorial.md");
const EXAMPLE: &str = include_str!("../../../examples/tutorial.rs");

fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    PAGE.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

fn sorted<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut lines: Vec<_> =
        lines.filter(|line| !line.is_empty() && !line.starts_with("//!")).collect();
    lines.sort_unstable();
    lines
}

#[test]
fn the_steps_give_every_line_of_the_example_and_no_other() {
    let added = blocks("diff").flat_map(str::lines).filter_map(|line| line.strip_prefix('+'));
    let written = blocks("rust").flat_map(str::lines).chain(added);
    assert_eq!(sorted(written), sorted(EXAMPLE.lines()));
}

#[test]
fn each_change_is_placed_after_a_line_that_exists() {
    let context = blocks("diff").flat_map(str::lines).filter_map(|line| line.strip_prefix(' '));
    for line in context {
        assert!(EXAMPLE.lines().any(|existing| existing == line), "{line}");
    }
}

#[test]
fn the_files_are_those_that_the_example_loads() {
    let effect = include_str!("../../../assets/effects/zap.effect.ron");
    let preset = include_str!("../../../assets/presets/zap.lightning.ron");
    assert_eq!(blocks("ron").map(str::trim).collect::<Vec<_>>(), [effect.trim(), preset.trim()]);
}
