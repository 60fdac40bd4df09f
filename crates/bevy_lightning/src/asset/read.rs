//! Reads an effect file.

use core::num::NonZeroU32;

use serde::Deserialize;

use super::{
    check::{PRESET_SUFFIX, check},
    effect::LightningEffect,
    error::{EffectError, MAX_LAYERS, VERSION},
    ignored::why_ignored,
    layer::Layer,
    play::Play,
    schema::{EffectFile, LayerFile, SYNTAX},
    write::written_fields,
};
use crate::{
    preset::{format::PresetError, text::decode},
    style::component::LightningStyle,
};

/// Reads only the version, because a newer file may have fields that this version does not know.
#[derive(Deserialize)]
#[serde(rename = "LightningEffect")]
struct Header {
    version: NonZeroU32,
}

impl LightningEffect {
    /// Parses the contents of a `*.effect.ron` file. To load a file, use the asset server instead.
    ///
    /// The presets and images that the text names are not read. They are loaded when the effect is first played.
    ///
    /// # Errors
    ///
    /// Returns an [`EffectError`] if the file is too large, is in a newer format, cannot be parsed, has a value that
    /// exceeds a limit or a field that has no effect on its layer, or has layers that do not fit together.
    ///
    /// # Example
    ///
    /// ```
    /// # use bevy_lightning::prelude::*;
    /// let text = r#"(layers: [(name: "bolt", play: Strike(fade: 0.5), style: "hellfire", hits: true)])"#;
    /// assert_eq!(LightningEffect::from_ron(text).unwrap().layers[0].style, LightningStyle::hellfire());
    /// ```
    pub fn from_ron(contents: impl AsRef<[u8]>) -> Result<Self, EffectError> {
        read(contents.as_ref())
    }
}

fn read(bytes: &[u8]) -> Result<LightningEffect, EffectError> {
    if bytes.len() > LightningEffect::MAX_FILE_BYTES {
        return Err(EffectError::TooLarge);
    }
    let text = decode(bytes);
    let file = SYNTAX.parse::<EffectFile>(&text);
    let version = match &file {
        Ok(file) => file.version,
        Err(_) => SYNTAX.parse(&text).ok().map(|header: Header| header.version),
    };
    if let Some(newer) = version.filter(|version| *version > VERSION) {
        return Err(EffectError::NewerVersion(newer.get()));
    }
    let EffectFile { preview_source, preview_target, layers, .. } = file?;
    if layers.len() > MAX_LAYERS {
        return Err(EffectError::TooManyLayers(layers.len()));
    }
    let layers: Vec<Layer> =
        layers.into_iter().map(|layer| read_layer(layer, &text)).collect::<Result<_, _>>()?;
    let effect = LightningEffect { preview_source, preview_target, ..LightningEffect::new(layers) };
    check(&effect)?;
    effect.layers.iter().try_for_each(refuse_ignored_fields)?;
    Ok(effect)
}

fn refuse_ignored_fields(layer: &Layer) -> Result<(), EffectError> {
    written_fields(layer).iter().try_for_each(|(field, _)| {
        let Some(reason) = why_ignored(field, layer) else { return Ok(()) };
        let message = format_args!("leave out `{field}`, which has no effect here. {reason}");
        Err(EffectError::in_layer(&layer.name, message))
    })
}

fn read_layer(file: LayerFile, text: &str) -> Result<Layer, EffectError> {
    let style = file.style.map(|style| style.get_ron());
    let mut layer = file.into_layer();
    use_forward_slashes(layer.image.as_mut());
    if let Play::Sound(sound) = &mut layer.play {
        use_forward_slashes(sound.file.as_mut());
    }
    let Some(style) = style else { return Ok(layer) };
    match SYNTAX.parse::<String>(style) {
        Ok(path) if path.ends_with(PRESET_SUFFIX) => {
            layer.preset = Some(path);
            use_forward_slashes(layer.preset.as_mut());
        }
        Ok(name) => {
            layer.style =
                builtin(&name).map_err(|error| EffectError::in_layer(&layer.name, error))?
        }
        Err(_) => {
            let before = &text[..style.as_ptr().addr() - text.as_ptr().addr()];
            layer.style = LightningStyle::from_ron(style)
                .map_err(|error| locate(error, before, &layer.name))?;
        }
    }
    Ok(layer)
}

/// A path that was copied on Windows has backslashes.
fn use_forward_slashes(path: Option<&mut String>) {
    path.into_iter().for_each(|path| *path = path.replace('\\', "/"));
}

fn builtin(name: &str) -> Result<LightningStyle, String> {
    let found = LightningStyle::builtins().find(|(known, _)| *known == name);
    found.map(|(_, style)| style).ok_or_else(|| {
        let known: Vec<&str> = LightningStyle::builtins().map(|(known, _)| known).collect();
        format!(
            "its style {name:?} is neither a `*{PRESET_SUFFIX}` file nor a built-in style; those are {}",
            known.join(", ")
        )
    })
}

/// Gives an error in a style its place in the whole file. `before` is the text in front of the style.
fn locate(error: PresetError, before: &str, layer: &str) -> EffectError {
    let PresetError::Syntax { line, column, message } = error else {
        return EffectError::in_layer(layer, format_args!("in its style, {error}"));
    };
    let indent = before.chars().rev().take_while(|character| *character != '\n').count();
    EffectError::Syntax {
        column: if line == 1 { indent + column } else { column },
        line: before.matches('\n').count() + line,
        message: format!("in the style of layer {layer:?}: {message}"),
    }
}
