//! Something large that an instrument plays and a project saves, such as a user's sample.

use std::any::Any;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{Alias, Preset, Setup};

/// The data itself, in a type that its engine knows.
pub trait Content: Any + Send + Sync {
    /// The versioned bytes from which [`AttachmentKind::restore`] makes the same content.
    fn to_bytes(&self) -> Vec<u8>;

    /// A sentence on each part of it that will not sound.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// What it calls some of the parameters, for commands and games to list and set them by.
    fn aliases(&self) -> Vec<Alias> {
        Vec::new()
    }

    /// The stems that [`process_stems`](crate::Instrument::process_stems) gives, by names that suit files.
    fn stem_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// The other files that it was made from, which no output may replace.
    fn source_files(&self) -> Vec<PathBuf> {
        Vec::new()
    }
}

/// New content, or a sentence on why there is none. The sentence leaves the file's name to the caller.
pub type ContentResult = Result<Arc<dyn Content>, String>;

/// What an instrument accepts.
#[derive(Clone, Copy, Debug)]
pub struct AttachmentKind {
    /// What users call it, in lower case.
    pub noun: &'static str,
    /// For a file dialog's filter, in lower case.
    pub extensions: &'static [&'static str],
    /// Reads a user's file.
    pub import: fn(&Path) -> ContentResult,
    /// Reads what [`Content::to_bytes`] wrote, in this or any earlier release.
    pub restore: fn(&[u8]) -> ContentResult,
    /// Builds what one instance needs in order to play the content, or with `None` what is built in. An
    /// [`Engine`](crate::Engine) gets the attachment itself, through [`Parcel::plain`].
    pub prepare: fn(Option<Attachment>, Setup) -> Parcel,
    /// There if the content is the instrument's sound, and so belongs in its presets.
    pub presets: Option<PresetForm>,
}

/// The preset files of an instrument whose presets hold content. Errors leave the file's name to the caller.
#[derive(Clone, Copy, Debug)]
pub struct PresetForm {
    /// Other files that the text names are looked for in `folder`.
    pub read: fn(text: &str, folder: Option<&Path>) -> Result<Preset, String>,
    pub write: fn(&Preset) -> Result<String, String>,
}

/// What is built on another thread for one instance, in a type that the instrument knows. The instrument
/// swaps it for what it had, and that goes back in the same parcel to be dropped.
pub struct Parcel(Box<dyn Any + Send>);

impl Parcel {
    pub fn new(goods: impl Any + Send) -> Self {
        Self(Box::new(goods))
    }

    /// For content that is played as it is.
    pub fn plain(attachment: Option<Attachment>, _: Setup) -> Self {
        Self::new(attachment)
    }

    /// The goods, if they are a `T`.
    pub fn get_mut<T: Any>(&mut self) -> Option<&mut T> {
        self.0.downcast_mut()
    }
}

/// Named content. Clones share it, and making one does not allocate.
#[derive(Clone)]
pub struct Attachment {
    name: Arc<str>,
    content: Arc<dyn Content>,
}

impl Attachment {
    pub fn new(name: &str, content: Arc<dyn Content>) -> Self {
        Self { name: name.into(), content }
    }

    /// Reads a user's file, and takes its name.
    pub fn import(kind: &AttachmentKind, path: &Path) -> Result<Self, String> {
        Ok(Self::new(&path.file_name().unwrap_or_default().to_string_lossy(), (kind.import)(path)?))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The content as its own type, if that is `T`.
    pub fn get<T: Content>(&self) -> Option<&T> {
        (self.content.as_ref() as &dyn Any).downcast_ref()
    }

    /// What a project saves.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.content.to_bytes()
    }

    /// See [`Content::warnings`].
    pub fn warnings(&self) -> Vec<String> {
        self.content.warnings()
    }

    /// For what any content can tell of itself.
    pub fn content(&self) -> &dyn Content {
        self.content.as_ref()
    }

    /// Whether both hold the very same content, and not just an equal one.
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.content, &other.content)
    }
}

impl fmt::Debug for Attachment {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.name.fmt(formatter)
    }
}
