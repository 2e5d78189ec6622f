//! Drives saturation. Each e-node is visited once, and again only when a class below it grows.
//!
//! The order follows the labels: elim and move first, then squash, then whatever Lean would not
//! try. `egg` explains an equality by the unions that first established it, so that order also
//! makes the explanations resemble the four passes.

use std::collections::VecDeque;

use super::Limits;
use super::apply::{self, Conditions, Ready};
use super::graph::{self, Age, Graph, state};
use super::search::Match;

/// Steps of matching that each node of the limit allows.
const WORK_PER_NODE: usize = 30;
/// Rewrites at one node that may add to the graph. A few types and spellings need far fewer; only
/// a cyclic class keeps feeding a node its own results.
const REWRITES_PER_NODE: u8 = 32;
/// A rebuild walks the whole graph, so a goal gets only so many before an iteration's end.
const EARLY_REBUILDS: usize = 64;
/// How far above a class that grows a pattern may have its root and still be searched for again.
const LEVELS: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Status {
    queued_up: bool,
    queued_down: bool,
    rewrites: u8,
    /// Whether it is a cast that was moved up, so that pushing it down again gives nothing new.
    pub is_lifted: bool,
}

#[derive(Default)]
pub(super) struct Scheduler {
    limits: Limits,
    /// The limit on nodes, for this goal.
    nodes: usize,
    /// The nodes that came from the goal's terms.
    own_nodes: usize,
    early_rebuilds: usize,
    is_hurrying: bool,
    /// Whether saturation has stopped at a limit.
    pub hit_limit: bool,
    /// Whether it went on without some rewrite.
    pub dropped_rewrite: bool,
    /// Whether casts are pushed and split wherever they can be, not just where that removes some.
    pub exhaustive: bool,
    /// Whether the squash lemmas have had their first turn.
    pub has_squashed: bool,
    /// By age.
    pub status: Vec<Status>,
    up: VecDeque<Age>,
    down: VecDeque<Age>,
    /// Members with matches that were passed over because they need a squash first.
    pub unsquashed: Vec<Age>,
    /// Matches that wait for a hypothesis to join the class of a condition.
    pub waiting: Vec<Match>,
    /// The number of members in the classes of the hypotheses, when `waiting` was last looked at.
    hypothesis_members: usize,
    /// Matches that Lean would not take; and last, those on a side branch.
    postponed: [VecDeque<Ready>; 2],
    /// By age, whether a member absorbs a cast that is pushed into it.
    pub absorbs: Vec<Option<bool>>,
    /// Room for the matches of one visit.
    pub found: Vec<Match>,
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
        self.own_nodes += state(graph).members.len() - self.status.len();
        self.nodes = self.limits.nodes.unwrap_or((50_000 + 8 * self.own_nodes).min(1_000_000));
        self.notice(graph);
        let mut iterations = 0;
        while !self.hit_limit && self.has_work() {
            self.hit_limit = iterations == self.limits.iterations;
            iterations += 1;
            while self.within_limits(graph) && self.round(graph) {}
            graph::rebuild(graph);
            self.retry(graph);
            graph::rebuild(graph);
            self.notice(graph);
        }
        state(graph).late = false;
    }

    /// Works off the most urgent queue. False if all are empty.
    fn round(&mut self, graph: &mut Graph) -> bool {
        if !self.up.is_empty() {
            self.drain_up(graph);
            self.retry(graph);
        } else if !self.down.is_empty() {
            self.has_squashed = true;
            std::mem::take(&mut self.unsquashed).into_iter().for_each(|age| self.enqueue(age));
            while let Some(age) = self.down.pop_front().filter(|_| self.within_limits(graph)) {
                self.status[age].queued_down = false;
                self.visit_down(graph, age);
                self.notice(graph);
            }
        } else if let Some(ready) = self.postponed.iter_mut().find_map(VecDeque::pop_front) {
            // One at a time: the next may have nothing left to add, and so stays out of proofs.
            self.apply(graph, &ready, true);
        } else {
            return false;
        }
        true
    }

    fn has_work(&self) -> bool {
        self.up.len() + self.down.len() > 0 || self.postponed.iter().any(|queue| !queue.is_empty())
    }

    fn drain_up(&mut self, graph: &mut Graph) {
        while let Some(age) = self.up.pop_front().filter(|_| self.within_limits(graph)) {
            self.status[age].queued_up = false;
            self.visit_up(graph, age);
            self.notice(graph);
        }
    }

    /// Moves the casts of a new condition, and of the hypotheses, ahead of all other work. Otherwise
    /// a lemma that they justify would lose to a detour through a larger type. False if there is none.
    pub fn hurry_new_members(&mut self, graph: &mut Graph) -> bool {
        if self.is_hurrying || self.status.len() == state(graph).members.len() {
            return false;
        }
        let rest = std::mem::take(&mut self.up);
        self.is_hurrying = true;
        self.notice(graph);
        self.drain_up(graph);
        (self.up, self.is_hurrying) = (rest, false);
        true
    }

    fn within_limits(&mut self, graph: &mut Graph) -> bool {
        let state = state(graph);
        self.hit_limit |= state.members.len() > self.nodes
            || state.work > self.nodes.saturating_mul(WORK_PER_NODE);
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
        let state = graph.analysis.0.borrow();
        for parent in graph[state.members[age].id].parents().filter_map(|id| state.age_of(id)) {
            let was_queued = self.status[parent].queued_up;
            self.enqueue(parent);
            let head = state.workspace.terms.head(state.members[parent].term);
            if !was_queued && level < LEVELS && state.workspace.heads.is_interior(head) {
                self.enqueue_parents(graph, parent, level + 1);
            }
        }
    }

    /// Applies the waiting matches whose conditions are met by now.
    fn retry(&mut self, graph: &mut Graph) {
        if self.waiting.is_empty() {
            return;
        }
        let members = apply::hypothesis_members(graph);
        if std::mem::replace(&mut self.hypothesis_members, members) == members {
            return;
        }
        for mut found in std::mem::take(&mut self.waiting) {
            state(graph).work += 1;
            let Conditions::Met(reasons) = apply::conditions(graph, &mut found) else {
                self.waiting.push(found);
                continue;
            };
            if let Some(ready) = Ready::new(graph, found, reasons) {
                state(graph).members[ready.found.member].reducible |= ready.normalizes();
                if ready.normalizes() {
                    self.apply(graph, &ready, false)
                } else {
                    self.postpone(ready)
                }
            }
        }
    }

    pub fn postpone(&mut self, ready: Ready) {
        self.postponed[usize::from(ready.is_on_side_branch)].push_back(ready);
    }

    pub fn apply(&mut self, graph: &mut Graph, ready: &Ready, late: bool) {
        let Ready { found, after, .. } = ready;
        self.hit_limit |= !state(graph).workspace.terms.is_within_limits(*after);
        if !self.within_limits(graph) {
            return;
        }
        if self.status[found.member].rewrites == REWRITES_PER_NODE {
            self.dropped_rewrite = true;
            return;
        }
        state(graph).late = late || found.is_late;
        apply::split(graph, found);
        self.restore_congruence(graph);
        let count = state(graph).members.len();
        apply::rewrite(graph, ready);
        self.restore_congruence(graph);
        self.notice(graph);
        let members = &mut state(graph).members;
        // At this cost, a form on a side branch wins only by its casts.
        members[count..].iter_mut().for_each(|new| new.reducible |= ready.is_on_side_branch);
        self.status[found.member].rewrites += u8::from(members.len() > count);
        if found.rule.reverse && members[count..].last().is_some_and(|new| new.term == *after) {
            self.status[members.len() - 1].is_lifted = true;
        }
    }

    /// A stale graph hides a node from its congruent twin, and a lesser match may get there first.
    fn restore_congruence(&mut self, graph: &mut Graph) {
        if state(graph).stale && self.early_rebuilds < EARLY_REBUILDS {
            self.early_rebuilds += 1;
            graph::rebuild(graph);
        }
    }
}
