//! Elaborates a whole goal: its context and its target.
//!
//! Source text is elaborated all at once, as Lean does, so that in `(x) (h : x < (2 : ℝ))` the
//! hypothesis gives `x` its type. A printed goal is elaborated line by line, since Lean knew every
//! type when it printed it. A line that cannot be read then costs only itself.
//!
//! [`conclude`](super::conclude) then makes the goal from the target and the locals.

use super::conclude::{Parts, is_named_like_proof};
use super::locals::Local;
use super::readings::HiddenTypePolicy::{Guess, LeaveUnknown};
use super::{Dialect, Elaborated, Elaborator, Typed};
use crate::error::Error;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Binder, Kind, Syntax, Written};
use crate::limits;
use crate::term::{Term, sym};
use crate::theory::signatures::Role;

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
                        Ok((this.elaborate(value, None)?, LeaveUnknown))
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
            Ok((value?, Guess))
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
                let is_hypothesis = is_proof && this.role(binder, ty) != Role::Instance;
                Ok((ty, if is_hypothesis { Guess } else { LeaveUnknown }))
            })?;
        let index = self.push_typed(binder, ty);
        parts.hyps.extend(ambiguity.map(|ambiguity| (self.locals[index].term, ambiguity)));
        parts.spans.extend(binder.ty.as_ref().map(|ty| (self.locals[index].term, ty.span)));
        Ok(())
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
                Ok((Typed { term: this.elaborate_ensuring_type(syntax, ty)?, ty }, LeaveUnknown))
            }
            None => Ok((this.elaborate(syntax, None)?, LeaveUnknown)),
        })?;
        if let Some(outer) = self.locals.outer.first() {
            let name = self.locals[outer.index].name;
            return Err(Fault::new(syntax.span, format!("`{name}` is not a variable of the goal")));
        }
        Ok(Typed { ty: self.finish_term(value.ty, syntax.span)?, ..value })
    }
}
