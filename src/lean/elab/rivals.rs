//! Types with two instances of one operation.
//!
//! Terms hold no instances, so they cannot say which of the two Lean took. Each proposition with
//! an operation on such a type is kept as text.

use smallvec::SmallVec;

use super::meta::Snapshot;
use super::{Elaborator, Store};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::term::{Kind, Term, sym};
use crate::theory::signatures::{Meaning, Role};

/// The classes that give a notation its meaning.
const OPERATIONS: [&str; 17] = [
    "Zero", "One", "Add", "Sub", "Mul", "Div", "Mod", "Neg", "Inv", "Dvd", "LE", "LT", "Max",
    "Min", "NatCast", "IntCast", "RatCast",
];

/// The operations that an instance of the class `head` gives its one type.
pub(in crate::lean) fn operations_of(store: Store, head: Term) -> SmallVec<[Term; 8]> {
    let Store { terms, solver, instances, env } = store;
    let is_data = |class: &&crate::theory::signatures::Constant| {
        class.meaning == Meaning::Class && class.result != sym::PROP && class.values().count() == 1
    };
    if env.headed(head).filter(is_data).is_none() {
        return SmallVec::new();
    }
    let ty = terms.local("\0type");
    let class = terms.list(&[head, ty]);
    let context = solver.context(terms, &[class]);
    let operations = OPERATIONS.iter().filter_map(|name| env.named(name)).map(|it| it.head);
    let is_given = |&operation: &Term| {
        let operation = terms.list(&[operation, ty]);
        solver.holds(terms, instances, context, operation)
    };
    operations.filter(is_given).collect()
}

impl Elaborator<'_> {
    /// The type on which an instance of `class` would be a second one here, if there is one.
    pub(super) fn rival_on(&mut self, class: Term) -> Option<Term> {
        let class = self.instantiate(class);
        let [head, ty, ..] = *self.terms.items(class) else { return None };
        let is_about = |other: Term| self.terms.items(other).get(1) == Some(&ty);
        let others = self.in_scope().filter(|it| it.role == Role::Instance && is_about(it.ty));
        let others: SmallVec<[Term; 4]> = others.map(|local| local.ty).collect();
        let is_new = others.is_empty() && self.terms.kind(ty) == Kind::Local;
        if is_new || self.terms.has_meta(class) || self.terms.as_binder(class).is_some() {
            return None;
        }
        let is_proposition = self.env.headed(head).is_some_and(|it| it.result == sym::PROP);
        let is_repeated = others.contains(&class) && !is_proposition;
        let (terms, solver) = (&mut *self.terms, &mut *self.solver);
        let store = Store { terms, solver, instances: self.instances, env: self.env };
        let operations = operations_of(store, head);
        let is_known = |operation| {
            let operation = self.terms.list(&[operation, ty]);
            self.holds(operation) == Some(true)
        };
        (is_repeated || operations.into_iter().any(is_known)).then_some(ty)
    }

    /// A hole, if a hypothesis is kept: it may have used another instance than one that comes now.
    pub(super) fn rival_of_kept(&self) -> Option<Term> {
        let mut hypotheses = self.in_scope().filter(|local| local.role == Role::Proof);
        hypotheses.any(|local| self.terms.has_kept(local.ty)).then_some(sym::HOLE)
    }

    pub(super) fn has_rivals(&self) -> bool {
        !self.scope.rivalled.is_empty()
            || self.had_rival && self.locals.iter().any(|it| it.rival_on.is_some())
    }

    /// Asks to keep the first proposition since `start` that has an operation on a type with rival
    /// instances, or else the whole term.
    pub(super) fn check_rivals(&mut self, start: Snapshot) -> Outcome<()> {
        let around = self.innermost;
        let mut found = None;
        for index in start.records..self.records.len() {
            let record = &self.records[index];
            let (Some(text), term) = (record.text, record.term) else { continue };
            let span = Span { start: record.origin.bytes.start, end: record.origin.bytes.end };
            self.innermost = record.innermost;
            let mut types: Vec<Term> = self.in_scope().filter_map(|it| it.rival_on).collect();
            types.extend(&self.scope.rivalled);
            let term = self.instantiate(term);
            self.steps += self.terms.size(term);
            let is_operation = |part: Term| {
                let (head, items) = (self.terms.head(part), self.terms.items(part));
                let is_plain = matches!(head, sym::EQ | sym::NE | sym::ASCRIBE | sym::EXISTS)
                    || matches!(head, sym::ARROW | sym::LAMBDA | sym::FORALL)
                    || self.terms.is_kept(part)
                    || self
                        .env
                        .headed(head)
                        .is_some_and(|it| it.result == sym::TYPE || it.meaning == Meaning::Class);
                let is_rivalled =
                    |item: &Term| types.contains(&self.terms.head(*item)) || types.contains(item);
                !is_plain && items.iter().skip(1).any(is_rivalled)
            };
            if self.steps <= crate::limits::ELABORATION_STEPS
                && self.terms.any(term, &mut |part| is_operation(part))
            {
                found = Some((text, span));
                if self.terms.evident_type(term) == Some(sym::PROP) {
                    break;
                }
            }
        }
        self.innermost = around;
        let Some((text, span)) = found else { return Ok(()) };
        let fault = Fault::new(span, "a type here has two instances of one operation");
        Err(self.keeping(Some(text), fault))
    }
}
