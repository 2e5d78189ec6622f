//! uncast for users of [`egg`]: the language, a rule set's rewrites, and the cost.
//!
//! These are the rewrites that the engine runs and the cost that it extracts by. The engine has a
//! worklist of its own, which is faster; a stock [`egg::Runner`] reaches the same cost, and can run
//! further rewrites beside them.
//!
//! ```
//! use uncast::Rules;
//! use uncast::egraph::egg::{Extractor, Runner};
//! use uncast::egraph::{self, CastCost};
//!
//! let goal = Rules::bundled().statement("(m n : ℕ) : ↑m + ↑n < (10 : ℤ)").next().unwrap();
//! let (mut casts, term) = egraph::read(&goal)?;
//! let rewrites = egraph::rewrites(&mut casts, &term);
//!
//! let mut runner: Runner<_, _> = Runner::new(casts).with_expr(&term).run(&rewrites);
//! let by_casts = CastCost::new(&runner.egraph.analysis);
//! let (cost, best) = Extractor::new(&runner.egraph, by_casts).find_best(runner.roots[0]);
//!
//! assert_eq!(cost.casts(), 0);
//! assert_eq!(egraph::to_lean(&mut runner.egraph.analysis, &best), "m + n < 10");
//! # Ok::<(), uncast::Error>(())
//! ```
//!
//! `examples/commutativity.rs` adds rewrites that are written as [patterns](pattern).

pub use egg;
use egg::{ENodeOrVar, Id, Pattern, PatternAst, RecExpr, Rewrite};

pub use crate::saturate::{CastCost, Casts, Cost, Facts, Node};

use crate::error::{Error, Result, refuse};
use crate::input::Input;
use crate::rewrite::Workspace;
use crate::saturate::{self, Scope};
use crate::session::{Answers, Session};
use crate::term::{Kind, Term, sym};
use crate::{exchange, limits};

/// Reads a goal. Returns its analysis, which knows its rules, instances and hypotheses, and its
/// target.
///
/// # Errors
/// If the goal cannot be read.
pub fn read(input: &Input) -> Result<(Casts, RecExpr<Node>), Error> {
    Session::new().open(input, Answers::Skip, |workspace, goal, _| {
        let workspace = std::mem::replace(workspace, Workspace::new(Default::default()));
        let hyps = goal.hyps.iter().map(|hyp| hyp.proposition).collect();
        let mut casts = Casts::new(Box::new(workspace), hyps);
        let mut expr = RecExpr::default();
        add(&mut casts, goal.term, Scope::default(), &mut expr);
        Ok((casts, expr))
    })
}

fn add(casts: &mut Casts, term: Term, scope: Scope, expr: &mut RecExpr<Node>) -> Id {
    let inner = casts.scope_within(term, scope);
    let operands = operands(casts, term);
    let operands = operands.into_iter().map(|operand| add(casts, operand, inner, expr)).collect();
    expr.add(casts.node(term, scope, operands))
}

fn operands(casts: &Casts, term: Term) -> Vec<Term> {
    casts.workspace.terms.operands(term).map(|(_, operand)| operand).collect()
}

/// The rule set's rewrites, named after their lemmas.
///
/// An elim or squash lemma gives one, from left to right, and a move lemma one in each direction.
/// Each holds at all types at which the lemma's instances do, and where a hypothesis or evaluation
/// meets its conditions. There are also a few rewrites for numerals and β, and one that splits a
/// cast where a lemma needs it to come from another type. The rewrites are the same for every term.
pub fn rewrites(casts: &mut Casts, _term: &RecExpr<Node>) -> Vec<Rewrite<Node, Casts>> {
    saturate::all_rewrites(casts)
}

/// A pattern from a term in the exchange format with `?` variables, such as `(+ ℤ ?a ?b)`.
///
/// Its types are part of its operators, so they cannot be variables. A numeral or another leaf in
/// it belongs outside all binders.
///
/// # Errors
/// If the text is no such term, or has a binder.
pub fn pattern(casts: &mut Casts, text: &str) -> Result<Pattern<Node>, Error> {
    let mut ast = PatternAst::default();
    limits::with_stack(|| {
        // The reader takes new `?` variables only in lemmas, so they pass as those of a goal.
        let terms = &mut casts.workspace.terms;
        let words = text.split(['(', ')']);
        let names = words.flat_map(str::split_whitespace).filter(|word| word.starts_with('?'));
        let variables: Vec<_> = names.map(|name| (terms.local(name), sym::HOLE)).collect();
        let term = exchange::read_term(terms, text, &variables, &[])?;
        add_pattern(casts, term, &mut ast)
    })?;
    Ok(Pattern::new(ast))
}

fn add_pattern(casts: &mut Casts, term: Term, ast: &mut PatternAst<Node>) -> Result<Id> {
    let terms = &mut casts.workspace.terms;
    if terms.kind(term) == Kind::Local {
        let Ok(variable) = terms.text(term).parse() else {
            refuse!("`{}` is no name for a variable", terms.text(term));
        };
        return Ok(ast.add(ENodeOrVar::Var(variable)));
    }
    let skeleton = terms.skeleton(term);
    if terms.has_local(skeleton) || terms.as_binder(term).is_some() {
        refuse!("a pattern has no binders, and variables only as operands, not as types");
    }
    let operands = operands(casts, term).into_iter().map(|it| add_pattern(casts, it, ast));
    let operands = operands.collect::<Result<_>>()?;
    Ok(ast.add(ENodeOrVar::ENode(casts.node(term, Scope::default(), operands))))
}

/// The term in Lean's notation.
pub fn to_lean(casts: &mut Casts, term: &RecExpr<Node>) -> String {
    let term = to_term(casts, term);
    limits::with_stack(|| casts.workspace.display(term))
}

/// The term in the exchange format.
pub fn to_exchange(casts: &mut Casts, term: &RecExpr<Node>) -> String {
    let term = to_term(casts, term);
    limits::with_stack(|| exchange::show(&casts.workspace.terms, term))
}

fn to_term(casts: &mut Casts, expr: &RecExpr<Node>) -> Term {
    let mut terms: Vec<Term> = Vec::with_capacity(expr.len());
    for node in expr {
        let operands = node.operands.iter().map(|&id| terms[usize::from(id)]).collect();
        terms.push(casts.spelled_term(node.operator, operands));
    }
    let root = terms[usize::from(expr.root())];
    limits::with_stack(|| casts.workspace.terms.with_arrows(root))
}
