//! Matches patterns against terms, up to names and η, and instantiates them.
//!
//! Matching `↑?a + ↑?b` against `↑m + ↑(n * 2)` gives the *binding* `?a := m, ?b := n * 2`. Both
//! engines and the checker use this one matcher. Three rules keep it sound:
//!
//! - A variable's value never mentions a binder of the pattern, so no match captures a variable.
//! - `?f x`, where the pattern binds `x`, is a higher-order pattern. Matching `∑ x ∈ s, ↑(?f x)`
//!   against `∑ i ∈ s, ↑(i + 1)` gives `?f := λ i, i + 1`.
//! - No variable stands for a type that is not known in full.

use smallvec::SmallVec;

use crate::term::{Binder, Kind, Term, Terms, sym};

/// The values of a lemma's or instance's variables, by position.
pub(crate) type Binding = SmallVec<[Option<Term>; 8]>;

/// A binding of `vars` variables, none of which has a value yet.
pub(crate) fn unbound(vars: usize) -> Binding {
    Binding::from_elem(None, vars)
}

/// The binders of the term that a match has entered, innermost first.
#[derive(Clone, Copy)]
pub(crate) struct EnteredBinders<'a> {
    name: Term,
    ty: Term,
    outer: Option<&'a EnteredBinders<'a>>,
    depth: u32,
}

impl<'a> EnteredBinders<'a> {
    pub fn new(name: Term, ty: Term, outer: Option<&'a EnteredBinders<'a>>) -> Self {
        Self { name, ty, outer, depth: depth_of(outer) + 1 }
    }
}

fn depth_of(entered: Option<&EnteredBinders>) -> u32 {
    entered.map_or(0, |entered| entered.depth)
}

/// Extends `binding` so that `pattern` becomes `term`. On failure, `binding` is unusable.
pub(crate) fn matches(terms: &mut Terms, pattern: Term, term: Term, binding: &mut Binding) -> bool {
    matches_under(terms, pattern, term, binding, None)
}

/// As [`matches()`], for subterms of a pattern and a term that lie under the binders `entered`.
pub(crate) fn matches_under(
    terms: &mut Terms,
    pattern: Term,
    term: Term,
    binding: &mut Binding,
    entered: Option<&EnteredBinders>,
) -> bool {
    if !terms.has_meta(pattern) {
        return terms.same(pattern, term);
    }
    if let Kind::Meta(index) = terms.kind(pattern) {
        let value = terms.unshift(term, depth_of(entered));
        return value.is_some_and(|value| bind(terms, index, value, binding));
    }
    if let Some(binder) = terms.as_binder(pattern) {
        return matches_binder(terms, binder, term, binding, entered);
    }
    if let Kind::Meta(index) = terms.kind(terms.head(pattern)) {
        return matches_applied(terms, index, pattern, term, binding, entered);
    }
    if terms.head(pattern) != terms.head(term) {
        // A `λ` may have the pattern's head after η-reduction.
        let reduced = if terms.as_binder(term).is_some() { terms.canonical(term) } else { term };
        return terms.head(pattern) == terms.head(reduced)
            && matches_under(terms, pattern, reduced, binding, entered);
    }
    let head = terms.head(pattern);
    let len = terms.items(pattern).len();
    len == terms.items(term).len()
        && (1..len).all(|index| {
            let pattern = terms.items(pattern)[index];
            let term = terms.items(term)[index];
            let binds_unknown_type =
                terms.has_unknown(term) && terms.is_fixed(head, index) && terms.has_meta(pattern);
            !binds_unknown_type && matches_under(terms, pattern, term, binding, entered)
        })
}

/// Gives the variable `index` its value, or checks that it has that value already.
fn bind(terms: &mut Terms, index: u32, value: Term, binding: &mut Binding) -> bool {
    let bound = *binding[index as usize].get_or_insert(value);
    terms.same(bound, value)
}

/// Matches a binder. A `∀` also matches a `→`, and a `λ` matches any function, by η-expansion.
fn matches_binder(
    terms: &mut Terms,
    pattern: Binder,
    term: Term,
    binding: &mut Binding,
    entered: Option<&EnteredBinders>,
) -> bool {
    let (name, ty, body) = match (pattern.head, &*terms.owned_items(term)) {
        (head, &[other, name, ty, body]) if head == other => (name, ty, body),
        (sym::FORALL, &[sym::ARROW, ty, result]) => (pattern.name, ty, terms.shift(result, 1)),
        (sym::LAMBDA, _) => {
            let Some(ty) = instantiate_under(terms, pattern.ty, binding, depth_of(entered)) else {
                return false;
            };
            let function = terms.shift(term, 1);
            let variable = terms.var(0);
            (pattern.name, ty, terms.apply(function, &[variable]))
        }
        _ => return false,
    };
    matches_under(terms, pattern.ty, ty, binding, entered)
        && matches_under(
            terms,
            pattern.body,
            body,
            binding,
            Some(&EnteredBinders::new(name, ty, entered)),
        )
}

/// Matches `?f a …`. If the arguments are bound variables, `?f` becomes a `λ` over them. Otherwise
/// the pattern must have all its values already, or match the term item by item.
fn matches_applied(
    terms: &mut Terms,
    function: u32,
    pattern: Term,
    term: Term,
    binding: &mut Binding,
    entered: Option<&EnteredBinders>,
) -> bool {
    let items = terms.owned_items(pattern);
    let bound_variable = |&item: &Term| match terms.kind(item) {
        Kind::Var(index) if index < depth_of(entered) => Some(index),
        _ => None,
    };
    if let Some(variables) = items[1..].iter().map(bound_variable).collect::<Option<Vec<_>>>() {
        let value = abstracted(terms, term, &variables, entered);
        return value.is_some_and(|value| bind(terms, function, value, binding));
    }
    if let Some(instance) = instantiate_under(terms, pattern, binding, depth_of(entered)) {
        return terms.same(instance, term);
    }
    let Some((function, arguments)) = terms.split_arguments(term, items.len() - 1) else {
        return false;
    };
    let parts = std::iter::once(function).chain(arguments);
    items.iter().zip(parts).all(|(&item, part)| matches_under(terms, item, part, binding, entered))
}

/// The function of `variables` whose body is `term`, if `term` uses no other entered binder.
fn abstracted(
    terms: &mut Terms,
    term: Term,
    variables: &[u32],
    entered: Option<&EnteredBinders>,
) -> Option<Term> {
    let depth = depth_of(entered);
    // Renumbers `term`, which lies outside the `outside` innermost entered binders, so that it can
    // stand under new `λ`s for the first `count` of `variables`.
    let rebind = |terms: &mut Terms, term: Term, outside: u32, count: usize| {
        terms.renumber(term, |index| match (index + outside).checked_sub(depth) {
            Some(free) => Some(free + count as u32),
            None => variables[..count]
                .iter()
                .rev()
                .position(|&v| v == index + outside)
                .map(|p| p as u32),
        })
    };
    let mut function = rebind(terms, term, 0, variables.len())?;
    for (count, &variable) in variables.iter().enumerate().rev() {
        let binder =
            std::iter::successors(entered, |binder| binder.outer).nth(variable as usize)?;
        let ty = rebind(terms, binder.ty, variable + 1, count)?;
        function = terms.lambda(binder.name, ty, function);
    }
    Some(function)
}

/// Whether `term` is `pattern`, but for the names of binders, and with a subterm in the place of
/// each variable that `accepts` allows for the variable's index. This compares syntax only.
pub(crate) fn fits(
    terms: &Terms,
    pattern: Term,
    term: Term,
    accepts: &impl Fn(usize, Term) -> bool,
) -> bool {
    match terms.kind(pattern) {
        Kind::Meta(index) => accepts(index as usize, term),
        Kind::List => {
            let (parts, items) = (terms.items(pattern), terms.items(term));
            let is_name = |at| at == 1 && terms.as_binder(pattern).is_some();
            let fits_at =
                |at: usize| crate::limits::deeper(|| fits(terms, parts[at], items[at], accepts));
            parts.len() == items.len() && (0..parts.len()).all(|at| is_name(at) || fits_at(at))
        }
        _ => pattern == term,
    }
}

/// The number of arguments that `term` has beyond those of `pattern`: a lemma about `⇑f` also
/// rewrites `⇑f x`.
pub(crate) fn extra_arguments(terms: &Terms, pattern: Term, term: Term) -> usize {
    if terms.head(pattern) != terms.head(term) {
        return 0;
    }
    terms.items(term).len().saturating_sub(terms.items(pattern).len().max(1))
}

/// `pattern` with the values of its variables, if all are bound.
pub(crate) fn instantiate(terms: &mut Terms, pattern: Term, binding: &Binding) -> Option<Term> {
    instantiate_under(terms, pattern, binding, 0)
}

/// `pattern` with the values of those variables that are bound. The others stay.
pub(crate) fn instantiate_partly(terms: &mut Terms, pattern: Term, binding: &Binding) -> Term {
    Instantiator { binding, has_unbound: false }.term(terms, pattern, 0)
}

/// As [`instantiate`], for a subterm that lies under `depth` binders of the pattern.
fn instantiate_under(
    terms: &mut Terms,
    pattern: Term,
    binding: &Binding,
    depth: u32,
) -> Option<Term> {
    let mut instantiator = Instantiator { binding, has_unbound: false };
    let term = instantiator.term(terms, pattern, depth);
    (!instantiator.has_unbound).then_some(term)
}

/// Substitutes a binding into a pattern, and β-reduces where an applied variable becomes a `λ`.
struct Instantiator<'a> {
    binding: &'a Binding,
    /// Whether a variable without a value was met.
    has_unbound: bool,
}

impl Instantiator<'_> {
    fn term(&mut self, terms: &mut Terms, pattern: Term, depth: u32) -> Term {
        if !terms.has_meta(pattern) {
            return pattern;
        }
        if let Kind::Meta(index) = terms.kind(pattern) {
            let value = self.binding[index as usize];
            self.has_unbound |= value.is_none();
            return value.map_or(pattern, |value| terms.shift(value, depth));
        }
        if let Some(Binder { head, name, ty, body }) = terms.as_binder(pattern) {
            let name = self.matched_name(terms, body).unwrap_or(name);
            let ty = self.term(terms, ty, depth);
            let body = self.term(terms, body, depth + 1);
            return match head {
                sym::FORALL => terms.forall(name, ty, body),
                _ => terms.lambda(name, ty, body),
            };
        }
        let mut items = terms.owned_items(pattern);
        let head = items[0];
        for item in &mut items {
            *item = self.term(terms, *item, depth);
        }
        if items[0] == head { terms.list(&items) } else { terms.beta(items[0], &items[1..]) }
    }

    /// The goal's own name for the variable of a pattern's binder, so that a rewrite keeps that
    /// name. If `body` holds `?f x`, it is the name in the `λ` that `?f` has matched.
    fn matched_name(&self, terms: &Terms, body: Term) -> Option<Term> {
        let items = terms.items(body);
        if let [function, argument, ..] = *items
            && let (Kind::Meta(index), Kind::Var(0)) = (terms.kind(function), terms.kind(argument))
        {
            return Some(terms.as_lambda(self.binding[index as usize]?)?.name);
        }
        let inside = items.iter().filter(|&&item| terms.as_binder(item).is_none());
        inside.into_iter().find_map(|&item| self.matched_name(terms, item))
    }
}
