//! A program that uses the whole public API of version 0.1, and must compile in every later version.
//!
//! Never change a line here to fit a change of the crate: that change breaks our users' programs
//! too. Add lines when a release adds to the API. Most checks are made by the compiler.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use uncast::egraph::egg::{Analysis, CostFunction, Extractor, Language, Pattern, RecExpr};
use uncast::egraph::egg::{Rewrite, Runner};
use uncast::egraph::{self, CastCost, Casts, Cost, Facts, Node};
use uncast::{
    Audited, Condition, Deduction, Engine, Error, Fact, Finding, FindingKind, Inference, Input,
    Inputs, Label, Limits, Moment, Normalized, NormalizedHypothesis, NumberType, Options, Premise,
    ProofStatus, Proved, Rules, ScriptStep, Session, Severity, SkippedHypothesis, Status, Step,
    StuckCast,
};

/// Compiles only if each of the types has all the traits.
macro_rules! implements {
    ($($ty:ty),+ => $($traits:tt)+) => {
        const _: fn() = || {
            fn check<T: $($traits)+>() {}
            $(check::<$ty>();)+
        };
    };
}

/// Compiles only if the structure or the variant has these public fields, of these types.
macro_rules! has_fields {
    ($ty:ident $(:: $variant:ident)? { $($field:ident: $field_ty:ty),+ $(,)? }) => {
        #[allow(irrefutable_let_patterns, reason = "a structure has only one form")]
        const _: fn($ty) = |value| {
            if let $ty $(:: $variant)? { $($field,)+ .. } = value {
                $(let _: $field_ty = $field;)+
            }
        };
    };
}

/// The auto traits of plain data.
trait Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> Plain for T {}

implements!(Rules, Input => Plain + Clone + Debug);
implements!(Session => Plain + Default);
implements!(Inputs<'static> => Send + Unpin + Iterator<Item = Input>);
implements!(Error => Plain + Clone + Eq + std::error::Error + Serialize);
implements!(Options => Plain + Clone + Debug + Default);
implements!(Limits => Plain + Copy + Debug + Default + Eq);
implements!(Engine, NumberType, Label => Plain + Copy + Debug + Eq + Hash);
implements!(Status, ProofStatus, Severity, FindingKind => Plain + Copy + Debug + Eq + Serialize);
implements!(Engine, ProofStatus, Proved => Default);
implements!(Label, Severity, FindingKind => Display);
implements!(Label, Moment => Copy + Serialize + DeserializeOwned);
implements!(
    Normalized, NormalizedHypothesis, SkippedHypothesis, Proved, StuckCast, Audited, Finding
    => Plain + Clone + Debug + Eq + Serialize
);
implements!(
    Step, Condition, Premise, Deduction, ScriptStep, Inference, Fact, Moment
    => Plain + Clone + Debug + Eq + Serialize + DeserializeOwned
);
implements!(Node => Plain + Language<Discriminant = usize>);
implements!(Casts => Send + Unpin + Analysis<Node, Data = Facts> + 'static);
implements!(Facts => Plain + Copy + Debug);
implements!(Cost => Plain + Copy + Debug + Default + Ord);
implements!(CastCost<'static> => Send + Sync + Unpin + Copy + CostFunction<Node, Cost = Cost>);

has_fields!(Options {
    engine: Engine,
    proof: bool,
    check: bool,
    trace: bool,
    why: bool,
    limits: Limits,
    extra_lemmas: Vec<String>,
    arithmetic: bool,
    to: Option<NumberType>,
});
has_fields!(Limits { nodes: Option<usize>, iterations: usize });
has_fields!(Normalized {
    id: String,
    file: String,
    line: usize,
    status: Status,
    input: Option<String>,
    normal: Option<String>,
    text: Option<String>,
    statement: Option<String>,
    changed: Option<bool>,
    hyps: Option<Vec<NormalizedHypothesis>>,
    skipped_hyps: Vec<SkippedHypothesis>,
    notes: Vec<String>,
    assumed: Vec<String>,
    passes: Vec<String>,
    proof: Option<Vec<Step>>,
    why: Option<Vec<StuckCast>>,
    error: Option<Error>,
});
has_fields!(NormalizedHypothesis {
    name: String,
    input: String,
    normal: String,
    text: String,
    proof: Option<Vec<Step>>,
    why: Option<Vec<StuckCast>>,
});
has_fields!(SkippedHypothesis { name: String, error: Error });
has_fields!(Proved {
    id: String,
    file: String,
    line: usize,
    status: ProofStatus,
    reason: Option<String>,
    input: Option<String>,
    normal: Option<String>,
    text: Option<String>,
    from: Option<String>,
    from_normal: Option<String>,
    from_text: Option<String>,
    proof: Option<Vec<Step>>,
    from_proof: Option<Vec<Step>>,
    script: Option<Vec<ScriptStep>>,
    other_scripts: Vec<Vec<ScriptStep>>,
    ambiguous_hyps: Vec<String>,
    moment: Option<Moment>,
    assumes: Vec<String>,
    difference: Option<Vec<u32>>,
    differing: Option<[String; 2]>,
    why: Vec<StuckCast>,
    from_why: Vec<StuckCast>,
    notes: Vec<String>,
    assumed: Vec<String>,
    error: Option<Error>,
});
has_fields!(StuckCast {
    path: Vec<u32>,
    cast: String,
    from: String,
    to: String,
    operator: Option<String>,
    kind: &'static str,
    lemma: Option<String>,
    needs: Vec<String>,
    counterexample: Vec<[String; 2]>,
    reason: String,
});
has_fields!(Audited {
    id: String,
    file: String,
    line: usize,
    status: Status,
    findings: Vec<Finding>,
    assumed: Vec<String>,
    error: Option<Error>,
});
has_fields!(Finding {
    severity: Severity,
    kind: FindingKind,
    text: String,
    reason: String,
    within: Option<String>,
    line: usize,
    excerpt: String,
    ty: String,
    type_reason: Option<String>,
    values: Vec<(String, String)>,
    mend: String,
});
has_fields!(Step {
    pass: u8,
    lemma: String,
    reverse: bool,
    path: Vec<u32>,
    before: String,
    after: String,
    conditions: Vec<Condition>,
});
has_fields!(Condition::Hypothesis { hyp: String, proof: Vec<Step> });
has_fields!(Condition::Certified { by: String, hyps: Vec<Premise>, certificate: Vec<Deduction> });
has_fields!(Condition::Method { by: String });
has_fields!(Premise { hyp: String, proof: Vec<Step> });
has_fields!(Deduction::Context { level: usize });
has_fields!(Deduction::Variable { name: String });
has_fields!(Deduction::Bound { level: usize });
has_fields!(Deduction::Fact { name: String, at: Vec<(usize, Vec<u32>)> });
has_fields!(Deduction::Cases { line: usize });
has_fields!(Deduction::Cut { lines: Vec<(usize, i64)>, divisor: i64 });
has_fields!(Deduction::Sum { lines: Vec<(usize, i64)> });
has_fields!(Deduction::Residues { lines: Vec<usize>, modulus: u32 });
has_fields!(Deduction::Clash { lines: [usize; 2] });
has_fields!(ScriptStep { goal: usize, inference: Inference });
has_fields!(Inference::Intro { name: String });
has_fields!(Inference::Rewrite { at: Option<String>, proof: Vec<Step>, result: String });
has_fields!(Inference::Substitute {
    at: Option<String>,
    equation: String,
    reverse: bool,
    paths: Vec<Vec<u32>>,
});
has_fields!(Inference::Apply { fact: Fact, arguments: Vec<Option<String>>, name: Option<String> });
has_fields!(Inference::Have { name: String, proposition: String });
has_fields!(Inference::Lift { term: String, to: String, name: String, equation: String });
has_fields!(Inference::Arithmetic { hyps: Vec<Premise>, certificate: Vec<Deduction> });
has_fields!(Moment { step: usize, goal: usize });

const _: [Inference; 5] = [
    Inference::Split,
    Inference::Exfalso,
    Inference::Reflexivity,
    Inference::Evaluation,
    Inference::Instance,
];
const _: [fn(String) -> Fact; 2] = [Fact::Hyp, Fact::Theorem];

// Programs may cast these to numbers, so their order counts too.
#[test]
fn the_variants_without_fields_keep_their_numbers() {
    use FindingKind::{DefaultType, Division, Fraction, Subtraction};
    use ProofStatus::{Closed, Limit, Open};
    assert_eq!([Engine::EGraph, Engine::Staged, Engine::Push].map(|it| it as u8), [0, 1, 2]);
    assert_eq!([NumberType::Int, NumberType::Rat, NumberType::Real].map(|it| it as u8), [0, 1, 2]);
    assert_eq!([Label::Elim, Label::Move, Label::Squash].map(|it| it as u8), [0, 1, 2]);
    assert_eq!([Status::Ok, Status::Limit, Status::Error].map(|it| it as u8), [0, 1, 2]);
    assert_eq!([Closed, Open, Limit, ProofStatus::Error].map(|it| it as u8), [0, 1, 2, 3]);
    assert_eq!([Severity::Warning, Severity::Note].map(|it| it as u8), [0, 1]);
    assert_eq!([Subtraction, Fraction, Division, DefaultType].map(|it| it as u8), [0, 1, 2, 3]);
}

const _: fn() -> Rules = Rules::empty;
const _: fn() -> Rules = Rules::bundled;
const _: fn(PathBuf) -> Result<Rules, Error> = Rules::project;
const _: fn(&'static Path) -> Result<Rules, Error> = Rules::project;
const _: fn(&mut Rules, &str, std::fs::File) -> Result<(), Error> = Rules::load;
const _: fn(&Rules, &str, std::fs::File) -> Inputs<'static> = Rules::goals;
const _: fn(&Rules, &str) -> Inputs<'static> = Rules::statement;
const _: fn(Inputs<'static>, &str) -> Inputs<'static> = Inputs::field;
const _: fn(Inputs<'static>, &str) -> Inputs<'static> = Inputs::assume_type;
const _: fn(&Input) -> String = Input::id;
const _: fn(&Error) -> &str = Error::cause;
const _: fn(&Error) -> Option<&str> = Error::file;
const _: fn(&Error) -> Option<usize> = Error::line;
const _: fn() -> Session = Session::new;
const _: fn(&mut Session, &Input, &Options) -> Normalized = Session::normalize;
const _: fn(&mut Session, &Input, &Options) -> Proved = Session::prove;
const _: fn(&mut Session, &Input, &str) -> Result<(), Error> = Session::check;
const _: fn(&mut Session, &Input) -> Audited = uncast::audit;

type Term = RecExpr<Node>;
type Rewrites = Vec<Rewrite<Node, Casts>>;
type Outcome<T> = Result<T, Error>;

const _: fn(&Input) -> Outcome<(Casts, Term)> = egraph::read;
const _: fn(&mut Casts, &Term) -> Rewrites = egraph::rewrites;
const _: fn(&mut Casts, &str) -> Outcome<Pattern<Node>> = egraph::pattern;
const _: [fn(&mut Casts, &Term) -> String; 2] = [egraph::to_lean, egraph::to_exchange];
const _: fn(&'static Casts) -> CastCost<'static> = CastCost::new;
const _: [fn(&Cost) -> usize; 3] = [Cost::casts, Cost::depth, Cost::height];

const SMALL: &str = "(m n : ℕ) : ↑m + ↑n < (10 : ℤ)";

/// An iterator's type has no name, but its auto traits show all the same.
fn plain<I: Iterator + Send + Sync + Unpin>(items: I) -> I {
    items
}

#[test]
fn the_iterators_keep_their_items_and_their_traits() {
    let mut rules = Rules::empty();
    let lemma = String::from("(lemma odd (lhs a) (rhs b))");
    rules.load("odd.sexp", lemma.as_bytes()).unwrap();
    assert_eq!(rules.skipped().len(), 1);
    let skipped: Vec<(&str, &Error)> = plain(rules.skipped()).collect();
    assert_eq!(skipped[0].0, "odd");

    let goal = Rules::bundled().statement("(x : ℝ) : x ^ (1 / 3) = 2").next().unwrap();
    let audited = uncast::audit(&mut Session::new(), &goal);
    let warnings: Vec<&Finding> = plain(audited.warnings()).collect();
    assert_eq!(warnings[0].kind, FindingKind::Fraction);
}

#[test]
fn rules_goals_and_sessions_cross_catch_unwind() {
    let rules = Rules::bundled();
    let goal = catch_unwind(|| rules.statement(SMALL).next().unwrap()).unwrap();
    let session = Session::new();
    let result = catch_unwind(|| { session }.normalize(&goal, &Options::default())).unwrap();
    assert_eq!(result.text.as_deref(), Some("m + n < 10"));
}

#[test]
fn a_row_with_empty_text_gives_a_goal_so_that_goals_pair_off_with_rows() {
    let rows = String::from(
        r#"{"id": "a", "goal": "⊢ True"}
           {"id": "b", "goal": ""}
           {"id": "c", "goal": " \n"}
           {"id": "d", "goal": null}
           {"id": "e", "goal": "⊢ False"}"#,
    );
    let mut session = Session::new();
    let goals = Rules::bundled().goals("rows.jsonl", rows.as_bytes());
    let results: Vec<_> = goals.map(|goal| session.normalize(&goal, &Options::default())).collect();
    let found: Vec<_> = results.iter().map(|it| (&*it.id, it.line, it.error.is_some())).collect();
    let expected =
        [("a", 1, false), ("b", 2, true), ("c", 3, true), ("d", 4, true), ("e", 5, false)];
    assert_eq!(found, expected);
}

#[test]
fn a_stock_runner_takes_the_language_the_rewrites_and_the_cost() {
    let goal = Rules::bundled().statement(SMALL).next().unwrap();
    let (mut casts, term) = egraph::read(&goal).unwrap();
    let rewrites = egraph::rewrites(&mut casts, &term);
    let mut runner: Runner<Node, Casts> = Runner::new(casts).with_expr(&term).run(&rewrites);
    let by_casts = CastCost::new(&runner.egraph.analysis);
    let (cost, best) = Extractor::new(&runner.egraph, by_casts).find_best(runner.roots[0]);
    assert_eq!(cost.casts(), 0);
    assert_eq!(egraph::to_lean(&mut runner.egraph.analysis, &best), "m + n < 10");
}
