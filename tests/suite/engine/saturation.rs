//! What saturation and the cost promise, on seeded random goals over every bundled type.
//!
//! `UNCAST_SEED` and `UNCAST_GOALS` choose other goals, and more of them.

use std::cmp::Ordering;
use std::time::Duration;

use symbolic_expressions::Sexp;
use uncast::egraph::egg::{CostFunction, Extractor, Rewrite, Runner, SimpleScheduler, StopReason};
use uncast::egraph::{self, CastCost, Casts, Cost, Node};
use uncast::{Engine, Options, Session, Status};

use crate::support::every_type::{self, Problem};
use crate::support::oracle::{casts, parse};
use crate::support::{BUNDLED, assert_contains, checked, input};

fn problems(seed: u64, count: usize) -> Vec<Problem> {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let count = setting("UNCAST_GOALS").map_or(count, |count| count as usize);
    every_type::problems(seed + 100 * setting("UNCAST_SEED").unwrap_or(0), count)
}

/// Fails with the shortest few of the problems for which `fault` has something to say.
#[track_caller]
fn check(problems: Vec<Problem>, mut fault: impl FnMut(&mut Session, &Problem) -> Option<String>) {
    let mut session = Session::new();
    let describe = |it: &Problem| Some(format!("{it:?}\n{}", fault(&mut session, it)?));
    let mut faults: Vec<String> = problems.iter().filter_map(describe).collect();
    faults.sort_by_key(String::len);
    let shown = faults[..faults.len().min(8)].join("\n\n");
    assert!(faults.is_empty(), "{} of {} fail:\n{shown}", faults.len(), problems.len());
}

/// The normal form, which must be reached within the limits.
fn normal_by(session: &mut Session, problem: &Problem, options: &Options) -> String {
    let result = session.normalize(&input(&BUNDLED, &problem.goal()), options);
    assert_eq!((result.status, result.error), (Status::Ok, None), "{problem:?}");
    result.normal.unwrap()
}

fn normal(session: &mut Session, problem: &Problem) -> String {
    normal_by(session, problem, &Options::default())
}

fn cost(problem: &Problem) -> Cost {
    let (casts, term) = egraph::read(&input(&BUNDLED, &problem.goal())).unwrap();
    CastCost::new(&casts).cost_rec(&term)
}

fn differ(ours: &str, theirs: &str) -> Option<String> {
    (ours != theirs).then(|| format!("{ours}\n{theirs}"))
}

#[test]
fn a_result_has_a_proof_and_is_its_own_normal_form() {
    check(problems(1, 400), |session, problem| {
        let once = normal_by(session, problem, &checked(Engine::EGraph));
        differ(&once, &normal(session, &problem.with_term(&once)))
    });
}

#[test]
fn a_result_is_never_worse_than_the_staged_one() {
    check(problems(2, 400), |session, problem| {
        let [ours, theirs] =
            [Engine::EGraph, Engine::Staged].map(|it| normal_by(session, problem, &checked(it)));
        let is_worse = ours != theirs
            && casts(&ours) >= casts(&theirs)
            && cost(&problem.with_term(&ours)) > cost(&problem.with_term(&theirs));
        differ(&ours, &theirs).filter(|_| is_worse)
    });
}

#[test]
fn the_proof_of_a_form_that_the_passes_reach_is_in_their_order() {
    check(problems(8, 600), |session, problem| {
        let goal = input(&BUNDLED, &problem.goal());
        let [ours, theirs] =
            [Engine::EGraph, Engine::Staged].map(|it| session.normalize(&goal, &checked(it)));
        let passes: Vec<_> = ours.proof.unwrap().iter().map(|step| step.pass).collect();
        (ours.normal == theirs.normal && !passes.is_sorted()).then(|| format!("{passes:?}"))
    });
}

#[test]
fn a_result_keeps_the_names_of_bound_variables() {
    let names = |term: &str| {
        let mut names: Vec<&str> =
            term.split("(λ ").skip(1).filter_map(|it| it.split(' ').next()).collect();
        names.sort_unstable();
        names.dedup();
        names.join(" ")
    };
    check(problems(3, 200), |session, problem| {
        // Beside the same term under other names, each binder has an equal that it must not become.
        let term = format!("(∧ {} {})", problem.term, problem.term.replace("bound", "other"));
        let result = normal(session, &problem.with_term(&term));
        // The binder of a subtype goes with the last cast from it.
        differ(&names(&term), &names(&result))
            .filter(|_| result.contains("(Subtype") || !term.contains("(Subtype"))
    });
}

/// The term with the operands of each commutative operator exchanged. The left side of `∧` or `∨`
/// may meet a condition on its right, so those stay.
fn mirrored(term: &str) -> String {
    fn mirror(term: &Sexp) -> String {
        let Sexp::List(items) = term else { return term.string().unwrap().clone() };
        let mut items: Vec<String> = items.iter().map(mirror).collect();
        if "+ * max min = ≠ ↔ Nat.ModEq Int.ModEq".split(' ').any(|head| head == items[0]) {
            let last = items.len() - 1;
            items.swap(last - 1, last);
        }
        format!("({})", items.join(" "))
    }
    mirror(&parse(term))
}

#[test]
fn a_form_does_not_depend_on_the_order_of_operands() {
    check(problems(4, 400), |session, problem| {
        let hyps = problem.hyps.iter().map(|hyp| mirrored(hyp)).collect();
        let mirror = Problem { hyps, term: mirrored(&problem.term) };
        differ(&normal(session, problem), &mirrored(&normal(session, &mirror)))
    });
}

#[test]
fn a_form_does_not_depend_on_unrelated_parts() {
    let mut others = problems(5, 400).into_iter();
    check(problems(6, 400), |session, problem| {
        let other = problem.with_term(&others.next().unwrap().term);
        // Not `∧`, whose left side may meet a condition on its right.
        let both = problem.with_term(&format!("(↔ {} {})", problem.term, other.term));
        let apart = format!("(↔ {} {})", normal(session, problem), normal(session, &other));
        differ(&apart, &normal(session, &both))
    });
}

/// Saturates under a stock runner, with no limit that a slow machine could reach.
fn run(
    problem: &Problem,
    change: impl FnOnce(&mut Casts, &mut Vec<Rewrite<Node, Casts>>),
) -> (Cost, String) {
    let (mut casts, term) = egraph::read(&input(&BUNDLED, &problem.goal())).unwrap();
    let mut rewrites = egraph::rewrites(&mut casts, &term);
    change(&mut casts, &mut rewrites);
    let runner: Runner<Node, Casts> = Runner::new(casts).with_scheduler(SimpleScheduler);
    let mut runner = runner.with_time_limit(Duration::MAX).with_expr(&term).run(&rewrites);
    assert!(
        matches!(runner.stop_reason, Some(StopReason::Saturated)),
        "{:?}: {problem:?}",
        runner.stop_reason
    );
    let by_casts = CastCost::new(&runner.egraph.analysis);
    let (cost, best) = Extractor::new(&runner.egraph, by_casts).find_best(runner.roots[0]);
    (cost, egraph::to_exchange(&mut runner.egraph.analysis, &best))
}

#[test]
fn a_stock_runner_reaches_the_same_cost_with_the_rewrites_in_any_order() {
    let mut rng = fastrand::Rng::with_seed(7);
    check(problems(7, 60), |session, problem| {
        let (least, theirs) = run(problem, |_, rewrites| rng.shuffle(rewrites));
        let result = session.normalize(&input(&BUNDLED, &problem.goal()), &checked(Engine::EGraph));
        // Only the engine has arithmetic for conditions.
        let has_arithmetic =
            serde_json::to_string(&result.proof).unwrap().contains("\"by\":\"arith");
        let ours = result.normal.unwrap();
        differ(&ours, &theirs).filter(|_| match cost(&problem.with_term(&ours)).cmp(&least) {
            Ordering::Less => !has_arithmetic,
            order => order.is_gt(),
        })
    });
}

#[test]
fn the_nodes_of_another_rewrite_are_rewritten_like_any_other() {
    // The casts can go only through the sum and the product that the new rewrite adds, under a binder.
    let square = "(∃ ℕ (λ k ℕ (< ℝ (Real.exp (↑ ℕ ℝ k)) (↑ ℕ ℝ n))))";
    let (cost, best) =
        run(&Problem { hyps: Vec::new(), term: square.into() }, |casts, rewrites| {
            let [from, to] = ["(Real.exp ?x)", "(* ℝ ?x (+ ℝ ?x ?x))"]
                .map(|it| egraph::pattern(casts, it).unwrap());
            rewrites.push(Rewrite::new("made up", from, to).unwrap());
        });
    assert_eq!((cost.casts(), &*best), (0, "(∃ ℕ (λ k ℕ (< ℕ (* ℕ k (+ ℕ k k)) n)))"));
}

#[test]
fn a_pattern_is_refused_where_egg_could_not_match_it() {
    let (mut casts, _) =
        egraph::read(&BUNDLED.statement("(n : ℕ) : n = n").next().unwrap()).unwrap();
    for (text, cause) in [
        ("(+ ?T ?a ?b)", "not as types"),
        ("(∃ ℕ (λ k ℕ ?p))", "no binders"),
        ("(+ ℕ ?a", "unbalanced"),
        ("(neg ℤ ?)", "no name"),
    ] {
        assert_contains(egraph::pattern(&mut casts, text).unwrap_err().cause(), cause);
    }
}
