//! Lets a voice follow controls of its own. Until it is touched it reads the signals that all voices share, and
//! none of its own nodes run.

use super::{Drive, Graph, Op, Pure, Signal, When};

/// What a signal stands for when it follows from controls alone.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    when: When,
    own: Signal,
    shared: Signal,
}

impl Graph {
    pub(crate) fn touched(&self, voice: usize) -> When {
        When::Touched { voice, group: self.voices[voice].group }
    }

    /// Like [`driven`](Self::driven), for one voice.
    pub(crate) fn driven_for(&mut self, voice: usize, drive: Drive) -> Signal {
        let known = self.voices[voice].drives.iter().find(|(_, known)| *known == drive).map(|it| it.0);
        let own = known.unwrap_or_else(|| {
            let own = self.node(Op::Driven, &[]);
            self.voices[voice].drives.push((own, drive.clone()));
            own
        });
        let shared = self.driven(drive);
        self.fork(Fork { when: self.touched(voice), own, shared })
    }

    /// A pure node in both forms, if an input has two and no other varies.
    pub(super) fn forked_node(&mut self, op: Pure, inputs: &[Signal]) -> Option<Signal> {
        let when = inputs.iter().find_map(|input| self.forks.get(input))?.when;
        let forms = inputs.iter().map(|input| match self.forks.get(input) {
            Some(fork) => (fork.when == when).then_some((fork.own, fork.shared)),
            None => self.is_common(*input).then_some((*input, *input)),
        });
        let (owns, shareds): (Vec<Signal>, Vec<Signal>) = forms.collect::<Option<_>>()?;
        let own = self.under(when, |graph| graph.node(Op::Pure(op), &owns));
        let shared = self.common_node(op, &shareds);
        Some(self.fork(Fork { when, own, shared }))
    }

    fn fork(&mut self, fork: Fork) -> Signal {
        let signal = self.under(When::Always, |graph| graph.choose(fork.when, fork.own, fork.shared));
        self.forks.insert(signal, fork);
        signal
    }

    /// Makes nodes with another condition.
    pub(crate) fn under<T>(&mut self, when: When, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.when, when);
        let made = make(self);
        self.when = outer;
        made
    }
}
