//! Adds definitions to a theory: the signatures of functions and types, and which of them are casts.
//!
//! Only a signature is elaborated. Of `def total (l : List Price) : ℕ := …` the theory learns the
//! constant `total`, its parameter and its result, and nothing of its value. The exceptions are an
//! `abbrev` of a type, which is unfolded, and a definition whose type has to be inferred.
//!
//! A name may be declared twice, as when Mathlib declares what the prelude restates.
//! [`Redeclaration`] says what that means.

use super::restate::{self, Renaming};
use crate::lean::elab::{Declared, Dialect, Elaborator, Purpose, Store, Telescope};
use crate::lean::fault::Outcome;
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Binder, Heading, Kind, Signature, Syntax};
use crate::lean::scope::{Scope, joined};
use crate::lean::spelling::{escaped, head_of};
use crate::term::{self, Items, Term, Terms, sym};
use crate::theory::signatures::{Coercion, Constant, Link, Meaning, Parameter, Restated, Role};
use crate::theory::{Clause, Solver, Theory};

/// What it means to declare a name that is known already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Redeclaration {
    /// The constant gets a new signature, as in a file of rules.
    Replaces,
    /// It is another constant, which no earlier rule is about.
    Shadows,
    /// It is the original of what the prelude restates, as in Mathlib. Text is read by the new
    /// signature, and the bundled lemmas stay about it.
    Original,
}

/// Adds the declarations of one command to a theory.
pub struct Declarer<'a> {
    pub theory: &'a mut Theory,
    pub solver: &'a mut Solver,
    pub scope: &'a Scope,
    pub redeclaration: Redeclaration,
    /// The digest of the declaration, if it stands among goals.
    pub definition: Option<u64>,
}

/// The pattern variables of the parameters that terms hold.
pub(super) fn variables(parameters: &[Parameter]) -> Items {
    parameters.iter().filter_map(|parameter| parameter.variable).collect()
}

impl Declarer<'_> {
    pub(super) fn store(&mut self) -> Store<'_> {
        let Theory { terms, instances, signatures, .. } = &mut *self.theory;
        Store { terms, solver: self.solver, instances, env: signatures }
    }

    /// Records that the declaration of `name` was not read. The name still shadows the same name in an
    /// outer namespace, so that a goal is never read with that other constant.
    pub fn unreadable(&mut self, name: &str, protected: bool, cause: &str) {
        if self.redeclaration == Redeclaration::Shadows
            || self.theory.signatures.named(name).is_none()
        {
            self.theory.signatures.add_name(name, protected, Err(cause.into()));
        }
    }

    /// As [`Self::unreadable`], but a name that is known already keeps its meaning.
    pub fn hide(&mut self, name: &str, protected: bool, cause: &str) {
        if self.theory.signatures.named(name).is_none() {
            self.unreadable(name, protected, cause);
        }
    }

    /// Runs `@[coe]` on the function `name`. Terms have one cast between two types, so a second
    /// function between them stays a function.
    pub fn tag_as_cast(&mut self, name: &str) {
        let terms = &self.theory.terms;
        let env = &self.theory.signatures;
        let [constant] = self.scope.constants(env, name)[..] else { return };
        let Some(ends @ [from, to]) = ends_as_cast(terms, constant) else { return };
        // The prelude's casts from a number type, such as `Nat.cast`, lead to a variable type.
        let is_prelude_type =
            env.headed(terms.head(to)).is_some_and(|it| env.named_in_rules(&it.name).is_some());
        let has_these_ends = |coercion: &&Coercion| {
            let is_general = coercion.link == Link::Last
                && !terms.has_meta(from)
                && coercion.from == from
                && is_prelude_type;
            let mut renaming = Renaming::new(terms);
            is_general || renaming.align(coercion.from, from) && renaming.align(coercion.to, to)
        };
        let applies_another_function = |coercion: &Coercion| match &coercion.names[..] {
            [] => {
                !terms.has_meta(from) && [from, to].iter().all(|it| sym::NUMBER_TYPES.contains(it))
            }
            names => !Coercion::may_apply(names, &constant.name),
        };
        let mut coercions = env.coercions(terms, from, Some(to), env.view()).into_iter();
        let has_other_coercion = self.redeclaration == Redeclaration::Shadows
            && coercions.find(has_these_ends).is_some_and(applies_another_function);
        let is_taken = has_other_coercion
            || self.cast_function(ends).is_some_and(|other| other.head != constant.head);
        // The bundled lemmas are about the prelude's functions as they are declared there.
        let is_restated =
            self.redeclaration == Redeclaration::Original && constant.restated.is_some();
        if !is_taken && !is_restated {
            let constant = Constant { meaning: Meaning::Cast, ..constant.clone() };
            self.theory.signatures.casts.add(self.theory.terms.head(from), constant.head);
            self.theory.signatures.redefine(constant);
        }
    }

    /// The function that is the cast between types of these two patterns.
    pub(super) fn cast_function(&self, ends: [Term; 2]) -> Option<&Constant> {
        let terms = &self.theory.terms;
        let env = &self.theory.signatures;
        let functions = env.casts.get(&terms.head(ends[0])).filter_map(|&head| env.headed(head));
        functions.into_iter().find(|function| {
            let mut renaming = Renaming::new(terms);
            let own = ends_as_cast(terms, function).into_iter().flatten();
            own.zip(ends).all(|(own, end)| renaming.align(own, end))
        })
    }

    /// Elaborates a signature, with a structure's `fields` or a definition's `value`. `body` is the
    /// text after it, which tells the section variables that the declaration takes.
    pub(super) fn telescope<'s>(
        &mut self,
        heading: &Heading,
        signature: &Signature<'s>,
        (fields, value): (&[Binder<'s>], Option<&Syntax<'s>>),
        body: &str,
    ) -> Outcome<Telescope> {
        let scope = self.scope;
        let span = heading.span;
        let purpose = if heading.is_instance() { Purpose::Instance } else { Purpose::Definition };
        let mut elaborator = Elaborator::new(self.store(), scope, Dialect::Theorem);
        elaborator.options.unique_prefix =
            format!("{}.", escaped(heading.name.unwrap_or_default()));
        elaborator.telescope(Declared { purpose, signature, body, fields, value, span })
    }

    /// Adds a `def`, `abbrev`, `axiom`, `structure`, `inductive` or `class`.
    pub fn definition(&mut self, heading: &Heading, parser: &mut Parser) -> Outcome<()> {
        let name = self.scope.full_name(heading.name.unwrap_or_default());
        if matches!(heading.keyword, "inductive" | "class") {
            for (it, _) in parser.clone().constructors() {
                self.hide(&joined(&name, it.name), it.is_protected, "it is a constructor");
            }
        }
        let signature = parser.signature()?;
        let after = parser.clone();
        let body = parser.rest();
        let derived = parser.clone().derived();
        let is_type = signature
            .ty
            .as_ref()
            .is_none_or(|ty| matches!(ty.kind, Kind::Global("Type") | Kind::Universe));
        let unfolds = is_type && (heading.keyword == "abbrev" || heading.attributes.reducible);
        let head = match heading.keyword {
            "class" | "structure" => self.structure(heading, &name, &signature, parser)?,
            keyword => {
                let needs_value = unfolds || signature.ty.is_none() && keyword != "inductive";
                let value = needs_value.then(|| parser.value()).transpose()?;
                // `abbrev A := @B` is only another name for `B`.
                if let (Some(Kind::Explicit(other)), []) =
                    (value.as_ref().map(|it| &it.kind), &signature.binders[..])
                    && let [other] = self.scope.constants(&self.theory.signatures, other)[..]
                    && unfolds
                {
                    self.theory.signatures.add_name(
                        &name,
                        heading.attributes.protected,
                        Ok(other.head),
                    );
                    return Ok(());
                }
                let telescope = self.telescope(heading, &signature, (&[], value.as_ref()), body)?;
                let Telescope { parameters, result, value, is_proposition, .. } = telescope;
                let meaning = match value {
                    _ if is_proposition => return Ok(()),
                    Some(value)
                        if unfolds
                            && result == sym::TYPE
                            && !self.theory.terms.has_opaque(value) =>
                    {
                        Meaning::Alias(value)
                    }
                    _ => Meaning::Function,
                };
                self.constant(&name, heading.attributes.protected, parameters, result, meaning)
            }
        };
        if heading.attributes.coe {
            self.tag_as_cast(&format!("_root_.{name}"));
        }
        if heading.keyword == "inductive" {
            self.constructors(heading, &signature, after);
        }
        for class in derived.into_iter().filter(|_| signature.binders.is_empty()) {
            if let [class] = self.scope.constants(&self.theory.signatures, class)[..] {
                let gives = self.theory.terms.list(&[class.head, head]);
                self.clause(0, Vec::new(), gives);
            }
        }
        Ok(())
    }

    /// If the prelude has a constant of this name and a like signature, makes the declaration one of
    /// that constant, and gives its atom. Text is then read by the new signature, and makes the same
    /// terms as before. See [`restate`].
    fn restate(
        &mut self,
        name: &str,
        protected: bool,
        (parameters, result): (&[Parameter], Term),
        meaning: &Meaning,
    ) -> Option<Term> {
        let Theory { terms, signatures, .. } = &mut *self.theory;
        let known = signatures
            .named_in_rules(name)
            .filter(|_| self.redeclaration != Redeclaration::Shadows)?;
        let is_general = |positions: &Vec<usize>| positions.len() > known.values().count();
        let is_output = signatures.is_result_an_output(terms, (parameters, result));
        let unfolds = |meaning: &Meaning| matches!(meaning, Meaning::Alias(_));
        let positions = restate::positions(terms, known, parameters, result).filter(|it| {
            (is_output || !is_general(it)) && (unfolds(&known.meaning) || !unfolds(meaning))
        });
        let mut types = parameters.iter().map(|it| it.ty).chain([result]);
        let is_read = !types.any(|ty| terms.has_unknown(ty) || terms.has_opaque(ty));
        // Where the signatures differ, the prelude's operators, classes and types stay as they are,
        // since all the bundled lemmas depend on them.
        let is_fixed = term::arity(known.head).is_some()
            || known.meaning == Meaning::Class
            || known.result == sym::TYPE && !unfolds(meaning);
        let constant = match positions {
            Some(positions) => {
                let restated =
                    Some(Restated { parameters: parameters.to_vec(), result, positions });
                let is_plain = known.meaning == Meaning::Function && *meaning != Meaning::Function;
                let is_structure =
                    matches!(meaning, Meaning::Structure(fields) if !fields.is_empty());
                let meaning = if is_plain || is_structure { meaning } else { &known.meaning };
                let result = if result == sym::PROP { result } else { known.result };
                let is_of_project = signatures.view().here.is_in_project();
                Constant {
                    restated,
                    meaning: meaning.clone(),
                    result,
                    protected,
                    is_of_project,
                    ..known.clone()
                }
            }
            None if self.redeclaration == Redeclaration::Original && (is_fixed || !is_read) => {
                known.clone()
            }
            None => return None,
        };
        let head = constant.head;
        signatures.add_name(name, constant.protected, Ok(head));
        signatures.redefine(constant);
        Some(head)
    }

    /// Declares a constant, and gives its atom. An argument that is a type, or that a later type
    /// depends on, is marked as fixed, so that nothing is rewritten inside it.
    pub(super) fn constant(
        &mut self,
        name: &str,
        protected: bool,
        parameters: Vec<Parameter>,
        result: Term,
        meaning: Meaning,
    ) -> Term {
        if let Some(head) = self.restate(name, protected, (&parameters, result), &meaning) {
            return head;
        }
        let Theory { terms, signatures, .. } = &mut *self.theory;
        let mut spelling = head_of(name);
        let known = signatures.named(name).filter(|known| known.name == name);
        let is_reserved =
            terms.find_constant(&spelling).is_some_and(|head| term::arity(head).is_some());
        let is_same = |known: &&Constant| match self.redeclaration {
            Redeclaration::Replaces => true,
            _ => known.meaning == Meaning::Class && meaning == Meaning::Class,
        };
        let is_notation = result == sym::TYPE && known.is_none() && spelling != name;
        match known.filter(is_same) {
            Some(known) if is_reserved => return known.head,
            Some(known) => spelling = terms.text(known.head).to_owned(),
            None => {
                // Two constants of one name, as in two modules, get different atoms.
                let is_taken = |it: &str| {
                    terms.find_constant(it).and_then(|it| signatures.headed(it)).is_some()
                };
                while is_taken(&spelling) {
                    spelling.push('✝');
                }
            }
        }
        let head = terms.constant(&spelling);
        let values: Vec<&Parameter> = parameters.iter().filter(|p| p.variable.is_some()).collect();
        for (position, parameter) in values.iter().enumerate().take(Terms::FIXABLE) {
            let is_own = &mut |part| Some(part) == parameter.variable;
            let later = values[position + 1..].iter().filter(|later| later.role != Role::Proof);
            let mut later = later.map(|later| later.ty).chain([result]);
            let is_type =
                terms.any(parameter.ty, &mut |part| part == sym::TYPE) || result == sym::TYPE;
            if is_type || later.any(|ty| terms.any(ty, is_own)) {
                terms.fix(head, position);
            }
        }
        signatures.declare(
            terms,
            Constant {
                name: name.to_owned(),
                head,
                parameters,
                result,
                meaning,
                protected,
                definition: self.definition,
                is_of_project: signatures.view().here.is_in_project(),
                outputs: Vec::new(),
                parents: Vec::new(),
                restated: None,
            },
        );
        if is_notation {
            signatures.alias(head, &spelling);
        }
        head
    }

    /// Adds an instance, as a clause over `vars` pattern variables.
    pub(super) fn clause(&mut self, vars: usize, premises: Vec<Term>, gives: Term) {
        let clause = Clause { vars, premises, gives };
        self.solver.allow_for(&mut self.theory.terms, &clause);
        self.theory.instances.add(&self.theory.terms, clause);
    }
}

/// The types between which `function` would be a cast: the type of its last argument, and its result
/// type. A cast holds only those two types, so they must mention all the other arguments.
fn ends_as_cast(terms: &Terms, function: &Constant) -> Option<[Term; 2]> {
    let values: Vec<&Parameter> = function.values().collect();
    let (last, others) = values.split_last()?;
    let ends = [last.ty, function.result];
    let is_given = |it: &&Parameter| {
        ends.iter().any(|&ty| terms.any(ty, &mut |part| Some(part) == it.variable))
    };
    others.iter().all(is_given).then_some(ends)
}
