//! The built bundles in hosts that others wrote. Every test covers every plugin in `bundle.toml`.

#[cfg(target_os = "linux")]
mod app;
#[cfg(target_os = "linux")]
mod ardour;
mod attachment;
mod automation;
mod effects;
mod expression;
#[cfg(target_os = "linux")]
mod faults;
mod identity;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod inspect;
mod notes;
#[cfg(target_os = "linux")]
mod packages;
mod playback;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod resources;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod soak;
mod state;
mod support;
mod transport;
mod validator;
#[cfg(target_os = "linux")]
mod window;
#[cfg(target_os = "linux")]
mod zoom;
