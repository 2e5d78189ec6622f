//! Tests the checker on forged proofs: whatever it accepts must be well typed and true.
//!
//! `instances` builds proofs from random instances of the bundled lemmas, and `mutants` damages real
//! proofs. `judge` decides, by other means than the checker's, whether an accepted one is wrong.
//! `UNCAST_FORGERIES=1000000 cargo test --lib forgery -- --nocapture` runs a long round.

mod instances;
mod judge;
mod mutants;
mod random;

/// What became of the proofs of one round.
#[derive(Debug, Default)]
struct Round {
    refused: usize,
    accepted: usize,
    /// The accepted ones that were tested on at least one choice of values.
    evaluated: usize,
    /// The accepted ones that are wrong, each with the reason.
    faults: Vec<String>,
}

impl Round {
    fn total(&self) -> usize {
        self.refused + self.accepted
    }

    fn add(&mut self, judgement: judge::Judgement) {
        match judgement {
            judge::Judgement::Refused => return self.refused += 1,
            judge::Judgement::WellTyped => {}
            judge::Judgement::Evaluated => self.evaluated += 1,
            judge::Judgement::Wrong(reason) => self.faults.push(reason),
        }
        self.accepted += 1;
    }

    /// Fails on any fault, and if the round was too one-sided to find one.
    fn assert_sound(&self) {
        let Self { refused, accepted, evaluated, faults } = self;
        let summary = format!(
            "{refused} refused, {accepted} accepted, {evaluated} evaluated, {} wrong",
            faults.len()
        );
        println!("{summary}");
        assert!(faults.is_empty(), "{summary}\n{}", faults[..faults.len().min(8)].join("\n\n"));
        assert!(*refused.min(evaluated) > self.total() / 25, "{summary}");
    }
}

/// The number of proofs for each of the two tests.
fn round_size() -> usize {
    std::env::var("UNCAST_FORGERIES").map_or(12_000, |it| it.parse().expect("a number")) / 2
}

#[test]
fn only_sound_instances_of_lemmas_are_accepted() {
    crate::limits::with_stack(|| instances::run(round_size())).assert_sound();
}

#[test]
fn only_sound_mutants_of_real_proofs_are_accepted() {
    mutants::run(round_size()).assert_sound();
}
