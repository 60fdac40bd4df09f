//! The built-in effects. `assets/effects/` holds copies of their files, and a test compares them.

use super::effect::LightningEffect;

/// Generates [`FILES`], and a function for each effect.
macro_rules! builtins {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// The name and the text of each file.
        pub const FILES: &[(&str, &str)] = &[$((stringify!($name), builtins!(@text $name)),)*];

        impl LightningEffect {
            $(
                $(#[$doc])*
                pub fn $name() -> Self {
                    parse(builtins!(@text $name))
                }
            )*
        }
    };
    (@text $name:ident) => {
        include_str!(concat!("library/", stringify!($name), ".effect.ron"))
    };
}

builtins! {
    /// The ground crackles under the target, and then a golden bolt from the sky strikes it.
    smite,
    /// A bolt that hops through up to five targets, and leaves each one crackling.
    chain,
    /// Arcs are drawn into the source, and then burst outwards. Deal its damage with hit tests.
    nova,
    /// A white-hot figure at the target, which cools to a black mark and is gone after ten seconds.
    scorch,
    /// A short, nervous arc that shocks its target for a second.
    taser,
    /// A held beam that charges up, stays on its target, and fizzles out. Deal its damage with hit tests.
    channel,
    /// A held ring of lightning around the source. Deal its damage with hit tests.
    shield,
    /// A held fence of three wires between two posts. Deal its damage with hit tests.
    fence,
    /// A straight shot that stops at the first obstacle, and leaves a trail.
    railgun,
    /// A held storm of natural lightning around the target.
    thunderstorm,
    /// A spell in pixel art, for a canvas of about 320 by 180.
    pixel_bolt,
    /// A flat cartoon bolt with a starburst.
    toon_zap,
}

impl LightningEffect {
    /// Returns every built-in effect with its name. Use it to fill a menu.
    ///
    /// The asset server also has each of them, under a path such as
    /// `embedded://bevy_lightning/effects/smite.effect.ron`. A scene can save a handle that was loaded from there.
    pub fn builtins() -> impl Iterator<Item = (&'static str, Self)> {
        FILES.iter().map(|(name, text)| (*name, parse(text)))
    }
}

fn parse(text: &str) -> LightningEffect {
    LightningEffect::from_ron(text).expect("the tests read every built-in effect")
}
