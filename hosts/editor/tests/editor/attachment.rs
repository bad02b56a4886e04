//! The bar that loads a user's sample.

use std::sync::Arc;

use egui::Role;
use imago_core::Attachment;
use imago_editor::{AttachmentStatus, Host};

use crate::rig::Rig;

pub struct Nothing;

impl imago_core::Content for Nothing {
    fn to_bytes(&self) -> Vec<u8> {
        Vec::new()
    }
}

fn report(rig: &mut Rig, name: &str, error: Option<&str>) {
    let current = Some(Attachment::new(name, Arc::new(Nothing)));
    rig.host().attachment.replace(AttachmentStatus { current, is_busy: false, error: error.map(Into::into) });
    rig.window.run_steps(2);
}

#[test]
fn it_asks_the_host_to_browse_shows_the_outcome_and_goes_back() {
    let mut rig = Rig::new(imago_catalog::find("k88").unwrap());
    assert!(!rig.shows("Built-in"));
    rig.click(Role::Button, "Load sample");
    assert!(rig.host().attachment().is_busy && rig.shows("Loading…"));

    report(&mut rig, "cello.flac", None);
    assert!(rig.shows("cello.flac"));
    report(&mut rig, "cello.flac", Some("song.wav: it is too long"));
    assert!(rig.shows("song.wav: it is too long"));

    rig.click(Role::Button, "Built-in");
    assert!(rig.host().attachment().current.is_none() && !rig.shows("song.wav"));
}

#[test]
fn a_very_long_name_covers_nothing() {
    let mut rig = Rig::new(imago_catalog::find("k88").unwrap());
    report(&mut rig, &"very long ".repeat(100), None);
    let texts = rig.texts();
    let name = texts.iter().find(|text| text.text.starts_with("very long")).unwrap();
    assert_eq!(texts.iter().filter(|text| text.ink.intersects(name.ink)).count(), 1);
}
