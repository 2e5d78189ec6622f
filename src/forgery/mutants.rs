//! Damages real proofs, scripts and certificates, and the goals that they are about.

use fastrand::Rng;
use serde_json::{Value, json};

use super::Round;
use super::judge::{judge, type_error};
use super::random::Draw;
use crate::check::Kernel;
use crate::exchange;
use crate::proof::Claim;
use crate::rewrite::Workspace;
use crate::session::Answers;
use crate::tactic::Earlier;
use crate::term::{Term, Terms};
use crate::theory::Goal;
use crate::{Input, Options, ProofStatus, Rules, Session};

const THEOREMS: &str = include_str!("../../tests/data/v0.1-certificates/Theorems.lean");
const GOALS: &str = include_str!("../../tests/data/v0.1-certificates/Goals.lean");

/// Each text is replaced by its partner throughout a goal and its proof, so that most steps still fit.
/// They are in the exchange format, where `(# 0 ℕ)` is the numeral 0.
const SWAPS: [(&str, &str); 12] = [
    ("(# 0 ", "(# 1 "),
    ("(# 1 ", "(# 2 "),
    ("(# 2 ", "(# 3 "),
    ("(< ", "(≤ "),
    ("(= ", "(≤ "),
    ("(+ ", "(- "),
    ("(* ", "(+ "),
    ("(∧ ", "(∨ "),
    ("(/ ", "(% "),
    ("ℕ", "ℤ"),
    ("ℤ", "ℚ"),
    ("ℝ", "ℤ"),
];

/// The mutants that are made of one proof before the term store is rolled back.
const BATCH: usize = 20;

/// Makes and judges `count` mutants.
pub(super) fn run(count: usize) -> Round {
    let mut session = Session::new();
    let mut round = Round::default();
    let mut rng = Rng::with_seed(20);
    let proofs = real_proofs(&mut session);
    assert!(!proofs.is_empty());
    for (input, saved) in proofs.iter().cycle() {
        if round.total() >= count {
            break;
        }
        let batch = session.open_as_read(input, Answers::Skip, |workspace, read, _| {
            let Workspace { terms, solver, theory, .. } = workspace;
            let earlier = &Earlier { source: input.lean(), theory };
            for _ in 0..BATCH {
                let Some((goal, claim)) = mutant(terms, &read.goal, saved, &mut rng) else {
                    continue;
                };
                if type_error(terms, theory, &goal).is_none() {
                    let kernel = &mut Kernel { terms, solver, theory, earlier };
                    round.add(judge(kernel, &goal, &claim, &mut rng));
                }
            }
            Ok(())
        });
        batch.unwrap();
    }
    round
}

/// Goals with their results: scripts that close their goal, and normal forms whose proof has steps.
fn real_proofs(session: &mut Session) -> Vec<(Input, Value)> {
    let rules = Rules::bundled();
    let options = Options { proof: true, ..Options::default() };
    let mut proofs = Vec::new();
    for input in [THEOREMS, GOALS].iter().flat_map(|text| rules.goals("Real.lean", text.as_bytes()))
    {
        let proved = session.prove(&input, &options);
        if proved.status == ProofStatus::Closed {
            proofs.push((input.clone(), json!({"status": "closed", "script": proved.script})));
        }
        let result = session.normalize(&input, &options);
        if result.proof.as_ref().is_some_and(|proof| !proof.is_empty()) {
            proofs.push((input, json!({"normal": result.normal, "proof": result.proof})));
        }
    }
    proofs
}

/// The goal and its `saved` result after one or two random changes. `None` if they changed nothing,
/// or gave something that cannot be read.
fn mutant(terms: &mut Terms, goal: &Goal, saved: &Value, rng: &mut Rng) -> Option<(Goal, Claim)> {
    let mut goal = goal.clone();
    let mut mutated = saved.clone();
    let mut is_goal_changed = false;
    for _ in 0..rng.usize(1..3) {
        let (a, b) = rng.choice(SWAPS)?;
        let (old, new) = if rng.bool() { (a, b) } else { (b, a) };
        let vars = goal.vars.clone();
        let mut swap = |term: &mut Term| {
            let text = exchange::show(terms, *term).replace(old, new);
            let swapped = exchange::read_term(terms, &text, &vars, &[]).ok()?;
            is_goal_changed |= std::mem::replace(term, swapped) != swapped;
            Some(())
        };
        match rng.u8(..4) {
            0 => {
                let types = goal.vars.iter_mut().map(|(_, ty)| ty);
                let hyps = goal.hyps.iter_mut().map(|hyp| &mut hyp.proposition);
                types.chain(hyps).chain([&mut goal.term]).try_for_each(&mut swap)?;
                mutated = serde_json::from_str(&mutated.to_string().replace(old, new)).ok()?;
            }
            1 => swap(&mut rng.choice(&mut goal.hyps)?.proposition)?,
            _ => damage(&mut Draw { terms, rng, vars: &mut goal.vars }, &mut mutated),
        }
    }
    (is_goal_changed || mutated != *saved).then_some(())?;
    Some((goal, serde_json::from_value(mutated).ok()?))
}

/// Changes one random part of a result: a number, a flag, a term, or the entries of a list.
fn damage(draw: &mut Draw, value: &mut Value) {
    match value {
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => {
            *value = json!(number.as_i64().unwrap_or(0) + draw.rng.choice([-2, -1, 1, 2]).unwrap());
        }
        Value::String(text) => {
            if let Ok(term) = exchange::read_term(draw.terms, text, draw.vars, &[]) {
                let term = draw.damaged(term);
                *text = exchange::show(draw.terms, term);
            }
        }
        Value::Array(entries) if !entries.is_empty() => {
            let [at, other] = [(); 2].map(|()| draw.rng.usize(..entries.len()));
            match draw.rng.u8(..12) {
                0 => drop(entries.remove(at)),
                1 => entries.swap(at, other),
                2 => entries.insert(at, entries[other].clone()),
                _ => damage(draw, &mut entries[at]),
            }
        }
        Value::Object(fields) => {
            // Lists are where the steps and the certificates are, so they are taken more often.
            let wants_list = draw.rng.bool() && fields.values().any(Value::is_array);
            let fields: Vec<_> =
                fields.values_mut().filter(|it| it.is_array() || !wants_list).collect();
            if let Some(field) = draw.rng.choice(fields) {
                damage(draw, field);
            }
        }
        Value::Null | Value::Array(_) => *value = json!(["nonsense"]),
    }
}
