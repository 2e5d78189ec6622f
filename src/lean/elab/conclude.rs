//! The last step of elaborating a goal: from the target and the locals in scope to a [`Goal`].
//!
//! Each local gets a distinct name, and is sorted into the goal's variables, instances and
//! hypotheses. So `(n : ℤ) (n : ℕ) [NeZero n] (h : 1 < n)` has the variables `n✝` and `n`, one
//! instance, and the hypothesis `h`. No metavariable is left in any term.

use rustc_hash::{FxHashMap, FxHashSet};

use super::elaborated::ASSUMED;
use super::locals::Local;
use super::{Ambiguity, Elaborated, Elaborator, Note, Unplaced};
use crate::error::Error;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::print::Style;
use crate::lean::spelling::escaped;
use crate::term::{Term, sym};
use crate::theory::signatures::Role;
use crate::theory::{Goal, Hypothesis};

/// The results of elaborating a statement, before its locals get their final names.
#[derive(Default)]
pub struct Parts<'a> {
    /// The readings of each ambiguous hypothesis, by its local.
    /// The readings of the target, if it is ambiguous.
    pub target: Option<Ambiguity<Fault>>,
    pub hyps: FxHashMap<Term, Ambiguity<Fault>>,
    /// Where the types of the declaration's own locals are written.
    pub spans: FxHashMap<Term, Span>,
    /// An equation for each variable that has a value.
    pub values: Vec<Term>,
    /// The entries that could not be read, by name.
    pub unread: Vec<(&'a str, Fault)>,
}

/// Gives the locals in a goal's terms their final names.
struct Renaming<'r> {
    /// The final atom of each local, by its present atom.
    names: FxHashMap<Term, Term>,
    /// The locals that have occurred in a renamed term.
    used: FxHashSet<Term>,
    /// Where a fault is reported.
    span: Span,
    render: &'r dyn Fn(&Fault) -> Error,
}

/// Whether it is usual to call a hypothesis `name`. That decides only how a goal is listed.
pub fn is_named_like_proof(name: &str) -> bool {
    name.starts_with('h') || name == "this" || name.starts_with("a✝")
}

impl<'a> Elaborator<'a> {
    /// Makes the goal `id` from the target `term`, which is written at `span`, and the locals in
    /// scope.
    pub(super) fn conclude(
        mut self,
        id: &str,
        term: Term,
        mut parts: Parts<'a>,
        span: Span,
        render: &dyn Fn(&Fault) -> Error,
    ) -> Outcome<Elaborated> {
        let locals = self.locals.telescope();
        let names = self.final_names(&locals, term);
        let mut renaming = Renaming { names, used: FxHashSet::default(), span, render };
        let term = self.rename(&mut renaming, term, false)?;
        let target = self.rename_readings(&mut renaming, parts.target.take(), false)?;
        let mut types = Vec::with_capacity(locals.len());
        for local in &locals {
            let is_type = local.role != Role::Proof && !local.may_be_proof;
            let ty = self.rename(&mut renaming, local.ty, is_type)?;
            let readings = parts.hyps.remove(&local.term);
            types.push((ty, self.rename_readings(&mut renaming, readings, is_type)?));
        }
        let values = parts.values.iter().map(|&value| self.rename(&mut renaming, value, false));
        let values = values.collect::<Outcome<_>>()?;

        let mut goal = Goal {
            id: id.to_owned(),
            vars: Vec::new(),
            instances: self.locals.markers.to_vec(),
            hyps: Vec::new(),
            term,
            from: None,
        };
        let mut hyps = Vec::new();
        // The target and each hypothesis, with the place where it is written.
        let mut propositions = vec![(term, span)];
        for (local, (ty, ambiguity)) in locals.iter().zip(types) {
            let atom = renaming.names[&local.term];
            let is_used = renaming.used.contains(&local.term);
            // A local of an opaque type may be a value or a proof. It is sound to list it as both.
            let is_likely_proof = is_named_like_proof(local.name) || !is_used && !self.is_printed();
            let is_proof = local.role == Role::Proof || local.may_be_proof && is_likely_proof;
            if local.role == Role::Value && !is_proof || is_used {
                goal.vars.push((atom, ty));
            }
            if local.role == Role::Instance {
                goal.instances.push(ty);
            } else if is_proof {
                let name = self.terms.text(atom).to_owned();
                goal.hyps.push(Hypothesis { name, proposition: ty });
                hyps.push(ambiguity);
                propositions.push((ty, parts.spans.get(&local.term).copied().unwrap_or_default()));
            }
        }

        let mut unplaced = Unplaced::default();
        let mut origins = Vec::new();
        if self.options.wants_origins {
            unplaced = self.unplaced(&renaming.names);
            for (term, Span { start, end }) in propositions {
                origins.push(self.origins(term, start..end, &mut unplaced));
            }
        }

        let unread = parts.unread.iter().map(|(name, fault)| (name.to_string(), render(fault)));
        let (notes, assumed) = self.final_notes();
        // A guess may be right in one scope and wrong in another.
        self.log.definitions.extend((!assumed.is_empty()).then(|| self.scope.digest()));
        self.log.definitions.sort_unstable();
        self.log.definitions.dedup();
        Ok(Elaborated {
            goal,
            target,
            hyps,
            unread: unread.collect(),
            notes,
            assumed,
            values,
            definitions: self.log.definitions,
            origins,
            unplaced,
            style: Style::default(),
            is_lean: true,
        })
    }

    /// `term` without metavariables, and with the final names of its locals. `is_type` says that it
    /// is the type of a variable or an instance, and not a proposition or a value.
    fn rename(&mut self, renaming: &mut Renaming, term: Term, is_type: bool) -> Outcome<Term> {
        let Renaming { names, used, span, .. } = renaming;
        let term = self.finish_term(term, *span)?;
        // A metavariable may have been assigned a variable that is bound elsewhere.
        let mut is_out_of_scope = false;
        let mut term = self.replace_atoms(term, &mut |_, atom| {
            used.insert(atom);
            is_out_of_scope |= atom != sym::UNKNOWN && !names.contains_key(&atom);
            Some(names.get(&atom).copied().unwrap_or(sym::UNKNOWN))
        });
        if self.is_printed() {
            term = self.make_casts_in_types_opaque(term, is_type);
        } else if is_out_of_scope && !self.log.lean_knows_more && !self.signature_may_be_wrong() {
            return Err(Fault::new(*span, "a type here depends on a variable outside its scope"));
        }
        self.within_limits(*span).map(|()| term)
    }

    /// As [`Self::rename`], for each reading of a part that is ambiguous.
    fn rename_readings(
        &mut self,
        renaming: &mut Renaming,
        ambiguity: Option<Ambiguity<Fault>>,
        is_type: bool,
    ) -> Outcome<Option<Ambiguity>> {
        let Some(Ambiguity { mut readings, error, has_defaults }) = ambiguity else {
            return Ok(None);
        };
        for (term, _) in &mut readings {
            *term = self.rename(renaming, *term, is_type)?;
        }
        Ok(Some(Ambiguity { readings, error: (renaming.render)(&error), has_defaults }))
    }

    /// A distinct atom for each of `locals`, by its present atom. A shadowed name gets a dagger, as
    /// in Lean.
    fn final_names(&mut self, locals: &[Local<'a>], target: Term) -> FxHashMap<Term, Term> {
        // Once the goal is written out, a variable must not look like a constant in it.
        let mut taken = self.constants_named_like(locals, target);
        let mut names = FxHashMap::default();
        for (distance, local) in locals.iter().rev().enumerate() {
            let mut name = if local.name == "_" { "x✝".to_owned() } else { escaped(local.name) };
            if taken.contains(&name) {
                let stem = name.split('✝').next().unwrap_or_default().to_owned();
                // After ten tries it skips ahead, or many equal names would take quadratic time.
                let numbers = (0..10).chain(10 + distance..);
                let mut daggered = numbers.map(|n| format!("{stem}✝{}", superscript(n)));
                name = daggered.find(|name| !taken.contains(name)).unwrap_or_default();
            }
            names.insert(local.term, self.terms.local(&name));
            taken.insert(name);
        }
        names
    }

    /// The names that one of `locals` shares with a constant in their types or in `target`.
    fn constants_named_like(&mut self, locals: &[Local<'a>], target: Term) -> FxHashSet<String> {
        let mut found = FxHashSet::default();
        let namesakes: FxHashSet<Term> =
            locals.iter().filter_map(|local| self.terms.find_constant(local.name)).collect();
        if namesakes.is_empty() {
            return found;
        }
        for term in locals.iter().map(|local| local.ty).chain([target]) {
            let term = self.instantiate(term);
            self.terms.any(term, &mut |part| {
                // A binder's name is stored as a constant, but is none.
                let first = if self.terms.as_binder(part).is_some() { 2 } else { 0 };
                let items = self.terms.items(part)[first..].iter();
                let used = items.filter(|&&item| item != sym::HOLE && namesakes.contains(&item));
                found.extend(used.map(|&item| self.terms.text(item).to_owned()));
                false
            });
        }
        found
    }

    /// All notes for the user, and apart from them the guesses that they include.
    fn final_notes(&mut self) -> (Vec<String>, Vec<String>) {
        for outer in
            self.locals.outer.clone().into_iter().filter(|it| it.section_position.is_none())
        {
            let Local { name, ty, .. } = self.locals[outer.index];
            if self.instantiate_head(ty) != sym::TYPE {
                let ty = self.show(ty);
                let note =
                    format!("`{name}` is not declared, and is taken as a variable of type {ty}");
                self.log.note(Note::Remark(note));
            }
        }
        let mut notes = Vec::new();
        let mut opaque = Vec::new();
        let mut assumed = self.scope.guesses.clone();
        for note in self.log.notes.drain(..).chain(self.log.persistent_notes.drain(..)) {
            match note {
                Note::Remark(remark) => notes.push(remark),
                Note::Opaque(text) => opaque.push(text),
                Note::Assumed(guess) => assumed.push(guess),
            }
        }
        if !opaque.is_empty() {
            notes.push(format!("not known, and kept as written: {}", opaque.join(", ")));
        }
        notes.extend(assumed.iter().map(|guess| format!("{ASSUMED}{guess}")));
        (notes, assumed)
    }
}

/// The suffix that Lean puts after a dagger: nothing for 0, and then `¹`, `²` and so on.
fn superscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let digits = if number == 0 { String::new() } else { number.to_string() };
    digits.bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}
