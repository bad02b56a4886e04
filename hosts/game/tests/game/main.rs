//! The library for games. Small hosts in C load the bundled files, and the rest call the Rust API.

#[cfg(unix)]
mod c_api;
#[cfg(unix)]
mod engines;
#[cfg(unix)]
mod fmod;
mod header;
mod rust_api;
mod support;
#[cfg(unix)]
mod unity;
