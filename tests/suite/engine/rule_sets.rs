//! What the engine promises under any rule set, on seeded random ones.
//!
//! `UNCAST_SEED` and `UNCAST_RULE_SETS` choose other rule sets, and more of them.

use std::time::Duration;

use uncast::egraph::egg::{
    CostFunction, EGraph, Extractor, Id, Language, RecExpr, Runner, SimpleScheduler, StopReason,
};
use uncast::egraph::{self, CastCost, Casts, Cost, Node};
use uncast::{Engine, Input, Normalized, Rules, Session, Status};

use crate::support::rule_sets::{self, Lemmas};
use crate::support::{checked, input, rules_of};

const GOALS_PER_SET: usize = 6;
/// A random rule set may grow terms without end. A goal that gets this far is passed over.
const NODES: usize = 1_000;

/// A goal under a random rule set, with the e-graph engine's checked result.
struct Trial<'a> {
    rules: &'a Rules,
    goal: &'a str,
    input: Input,
    result: Normalized,
}

impl Trial<'_> {
    fn cost_of(&self, result: &Normalized) -> Cost {
        let (start, _) = self.goal.split_once("(term ").unwrap();
        let goal = format!("{start}(term {}))", result.normal.as_ref().unwrap());
        let (casts, term) = egraph::read(&input(self.rules, &goal)).unwrap();
        CastCost::new(&casts).cost_rec(&term)
    }

    /// The graph that a stock runner saturates, and the class of the goal. `None` if it never ends.
    fn saturated(&self, rng: &mut fastrand::Rng) -> Option<(EGraph<Node, Casts>, Id)> {
        let (mut casts, term) = egraph::read(&self.input).unwrap();
        let mut rewrites = egraph::rewrites(&mut casts, &term);
        rng.shuffle(&mut rewrites);
        let runner: Runner<Node, Casts> = Runner::new(casts).with_scheduler(SimpleScheduler);
        let runner = runner.with_time_limit(Duration::MAX).with_node_limit(NODES);
        let runner = runner.with_expr(&term).run(&rewrites);
        matches!(runner.stop_reason, Some(StopReason::Saturated))
            .then_some((runner.egraph, runner.roots[0]))
    }
}

/// Whether the lemmas make a term equal to its own operand. Casts are moved out of such a term only
/// until that is known, so this is the one case in which the order of the rewrites may matter.
fn has_loop(graph: &EGraph<Node, Casts>) -> bool {
    graph.classes().any(|class| class.iter().any(|node| node.children().contains(&class.id)))
}

/// What a property has to say of a trial.
enum Finding {
    Holds,
    DoesNotApply,
    Fails(String),
}

/// Fails with the shortest few faults, or if the property applies to less than this `share` of goals.
#[track_caller]
fn check(seed: u64, kind: Lemmas, share: f64, mut property: impl FnMut(&Trial) -> Finding) {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let sets = setting("UNCAST_RULE_SETS").unwrap_or(60);
    let first = (seed << 40) + (setting("UNCAST_SEED").unwrap_or(0) << 20);
    let mut options = checked(Engine::EGraph);
    options.limits.nodes = Some(NODES);
    let (mut session, mut held, mut faults) = (Session::new(), 0, Vec::new());
    for seed in first..first + sets {
        let case = rule_sets::case(seed, kind, GOALS_PER_SET);
        let rules = &rules_of(&case.rules);
        for goal in &case.goals {
            let input = input(rules, goal);
            let result = session.normalize(&input, &options);
            let finding = match result.status {
                Status::Ok => property(&Trial { rules, goal, input, result }),
                Status::Limit => Finding::DoesNotApply,
                _ => Finding::Fails(format!("{:?}", result.error)),
            };
            match finding {
                Finding::Holds => held += 1,
                Finding::DoesNotApply => {}
                Finding::Fails(fault) => {
                    faults.push((format!("{goal}{fault}"), case.rules.clone()))
                }
            }
        }
    }
    faults.sort_by_key(|(fault, _)| fault.len());
    if let Some((fault, rules)) = faults.first() {
        panic!("{} goals fail, such as:\n{fault}\nunder:\n{rules}", faults.len());
    }
    let goals = sets as usize * GOALS_PER_SET;
    assert!(held as f64 >= share * goals as f64, "only {held} of {goals} goals were judged");
}

#[test]
fn a_stock_runner_and_extractor_reach_the_same_cost() {
    let mut rng = fastrand::Rng::with_seed(1);
    check(1, Lemmas::OfAnyShape, 0.8, |trial| {
        let Some((mut graph, root)) = trial.saturated(&mut rng) else {
            return Finding::DoesNotApply;
        };
        let (least, best) = Extractor::new(&graph, CastCost::new(&graph.analysis)).find_best(root);
        if trial.cost_of(&trial.result) == least {
            return Finding::Holds;
        } else if has_loop(&graph) {
            return Finding::DoesNotApply;
        }
        let theirs = egraph::to_exchange(&mut graph.analysis, &best);
        Finding::Fails(format!("ours {:?}\nrunner {theirs}", trial.result.normal))
    });
}

/// Every term of a class that passes through no class twice. `None` if there are too many.
fn all_terms(graph: &EGraph<Node, Casts>, class: Id, above: &[Id]) -> Option<Vec<Vec<Node>>> {
    const MOST: usize = 2_000;
    let (path, mut found) = ([above, &[class]].concat(), Vec::new());
    (path.len() < 12).then_some(())?;
    for node in graph[class].iter().filter(|node| node.all(|it| !path.contains(&graph.find(it)))) {
        // Each term is a list of nodes, operands first. These have the operands so far.
        let mut partial = vec![(Vec::new(), node.clone())];
        for (index, &operand) in node.children().iter().enumerate() {
            let choices = all_terms(graph, graph.find(operand), &path)?;
            (found.len() + partial.len() * choices.len() <= MOST).then_some(())?;
            let extend = |(nodes, root): &(Vec<Node>, Node), choice: &Vec<Node>| {
                let shift = |it: &Node| {
                    it.clone().map_children(|id| (usize::from(id) + nodes.len()).into())
                };
                let nodes: Vec<Node> =
                    nodes.iter().cloned().chain(choice.iter().map(shift)).collect();
                let mut root = root.clone();
                root.children_mut()[index] = (nodes.len() - 1).into();
                (nodes, root)
            };
            partial = partial
                .iter()
                .flat_map(|it| choices.iter().map(|choice| extend(it, choice)))
                .collect();
        }
        found.extend(partial.into_iter().map(|(nodes, root)| [nodes, vec![root]].concat()));
    }
    Some(found)
}

#[test]
fn the_result_is_the_least_of_all_the_terms_of_a_small_graph() {
    let mut rng = fastrand::Rng::with_seed(2);
    check(2, Lemmas::OfAnyShape, 0.5, |trial| {
        let saturated = trial.saturated(&mut rng).filter(|(graph, _)| graph.total_size() < 60);
        let Some((graph, root)) = saturated else { return Finding::DoesNotApply };
        let Some(terms) = all_terms(&graph, graph.find(root), &[]) else {
            return Finding::DoesNotApply;
        };
        let cost = |term| CastCost::new(&graph.analysis).cost_rec(&RecExpr::from(term));
        match (trial.cost_of(&trial.result), terms.into_iter().map(cost).min().unwrap()) {
            (ours, least) if ours == least => Finding::Holds,
            _ if has_loop(&graph) => Finding::DoesNotApply,
            costs => Finding::Fails(format!("{:?}\n{costs:?}", trial.result.normal)),
        }
    });
}

/// Checks `property` on each trial together with the staged engine's result.
#[track_caller]
fn check_beside_staged(
    seed: u64,
    kind: Lemmas,
    share: f64,
    property: impl Fn(&Trial, &Normalized) -> Finding,
) {
    let mut session = Session::new();
    check(seed, kind, share, |trial| {
        let staged = session.normalize(&trial.input, &checked(Engine::Staged));
        if staged.status == Status::Ok { property(trial, &staged) } else { Finding::DoesNotApply }
    });
}

#[test]
fn the_result_is_no_worse_than_the_staged_one_whichever_of_the_usual_lemmas_are_missing() {
    check_beside_staged(3, Lemmas::Usual, 0.9, |trial, staged| {
        match trial.cost_of(&trial.result) <= trial.cost_of(staged) {
            true => Finding::Holds,
            false => Finding::Fails(format!(
                "ours {:?}\nstaged {:?}",
                trial.result.normal, staged.normal
            )),
        }
    });
}

#[test]
fn the_proof_of_a_form_that_the_passes_reach_is_in_their_order() {
    check_beside_staged(4, Lemmas::OfAnyShape, 0.4, |trial, staged| {
        let passes: Vec<_> = trial.result.proof.iter().flatten().map(|step| step.pass).collect();
        if trial.result.normal != staged.normal {
            Finding::DoesNotApply
        } else if passes.is_sorted() {
            Finding::Holds
        } else {
            Finding::Fails(format!("the passes {passes:?}"))
        }
    });
}
