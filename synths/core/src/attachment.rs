//! Something large that an instrument plays and a project saves, such as a user's sample.

use std::any::Any;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// The data itself, in a type that its engine knows.
pub trait Content: Any + Send + Sync {
    /// The versioned bytes from which [`AttachmentKind::restore`] makes the same content.
    fn to_bytes(&self) -> Vec<u8>;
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

    /// Whether another clone exists.
    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.name) > 1 || Arc::strong_count(&self.content) > 1
    }
}

impl fmt::Debug for Attachment {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.name.fmt(formatter)
    }
}
