//! The hosts, and what the tests play in them.

#[cfg(target_os = "linux")]
pub mod ardour;
pub mod audio;
pub mod bundle;
pub mod clap;
#[cfg(target_os = "linux")]
pub mod desk;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub mod heap;
#[cfg(target_os = "linux")]
mod panel;
pub mod performance;
pub mod process;
#[cfg(target_os = "linux")]
pub mod screen;
pub mod script;
