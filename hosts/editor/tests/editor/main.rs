//! The editor as a user meets it: by mouse and keyboard, with a recording host and a real engine.

mod attachment;
mod effects;
mod gestures;
mod header;
mod legibility;
mod library;
mod live;
mod looks;
mod pictures;
mod presets;
mod rig;
mod score;
mod stack;
#[path = "../../examples/screenshot/studio/mod.rs"]
mod studio;
mod typing;
mod undo;
