//! Drives saturation. Each e-node meets only the rules for its operator and its operands' casts,
//! and meets them again only when a class below it grows.
//!
//! The order follows the labels: elim and move first, then squash, then whatever Lean would not
//! try. `egg` explains an equality by the unions that first established it, so that order also
//! makes the explanations resemble the four passes.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::Limits;
use super::apply::{self, Conditions, Reasons};
use super::builtin;
use super::graph::{self, Age, Graph, state};
use super::search::{Match, search};
use super::select::{self, Rules};
use crate::rewrite::RuleSet;
use crate::term::{Term, sym};
use crate::theory::Label;

/// Steps of matching that each node of the limit allows.
const WORK_PER_NODE: usize = 200;

#[derive(Clone, Copy, Default)]
struct Status {
    queued_up: bool,
    queued_down: bool,
    /// Whether it is a cast that was moved up, so that pushing it down again gives nothing new.
    is_lifted: bool,
}

#[derive(Default)]
pub(super) struct Scheduler {
    pub limits: Limits,
    pub iterations: usize,
    pub hit_limit: bool,
    /// Whether casts are pushed and split wherever they can be, not just where that removes some.
    exhaustive: bool,
    early_rebuilds: usize,
    /// Whether the squash lemmas have had their first turn.
    has_squashed: bool,
    /// Members with matches that were passed over because they need a squash first.
    unsquashed: Vec<Age>,
    status: Vec<Status>,
    up: VecDeque<Age>,
    down: VecDeque<Age>,
    /// Matches that wait for a hypothesis to join the class of a condition.
    waiting: Vec<Match>,
    /// Matches that lost to another at their node.
    postponed: Vec<(Match, Term, Reasons)>,
    absorbs: Vec<Option<bool>>,
    found: Vec<Match>,
}

impl Scheduler {
    pub fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// From now on, and for the nodes so far, makes every rewrite that it can.
    pub fn exhaust(&mut self) {
        self.exhaustive = true;
        (0..self.status.len()).for_each(|age| self.enqueue(age));
    }

    /// Saturates, or stops at a limit. One iteration empties the queues, then restores congruence.
    pub fn run(&mut self, graph: &mut Graph) {
        self.notice(graph);
        while !self.hit_limit {
            self.iterations += 1;
            while self.within_limits(graph) && self.round(graph) {}
            graph::rebuild(graph);
            self.notice(graph);
            self.retry(graph);
            if self.up.is_empty() && self.down.is_empty() && !state(graph).stale {
                break;
            }
            self.hit_limit |= self.iterations >= self.limits.iterations;
        }
        graph::rebuild(graph);
        state(graph).late = false;
    }

    /// Works off the most urgent queue. False if all are empty.
    fn round(&mut self, graph: &mut Graph) -> bool {
        if !self.up.is_empty() {
            while let Some(age) = self.up.pop_front().filter(|_| self.within_limits(graph)) {
                self.visit_up(graph, age);
            }
            self.retry(graph);
        } else if !self.down.is_empty() {
            self.has_squashed = true;
            std::mem::take(&mut self.unsquashed).into_iter().for_each(|age| self.enqueue(age));
            while let Some(age) = self.down.pop_front().filter(|_| self.within_limits(graph)) {
                self.visit_down(graph, age);
            }
        } else if !self.postponed.is_empty() {
            for (found, after, reasons) in std::mem::take(&mut self.postponed) {
                self.apply(graph, &found, after, reasons, true);
            }
        } else {
            return false;
        }
        true
    }

    fn within_limits(&mut self, graph: &mut Graph) -> bool {
        let state = state(graph);
        self.hit_limit |= state.members.len() > self.limits.nodes
            || state.work > self.limits.nodes.saturating_mul(WORK_PER_NODE);
        !self.hit_limit
    }

    fn enqueue(&mut self, age: Age) {
        let status = &mut self.status[age];
        if !std::mem::replace(&mut status.queued_up, true) {
            self.up.push_back(age);
        }
        if !std::mem::replace(&mut status.queued_down, true) {
            self.down.push_back(age);
        }
    }

    /// Queues the new members, and those above the classes that have grown.
    fn notice(&mut self, graph: &mut Graph) {
        for age in self.status.len()..state(graph).members.len() {
            self.status.push(Status::default());
            self.enqueue(age);
        }
        while let Some(age) = state(graph).grown.pop() {
            self.enqueue_parents(graph, age, 0);
        }
    }

    fn enqueue_parents(&mut self, graph: &Graph, age: Age, level: usize) {
        /// Patterns that reach deeper are matched when their root is first visited.
        const LEVELS: usize = 4;
        let state = graph.analysis.0.borrow();
        for parent in graph[state.members[age].id].parents() {
            let Some(parent) = state.age_of(parent) else { continue };
            let was_queued = self.status[parent].queued_up;
            self.enqueue(parent);
            let head = state.workspace.terms.head(state.members[parent].term);
            if !was_queued && level < LEVELS && state.workspace.heads.is_interior(head) {
                self.enqueue_parents(graph, parent, level + 1);
            }
        }
    }

    /// Searches for the elim and move rules at a member, from the smallest type upward.
    fn visit_up(&mut self, graph: &mut Graph, age: Age) {
        self.status[age].queued_up = false;
        self.hit_limit |= !builtin::unfold(graph, age);
        self.notice(graph);
        let term = state(graph).members[age].term;
        let Some(root) = state(graph).workspace.root(RuleSet::Up, term) else { return };
        let mut rules = Rules::from_slice(state(graph).workspace.unanchored(root));
        if state(graph).workspace.anchors(root).iter().any(|anchor| anchor.head != sym::CAST) {
            let is_no_cast = |graph: &mut Graph, inner: Age| {
                let state = state(graph);
                state.workspace.terms.head(state.members[inner].term) != sym::CAST
            };
            select::anchored_at_members(graph, root, age, is_no_cast, &mut rules);
        }
        let mut ready = SmallVec::<[(Match, Term, Reasons); 2]>::new();
        self.collect(graph, &rules, age, &mut ready);
        let mut sources = select::sources(graph, root, age);
        select::with_detours(graph, &mut sources);
        let own = select::own_sources(graph, age);
        for source in sources {
            let workspace = &mut *state(graph).workspace;
            let mut is_below =
                |&top: &Term| workspace.split_lemma(source.from, top, source.to).is_some();
            if !self.has_squashed && own.iter().any(&mut is_below) {
                self.unsquashed.push(age);
            } else if !self.is_outdone(graph, Some((source.from, source.to)), &ready) {
                let workspace = &mut *state(graph).workspace;
                let cast = workspace.terms.cast(source.from, source.to, sym::HOLE);
                let rules = Rules::from_slice(workspace.anchored(root, source.position, cast));
                self.collect(graph, &rules, age, &mut ready);
            }
        }
        for (found, ..) in ready.iter_mut().filter(|_| !own.is_empty()) {
            found.is_rerouted = found.cast.is_some_and(|(from, _)| !own.contains(&from));
        }
        let kept: SmallVec<[bool; 8]> =
            ready.iter().map(|(found, ..)| !self.is_outdone(graph, found.cast, &ready)).collect();
        let preference = |index: &usize| {
            let (found, after, _) = &ready[*index];
            let leaves_tower =
                found.is_rerouted && found.cast.is_some_and(|(from, _)| !select::is_in_tower(from));
            is_leans(graph, found, *after).then_some((
                (found.is_rerouted, leaves_tower),
                found.rule.rank,
                *index,
            ))
        };
        let first = (0..ready.len())
            .filter(|&index| kept[index])
            .filter_map(|index| preference(&index))
            .min();
        for (index, (found, after, reasons)) in ready.into_iter().enumerate() {
            if first.is_some_and(|first| first.2 == index) {
                self.apply(graph, &found, after, reasons, false);
                let state = state(graph);
                let result =
                    state.id(after, state.members[age].scope).and_then(|id| state.age_of(id));
                let skeleton = state.workspace.terms.skeleton(after);
                let source = graph::source_of(&state.workspace.terms, skeleton);
                let source = source.or(result.and_then(|result| state.members[result].source));
                let member = &mut state.members[age];
                (member.reducible, member.source) = (true, member.source.or(source));
            } else if kept[index] {
                self.postponed.push((found, after, reasons));
            }
        }
        self.notice(graph);
    }

    /// Whether a match is at hand that does the same in a type below the source of `cast`.
    fn is_outdone(
        &self,
        graph: &mut Graph,
        cast: Option<(Term, Term)>,
        ready: &[(Match, Term, Reasons)],
    ) -> bool {
        let Some((via, to)) = cast.filter(|_| !self.exhaustive) else { return false };
        ready.iter().any(|(found, after, _)| {
            found.cast.is_some_and(|(from, _)| {
                keeps_source(graph, found, *after)
                    && !found.needs_numeral
                    && state(graph).workspace.split_lemma(from, via, to).is_some()
            })
        })
    }

    /// Searches for the squash rules at a cast, and for the move rules that may let it be squashed.
    fn visit_down(&mut self, graph: &mut Graph, age: Age) {
        self.status[age].queued_down = false;
        let term = state(graph).members[age].term;
        let Some(root) = state(graph).workspace.root(RuleSet::Down, term) else { return };
        let is_numeral = builtin::bridge(graph, age);
        let pushes = self.exhaustive || !self.status[age].is_lifted;
        let mut rules = Rules::from_slice(state(graph).workspace.unanchored(root));
        let mut absorbs = self.exhaustive;
        let wanted = |graph: &mut Graph, inner: Age| {
            let state = state(graph);
            let head = state.workspace.terms.head(state.members[inner].term);
            absorbs = absorbs
                || pushes
                    && head != sym::CAST
                    && select::absorbs_cast(graph, inner, &mut self.absorbs);
            !(is_numeral && head == sym::NUMERAL)
        };
        select::anchored_at_members(graph, root, age, wanted, &mut rules);
        let theory = &state(graph).workspace.theory;
        rules.retain(|rule| absorbs || theory.lemma(rule.lemma).label == Some(Label::Squash));
        rules.sort_unstable_by_key(|rule| rule.rank);
        let mut ready = SmallVec::new();
        self.collect(graph, &rules, age, &mut ready);
        let mut is_first = true;
        for (found, after, reasons) in ready {
            let state = state(graph);
            if state.workspace.theory.lemma(found.rule.lemma).label == Some(Label::Squash) {
                state.members[age].reducible = true;
                self.apply(graph, &found, after, reasons, !std::mem::take(&mut is_first));
            } else {
                self.postponed.push((found, after, reasons));
            }
        }
        self.notice(graph);
    }

    /// Searches for `rules` at a member, and keeps the matches whose conditions are met.
    fn collect(
        &mut self,
        graph: &mut Graph,
        rules: &Rules,
        age: Age,
        ready: &mut SmallVec<[(Match, Term, Reasons); 2]>,
    ) {
        for rule in rules {
            search(graph, rule, age, &mut self.found);
        }
        for mut found in self.found.drain(..) {
            match apply::conditions(graph, &mut found) {
                Conditions::Met(reasons) => {
                    ready.extend(apply::result(graph, &found).map(|after| (found, after, reasons)));
                }
                Conditions::Open => self.waiting.push(found),
                Conditions::Failed => {}
            }
        }
    }

    /// Applies the waiting matches whose conditions are met by now.
    fn retry(&mut self, graph: &mut Graph) {
        for mut found in std::mem::take(&mut self.waiting) {
            state(graph).work += 1;
            let Conditions::Met(reasons) = apply::conditions(graph, &mut found) else {
                self.waiting.push(found);
                continue;
            };
            let Some(after) = apply::result(graph, &found) else { continue };
            let label = state(graph).workspace.theory.lemma(found.rule.lemma).label;
            let is_push = label == Some(Label::Move) && !found.rule.reverse;
            let is_first = !is_push && is_leans(graph, &found, after);
            state(graph).members[found.member].reducible |= is_first;
            self.apply(graph, &found, after, reasons, !is_first);
        }
    }

    fn apply(
        &mut self,
        graph: &mut Graph,
        found: &Match,
        after: Term,
        reasons: Reasons,
        late: bool,
    ) {
        self.hit_limit |= !apply::fits(graph, after);
        if !self.within_limits(graph) {
            return;
        }
        let (known, was_stale) =
            (state(graph).grown.len(), std::mem::take(&mut state(graph).stale));
        state(graph).late = late || state(graph).members[found.member].late;
        apply::split(graph, found);
        // The matcher supposes splits by itself: making them gives no parent a new match.
        if !state(graph).stale {
            state(graph).grown.truncate(known);
        }
        state(graph).stale |= was_stale;
        self.restore_congruence(graph);
        let count = state(graph).members.len();
        apply::rewrite(graph, found, after, reasons);
        self.restore_congruence(graph);
        self.notice(graph);
        let state = state(graph);
        if found.rule.reverse && state.members[count..].last().is_some_and(|new| new.term == after)
        {
            self.status[state.members.len() - 1].is_lifted = true;
        }
    }

    /// A stale graph hides a node from its congruent twin, and a lesser match may get there first.
    /// But a rebuild walks the whole graph, so a goal gets only so many before its iteration ends.
    fn restore_congruence(&mut self, graph: &mut Graph) {
        const EARLY_REBUILDS: usize = 64;
        if state(graph).stale && self.early_rebuilds < EARLY_REBUILDS {
            self.early_rebuilds += 1;
            graph::rebuild(graph);
        }
    }
}

/// Whether a match leaves no cast at the root, or one from the type that it matched casts from.
fn keeps_source(graph: &Graph, found: &Match, after: Term) -> bool {
    let result = graph.analysis.0.borrow().workspace.terms.as_cast(after);
    result.zip(found.cast).is_none_or(|(result, (from, _))| result.from == from)
}

/// Whether a match is a step toward the normal form: one that Lean's second pass could take, or
/// one that does the same operation in a smaller type.
fn is_leans(graph: &Graph, found: &Match, after: Term) -> bool {
    !found.needs_numeral && (!found.is_rerouted || keeps_source(graph, found, after))
}
