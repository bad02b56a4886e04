//! Plays an [`Instrument`] as a nice-plug plugin.

use std::marker::PhantomData;
use std::sync::Arc;

use imago_core::{Delivery, Descriptor, Instrument, Monitor, Probe, Setup};
use imago_shelf::Shelf;
use nice_plug::prelude::*;
use nice_plug_egui::RepaintNotifier;

use crate::drill::Drill;
use crate::outbox::Outbox;
use crate::params::{Follower, HostParams};
use crate::role::Role;
use crate::voice_ends::VoiceEnds;
use crate::{events, pages, state, window};

/// One entry of `bundle.toml`.
pub(crate) trait Identity: Send + 'static {
    const INSTRUMENT: &str;
    const NAME: &str;
    const DESCRIPTION: &str;
    const VENDOR: &str;
    const VERSION: &str;
    const CLAP_ID: &str;
    const VST3_ID: [u8; 16];
    const ROLE: Role;

    fn descriptor() -> &'static Descriptor {
        imago_catalog::find(Self::INSTRUMENT).expect("bundle.toml names only instruments in the catalogue")
    }
}

pub(crate) struct Adapter<I> {
    params: Arc<HostParams>,
    /// There while the plugin is active.
    active: Option<Active>,
    outbox: Outbox,
    voice_ends: VoiceEnds,
    drill: Drill,
    probe: Probe,
    /// Wakes a still panel. It is one atomic flag.
    waker: RepaintNotifier,
    /// There until the editor takes it.
    monitor: Option<Monitor>,
    identity: PhantomData<I>,
}

struct Active {
    instrument: Box<dyn Instrument>,
    follower: Follower,
    has_mono_input: bool,
    /// Stands in for the right channel on a mono track.
    spare: Vec<f32>,
    delivery: Option<Delivery>,
}

impl<I: Identity> Default for Adapter<I> {
    fn default() -> Self {
        let (probe, monitor) = imago_core::monitor(I::descriptor());
        let params = Arc::new(HostParams::new(I::descriptor()));
        Self {
            params,
            active: None,
            outbox: Outbox::default(),
            voice_ends: VoiceEnds::default(),
            drill: Drill::of("engine"),
            probe,
            waker: RepaintNotifier::new(),
            monitor: Some(monitor),
            identity: PhantomData,
        }
    }
}

impl<I: Identity> Plugin for Adapter<I> {
    const NAME: &str = I::NAME;
    const VENDOR: &str = I::VENDOR;
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = I::VERSION;

    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] = I::ROLE.layouts;
    const MIDI_INPUT: MidiConfig = I::ROLE.midi_input;
    const MIDI_OUTPUT: MidiConfig = I::ROLE.midi_output;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// VST3 carries controllers as 2,080 hidden parameters, and Ardour sends them all in one block.
    const INPUT_EVENT_CAPACITY: usize = 8192;

    type Editor = window::PluginEditor;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Self::Editor> {
        Some(window::create(I::NAME, self.params.clone(), self.monitor.take()?, self.waker.clone()))
    }

    fn filter_state(saved: &mut PluginState) {
        state::mend(I::descriptor(), saved);
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let setup = Setup::new(config.sample_rate);
        let (attachment, delivery) =
            self.params.fields.shelf.as_ref().map(|shelf| shelf.connect(setup)).unzip();
        let Some(instrument) =
            self.params.fault.guard(|| I::descriptor().create_with(attachment.flatten(), setup))
        else {
            // A host may remove a plugin that fails to activate, and its state with it.
            return true;
        };
        let format = if context.plugin_api() == PluginApi::Clap { "CLAP" } else { "VST3" };
        let label = self.params.fields.shelf.as_deref().map(Shelf::label).unwrap_or_default();
        let instrument = imago_inspect::publish(instrument, I::descriptor(), format, label);
        context.set_latency_samples(instrument.latency_frames() as u32);
        let is_mono = |channels| channels == NonZeroU32::new(1);
        let has_mono_input = is_mono(layout.main_input_channels);
        let spare =
            vec![0.0; usize::from(is_mono(layout.main_output_channels)) * config.max_buffer_size as usize];
        self.outbox.abandon();
        self.voice_ends.abandon();
        self.active = Some(Active {
            instrument,
            follower: Follower::new(&self.params),
            has_mono_input,
            spare,
            delivery,
        });
        true
    }

    fn deactivate(&mut self) {
        self.active = None;
    }

    fn reset(&mut self) {
        self.outbox.abandon();
        self.voice_ends.abandon();
        if let Some(active) = &mut self.active {
            self.params.fault.guard(|| active.instrument.reset());
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let params = Arc::clone(&self.params);
        let was_sound = params.fault.cause().is_none();
        params.fault.guard(|| self.play(buffer, context)).unwrap_or_else(|| {
            self.waker.request_repaint_with(was_sound);
            buffer.as_slice().iter_mut().for_each(|channel| channel.fill(0.0));
            self.outbox.abandon();
            self.outbox.end_overdue(&mut |event| context.try_send_event(event).is_ok());
            ProcessStatus::Normal
        })
    }
}

impl<I: Identity> Adapter<I> {
    fn play(&mut self, buffer: &mut Buffer, context: &mut impl ProcessContext<Self>) -> ProcessStatus {
        self.drill.run(&self.params);
        let Some(Active { instrument, follower, has_mono_input, spare, delivery }) = &mut self.active else {
            return ProcessStatus::Error("the plugin is not active");
        };
        let (frames, has_mono_output) = (buffer.samples(), !spare.is_empty());
        let (left, right) = match buffer.as_slice() {
            [left, right] if left.len() == right.len() => (&mut **left, &mut **right),
            [only] if only.len() <= spare.len() => (&mut **only, &mut spare[..frames]),
            _ => return ProcessStatus::Error("the buffers are not those of the layout"),
        };
        if *has_mono_input {
            right.copy_from_slice(left);
        }
        if let Some(delivery) = delivery {
            delivery.update(instrument.as_mut());
        }
        // nice-plug ends a block wherever a parameter changes, so these act at their own frame.
        follower.update(&self.params, instrument.as_mut());
        instrument.set_transport(events::transport(context.transport()));
        self.probe.deliver(instrument.as_mut());

        let mut done = 0;
        while let Some(event) = context.next_event() {
            let Some(translated) = events::translate(&event, context.plugin_api()) else { continue };
            // A note on the same frame as a parameter change can arrive at the end of the block before it.
            let frame = (event.timing() as usize).clamp(done, left.len());
            instrument.process(&mut left[done..frame], &mut right[done..frame]);
            instrument.send(translated);
            self.voice_ends.follow(translated);
            done = frame;
        }
        // What sends notes takes none, so its whole block is this last piece.
        let mut port = |event| context.try_send_event(event).is_ok();
        if frames > 0 {
            self.outbox.end_overdue(&mut port);
        }
        let mut send = |frame, note| self.outbox.send(done + frame, note, &mut port);
        instrument.process_sending(&mut left[done..], &mut right[done..], &mut send);
        self.voice_ends.report(instrument.as_ref(), frames, |event| context.try_send_event(event));
        self.waker.request_repaint_with(self.probe.observe(instrument.as_ref(), left, right));
        if has_mono_output {
            left.iter_mut().zip(right).for_each(|(left, right)| *left = 0.5 * (*left + *right));
        }

        // Silence is no reason to sleep: a generator may be between notes, or waiting for the transport.
        ProcessStatus::KeepAlive
    }
}

impl<I: Identity> ClapPlugin for Adapter<I> {
    const CLAP_ID: &str = I::CLAP_ID;
    const CLAP_DESCRIPTION: Option<&str> = Some(I::DESCRIPTION);
    const CLAP_MANUAL_URL: Option<&str> = None;
    const CLAP_SUPPORT_URL: Option<&str> = None;
    const CLAP_FEATURES: &[ClapFeature] = I::ROLE.clap_features;
    const CLAP_POLY_MODULATION_CONFIG: Option<PolyModulationConfig> = I::ROLE.voice_info;

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        pages::declare(&self.params, context);
    }
}

impl<I: Identity> Vst3Plugin for Adapter<I> {
    const VST3_CLASS_ID: [u8; 16] = I::VST3_ID;
    const VST3_SUBCATEGORIES: &[Vst3SubCategory] = I::ROLE.vst3_categories;
}
