//! Imago at each peer's settings.

use imago_core::{Instrument, Kind, Setup};
use imago_dsp::simd::Level;
use imago_testkit::Rig;

use crate::peer::Peer;

pub const RATE_HZ: usize = 48_000;

pub struct Workload {
    pub name: &'static str,
    instrument: &'static str,
    settings: &'static str,
    /// How many keys are held, a whole tone apart from key 40.
    keys: u8,
    pub peer: Peer,
    /// How many times as fast as the peer Imago should be.
    pub target: f64,
}

impl Workload {
    pub fn has_input(&self) -> bool {
        imago_catalog::find(self.instrument).is_some_and(|descriptor| descriptor.kind == Kind::Effect)
    }

    /// An instance that is playing the workload, on the best vectors unless `level` says otherwise.
    pub fn start(&self, level: Option<Level>) -> Box<dyn Instrument> {
        let descriptor = imago_catalog::find(self.instrument).expect("a workload names an instrument");
        let setup = Setup::new(RATE_HZ as f32);
        let mut rig =
            Rig::with_setup(descriptor, level.map_or(setup, |level| setup.with_level(level)), self.settings);
        for key in 0..self.keys {
            rig.press(40 + 2 * key);
        }
        rig.instrument
    }
}

const BOB: &str = "arp=off voices=16 square_amp=0.38 square_pitch=7 saw_amp=0.65 sine_amp=0.65 sine_pitch=-12 \
    vibrato=0.21 vibrato_freq=6 pwm=0.55 pwm_freq=0.19 cutoff=400 fenv_amount=5800 resonance=0.6 drive=0.15 \
    fenv_attack=0.55 fenv_decay=4.7 fenv_sustain=0.59 aenv_attack=0.8 aenv_decay=0.8 aenv_sustain=0.77";

const K88: &str = "mode=swarm voices=32 grain_ms=200 overlap=0 offset=0.477 note_freq=4.3 note_chance=1 \
    pitch_min=-14 pitch_max=6 scale=7 vibrato=0.21 delay_time=0.011 delay_feedback=0.7 delay_mix=0.5 \
    delay_mod_freq=0.8 delay_mod_strength=0.4 lpf_freq=11100 reverb_decay=0.9 reverb_size=0.65 width=1";

/// The densest algorithm, morphing with the one that has the most feedback: every link of both is in use and moving.
const MODNET: &str = "operators=16 quality=16 voices=8 a_algorithm=Noise b_algorithm=Brass b_param1=1 morph=0.5 \
    morph_mod_freq=0.2 morph_mod_strength=0.4 lpf_freq=12000 hpf_freq=65";

const WEATHER: &str = "trigger=free oscillator=sine grain_freq=20000 grain_ms=2 base_freq=1320 spread=0.7 \
    min_freq=500 max_freq=2500 flfo_strength=1 flfo_left_freq=0.11 flfo_right_freq=0.22 base_q=7 \
    qlfo_strength=0.4 qlfo_left_freq=0.07 qlfo_right_freq=0.14";

pub const WORKLOADS: &[Workload] = &[
    Workload {
        name: "bob, 1 voice",
        instrument: "bob",
        settings: BOB,
        keys: 1,
        peer: Peer::Csound("bob.csd", &[]),
        target: 3.0,
    },
    Workload {
        name: "bob, 16 voices",
        instrument: "bob",
        settings: BOB,
        keys: 16,
        peer: Peer::Csound("bob.csd", &["--omacro:VOICES=16"]),
        target: 15.0,
    },
    Workload {
        name: "k88, 32 voices",
        instrument: "k88",
        settings: K88,
        keys: 1,
        peer: Peer::Csound("k88.csd", &[]),
        target: 4.0,
    },
    Workload {
        name: "modnet, 1 voice",
        instrument: "modnet",
        settings: MODNET,
        keys: 1,
        peer: Peer::Faust("modnet.dsp", 1),
        target: 2.5,
    },
    Workload {
        name: "modnet, 8 voices",
        instrument: "modnet",
        settings: MODNET,
        keys: 8,
        peer: Peer::Faust("modnet.dsp", 8),
        target: 4.0,
    },
    Workload {
        name: "weather",
        instrument: "weather",
        settings: WEATHER,
        keys: 0,
        peer: Peer::Csound("weather.csd", &[]),
        target: 3.0,
    },
    Workload {
        name: "vocoder",
        instrument: "vocoder",
        settings: "lowest_key=40 sharpness=12 smoothness=0.04 monitor=off",
        keys: 0,
        peer: Peer::Faust("vocoder.dsp", 1),
        target: 8.0,
    },
];
