//! Normalizes the target and the hypotheses of a Lean goal, in every way that each can be read.
//!
//! A printed goal can hide types. `a b : ℕ ⊢ ↑a < ↑b` has one *reading* for ℤ, one for ℚ, and so
//! on. Every reading is normalized, and there are three cases:
//!
//! - All give the same term, here `a < b`. That term is the result.
//! - The terms differ only in the types of casts that are stuck, so Lean would print them alike.
//!   The result is shown without types.
//! - They print differently, as for `↑a / ↑b = 2` in ℤ and in ℚ. That is an error.

use crate::engine::{self, Options, Outcome, Siblings};
use crate::error::{Error, Result};
use crate::lean::{Ambiguity, Elaborated, Printer};
use crate::rewrite::Workspace;
use crate::term::{Term, sym};
use crate::theory::{Goal, Hypothesis};

/// The result for a target or a hypothesis, on which all its readings agree.
pub(crate) struct Agreed {
    /// The outcome for the first reading.
    pub outcome: Outcome,
    /// Whether the results agree only as Lean prints them, without the types of their casts.
    pub hides_types: bool,
}

/// Normalizes the parts of one goal.
pub(crate) struct Agreement<'a> {
    options: &'a Options,
    /// The hypotheses that may prove conditions. Any other hypothesis is replaced by `True`, so
    /// that positions stay the same.
    usable: Vec<Hypothesis>,
    /// For each hypothesis, its result if it is ambiguous.
    ambiguous_results: Vec<Option<Result<Agreed>>>,
    siblings: Siblings,
}

impl<'a> Agreement<'a> {
    /// Normalizes the ambiguous hypotheses. If all the readings of a hypothesis have the very same
    /// normal form, they are equivalent, and so it is safe to use it for conditions. The other
    /// ambiguous hypotheses are never used.
    pub fn new(workspace: &mut Workspace, read: &Elaborated, options: &'a Options) -> Self {
        let mut usable = read.goal.hyps.clone();
        for (hyp, _) in
            usable.iter_mut().zip(&read.hyps).filter(|(_, ambiguity)| ambiguity.is_some())
        {
            hyp.proposition = sym::TRUE;
        }
        let mut this =
            Self { options, usable, ambiguous_results: Vec::new(), siblings: Siblings::default() };
        for ambiguity in &read.hyps {
            let ambiguous_results =
                ambiguity.as_ref().map(|ambiguity| this.agree(workspace, ambiguity));
            this.ambiguous_results.push(ambiguous_results);
        }
        for (index, ambiguous_results) in this.ambiguous_results.iter().enumerate() {
            if let Some(Ok(Agreed { outcome, hides_types: false })) = ambiguous_results {
                this.usable[index].proposition = outcome.input;
            }
        }
        this
    }

    pub fn target(&self, workspace: &mut Workspace, read: &Elaborated) -> Result<Agreed> {
        match &read.target {
            Some(ambiguity) => self.agree(workspace, ambiguity),
            None => self.normalize(workspace, read.goal.term),
        }
    }

    /// The result for a hypothesis, which the others may help to rewrite.
    pub fn hypothesis(&mut self, workspace: &mut Workspace, index: usize) -> Result<Agreed> {
        self.ambiguous_results[index].take().unwrap_or_else(|| {
            let own = (&mut self.usable[..], index);
            let outcome = engine::run_hypothesis(workspace, &mut self.siblings, own, self.options);
            Ok(Agreed { outcome: outcome?, hides_types: false })
        })
    }

    fn normalize(&self, workspace: &mut Workspace, term: Term) -> Result<Agreed> {
        let outcome = engine::run(workspace, &self.usable, term, self.options)?;
        Ok(Agreed { outcome, hides_types: false })
    }

    /// Normalizes each reading, and checks that the results agree.
    fn agree(&self, workspace: &mut Workspace, ambiguity: &Ambiguity) -> Result<Agreed> {
        let plain = |workspace: &Workspace, term| {
            Printer::new(&workspace.terms, &workspace.theory.signatures).plain().show(term)
        };
        let (first, first_label) = &ambiguity.readings[0];
        let mut agreed =
            Agreed { hides_types: ambiguity.has_defaults, ..self.normalize(workspace, *first)? };
        if ambiguity.readings.len() == 1 {
            return Ok(agreed);
        }
        let normal = agreed.outcome.normal;
        let options = Options { proof: false, check: false, ..self.options.clone() };
        for (reading, label) in &ambiguity.readings[1..] {
            let other = engine::run(workspace, &self.usable, *reading, &options)?;
            agreed.outcome.hit_limit |= other.hit_limit;
            if workspace.terms.same(normal, other.normal) {
                continue;
            }
            let ours = plain(workspace, normal);
            let theirs = plain(workspace, other.normal);
            if ours != theirs {
                return Err(differing(&ambiguity.error, [(first_label, &ours), (label, &theirs)]));
            }
            agreed.hides_types = true;
        }
        Ok(agreed)
    }
}

/// Adds two readings with their different results to the error about an ambiguity.
fn differing(error: &Error, results: [(&String, &String); 2]) -> Error {
    let line = |(label, text): (&String, &String)| {
        let cut = if text.chars().nth(200).is_some() { "…" } else { "" };
        format!("\n  with {label}: {text:.200}{cut}")
    };
    error.clone().followed_by(&results.map(line).concat())
}

/// Reduces a goal to one reading, for work that cannot handle several. It fails if the readings of
/// the target have different normal forms, and it drops the hypotheses that cannot be relied on.
/// Also returns notes on what was assumed and dropped.
pub(crate) fn settled(workspace: &mut Workspace, read: Elaborated) -> Result<(Goal, Vec<String>)> {
    if read.target.is_none() && read.hyps.iter().all(Option::is_none) {
        return Ok((read.goal, read.notes));
    }
    let options = Options::default();
    let agreement = Agreement::new(workspace, &read, &options);
    if let Some(ambiguity) = &read.target {
        agreement.agree(workspace, ambiguity)?;
    }
    let usable = agreement.usable;
    let mut notes = read.notes;
    let mut hyps = Vec::new();
    for (own, usable) in read.goal.hyps.iter().zip(usable) {
        match own.proposition == usable.proposition {
            true => hyps.push(usable),
            false => notes.push(format!("`{}` is left out, as its types are not shown", own.name)),
        }
    }
    Ok((Goal { hyps, ..read.goal }, notes))
}
