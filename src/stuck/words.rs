//! Puts a stuck cast into words.

use serde::Serialize;

use super::{Reason, Stuck};
use crate::lean::Printer;
use crate::rewrite::Workspace;
use crate::term::{Kind, Term, Terms, sym};

/// The most atoms of a term that a sentence quotes. A larger term is shown as `…`.
const QUOTED_ATOMS: usize = 120;

/// A cast that remains in a normal form, and why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StuckCast {
    /// List indices from the root of the normal form to the cast.
    pub path: Vec<u32>,
    /// The cast, in Lean's notation.
    pub cast: String,
    /// The type that it casts from.
    pub from: String,
    /// The type that it casts to, or `a function`, or `a type`.
    pub to: String,
    /// The operator that it is an operand of.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operator: Option<String>,
    /// One of `instance`, `condition`, `unused`, `no-lemma`, `waits` and `belongs`.
    pub kind: &'static str,
    /// The lemma that comes nearest to moving it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lemma: Option<String>,
    /// The instances and conditions that this lemma lacks.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<String>,
    /// Variables with values at which all that is known holds, but a needed condition does not.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub counterexample: Vec<[String; 2]>,
    /// The reason, as a sentence.
    pub reason: String,
}

impl StuckCast {
    /// Adds the `values` at which the needed condition fails.
    pub(super) fn fails_at(&mut self, values: Vec<[String; 2]>) {
        let pairs: Vec<String> = values.iter().map(|pair| pair.join(" = ")).collect();
        self.reason += &match pairs.is_empty() {
            true => ", which is false".to_owned(),
            false => format!(", which fails at {}", pairs.join(", ")),
        };
        self.counterexample = values;
    }
}

/// Shows `term`, which stands at `path` in `root`, with the names of the variables that are bound
/// there.
pub(crate) fn display_at(
    workspace: &Workspace,
    (root, path): (Term, &[u32]),
    term: Term,
) -> String {
    let terms = &workspace.terms;
    if terms.size(term) > QUOTED_ATOMS {
        return "…".into();
    }
    let binders = if terms.loose(term) > 0 { terms.binders_along(root, path) } else { Vec::new() };
    let names: Vec<String> = binders.iter().map(|it| terms.text(it.name).to_owned()).collect();
    Printer::new(terms, &workspace.theory.signatures).under(&names).show(term)
}

/// One line for each distinct reason, which lists the casts that have it.
pub(crate) fn lines<'a>(casts: impl Iterator<Item = &'a StuckCast>) -> Vec<String> {
    let mut groups: Vec<(&str, Vec<&str>)> = Vec::new();
    for StuckCast { cast, reason, .. } in casts {
        match groups.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, casts)) if casts.contains(&&**cast) => {}
            Some((_, casts)) => casts.push(cast),
            None => groups.push((reason, vec![cast])),
        }
    }
    groups.iter().map(|(reason, casts)| format!("{}: {reason}", casts.join(", "))).collect()
}

/// Puts into words a stuck cast of the term `root`.
pub(crate) fn describe(workspace: &Workspace, root: Term, stuck: &Stuck) -> StuckCast {
    let theory = &workspace.theory;
    let operator = stuck.above.map(|above| {
        let head = workspace.terms.head(above.term);
        match workspace.terms.kind(head) {
            Kind::Var(_) => display_at(workspace, (root, &stuck.path[..above.depth]), head),
            _ => operator_name(&workspace.terms, above.term),
        }
    });
    let outer = stuck.above.and_then(|above| workspace.terms.as_cast(above.term));
    let show = |term| display_at(workspace, (root, &stuck.path), term);
    let cast = show(stuck.cast);
    let from = show(stuck.from);
    let to = match stuck.to {
        sym::CAST_FN => "a function".to_owned(),
        sym::CAST_SORT => "a type".to_owned(),
        to => show(to),
    };
    let mut name = None;
    let mut needs = Vec::new();
    let (kind, reason) = match stuck.reason {
        Reason::Unmet { lemma, ref instances, ref conditions } => {
            let name = name.insert(theory.lemma(lemma).name.clone());
            needs.extend(instances.iter().chain(conditions).map(|&part| show(part)));
            let needed = || format!("`{name}` needs `{}`", needs.join("` and `"));
            match (instances.len(), conditions.len()) {
                (0, 0) => ("unused", format!("`{name}` applies, but the engine did not use it")),
                (0, _) => ("condition", needed()),
                _ => ("instance", needed()),
            }
        }
        Reason::NoLemma if let Some(outer) = outer => {
            let last = show(outer.to);
            ("no-lemma", format!("no lemma joins ↑ : {from} → {to} and ↑ : {to} → {last}"))
        }
        Reason::NoLemma => {
            let operator = operator.as_deref().unwrap_or_default();
            ("no-lemma", format!("no lemma moves ↑ : {from} → {to} through `{operator}`"))
        }
        Reason::Numeral(other) => {
            ("no-lemma", format!("no lemma writes `{}` as a cast from {from}", show(other)))
        }
        Reason::Waits(other) => {
            ("waits", format!("it waits for the casts in `{}` beside it", show(other)))
        }
        Reason::Beside(other) => {
            ("belongs", format!("it belongs beside `{}`, which is in {to}", show(other)))
        }
        Reason::Unrelated(other) => (
            "belongs",
            format!("it belongs beside `{}`, since no type below {to} holds both", show(other)),
        ),
        Reason::Needed => ("belongs", format!("it belongs here, where {to} is wanted")),
    };
    let path = stuck.path.to_vec();
    StuckCast {
        path,
        cast,
        from,
        to,
        operator,
        kind,
        lemma: name,
        needs,
        counterexample: Vec::new(),
        reason,
    }
}

/// The head of an application, as Lean's users know it.
fn operator_name(terms: &Terms, term: Term) -> String {
    match *terms.items(term) {
        [sym::CAST_FN, _, function, ..] if terms.kind(function) == Kind::Local => {
            terms.text(function)
        }
        [sym::NEG, ..] => "-",
        [sym::INV, ..] => "⁻¹",
        [sym::ITE, ..] => "if",
        _ => terms.text(terms.head(term)),
    }
    .to_owned()
}
