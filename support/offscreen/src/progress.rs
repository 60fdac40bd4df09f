//! Tracks which frames the render world has finished, as it may run on another thread.

use std::{
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use bevy::{
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems, render_asset::RenderAssets, render_resource::*,
        texture::GpuImage,
    },
};

#[derive(Clone, Default)]
pub struct RenderProgress(Arc<(Mutex<RenderStatus>, Condvar)>);

#[derive(Default)]
pub struct RenderStatus {
    /// Counts of the frames that have been extracted, and of those that have been rendered.
    started: u64,
    rendered: u64,
    /// Every shader that has been asked for is compiled.
    pub compiled: bool,
    /// The texture that the cameras draw to.
    pub texture: Option<Texture>,
}

impl RenderProgress {
    pub fn track(app: &mut App, image: AssetId<Image>) -> Self {
        let progress = Self::default();
        let (extracting, rendering) = (progress.clone(), progress.clone());
        let finish = move |cache: Res<PipelineCache>, images: Res<RenderAssets<GpuImage>>| {
            let mut status = rendering.lock();
            status.rendered += 1;
            status.compiled = cache.pipelines().all(|pipeline| match pipeline.descriptor {
                PipelineDescriptor::RenderPipelineDescriptor(_) => {
                    matches!(pipeline.state, CachedPipelineState::Ok(_))
                }
                _ => true,
            });
            status.texture = images.get(image).map(|image| image.texture.clone());
            rendering.0.1.notify_all();
        };
        app.sub_app_mut(RenderApp)
            .add_systems(ExtractSchedule, move || extracting.lock().started += 1)
            .add_systems(Render, finish.after(RenderSystems::Cleanup));
        progress
    }

    /// Waits until every frame that has been run is rendered.
    pub fn latest(&self) -> MutexGuard<'_, RenderStatus> {
        let is_behind = |status: &mut RenderStatus| status.rendered < status.started;
        let (status, wait) = (self.0.1)
            .wait_timeout_while(self.lock(), Duration::from_secs(120), is_behind)
            .unwrap_or_else(PoisonError::into_inner);
        assert!(!wait.timed_out(), "the render thread has stopped");
        status
    }

    fn lock(&self) -> MutexGuard<'_, RenderStatus> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
