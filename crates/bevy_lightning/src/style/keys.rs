//! Curves and gradients of a few keys, and their text format.

use core::{fmt, marker::PhantomData};

use bevy::prelude::*;
use lightning_core::limits::RangeErrors;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{Error, SeqAccess, Visitor},
};

use super::color::ColorText;

/// The most keys that one [`Keys`] can hold.
pub const MAX_KEYS: usize = 6;

/// How a value of [`Keys`] gets from the previous key to this one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning"]
pub enum Easing {
    /// At an even rate.
    #[default]
    Linear,
    /// Slowly at both ends, as Bevy's `EaseFunction::SmoothStep` does.
    SmoothStep,
    /// Slowly at first, as `EaseFunction::CubicIn` does.
    CubicIn,
    /// Slowly at the end, as `EaseFunction::CubicOut` does.
    CubicOut,
    /// In one jump, when it reaches this key.
    Step,
}

impl Easing {
    /// These are all polynomials, which give the same result on every platform.
    fn apply(self, fraction: f32) -> f32 {
        let function = match self {
            Self::Linear => EaseFunction::Linear,
            Self::SmoothStep => EaseFunction::SmoothStep,
            Self::CubicIn => EaseFunction::CubicIn,
            Self::CubicOut => EaseFunction::CubicOut,
            Self::Step => return 0.0,
        };
        function.sample_clamped(fraction)
    }
}

/// A curve of numbers or a gradient of colours, for a [`Ramp`](crate::Ramp). It has up to six keys, each with a
/// position from 0 to 1 and a value.
///
/// Before the first key and after the last, the value stays that of the key. Colours are mixed in linear light.
/// The default has no keys, and changes nothing. Both kinds implement Bevy's `Curve`.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// use bevy_lightning::{Easing, Keys};
///
/// // Twice as wide at first, and then quickly back to normal.
/// let widths = Keys::new([(0.0, 2.0)]).with_key(0.2, 1.0, Easing::CubicOut);
/// assert_eq!(widths.sample_clamped(0.5), 1.0);
///
/// let flame = Keys::new([(0.0, Srgba::WHITE), (0.3, Srgba::rgb(1.0, 0.8, 0.0)), (1.0, Srgba::RED)]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Default, where T: Default)]
#[type_path = "bevy_lightning"]
pub struct Keys<T> {
    /// In order of position.
    keys: [(f32, T, Easing); MAX_KEYS],
    /// How many were added. It is above the limit if some were dropped.
    count: u32,
}

impl<T: Copy + Default> Keys<T> {
    /// Creates keys from positions and values, with [`Easing::Linear`] between them.
    pub fn new(keys: impl IntoIterator<Item = (f32, T)>) -> Self {
        let keys = keys.into_iter().take(MAX_KEYS + 1);
        keys.fold(Self::default(), |all, (position, value)| {
            all.with_key(position, value, Easing::Linear)
        })
    }

    /// Adds a key, which the value reaches in the way that `easing` says. The keys may come in any order. A seventh
    /// is dropped, and a style that has it logs a warning.
    #[must_use]
    pub fn with_key(mut self, position: f32, value: T, easing: Easing) -> Self {
        let count = self.count as usize;
        if count < MAX_KEYS {
            self.keys[count] = (position, value, easing);
            self.keys[..=count].sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        self.count = self.count.saturating_add(1);
        self
    }

    /// Returns the position, value and easing of each key, in order of position.
    pub fn keys(&self) -> &[(f32, T, Easing)] {
        &self.keys[..MAX_KEYS.min(self.count as usize)]
    }

    /// Returns whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The value at `position`, or `None` if there are no keys.
    pub(crate) fn mix<V>(&self, position: f32, mix: impl Fn(T, T, f32) -> V) -> Option<V> {
        let keys = self.keys();
        let reached = keys.iter().take_while(|key| key.0 <= position).count();
        let (from, from_value, _) = *keys.get(reached.saturating_sub(1))?;
        let (to, to_value, easing) = keys[reached.min(keys.len() - 1)];
        let fraction = if to > from { easing.apply((position - from) / (to - from)) } else { 0.0 };
        Some(mix(from_value, to_value, fraction))
    }

    /// Clamps the keys. `fields` name their number and their positions.
    pub(crate) fn limit(
        &mut self,
        errors: &mut RangeErrors,
        fields: [&'static str; 2],
        limit_value: impl Fn(&mut RangeErrors, &mut T),
    ) {
        errors.limit_count(fields[0], &mut self.count, 0..=MAX_KEYS as u32);
        for (position, value, _) in &mut self.keys[..self.count as usize] {
            errors.limit(fields[1], position, 0.0..=1.0, 1.0);
            limit_value(errors, value);
        }
    }
}

/// With no keys, it is 1 everywhere.
impl Curve<f32> for Keys<f32> {
    fn domain(&self) -> Interval {
        Interval::UNIT
    }

    fn sample_unchecked(&self, position: f32) -> f32 {
        self.mix(position, |from, to, fraction| from.lerp(to, fraction)).unwrap_or(1.0)
    }
}

/// With no keys, it is white everywhere.
impl Curve<LinearRgba> for Keys<Srgba> {
    fn domain(&self) -> Interval {
        Interval::UNIT
    }

    fn sample_unchecked(&self, position: f32) -> LinearRgba {
        let mix = |from, to, fraction| LinearRgba::from(from).mix(&LinearRgba::from(to), fraction);
        self.mix(position, mix).unwrap_or(LinearRgba::WHITE)
    }
}

/// A key in a file: `(position, value)`, or `(position, value, easing)`.
struct KeyText<V>(f32, V, Easing);

impl<V: Serialize> Serialize for KeyText<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self(position, value, Easing::Linear) => (position, value).serialize(serializer),
            Self(position, value, easing) => (position, value, easing).serialize(serializer),
        }
    }
}

impl<'de, V: Deserialize<'de>> Deserialize<'de> for KeyText<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_tuple(3, KeyVisitor(PhantomData))
    }
}

struct KeyVisitor<V>(PhantomData<V>);

impl<'de, V: Deserialize<'de>> Visitor<'de> for KeyVisitor<V> {
    type Value = KeyText<V>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key: `(position, value)` or `(position, value, easing)`")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let position = items.next_element()?.ok_or_else(|| A::Error::invalid_length(0, &self))?;
        let value = items.next_element()?.ok_or_else(|| A::Error::invalid_length(1, &self))?;
        Ok(KeyText(position, value, items.next_element()?.unwrap_or_default()))
    }
}

/// Implements the text format of keys whose values are written as `$Text`.
macro_rules! impl_serde {
    ($Value:ty, $Text:ty) => {
        impl Serialize for Keys<$Value> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let text =
                    |&(position, value, easing)| KeyText(position, <$Text>::from(value), easing);
                serializer.collect_seq(self.keys().iter().map(text))
            }
        }

        impl<'de> Deserialize<'de> for Keys<$Value> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let keys = Vec::<KeyText<$Text>>::deserialize(deserializer)?;
                if keys.len() > MAX_KEYS {
                    let message =
                        format!("there are {} keys, but the limit is {MAX_KEYS}", keys.len());
                    return Err(D::Error::custom(message));
                }
                let add = |all: Self, key: KeyText<$Text>| all.with_key(key.0, key.1.into(), key.2);
                Ok(keys.into_iter().fold(Self::default(), add))
            }
        }
    };
}

impl_serde!(f32, f32);
impl_serde!(Srgba, ColorText);
