//! The presets that a panel offers: Init, the factory's and the user's, and which of them are starred.

use egui::Context;
use imago_catalog::{PresetFileError, PresetFolder, UserPreset};
use imago_core::text::same_name;
use imago_core::{Descriptor, Preset};

use crate::errands::Errands;

pub(super) const INIT: &str = "Init";

pub(super) struct Entry {
    pub preset: Preset,
    pub is_own: bool,
}

impl Entry {
    /// What it is listed under.
    pub fn heading(&self) -> &str {
        match self.preset.category.as_str() {
            "" if self.is_own => "Unsorted",
            "" => "Start",
            category => category,
        }
    }
}

/// The name as it was written, or `None` if a preset had it already.
pub(super) type Saved = Result<Option<String>, String>;

/// The user's folder, after a visit.
struct Report {
    presets: Vec<Result<UserPreset, PresetFileError>>,
    favourites: Result<Vec<String>, PresetFileError>,
    saved: Option<Saved>,
}

pub(super) struct Library {
    descriptor: &'static Descriptor,
    pub folder: Option<PresetFolder>,
    /// By heading and then by name, with Init first. Empty until a window opens.
    pub entries: Vec<Entry>,
    /// A sentence on each file that could not be read or written.
    pub problems: Vec<String>,
    favourites: Vec<String>,
    visits: Errands<Report>,
}

impl Library {
    pub fn new(descriptor: &'static Descriptor) -> Self {
        let (entries, problems, favourites) = Default::default();
        Self { descriptor, folder: None, entries, problems, favourites, visits: Errands::default() }
    }

    /// Looks at the user's folder again.
    pub fn refresh(&mut self) {
        if self.entries.is_empty() {
            self.list(Vec::new());
        }
        self.visit(|_, _| {});
    }

    pub fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| same_name(&entry.preset.name, name))
    }

    pub fn is_favourite(&self, name: &str) -> bool {
        self.favourites.iter().any(|favourite| same_name(favourite, name))
    }

    pub fn toggle_favourite(&mut self, name: &str) {
        let (name, is_favourite) = (name.to_owned(), !self.is_favourite(name));
        self.favourites.retain(|favourite| !same_name(favourite, &name));
        self.favourites.extend(is_favourite.then(|| name.clone()));
        self.visit(move |folder, report| {
            if let Err(error) = folder.set_favourite(&name, is_favourite) {
                report.favourites = Err(error);
            }
        });
    }

    /// The outcome comes from [`update`](Self::update).
    pub fn save(&mut self, preset: Preset, may_replace: bool) {
        self.visit(move |folder, report| {
            let saved = folder.save(&preset, may_replace).map_err(|error| error.to_string());
            report.saved = Some(saved.map(|written| written.map(|written| written.preset.name)));
        });
    }

    /// Takes in what has come from the disk. With no context, it waits for all of it.
    pub fn update(&mut self, context: Option<&Context>) -> Option<Saved> {
        let reports = match context {
            Some(context) => self.visits.collect(context),
            None => self.visits.finish(),
        };
        let mut outcome = None;
        for Report { presets, favourites, saved } in reports {
            let errors =
                presets.iter().filter_map(|preset| preset.as_ref().err()).chain(favourites.as_ref().err());
            self.problems = errors.map(PresetFileError::brief).collect();
            self.favourites = favourites.unwrap_or_else(|_| std::mem::take(&mut self.favourites));
            self.list(presets.into_iter().flatten().map(|own| own.preset).collect());
            outcome = saved.or(outcome);
        }
        outcome
    }

    fn visit(&mut self, work: impl FnOnce(&PresetFolder, &mut Report) + Send + 'static) {
        let Some(folder) = self.folder.clone() else { return };
        self.visits.start(move || {
            let mut report = Report { presets: Vec::new(), favourites: Ok(Vec::new()), saved: None };
            work(&folder, &mut report);
            let favourites = report.favourites.and_then(|_| folder.favourites());
            Report { presets: folder.presets(), favourites, saved: report.saved }
        });
    }

    /// One of the user's takes the place of a factory preset of the same name, as in the command.
    fn list(&mut self, own: Vec<Preset>) {
        let mut init = Preset::new(self.descriptor, INIT);
        init.description = "Every control at its default.".into();
        let factory = [init].into_iter().chain(imago_catalog::factory_presets(self.descriptor));
        let factory = factory.filter(|preset| !own.iter().any(|own| same_name(&own.name, &preset.name)));
        self.entries = factory.map(|preset| Entry { preset, is_own: false }).collect();
        self.entries.extend(own.into_iter().map(|preset| Entry { preset, is_own: true }));
        self.entries.sort_by_cached_key(|entry| {
            let is_start = !entry.is_own && entry.preset.category.is_empty();
            (!is_start, entry.heading().to_lowercase(), entry.preset.name.to_lowercase())
        });
    }
}
