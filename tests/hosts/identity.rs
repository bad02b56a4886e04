//! What a host learns of the plugins, and what saved projects depend on.

use std::collections::HashSet;
use std::ffi::{CStr, CString};
use std::fs;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Map, Value, json};

use crate::support::bundle::{MANIFEST, Plugin, plugins, root};
use crate::support::clap::{ENTRY, Instance, Listed, pack, state_of, unpack};

/// A project that was saved with one of these finds its plugin by it. Lines are only ever added.
const RELEASED_IDS: &[[&str; 3]] = &[
    ["bob", "imago.bob", "ImagoSynthBOB___"],
    ["k88", "imago.k88", "ImagoSynthK88___"],
    ["modnet", "imago.modnet", "ImagoSynthModnet"],
    ["stack", "imago.stack", "ImagoSynthStack_"],
    ["wobble", "imago.wobble", "ImagoFxWobble___"],
    ["vocoder", "imago.vocoder", "ImagoFxVocoder__"],
    ["weather", "imago.weather", "ImagoSynthWeathr"],
    ["score", "imago.score", "ImagoSynthScore_"],
];

#[test]
fn released_ids_never_change() {
    let shipped: Vec<[&str; 3]> =
        MANIFEST.plugins.iter().map(|entry| [&*entry.instrument, &entry.clap_id, &entry.vst3_id]).collect();
    for ids in RELEASED_IDS {
        assert!(shipped.contains(ids), "bundle.toml no longer has {ids:?}");
    }
    assert_eq!(shipped.len(), RELEASED_IDS.len(), "a new plugin's ids belong in the list");
}

/// A state, and the values that it stands for. Each parameter is well inside its range, where a change
/// of either end or of the taper shows.
fn fixture_of(plugin: Plugin) -> Value {
    let params = plugin.descriptor.params;
    let values: Vec<f32> = params.iter().map(|param| param.denormalize(0.625)).collect();
    let mut preset = imago_catalog::factory_presets(plugin.descriptor).swap_remove(0);
    preset.values.clone_from(&values);
    let mut state = unpack(&state_of(plugin, &preset));
    state["fields"]["preset"] = json!("Fixture");
    let named = params.iter().zip(values).map(|(param, value)| (param.id.into(), json!(value.to_string())));
    json!({ "state": state, "values": named.collect::<Map<_, _>>() })
}

fn check_fixture(fixture: &Value) {
    let fields = &fixture["state"]["fields"];
    let plugin = plugins().find(|plugin| fields["instrument"] == plugin.descriptor.id).unwrap();
    let mut instance = Instance::new(plugin);
    assert!(instance.load(&pack(&fixture["state"])));
    let values = instance.values();
    for (id, expected) in fixture["values"].as_object().unwrap() {
        assert_eq!(*expected, values[plugin.index(id)].to_string(), "`{id}`: see docs/testing.md");
    }
    assert_eq!(unpack(&instance.save())["fields"]["preset"], fields["preset"]);
    if let Some(text) = fields["attachment"].as_str() {
        let bytes = BASE64_STANDARD.decode(text).unwrap();
        assert_eq!((plugin.descriptor.attachment.unwrap().restore)(&bytes).err(), None);
    }
}

#[test]
fn released_states_still_mean_the_same() {
    // Today's are left for a release to copy.
    for plugin in plugins() {
        let (fixture, name) =
            (fixture_of(plugin), format!("{}-{}.json", plugin.descriptor.id, MANIFEST.version));
        fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), format!("{fixture}\n")).unwrap();
        check_fixture(&fixture);
    }
    let released: Vec<_> = fs::read_dir(root().join("tests/fixtures")).unwrap().collect();
    for id in plugins().map(|plugin| plugin.descriptor.id) {
        let is_its = |file: &std::io::Result<fs::DirEntry>| {
            file.as_ref().unwrap().file_name().to_string_lossy().starts_with(id)
        };
        assert!(released.iter().any(is_its), "{id} has no fixture");
    }
    for file in released {
        check_fixture(&serde_json::from_slice(&fs::read(file.unwrap().path()).unwrap()).unwrap());
    }
}

#[test]
fn the_library_holds_what_bundle_toml_lists() {
    let text = |text: Option<&CStr>| text.unwrap().to_str().unwrap().to_owned();
    let factory = ENTRY.get_plugin_factory().unwrap();
    let found =
        factory.plugin_descriptors().map(|it| [it.id(), it.name(), it.vendor(), it.version()].map(text));
    let listed = MANIFEST.plugins.iter();
    let listed =
        listed.map(|it| [&it.clap_id, &it.name, &MANIFEST.vendor, &MANIFEST.version].map(String::clone));
    assert_eq!(found.collect::<Vec<_>>(), listed.collect::<Vec<_>>());
}

#[test]
fn the_host_lists_the_parameter_table() {
    for plugin in plugins() {
        let mut instance = Instance::new(plugin);
        assert_eq!(instance.values(), plugin.descriptor.defaults());
        let mut ids = HashSet::new();
        for Listed { id, name, group, param, .. } in &instance.listed {
            assert_eq!([name, group], [param.name, param.group]);
            assert!(ids.insert(id.get()), "the id `{}` hashes as another does", param.id);
        }
    }
}

#[test]
fn what_a_host_shows_can_be_typed_back() {
    for plugin in plugins() {
        let mut instance = Instance::new(plugin);
        let (params, handle) = (instance.params, instance.clap.plugin_handle());
        for listed in &instance.listed {
            let show = |host_value| {
                let mut buffer = [0; 128];
                CString::new(params.value_to_text(&handle, listed.id, host_value, &mut buffer).unwrap())
                    .unwrap()
            };
            for step in 0..=97 {
                let value = listed.param.denormalize(step as f32 / 97.0);
                let shown = show(listed.host_value(value));
                assert_eq!(shown.to_str().unwrap(), listed.param.format(value));
                assert_eq!(show(params.text_to_value(&handle, listed.id, &shown).unwrap()), shown);
            }
            assert_eq!(params.text_to_value(&handle, listed.id, c"no such value"), None);
        }
    }
}
