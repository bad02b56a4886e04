//! A score's text while it is changed. Only the bytes that a change needs are touched, whichever of TOML's
//! ways of writing a table the file uses.

use std::ops::Range;

use super::outline::{self, Entry, Item};

/// Where new tables go among the others.
const ORDER: [&str; 8] = ["controls", "tracks", "vignettes", "reverb", "delay", "wobble", "master", "sheets"];

pub(super) struct Draft {
    pub text: String,
    pub entries: Vec<Entry>,
}

pub(super) fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn key<S: AsRef<str>>(names: &[S]) -> String {
    let is_bare = |name: &str| {
        !name.is_empty() && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter))
    };
    let words =
        names.iter().map(S::as_ref).map(|name| if is_bare(name) { name.into() } else { quoted(name) });
    words.collect::<Vec<_>>().join(".")
}

impl Draft {
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), entries: outline::entries(text) }
    }

    pub fn find(&self, path: &[&str]) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.is_at(path))
    }

    pub fn has(&self, path: &[&str]) -> bool {
        self.entries.iter().any(|entry| entry.is_under(path))
    }

    /// The spans must not overlap. What goes to one place keeps its order.
    pub fn splice(&mut self, mut changes: Vec<(Range<usize>, String)>) {
        changes.sort_by_key(|(span, _)| span.start);
        changes.into_iter().rev().for_each(|(span, new)| self.text.replace_range(span, &new));
        self.entries = outline::entries(&self.text);
    }

    /// Writes `value`, which is TOML. A missing table of the path's first `header_names` gets a header.
    pub fn set(&mut self, path: &[&str], header_names: usize, value: &str) {
        if let Some(old) = self.find(path).and_then(|entry| entry.value.clone()) {
            return self.splice(vec![(old, value.into())]);
        }
        let depth =
            self.entries.iter().map(|entry| entry.shared(path)).max().unwrap_or(0).min(path.len() - 1);
        let is_kin = |entry: &Entry| entry.is_under(&path[..depth]);
        // The file's own spelling, since to TOML another letter case is another table.
        let known =
            self.entries.iter().rfind(|entry| is_kin(entry)).map_or(&[][..], |kin| &kin.path[..depth]);
        let names: Vec<&str> =
            known.iter().map(String::as_str).chain(path[depth..].iter().copied()).collect();
        let pair = |from: usize| format!("{} = {value}", key(&names[from..]));
        let home_depth = |entry: &Entry| entry.parent.map_or(0, |parent| self.entries[parent].path.len());
        let sibling =
            self.entries.iter().rfind(|it| it.value.is_some() && is_kin(it) && home_depth(it) <= depth);

        let changes = match (sibling, self.find(&path[..depth])) {
            (Some(Entry { value: Some(braces), path, .. }), _) if path.len() == depth => {
                vec![(braces.start + 1..braces.end - 1, self.first_in(braces, &pair(depth)))]
            }
            (Some(sibling), _) if self.is_inline(sibling) => {
                self.after(&sibling.item, &pair(home_depth(sibling)))
            }
            (Some(sibling), _) if depth >= header_names => {
                vec![self.line_after(&sibling.item.span, &pair(home_depth(sibling)))]
            }
            (None, Some(header)) if depth >= header_names => {
                vec![self.line_after(&header.item.span, &pair(depth))]
            }
            _ => {
                let header_names = header_names.max(depth);
                let at = self.place_for_table(&path[..depth.max(1)]);
                vec![(at..at, format!("\n\n[{}]\n{}", key(&names[..header_names]), pair(header_names)))]
            }
        };
        self.splice(changes);
    }

    /// Removes all that lies under a path. Comments on lines of their own stay.
    pub fn remove(&mut self, path: &[&str]) {
        while let Some(entry) =
            self.entries.iter().rfind(|entry| entry.is_under(path) && !self.is_within(entry, path))
        {
            let before = self
                .entries
                .iter()
                .rfind(|it| it.parent == entry.parent && it.item.span.end <= entry.item.span.start);
            let changes = match self.is_inline(entry) {
                true => self.without(&entry.item, before.map(|before| &before.item)),
                false => vec![(self.lines_and_gap(entry), String::new())],
            };
            self.splice(changes);
        }
    }

    /// Changes the last name of a path wherever it is written.
    pub fn rename(&mut self, path: &[&str], name: &str) {
        let words = self.entries.iter().filter(|entry| entry.is_under(path)).filter_map(|entry| {
            entry.words.get((path.len() - 1 + entry.words.len()).checked_sub(entry.path.len())?)
        });
        let spelt = |is_within_quotes| if is_within_quotes { name.into() } else { key(&[name]) };
        self.splice(words.map(|word| (word.span.clone(), spelt(word.is_within_quotes))).collect());
    }

    /// Puts a new item after one of a list or an inline table, on a line of its own if that one is.
    pub fn after(&self, item: &Item, new: &str) -> Vec<(Range<usize>, String)> {
        let end = item.span.end..item.span.end;
        match item.comma {
            _ if !self.has_own_lines(item) => vec![(end, format!(", {new}"))],
            Some(_) => vec![self.line_after(&item.span, &format!("{new},"))],
            None => vec![(end, ",".into()), self.line_after(&item.span, new)],
        }
    }

    pub fn before(&self, item: &Item, new: &str) -> Vec<(Range<usize>, String)> {
        let gap =
            if self.has_own_lines(item) { format!("\n{}", self.lead(item.span.start)) } else { " ".into() };
        vec![(item.span.start..item.span.start, format!("{new},{gap}"))]
    }

    /// Takes an item out of a list or an inline table, with one comma.
    pub fn without(&self, item: &Item, previous: Option<&Item>) -> Vec<(Range<usize>, String)> {
        let Range { start, end } = item.span;
        let spaces_after =
            |at: usize| self.text.len() - self.text[at..].trim_start_matches([' ', '\t']).len();
        let spans = match (item.comma, previous.and_then(|previous| previous.comma)) {
            _ if self.has_own_lines(item) => [self.lines(&item.span), 0..0],
            (Some(comma), _) => [start..end, comma..spaces_after(comma + 1)],
            (None, Some(comma)) if spaces_after(comma + 1) == start => [comma..end, 0..0],
            (None, _) => [start..end, 0..0],
        };
        spans.into_iter().map(|span| (span, String::new())).collect()
    }

    fn is_inline(&self, entry: &Entry) -> bool {
        entry.parent.is_some_and(|parent| self.entries[parent].value.is_some())
    }

    /// Whether it is part of the value of another entry under the path.
    fn is_within(&self, entry: &Entry, path: &[&str]) -> bool {
        self.is_inline(entry) && entry.parent.is_some_and(|parent| self.entries[parent].is_under(path))
    }

    /// The inside of empty braces, which may hold a comment, with a first pair.
    fn first_in(&self, braces: &Range<usize>, pair: &str) -> String {
        let inside = &self.text[braces.start + 1..braces.end - 1];
        format!(" {pair} {}", inside.trim_start_matches([' ', '\t']))
    }

    /// The end of the last table under a path, or else of the last that should come before it.
    fn place_for_table(&self, path: &[&str]) -> usize {
        let rank = ORDER.iter().position(|name| *name == path[0]).unwrap_or(ORDER.len() - 1);
        let comes_before = |entry: &Entry| !ORDER[rank + 1..].iter().any(|later| entry.is_under(&[later]));
        let last = self.entries.iter().rposition(|entry| entry.is_under(path));
        let from = last.or(self.entries.iter().rposition(comes_before)).unwrap_or(0);
        let rest = self.entries.iter().skip(from + 1).take_while(|entry| entry.value.is_some());
        let first = self.entries.get(from);
        let outermost =
            std::iter::successors(first, |entry| entry.parent.map(|parent| &self.entries[parent]));
        self.line_end(rest.chain(outermost).map(|entry| entry.item.span.end).max().unwrap_or(0))
    }

    /// What stands before a byte on its line.
    fn lead(&self, at: usize) -> &str {
        self.text[..at].rsplit('\n').next().unwrap_or_default()
    }

    fn line_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |length| at + length)
    }

    fn line_after(&self, span: &Range<usize>, line: &str) -> (Range<usize>, String) {
        let at = self.line_end(span.end);
        (at..at, format!("\n{}{line}", self.lead(span.start)))
    }

    fn lines(&self, span: &Range<usize>) -> Range<usize> {
        span.start - self.lead(span.start).len()..(self.line_end(span.end) + 1).min(self.text.len())
    }

    /// A header takes the empty line above it along, unless that also sets off what follows.
    fn lines_and_gap(&self, entry: &Entry) -> Range<usize> {
        let Range { start, end } = self.lines(&entry.item.span);
        let is_gap_spare = self.text[..start].ends_with("\n\n")
            && matches!(self.text[end..].chars().next(), None | Some('\n'));
        start - usize::from(is_gap_spare)..end
    }

    fn has_own_lines(&self, item: &Item) -> bool {
        let line_end = self.line_end(item.span.end);
        let rest = self.text[item.span.end..line_end].trim_start().trim_start_matches(',').trim_start();
        self.lead(item.span.start).trim().is_empty()
            && (rest.is_empty() || rest.starts_with('#'))
            && item.comma.is_none_or(|comma| comma < line_end)
    }
}
