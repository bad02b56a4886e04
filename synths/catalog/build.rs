//! Embeds every file of `assets/presets/ID/` and `assets/scores/`, so that adding a preset takes no code.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("../../assets/presets");
    println!("cargo::rerun-if-changed={}", root.display());
    let mut rows = String::new();
    let scores = root.with_file_name("scores");
    println!("cargo::rerun-if-changed={}", scores.display());
    for folder in sorted_entries(&root)?.iter().filter(|path| path.is_dir()).chain([&scores]) {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let id = if *folder == scores { "score" } else { &name };
        let files = sorted_entries(folder)?
            .into_iter()
            .filter(|path| path.extension().is_some_and(|it| it == "toml"));
        // TOML cannot hold the character between them.
        let texts = files.map(fs::read_to_string).collect::<io::Result<Vec<_>>>()?.join("\0");
        let _ =
            writeln!(rows, "({id:?}, &{:?}),", miniz_oxide::deflate::compress_to_vec(texts.as_bytes(), 10));
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("presets.rs"), format!("&[{rows}]"))
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
