//! Runs the rewrites, in place of `egg::Runner`.
//!
//! A runner searches the whole graph for every rewrite in each iteration, and its limits and
//! back-off depend on a clock or drop matches. This schedule is a worklist. It leaves out no match,
//! and so it reaches the same graph as a runner. These are all its shortcuts:
//!
//! | shortcut | changes no answer because | see |
//! |---|---|---|
//! | It visits an e-node only when the e-node is added, a class below it changes, or a condition is met | nothing else gives the e-node a new match | `enqueue_changes`, `wake_waiting` |
//! | It searches only for the rewrites that the index gives for the e-node | the others need an operator or a type that is not there | `select.rs` |
//! | It puts off a split whose class has such a cast already | the split is made in the end | `split` |
//!
//! For example, when the class of `↑m + ↑n` gains `↑(m + n)`, only the `<` above it is visited
//! again, and only with the lemmas for `<` at that type.
//!
//! The *up* rules, which pull and eliminate casts, go before the *down* rules, which push and
//! squash them. That changes no result. But `egg` explains an equality by the unions that first
//! established it, so the explanations come out close to the order of the four passes.

use std::collections::VecDeque;

use egg::Id;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::analysis::{Casts, Graph};
use super::builtin::Builtin;
use super::rewrites::{RewriteId, Rewrites};
use super::{conditions, graph, searcher, select, split, split_plan};
use crate::rewrite::{DirectedLemma, Oracle, RootId, RuleSet};
use crate::term::{Term, sym};

/// E-nodes that searches may look at, for each node that the limit allows.
const WORK_PER_NODE: usize = 50;

/// The bounds on one goal's e-graph, for rules that grow terms without end. A goal that reaches one
/// gets its best form so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The number of e-nodes. `None` allows 50,000 and eight for each of the goal's own, up to a
    /// million.
    pub nodes: Option<usize>,
    /// The number of iterations. Each applies all the rewrites that it can, then merges the
    /// classes that have become congruent. Few goals need more than three.
    pub iterations: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { nodes: None, iterations: 100 }
    }
}

/// The e-nodes that wait for a visit. None is in the queue twice.
#[derive(Default)]
struct Queue {
    order: VecDeque<Id>,
    is_queued: Vec<bool>,
}

impl Queue {
    fn push(&mut self, id: Id) {
        if self.is_queued.len() <= usize::from(id) {
            self.is_queued.resize((2 * usize::from(id)).max(64), false);
        }
        if !std::mem::replace(&mut self.is_queued[usize::from(id)], true) {
            self.order.push_back(id);
        }
    }

    fn pop(&mut self) -> Option<Id> {
        self.order.pop_front().inspect(|&id| self.is_queued[usize::from(id)] = false)
    }

    fn is_empty(&self) -> bool {
        self.order.is_empty()
    }
}

/// The worklist of one goal's e-graph.
pub(super) struct Schedule<'a> {
    pub rewrites: Rewrites,
    pub oracle: Option<&'a mut dyn Oracle>,
    pub hit_limit: bool,
    /// The conditions that are not met, each with the e-node that waits for it.
    pub waiting: Vec<(Id, Term)>,
    limits: Limits,
    /// The limit on e-nodes for this goal.
    max_nodes: usize,
    /// How many e-nodes came from the goal's own terms. The default limit grows with it.
    goal_nodes: usize,
    /// An id from this one on belongs to an e-node that has never been queued.
    first_new_id: usize,
    /// The e-nodes that wait for the rules of [`RuleSet::Up`].
    up: Queue,
    /// The e-nodes that wait for the rules of [`RuleSet::Down`].
    down: Queue,
    /// The splits that wait until nothing else is left to do: see [`Schedule::split`].
    late_splits: Vec<(Id, Term)>,
    /// Scratch space for [`Schedule::enqueue_parents`]: the classes that it has reached, which may
    /// form cycles.
    climbed: FxHashSet<Id>,
}

impl Schedule<'_> {
    pub fn new(rewrites: Rewrites, limits: Limits) -> Self {
        Self {
            rewrites,
            oracle: None,
            hit_limit: false,
            waiting: Vec::new(),
            limits,
            max_nodes: 0,
            goal_nodes: 0,
            first_new_id: 0,
            up: Queue::default(),
            down: Queue::default(),
            late_splits: Vec::new(),
            climbed: FxHashSet::default(),
        }
    }

    /// Lets every e-node be visited again.
    pub fn enqueue_all(&mut self, graph: &Graph) {
        let nodes = graph.classes().flat_map(|class| graph::nodes(graph, class.id));
        let mut ids: Vec<Id> = nodes.map(|(id, _)| id).collect();
        ids.sort_unstable();
        ids.into_iter().for_each(|id| self.enqueue(graph, id));
    }

    /// Saturates, or stops at a limit. One iteration empties the queues, then restores congruence.
    pub fn run(&mut self, graph: &mut Graph) {
        self.goal_nodes += graph.analysis.activity.changed.len();
        self.max_nodes = self.limits.nodes.unwrap_or((50_000 + 8 * self.goal_nodes).min(1_000_000));
        self.enqueue_changes(graph);
        let mut iterations = 0;
        while !(self.hit_limit || self.up.is_empty() && self.down.is_empty()) {
            self.hit_limit = iterations == self.limits.iterations;
            iterations += 1;
            self.empty_queues(graph);
            // Without a union, nothing has become congruent.
            if graph::has_unions(graph) {
                graph.rebuild();
            }
            self.enqueue_changes(graph);
            if !self.wake_waiting(graph) && self.down.is_empty() {
                for (id, via) in self.late_splits.drain(..) {
                    split::apply(graph, id, via);
                }
                self.enqueue_changes(graph);
            }
        }
        debug_assert!(self.hit_limit || self.late_splits.is_empty(), "no split is left out");
        self.hit_limit |= graph.analysis.activity.has_overgrown;
    }

    /// Visits e-nodes until none waits. The down rules run only once the up rules have nothing to
    /// do.
    fn empty_queues(&mut self, graph: &mut Graph) {
        while self.is_within_limits(graph) {
            if let Some(id) = self.up.pop() {
                self.visit(graph, RuleSet::Up, id);
            } else if self.wake_waiting(graph) {
                continue;
            } else if self.down.is_empty() {
                break;
            } else {
                while let Some(id) = self.down.pop().filter(|_| self.is_within_limits(graph)) {
                    self.visit(graph, RuleSet::Down, id);
                }
            }
        }
    }

    /// Checks the limits on e-nodes and on work, and notes in `hit_limit` if one is passed.
    fn is_within_limits(&mut self, graph: &Graph) -> bool {
        let activity = &graph.analysis.activity;
        let max_work = self.max_nodes.saturating_mul(WORK_PER_NODE);
        self.hit_limit |= activity.nodes > self.max_nodes || activity.work() > max_work;
        !self.hit_limit
    }

    /// Runs at an e-node the rules of `set`, and the built-in rewrites that go with them.
    fn visit(&mut self, graph: &mut Graph, set: RuleSet, id: Id) {
        let builtins: &[Builtin] = match set {
            RuleSet::Up => &[Builtin::Digits, Builtin::Beta, Builtin::Alpha],
            _ => &[Builtin::CastOfNumeral],
        };
        for &builtin in builtins {
            if builtin.may_apply(graph, id) {
                self.apply(graph, RewriteId::Builtin(builtin), id);
            }
        }
        let Some(root) = select::root(graph, set, id) else { return };
        // The splits change the e-node's operands, which would queue it again. It is about to be
        // visited anyway, so it counts as queued meanwhile.
        let was_queued = std::mem::replace(self.is_queued(set, id), true);
        while self.is_within_limits(graph) && self.split(graph, set, root, id) {
            self.enqueue_changes(graph);
        }
        *self.is_queued(set, id) = was_queued;
        let mut rules = select::rules(graph, root, id, select::operators);
        rules.sort_unstable_by_key(|rule| rule.rank);
        rules.iter().for_each(|rule| self.apply_lemma(graph, rule, id));
    }

    fn is_queued(&mut self, set: RuleSet, id: Id) -> &mut bool {
        let queue = if set == RuleSet::Up { &mut self.up } else { &mut self.down };
        &mut queue.is_queued[usize::from(id)]
    }

    /// Makes the splits that lemmas need at an e-node. Returns whether the graph has changed.
    ///
    /// A split is put off if its class already has a cast from that type. The two casts usually
    /// turn out to be equal, and until then every term above them would be made twice.
    fn split(&mut self, graph: &mut Graph, set: RuleSet, root: RootId, id: Id) -> bool {
        let mut has_changed = false;
        for (id, via) in split_plan::needed(graph, set, root, id) {
            let terms = &graph.analysis.workspace.terms;
            let has_such_cast = graph::nodes(graph, id)
                .any(|(_, node)| terms.as_cast(node.operator).is_some_and(|cast| cast.from == via));
            if has_such_cast {
                self.late_splits.push((id, via));
            } else {
                has_changed |= split::apply(graph, id, via);
            }
        }
        has_changed
    }

    /// Runs a lemma at an e-node, and again for as long as the oracle proves conditions that it
    /// failed on. The e-node then waits for the conditions that are still open.
    fn apply_lemma(&mut self, graph: &mut Graph, rule: &DirectedLemma, id: Id) {
        let applied_before = graph.analysis.activity.applied;
        let timer = graph.analysis.workspace.start_timer();
        let rewrite_id = RewriteId::Lemma { id: rule.lemma, reverse: rule.reverse };
        self.apply(graph, rewrite_id, id);
        while self.ask_oracle(&mut graph.analysis) {
            graph.analysis.conditions.open.clear();
            self.apply(graph, rewrite_id, id);
        }
        let Casts { workspace, activity, conditions, .. } = &mut graph.analysis;
        workspace.record_search(rule.lemma, timer, activity.applied - applied_before);
        self.waiting.extend(conditions.open.drain(..).map(|fact| (id, fact)));
    }

    /// Asks the oracle about the open conditions. Returns whether it has proved a new one.
    fn ask_oracle(&mut self, Casts { workspace, conditions, .. }: &mut Casts) -> bool {
        let Some(oracle) = &mut self.oracle else { return false };
        let mut has_proved = false;
        for &fact in &conditions.open {
            let is_closed = workspace.terms.loose(fact) == 0;
            if is_closed && oracle.prove(workspace, fact).is_some() {
                has_proved |= conditions.proved.insert(fact);
            }
        }
        has_proved
    }

    /// Runs one rewrite at one e-node.
    fn apply(&mut self, graph: &mut Graph, rewrite_id: RewriteId, id: Id) {
        let rewrite = self.rewrites.get(rewrite_id, &graph.analysis.workspace);
        let found = rewrite.searcher.search_eclass_with_limit(graph, id, self.max_nodes);
        for subst in found.iter().flat_map(|found| &found.substs) {
            // The other e-nodes of the class have visits of their own.
            if subst[searcher::root()] == id && graph.analysis.activity.nodes <= self.max_nodes {
                rewrite.applier.apply_one(graph, id, subst, None, rewrite.name);
            }
        }
        self.enqueue_changes(graph);
    }

    /// Queues the e-nodes whose conditions a hypothesis meets by now. Returns whether the up rules
    /// have anything to do afterwards.
    fn wake_waiting(&mut self, graph: &mut Graph) -> bool {
        let mut waiting = std::mem::take(&mut self.waiting);
        graph.analysis.activity.add_work(waiting.len());
        waiting.retain(|&(id, fact)| {
            let is_met = conditions::hypothesis_in_class(graph, fact).is_some();
            if is_met {
                self.enqueue(graph, id);
            }
            !is_met
        });
        self.waiting = waiting;
        // The conditions and hypotheses that have just entered the graph are saturated next.
        self.enqueue_changes(graph);
        !self.up.is_empty()
    }

    /// Queues the new e-nodes, and those above the classes that have changed.
    fn enqueue_changes(&mut self, graph: &mut Graph) {
        let mut changed = std::mem::take(&mut graph.analysis.activity.changed);
        for id in changed.drain(..) {
            if usize::from(id) >= self.first_new_id {
                self.first_new_id = usize::from(id) + 1;
                self.enqueue(graph, id);
            } else {
                self.enqueue_parents(graph, id);
            }
        }
        graph.analysis.activity.changed = changed;
    }

    /// Queues the e-nodes above a class, as far up as a pattern can see that class from.
    fn enqueue_parents(&mut self, graph: &Graph, class: Id) {
        let functions = &graph.analysis.workspace.functions;
        // A breadth-first search. Each class comes with the levels from its parents down to
        // `class`.
        let mut classes = SmallVec::<[(Id, usize); 8]>::new();
        let mut done = 0;
        classes.push((class, 1));
        while let Some(&(class, level)) = classes.get(done) {
            done += 1;
            for parent in graph[class].parents() {
                graph.analysis.activity.add_work(1);
                self.enqueue(graph, parent);
                let is_seen_through =
                    level <= functions.of(graph.id_to_node(parent).head).pattern_depth;
                if is_seen_through && self.climbed.insert(graph.find(parent)) {
                    classes.push((graph.find(parent), level + 1));
                }
            }
        }
        for (class, _) in &classes {
            self.climbed.remove(class);
        }
    }

    /// Queues an e-node for each set of rules that has anything for its function.
    fn enqueue(&mut self, graph: &Graph, id: Id) {
        let head = graph.id_to_node(id).head;
        let workspace = &graph.analysis.workspace;
        let is_builtin =
            matches!(head, sym::BIT0 | sym::BIT1 | sym::APPLY) || graph.analysis.is_comparing;
        if is_builtin || workspace.has_rules(RuleSet::Up, head) {
            self.up.push(id);
        }
        if workspace.has_rules(RuleSet::Down, head) {
            self.down.push(id);
        }
    }
}
