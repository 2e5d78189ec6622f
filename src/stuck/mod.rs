//! Explains why each cast of a normal form is still there.
//!
//! The engines keep no record of what they failed to do, so this module looks afresh at each cast:
//!
//! | term | finding | [`Reason`] |
//! |---|---|---|
//! | `↑m - ↑n` | `Nat.cast_sub` matches, but needs `n ≤ m` | `Unmet` |
//! | `f ↑n` | no lemma matches at `f` | `NoLemma` |
//! | `↑k + (↑m - ↑n)` | `↑k` could move only together with the subtraction | `Waits` |
//! | `↑n + x`, for a real `x` | nothing is wrong | `Beside` |
//!
//! `nearest.rs` finds lemmas that nearly apply, `values.rs` finds values that break their
//! conditions, and `words.rs` makes the sentences.

mod nearest;
mod values;
mod words;

pub use words::StuckCast;
pub(crate) use words::{describe, display_at, lines};

use crate::limits;
use crate::rewrite::{RuleSet, Workspace};
use crate::term::{Expr, Path, Term, Terms, sym};
use crate::theory::{Hypothesis, LemmaId};
use values::CastPosition;

/// What is added to the reason for a condition that arithmetic proves and the engine has left open.
const TRUE_BUT_UNUSABLE: &str = ", which is true, but the engine cannot use it: either the engine \
    does no arithmetic, or the proof would rest on the hypothesis that is being rewritten";

/// A cast that remains. Its terms lie under the binders along `path`, except for `above`.
#[derive(Clone, Debug)]
pub(crate) struct Stuck {
    pub path: Path,
    pub cast: Term,
    pub from: Term,
    /// The type that it casts to: [`sym::CAST_FN`] for a function, [`sym::CAST_SORT`] for a type.
    pub to: Term,
    /// `None` at the root.
    pub above: Option<CastParent>,
    pub reason: Reason,
}

/// The application that a cast is an operand of. A `λ` between them is passed over, as in a sum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CastParent {
    /// The whole application. Its head is the operator, and its skeleton has the types too.
    pub term: Term,
    /// The length of the path to it. The next entry of the cast's path is the operand's index.
    pub depth: usize,
}

/// Why a cast remains. The reasons that a user can do most about come first.
#[derive(Clone, Debug)]
pub(crate) enum Reason {
    /// The lemma would move the cast, given these instances and conditions. If both lists are
    /// empty, the lemma applies and the engine did not use it.
    Unmet { lemma: LemmaId, instances: Vec<Term>, conditions: Vec<Term> },
    /// No lemma moves it through the operator above.
    NoLemma,
    /// A lemma would move it, if this numeral beside it could be written as a cast from the same
    /// type.
    Numeral(Term),
    /// It could move only together with this operand beside it, whose own casts are stuck.
    Waits(Term),
    /// It stands beside this operand, which is of the larger type and no cast.
    Beside(Term),
    /// It stands beside this cast, and neither of their sources casts into the other.
    Unrelated(Term),
    /// Nothing is above it, or it makes a function or a type: it is where it belongs.
    Needed,
}

impl Reason {
    /// Whether a lemma, a hypothesis or an instance could move the cast.
    pub fn is_obstacle(&self) -> bool {
        match self {
            Self::Unmet { instances, conditions, .. } => instances.len() + conditions.len() > 0,
            _ => matches!(self, Self::NoLemma | Self::Numeral(_)),
        }
    }
}

/// The casts of a closed term with their reasons, from left to right. At most
/// [`limits::EXPLAINED_CASTS`] are returned.
pub(crate) fn analyze(workspace: &mut Workspace, hyps: &[Hypothesis], term: Term) -> Vec<Stuck> {
    let mut walk =
        CastWalk { workspace, hyps, path: Path::new(), spine: Vec::new(), found: Vec::new() };
    walk.visit(term);
    walk.found
}

/// Analyzes the casts of a normal form, and puts the reasons into words.
pub(crate) fn explain(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
) -> Vec<StuckCast> {
    let casts = analyze(workspace, hyps, term);
    describe_with_values(workspace, hyps, term, &casts)
}

/// As [`describe`], with values that break each false condition.
pub(crate) fn describe_with_values(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    root: Term,
    casts: &[Stuck],
) -> Vec<StuckCast> {
    let with_values = |stuck: &Stuck| {
        let mut described = describe(workspace, root, stuck);
        if let Reason::Unmet { instances, conditions, .. } = &stuck.reason
            && instances.is_empty()
        {
            let position = CastPosition { hyps, root, path: &stuck.path };
            match conditions.iter().find_map(|&it| position.breaking(workspace, it)) {
                Some(values) => described.fails_at(values),
                None if matches!(conditions[..], [only] if position.proves(workspace, only)) => {
                    described.reason += TRUE_BUT_UNUSABLE;
                }
                None => {}
            }
        }
        described
    };
    casts.iter().map(with_values).collect()
}

/// A walk over a term that finds a reason for each cast.
struct CastWalk<'a> {
    workspace: &'a mut Workspace,
    hyps: &'a [Hypothesis],
    path: Path,
    /// The terms along `path`, from the root to the current one.
    spine: Vec<Term>,
    found: Vec<Stuck>,
}

impl CastWalk<'_> {
    fn visit(&mut self, term: Term) {
        if self.found.len() == limits::EXPLAINED_CASTS {
            return;
        }
        self.spine.push(term);
        if self.workspace.terms.counts_as_cast(term) {
            let stuck = self.explain(term);
            self.found.push(stuck);
        }
        for (index, operand) in self.workspace.terms.operands(term).collect::<Vec<_>>() {
            self.path.push(index as u32);
            self.visit(operand);
            self.path.pop();
        }
        self.spine.pop();
    }

    /// Finds the reason for `cast`, which is at the end of the spine.
    fn explain(&mut self, cast: Term) -> Stuck {
        let terms = &mut self.workspace.terms;
        let head = terms.head(cast);
        // `↑`, `⇑` and `↥` all have their source type first, and only `↑` has a target type.
        let types = terms.arguments(cast);
        let from = types[0];
        let to = if head == sym::CAST { types[1] } else { head };
        let mut outward = self.spine[..self.path.len()].iter().enumerate().rev();
        let above = outward.find(|&(_, &term)| terms.as_lambda(term).is_none());
        let above = above.map(|(depth, &term)| CastParent { term, depth });
        let unmet = nearest::unmet(self.workspace, self.hyps, &self.spine, &self.path);
        let reason = unmet.unwrap_or_else(|| match above {
            Some(above) if head == sym::CAST => self.reason_at_parent(above, cast, [from, to]),
            _ => Reason::Needed,
        });
        Stuck { path: self.path.clone(), cast, from, to, above, reason }
    }

    /// The reason for a cast that no lemma's pattern matches, from the other operands of its
    /// parent.
    fn reason_at_parent(
        &mut self,
        parent: CastParent,
        cast: Term,
        [from, to]: [Term; 2],
    ) -> Reason {
        let below = &self.path[parent.depth..];
        match reason_without_lemma(&self.workspace.terms, parent.term, below, to) {
            Reason::NoLemma => {
                odd_operand(self.workspace, parent.term, cast).unwrap_or(Reason::NoLemma)
            }
            Reason::Beside(other) if below.len() == 1 => {
                let position =
                    CastPosition { hyps: self.hyps, root: self.spine[0], path: &self.path };
                let found =
                    hidden_condition(self.workspace, position, parent.term, other, [from, to]);
                found.unwrap_or(Reason::Beside(other))
            }
            reason => reason,
        }
    }
}

/// Why no lemma matches at `parent`, which has a cast to the type `to` at the path `below`.
fn reason_without_lemma(terms: &Terms, parent: Term, below: &[u32], to: Term) -> Reason {
    if matches!(terms.head(parent), sym::FORALL | sym::ARROW | sym::APPLY) {
        return Reason::Needed;
    }
    let mut others = terms.operands(parent).filter(|&(index, other)| {
        index != below[0] as usize
            && terms.operand_type(parent, index) == Some(to)
            && terms.as_cast(other).is_none()
            && terms.as_numeral(other).is_none()
    });
    match others.next() {
        Some((_, other)) if terms.casts(other) > 0 && is_all_casts(terms, other, to) => {
            Reason::Waits(other)
        }
        Some((_, other)) => Reason::Beside(other),
        None => Reason::NoLemma,
    }
}

/// Blames another operand of `parent`, if a lemma would apply were that operand a cast like `cast`.
/// The operand is a numeral, or a cast from a type that is unrelated to the source of `cast`.
fn odd_operand(workspace: &mut Workspace, parent: Term, cast: Term) -> Option<Reason> {
    let own = workspace.terms.as_cast(cast)?;
    let operands: Vec<_> = workspace.terms.operands(parent).collect();
    let (index, reason) = operands.into_iter().find_map(|(index, other)| {
        if workspace.terms.as_numeral(other).is_some_and(|(_, ty)| ty == own.to) {
            return Some((index, Reason::Numeral(other)));
        }
        let from = workspace.terms.as_cast(other).filter(|it| it.to == own.to)?.from;
        let is_related = from == own.from
            || workspace.has_cast(from, own.from)
            || workspace.has_cast(own.from, from);
        (!is_related).then_some((index, Reason::Unrelated(other)))
    })?;
    let alike = workspace.terms.replace(parent, &[index as u32], cast);
    let rules = workspace.rules_for(RuleSet::Up, alike);
    let moves = |rule| workspace.apply_unconditional(rule, alike).is_some();
    rules.iter().any(moves).then_some(reason)
}

/// Finds the open condition that holds a cast back, where `other`, beside it in `parent`, has no
/// cast but may equal one. In `↑n < 2 ^ k - 3`, that condition is `3 ≤ 2 ^ k`.
fn hidden_condition(
    workspace: &mut Workspace,
    position: CastPosition,
    parent: Term,
    other: Term,
    [from, to]: [Term; 2],
) -> Option<Reason> {
    let small = match in_smaller_type(workspace, position, other, [from, to]) {
        Ok(small) => small,
        Err(reason) => return reason,
    };
    let terms = &mut workspace.terms;
    let own = *position.path.last()?;
    let cast = terms.cast(from, to, small);
    let spelled = terms.map_items(parent, |_, item, _| if item == other { cast } else { item });
    let spine = [spelled, terms.at(spelled, &[own])?];
    nearest::unmet(workspace, position.hyps, &spine, &[own]).filter(Reason::is_obstacle)
}

/// Rewrites a term of numerals, casts and operations in the type `to`, such as `2 ^ k - 1`, as a
/// term in `from` whose cast it is. If an open condition prevents that, the error holds it.
fn in_smaller_type(
    workspace: &mut Workspace,
    position: CastPosition,
    term: Term,
    [from, to]: [Term; 2],
) -> Result<Term, Option<Reason>> {
    let terms = &mut workspace.terms;
    match terms.view(term) {
        Expr::Numeral { digits, .. } => return Ok(terms.list(&[sym::NUMERAL, digits, from])),
        Expr::Cast { from: source, operand, .. } if source == from => return Ok(operand),
        _ => {}
    }
    // `small` becomes the operation in `from`, and `spelled` the operation in `to` on casts. An
    // operation has its type as item 1.
    let mut small = terms.owned_items(term);
    let mut spelled = small.clone();
    let own = (2..small.len()).filter(|&index| terms.operand_type(term, index) == Some(to));
    let own: Vec<usize> = own.collect();
    let Some(&first) = own.first().filter(|_| small[1] == to) else { return Err(None) };
    for index in own {
        small[index] = in_smaller_type(workspace, position, small[index], [from, to])?;
        spelled[index] = workspace.terms.cast(from, to, small[index]);
    }
    small[1] = from;
    let spine = [workspace.terms.list(&spelled), spelled[first]];
    match nearest::unmet(workspace, position.hyps, &spine, &[first as u32]) {
        Some(Reason::Unmet { lemma, instances, mut conditions }) if instances.is_empty() => {
            conditions.retain(|&condition| !position.proves(workspace, condition));
            match conditions.is_empty() {
                true => Ok(workspace.terms.list(&small)),
                false => Err(Some(Reason::Unmet { lemma, instances, conditions })),
            }
        }
        _ => Err(None),
    }
}

/// Whether a term of type `ty` is built from casts and numerals alone.
fn is_all_casts(terms: &Terms, term: Term, ty: Term) -> bool {
    if terms.as_cast(term).is_some() || terms.as_numeral(term).is_some() {
        return true;
    }
    let mut operands = terms.operands(term);
    let counts = |index| terms.operand_type(term, index).is_none_or(|expected| expected == ty);
    match terms.evident_type(term) {
        Some(_) if !terms.has_binder(term) => {
            operands.all(|(index, operand)| !counts(index) || is_all_casts(terms, operand, ty))
        }
        _ => terms.casts(term) > 0,
    }
}
