//! The settings of a strike, a chain and the other things that a layer or an entity plays.

use bevy_egui::egui::Ui;
use bevy_lightning::{Strike, effect::Play};

use crate::fields::{
    components::{
        AURA, BEAM, CHAIN, CHAIN_BRANCHES, DISCHARGE, FIGURE, LIGHT, RING, SOUND, STORM, STRIKE,
        STROKES, why_unused_in_strike,
    },
    rows::{Rows, folded},
};

pub fn describe(play: &Play) -> &'static str {
    match play {
        Play::Strike(_) => "a strike",
        Play::Lightning => "a steady bolt",
        Play::Ring(_) => "a ring",
        Play::Chain(_) => "a chain",
        Play::Beam(_) => "a beam",
        Play::Storm(_) => "a storm",
        Play::Discharge(_) => "a burst of arcs",
        Play::Figure(..) => "branches that spread",
        Play::Aura(_) => "an aura",
        Play::Light(_) => "a light",
        Play::Sound(_) => "a sound",
        _ => "another layer, drawn again",
    }
}

/// `original` is of the same kind.
pub fn main_settings(ui: &mut Ui, play: &mut Play, original: &Play) {
    match (play, original) {
        (Play::Strike(value), Play::Strike(original)) => {
            Rows::new(value, original).show(ui, STRIKE)
        }
        (Play::Ring(value), Play::Ring(original)) => Rows::new(value, original).show(ui, RING),
        (Play::Chain(value), Play::Chain(original)) => Rows::new(value, original).show(ui, CHAIN),
        (Play::Beam(value), Play::Beam(original)) => Rows::new(value, original).show(ui, BEAM),
        (Play::Storm(value), Play::Storm(original)) => Rows::new(value, original).show(ui, STORM),
        (Play::Discharge(value), Play::Discharge(original)) => {
            Rows::new(value, original).show(ui, DISCHARGE)
        }
        (Play::Figure(value, _), Play::Figure(original, _)) => {
            Rows::new(value, original).show(ui, FIGURE)
        }
        (Play::Aura(value), Play::Aura(original)) => Rows::new(value, original).show(ui, AURA),
        (Play::Light(value), Play::Light(original)) => Rows::new(value, original).show(ui, LIGHT),
        (Play::Sound(value), Play::Sound(original)) => Rows::new(value, original).show(ui, SOUND),
        _ => {}
    }
}

pub fn other_settings(ui: &mut Ui, play: &mut Play, original: &Play) {
    match (play, original) {
        (Play::Strike(value), Play::Strike(original)) => {
            Rows::new(value, original).with_reasons(&why_unused_in_strike).section(
                ui,
                "Flashes and ending",
                STROKES,
            );
        }
        (Play::Chain(value), Play::Chain(original)) => {
            Rows::new(value, original).section(ui, "Branching", CHAIN_BRANCHES);
            timing(ui, &mut value.strike, &original.strike);
        }
        (Play::Storm(value), Play::Storm(original)) => {
            timing(ui, &mut value.strike, &original.strike)
        }
        (Play::Figure(_, value), Play::Figure(_, original)) => timing(ui, value, original),
        _ => {}
    }
}

fn timing(ui: &mut Ui, value: &mut Strike, original: &Strike) {
    folded(ui, "Timing of each bolt", value != original, |ui| strike(ui, value, original));
}

pub fn strike(ui: &mut Ui, value: &mut Strike, original: &Strike) {
    let mut rows = Rows::new(value, original).with_reasons(&why_unused_in_strike);
    rows.show(ui, STRIKE);
    rows.show(ui, STROKES);
}
