//! The licences of everything that is compiled into what ships.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::command::read;
use crate::compile::{GAME, PROGRAMS};
use crate::platform::Platform;
use crate::workspace::Workspace;

const PREFACE: &str = "\
Imago contains Rust's standard library (MIT or Apache-2.0), the Inter typeface, and the packages below, unchanged.
The source of each is at its address, and in Rust's package registry under its name and version.

";

pub(super) fn gather(workspace: &Workspace, platform: &Platform) -> Result<String> {
    let mut tree = workspace.cargo("tree --edges normal,no-proc-macro --prefix none");
    tree.args(PROGRAMS.iter().chain([&GAME]).flat_map(|package| ["--package", package]));
    let mut metadata = workspace.cargo("metadata --format-version=1");
    for target in platform.targets() {
        tree.args(["--target", target]);
        metadata.args(["--filter-platform", target]);
    }
    if platform.targets().is_empty() {
        metadata.args(["--filter-platform", "host-tuple"]);
    }
    let tree = read(&mut tree)?;
    let used: BTreeSet<Vec<&str>> = tree.lines().map(|line| line.split(' ').take(2).collect()).collect();
    let metadata: Value = serde_json::from_str(&read(&mut metadata)?)?;

    let mut notices = String::from(PREFACE);
    let font_licence = fs::read_to_string(workspace.root.join("assets/fonts/OFL.txt"))?;
    let mut users_of = BTreeMap::from([(font_licence.trim().to_owned(), vec!["Inter"])]);
    for package in metadata["packages"].as_array().context("Cargo's metadata is incomplete")? {
        let field = |key| package[key].as_str().unwrap_or_default();
        let (name, version) = (field("name"), format!("v{}", field("version")));
        if package["source"].is_null() || !used.contains(&vec![name, &version]) {
            continue;
        }
        writeln!(notices, "{name} {version}: {} {}", field("license"), field("repository"))?;
        let texts = licence_texts(&Path::new(field("manifest_path")).with_file_name(""));
        if texts.is_empty() {
            let authors = package["authors"].as_array().into_iter().flatten().filter_map(Value::as_str);
            let authors = Some(authors.collect::<Vec<_>>().join(", ")).filter(|it| !it.is_empty());
            let holder = authors.as_deref().unwrap_or("its contributors");
            writeln!(
                notices,
                "    Copyright {holder}. The package has no licence file; the standard text applies."
            )?;
        }
        texts.into_iter().for_each(|text| users_of.entry(text).or_default().push(name));
    }
    for (text, users) in users_of {
        writeln!(notices, "\n{:=<80}\n{}\n\n{text}", "", users.join(", "))?;
    }
    Ok(notices)
}

/// Those of a package, and of any fonts in it.
fn licence_texts(package: &Path) -> BTreeSet<String> {
    let files =
        |folder: &str| fs::read_dir(package.join(folder)).into_iter().flatten().flatten().map(|it| it.path());
    let is_licence = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        ["LICEN", "COPYING", "COPYRIGHT", "NOTICE"].iter().any(|part| name.contains(part))
    };
    let of_fonts = files("fonts").filter(|path| path.extension().is_some_and(|it| it == "txt"));
    let paths = files("").filter(|path| is_licence(path)).chain(files("LICENSES")).chain(of_fonts);
    let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).replace('\r', "").trim().to_owned();
    paths.filter_map(|path| fs::read(path).ok()).map(text).collect()
}
