//! Writes `docs/parameters.md` from the parameter tables. Run it with `cargo xtask docs`.

use std::{fs, io};

use imago_core::{Descriptor, Param, ParamKind};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/parameters.md");

const INTRODUCTION: &str = "\
<!-- `cargo xtask docs` writes this page from the parameter tables. Edit those, not this. -->

# Parameters

An id is what `--set`, `--automate` and preset files use; a name is what a host shows. Values are written
here as on the panel, and `--set` takes them so, as in `volume=50%`. A number with no unit is in hertz or
seconds where those apply, an amount runs from 0 to 1, and choices count from 1.
";

fn main() -> io::Result<()> {
    fs::write(PAGE, page())?;
    println!("Wrote docs/parameters.md");
    Ok(())
}

fn page() -> String {
    imago_catalog::ALL.iter().fold(INTRODUCTION.to_owned(), |page, descriptor| page + &chapter(descriptor))
}

fn chapter(Descriptor { id, name, summary, params, .. }: &Descriptor) -> String {
    let mut text = format!("\n## {name} (`{id}`)\n\n{summary}\n");
    for group in params.chunk_by(|a, b| a.group == b.group) {
        text += &format!("\n### {name}: {}\n\n", group[0].group);
        text += "| Id | Name | Values | Default | Meaning |\n|---|---|---|---|---|\n";
        text.extend(group.iter().map(row));
    }
    text
}

fn row(param: &Param) -> String {
    let values = match param.kind {
        ParamKind::Choice(names) => names.join(", "),
        ParamKind::Switch => "off, on".into(),
        _ => format!("{} to {}", param.format(param.min), param.format(param.max)),
    };
    let cells = [param.name, &values, &param.format(param.default), param.help];
    format!("| `{}` | {} |\n", param.id, cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_is_up_to_date() {
        // Git may check it out with CRLF.
        let written = fs::read_to_string(PAGE).unwrap().replace('\r', "");
        assert!(written == page(), "docs/parameters.md is stale: run `cargo xtask docs`");
    }
}
