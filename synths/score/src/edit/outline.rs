//! Where every key and value lies in a text that is known to be TOML.
//!
//! `toml_edit` would do this, but it regroups dotted keys when it writes, and a sheet's order has a meaning.
//! This stands on the same parser.

use std::iter::Peekable;
use std::ops::Range;
use std::slice;

use imago_core::text::same_name;
use toml_parser::Source;
use toml_parser::parser::{Event, EventKind, parse_document};

/// A header, a `key = value`, or an item of a list.
#[derive(Clone, Default)]
pub(super) struct Item {
    pub span: Range<usize>,
    /// The comma after it, within braces or brackets.
    pub comma: Option<usize>,
    /// If its value is a list.
    pub items: Vec<Item>,
}

/// One name in a key.
pub(super) struct Word {
    pub span: Range<usize>,
    /// It shares its quotes with others, as in `"pad.level"`.
    pub is_within_quotes: bool,
}

#[derive(Default)]
pub(super) struct Entry {
    /// From the root, as the text spells it.
    pub path: Vec<String>,
    /// The end of the path that is written here.
    pub words: Vec<Word>,
    pub item: Item,
    /// A header has none.
    pub value: Option<Range<usize>>,
    /// The header or inline table that it stands in.
    pub parent: Option<usize>,
}

impl Entry {
    /// How many names the paths begin with alike.
    pub fn shared(&self, path: &[&str]) -> usize {
        self.path.iter().zip(path).take_while(|(own, other)| same_name(own, other)).count()
    }

    pub fn is_under(&self, path: &[&str]) -> bool {
        self.shared(path) == path.len()
    }

    pub fn is_at(&self, path: &[&str]) -> bool {
        self.path.len() == path.len() && self.is_under(path)
    }
}

/// Every header and `key = value`, in the order in which they begin.
pub(super) fn entries(text: &str) -> Vec<Entry> {
    let (source, mut events) = (Source::new(text), Vec::<Event>::new());
    parse_document(&source.lex().into_vec(), &mut events, &mut ());
    events.retain(|event| {
        !matches!(event.kind(), EventKind::Whitespace | EventKind::Comment | EventKind::Newline)
    });
    let mut reader = Reader { source, events: events.iter().peekable(), entries: Vec::new() };
    let mut header = None;
    while let Some(kind) = reader.events.peek().map(|event| event.kind()) {
        match kind {
            EventKind::StdTableOpen => header = Some(reader.header()),
            EventKind::SimpleKey => _ = reader.pair(header),
            _ => _ = reader.events.next(),
        }
    }
    reader.entries
}

struct Reader<'a> {
    source: Source<'a>,
    events: Peekable<slice::Iter<'a, Event>>,
    entries: Vec<Entry>,
}

fn span(event: &Event) -> Range<usize> {
    event.span().start()..event.span().end()
}

impl<'a> Reader<'a> {
    fn take(&mut self, kind: EventKind) -> Option<&'a Event> {
        self.events.next_if(|event| event.kind() == kind)
    }

    fn next_span(&mut self) -> Range<usize> {
        self.events.next().map_or(0..0, span)
    }

    fn header(&mut self) -> usize {
        let start = self.next_span().start;
        let mut entry = self.key(None);
        entry.item.span = start..self.next_span().end;
        self.entries.push(entry);
        self.entries.len() - 1
    }

    fn key(&mut self, parent: Option<usize>) -> Entry {
        let path = parent.map_or_else(Vec::new, |parent| self.entries[parent].path.clone());
        let mut entry = Entry { path, parent, ..Entry::default() };
        while let Some(event) = self.take(EventKind::SimpleKey) {
            let (mut name, whole) = (String::new(), span(event));
            self.source.get(event).inspect(|raw| raw.decode_key(&mut name, &mut ()));
            match self.source.input()[whole.clone()].find('.').map(|dot| whole.start + dot) {
                Some(dot) => entry.words.extend(
                    [whole.start + 1..dot, dot + 1..whole.end - 1]
                        .map(|span| Word { span, is_within_quotes: true }),
                ),
                None => entry.words.push(Word { span: whole, is_within_quotes: false }),
            }
            entry.path.extend(name.splitn(2, '.').map(String::from));
            self.take(EventKind::KeySep);
        }
        entry
    }

    fn pair(&mut self, parent: Option<usize>) -> usize {
        let start = self.events.peek().map_or(0, |event| span(event).start);
        let (entry, index) = (self.key(parent), self.entries.len());
        self.entries.push(entry);
        self.take(EventKind::KeyValSep);
        let value = self.value(index);
        self.entries[index].value = Some(value.span.clone());
        self.entries[index].item = Item { span: start..value.span.end, ..value };
        index
    }

    fn value(&mut self, owner: usize) -> Item {
        let Some(first) = self.events.next() else { return Item::default() };
        let mut items = Vec::new();
        let end = match first.kind() {
            EventKind::ArrayOpen => {
                while self.events.peek().is_some_and(|event| event.kind() != EventKind::ArrayClose) {
                    let item = self.value(owner);
                    items.push(Item { comma: self.comma(), ..item });
                }
                self.next_span().end
            }
            EventKind::InlineTableOpen => {
                while self.events.peek().is_some_and(|event| event.kind() == EventKind::SimpleKey) {
                    let index = self.pair(Some(owner));
                    self.entries[index].item.comma = self.comma();
                }
                self.next_span().end
            }
            _ => span(first).end,
        };
        Item { span: span(first).start..end, comma: None, items }
    }

    fn comma(&mut self) -> Option<usize> {
        self.take(EventKind::ValueSep).map(|event| span(event).start)
    }
}
