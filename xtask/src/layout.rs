//! The files that make a CLAP or VST3 bundle on each system, and the app's on macOS.

use std::fs;
use std::path::Path;

use anyhow::Result;
use imago_manifest::Manifest;

use crate::platform::{Platform, System};
use crate::replace::copy;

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

/// The processor, as the folder inside a VST3 bundle names it.
fn vst3_arch(platform: &Platform) -> &str {
    match (platform.system, platform.arch.as_str()) {
        (System::Windows, "aarch64") => "arm64",
        (System::Linux, "x86") => "i386",
        (_, arch) => arch,
    }
}

/// Makes `bundle`, a file or a folder, from the built library.
pub(crate) fn write(
    manifest: &Manifest,
    format: Format,
    platform: &Platform,
    library: &Path,
    bundle: &Path,
) -> Result<()> {
    let (name, arch, contents) = (&manifest.name, vst3_arch(platform), bundle.join("Contents"));
    let binary = match (platform.system, format) {
        (System::MacOs, _) => contents.join("MacOS").join(name),
        (_, Format::Clap) => bundle.to_owned(),
        (System::Linux, Format::Vst3) => contents.join(format!("{arch}-linux/{name}.so")),
        (System::Windows, Format::Vst3) => contents.join(format!("{arch}-win/{name}.vst3")),
    };
    copy(library, &binary)?;
    if platform.system == System::MacOs {
        describe(manifest, &contents, format.extension(), "BNDL")?;
    }
    Ok(())
}

/// Makes a macOS app from the built program.
pub(crate) fn write_app(manifest: &Manifest, program: &Path, bundle: &Path) -> Result<()> {
    let contents = bundle.join("Contents");
    copy(program, &contents.join("MacOS").join(&manifest.name))?;
    describe(manifest, &contents, "app", "APPL")
}

fn describe(manifest: &Manifest, contents: &Path, extension: &str, kind: &str) -> Result<()> {
    fs::write(contents.join("Info.plist"), property_list(manifest, extension, kind))?;
    Ok(fs::write(contents.join("PkgInfo"), format!("{kind}????"))?)
}

fn property_list(manifest: &Manifest, extension: &str, kind: &str) -> String {
    let identifier = format!("{}.{extension}", manifest.bundle_id);
    let entries = [
        ("CFBundleExecutable", manifest.name.as_str()),
        ("CFBundleIdentifier", &identifier),
        ("CFBundleName", &manifest.name),
        ("CFBundlePackageType", kind),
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
            write(
                &manifest(),
                format,
                &Platform { system, arch: arch.into(), target: None },
                &library,
                &bundle,
            )
            .unwrap();
            assert_eq!(fs::read_to_string(folder.path().join(expected)).unwrap(), "code", "{expected}");
            assert_eq!(bundle.join("Contents/Info.plist").exists(), system == MacOs);
        }
    }

    #[test]
    fn the_property_list_has_our_id_and_keeps_text_as_text() {
        let mut manifest = manifest();
        manifest.version = "1 <&>".into();
        let list = property_list(&manifest, "vst3", "BNDL");
        assert!(list.contains("<key>CFBundleIdentifier</key><string>imago.plugins.vst3</string>"));
        assert!(list.contains("<key>CFBundleVersion</key><string>1 &lt;&amp;&gt;</string>"));
    }
}
