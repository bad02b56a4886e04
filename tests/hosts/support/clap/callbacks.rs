//! What a plugin may ask of the host. This host processes and polls all the time, so it needs no reminders.

use std::cell::Cell;

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_host::prelude::*;

thread_local! {
    /// The size that an editor has asked for, until the host's window has it.
    pub static ASKED_SIZE: Cell<Option<GuiSize>> = const { Cell::new(None) };
    pub static REFUSES_SIZES: Cell<bool> = const { Cell::new(false) };
}

pub struct Callbacks;

impl HostHandlers for Callbacks {
    type Shared<'a> = Self;
    type MainThread<'a> = Self;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Self) {
        builder.register::<HostGui>().register::<HostParams>();
    }
}

impl SharedHandler<'_> for Callbacks {
    fn request_restart(&self) {}
    fn request_process(&self) {}
    fn request_callback(&self) {}
}

impl MainThreadHandler<'_> for Callbacks {}

impl HostParamsImplShared for Callbacks {
    fn request_flush(&self) {}
}

impl HostParamsImplMainThread for Callbacks {
    fn rescan(&self, _: ParamRescanFlags) {}
    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

impl HostGuiImpl for Callbacks {
    fn resize_hints_changed(&self) {}
    fn closed(&self, _: bool) {}

    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        if REFUSES_SIZES.get() {
            return Err(HostError::Message("the window has a fixed size"));
        }
        ASKED_SIZE.set(Some(size));
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
}
