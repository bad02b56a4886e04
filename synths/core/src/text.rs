//! Text as people save and type it.

use std::path::Path;

/// The largest text file that is read, in bytes.
pub const MAX_TEXT_BYTES: usize = 1 << 20;

/// Why a file or its bytes are not text.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    #[error("{0}")]
    Unreadable(String),
    #[error("it is larger than the limit of 1 MiB for a text file")]
    TooLarge,
    #[error("line {line} is not UTF-8 or UTF-16 text; save the file as UTF-8")]
    Encoding { line: usize },
}

/// Reads a text file as [`decode`] does, and never further than the limit.
pub fn read(path: &Path) -> Result<String, TextError> {
    let bytes = crate::file::read_up_to(path, MAX_TEXT_BYTES);
    decode(&bytes.map_err(|error| TextError::Unreadable(error.to_string()))?)
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Every kind of line ending becomes `\n`.
///
/// A legacy code page is refused, since nothing in a file says which one it is.
pub fn decode(bytes: &[u8]) -> Result<String, TextError> {
    let (text, is_whole) = match bytes {
        _ if bytes.len() > MAX_TEXT_BYTES => return Err(TextError::TooLarge),
        // Without a mark, UTF-16 shows in the zero byte of its first letter.
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16_prefix(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16_prefix(bytes, u16::from_be_bytes),
        _ => {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            (valid.to_owned(), valid.len() == bytes.len())
        }
    };
    // Old tools end a file with Ctrl-Z or pad it with zeros.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\u{1A}', '\0']);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    match text.find('\0').or((!is_whole).then_some(text.len())) {
        Some(offset) => Err(TextError::Encoding { line: line_at(&text, offset) }),
        None => Ok(text),
    }
}

/// As much as is valid, and whether that is all.
fn utf16_prefix(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
    let is_whole = 2 * text.encode_utf16().count() == bytes.len();
    (text, is_whole)
}

/// The line, counted from 1, that holds a byte.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// Whether two names differ only in letter case, spaces, hyphens and underscores.
pub fn same_name(a: &str, b: &str) -> bool {
    folded(a).eq(folded(b))
}

/// The candidate that `typed` most likely stands for, if any is close.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = folded(typed).take(64).collect();
    candidates
        .into_iter()
        .map(|name| (likeness(&typed, &folded(name).collect::<String>()), name))
        .filter(|&(likeness, _)| likeness > 0.7)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}

/// From 0 to 1. Jaro-Winkler alone misses two swapped letters in a short name.
fn likeness(a: &str, b: &str) -> f64 {
    let is_one_slip = strsim::osa_distance(a, b) == 1;
    strsim::jaro_winkler(a, b).max(if is_one_slip { 0.9 } else { 0.0 })
}

fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|&c| !c.is_whitespace() && c != '_' && c != '-').flat_map(char::to_lowercase)
}

/// Text pasted from a web page has spaces that look right and are not. Gives advice if the line has one.
pub fn odd_space(line: &str) -> Option<String> {
    let space = line.chars().find(|letter| letter.is_whitespace() && !letter.is_ascii())?;
    Some(format!("type a plain space in place of U+{:04X}", u32::from(space)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_text() {
        let clean = "name = \"Bjørk 🎹\"\nversion = 1\n";
        for mark in ["", "\u{FEFF}"] {
            for ending in ["\n", "\r\n", "\r"] {
                let text = format!("{mark}{}", clean.replace('\n', ending));
                let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [little, big, format!("{text}\u{1A}").into_bytes(), text.into_bytes()] {
                    assert_eq!(decode(&bytes).as_deref(), Ok(clean), "{bytes:?}");
                }
            }
        }
    }

    #[test]
    fn what_is_not_text_is_refused_with_its_line() {
        assert_eq!(decode(b"a\r\nBj\xF8rk"), Err(TextError::Encoding { line: 2 }));
        assert_eq!(decode(b"\xFF\xFEa\0\n\0b"), Err(TextError::Encoding { line: 2 }));
        assert_eq!(decode(b"RIFF\0\0\0\0WAVE"), Err(TextError::Encoding { line: 1 }));
        assert_eq!(decode(&vec![b' '; MAX_TEXT_BYTES + 1]), Err(TextError::TooLarge));
    }

    #[test]
    fn only_a_close_name_is_suggested() {
        assert_eq!(nearest("CUTOF", ["octave", "cutoff"]), Some("cutoff"));
        assert_eq!(nearest("pmw", ["pwm_freq", "pwm"]), Some("pwm"));
        assert_eq!(nearest("xyz", ["octave", "cutoff"]), None);
    }
}
