//! Runs the rewrites, in place of `egg::Runner`.
//!
//! A runner searches for every rewrite in the whole graph in each iteration. This is a worklist: an
//! e-node is visited when it is added, and again when a class below it changes, with only the
//! rewrites that can match there. It leaves out no match, and so it reaches the runner's graph.
//!
//! Lifts go before squashes and pushes. That changes no result, but `egg` explains an equality by the
//! unions that first established it, and so the explanations come out close to the four passes.

use std::collections::VecDeque;

use egg::Id;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::builtin::Builtin;
use super::graph::{self, Casts, Graph};
use super::rewrites::{Key, Rewrites};
use super::{conditions, select, shape, split, wanted};
use crate::rewrite::{DirectedLemma, Oracle, Root, RuleSet};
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

/// E-nodes that wait for a visit, each once.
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
}

pub(super) struct Schedule<'a> {
    pub rewrites: Rewrites,
    pub oracle: Option<&'a mut dyn Oracle>,
    pub hit_limit: bool,
    /// The conditions that are not met, each with the e-node that waits for it.
    pub waiting: Vec<(Id, Term)>,
    limits: Limits,
    /// The limit on e-nodes for this goal, and how many came from its own terms.
    max_nodes: usize,
    own_nodes: usize,
    /// The ids below this have been queued.
    seen: usize,
    up: Queue,
    down: Queue,
    /// The splits that wait until nothing else is left to do: see [`Schedule::split`].
    late_splits: Vec<(Id, Term)>,
    /// The classes that one call of `enqueue_parents` has reached. They may form cycles.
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
            own_nodes: 0,
            seen: 0,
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
        self.own_nodes += graph.analysis.changed.len();
        self.max_nodes = self.limits.nodes.unwrap_or((50_000 + 8 * self.own_nodes).min(1_000_000));
        self.notice(graph);
        let mut iterations = 0;
        while !self.hit_limit && self.up.order.len() + self.down.order.len() > 0 {
            self.hit_limit = iterations == self.limits.iterations;
            iterations += 1;
            while self.is_within_limits(graph) {
                if let Some(id) = self.up.pop() {
                    self.visit(graph, RuleSet::Up, id);
                } else if self.wake(graph) {
                    continue;
                } else if self.down.order.is_empty() {
                    break;
                } else {
                    while let Some(id) = self.down.pop().filter(|_| self.is_within_limits(graph)) {
                        self.visit(graph, RuleSet::Down, id);
                    }
                }
            }
            // Without a union, nothing has become congruent.
            if graph.number_of_classes() < graph.analysis.size {
                graph.rebuild();
            }
            self.notice(graph);
            if !self.wake(graph) && self.down.order.is_empty() {
                self.late_splits.drain(..).for_each(|(id, via)| _ = split::apply(graph, id, via));
                self.notice(graph);
            }
        }
        self.hit_limit |= graph.analysis.has_overgrown;
    }

    fn is_within_limits(&mut self, graph: &Graph) -> bool {
        self.hit_limit |= graph.analysis.size > self.max_nodes
            || graph.analysis.work.get() > self.max_nodes.saturating_mul(WORK_PER_NODE);
        !self.hit_limit
    }

    /// Runs at an e-node the rules of `set`, and the built-in rewrites that go with them.
    fn visit(&mut self, graph: &mut Graph, set: RuleSet, id: Id) {
        let builtins: &[Builtin] = match set {
            RuleSet::Up => &[Builtin::Digits, Builtin::Beta, Builtin::Alpha],
            _ => &[Builtin::CastOfNumeral],
        };
        for &builtin in builtins {
            if builtin.fits(graph, id) {
                self.apply(graph, Key::Builtin(builtin), id);
            }
        }
        let Some(root) = select::root(graph, set, id) else { return };
        // Its own splits need not queue the e-node again.
        let was_queued = std::mem::replace(self.is_queued(set, id), true);
        while self.is_within_limits(graph) && self.split(graph, set, root, id) {
            self.notice(graph);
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

    /// Makes the splits that are wanted at an e-node. False if that changes nothing.
    ///
    /// A split waits if its class has such a cast already. Mostly the two turn out to be one, and
    /// until then every term above them would be made twice.
    fn split(&mut self, graph: &mut Graph, set: RuleSet, root: Root, id: Id) -> bool {
        let mut has_changed = false;
        for (id, via) in wanted::splits(graph, set, root, id) {
            let terms = &graph.analysis.workspace.terms;
            let mut casts =
                graph::nodes(graph, id).filter_map(|(_, it)| terms.as_cast(it.operator));
            if casts.any(|cast| cast.from == via) {
                self.late_splits.push((id, via));
            } else {
                drop(casts);
                has_changed |= split::apply(graph, id, via);
            }
        }
        has_changed
    }

    fn apply_lemma(&mut self, graph: &mut Graph, rule: &DirectedLemma, id: Id) {
        let (applied, timer) = (graph.analysis.applied, graph.analysis.workspace.start_timer());
        let key = Key::Lemma { id: rule.lemma, reverse: rule.reverse };
        self.apply(graph, key, id);
        while self.consult(&mut graph.analysis) {
            graph.analysis.open.clear();
            self.apply(graph, key, id);
        }
        let analysis = &mut graph.analysis;
        analysis.workspace.book(rule.lemma, timer, analysis.applied - applied);
        self.waiting.extend(analysis.open.drain(..).map(|fact| (id, fact)));
    }

    /// Asks the oracle about the open conditions. False if it proves none.
    fn consult(&mut self, casts: &mut Casts) -> bool {
        let (Some(oracle), known) = (&mut self.oracle, casts.proved.len()) else { return false };
        for &fact in &casts.open {
            if casts.workspace.terms.loose(fact) == 0
                && oracle.prove(&mut casts.workspace, fact).is_some()
            {
                casts.proved.insert(fact);
            }
        }
        casts.proved.len() > known
    }

    /// Runs one rewrite at one e-node.
    fn apply(&mut self, graph: &mut Graph, key: Key, id: Id) {
        let rewrite = self.rewrites.get(key, &graph.analysis.workspace);
        let found = rewrite.searcher.search_eclass_with_limit(graph, id, self.max_nodes);
        for subst in found.iter().flat_map(|found| &found.substs) {
            // The other e-nodes of the class have visits of their own.
            if subst[shape::root()] == id && graph.analysis.size <= self.max_nodes {
                rewrite.applier.apply_one(graph, id, subst, None, rewrite.name);
            }
        }
        self.notice(graph);
    }

    /// Queues the e-nodes whose conditions a hypothesis meets by now. False if that leaves no lift
    /// to make.
    fn wake(&mut self, graph: &mut Graph) -> bool {
        let (mut waiting, count) = (std::mem::take(&mut self.waiting), self.waiting.len());
        graph.analysis.work.update(|work| work + count);
        waiting.retain(|&(id, fact)| {
            let is_met = conditions::hypothesis_in_class(graph, fact).is_some();
            is_met.then(|| self.enqueue(graph, id)).is_none()
        });
        self.waiting = waiting;
        // The conditions and hypotheses that have just entered the graph are saturated next.
        self.notice(graph);
        !self.up.order.is_empty()
    }

    /// Queues the new e-nodes, and those above the classes that have changed.
    fn notice(&mut self, graph: &mut Graph) {
        let mut changed = std::mem::take(&mut graph.analysis.changed);
        for id in changed.drain(..) {
            if usize::from(id) >= self.seen {
                self.seen = usize::from(id) + 1;
                self.enqueue(graph, id);
            } else {
                self.enqueue_parents(graph, id);
            }
        }
        graph.analysis.changed = changed;
    }

    /// Queues the e-nodes above a class, as far up as a pattern can see it.
    fn enqueue_parents(&mut self, graph: &Graph, class: Id) {
        let heads = &graph.analysis.workspace.functions;
        let (mut classes, mut done) = (SmallVec::<[(Id, usize); 8]>::new(), 0);
        classes.push((class, 1));
        while let Some(&(class, level)) = classes.get(done) {
            done += 1;
            for parent in graph[class].parents() {
                graph.analysis.work.update(|work| work + 1);
                self.enqueue(graph, parent);
                if level <= heads.of(graph.id_to_node(parent).head).reach
                    && self.climbed.insert(graph.find(parent))
                {
                    classes.push((graph.find(parent), level + 1));
                }
            }
        }
        classes.iter().for_each(|(class, _)| _ = self.climbed.remove(class));
    }

    fn enqueue(&mut self, graph: &Graph, id: Id) {
        let (head, workspace) = (graph.id_to_node(id).head, &graph.analysis.workspace);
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
