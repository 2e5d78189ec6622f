//! `uncast prove`.

use clap::Args;

use super::Ending;
use super::args::{EngineName, Format};
use super::limits::LimitArgs;
use super::output;
use super::solve::SolveArgs;
use crate::engine::Options;
use crate::input::Input;
use crate::lean::LeanGoal;
use crate::session::proved::{Attempt, ProofStatus};
use crate::session::{Answers, Session};

/// Run each theorem's cast tactics, and say why a goal stays open
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast prove Theorems.lean
  uncast prove -e '(m n : ℕ) (h : m < n) : (m : ℝ) < n := by exact_mod_cast h'
  uncast prove --proof --format json Theorems.lean > results.jsonl

A theorem of a .lean file that does not close is passed over, and only counted, if its proof has no
cast tactic or needs a tactic that uncast does not have.")]
pub(super) struct Prove {
    /// The procedure that normalizes
    #[arg(long, value_enum, default_value_t = EngineName::Egraph)]
    engine: EngineName,
    #[command(flatten)]
    common: SolveArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Prove {
    pub fn run(self) -> Ending {
        let SolveArgs { proof, check, format, ref input, ref rules, ref run } = self.common;
        let rules = rules.load()?;
        let options = Options { proof, check, ..self.limits.options(self.engine) };
        let (mut closed, mut open, mut limited, mut refused) = (0, 0, 0, 0);
        let mut passed_over = 0;
        let work = |session: &mut Session, input: Input| {
            let has_other_proof = || input.lean().is_some_and(LeanGoal::has_other_proof);
            Some(self.answer(session, &input, &options))
                .filter(|(status, _)| *status == ProofStatus::Closed || !has_other_proof())
        };
        let mut totals = run.batch(input.stream(&rules)?, work, |answer, out| {
            let Some((status, text)) = answer else {
                passed_over += 1;
                return Ok(());
            };
            *match status {
                ProofStatus::Closed => &mut closed,
                ProofStatus::Open => &mut open,
                ProofStatus::Limit => &mut limited,
                ProofStatus::Error => &mut refused,
            } += 1;
            match (status, format) {
                (ProofStatus::Error, Format::Text) => out.complain(text),
                _ => out.write(&text),
            }
        })?;
        if passed_over > 0 {
            let theorems = output::count(passed_over, "theorem");
            output::note(format_args!("passed over {theorems} not proved by cast tactics alone"));
            totals.goals -= passed_over;
            // That count would take in theorems that were passed over. The others have their notes.
            totals.wholly_opaque = Default::default();
        }
        let details =
            format!("{closed} closed, {open} open, {limited} at a limit, {refused} refused");
        run.summarize(&totals, details);
        Ok(closed == totals.goals)
    }

    fn answer(
        &self,
        session: &mut Session,
        input: &Input,
        options: &Options,
    ) -> (ProofStatus, String) {
        if self.common.format == Format::Json {
            let proved = session.prove(input, options);
            return (proved.status, output::json_line(&proved));
        }
        let answer = session.open_as_read(input, Answers::Skip, |workspace, read, _| {
            let attempt = Attempt::new(workspace, input, read, options)?;
            let name = if input.is_bare() { String::new() } else { format!("{}: ", attempt.id) };
            Ok((attempt.status(), name + &attempt.text(workspace, options)))
        });
        answer.unwrap_or_else(|error| (ProofStatus::Error, input.complaint(&error)))
    }
}
