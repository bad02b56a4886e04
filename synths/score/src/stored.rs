//! A score as a project saves it: its text, and every file and preset that it names.
//!
//! Version 1, little-endian. A *field* is a length (u32) and that many bytes, and a *list* is a count (u32) and
//! that many items. After `IMSC` and the version (u32) come the text (a field) and a list of assets. Each is its
//! name and its kind (two fields), and then:
//!
//! - `stem` and `midi`: the file (a field).
//! - `import`: the instrument's id, the attachment's name and its saved bytes (three fields).
//! - `preset`: the instrument's id (a field), a list of parameters (a field for the id, and an f32), and a list
//!   of at most one attachment (two fields, as above).

use imago_core::{Attachment, Descriptor};

use crate::Score;
use crate::assets::{Asset, Disk, Finder, Held, Loaded, stem_room};
use crate::library::Shelf;
use crate::limits::MOST_TRACKS;

pub(crate) const MARK: &[u8; 4] = b"IMSC";
const VERSION: usize = 1;
const DAMAGED: &str = "the saved score is damaged";
/// A track names at most a preset, a sample or patch, and a phrase. Wobble names a preset.
const MOST_ASSETS: usize = 3 * MOST_TRACKS + 1;

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, number: usize) -> &mut Self {
        self.0.extend((number as u32).to_le_bytes());
        self
    }

    fn field(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.number(bytes.as_ref().len()).0.extend(bytes.as_ref());
        self
    }

    fn attachment(&mut self, loaded: &Loaded) -> &mut Self {
        self.field(loaded.attachment.name()).field(loaded.attachment.to_bytes())
    }
}

pub(crate) fn write(score: &Score) -> Vec<u8> {
    let mut out = Writer(MARK.to_vec());
    out.number(VERSION).field(score.text()).number(score.assets.len());
    for Asset { name, held } in &score.assets {
        out.field(name);
        match held {
            Held::Stem(bytes, _) => _ = out.field("stem").field(bytes),
            Held::Midi(bytes, _) => _ = out.field("midi").field(bytes),
            Held::Import(instrument, loaded, _) => {
                _ = out.field("import").field(instrument.id).attachment(loaded)
            }
            Held::Preset(instrument, values, loaded) => {
                out.field("preset").field(instrument.id).number(values.len());
                for (param, value) in instrument.params.iter().zip(values.iter()) {
                    out.field(param.id).0.extend(value.to_le_bytes());
                }
                out.number(loaded.iter().len());
                loaded.iter().for_each(|loaded| _ = out.attachment(loaded));
            }
        }
    }
    out.0
}

struct Reader<'a> {
    rest: &'a [u8],
    shelf: Shelf,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], String> {
        Ok(self.rest.split_off(..length).ok_or("the saved score is cut off")?)
    }

    fn number(&mut self) -> Result<usize, String> {
        Ok(u32::from_le_bytes(self.take(4)?.try_into().map_err(|_| DAMAGED)?) as usize)
    }

    fn field(&mut self) -> Result<&'a [u8], String> {
        let length = self.number()?;
        self.take(length)
    }

    fn text(&mut self) -> Result<&'a str, String> {
        Ok(str::from_utf8(self.field()?).map_err(|_| DAMAGED)?)
    }

    fn instrument(&mut self) -> Result<&'static Descriptor, String> {
        let id = self.text()?;
        let found =
            (self.shelf.instruments)().into_iter().find(|it| it.id == id && id != (self.shelf.score)().id);
        Ok(found.ok_or("the saved score has an instrument that this Imago lacks; update to play it")?)
    }

    fn attachment(&mut self, instrument: &Descriptor) -> Result<Loaded, String> {
        let (name, kind) = (self.text()?, instrument.attachment.ok_or(DAMAGED)?);
        Ok(Loaded::new(Attachment::new(name, (kind.restore)(self.field()?)?)))
    }

    fn held(&mut self, earlier: &[Asset]) -> Result<Held, String> {
        match self.text()? {
            "stem" => Held::stem(self.field()?.into(), stem_room(earlier)),
            "midi" => Held::midi(self.field()?.into()),
            "import" => {
                let instrument = self.instrument()?;
                Ok(Held::Import(instrument, self.attachment(instrument)?, None))
            }
            "preset" => {
                let instrument = self.instrument()?;
                let mut values = instrument.defaults();
                for _ in 0..self.number()? {
                    let (id, value) = (self.text()?, f32::from_bits(self.number()? as u32));
                    if let Some(index) = instrument.index_of(id) {
                        values[index] = instrument.params[index].clamp(value);
                    }
                }
                let loaded = (self.number()? > 0).then(|| self.attachment(instrument)).transpose()?;
                Ok(Held::Preset(instrument, values.into(), loaded))
            }
            _ => Err(DAMAGED.into()),
        }
    }
}

/// It never goes to the disk.
pub(crate) fn restore(shelf: Shelf, bytes: &[u8]) -> Result<Score, String> {
    let mut reader = Reader { rest: bytes.strip_prefix(MARK).ok_or("the saved data is not a score")?, shelf };
    let version = reader.number()?;
    if version > VERSION {
        return Err(format!("the score was saved by a newer Imago (format {version}); update to play it"));
    }
    let (text, count) = (reader.text()?, reader.number()?);
    if version != VERSION || count > MOST_ASSETS {
        return Err(DAMAGED.into());
    }
    let mut assets = Vec::new();
    for _ in 0..count {
        let name = reader.text()?.to_owned();
        let held = reader.held(&assets).map_err(|cause| format!("{}: {cause}", name.escape_debug()))?;
        assets.push(Asset { name, held });
    }
    if !reader.rest.is_empty() {
        return Err(DAMAGED.into());
    }
    Score::new(text, Finder::new(shelf, None, &assets, Disk::Never)).map_err(|error| error.to_string())
}
