//! `list` and `params`.

use serde_json::{Value, json};

use crate::studio::Studio;

#[test]
fn list_has_a_line_for_each_instrument_with_its_id_first() {
    let (list, _) = Studio::new().run("list");
    let ids = list.lines().map(|line| line.split(' ').next().unwrap());
    assert!(ids.eq(imago_catalog::ALL.iter().map(|instrument| instrument.id)), "{list}");
}

#[test]
fn params_gives_every_table_in_full() {
    let studio = Studio::new();
    for instrument in imago_catalog::ALL {
        let (table, _) = studio.run(&format!("params {}", instrument.id));
        let (text, _) = studio.run(&format!("params {} --json", instrument.id));
        let entries: Vec<Value> = serde_json::from_str(&text).unwrap();
        assert_eq!(entries.len(), instrument.params.len());
        for (entry, param) in entries.iter().zip(instrument.params) {
            assert!(table.contains(&format!("\n  {} ", param.id)), "{table}");
            assert_eq!(["id", "name", "group"].map(|key| &entry[key]), [param.id, param.name, param.group]);
            let numbers = ["min", "max", "default"].map(|key| entry[key].as_f64().unwrap() as f32);
            assert_eq!(numbers, [param.min, param.max, param.default]);
        }
    }
}

#[test]
fn the_json_names_units_and_choices() {
    let entries: Vec<Value> = serde_json::from_str(&Studio::new().run("params BOB --json").0).unwrap();
    for (id, unit, choices) in [
        ("cutoff", "Hz", json!([])),
        ("resonance", "", json!([])),
        ("arp", "", json!(["off", "on"])),
        ("trigger", "", json!(["midi", "transport", "free"])),
    ] {
        let entry = entries.iter().find(|entry| entry["id"] == id).unwrap();
        assert_eq!((&entry["unit"], &entry["choices"]), (&json!(unit), &choices));
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let studio = Studio::new();
    for words in ["list", "params bob --json", "presets bob", "render bob --frames 9 -o a.wav"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status =
            studio.command(words).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert!(status.success(), "{words}: {status}");
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_commands_and_flags() {
    let studio = Studio::new();
    studio.write("imago.bash", studio.run("completions bash").0);
    let complete = |words: &str, before: &str, last: &str| {
        let script = format!(
            "source \"$0\"; COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); \
             _imago imago {last} {before}; echo ${{COMPREPLY[@]}}"
        );
        let bash =
            std::process::Command::new("bash").args(["-c", &script]).arg(studio.path("imago.bash")).output();
        String::from_utf8(bash.unwrap().stdout).unwrap()
    };
    assert_eq!(complete("imago ren", "imago", "ren"), "render\n");
    assert_eq!(complete("imago render bob --auto", "bob", "--auto"), "--automate\n");
    studio.assert_refuses("completions ksh", "possible values");
}
