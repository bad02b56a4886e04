//! Imago for games. One library holds a C API (`include/imago.h`), FMOD's plugins and Unity's, and all three
//! play through an [`Instance`], as a Rust game can.
//!
//! ```
//! use imago_game::Instance;
//!
//! let music = Instance::new("score", 48_000)?;
//! music.load_preset("Boss Fight")?;
//! for param in music.params() {
//!     println!("{} runs from {} to {}", param.id, param.min, param.max);
//! }
//! let intensity = music.find_param("intensity")?;
//!
//! let mut block = [0.0; 2 * 4800];
//! std::thread::scope(|threads| {
//!     // The audio thread renders while the game's thread steers.
//!     let audio = threads.spawn(|| music.render(&mut block, 2));
//!     music.set(intensity, 0.8)?;
//!     audio.join().unwrap()
//! })?;
//! assert!(block.iter().any(|&sample| sample != 0.0));
//! # Ok::<(), imago_game::Error>(())
//! ```

mod c;
mod error;
mod fmod;
mod foreign;
mod instance;
mod mailbox;
mod offer;
mod params;
mod plugin;
mod renderer;
mod unity;

pub use error::{Error, ErrorKind};
pub use instance::Instance;
pub use params::ParamInfo;
