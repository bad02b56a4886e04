//! Just enough of an assembler to turn an include file's tables into bytes, by the file's own definitions.

use std::collections::HashMap;

#[derive(Default)]
pub struct Assembled {
    defines: HashMap<String, String>,
    macros: HashMap<String, Vec<String>>,
    tables: Vec<(String, Vec<u8>)>,
}

impl Assembled {
    pub fn new(text: &str) -> Self {
        let mut it = Self::default();
        // As in NASM, a backslash joins two lines even inside a comment.
        let text = text.replace("\\\n", "");
        let lines = text.split(['\n', '\r']).map(|line| line.split(';').next().unwrap().trim().to_owned());
        it.run(lines.collect());
        it
    }

    pub fn has(&self, switch: &str) -> bool {
        self.defines.contains_key(&format!("GO4K_USE_{switch}"))
    }

    pub fn table(&self, label: &str) -> &[u8] {
        &self.tables.iter().find(|(name, _)| name == label).unwrap().1
    }

    pub fn number(&self, expression: &str) -> usize {
        let inner = expression.trim().trim_end_matches(')').rsplit('(').next().unwrap();
        let term = |term: &str| term.parse().unwrap_or_else(|_| self.number(&self.defines[term]));
        inner.split('|').map(term).fold(0, |bits, term| bits | term)
    }

    fn run(&mut self, lines: Vec<String>) {
        let mut lines = lines.into_iter();
        while let Some(line) = lines.next() {
            let (word, rest) = line.split_once(' ').unwrap_or((&line, ""));
            let (name, value) = rest.split_once(' ').unwrap_or((rest, ""));
            let mut until = |end: &str| lines.by_ref().take_while(|line| line != end).collect::<Vec<_>>();
            match word {
                "%define" => _ = self.defines.insert(name.into(), value.into()),
                "%macro" => _ = self.macros.insert(name.into(), until("%endmacro")),
                "%ifdef" if !self.defines.contains_key(name) => _ = until("%endif"),
                "struc" => _ = until("endstruc"),
                "db" | "dw" => {
                    for number in rest.split(',').map(|item| self.number(item)).collect::<Vec<_>>() {
                        let width = 1 + usize::from(word == "dw");
                        assert!(number < 1 << (8 * width), "{line}");
                        self.tables.last_mut().unwrap().1.extend(&number.to_le_bytes()[..width]);
                    }
                }
                "GO4K_END_CMDDEF" | "GO4K_END_PARAMDEF" => self.run(vec![self.defines[word].clone()]),
                "" | "%ifdef" | "%ifndef" | "%ifidn" | "%endif" | "IMAGO_TABLE" => {}
                _ if name == "equ" || word.starts_with("GO4K_BEGIN_") => {}
                _ if word.ends_with(':') => self.tables.push((word.trim_end_matches(':').into(), Vec::new())),
                _ => {
                    let fill = |line: &String| {
                        let arguments = rest.split(',').zip(1..);
                        arguments.fold(line.clone(), |line, (text, index)| {
                            line.replace(&format!("%{index}"), text)
                        })
                    };
                    let body = self.macros.get(word).unwrap_or_else(|| panic!("unknown line: {line}"));
                    self.run(body.iter().map(fill).collect());
                }
            }
        }
    }
}
