//! Facts: lemmas that tell arithmetic about a type or a shape, such as `0 < n !`.
//!
//! A fact is used wherever one of its triggers occurs. It never rewrites.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::signatures::{Meaning, Signatures};
use crate::error::{Result, refuse};
use crate::term::{Items, Kind, Term, Terms, sym};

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
    /// A trigger is a part that holds all the variables: a cast from a type that is no number type,
    /// or else an outermost part that is no linear arithmetic, or else a product. Failing those, all
    /// the outermost parts together are one trigger. Of an `↔`, only the left side counts.
    pub fn new(
        terms: &mut Terms,
        name: &str,
        vars: &[Term],
        instances: Vec<Term>,
        premises: &[Term],
        conclusion: Term,
    ) -> Result<Self> {
        let searched = match *terms.items(conclusion) {
            [sym::IFF, left, _] => left,
            _ => conclusion,
        };
        let holds_all = |terms: &Terms, parts: &[Term]| {
            let holds =
                |&var: &Term| parts.iter().any(|&part| terms.any(part, &mut |it| it == var));
            vars.iter().all(holds)
        };
        let [plain, with_products] = [false, true].map(|with_products| {
            let mut found = Items::new();
            for &proposition in premises.iter().chain([&searched]) {
                parts(terms, proposition, with_products, &mut found);
            }
            found
        });
        let is_applied_variable = |part: Term| terms.has_meta(terms.head(part));
        let alone = |all: &Items| -> Vec<Items> {
            let whole =
                all.iter().filter(|&&it| !is_applied_variable(it) && holds_all(terms, &[it]));
            whole.map(|&part| Items::from_slice(&[part])).collect()
        };
        let mut casts = Items::new();
        terms.any(searched, &mut |part| {
            let is_opaque =
                terms.as_cast(part).is_some_and(|it| !sym::NUMBER_TYPES.contains(&it.from));
            casts.extend((is_opaque && !casts.contains(&part)).then_some(part));
            false
        });
        // A fact about `↑(Fin.succ i)` is of no use wherever `↑i` occurs.
        let is_compound = |&cast: &Term| {
            terms.as_cast(cast).is_some_and(|it| !terms.items(it.operand).is_empty())
        };
        if casts.iter().any(is_compound) {
            casts.retain(|cast| is_compound(cast));
        }
        let mut choices = [&casts, &plain, &with_products].into_iter().map(alone);
        let mut triggers = choices.find(|triggers| !triggers.is_empty()).unwrap_or_default();
        if triggers.is_empty() {
            let (mut together, applied): (Items, Items) =
                with_products.iter().copied().partition(|&part| !is_applied_variable(part));
            // `?f ?a` shows no type, so an earlier part has to give `?f`.
            let is_given = |&part: &Term| {
                together.iter().any(|&other| terms.any(other, &mut |it| it == terms.head(part)))
            };
            let applied: Items = applied.into_iter().filter(is_given).collect();
            together.extend(applied);
            if together.is_empty() || !holds_all(terms, &together) {
                refuse!(
                    "each variable of a fact must occur under a function, a predicate or a cast, \
                     so that a goal can give it a value"
                );
            }
            triggers.push(together);
        }
        let statement = premises
            .iter()
            .rfold(conclusion, |rest, &premise| terms.list(&[sym::ARROW, premise, rest]));
        Ok(Self { name: name.to_owned(), vars: vars.len(), instances, statement, triggers })
    }
}

/// Collects the outermost parts of a pattern that linear arithmetic does not see through.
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
    /// The fact and its trigger, by the head of the first pattern of that trigger.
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

/// Whether `term` is a `→` whose conclusion may have no meaning without its premise. Proofs and
/// instances are erased, so `∀ h : 0 < n, ↑(⟨0, by omega⟩ : Fin n) = 0` is a `→` too. A fact about
/// that element of `Fin n` would say that `0 < n`. Arithmetic does not look into such a term.
pub(crate) fn rests_on_premise(terms: &Terms, signatures: &Signatures, term: Term) -> bool {
    let [sym::ARROW, mut premise, conclusion] = *terms.items(term) else { return false };
    while let [sym::FORALL, _, _, result] | [sym::ARROW, _, result] = *terms.items(premise) {
        premise = result;
    }
    let is_class = signatures.headed(terms.head(premise)).map(|it| it.meaning == Meaning::Class);
    is_class.unwrap_or(terms.is_opaque(premise))
        || terms.has_proof(conclusion)
        || terms.has_opaque(conclusion)
}
