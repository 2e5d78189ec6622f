//! Elaborates a whole goal: its context and its target.
//!
//! Source text is elaborated all at once, as Lean does, so that in `(x) (h : x < (2 : ℝ))` the
//! hypothesis gives `x` its type. A printed goal is elaborated line by line, since Lean knew every
//! type when it printed it. A line that cannot be read then costs only itself.
//!
//! At the end each local gets a distinct name, and is sorted into the variables, the instances and
//! the hypotheses of a [`Goal`].

use rustc_hash::{FxHashMap, FxHashSet};

use super::elaborated::ASSUMED;
use super::locals::Local;
use super::{Ambiguity, Dialect, Elaborated, Elaborator, Note, Typed};
use crate::error::Error;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Binder, Kind, Syntax, Written};
use crate::lean::print::Style;
use crate::lean::spelling::escaped;
use crate::limits;
use crate::term::{Term, sym};
use crate::theory::signatures::Role;
use crate::theory::{Goal, Hypothesis};

/// One entry of a goal's context, as it is written.
pub enum ContextEntry<'a> {
    /// `x : T`.
    Binder(Binder<'a>),
    /// `x := value` in a printed goal, without a type.
    Defined(&'a str, Syntax<'a>),
    /// The `value` of `x : T := value` in a printed goal. It follows the entry for `x : T`.
    Value(Written<'a>),
    /// A line of a printed goal that could not be parsed.
    Unreadable(&'a str, Fault),
}

/// The results of elaborating a statement, before its locals get their final names.
#[derive(Default)]
struct Parts<'a> {
    /// The readings of each ambiguous hypothesis, by its local.
    target: Option<Ambiguity<Fault>>,
    hyps: FxHashMap<Term, Ambiguity<Fault>>,
    /// Where the types of the declaration's own locals are written.
    spans: FxHashMap<Term, Span>,
    /// An equation for each variable that has a value.
    values: Vec<Term>,
    /// The entries that could not be read, by name.
    unread: Vec<(&'a str, Fault)>,
}

/// Whether it is usual to call a hypothesis `name`. That decides only how a goal is listed.
fn is_named_like_proof(name: &str) -> bool {
    name.starts_with('h') || name == "this" || name.starts_with("a✝")
}

impl<'a> Elaborator<'a> {
    /// Elaborates the type `ty` that `--assume-type` names, unless that has succeeded already. It
    /// may mention the goal's variables, so it is tried again as they come into scope.
    fn elaborate_assumed_type(&mut self, ty: Option<&Syntax<'a>>, span: Span) -> Outcome<()> {
        let Some(ty) = ty.filter(|_| self.options.assumed_type.is_none()) else { return Ok(()) };
        let start = self.snapshot();
        let dialect = std::mem::replace(&mut self.dialect, Dialect::Printed);
        let read =
            self.elaborate_type(ty).and_then(|ty| self.synthesize_all(start, span).map(|()| ty));
        self.dialect = dialect;
        match read {
            Ok(ty) if self.log.notes.len() == start.notes && ty.ty == sym::TYPE => {
                self.options.assumed_type = Some(self.finish_term(ty.term, span)?);
            }
            _ => self.restore(start),
        }
        self.log.infos.truncate(start.infos);
        Ok(())
    }

    /// Elaborates the goal `id`. `assumed` is the type from `--assume-type`. `render` makes errors
    /// of the faults that the result holds, such as those of unread entries.
    pub(in crate::lean) fn goal(
        mut self,
        id: &str,
        entries: &[ContextEntry<'a>],
        target: &Syntax<'a>,
        assumed: Option<&Syntax<'a>>,
        render: &dyn Fn(&Fault) -> Error,
    ) -> Outcome<Elaborated> {
        if entries.len() > limits::CONTEXT_ENTRIES {
            let limit = limits::CONTEXT_ENTRIES;
            let cause =
                format!("there are more variables and hypotheses than the limit of {limit}");
            return Err(Fault::limit(target.span, cause));
        }
        let (term, parts) = match self.dialect {
            Dialect::Printed => self.one_by_one(entries, target, assumed)?,
            _ => self.retry_with_opaque(|this| this.all_at_once(entries, target, assumed))?,
        };
        let span = target.span;
        if assumed.is_some() && self.options.assumed_type.is_none() {
            let remark = "\n  `--assume-type` names no type that is known in this goal";
            return self
                .conclude(id, term, parts, span, &|fault| render(fault).followed_by(remark));
        }
        self.conclude(id, term, parts, span, render)
    }

    /// Elaborates source text as Lean does, later parts giving types to earlier ones.
    fn all_at_once(
        &mut self,
        entries: &[ContextEntry<'a>],
        target: &Syntax<'a>,
        assumed: Option<&Syntax<'a>>,
    ) -> Outcome<(Term, Parts<'a>)> {
        let start = self.snapshot();
        let mut parts = Parts::default();
        self.options.assumed_type = None;
        self.include_always(target.span)?;
        for entry in entries {
            if let ContextEntry::Binder(binder) = entry {
                let index = self.push_binder(binder)?;
                parts.spans.extend(binder.ty.as_ref().map(|ty| (self.locals[index].term, ty.span)));
            }
        }
        self.elaborate_assumed_type(assumed, target.span)?;
        let term = self.elaborate(target, None)?.term;
        self.synthesize_all(start, target.span)?;
        self.check_second_instances(start)?;
        Ok((term, parts))
    }

    /// Elaborates a printed goal, each of whose lines has all its types already.
    fn one_by_one(
        &mut self,
        entries: &[ContextEntry<'a>],
        target: &Syntax<'a>,
        assumed: Option<&Syntax<'a>>,
    ) -> Outcome<(Term, Parts<'a>)> {
        let mut parts = Parts::default();
        for entry in entries {
            self.elaborate_assumed_type(assumed, target.span)?;
            let start = self.snapshot();
            let (name, read) = match entry {
                ContextEntry::Binder(binder) => {
                    (binder.name, self.context_entry(binder, &mut parts))
                }
                ContextEntry::Defined(name, value) => {
                    let read = self.readings(name, value.span, |this| {
                        Ok((this.elaborate(value, None)?, false))
                    });
                    let read = read.map(|(value, _)| {
                        let ty = self.without_metas(value.ty);
                        self.push_local(name, ty, Role::Value);
                        self.record_value(value.term, &mut parts);
                    });
                    (*name, read)
                }
                ContextEntry::Value(written) => {
                    let value = self.term_for_text(*written, &[], &[])?;
                    self.record_value(value, &mut parts);
                    continue;
                }
                ContextEntry::Unreadable(name, fault) => (*name, Err(fault.clone())),
            };
            match read {
                Err(fault) if fault.is_limit() => return Err(fault),
                Err(fault) => {
                    self.restore(start);
                    self.push_local(name, sym::UNKNOWN, Role::Value);
                    parts.unread.push((name, fault));
                }
                Ok(()) => {}
            }
        }
        self.elaborate_assumed_type(assumed, target.span)?;
        let (value, ambiguity) = self.readings("the target", target.span, |this| {
            // `⊢ ↑s` asks for an element of a set.
            let is_type = matches!(target.kind, Kind::Cast(_));
            let value =
                if is_type { this.elaborate_type(target) } else { this.elaborate(target, None) };
            Ok((value?, true))
        })?;
        Ok((value.term, Parts { target: ambiguity, ..parts }))
    }

    /// Records the `value` of the innermost variable.
    fn record_value(&mut self, value: Term, parts: &mut Parts<'a>) {
        if let Some(Local { term, ty, .. }) = self.locals.innermost.map(|index| self.locals[index])
        {
            parts.values.push(self.terms.list(&[sym::EQ, ty, term, value]));
        }
    }

    /// Elaborates one line of a printed context. Hidden types are guessed only in a hypothesis.
    fn context_entry(&mut self, binder: &Binder<'a>, parts: &mut Parts<'a>) -> Outcome<()> {
        let (ty, ambiguity) =
            self.readings(&format!("`{}`", binder.name), binder.span, |this| {
                let ty = this.binder_type(binder)?;
                let is_proof =
                    ty.ty == sym::PROP || ty.ty == sym::UNKNOWN && is_named_like_proof(binder.name);
                Ok((ty, is_proof && this.role(binder, ty) != Role::Instance))
            })?;
        let index = self.push_typed(binder, ty);
        parts.hyps.extend(ambiguity.map(|ambiguity| (self.locals[index].term, ambiguity)));
        parts.spans.extend(binder.ty.as_ref().map(|ty| (self.locals[index].term, ty.span)));
        Ok(())
    }

    /// A distinct atom for each of `locals`, by its present atom. A shadowed name gets a dagger, as
    /// in Lean.
    fn final_names(&mut self, locals: &[Local<'a>], target: Term) -> FxHashMap<Term, Term> {
        // Once the goal is written out, a variable must not look like a constant in it.
        let mut taken: FxHashSet<String> = FxHashSet::default();
        let namesakes: FxHashSet<Term> =
            locals.iter().filter_map(|local| self.terms.find_constant(local.name)).collect();
        for term in
            locals.iter().map(|local| local.ty).chain([target]).filter(|_| !namesakes.is_empty())
        {
            let term = self.instantiate(term);
            self.terms.any(term, &mut |part| {
                let items = self
                    .terms
                    .items(part)
                    .iter()
                    .skip(2 * usize::from(self.terms.as_binder(part).is_some()));
                let used = items.filter(|&&item| item != sym::HOLE && namesakes.contains(&item));
                taken.extend(used.map(|&item| self.terms.text(item).to_owned()));
                false
            });
        }
        let mut names = FxHashMap::default();
        for (distance, local) in locals.iter().rev().enumerate() {
            let mut name = if local.name == "_" { "x✝".to_owned() } else { escaped(local.name) };
            if taken.contains(&name) {
                let stem = name.split('✝').next().unwrap_or_default().to_owned();
                let first = (0..10).chain(10 + distance..);
                let mut daggered = first.map(|n| format!("{stem}✝{}", superscript(n)));
                name = daggered.find(|name| !taken.contains(name)).unwrap_or_default();
            }
            names.insert(local.term, self.terms.local(&name));
            taken.insert(name);
        }
        names
    }

    /// Makes the goal from the target `term` and the locals in scope.
    fn conclude(
        mut self,
        id: &str,
        term: Term,
        mut parts: Parts<'a>,
        span: Span,
        render: &dyn Fn(&Fault) -> Error,
    ) -> Outcome<Elaborated> {
        let locals = self.locals.telescope();
        let names = self.final_names(&locals, term);
        // The locals that some type or the target mentions.
        let mut used = FxHashSet::default();
        let mut rename = |this: &mut Self, term: Term, is_type: bool| {
            let term = this.finish_term(term, span)?;
            let mut escapes = false;
            let mut term = this.replace_atoms(term, &mut |_, atom| {
                used.insert(atom);
                escapes |= atom != sym::UNKNOWN && !names.contains_key(&atom);
                Some(names.get(&atom).copied().unwrap_or(sym::UNKNOWN))
            });
            if this.is_printed() {
                term = this.make_casts_in_types_opaque(term, is_type);
            } else if escapes && !this.log.lean_knows_more && !this.signature_may_be_wrong() {
                let cause = "a type here depends on a variable outside its scope";
                return Err(Fault::new(span, cause));
            }
            this.within_limits(span).map(|()| term)
        };
        let mut renamed = |this: &mut Self, term, is_type, ambiguity: Option<Ambiguity<Fault>>| {
            let term = rename(this, term, is_type)?;
            let Some(Ambiguity { mut readings, error, has_defaults }) = ambiguity else {
                return Ok((term, None));
            };
            for reading in &mut readings {
                reading.0 = rename(this, reading.0, is_type)?;
            }
            Ok((term, Some(Ambiguity { readings, error: render(&error), has_defaults })))
        };
        let (term, target) = renamed(&mut self, term, false, parts.target.take())?;
        let types = locals.iter().map(|local| {
            let is_type = local.role != Role::Proof && !local.may_be_proof;
            renamed(&mut self, local.ty, is_type, parts.hyps.remove(&local.term))
        });
        let types: Vec<_> = types.collect::<Outcome<_>>()?;
        let values =
            parts.values.iter().map(|&value| Ok(renamed(&mut self, value, false, None)?.0));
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
        let mut unplaced = self.options.wants_origins.then(|| self.unplaced(&names));
        let mut origins = Vec::new();
        let mut locate = |this: &mut Self, term, span: Option<Span>| {
            let Span { start, end } = span.unwrap_or_default();
            origins.extend(unplaced.as_mut().map(|all| this.origins(term, start..end, all)));
        };
        locate(&mut self, term, Some(span));
        for (local, (ty, ambiguity)) in locals.iter().zip(types) {
            let atom = names[&local.term];
            let is_used = used.contains(&local.term);
            // A local of an opaque type may be a value or a proof. Either reading is sound, so this
            // only decides how it is listed.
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
                locate(&mut self, ty, parts.spans.get(&local.term).copied());
            }
        }
        let unread = parts.unread.iter().map(|(name, fault)| (name.to_string(), render(fault)));
        let (notes, assumed) = self.final_notes();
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
            unplaced: unplaced.unwrap_or_default(),
            style: Style::default(),
            is_lean: true,
        })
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

    /// Elaborates a tactic's argument among `locals`, the variables and hypotheses of a goal. The
    /// `expected` type may hold pattern variables.
    pub(in crate::lean) fn term_in(
        mut self,
        locals: &'a [(String, Term, Role)],
        syntax: &Syntax<'a>,
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        for (name, ty, role) in locals {
            self.push_local(name, *ty, *role);
        }
        let (value, _) = self.readings("", syntax.span, |this| match expected {
            Some(pattern) => {
                let ty = this.with_fresh_variables(pattern);
                Ok((Typed { term: this.elaborate_ensuring_type(syntax, ty)?, ty }, false))
            }
            None => Ok((this.elaborate(syntax, None)?, false)),
        })?;
        if let Some(outer) = self.locals.outer.first() {
            let name = self.locals[outer.index].name;
            return Err(Fault::new(syntax.span, format!("`{name}` is not a variable of the goal")));
        }
        Ok(Typed { ty: self.finish_term(value.ty, syntax.span)?, ..value })
    }
}

/// The suffix that Lean puts after a dagger: nothing for 0, and then `¹`, `²` and so on.
fn superscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let digits = if number == 0 { String::new() } else { number.to_string() };
    digits.bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}
