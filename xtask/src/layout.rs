//! The files that make a CLAP or VST3 bundle on each system.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use imago_manifest::Manifest;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Clap,
    Vst3,
}

impl Format {
    pub(crate) const ALL: [Self; 2] = [Self::Clap, Self::Vst3];

    fn extension(self) -> &'static str {
        match self {
            Self::Clap => "clap",
            Self::Vst3 => "vst3",
        }
    }

    pub(crate) fn file_name(self, manifest: &Manifest) -> String {
        format!("{}.{}", manifest.name, self.extension())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum System {
    Linux,
    Windows,
    MacOs,
}

#[derive(Clone, Copy)]
pub(crate) struct Platform {
    pub(crate) system: System,
    /// As Rust names it.
    arch: &'static str,
}

impl Platform {
    pub(crate) fn current() -> Result<Self> {
        let system = match OS {
            "linux" => System::Linux,
            "windows" => System::Windows,
            "macos" => System::MacOs,
            other => bail!("plugins can be bundled on Linux, Windows and macOS, but not on {other}"),
        };
        Ok(Self { system, arch: ARCH })
    }

    /// The processor, as the folder inside a VST3 bundle names it.
    fn vst3_arch(self) -> &'static str {
        match (self.system, self.arch) {
            (System::Windows, "aarch64") => "arm64",
            (System::Linux, "x86") => "i386",
            (_, arch) => arch,
        }
    }
}

/// Makes `bundle`, a file or a folder, from the built library.
pub(crate) fn write(
    manifest: &Manifest,
    format: Format,
    platform: Platform,
    library: &Path,
    bundle: &Path,
) -> Result<()> {
    let (name, arch, contents) = (&manifest.name, platform.vst3_arch(), bundle.join("Contents"));
    let binary = match (platform.system, format) {
        (System::MacOs, _) => contents.join("MacOS").join(name),
        (_, Format::Clap) => bundle.to_owned(),
        (System::Linux, Format::Vst3) => contents.join(format!("{arch}-linux/{name}.so")),
        (System::Windows, Format::Vst3) => contents.join(format!("{arch}-win/{name}.vst3")),
    };
    if let Some(folder) = binary.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::copy(library, &binary).with_context(|| format!("cannot copy {}", library.display()))?;
    if platform.system == System::MacOs {
        fs::write(contents.join("Info.plist"), property_list(manifest, format))?;
        fs::write(contents.join("PkgInfo"), "BNDL????")?;
    }
    Ok(())
}

fn property_list(manifest: &Manifest, format: Format) -> String {
    let identifier = format!("{}.{}", manifest.bundle_id, format.extension());
    let entries = [
        ("CFBundleExecutable", manifest.name.as_str()),
        ("CFBundleIdentifier", &identifier),
        ("CFBundleName", &manifest.name),
        ("CFBundlePackageType", "BNDL"),
        ("CFBundleShortVersionString", &manifest.version),
        ("CFBundleSignature", "????"),
        ("CFBundleVersion", &manifest.version),
    ];
    let entries = entries.map(|(key, value)| {
        let value = value.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        format!("  <key>{key}</key><string>{value}</string>\n")
    });
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\">\n<dict>\n{}  \
         <key>NSHighResolutionCapable</key><true/>\n</dict>\n</plist>\n",
        entries.concat()
    )
}

#[cfg(test)]
mod tests {
    use super::Format::{Clap, Vst3};
    use super::System::{Linux, MacOs, Windows};
    use super::*;

    fn manifest() -> Manifest {
        Manifest::parse(include_str!("../../bundle.toml")).unwrap()
    }

    #[test]
    fn the_library_lands_where_each_system_looks_for_it() {
        for (system, arch, format, expected) in [
            (Linux, "x86_64", Clap, "Imago.clap"),
            (Linux, "x86_64", Vst3, "Imago.vst3/Contents/x86_64-linux/Imago.so"),
            (Linux, "aarch64", Vst3, "Imago.vst3/Contents/aarch64-linux/Imago.so"),
            (Windows, "x86_64", Clap, "Imago.clap"),
            (Windows, "x86_64", Vst3, "Imago.vst3/Contents/x86_64-win/Imago.vst3"),
            (Windows, "aarch64", Vst3, "Imago.vst3/Contents/arm64-win/Imago.vst3"),
            (MacOs, "aarch64", Clap, "Imago.clap/Contents/MacOS/Imago"),
            (MacOs, "aarch64", Vst3, "Imago.vst3/Contents/MacOS/Imago"),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let library = folder.path().join("library");
            fs::write(&library, "code").unwrap();
            let bundle = folder.path().join(format.file_name(&manifest()));
            write(&manifest(), format, Platform { system, arch }, &library, &bundle).unwrap();
            assert_eq!(fs::read_to_string(folder.path().join(expected)).unwrap(), "code", "{expected}");
            assert_eq!(bundle.join("Contents/Info.plist").exists(), system == MacOs);
        }
    }

    #[test]
    fn the_property_list_has_our_id_and_keeps_text_as_text() {
        let mut manifest = manifest();
        manifest.version = "1 <&>".into();
        let list = property_list(&manifest, Vst3);
        assert!(list.contains("<key>CFBundleIdentifier</key><string>imago.plugins.vst3</string>"));
        assert!(list.contains("<key>CFBundleVersion</key><string>1 &lt;&amp;&gt;</string>"));
    }
}
