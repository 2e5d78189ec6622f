//! A statement as variables, hypotheses and a conclusion, for a search over its values.
//!
//! The `∀`s and `→`s that the target starts with are opened. So `(a : ℕ) : ∀ b, b < a → 0 < a` has
//! the variables `a` and `b`, the hypothesis `b < a`, and the conclusion `0 < a`.

use super::guards::implied_by;
use super::part::Part;
use crate::lean::Elaborated;
use crate::sample::{Assignment, Semantics, Trace, ValueSearch};
use crate::term::sym::{NUMBER_TYPES, TRUE};
use crate::term::{BODY, Expr, Path, Term, Terms};

/// The most `∀`s and `→`s that are opened.
const MAX_OPENED: usize = 64;

/// A hypothesis or the conclusion, and where it stands.
pub(super) struct Proposition {
    pub term: Term,
    /// Its position among the goal's parts, and the path to it in that part.
    pub part: usize,
    pub path: Path,
}

/// A goal whose target starts with no `∀` and no `→`.
pub(super) struct Sequent {
    /// Each variable with its type.
    pub variables: Vec<(Term, Term)>,
    pub hypotheses: Vec<Proposition>,
    /// What the instances imply, and the equations for the values that a printed goal gives its variables.
    pub facts: Vec<Term>,
    pub conclusion: Proposition,
}

impl Sequent {
    /// `None` if the reading rests on a guess, or leaves a part out. The target is the last of `parts`.
    pub fn new(terms: &mut Terms, read: &Elaborated, parts: &[Part]) -> Option<Self> {
        if !read.assumed.is_empty() || !read.unread.is_empty() || read.is_ambiguous() {
            return None;
        }
        let whole = |part: usize| Proposition { term: parts[part].term, part, path: Path::new() };
        let hypotheses = (0..parts.len()).filter(|&at| parts[at].hypothesis.is_some());
        let instances = read.goal.instances.iter().map(|&it| implied_by(terms, it).unwrap_or(it));
        let mut sequent = Self {
            variables: read.goal.vars.clone(),
            hypotheses: hypotheses.map(whole).collect(),
            facts: instances.chain(read.values.iter().copied()).collect(),
            conclusion: whole(parts.len() - 1),
        };
        while sequent.conclusion.path.len() < MAX_OPENED && sequent.open_conclusion(terms) {}
        Some(sequent)
    }

    /// Opens the `∀` or `→` at the root of the conclusion, if there is one.
    fn open_conclusion(&mut self, terms: &mut Terms) -> bool {
        let Proposition { term, part, path } = &mut self.conclusion;
        match terms.view(*term) {
            Expr::Forall(binder) => {
                let mut name = terms.text(binder.name).to_owned();
                while self.variables.iter().any(|&(other, _)| terms.text(other) == name) {
                    name.push('✝');
                }
                let variable = terms.local(&name);
                self.variables.push((variable, binder.ty));
                *term = terms.substitute(binder.body, variable);
                path.push(BODY as u32);
            }
            Expr::Arrow { domain, codomain } => {
                // `∀ n : ℕ, p` is stored as `ℕ → p` if `p` does not mention `n`. It assumes nothing.
                let premise = if NUMBER_TYPES.contains(&domain) { TRUE } else { domain };
                let premise_path = path.iter().copied().chain([1]).collect();
                self.hypotheses.push(Proposition {
                    term: premise,
                    part: *part,
                    path: premise_path,
                });
                *term = codomain;
                path.push(2);
            }
            _ => return false,
        }
        true
    }

    fn propositions(&self) -> impl Iterator<Item = &Proposition> {
        self.hypotheses.iter().chain([&self.conclusion])
    }

    /// The facts and the hypotheses.
    pub fn assumptions(&self) -> impl Iterator<Item = Term> {
        self.facts.iter().copied().chain(self.hypotheses.iter().map(|it| it.term))
    }

    /// The subterm that stands at `path` in the goal's `part`.
    pub fn subterm(&self, terms: &Terms, part: usize, path: &[u32]) -> Option<Term> {
        let mut in_part = self.propositions().filter(|it| it.part == part);
        in_part.find_map(|it| terms.at(it.term, path.strip_prefix(&it.path[..])?))
    }

    /// The first place of `subterm`: a part of the goal, and the path in it.
    pub fn place_of(&self, terms: &Terms, subterm: Term) -> Option<(usize, Path)> {
        self.propositions().find_map(|proposition| {
            let mut path = proposition.path.clone();
            descend_to(terms, proposition.term, subterm, &mut path)
                .then_some((proposition.part, path))
        })
    }

    /// Starts a search for values that meet the assumptions.
    pub fn value_search(&self, terms: &Terms) -> ValueSearch {
        let assumptions: Vec<Term> = self.assumptions().collect();
        ValueSearch::new(terms, &self.variables, &assumptions, self.conclusion.term)
    }

    /// Whether every variable is a number, or a finite set of them.
    pub fn has_no_function(&self, terms: &Terms) -> bool {
        self.variables.iter().all(|&(_, ty)| !matches!(terms.view(ty), Expr::Arrow { .. }))
    }

    /// Evaluates the sequent at `values`. `None` if a hypothesis cannot be computed exactly.
    pub fn outcome(
        &self,
        terms: &Terms,
        values: &Assignment,
        semantics: Semantics,
        trace: &mut Trace,
    ) -> Option<Outcome> {
        let mut decide = |proposition| values.decide(terms, proposition, semantics, trace);
        for assumption in self.assumptions() {
            if !decide(assumption)? {
                return Some(Outcome::HypothesisFails);
            }
        }
        Some(match decide(self.conclusion.term) {
            Some(true) => Outcome::Holds,
            Some(false) => Outcome::Fails,
            None => Outcome::Undecided,
        })
    }
}

/// The result of evaluating a sequent at some values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// Some hypothesis is false.
    HypothesisFails,
    /// The hypotheses and the conclusion are true.
    Holds,
    /// The hypotheses are true, and the conclusion is false.
    Fails,
    /// The hypotheses are true, and the conclusion cannot be computed.
    Undecided,
}

/// Extends `path` from `term` to the first occurrence of `wanted`, if there is one.
fn descend_to(terms: &Terms, term: Term, wanted: Term, path: &mut Path) -> bool {
    if term == wanted {
        return true;
    }
    for (&item, index) in terms.items(term).iter().zip(0..) {
        path.push(index);
        if descend_to(terms, item, wanted, path) {
            return true;
        }
        path.pop();
    }
    false
}
