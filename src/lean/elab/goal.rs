//! From a statement's binders and target to a goal, with the other readings of its parts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::local::Local;
use super::name::NO_SIGNATURE;
use super::readings::Choices;
use super::{Ambiguity, Dialect, Elaborated, Elaborator, Typed};
use crate::error::Error;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Binder, Kind, Syntax};
use crate::lean::spelling::escaped;
use crate::limits;
use crate::term::{Term, sym};
use crate::theory::signatures::Role;
use crate::theory::{Goal, Hypothesis};

/// One variable or hypothesis as written.
pub enum Entry<'a> {
    Binder(Binder<'a>),
    /// `x := value` in a printed goal.
    Defined(&'a str, Syntax<'a>),
    /// A line of a printed goal that could not be parsed.
    Unreadable(&'a str, Fault),
}

/// The results of elaborating a statement, before its locals get their final names.
#[derive(Default)]
struct Parts<'a> {
    target: Option<Ambiguity<Fault>>,
    hyps: FxHashMap<Term, Ambiguity<Fault>>,
    unread: Vec<(&'a str, Fault)>,
}

impl<'a> Elaborator<'a> {
    /// Reads the type that `--assume-type` names, in this goal's context.
    fn assume(&mut self, ty: Option<&Syntax<'a>>, span: Span) -> Outcome<()> {
        let Some(ty) = ty.filter(|_| self.assumed.is_none()) else { return Ok(()) };
        let (start, dialect) =
            (self.snapshot(), std::mem::replace(&mut self.dialect, Dialect::Printed));
        let read = self.elaborate_type(ty).and_then(|ty| self.settle(start, span).map(|()| ty));
        self.dialect = dialect;
        match read {
            Ok(ty) if self.notes.len() == start.notes && self.resolve(ty.ty) == sym::TYPE => {
                self.assumed = Some(self.finished(ty.term, span)?);
            }
            _ => self.restore(start),
        }
        Ok(())
    }

    pub(in crate::lean) fn goal(
        mut self,
        id: &str,
        entries: &[Entry<'a>],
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
        let mut parts = Parts::default();
        let whole = match self.dialect {
            Dialect::Printed => None,
            _ => self
                .all_at_once(entries, target, assumed)
                .map_err(|fault| self.blame_opaque(fault))?,
        };
        let term = match whole {
            Some(term) => term,
            None => self.one_by_one(entries, target, assumed, &mut parts)?,
        };
        if assumed.is_some() && self.assumed.is_none() {
            let remark = "\n  `--assume-type` names no type that is known in this goal";
            return self.conclude(id, term, parts, target.span, &|fault| {
                render(fault).followed_by(remark)
            });
        }
        self.conclude(id, term, parts, target.span, render)
    }

    /// Elaborates as Lean does, later parts giving types to earlier ones. `None` if that takes a
    /// choice, and the parts can be read apart.
    fn all_at_once(
        &mut self,
        entries: &[Entry<'a>],
        target: &Syntax<'a>,
        assumed: Option<&Syntax<'a>>,
    ) -> Outcome<Option<Term>> {
        let (start, mut separable) = (self.snapshot(), true);
        let mut read = || {
            for entry in entries {
                if let Entry::Binder(binder) = entry {
                    separable &= binder.ty.is_some();
                    self.push_binder(binder)?;
                }
            }
            self.assume(assumed, target.span)?;
            let term = self.elaborate(target, None)?.term;
            self.settle(start, target.span).map(|()| term)
        };
        let term = read();
        if !self.choices.any_made() {
            return term.map(Some);
        }
        if !separable || self.outer.iter().any(|outer| outer.0.is_none()) {
            let fault = Fault::new(target.span, "ambiguous: the types here cannot be inferred");
            return Err(fault.hint("give each variable its type, and each function a signature"));
        }
        self.restore(start);
        (self.choices, self.assumed) = (Choices::default(), None);
        Ok(None)
    }

    fn one_by_one(
        &mut self,
        entries: &[Entry<'a>],
        target: &Syntax<'a>,
        assumed: Option<&Syntax<'a>>,
        parts: &mut Parts<'a>,
    ) -> Outcome<Term> {
        for entry in entries {
            self.assume(assumed, target.span)?;
            let start = self.snapshot();
            let (name, read) = match entry {
                Entry::Binder(binder) => (binder.name, self.entry(binder, parts)),
                Entry::Defined(name, value) => {
                    let read = self.readings(value.span, &mut |this| this.elaborate(value, None));
                    let ty = read.and_then(|(read, _)| self.finished(read.ty, value.span));
                    (*name, ty.map(|ty| _ = self.push_local(name, ty, Role::Value)))
                }
                Entry::Unreadable(name, fault) => (*name, Err(fault.clone())),
            };
            match read {
                Err(fault) if fault.is_limit() || self.dialect != Dialect::Printed => {
                    return Err(fault);
                }
                Err(fault) => {
                    self.restore(start);
                    self.push_local(name, sym::HOLE, Role::Value);
                    parts.unread.push((name, fault));
                }
                Ok(()) => {}
            }
        }
        self.assume(assumed, target.span)?;
        let (value, ambiguity) = self.readings(target.span, &mut |this| {
            // `⊢ ↑s` asks for an element of a set.
            let is_type = matches!(target.kind, Kind::Cast(_)) && this.dialect == Dialect::Printed;
            if is_type { this.elaborate_type(target) } else { this.elaborate(target, None) }
        })?;
        parts.target = ambiguity;
        Ok(value.term)
    }

    fn entry(&mut self, binder: &Binder<'a>, parts: &mut Parts<'a>) -> Outcome<()> {
        let (ty, ambiguity) = self.readings(binder.span, &mut |this| {
            let ty = this.binder_type(binder)?;
            let is_proof = this.role(binder, ty) == Role::Proof;
            Ok(Typed { ty: if is_proof { sym::PROP } else { sym::TYPE }, ..ty })
        })?;
        match ambiguity {
            Some(ambiguity) if ty.ty != sym::PROP && ambiguity.readings.len() > 1 => {
                return Err(ambiguity.error);
            }
            _ => {}
        }
        let index = self.push_typed(binder, ty);
        parts.hyps.extend(ambiguity.map(|ambiguity| (self.locals[index].term, ambiguity)));
        Ok(())
    }

    /// A distinct name for each local. A shadowed one gets a dagger, as in Lean.
    fn final_names(&mut self, locals: &[Local<'a>], target: Term) -> FxHashMap<Term, Term> {
        // Written out, a variable must not look like a constant of the same goal.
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

    fn conclude(
        mut self,
        id: &str,
        term: Term,
        mut parts: Parts<'a>,
        span: Span,
        render: &dyn Fn(&Fault) -> Error,
    ) -> Outcome<Elaborated> {
        let locals = self.telescope_locals();
        let (names, unknown) = (self.final_names(&locals, term), self.unknown_type());
        let mut used = FxHashSet::default();
        let mut rename = |this: &mut Self, term: Term| {
            let term = if term == sym::HOLE { unknown } else { this.finished(term, span)? };
            let mut escapes = false;
            let term = this.replace(term, &mut |_, atom| {
                used.insert(atom);
                escapes |= atom != unknown && !names.contains_key(&atom);
                names.get(&atom).copied()
            });
            match escapes {
                true => {
                    Err(Fault::new(span, "a type here depends on a variable outside its scope"))
                }
                false => this.within_limits(span).map(|()| term),
            }
        };
        let mut renamed = |this: &mut Self, term: Term, ambiguity: Option<Ambiguity<Fault>>| {
            let term = rename(this, term)?;
            let Some(Ambiguity { mut readings, error, has_defaults }) = ambiguity else {
                return Ok((term, None));
            };
            for reading in &mut readings {
                reading.0 = rename(this, reading.0)?;
            }
            Ok((term, Some(Ambiguity { readings, error: render(&error), has_defaults })))
        };
        let (term, target) = renamed(&mut self, term, parts.target.take())?;
        let types =
            locals.iter().map(|local| renamed(&mut self, local.ty, parts.hyps.remove(&local.term)));
        let types: Vec<_> = types.collect::<Outcome<_>>()?;
        let (vars, instances, hyps) = Default::default();
        let mut goal = Goal { id: id.to_owned(), vars, instances, hyps, term, from: None };
        let mut hyps = Vec::new();
        for (local, (ty, ambiguity)) in locals.iter().zip(types) {
            let atom = names[&local.term];
            if local.role == Role::Value || used.contains(&local.term) {
                goal.vars.push((atom, ty));
            }
            if local.role == Role::Instance {
                goal.instances.push(ty);
            } else if local.role == Role::Proof {
                goal.hyps
                    .push(Hypothesis { name: self.terms.text(atom).to_owned(), proposition: ty });
                hyps.push(ambiguity);
            }
        }
        let unread = parts.unread.iter().map(|(name, fault)| (name.to_string(), render(fault)));
        Ok(Elaborated {
            goal,
            target,
            hyps,
            unread: unread.collect(),
            notes: self.final_notes(),
            is_lean: true,
        })
    }

    /// A missing signature is the likeliest cause of a fault in a statement that Lean accepts.
    fn blame_opaque(&self, fault: Fault) -> Fault {
        match self.notes.iter().rev().find_map(|note| note.strip_prefix(NO_SIGNATURE)) {
            Some(name) if !fault.is_limit() => fault.hint(format!(
                "{name} has no signature; declare it with a `def`, which needs no body"
            )),
            _ => fault,
        }
    }

    fn final_notes(&mut self) -> Vec<String> {
        for (_, index) in self.outer.clone().into_iter().filter(|outer| outer.0.is_none()) {
            let Local { name, ty, .. } = self.locals[index];
            if self.resolve(ty) != sym::TYPE {
                let ty = self.show(ty);
                self.note(format!(
                    "`{name}` is not declared, and is taken as a variable of type {ty}"
                ));
            }
        }
        let (opaque, mut notes): (Vec<_>, Vec<_>) =
            self.notes.drain(..).partition(|note| note.starts_with(NO_SIGNATURE));
        let names: Vec<&str> = opaque.iter().map(|note| &note[NO_SIGNATURE.len()..]).collect();
        notes.extend((!names.is_empty()).then(|| NO_SIGNATURE.to_owned() + &names.join(", ")));
        notes
    }

    /// Elaborates a term among the variables and hypotheses of `goal`.
    pub(in crate::lean) fn term_in(
        mut self,
        locals: &'a [(String, Term, Role)],
        syntax: &Syntax<'a>,
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        for (name, ty, role) in locals {
            self.push_local(name, *ty, *role);
        }
        let (value, ambiguity) = self.readings(syntax.span, &mut |this| match expected {
            Some(ty) => Ok(Typed { term: this.check(syntax, ty)?, ty }),
            None => this.elaborate(syntax, None),
        })?;
        if let Some(ambiguity) = ambiguity.filter(|open| open.readings.len() > 1) {
            return Err(ambiguity.error);
        }
        if let Some(&(_, index)) = self.outer.first() {
            let name = self.locals[index].name;
            return Err(Fault::new(syntax.span, format!("`{name}` is not a variable of the goal")));
        }
        Ok(Typed { ty: self.finished(value.ty, syntax.span)?, ..value })
    }
}

fn superscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let digits = if number == 0 { String::new() } else { number.to_string() };
    digits.bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}
