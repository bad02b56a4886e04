//! The panels of Imago's instruments, drawn with egui and independent of any plugin format.
//!
//! An [`Editor`] builds its controls from the instrument's parameter table and reports every change to a
//! [`Host`]. A file in `panels/` adds what the table cannot say: colours, rows and live pictures.

mod apology;
mod compare;
mod desk;
mod dice;
mod dump;
mod editor;
mod edits;
mod errands;
mod file_bar;
mod header;
mod history;
mod host;
mod icons;
mod keys;
mod latest;
mod layout;
mod paint;
mod panels;
mod pictures;
mod presets;
mod sound;
mod switcher;
mod theme;
mod widgets;

pub use apology::show_apology;
pub use editor::Editor;
pub use host::{AttachmentStatus, FileRequest, FileWork, Host, ZOOM_PERCENT};
pub use switcher::{SWITCHER_HEIGHT, show_switcher};
