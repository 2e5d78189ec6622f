//! Replays a proof: a list of steps, each of which replaces one subterm by an equal one of its type.
//!
//! On `(< ℤ (↑ ℕ ℤ n) (# 0 ℤ))`, a step with the path `[3]` must have `(# 0 ℤ)` as its `before`. Its
//! `after` may be `(↑ ℕ ℤ (# 0 ℕ))`, by the lemma `Nat.cast_zero` in reverse.

use super::Checker;
use super::typing::{KnownTerms, Typing};
use crate::error::{Error, Result, refuse};
use crate::exchange::{self, Names};
use crate::proof::{BETA, NUMERAL, Step};
use crate::term::{Binder, Expr, Term, sym};
use crate::theory::pattern;

/// The condition of a step may have a proof whose steps have conditions again. This bounds that nesting.
const CONDITION_NESTING: usize = 32;

/// A step whose terms are read, at its place in the term that it rewrites.
pub(super) struct Replacement<'s> {
    pub step: &'s Step,
    /// The whole term, as it stands before the step.
    pub root: Term,
    /// The binders around the place, outermost first, and their names.
    pub binders: &'s [Binder],
    pub bound: &'s [Term],
    pub before: Term,
    pub after: Term,
    /// The number of conditions whose proofs this step is a part of.
    pub nesting: usize,
}

impl Replacement<'_> {
    /// The subterms of the goal and of `before`. The step may use them at the types that they have there.
    pub fn known_terms(&self, typing: &mut Typing) -> KnownTerms {
        let expected = typing.checker.typing().descend(self.root, None, &self.step.path);
        let mut known_terms = typing.known_in_goal();
        typing.add_known(&mut known_terms, self.before, expected);
        known_terms
    }
}

impl Checker<'_> {
    /// Checks that `proof` leads from `start` to the term that `end` spells, and returns that term.
    pub fn proof(&mut self, start: Term, proof: &[Step], end: &str) -> Result<Term> {
        let reached = self.replay(start, proof, 0)?;
        let claimed = self.read_likely(end, &[], Some(reached));
        let claimed = claimed.map_err(|error| error.within("the result"))?;
        if !self.terms.same(reached, claimed) {
            let reached = self.quote(reached, &[]);
            refuse!(
                "after step {} the proof ends at {reached}, not at the claimed result",
                proof.len()
            );
        }
        self.typing()
            .verify_eta_variant(reached, claimed, None)
            .map_err(|it| it.within("the result"))?;
        Ok(claimed)
    }

    /// Checks that `text` spells `term`.
    pub(super) fn states(&mut self, text: &str, term: Term) -> Result<()> {
        let claimed =
            self.read_likely(text, &[], Some(term)).map_err(|error| error.within("the input"))?;
        if !self.terms.same(claimed, term) {
            let [claimed, term] = [claimed, term].map(|it| self.quote(it, &[]));
            refuse!("the proof starts at {claimed}, but the goal now reads otherwise, as {term}");
        }
        Ok(())
    }

    /// The term that `proof` turns `start` into.
    pub(super) fn replay(&mut self, start: Term, proof: &[Step], nesting: usize) -> Result<Term> {
        if nesting > CONDITION_NESTING {
            refuse!("conditions nest deeper than the limit of {CONDITION_NESTING} levels");
        }
        let mut current = exchange::as_written(self.terms, start, &mut Names::new());
        for (number, step) in (1..).zip(proof) {
            let stepped = self.step(current, step, nesting);
            current =
                stepped.map_err(|error| error.within(format!("step {number} ({})", step.lemma)))?;
        }
        Ok(current)
    }

    /// Checks one step, and returns what it makes of `root`.
    fn step(&mut self, root: Term, step: &Step, nesting: usize) -> Result<Term> {
        if !(1..=4).contains(&step.pass) {
            refuse!("there is no pass {}", step.pass);
        }
        let before = self.follow(root, &step.path)?;
        // Names resolve as the binders along the path bind them, so nothing is captured unseen.
        let binders = &self.terms.binders_along(root, &step.path);
        let bound: &Vec<Term> = &binders.iter().map(|binder| binder.name).collect();
        let claimed = self.read_likely(&step.before, bound, Some(before))?;
        if !self.terms.same(before, claimed) {
            refuse!("the path leads to {}, which is not `before`", self.quote(before, bound));
        }
        let likely = self.likely_result(step, before);
        let after = self.read_likely(&step.after, bound, likely)?;
        self.justify(&Replacement { step, root, binders, bound, before, after, nesting })?;
        let next = self.terms.replace(root, &step.path, after);
        if !self.terms.is_within_limits(next) {
            refuse!("the terms outgrow the limits on nesting and size");
        }
        Ok(next)
    }

    /// Checks that `before` equals `after`, by a built-in rule or by some lemma of the step's name.
    fn justify(&mut self, replacement: &Replacement) -> Result<()> {
        let &Replacement { step, before, after, .. } = replacement;
        match (step.lemma.as_str(), &self.theory.named(&step.lemma)[..]) {
            (NUMERAL | BETA, []) if !step.conditions.is_empty() => {
                refuse!("it takes no conditions")
            }
            (NUMERAL, []) => self.numeral(before, after),
            (BETA, []) if step.reverse => self.beta_expansion(replacement),
            (BETA, []) => {
                let reduct = self.beta(before, after)?;
                self.verify_after(reduct, replacement)
            }
            (_, lemmas) => {
                let mut verdict = Err(Error::new("the rules have no lemma of this name"));
                for &lemma in lemmas {
                    verdict =
                        verdict.or_else(|_| self.lemma(self.theory.lemma(lemma), replacement));
                }
                verdict
            }
        }
    }

    /// The subterm at `path`, which must not lie in a fixed argument.
    pub(super) fn follow(&self, mut term: Term, path: &[u32]) -> Result<Term> {
        for (level, &index) in path.iter().enumerate() {
            let Some(&item) = self.terms.items(term).get(index as usize) else {
                refuse!("the path leaves the term at its entry {}", level + 1);
            };
            let head = self.terms.head(term);
            if self.terms.is_fixed(head, index as usize) {
                refuse!(
                    "the path enters item {index} of `{}`, which is fixed",
                    self.terms.text(head)
                );
            }
            term = item;
        }
        Ok(term)
    }

    /// Checks a step between two spellings of a numeral, such as `(# 2 ℕ)` and `(bit0 ℕ (# 1 ℕ))`.
    fn numeral(&self, before: Term, after: Term) -> Result<()> {
        let value = self.terms.spelled_value(before);
        let Some((_, ty)) = value.as_ref().filter(|_| value == self.terms.spelled_value(after))
        else {
            refuse!("`before` and `after` are not two spellings of one numeral");
        };
        // `bit1 0` is `1` only in a type that has a zero, which `ℕ+` does not.
        let is_zero = &mut |part| match self.terms.view(part) {
            Expr::Numeral { digits, ty: own } => own == *ty && self.terms.text(digits) == "0",
            _ => false,
        };
        let has_bits = self.terms.as_numeral(after).is_none();
        if has_bits && !sym::NUMBER_TYPES.contains(ty) && self.terms.any(after, is_zero) {
            refuse!("nothing shows that {} has a zero", self.quote(*ty, &[]));
        }
        Ok(())
    }

    /// What `redex` reduces to, which must be the same as `reduct`.
    fn beta(&mut self, redex: Term, reduct: Term) -> Result<Term> {
        match self.terms.reduce(redex) {
            Some(reduced) if self.terms.same(reduced, reduct) => Ok(reduced),
            _ => refuse!("this is not the reduction of an applied `λ`"),
        }
    }

    /// β in reverse brings in a `λ` and its arguments, so all of `after` is typed.
    fn beta_expansion(&mut self, replacement: &Replacement) -> Result<()> {
        self.beta(replacement.after, replacement.before)?;
        let mut typing = self.typing().under(replacement.binders);
        let known_terms = replacement.known_terms(&mut typing);
        typing.verify(replacement.after, None, &known_terms)
    }

    /// Checks that the step's `after` is well typed, given that it equals the well-typed `result` up to η.
    pub(super) fn verify_after(&mut self, result: Term, at: &Replacement) -> Result<()> {
        if result == at.after {
            return Ok(());
        }
        let mut typing = self.typing();
        let expected = typing.descend(at.root, None, &at.step.path);
        typing.verify_eta_variant(result, at.after, expected)
    }

    /// A guess at a step's `after`. It only speeds up reading: the step is checked regardless.
    fn likely_result(&mut self, step: &Step, before: Term) -> Option<Term> {
        let lemma = self.theory.lemma(*self.theory.named(&step.lemma).first()?);
        let (from, to) = lemma.sides(step.reverse);
        let mut binding = pattern::unbound(lemma.vars.len());
        pattern::matches(self.terms, from, before, &mut binding).then_some(())?;
        pattern::instantiate(self.terms, to, &binding)
    }
}
