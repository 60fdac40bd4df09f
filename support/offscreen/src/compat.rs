//! What differs between the versions of Bevy, for the tests.

use core::ops::Deref;

use bevy::{prelude::*, render::render_resource::Buffer};

#[cfg(not(bevy_0_20))]
pub(crate) type OnAdd<'w, 't, B> = On<'w, 't, Add, B>;
#[cfg(bevy_0_20)]
pub(crate) type OnAdd<'w, 't, B> = On<'w, 't, Add<B>>;

pub(crate) fn read_mapped(buffer: &Buffer) -> impl Deref<Target = [u8]> {
    let bytes = buffer.slice(..).get_mapped_range();
    #[cfg(bevy_0_20)]
    let bytes = bytes.expect("the buffer is mapped");
    bytes
}

/// The event for a pointer that is pressed on an entity.
#[cfg(not(bevy_0_20))]
pub type PointerPress = Pointer<Press>;
#[cfg(bevy_0_20)]
pub use bevy::picking::events::PointerPress;

/// Converts a value to its dynamic form, as saving a scene does.
pub fn to_dynamic(value: &impl PartialReflect) -> Box<dyn PartialReflect> {
    let dynamic = value.to_dynamic();
    #[cfg(bevy_0_20)]
    let dynamic = dynamic.expect("the value can be cloned");
    dynamic
}
