//! Two versions of a text as a unified diff.

use anstyle::{AnsiColor, Style};
use similar::TextDiff;

pub(crate) fn unified(name: &str, old: &str, new: &str) -> String {
    let diff = TextDiff::from_lines(old, new).unified_diff().header(name, name).to_string();
    let styled = |(index, line): (usize, &str)| {
        let style = match line.as_bytes() {
            _ if index < 2 => Style::new().bold(),
            [b'-', ..] => AnsiColor::Red.on_default(),
            [b'+', ..] => AnsiColor::Green.on_default(),
            [b'@', ..] => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        let (text, ending) = line.split_at(line.trim_end_matches(['\r', '\n']).len());
        format!("{style}{text}{style:#}{ending}")
    };
    diff.split_inclusive('\n').enumerate().map(styled).collect()
}
