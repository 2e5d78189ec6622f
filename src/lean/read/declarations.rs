//! What each kind of declaration adds to a theory: the signatures of functions and types.

use crate::lean::elab::{Declared, Dialect, Elaborator, Purpose, Store, Telescope};
use crate::lean::fault::Outcome;
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Binder, Heading, Kind, Signature, Syntax};
use crate::lean::scope::{Scope, joined};
use crate::lean::spelling::{escaped, head_of};
use crate::term::{self, Items, Term, Terms, sym};
use crate::theory::signatures::{Brackets, Constant, Meaning, Parameter, Role};
use crate::theory::{Clause, Solver, Theory};

/// What it means to declare a name that is known already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeat {
    /// The constant gets a new signature, as in a file of rules.
    Replaces,
    /// It is another constant, which no earlier rule is about.
    Shadows,
    /// It is the original of what the prelude restates, as in Mathlib. The prelude's stays.
    Original,
}

pub struct Declarer<'a> {
    pub theory: &'a mut Theory,
    pub solver: &'a mut Solver,
    pub scope: &'a Scope,
    pub repeat: Repeat,
    /// The digest of the declaration, if it stands among goals.
    pub definition: Option<u64>,
}

pub(super) fn variables(parameters: &[Parameter]) -> Items {
    parameters.iter().filter_map(|parameter| parameter.variable).collect()
}

impl Declarer<'_> {
    pub(super) fn store(&mut self) -> Store<'_> {
        let Theory { terms, instances, signatures, .. } = &mut *self.theory;
        Store { terms, solver: self.solver, instances, env: signatures }
    }

    fn is_restated(&self, name: &str) -> bool {
        self.repeat == Repeat::Original && self.theory.signatures.named_in_rules(name).is_some()
    }

    /// Records that the declaration of `name` was not read. It still hides what lies further out.
    pub fn unreadable(&mut self, name: &str, protected: bool, cause: &str) {
        if self.repeat == Repeat::Shadows || self.theory.signatures.named(name).is_none() {
            self.theory.signatures.add_name(name, protected, Err(cause.into()));
        }
    }

    /// As [`Self::unreadable`], for a name that may be known already.
    pub fn hide(&mut self, name: &str, cause: &str) {
        if self.theory.signatures.named(name).is_none() {
            self.unreadable(name, false, cause);
        }
    }

    pub fn tag_as_cast(&mut self, name: &str) {
        if let [constant] = self.scope.constants(&self.theory.signatures, name)[..]
            && !self.is_restated(&constant.name)
            && is_cast(&self.theory.terms, &constant.parameters, constant.result)
        {
            let constant = Constant { meaning: Meaning::Cast, ..constant.clone() };
            self.theory.signatures.redefine(constant);
        }
    }

    pub(super) fn telescope<'s>(
        &mut self,
        heading: &Heading,
        signature: &Signature<'s>,
        (fields, value): (&[Binder<'s>], Option<&Syntax<'s>>),
        body: &str,
    ) -> Outcome<Telescope> {
        let (scope, span) = (self.scope, heading.span);
        let purpose = if heading.is_instance() { Purpose::Instance } else { Purpose::Definition };
        let mut elaborator = Elaborator::new(self.store(), scope, Dialect::Theorem);
        elaborator.occasion = format!("{}.", escaped(heading.name.unwrap_or_default()));
        elaborator.telescope(Declared { purpose, signature, body, fields, value, span })
    }

    /// Adds a `def`, `abbrev`, `axiom`, `structure`, `inductive` or `class`.
    pub fn definition(&mut self, heading: &Heading, parser: &mut Parser) -> Outcome<()> {
        let name = self.scope.full_name(heading.name.unwrap_or_default());
        if matches!(heading.keyword, "inductive" | "class") {
            let constructors = parser.clone().constructors().into_iter();
            constructors.for_each(|it| self.hide(&joined(&name, it), "it is a constructor"));
        }
        let signature = parser.signature()?;
        let (body, derived) = (parser.rest(), parser.clone().derived());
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
                        if unfolds && result == sym::TYPE && !self.theory.terms.has_kept(value) =>
                    {
                        Meaning::Alias(value)
                    }
                    _ if heading.attributes.coe
                        && is_cast(&self.theory.terms, &parameters, result) =>
                    {
                        Meaning::Cast
                    }
                    _ => Meaning::Function,
                };
                self.constant(&name, heading.attributes.protected, parameters, result, meaning)
            }
        };
        for class in derived.into_iter().filter(|_| signature.binders.is_empty()) {
            if let [class] = self.scope.constants(&self.theory.signatures, class)[..] {
                let gives = self.theory.terms.list(&[class.head, head]);
                self.clause(0, Vec::new(), gives);
            }
        }
        Ok(())
    }

    /// Declares a constant, and which of its arguments are fixed. Gives its atom.
    pub(super) fn constant(
        &mut self,
        name: &str,
        protected: bool,
        parameters: Vec<Parameter>,
        result: Term,
        meaning: Meaning,
    ) -> Term {
        let is_restated = self.is_restated(name);
        let Theory { terms, signatures, .. } = &mut *self.theory;
        if let Some(known) = signatures.named_in_rules(name).filter(|_| is_restated) {
            let (head, protected) = (known.head, known.protected);
            signatures.add_name(name, protected, Ok(head));
            return head;
        }
        let (mut spelling, known) =
            (head_of(name), signatures.named(name).filter(|known| known.name == name));
        let is_reserved =
            terms.find_constant(&spelling).is_some_and(|head| term::arity(head).is_some());
        let is_same = |known: &&Constant| match self.repeat {
            Repeat::Replaces => true,
            _ => {
                matches!(known.meaning, Meaning::Class | Meaning::Cast) && known.meaning == meaning
            }
        };
        let is_notation = result == sym::TYPE && known.is_none() && spelling != name;
        match known.filter(is_same) {
            Some(known) if is_reserved => return known.head,
            Some(known) => spelling = terms.text(known.head).to_owned(),
            None => {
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
        signatures.declare(Constant {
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
        });
        if is_notation {
            signatures.alias(head, &spelling);
        }
        head
    }

    /// Declares a structure or a class, with its projections and what it extends.
    fn structure<'s>(
        &mut self,
        heading: &Heading,
        name: &str,
        signature: &Signature<'s>,
        parser: &mut Parser<'s>,
    ) -> Outcome<Term> {
        let body = parser.rest();
        let mut fields = parser.structure_fields();
        let names: Vec<String> = fields.iter().map(|field| joined(name, field.name)).collect();
        // What is not read as fields may still name variables of the section.
        let whole =
            self.telescope(heading, signature, (&fields, None), parser.rest()).or_else(|_| {
                fields.clear();
                self.telescope(heading, signature, (&[], None), body)
            });
        let Telescope { parameters: mut own, result, parents, .. } = whole?;
        let fields = own.split_off(own.len() - fields.len());
        let is_class = heading.keyword == "class";
        let listed =
            fields.iter().filter(|_| parents.is_empty()).map(|field| field.name.to_string());
        let meaning = if is_class { Meaning::Class } else { Meaning::Structure(listed.collect()) };
        let head = self.constant(name, heading.attributes.protected, own.clone(), result, meaning);
        let (values, field_values) = (variables(&own), variables(&fields));
        // The prelude may have restated it with other parameters.
        if self.theory.signatures.headed(head).is_none_or(|it| it.values().count() != values.len())
        {
            return Ok(head);
        }
        let ty = self.theory.terms.apply(head, &values);
        for parent in parents.iter().filter(|_| is_class) {
            self.clause(values.len(), vec![ty], *parent);
        }
        let is_output = |it: &Parameter| {
            signature.binders.iter().any(|binder| binder.is_output && binder.name == &*it.name)
        };
        let outputs =
            own.iter().filter(|it| it.variable.is_some()).enumerate().filter(|it| is_output(it.1));
        let outputs = outputs.map(|(position, _)| position).collect();
        for parameter in own.iter_mut().filter(|parameter| parameter.brackets == Brackets::Explicit)
        {
            parameter.brackets = Brackets::Implicit;
        }
        let (variable, brackets, role) = match is_class {
            true => (None, Brackets::Instance, Role::Instance),
            false => (
                Some(self.theory.terms.meta(values.len(), "self")),
                Brackets::Explicit,
                Role::Value,
            ),
        };
        let whole =
            Parameter { name: "self".into(), variable, ty, brackets, role, optional: false };
        for field in fields.iter().filter(|field| field.role == Role::Value) {
            if !self.theory.terms.any(field.ty, &mut |part| field_values.contains(&part)) {
                let parameters = own.iter().chain([&whole]).cloned().collect();
                self.constant(
                    &joined(name, &field.name),
                    false,
                    parameters,
                    field.ty,
                    Meaning::Function,
                );
            }
        }
        let mut projections = Vec::new();
        for &parent in parents.iter().filter(|_| !is_class) {
            let known = self.theory.signatures.headed(self.theory.terms.head(parent));
            let Some(last) = known.and_then(|it| it.name.rsplit('.').next()) else { continue };
            let (name, parameters) =
                (joined(name, &format!("to{last}")), own.iter().chain([&whole]));
            projections.push(self.constant(
                &name,
                false,
                parameters.cloned().collect(),
                parent,
                Meaning::Function,
            ));
        }
        if let Some(constant) = self.theory.signatures.headed(head).cloned() {
            self.theory.signatures.redefine(Constant { outputs, parents: projections, ..constant });
        }
        // A field that has no signature still hides what lies further out.
        names.iter().for_each(|name| self.hide(name, "it is a proof, or its type is not read"));
        if !is_class && parents.is_empty() && !fields.is_empty() {
            self.constant(
                &joined(name, "mk"),
                false,
                [own, fields].concat(),
                ty,
                Meaning::Function,
            );
        }
        Ok(head)
    }

    pub(super) fn clause(&mut self, vars: usize, premises: Vec<Term>, gives: Term) {
        let clause = Clause { vars, premises, gives };
        self.solver.allow_for(&mut self.theory.terms, &clause);
        self.theory.instances.add(&self.theory.terms, clause);
    }
}

/// Whether a function can be written as a cast: the types of its last value and of its result must
/// give all its other values.
fn is_cast(terms: &Terms, parameters: &[Parameter], result: Term) -> bool {
    let mut values = parameters.iter().rev().filter_map(|it| Some((it.variable?, it.ty)));
    let Some((_, from)) = values.next() else { return false };
    values.all(|(value, _)| [from, result].iter().any(|&ty| terms.any(ty, &mut |it| it == value)))
}
