//! Any engine's picture as a few rows, made from its `Debug` text.

use crate::wire::MOST_STATE_ROWS;

const MOST_RECORDS: usize = 8;
const MOST_NUMBERS: usize = 16;

/// A row for each field, and for each of the first records in a list.
pub(crate) fn rows(picture: &str) -> Vec<(String, String)> {
    let mut rows = Vec::new();
    for field in fields(picture).map(parts).unwrap_or_default() {
        let Some((name, value)) = field.split_once(": ") else { continue };
        let Some(items) = value.strip_prefix('[').and_then(|it| it.strip_suffix(']')).map(parts) else {
            rows.push((name.into(), fields(value).unwrap_or(value).into()));
            continue;
        };
        if items.first().is_none_or(|item| fields(item).is_some()) {
            rows.push((name.into(), items.len().to_string()));
            for (index, item) in items.iter().enumerate().take(MOST_RECORDS) {
                rows.push((format!("{name}[{index}]"), fields(item).unwrap_or(item).into()));
            }
        } else {
            let shown = items[..items.len().min(MOST_NUMBERS)].join(" ");
            let is_cut = items.len() > MOST_NUMBERS;
            rows.push((name.into(), if is_cut { format!("{shown} … of {}", items.len()) } else { shown }));
        }
    }
    rows.truncate(MOST_STATE_ROWS);
    rows
}

/// What is between the braces of `Name { a: 1, b: 2 }`.
fn fields(record: &str) -> Option<&str> {
    Some(record.strip_suffix(" }")?.split_once(" { ")?.1)
}

/// Splits at the commas that are outside all brackets.
fn parts(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_boundary = move |letter| {
        depth += i32::from(matches!(letter, '(' | '[' | '{')) - i32::from(matches!(letter, ')' | ']' | '}'));
        letter == ',' && depth == 0
    };
    text.split(is_boundary).map(str::trim).filter(|part| !part.is_empty()).collect()
}
