//! Tells whether a saved term and one of today are two readings of the same Lean text.
//!
//! They *agree* if they are the same wherever both are understood. They may differ in a type that
//! one of them does not know, and in a part that one of them keeps as text or that no longer fits
//! the signature of its function. `(normSq z)` agrees with `(⇑ F normSq z)`, but `(< ℕ m n)` does not
//! agree with `(< ℕ n m)`: that goal was edited.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{function_name, has_word, text_of, variables, words};
use crate::check::{Checker, alike};
use crate::term::{Expr, Items, Term, Terms, sym};
use crate::theory::signatures::Role;

/// What has been learned about the spellings of one goal.
pub(super) struct Alignment {
    /// The words of the goal's text.
    source: FxHashSet<String>,
    verdicts: FxHashMap<(Term, Term, Casts), bool>,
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
        let source = words(source).map(str::to_owned).collect();
        Self { source, verdicts: FxHashMap::default(), examples: Vec::new() }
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
        if let Some(&verdict) = self.verdicts.get(&(saved, today, casts)) {
            return verdict;
        }
        let may_differ = Casts::MayDiffer;
        let verdict = match (checker.terms.view(saved), checker.terms.view(today)) {
            (Expr::Ascription { ty, term }, _) => {
                checker.type_of(today).is_none_or(|found| self.agrees(checker, ty, found))
                    && self.agrees_with(checker, term, today, may_differ)
            }
            (_, Expr::Ascription { term, .. }) => {
                self.agrees_with(checker, saved, term, may_differ)
            }
            (Expr::Cast { operand, .. }, _)
                if casts == may_differ && self.agrees_with(checker, operand, today, casts) =>
            {
                true
            }
            (_, Expr::Cast { operand, .. })
                if casts == may_differ && self.agrees_with(checker, saved, operand, casts) =>
            {
                true
            }
            _ if has_same_function(checker, saved, today) => {
                self.items_agree(checker, saved, today)
            }
            _ => self.is_respelled(checker, saved, today),
        };
        self.verdicts.insert((saved, today, casts), verdict);
        verdict
    }

    fn items_agree(&mut self, checker: &mut Checker, saved: Term, today: Term) -> bool {
        let terms = &*checker.terms;
        let is_vague = |term| terms.is_opaque(term) || terms.items(term).contains(&sym::UNKNOWN);
        let casts = if is_vague(saved) || is_vague(today) { Casts::MayDiffer } else { Casts::Same };
        // The name of a binder does not count.
        let first = if terms.as_binder(saved).is_some() { 2 } else { 1 };
        let pairs = terms.owned_items(saved).into_iter().zip(terms.owned_items(today));
        pairs.skip(first).all(|(saved, today)| self.agrees_with(checker, saved, today, casts))
    }

    /// Whether `today` is another spelling of the function at the root of `saved`, with its arguments.
    fn is_respelled(&mut self, checker: &mut Checker, saved: Term, today: Term) -> bool {
        let is_kept = checker.terms.is_opaque(today);
        if !(is_kept || is_outdated(checker, saved))
            || !self.words_agree(checker.terms, saved, today)
            || !variables_agree(checker, saved, today)
        {
            return false;
        }
        let is_notation =
            checker.terms.is_opaque(saved) && function_name(checker.terms, saved).is_none();
        let candidates = match is_notation {
            true => closed_parts(checker.terms, today),
            false => direct_arguments(checker.terms, today),
        };
        let (mut arguments, mut last) = (Vec::new(), 0);
        for argument in direct_arguments(checker.terms, saved) {
            let mut positions = (last..candidates.len()).chain(0..last);
            let found = positions
                .find(|&at| self.agrees_with(checker, argument, candidates[at], Casts::MayDiffer));
            match found {
                // Kept text has its parts in the order of the source.
                Some(at) if at < last && is_kept => return false,
                Some(at) => last = at,
                None if is_kept || !is_value(checker, argument) => {}
                None => return false,
            }
            arguments.push(found.map(|at| candidates[at]));
        }
        if checker.terms.head(saved) != sym::CAST_FN {
            self.examples.push(Example { saved, today, arguments });
        }
        true
    }

    /// Whether the text that either term holds at its root could be that of the other.
    fn words_agree(&self, terms: &Terms, saved: Term, today: Term) -> bool {
        let is_written = |word: &str| self.source.contains(word) || has_word(terms, today, word);
        let is_application = matches!(terms.view(today), Expr::Constant | Expr::Application { .. });
        match (function_name(terms, saved), function_name(terms, today)) {
            (_, Some(name)) if terms.is_opaque(today) && !has_word(terms, saved, name) => false,
            (None, _) if terms.is_opaque(saved) => {
                words(text_of(terms, terms.head(saved))).all(is_written)
            }
            (Some(name), _) if terms.is_opaque(saved) && terms.as_cast(today).is_some() => {
                is_written(name)
            }
            _ if terms.is_opaque(today) => true,
            // A name such as `conj` may stand for a function of another name.
            (Some(name), Some(other)) if name != other => {
                is_application && self.source.contains(name) && !has_word(terms, today, name)
            }
            (name, _) => is_application && name.is_some(),
        }
    }

    /// Today's spelling of a saved term that a step brings in: that of the goal's subterm which agrees
    /// with it, or else that of an earlier example of its function.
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
        let first = if checker.terms.as_binder(saved).is_some() { 2 } else { 1 };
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

/// Whether both terms apply one function in one way, so that they can be compared item by item.
fn has_same_function(checker: &mut Checker, saved: Term, today: Term) -> bool {
    let terms = &*checker.terms;
    let (head, other) = (terms.head(saved), terms.head(today));
    if terms.items(saved).len() != terms.items(today).len() {
        return false;
    }
    match terms.is_opaque(saved) && terms.is_opaque(today) {
        true => text_of(terms, head) == text_of(terms, other),
        false => head == other && (head == sym::CAST_FN || !is_outdated(checker, saved)),
    }
}

/// Whether the root of a saved term is kept text, or does not fit today's signature of its function.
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
            let types = checker.type_of(argument).zip(checker.wanted_type(saved, index));
            types.is_some_and(|(found, ty)| ty != sym::TYPE && !alike(checker.terms, found, ty))
        })
}

/// Whether a term is more than a type, a proof or an instance, which a spelling may leave out.
fn is_value(checker: &mut Checker, term: Term) -> bool {
    match checker.type_of(term) {
        Some(ty) => ty != sym::TYPE && checker.role(ty) == Role::Value,
        None => !matches!(checker.terms.view(term), Expr::Proof),
    }
}

/// Whether each of the two terms mentions the variables that the other has as values.
fn variables_agree(checker: &mut Checker, saved: Term, today: Term) -> bool {
    [(saved, today), (today, saved)].into_iter().all(|(term, other)| {
        let mentioned = variables(checker.terms, other, true);
        let mut own = variables(checker.terms, term, false).into_iter();
        own.all(|variable| mentioned.contains(&variable) || !is_value(checker, variable))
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
    let (mut parts, mut waiting) = (Vec::new(), vec![(root, 0)]);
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
