//! Tells whether a saved term and one of today are two readings of the same Lean text.
//!
//! The two terms are compared from their roots down. Where both apply the same function, their
//! arguments must agree in order. So `(< ℕ m n)` does not agree with `(< ℕ n m)`: that goal was edited.
//! Where they differ, one of them must be a part that its reader did not fully understand, and both
//! must account for the same [tokens](super::tokens) of the source. So `(normSq z)`, with a function
//! that now has another signature, agrees with `(⇑ F normSq z)`.
//!
//! Nothing here is trusted. A wrong answer can only make the checker refuse a result, or accept a
//! proof that it has itself replayed on today's goal.

use rustc_hash::FxHashMap;

use super::tokens::{SourceTokens, text_of};
use crate::check::{Checker, is_def_eq};
use crate::term::item::BINDER_TYPE;
use crate::term::{Expr, Items, Term, Terms, sym};

/// What has been learned about the spellings of one goal.
pub(super) struct Alignment {
    source: SourceTokens,
    /// The answers of [`Alignment::agrees`] so far.
    cache: FxHashMap<(Term, Term, Casts), bool>,
    examples: Vec<Example>,
}

/// Whether one reading may have casts at a place where the other has none. Lean inserts casts by
/// the expected type, so that is the case wherever one of the two does not know that type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Casts {
    Same,
    MayDiffer,
}

/// A saved application, how it is spelled today, and what each of its arguments has become.
#[derive(Clone)]
struct Example {
    saved: Term,
    today: Term,
    arguments: Vec<Option<Term>>,
}

impl Alignment {
    pub fn new(source: &str) -> Self {
        Self {
            source: SourceTokens::new(source),
            cache: FxHashMap::default(),
            examples: Vec::new(),
        }
    }

    pub fn agrees(&mut self, checker: &mut Checker, saved: Term, today: Term) -> bool {
        self.agrees_with(checker, saved, today, Casts::Same)
    }

    fn agrees_with(
        &mut self,
        checker: &mut Checker,
        saved: Term,
        today: Term,
        casts: Casts,
    ) -> bool {
        if saved == sym::UNKNOWN || today == sym::UNKNOWN || checker.terms.same(saved, today) {
            return true;
        }
        if let Some(&answer) = self.cache.get(&(saved, today, casts)) {
            return answer;
        }
        let answer = self.roots_agree(checker, saved, today, casts);
        self.cache.insert((saved, today, casts), answer);
        answer
    }

    fn roots_agree(
        &mut self,
        checker: &mut Checker,
        saved: Term,
        today: Term,
        casts: Casts,
    ) -> bool {
        match (checker.terms.view(saved), checker.terms.view(today)) {
            (Expr::Ascription { ty, term }, _) => {
                let is_other_number_type = |found| {
                    found != ty && [found, ty].iter().all(|it| sym::NUMBER_TYPES.contains(it))
                };
                !checker.type_of(today).is_some_and(is_other_number_type)
                    && self.agrees_with(checker, term, today, Casts::MayDiffer)
            }
            (_, Expr::Ascription { term, .. }) => {
                self.agrees_with(checker, saved, term, Casts::MayDiffer)
            }
            (Expr::Cast { operand, .. }, _)
                if casts == Casts::MayDiffer
                    && self.agrees_with(checker, operand, today, casts) =>
            {
                true
            }
            (_, Expr::Cast { operand, .. })
                if casts == Casts::MayDiffer
                    && self.agrees_with(checker, saved, operand, casts) =>
            {
                true
            }
            // `∀ h : p, q` becomes `p → q` once the only use of `h` is left out.
            (Expr::Forall(binder), Expr::Arrow { domain, codomain }) => {
                let body = checker.terms.shift(codomain, 1);
                self.agrees(checker, binder.ty, domain) && self.agrees(checker, binder.body, body)
            }
            _ if has_same_function(checker, saved, today) => {
                self.items_agree(checker, saved, today)
            }
            _ => {
                // The source need not write `⇑` or `↥`, so only one reading may have them.
                let bare_saved = without_coercion(checker.terms, saved);
                let bare_today = without_coercion(checker.terms, today);
                let has_coercion = (bare_saved, bare_today) != (saved, today);
                self.is_respelled(checker, saved, today)
                    || has_coercion && self.agrees_with(checker, bare_saved, bare_today, casts)
            }
        }
    }

    fn items_agree(&mut self, checker: &mut Checker, saved: Term, today: Term) -> bool {
        let terms = &*checker.terms;
        let lacks_types = |term| terms.is_opaque(term) || terms.items(term).contains(&sym::UNKNOWN);
        let casts =
            if lacks_types(saved) || lacks_types(today) { Casts::MayDiffer } else { Casts::Same };
        let first = first_compared_item(terms, saved);
        let head = terms.head(today);
        let pairs = terms.owned_items(saved).into_iter().zip(terms.owned_items(today));
        pairs.enumerate().skip(first).all(|(index, (saved, today))| {
            let is_type = checker.terms.is_fixed(head, index) && head != sym::NUMERAL;
            is_type && may_be_same_type(checker.terms, saved, today)
                || self.agrees_with(checker, saved, today, casts)
        })
    }

    /// Whether two terms with different roots are readings of the same text. If so, remembers what
    /// has become of the saved arguments.
    fn is_respelled(&mut self, checker: &mut Checker, saved: Term, today: Term) -> bool {
        let may_differ = is_outdated(checker, saved)
            || is_partly_understood(checker.terms, saved)
            || is_partly_understood(checker.terms, today);
        if !may_differ || !self.source.are_shared(checker, saved, today) {
            return false;
        }
        let candidates = direct_arguments(checker.terms, today);
        let mut arguments = Vec::new();
        let mut last = 0;
        for argument in direct_arguments(checker.terms, saved) {
            // The arguments are mostly in the same order, so the search goes on where it ended.
            let mut positions = (last..candidates.len()).chain(0..last);
            let found = positions
                .find(|&at| self.agrees_with(checker, argument, candidates[at], Casts::MayDiffer));
            last = found.unwrap_or(last);
            arguments.push(found.map(|at| candidates[at]));
        }
        if checker.terms.head(saved) != sym::CAST_FN {
            self.examples.push(Example { saved, today, arguments });
        }
        true
    }

    /// Today's spelling of a saved term that a step brings in. That is a subterm of the goal which
    /// agrees with it, or else it follows an earlier example of the same function.
    pub fn respelled(&mut self, checker: &mut Checker, saved: Term) -> Term {
        let goal = checker.goal;
        let roots = goal.hyps.iter().map(|hyp| hyp.proposition).chain([goal.term]);
        let roots = roots.chain(goal.vars.iter().map(|&(_, ty)| ty));
        let parts: Vec<Term> = roots.flat_map(|root| closed_parts(checker.terms, root)).collect();
        self.respelled_among(checker, saved, &parts)
    }

    fn respelled_among(&mut self, checker: &mut Checker, saved: Term, parts: &[Term]) -> Term {
        if parts.contains(&saved) {
            return saved;
        }
        let may_have_changed = is_outdated(checker, saved) || checker.terms.has_unknown(saved);
        if may_have_changed && saved != sym::UNKNOWN {
            let is_candidate = |part: &&Term| **part != sym::UNKNOWN;
            if let Some(&part) =
                parts.iter().filter(is_candidate).find(|&&it| self.agrees(checker, saved, it))
            {
                return part;
            }
        }
        let mut items = checker.terms.owned_items(saved);
        let first = first_compared_item(checker.terms, saved);
        for item in items.iter_mut().skip(first) {
            *item = self.respelled_among(checker, *item, parts);
        }
        let terms = &mut *checker.terms;
        let is_alike = |example: &&Example| {
            terms.head(example.saved) == terms.head(saved)
                && terms.items(example.saved).len() == items.len()
        };
        match self.examples.iter().find(is_alike).filter(|_| may_have_changed) {
            Some(example) => {
                let pairs = example.arguments.iter().zip(items.iter().skip(1));
                let pairs: Vec<_> = pairs.filter_map(|(&old, &new)| Some((old?, new))).collect();
                replaced(terms, example.today, &pairs)
            }
            None if items.is_empty() => saved,
            None => terms.list(&items),
        }
    }
}

/// `f x` for `⇑f x`, and `s` for `↥s`. Any other term is returned as it is.
fn without_coercion(terms: &mut Terms, term: Term) -> Term {
    match *terms.owned_items(term) {
        [sym::CAST_FN | sym::CAST_SORT, _, operand, ref arguments @ ..] => {
            terms.apply(operand, arguments)
        }
        _ => term,
    }
}

/// The first item of `term` that is compared. Its head is not, and nor is the name of a binder.
fn first_compared_item(terms: &Terms, term: Term) -> usize {
    if terms.as_binder(term).is_some() { BINDER_TYPE } else { 1 }
}

/// Whether both terms apply one function in one way, so that they can be compared item by item.
fn has_same_function(checker: &mut Checker, saved: Term, today: Term) -> bool {
    let terms = &*checker.terms;
    let saved_head = terms.head(saved);
    let today_head = terms.head(today);
    if terms.items(saved).len() != terms.items(today).len() {
        false
    } else if saved_head == today_head {
        saved_head == sym::CAST_FN || terms.is_opaque(saved) || !is_outdated(checker, saved)
    } else {
        let are_constants =
            [saved_head, today_head].iter().all(|&head| matches!(terms.view(head), Expr::Constant));
        are_constants && text_of(terms, saved_head) == text_of(terms, today_head)
    }
}

/// Whether two types may differ only by how far their readers inferred and unfolded them, as
/// `Fin 2 → Fin 2 → ℝ` and `Matrix (Fin 2) (Fin 2) ℝ` do. Two named types such as `ℤ` and `ℝ` may not.
fn may_be_same_type(terms: &Terms, saved: Term, today: Term) -> bool {
    let is_name = |ty| terms.items(ty).is_empty();
    let differ_in_root = terms.head(saved) != terms.head(today);
    is_partly_understood(terms, saved)
        || is_partly_understood(terms, today)
        || differ_in_root && !(is_name(saved) && is_name(today))
}

/// Whether `term` has opaque text or an unknown type in it.
fn is_partly_understood(terms: &Terms, term: Term) -> bool {
    terms.has_opaque(term) || terms.has_unknown(term)
}

/// Whether the root of a saved term is opaque text, or does not fit today's signature of its function.
fn is_outdated(checker: &mut Checker, saved: Term) -> bool {
    let head = checker.terms.head(saved);
    if let (sym::CAST_FN, &[_, function, ..]) = (head, checker.terms.arguments(saved)) {
        return is_outdated(checker, function);
    }
    if !matches!(checker.terms.view(head), Expr::Constant) || sym::is_reserved(head) {
        return head == sym::ASCRIBE;
    }
    let Some(constant) = checker.theory.signatures.headed(head) else { return true };
    let arguments = Items::from_slice(checker.terms.arguments(saved));
    arguments.len() != constant.values().count()
        || (1..).zip(arguments).any(|(index, argument)| {
            let types = checker.type_of(argument).zip(checker.expected_type(saved, index));
            types.is_some_and(|(found, ty)| ty != sym::TYPE && !is_def_eq(checker.terms, found, ty))
        })
}

/// The arguments of an application, with those of the bundled function that it applies.
fn direct_arguments(terms: &Terms, term: Term) -> Vec<Term> {
    match (terms.head(term), terms.arguments(term)) {
        (sym::CAST_FN, &[_, function, ref rest @ ..]) => [terms.arguments(function), rest].concat(),
        (_, arguments) => arguments.to_vec(),
    }
}

/// The subterms of `root` that use none of its binders, the outer ones first.
fn closed_parts(terms: &mut Terms, root: Term) -> Vec<Term> {
    let mut parts = Vec::new();
    let mut waiting = vec![(root, 0)];
    while let Some((term, depth)) = waiting.pop() {
        parts.extend(terms.unshift(term, depth));
        match terms.as_binder(term) {
            Some(binder) => waiting.extend([(binder.body, depth + 1), (binder.ty, depth)]),
            None => waiting.extend(terms.arguments(term).iter().rev().map(|&it| (it, depth))),
        }
    }
    parts
}

/// `term` with the second of each pair in place of the first.
fn replaced(terms: &mut Terms, term: Term, pairs: &[(Term, Term)]) -> Term {
    match pairs.iter().find(|pair| pair.0 == term) {
        Some(&(_, new)) => new,
        None => terms.map_items(term, |terms, item, _| replaced(terms, item, pairs)),
    }
}
