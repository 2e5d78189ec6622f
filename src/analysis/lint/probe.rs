//! Freezes the variables of lemmas into a goal, to try the rules on.

use super::Linter;
use super::finding::Witness;
use super::unify::LemmaContext;
use crate::error::Result;
use crate::exchange;
use crate::rewrite::{RuleSet, Workspace};
use crate::staged;
use crate::term::{Kind, Term, Terms, sym};
use crate::theory::pattern::{self, Binding};
use crate::theory::{Goal, Hypothesis, evaluate};

/// Stands for the digits of any numeral. No lemma is likely to single it out.
const ANY_DIGITS: &str = "37";

/// The most general goal that a [`LemmaContext`] admits.
pub(super) struct Probe {
    pub goal: Goal,
    /// The term that each pattern variable became.
    pub frozen: Binding,
    /// An instance that the lemmas need, which no goal could sensibly assume and no clause gives.
    pub missing: Option<Term>,
}

impl Probe {
    /// Freezes `term`, and leaves the workspace assuming the goal's instances.
    pub fn new(workspace: &mut Workspace, context: &LemmaContext, term: Term) -> Self {
        let terms = &mut workspace.terms;
        let frozen = freeze(terms, context, term);
        let at = |terms: &mut Terms, term| pattern::instantiate_partly(terms, term, &frozen);
        let mut goal = Goal {
            id: "witness".to_owned(),
            vars: Vec::new(),
            instances: Vec::new(),
            hyps: Vec::new(),
            term: at(terms, term),
            from: None,
        };
        for (&(var, ty), solved) in context.vars.iter().zip(&context.solved) {
            let (var, ty) = (at(terms, var), at(terms, ty));
            goal.vars.extend((solved.is_none() && terms.has_local(var)).then_some((var, ty)));
        }
        sort_by_use(terms, &mut goal.vars);
        for &condition in &context.conditions {
            let name = format!("h{}", goal.hyps.len() + 1);
            let proposition = at(terms, condition);
            if goal.hyps.iter().all(|known| known.proposition != proposition) {
                goal.hyps.push(Hypothesis { name, proposition });
            }
        }
        // `Field K` may be assumed of a variable, but not of the `Set α` that unifying made of it.
        let mut needed = Vec::new();
        for &pattern in &context.instances {
            let class = at(terms, pattern);
            let is_general = terms.has_local(class)
                && !terms.any(pattern, &mut |part| match terms.kind(part) {
                    Kind::Meta(index) => {
                        frozen[index as usize].is_some_and(|v| terms.kind(v) != Kind::Local)
                    }
                    _ => false,
                });
            // So may a class without arguments, as in `variable [Universe]`.
            let is_assumed = is_general || terms.items(class).is_empty();
            let list = if is_assumed { &mut goal.instances } else { &mut needed };
            list.extend((!list.contains(&class)).then_some(class));
        }
        workspace.assume(&goal.instances);
        let missing = needed.into_iter().find(|&class| !workspace.holds(class));
        Self { goal, frozen, missing }
    }

    /// A hypothesis that is false as it stands.
    pub fn false_hypothesis(&self, terms: &mut Terms) -> Option<Term> {
        self.goal.hyps.iter().map(|hyp| hyp.proposition).find(|&proposition| {
            let negation = terms.list(&[sym::NOT, proposition]);
            evaluate::is_true(terms, negation)
                || matches!(*terms.items(proposition), [sym::LT | sym::GT | sym::NE, _, a, b] if a == b)
        })
    }

    /// Whether a real goal could be this one.
    pub fn is_possible(&self, terms: &mut Terms) -> bool {
        self.missing.is_none() && self.false_hypothesis(terms).is_none()
    }

    /// Runs the staged procedure that uses `set` on `term`, in the goal's context.
    pub fn run(&self, workspace: &mut Workspace, set: RuleSet, term: Term) -> Result<Term> {
        workspace.assume(&self.goal.instances);
        staged::reordered(workspace, &self.goal.hyps, term, set, None)
    }
}

/// The command that rewrites with a set.
pub(super) fn command(set: RuleSet) -> &'static str {
    if set == RuleSet::Down { "`push`" } else { "the staged `normalize`" }
}

/// A goal's variable for each unsolved variable, and the solutions in terms of those.
fn freeze(terms: &mut Terms, context: &LemmaContext, term: Term) -> Binding {
    let parts: Vec<_> = (context.conditions.iter().chain([&term]))
        .map(|&part| pattern::instantiate_partly(terms, part, &context.solved))
        .collect();
    let mut locals: Binding = Binding::new();
    for (&(var, _), solved) in context.vars.iter().zip(&context.solved) {
        let is_digits = |&part: &Term| {
            terms.any(part, &mut |term| terms.items(term).starts_with(&[sym::NUMERAL, var]))
        };
        let local = if solved.is_some() {
            None
        } else if parts.iter().any(is_digits) {
            let numeral = terms.numeral(ANY_DIGITS, sym::NAT);
            Some(terms.items(numeral)[1])
        } else {
            let mut name = terms.text(var).to_owned();
            while locals.contains(&Some(terms.local(&name))) {
                name.push('\'');
            }
            Some(terms.local(&name))
        };
        locals.push(local);
    }
    let value = |(local, solved): (&Option<Term>, &Option<Term>)| {
        local.or(solved.map(|value| pattern::instantiate_partly(terms, value, &locals)))
    };
    locals.iter().zip(&context.solved).map(value).collect()
}

/// Puts each variable after those that its type mentions, which unifying may have changed.
fn sort_by_use(terms: &Terms, vars: &mut [(Term, Term)]) {
    for done in 0..vars.len() {
        let rest = &mut vars[done..];
        let is_ready =
            |&(_, ty): &(Term, Term)| !terms.any(ty, &mut |part| rest.iter().any(|v| v.0 == part));
        let next = rest.iter().position(is_ready).unwrap_or(0);
        rest[..=next].rotate_right(1);
    }
}

impl Linter<'_> {
    pub(super) fn witness(&self, Probe { goal, .. }: &Probe) -> Witness {
        let terms = &self.workspace.terms;
        let vars = goal.vars.iter().map(|&(var, ty)| (terms.text(var), ty));
        let hyps = goal.hyps.iter().map(|hyp| (hyp.name.as_str(), hyp.proposition));

        let section = |key: &str, items: Vec<String>| {
            if items.is_empty() { String::new() } else { format!(" ({key} {})", items.join(" ")) }
        };
        let entry = |(name, term)| format!("({name} {})", exchange::show(terms, term));
        let instances = goal.instances.iter().map(|&class| exchange::show(terms, class));
        let form = format!(
            "(goal {}{}{}{} (term {}))",
            goal.id,
            section("vars", vars.clone().map(entry).collect()),
            section("instances", instances.collect()),
            section("hyps", hyps.clone().map(entry).collect()),
            exchange::show(terms, goal.term),
        );

        let binder = |(name, term)| format!("({name} : {}) ", self.workspace.display(term));
        let instances =
            goal.instances.iter().map(|&class| format!("[{}] ", self.workspace.display(class)));
        let binders: String = vars.map(binder).chain(instances).chain(hyps.map(binder)).collect();
        let colon = if binders.is_empty() { "" } else { ": " };
        Witness {
            goal: form,
            text: format!("{binders}{colon}{}", self.workspace.display(goal.term)),
        }
    }
}
