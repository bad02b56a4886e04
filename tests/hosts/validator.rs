//! clap-validator, where it is installed.

use std::process::Command;

use crate::support::bundle::bundle;
use crate::support::process::{output_of, require};

fn validator(arguments: &[&str]) {
    if require(Command::new("clap-validator").arg("--version"), "put it on PATH to run this test") {
        println!("{}", output_of(Command::new("clap-validator").args(arguments).arg(bundle("clap"))));
    }
}

#[test]
fn clap_validator_finds_no_failure() {
    validator(&["validate", "--only-failed"]);
}

#[test]
fn a_minute_of_fuzzing_finds_no_failure() {
    validator(&["fuzz", "--duration=60s", "--jobs=1"]);
}
