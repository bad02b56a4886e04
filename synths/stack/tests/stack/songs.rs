//! Songs, and playing them on either engine. The benchmark uses this too.

use std::path::{Path, PathBuf};

use imago_stack::Classic;
use midly::{MidiMessage, Smf, TrackEventKind};

#[derive(Clone, Copy, Debug)]
pub enum Cue {
    On(usize, u8),
    Off(usize),
    Tempo(f32),
}

/// Cues at their frames, in order.
pub type Song = Vec<(usize, Cue)>;

/// The left channel and then the right.
pub fn play(
    engine: &mut dyn Classic,
    song: &[(usize, Cue)],
    frames: usize,
    mut block: impl FnMut() -> usize,
) -> Vec<f32> {
    let mut output = vec![0.0; 2 * frames];
    let (left, right) = output.split_at_mut(frames);
    let (mut cues, mut frame) = (song.iter().peekable(), 0);
    while frame < frames {
        while let Some(&(_, cue)) = cues.next_if(|(at, _)| *at == frame) {
            match cue {
                Cue::On(instrument, key) => engine.note_on(instrument, key),
                Cue::Off(instrument) => engine.note_off(instrument),
                Cue::Tempo(bpm) => engine.set_bpm(bpm),
            }
        }
        let end = cues.peek().map_or(frames, |(at, _)| *at).min(frame + block()).min(frames);
        engine.render(&mut left[frame..end], &mut right[frame..end]);
        frame = end;
    }
    output
}

pub fn shared() -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/4klang");
    if !folder.is_dir() {
        println!("SKIPPED: ../shared/4klang is missing");
    }
    Some(folder).filter(|folder| folder.is_dir())
}

/// In the shared files a tick is a frame.
pub fn song(bytes: &[u8], bpm: f32) -> Song {
    let (mut song, mut frame) = (vec![(0, Cue::Tempo(bpm))], 0);
    for event in &Smf::parse(bytes).unwrap().tracks[0] {
        frame += event.delta.as_int() as usize;
        let TrackEventKind::Midi { channel, message } = event.kind else { continue };
        let instrument = channel.as_int().into();
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                song.push((frame, Cue::On(instrument, key.as_int())))
            }
            MidiMessage::NoteOn { .. } | MidiMessage::NoteOff { .. } => {
                song.push((frame, Cue::Off(instrument)))
            }
            other => panic!("{other:?}"),
        }
    }
    song
}
