//! Key presses from standard input, which may be a terminal or a pipe.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

const ESCAPE: u8 = 0x1B;
const CTRL_C: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    /// In lower case.
    Letter(char),
}

/// Reads keys on a thread of its own, which ends with the input or with the process.
pub fn listen() -> Receiver<Key> {
    let (sender, keys) = mpsc::sync_channel(64);
    thread::spawn(move || {
        #[cfg(unix)]
        if super::terminal::is_in_background() {
            return Ok(());
        }
        #[cfg(windows)]
        if io::IsTerminal::is_terminal(&io::stdin()) {
            return console_keys().try_for_each(|key| sender.send(key));
        }
        let mut decoder = Decoder::default();
        let bytes = io::stdin().lock().bytes().map_while(Result::ok);
        bytes.filter_map(|byte| decoder.push(byte)).try_for_each(|key| sender.send(key))
    });
    keys
}

/// Windows hands over key presses whole, with no mode to set or restore.
#[cfg(windows)]
fn console_keys() -> impl Iterator<Item = Key> {
    let terminal = console::Term::stderr();
    let presses = std::iter::from_fn(move || terminal.is_term().then(|| terminal.read_key().ok()).flatten());
    presses.filter_map(|press| match press {
        console::Key::ArrowUp => Some(Key::Up),
        console::Key::ArrowDown => Some(Key::Down),
        console::Key::ArrowLeft => Some(Key::Left),
        console::Key::ArrowRight => Some(Key::Right),
        console::Key::Home => Some(Key::Home),
        console::Key::End => Some(Key::End),
        console::Key::Char(letter) => Some(Key::Letter(letter.to_ascii_lowercase())),
        _ => None,
    })
}

/// Turns bytes into keys. An escape sequence that it does not know is skipped whole.
#[derive(Clone, Copy, Default)]
enum Decoder {
    #[default]
    Plain,
    Escaped,
    /// After `ESC [` or `ESC O`, with the number so far.
    Sequence(u8),
}

impl Decoder {
    fn push(&mut self, byte: u8) -> Option<Key> {
        match (std::mem::take(self), byte) {
            (_, ESCAPE) => *self = Self::Escaped,
            (_, CTRL_C) => return Some(Key::Letter('q')),
            (Self::Escaped, b'[' | b'O') => *self = Self::Sequence(0),
            (Self::Sequence(number), b'0'..=b'9') => {
                *self = Self::Sequence(number.saturating_mul(10).saturating_add(byte - b'0'));
            }
            (Self::Sequence(_), b' '..=b'?') => *self = Self::Sequence(u8::MAX),
            (Self::Sequence(number), last) => {
                return match (number, last) {
                    (_, b'A') => Some(Key::Up),
                    (_, b'B') => Some(Key::Down),
                    (_, b'C') => Some(Key::Right),
                    (_, b'D') => Some(Key::Left),
                    (_, b'H') | (1 | 7, b'~') => Some(Key::Home),
                    (_, b'F') | (4 | 8, b'~') => Some(Key::End),
                    _ => None,
                };
            }
            (_, b' '..=b'~') => return Some(Key::Letter(byte.to_ascii_lowercase().into())),
            _ => {}
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(text: &str) -> Vec<Key> {
        let mut decoder = Decoder::default();
        text.bytes().filter_map(|byte| decoder.push(byte)).collect()
    }

    #[test]
    fn the_spellings_of_common_terminals_are_understood() {
        let expected = [Key::Up, Key::Down, Key::Right, Key::Home, Key::End, Key::End, Key::Letter('q')];
        assert_eq!(decoded("\x1b[A\x1bOB\x1b[1;2C\x1b[1~\x1b[F\x1b[4~Q"), expected);
    }

    #[test]
    fn the_digits_of_other_keys_move_no_control() {
        assert_eq!(decoded("\x1b[15~\x1b[3;1~\x1b[99999999~é\r\n\x1b5"), [Key::Letter('5')]);
    }
}
