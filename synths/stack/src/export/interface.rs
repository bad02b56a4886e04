//! The names, numbers and layouts that the player's source refers to.

/// A unit as the player knows it.
#[derive(Debug, PartialEq)]
pub(super) struct Kind {
    pub name: &'static str,
    /// Its command byte.
    pub id: u8,
    pub arguments: &'static [Argument],
}

#[derive(Debug, PartialEq)]
pub(super) struct Argument {
    /// What wraps its number in the table of values.
    pub name: &'static str,
    /// Its place among the values that the player has unpacked.
    pub field: &'static str,
    /// It takes no room unless this switch is on.
    pub switch: Option<&'static str>,
    /// Two bytes rather than one.
    pub is_wide: bool,
}

const fn byte(name: &'static str, field: &'static str) -> Argument {
    Argument { name, field, switch: None, is_wide: false }
}

const fn byte_if(switch: &'static str, name: &'static str, field: &'static str) -> Argument {
    Argument { switch: Some(switch), ..byte(name, field) }
}

const fn kind(id: u8, name: &'static str, arguments: &'static [Argument]) -> Kind {
    Kind { name, id, arguments }
}

const STORE: &[Argument] = &[byte("AMOUNT", "amount"), Argument { is_wide: true, ..byte("DEST", "dest") }];
/// The command of a store into another program.
pub(super) const FAR_STORE: u8 = 13;

/// In the order of their ids, which start at 1.
#[rustfmt::skip]
pub(super) const KINDS: [Kind; 13] = [
    kind(1, "ENV", &[
        byte("ATTAC", "attack"), byte("DECAY", "decay"), byte("SUSTAIN", "sustain"), byte("RELEASE", "release"),
        byte("GAIN", "gain"),
    ]),
    kind(2, "VCO", &[
        byte("TRANSPOSE", "transpose"), byte("DETUNE", "detune"), byte_if("VCO_PHASE_OFFSET", "PHASE", "phaseofs"),
        byte_if("VCO_GATE", "GATES", "gates"), byte("COLOR", "color"), byte_if("VCO_SHAPE", "SHAPE", "shape"),
        byte("GAIN", "gain"), byte("FLAGS", "flags"),
    ]),
    kind(3, "VCF", &[byte("FREQUENCY", "freq"), byte("RESONANCE", "res"), byte("VCFTYPE", "flags")]),
    kind(4, "DST", &[
        byte("DRIVE", "drive"), byte_if("DST_SH", "SNHFREQ", "snhfreq"), byte_if("DST_STEREO", "FLAGS", "flags"),
    ]),
    kind(5, "DLL", &[
        byte("PREGAIN", "pregain"), byte("DRY", "dry"), byte("FEEDBACK", "feedback"),
        byte_if("DLL_DAMP", "DAMP", "damp"), byte_if("DLL_CHORUS", "FREQUENCY", "freq"),
        byte_if("DLL_CHORUS", "DEPTH", "depth"), byte("DELAY", "delay"), byte("COUNT", "count"),
    ]),
    kind(6, "FOP", &[byte("OP", "operation")]),
    kind(7, "FST", STORE),
    kind(8, "PAN", &[byte_if("PAN", "PANNING", "panning")]),
    kind(9, "OUT", &[byte("GAIN", "gain"), byte_if("GLOBAL_DLL", "AUXSEND", "auxsend")]),
    kind(10, "ACC", &[byte("ACCTYPE", "source")]),
    kind(11, "FLD", &[byte("VALUE", "value")]),
    kind(12, "GLITCH", &[
        byte("ACTIVE", "active"), byte("DRY", "dry"), byte("SLICEFACTOR", "dsize"), byte("PITCHFACTOR", "dpitch"),
        byte("SLICESIZE", "slicesize"),
    ]),
    kind(FAR_STORE, "FSTG", STORE),
];

/// A name for a number.
pub(super) type Symbol = (&'static str, u16);

/// In the order of `Waveform`.
pub(super) const WAVEFORMS: [Symbol; 5] =
    [("SINE", 0x01), ("TRISAW", 0x02), ("PULSE", 0x04), ("NOISE", 0x08), ("GATE", 0x20)];
pub(super) const LFO: Symbol = ("LFO", 0x10);
pub(super) const STEREO_OSCILLATOR: Symbol = ("VCO_STEREO", 0x40);
pub(super) const FILTER_MODES: [Symbol; 4] = [("LOWPASS", 1), ("HIGHPASS", 2), ("BANDPASS", 4), ("PEAK", 8)];
pub(super) const STEREO: Symbol = ("STEREO", 0x10);
/// In the order of `Operation`.
pub(super) const OPERATIONS: [Symbol; 10] = [
    ("FOP_POP", 1),
    ("FOP_ADDP", 2),
    ("FOP_MULP", 3),
    ("FOP_PUSH", 4),
    ("FOP_XCH", 5),
    ("FOP_ADD", 6),
    ("FOP_MUL", 7),
    ("FOP_ADDP2", 8),
    ("FOP_LOADNOTE", 9),
    ("FOP_MULP2", 10),
];
/// Overwriting, then adding.
pub(super) const STORE_MODES: [Symbol; 2] = [("FST_SET", 0), ("FST_ADD", 0x4000)];
pub(super) const POP: Symbol = ("FST_POP", 0x8000);
/// The direct outputs, then the aux sends.
pub(super) const SOURCES: [Symbol; 2] = [("OUTPUT", 0), ("AUX", 8)];
const STAGES: [Symbol; 5] = [
    ("ENV_STATE_ATTAC", 0),
    ("ENV_STATE_DECAY", 1),
    ("ENV_STATE_SUSTAIN", 2),
    ("ENV_STATE_RELEASE", 3),
    ("ENV_STATE_OFF", 4),
];

pub(super) const SYMBOLS: [&[Symbol]; 9] = [
    &WAVEFORMS,
    &[LFO, STEREO_OSCILLATOR],
    &FILTER_MODES,
    &[("BANDSTOP", 3), ("ALLPASS", 7), STEREO],
    &OPERATIONS,
    &STORE_MODES,
    &[POP],
    &SOURCES,
    &STAGES,
];

/// The first words of each structure, in order. A slot's are its state and its ports; a line's come before its
/// memory. The player never names those that are `_`.
pub(super) const WORDS: [(&str, &str); 11] = [
    ("go4kENV_wrk", "state level gm am"),
    ("go4kVCO_wrk", "phase tm dm fm pm cm sm gm phase2"),
    ("go4kVCF_wrk", "low high band _ fm rm low2"),
    ("go4kDST_wrk", "out snhphase dm sm out2"),
    ("go4kDLL_wrk2", "pm fm im dm sm am"),
    ("go4kPAN_wrk", "pm"),
    ("go4kOUT_wrk", "am gm"),
    ("go4kFLD_wrk", "vm"),
    ("go4kGLITCH_wrk2", "am dm sm pm"),
    ("go4kDLL_wrk", "index store dcin dcout phase buffer"),
    ("go4kGLITCH_wrk", "index store slizesize slicepitch"),
];
/// The words of a line before its memory.
pub(super) const LINE_HEAD_WORDS: usize = 5;
/// A voice has its released flag and its note, then its slots, then two pairs of outputs.
pub(super) const VOICE_HEAD_WORDS: usize = 2;
pub(super) const VOICE_WORDS: usize = VOICE_HEAD_WORDS + crate::model::SLOTS * crate::model::WORDS + 4;
