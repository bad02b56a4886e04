//! The CLAP host's audio thread.

use clack_host::events::EventFlags;
use clack_host::events::event_types::{
    MidiEvent, NoteChokeEvent, NoteExpressionEvent, NoteExpressionType, NoteOffEvent, NoteOnEvent,
    ParamModEvent, ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use clack_host::utils::FixedPoint;
use imago_core::{Dimension, NoteMatch, SentNote, Transport};

use super::{Callbacks, Listed};
use crate::support::audio::{Audio, input_at};
use crate::support::script::{Action, Cue, FROM_THE_TOP, VELOCITY};

pub struct Processor {
    pub clap: StartedPluginAudioProcessor<Callbacks>,
    pub block_frames: usize,
    /// Its position moves on with each block.
    pub transport: Transport,
    /// Events for the next block, and all that the plugin has sent.
    pub incoming: EventBuffer,
    pub outgoing: EventBuffer,
    /// The frames processed so far, and what an effect hears at each.
    pub frame: usize,
    pub input: fn(usize) -> [f32; 2],
    listed: Vec<Listed>,
    rate_hz: usize,
    layout: [usize; 2],
    input_ports: AudioPorts,
    input_channels: [Vec<f32>; 2],
    ports: AudioPorts,
    channels: [Vec<f32>; 2],
}

impl Processor {
    pub const LARGEST_BLOCK: usize = 4096;

    pub(super) fn new(
        clap: StartedPluginAudioProcessor<Callbacks>,
        listed: Vec<Listed>,
        rate_hz: usize,
        layout: [usize; 2],
    ) -> Self {
        Self {
            clap,
            block_frames: 1000,
            transport: FROM_THE_TOP,
            incoming: EventBuffer::new(),
            outgoing: EventBuffer::with_capacity(1 << 14),
            frame: 0,
            input: input_at,
            layout,
            input_ports: AudioPorts::with_capacity(2, 1),
            input_channels: [(); 2].map(|()| vec![0.0; Self::LARGEST_BLOCK]),
            listed,
            rate_hz,
            ports: AudioPorts::with_capacity(2, 1),
            channels: [(); 2].map(|()| vec![0.0; Self::LARGEST_BLOCK]),
        }
    }

    /// The cues are in order, and their frames count from now.
    pub fn play(&mut self, cues: &[Cue], frames: usize) -> Audio {
        let (mut audio, mut cues) = (Audio::new(), cues.iter().peekable());
        while audio.len() < frames {
            let (start, end) = (audio.len(), frames.min(audio.len() + self.block_frames));
            while let Some(&(frame, action)) = cues.next_if(|(frame, _)| *frame < end) {
                self.queue(frame - start, action);
            }
            self.process(end - start);
            let [left, right] = &self.channels;
            audio.extend((0..end - start).map(|frame| [left[frame], right[frame]]));
        }
        audio
    }

    /// The start of the last block.
    pub fn output(&self, frames: usize) -> [&[f32]; 2] {
        self.channels.each_ref().map(|channel| &channel[..frames])
    }

    pub fn queue(&mut self, frame: usize, action: Action) {
        push(&mut self.incoming, &self.listed, frame as u32, action);
    }

    /// One block. The host's part in it allocates nothing.
    pub fn process(&mut self, frames: usize) -> ProcessStatus {
        let transport = transport_event(self.transport);
        let [left, right] = &mut self.input_channels;
        (0..frames).for_each(|frame| [left[frame], right[frame]] = (self.input)(self.frame + frame));
        self.frame += frames;
        let inputs = self.input_channels.iter_mut().take(self.layout[0]);
        let inputs =
            AudioPortBufferType::f32_input_only(inputs.map(|it| InputChannel::variable(&mut it[..frames])));
        let inputs = match self.layout[0] {
            0 => InputAudioBuffers::empty(),
            _ => self.input_ports.with_input_buffers([AudioPortBuffer { latency: 0, channels: inputs }]),
        };
        let channels = self.channels.iter_mut().take(self.layout[1]).map(|channel| {
            // A host's buffers hold anything.
            channel[..frames].fill(f32::NAN);
            &mut channel[..frames]
        });
        let channels = AudioPortBufferType::f32_output_only(channels);
        let status = self.clap.process(
            &inputs,
            &mut self.ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]),
            &self.incoming.as_input(),
            &mut self.outgoing.as_output(),
            None,
            Some(&transport),
        );
        self.incoming.clear();
        if let Transport { playing: true, bpm, beats: Some(beats) } = &mut self.transport {
            *beats += frames as f64 / self.rate_hz as f64 * *bpm / 60.0;
        }
        status.unwrap()
    }
}

/// The note in an event from the plugin, with its frame in the block.
pub fn sent_note(event: &UnknownEvent) -> Option<(usize, SentNote)> {
    let (address, velocity) = match event.as_core_event()? {
        CoreEventSpace::NoteOn(note) => (note.pckn(), note.velocity() as f32),
        CoreEventSpace::NoteOff(note) => (note.pckn(), 0.0),
        _ => return None,
    };
    assert_eq!([address.raw_port_index(), address.raw_channel()], [0, 0]);
    Some((event.header().time() as usize, SentNote { key: address.raw_key().try_into().unwrap(), velocity }))
}

pub(super) fn push(events: &mut EventBuffer, listed: &[Listed], frame: u32, action: Action) {
    let address = |NoteMatch { channel, key, id }| {
        Pckn::from_raw(0, channel.map_or(-1, i16::from), key.map_or(-1, i16::from), id.unwrap_or(-1))
    };
    match action {
        Action::Set(index, value) => {
            let listed = &listed[index];
            events.push(&ParamValueEvent::new(frame, listed.id, Pckn::match_all(), listed.host_value(value)));
        }
        Action::Midi(bytes) => events.push(&MidiEvent::new(frame, 0, bytes)),
        Action::NoteOn { channel, key, id } => {
            let note = NoteMatch { id: Some(id), ..NoteMatch::key(channel, key) };
            events.push(&NoteOnEvent::new(frame, address(note), VELOCITY.into()));
        }
        Action::NoteOff(notes) => events.push(&NoteOffEvent::new(frame, address(notes), 0.0)),
        Action::Choke(notes) => events.push(&NoteChokeEvent::new(frame, address(notes))),
        Action::Express(notes, dimension, value) => {
            let (kind, value) = match dimension {
                Dimension::Pitch => (NoteExpressionType::Tuning, value),
                Dimension::Volume => (NoteExpressionType::Volume, value),
                Dimension::Pan => (NoteExpressionType::Pan, 0.5 + 0.5 * value),
                Dimension::Brightness => (NoteExpressionType::Brightness, 0.5 + 0.5 * value),
                Dimension::Pressure => (NoteExpressionType::Pressure, value),
                other => panic!("CLAP has no {other:?}"),
            };
            events.push(&NoteExpressionEvent::new(frame, address(notes), kind, value.into()));
        }
        Action::Modulate(id, index, offset) => {
            events.push(&ParamModEvent::new(
                frame,
                listed[index].id,
                address(NoteMatch::id(id)),
                offset.into(),
            ));
        }
    }
}

fn transport_event(transport: Transport) -> TransportEvent {
    let mut flags = TransportFlags::HAS_TEMPO;
    flags.set(TransportFlags::IS_PLAYING, transport.playing);
    flags.set(TransportFlags::HAS_BEATS_TIMELINE, transport.beats.is_some());
    let zero = FixedPoint::from_int(0);
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags,
        song_pos_beats: FixedPoint::from_float(transport.beats.unwrap_or(0.0)),
        song_pos_seconds: zero,
        tempo: transport.bpm,
        tempo_inc: 0.0,
        loop_start_beats: zero,
        loop_end_beats: zero,
        loop_start_seconds: zero,
        loop_end_seconds: zero,
        bar_start: zero,
        bar_number: 0,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}
