//! Text as people save and type it.

/// The largest text file that is read, in bytes.
pub const MAX_TEXT_BYTES: usize = 1 << 20;

/// Why bytes are not text.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    #[error("it is larger than the limit of 1 MiB")]
    TooLarge,
    #[error("it is not UTF-8 or UTF-16 text")]
    Encoding,
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<String, TextError> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
        text.ok().filter(|_| odd.is_empty())
    };
    match bytes {
        _ if bytes.len() > MAX_TEXT_BYTES => return Err(TextError::TooLarge),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8(rest.to_vec()).ok(),
    }
    .ok_or(TextError::Encoding)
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
        .map(|name| (strsim::jaro_winkler(&typed, &folded(name).collect::<String>()), name))
        .filter(|&(likeness, _)| likeness > 0.7)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}

fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|&c| !c.is_whitespace() && c != '_' && c != '-').flat_map(char::to_lowercase)
}
