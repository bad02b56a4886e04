//! The compiled engine against the interpreter, and against itself.

use imago_core::Dice;
use imago_dsp::simd::{Level, levels};
use imago_stack::{Classic, Interpreter, Machine};
use imago_testkit::{difference_db, peak};

use crate::random::{FRAMES, Maker};
use crate::{compiled, interpreted, play};

/// A steady step is rounded the same way again and again, so part of the error has one sign.
const BIAS: f32 = 0.1;

/// The interpreter, with an error in every word in every frame: that of adding it to a parameter in 32 bits.
struct Disturbed(Interpreter, Dice);

impl Classic for Disturbed {
    fn note_on(&mut self, instrument: usize, key: u8) {
        self.0.note_on(instrument, key);
    }

    fn note_off(&mut self, instrument: usize) {
        self.0.note_off(instrument);
    }

    fn set_bpm(&mut self, bpm: f32) {
        self.0.set_bpm(bpm);
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.0.render(left, right);
        self.0.disturb(|word| word + 2.0 * f32::EPSILON * word.abs().max(0.5) * (self.1.bipolar() + BIAS));
    }
}

/// Some banks are chaotic, or have an edge that the last bit moves by a frame. Such a bank may be further
/// off than -80 dB, but only as far as rounding noise throws the interpreter itself.
#[test]
fn random_banks_agree_with_the_interpreter() {
    const BANKS: usize = 400;
    let (mut sensitive, mut with_loops, mut findings) = (0, 0, Vec::new());
    for seed in 0..BANKS as u64 {
        let mut maker = Maker::new(seed, false);
        let (bank, song) = (maker.bank(), maker.song());
        let plain = interpreted(&bank, &song, FRAMES);
        assert!(peak(&plain) > 1e-4, "bank {seed} is silent");
        with_loops += usize::from(Machine::new(&bank, Level::new()).unwrap().node_counts()[2] > 0);
        let error_db = difference_db(&compiled(&bank, &song, FRAMES), &plain);
        if error_db > -80.0 {
            sensitive += 1;
            let mut thrown_db = (0..8).map(|stream| {
                let mut disturbed = Disturbed(Interpreter::new(&bank), Dice::new(seed, stream));
                difference_db(&play(&mut disturbed, &song, FRAMES, || 1), &plain)
            });
            if !thrown_db.any(|thrown_db| error_db < thrown_db + 3.0) {
                findings.push(format!("bank {seed} is off by {error_db:.1} dB"));
            }
        }
    }
    println!("of {BANKS} banks, {with_loops} have true loops and {sensitive} are further off than -80 dB");
    assert!(findings.is_empty(), "{findings:#?}");
    assert!(sensitive < BANKS * 3 / 100 && with_loops > BANKS / 2);
}

#[test]
fn neither_block_size_nor_vector_level_changes_a_bit_and_the_output_is_sane() {
    for seed in 0..160 {
        let mut maker = Maker::new(seed, seed % 2 == 1);
        let (bank, song) = (maker.bank(), maker.song());
        let reference = compiled(&bank, &song, FRAMES);
        assert!(peak(&reference) <= 1.0 && peak(&interpreted(&bank, &song, FRAMES)) <= 1.0, "bank {seed}");

        let mut dice = Dice::new(seed, 0);
        for (index, (name, level)) in levels().into_iter().enumerate() {
            let mut machine = Machine::new(&bank, level).unwrap();
            let most = [1, 9, 400][(index + seed as usize) % 3];
            let output = play(&mut machine, &song, FRAMES, || 1 + dice.below(most) as usize);
            let differs = output.iter().zip(&reference).position(|(a, b)| a.to_bits() != b.to_bits());
            assert_eq!(differs, None, "bank {seed} on {name}, in blocks of up to {most}");

            machine.reset();
            assert!(play(&mut machine, &song, FRAMES, || 4096) == reference, "bank {seed} after a reset");
        }
    }
}
