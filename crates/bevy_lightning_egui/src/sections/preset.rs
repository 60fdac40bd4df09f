//! The editor of a style, and of the entity that has it.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use bevy_lightning::{effect::Layer, internal::why_hidden, prelude::*};

use super::{art, gameplay, play, style};
use crate::{
    document::Document,
    fields::{
        components::{CHAIN, CHAIN_BRANCHES},
        rows::{Rows, folded},
        unused::{Kind, Usage},
    },
    preview::state::{Preview, Shot},
    session::{Content, EditSession},
    target::EditTarget,
    widgets::{hint, section},
};

/// How many of a preset's entities are checked for a reason to be invisible.
const MAX_EXAMINED: usize = 32;

/// Returns an effect, if the user wants to go on with one.
pub fn show(
    ui: &mut Ui,
    world: &mut World,
    session: &mut EditSession,
    more: impl FnOnce(&mut Ui, &mut World),
) -> Option<LightningEffect> {
    let entity = session.target.entities(world).first().copied();
    let effect =
        buttons(ui, &mut world.resource_mut::<Preview>(), &session.content, entity.is_none());
    ui.separator();
    egui::ScrollArea::vertical().id_salt("settings").auto_shrink([false; 2]).show(ui, |ui| {
        let own = entity
            .filter(|_| matches!(session.target, EditTarget::Entity(_)))
            .and_then(|it| world.get_entity(it).ok());
        let usage = own.map_or(default(), |own| Usage {
            kind: Kind::of_entity(own),
            is_follower: false,
            has_image: own.contains::<LightningTexture>(),
        });
        let Content { document, strike, chain } = &mut session.content;
        if let (Document::Style(value), Document::Style(original)) =
            (document, &session.origin.document)
        {
            style::main_settings(ui, value, original, usage);
            entity.into_iter().for_each(|entity| art::note_what_is_not_saved(ui, world, entity));
            style::other_settings(ui, value, original, usage);
        }
        ui.separator();
        folded(ui, "Test shots", false, |ui| {
            hint(ui, "These are not part of the style. To save them, click Make an effect.");
            play::strike(ui, strike, &default());
            [CHAIN, CHAIN_BRANCHES]
                .into_iter()
                .for_each(|fields| Rows::new(chain, &default()).show(ui, fields));
        });
        if let Some(entity) = entity {
            section(ui, "Gameplay", false, |ui| {
                gameplay::show(ui, world, entity, &mut session.probe_radius)
            });
        }
        section(ui, "Size, texture and aura", false, |ui| art::show(ui, world, entity));
        more(ui, world);
    });
    effect
}

fn buttons(
    ui: &mut Ui,
    preview: &mut Preview,
    content: &Content,
    is_unused: bool,
) -> Option<LightningEffect> {
    let Document::Style(style) = &content.document else { return None };
    let buttons = ui.horizontal(|ui| {
        if ui.button("Fire a chain").on_hover_text("Previews this style as a chain, which deals no damage").clicked() {
            preview.fire_style(Shot::Chain);
        }
        if is_unused && ui.selectable_label(preview.is_shown(), "Steady bolt").on_hover_text("Shows this style all the time").clicked() {
            if preview.is_shown() { preview.stop() } else { preview.fire() }
        }
        ui.button("Make an effect").on_hover_text("Starts an effect with a strike in this style, which can have timing, layers and sound").clicked()
    });
    buttons.inner.then(|| {
        LightningEffect::new([Layer::new("bolt", content.strike)
            .with_hits(true)
            .with_style((**style).clone())])
    })
}

/// Says why the target is not visible. A preset counts as invisible if all its entities are.
pub fn why_invisible(world: &mut World, session: &EditSession) -> Option<String> {
    if matches!(session.target, EditTarget::Entity(_)) && session.target.read(world).is_none() {
        return Some("The selection no longer exists. You can still save its style.".into());
    }
    let entities = session.target.entities(world).into_iter().take(MAX_EXAMINED);
    let mut reasons =
        entities.map(|entity| world.run_system_cached_with(why_hidden, entity).ok().flatten());
    let reason = reasons.next().flatten().filter(|_| reasons.all(|it| it.is_some()));
    reason.filter(|_| world.resource::<Preview>().asset().is_none()).map(|it| it.to_string())
}
