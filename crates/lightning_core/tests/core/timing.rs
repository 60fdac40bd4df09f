use std::time::Duration;

use lightning_core::*;

fn recipe(animation: Animation) -> Recipe {
    Recipe::new(Shape::default(), Branches::default(), animation)
}

/// Each living bolt's number, and its brightness in percent.
fn table(recipe: &Recipe, clock: Duration, switch: Switch) -> Vec<(u64, u32)> {
    recipe
        .bolts(clock, switch)
        .map(|bolt| (bolt.number, (bolt.brightness * 100.0).round() as u32))
        .collect()
}

fn frame(index: u32) -> Duration {
    Duration::from_nanos(1_000_000_000 / 60) * index
}

#[test]
fn two_bolts_alternate_as_in_the_article() {
    for lifetime in [0.333333, 1.0 / 3.0] {
        let recipe = recipe(Animation::default().with_lifetime(lifetime));
        let at = |index| table(&recipe, frame(index), Switch::default());
        assert_eq!(at(0), [(0, 100)]);
        assert_eq!(at(5), [(0, 75)]);
        assert_eq!(at(9), [(0, 55)]);
        assert_eq!(at(10), [(0, 50), (1, 100)]);
        assert_eq!(at(19), [(0, 5), (1, 55)]);
        assert_eq!(at(20), [(1, 50), (2, 100)]);
        assert_eq!(at(30), [(2, 50), (3, 100)]);
        assert_eq!(at(40), [(3, 50), (4, 100)]);
    }
}

#[test]
fn count_and_lifetime_are_settings() {
    let recipe = recipe(Animation::default().with_bolts(4).with_lifetime(2.0));
    assert_eq!(
        table(&recipe, Duration::from_secs(2), Switch::default()),
        [(1, 25), (2, 50), (3, 75), (4, 100)]
    );
}

#[test]
fn switching_off_lets_the_living_bolts_fade() {
    let (recipe, mut switch) = (Recipe::default(), Switch::default());
    switch.set(false, frame(12), &recipe);
    assert_eq!(table(&recipe, frame(15), switch), [(0, 25), (1, 75)]);
    assert_eq!(table(&recipe, frame(25), switch), [(1, 25)]);
    assert_eq!(table(&recipe, frame(31), switch), []);
}

#[test]
fn switching_on_shows_a_bolt_at_once() {
    let (recipe, mut switch) = (Recipe::default(), Switch::default());
    switch.set(false, Duration::ZERO, &recipe);
    assert_eq!(table(&recipe, frame(0), switch), []);
    switch.set(true, frame(107), &recipe);
    assert_eq!(table(&recipe, frame(107), switch), [(10, 100)]);

    switch.set(false, frame(110), &recipe);
    switch.set(true, frame(119), &recipe);
    assert_eq!(table(&recipe, frame(119), switch), [(10, 40), (11, 90)]);
}

#[test]
fn a_cross_fade_keeps_the_total_brightness() {
    let recipe = recipe(Animation::default().calmed());
    for index in 0..200 {
        let total: f32 =
            recipe.bolts(frame(index), Switch::default()).map(|bolt| bolt.brightness).sum();
        assert!((total - 1.0).abs() < 0.001, "frame {index}: {total}");
    }
}

#[test]
fn a_cross_fade_that_is_switched_off_makes_no_jump() {
    let (recipe, mut switch) = (recipe(Animation::default().calmed()), Switch::default());
    switch.set(false, frame(50), &recipe);
    let totals: Vec<f32> = (49..140)
        .map(|index| recipe.bolts(frame(index), switch).map(|bolt| bolt.brightness).sum())
        .collect();
    assert!(totals.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.04));
    assert_eq!(totals.last(), Some(&0.0));
}

#[test]
fn bolts_still_fade_after_centuries() {
    let recipe = Recipe::default();
    for clock in [Duration::from_secs(86_400 * 400), Duration::MAX - Duration::from_secs(1)] {
        let (now, next) = (
            table(&recipe, clock, Switch::default()),
            table(&recipe, clock + frame(1), Switch::default()),
        );
        assert_eq!(now.len(), 2);
        assert_ne!(now, next);
    }
}
