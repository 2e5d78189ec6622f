//! Metavariables, unification, and binders whose bodies still hold metavariables.
//!
//! A metavariable is a hole that stands for a term or a type that is still to be found. In `s ∪ ∅`
//! with `s : Set ℕ`, the function `∪` first gets the type `?α → ?α → ?α`. Unifying `?α` with the
//! type of `s` then *assigns* `?α := Set ℕ`. Terms are immutable, so an assignment is recorded in
//! the [`MetavarContext`], and [`Elaborator::instantiate`] puts it into a term.
//!
//! Unification is much weaker than Lean's `isDefEq`, because it unfolds no definitions. Where it
//! fails, the two types may still be equal in Lean.
//!
//! Finished terms have de Bruijn indices for bound variables. But in `fun x => ?b`, the value of
//! `?b` may yet mention `x`. So a binder keeps its variable as a named local for as long as it
//! holds a metavariable, and gets indices when the last one is instantiated.

use super::Elaborator;
use crate::limits::{self, deeper};
use crate::term::{BODY, Binder, Kind, Term, constants, sym};

/// What is known about a metavariable that has no value yet: a set of flags.
///
/// Lean would keep an instance problem such as `OfNat ?α 2` for most of these, and solve it by a
/// default instance in the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Marks(u16);

impl Marks {
    pub const NONE: Marks = Marks(0);
    /// It is the type of a numeral or of an exponent, so its default is `ℕ`.
    pub const NUMERAL: Marks = Marks(1);
    /// It is the type of a negation, so its default is `ℤ`.
    pub const NEGATED: Marks = Marks(1 << 1);
    /// It is the type of a literal such as `1.5`, so its default is `Float`, or `ℝ` in an exponent.
    pub const DECIMAL: Marks = Marks(1 << 2);
    /// Lean knew this type from an opaque term. If nothing else gives it a value, it is unknown.
    pub const OPAQUE: Marks = Marks(1 << 3);
    /// It is the type of an exponent.
    pub const EXPONENT: Marks = Marks(1 << 4);
    /// It is the type of an exponent that is one numeral, where every type gives the same power.
    pub const LITERAL_EXPONENT: Marks = Marks(1 << 5);
    /// It stands for the result of a postponed problem, and that problem will give it its value.
    pub const POSTPONED: Marks = Marks(1 << 6);
    /// A printed goal hides this type. It counts as determined, and gets a value in each reading.
    pub const HIDDEN: Marks = Marks(1 << 7);
    /// Nothing determined this type, so it was given the default of its numerals.
    pub const DEFAULTED: Marks = Marks(1 << 8);

    /// Whether any of `flags` is set.
    pub fn has(self, flags: Marks) -> bool {
        self.0 & flags.0 != 0
    }

    pub fn without(self, flags: Marks) -> Marks {
        Marks(self.0 & !flags.0)
    }
}

impl std::ops::BitOr for Marks {
    type Output = Marks;

    fn bitor(self, other: Marks) -> Marks {
        Marks(self.0 | other.0)
    }
}

/// The state of one metavariable.
#[derive(Clone, Copy, Debug)]
pub struct MetavarDecl {
    pub value: Option<Term>,
    pub marks: Marks,
    /// The number of locals when it was made. Any later local was bound inside it.
    locals: usize,
}

/// All metavariables, by their indices.
#[derive(Default)]
pub struct MetavarContext {
    all: Vec<MetavarDecl>,
    /// Each change, as an index and the state before the change, so that it can be undone.
    trail: Vec<(usize, MetavarDecl)>,
}

impl std::ops::Index<usize> for MetavarContext {
    type Output = MetavarDecl;

    fn index(&self, index: usize) -> &MetavarDecl {
        &self.all[index]
    }
}

impl MetavarContext {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    fn update(&mut self, index: usize, meta: MetavarDecl) {
        self.trail.push((index, std::mem::replace(&mut self.all[index], meta)));
    }

    /// Undoes all changes but the first `count`.
    fn undo(&mut self, count: usize) {
        for (index, meta) in self.trail.drain(count..).rev() {
            self.all[index] = meta;
        }
    }
}

/// A state of the elaborator to go back to, as the length of each list that only grows.
///
/// Between taking a snapshot and restoring it, no problem that was postponed before it may be
/// resumed: restoring would undo the solution, but not bring the problem back.
#[derive(Clone, Copy)]
pub struct Snapshot {
    trail: usize,
    pub postponed: usize,
    pub obligations: usize,
    pub metas: usize,
    pub notes: usize,
    pub infos: usize,
    outer: usize,
    innermost: Option<usize>,
}

impl Elaborator<'_> {
    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot {
            trail: self.metas.trail.len(),
            postponed: self.agenda.postponed.len(),
            obligations: self.agenda.obligations.len(),
            metas: self.metas.count(),
            notes: self.log.notes.len(),
            infos: self.log.infos.len(),
            outer: self.locals.outer.len(),
            innermost: self.locals.innermost,
        }
    }

    /// Undoes all that was done since `snapshot`. New metavariables and locals stay, but nothing
    /// refers to them any more.
    pub(super) fn restore(&mut self, snapshot: Snapshot) {
        debug_assert!(
            snapshot.trail <= self.metas.trail.len(),
            "an older snapshot was restored first"
        );
        self.metas.undo(snapshot.trail);
        self.agenda.postponed.truncate(snapshot.postponed);
        self.agenda.obligations.truncate(snapshot.obligations);
        self.log.notes.truncate(snapshot.notes);
        self.log.infos.truncate(snapshot.infos);
        self.locals.outer.truncate(snapshot.outer);
        self.locals.innermost = snapshot.innermost;
    }

    /// A new metavariable, as from Lean's `mkFreshExprMVar`.
    pub(super) fn fresh_meta(&mut self) -> Term {
        self.fresh_marked_meta(Marks::NONE)
    }

    pub(super) fn fresh_marked_meta(&mut self, marks: Marks) -> Term {
        self.steps += 8;
        self.metas.all.push(MetavarDecl { value: None, marks, locals: self.locals.count() });
        self.terms.meta(self.metas.count() - 1, "")
    }

    /// The index of `term`, if it is a metavariable. The variables of a signature's patterns are of
    /// the same [`Kind`], but they have names, and metavariables have none.
    pub(super) fn meta_index(&self, term: Term) -> Option<usize> {
        match self.terms.kind(term) {
            Kind::Meta(index) if self.terms.text(term).is_empty() => Some(index as usize),
            _ => None,
        }
    }

    /// `term`, instantiated far enough to see its head. Its arguments may still hold assigned
    /// metavariables.
    pub(super) fn instantiate_head(&mut self, mut term: Term) -> Term {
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

    /// The marks of `ty`, if it is an unassigned metavariable or an application of one.
    pub(super) fn unassigned_marks(&mut self, ty: Term) -> Option<Marks> {
        let ty = self.instantiate_head(ty);
        self.meta_index(self.terms.head(ty)).map(|index| self.metas[index].marks)
    }

    /// As [`Self::unassigned_marks`], but a type that a printed goal hides counts as determined:
    /// nothing may wait for it.
    pub(super) fn undetermined_marks(&mut self, ty: Term) -> Option<Marks> {
        self.unassigned_marks(ty).filter(|marks| !marks.has(Marks::HIDDEN))
    }

    /// Whether the head of `ty` is known. If it is not, what depends on `ty` is postponed.
    pub(super) fn is_determined(&mut self, ty: Term) -> bool {
        self.undetermined_marks(ty).is_none()
    }

    /// The metavariables in `term` that have no value yet.
    pub(super) fn metas_in(&mut self, term: Term) -> Vec<Term> {
        let term = self.instantiate(term);
        let mut found = Vec::new();
        if self.terms.has_meta(term) {
            self.steps = self.steps.saturating_add(self.terms.size(term));
            self.terms.any(term, &mut |part| {
                found.extend(self.meta_index(part).is_some().then_some(part));
                self.steps > limits::ELABORATION_STEPS
            });
        }
        found
    }

    /// Whether `ty` is a metavariable that was given the default of its numerals.
    pub(super) fn is_defaulted(&mut self, ty: Term) -> bool {
        // This copies the mark along a chain of metavariables to the first one.
        self.instantiate(ty);
        self.meta_index(ty).is_some_and(|index| self.metas[index].marks.has(Marks::DEFAULTED))
    }

    /// Whether `ty` is still undetermined, and Lean knew it from an opaque term.
    pub(super) fn is_type_of_opaque(&mut self, ty: Term) -> bool {
        self.undetermined_marks(ty).is_some_and(|marks| marks.has(Marks::OPAQUE))
    }

    /// Adds `marks` to `ty`, if that is an unassigned metavariable.
    pub(super) fn mark(&mut self, ty: Term, marks: Marks) {
        let ty = self.instantiate_head(ty);
        if let Some(index) = self.meta_index(ty) {
            self.metas.update(
                index,
                MetavarDecl { marks: self.metas[index].marks | marks, ..self.metas[index] },
            );
        }
    }

    /// `term` with each assigned metavariable replaced by its value: Lean's `instantiateMVars`.
    pub(super) fn instantiate(&mut self, term: Term) -> Term {
        if !self.terms.has_meta(term) || !self.step() {
            return term;
        }
        if let Some(index) = self.meta_index(term) {
            let MetavarDecl { value: Some(value), marks, locals } = self.metas[index] else {
                return term;
            };
            let full = deeper(|| self.instantiate(value));
            if full != value {
                // Store the result, so that no chain of assignments is followed twice.
                let is_defaulted = self
                    .meta_index(value)
                    .is_some_and(|next| self.metas[next].marks.has(Marks::DEFAULTED));
                let marks = if is_defaulted { marks | Marks::DEFAULTED } else { marks };
                self.metas.update(index, MetavarDecl { value: Some(full), marks, locals });
            }
            return full;
        }
        self.rebuild(term, |this, item| this.instantiate(item))
    }

    /// `term` with `change` applied to each of its items, and then tidied: a binder without
    /// metavariables gets de Bruijn indices, a head that has become a `λ` is β-reduced, and a cast
    /// whose type has become unknown is made opaque.
    fn rebuild(&mut self, term: Term, mut change: impl FnMut(&mut Self, Term) -> Term) -> Term {
        let mut items = self.terms.owned_items(term);
        deeper(|| items.iter_mut().for_each(|item| *item = change(self, *item)));
        let rebuilt = match *items {
            [] => term,
            [head @ (sym::LAMBDA | sym::FORALL), name, ty, body]
                if self.has_named_variable(name) =>
            {
                self.close_binder(head, name, ty, body)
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

    /// `term` with each local, metavariable and pattern variable replaced by what `change` gives
    /// for it, if anything.
    pub(super) fn replace_atoms(
        &mut self,
        term: Term,
        change: &mut dyn FnMut(&mut Self, Term) -> Option<Term>,
    ) -> Term {
        if !(self.terms.has_meta(term) || self.terms.has_local(term)) || !self.step() {
            return term;
        }
        match self.terms.kind(term) {
            Kind::List => self.rebuild(term, |this, item| this.replace_atoms(item, change)),
            _ => change(self, term).unwrap_or(term),
        }
    }

    /// A signature's pattern with `values` for its variables.
    pub(super) fn specialize(&mut self, pattern: Term, values: &[Term]) -> Term {
        self.replace_atoms(pattern, &mut |this, atom| match this.terms.kind(atom) {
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
        let values: Vec<Term> = (0..count).map(|_| self.fresh_meta()).collect();
        self.specialize(pattern, &values)
    }

    /// Whether the binder with this `name` still refers to its variable as a local, and not by an
    /// index.
    fn has_named_variable(&self, name: Term) -> bool {
        self.terms.kind(name) == Kind::Local
    }

    /// The `λ` or `∀`, as `head` says, that binds the local `variable` of type `ty` in `body`.
    pub(super) fn make_binder(&mut self, head: Term, variable: Term, ty: Term, body: Term) -> Term {
        let (ty, body) = (self.instantiate(ty), self.instantiate(body));
        self.close_binder(head, variable, ty, body)
    }

    /// As [`Self::make_binder`], for instantiated parts. A `∀` whose variable is not used becomes
    /// an arrow.
    fn close_binder(&mut self, head: Term, variable: Term, ty: Term, body: Term) -> Term {
        debug_assert!(matches!(head, sym::LAMBDA | sym::FORALL));
        if self.terms.has_meta(ty) || self.terms.has_meta(body) {
            return self.terms.list(&[head, variable, ty, body]);
        }
        let name = self.binder_name(variable);
        let closed = self.abstract_variable(body, variable, 0);
        match head {
            sym::FORALL if closed == body => self.terms.list(&[sym::ARROW, ty, body]),
            _ => self.terms.list(&[head, name, ty, closed]),
        }
    }

    /// `term`, which lies under `depth` binders, with a de Bruijn index for the local `variable`.
    fn abstract_variable(&mut self, term: Term, variable: Term, depth: u32) -> Term {
        if term == variable {
            return self.terms.var(depth);
        }
        // The store interns a term after its parts, so an older one cannot hold the variable.
        if term.index() < variable.index() || !self.terms.has_local(term) || !self.step() {
            return term;
        }
        let mut items = self.terms.owned_items(term);
        let binds = self.terms.as_binder(term).is_some();
        for (index, item) in items.iter_mut().enumerate() {
            let depth = depth + u32::from(binds && index == BODY);
            *item = deeper(|| self.abstract_variable(*item, variable, depth));
        }
        if items.is_empty() { term } else { self.terms.list(&items) }
    }

    /// A binder's body with `value` for its variable.
    pub(super) fn instantiate_body(&mut self, binder: Binder, value: Term) -> Term {
        if !self.has_named_variable(binder.name) {
            self.steps += self.terms.size(binder.body);
            return self.terms.substitute(binder.body, value);
        }
        let body = self.instantiate(binder.body);
        self.replace_atoms(body, &mut |_, atom| (atom == binder.name).then_some(value))
    }

    /// `ty` as a `∀`, if it is a function type. An arrow binds a variable that its body does not
    /// use.
    pub(super) fn as_function_type(&mut self, ty: Term) -> Option<Binder> {
        let ty = self.instantiate_head(ty);
        match *self.terms.items(ty) {
            [sym::ARROW, ty, body] => Some(Binder { head: sym::FORALL, name: sym::HOLE, ty, body }),
            _ => self.terms.as_binder(ty).filter(|binder| binder.head == sym::FORALL),
        }
    }

    /// Assigns metavariables so that `a` and `b` become equal, as Lean's `isDefEq` does. If that
    /// fails, nothing is changed.
    pub(super) fn unify(&mut self, a: Term, b: Term) -> bool {
        let snapshot = self.snapshot();
        let equal = self.unify_parts(a, b);
        if !equal {
            self.restore(snapshot);
        }
        equal
    }

    /// As [`Self::unify`], but a failure may leave some assignments behind.
    fn unify_parts(&mut self, a: Term, b: Term) -> bool {
        let (a, b) = (self.instantiate_head(a), self.instantiate_head(b));
        if a == b {
            return true;
        }
        match (self.meta_index(a), self.meta_index(b)) {
            _ if !self.step() => return false,
            // The newer metavariable points to the older one, which keeps chains short.
            (Some(first), Some(second)) if first < second => return self.assign(second, a),
            (Some(index), _) => return self.assign(index, b),
            (_, Some(index)) => return self.assign(index, a),
            _ => {}
        }
        // `Set α` is `α → Prop`.
        for (named, other) in [(a, b), (b, a)] {
            if matches!(self.terms.head(other), sym::ARROW | sym::FORALL)
                && let Some(function) = self.as_function(named)
            {
                return deeper(|| self.unify_parts(function, other));
            }
        }
        // `↥s` is `{x // x ∈ s}`.
        for (elements, other) in [(a, b), (b, a)] {
            if let Some(subtype) = self.as_subtype(elements, self.terms.head(other)) {
                return deeper(|| self.unify_parts(subtype, other));
            }
        }
        let binder = |this: &mut Self, t| this.as_function_type(t).or(this.terms.as_binder(t));
        if let (Some(first), Some(second)) = (binder(self, a), binder(self, b)) {
            let variable = self.local_for(if first.name == sym::HOLE { second } else { first });
            let (left, right) =
                (self.instantiate_body(first, variable), self.instantiate_body(second, variable));
            return first.head == second.head
                && deeper(|| {
                    self.unify_parts(first.ty, second.ty) && self.unify_parts(left, right)
                });
        }
        for (one, other) in [(a, b), (b, a)] {
            if let Some((index, function)) = self.solve_pattern(one, other) {
                return self.assign(index, function);
            }
            // A function is the same as its η-expansion.
            if let Some(lambda) = self.terms.as_lambda(one) {
                let variable = self.local_for(lambda);
                let body = self.instantiate_body(lambda, variable);
                let applied = self.terms.apply(other, &[variable]);
                return deeper(|| self.unify_parts(body, applied));
            }
        }
        // `Fin (n + 1 + 1)` is `Fin (n + 2)`, and `Fin (?n + 1)` can be `Fin 3`. The smaller offset
        // is taken from both sides, as in Lean's `isDefEqOffset`.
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
            return deeper(|| self.unify_parts(a, b));
        }
        let (left, right) = (self.terms.owned_items(a), self.terms.owned_items(b));
        !left.is_empty()
            && left.len() == right.len()
            && deeper(|| left.iter().zip(&right).all(|(&a, &b)| self.unify_parts(a, b)))
    }

    /// Solves `?f x = value` by `?f := fun x => value`, if `x` was bound after `?f` was made. Gives
    /// the index of `?f` and its value. This is Miller's pattern unification, for one variable.
    fn solve_pattern(&mut self, application: Term, value: Term) -> Option<(usize, Term)> {
        let [function, variable] = *self.terms.items(application) else { return None };
        let index = self.meta_index(function)?;
        let variable = self.instantiate_head(variable);
        let ty = self.locals.bound_since(variable, self.metas[index].locals)?.ty;
        let value = self.instantiate(value);
        let function = match *self.terms.owned_items(value) {
            [head, last] if last == variable && head != variable => head,
            _ => self.make_binder(sym::LAMBDA, variable, ty, value),
        };
        Some((index, function))
    }

    /// Gives the metavariable at `index` a value, unless that value holds the metavariable itself
    /// (the occurs check) or a loose bound variable.
    fn assign(&mut self, index: usize, value: Term) -> bool {
        debug_assert!(
            self.metas[index].value.is_none() || self.steps > limits::ELABORATION_STEPS,
            "a metavariable is assigned twice"
        );
        let value = self.instantiate(value);
        let own = self.terms.meta(index, "");
        self.steps = self.steps.saturating_add(self.terms.size(value));
        if !self.step() || self.terms.loose(value) > 0 || self.mentions(value, own) {
            return false;
        }
        let marks = self.metas[index].marks;
        self.metas.update(index, MetavarDecl { value: Some(value), ..self.metas[index] });
        self.mark(value, marks.without(Marks::POSTPONED));
        true
    }

    /// Whether `atom` occurs in `term`. The store interns a term after its parts, so an older term
    /// need not be searched.
    pub(super) fn mentions(&self, term: Term, atom: Term) -> bool {
        term.index() >= atom.index() && self.terms.any(term, &mut |part| part == atom)
    }
}
