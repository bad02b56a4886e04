//! MIDI as it comes down a cable: with running status, and clock bytes in the middle of messages.

use imago_core::Event;

#[derive(Default)]
pub(super) struct Decoder {
    /// None while a system message is passing.
    status: Option<u8>,
    first: Option<u8>,
}

impl Decoder {
    pub fn push(&mut self, byte: u8) -> Option<Event> {
        match (byte, self.status) {
            (0xF8.., _) | (..0x80, None) => None,
            (0x80.., _) => {
                *self = Self { status: (byte < 0xF0).then_some(byte), first: None };
                None
            }
            (_, Some(status @ 0xC0..0xE0)) => Event::from_midi(&[status, byte]),
            (_, Some(status)) => match self.first.take() {
                Some(first) => Event::from_midi(&[status, first, byte]),
                None => {
                    self.first = Some(byte);
                    None
                }
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn decode(bytes: &[u8]) -> Vec<Event> {
        let mut decoder = Decoder::default();
        bytes.iter().filter_map(|&byte| decoder.push(byte)).collect()
    }

    fn whole(messages: &[&[u8]]) -> Vec<Event> {
        messages.iter().map(|message| Event::from_midi(message).unwrap()).collect()
    }

    #[test]
    fn running_status_outlasts_clocks_but_not_a_system_message() {
        let bytes = [0x91, 60, 0xF8, 100, 64, 90, 0xF0, 1, 2, 3, 0xF7, 67, 80, 0xC0, 5, 0xD2, 10, 20];
        assert_eq!(decode(&bytes), whole(&[&[0x91, 60, 100], &[0x91, 64, 90], &[0xD2, 10], &[0xD2, 20]]));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_whole_message_is_heard_after_any_noise(noise: Vec<u8>, key in 0..128u8) {
            let mut heard = decode(&[&noise[..], &[0x83, key, 0]].concat());
            prop_assert_eq!(heard.split_off(decode(&noise).len()), whole(&[&[0x83, key, 0]]));
        }
    }
}
