//! Pieces of text output, for a terminal 80 columns wide.

use rug::Integer;

pub(crate) use super::expression::printable;
pub(crate) use crate::analysis::wording::{abridged, big, expression, magnitude};

pub(crate) const WIDTH: usize = 80;

/// A paragraph with every line indented, and a newline at its end.
pub(crate) fn wrap(text: &str, indent: usize) -> String {
    hang(&" ".repeat(indent), text)
}

/// A paragraph whose first line follows the label and whose others line up under it.
///
/// A word longer than a line is cut. A no-break space holds its neighbours together.
pub(crate) fn hang(label: &str, text: &str) -> String {
    let indent = width(label);
    let room = WIDTH.saturating_sub(indent).max(20);
    let mut lines: Vec<String> = Vec::new();
    for word in text.split([' ', '\n']).filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= room => *line += &format!(" {word}"),
            _ => {
                let letters: Vec<char> = word.chars().collect();
                lines.extend(letters.chunks(room).map(String::from_iter));
            }
        }
    }
    let body = lines.join(&format!("\n{:indent$}", "")).replace('\u{a0}', " ");
    format!("{}\n", format!("{label}{body}").trim_end())
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// The text, cut to a width with `...` if it is longer.
pub(crate) fn clip(text: &str, room: usize) -> String {
    if width(text) <= room {
        return text.to_owned();
    }
    text.chars().take(room.saturating_sub(3)).chain("...".chars()).collect()
}

/// Aligned columns, numbers to the right and words to the left, with a newline after each row.
pub(crate) fn table(header: &[&str], rows: &[Vec<String>]) -> String {
    let is_numeric = |cell: &str| {
        cell.trim_start_matches('-').chars().next().is_none_or(|first| first.is_ascii_digit())
    };
    let layout: Vec<(usize, bool)> = (0..header.len())
        .map(|i| {
            let cells = || rows.iter().filter_map(|row| row.get(i)).map(String::as_str);
            (cells().chain([header[i]]).map(width).max().unwrap_or(0), cells().all(is_numeric))
        })
        .collect();
    let line = |cells: Vec<&str>| {
        let padded: Vec<String> = (cells.iter().zip(&layout))
            .map(|(cell, &(room, right))| match right {
                true => format!("{cell:>room$}"),
                false => format!("{cell:<room$}"),
            })
            .collect();
        format!("{}\n", padded.join("  ").trim_end())
    };
    let body = rows.iter().map(|row| line(row.iter().map(String::as_str).collect()));
    std::iter::once(line(header.to_vec())).chain(body).collect()
}

/// Numbers separated by commas, the huge ones abridged.
pub(crate) fn numbers(values: &[Integer]) -> String {
    values.iter().map(abridged).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paragraphs_fit_the_width_and_lose_nothing() {
        let text = format!("{} {}", "word ".repeat(40), "7".repeat(200));
        let wrapped = hang("Label  ", &text);
        assert!(wrapped.lines().all(|line| line.len() <= WIDTH));
        assert_eq!(wrapped.replace([' ', '\n'], ""), format!("Label{}", text.replace(' ', "")));
    }

    #[test]
    fn numbers_align_right_and_words_left() {
        let rows = [["a", "5"], ["bcd", "-100"]].map(|row| row.map(String::from).to_vec());
        assert_eq!(table(&["id", "n"], &rows), "id      n\na       5\nbcd  -100\n");
    }
}
