//! Lemmas without a label, and labels that were given against the shape.

use super::{Check, Finding, Linter, Severity};
use crate::theory::{Label, LemmaCasts};

const NOT_READ: &str = "uncast cannot read it, and neither uses nor checks it. It stops here";
const CASTS_NOT_SEEN: &str = "uncast finds no label for the casts that it sees in it, and neither uses \
    nor checks it. Lean may see other casts";

impl Linter<'_> {
    /// Reports the tagged lemmas that are no rules, and counts them.
    pub(super) fn rejected(&mut self) -> usize {
        let mut count = 0;
        for lemma in self.theory.rejected.iter().filter(|it| self.own.has(it.position, it.site)) {
            let cause = lemma.error.cause();
            // Lean has judged a project's lemma by all its declarations, of which uncast lacks some.
            let (severity, check, message) = match (lemma.site.is_in_project(), lemma.is_stated) {
                (false, true) => (Severity::Error, Check::IllShaped, cause.to_owned()),
                (false, false) => (Severity::Error, Check::Unreadable, cause.to_owned()),
                (true, true) => (Severity::Advice, Check::Unreadable, CASTS_NOT_SEEN.to_owned()),
                (true, false) => {
                    let cause = cause.lines().next().unwrap_or_default();
                    (Severity::Advice, Check::Unreadable, format!("{NOT_READ}: {cause}"))
                }
            };
            let finding = Finding::new(severity, check, lemma.name.clone(), message);
            let file = lemma.error.file().map(str::to_owned);
            self.findings.push(Finding { file, line: lemma.error.line(), ..finding });
            count += 1;
        }
        count
    }

    pub(super) fn overrides(&mut self) {
        for lemma in self.own_lemmas() {
            let Some(given) = lemma.label_override else { continue };
            let shape = LemmaCasts::of(&self.theory.terms, lemma);
            let (label, rule) = shape.classify();
            // An elim lemma without casts unfolds a notation, as Lean's own does for `≠`.
            let casts = shape.lhs.head + shape.lhs.internal + shape.rhs.head + shape.rhs.internal;
            if label == Some(given) || given == Label::Elim && casts == 0 {
                continue;
            }
            // A squash lemma may also shrink what stands under its cast.
            let size = |side| self.theory.terms.size(side);
            if given == Label::Squash
                && shape.rhs.head == shape.lhs.head
                && harm(given, &shape).is_none()
                && size(lemma.rhs) < size(lemma.lhs)
            {
                continue;
            }
            let by_shape = label.map_or("ill-shaped".to_owned(), |label| label.to_string());
            let message =
                format!("it is tagged {given}, but by its shape it is {by_shape}: {rule}");
            self.findings.push(match harm(given, &shape) {
                Some(harm) => Finding::on(
                    lemma,
                    Severity::Error,
                    Check::Override,
                    format!("{message}; {harm}"),
                ),
                None => Finding::on(lemma, Severity::Advice, Check::Override, message),
            });
        }
    }
}

/// How a lemma of this shape works against the pass that its label puts it in.
fn harm(given: Label, LemmaCasts { lhs, rhs }: &LemmaCasts) -> Option<&'static str> {
    let (left, right) = (lhs.head + lhs.internal, rhs.head + rhs.internal);
    match given {
        Label::Elim if lhs.head > 0 && rhs.internal > lhs.internal => {
            Some("it pushes a cast down in the pass that moves casts up")
        }
        Label::Move if right < left && lhs.head > 0 && rhs.internal == 0 => {
            Some("from right to left, it adds a cast")
        }
        Label::Move if lhs.head == 0 => Some("from right to left, it moves no cast to the head"),
        Label::Squash if right > left => Some("it adds casts in the pass that drops them"),
        Label::Squash if lhs.head == 0 => Some("it has no head cast to drop"),
        _ => None,
    }
}
