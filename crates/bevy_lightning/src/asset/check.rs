//! Checks that an effect can be played, and works out how its layers refer to one another.

use lightning_core::limits::RangeErrors;

use super::{
    effect::LightningEffect,
    error::{EffectError, MAX_CAST_LIGHTNINGS, MAX_LAYERS},
    layer::{Layer, Place, Start},
    play::{Play, limit_point},
};
use crate::state::layer::MAX_LAYER_NAME_BYTES;

pub const PRESET_SUFFIX: &str = ".lightning.ron";
/// The hits of a longer storm are counted as if it lasted this long, since what they start does not pile up.
const STORM_SECONDS: f32 = 10.0;

/// The indices of the layers that one layer names.
#[derive(Clone, Copy, Default)]
pub struct Links {
    pub started_by: Option<usize>,
    pub follows: Option<usize>,
}

/// Returns why an effect cannot be played or saved, if there is a reason.
pub fn effect_error(effect: &LightningEffect) -> Option<EffectError> {
    check(effect).err()
}

/// Returns the links of each layer.
pub fn check(effect: &LightningEffect) -> Result<Vec<Links>, EffectError> {
    let layers = &effect.layers;
    if layers.len() > MAX_LAYERS {
        return Err(EffectError::TooManyLayers(layers.len()));
    }
    let mut errors = RangeErrors::default();
    limit_point(&mut errors, "preview_source", &mut { effect.preview_source });
    limit_point(&mut errors, "preview_target", &mut { effect.preview_target });
    errors.list().first().map_or(Ok(()), |error| Err(error.clone()))?;

    let mut links: Vec<Links> = Vec::new();
    for (index, layer) in layers.iter().enumerate() {
        let checked = check_name(layers, index).and(check_values(layer)).and(link(layers, index));
        links.push(checked.map_err(|message| EffectError::in_layer(&layer.name, message))?);
    }
    check_circles(layers, &links)?;
    check_total(layers, &links)?;
    Ok(links)
}

fn check_name(layers: &[Layer], index: usize) -> Result<(), String> {
    let name = &layers[index].name;
    if name.trim().is_empty() {
        Err(format!("it is layer number {}, and needs a `name`", index + 1))
    } else if name.len() > MAX_LAYER_NAME_BYTES || name.contains(char::is_control) {
        Err(format!("a name must be one line of up to {MAX_LAYER_NAME_BYTES} bytes"))
    } else if layers[..index].iter().any(|earlier| earlier.name == *name) {
        Err("an earlier layer has the same name; give each its own".into())
    } else {
        Ok(())
    }
}

fn check_values(layer: &Layer) -> Result<(), String> {
    let mut errors = RangeErrors::default();
    layer.clone().limit(&mut errors);
    errors.list().first().map_or(Ok(()), |error| Err(error.to_string()))?;
    layer.style.check().map_err(|error| format!("in its style, {error}"))?;
    let recording = if let Play::Sound(sound) = &layer.play { sound.file.as_ref() } else { None };
    [layer.preset.as_ref(), layer.image.as_ref(), recording]
        .into_iter()
        .flatten()
        .try_for_each(|path| check_path(path))?;
    match &layer.preset {
        Some(path) if !path.ends_with(PRESET_SUFFIX) => {
            Err(format!("the name of the preset {path:?} must end in `{PRESET_SUFFIX}`"))
        }
        _ => Ok(()),
    }
}

/// A file may come from anyone, so it can name only what is in the game's own assets folder.
fn check_path(path: &str) -> Result<(), String> {
    let is_plain = |part: &str| !["", ".."].contains(&part) && !part.contains([':', '#', '\\']);
    if path.split('/').all(is_plain) {
        return Ok(());
    }
    Err(format!(
        "{path:?} must be a path within the assets folder, with `/` between its parts and no `..`, `:` or `#`"
    ))
}

fn link(layers: &[Layer], index: usize) -> Result<Links, String> {
    let layer = &layers[index];
    let find = |field: &str, name: &str| {
        layers.iter().position(|other| other.name == name).ok_or_else(|| {
            let names: Vec<&str> = layers.iter().map(|layer| layer.name.as_str()).collect();
            format!(
                "`{field}` names {name:?}, but there is no such layer; the layers are {names:?}"
            )
        })
    };
    if let Some(name) = &layer.follows {
        let leader = find("follows", name)?;
        check_follower(layer, &layers[leader], &layers[..index])?;
        return Ok(Links { follows: Some(leader), started_by: None });
    }
    let started_by = match &layer.start {
        Start::OnHit(name) => Some(find("OnHit", name)?),
        _ => None,
    };
    let problem = match started_by.map(|index| &layers[index]) {
        _ if layer.play == Play::Redraw => {
            "it needs something to `play`, or a layer that it `follows`"
        }
        _ if layer.held && !layer.is_continuous() => {
            "it cannot be `held`, because it ends by itself"
        }
        _ if layer.held && layer.start == Start::OnRelease => {
            "it cannot be `held`, because it starts when the effect is released"
        }
        None if layer.is_placed_at(Place::Hit) => {
            "it is placed at a `Hit`, so its `start` must be `OnHit`"
        }
        Some(other) if most_hits(other).is_none() => {
            let (name, (kind, _)) = (&other.name, other.play.kind());
            return Err(format!(
                "it waits for a hit of {name:?}, but a `{kind}` has none; name a strike, chain, beam, storm or figure"
            ));
        }
        _ => return Ok(Links { started_by, follows: None }),
    };
    Err(problem.into())
}

fn check_follower(layer: &Layer, leader: &Layer, earlier: &[Layer]) -> Result<(), String> {
    let (name, (kind, _)) = (&leader.name, layer.play.kind());
    let is_twin = |other: &Layer| other.follows == layer.follows && other.play.kind().0 == kind;
    if !matches!(layer.play, Play::Redraw | Play::Light(_) | Play::Sound(_)) {
        Err(format!(
            "it follows {name:?}, so it cannot play a `{kind}`; leave out `play` or `follows`"
        ))
    } else if leader.follows.is_some() {
        Err(format!(
            "it follows {name:?}, which follows a layer itself; name one that has bolts of its own"
        ))
    } else if matches!(leader.play, Play::Aura(_) | Play::Light(_) | Play::Sound(_)) {
        Err(format!("it follows {name:?}, but an aura, a light or a sound cannot be followed"))
    } else if layer.hits || layer.held {
        Err(format!("it follows {name:?}, so `hits` and `held` belong on that layer"))
    } else if layer.play != Play::Redraw && earlier.iter().any(is_twin) {
        Err(format!("another `{kind}` follows {name:?} already, and a layer can have only one"))
    } else {
        Ok(())
    }
}

/// The layers whose hits lead to the start of the layer at `index`, the latest first.
fn causes(links: &[Links], index: usize) -> impl Iterator<Item = usize> {
    core::iter::successors(links[index].started_by, |cause| links[*cause].started_by)
        .take(links.len())
}

fn check_circles(layers: &[Layer], links: &[Links]) -> Result<(), EffectError> {
    for (index, layer) in layers.iter().enumerate() {
        if let Some(last) = causes(links, index).position(|cause| cause == index) {
            let circle = [index].into_iter().chain(causes(links, index).take(last + 1));
            let names: Vec<String> = circle.map(|it| format!("{:?}", layers[it].name)).collect();
            let message =
                format!("layers start each other in a circle: {}", names.join(" waits for "));
            return Err(EffectError::in_layer(&layer.name, message));
        }
    }
    Ok(())
}

fn check_total(layers: &[Layer], links: &[Links]) -> Result<(), EffectError> {
    let mut total: u32 = 0;
    for (index, layer) in layers.iter().enumerate() {
        let leader = links[index].follows.unwrap_or(index);
        if leader != index && layer.play != Play::Redraw {
            continue;
        }
        let factors = causes(links, leader).filter_map(|cause| most_hits(&layers[cause]));
        let count = factors.fold(most_lightnings(&layers[leader], 0), u32::saturating_mul);
        total = total.saturating_add(count);
        if total > MAX_CAST_LIGHTNINGS {
            let message = format_args!(
                "with it, one cast could spawn {total} lightnings, but the limit is {MAX_CAST_LIGHTNINGS}; a layer that \
                 starts on a hit plays once for each hit, so lower the hops, arcs or rate"
            );
            return Err(EffectError::in_layer(&layer.name, message));
        }
    }
    Ok(())
}

/// How many hits one run of a layer can have, or `None` for a kind that has none.
fn most_hits(layer: &Layer) -> Option<u32> {
    match &layer.play {
        Play::Strike(_) | Play::Figure(..) => Some(1),
        Play::Chain(chain) => Some(chain.max_hops),
        Play::Beam(beam) => Some(beam.max_hops),
        Play::Storm(storm) => Some(strikes_within(layer, storm.rate, STORM_SECONDS)),
        _ => None,
    }
}

/// How many lightnings one run of a layer can have at once, and at least 1. For a storm it is the average.
pub fn most_lightnings(layer: &Layer, extra_hops: u32) -> u32 {
    let count = match &layer.play {
        Play::Chain(chain) => chain.max_hops.saturating_add(extra_hops),
        Play::Beam(beam) => beam.max_hops.saturating_add(extra_hops),
        Play::Storm(storm) => {
            let strike = storm.strike.grow + storm.strike.timing(0).seconds_after_hit();
            strikes_within(layer, storm.rate, storm.warning + strike)
        }
        Play::Discharge(discharge) => discharge.arcs * layer.style.animation.bolts,
        Play::Aura(aura) => aura.arcs,
        _ => 1,
    };
    count.max(1)
}

fn strikes_within(storm: &Layer, rate: f32, seconds: f32) -> u32 {
    (rate * if storm.held { seconds } else { seconds.min(storm.duration) }).ceil() as u32
}
