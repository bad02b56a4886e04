//! Tells the host of an edit that is not a parameter's.
//!
//! nice-plug cannot mark a project as changed, but every host does so when a parameter is edited. This one
//! exists for nothing else. It cannot be automated, so touching it overrides no lane.

use nice_plug::context::gui::GuiContext;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

pub(crate) const ID: &str = "revision";
const COUNT: i32 = 1000;

pub(crate) struct Revision(pub(crate) IntParam);

impl Revision {
    pub(crate) fn new() -> Self {
        Self(IntParam::new("Revision", 0, IntRange::Linear { min: 0, max: COUNT - 1 }).non_automatable())
    }

    /// Call it on the window's thread.
    pub(crate) fn announce(&self, host: &GuiContext) {
        let setter = host.param_setter();
        setter.begin_set_parameter(&self.0);
        setter.set_parameter(&self.0, (self.0.value() + 1) % COUNT);
        setter.end_set_parameter(&self.0);
    }
}

/// Its value means nothing, but hosts expect every parameter to come back as it was saved.
pub(crate) fn valid(saved: Option<&ParamValue>) -> ParamValue {
    ParamValue::I32(if let Some(&ParamValue::I32(value)) = saved { value.clamp(0, COUNT - 1) } else { 0 })
}
