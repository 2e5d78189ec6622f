//! Instances that determine types, through the `outParam`s of their classes.
//!
//! In `x ∈ s` with `s : Set ℝ`, the instance of `Membership ?α (Set ℝ)` is what makes `?α` real.
//! Such a search waits until the other arguments of the class, its inputs, are known well enough.

use super::meta::Marks;
use super::postpone::Problem;
use super::{Elaborator, Note, Store};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::term::{Items, Term, constants, sym};
use crate::theory::{Clause, pattern};

/// How many instances deep [`Elaborator::outputs_by_declared_instances`] follows premises.
const DEPTH: usize = 3;

/// What a search for the outputs of a class comes to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OutputSearch {
    /// The class with the outputs of its instance.
    Found(Term),
    /// An input is not known yet.
    Stuck,
    /// No instance is declared here, or several that disagree.
    Failed,
}

impl Store<'_> {
    /// Asks the solver for the instances of `class`, whatever its outputs are, where the instances
    /// `assumed` are in scope. Each answer is `class` with the outputs of one instance, or `None`
    /// if that instance leaves an output open.
    pub(in crate::lean) fn solve_outputs(
        &mut self,
        class: Term,
        assumed: &[Term],
    ) -> Vec<Option<Term>> {
        let terms = &mut *self.terms;
        let head = terms.head(class);
        let mut arguments = Items::from_slice(terms.arguments(class));
        let outputs = self.env.headed(head).map_or(&[][..], |it| &it.outputs);
        let mut unknowns = 0;
        for &position in outputs {
            if let Some(argument) = arguments.get_mut(position) {
                *argument = terms.meta(unknowns, "output");
                unknowns += 1;
            }
        }
        let query = terms.apply(head, &arguments);
        let context = self.solver.context(terms, assumed);
        let solutions = self.solver.solutions(
            terms,
            self.instances,
            context,
            &[query],
            pattern::unbound(unknowns),
        );
        solutions.iter().map(|values| pattern::instantiate(terms, query, values)).collect()
    }
}

impl Elaborator<'_> {
    /// Records that an application needs an instance of `class`. If the class has outputs, the
    /// search is postponed, and the result is its position on the agenda.
    pub(super) fn need_instance(&mut self, class: Term, span: Span) -> Option<usize> {
        self.expect_instance(class, span);
        (!self.outputs_of(class).is_empty()).then(|| {
            self.postpone(Problem::Instance, class, class, span);
            self.agenda.postponed.len() - 1
        })
    }

    /// The positions of the outputs among the items of `class`.
    pub(super) fn outputs_of(&self, class: Term) -> Vec<usize> {
        let declared = self.env.headed(self.terms.head(class));
        let positions = declared.into_iter().flat_map(|it| &it.outputs).map(|at| at + 1);
        positions.filter(|&at| at < self.terms.items(class).len()).collect()
    }

    /// The arguments of `class` that are not outputs.
    fn inputs_of(&self, class: Term) -> Items {
        let outputs = self.outputs_of(class);
        let items = self.terms.items(class).iter().enumerate().skip(1);
        items.filter(|(at, _)| !outputs.contains(at)).map(|(_, &item)| item).collect()
    }

    /// Searches for the instance of `class` by its inputs. What stands for its outputs is ignored.
    pub(super) fn search_outputs(&mut self, class: Term) -> OutputSearch {
        self.search_within(class, DEPTH)
    }

    fn search_within(&mut self, class: Term, depth: usize) -> OutputSearch {
        let class = self.instantiate(class);
        let inputs = self.inputs_of(class);
        if inputs.iter().any(|&input| !self.is_determined(input)) {
            return OutputSearch::Stuck;
        }
        if inputs.iter().any(|&input| self.terms.head(input) == sym::UNKNOWN) {
            return OutputSearch::Failed;
        }
        match self
            .outputs_by_declared_instances(class, depth)
            .or_else(|| self.outputs_by_solver(class))
        {
            Some(found) => OutputSearch::Found(found),
            None if inputs.iter().any(|&input| self.terms.has_meta(input)) => OutputSearch::Stuck,
            None => OutputSearch::Failed,
        }
    }

    /// `class` with the outputs that instance search finds, if there is just one answer.
    fn outputs_by_solver(&mut self, class: Term) -> Option<Term> {
        if self.inputs_of(class).iter().any(|&input| self.terms.has_meta(input)) {
            return None;
        }
        let assumed = self.local_instances();
        let mut store = Store {
            terms: self.terms,
            solver: self.solver,
            instances: self.instances,
            env: self.env,
        };
        match store.solve_outputs(class, &assumed)[..] {
            [only] => only,
            _ => None,
        }
    }

    /// `class` with the outputs of the instances that are declared for the head of its first input,
    /// if they all agree.
    ///
    /// This works where instance search does not: for `Membership ?α (Set ?β)`, or where an
    /// instance has premises that the declarations here cannot prove. Lean has accepted the text,
    /// so the premises of one of these instances do hold.
    fn outputs_by_declared_instances(&mut self, class: Term, depth: usize) -> Option<Term> {
        let inputs = self.inputs_of(class);
        let instances = self.instances;
        let mut found = None;
        let head = self.terms.rigid_head(*inputs.first()?)?;
        let outputs = self.outputs_of(class);
        let first = (1..).find(|at| !outputs.contains(at))?;
        let is_about = |clause: &&Clause| {
            let input = self.terms.items(clause.gives).get(first);
            input.is_some_and(|&input| self.terms.head(input) == head)
        };
        let clauses: Vec<_> = instances.giving(self.terms.head(class)).filter(is_about).collect();
        for clause in clauses {
            let start = self.snapshot();
            let answer = self.conclusion_at(clause, &inputs, depth);
            let is_new_meta =
                |part| self.meta_index(part).is_some_and(|index| index >= start.metas);
            let is_open =
                answer.is_some_and(|it| self.terms.any(it, &mut |part| is_new_meta(part)));
            self.restore(start);
            if is_open || answer.is_some_and(|answer| *found.get_or_insert(answer) != answer) {
                return None;
            }
        }
        found
    }

    /// The class that the instance `clause` gives for these `inputs`. `None` if it does not apply
    /// to them, or only by assigning a metavariable in them.
    fn conclusion_at(&mut self, clause: &Clause, inputs: &[Term], depth: usize) -> Option<Term> {
        let values: Items = (0..clause.vars).map(|_| self.fresh_meta()).collect();
        let gives = self.specialize(clause.gives, &values);
        for (own, &input) in self.inputs_of(gives).into_iter().zip(inputs) {
            (self.unify(own, input) && self.instantiate(input) == input).then_some(())?;
        }
        for &premise in clause.premises.iter().filter(|_| depth > 0) {
            let premise = self.specialize(premise, &values);
            if !self.outputs_of(premise).is_empty()
                && let OutputSearch::Found(found) = self.search_within(premise, depth - 1)
            {
                self.unify(premise, found).then_some(())?;
            }
        }
        Some(self.instantiate(gives))
    }

    /// Whether `class` has an instance. If so, its outputs are unified with those of the instance.
    /// `None` while that cannot be told.
    pub(super) fn find_outputs(&mut self, class: Term) -> Option<bool> {
        let class = self.instantiate(class);
        let holds = self.has_instance(class);
        if self.outputs_of(class).is_empty() || holds == Some(true) {
            return holds;
        }
        match self.search_outputs(class) {
            OutputSearch::Found(found) => Some(self.unify(class, found)),
            OutputSearch::Stuck => None,
            OutputSearch::Failed => Some(false),
        }
    }

    /// Gives the outputs of `class` their values, now that the search can wait no longer. If no
    /// instance is declared here, Lean may still have one, so the outputs become unknown.
    pub(super) fn assign_outputs(&mut self, class: Term, span: Span) -> Outcome<()> {
        let found = match self.search_outputs(class) {
            OutputSearch::Found(found) if self.unify(class, found) => return Ok(()),
            OutputSearch::Found(found) if !self.has_unknown(found) && !self.has_unknown(class) => {
                found
            }
            _ => {
                self.log.lean_knows_more = true;
                for at in self.outputs_of(class) {
                    self.make_unknown(self.terms.items(class)[at]);
                }
                return Ok(());
            }
        };
        let at = self.outputs_of(class)[0];
        let (ty, output) = (self.terms.items(class)[at], self.terms.items(found)[at]);
        let is_error = self.is_mismatch(ty, output) && !self.has_coercion(ty, output);
        let (class, found) = (self.show(class), self.show(found));
        let cause = format!("this needs an instance `{class}`, and there is only `{found}`");
        let fault = Fault::new(span, cause).hint("ascribe the type that the instance has");
        Err(if is_error { fault } else { self.ask_for_opaque(self.opaque.enclosing, fault) })
    }

    /// Makes one input of `class` known by a default: that of the class, such as `HAdd α α α`, or
    /// else that of numerals. False if there is none. This is Lean's `synthesizeUsingDefault`.
    pub(super) fn apply_default_instance(&mut self, class: Term, span: Span) -> bool {
        let start = self.snapshot();
        let before = self.instantiate(class);
        if let Some(clause) = self.env.default_instances.get(&self.terms.head(class)) {
            let values: Items = (0..clause.vars).map(|_| self.fresh_meta()).collect();
            let gives = self.specialize(clause.gives, &values);
            let may_hold = |this: &mut Self, premise: Term| {
                let premise = this.specialize(premise, &values);
                this.has_instance(premise) != Some(false)
            };
            if self.unify(class, gives)
                && clause.premises.iter().all(|&premise| may_hold(self, premise))
                && self.instantiate(class) != before
            {
                return true;
            }
            self.restore(start);
        }
        let mut inputs = self.inputs_of(class).into_iter();
        let numeral = inputs
            .find(|&it| self.undetermined_marks(it).is_some_and(|marks| marks.has(Marks::NUMERAL)));
        numeral.inspect(|&ty| self.assign_default_type(ty, span)).is_some()
    }

    /// Determines the inputs of a stuck `class` by defaults. A collection whose type nothing gives
    /// is taken to be a `Set`. In source text Lean would refuse it, so that does no harm. In a
    /// printed goal it is noted as a guess.
    pub(super) fn force_inputs(&mut self, class: Term, span: Span) {
        while self.search_outputs(class) == OutputSearch::Stuck
            && self.apply_default_instance(class, span)
        {}
        for input in self.inputs_of(class) {
            let is_collection = self.undetermined_marks(input) == Some(Marks::NONE)
                && self.terms.items(class).len() == 3;
            if is_collection && self.is_type_of_cast_operand(input) {
                // In `↑{a}` it is most likely no `Set`, and may be any other collection.
                self.unify(input, sym::UNKNOWN);
            } else if is_collection && let Some(set) = self.env.named(constants::SET) {
                let items = [set.head, self.fresh_meta()];
                let set = self.terms.list(&items);
                self.unify(input, set);
                if self.is_printed() {
                    let guess = "a collection does not show its type, and is read as a `Set`";
                    self.log.note(Note::Assumed(guess.to_owned()));
                }
            }
            self.assign_default_type(input, span);
        }
    }

    /// The type of the members of a collection of type `collection`.
    pub(super) fn member_type(&mut self, collection: Term) -> Option<Term> {
        let env = self.env;
        let member = self.fresh_meta();
        // The instance of `SetLike` tells, even where the premises of `Membership` are not known.
        let classes = [
            (constants::MEMBERSHIP, [member, collection]),
            (constants::SET_LIKE, [collection, member]),
        ];
        classes.into_iter().find_map(|(name, arguments)| {
            let class = self.terms.apply(env.named(name)?.head, &arguments);
            (self.find_outputs(class) == Some(true)).then(|| self.instantiate(member))
        })
    }
}
