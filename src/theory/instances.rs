//! Instances as Horn clauses, and their resolution by tabling.
//!
//! Each subgoal is solved once, and its answers flow to all the clauses that wait for it, so
//! cycles end. A search runs to its least fixed point, which makes a table's entries independent
//! of the order of the queries, and lets later goals reuse them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::pattern::{self, Binding};
use super::shared::{List, MultiMap};
use super::view::{Site, View};
use crate::limits;
use crate::term::{Items, Kind, Term, Terms, sym};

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
    /// By the class and the youngest head among its arguments, which has the fewest; or a hole.
    by_argument: MultiMap<(Term, Term), u32>,
    /// The instances that give or need a `Decidable` class, by their class. Unlike the clauses above,
    /// these have all their premises.
    decidability: MultiMap<Term, (Site, Clause)>,
}

impl Instances {
    pub fn add(&mut self, terms: &Terms, clause: Clause) {
        let (class, index) = (terms.head(clause.gives), self.clauses.len() as u32);
        let argument =
            argument_heads(terms, clause.gives).max_by_key(|it| it.index()).unwrap_or(sym::HOLE);
        self.by_class.add(class, index);
        self.by_argument.add((class, argument), index);
        self.clauses.push((self.view.here, clause));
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
        if is_open(terms, query) {
            return self.seen(self.by_class.get(&class));
        }
        let heads = argument_heads(terms, query).chain([sym::HOLE]);
        self.seen(heads.flat_map(|head| self.by_argument.get(&(class, head))))
    }

    /// Those of the clauses at `indices` that are in view, in the order of their declaration.
    fn seen<'i>(&self, indices: impl Iterator<Item = &'i u32>) -> Vec<&Clause> {
        let mut indices: SmallVec<[u32; 16]> = indices.copied().collect();
        indices.sort_unstable();
        indices.dedup();
        let clauses = indices.into_iter().map(|index| &self.clauses[index as usize]);
        clauses.filter(|it| self.view.sees(it.0)).map(|it| &it.1).collect()
    }
}

fn argument_heads(terms: &Terms, class: Term) -> impl Iterator<Item = Term> {
    let arguments = if terms.as_binder(class).is_some() { &[] } else { terms.items(class) };
    arguments.iter().skip(1).filter_map(|&argument| terms.rigid_head(argument))
}

/// A goal's own instances, as interned by one [`Solver`]. The default has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct InstanceContext(u32);

#[derive(Debug)]
struct Assumptions {
    clauses: Vec<Clause>,
    /// Whether each mentions a goal's variable, so that none bears on `ℕ` or `ℝ` alone.
    all_local: bool,
}

/// A subgoal: a class applied to terms without variables and to holes.
#[derive(Debug)]
struct Entry {
    context: InstanceContext,
    query: Term,
    answers: SmallVec<[Term; 1]>,
    waiting: Vec<(Attempt, Term)>,
}

/// A clause on its way to answering an entry.
#[derive(Clone, Debug)]
struct Attempt {
    entry: usize,
    gives: Term,
    premises: Items,
    binding: Binding,
}

/// The tables of instance search. They refer to one store and one set of instances.
#[derive(Debug, Default)]
pub(crate) struct Solver {
    contexts: FxHashMap<Term, InstanceContext>,
    assumptions: Vec<Assumptions>,
    entries: Vec<Entry>,
    table: FxHashMap<(InstanceContext, Term), usize>,
    /// The answers found for queries whose search ran out of steps.
    abandoned: FxHashMap<(InstanceContext, Term), SmallVec<[Term; 1]>>,
    /// Taken from the back. Subgoals that are deeper than their parents wait at the front, so that a
    /// clause which never bottoms out cannot hide a short derivation.
    agenda: VecDeque<Attempt>,
    /// The number of entries whose search is over.
    finished: usize,
    learned: usize,
}

impl Solver {
    /// Grows whenever the tables come to refer to more terms.
    pub fn learned(&self) -> usize {
        self.learned
    }

    /// Empties the tables, if a new `clause` could add to them.
    pub fn allow_for(&mut self, terms: &mut Terms, clause: &Clause) {
        let is_affected = |entry: &Entry| {
            let binding = &mut pattern::unbound(clause.vars);
            terms.head(entry.query) == terms.head(clause.gives)
                && matches_query(terms, clause.gives, entry.query, binding)
        };
        // Looking through large tables for each clause would cost more than filling them again.
        let is_large = self.entries.len() > limits::CACHED_SUBGOALS || !self.abandoned.is_empty();
        if is_large || self.entries.iter().any(is_affected) {
            *self = Self::default();
        }
    }

    pub fn context(&mut self, terms: &mut Terms, instances: &[Term]) -> InstanceContext {
        if instances.is_empty() {
            return InstanceContext::default();
        }
        let key = terms.apply(sym::HOLE, instances);
        *self.contexts.entry(key).or_insert_with(|| {
            self.learned += 1;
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
        let Some((premise, query)) = select(terms, &mut premises, &binding) else {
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
        self.finished = self.entries.len();
        let root = self.entry(terms, all, context, query);
        let mut steps = 0;
        while let Some(attempt) = self.agenda.pop_back() {
            self.advance(terms, all, attempt);
            steps += 1;
            if steps + self.agenda.len() > limits::INSTANCE_STEPS {
                // Unfinished entries are useless, and where the search stops must not depend on
                // earlier queries: what counts is a search from empty tables.
                let answers = std::mem::take(&mut self.entries[root].answers);
                (self.entries, self.table, self.agenda) = Default::default();
                if self.finished > 0 {
                    return self.answers(terms, all, context, query);
                }
                self.abandoned.insert((context, query), answers.clone());
                return answers;
            }
        }
        self.entries[self.finished..].iter_mut().for_each(|entry| entry.waiting = Vec::new());
        self.entries[root].answers.clone()
    }

    /// The entry for a subgoal. A new one puts its clauses on the agenda.
    fn entry(
        &mut self,
        terms: &mut Terms,
        all: &Instances,
        at: InstanceContext,
        query: Term,
    ) -> usize {
        let own = at.0.checked_sub(1).map(|index| &self.assumptions[index as usize]);
        let own =
            own.filter(|own| !own.all_local || terms.has_local(query) || is_open(terms, query));
        let context = if own.is_some() { at } else { InstanceContext::default() };
        let entry = self.entries.len();
        let known = *self.table.entry((context, query)).or_insert(entry);
        if known != entry {
            return known;
        }
        self.learned += 1;
        self.entries.push(Entry { context, query, answers: SmallVec::new(), waiting: Vec::new() });
        let mut attempt = |gives, premises: &[Term], binding| {
            let premises = Items::from_slice(premises);
            self.agenda.push_back(Attempt { entry, gives, premises, binding });
        };
        match *terms.items(query) {
            // An instance for every value of a variable is one for an opaque value.
            [sym::FORALL, _, _, body] | [sym::ARROW, _, body] => {
                attempt(query, &[body], Binding::new())
            }
            [sym::AT_LEAST_TWO, n] if at_least_two(terms, n) => attempt(query, &[], Binding::new()),
            _ => {}
        }
        let own = own.map_or(&[][..], |own| &own.clauses);
        for clause in all.answering(terms, query).into_iter().chain(own) {
            let mut binding = pattern::unbound(clause.vars);
            if matches_query(terms, clause.gives, query, &mut binding) {
                attempt(clause.gives, &clause.premises, binding);
            }
        }
        entry
    }

    fn advance(&mut self, terms: &mut Terms, all: &Instances, mut attempt: Attempt) {
        let Entry { context, query: goal, ref answers, .. } = self.entries[attempt.entry];
        if !answers.is_empty() && !is_open(terms, goal) {
            return;
        }
        let Some((premise, query)) = select(terms, &mut attempt.premises, &attempt.binding) else {
            return self.conclude(terms, &attempt);
        };
        let grows = terms.depth(query) > terms.depth(goal).max(limits::INSTANCE_GROWTH);
        if grows || is_unconstrained(terms, query) {
            return;
        }
        let planned = self.agenda.len();
        let entry = self.entry(terms, all, context, query);
        if terms.depth(query) > terms.depth(goal) {
            self.agenda.rotate_right(self.agenda.len() - planned);
        }
        for &answer in &self.entries[entry].answers {
            if let Some(binding) = with_answer(terms, premise, query, answer, &attempt.binding) {
                self.agenda.push_back(Attempt { binding, ..attempt.clone() });
            }
        }
        if entry >= self.finished
            && (is_open(terms, query) || self.entries[entry].answers.is_empty())
        {
            self.entries[entry].waiting.push((attempt, premise));
        }
    }

    fn conclude(&mut self, terms: &mut Terms, attempt: &Attempt) {
        let entry = &mut self.entries[attempt.entry];
        let answer = if is_open(terms, entry.query) {
            match pattern::instantiate(terms, attempt.gives, &attempt.binding) {
                Some(answer) => terms.canonical(answer),
                None => return,
            }
        } else {
            entry.query
        };
        if terms.depth(answer) > terms.depth(entry.query) + ANSWER_GROWTH
            || entry.answers.contains(&answer)
        {
            return;
        }
        entry.answers.push(answer);
        for (waiting, premise) in &entry.waiting {
            if let Some(binding) =
                with_answer(terms, *premise, entry.query, answer, &waiting.binding)
            {
                self.agenda.push_back(Attempt { binding, ..waiting.clone() });
            }
        }
    }
}

/// How much deeper than its query an answer may be. Without a bound, `Module ?R M` has an answer
/// for `ℕ`, `ℕᵐᵒᵖ`, `ℕᵐᵒᵖᵐᵒᵖ` and so on.
const ANSWER_GROWTH: usize = 2;

fn at_least_two(terms: &Terms, number: Term) -> bool {
    let digits = terms.as_numeral(number).map_or(number, |(digits, _)| digits);
    terms.kind(digits) == Kind::Digits && !terms.is_zero_or_one(digits)
}

/// A goal's instance as a fact and, where it starts with `∀`, as a clause about its body.
fn assume(terms: &mut Terms, fact: Term) -> Vec<Clause> {
    let mut clauses = vec![Clause { vars: 0, premises: Vec::new(), gives: terms.canonical(fact) }];
    let (mut gives, mut vars) = (fact, 0);
    while let [sym::FORALL, _, _, body] = *terms.items(gives) {
        let variable = terms.meta(vars, "");
        (gives, vars) = (terms.substitute(body, variable), vars + 1);
    }
    clauses.extend((vars > 0).then_some(Clause { vars, premises: Vec::new(), gives }));
    clauses
}

fn is_open(terms: &Terms, query: Term) -> bool {
    terms.as_binder(query).is_none() && terms.items(query).contains(&sym::HOLE)
}

/// Whether the query asks for every instance of a class. Lean gives up on those too.
fn is_unconstrained(terms: &Terms, query: Term) -> bool {
    terms.items(query).split_first().is_some_and(|(_, rest)| rest.iter().all(|&a| a == sym::HOLE))
}

/// Removes the best-known premise, the later of equals, and gives it with its query.
fn select(terms: &mut Terms, premises: &mut Items, binding: &Binding) -> Option<(Term, Term)> {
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

fn matches_query(terms: &mut Terms, gives: Term, query: Term, binding: &mut Binding) -> bool {
    if !is_open(terms, query) {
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
    (!is_open(terms, query) || pattern::matches(terms, premise, answer, &mut binding))
        .then_some(binding)
}
