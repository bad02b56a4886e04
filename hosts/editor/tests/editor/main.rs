//! The editor as a user meets it: by mouse and keyboard, with a recording host and a real engine.

mod attachment;
mod effects;
mod gestures;
mod legibility;
mod live;
mod pictures;
mod presets;
mod rig;
mod score;
mod stack;
mod typing;
mod undo;
