//! From a band's key to the key that is sent.

use imago_core::{Scale, choices};

use crate::{KEYS, VocoderParams};

/// Minor without a sixth.
const AMBIGORIAN: &[i32] = &[0, 2, 3, 5, 7, 10];

choices! {
    /// The map that notes pass.
    pub enum MapScale {
        Off = "off",
        Prime = "Prime",
        Fifth = "Fifth",
        Minor = "Minor",
        Minor7 = "Minor 7",
        Minor9 = "Minor 9",
        Minor11 = "Minor 11",
        Minor13 = "Minor 13",
        Ambigorian = "Ambigorian",
        Custom = "custom",
    }
}

choices! {
    /// The root of the map.
    pub enum BaseNote {
        C = "C",
        CSharp = "C#",
        D = "D",
        DSharp = "D#",
        E = "E",
        F = "F",
        FSharp = "F#",
        G = "G",
        GSharp = "G#",
        A = "A",
        ASharp = "A#",
        B = "B",
    }
}

/// The semitones from one note of the octave to the nearest of another. A tritone goes down.
fn shortest_step(from: i32, to: i32) -> i32 {
    (to - from + 6).rem_euclid(12) - 6
}

impl VocoderParams {
    /// For each note of the octave, in semitones above the base note: the one that it becomes, if any.
    pub fn map(&self) -> [Option<i32>; 12] {
        let notes = match self.scale {
            MapScale::Off => return std::array::from_fn(|note| Some(note as i32)),
            MapScale::Custom => return self.custom_map().map(|target| (target >= 0).then_some(target)),
            MapScale::Ambigorian => AMBIGORIAN,
            incremental => Scale::ALL[incremental as usize - MapScale::Prime as usize].notes(),
        };
        std::array::from_fn(|note| {
            let steps = notes.iter().map(|&target| (shortest_step(note as i32, target), target));
            steps.min_by_key(|&(step, _)| (step.abs(), step)).map(|(_, target)| target)
        })
    }

    fn custom_map(&self) -> [i32; 12] {
        let Self {
            map_0, map_1, map_2, map_3, map_4, map_5, map_6, map_7, map_8, map_9, map_10, map_11, ..
        } = *self;
        [map_0, map_1, map_2, map_3, map_4, map_5, map_6, map_7, map_8, map_9, map_10, map_11]
    }

    /// The key that each band sends, if any.
    pub fn band_keys(&self) -> [Option<u8>; crate::BANDS] {
        let map = self.map();
        let (lowest, end) = (self.lowest_note, (self.lowest_note + self.range).min(KEYS as i32));
        std::array::from_fn(|band| {
            let key = self.lowest_key + band as i32 + self.transpose;
            let note = (key - self.base_note as i32).rem_euclid(12);
            let key = key + shortest_step(note, map[note as usize]?);
            let key = match key {
                _ if (lowest..end).contains(&key) => key,
                _ if !self.fold => return None,
                _ if key < lowest => lowest + (key - lowest).rem_euclid(12),
                _ => end - 12 + (key - end).rem_euclid(12),
            };
            Some(key as u8)
        })
    }
}
