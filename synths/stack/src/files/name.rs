//! An instrument's name: 64 bytes of Windows-1252, up to the first zero.

pub(super) const BYTES: usize = 64;

/// Bytes 0x80 to 0x9F. All others are their own code points, as are the five here that Windows leaves unused.
const SPECIAL: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

fn character(byte: u8) -> char {
    SPECIAL.chars().nth(usize::from(byte.wrapping_sub(0x80))).unwrap_or(byte.into())
}

pub(super) fn decode(bytes: &[u8]) -> String {
    bytes.iter().take_while(|&&byte| byte != 0).map(|&byte| character(byte)).collect()
}

pub(crate) fn encode(name: &str) -> Result<[u8; BYTES], String> {
    if name.chars().count() > BYTES {
        return Err(format!("the name {name:?} is longer than the {BYTES} characters that 4klang holds"));
    }
    let mut bytes = [0; BYTES];
    for (byte, wanted) in bytes.iter_mut().zip(name.chars()) {
        let found = (1..=u8::MAX).find(|&byte| character(byte) == wanted);
        *byte =
            found.ok_or(format!("the name {name:?} has {wanted:?}, which 4klang's Windows-1252 lacks"))?;
    }
    Ok(bytes)
}
