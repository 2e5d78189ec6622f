//! Adds commutativity to uncast's rewrites, and runs them all under a stock `egg::Runner`.
//!
//! The two sides of the goal differ by their casts and by the order of their operands. Neither the
//! lemmas about casts nor commutativity alone shows them equal.

use std::error::Error;

use uncast::Rules;
use uncast::egraph::egg::{Extractor, Rewrite, Runner};
use uncast::egraph::{self, CastCost};

fn main() -> Result<(), Box<dyn Error>> {
    let statement = "(m n : ℕ) (z : ℤ) : ((m * n : ℕ) : ℝ) + z = z + n * m";
    let goal = Rules::bundled().statement(statement).next().ok_or("there is no goal")?;
    let (mut casts, term) = egraph::read(&goal)?;

    let mut rewrites = egraph::rewrites(&mut casts, &term);
    for (name, from, to) in
        [("add_comm", "(+ ℤ ?a ?b)", "(+ ℤ ?b ?a)"), ("mul_comm", "(* ℕ ?a ?b)", "(* ℕ ?b ?a)")]
    {
        let (from, to) = (egraph::pattern(&mut casts, from)?, egraph::pattern(&mut casts, to)?);
        rewrites.push(Rewrite::new(name, from, to)?);
    }

    let mut runner: Runner<_, _> = Runner::new(casts).with_expr(&term).run(&rewrites);
    let by_casts = CastCost::new(&runner.egraph.analysis);
    let (cost, best) = Extractor::new(&runner.egraph, by_casts).find_best(runner.roots[0]);

    let casts = &mut runner.egraph.analysis;
    println!("goal: {}", egraph::to_lean(casts, &term));
    println!("best: {}, with {} casts", egraph::to_lean(casts, &best), cost.casts());
    Ok(())
}
