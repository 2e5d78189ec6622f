//! Renders the results of `compare` as text, as CSV, and as the data of an HTML page.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use serde::Serialize;

use crate::analysis::compare::{
    ComparedCasts, ComparedForm, Comparison, PartComparison, Verdict, VerdictCounts,
};
use crate::report::marks::Marked;
use crate::report::{csv, html};

const BOLD: Style = Style::new().bold();
/// The width of the longest bar of the summary, in characters.
const BAR_WIDTH: usize = 30;

fn colour(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Identical | Verdict::NotRecorded => Style::new(),
        Verdict::EqualModuloCasts | Verdict::NumeralCasts => AnsiColor::Blue.on_default(),
        _ if verdict.is_better() => AnsiColor::Green.on_default(),
        _ => AnsiColor::Red.on_default(),
    }
}

/// The style of the tokens that only this `side` has: green on the better side, and red on the
/// worse. Side 0 is the left.
fn mark(verdict: Verdict, side: usize) -> Style {
    let colour = match (verdict, side) {
        (Verdict::FewerCasts | Verdict::SmallerTypes, 1) => AnsiColor::Red.on_default(),
        (Verdict::MoreCasts | Verdict::LargerTypes, 1) => AnsiColor::Green.on_default(),
        _ => colour(verdict),
    };
    colour.bold().underline()
}

/// A goal's verdict, and each part that differs. With `all`, the identical parts too.
pub(crate) fn text(comparison: &Comparison, names: &[String; 2], all: bool) -> String {
    let id = &comparison.id;
    let verdict = comparison.verdict;
    let style = colour(comparison.verdict);
    let mut text = format!("{BOLD}{id}{BOLD:#}: {style}{}{style:#}", verdict.words());
    let ComparedCasts { input, left, right } = comparison.casts();
    if left != right {
        let _ = write!(text, " ({left} against {right}, of {input})");
    }
    text.push('\n');
    let width = names.iter().map(|name| name.chars().count()).fold("input".len(), usize::max);
    for part in comparison.parts.iter().filter(|part| all || part.verdict != Verdict::Identical) {
        if let Some(name) = &part.hypothesis {
            let _ = writeln!(text, "  at {name}: {}", part.verdict.words());
        }
        let _ = writeln!(text, "  {:width$}  {}", "input", part.input_text);
        let marked = Marked::pair(&part.left.text, &part.right.text);
        for (side, marked) in marked.iter().enumerate() {
            let name = &names[side];
            let form = part.forms()[side];
            let mark = mark(part.verdict, side);
            let limit = if form.limit { "  -- a limit was reached" } else { "" };
            let _ = writeln!(text, "  {name:width$}  {}{limit}", marked.styled(mark));
        }
        text += &findings(part, names);
    }
    text.extend(comparison.notes.iter().map(|note| format!("  -- {}\n", super::labelled(note))));
    text + "\n"
}

/// The lines that say where two forms differ, and which lemmas only one side used.
fn findings(part: &PartComparison, names: &[String; 2]) -> String {
    let mut text = String::new();
    for difference in part.differences.iter().filter(|difference| !difference.path.is_empty()) {
        let _ = writeln!(text, "  subterm: {}  against  {}", difference.left, difference.right);
    }
    if let Some(pass) = part.first_pass {
        let _ = writeln!(text, "  first pass that differs: {pass}");
    }
    for (name, form) in names.iter().zip(part.forms()) {
        if !form.own_lemmas().is_empty() {
            let _ = writeln!(text, "  only {name} used: {}", form.own_lemmas().join(", "));
        }
    }
    if let Some(counterexample) = &part.counterexample {
        let _ = writeln!(text, "  not equal: {counterexample}");
    }
    text
}

impl PartComparison {
    fn forms(&self) -> [&ComparedForm; 2] {
        [&self.left, &self.right]
    }
}

impl ComparedForm {
    fn own_lemmas(&self) -> &[String] {
        self.only_lemmas.as_deref().unwrap_or_default()
    }
}

/// The goals of each verdict, as a table with bars.
pub(crate) fn summary(tally: &VerdictCounts, [left, right]: &[String; 2]) -> String {
    let mut text = format!("{BOLD}{left} against {right}{BOLD:#}\n");
    let total = tally.total().max(1);
    let width = total.to_string().len();
    for verdict in Verdict::ALL {
        let goals = tally.of(verdict);
        let style = colour(verdict);
        if goals > 0 || verdict < Verdict::NotRecorded {
            let share = 100.0 * goals as f64 / total as f64;
            let _ = write!(text, "  {:18}  {goals:width$}  {share:5.1}%", verdict.words());
            if goals > 0 {
                let _ = write!(
                    text,
                    "  {style}{}{style:#}",
                    "■".repeat((goals * BAR_WIDTH).div_ceil(total))
                );
            }
            text.push('\n');
        }
    }
    text
}

/// The error of a goal, or the note that only one side closed it.
fn why_not_compared(comparison: &Comparison) -> Option<String> {
    let note = comparison.notes.last().filter(|_| comparison.is_closed_by_one_side);
    comparison.error.as_ref().map(ToString::to_string).or(note.cloned())
}

pub(crate) fn csv_header() -> String {
    let columns = "id hypothesis verdict left_casts right_casts first_pass input left right \
                   only_left only_right note input_casts";
    csv::row(columns.split_whitespace())
}

/// A row for each part, or a single one for a goal without parts.
pub(crate) fn csv_rows(comparison: &Comparison) -> String {
    let Comparison { id, verdict, parts, .. } = comparison;
    if parts.is_empty() {
        let note = why_not_compared(comparison).unwrap_or_default();
        return csv::row([id, "", verdict.key(), "", "", "", "", "", "", "", "", &note, ""]);
    }
    let row = |part: &PartComparison| {
        csv::row([
            id,
            part.hypothesis.as_deref().unwrap_or_default(),
            part.verdict.key(),
            &part.left.casts.to_string(),
            &part.right.casts.to_string(),
            &part.first_pass.map(|pass| pass.to_string()).unwrap_or_default(),
            &part.input_text,
            &part.left.text,
            &part.right.text,
            &part.left.own_lemmas().join(" "),
            &part.right.own_lemmas().join(" "),
            part.counterexample.as_deref().unwrap_or_default(),
            &part.input_casts.to_string(),
        ])
    };
    parts.iter().map(row).collect()
}

/// One part of a goal, as `page.js` reads it. A page can have very many, so this holds only what is
/// shown.
#[derive(Serialize)]
#[serde(untagged)]
enum PagePart<'a> {
    /// The name of the hypothesis, the input, and the common form.
    Identical(&'a Option<String>, &'a str, &'a str),
    Different {
        at: &'a Option<String>,
        verdict: Verdict,
        input: &'a str,
        casts: usize,
        /// Each side's form, casts, whether it hit a limit, and its own lemmas.
        sides: [(&'a Marked, usize, bool, &'a [String]); 2],
        subterms: Vec<[&'a str; 2]>,
        pass: Option<u8>,
        refuted: &'a Option<String>,
    },
}

/// The start of the page. It is followed by a [`page_row`] for each goal, and then by the
/// [`page_tail`].
pub(crate) fn page_head() -> String {
    html::head("uncast compare")
}

pub(crate) fn page_row(comparison: &Comparison) -> String {
    let Comparison { id, verdict, parts, assumed, .. } = comparison;
    let is_shown = |part: &&PartComparison| {
        *verdict == Verdict::Identical || part.verdict != Verdict::Identical
    };
    let mark = |part: &PartComparison| Marked::pair(&part.left.text, &part.right.text);
    let marked: Vec<_> = parts.iter().filter(is_shown).map(|part| (part, mark(part))).collect();
    let shown = marked.iter().map(|(part, marked)| match part.verdict {
        Verdict::Identical => {
            PagePart::Identical(&part.hypothesis, &part.input_text, &part.left.text)
        }
        verdict => PagePart::Different {
            at: &part.hypothesis,
            verdict,
            input: &part.input_text,
            casts: part.input_casts,
            sides: [0, 1].map(|side| {
                let form = part.forms()[side];
                (&marked[side], form.casts, form.limit, form.own_lemmas())
            }),
            subterms: (part.differences.iter().filter(|difference| !difference.path.is_empty()))
                .map(|difference| [&*difference.left, &difference.right])
                .collect(),
            pass: part.first_pass,
            refuted: &part.counterexample,
        },
    });
    html::record(&(id, verdict, shown.collect::<Vec<_>>(), why_not_compared(comparison), assumed))
}

pub(crate) fn page_tail(tally: &VerdictCounts, names: &[String; 2], corpus: &str) -> String {
    let ComparedCasts { input, left, right } = tally.casts;
    html::record(&(names, [input, left, right], corpus)) + &html::tail(include_str!("page.js"))
}
