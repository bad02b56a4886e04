//! Plays every installed plugin in both formats, and opens its editor. `cargo xtask wine` runs it.

#![allow(unsafe_code, reason = "a host calls foreign code throughout")]

#[cfg(windows)]
#[path = "../../hosts/support/clap/callbacks.rs"]
mod callbacks;
#[cfg(windows)]
mod clap;
#[cfg(windows)]
mod trial;
#[cfg(windows)]
mod vst3;
#[cfg(windows)]
mod window;

#[cfg(windows)]
fn main() -> anyhow::Result<()> {
    trial::run()
}

#[cfg(not(windows))]
fn main() -> Result<(), &'static str> {
    Err("this host runs on Windows, or under `cargo xtask wine`")
}
