//! Instances as Horn clauses, and instance search by tabled resolution, as in Lean 4.
//!
//! An instance is a clause such as `Ring ?R ← Field ?R`. To answer the query `Ring ℝ`, the solver
//!
//! 1. makes a *subgoal* for `Ring ℝ`, and starts a *derivation* with each clause that matches it;
//! 2. makes a subgoal for the first premise, `Field ℝ`, at which that derivation then waits;
//! 3. finds the clause `Field ℝ`, which has no premises and so is an *answer* of that subgoal;
//! 4. resumes each derivation that waits there, which gives `Ring ℝ` its answer.
//!
//! Each subgoal is made once, so cycles among the clauses end. A query may have holes, as
//! `CharP ℝ _` does, and then its answers fill them. A search runs to its least fixed point. That
//! makes the table independent of the order of the queries, so later goals can reuse it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::pattern::{self, Binding};
use super::shared::{List, Map, MultiMap};
use super::view::{Site, View};
use crate::limits;
use crate::term::{Expr, Items, Kind, Term, Terms, sym};

/// `gives` holds for all values of the variables at which the premises hold.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Clause {
    /// The number of variables.
    pub vars: usize,
    pub premises: Vec<Term>,
    pub gives: Term,
}

/// A theory's clauses.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Instances {
    #[serde(skip)]
    pub(super) view: View,
    clauses: List<(Site, Clause)>,
    by_class: MultiMap<Term, u32>,
    /// By the class and by one head among its arguments, or a hole if they are all variables. The
    /// head that was declared last is taken, since it has the fewest clauses.
    by_argument: MultiMap<(Term, Term), u32>,
    /// By the class, the position of an argument, and that argument's head or else a hole.
    by_position: MultiMap<(Term, u32, Term), u32>,
    /// For a class, the positions of its arguments that are types and no `outParam`s.
    input_types: Map<Term, Vec<usize>>,
    /// The instances that give or need a `Decidable` class, by their class. Unlike the clauses
    /// above, these have all their premises.
    decidability: MultiMap<Term, (Site, Clause)>,
}

impl Instances {
    pub fn add(&mut self, terms: &Terms, clause: Clause) {
        let class = terms.head(clause.gives);
        let index = self.clauses.len() as u32;
        let argument =
            argument_heads(terms, clause.gives).max_by_key(|it| it.index()).unwrap_or(sym::HOLE);
        self.by_class.add(class, index);
        self.by_argument.add((class, argument), index);
        for (position, &argument) in (0..).zip(terms.items(clause.gives)).skip(1) {
            let head = terms.rigid_head(argument).unwrap_or(sym::HOLE);
            self.by_position.add((class, position, head), index);
        }
        self.clauses.push((self.view.here, clause));
    }

    /// Says which items of an application of `class` are types that are no `outParam`s.
    pub fn declare_input_types(&mut self, class: Term, positions: Vec<usize>) {
        self.input_types.insert(class, positions);
    }

    /// The clauses in view that conclude `class`, latest first.
    pub fn giving(&self, class: Term) -> impl Iterator<Item = &Clause> {
        let clauses = self.by_class.get(&class).map(|&index| &self.clauses[index as usize]);
        clauses.filter(|it| self.view.sees(it.0)).map(|it| &it.1)
    }

    pub fn add_about_decidability(&mut self, terms: &Terms, clause: Clause) {
        self.decidability.add(terms.head(clause.gives), (self.view.here, clause));
    }

    /// The instances of `class` in view that give or need decidability, with all their premises.
    pub fn about_decidability(&self, class: Term) -> impl Iterator<Item = &Clause> {
        self.decidability.get(&class).filter(|it| self.view.sees(it.0)).map(|it| &it.1)
    }

    /// The clauses that may answer `query`.
    fn answering(&self, terms: &Terms, query: Term) -> Vec<&Clause> {
        let class = terms.head(query);
        if has_holes(terms, query) {
            return self.answering_with_holes(terms, query);
        }
        let heads = argument_heads(terms, query).chain([sym::HOLE]);
        self.visible(heads.flat_map(|head| self.by_argument.get(&(class, head))))
    }

    /// The clauses that may fill the holes of `query`.
    ///
    /// Lean never asks `SMul _ M`, since it reads the scalars off the instances in its terms. Ours
    /// hold no instances, so the search has to try the types that act on `M`. Those are endless if
    /// a clause may build one, as `SMul (Units ?R) ?M ← SMul ?R ?M` does. So a hole for an input
    /// type is filled only with a type that is at hand, or that a clause names in full.
    fn answering_with_holes(&self, terms: &Terms, query: Term) -> Vec<&Clause> {
        let class = terms.head(query);
        let items = terms.items(query);
        let known = (0..).zip(items).skip(1).filter(|&(_, &item)| item != sym::HOLE);
        let mut clauses = match known.last() {
            Some((position, &item)) => {
                let heads = terms.rigid_head(item).into_iter().chain([sym::HOLE]);
                self.visible(heads.flat_map(|head| self.by_position.get(&(class, position, head))))
            }
            None => self.visible(self.by_class.get(&class)),
        };
        let is_built = |&ty: &Term| terms.has_meta(ty) && !terms.items(ty).is_empty();
        for &position in self.input_types.get(&class).into_iter().flatten() {
            if items.get(position) == Some(&sym::HOLE) {
                clauses.retain(|it| !terms.items(it.gives).get(position).is_some_and(is_built));
            }
        }
        clauses
    }

    /// Those of the clauses at `indices` that are in view, in the order of their declaration.
    fn visible<'i>(&self, indices: impl Iterator<Item = &'i u32>) -> Vec<&Clause> {
        let mut indices: SmallVec<[u32; 16]> = indices.copied().collect();
        indices.sort_unstable();
        indices.dedup();
        let clauses = indices.into_iter().map(|index| &self.clauses[index as usize]);
        clauses.filter(|it| self.view.sees(it.0)).map(|it| &it.1).collect()
    }
}

/// The constants at the heads of a class's arguments: `ℕ` and `Polynomial` in `Module ℕ R[X]`.
fn argument_heads(terms: &Terms, class: Term) -> impl Iterator<Item = Term> {
    let arguments = if terms.as_binder(class).is_some() { &[] } else { terms.items(class) };
    arguments.iter().skip(1).filter_map(|&argument| terms.rigid_head(argument))
}

/// The instances that a goal assumes, as interned by one [`Solver`]. The default has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct InstanceContext(u32);

/// The instances of one [`InstanceContext`], as clauses.
#[derive(Debug)]
struct Assumptions {
    clauses: Vec<Clause>,
    /// Whether each mentions a goal's variable. They then cannot bear on a query such as `Ring ℝ`,
    /// whose subgoal is shared with all other goals.
    all_local: bool,
}

/// An entry of the table: a query with the answers that have been found for it.
#[derive(Debug)]
struct Subgoal {
    context: InstanceContext,
    /// A class, applied to terms without pattern variables and to holes.
    query: Term,
    answers: SmallVec<[Term; 1]>,
    /// The derivations that need further answers, each with the premise that it waits to prove.
    waiting: Vec<(Derivation, Term)>,
}

/// A clause on its way to answering a subgoal.
#[derive(Clone, Debug)]
struct Derivation {
    /// The position of the subgoal that it answers.
    subgoal: usize,
    gives: Term,
    /// The premises that remain to be proved.
    premises: Items,
    binding: Binding,
}

/// The tables of instance search. They refer to one store and one set of instances.
#[derive(Debug, Default)]
pub(crate) struct Solver {
    contexts: FxHashMap<Term, InstanceContext>,
    assumptions: Vec<Assumptions>,
    subgoals: Vec<Subgoal>,
    table: FxHashMap<(InstanceContext, Term), usize>,
    /// The answers found for queries whose search ran out of steps.
    abandoned: FxHashMap<(InstanceContext, Term), SmallVec<[Term; 1]>>,
    /// The derivations to advance, taken from the back. Those for a subgoal that is a deeper term
    /// than its parent go to the front, so that a clause which never bottoms out cannot hide a
    /// short proof.
    agenda: VecDeque<Derivation>,
    /// The number of subgoals whose search is over. They come first in `subgoals`.
    finished: usize,
    entries_made: usize,
}

impl Solver {
    /// How many entries the tables have had. It grows whenever they come to refer to more terms.
    pub fn entries_made(&self) -> usize {
        self.entries_made
    }

    /// Prepares for a new `clause`: empties the tables if the clause could add an answer to them.
    pub fn allow_for(&mut self, terms: &mut Terms, clause: &Clause) {
        let is_affected = |subgoal: &Subgoal| {
            let binding = &mut pattern::unbound(clause.vars);
            terms.head(subgoal.query) == terms.head(clause.gives)
                && matches_query(terms, clause.gives, subgoal.query, binding)
        };
        // Looking through large tables for each clause would cost more than filling them again.
        let is_large = self.subgoals.len() > limits::CACHED_SUBGOALS || !self.abandoned.is_empty();
        if is_large || self.subgoals.iter().any(is_affected) {
            *self = Self::default();
        }
    }

    /// Interns the `instances` that a goal assumes.
    pub fn context(&mut self, terms: &mut Terms, instances: &[Term]) -> InstanceContext {
        if instances.is_empty() {
            return InstanceContext::default();
        }
        let key = terms.apply(sym::HOLE, instances);
        *self.contexts.entry(key).or_insert_with(|| {
            self.entries_made += 1;
            self.assumptions.push(Assumptions {
                all_local: instances.iter().all(|&instance| terms.has_local(instance)),
                clauses: instances.iter().flat_map(|&fact| assume(terms, fact)).collect(),
            });
            InstanceContext(self.assumptions.len() as u32)
        })
    }

    /// Whether a class, applied to terms without pattern variables, has an instance.
    pub fn holds(
        &mut self,
        terms: &mut Terms,
        all: &Instances,
        at: InstanceContext,
        class: Term,
    ) -> bool {
        let query = terms.canonical(class);
        !self.answers(terms, all, at, query).is_empty()
    }

    /// The extensions of `binding` at which all `premises` hold. A premise may bind a variable,
    /// as `CharP R ?p` does.
    pub fn solutions(
        &mut self,
        terms: &mut Terms,
        all: &Instances,
        at: InstanceContext,
        premises: &[Term],
        binding: Binding,
    ) -> SmallVec<[Binding; 1]> {
        let mut premises = Items::from_slice(premises);
        let Some((premise, query)) = take_best_premise(terms, &mut premises, &binding) else {
            return SmallVec::from_buf([binding]);
        };
        let mut answers = self.answers(terms, all, at, query);
        answers.sort_by(|&a, &b| terms.compare(a, b));
        let mut solutions = SmallVec::new();
        for answer in answers {
            if let Some(binding) = with_answer(terms, premise, query, answer, &binding) {
                solutions.extend(self.solutions(terms, all, at, &premises, binding));
            }
        }
        solutions
    }

    /// The answers to `query`, after a search that runs to its end or to the limit on steps.
    fn answers(
        &mut self,
        terms: &mut Terms,
        all: &Instances,
        context: InstanceContext,
        query: Term,
    ) -> SmallVec<[Term; 1]> {
        if let [sym::AT_LEAST_TWO, number] = *terms.items(query) {
            return at_least_two(terms, number).then_some(query).into_iter().collect();
        }
        if let Some(answers) = self.abandoned.get(&(context, query)) {
            return answers.clone();
        }
        self.finished = self.subgoals.len();
        let root = self.subgoal(terms, all, context, query);
        let mut steps = 0;
        while let Some(derivation) = self.agenda.pop_back() {
            self.advance(terms, all, derivation);
            steps += 1;
            if steps + self.agenda.len() > limits::INSTANCE_STEPS {
                // Unfinished subgoals are useless. And where the search stops must not depend on
                // earlier queries, so only a search that began with empty tables may give up.
                let answers = std::mem::take(&mut self.subgoals[root].answers);
                self.subgoals = Vec::new();
                self.table = FxHashMap::default();
                self.agenda = VecDeque::new();
                if self.finished > 0 {
                    return self.answers(terms, all, context, query);
                }
                self.abandoned.insert((context, query), answers.clone());
                return answers;
            }
        }
        self.subgoals[self.finished..].iter_mut().for_each(|subgoal| subgoal.waiting = Vec::new());
        self.subgoals[root].answers.clone()
    }

    /// The position of the subgoal for `query`. A new subgoal puts its clauses on the agenda.
    fn subgoal(
        &mut self,
        terms: &mut Terms,
        all: &Instances,
        at: InstanceContext,
        query: Term,
    ) -> usize {
        let own = at.0.checked_sub(1).map(|index| &self.assumptions[index as usize]);
        let may_help = |own: &&Assumptions| {
            !own.all_local || terms.has_local(query) || has_holes(terms, query)
        };
        let own = own.filter(may_help);
        let context = if own.is_some() { at } else { InstanceContext::default() };
        let subgoal = self.subgoals.len();
        let known = *self.table.entry((context, query)).or_insert(subgoal);
        if known != subgoal {
            return known;
        }
        self.entries_made += 1;
        self.subgoals.push(Subgoal {
            context,
            query,
            answers: SmallVec::new(),
            waiting: Vec::new(),
        });
        let mut start = |gives, premises: &[Term], binding| {
            let premises = Items::from_slice(premises);
            self.agenda.push_back(Derivation { subgoal, gives, premises, binding });
        };
        match *terms.items(query) {
            // To prove a class for all values of a variable, prove it with the variable left loose.
            [sym::FORALL, _, _, body] | [sym::ARROW, _, body] => {
                start(query, &[body], Binding::new())
            }
            [sym::AT_LEAST_TWO, n] if at_least_two(terms, n) => start(query, &[], Binding::new()),
            _ => {}
        }
        let own = own.map_or(&[][..], |own| &own.clauses);
        for clause in all.answering(terms, query).into_iter().chain(own) {
            let mut binding = pattern::unbound(clause.vars);
            if matches_query(terms, clause.gives, query, &mut binding) {
                start(clause.gives, &clause.premises, binding);
            }
        }
        subgoal
    }

    /// Takes one step in a derivation: it asks for the next premise, or concludes if none is left.
    fn advance(&mut self, terms: &mut Terms, all: &Instances, mut derivation: Derivation) {
        let Subgoal { context, query: goal, ref answers, .. } = self.subgoals[derivation.subgoal];
        // A query without holes needs only one answer.
        if !answers.is_empty() && !has_holes(terms, goal) {
            return;
        }
        let Some((premise, query)) =
            take_best_premise(terms, &mut derivation.premises, &derivation.binding)
        else {
            return self.conclude(terms, &derivation);
        };
        let grows = terms.depth(query) > terms.depth(goal).max(limits::INSTANCE_GROWTH);
        if grows || is_unconstrained(terms, query) {
            return;
        }
        let planned = self.agenda.len();
        let subgoal = self.subgoal(terms, all, context, query);
        if terms.depth(query) > terms.depth(goal) {
            self.agenda.rotate_right(self.agenda.len() - planned);
        }
        for &answer in &self.subgoals[subgoal].answers {
            if let Some(binding) = with_answer(terms, premise, query, answer, &derivation.binding) {
                self.agenda.push_back(Derivation { binding, ..derivation.clone() });
            }
        }
        let is_searched = subgoal >= self.finished;
        let may_get_answers = has_holes(terms, query) || self.subgoals[subgoal].answers.is_empty();
        if is_searched && may_get_answers {
            self.subgoals[subgoal].waiting.push((derivation, premise));
        }
    }

    /// Adds the answer that a finished derivation gives, and resumes those that wait for it.
    fn conclude(&mut self, terms: &mut Terms, derivation: &Derivation) {
        let subgoal = &mut self.subgoals[derivation.subgoal];
        let answer = if has_holes(terms, subgoal.query) {
            match pattern::instantiate(terms, derivation.gives, &derivation.binding) {
                Some(answer) => terms.canonical(answer),
                None => return,
            }
        } else {
            subgoal.query
        };
        let is_too_deep = terms.depth(answer) > terms.depth(subgoal.query) + ANSWER_GROWTH;
        if is_too_deep || subgoal.answers.contains(&answer) {
            return;
        }
        subgoal.answers.push(answer);
        for (waiting, premise) in &subgoal.waiting {
            if let Some(binding) =
                with_answer(terms, *premise, subgoal.query, answer, &waiting.binding)
            {
                self.agenda.push_back(Derivation { binding, ..waiting.clone() });
            }
        }
    }
}

/// How much deeper than its query an answer may be. Without a bound, `Module ?R M` has an answer
/// for `ℕ`, `ℕᵐᵒᵖ`, `ℕᵐᵒᵖᵐᵒᵖ` and so on.
const ANSWER_GROWTH: usize = 2;

/// Decides `Nat.AtLeastTwo`, which holds for every numeral but `0` and `1`.
fn at_least_two(terms: &Terms, number: Term) -> bool {
    let digits = terms.as_numeral(number).map_or(number, |(digits, _)| digits);
    terms.kind(digits) == Kind::Digits && !terms.is_zero_or_one(digits)
}

/// The clauses for an instance that a goal assumes: the instance as it stands and, if it starts
/// with `∀`, its body with a pattern variable for each bound one.
fn assume(terms: &mut Terms, fact: Term) -> Vec<Clause> {
    let mut clauses = vec![Clause { vars: 0, premises: Vec::new(), gives: terms.canonical(fact) }];
    let mut gives = fact;
    let mut vars = 0;
    while let Expr::Forall(binder) = terms.view(gives) {
        let variable = terms.meta(vars, "");
        gives = terms.substitute(binder.body, variable);
        vars += 1;
    }
    clauses.extend((vars > 0).then_some(Clause { vars, premises: Vec::new(), gives }));
    clauses
}

fn has_holes(terms: &Terms, query: Term) -> bool {
    terms.as_binder(query).is_none() && terms.items(query).contains(&sym::HOLE)
}

/// Whether the query asks for every instance of a class. Lean gives up on those too.
fn is_unconstrained(terms: &Terms, query: Term) -> bool {
    terms.items(query).split_first().is_some_and(|(_, rest)| rest.iter().all(|&a| a == sym::HOLE))
}

/// Removes the premise with the fewest unknown arguments, and returns it with its query. Of two
/// such premises it takes the later.
fn take_best_premise(
    terms: &mut Terms,
    premises: &mut Items,
    binding: &Binding,
) -> Option<(Term, Term)> {
    let mut best: Option<(usize, Term, (bool, usize))> = None;
    for (index, &premise) in premises.iter().enumerate().rev() {
        let query = pattern::instantiate_partly(terms, premise, binding);
        if !terms.has_meta(query) {
            return Some((premises.remove(index), terms.canonical(query)));
        }
        let hole = |item: &Term| if terms.has_meta(*item) { sym::HOLE } else { *item };
        let mut items: Items = terms.items(query).iter().map(hole).collect();
        if items.is_empty() || matches!(items[0], sym::HOLE | sym::FORALL | sym::ARROW) {
            items = Items::from_slice(&[sym::HOLE, sym::HOLE]);
        }
        let query = terms.list(&items);
        let unknown =
            (is_unconstrained(terms, query), items.iter().filter(|&&a| a == sym::HOLE).count());
        if best.is_none_or(|(_, _, least)| unknown < least) {
            best = Some((index, query, unknown));
        }
    }
    best.map(|(index, query, _)| (premises.remove(index), terms.canonical(query)))
}

/// Whether the conclusion `gives` matches `query`, where a hole matches anything.
fn matches_query(terms: &mut Terms, gives: Term, query: Term, binding: &mut Binding) -> bool {
    if !has_holes(terms, query) {
        return pattern::matches(terms, gives, query, binding);
    }
    let (patterns, items) = (terms.owned_items(gives), terms.owned_items(query));
    let mut pairs = patterns.iter().zip(&items);
    patterns.len() == items.len()
        && pairs
            .all(|(&part, &item)| item == sym::HOLE || pattern::matches(terms, part, item, binding))
}

/// `binding`, extended so that `premise` is `answer`.
fn with_answer(
    terms: &mut Terms,
    premise: Term,
    query: Term,
    answer: Term,
    binding: &Binding,
) -> Option<Binding> {
    let mut binding = binding.clone();
    (!has_holes(terms, query) || pattern::matches(terms, premise, answer, &mut binding))
        .then_some(binding)
}
