//! The packages of all three systems, from stand-ins for the built files.

use std::cell::RefCell;
use std::fs::File;

use imago_manifest::Manifest;
use tempfile::TempDir;

use super::*;
use crate::bundle::{Options, lay_out};
use crate::platform::Platform;
use crate::replace::files_in;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Also returns the names of what was signed.
fn bundle(target: &str) -> (TempDir, Bundled, Vec<String>) {
    let (scratch, platform) = (TempDir::new().unwrap(), Platform::of(target).unwrap());
    let (built, folder, system) =
        (scratch.path().join("built"), scratch.path().join("bundled"), platform.system);
    for name in [system.library("imago_plugin"), system.program("imago"), system.program("imago-app")] {
        write(&built.join(&name), &name).unwrap();
    }
    write(&folder.join(NOTICES), "notices").unwrap();
    let bundled =
        Bundled { manifest: Manifest::load(root()).unwrap(), platform, options: Options::default(), folder };
    let signed = RefCell::new(Vec::new());
    let sign = |path: &Path| {
        signed.borrow_mut().push(path.file_name().unwrap().to_string_lossy().into());
        Ok(())
    };
    lay_out(&bundled, &built, sign).unwrap();
    (scratch, bundled, signed.into_inner())
}

#[test]
fn without_its_tool_the_installer_is_gone_and_the_archive_is_there() {
    let (_scratch, bundled, _) = bundle("x86_64-pc-windows-gnu");
    let installer = Installer { tool: "no-such-tool", ..installer(&bundled) };
    write(&bundled.folder.join(&installer.file_name), "stale").unwrap();
    pack(root(), &bundled, &installer).unwrap();
    assert!(!bundled.folder.join(&installer.file_name).exists());

    let name = format!("{}.zip", stem(&bundled));
    let mut archive = zip::ZipArchive::new(File::open(bundled.folder.join(&name)).unwrap()).unwrap();
    let plugin = archive.by_name(&format!("{}/Imago.vst3/Contents/x86_64-win/Imago.vst3", stem(&bundled)));
    assert_eq!(std::io::read_to_string(plugin.unwrap()).unwrap(), "imago_plugin.dll");
    let sums = fs::read_to_string(bundled.folder.join("SHA256SUMS")).unwrap();
    assert_eq!(&sums[64..], format!("  {name}\n"));
}

#[test]
fn a_mac_gets_signed_bundles_with_property_lists_where_hosts_look() {
    let (scratch, bundled, signed) = bundle("aarch64-apple-darwin");
    assert_eq!(signed, ["Imago.clap", "Imago.vst3", "imago", "Imago.app"]);
    let (contents, work) = (scratch.path().join("contents"), scratch.path().join("work"));
    gather(root(), &bundled, &contents).unwrap();
    macos::lay_out(&bundled, &contents, &work).unwrap();

    let (disk, read) = (work.join("root"), |path: &Path| plist::Value::from_file(path).unwrap());
    let components = read(&work.join("components.plist")).into_array().unwrap();
    let expected = [
        ("Library/Audio/Plug-Ins/CLAP/Imago.clap", "imago.plugins.clap", "BNDL", "libimago_plugin.dylib"),
        ("Library/Audio/Plug-Ins/VST3/Imago.vst3", "imago.plugins.vst3", "BNDL", "libimago_plugin.dylib"),
        ("Applications/Imago.app", "imago.plugins.app", "APPL", "imago-app"),
    ];
    assert_eq!(components.len(), expected.len());
    for (component, (path, id, kind, code)) in components.iter().zip(expected) {
        let component = component.as_dictionary().unwrap();
        assert_eq!(component["RootRelativeBundlePath"].as_string(), Some(path));
        assert_eq!(component["BundleIsRelocatable"].as_boolean(), Some(false));
        let contents = disk.join(path).join("Contents");
        let facts = read(&contents.join("Info.plist")).into_dictionary().unwrap();
        let fact = |key: &str| facts[&format!("CFBundle{key}")].as_string().unwrap();
        assert_eq!(["Identifier", "PackageType", "Version"].map(fact), [id, kind, &bundled.manifest.version]);
        assert_eq!(fs::read_to_string(contents.join("MacOS").join(fact("Executable"))).unwrap(), code);
    }
    let files = files_in(&disk).unwrap();
    for file in ["usr/local/bin/imago", "Library/Documentation/Imago/THIRD-PARTY-NOTICES.txt"] {
        assert!(files.contains(&file.into()), "{file}");
    }
}

#[test]
fn a_description_cannot_add_a_field_to_the_debian_package() {
    let (_scratch, mut bundled, _) = bundle("aarch64-unknown-linux-gnu");
    bundled.manifest.plugins[0].description = "Two\n\nEssential: yes".into();
    let control = debian::control(&bundled, 1);
    assert!(
        control.contains("\nArchitecture: arm64\n")
            && control.contains("\n  Imago BOB: Two Essential: yes\n")
    );
}
