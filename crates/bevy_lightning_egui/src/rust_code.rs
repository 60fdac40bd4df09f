//! Writes a style as Rust source. It uses reflection, so a new field cannot be forgotten.

use bevy::{
    prelude::*,
    reflect::{PartialReflect, ReflectRef},
};
use bevy_lightning::{Easing, Keys, LightningStyle};

/// An expression that builds `style`, setting each field that differs from the default.
pub fn to_rust(style: &LightningStyle) -> String {
    let mut lines = String::new();
    write_assignments("style", style, &LightningStyle::default(), &mut lines);
    if lines.is_empty() {
        return "bevy_lightning::LightningStyle::default()\n".into();
    }
    format!(
        "{{\n    let mut style = bevy_lightning::LightningStyle::default();\n{lines}    style\n}}\n"
    )
}

/// Appends a line `path = value;` for each leaf field of `value` that differs from `default`.
fn write_assignments(
    path: &str,
    value: &dyn PartialReflect,
    default: &dyn PartialReflect,
    lines: &mut String,
) {
    if value.reflect_partial_eq(default) == Some(true) {
        return;
    }
    match (value.reflect_ref(), default.reflect_ref()) {
        (ReflectRef::Struct(fields), ReflectRef::Struct(defaults))
            if !value.represents::<Srgba>() && keys(value).is_none() =>
        {
            for ((name, field), (_, default)) in fields.iter_fields().zip(defaults.iter_fields()) {
                write_assignments(&format!("{path}.{name}"), field, default, lines);
            }
        }
        _ => *lines += &format!("    {path} = {};\n", literal(value)),
    }
}

/// An expression that builds `value`, if it is a curve or a gradient.
fn keys(value: &dyn PartialReflect) -> Option<String> {
    fn build<T: Copy + Default + PartialReflect>(keys: &Keys<T>) -> String {
        let add = |(position, value, easing): &(f32, T, Easing)| {
            format!("\n        .with_key({position:?}, {}, {})", literal(value), literal(easing))
        };
        format!("bevy_lightning::Keys::default(){}", String::from_iter(keys.keys().iter().map(add)))
    }
    value
        .try_downcast_ref()
        .map(build::<f32>)
        .or_else(|| value.try_downcast_ref().map(build::<Srgba>))
}

fn literal(value: &dyn PartialReflect) -> String {
    if let Some(keys) = keys(value) {
        return keys;
    }
    if let ReflectRef::Struct(fields) = value.reflect_ref()
        && !value.represents::<Srgba>()
    {
        let setters =
            fields.iter_fields().map(|(name, field)| format!(".with_{name}({})", literal(field)));
        let name = value.reflect_short_type_path();
        return format!("bevy_lightning::{name}::default(){}", String::from_iter(setters));
    }
    if let Some(color) = value.try_downcast_ref::<Srgba>() {
        let ([r, g, b, a], Srgba { red, green, blue, alpha }) = (color.to_u8_array(), color);
        return if Srgba::rgba_u8(r, g, b, a) == *color {
            format!("bevy::color::Srgba::rgba_u8({r}, {g}, {b}, {a})")
        } else {
            format!("bevy::color::Srgba::new({red:?}, {green:?}, {blue:?}, {alpha:?})")
        };
    }
    let ReflectRef::Enum(choice) = value.reflect_ref() else { return format!("{value:?}") };
    let variant = match value.reflect_short_type_path() {
        name if name.starts_with("Option") => choice.variant_name().into(),
        name => format!("bevy_lightning::{name}::{}", choice.variant_name()),
    };
    choice.field_at(0).map_or(variant.clone(), |field| format!("{variant}({})", literal(field)))
}
