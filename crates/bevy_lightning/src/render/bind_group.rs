//! A bind group that is kept for as long as it binds the same resources.

use bevy::render::render_resource::BindGroup;

/// `Sources` are the ids of the buffers, textures and samplers that it binds.
#[derive(Clone)]
pub struct CachedBindGroup<Sources>(Option<(BindGroup, Sources)>);

impl<Sources> Default for CachedBindGroup<Sources> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Sources: PartialEq> CachedBindGroup<Sources> {
    pub fn get(&self) -> Option<&BindGroup> {
        self.0.as_ref().map(|(bind_group, _)| bind_group)
    }

    /// Calls `create`, unless it has a bind group for these `sources` already.
    pub fn update(&mut self, sources: Sources, create: impl FnOnce() -> BindGroup) {
        self.0.take_if(|(_, made_for)| *made_for != sources);
        self.0.get_or_insert_with(|| (create(), sources));
    }

    /// Drops the bind group, which would keep its textures alive.
    pub fn clear(&mut self) {
        self.0 = None;
    }
}
