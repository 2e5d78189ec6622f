//! What is known at a position: the goal's hypotheses, and what the terms above it give.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::proof::RewriteStep;
use crate::term::{BODY, Binder, Cast, Expr, Kind, Path, Term, Terms, constants, sym};
use crate::theory::Hypothesis;

/// The most hypotheses, and the most premises of the position, that one condition draws on.
const NEAREST: usize = 64;
/// The most hypotheses for a condition in a hypothesis. Each may have one, so this cost multiplies.
const NEAREST_SIBLINGS: usize = 12;
/// The most variables whose types one condition draws on.
const ELEMENTS: usize = 8;
/// The latest hypotheses about one variable that are ranked.
const RANKED: usize = 4 * NEAREST;

/// The hypotheses by the variables that they mention. It is built on first use, and a clone shares
/// it, so that all the parts of a goal pay for it once.
#[derive(Clone, Default)]
pub(crate) struct Index(Rc<OnceCell<Mentions>>);

struct Mentions {
    variables: Vec<Vec<Term>>,
    hyps: FxHashMap<Term, Vec<usize>>,
}

impl Index {
    fn mentions(&self, terms: &Terms, hyps: &[Hypothesis], hidden: &[(usize, Term)]) -> &Mentions {
        self.0.get_or_init(|| {
            let mut variables = vec![Vec::new(); hyps.len()];
            let (mut by_variable, mut names) = (FxHashMap::default(), FxHashSet::default());
            let hidden: FxHashMap<usize, Term> = hidden.iter().copied().collect();
            // A certificate names its hypotheses, so one that a later one hides is of no use.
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
    if !terms.has_local(term) || found.len() >= RANKED {
        return;
    }
    if terms.kind(term) == Kind::Local && !found.contains(&term) {
        found.push(term);
    }
    terms.items(term).iter().for_each(|&item| note_variables(terms, item, found));
}

/// A variable whose type may tell of other variables, as `i : Fin n` tells that `0 < n`.
#[derive(Clone, Copy)]
pub(super) struct Element {
    pub variable: Term,
    pub ty: Term,
    /// The length of the path to its binder, unless it is the goal's own.
    pub level: Option<usize>,
}

/// Adds the first few of the goal's variables that `term` casts from a type with variables.
fn note_elements(terms: &Terms, term: Term, found: &mut Vec<Element>) {
    if !terms.has_local(term) || found.len() >= RANKED {
        return;
    }
    if let Some(Cast { from: ty, operand: variable, .. }) = terms.as_cast(term)
        && terms.kind(variable) == Kind::Local
        && terms.has_local(ty)
        && found.iter().all(|known| known.variable != variable)
    {
        found.push(Element { variable, ty, level: None });
    }
    terms.operands(term).for_each(|(_, operand)| note_elements(terms, operand, found));
}

/// A term along the path, and how much was known at it.
#[derive(Clone, Copy)]
struct Above {
    term: Term,
    opened: usize,
    premises: usize,
}

/// A position in a term, with all that holds there. The terms in it are closed.
#[derive(Clone)]
pub(crate) struct Context<'a> {
    /// A hypothesis that must not be used states `True` here.
    pub hyps: &'a [Hypothesis],
    /// Other forms of hypotheses, each with the steps to it. They are known beside the stated ones.
    pub rewritten: FxHashMap<usize, (Term, Vec<RewriteStep>)>,
    /// The path from the root to the position.
    pub path: Path,
    /// For each binder along the path, outermost first, a local that no goal can mention.
    pub opened: Vec<Term>,
    /// What holds at the position, each with the length of the path to the term that gives it.
    pub premises: Vec<(usize, Term)>,
    /// The terms that are rewritten. Only their casts tell the types of the goal's variables.
    pub subjects: Vec<Term>,
    elements: OnceCell<Vec<Element>>,
    /// The terms along the path.
    above: Vec<Above>,
    index: Index,
    /// What the hypotheses that are `True` in `hyps` state for other parts of the goal.
    hidden: &'a [(usize, Term)],
}

impl<'a> Context<'a> {
    /// The root of a term that may use all of `hyps`.
    pub fn new(hyps: &'a [Hypothesis]) -> Self {
        Self::with_index(hyps, Index::default(), &[])
    }

    /// As [`Context::new`], where `index` serves other parts of the same goal too. For
    /// those, the hypotheses at the positions in `hidden` state the propositions there.
    pub fn with_index(hyps: &'a [Hypothesis], index: Index, hidden: &'a [(usize, Term)]) -> Self {
        let (rewritten, path, opened, premises, subjects, elements, above) = Default::default();
        Self { hyps, rewritten, path, opened, premises, subjects, elements, above, index, hidden }
    }

    /// Moves from `term`, which is at the position, to its item `index`, and gives that item. The
    /// body of a binder comes with a new local for its variable.
    pub fn enter(&mut self, terms: &mut Terms, term: Term, index: usize) -> Term {
        let level = self.path.len();
        let above = Above { term, opened: self.opened.len(), premises: self.premises.len() };
        let mut item = terms.items(term)[index];
        let premise = match (terms.view(term), index) {
            (Expr::Arrow { domain: p, .. } | Expr::And(p, _), 2)
            | (Expr::Ite { condition: p, .. }, 3) => Some((level, p)),
            (Expr::Or(p, _), 2) | (Expr::Ite { condition: p, .. }, 4) => {
                Some((level, terms.not(p)))
            }
            (Expr::Forall(binder) | Expr::Lambda(binder), BODY) => {
                let Binder { head, ty, body, .. } = binder;
                let variable = terms.local(&format!("bound {}", self.opened.len()));
                self.opened.push(variable);
                item = terms.substitute(body, variable);
                match head {
                    sym::FORALL => terms.evident_type(ty).map(|_| (level, ty)),
                    _ => self.membership(terms, variable).map(|it| (level - 1, it)),
                }
            }
            _ => None,
        };
        self.premises.extend(premise);
        self.above.push(above);
        self.path.push(index as u32);
        item
    }

    /// `variable ∈ s`, if the `λ` at the position is applied to the elements of `s` alone.
    fn membership(&self, terms: &mut Terms, variable: Term) -> Option<Term> {
        let parent = self.above.last()?.term;
        let (element, set) = match (terms.view(parent), *self.path.last()?) {
            (Expr::Big { index_ty, set, .. }, 4) => (index_ty, set),
            (Expr::Application { .. }, 2) => {
                let [element, _, set] = terms.arguments_of(constants::FINSET_FILTER, parent)?;
                (element, set)
            }
            _ => return None,
        };
        let (member, finset) =
            (terms.find_constant(constants::MEM)?, terms.find_constant(constants::FINSET)?);
        let sets = terms.list(&[finset, element]);
        Some(terms.list(&[member, element, sets, set, variable]))
    }

    /// Undoes the last [`Context::enter`].
    pub fn leave(&mut self) {
        let Some(above) = self.above.pop() else { return };
        self.path.pop();
        self.opened.truncate(above.opened);
        self.premises.truncate(above.premises);
    }

    /// Moves along `path` from `term`, which is at the position, and gives the subterm there.
    pub fn descend(&mut self, terms: &mut Terms, term: Term, path: &[u32]) -> Term {
        path.iter().fold(term, |term, &index| self.enter(terms, term, index as usize))
    }

    /// A term that lies under the binders of the position, with their locals for its variables.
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

    /// The hypotheses that share a variable with `condition`, with a premise or with each other,
    /// nearest first, and whether those are all that do.
    pub fn relevant(&self, terms: &Terms, condition: Term) -> (Vec<usize>, bool) {
        let most = if self.hidden.is_empty() { NEAREST } else { NEAREST_SIBLINGS };
        self.nearest(terms, condition, most)
    }

    /// As [`Context::relevant`], up to `most` of them.
    pub fn nearest(&self, terms: &Terms, condition: Term, most: usize) -> (Vec<usize>, bool) {
        let mut variables = Vec::new();
        if !self.hyps.is_empty() {
            note_variables(terms, condition, &mut variables);
        }
        let wanted = variables.len();
        for &(_, premise) in self.nearest_premises().iter().filter(|_| !self.hyps.is_empty()) {
            note_variables(terms, premise, &mut variables);
        }
        if variables.is_empty() {
            return (Vec::new(), true);
        }
        let mentions = self.index.mentions(terms, self.hyps, self.hidden);
        let (mut found, mut seen, mut done) = (Vec::new(), FxHashSet::default(), 0);
        while done < variables.len() && found.len() <= most {
            let about = variables[done..].iter().filter_map(|it| mentions.hyps.get(it));
            let mut layer: Vec<usize> =
                about.flat_map(|hyps| hyps.iter().take(RANKED)).copied().collect();
            layer.retain(|&hyp| self.hyps[hyp].proposition != sym::TRUE && seen.insert(hyp));
            if found.len() + layer.len() > most {
                layer.sort_by_cached_key(|&hyp| {
                    let own = &mentions.variables[hyp];
                    let shared = own.iter().filter(|it| variables[..wanted].contains(it)).count();
                    (Reverse(shared), own.len())
                });
                layer.truncate(most + 1 - found.len());
            }
            done = variables.len();
            for &variable in layer.iter().flat_map(|&hyp| &mentions.variables[hyp]) {
                if variables.len() < RANKED && !variables.contains(&variable) {
                    variables.push(variable);
                }
            }
            found.extend(layer);
        }
        let is_all = found.len() <= most && self.premises.len() <= NEAREST;
        found.truncate(most);
        (found, is_all)
    }

    /// The variables whose types share a variable with `condition`, the innermost first.
    pub(super) fn elements(&self, terms: &Terms, condition: Term) -> Vec<Element> {
        let own = self.elements.get_or_init(|| {
            let mut found = Vec::new();
            self.subjects.iter().for_each(|&term| note_elements(terms, term, &mut found));
            found
        });
        let nearest = self.above.iter().enumerate().rev().take(RANKED);
        let bound = nearest.filter_map(|(level, above)| {
            let binder = terms.as_binder(above.term).filter(|_| self.path[level] == BODY as u32)?;
            Some(Element { variable: self.opened[above.opened], ty: binder.ty, level: Some(level) })
        });
        let is_shared =
            |part| terms.kind(part) == Kind::Local && terms.any(condition, &mut |it| it == part);
        let is_linked =
            |it: &Element| terms.has_local(it.ty) && terms.any(it.ty, &mut { is_shared });
        bound.chain(own.iter().copied()).filter(is_linked).take(ELEMENTS).collect()
    }

    pub(super) fn nearest_premises(&self) -> &[(usize, Term)] {
        &self.premises[self.premises.len().saturating_sub(NEAREST)..]
    }
}
