//! The incremental scales: each adds one note to the last, so one control raises harmonic tension.

crate::choices! {
    /// A scale of one to seven notes.
    pub enum Scale {
        Prime = "Prime",
        Fifth = "Fifth",
        Minor = "Minor",
        Minor7 = "Minor 7",
        Minor9 = "Minor 9",
        Minor11 = "Minor 11",
        Minor13 = "Minor 13",
    }
}

impl Scale {
    /// The notes of one octave, in semitones above the root, rising.
    pub fn notes(self) -> &'static [i32] {
        match self {
            Self::Prime => &[0],
            Self::Fifth => &[0, 7],
            Self::Minor => &[0, 3, 7],
            Self::Minor7 => &[0, 3, 7, 10],
            Self::Minor9 => &[0, 2, 3, 7, 10],
            Self::Minor11 => &[0, 2, 3, 5, 7, 10],
            Self::Minor13 => &[0, 2, 3, 5, 7, 9, 10],
        }
    }

    /// The semitones from the root to a degree. Negative degrees count down.
    pub fn degree(self, degree: i32) -> i32 {
        let notes = self.notes();
        let count = notes.len() as i32;
        12 * degree.div_euclid(count) + notes[degree.rem_euclid(count) as usize]
    }

    /// The note for a pitch in semitones from the root. An octave is cut into as many equal parts as the
    /// scale has notes, so that random pitches hit every note equally often.
    pub fn quantize(self, semitones: f32) -> i32 {
        self.degree((semitones * self.notes().len() as f32 / 12.0).floor() as i32)
    }
}
