use std::any::TypeId;

use bevy::reflect::{ReflectFromReflect, TypeInfo, structs::DynamicStruct};

use super::*;

/// A scene from before a field was added lacks it, and Bevy would drop its whole section.
#[test]
fn every_section_of_a_style_can_be_read_without_its_fields() {
    let app = headless();
    let registry = app.world().resource::<AppTypeRegistry>().read();
    let mut left = vec![TypeId::of::<LightningStyle>(), TypeId::of::<FlickerStyle>()];
    let mut sections = 0;
    while let Some(id) = left.pop() {
        if let Some(TypeInfo::Struct(section)) = registry.get_type_info(id) {
            let reader = registry.get_type_data::<ReflectFromReflect>(id).unwrap();
            assert!(reader.from_reflect(&DynamicStruct::default()).is_some(), "{:?}", section.ty());
            left.extend(section.iter().map(|field| field.type_id()));
            sections += 1;
        }
    }
    assert!(sections >= 12, "{sections}");
}
