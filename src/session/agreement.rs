//! Normalizes the parts of a goal that came as Lean text, in every way that each can be read.

use crate::engine::{self, Options, Outcome, Siblings};
use crate::error::{Error, Result};
use crate::lean::{Ambiguity, Elaborated, Printer};
use crate::rewrite::Workspace;
use crate::term::{Term, sym};
use crate::theory::{Goal, Hypothesis};

/// The result for a target or a hypothesis, on which all its readings agree.
pub(crate) struct Agreed {
    /// That of the first reading.
    pub outcome: Outcome,
    /// Whether the results agree only as Lean prints them, without the types of their casts.
    pub hides_types: bool,
}

/// Works through one goal's parts.
pub(crate) struct Agreement<'a> {
    options: &'a Options,
    /// The goal's hypotheses, with `True` for each that cannot be relied on.
    usable: Vec<Hypothesis>,
    /// The result of each ambiguous hypothesis.
    decided: Vec<Option<Result<Agreed>>>,
    siblings: Siblings,
}

impl<'a> Agreement<'a> {
    /// Decides the ambiguous hypotheses. One whose readings have the very same normal form is
    /// equivalent to each of them, and only such a one may justify a rewrite.
    pub fn new(workspace: &mut Workspace, read: &Elaborated, options: &'a Options) -> Self {
        let mut usable = read.goal.hyps.clone();
        for (hyp, _) in usable.iter_mut().zip(&read.hyps).filter(|(_, open)| open.is_some()) {
            hyp.proposition = sym::TRUE;
        }
        let mut this = Self { options, usable, decided: Vec::new(), siblings: Siblings::default() };
        for open in &read.hyps {
            let decided = open.as_ref().map(|open| this.agree(workspace, open));
            this.decided.push(decided);
        }
        for (index, decided) in this.decided.iter().enumerate() {
            if let Some(Ok(Agreed { outcome, hides_types: false })) = decided {
                this.usable[index].proposition = outcome.input;
            }
        }
        this
    }

    pub fn target(&self, workspace: &mut Workspace, read: &Elaborated) -> Result<Agreed> {
        match &read.target {
            Some(open) => self.agree(workspace, open),
            None => self.only(workspace, read.goal.term),
        }
    }

    /// The result for a hypothesis, which the others may help to rewrite.
    pub fn hypothesis(&mut self, workspace: &mut Workspace, index: usize) -> Result<Agreed> {
        self.decided[index].take().unwrap_or_else(|| {
            let own = (&mut self.usable[..], index);
            let outcome = engine::run_hypothesis(workspace, &mut self.siblings, own, self.options);
            Ok(Agreed { outcome: outcome?, hides_types: false })
        })
    }

    fn only(&self, workspace: &mut Workspace, term: Term) -> Result<Agreed> {
        let outcome = engine::run(workspace, &self.usable, term, self.options)?;
        Ok(Agreed { outcome, hides_types: false })
    }

    fn agree(&self, workspace: &mut Workspace, open: &Ambiguity) -> Result<Agreed> {
        let plain = |workspace: &Workspace, term| {
            Printer::new(&workspace.terms, &workspace.theory.signatures).plain().show(term)
        };
        let (first, first_label) = &open.readings[0];
        let mut agreed = Agreed { hides_types: open.has_defaults, ..self.only(workspace, *first)? };
        if open.readings.len() == 1 {
            return Ok(agreed);
        }
        let (normal, options) =
            (agreed.outcome.normal, Options { proof: false, check: false, ..self.options.clone() });
        for (reading, label) in &open.readings[1..] {
            let other = engine::run(workspace, &self.usable, *reading, &options)?;
            agreed.outcome.hit_limit |= other.hit_limit;
            if workspace.terms.same(normal, other.normal) {
                continue;
            }
            let (ours, theirs) = (plain(workspace, normal), plain(workspace, other.normal));
            if ours != theirs {
                return Err(differing(&open.error, [(first_label, &ours), (label, &theirs)]));
            }
            agreed.hides_types = true;
        }
        Ok(agreed)
    }
}

fn differing(error: &Error, results: [(&String, &String); 2]) -> Error {
    let line = |(label, text): (&String, &String)| {
        let cut = if text.chars().nth(200).is_some() { "…" } else { "" };
        format!("\n  with {label}: {text:.200}{cut}")
    };
    error.clone().followed_by(&results.map(line).concat())
}

/// The goal alone, for work that has one reading in mind: an error if the readings of its target
/// have different normal forms, and without the hypotheses that cannot be relied on. The notes
/// say what was assumed and what is left out.
pub(crate) fn settled(workspace: &mut Workspace, read: Elaborated) -> Result<(Goal, Vec<String>)> {
    if read.target.is_none() && read.hyps.iter().all(Option::is_none) {
        return Ok((read.goal, read.notes));
    }
    let options = Options::default();
    let agreement = Agreement::new(workspace, &read, &options);
    if let Some(open) = &read.target {
        agreement.agree(workspace, open)?;
    }
    let (usable, mut notes, mut hyps) = (agreement.usable, read.notes, Vec::new());
    for (own, usable) in read.goal.hyps.iter().zip(usable) {
        match own.proposition == usable.proposition {
            true => hyps.push(usable),
            false => notes.push(format!("`{}` is left out, as its types are not shown", own.name)),
        }
    }
    Ok((Goal { hyps, ..read.goal }, notes))
}
