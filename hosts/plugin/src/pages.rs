//! An instrument's pages as CLAP's remote controls.

use nice_plug::prelude::*;

use crate::params::{HostParam, HostParams};

pub(crate) fn declare(params: &HostParams, context: &mut impl RemoteControlsContext) {
    let descriptor = params.descriptor;
    context.add_section(descriptor.name, |section| {
        for page in descriptor.pages {
            section.add_page(page.name, |knobs| {
                for index in page.ids().filter_map(|id| descriptor.index_of(id)) {
                    match &params.list[index] {
                        HostParam::Continuous(param) => knobs.add_param(param),
                        HostParam::Stepped(param) => knobs.add_param(param),
                        HostParam::Bypass(param) => knobs.add_param(param),
                    }
                }
            });
        }
    });
}
