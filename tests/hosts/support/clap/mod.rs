//! A CLAP host made of clack. This is its main thread's side.

mod callbacks;
mod processor;

use std::ffi::CString;
use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::prelude::*;
use serde_json::Value;

use self::callbacks::Callbacks;
#[cfg(target_os = "linux")]
pub use self::callbacks::{ASKED_SIZE, REFUSES_SIZES};
pub use self::processor::{Processor, sent_note};
use super::audio::{Audio, RATE_HZ};
use super::bundle::{Plugin, bundle};
use super::script::{Action, Cue};

#[expect(unsafe_code, reason = "loading a library runs its code")]
pub static ENTRY: LazyLock<PluginEntry> = LazyLock::new(|| {
    // SAFETY: it is our own CLAP library, which stays loaded from here on.
    unsafe { PluginEntry::load(bundle("clap")) }.unwrap()
});

/// A parameter as the host learns of it.
#[derive(Clone)]
pub struct Listed {
    pub id: ClapId,
    pub name: String,
    pub group: String,
    /// The host's values run from zero to this.
    pub highest: f64,
    pub param: &'static imago_core::Param,
}

impl Listed {
    pub fn host_value(&self, value: f32) -> f64 {
        f64::from(self.param.normalize(value)) * self.highest
    }

    pub fn table_value(&self, host_value: f64) -> f32 {
        self.param.denormalize((host_value / self.highest) as f32)
    }
}

pub struct Instance {
    pub clap: PluginInstance<Callbacks>,
    pub params: PluginParams,
    pub listed: Vec<Listed>,
    state: PluginState,
    /// The channels of its input and its output.
    pub layout: [usize; 2],
}

impl Instance {
    pub fn new(plugin: Plugin) -> Self {
        let id = CString::new(plugin.entry.clap_id.as_str()).unwrap();
        let host = HostInfo::new("Imago's tests", "Imago", "", "1").unwrap();
        let mut clap = PluginInstance::new(|_| Callbacks, |_| Callbacks, &ENTRY, &id, &host).unwrap();
        let handle = clap.plugin_handle();
        let params: PluginParams = handle.get_extension().unwrap();
        let state = handle.get_extension().unwrap();

        // After the table comes the parameter that announces edits of an attachment.
        let has_revision = plugin.descriptor.attachment.is_some();
        assert_eq!(
            params.count(&handle) as usize,
            plugin.descriptor.params.len() + usize::from(has_revision)
        );
        let list = |(index, param)| {
            let mut buffer = ParamInfoBuffer::default();
            let info = params.get_info(&handle, index, &mut buffer).unwrap();
            let [name, group] = [info.name, info.module].map(|text| String::from_utf8_lossy(text).into());
            Listed { id: info.id, name, group, highest: info.max_value, param }
        };
        // The tests keep them in the table's order.
        let mut places: Vec<_> = plugin.descriptor.host_order().into_iter().zip(0..).collect();
        places.sort_unstable();
        let listed =
            places.into_iter().map(|(_, place)| place).zip(plugin.descriptor.params).map(list).collect();
        Self { clap, params, listed, state, layout: [if plugin.is_effect() { 2 } else { 0 }, 2] }
    }

    /// An inactive instance whose parameters the host has set.
    pub fn with_values(plugin: Plugin, values: &[f32]) -> Self {
        let mut instance = Self::new(plugin);
        let mut events = EventBuffer::new();
        for (index, &value) in values.iter().enumerate() {
            processor::push(&mut events, &instance.listed, 0, Action::Set(index, value));
        }
        let mut handle = instance.clap.inactive_plugin_handle().unwrap();
        instance.params.flush(&mut handle, &events.as_input(), &mut EventBuffer::new().as_output());
        instance
    }

    /// Every parameter, in the table's unit.
    pub fn values(&mut self) -> Vec<f32> {
        let handle = self.clap.plugin_handle();
        let value = |listed: &Listed| listed.table_value(self.params.get_value(&handle, listed.id).unwrap());
        self.listed.iter().map(value).collect()
    }

    pub fn save(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.state.save(&self.clap.plugin_handle(), &mut bytes).unwrap();
        bytes
    }

    /// Whether the plugin took it.
    #[must_use]
    pub fn load(&mut self, mut bytes: &[u8]) -> bool {
        self.state.load(&self.clap.plugin_handle(), &mut bytes).is_ok()
    }

    pub fn activate(&mut self, rate_hz: usize) -> Processor {
        let configuration = PluginAudioConfiguration {
            sample_rate: rate_hz as f64,
            min_frames_count: 1,
            max_frames_count: Processor::LARGEST_BLOCK as u32,
        };
        let stopped = self.clap.activate(|_, _| (), configuration).unwrap();
        Processor::new(stopped.start_processing().unwrap(), self.listed.clone(), rate_hz, self.layout)
    }

    pub fn deactivate(&mut self, processor: Processor) {
        self.clap.deactivate(processor.clap.stop_processing());
    }

    /// Activates, plays from the top and deactivates.
    pub fn play(&mut self, cues: &[Cue], frames: usize) -> Audio {
        let mut processor = self.activate(RATE_HZ);
        let audio = processor.play(cues, frames);
        self.deactivate(processor);
        audio
    }
}

/// What an instance would save with this preset loaded, but for its name.
pub fn state_of(plugin: Plugin, preset: &imago_core::Preset) -> Vec<u8> {
    let mut state = unpack(&Instance::with_values(plugin, &preset.values).save());
    if let Some(attachment) = &preset.attachment {
        state["fields"]["attachment"] = BASE64_STANDARD.encode(attachment.to_bytes()).into();
    }
    pack(&state)
}

/// A saved state is JSON, after its length.
pub fn pack(state: &Value) -> Vec<u8> {
    let json = state.to_string();
    [&(json.len() as u64).to_le_bytes(), json.as_bytes()].concat()
}

pub fn unpack(bytes: &[u8]) -> Value {
    serde_json::from_slice(&bytes[size_of::<u64>()..]).unwrap()
}
