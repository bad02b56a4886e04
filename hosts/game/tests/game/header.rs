//! Generates `include/imago.h` from the `pub` items in `src/c/`, and holds the committed one to that.

use std::path::Path;
use std::{env, fs};

use crate::support::CRATE;

const FILES: [&str; 4] = ["results", "lifetime", "params", "playing"];

const OPENING: &str = r#"/* Imago's C API. This file is generated from hosts/game/src/c; docs/games.md is the manual.
 *
 * Any thread may call any function, and a change acts at the start of the next imago_render. Functions that are
 * marked real-time never allocate or wait; keep the others, except notes, off the audio thread. Text is UTF-8.
 * A null pointer is refused. Any other must point to what its type says, and a handle must not have been destroyed.
 */
#ifndef IMAGO_H
#define IMAGO_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* An instrument, which plays by itself until it is sent a note, or an effect. */
typedef struct Imago Imago;
"#;

const CLOSING: &str = "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n";

fn declare(name: &str, rust: &str) -> String {
    if let Some(target) = rust.strip_prefix("*const ") {
        return format!("const {}", declare(&format!("*{name}"), target));
    }
    if let Some(target) = rust.strip_prefix("*mut ") {
        return declare(&format!("*{name}"), target);
    }
    if let Some((item, length)) = rust.strip_prefix('[').and_then(|array| array.split_once("; ")) {
        return declare(&format!("{name}[{length}"), item);
    }
    let plain = match rust {
        "" | "c_void" => "void",
        "c_char" => "char",
        "f32" => "float",
        "i32" => "int32_t",
        "u8" => "uint8_t",
        "u32" => "uint32_t",
        "usize" => "size_t",
        own if own.starts_with("Imago") => own,
        other => panic!("`{other}` has no C type"),
    };
    format!("{plain} {name}")
}

/// From `name: Type`.
fn typed(pair: &str) -> String {
    let (name, rust) = pair.trim().trim_end_matches(',').split_once(": ").unwrap();
    declare(name, rust)
}

/// From what follows `fn`, up to the body.
fn function(signature: &str) -> String {
    let (name, rest) = signature.split_once('(').unwrap();
    let (arguments, result) = rest.split_once(')').unwrap();
    let arguments: Vec<_> = arguments.split(',').filter(|pair| !pair.trim().is_empty()).map(typed).collect();
    let arguments = if arguments.is_empty() { "void".into() } else { arguments.join(", ") };
    format!("{}({arguments});", declare(name, result.trim_matches([' ', '-', '>', '{'])))
}

fn translate(source: &str) -> String {
    let (mut header, mut docs, mut lines) = (String::new(), Vec::new(), source.lines().map(str::trim));
    let mut open_struct = None;
    while let Some(line) = lines.next() {
        if let Some(doc) = line.strip_prefix("/// ") {
            docs.push(doc);
            continue;
        } else if line.starts_with("#[") {
            continue;
        }
        let docs = std::mem::take(&mut docs).join("\n * ");
        let Some(item) = line.strip_prefix("pub ") else {
            header.extend(open_struct.take().map(|name| format!("}} {name};\n")));
            continue;
        };
        let (lead, indent) = if open_struct.is_some() { ("", "    ") } else { ("\n", "") };
        let declaration = if open_struct.is_some() {
            format!("{};", typed(item))
        } else if let Some(name) = item.strip_prefix("struct ") {
            open_struct = name.strip_suffix(" {");
            format!("typedef struct {name}")
        } else if let Some(alias) = item.strip_prefix("type ") {
            format!("typedef {};", typed(&alias.replace(" =", ":").replace(';', "")))
        } else if let Some((name, rest)) = item.strip_prefix("const ").and_then(|it| it.split_once(':')) {
            format!("#define {name} {}", rest.split_once("= ").unwrap().1.trim_end_matches(';'))
        } else {
            let mut signature = item.split_once("extern \"C\" fn ").unwrap().1.to_owned();
            while !signature.ends_with('{') {
                signature += lines.next().unwrap();
            }
            function(&signature)
        };
        let comment = if docs.is_empty() { docs } else { format!("{indent}/* {docs} */\n") };
        header += &format!("{lead}{comment}{indent}{declaration}\n");
    }
    header
}

#[test]
fn the_header_is_fresh() {
    let (folder, path) = (Path::new(CRATE).join("src/c"), Path::new(CRATE).join("include/imago.h"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), FILES.len() + 1, "add the new file to FILES");
    let items = FILES.map(|name| translate(&fs::read_to_string(folder.join(format!("{name}.rs"))).unwrap()));
    let fresh = format!("{OPENING}{}{CLOSING}", items.concat());
    if env::var_os("IMAGO_WRITE_HEADER").is_some() {
        fs::write(&path, &fresh).unwrap();
    }
    let is_fresh = fs::read_to_string(path).unwrap().lines().eq(fresh.lines());
    assert!(is_fresh, "imago.h is stale: run this test with IMAGO_WRITE_HEADER=1");
}
