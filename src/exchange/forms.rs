//! The top-level forms: `fixed`, `instance`, `lemma` and `goal`.
//!
//! All but `fixed` are a keyword, a name, and sections in any order:
//! `(goal g (vars (n ℕ)) (term …))`.

use symbolic_expressions::Sexp;

use super::read::{TermReader, excerpt, parse};
use super::{Form, FormKind};
use crate::error::{Error, Result, refuse};
use crate::term::{Term, Terms};
use crate::theory::{Clause, Goal, Hypothesis, Label, Recorded, Statement, Theory};

/// A form's name and its sections, such as `(vars …)`.
struct Sections<'a> {
    name: &'a str,
    sections: Vec<(&'a str, &'a [Sexp])>,
}

impl<'a> Sections<'a> {
    /// The sections of a whole `form`. Only the keys in `allowed` may occur, each at most once.
    fn of_form(form: &'a Sexp, allowed: &[&str]) -> Result<Self> {
        match form {
            Sexp::List(items) if let [_, Sexp::String(name), rest @ ..] = &items[..] => {
                Self::new(name, rest, allowed)
            }
            _ => refuse!("{} needs a name after its keyword", excerpt(form)),
        }
    }

    fn new(name: &'a str, forms: &'a [Sexp], allowed: &[&str]) -> Result<Self> {
        let mut sections = Vec::with_capacity(forms.len());
        for form in forms {
            let Some((key, items)) = keyed(form).filter(|(key, _)| allowed.contains(key)) else {
                refuse!("{} is not one of the sections {}", excerpt(form), allowed.join(", "));
            };
            if sections.iter().any(|&(known, _)| known == key) {
                refuse!("the section `{key}` appears twice");
            }
            sections.push((key, items));
        }
        Ok(Self { name, sections })
    }

    /// The items of the section `key`. There are none if the section is missing.
    fn all(&self, key: &str) -> &'a [Sexp] {
        self.sections.iter().find(|section| section.0 == key).map_or(&[], |section| section.1)
    }

    /// The one item of the section `key`, if it has any.
    fn optional(&self, key: &str) -> Result<Option<&'a Sexp>> {
        match self.all(key) {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            several => refuse!("the section `{key}` holds one item, not {}", several.len()),
        }
    }

    /// As [`Self::optional`], where the item must be an atom.
    fn word(&self, key: &str) -> Result<Option<&'a str>> {
        match self.optional(key)? {
            Some(Sexp::String(word)) => Ok(Some(word)),
            Some(other) => refuse!("the section `{key}` holds a word, not {}", excerpt(other)),
            None => Ok(None),
        }
    }

    fn optional_term(&self, key: &str, reader: &mut TermReader<'a>) -> Result<Option<Term>> {
        self.optional(key)?.map(|form| reader.term(form)).transpose()
    }

    fn term(&self, key: &str, reader: &mut TermReader<'a>) -> Result<Term> {
        let term = self.optional_term(key, reader)?;
        term.ok_or_else(|| Error::new(format!("the section `({key} …)` is missing")))
    }

    fn terms(&self, key: &str, reader: &mut TermReader<'a>) -> Result<Vec<Term>> {
        self.all(key).iter().map(|form| reader.term(form)).collect()
    }

    /// Reads `(vars (x T) …)`, bringing each variable into scope for the types after it.
    fn vars(&self, reader: &mut TermReader<'a>) -> Result<Vec<(Term, Term)>> {
        let declare = |form| {
            let (name, ty) = named(form, "(n ℕ)")?;
            let ty = reader.term(ty)?;
            Ok((reader.declare(name, ty)?, ty))
        };
        self.all("vars").iter().map(declare).collect()
    }
}

/// The first atom of a list, and the rest of it.
fn keyed(form: &Sexp) -> Option<(&str, &[Sexp])> {
    match form {
        Sexp::List(items) if let [Sexp::String(key), rest @ ..] = &items[..] => Some((key, rest)),
        _ => None,
    }
}

/// The two parts of `(name term)`. An error shows the `example`.
fn named<'a>(form: &'a Sexp, example: &str) -> Result<(&'a str, &'a Sexp)> {
    match keyed(form) {
        Some((name, [term])) => Ok((name, term)),
        _ => refuse!("expected a name and a term, as in `{example}`, found {}", excerpt(form)),
    }
}

/// Reads a goal. Its recorded answers are read only if `recorded` asks for them.
pub(crate) fn read_goal(
    terms: &mut Terms,
    form: &Form,
    recorded: Option<&mut Recorded>,
) -> Result<Goal> {
    let read = || goal(terms, &parse(form.text()?)?, recorded);
    read().map_err(|error| error.at(&form.place))
}

fn goal(terms: &mut Terms, form: &Sexp, recorded: Option<&mut Recorded>) -> Result<Goal> {
    let form = Sections::of_form(form, &["vars", "instances", "hyps", "term", "from", "expect"])?;
    let reader = &mut TermReader::new(terms, false);
    let vars = form.vars(reader)?;
    let instances = form.terms("instances", reader)?;
    let hypothesis = |form| {
        let (name, proposition) = named(form, "(h (≤ ℕ m n))")?;
        Ok(Hypothesis { name: name.to_owned(), proposition: reader.term(proposition)? })
    };
    let hyps = form.all("hyps").iter().map(hypothesis).collect::<Result<_>>()?;
    let term = form.term("term", reader)?;
    let from = form.optional_term("from", reader)?;
    if let Some(recorded) = recorded {
        let keys = ["pass1", "pass2", "pass3", "normal", "push", "from-normal", "lean"];
        let answers = Sections::new(form.name, form.all("expect"), &keys)?;
        for (pass, key) in recorded.passes.iter_mut().zip(keys) {
            *pass = answers.optional_term(key, reader)?;
        }
        recorded.normal = answers.optional_term("normal", reader)?;
    }
    Ok(Goal { id: form.name.to_owned(), vars, instances, hyps, term, from })
}

/// Adds a `fixed`, `instance` or `lemma` form to the theory.
pub(crate) fn declare(theory: &mut Theory, form: &Form) -> Result<()> {
    let mut read = || {
        let parsed = parse(form.text()?)?;
        match form.kind() {
            FormKind::Fixed => fixed(&mut theory.terms, &parsed)?,
            FormKind::Instance => {
                let clause = instance(&mut theory.terms, &parsed)?;
                theory.instances.add(&theory.terms, clause);
            }
            _ => {
                let statement = lemma(&mut theory.terms, &parsed, form)?;
                _ = theory.add_lemma(statement);
            }
        }
        Ok(())
    };
    let outcome = read().map_err(|error: Error| error.at(&form.place));
    theory.terms.seal();
    outcome
}

/// `(fixed f 0 1)` declares that these arguments of `f` are types, which no rule rewrites.
fn fixed(terms: &mut Terms, form: &Sexp) -> Result<()> {
    let Some((_, [Sexp::String(name), positions @ ..])) = keyed(form) else {
        refuse!("expected a name and positions, as in `(fixed ∑ 0 1)`, found {}", excerpt(form));
    };
    let head = terms.constant(name);
    for position in positions {
        match position.string().ok().and_then(|digits| digits.parse().ok()) {
            Some(position) if position < Terms::FIXABLE => terms.fix(head, position),
            _ => refuse!("{} is not a position below {}", excerpt(position), Terms::FIXABLE),
        }
    }
    Ok(())
}

fn instance(terms: &mut Terms, form: &Sexp) -> Result<Clause> {
    let form = Sections::of_form(form, &["vars", "instances", "gives"])?;
    let reader = &mut TermReader::new(terms, true);
    form.vars(reader)?;
    let premises = form.terms("instances", reader)?;
    let gives = form.term("gives", reader)?;
    Ok(Clause { vars: reader.metas.as_ref().map_or(0, Vec::len), premises, gives })
}

fn lemma(terms: &mut Terms, form: &Sexp, source: &Form) -> Result<Statement> {
    let keys = ["vars", "instances", "if", "lhs", "rhs", "override", "priority", "expect"];
    let form = Sections::of_form(form, &keys)?;
    let label_override = match form.word("override")?.map(|word| (word, Label::parse(word))) {
        Some((word, None)) => refuse!("`{word}` is not one of the labels elim, move, squash"),
        found => found.and_then(|(_, label)| label),
    };
    let priority = match form.word("priority")?.map(|word| (word, word.parse())) {
        Some((_, Ok(priority))) => priority,
        Some((word, Err(_))) => refuse!("the priority `{word}` is not a natural number below 2³²"),
        None => Statement::DEFAULT_PRIORITY,
    };
    let reader = &mut TermReader::new(terms, true);
    form.vars(reader)?;
    let instances = form.terms("instances", reader)?;
    let conditions = form.terms("if", reader)?;
    let lhs = form.term("lhs", reader)?;
    let rhs = form.term("rhs", reader)?;
    let vars = reader.metas.take().unwrap_or_default();
    let (lhs, rhs) = (terms.fold_all_bits(lhs), terms.fold_all_bits(rhs));
    let name = form.name.to_owned();
    let place = source.place.clone();
    Ok(Statement { name, place, vars, instances, conditions, lhs, rhs, label_override, priority })
}
