//! Errors, questions and hints that can be read, whatever the script of a file's name is.

use bevy_egui::egui::{self, Color32, Context, Frame, Label, RichText, Ui};

use crate::files::HAS_DISK;

/// The colour of a value that has been changed, and of unsaved work.
pub const CHANGED: Color32 = Color32::from_rgb(255, 200, 90);
pub const ERROR_FILL: Color32 = Color32::from_rgb(110, 28, 28);
pub const QUESTION_FILL: Color32 = Color32::from_rgb(92, 68, 12);

/// Where Windows, macOS and the common Linux distributions keep a font for Chinese, Japanese and Korean.
const SYSTEM_FONTS: [&str; 7] = [
    "C:/Windows/Fonts/YuGothR.ttc",
    "C:/Windows/Fonts/msyh.ttc",
    "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/noto-cjk/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/google-noto-sans-cjk-fonts/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf",
];

/// Shows `text` in white on a coloured box, with any `buttons` below it.
pub fn notice(ui: &mut Ui, fill: Color32, text: &str, buttons: impl FnOnce(&mut Ui)) {
    Frame::new().fill(fill).inner_margin(6).corner_radius(4).show(ui, |ui| {
        ui.set_width(ui.available_width());
        // An error may quote a whole file.
        let text: String = readable(ui, text).chars().take(600).collect();
        ui.add(Label::new(RichText::new(text).color(Color32::WHITE).size(13.5)).wrap());
        buttons(ui);
    });
}

/// A line that explains something nearby.
pub fn hint(ui: &mut Ui, text: &str) {
    ui.add(
        Label::new(
            RichText::new(text).italics().size(11.5).color(Color32::from_rgb(150, 175, 215)),
        )
        .wrap(),
    );
}

/// Returns `text` with the code of each character that no font has, in place of a box that says nothing.
pub fn readable(ui: &Ui, text: &str) -> String {
    let font = egui::TextStyle::Body.resolve(ui.style());
    let is_missing = |character: char| {
        !character.is_ascii() && !ui.ctx().fonts_mut(|fonts| fonts.has_glyph(&font, character))
    };
    if !text.chars().any(is_missing) {
        return text.into();
    }
    add_system_font(ui.ctx());
    text.chars()
        .map(|it| if is_missing(it) { format!("[U+{:04X}]", u32::from(it)) } else { it.into() })
        .collect()
}

/// Adds a fallback font, once. It takes several megabytes, so this waits until it is needed.
fn add_system_font(context: &Context) {
    use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
    let id = egui::Id::new("lightning_system_font");
    let is_first = context
        .data_mut(|data| !core::mem::replace(data.get_temp_mut_or_default::<bool>(id), true));
    if HAS_DISK
        && is_first
        && let Some(bytes) = SYSTEM_FONTS.into_iter().find_map(|path| std::fs::read(path).ok())
    {
        let family = InsertFontFamily {
            family: egui::FontFamily::Proportional,
            priority: FontPriority::Lowest,
        };
        context.add_font(FontInsert::new(
            "lightning_system_font",
            egui::FontData::from_owned(bytes),
            vec![family],
        ));
    }
}
