//! Checks each effect once, and keeps it in the form that players need.

use core::time::Duration;

use bevy::{
    asset::LoadState,
    ecs::{
        change_detection::Tick,
        system::{SystemChangeTick, SystemParam},
    },
    platform::collections::HashMap,
    prelude::*,
};
use lightning_core::derive_seed;

use crate::{
    asset::{
        check::{Links, check},
        effect::LightningEffect,
        error::EffectError,
        layer::{Layer, Place},
        play::{Play, Sound},
    },
    components::main_layer::{LayerRouting, MainLayer},
    light::CastsLight,
    style::component::LightningStyle,
    util::warnings::Warnings,
};

/// An effect whose presets, images and names have been looked up.
pub struct Prepared {
    /// It differs for each effect, and for each edit to one.
    pub revision: u64,
    pub layers: Vec<PreparedLayer>,
    pub is_held: bool,
    pub is_held_on_target: bool,
    pub main_layer: MainLayer,
}

pub struct PreparedLayer {
    /// If it follows a layer, its style has that one's shape.
    pub layer: Layer,
    /// It comes from the name, so that adding or moving another layer leaves this one's shapes alone.
    pub seed: u64,
    pub started_by: Option<u8>,
    pub starts_layers: bool,
    /// The layers that draw its bolts again, and the longest that one of them lingers.
    pub looks: Vec<u8>,
    pub linger: f32,
    /// Its own, or that of a layer that follows it.
    pub light: Option<CastsLight>,
    pub sound: Option<Sound>,
}

impl Prepared {
    fn new(mut layers: Vec<Layer>, links: &[Links], revision: u64) -> Self {
        for (index, leader) in
            links.iter().enumerate().filter_map(|(index, it)| Some((index, it.follows?)))
        {
            let LightningStyle { shape, branches, animation, .. } = layers[leader].style;
            let style = &mut layers[index].style;
            (style.shape, style.branches, style.animation) = (shape, branches, animation);
        }
        let prepare = |(index, layer): (usize, &Layer)| {
            let mut prepared = PreparedLayer {
                layer: layer.clone(),
                seed: layer.name.bytes().fold(0, |seed, byte| derive_seed(seed, byte.into())),
                started_by: links[index].started_by.map(|cause| cause as u8),
                starts_layers: links.iter().any(|other| other.started_by == Some(index)),
                looks: Vec::new(),
                linger: 0.0,
                light: None,
                sound: None,
            };
            for part in
                (0..layers.len()).filter(|part| links[*part].follows.unwrap_or(*part) == index)
            {
                match &layers[part].play {
                    _ if layers[part].disabled => {}
                    Play::Redraw => {
                        prepared.looks.push(part as u8);
                        prepared.linger = prepared.linger.max(layers[part].linger);
                    }
                    Play::Light(light) => prepared.light = Some(*light),
                    Play::Sound(sound) => prepared.sound = Some(sound.clone()),
                    _ => {}
                }
            }
            prepared
        };
        let main = layers.iter().find(|layer| layer.hits).or(layers.first());
        Self {
            revision,
            main_layer: MainLayer(main.map(|layer| LayerRouting {
                widths: [layer.style.look.glow_width, layer.style.look.core_width],
                routing: layer.routing,
                ignores_obstacles: layer.ignores_obstacles,
            })),
            is_held: layers.iter().any(|layer| layer.held),
            is_held_on_target: layers
                .iter()
                .any(|it| it.held && !it.stationary && it.is_placed_at(Place::Target)),
            layers: layers.iter().enumerate().map(prepare).collect(),
        }
    }

    pub fn indexed(&self) -> impl Iterator<Item = (u8, &PreparedLayer)> {
        (0..).zip(&self.layers)
    }

    /// A saved scene may have an index that the effect has since lost.
    pub fn layer(&self, index: u8) -> Option<&PreparedLayer> {
        self.layers.get(usize::from(index))
    }
}

impl PreparedLayer {
    pub fn due_after(&self, cause: Duration) -> Duration {
        cause.saturating_add(seconds(self.layer.delay))
    }
}

/// Converts a time that has been checked. It is rounded, so that a layer at 0.1 seconds starts in a frame at that time.
pub fn seconds(time: f32) -> Duration {
    Duration::from_micros((f64::from(time) * 1e6).round() as u64)
}

/// A cache, which is compared with the assets in each frame or step that plays them. Asset events would come a frame
/// late, and not at all in an app with no asset server.
#[derive(Resource, Default)]
pub struct PreparedEffects {
    entries: HashMap<AssetId<LightningEffect>, Entry>,
    revisions: u64,
}

#[derive(Default)]
struct Entry {
    compared_at: Option<Tick>,
    /// The asset as it was then.
    source: Option<LightningEffect>,
    presets: Vec<NamedPreset>,
    is_loading: bool,
    /// The latest version that had no error, which stays in use if an edit has one.
    prepared: Option<Prepared>,
    logged: Option<String>,
}

struct NamedPreset {
    handle: Handle<LightningStyle>,
    style: Option<LightningStyle>,
}

impl PreparedEffects {
    pub fn get(&self, effect: &Handle<LightningEffect>) -> Option<&Prepared> {
        self.entries.get(&effect.id())?.prepared.as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Prepared> {
        self.entries.values().filter_map(|entry| entry.prepared.as_ref())
    }
}

pub enum Status<'a> {
    Loading,
    Failed,
    Ready(&'a Prepared),
}

#[derive(SystemParam)]
pub struct Preparer<'w> {
    cache: ResMut<'w, PreparedEffects>,
    effects: Option<Res<'w, Assets<LightningEffect>>>,
    files: Files<'w>,
    warnings: Res<'w, Warnings>,
    ticks: SystemChangeTick,
}

/// What the paths in an effect are looked up in.
#[derive(SystemParam)]
struct Files<'w> {
    server: Option<Res<'w, AssetServer>>,
    styles: Option<Res<'w, Assets<LightningStyle>>>,
    images: Option<Res<'w, Assets<Image>>>,
}

impl Preparer<'_> {
    pub fn forget_removed(&mut self) {
        self.cache
            .entries
            .retain(|id, _| self.effects.as_ref().is_some_and(|all| all.contains(*id)));
    }

    /// Brings the cache up to date for one effect. Each error is logged once.
    pub fn prepare(&mut self, handle: &Handle<LightningEffect>, player: Entity) -> Status<'_> {
        let Some(effect) = self.effects.as_ref().and_then(|all| all.get(handle)) else {
            return match self.files.load_state(handle) {
                LoadState::Loading => Status::Loading,
                // The asset server has logged why.
                LoadState::Failed(_) => Status::Failed,
                _ => {
                    let message = format_args!(
                        "the `LightningPlayer` on {player} plays nothing, because its effect is neither loading nor in \
                         `Assets<LightningEffect>`"
                    );
                    self.warnings.once("LightningPlayer::effect", message);
                    Status::Failed
                }
            };
        };
        let PreparedEffects { entries, revisions } = &mut *self.cache;
        let (entry, now) = (entries.entry(handle.id()).or_default(), self.ticks.this_run());
        if entry.compared_at.replace(now) != Some(now) && entry.catch_up(effect, &self.files) {
            *revisions += 1;
            let error =
                entry.prepare(effect, &self.files, *revisions).err().map(|error| error.to_string());
            if let Some(error) = error.as_ref().filter(|_| error != entry.logged) {
                let name =
                    handle.path().map_or_else(|| format!("of {player}"), ToString::to_string);
                error!("the effect {name} cannot be played: {error}");
            }
            entry.logged = error;
        }
        match &entry.prepared {
            Some(prepared) => Status::Ready(prepared),
            None if entry.is_loading => Status::Loading,
            None => Status::Failed,
        }
    }
}

impl Files<'_> {
    fn load_state<A: Asset>(&self, handle: &Handle<A>) -> LoadState {
        self.server.as_ref().map_or(LoadState::NotLoaded, |server| server.load_state(handle))
    }
}

impl Entry {
    /// Returns whether it must be prepared again, because the effect or one of its presets has changed.
    fn catch_up(&mut self, effect: &LightningEffect, files: &Files) -> bool {
        let mut has_changed = self.source.as_ref() != Some(effect);
        if has_changed {
            self.source = Some(effect.clone());
        }
        for NamedPreset { handle, style } in &self.presets {
            let latest = files.styles.as_ref().and_then(|styles| styles.get(handle));
            has_changed |= latest != style.as_ref();
        }
        has_changed || self.is_loading
    }

    fn prepare(
        &mut self,
        effect: &LightningEffect,
        files: &Files,
        revision: u64,
    ) -> Result<(), EffectError> {
        self.is_loading = false;
        // The paths must be checked before they are loaded.
        check(effect)?;
        // The handles are held meanwhile, so that no preset is loaded again.
        let _held = core::mem::take(&mut self.presets);
        let mut effect = effect.clone();
        for layer in &mut effect.layers {
            let server = files.server.as_ref();
            if let Some((path, server)) =
                layer.image.clone().zip(server).filter(|_| files.images.is_some())
            {
                layer.texture.image = server.load(path);
            }
            let Some(path) = &layer.preset else { continue };
            let failure = |cause: &str| {
                EffectError::in_layer(&layer.name, format_args!("its preset {path:?} {cause}"))
            };
            let (server, styles) = server
                .zip(files.styles.as_ref())
                .ok_or_else(|| failure("needs an asset server"))?;
            // Loading a file that has failed would try it again.
            let handle = server.get_handle(path).unwrap_or_else(|| server.load(path.clone()));
            let (style, is_loading) =
                (styles.get(&handle).cloned(), files.load_state(&handle).is_loading());
            self.presets.push(NamedPreset { handle, style: style.clone() });
            match style {
                Some(style) => layer.style = style,
                None if is_loading => self.is_loading = true,
                None => {
                    self.is_loading = false;
                    return Err(failure("cannot be loaded"));
                }
            }
        }
        if !self.is_loading {
            let links = check(&effect)?;
            self.prepared = Some(Prepared::new(effect.layers, &links, revision));
        }
        Ok(())
    }
}
