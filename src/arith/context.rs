//! What is known at a position in a term: the goal's hypotheses, and what the terms above it give.
//!
//! A walk over a term moves a [`Context`] along with [`Context::enter`] and [`Context::leave`]:
//!
//! | on entering | it is known that |
//! |---|---|
//! | `q` in `p → q` or `p ∧ q` | `p` |
//! | `q` in `p ∨ q` | `¬p` |
//! | a branch of `if p then a else b` | `p`, or `¬p` |
//! | the body of `∑ i ∈ s, …` | `i ∈ s` |
//!
//! Entering a binder *opens* it: its variable becomes a fresh local, so that arithmetic sees only
//! closed terms. The *level* of a term above the position is the length of the path to it.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::proof::RewriteStep;
use crate::term::item::{ELSE_BRANCH, FILTER_PREDICATE, RIGHT_PROPOSITION, SUMMAND, THEN_BRANCH};
use crate::term::{BODY, Binder, Cast, Expr, Kind, Path, Term, Terms, constants, sym};
use crate::theory::Hypothesis;

/// The most hypotheses, and the most premises of the position, that one condition uses.
const MAX_FACTS: usize = 64;
/// The most hypotheses for a condition within a hypothesis. Every hypothesis may have such a
/// condition, so this cost is multiplied by their number.
const MAX_FACTS_IN_HYPOTHESIS: usize = 12;
/// The most variables whose types one condition uses.
const MAX_TYPED_VARIABLES: usize = 8;
/// The most variables, hypotheses or binders that any scan for relevant ones looks at.
const MAX_SCANNED: usize = 4 * MAX_FACTS;

/// The hypotheses by the variables that they mention. It is built on first use, and a clone shares
/// it, so that all the parts of a goal pay for it once.
#[derive(Clone, Default)]
pub(crate) struct HypothesisIndex(Rc<OnceCell<Mentions>>);

struct Mentions {
    /// For each hypothesis, its variables.
    variables: Vec<Vec<Term>>,
    /// For each variable, the hypotheses that mention it, latest first.
    hyps: FxHashMap<Term, Vec<usize>>,
}

impl HypothesisIndex {
    fn mentions(&self, terms: &Terms, hyps: &[Hypothesis], hidden: &[(usize, Term)]) -> &Mentions {
        self.0.get_or_init(|| {
            let mut variables = vec![Vec::new(); hyps.len()];
            let mut by_variable = FxHashMap::default();
            let mut names = FxHashSet::default();
            let hidden: FxHashMap<usize, Term> = hidden.iter().copied().collect();
            // A certificate refers to hypotheses by name, so one that a later one shadows is of no
            // use.
            for (index, hyp) in hyps.iter().enumerate().rev() {
                if hyp.name.is_empty() || names.insert(&hyp.name) {
                    let stated = hidden.get(&index).copied().unwrap_or(hyp.proposition);
                    note_variables(terms, stated, &mut variables[index]);
                }
                for &variable in &variables[index] {
                    by_variable.entry(variable).or_insert_with(Vec::new).push(index);
                }
            }
            Mentions { variables, hyps: by_variable }
        })
    }
}

/// Adds the first few of the goal's variables in `term` to `found`.
fn note_variables(terms: &Terms, term: Term, found: &mut Vec<Term>) {
    if !terms.has_local(term) || found.len() >= MAX_SCANNED {
        return;
    }
    if terms.kind(term) == Kind::Local && !found.contains(&term) {
        found.push(term);
    }
    terms.items(term).iter().for_each(|&item| note_variables(terms, item, found));
}

/// A variable whose type may say something about other variables, as `i : Fin n` says `0 < n`.
#[derive(Clone, Copy)]
pub(super) struct TypedVariable {
    pub variable: Term,
    pub ty: Term,
    /// The level of its binder. A variable of the goal has none.
    pub level: Option<usize>,
}

/// Adds the first few of the goal's variables that `term` casts from a type with variables.
fn note_typed_variables(terms: &Terms, term: Term, found: &mut Vec<TypedVariable>) {
    if !terms.has_local(term) || found.len() >= MAX_SCANNED {
        return;
    }
    if let Some(Cast { from: ty, operand: variable, .. }) = terms.as_cast(term)
        && terms.kind(variable) == Kind::Local
        && terms.has_local(ty)
        && found.iter().all(|known| known.variable != variable)
    {
        found.push(TypedVariable { variable, ty, level: None });
    }
    terms.operands(term).for_each(|(_, operand)| note_typed_variables(terms, operand, found));
}

/// A term above the position, with the lengths that the context's lists had at that term.
#[derive(Clone, Copy)]
struct Ancestor {
    term: Term,
    opened: usize,
    premises: usize,
}

/// A position in a term, with all that holds there. The terms in it are closed.
#[derive(Clone)]
pub(crate) struct Context<'a> {
    /// The goal's hypotheses. One that must not be used is replaced by `True`, so that the others keep
    /// their positions.
    pub hyps: &'a [Hypothesis],
    /// The normal forms of some hypotheses, each with the steps to it. Both forms are known.
    pub rewritten: FxHashMap<usize, (Term, Vec<RewriteStep>)>,
    /// The path from the root to the position.
    pub path: Path,
    /// For each binder along the path, outermost first, a local that no goal can mention.
    pub opened: Vec<Term>,
    /// The propositions that hold at the position, each with the level of the term that gives it.
    pub premises: Vec<(usize, Term)>,
    /// The terms that are being rewritten. The types of the goal's variables are read off their
    /// casts.
    pub subjects: Vec<Term>,
    /// The goal's variables whose types have variables. They are collected from `subjects` on first
    /// use, so `subjects` must be complete by then.
    typed_variables: OnceCell<Vec<TypedVariable>>,
    /// The terms along the path.
    ancestors: Vec<Ancestor>,
    index: HypothesisIndex,
    /// The hypotheses that have been replaced by `True` in `hyps`, with what they really state.
    hidden: &'a [(usize, Term)],
}

impl<'a> Context<'a> {
    /// The root of a term that may use all of `hyps`.
    pub fn new(hyps: &'a [Hypothesis]) -> Self {
        Self::with_index(hyps, HypothesisIndex::default(), &[])
    }

    /// As [`Context::new`], with an `index` that other parts of the same goal share. So that the
    /// index suits them all, `hidden` gives what each hypothesis that is `True` in `hyps` really
    /// states.
    pub fn with_index(
        hyps: &'a [Hypothesis],
        index: HypothesisIndex,
        hidden: &'a [(usize, Term)],
    ) -> Self {
        Self {
            hyps,
            rewritten: FxHashMap::default(),
            path: Path::new(),
            opened: Vec::new(),
            premises: Vec::new(),
            subjects: Vec::new(),
            typed_variables: OnceCell::new(),
            ancestors: Vec::new(),
            index,
            hidden,
        }
    }

    /// Moves from `term`, which is at the position, to its item `index`, and returns that item. The
    /// body of a binder is returned with a fresh local for its variable.
    pub fn enter(&mut self, terms: &mut Terms, term: Term, index: usize) -> Term {
        let level = self.path.len();
        let ancestor = Ancestor { term, opened: self.opened.len(), premises: self.premises.len() };
        let mut item = terms.items(term)[index];
        let premise = match (terms.view(term), index) {
            (Expr::Arrow { domain: p, .. } | Expr::And(p, _), RIGHT_PROPOSITION)
            | (Expr::Ite { condition: p, .. }, THEN_BRANCH) => Some((level, p)),
            (Expr::Or(p, _), RIGHT_PROPOSITION) | (Expr::Ite { condition: p, .. }, ELSE_BRANCH) => {
                Some((level, terms.not(p)))
            }
            (Expr::Forall(binder) | Expr::Lambda(binder), BODY) => {
                let Binder { head, ty, body, .. } = binder;
                let variable = terms.local(&format!("bound {}", self.opened.len()));
                self.opened.push(variable);
                item = terms.substitute(body, variable);
                match head {
                    // `∀ h : p, …` has the premise `p`.
                    sym::FORALL => {
                        (terms.evident_type(ty) == Some(sym::PROP)).then_some((level, ty))
                    }
                    // That premise comes from the sum or the filter around the `λ`, one level up.
                    _ => self.membership(terms, variable).map(|it| (level - 1, it)),
                }
            }
            _ => None,
        };
        self.premises.extend(premise);
        self.ancestors.push(ancestor);
        self.path.push(index as u32);
        debug_assert_eq!(self.ancestors.len(), self.path.len());
        item
    }

    /// The premise `variable ∈ s`, if the `λ` at the position is applied only to the elements of
    /// `s`: it is the body of a sum or a product over `s`, or the predicate that filters `s`.
    fn membership(&self, terms: &mut Terms, variable: Term) -> Option<Term> {
        let parent = self.ancestors.last()?.term;
        let (element, set) = match (terms.view(parent), *self.path.last()? as usize) {
            (Expr::Big { index_ty, set, .. }, SUMMAND) => (index_ty, set),
            (Expr::Application { .. }, FILTER_PREDICATE) => {
                let [element, _, set] = terms.arguments_of(constants::FINSET_FILTER, parent)?;
                (element, set)
            }
            _ => return None,
        };
        let member = terms.find_constant(constants::MEM)?;
        let finset = terms.find_constant(constants::FINSET)?;
        let sets = terms.list(&[finset, element]);
        Some(terms.list(&[member, element, sets, set, variable]))
    }

    /// Undoes the last [`Context::enter`].
    pub fn leave(&mut self) {
        let Some(parent) = self.ancestors.pop() else { return };
        self.path.pop();
        self.opened.truncate(parent.opened);
        self.premises.truncate(parent.premises);
    }

    /// Moves along `path` from `term`, which is at the position, and returns the subterm there.
    pub fn descend(&mut self, terms: &mut Terms, term: Term, path: &[u32]) -> Term {
        path.iter().fold(term, |term, &index| self.enter(terms, term, index as usize))
    }

    /// Replaces the loose variables of `term`, which stands at the position, by the locals of their
    /// binders.
    pub fn open(&self, terms: &mut Terms, term: Term) -> Term {
        self.opened.iter().rfold(term, |term, &variable| terms.substitute(term, variable))
    }

    /// The inverse of [`Context::open`], for a term that lies under `depth` further binders.
    pub fn close(&self, terms: &mut Terms, term: Term, depth: u32) -> Term {
        if self.opened.is_empty() || !terms.has_local(term) {
            return term;
        }
        match self.opened.iter().rev().position(|&variable| variable == term) {
            Some(index) => terms.var(index as u32 + depth),
            None => terms.map_items(term, |terms, item, by| self.close(terms, item, depth + by)),
        }
    }

    /// The positions of the hypotheses that bear on `condition`, nearest first. The flag says
    /// whether all that were found are returned, and all the premises are used.
    ///
    /// A hypothesis bears on it if it shares a variable with the condition, with a premise, or with
    /// another hypothesis that bears on it.
    pub fn relevant(&self, terms: &Terms, condition: Term) -> (Vec<usize>, bool) {
        // A hypothesis is hidden while it is itself being rewritten.
        let is_in_hypothesis = !self.hidden.is_empty();
        let most = if is_in_hypothesis { MAX_FACTS_IN_HYPOTHESIS } else { MAX_FACTS };
        self.nearest(terms, condition, most)
    }

    /// As [`Context::relevant`], but returns at most `most` hypotheses.
    pub fn nearest(&self, terms: &Terms, condition: Term, most: usize) -> (Vec<usize>, bool) {
        if self.hyps.is_empty() {
            return (Vec::new(), true);
        }
        let mut variables = Vec::new();
        note_variables(terms, condition, &mut variables);
        let condition_variables = variables.len();
        for &(_, premise) in self.nearest_premises() {
            note_variables(terms, premise, &mut variables);
        }
        if variables.is_empty() {
            return (Vec::new(), true);
        }
        let mentions = self.index.mentions(terms, self.hyps, self.hidden);
        // A breadth-first search. Each layer has the hypotheses about the variables from `done` on.
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut done = 0;
        while done < variables.len() && found.len() <= most {
            let about = variables[done..].iter().filter_map(|it| mentions.hyps.get(it));
            let mut layer: Vec<usize> =
                about.flat_map(|hyps| hyps.iter().take(MAX_SCANNED)).copied().collect();
            layer.retain(|&hyp| self.hyps[hyp].proposition != sym::TRUE && seen.insert(hyp));
            if found.len() + layer.len() > most {
                // Prefer the hypotheses with the most of the condition's variables and the fewest
                // others.
                layer.sort_by_cached_key(|&hyp| {
                    let of_hyp = &mentions.variables[hyp];
                    let shared = of_hyp
                        .iter()
                        .filter(|it| variables[..condition_variables].contains(it))
                        .count();
                    (Reverse(shared), of_hyp.len())
                });
                layer.truncate(most + 1 - found.len());
            }
            done = variables.len();
            for &variable in layer.iter().flat_map(|&hyp| &mentions.variables[hyp]) {
                if variables.len() < MAX_SCANNED && !variables.contains(&variable) {
                    variables.push(variable);
                }
            }
            found.extend(layer);
        }
        let is_all = found.len() <= most && self.premises.len() <= MAX_FACTS;
        found.truncate(most);
        (found, is_all)
    }

    /// The variables whose types share a variable with `condition`, the innermost first.
    pub(super) fn typed_variables(&self, terms: &Terms, condition: Term) -> Vec<TypedVariable> {
        let of_goal = self.typed_variables.get_or_init(|| {
            let mut found = Vec::new();
            self.subjects.iter().for_each(|&term| note_typed_variables(terms, term, &mut found));
            found
        });
        let nearest = self.ancestors.iter().enumerate().rev().take(MAX_SCANNED);
        let bound = nearest.filter_map(|(level, ancestor)| {
            let binder =
                terms.as_binder(ancestor.term).filter(|_| self.path[level] == BODY as u32)?;
            Some(TypedVariable {
                variable: self.opened[ancestor.opened],
                ty: binder.ty,
                level: Some(level),
            })
        });
        let is_shared =
            |part| terms.kind(part) == Kind::Local && terms.any(condition, &mut |it| it == part);
        let is_linked = |it: &TypedVariable| {
            terms.has_local(it.ty) && terms.any(it.ty, &mut |part| is_shared(part))
        };
        bound.chain(of_goal.iter().copied()).filter(is_linked).take(MAX_TYPED_VARIABLES).collect()
    }

    /// The innermost premises, as many as one condition may use.
    pub(super) fn nearest_premises(&self) -> &[(usize, Term)] {
        &self.premises[self.premises.len().saturating_sub(MAX_FACTS)..]
    }
}
