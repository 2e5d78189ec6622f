//! Why each cast of a normal form is still there.

mod nearest;
mod values;
mod words;

pub use words::StuckCast;
pub(crate) use words::{describe, display_at, lines};

use crate::limits;
use crate::rewrite::{RuleSet, Workspace};
use crate::term::{Path, Term, Terms, sym};
use crate::theory::{Hypothesis, LemmaId};
use values::Place;

/// A cast that remains. Its terms lie under the binders along `path`, except for `above`.
#[derive(Clone, Debug)]
pub(crate) struct Stuck {
    pub path: Path,
    pub cast: Term,
    pub from: Term,
    /// The type that it casts to: [`sym::CAST_FN`] for a function, [`sym::CAST_SORT`] for a type.
    pub to: Term,
    /// `None` at the root.
    pub above: Option<Above>,
    pub reason: Reason,
}

/// The application that a cast is an operand of. A `λ` between them is passed over, as in a sum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Above {
    /// The whole application. Its head is the operator, and its skeleton has the types too.
    pub term: Term,
    /// The length of the path to it. The next entry of the cast's path is the operand's index.
    pub depth: usize,
}

/// From the reason that a user can do most about to the one that needs nothing done.
#[derive(Clone, Debug)]
pub(crate) enum Reason {
    /// The lemma would move it, given these. With neither, the engine did not choose the lemma.
    Unmet { lemma: LemmaId, instances: Vec<Term>, conditions: Vec<Term> },
    /// No lemma moves it through the operator above.
    NoLemma,
    /// A lemma would move it, if this numeral beside it could be written as a cast like it.
    Numeral(Term),
    /// It could move only with this operand beside it, whose own casts are stuck.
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

/// The casts of a closed term, from left to right, up to [`limits::EXPLAINED_CASTS`] of them.
pub(crate) fn analyze(workspace: &mut Workspace, hyps: &[Hypothesis], term: Term) -> Vec<Stuck> {
    let mut walk =
        Walk { workspace, hyps, path: Path::new(), spine: Vec::new(), found: Vec::new() };
    walk.visit(term);
    walk.found
}

/// The casts of a normal form, each with the reason why it is there.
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
            let place = Place { hyps, root, path: &stuck.path };
            match conditions.iter().find_map(|&it| place.breaking(workspace, it)) {
                Some(values) => described.fails_at(values),
                None if matches!(conditions[..], [only] if place.proves(workspace, only)) => {
                    described.reason += ", which follows, but not in a way that may be used here";
                }
                None => {}
            }
        }
        described
    };
    casts.iter().map(with_values).collect()
}

struct Walk<'a> {
    workspace: &'a mut Workspace,
    hyps: &'a [Hypothesis],
    path: Path,
    /// The terms along `path`, from the root to the current one.
    spine: Vec<Term>,
    found: Vec<Stuck>,
}

impl Walk<'_> {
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

    fn explain(&mut self, cast: Term) -> Stuck {
        let terms = &mut self.workspace.terms;
        let (head, items) = (terms.head(cast), terms.items(cast));
        let (from, to) = (items[1], if head == sym::CAST { items[2] } else { head });
        let mut outward = self.spine[..self.path.len()].iter().enumerate().rev();
        let above = outward.find(|&(_, &term)| terms.as_lambda(term).is_none());
        let above = above.map(|(depth, &term)| Above { term, depth });
        let unmet = nearest::unmet(self.workspace, self.hyps, &self.spine, &self.path);
        let reason = unmet.unwrap_or_else(|| match above {
            Some(above) if head == sym::CAST => {
                let below = &self.path[above.depth..];
                match blocked(&self.workspace.terms, above.term, below, to) {
                    Reason::NoLemma => {
                        held_back(self.workspace, above.term, cast).unwrap_or(Reason::NoLemma)
                    }
                    Reason::Beside(other) if below.len() == 1 => {
                        let place =
                            Place { hyps: self.hyps, root: self.spine[0], path: &self.path };
                        let hidden = hidden(self.workspace, place, above.term, other, [from, to]);
                        hidden.unwrap_or(Reason::Beside(other))
                    }
                    reason => reason,
                }
            }
            _ => Reason::Needed,
        });
        Stuck { path: self.path.clone(), cast, from, to, above, reason }
    }
}

/// Why no lemma so much as matches at `parent`, which has a cast to `to` at the path `below`.
fn blocked(terms: &Terms, parent: Term, below: &[u32], to: Term) -> Reason {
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

/// Where a lemma would move two casts like `cast`, the operand of `parent` that is not like it: a
/// numeral, or a cast from a type that has nothing in common with its source.
fn held_back(workspace: &mut Workspace, parent: Term, cast: Term) -> Option<Reason> {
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
    let moves = |rule| workspace.apply(rule, alike, |_, _, _| false).is_some();
    rules.iter().any(moves).then_some(reason)
}

/// The open condition that holds a cast back, where `other`, beside it in `parent`, has no cast but
/// may equal one.
fn hidden(
    workspace: &mut Workspace,
    place: Place,
    parent: Term,
    other: Term,
    [from, to]: [Term; 2],
) -> Option<Reason> {
    let small = match lowered(workspace, place, other, [from, to]) {
        Ok(small) => small,
        Err(reason) => return reason,
    };
    let (terms, own) = (&mut workspace.terms, *place.path.last()?);
    let cast = terms.cast(from, to, small);
    let spelled = terms.map_items(parent, |_, item, _| if item == other { cast } else { item });
    let spine = [spelled, terms.at(spelled, &[own])?];
    nearest::unmet(workspace, place.hyps, &spine, &[own]).filter(Reason::is_obstacle)
}

/// A term of numerals and operations in `to`, such as `2 ^ k - 1`, as the same term in `from`. The
/// error holds the open condition that keeps it from being the cast of that, if there is one.
fn lowered(
    workspace: &mut Workspace,
    place: Place,
    term: Term,
    [from, to]: [Term; 2],
) -> Result<Term, Option<Reason>> {
    let terms = &mut workspace.terms;
    if let Some((digits, _)) = terms.as_numeral(term) {
        return Ok(terms.list(&[sym::NUMERAL, digits, from]));
    } else if let Some(cast) = terms.as_cast(term).filter(|cast| cast.from == from) {
        return Ok(cast.operand);
    }
    let (mut small, mut spelled) = (terms.owned_items(term), terms.owned_items(term));
    let own = (2..small.len()).filter(|&index| terms.operand_type(term, index) == Some(to));
    let own: Vec<usize> = own.collect();
    let Some(&first) = own.first().filter(|_| small[1] == to) else { return Err(None) };
    for index in own {
        small[index] = lowered(workspace, place, small[index], [from, to])?;
        spelled[index] = workspace.terms.cast(from, to, small[index]);
    }
    small[1] = from;
    let spine = [workspace.terms.list(&spelled), spelled[first]];
    match nearest::unmet(workspace, place.hyps, &spine, &[first as u32]) {
        Some(Reason::Unmet { lemma, instances, mut conditions }) if instances.is_empty() => {
            conditions.retain(|&condition| !place.proves(workspace, condition));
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
    let counts = |index| terms.operand_type(term, index).is_none_or(|wanted| wanted == ty);
    match terms.evident_type(term) {
        Some(_) if !terms.has_binder(term) => {
            operands.all(|(index, operand)| !counts(index) || is_all_casts(terms, operand, ty))
        }
        _ => terms.casts(term) > 0,
    }
}
