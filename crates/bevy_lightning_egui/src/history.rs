//! Undo and redo, for every edit that the panel makes. One gesture is one step.

use core::any::TypeId;
use std::collections::{HashMap, VecDeque};

use bevy::prelude::*;
use bevy_egui::egui::{Context, Id};

const MAX_STEPS: usize = 200;

type Apply = Box<dyn Fn(&mut World) + Send + Sync>;

/// A change to one value. `key` is its type, and the entity or session that it belongs to.
struct Change {
    key: (TypeId, u64),
    undo: Apply,
    redo: Apply,
}

#[derive(Default)]
struct Steps {
    done: VecDeque<Vec<Change>>,
    undone: Vec<Vec<Change>>,
}

#[derive(Resource, Default)]
pub struct History {
    /// Those of the selected document, and those of the others by the ids of their sessions.
    steps: Steps,
    session: Option<u32>,
    others: HashMap<Option<u32>, Steps>,
    /// The latest step is a drag or a typed value that is still under way.
    is_open: bool,
    was_busy: bool,
    focused: Option<Id>,
    /// An undo (true) or a redo that waits until the panel has been drawn.
    pub request: Option<bool>,
}

impl History {
    /// Goes over to the steps of `session`, so that Undo never changes a document that is out of view.
    pub fn select(&mut self, session: Option<u32>, is_open: impl Fn(u32) -> bool) {
        if session != self.session {
            let steps = self.others.remove(&session).unwrap_or_default();
            self.others.insert(self.session, core::mem::replace(&mut self.steps, steps));
            self.others.retain(|other, _| other.is_some_and(&is_open));
            (self.session, self.is_open) = (session, false);
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.steps.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.steps.undone.is_empty()
    }

    /// Ends the latest step if the user has begun something else. Call it before any widget.
    pub fn follow_input(&mut self, context: &Context) {
        let (is_pressed, is_down, is_released) = context.input(|input| {
            (input.pointer.any_pressed(), input.pointer.any_down(), input.pointer.any_released())
        });
        let focused = context.memory(|memory| memory.focused());
        // A press also moves the focus, but a frame later.
        let has_tabbed =
            core::mem::replace(&mut self.focused, focused) != focused && !is_down && !is_released;
        let was_busy =
            core::mem::replace(&mut self.was_busy, is_down || context.text_edit_focused());
        self.is_open &= was_busy && !is_pressed && !has_tabbed;
    }

    /// Records that a value of `owner` has changed. `set` writes either version back.
    pub fn record<T: Send + Sync + 'static>(
        &mut self,
        owner: u64,
        [before, after]: [T; 2],
        set: impl Fn(&mut World, &T) + Clone + Send + Sync + 'static,
    ) {
        let [undo, redo] = [before, after].map(|value| {
            let set = set.clone();
            Box::new(move |world: &mut World| set(world, &value)) as Apply
        });
        self.steps.undone.clear();
        if !core::mem::replace(&mut self.is_open, true) {
            self.steps.done.drain(..self.steps.done.len().saturating_sub(MAX_STEPS - 1));
            self.steps.done.push_back(Vec::new());
        }
        let (key, Some(step)) = ((TypeId::of::<T>(), owner), self.steps.done.back_mut()) else {
            return;
        };
        match step.iter_mut().find(|change| change.key == key) {
            Some(change) => change.redo = redo,
            None => step.push(Change { key, undo, redo }),
        }
    }
}

/// Carries out the [request](History::request).
pub fn undo_or_redo(world: &mut World) {
    world.resource_scope(|world, mut history: Mut<History>| {
        let Some(is_undo) = history.request.take() else { return };
        history.is_open = false;
        if is_undo && let Some(step) = history.steps.done.pop_back() {
            step.iter().rev().for_each(|change| (change.undo)(world));
            history.steps.undone.push(step);
        } else if !is_undo && let Some(step) = history.steps.undone.pop() {
            step.iter().for_each(|change| (change.redo)(world));
            history.steps.done.push_back(step);
        }
    });
}

/// Inserts, replaces or removes a component, as an edit that can be undone.
pub fn set_component<C: Component + Clone>(world: &mut World, entity: Entity, value: Option<C>) {
    let set = move |world: &mut World, value: &Option<C>| {
        let Ok(mut entity) = world.get_entity_mut(entity) else { return };
        match value {
            Some(value) => entity.insert(value.clone()),
            None => entity.remove::<C>(),
        };
    };
    let before: Option<C> = world.get(entity).cloned();
    set(world, &value);
    world.resource_mut::<History>().record(entity.to_bits(), [before, value], set);
}

/// Replaces a resource, as an edit that can be undone.
pub fn set_resource<R: Resource + Clone>(world: &mut World, value: R) {
    let Some(before) = world.get_resource::<R>().cloned() else { return };
    world.insert_resource(value.clone());
    let set = |world: &mut World, value: &R| world.insert_resource(value.clone());
    world.resource_mut::<History>().record(0, [before, value], set);
}
