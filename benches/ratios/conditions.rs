//! What conditions cost: as the hypotheses grow, and against a hypothesis that states them.

use std::hint::black_box;
use std::time::Instant;

use uncast::{Options, Rules, Session};

use crate::ledger::{Ledger, Target};

pub fn measure(ledger: &mut Ledger, name: &str, statements: &[String]) {
    let text: String = statements.iter().map(|it| format!("example {it} := sorry\n")).collect();
    let (rules, mut session) = (Rules::bundled(), Session::new());
    ledger.measure(name, statements.len(), move || {
        let start = Instant::now();
        for input in rules.goals("Goals.lean", text.as_bytes()) {
            assert_eq!(black_box(session.normalize(&input, &Options::default())).error, None);
        }
        start.elapsed()
    });
}

/// A goal with `count` hypotheses, each about its own variable and the next.
fn chain(count: usize, hypothesis: fn(usize) -> String) -> String {
    let names: Vec<String> = (0..=count).map(|index| format!("x{index}")).collect();
    let hyps: String = (0..count).map(|it| format!(" (h{it} : {})", hypothesis(it))).collect();
    format!("({} : ℕ){hyps} : (x1 : ℤ) - x0 < 9", names.join(" "))
}

pub fn conditions(ledger: &mut Ledger) {
    let stuck = |it: usize| format!("(x{it} : ℤ) - x{} < 5", it + 1);
    let freed = |it: usize| match it % 2 {
        0 => format!("x{it} + 2 ≤ x{}", it + 1),
        _ => format!("(x{it} : ℤ) - x{} < 5", it - 1),
    };
    for (kind, hypothesis) in [("stuck", stuck as fn(usize) -> String), ("freed", freed)] {
        let name = |count| format!("conditions/{count} hypotheses, {kind}");
        for count in [10, 100, 1_000] {
            measure(ledger, &name(count), &[chain(count, hypothesis)]);
        }
        ledger.compare(&name(100), &name(10), Target::AtMost(15.0));
        ledger.compare(&name(1_000), &name(100), Target::AtMost(15.0));
    }
    for (name, hypothesis) in [("stated", "b + # ≤ a"), ("by arithmetic", "b + c + # < a")] {
        let goal = format!("(a b c : ℕ) (h : {hypothesis}) : (a : ℝ) - (b + #) = c");
        let goals: Vec<String> = (2..102).map(|it| goal.replace('#', &it.to_string())).collect();
        measure(ledger, &format!("conditions/{name}"), &goals);
    }
    ledger.compare("conditions/by arithmetic", "conditions/stated", Target::AtMost(2.0));
}
