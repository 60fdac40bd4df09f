use bevy_lightning::internal::why_ignored;
use proptest::{collection::vec, prelude::*, sample::Index};

use super::{format::EVERY_FIELD, *};

/// Builds a layer from random bits. It may name any layer of the effect, so that some effects are invalid.
fn layer(number: usize, count: usize, bits: u64) -> Layer {
    let pick = |shift: u32, choices: usize| (bits >> shift) as usize % 251 % choices;
    let (_, play) = Play::kinds().nth(pick(0, 12)).unwrap();
    let (other, places) = (pick(8, count).to_string(), [Place::Source, Place::Target, Place::Hit]);
    let (_, style) = LightningStyle::builtins().nth(pick(12, 15)).unwrap();
    let layer = Layer::new(number.to_string(), play.clone()).with_style(style);
    if play == Play::Redraw {
        return layer.following(other).with_linger(pick(16, 3) as f32 * 0.2);
    }
    let start =
        [Start::OnCast, Start::OnHit(other), Start::OnRelease, Start::OnCast][pick(16, 4)].clone();
    let place_count = if matches!(start, Start::OnHit(_)) { 3 } else { 2 };
    let mut layer = layer
        .with_held(pick(20, 6) == 0)
        .with_start(start)
        .with_delay(pick(24, 4) as f32 * 0.13)
        .with_from(places[pick(32, place_count)])
        .with_stationary(pick(48, 4) == 0);
    // A field that has no effect is not saved.
    let [has_duration, has_end, has_offset, has_bolts] =
        ["duration", "to", "from_offset", "hits"].map(|field| why_ignored(field, &layer).is_none());
    if has_duration {
        layer.duration = pick(28, 4) as f32 * 0.21;
    }
    if has_end {
        layer.to = places[pick(36, place_count)];
    }
    if has_offset {
        layer.from_offset = [Vec2::ZERO, Vec2::Y * 90.0, Vec2::splat(-1e6)][pick(40, 3)];
        layer.aimed = pick(44, 2) == 0;
    }
    layer.with_hits(has_bolts && pick(52, 2) == 0)
}

/// Keeps each layer with which the effect is still valid.
fn valid_effect(bits: &[u64]) -> LightningEffect {
    let mut effect = LightningEffect::default();
    for bits in bits {
        effect.layers.push(layer(effect.layers.len(), effect.layers.len() + 1, *bits));
        if effect.to_ron().is_err() {
            effect.layers.pop();
        }
    }
    effect
}

proptest! {
    #![proptest_config(seeded_config(48))]

    #[test]
    fn a_random_effect_is_saved_played_and_cleaned_up(bits in vec(any::<u64>(), 0..14), actions in vec(0..12u8, 12)) {
        let effect = valid_effect(&bits);
        prop_assert_eq!(&LightningEffect::from_ron(effect.to_ron().unwrap()).unwrap(), &effect);
        let mut duel = Duel::new();
        let player = duel.cast(effect.clone(), Reusable::default());
        for (step, action) in actions.into_iter().enumerate() {
            let (wizard, goblin) = (duel.wizard, duel.goblins[step % 2]);
            match action {
                0 | 1 => duel.switch(player, action == 0),
                2 => duel.world_mut().trigger(FireLightning(player)),
                3 => duel.seek(player, Duration::from_millis(137) * step as u32),
                4 => _ = duel.world_mut().try_despawn(if step < 10 { goblin } else { wizard }),
                5 => _ = duel.world_mut().get_entity_mut(goblin).map(|mut it| _ = it.insert(at(Vec2::Y * 700.0))),
                6 => _ = duel.insert_resource(ReducedFlashing(step % 2 == 0)),
                _ => {}
            }
            duel.run_frame(Duration::from_millis(90));
        }
        duel.switch(player, false);
        play(&mut duel, 12, 4);
        prop_assert_eq!(count::<LightningClock>(&mut duel), 1);
        prop_assert_eq!(events::<ChainLinked>(&duel).len(), events::<ChainUnlinked>(&duel).len());
        for (name, _) in duel.hits() {
            prop_assert!(effect.layers[name.parse::<usize>().unwrap()].hits);
        }
    }
}

proptest! {
    #![proptest_config(seeded_config(600))]

    #[test]
    fn a_damaged_file_gives_an_error_or_an_effect_that_can_be_saved(edits in vec((any::<Index>(), 0..4u8, any::<u8>()), 1..4)) {
        let mut bytes = EVERY_FIELD.as_bytes().to_vec();
        for (index, kind, byte) in edits {
            let at = index.index(bytes.len());
            match kind {
                0 => bytes[at] = byte,
                1 => _ = bytes.remove(at),
                2 => bytes.insert(at, b"()[],:\"-9e./*\\"[usize::from(byte) % 14]),
                _ => bytes.truncate(at + 4),
            }
            bytes.push(b' ');
        }
        match LightningEffect::from_ron(&bytes) {
            Ok(effect) => prop_assert_eq!(LightningEffect::from_ron(effect.to_ron().unwrap()), Ok(effect)),
            Err(error) => prop_assert!(["line ", "layer ", "`"].iter().any(|start| error.to_string().starts_with(start)), "{}", error),
        }
    }
}
