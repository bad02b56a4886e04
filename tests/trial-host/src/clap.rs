//! The CLAP side, through clack.

use std::ffi::CString;
use std::path::Path;

use anyhow::{Context, Result};
use clack_extensions::gui::{self, GuiApiType, GuiConfiguration, PluginGui};
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_host::events::event_types::ParamValueEvent;
use clack_host::prelude::*;
use imago_core::Kind;

use crate::callbacks::Callbacks;
use crate::trial::{BLOCK_FRAMES, Job, RATE_HZ};
use crate::window::Window;

/// Returns the number of colours in the editor.
pub fn play(path: &Path, job: &mut Job) -> Result<usize> {
    // SAFETY: it is our own CLAP library.
    let entry = unsafe { PluginEntry::load(path) }?;
    let (id, host) = (CString::new(job.plugin.clap_id.as_str())?, HostInfo::new("Trial", "Imago", "", "1")?);
    let mut instance = PluginInstance::<Callbacks>::new(|_| Callbacks, |_| Callbacks, &entry, &id, &host)?;
    let handle = instance.plugin_handle();
    let params: PluginParams = handle.get_extension().context("no parameters")?;
    let (mut events, mut buffer) = (EventBuffer::new(), ParamInfoBuffer::default());
    for index in 0..params.count(&handle) {
        let info = params.get_info(&handle, index, &mut buffer).context("a parameter is missing")?;
        if let Some(place) = job.place(&String::from_utf8_lossy(info.name)) {
            events.push(&ParamValueEvent::new(0, info.id, Pckn::match_all(), place * info.max_value));
        }
    }

    let frames = BLOCK_FRAMES as u32;
    let configuration =
        PluginAudioConfiguration { sample_rate: RATE_HZ, min_frames_count: 1, max_frames_count: frames };
    let mut processor =
        instance.activate(|_, _| (), configuration)?.start_processing().ok().context("no start")?;
    let (is_effect, [mut inputs, mut outputs]) =
        (job.descriptor.kind == Kind::Effect, [(); 2].map(|()| AudioPorts::with_capacity(2, 1)));
    for block in job.blocks() {
        let mut input = block.each_ref().map(|side| side.to_vec());
        let channels = AudioPortBufferType::f32_input_only(input.iter_mut().map(InputChannel::variable));
        let input = inputs.with_input_buffers(is_effect.then_some(AudioPortBuffer { latency: 0, channels }));
        let channels = AudioPortBufferType::f32_output_only(block.into_iter());
        let mut output = outputs.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
        processor.process(
            &input,
            &mut output,
            &events.as_input(),
            &mut EventBuffer::new().as_output(),
            None,
            None,
        )?;
        events.clear();
    }

    let handle = instance.plugin_handle();
    let editor: PluginGui = handle.get_extension().context("no editor")?;
    editor.create(&handle, GuiConfiguration { api_type: GuiApiType::WIN32, is_floating: false })?;
    let size = editor.get_size(&handle).context("no size")?;
    let window = Window::open([size.width as i32, size.height as i32]);
    // SAFETY: the window is there until the editor has been destroyed.
    unsafe { editor.set_parent(&handle, gui::Window::from_win32_hwnd(window.handle)) }?;
    editor.show(&handle)?;
    let colours = window.wait_for_panel();
    editor.destroy(&handle);
    instance.deactivate(processor.stop_processing());
    colours
}
