//! Decodes and normalises the text of a preset or an effect file, however an editor saved it.

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and with any line ending.
///
/// All that matters in a preset is ASCII. Bytes of a legacy code page can only be in comments, so
/// they are replaced and need not be understood.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    let mut text: String = text
        .replace("\r\n", "\n")
        .chars()
        .filter_map(|character| match character {
            '\r' => Some('\n'),
            // Byte-order marks, zero-width spaces, padding and the old end-of-file mark.
            '\u{feff}' | '\u{200b}' | '\0' | '\u{1a}' => None,
            // Text pasted from a web page has no-break spaces.
            '\u{a0}' | '\u{202f}' => Some(' '),
            other => Some(other),
        })
        .collect();
    // RON requires a newline after a comment on the last line.
    if text.rsplit('\n').next().is_some_and(|line| line.contains("//")) {
        text.push('\n');
    }
    text
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, _) = bytes.as_chunks::<2>();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}
