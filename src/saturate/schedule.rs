//! Runs the rewrites, in place of `egg::Runner`.
//!
//! A runner searches for every rewrite in the whole graph in each iteration. This is a worklist: an
//! e-node is visited when it is added, and again when a class below it changes, with only the
//! rewrites that can match there. It also leaves out rewrites that cannot lower the cost.
//!
//! Lifts go before squashes and pushes. That changes no result, but `egg` explains an equality by the
//! unions that first established it, and so the explanations come out close to the four passes.

use std::collections::VecDeque;

use egg::Id;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::builtin::Builtin;
use super::cost::rank;
use super::graph::{self, Casts, Graph};
use super::rewrites::{Key, Rewrites};
use super::select::{self, Lift, Splits};
use super::{conditions, shape};
use crate::rewrite::{Directed, Oracle, RuleSet, Types};
use crate::term::{Term, sym};
use crate::theory::Label;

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
    /// classes that have become congruent. Few goals need more than two.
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

/// What came of a lemma that matched.
#[derive(Clone, Copy)]
enum Attempt {
    Applied,
    /// A condition is not met.
    Open,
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
    /// Whether no rewrite is left out, as is needed to tell whether two terms are equal.
    is_exhaustive: bool,
    /// The ids below this have been queued.
    seen: usize,
    up: Queue,
    down: Queue,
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
            is_exhaustive: false,
            seen: 0,
            up: Queue::default(),
            down: Queue::default(),
            climbed: FxHashSet::default(),
        }
    }

    /// From now on, and for the e-nodes so far, leaves out no rewrite.
    pub fn exhaust(&mut self, graph: &Graph) {
        self.is_exhaustive = true;
        let nodes = graph.classes().flat_map(|class| graph::nodes(graph, class.id));
        let mut ids: Vec<Id> = nodes.map(|(id, _)| id).collect();
        ids.sort_unstable();
        ids.into_iter().for_each(|id| self.enqueue(graph, id));
    }

    /// Saturates, or stops at a limit. One iteration empties the queues, then restores congruence.
    pub fn run(&mut self, graph: &mut Graph) {
        self.own_nodes += graph.analysis.changed.len();
        self.max_nodes = self.limits.nodes.unwrap_or((50_000 + 8 * self.own_nodes).min(1_000_000));
        self.notice(graph, false);
        let mut iterations = 0;
        while !self.hit_limit && self.up.order.len() + self.down.order.len() > 0 {
            self.hit_limit = iterations == self.limits.iterations;
            iterations += 1;
            while self.is_within_limits(graph) {
                if let Some(id) = self.up.pop() {
                    self.lift(graph, id);
                } else if self.wake(graph) {
                    continue;
                } else if self.down.order.is_empty() {
                    break;
                } else {
                    while let Some(id) = self.down.pop().filter(|_| self.is_within_limits(graph)) {
                        self.push_down(graph, id);
                    }
                }
            }
            // Without a union, nothing has become congruent.
            if graph.number_of_classes() < graph.analysis.size {
                graph.rebuild();
            }
            self.notice(graph, false);
            self.wake(graph);
        }
        self.hit_limit |= graph.analysis.has_overgrown;
    }

    fn is_within_limits(&mut self, graph: &Graph) -> bool {
        self.hit_limit |= graph.analysis.size > self.max_nodes
            || graph.analysis.work.get() > self.max_nodes.saturating_mul(WORK_PER_NODE);
        !self.hit_limit
    }

    /// Visits an e-node with the elim lemmas, and the move lemmas from right to left.
    fn lift(&mut self, graph: &mut Graph, id: Id) {
        for builtin in [Builtin::Digits, Builtin::Beta, Builtin::Alpha] {
            if builtin.fits(graph, id)
                && match builtin {
                    Builtin::Beta => self.is_exhaustive || separates_casts(graph, id),
                    Builtin::Alpha => self.is_exhaustive,
                    _ => true,
                }
            {
                self.apply(graph, Key::Builtin(builtin), id);
            }
        }
        let mut tried = SmallVec::<[(Lift, Attempt); 2]>::new();
        for lift in select::upward(graph, id) {
            let mut splits = Splits::new();
            if !self.is_exhaustive && tried.iter().any(|it| is_subsumed(graph, &lift, it))
                || lift.is_spelling && !self.is_exhaustive && is_constant(graph, id)
                || lift.is_spelling && tried.iter().any(|it| can_wait(graph, &lift, it))
                || !select::splits_for(graph, lift.rule.from, id, &mut splits)
            {
                continue;
            }
            splits.into_iter().for_each(|(operand, via)| self.split(graph, operand, via));
            tried.extend(self.apply_lemma(graph, &lift.rule, id).map(|attempt| (lift, attempt)));
        }
    }

    /// Visits a cast with the squash lemmas, and with the move lemmas if that can remove it.
    fn push_down(&mut self, graph: &mut Graph, id: Id) {
        let is_numeral = Builtin::CastOfNumeral.fits(graph, id)
            && self.apply(graph, Key::Builtin(Builtin::CastOfNumeral), id);
        let operand = graph.id_to_node(id).operands.first().copied();
        let pushes = self.is_exhaustive || operand.is_some_and(|it| graph[it].data.absorbs_cast);
        for rule in select::downward(graph, id, is_numeral) {
            if pushes
                || graph.analysis.workspace.theory.lemma(rule.lemma).label == Some(Label::Squash)
            {
                self.apply_lemma(graph, &rule, id);
            }
        }
        // Only the cast to `ℤ` vanishes on `z.natAbs`, so one to `ℝ` has to be split first.
        let heads = &graph.analysis.workspace.heads;
        let squashes =
            |head| !matches!(head, sym::CAST | sym::NUMERAL) && heads.of(head).squashes_cast();
        if operand.is_some_and(|it| graph::nodes(graph, it).any(|(_, node)| squashes(node.head))) {
            let mut types = Types::new();
            graph.analysis.possible_sources(graph.analysis.term(id), &mut types);
            types.into_iter().skip(1).for_each(|via| self.split(graph, id, via));
        }
    }

    fn split(&mut self, graph: &mut Graph, id: Id, via: Term) {
        let size = graph.analysis.size;
        self.search_and_apply(graph, Key::Builtin(Builtin::Split(via)), id);
        self.notice(graph, graph.analysis.size > size);
    }

    /// `None` if the lemma does not match.
    fn apply_lemma(&mut self, graph: &mut Graph, rule: &Directed, id: Id) -> Option<Attempt> {
        let (applied, timer) = (graph.analysis.applied, graph.analysis.workspace.start_timer());
        let key = Key::Lemma { id: rule.lemma, reverse: rule.reverse };
        let mut has_matched = self.apply(graph, key, id);
        while self.consult(&mut graph.analysis) {
            graph.analysis.open.clear();
            has_matched |= self.apply(graph, key, id);
        }
        let analysis = &mut graph.analysis;
        analysis.workspace.book(rule.lemma, timer, analysis.applied - applied);
        let is_open = !analysis.open.is_empty();
        self.waiting.extend(analysis.open.drain(..).map(|fact| (id, fact)));
        if has_matched { Some(Attempt::Applied) } else { is_open.then_some(Attempt::Open) }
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

    /// Runs one rewrite at one e-node. False if it has no instance there.
    fn apply(&mut self, graph: &mut Graph, key: Key, id: Id) -> bool {
        let applied = graph.analysis.applied;
        self.search_and_apply(graph, key, id);
        self.notice(graph, false);
        graph.analysis.applied > applied
    }

    fn search_and_apply(&mut self, graph: &mut Graph, key: Key, id: Id) {
        let rewrite = self.rewrites.get(key, &graph.analysis.workspace);
        let found = rewrite.searcher.search_eclass_with_limit(graph, id, self.max_nodes);
        for subst in found.iter().flat_map(|found| &found.substs) {
            // The other e-nodes of the class have visits of their own.
            if subst[shape::root()] == id && graph.analysis.size <= self.max_nodes {
                rewrite.applier.apply_one(graph, id, subst, None, rewrite.name);
            }
        }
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
        self.notice(graph, false);
        !self.up.order.is_empty()
    }

    /// Queues the new e-nodes, and those above the classes that have changed.
    ///
    /// A new split needs less. A parent that has a use for it has made it itself, and squashing its
    /// outer cast would only undo it.
    fn notice(&mut self, graph: &mut Graph, is_new_split: bool) {
        let mut changed = std::mem::take(&mut graph.analysis.changed);
        for id in changed.drain(..) {
            if usize::from(id) >= self.seen {
                self.seen = usize::from(id) + 1;
                let is_alone = |class| graph::nodes(graph, class).nth(1).is_none();
                let operand = graph.id_to_node(id).operands.first();
                if !(is_new_split && !is_alone(id) && operand.is_some_and(|&it| is_alone(it))) {
                    self.enqueue(graph, id);
                }
            } else if !is_new_split {
                self.enqueue_parents(graph, id);
            }
        }
        graph.analysis.changed = changed;
    }

    /// Queues the e-nodes above a class, as far up as a pattern can see it.
    fn enqueue_parents(&mut self, graph: &Graph, class: Id) {
        let heads = &graph.analysis.workspace.heads;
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
        let is_builtin = matches!(head, sym::BIT0 | sym::BIT1 | sym::APPLY) || self.is_exhaustive;
        if is_builtin || workspace.has_rules(RuleSet::Up, head) {
            self.up.push(id);
        }
        if workspace.has_rules(RuleSet::Down, head) {
            self.down.push(id);
        }
    }
}

/// Whether an applied `λ` may keep a cast from a lemma: one is its body or its argument. Lean leaves
/// all such terms as they are.
fn separates_casts(graph: &Graph, id: Id) -> bool {
    graph.id_to_node(id).operands.iter().any(|&operand| graph[operand].data.absorbs_cast)
        && graph.analysis.workspace.terms.casts(graph.analysis.term(id)) > 0
}

fn is_constant(graph: &Graph, id: Id) -> bool {
    graph.id_to_node(id).operands.iter().all(|&operand| graph[operand].data.constant.is_some())
}

/// Whether a spelling can wait until the operation is in its own type. `↑a / ↑b` in `ℝ` gets to `ℚ`
/// anyway, where its spellings share one class. Made in `ℝ`, each would have its own, and a product
/// of such quotients exponentially many.
fn can_wait(graph: &mut Graph, lift: &Lift, (earlier, attempt): &(Lift, Attempt)) -> bool {
    let workspace = &mut graph.analysis.workspace;
    let [Some(cast), Some(made)] = [lift, earlier].map(|it| workspace.terms.as_cast(it.rule.to))
    else {
        return false;
    };
    matches!(attempt, Attempt::Applied) && !earlier.is_spelling && made.from == cast.from && {
        let operand = workspace.opaque();
        let identity = workspace.terms.cast(cast.from, cast.from, operand);
        cast.from != cast.to && workspace.rule_between(RuleSet::Squash, identity, operand).is_some()
    }
}

/// Whether a lift has nothing to add to one that was tried at the same e-node.
///
/// An operation that can be done in `ℕ` need not be done in `ℤ` too: that costs more, and whatever
/// wants it as a cast from `ℤ` can split the one from `ℕ`. A condition that is open in `ℕ` is open in
/// `ℝ≥0` too. And a lemma about `↑n + 1` adds only a second spelling to the one about `↑m + ↑n`, of
/// which a sum of ones has exponentially many.
fn is_subsumed(graph: &mut Graph, lift: &Lift, (earlier, attempt): &(Lift, Attempt)) -> bool {
    let (workspace, Some(cast), Some(tried)) =
        (&mut graph.analysis.workspace, lift.cast, earlier.cast)
    else {
        return false;
    };
    let terms = &workspace.terms;
    let relation = |it: &Lift| it.rule.conditions(terms).first().map(|&it| terms.head(it));
    let is_alike = match attempt {
        Attempt::Applied => terms.as_cast(earlier.rule.to).is_none_or(|it| it.from == tried.from),
        Attempt::Open => cast.from != tried.from && relation(lift) == relation(earlier),
    };
    is_alike
        && [tried.from, cast.from, cast.to].iter().all(|&ty| !terms.has_meta(ty))
        && match cast.from == tried.from {
            true => lift.has_numeral,
            false => {
                rank(tried.from) <= rank(cast.from)
                    && workspace.split_lemma(tried.from, cast.from, cast.to).is_some()
            }
        }
}
