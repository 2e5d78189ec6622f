//! Facts: lemmas that tell arithmetic about a type or a shape, such as `0 < n !`.
//!
//! A fact never rewrites. It has *triggers*, as a quantifier does in an SMT solver: wherever a
//! subterm matches a trigger, arithmetic may assume the fact at those values. The trigger of
//! `0 < n !` is `n !`, so a goal that mentions `(k + 1)!` gets `0 < (k + 1)!`.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::signatures::{Meaning, Signatures};
use crate::error::{Result, refuse};
use crate::term::{Expr, Items, Kind, Term, Terms, sym};

/// A proposition that holds for all values of its variables that meet its instances.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Fact {
    pub name: String,
    /// The number of its variables.
    pub vars: usize,
    pub instances: Vec<Term>,
    /// The conclusion, with a `→` for each premise.
    pub statement: Term,
    /// Each trigger is a list of patterns that, matched in order, give every variable a value.
    pub triggers: Vec<Items>,
}

impl Fact {
    /// Makes a fact and chooses its triggers. Fails if no trigger gives every variable a value.
    pub fn new(
        terms: &mut Terms,
        name: &str,
        vars: &[Term],
        instances: Vec<Term>,
        premises: &[Term],
        conclusion: Term,
    ) -> Result<Self> {
        // The left side of an `↔` is what the fact explains, so only that side triggers it.
        let subject = match terms.view(conclusion) {
            Expr::Iff(left, _) => left,
            _ => conclusion,
        };
        let triggers = choose_triggers(terms, vars, premises, subject)?;
        let statement =
            premises.iter().rfold(conclusion, |rest, &premise| terms.arrow(premise, rest));
        Ok(Self { name: name.to_owned(), vars: vars.len(), instances, statement, triggers })
    }
}

/// Prefers triggers of one pattern that holds all the variables. In order, such a pattern is a cast
/// from a type that is no number type, an outermost part that is not linear arithmetic, or a
/// product. If there is none, all the outermost parts together form one trigger.
fn choose_triggers(
    terms: &Terms,
    vars: &[Term],
    premises: &[Term],
    subject: Term,
) -> Result<Vec<Items>> {
    let occurs_in = |parts: &[Term], sought: Term| {
        parts.iter().any(|&part| terms.any(part, &mut |it| it == sought))
    };
    let has_all_vars = |parts: &[Term]| vars.iter().all(|&var| occurs_in(parts, var));
    let is_applied_variable = |part: Term| terms.has_meta(terms.head(part));
    let [plain, with_products] = [false, true].map(|with_products| {
        let mut found = Items::new();
        for &proposition in premises.iter().chain([&subject]) {
            parts(terms, proposition, with_products, &mut found);
        }
        found
    });
    for candidates in [&foreign_casts(terms, subject), &plain, &with_products] {
        let suffices = |&&part: &&Term| !is_applied_variable(part) && has_all_vars(&[part]);
        let singles = candidates.iter().filter(suffices).map(|&part| Items::from_slice(&[part]));
        let triggers: Vec<Items> = singles.collect();
        if !triggers.is_empty() {
            return Ok(triggers);
        }
    }
    let (mut together, mut applied): (Items, Items) =
        with_products.iter().copied().partition(|&part| !is_applied_variable(part));
    // `?f ?a` shows no type, so an earlier pattern has to give `?f` its value.
    applied.retain(|part| occurs_in(&together, terms.head(*part)));
    together.extend(applied);
    if together.is_empty() || !has_all_vars(&together) {
        refuse!(
            "each variable of a fact must occur under a function, a predicate or a cast, \
             so that a goal can give it a value"
        );
    }
    Ok(vec![together])
}

/// The casts in `pattern` from types that are no number types, such as `Fin n`.
fn foreign_casts(terms: &Terms, pattern: Term) -> Items {
    let mut casts = Items::new();
    terms.any(pattern, &mut |part| {
        let is_foreign =
            terms.as_cast(part).is_some_and(|it| !sym::NUMBER_TYPES.contains(&it.from));
        if is_foreign && !casts.contains(&part) {
            casts.push(part);
        }
        false
    });
    // A fact about `↑(Fin.succ i)` should not be triggered wherever `↑i` occurs.
    let is_compound =
        |&cast: &Term| terms.as_cast(cast).is_some_and(|it| !terms.items(it.operand).is_empty());
    if casts.iter().any(is_compound) {
        casts.retain(|cast| is_compound(cast));
    }
    casts
}

/// Collects the outermost parts of a pattern that linear arithmetic does not see through. A product
/// of two unknowns counts as such a part only `with_products`.
fn parts(terms: &Terms, pattern: Term, with_products: bool, found: &mut Items) {
    use sym::*;
    let is_number =
        |ty: Term| NUMBER_TYPES.contains(&ty) || matches!(terms.kind(ty), Kind::Meta(_));
    let is_transparent = match *terms.items(pattern) {
        [] | [NUMERAL | FORALL | EXISTS | LAMBDA, ..] => return,
        [AND | OR | IFF | ARROW | NOT | ADD | NEG, ..] => true,
        [EQ | NE | LT | LE | GT | GE, ty, _, _] => is_number(ty),
        [CAST, from, _, _] => NUMBER_TYPES.contains(&from),
        [SUB, ty, _, _] => matches!(ty, INT | RAT | REAL),
        [MUL, _, a, b] => !with_products || terms.head(a) == NUMERAL || terms.head(b) == NUMERAL,
        _ => false,
    };
    if is_transparent {
        terms.operands(pattern).for_each(|(_, it)| parts(terms, it, with_products, found));
    } else if !found.contains(&pattern) {
        found.push(pattern);
    }
}

/// The facts of a theory.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Facts {
    all: Vec<Fact>,
    by_name: FxHashMap<String, Vec<usize>>,
    /// The position of a fact and of one of its triggers, by the head of the trigger's first
    /// pattern.
    by_head: FxHashMap<Term, Vec<(usize, usize)>>,
}

impl Facts {
    pub fn add(&mut self, terms: &Terms, fact: Fact) {
        let id = self.all.len();
        self.by_name.entry(fact.name.clone()).or_default().push(id);
        for (trigger, patterns) in fact.triggers.iter().enumerate() {
            self.by_head.entry(terms.head(patterns[0])).or_default().push((id, trigger));
        }
        self.all.push(fact);
    }

    pub fn all(&self) -> &[Fact] {
        &self.all
    }

    pub fn named(&self, name: &str) -> impl Iterator<Item = &Fact> {
        self.by_name.get(name).into_iter().flatten().map(|&id| &self.all[id])
    }

    /// The positions of each fact and trigger whose first pattern has this head.
    pub fn triggered_by(&self, head: Term) -> &[(usize, usize)] {
        self.by_head.get(&head).map_or(&[], Vec::as_slice)
    }
}

/// Whether `term` is a `→` whose conclusion may have no meaning without its premise. Arithmetic
/// does not look into such a term.
///
/// Proofs and instances are erased, so `∀ h : 0 < n, ↑(⟨0, by omega⟩ : Fin n) = 0` is a `→` too. A
/// fact about that element of `Fin n` would yield `0 < n`, without the premise having been proved.
pub(crate) fn rests_on_premise(terms: &Terms, signatures: &Signatures, term: Term) -> bool {
    let Expr::Arrow { domain, codomain: conclusion } = terms.view(term) else { return false };
    let premise = terms.conclusion(domain);
    let is_class = signatures.headed(terms.head(premise)).map(|it| it.meaning == Meaning::Class);
    is_class.unwrap_or(terms.is_opaque(premise))
        || terms.has_proof(conclusion)
        || terms.has_opaque(conclusion)
}
