//! The include file's text, for NASM and Yasm: constants, switches, definitions and tables.

use std::collections::BTreeSet;
use std::fmt::Display;

use super::Options;
use super::interface::{self, Argument, KINDS, Kind, LINE_HEAD_WORDS, SYMBOLS, VOICE_WORDS};
use super::notes::HOLD;
use super::programs::{Command, Value};
use super::tables::Tables;
use crate::model::{Bank, SLOTS, WORDS};
use crate::tuning::{LINE_FRAMES, phase_step};

/// The macros that follow from no table.
const PLUMBING: &str = "
; A section for each piece lets a Windows packer reorder them, and gives the entry point its stdcall name.
%ifidn __OUTPUT_FORMAT__, win32
%define USE_SECTIONS
%endif
%macro IMAGO_TABLE 1
%ifdef USE_SECTIONS
section .imago%1 data align=1
%else
section .data
%endif
%endmacro

; Without glitch, one published player looks for this command at 12 and the other at 13. Listing its
; routine twice in their jump table puts it at 13 in both. The first routine's label ends the doubling.
%ifndef GO4K_USE_GLITCH
%define _go4kFSTG_func@0 _go4kFSTG_func@0, _go4kFSTG_func@0
%endif
%macro export_func 1
%undef _go4kFSTG_func@0
%ifdef USE_SECTIONS
global _%1
%elifidn %1, _4klang_render
global _%1
%endif
_%1:
%endmacro

%define GO4K_BEGIN_CMDDEF(program)
%define GO4K_END_CMDDEF db 0
%define GO4K_BEGIN_PARAMDEF(program)
%define GO4K_END_PARAMDEF";

#[derive(Default)]
struct Text(String);

pub(super) fn write(tables: &Tables, bank: &Bank, options: &Options) -> String {
    let mut text = Text::default();
    text.line("; A song for 4klang.asm, written by Imago.\n");
    text.constants(tables);
    text.switches(tables, options);
    text.line(PLUMBING);
    text.names();
    text.layouts();
    KINDS.iter().for_each(|kind| text.kind(kind));
    text.tables(tables, bank);
    text.0
}

impl Text {
    fn line(&mut self, line: impl Display) {
        self.0 += &format!("{line}\n");
    }

    fn define(&mut self, name: impl Display, value: impl Display) {
        self.line(format_args!("%define {name} {value}"));
    }

    fn constants(&mut self, tables: &Tables) {
        tables.constants().into_iter().for_each(|(name, value)| self.define(name, value));
        self.define("MAX_VOICES", tables.programs.voices);
        self.define("HLD", HOLD);
        // Enough digits for the assembler to arrive at the very number that the plugin uses.
        self.define("DEF_LFO_NORMALIZE", format_args!("{:.18}", phase_step(true, 0.0, 0, tables.bpm as f32)));
        self.define("MAX_DELAY", LINE_FRAMES);
        self.define("MAX_UNITS", SLOTS);
        self.define("MAX_UNIT_SLOTS", WORDS);
    }

    fn switches(&mut self, tables: &Tables, options: &Options) {
        self.line("\n%define GO4K_CLIP_OUTPUT");
        let chosen = [
            ("16BIT_OUTPUT", options.is_16_bit),
            ("ENVELOPE_RECORDINGS", options.logs_voices),
            ("NOTE_RECORDINGS", options.logs_voices),
        ];
        let chosen = chosen.into_iter().filter_map(|(name, is_on)| is_on.then_some(name));
        for name in chosen.chain(tables.programs.features.names()) {
            self.line(format_args!("%define GO4K_USE_{name}"));
        }
    }

    fn names(&mut self) {
        self.line("\n; Names for flags and arguments.");
        SYMBOLS.into_iter().flatten().for_each(|(name, value)| self.define(name, value));
        let arguments: BTreeSet<_> = KINDS.iter().flat_map(|kind| kind.arguments).map(|it| it.name).collect();
        arguments.into_iter().for_each(|name| self.define(format_args!("{name}(n)"), "(n)"));
    }

    fn layouts(&mut self) {
        self.line(
            "\n; Offsets in the player's memory. A store into the global program writes MAX_VOICES copies.",
        );
        for (structure, words) in interface::WORDS {
            for (index, word) in words.split(' ').enumerate().filter(|(_, word)| *word != "_") {
                self.line(format_args!("{structure}.{word} equ {}", 4 * index));
            }
        }
        self.line(format_args!("go4kDLL_wrk.size equ 4 * ({LINE_HEAD_WORDS} + MAX_DELAY)"));
        self.line(format_args!("go4k_instrument.size equ 4 * {VOICE_WORDS}"));
        self.line("go4k_synth.size equ go4k_instrument.size * MAX_VOICES * (MAX_INSTRUMENTS + 1)");
    }

    /// A unit's id, the macro that packs its values, and their offsets once unpacked. They follow the switches,
    /// so that one can be changed by hand.
    fn kind(&mut self, &Kind { name, id, arguments }: &Kind) {
        self.line(format_args!("\n%define GO4K_{name}_ID {id}\n%macro GO4K_{name} {}", arguments.len()));
        self.each(arguments, |index, it| format!("{} %{}", if it.is_wide { "dw" } else { "db" }, index + 1));
        self.line(format_args!("%endmacro\nstruc go4k{name}_val"));
        self.each(arguments, |_, it| format!(".{}: resd 1", it.field));
        self.line("    .size:\nendstruc");
    }

    fn each(&mut self, arguments: &[Argument], line: impl Fn(usize, &Argument) -> String) {
        for (index, argument) in arguments.iter().enumerate() {
            let line = line(index, argument);
            match argument.switch {
                Some(switch) => self.line(format_args!("%ifdef GO4K_USE_{switch}\n    {line}\n%endif")),
                None => self.line(format_args!("    {line}")),
            }
        }
    }

    fn tables(&mut self, tables: &Tables, bank: &Bank) {
        let programs = &tables.programs.commands;
        self.line("\nIMAGO_TABLE 1\ngo4k_patterns:");
        for pattern in &tables.patterns {
            let byte = |&byte: &u8| if byte == HOLD { "HLD".into() } else { byte.to_string() };
            self.rows("db", pattern.iter().map(byte).collect());
        }

        self.line("\nIMAGO_TABLE 2\ngo4k_pattern_lists:");
        for (list, (number, _)) in tables.lists.iter().zip(programs) {
            self.line(remark(bank, *number));
            self.rows("db", list.iter().map(u8::to_string).collect());
        }

        self.line("\nIMAGO_TABLE 3\ngo4k_synth_instructions:");
        self.programs(programs, bank, "CMDDEF", |command| format!("db GO4K_{}_ID", command.kind.name));
        self.line("\nIMAGO_TABLE 4\ngo4k_synth_parameter_values:");
        self.programs(programs, bank, "PARAMDEF", |Command { kind, values }| {
            let arguments =
                kind.arguments.iter().zip(values).map(|(it, value)| format!("{}({})", it.name, spell(value)));
            format!("GO4K_{} {}", kind.name, arguments.collect::<Vec<_>>().join(", "))
        });

        self.line("\nIMAGO_TABLE 5\n_go4k_delay_times:");
        self.rows("dw", tables.programs.delay_frames.iter().map(u16::to_string).collect());
    }

    fn rows(&mut self, directive: &str, items: Vec<String>) {
        items.chunks(32).for_each(|row| self.line(format_args!("    {directive} {}", row.join(", "))));
    }

    fn programs(
        &mut self,
        programs: &[(usize, Vec<Command>)],
        bank: &Bank,
        block: &str,
        line: fn(&Command) -> String,
    ) {
        for (position, (number, commands)) in programs.iter().enumerate() {
            let label = if position + 1 == programs.len() {
                "Global".into()
            } else {
                format!("Instrument{position}")
            };
            self.line(format_args!("{}\nGO4K_BEGIN_{block}({label})", remark(bank, *number)));
            commands.iter().for_each(|command| self.line(format_args!("    {}", line(command))));
            self.line(format_args!("GO4K_END_{block}"));
        }
    }
}

fn spell(value: &Value) -> String {
    let number = value.number.or(value.flags.is_empty().then_some(0)).map(|number| number.to_string());
    number
        .into_iter()
        .chain(value.flags.iter().map(|(name, _)| name.to_string()))
        .collect::<Vec<_>>()
        .join("|")
}

/// A comment that names a program. A line break would end it, and a backslash would draw the next line into it.
fn remark(bank: &Bank, number: usize) -> String {
    let is_plain = |letter: char| (letter.is_ascii_graphic() && letter != '\\') || letter.is_alphanumeric();
    let name = bank.instruments.get(number).map_or("", |instrument| &instrument.name);
    let name: String =
        name.chars().take(64).map(|letter| if is_plain(letter) { letter } else { ' ' }).collect();
    format!("; {} {name}", crate::files::place(number)).trim_end().into()
}
