//! The parameters that a controller's eight knobs reach, and the order of a host's list.

use crate::Descriptor;

/// Up to eight parameters that belong together under the hands.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    pub name: &'static str,
    ids: &'static str,
}

impl Page {
    /// `ids` are separated by spaces.
    pub const fn new(name: &'static str, ids: &'static str) -> Self {
        Self { name, ids }
    }

    /// From the first knob to the last.
    pub fn ids(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.ids.split_whitespace()
    }
}

impl Descriptor {
    /// With pages for controllers, the most useful first.
    pub const fn with_pages(self, pages: &'static [Page]) -> Self {
        Self { pages, ..self }
    }

    /// Every parameter's place in the table, as a host lists them: those of the pages, and then the rest.
    pub fn host_order(&self) -> Vec<usize> {
        let paged = self.pages.iter().flat_map(Page::ids).filter_map(|id| self.index_of(id));
        let mut is_listed = vec![false; self.params.len()];
        paged
            .chain(0..self.params.len())
            .filter(|&index| !std::mem::replace(&mut is_listed[index], true))
            .collect()
    }
}
