use imago_core::{Descriptor, Engine, NoteEvent, Now, Param, Scale, Setup, Taper, Trigger, Unit, params};

params! {
    pub struct RecorderParams {
        "All kinds" {
            /// What it outputs while a note is held.
            level: f32 = Param::amount("Level", 1.0),
            /// Logarithmic.
            pitch: f32 = Param::hertz("Pitch", 20.0, 20_000.0, 440.0),
            /// Signed.
            cutoff: f32 = Param::number("Cutoff", -10_000.0, 20_000.0, 0.0, Unit::Hertz).taper(Taper::Root(2.5)),
            /// A time.
            decay: f32 = Param::number("Decay", 0.0, 30.0, 1.0, Unit::Seconds).taper(Taper::Root(5.0)),
            /// An interval.
            detune: f32 = Param::number("Detune", -36.0, 36.0, 0.0, Unit::Semitones),
            /// A switch.
            sync: bool = Param::switch("Sync", false),
            /// A choice.
            scale: Scale = Scale::Minor.param("Scale"),
            volume: f32 = Param::VOLUME,
            bend_range: i32 = Param::BEND_RANGE,
            seed: usize = Param::SEED,
            trigger: Trigger = Param::TRIGGER,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Record {
    /// Each sounding note's channel and key.
    pub notes: Vec<(u8, u8)>,
    pub choked: usize,
    pub bends: [f32; 16],
    pub seed: u64,
    pub beats: f64,
    pub jumps: usize,
    pub calls: usize,
    pub level: f32,
}

#[derive(Default)]
struct Recorder {
    record: Record,
    held: Vec<imago_core::Note>,
}

pub static RECORDER: Descriptor = Descriptor::new::<Recorder>("recorder", "Recorder", "");

pub fn record(rig: &mut imago_testkit::Rig) -> Record {
    rig.render_frames(1);
    rig.picture().get::<Record>().unwrap().clone()
}

impl Engine for Recorder {
    type Params = RecorderParams;
    type Picture = Record;

    fn new(_: &Setup) -> Self {
        Self::default()
    }

    fn reset(&mut self, seed: u64) {
        *self = Self::default();
        self.record.seed = seed;
    }

    fn advance(&mut self, now: &Now<RecorderParams>, _: usize) {
        self.record.calls += 1;
        self.record.jumps += usize::from(now.clock.has_jumped());
    }

    fn note(&mut self, _: &Now<RecorderParams>, event: NoteEvent) {
        match event {
            NoteEvent::On(note) => self.held.push(note),
            NoteEvent::Off(id) | NoteEvent::Choke(id) => self.held.retain(|note| note.id != id),
        }
        self.record.choked += usize::from(matches!(event, NoteEvent::Choke(_)));
    }

    fn plan(&mut self, now: &Now<RecorderParams>) -> usize {
        self.record.level = now.params.level;
        now.ahead
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.record.calls += 1;
        left.fill(self.record.level);
        // Subnormal, unless the player has the CPU flush it.
        right.fill(std::hint::black_box(f32::MIN_POSITIVE) * 0.5);
    }

    fn is_silent(&self) -> bool {
        self.held.is_empty()
    }

    fn draw(&self, now: &Now<RecorderParams>, picture: &mut Record) {
        *picture = Record {
            notes: self.held.iter().map(|note| (note.channel, note.key)).collect(),
            bends: std::array::from_fn(|channel| now.bend_semitones(channel as u8)),
            beats: now.clock.beats(),
            ..self.record.clone()
        };
    }
}
