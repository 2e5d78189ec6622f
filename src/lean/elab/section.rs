//! Which of a section's variables a declaration gets, as in Lean's `withHeaderSecVars`.
//!
//! Under `variable (R : Type) [Ring R] (S : Type) [Ring S] (x :
//! R)`, a theorem that mentions `x` gets `x`, then `R` because the type of `x` mentions it, and then `[Ring
//! R]` because all the variables that it mentions are included. It does not get `S` or `[Ring S]`.
//!
//! The [`Scope`](crate::lean::scope::Scope) holds each variable as text, which is elaborated anew
//! for each declaration that includes it.

use rustc_hash::FxHashSet;

use super::Elaborator;
use super::locals::OuterLocal;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Binder, Brackets, Signature};
use crate::lean::parse::declared::Notations;
use crate::lean::parse::{Parser, names_bound_in, words};
use crate::lean::scope::Variable;

/// The names in a declaration's body that it does not bind itself, as far as that can be told.
fn free_names<'t>(
    signature: &Signature,
    body: &'t str,
    notations: &'t Notations,
) -> FxHashSet<&'t str> {
    let bound = names_bound_in(body);
    let own: FxHashSet<&str> = signature.binders.iter().map(|binder| binder.name).collect();
    let mut free = FxHashSet::default();
    for word in words(body, Some(notations)) {
        let name = word.text.split('.').next().filter(|_| word.is_name);
        free.extend(name.filter(|name| !bound.contains(name) && !own.contains(name)));
        free.extend(notations.mentions(word.text));
    }
    free
}

impl Elaborator<'_> {
    /// Includes the variables that every theorem gets: those of `include`, and the instances that
    /// are about no variable.
    pub(super) fn include_always(&mut self, span: Span) -> Outcome<()> {
        self.include_instances(None, span)?;
        let included = self.scope.variables.iter().enumerate().filter(|(_, it)| it.included);
        included.map(|it| it.0).try_for_each(|position| self.include(position, span).map(drop))
    }

    /// Includes the explicit variables that a declaration's `body` names. Of those a theorem gets
    /// only the hypotheses: Lean did so before 4.12, and one premise too many does no harm.
    pub(super) fn include_used(
        &mut self,
        signature: &Signature,
        body: &str,
        is_theorem: bool,
        span: Span,
    ) -> Outcome<()> {
        let scope = self.scope;
        // Most declarations have no such variable, so the body is searched only when one comes.
        let mut named = None;
        for (position, variable) in self.scope.variables.iter().enumerate() {
            let name = variable.name.as_str();
            if variable.brackets == Brackets::Explicit
                && (variable.is_hypothesis || !is_theorem)
                && named
                    .get_or_insert_with(|| free_names(signature, body, &scope.notations))
                    .contains(name)
            {
                self.include(position, span)?;
            }
        }
        Ok(())
    }

    /// The index of the local for the section variable at `position`, if that is included.
    fn included(&self, position: usize) -> Option<usize> {
        let outer = self.locals.outer.iter().find(|outer| outer.section_position == Some(position));
        outer.map(|outer| outer.index)
    }

    /// Includes the section variable at `position`, and gives the index of its local. An instance
    /// variable comes with it if all the variables that it mentions are now included.
    pub(super) fn include(&mut self, position: usize, span: Span) -> Outcome<usize> {
        if let Some(index) = self.included(position) {
            return Ok(index);
        }
        let variable = &self.scope.variables[position];
        // Its type sees only the section variables before it, and none of the declaration's locals.
        let visible = std::mem::replace(&mut self.locals.visible, position);
        debug_assert!(
            !self.locals.including.contains(&position),
            "a variable's type includes itself"
        );
        self.locals.including.push(position);
        let index = self.in_local_context(None, |this| {
            crate::limits::deeper(|| this.section_variable(position))
        });
        self.locals.including.pop();
        self.locals.visible = visible;
        let index = index.map_err(|fault| {
            let cause = format!("in `variable {:.80}`: {}", variable.text, fault.cause());
            match fault.is_limit() {
                true => Fault::limit(span, fault.cause()),
                false => fault.moved(span, cause),
            }
        })?;
        self.locals.outer.push(OuterLocal { section_position: Some(position), index });
        self.include_instances(Some(position), span)?;
        Ok(index)
    }

    /// Parses and elaborates the section variable at `position`, and gives the index of its local.
    fn section_variable(&mut self, position: usize) -> Outcome<usize> {
        let variable = &self.scope.variables[position];
        let mut parser = Parser::with_notations(&variable.text, 0, Some(&self.scope.notations));
        let start = self.agenda.postponed.len();
        let group = parser.binders()?;
        let binder = group.iter().find(|binder| binder.name == variable.name);
        let binder = binder.ok_or_else(|| Fault::new(Span::default(), "it binds no such name"))?;
        let index = self.push_binder(&Binder { brackets: variable.brackets, ..binder.clone() })?;
        self.resume_postponed(start)?;
        self.locals[index].ty = self.instantiate(self.locals[index].ty);
        Ok(index)
    }

    fn are_included(&self, positions: &[usize]) -> bool {
        positions.iter().all(|&position| self.included(position).is_some())
    }

    /// Whether instance search could find the variables of `instance` that are not included, as it
    /// finds the `M` of `[SetLike A M]`. Lean then includes it if it is used, and a rule or an
    /// instance that lacked it would claim too much.
    fn may_be_found(&self, instance: &Variable) -> bool {
        let Some((class, arguments)) =
            instance.class.as_deref().filter(|_| !self.options.is_definition)
        else {
            return false;
        };
        let [class] = self.scope.constants_in(self.env, class, self.view)[..] else { return false };
        let explicit = class.values().enumerate().filter(|it| it.1.brackets == Brackets::Explicit);
        let mut pairs = explicit.zip(arguments);
        !class.outputs.is_empty()
            && pairs.all(|((at, _), it)| class.outputs.contains(&at) || self.are_included(it))
    }

    /// Includes the instance variables that mention the variable at position `added`, if they lack
    /// no other. With `None`, it includes those that mention no variable.
    pub(super) fn include_instances(&mut self, added: Option<usize>, span: Span) -> Outcome<()> {
        for (position, variable) in self.scope.variables.iter().enumerate() {
            self.steps += 1;
            let concerned = match added {
                Some(added) => variable.mentions.contains(&added),
                None => variable.mentions.is_empty(),
            };
            if variable.brackets == Brackets::Instance
                && concerned
                && !variable.omitted
                && !self.locals.including.contains(&position)
                && (self.are_included(&variable.mentions) || self.may_be_found(variable))
            {
                self.include(position, span)?;
            }
        }
        self.within_limits(span)
    }
}
