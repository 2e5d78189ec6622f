//! What holds of every goal, on seeded random ones under the bundled rules.

use uncast::{Engine, Normalized, Options, Rules, Session, Status};

use crate::support::generate::Generator;
use crate::support::oracle::{self, casts, height, parse};
use crate::support::{checked, input};

fn goals(seed: u64, count: usize) -> Vec<String> {
    let mut generator = Generator::new(seed);
    (0..count).map(|index| generator.goal(&format!("g{index}"))).collect()
}

fn results(goals: &[String], options: &Options) -> Vec<Normalized> {
    let (rules, mut session) = (Rules::bundled(), Session::new());
    let normalize = |goal: &String| {
        let result = session.normalize(&input(&rules, goal), options);
        assert_eq!((result.status, &result.error), (Status::Ok, &None), "{goal}");
        result
    };
    goals.iter().map(normalize).collect()
}

fn normal(result: &Normalized) -> &str {
    result.normal.as_deref().unwrap()
}

#[test]
fn every_engine_keeps_the_value_of_a_goal() {
    let (goals, mut rng, mut compared) = (goals(1, 400), fastrand::Rng::with_seed(1), 0);
    let results =
        [Engine::EGraph, Engine::Staged, Engine::Push].map(|it| results(&goals, &checked(it)));
    for (index, goal) in goals.iter().enumerate() {
        let form = parse(goal);
        let [.., hyps, term] = &form.list().unwrap()[..] else { panic!("{goal}") };
        let last = |form| symbolic_expressions::Sexp::list(form).unwrap().last().unwrap();
        for values in (0..8).map(|_| oracle::random_values(&mut rng)) {
            let holds =
                |hyp| oracle::value(last(hyp), &values).is_some_and(|it| it.to_string() == "1");
            if !hyps.list().unwrap()[1..].iter().all(holds) {
                continue;
            }
            let Some(wanted) = oracle::value(last(term), &values) else { continue };
            for result in results.iter().map(|results| normal(&results[index])) {
                assert_eq!(
                    oracle::value(&parse(result), &values),
                    Some(wanted.clone()),
                    "{goal}{result}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 5_000, "only {compared} comparisons");
}

#[test]
fn the_egraph_gives_the_staged_form_or_a_better_one() {
    let goals = goals(2, 1_500);
    let [egraph, staged] = [Engine::EGraph, Engine::Staged].map(|it| results(&goals, &checked(it)));
    let mut better = 0;
    for ((goal, ours), theirs) in goals.iter().zip(&egraph).zip(&staged) {
        let [ours, theirs] = [ours, theirs].map(normal);
        let cost = |term| (casts(term), height(&parse(term)));
        assert!(ours == theirs || cost(ours) < cost(theirs), "{goal}{ours}\n{theirs}");
        better += usize::from(ours != theirs);
    }
    assert!(better > 100, "only {better} better forms");
}

#[test]
fn results_depend_on_neither_the_order_of_goals_nor_on_proofs() {
    let mut goals = goals(4, 500);
    let forward = results(&goals, &checked(Engine::EGraph));
    let unproved = results(&goals, &Options::default());
    assert!(forward.iter().map(normal).eq(unproved.iter().map(normal)));
    goals.reverse();
    assert!(results(&goals, &checked(Engine::EGraph)).iter().rev().eq(&forward));
}
