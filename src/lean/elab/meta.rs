//! Metavariables, unification, and binders whose bodies are not finished yet.
//!
//! A binder keeps its variable as a named local for as long as it holds a metavariable, whose
//! value may yet mention that variable. Once it holds none, it gets de Bruijn indices.

use super::Elaborator;
use crate::limits::{self, deeper};
use crate::term::{BODY, Binder, Kind, Term, constants, sym};

/// What is known of a metavariable, a bit each.
pub type Marks = u16;

/// The type of a numeral or an exponent: `ℕ` unless something says otherwise.
pub const NUMERAL: Marks = 1;
/// The type of a negation, which makes the default `ℤ`.
pub const NEGATED: Marks = 2;
pub const DECIMAL: Marks = 4;
/// Lean knew this type from kept text. If nothing else gives it, it stays unknown.
pub const OPAQUE: Marks = 8;
pub const EXPONENT: Marks = 16;
/// The type of an exponent that is one numeral, where every type gives the same power.
pub const IMMATERIAL: Marks = 32;
/// It stands for the result of a postponed problem, and only that may give it a value.
pub const SLOT: Marks = 64;
/// A printed goal hides this type. It counts as known, and gets a value in each reading.
pub const HIDDEN: Marks = 128;
/// Its value is the default of numerals.
pub const DEFAULTED: Marks = 256;

#[derive(Clone, Copy, Debug)]
pub struct Meta {
    pub value: Option<Term>,
    pub marks: Marks,
    /// The number of locals when it was made. Its value mentions no later one.
    locals: usize,
}

/// The metavariables, by their indices.
#[derive(Default)]
pub struct Metas {
    all: Vec<Meta>,
    /// Their earlier states, for going back.
    trail: Vec<(usize, Meta)>,
}

impl std::ops::Index<usize> for Metas {
    type Output = Meta;

    fn index(&self, index: usize) -> &Meta {
        &self.all[index]
    }
}

impl Metas {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    fn update(&mut self, index: usize, meta: Meta) {
        self.trail.push((index, std::mem::replace(&mut self.all[index], meta)));
    }

    /// Undoes all changes but the first `count`.
    fn undo(&mut self, count: usize) {
        for (index, meta) in self.trail.drain(count..).rev() {
            self.all[index] = meta;
        }
    }
}

/// A state to go back to. Problems postponed before it must not be resumed meanwhile.
#[derive(Clone, Copy)]
pub struct Snapshot {
    trail: usize,
    pub pending: usize,
    pub obligations: usize,
    pub metas: usize,
    pub notes: usize,
    pub records: usize,
    outer: usize,
    innermost: Option<usize>,
}

impl Elaborator<'_> {
    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot {
            trail: self.metas.trail.len(),
            pending: self.agenda.pending.len(),
            obligations: self.agenda.obligations.len(),
            metas: self.metas.count(),
            notes: self.log.notes.len(),
            records: self.log.records.len(),
            outer: self.locals.outer.len(),
            innermost: self.locals.innermost,
        }
    }

    pub(super) fn restore(&mut self, snapshot: Snapshot) {
        self.metas.undo(snapshot.trail);
        self.agenda.pending.truncate(snapshot.pending);
        self.agenda.obligations.truncate(snapshot.obligations);
        self.log.notes.truncate(snapshot.notes);
        self.log.records.truncate(snapshot.records);
        self.locals.outer.truncate(snapshot.outer);
        self.locals.innermost = snapshot.innermost;
    }

    pub(super) fn fresh(&mut self, marks: Marks) -> Term {
        self.steps += 8;
        self.metas.all.push(Meta { value: None, marks, locals: self.locals.count() });
        self.terms.meta(self.metas.count() - 1, "")
    }

    /// The index of a metavariable. The variables of patterns have names, and these have none.
    pub(super) fn meta_index(&self, term: Term) -> Option<usize> {
        match self.terms.kind(term) {
            Kind::Meta(index) if self.terms.text(term).is_empty() => Some(index as usize),
            _ => None,
        }
    }

    /// `term`, with the values of metavariables at its root.
    pub(super) fn resolve(&mut self, mut term: Term) -> Term {
        while let Some(value) = self.meta_index(term).and_then(|index| self.metas[index].value) {
            self.steps += 1;
            term = value;
        }
        let head = self.terms.head(term);
        let has_value = |index: usize| self.metas[index].value.is_some();
        if head == sym::ASCRIBE || self.meta_index(head).is_some_and(has_value) {
            return self.instantiate(term);
        }
        term
    }

    /// The marks of a type that has no value yet.
    pub(super) fn marks(&mut self, ty: Term) -> Option<Marks> {
        let ty = self.resolve(ty);
        self.meta_index(self.terms.head(ty)).map(|index| self.metas[index].marks)
    }

    /// The marks of a type that is still to be found.
    pub(super) fn unknown(&mut self, ty: Term) -> Option<Marks> {
        self.marks(ty).filter(|marks| marks & HIDDEN == 0)
    }

    /// The metavariables in `term` that have no value yet.
    pub(super) fn metas_in(&mut self, term: Term) -> Vec<Term> {
        let (term, mut found) = (self.instantiate(term), Vec::new());
        if self.terms.has_meta(term) {
            self.steps = self.steps.saturating_add(self.terms.size(term));
            self.terms.any(term, &mut |part| {
                found.extend(self.meta_index(part).is_some().then_some(part));
                self.steps > limits::ELABORATION_STEPS
            });
        }
        found
    }

    /// Whether `ty` is the default of numerals only because nothing else gave it.
    pub(super) fn is_defaulted(&mut self, ty: Term) -> bool {
        self.instantiate(ty);
        self.meta_index(ty).is_some_and(|index| self.metas[index].marks & DEFAULTED != 0)
    }

    pub(super) fn is_opaque(&mut self, ty: Term) -> bool {
        self.unknown(ty).is_some_and(|marks| marks & OPAQUE != 0)
    }

    pub(super) fn mark(&mut self, ty: Term, marks: Marks) {
        let ty = self.resolve(ty);
        if let Some(index) = self.meta_index(ty) {
            self.metas.update(
                index,
                Meta { marks: self.metas[index].marks | marks, ..self.metas[index] },
            );
        }
    }

    /// `term` with the values of all metavariables that have one.
    pub(super) fn instantiate(&mut self, term: Term) -> Term {
        if !self.terms.has_meta(term) || !self.step() {
            return term;
        }
        if let Some(index) = self.meta_index(term) {
            let Meta { value: Some(value), marks, locals } = self.metas[index] else { return term };
            let full = deeper(|| self.instantiate(value));
            if full != value {
                let inherited = self.meta_index(value).map_or(0, |next| self.metas[next].marks);
                self.metas.update(
                    index,
                    Meta { value: Some(full), marks: marks | inherited & DEFAULTED, locals },
                );
            }
            return full;
        }
        self.rebuild(term, |this, item| this.instantiate(item))
    }

    /// The list of `change` of each item, with a head that became a `λ` applied.
    fn rebuild(&mut self, term: Term, mut change: impl FnMut(&mut Self, Term) -> Term) -> Term {
        let mut items = self.terms.owned_items(term);
        deeper(|| items.iter_mut().for_each(|item| *item = change(self, *item)));
        let rebuilt = match *items {
            [] => term,
            [head @ (sym::LAMBDA | sym::FORALL), name, ty, body] if self.is_open(name) => {
                self.close(head, name, ty, body)
            }
            [sym::APPLY, function, ref arguments @ ..]
            | [sym::ASCRIBE, sym::UNKNOWN | sym::PROP | sym::TYPE, function, ref arguments @ ..] => {
                self.terms.apply(function, arguments)
            }
            [sym::CAST, from, to, operand] => self.cast_term(from, to, operand),
            [head, ref arguments @ ..] if self.terms.has_meta(head) => {
                self.terms.apply(head, arguments)
            }
            [head, ref arguments @ ..] => self.terms.beta(head, arguments),
        };
        // The store's own recursions trust that no term is much deeper than the limit.
        if self.terms.depth(rebuilt) > limits::GROWN_NESTING {
            self.steps = self.steps.max(limits::ELABORATION_STEPS + 1);
            return term;
        }
        rebuilt
    }

    /// `term` with `change` of each local and variable for which that gives something.
    pub(super) fn replace(
        &mut self,
        term: Term,
        change: &mut dyn FnMut(&mut Self, Term) -> Option<Term>,
    ) -> Term {
        if !(self.terms.has_meta(term) || self.terms.has_local(term)) || !self.step() {
            return term;
        }
        match self.terms.kind(term) {
            Kind::List => self.rebuild(term, |this, item| this.replace(item, change)),
            _ => change(self, term).unwrap_or(term),
        }
    }

    /// A signature's pattern with `values` for its variables.
    pub(super) fn specialize(&mut self, pattern: Term, values: &[Term]) -> Term {
        self.replace(pattern, &mut |this, atom| match this.terms.kind(atom) {
            Kind::Meta(index) => values.get(index as usize).copied(),
            _ => None,
        })
    }

    /// `pattern` with a new metavariable for each of its variables.
    pub(super) fn with_fresh_variables(&mut self, pattern: Term) -> Term {
        let mut count = 0;
        self.terms.any(pattern, &mut |part| {
            if let Kind::Meta(index) = self.terms.kind(part) {
                count = count.max(index + 1);
            }
            false
        });
        let values: Vec<Term> = (0..count).map(|_| self.fresh(0)).collect();
        self.specialize(pattern, &values)
    }

    fn is_open(&self, name: Term) -> bool {
        self.terms.kind(name) == Kind::Local
    }

    /// The `λ` or `∀` over the local `variable`.
    pub(super) fn bind(&mut self, head: Term, variable: Term, ty: Term, body: Term) -> Term {
        let (ty, body) = (self.instantiate(ty), self.instantiate(body));
        self.close(head, variable, ty, body)
    }

    fn close(&mut self, head: Term, variable: Term, ty: Term, body: Term) -> Term {
        if self.terms.has_meta(ty) || self.terms.has_meta(body) {
            return self.terms.list(&[head, variable, ty, body]);
        }
        let name = self.binder_name(variable);
        let closed = self.abstracted(body, variable, 0);
        match head {
            sym::FORALL if closed == body => self.terms.list(&[sym::ARROW, ty, body]),
            _ => self.terms.list(&[head, name, ty, closed]),
        }
    }

    fn abstracted(&mut self, term: Term, variable: Term, depth: u32) -> Term {
        if term == variable {
            return self.terms.var(depth);
        }
        // The store interns a term after its parts, so an older one cannot hold the variable.
        if term.index() < variable.index() || !self.terms.has_local(term) || !self.step() {
            return term;
        }
        let (mut items, binds) =
            (self.terms.owned_items(term), self.terms.as_binder(term).is_some());
        for (index, item) in items.iter_mut().enumerate() {
            let depth = depth + u32::from(binds && index == BODY);
            *item = deeper(|| self.abstracted(*item, variable, depth));
        }
        if items.is_empty() { term } else { self.terms.list(&items) }
    }

    /// A binder's body with `value` for its variable.
    pub(super) fn enter(&mut self, binder: Binder, value: Term) -> Term {
        if !self.is_open(binder.name) {
            self.steps += self.terms.size(binder.body);
            return self.terms.substitute(binder.body, value);
        }
        let body = self.instantiate(binder.body);
        self.replace(body, &mut |_, atom| (atom == binder.name).then_some(value))
    }

    /// A function type as a binder; an arrow binds a variable that its body does not use.
    pub(super) fn as_function_type(&mut self, ty: Term) -> Option<Binder> {
        let ty = self.resolve(ty);
        match *self.terms.items(ty) {
            [sym::ARROW, ty, body] => Some(Binder { head: sym::FORALL, name: sym::HOLE, ty, body }),
            _ => self.terms.as_binder(ty).filter(|binder| binder.head == sym::FORALL),
        }
    }

    /// Makes two terms equal, or changes nothing and says that it cannot.
    pub(super) fn unify(&mut self, a: Term, b: Term) -> bool {
        let snapshot = self.snapshot();
        let equal = self.equate(a, b);
        if !equal {
            self.restore(snapshot);
        }
        equal
    }

    fn equate(&mut self, a: Term, b: Term) -> bool {
        let (a, b) = (self.resolve(a), self.resolve(b));
        if a == b {
            return true;
        }
        match (self.meta_index(a), self.meta_index(b)) {
            _ if !self.step() => return false,
            // The younger points to the older, which keeps chains short.
            (Some(first), Some(second)) if first < second => return self.assign(second, a),
            (Some(index), _) => return self.assign(index, b),
            (_, Some(index)) => return self.assign(index, a),
            _ => {}
        }
        for (named, other) in [(a, b), (b, a)] {
            if matches!(self.terms.head(other), sym::ARROW | sym::FORALL)
                && let Some(function) = self.as_function(named)
            {
                return deeper(|| self.equate(function, other));
            }
        }
        for (elements, other) in [(a, b), (b, a)] {
            if let Some(subtype) = self.as_subtype(elements, self.terms.head(other)) {
                return deeper(|| self.equate(subtype, other));
            }
        }
        let binder = |this: &mut Self, t| this.as_function_type(t).or(this.terms.as_binder(t));
        if let (Some(first), Some(second)) = (binder(self, a), binder(self, b)) {
            let variable = self.local_for(if first.name == sym::HOLE { second } else { first });
            let (left, right) = (self.enter(first, variable), self.enter(second, variable));
            return first.head == second.head
                && deeper(|| self.equate(first.ty, second.ty) && self.equate(left, right));
        }
        for (one, other) in [(a, b), (b, a)] {
            if let Some((index, function)) = self.solve_pattern(one, other) {
                return self.assign(index, function);
            }
            // A function is the same as its η-expansion.
            if let Some(lambda) = self.terms.as_lambda(one) {
                let variable = self.local_for(lambda);
                let (body, applied) =
                    (self.enter(lambda, variable), self.terms.apply(other, &[variable]));
                return deeper(|| self.equate(body, applied));
            }
        }
        // `Fin (n + 1 + 1)` is `Fin (n + 2)`, and `Fin (?n + 1)` can be `Fin 3`.
        let is_sum = |head| head == sym::ADD || self.terms.text(head) == constants::NAT_SUCC;
        if [a, b].iter().any(|&side| is_sum(self.terms.head(side)))
            && let (first @ (_, 1..), second @ (_, 1..)) = (self.as_offset(a), self.as_offset(b))
        {
            let common = first.1.min(second.1);
            let [a, b] = [first, second].map(|(rest, offset)| {
                let numeral = self.terms.numeral(&(offset - common).to_string(), sym::NAT);
                match rest {
                    Some(rest) if offset == common => rest,
                    Some(rest) => self.terms.list(&[sym::ADD, sym::NAT, rest, numeral]),
                    None => numeral,
                }
            });
            return deeper(|| self.equate(a, b));
        }
        let (left, right) = (self.terms.owned_items(a), self.terms.owned_items(b));
        !left.is_empty()
            && left.len() == right.len()
            && deeper(|| left.iter().zip(&right).all(|(&a, &b)| self.equate(a, b)))
    }

    /// Solves `?f x = value` by `?f := fun x => value`, if `x` was bound after `?f` was made. Gives
    /// the index of `?f` and its value. This is Miller's pattern unification, for one variable.
    fn solve_pattern(&mut self, application: Term, value: Term) -> Option<(usize, Term)> {
        let [function, variable] = *self.terms.items(application) else { return None };
        let (index, variable) = (self.meta_index(function)?, self.resolve(variable));
        let ty = self.locals.bound_since(variable, self.metas[index].locals)?.ty;
        let value = self.instantiate(value);
        let function = match *self.terms.owned_items(value) {
            [head, last] if last == variable && head != variable => head,
            _ => self.bind(sym::LAMBDA, variable, ty, value),
        };
        Some((index, function))
    }

    fn assign(&mut self, index: usize, value: Term) -> bool {
        let value = self.instantiate(value);
        let own = self.terms.meta(index, "");
        self.steps = self.steps.saturating_add(self.terms.size(value));
        if !self.step() || self.terms.loose(value) > 0 || self.mentions(value, own) {
            return false;
        }
        let marks = self.metas[index].marks;
        self.metas.update(index, Meta { value: Some(value), ..self.metas[index] });
        self.mark(value, marks & !SLOT);
        true
    }

    pub(super) fn mentions(&self, term: Term, atom: Term) -> bool {
        term.index() >= atom.index() && self.terms.any(term, &mut |part| part == atom)
    }
}
