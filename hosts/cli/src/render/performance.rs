//! Plays an instrument block by block. Everything that happens to it happens at a frame that does not
//! depend on the block size.

use anyhow::{Result, ensure};
use imago_core::{Event, Instrument, Transport};
use imago_midi_file::Song;

use super::frame_at;
use super::input::Input;
use super::settings::Automation;
use super::stems::Backlog;
use crate::limits::{MAX_LENGTH_S, MAX_TAIL_S};

/// How often a tail is asked whether it is over.
const TAIL_GRID_FRAMES: u64 = 256;

/// All that is to happen, and for how long.
pub struct Script {
    pub rate_hz: u32,
    pub song: Song,
    pub automations: Vec<Automation>,
    pub input: Option<Input>,
    /// Without it, the song and the input are played out and followed by the tail.
    pub exact_frames: Option<u64>,
}

impl Script {
    /// The length, as far as it can be known beforehand.
    pub fn expected_frames(&self) -> u64 {
        let input_s = self.input.as_ref().and_then(Input::stated_length_s).unwrap_or(0.0);
        self.exact_frames.unwrap_or_else(|| frame_at(self.song.length_s.max(input_s), self.rate_hz))
    }
}

pub struct Performance {
    instrument: Box<dyn Instrument>,
    script: Script,
    /// One for each stem that is wanted.
    pub stems: Vec<Backlog>,
    buffers: [Vec<f32>; 2],
    frame: u64,
    /// The frames that are played first and left out.
    latency: u64,
    tail_start: u64,
    tempos_sent: usize,
    messages_sent: usize,
}

impl Performance {
    pub fn new(instrument: Box<dyn Instrument>, script: Script, block_frames: usize) -> Self {
        let latency = instrument.latency_frames() as u64;
        Self {
            instrument,
            latency,
            tail_start: frame_at(script.song.length_s, script.rate_hz) + latency,
            script,
            stems: Vec::new(),
            buffers: [vec![0.0; block_frames], vec![0.0; block_frames]],
            frame: 0,
            tempos_sent: 0,
            messages_sent: 0,
        }
    }

    /// The next frames, left and right, or `None` at the end. There may be none while the latency passes.
    pub fn next_block(&mut self) -> Result<Option<[&[f32]; 2]>> {
        let frames = self.prepare_buffers()?;
        let early = self.latency.saturating_sub(self.frame).min(frames as u64) as usize;
        let mut done = 0;
        while done < frames {
            self.send_what_is_due();
            let length = (self.next_due() - self.frame).min((frames - done) as u64) as usize;
            let [left, right] = self.buffers.each_mut().map(|buffer| &mut buffer[done..done + length]);
            if self.stems.is_empty() {
                self.instrument.process(left, right);
            } else {
                self.instrument.process_stems(left, right, &mut |stem, sides| self.stems[stem].push(sides));
            }
            self.frame += length as u64;
            done += length;
        }
        Ok((frames > 0).then(|| self.buffers.each_ref().map(|buffer| &buffer[early..frames])))
    }

    pub fn script(&self) -> &Script {
        &self.script
    }

    pub fn instrument(&mut self) -> &mut dyn Instrument {
        self.instrument.as_mut()
    }

    /// Whether the tail was still sounding when it reached its limit.
    pub fn cut_the_tail(&self) -> bool {
        self.script.exact_frames.is_none() && !self.instrument.is_silent()
    }

    /// Puts input or silence in the buffers, and tells how long the block is.
    fn prepare_buffers(&mut self) -> Result<usize> {
        let frames = self.frames_before_possible_end().min(self.buffers[0].len() as u64) as usize;
        let [left, right] = self.buffers.each_mut().map(|buffer| &mut buffer[..frames]);
        let Some(input) = &mut self.script.input else {
            left.fill(0.0);
            right.fill(0.0);
            return Ok(frames);
        };
        let limit = frame_at(MAX_LENGTH_S, self.script.rate_hz);
        ensure!(self.frame <= limit, "the input is longer than the limit of {} hours", MAX_LENGTH_S / 3600.0);
        match input.read(left, right)? {
            0 => {
                self.script.input = None;
                self.tail_start = self.tail_start.max(self.frame + self.latency);
                self.prepare_buffers()
            }
            read => Ok(read),
        }
    }

    fn frames_before_possible_end(&self) -> u64 {
        if let Some(frames) = self.script.exact_frames {
            return frames + self.latency - self.frame;
        }
        if self.script.input.is_some() {
            return u64::MAX;
        }
        let Some(tail) = self.frame.checked_sub(self.tail_start) else { return self.tail_start - self.frame };
        let is_played_out = self.messages_sent == self.script.song.messages.len();
        if tail.is_multiple_of(TAIL_GRID_FRAMES) && is_played_out && self.instrument.is_silent() {
            return 0;
        }
        (tail + 1).next_multiple_of(TAIL_GRID_FRAMES).min(frame_at(MAX_TAIL_S, self.script.rate_hz)) - tail
    }

    /// In a host's order: the transport, then parameters, then notes.
    fn send_what_is_due(&mut self) {
        let Script { rate_hz, song, automations, .. } = &self.script;
        let is_due = |time_s: f64| frame_at(time_s, *rate_hz) <= self.frame;
        while let Some(tempo) = song.tempos.get(self.tempos_sent).filter(|tempo| is_due(tempo.time_s)) {
            let beats = tempo.beats_at(self.frame as f64 / f64::from(*rate_hz));
            self.instrument.set_transport(Transport { playing: true, bpm: tempo.bpm, beats: Some(beats) });
            self.tempos_sent += 1;
        }
        for automation in automations {
            if let Some(value) = automation.due_at(self.frame).filter(|_| !automation.rests_at(self.frame)) {
                self.instrument.set(automation.index, value);
            }
        }
        while let Some((_, bytes)) =
            song.messages.get(self.messages_sent).filter(|(time_s, _)| is_due(*time_s))
        {
            if let Some(event) = Event::from_midi(bytes) {
                self.instrument.send(event);
            }
            self.messages_sent += 1;
        }
    }

    fn next_due(&self) -> u64 {
        let Script { rate_hz, song, automations, .. } = &self.script;
        let tempo_s = song.tempos.get(self.tempos_sent).map(|tempo| tempo.time_s);
        let message_s = song.messages.get(self.messages_sent).map(|(time_s, _)| *time_s);
        let from_song = tempo_s.into_iter().chain(message_s).map(|time_s| frame_at(time_s, *rate_hz));
        let automated = automations.iter().filter_map(|automation| automation.next_due(self.frame));
        from_song.chain(automated).min().unwrap_or(u64::MAX)
    }
}
