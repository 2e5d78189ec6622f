//! An audit against a normalization of the same goals.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use uncast::{Input, Options, Rules, Session};

use crate::generate::Generator;
use crate::ledger::{Ledger, Target};

pub fn ratios(ledger: &mut Ledger) {
    corpus(ledger, "generated", "goals.sexp", Generator::new(1).goals(1_000));
    let folder =
        PathBuf::from(std::env::var_os("UNCAST_CORPUS").unwrap_or("../shared/corpus".into()));
    // Every statement of the second file has an operation to judge, and few have a cast.
    for (name, file) in [
        ("miniF2F", "minif2f.jsonl"),
        ("planted faults", "lean4/audit.lean"),
        ("Lean Workbook", "lean4/workbook.jsonl"),
    ] {
        if let Ok(text) = std::fs::read_to_string(folder.join(file)) {
            corpus(ledger, name, file, text);
        }
    }
}

fn corpus(ledger: &mut Ledger, name: &str, file: &str, text: String) {
    let rules = Rules::bundled();
    let inputs: Vec<_> = rules.goals(file, text.as_bytes()).field("formal_statement").collect();
    let mut measure = |verb: &str, work: fn(&mut Session, &Input)| {
        let (inputs, mut session) = (inputs.clone(), Session::new());
        let row = format!("audit/{name}, {verb}");
        ledger.measure(&row, inputs.len(), move || {
            let start = Instant::now();
            inputs.iter().for_each(|input| work(&mut session, input));
            start.elapsed()
        });
        row
    };
    let audit = measure("audit", |session, input| drop(black_box(uncast::audit(session, input))));
    let normalize = measure("normalize", |session, input| {
        drop(black_box(session.normalize(input, &Options::default())))
    });
    ledger.compare(&audit, &normalize, Target::AtMost(5.0));
}
