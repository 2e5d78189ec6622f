//! Matches a rule against one e-node, modulo the classes below it and modulo splits.
//!
//! Where a pattern wants a cast from `ℤ` and a class has only one from `ℕ`, or a numeral, the
//! matcher supposes the split. It enters the graph only if the whole rule matches.

use egg::Id;
use smallvec::SmallVec;

use super::graph::{Age, Edge, Graph, State, Why};
use super::language::Scope;
use super::select;
use crate::rewrite::Directed;
use crate::term::{BODY, Kind, Term, sym};
use crate::theory::pattern::{self, Binding, Entered};

/// An instance of a rule whose instances hold. Its conditions are still open.
#[derive(Clone, Debug)]
pub(super) struct Match {
    pub rule: Directed,
    pub member: Age,
    pub binding: Binding,
    /// The instance of the rule's source. After `splits`, it is congruent to the member.
    pub before: Term,
    pub splits: Vec<(Edge, Scope)>,
    /// The two types of the first cast below the root.
    pub cast: Option<(Term, Term)>,
    /// Whether that cast's source is one that no operand has by itself.
    pub is_rerouted: bool,
    /// Whether it needs a numeral as such, which Lean's first pass would have made a cast.
    pub needs_numeral: bool,
    /// Whether it goes through a late member, at the root or below.
    pub is_late: bool,
}

/// What stands for one operand of the pattern.
#[derive(Clone, Copy)]
struct Choice {
    term: Term,
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// The operand as it stands, for a variable.
    Leaf,
    /// A member of its class. The choices for that term's own operands follow.
    Member,
    /// A numeral as a cast from `ℕ`, which is what Lean's first pass makes of it.
    Numeral,
    /// A cast from a type that the class has none from.
    Split,
}

/// The items of `pattern` from `index` on, which are yet to be matched with those of `term`.
#[derive(Clone, Copy)]
struct Todo<'t> {
    pattern: Term,
    term: Term,
    index: usize,
    scope: Scope,
    entered: Option<&'t Entered<'t>>,
    then: Option<&'t Todo<'t>>,
}

struct Search<'s, 'a> {
    graph: &'s Graph<'a>,
    state: &'s mut State<'a>,
    rule: &'s Directed,
    member: Age,
    /// The number of late members among the choices, the root included.
    late: usize,
    choices: SmallVec<[Choice; 6]>,
    splits: Vec<(Edge, Scope)>,
    found: &'s mut Vec<Match>,
    /// The amount of work at which this search stops.
    full: usize,
}

/// More steps for one rule at one node come only from a rule set that explodes.
const STEPS_PER_SEARCH: usize = 4_096;

/// Appends the matches of `rule` at a member.
pub(super) fn search(graph: &Graph<'_>, rule: &Directed, member: Age, found: &mut Vec<Match>) {
    let state = &mut *graph.analysis.0.borrow_mut();
    let (term, scope) = (state.members[member].term, state.members[member].scope);
    let terms = &state.workspace.terms;
    if terms.head(rule.from) != terms.head(term)
        || terms.items(rule.from).len() > terms.items(term).len()
    {
        return;
    }
    let (start, timer) = (found.len(), state.workspace.start_timer());
    let (choices, splits, full) = (SmallVec::new(), Vec::new(), state.work + STEPS_PER_SEARCH);
    let mut search = Search {
        graph,
        late: state.members[member].late.into(),
        state,
        rule,
        member,
        choices,
        splits,
        found,
        full,
    };
    let todo = Todo { pattern: rule.from, term, index: 1, scope, entered: None, then: None };
    search.items(Some(&todo), pattern::unbound(rule.vars));
    state.workspace.book(rule.lemma, timer, found.len() - start);
}

impl Search<'_, '_> {
    fn items(&mut self, todo: Option<&Todo>, mut binding: Binding) {
        let Some(&todo) = todo else { return self.finish(binding) };
        self.state.work += 1;
        let chosen = self.choices.len();
        let mut index = todo.index;
        loop {
            let terms = &mut self.state.workspace.terms;
            let Some(&pattern) = terms.items(todo.pattern).get(index) else {
                self.items(todo.then, binding);
                break;
            };
            let (item, binder) = (terms.items(todo.term)[index], terms.as_binder(todo.term));
            if terms.is_fixed(terms.head(todo.term), index) {
                let is_name = index == 1 && binder.is_some();
                if !is_name
                    && !pattern::matches_under(terms, pattern, item, &mut binding, todo.entered)
                {
                    break;
                }
                index += 1;
                continue;
            }
            let inner =
                binder.filter(|_| index == BODY).map(|b| Entered::new(b.name, b.ty, todo.entered));
            let entered = inner.as_ref().or(todo.entered);
            let is_rigid = terms.kind(terms.head(pattern)) == Kind::Const
                && terms.as_binder(pattern).is_none_or(|binder| binder.head == terms.head(item));
            let scope = self.state.scope_of(todo.term, index, todo.scope);
            index += 1;
            if is_rigid {
                let rest = Todo { index, ..todo };
                let operand =
                    Todo { pattern, term: item, index: 1, scope, entered, then: Some(&rest) };
                self.branch(operand, &binding);
                break;
            }
            let Some(term) = self.leaf(pattern, item, scope, entered, &mut binding) else { break };
            self.choices.push(Choice { term, origin: Origin::Leaf });
        }
        self.choices.truncate(chosen);
    }

    /// Matches a part that needs no look into a class. A repeated variable takes any equal term.
    fn leaf(
        &mut self,
        pattern: Term,
        term: Term,
        scope: Scope,
        entered: Option<&Entered>,
        binding: &mut Binding,
    ) -> Option<Term> {
        if let (Kind::Meta(index), None) = (self.state.workspace.terms.kind(pattern), entered)
            && let Some(bound) = binding[index as usize]
            && let (Some(a), Some(b)) = (self.state.id(bound, scope), self.state.id(term, scope))
            && self.graph.find(a) == self.graph.find(b)
        {
            return Some(bound);
        }
        let terms = &mut self.state.workspace.terms;
        pattern::matches_under(terms, pattern, term, binding, entered).then_some(term)
    }

    /// Tries each member of the operand's class that has the pattern's operator.
    fn branch(&mut self, operand: Todo, binding: &Binding) {
        let Some(class) = self.state.id(operand.term, operand.scope) else { return };
        let terms = &mut self.state.workspace.terms;
        let mut skeleton = terms.skeleton(operand.pattern);
        if terms.has_meta(skeleton) && !terms.has_binder(operand.pattern) {
            // Types that are bound by now settle the operator, unless they need shifting under a binder.
            let typed = pattern::instantiate_partly(terms, skeleton, binding);
            skeleton = if terms.loose(typed) == 0 { terms.skeleton(typed) } else { skeleton };
        }
        let skeleton = Some(skeleton).filter(|&it| !terms.has_meta(it));
        let (head, len) = (terms.head(operand.pattern), terms.items(operand.pattern).len());
        let (graph, mut any) = (self.graph, false);
        for &age in &graph[class].data {
            let (member, terms) = (self.state.members[age as usize], &self.state.workspace.terms);
            let fits = match skeleton {
                Some(skeleton) => skeleton == member.skeleton,
                None => terms.head(member.term) == head && terms.items(member.term).len() == len,
            };
            // A cast from a type to itself shares a class with its operand, and adds nothing to it.
            let is_identity =
                terms.as_cast(member.skeleton).is_some_and(|cast| cast.from == cast.to);
            if fits && !is_identity && self.state.work < self.full {
                any = true;
                self.choices.push(Choice { term: member.term, origin: Origin::Member });
                self.late += usize::from(member.late);
                self.items(Some(&Todo { term: member.term, ..operand }), binding.clone());
                self.late -= usize::from(member.late);
                self.choices.pop();
            }
        }
        if !any && let Some(cast) = skeleton.and_then(|it| self.state.workspace.terms.as_cast(it)) {
            self.suppose(operand, class, cast.from, binding);
        }
    }

    /// Goes on as if the class had a cast from `via`, where a member can be split through it.
    fn suppose(&mut self, operand: Todo, class: Id, via: Term, binding: &Binding) {
        let (graph, known) = (self.graph, self.splits.len());
        let mut members = graph[class].data.iter();
        let split = members
            .find_map(|&age| self.split(self.state.members[age as usize].term, via, operand.scope));
        let (terms, mut binding) = (&mut self.state.workspace.terms, binding.clone());
        if let Some(term) = split
            && pattern::matches_under(terms, operand.pattern, term, &mut binding, operand.entered)
        {
            let is_numeral = via == sym::NAT && matches!(self.splits[known].0.why, Why::Bridge(_));
            let origin = if is_numeral { Origin::Numeral } else { Origin::Split };
            self.choices.push(Choice { term, origin });
            self.items(operand.then, binding);
            self.choices.pop();
        }
        self.splits.truncate(known);
    }

    /// `term`, a cast or a numeral, as a cast from `via`. Notes the equations that this takes.
    fn split(&mut self, term: Term, via: Term, scope: Scope) -> Option<Term> {
        let workspace = &mut *self.state.workspace;
        if let Some(cast) = workspace.terms.as_cast(term) {
            let (from, to) =
                (workspace.terms.canonical(cast.from), workspace.terms.canonical(cast.to));
            let lemma = workspace.split_lemma(from, via, to)?;
            let inner = workspace.terms.cast(cast.from, via, cast.operand);
            let after = workspace.terms.cast(via, cast.to, inner);
            select::may_route(self.state, via, to).then_some(())?;
            self.splits.push((Edge { before: term, after, why: Why::Split(lemma) }, scope));
            return Some(after);
        }
        let (_, ty) = workspace.terms.as_numeral(term)?;
        let ty = workspace.terms.canonical(ty);
        // The paper's route for a numeral leads through ℕ.
        let from = if workspace.split_lemma(sym::NAT, via, ty).is_some() { sym::NAT } else { via };
        let (cast, bridge) =
            workspace.as_cast_from(from, term).or_else(|| workspace.as_cast_from(via, term))?;
        let is_direct = workspace.terms.as_cast(cast)?.from == via;
        self.splits.push((Edge { before: cast, after: term, why: Why::Bridge(bridge) }, scope));
        if is_direct { Some(cast) } else { self.split(cast, via, scope) }
    }

    fn finish(&mut self, binding: Binding) {
        let term = self.state.members[self.member].term;
        for binding in self.state.workspace.with_instances(self.rule, binding) {
            let before = self.assemble(self.rule.from, term, &mut 0);
            let workspace = &mut *self.state.workspace;
            let (mut cast, mut is_rerouted, mut needs_numeral) = (None, true, false);
            for choice in self.choices.iter().filter(|choice| choice.origin != Origin::Leaf) {
                if let Some(found) = workspace.terms.as_cast(choice.term) {
                    is_rerouted &= choice.origin == Origin::Split;
                    cast.get_or_insert((found.from, found.to));
                } else {
                    needs_numeral |= workspace.as_cast_from(sym::NAT, choice.term).is_some();
                }
            }
            let (rule, member, splits) = (*self.rule, self.member, self.splits.clone());
            let is_rerouted = is_rerouted && cast.is_some();
            self.found.push(Match {
                rule,
                member,
                binding,
                before,
                splits,
                cast,
                is_rerouted,
                needs_numeral,
                is_late: self.late > 0,
            });
        }
    }

    /// `term` with the choices from `next` on in place of its operands.
    fn assemble(&mut self, pattern: Term, term: Term, next: &mut usize) -> Term {
        let terms = &self.state.workspace.terms;
        let (patterns, mut items) = (terms.owned_items(pattern), terms.owned_items(term));
        let mut changed = false;
        for (index, &pattern) in patterns.iter().enumerate() {
            if !self.state.workspace.terms.is_fixed(items[0], index) {
                let Choice { term, origin } = self.choices[*next];
                *next += 1;
                let item = if origin == Origin::Member {
                    self.assemble(pattern, term, next)
                } else {
                    term
                };
                changed |= item != items[index];
                items[index] = item;
            }
        }
        if changed { self.state.workspace.terms.list(&items) } else { term }
    }
}
