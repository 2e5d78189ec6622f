//! Turns theorems into the statements that rewrite.
//!
//! `theorem cast_sub [Ring R] {m n : ℕ} (h : m ≤ n) : ((n - m : ℕ) : R) = n - m` becomes a [`Statement`]
//! with the pattern variables `R`, `m` and `n`, the instance `Ring ?R`, the condition `?m ≤ ?n`, and
//! the two sides. A theorem is refused if matching its side could apply it more widely than Lean would.

use std::sync::Arc;

use super::declarations::Declarer;
use crate::error::{Error, Result};
use crate::lean::elab::{Dialect, Store, Telescope};
use crate::lean::fault::Fault;
use crate::lean::parse::ast::{NormCast, Reach};
use crate::lean::theorem::Theorem;
use crate::lean::theorems::Theorems;
use crate::term::{self, Items, Term, Terms, constants, sym};
use crate::theory::signatures::{Constant, Parameter, Role, Signatures};
use crate::theory::{Label, Solver, Statement, Theory};

/// A theorem that is no rule. It is elaborated only when a user names it.
#[derive(Clone, Debug)]
pub(crate) struct Untagged(pub(super) Arc<Theorem>);

impl PartialEq for Untagged {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Untagged {
    /// The theorem with this full name.
    pub fn named(theorems: &Theorems, name: &str) -> Option<Self> {
        theorems.find(name).map(|(theorem, _)| Self(theorem))
    }

    /// Adds it to `theory` under `name`, without a label.
    pub fn add_to(&self, theory: &mut Theory, name: &str) -> Result<()> {
        let added = self.add_unsealed(theory, name);
        theory.terms.seal();
        added
    }

    fn add_unsealed(&self, theory: &mut Theory, name: &str) -> Result<()> {
        let Theory { terms, instances, signatures: env, .. } = &mut *theory;
        let store = Store { terms, solver: &mut Solver::default(), instances, env };
        let statement = statement(store, name, &self.0)?;
        check_unlabelled(&theory.terms, &statement, &self.0)?;
        theory.add_untagged(statement);
        Ok(())
    }
}

/// An attribute that makes a rule of a theorem.
#[derive(Clone, Copy)]
pub enum Tag<'t> {
    NormCast(&'t NormCast<'t>),
    PushCast(Reach<'t>),
}

impl<'t> Tag<'t> {
    pub fn reach(self) -> Reach<'t> {
        match self {
            Tag::NormCast(tag) => tag.reach,
            Tag::PushCast(reach) => reach,
        }
    }
}

impl Declarer<'_> {
    /// Adds a theorem to the rules, or to those that the theory rejects. With a `marker`, the rule
    /// rewrites only the goals that assume it.
    pub fn lemma(
        &mut self,
        name: &str,
        theorem: &Theorem,
        tag: Tag,
        marker: Option<Term>,
    ) -> Result<()> {
        let statement = statement(self.store(), name, theorem).and_then(|statement| {
            if matches!(tag, Tag::PushCast(_)) {
                check_unlabelled(&self.theory.terms, &statement, theorem)?;
            }
            Ok(statement)
        });
        let mut statement =
            statement.inspect_err(|it| self.theory.reject(name.to_owned(), it.clone()))?;
        statement.instances.extend(marker);
        let Tag::NormCast(tag) = tag else {
            self.theory.add_push_only(statement);
            return Ok(());
        };
        self.theory.add_lemma(Statement {
            label_override: tag.label.and_then(Label::parse),
            priority: tag.priority.unwrap_or(statement.priority),
            ..statement
        })
    }
}

/// Checks that a statement can rewrite although it need not have a cast. A side that is a variable
/// shows no type, so the other side has to give it one.
fn check_unlabelled(terms: &Terms, statement: &Statement, theorem: &Theorem) -> Result<()> {
    let is_bare = |side| matches!(terms.kind(side), term::Kind::Meta(_));
    let is_untyped = |side, other| {
        is_bare(side) && (is_bare(other) || !terms.any(other, &mut |part| part == side))
    };
    if is_untyped(statement.lhs, statement.rhs) || is_untyped(statement.rhs, statement.lhs) {
        return Err(refusal(theorem, "one side is a variable, and would match every term"));
    }
    Ok(())
}

fn refusal(theorem: &Theorem, cause: &str) -> Error {
    theorem.source.error(&Fault::new(theorem.name, cause))
}

/// The instance parameters. Every proposition is decidable classically, so those are left out.
pub fn premises(terms: &Terms, parameters: &[Parameter]) -> Vec<Term> {
    let instances = parameters.iter().filter(|parameter| parameter.role == Role::Instance);
    let classes = instances.map(|parameter| parameter.ty);
    classes
        .filter(|&class| {
            !constants::is_decidability(terms.text(terms.head(terms.conclusion(class))))
        })
        .collect()
}

/// Whether `pattern` uses a variable for a proposition where any type could stand. Matching does not
/// see that a variable is a proposition, so `Finite p` would be said of all types.
pub fn confuses_sorts(
    terms: &Terms,
    env: &Signatures,
    parameters: &[Parameter],
    pattern: Term,
) -> bool {
    let last = |mut ty: Term| {
        while let [sym::ARROW, _, body] | [sym::FORALL | sym::LAMBDA, _, _, body] = *terms.items(ty)
        {
            ty = body;
        }
        ty
    };
    let is_proposition = |term| {
        let head = Some(terms.head(last(term)));
        parameters.iter().any(|it| it.variable == head && last(it.ty) == sym::PROP)
    };
    terms.any(pattern, &mut |part| {
        let values = env.headed(terms.head(part)).into_iter().flat_map(Constant::values);
        let mut pairs = values.zip(terms.items(part).iter().skip(1));
        pairs.any(|(parameter, &value)| last(parameter.ty) == sym::TYPE && is_proposition(value))
    })
}

/// Elaborates `theorem` as a rule, or says why it can be none.
fn statement(store: Store, name: &str, theorem: &Theorem) -> Result<Statement> {
    let Store { terms, solver, instances, env } = store;
    let Telescope { parameters, result, .. } =
        theorem.telescope(Store { terms, solver, instances, env }, Dialect::Rule)?;
    let ([sym::EQ, _, lhs, rhs] | [sym::IFF, lhs, rhs]) = *terms.items(result) else {
        return Err(refusal(theorem, "a lemma that rewrites must state an `=` or an `↔`"));
    };
    if [lhs, rhs].iter().any(|&side| confuses_sorts(terms, env, &parameters, side)) {
        return Err(refusal(theorem, "a variable for a proposition stands where any type could"));
    }
    let proofs = parameters.iter().filter(|parameter| parameter.role == Role::Proof);
    let mut patterns: Vec<Term> = [lhs, rhs].into_iter().chain(proofs.map(|it| it.ty)).collect();
    let instances = premises(terms, &parameters);
    let vars: Vec<_> = parameters.iter().filter_map(|it| Some((it.variable?, it.ty))).collect();
    // An unused `(i : Fin n)` assumes `n ≠ 0`, and no match would see to that.
    for &(variable, ty) in &vars {
        let is_used = |&pattern: &Term| terms.any(pattern, &mut |part| part == variable);
        let has_elements = matches!(ty, sym::TYPE | sym::PROP) || sym::NUMBER_TYPES.contains(&ty);
        let mut others = patterns.iter().chain(&instances).chain(vars.iter().map(|var| &var.1));
        if !has_elements && !others.any(is_used) {
            let name = terms.text(variable);
            return Err(refusal(theorem, &format!("no match gives its variable `{name}` a value")));
        }
    }
    spell_numerals(terms, &mut patterns);
    Ok(Statement {
        name: name.to_owned(),
        place: theorem.source.place_of(theorem.name.start),
        vars,
        instances,
        conditions: patterns.split_off(2),
        lhs: patterns[0],
        rhs: patterns[1],
        label_override: None,
        priority: Statement::DEFAULT_PRIORITY,
    })
}

/// Spells `ofNat(n)` as the numeral whose digits are `n`, and any other use of that `n` as the
/// same numeral in `ℕ`.
pub(super) fn spell_numerals(terms: &mut Terms, patterns: &mut [Term]) {
    let Some(of_nat) = terms.find_constant(constants::OF_NAT) else { return };
    let mut numeric = Items::new();
    for &pattern in &*patterns {
        terms.any(pattern, &mut |part| {
            if let &[head, _, n] = terms.items(part)
                && head == of_nat
                && matches!(terms.kind(n), term::Kind::Meta(_))
            {
                numeric.push(n);
            }
            false
        });
    }
    fn spell(terms: &mut Terms, term: Term, of_nat: Term, numeric: &[Term]) -> Term {
        match *terms.items(term) {
            [head, ty, n] if head == of_nat && numeric.contains(&n) => {
                terms.list(&[sym::NUMERAL, n, ty])
            }
            [] if numeric.contains(&term) => terms.list(&[sym::NUMERAL, term, sym::NAT]),
            _ => terms.map_items(term, |terms, item, _| spell(terms, item, of_nat, numeric)),
        }
    }
    for pattern in patterns.iter_mut().filter(|_| !numeric.is_empty()) {
        *pattern = spell(terms, *pattern, of_nat, &numeric);
    }
}
