//! The shapes that hit tests take.

use bevy::prelude::*;
use lightning_core::internal::{Bounds, TracedBolts};

/// The shape that a hit test checks against the bolts.
#[derive(Clone, Copy)]
pub enum TestShape {
    Circle { center: Vec2, radius: f32 },
    Rect { center: Vec2, size: Vec2, x_axis: Vec2 },
}

impl TestShape {
    pub fn from_rect(isometry: Isometry2d, size: Vec2) -> Self {
        Self::Rect { center: isometry.translation, size, x_axis: isometry.rotation * Vec2::X }
    }

    pub fn center(self) -> Vec2 {
        let (Self::Circle { center, .. } | Self::Rect { center, .. }) = self;
        center
    }

    pub fn bounds(self) -> Bounds {
        match self {
            Self::Circle { center, radius } => Bounds::around(center, radius),
            Self::Rect { center, size, .. } => Bounds::around(center, size.length() / 2.0),
        }
        .with_slack()
    }

    pub fn nearest_hit(self, bolts: &TracedBolts) -> Option<Vec2> {
        match self {
            Self::Circle { center, radius } => bolts.nearest_in_circle(center, radius),
            Self::Rect { center, size, x_axis } => bolts.nearest_in_box(center, size, x_axis),
        }
    }
}
