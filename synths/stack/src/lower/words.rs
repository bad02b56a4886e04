//! The words of every slot in every voice, as signals.
//!
//! A word keeps its value from frame to frame, so what is read before the frame's first write is the frame
//! before's last value. That makes a backward store a delay of one frame, and a unit's state a loop.

use std::collections::BTreeMap;

use super::cast::{Cast, awake};
use crate::graph::{Graph, Op, Signal, When};
use crate::model::{Setting, Target, Unit};

/// How the bank's stores treat a word.
#[derive(Clone, Copy, Default)]
pub(super) struct Stores {
    pub(super) count: usize,
    /// Whether a macro moves the amount of any.
    pub(super) is_assigned: bool,
    /// Whether any of them can write something other than zero.
    is_modulated: bool,
    /// Whether any is in another program, and so runs or sleeps apart from the word's own.
    is_shared: bool,
}

struct Word {
    previous: Signal,
    now: Signal,
    /// Like `now`, but standing still where no writer is awake. Going through `previous` there would be
    /// right too, but would make a loop of what is only a held value.
    last_written: Signal,
}

pub(super) struct Words<'a> {
    cast: &'a Cast<'a>,
    stores: BTreeMap<Target, Stores>,
    /// By voice and word.
    words: BTreeMap<(usize, Target), Word>,
}

impl<'a> Words<'a> {
    pub(super) fn new(cast: &'a Cast<'a>) -> Self {
        let mut stores = BTreeMap::<Target, Stores>::new();
        let amounts = cast.document.assignments().filter(|(_, it)| it.setting == Setting::Amount);
        let assigned: Vec<_> = amounts.map(|(_, it)| (it.program, it.slot)).collect();
        for (number, program) in cast.programs() {
            for (slot, unit) in program.units() {
                if let Unit::Store(store) = unit
                    && let Some(target) = store.target(number)
                {
                    let known = stores.entry(target).or_default();
                    known.count += 1;
                    known.is_assigned |= assigned.contains(&(number, slot));
                    known.is_modulated |= store.amount != 64 || known.is_assigned;
                    known.is_shared |= target.program != number;
                }
            }
        }
        Self { cast, stores, words: BTreeMap::new() }
    }

    pub(super) fn stores(&self, target: Target) -> Stores {
        self.stores.get(&target).copied().unwrap_or_default()
    }

    /// A word that holds state, as it stands at this point of the frame.
    pub(super) fn read(&mut self, graph: &mut Graph, voice: usize, target: Target) -> Signal {
        self.word(graph, voice, target).now
    }

    /// The same for a word that its unit never writes, which is zero unless something modulates it.
    pub(super) fn port(&mut self, graph: &mut Graph, voice: usize, target: Target) -> Signal {
        let is_written = self.stores(target).is_modulated
            || self.words.get(&(voice, target)).is_some_and(|word| word.now != word.previous);
        if is_written { self.read(graph, voice, target) } else { Graph::ZERO }
    }

    /// Writes a word from a program that runs under `writer`.
    pub(super) fn write(
        &mut self,
        graph: &mut Graph,
        voice: usize,
        target: Target,
        value: Signal,
        writer: When,
    ) {
        let writer = if self.stores(target).is_shared { writer } else { When::Always };
        let outer = std::mem::take(&mut graph.when);
        let word = self.word(graph, voice, target);
        word.now = graph.choose(writer, value, word.now);
        word.last_written = graph.choose(writer, value, word.last_written);
        graph.when = outer;
    }

    /// Hands every word on to the next frame.
    pub(super) fn close(self, graph: &mut Graph) {
        self.words.values().for_each(|word| graph.close(word.previous, &[word.last_written]));
    }

    fn word(&mut self, graph: &mut Graph, voice: usize, target: Target) -> &mut Word {
        let when = if self.stores(target).is_shared { When::Always } else { awake(graph, voice) };
        let name = self.cast.name(target.program, Some(target.slot), voice, target.word);
        self.words.entry((voice, target)).or_insert_with(|| {
            let outer = std::mem::replace(&mut graph.when, when);
            let register = graph.new_registers(1, name, Some(voice));
            let previous = graph.node(Op::Previous { register }, &[]);
            let last_written = graph.node(Op::Held { register }, &[]);
            graph.when = outer;
            Word { previous, now: previous, last_written }
        })
    }
}
