//! The Csound and Faust programs that do the same work, from `../shared/peers`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use imago_testkit::cpu;

pub enum Peer {
    /// A Csound file and its options.
    Csound(&'static str, &'static [&'static str]),
    /// A Faust file, and how many runs of it do the workload's work.
    Faust(&'static str, u32),
}

/// A command line that is ready to be timed, and how many times it has to run.
pub struct Prepared(Vec<OsString>, u32);

impl Peer {
    /// Finds the peer, or says why it cannot run.
    pub fn prepare(&self) -> Result<Prepared, String> {
        match self {
            Self::Csound(file, options) => {
                let file = peer_file(file)?;
                run(&["csound".into(), "--version".into()])?;
                let words = ["csound"].iter().chain(*options).map(OsString::from);
                Ok(Prepared(words.chain([file.into()]).collect(), 1))
            }
            Self::Faust(file, runs) => {
                let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file).with_extension("peer");
                let source = program.with_extension("cpp");
                let (main, file) = (peer_file("faust-main.cpp")?, peer_file(file)?);
                run(&[
                    "faust".into(),
                    "-a".into(),
                    main.into(),
                    file.into(),
                    "-o".into(),
                    source.clone().into(),
                ])?;
                let compiler = ["g++", "-O3", "-march=native", "-ffast-math", "-o"].map(OsString::from);
                run(&[&compiler[..], &[program.clone().into(), source.into()]].concat())?;
                Ok(Prepared(vec![program.into()], *runs))
            }
        }
    }
}

impl Prepared {
    pub fn cpu_seconds(&self) -> Option<f64> {
        let start = cpu::children_seconds();
        (0..self.1).try_for_each(|_| run(&self.0)).ok()?;
        Some(cpu::children_seconds() - start)
    }
}

fn peer_file(name: &str) -> Result<PathBuf, String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/peers").join(name);
    if path.exists() { Ok(path) } else { Err(format!("../shared/peers/{name} is missing")) }
}

fn run(words: &[OsString]) -> Result<(), String> {
    let program = words[0].to_string_lossy();
    match Command::new(&words[0]).args(&words[1..]).stdout(Stdio::null()).stderr(Stdio::null()).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{program} ended with {status}")),
        Err(error) => Err(format!("install {program} ({error})")),
    }
}
