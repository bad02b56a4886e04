//! The VST3 side, straight on the format's interfaces.

use std::mem::zeroed;
use std::path::Path;
use std::ptr::null_mut;

use anyhow::{Context, Result, ensure};
use imago_core::Kind;
use libloading::Library;
use vst3::ComPtr;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use crate::trial::{BLOCK_FRAMES, Job, RATE_HZ};
use crate::window::Window;

/// Returns the number of colours in the editor.
pub fn play(path: &Path, job: &mut Job) -> Result<usize> {
    // SAFETY: it is our own VST3 library, which stays loaded, and the calls come in the format's order.
    unsafe {
        let library = Box::leak(Box::new(Library::new(path)?));
        ensure!(library.get::<extern "system" fn() -> bool>(b"InitDll")?(), "it does not start");
        let factory = library.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory")?();
        let factory = ComPtr::from_raw(factory).context("no factory")?;
        let component = create(&factory, &job.plugin.name).context("no such plugin")?;
        ensure!(component.initialize(null_mut()) == kResultOk, "it cannot be initialised");
        let controller = component.cast::<IEditController>().context("no controller")?;
        for index in 0..controller.getParameterCount() {
            let mut info: ParameterInfo = zeroed();
            controller.getParameterInfo(index, &raw mut info);
            if let Some(place) = job.place(String::from_utf16_lossy(&info.title).trim_end_matches('\0')) {
                controller.setParamNormalized(info.id, place);
            }
        }
        process(&component, job)?;

        let view = ComPtr::from_raw(controller.createView(ViewType::kEditor)).context("no editor")?;
        let mut size: ViewRect = zeroed();
        view.getSize(&raw mut size);
        let window = Window::open([size.right, size.bottom]);
        ensure!(view.attached(window.handle, kPlatformTypeHWND) == kResultOk, "the editor does not open");
        let colours = window.wait_for_panel();
        view.removed();
        component.setActive(0);
        component.terminate();
        colours
    }
}

fn create(factory: &ComPtr<IPluginFactory>, name: &str) -> Option<ComPtr<IComponent>> {
    // SAFETY: the pointers are to locals of the types that the calls fill in.
    unsafe {
        let class = (0..factory.countClasses()).find_map(|index| {
            let mut info: PClassInfo = zeroed();
            factory.getClassInfo(index, &raw mut info);
            (std::ffi::CStr::from_ptr(info.name.as_ptr()).to_str() == Ok(name)).then_some(info.cid)
        })?;
        let mut component = null_mut();
        factory.createInstance(class.as_ptr(), IComponent_iid.as_ptr(), &raw mut component);
        ComPtr::from_raw(component.cast())
    }
}

fn process(component: &ComPtr<IComponent>, job: &mut Job) -> Result<()> {
    let processor = component.cast::<IAudioProcessor>().context("no processor")?;
    let is_effect = job.descriptor.kind == Kind::Effect;
    // SAFETY: the buffers outlive each call. Zero is real time, single precision, and no queue of events.
    unsafe {
        let mut setup =
            ProcessSetup { maxSamplesPerBlock: BLOCK_FRAMES as i32, sampleRate: RATE_HZ, ..zeroed() };
        processor.setupProcessing(&raw mut setup);
        ensure!(component.setActive(1) == kResultOk, "it cannot be activated");
        processor.setProcessing(1);
        for block in job.blocks() {
            let mut channels = block.map(<[f32]>::as_mut_ptr);
            let mut bus = AudioBusBuffers { numChannels: 2, ..zeroed() };
            bus.__field0.channelBuffers32 = channels.as_mut_ptr();
            let mut data = ProcessData {
                numSamples: BLOCK_FRAMES as i32,
                numInputs: is_effect.into(),
                numOutputs: 1,
                inputs: if is_effect { &raw mut bus } else { null_mut() },
                outputs: &raw mut bus,
                ..zeroed()
            };
            ensure!(processor.process(&raw mut data) == kResultOk, "it cannot process");
        }
        processor.setProcessing(0);
    }
    Ok(())
}
