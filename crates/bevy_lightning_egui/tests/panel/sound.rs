//! The sound section.

use bevy_lightning_audio::{internal::Output, prelude::*};

use crate::*;

#[test]
fn a_sound_can_be_added_and_edited() {
    let mut panel = Panel::new();
    ["The game's sound", "has sound", "thunder", "delay thunder by speed of sound"]
        .into_iter()
        .for_each(|label| panel.click(label));
    panel.drag_to_end("volume");
    assert_eq!(
        panel.get::<LightningSound>(),
        LightningSound::default().with_hit(HitSound::Thunder).with_volume(2.0)
    );
    assert_eq!(panel.world().resource::<LightningAudioSettings>().speed_of_sound, Some(343.0));
}

#[test]
fn each_preview_plays_even_in_a_pause_or_says_why_it_cannot() {
    let mut panel = Panel::new();
    ["The game's sound", "Play zap"].into_iter().for_each(|label| panel.click(label));
    assert!(panel.shows_text("no audio device"));
    panel.world().resource_mut::<Time<Virtual>>().pause();
    for label in ["Play thunder", "Play zap", "Play arc"] {
        let mixer = panel.world().resource_mut::<Output>().connect();
        panel.click(label);
        assert!(mixer.take(40_000).any(|sample| sample > 0.1), "{label}");
    }
    assert!(!panel.shows_text("no audio device"));
}
