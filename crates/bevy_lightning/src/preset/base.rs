//! Lets a preset start from a built-in style, and list only what differs.

use bevy::{
    prelude::*,
    reflect::{PartialReflect, ReflectMut, ReflectRef},
};
use ron::Value;
use serde::{Deserialize, Deserializer, de::Error};

use crate::style::{component::LightningStyle, keys::Keys};

/// The built-in style that a file names.
pub struct Base(pub LightningStyle);

impl<'de> Deserialize<'de> for Base {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let found = LightningStyle::builtins().find(|(known, _)| *known == name);
        found.map(|(_, style)| Self(style)).ok_or_else(|| {
            let known: Vec<&str> = LightningStyle::builtins().map(|(known, _)| known).collect();
            let known = known.join(", ");
            D::Error::custom(format_args!("{name:?} is not a built-in style; those are {known}"))
        })
    }
}

/// Copies the fields that a file has from `values` into `base`. `written` is the same file, read without types.
///
/// Serde cannot do this, because it gives a field that is left out the default of its own type.
pub fn copy_written(written: &Value, values: &dyn PartialReflect, base: &mut dyn PartialReflect) {
    let is_one_value = values.represents::<Srgba>()
        || values.represents::<Keys<f32>>()
        || values.represents::<Keys<Srgba>>();
    match (written, values.reflect_ref(), base.reflect_mut()) {
        (Value::Map(fields), ReflectRef::Struct(values), ReflectMut::Struct(base)) => {
            for (name, written) in fields.iter() {
                if let Value::String(name) = name
                    && let Some((value, base)) = values.field(name).zip(base.field_mut(name))
                {
                    copy_written(written, value, base);
                }
            }
        }
        // A section with no fields.
        (_, ReflectRef::Struct(_), _) if !is_one_value => {}
        _ => base.apply(values),
    }
}
