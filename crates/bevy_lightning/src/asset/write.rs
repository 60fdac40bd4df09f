//! Writes an effect file. It lists only what differs from the defaults, so that it can be read and edited by hand.

use bevy::prelude::*;
use ron::ser::PrettyConfig;
use serde::Serialize;

use super::{
    check::check,
    effect::LightningEffect,
    error::{EffectError, VERSION},
    ignored::why_ignored,
    layer::Layer,
    schema::{LayerFile, SYNTAX},
};
use crate::style::component::LightningStyle;

impl LightningEffect {
    /// Returns this effect as the text of a `*.effect.ron` file. [`from_ron`](Self::from_ron) reads that text back as an
    /// effect that plays the same. Fields that have no effect on their layer are left out.
    ///
    /// # Errors
    ///
    /// Returns an [`EffectError`] if the file could not be read back, or if a layer's texture has an image but
    /// the layer has no [path](field@Layer::image) for it.
    pub fn to_ron(&self) -> Result<String, EffectError> {
        check(self)?;
        let mut text = format!("(\n    version: {VERSION},\n");
        text += &format!("    preview_source: {},\n", to_line(&self.preview_source));
        text += &format!("    preview_target: {},\n    layers: [\n", to_line(&self.preview_target));
        for layer in &self.layers {
            if layer.image.is_none() && layer.texture.image != Handle::default() {
                return Err(EffectError::in_layer(
                    &layer.name,
                    "a file needs the path of its `image`",
                ));
            }
            let fields =
                layer_fields(layer).into_iter().map(|field| format!("            {field},\n"));
            text += &format!("        (\n{}        ),\n", fields.collect::<String>());
        }
        text += "    ],\n)\n";
        if text.len() > Self::MAX_FILE_BYTES { Err(EffectError::TooLarge) } else { Ok(text) }
    }
}

fn one_line() -> PrettyConfig {
    PrettyConfig::new().compact_structs(true).compact_arrays(true).escape_strings(true)
}

fn to_line(value: &impl Serialize) -> String {
    SYNTAX.write(value, one_line())
}

/// Returns the name and the text of each field that is not at its default, apart from the style.
pub(super) fn written_fields(layer: &Layer) -> Vec<(String, String)> {
    let (kind, play) = layer.play.kind();
    let [line, plain] =
        [layer.clone(), Layer::new("", play)].map(|layer| to_line(&LayerFile::from(layer)));
    let mut fields = changed_fields(&line, &plain).unwrap_or_default();
    // Its kind must be there even if all its settings are the defaults.
    if kind != "Redraw" && !fields.iter().any(|field| field.starts_with("play:")) {
        let brackets = if plain.contains(&format!("play: {kind}(")) { "()" } else { "" };
        fields.insert(1, format!("play: {kind}{brackets}"));
    }
    fields.into_iter().filter_map(|text| Some((text.split_once(':')?.0.into(), text))).collect()
}

fn layer_fields(layer: &Layer) -> Vec<String> {
    let used =
        written_fields(layer).into_iter().filter(|(name, _)| why_ignored(name, layer).is_none());
    let mut fields: Vec<String> = used.map(|(_, text)| text).collect();
    let has_plain_style = layer.style == Layer::new("", layer.play.clone()).style;
    let style = layer.preset.as_ref().map(to_line);
    let style = style.or_else(|| (!has_plain_style).then(|| shortest(&layer.style)));
    fields.extend(style.map(|style| format!("style: {style}")));
    fields
}

/// Writes a style as its difference from the built-in style that is most like it.
fn shortest(style: &LightningStyle) -> String {
    let line = style.write(one_line());
    let texts = LightningStyle::builtins().map(|(name, base)| {
        let changes = changed_fields(&line, &base.write(one_line())).unwrap_or_default().join(", ");
        match name {
            _ if changes.is_empty() => format!("{name:?}"),
            "default" => format!("({changes})"),
            _ => format!("(base: {name:?}, {changes})"),
        }
    });
    texts.min_by_key(String::len).unwrap_or(line)
}

/// Returns the fields in which one struct differs from another of its kind, or `None` if the two are not such structs.
fn changed_fields(value: &str, plain: &str) -> Option<Vec<String>> {
    let ((kind, fields), (plain_kind, plain_fields)) = (split_struct(value)?, split_struct(plain)?);
    let pairs = fields.into_iter().zip(plain_fields).filter(|(field, plain)| field != plain);
    let changes = pairs.map(|((name, value), (_, plain))| match changed_fields(value, plain) {
        Some(inner) => {
            format!("{name}: {}({})", &value[..value.find('(').unwrap_or(0)], inner.join(", "))
        }
        None => format!("{name}: {value}"),
    });
    (kind == plain_kind).then(|| changes.collect())
}

/// Splits `Kind(a: 1, b: (2, 3))` into its kind, and the names and values of its fields.
fn split_struct(text: &str) -> Option<(&str, Vec<(&str, &str)>)> {
    let is_name = |text: &str| text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    let (kind, body) = text.strip_suffix(')')?.split_once('(').filter(|(kind, _)| is_name(kind))?;
    let (mut depth, mut is_quoted, mut is_escaped): (i32, bool, bool) = default();
    let fields = body.split(|character: char| {
        match character {
            _ if core::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            '"' => is_quoted = !is_quoted,
            '(' | '[' if !is_quoted => depth += 1,
            ')' | ']' if !is_quoted => depth -= 1,
            _ => {}
        }
        character == ',' && depth == 0 && !is_quoted
    });
    let fields =
        fields.map(|field| field.trim().split_once(": ").filter(|(name, _)| is_name(name)));
    Some((kind, fields.collect::<Option<_>>()?))
}
