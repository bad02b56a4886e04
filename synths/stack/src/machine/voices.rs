//! Starting and ending voices: one by one for poly mode, and by 4klang's rules for classic mode.

use imago_dsp::FlushDenormals;

use super::Machine;
use crate::classic::{Classic, followed_bpm};
use crate::model::INSTRUMENTS;

impl Machine {
    pub(crate) fn start_voice(&mut self, voice: usize, pitch: f32) {
        let group = self.voices[voice].group;
        self.notes[group] += 1;
        self.voices[voice].registers.iter().for_each(|&register| self.memory.registers[register] = 0.0);
        if let Some((_, register)) = self.groups[group].activity {
            self.memory.registers[register] = 1.0;
        }
        (self.status.awake[group], self.status.newest) = (true, (voice, group));
        self.change_group(group, |playing| playing.released = true);
        self.change(voice, |playing| {
            (playing.has_note, playing.pitch, playing.released) = (true, pitch, false)
        });
    }

    pub(crate) fn bend_voice(&mut self, voice: usize, pitch: f32) {
        self.playing[voice].pitch = pitch;
        self.work_out_formulas(voice);
    }

    pub(crate) fn release_voice(&mut self, voice: usize) {
        self.change(voice, |playing| playing.released = true);
    }

    pub(crate) fn end_voice(&mut self, voice: usize) {
        let group = self.voices[voice].group;
        self.status.awake[group] &= !self.groups[group].ends_with_voice;
        // A dead voice of 4klang's has key 0. One of poly mode's, which has a gain, rings on in tune.
        let pitch = if self.voices[voice].gain.is_some() { self.playing[voice].pitch } else { 0.0 };
        self.change(voice, |playing| (playing.has_note, playing.pitch) = (false, pitch));
    }

    pub(crate) fn is_alive(&self, voice: usize) -> bool {
        self.status.alive[voice]
    }

    pub(crate) fn is_awake(&self, voice: usize) -> bool {
        self.status.awake[self.voices[voice].group]
    }

    /// Whether it has been released, and has no envelope to end it.
    pub(crate) fn is_stuck(&self, voice: usize) -> bool {
        self.playing[voice].released && self.voices[voice].stage.is_none()
    }

    /// Whether a group makes sound that can ring on. In classic mode, those that do not only modulate others.
    pub(crate) fn is_heard(&self, group: usize) -> bool {
        self.groups[group].activity.is_some()
    }

    pub(crate) fn living_voices(&self, group: usize) -> usize {
        self.groups[group].voices.iter().filter(|&&voice| self.is_alive(voice)).count()
    }

    /// 1 while a voice of the group lives, and less as it rings out.
    pub(crate) fn activity(&self, group: usize) -> f32 {
        let tail = self.groups[group].activity.filter(|_| self.status.awake[group]);
        let tail = tail.map_or(0.0, |(_, register)| self.memory.registers[register].min(1.0));
        if self.living_voices(group) > 0 { 1.0 } else { tail }
    }

    /// The voice of a group that got its latest note.
    pub(crate) fn latest_voice(&self, group: usize) -> usize {
        let voices = &self.groups[group].voices;
        voices[self.notes[group].saturating_sub(1) % voices.len()]
    }

    pub(crate) fn newest_voice(&self) -> usize {
        self.status.newest.0
    }

    pub(crate) fn bpm(&self) -> f32 {
        self.playing[0].bpm
    }
}

impl Classic for Machine {
    fn note_on(&mut self, instrument: usize, key: u8) {
        let Some(group) = self.groups[..INSTRUMENTS].get(instrument) else { return };
        let voice = group.voices[self.notes[instrument] % group.voices.len()];
        self.start_voice(voice, key.min(127).into());
        if key == 0 {
            self.end_voice(voice);
        }
    }

    fn note_off(&mut self, instrument: usize) {
        if instrument < INSTRUMENTS {
            self.change_group(instrument, |playing| playing.released = true);
        }
    }

    fn set_bpm(&mut self, bpm: f32) {
        if let Some(bpm) = followed_bpm(bpm).filter(|&bpm| bpm != self.bpm()) {
            (0..self.voices.len()).for_each(|voice| self.change(voice, |playing| playing.bpm = bpm));
        }
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let _flush = FlushDenormals::enable();
        let (frames, mut done) = (left.len().min(right.len()), 0);
        while done < frames {
            done += self.run_block(&mut left[done..frames], &mut right[done..frames], 1.0);
        }
    }
}
