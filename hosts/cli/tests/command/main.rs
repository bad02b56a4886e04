//! The built command, run as a user runs it.

mod check;
mod effects;
mod export;
mod files;
mod listing;
mod midi;
mod patches;
mod play;
mod presets;
mod rendering;
mod sample;
mod scores;
mod sound;
mod studio;
