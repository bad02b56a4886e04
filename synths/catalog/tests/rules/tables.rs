//! Parameter tables are well formed, and what projects depend on in them never changes.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use imago_core::{Kind, Param, ParamKind};

use crate::instruments;

#[test]
fn ids_and_names_are_unique_and_groups_are_whole() {
    for descriptor in instruments() {
        let distinct =
            |field: fn(&Param) -> &str| descriptor.params.iter().map(field).collect::<HashSet<_>>().len();
        assert_eq!(distinct(|param| param.id), descriptor.params.len(), "{}", descriptor.id);
        assert_eq!(distinct(|param| param.name), descriptor.params.len(), "{}", descriptor.id);
        assert_eq!(
            distinct(|param| param.group),
            descriptor.params.chunk_by(|a, b| a.group == b.group).count()
        );
        let last = if descriptor.kind == Kind::Effect { "bypass" } else { "trigger" };
        assert_eq!(descriptor.params.last().unwrap().id, last, "{}", descriptor.id);
    }
}

#[test]
fn pages_hold_up_to_eight_real_parameters_and_lead_the_hosts_list() {
    for descriptor in instruments() {
        for page in descriptor.pages {
            let knobs: HashSet<_> = page.ids().filter_map(|id| descriptor.index_of(id)).collect();
            assert!(
                knobs.len() == page.ids().count() && knobs.len() <= 8,
                "{}: {}",
                descriptor.id,
                page.name
            );
        }
        let mut order = descriptor.host_order();
        let first = order[..8].iter().map(|&index| descriptor.params[index].id);
        assert!(first.eq(descriptor.pages[0].ids()), "{}", descriptor.id);
        order.sort_unstable();
        assert!(order.into_iter().eq(0..descriptor.params.len()), "{}", descriptor.id);
    }
}

#[test]
fn every_shown_value_reads_back() {
    for param in instruments().flat_map(|descriptor| descriptor.params) {
        assert_eq!(param.denormalize(param.normalize(param.default)), param.default, "{}", param.id);
        assert_eq!([param.denormalize(0.0), param.denormalize(1.0)], [param.min, param.max], "{}", param.id);
        for step in 0..=500 {
            let text = param.format(param.denormalize(step as f32 / 500.0));
            assert_eq!(param.parse(&text).map(|value| param.format(value)), Ok(text), "{}", param.id);
        }
    }
}

/// Automation is stored as a place on the taper, and a preset leaves out what is at its default.
fn pinned_line(param: &Param) -> String {
    let kind = match param.kind {
        ParamKind::Continuous => format!("{:?}", param.taper),
        ParamKind::Choice(names) => names.join("|"),
        kind => format!("{kind:?}"),
    };
    format!("{} {} {} {} {kind}", param.id, param.min, param.max, param.default)
}

#[test]
fn ids_ranges_defaults_and_tapers_are_pinned() {
    for descriptor in instruments() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/pinned/{}.txt", descriptor.id));
        let pinned = fs::read_to_string(&path).unwrap_or_default();
        let actual: Vec<String> = descriptor.params.iter().map(pinned_line).collect();
        assert!(
            pinned.lines().eq(&actual),
            "a released line of {} must never change; a new parameter adds one. The table gives:\n{}\n",
            path.display(),
            actual.join("\n")
        );
    }
}
