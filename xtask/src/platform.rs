//! The system and processor that a bundle is made for.

use std::env::consts::{ARCH, OS};

use anyhow::{Result, bail};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum System {
    Linux,
    Windows,
    MacOs,
}

impl System {
    pub(crate) fn current() -> Result<Self> {
        Self::named_in(OS)
    }

    fn named_in(text: &str) -> Result<Self> {
        Ok(match text {
            _ if text.contains("linux") => Self::Linux,
            _ if text.contains("windows") => Self::Windows,
            _ if text == "macos" || text.ends_with("apple-darwin") => Self::MacOs,
            _ => bail!("plugins can be bundled for Linux, Windows and macOS, but not for `{text}`"),
        })
    }

    pub(crate) fn program(self, stem: &str) -> String {
        format!("{stem}{}", if self == Self::Windows { ".exe" } else { "" })
    }

    pub(crate) fn library_prefix(self) -> &'static str {
        if self == Self::Windows { "" } else { "lib" }
    }

    pub(crate) fn library_suffix(self) -> &'static str {
        match self {
            Self::Linux => ".so",
            Self::Windows => ".dll",
            Self::MacOs => ".dylib",
        }
    }

    pub(crate) fn library(self, stem: &str) -> String {
        format!("{}{stem}{}", self.library_prefix(), self.library_suffix())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Platform {
    pub(crate) system: System,
    /// As Rust names it.
    pub(crate) arch: String,
    /// The one that the user asked for, if any.
    pub(crate) target: Option<String>,
}

impl Platform {
    pub(crate) const MACS: [&str; 2] = ["aarch64-apple-darwin", "x86_64-apple-darwin"];

    pub(crate) fn current() -> Result<Self> {
        let system = System::current()?;
        let arch = if system == System::MacOs { "universal" } else { ARCH };
        Ok(Self { system, arch: arch.into(), target: None })
    }

    pub(crate) fn of(target: &str) -> Result<Self> {
        let arch = target.split('-').next().unwrap_or_default().replace("i686", "x86");
        Ok(Self { system: System::named_in(target)?, arch, target: Some(target.into()) })
    }

    /// What Cargo is asked to build for. None means this machine.
    pub(crate) fn targets(&self) -> Vec<&str> {
        match &self.target {
            None if self.system == System::MacOs => Self::MACS.into(),
            target => target.as_deref().into_iter().collect(),
        }
    }

    /// Such as `linux-x86_64`.
    pub(crate) fn name(&self) -> String {
        format!("{:?}-{}", self.system, self.arch).to_lowercase()
    }
}
