//! Passes components down: from an effect to its lightnings, and from an aura or a strike to what draws it.
//!
//! Changes are found by their ticks and not by comparing values. So a component needs only `Clone`, a NaN is
//! no change, and an edit that is made while the entities are disabled is not missed.

use core::any::TypeId;

use bevy::{
    ecs::{
        archetype::ArchetypeId, change_detection::Tick, component::ComponentId,
        entity::EntityHashMap, lifecycle::HookContext, world::DeferredWorld,
    },
    platform::collections::HashMap,
    prelude::*,
};

/// One bit for each entry of [`InheritedComponents`].
type Mask = u128;

/// The components that are passed down.
#[derive(Resource, Default)]
pub struct InheritedComponents(Vec<Entry>);

#[derive(Clone, Copy)]
struct Entry {
    id: ComponentId,
    type_id: TypeId,
    scope: Scope,
    copy: fn(&mut World, Entity, Entity),
}

/// Which of the components an entity inherits. Each scope includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    /// The tint and the render layers. They suit an entity that is only drawn, and has a look of its own.
    Tint,
    /// Those that the renderer reads as they are, such as a tint. They suit an entity that is only drawn.
    Drawing,
    All,
}

/// The components that this entity does not pass down, because its heirs have their own.
#[derive(Component, Clone, Copy)]
pub struct Withheld(pub &'static [TypeId]);

/// Records what an entity has inherited. Only that is taken away again, so a component that the game gave it
/// stays.
#[derive(Component, Clone, Copy, Default)]
#[component(on_add = mark_outdated)]
pub struct Inherited {
    components: Mask,
    /// When it was last brought up to date.
    updated_at: Option<Tick>,
}

/// A clone, or an entity that rollback has spawned again, may lack some of the components.
fn mark_outdated(mut world: DeferredWorld, context: HookContext) {
    if let Some(mut inherited) = world.get_mut::<Inherited>(context.entity) {
        inherited.updated_at = None;
    }
}

/// Adds `C` to the components that are passed down in `scope`.
pub fn register_inherited<C: Component + Clone>(world: &mut World, scope: Scope) {
    let id = world.register_component::<C>();
    let entries = &mut world.get_resource_or_init::<InheritedComponents>().into_inner().0;
    if entries.iter().any(|entry| entry.id == id) {
        return;
    }
    if entries.len() == Mask::BITS as usize {
        let name = core::any::type_name::<C>();
        error!("lightnings do not inherit `{name}`: the limit is {} components", Mask::BITS);
        return;
    }
    let copy = |world: &mut World, source: Entity, heir: Entity| {
        let value: Option<C> = world.get(source).cloned();
        if let (Some(value), Ok(mut heir)) = (value, world.get_entity_mut(heir)) {
            heir.insert(value);
        }
    };
    entries.push(Entry { id, type_id: TypeId::of::<C>(), scope, copy });
}

/// Which of the components a source has, and when the last of them changed.
#[derive(Clone, Copy)]
struct Summary {
    components: Mask,
    changed_at: Option<Tick>,
}

/// The entries in `scope` whose components `source` has. All entities of an archetype have the same.
fn present_in(world: &World, source: EntityRef, scope: Scope) -> Mask {
    let entries = world.resource::<InheritedComponents>().0.iter().enumerate();
    let present = entries.filter(|(_, entry)| entry.scope <= scope && source.contains_id(entry.id));
    present.fold(0, |mask, (index, _)| mask | 1 << index)
}

fn summarize(world: &World, source: EntityRef, present: Mask) -> Summary {
    let mut summary = Summary { components: 0, changed_at: None };
    if present == 0 {
        return summary;
    }
    let withheld = source.get::<Withheld>().map_or(&[][..], |withheld| withheld.0);
    for (index, entry) in world.resource::<InheritedComponents>().0.iter().enumerate() {
        if present >> index & 1 == 1
            && let Some(ticks) = source.get_change_ticks_by_id(entry.id)
            && !withheld.contains(&entry.type_id)
        {
            summary.components |= 1 << index;
            if is_since(world, ticks.changed, summary.changed_at) {
                summary.changed_at = Some(ticks.changed);
            }
        }
    }
    summary
}

/// An equal tick counts, because an observer may edit the source in the tick in which it is read.
fn is_since(world: &World, tick: Tick, since: Option<Tick>) -> bool {
    since.is_none_or(|since| !since.is_newer_than(tick, world.read_change_tick()))
}

/// Gives `heir` the changes to `source` since the last call, and takes away what `source` has lost.
pub fn inherit(world: &mut World, source: Entity, heir: Entity, scope: Scope) {
    if let Ok(entity) = world.get_entity(source) {
        let summary = summarize(world, entity, present_in(world, entity, scope));
        update(world, source, heir, summary);
    }
}

/// Like [`inherit`], for many pairs of a source and an heir. Each source is read once.
pub fn inherit_all(
    world: &mut World,
    pairs: impl IntoIterator<Item = (Entity, Entity)>,
    scope: Scope,
    summaries: &mut SummaryCache,
) {
    let SummaryCache { sources, archetypes } = summaries;
    sources.clear();
    archetypes.clear();
    for (source, heir) in pairs {
        let summary = sources.entry(source).or_insert_with(|| {
            let source = world.get_entity(source).ok()?;
            let present = archetypes.entry(source.location().archetype_id);
            Some(summarize(
                world,
                source,
                *present.or_insert_with(|| present_in(world, source, scope)),
            ))
        });
        if let Some(summary) = *summary {
            update(world, source, heir, summary);
        }
    }
}

/// Scratch memory for [`inherit_all`].
#[derive(Default)]
pub struct SummaryCache {
    sources: EntityHashMap<Option<Summary>>,
    archetypes: HashMap<ArchetypeId, Mask>,
}

fn update(world: &mut World, source: Entity, heir: Entity, summary: Summary) {
    let now = Inherited { components: summary.components, updated_at: Some(world.change_tick()) };
    let Some(mut inherited) = world.get_mut::<Inherited>(heir) else { return };
    let before = core::mem::replace(inherited.bypass_change_detection(), now);
    let has_changed = summary.changed_at.is_some_and(|it| is_since(world, it, before.updated_at));
    if !has_changed && before.components == now.components {
        return;
    }
    // Each step looks the entities up again, because an observer may despawn either of them.
    for index in 0..world.resource::<InheritedComponents>().0.len() {
        let Entry { id, copy, .. } = world.resource::<InheritedComponents>().0[index];
        match [before, now].map(|it| it.components >> index & 1 == 1) {
            [false, false] => {}
            [false, true] => copy(world, source, heir),
            [true, false] => {
                if let Ok(mut heir) = world.get_entity_mut(heir) {
                    heir.remove_by_id(id);
                }
            }
            [true, true] => {
                let ticks =
                    world.get_entity(source).ok().and_then(|it| it.get_change_ticks_by_id(id));
                if ticks.is_some_and(|ticks| is_since(world, ticks.changed, before.updated_at)) {
                    copy(world, source, heir);
                }
            }
        }
    }
}
