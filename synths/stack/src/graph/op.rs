//! What a node of the graph can compute.

/// A value for each frame, made by one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Signal(pub(crate) usize);

/// A condition that cannot change within a block. A node does nothing while its condition is false.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum When {
    #[default]
    Always,
    /// This group of voices is running.
    Awake(usize),
    /// This voice has a note, and its group is running.
    Alive(usize),
    /// This voice got the latest note, and its group is running.
    Newest(usize),
    /// This voice's note has expression or controls of its own, and its group is running.
    Touched { voice: usize, group: usize },
}

/// A function of one frame's inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pure {
    Add,
    Subtract,
    Multiply,
    /// The product, or zero if that has run away.
    SafeMultiply,
    /// (x, scale, base) → base · 2^(scale · x)
    Exponential,
    /// (phase, colour)
    Sine,
    Trisaw,
    Pulse,
    /// (phase, sixteen bits) → 0 or 1
    GateStep,
    /// Limits to ±1. NaN gives 1.
    Clip,
    /// amount → the k of `Shape`
    Bend,
    /// (x, k) → (1 + k) · x / (1 + k · |x|), with x clipped
    Shape,
    /// (last phase, step, depth) → the whole frames by which a chorus shortens its combs
    Sweep,
}

/// A function of one frame's inputs and of its own last outputs, which are its last inputs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Recurrence {
    /// (attack, decay, sustain, release, released; stage, level)
    Envelope,
    /// (level, gain, feedback; y) → level · (gain + feedback · y)
    Curve,
    /// (step; phase)
    Phase,
    /// (x, frequency, damping; low, high, band)
    Filter,
    /// (rate; countdown, whether it ran out)
    Countdown,
    /// (x, whether to take it; held)
    Latch,
    /// (x, pole; y) → x + pole · (y - x)
    Follow,
    /// (x, pole; y) → (1 - pole) · x + pole · y, for a pole from 0 to 1
    Damp,
    /// The same for any pole, with zero for what has run away.
    SafeDamp,
    /// (x; last x, y)
    BlockDc,
}

/// A node's work. Those that name a register or line keep their state there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Op {
    /// A constant, or a formula of note and tempo. It is filled in at events, and never run.
    Steady,
    /// A value that glides. It is filled in before a block, and never run.
    Driven,
    Pure(Pure),
    Recurrence(Recurrence),
    /// The sum of any number of inputs in their order, or of their magnitudes.
    Sum {
        magnitudes: bool,
    },
    /// The first input while the condition holds, else the second.
    Choose(When),
    /// The input of one frame ago.
    Previous {
        register: usize,
    },
    /// What a `Previous` held when the block began.
    Held {
        register: usize,
    },
    /// This one of the graph's draws from the noise generator.
    Noise {
        draw: usize,
    },
    /// (length; excitation, feedback, damped echo) → the echo of a comb that is never shorter than a block.
    /// Nothing that it writes comes back within the block, so all but the length are needed only afterwards.
    LongComb {
        line: usize,
        register: usize,
    },
    /// (length, offset, excitation, feedback, damping) → the echo of any comb
    Comb {
        line: usize,
        register: usize,
    },
    /// (x, active, dry, size change, pitch change, first slice's frames)
    Glitch {
        line: usize,
        register: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) op: Op,
    pub(crate) when: When,
    pub(crate) inputs: Vec<Signal>,
    /// The first of its outputs, which follow each other.
    pub(crate) output: Signal,
    pub(crate) outputs: usize,
}

impl Node {
    pub(crate) fn is_filled_in(&self) -> bool {
        matches!(self.op, Op::Steady | Op::Driven)
    }

    /// The inputs that must be there before it runs.
    pub(crate) fn needs(&self) -> &[Signal] {
        if matches!(self.op, Op::LongComb { .. }) { &self.inputs[..1] } else { &self.inputs }
    }
}
