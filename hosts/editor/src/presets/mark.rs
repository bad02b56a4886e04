//! Whether the sound has left its preset.

use imago_core::{Attachment, Preset};

use crate::sound::{Sound, is_same};

#[derive(Default)]
pub(super) struct Mark {
    /// The last two attachments that were compared, and whether they are equal. It takes a while to tell.
    compared: Option<([Option<Attachment>; 2], bool)>,
    /// A preset's name, and that of the sample which was there when it was loaded or saved.
    sample: Option<(String, Option<String>)>,
}

impl Mark {
    /// A preset has been loaded or saved.
    pub fn clear(&mut self) {
        self.sample = None;
    }

    pub fn is_changed(&mut self, preset: &Preset, sound: &Sound) -> bool {
        !self.has_same_attachment(preset, sound) || sound.differences(&preset.values).next().is_some()
    }

    fn has_same_attachment(&mut self, preset: &Preset, sound: &Sound) -> bool {
        if sound.descriptor.preset_form().is_none() {
            let sample = sound.attachment.as_ref().map(|sample| sample.name().to_owned());
            self.sample.take_if(|(name, _)| *name != sound.preset_name);
            return self.sample.get_or_insert_with(|| (sound.preset_name.clone(), sample.clone())).1
                == sample;
        }
        self.compared.take_if(|([its, ours], _)| {
            !is_same(its, &preset.attachment) || !is_same(ours, &sound.attachment)
        });
        let compare =
            || ([preset.attachment.clone(), sound.attachment.clone()], holds(preset, &sound.attachment));
        self.compared.get_or_insert_with(compare).1
    }
}

/// Content that came back from a project is equal without being the same, and a score has its title in it. So
/// what counts is whether the preset would be written alike with either.
fn holds(preset: &Preset, attachment: &Option<Attachment>) -> bool {
    if is_same(&preset.attachment, attachment) {
        return true;
    }
    let mut other = preset.clone();
    other.attachment.clone_from(attachment);
    match (preset.to_toml(), other.to_toml()) {
        (Ok(its), Ok(ours)) => its == ours,
        _ => {
            preset.attachment.as_ref().map(Attachment::to_bytes)
                == attachment.as_ref().map(Attachment::to_bytes)
        }
    }
}
