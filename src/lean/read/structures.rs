//! What a `structure`, a `class` or an `inductive` type adds to a theory beside its own name.
//!
//! ```lean
//! structure Box (α : Type) extends Crate α where
//!   item : α
//! ```
//!
//! declares the projections `Box.item {α} (self : Box α) : α` and `Box.toCrate`. A structure without
//! parents also gets its constructor. For a class, `self` is an instance, and each parent gives a
//! clause such as `Crate ?α ← Box ?α`.

use super::declarations::{Declarer, variables};
use crate::lean::elab::Telescope;
use crate::lean::fault::Outcome;
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{self, Binder, Heading, Signature, Syntax};
use crate::lean::scope::joined;
use crate::term::{Kind, Term, sym};
use crate::theory::pattern;
use crate::theory::signatures::{Brackets, Constant, Meaning, Parameter, Restated, Role};

/// A structure whose own name has been declared, and whose projections are still to come.
struct Structure<'n> {
    name: &'n str,
    /// Its parameters, all of them implicit, as its projections and its constructor have them.
    parameters: Vec<Parameter>,
    /// Which of them are explicit in the structure itself.
    explicit: Vec<bool>,
    /// The parameter `self`, which is the last of each projection.
    whole: Parameter,
}

/// `field` without the binders that only make a parameter of its structure explicit, as `(𝕜)` does
/// in `inner (𝕜) : E → E → 𝕜`, and the names of those.
fn without_updates<'s>(mut field: Binder<'s>, structure: &Signature) -> (Binder<'s>, Vec<&'s str>) {
    let mut names = Vec::new();
    while let Some(ast::Kind::Forall(binder, rest)) = field.ty.as_ref().map(|ty| &ty.kind)
        && binder.ty.is_none()
        && structure.binders.iter().any(|parameter| parameter.name == binder.name)
    {
        names.extend((binder.brackets == Brackets::Explicit).then_some(binder.name));
        field.ty = Some(rest.clone());
    }
    (field, names)
}

impl Declarer<'_> {
    /// Declares a structure or a class, with its projections and what it extends.
    pub(super) fn structure<'s>(
        &mut self,
        heading: &Heading,
        name: &str,
        signature: &Signature<'s>,
        parser: &mut Parser<'s>,
    ) -> Outcome<Term> {
        let body = parser.rest();
        let (constructor, written) = parser.structure_fields();
        let (written, shown): (Vec<_>, Vec<_>) =
            written.into_iter().map(|field| without_updates(field, signature)).unzip();
        let mut read = &written[..];
        // If the fields do not elaborate, the structure is declared without them. Their text still
        // tells which variables of the section it takes.
        let whole = self.telescope(heading, signature, (read, None), parser.rest()).or_else(|_| {
            read = &[];
            self.telescope(heading, signature, (read, None), body)
        });
        let Telescope { parameters: mut own, result, parents, .. } = whole?;
        let fields = own.split_off(own.len() - read.len());
        let is_class = heading.keyword == "class" || heading.attributes.class;
        let is_proposition = signature.ty.is_none()
            && !written.is_empty()
            && fields.len() == written.len()
            && fields.iter().all(|field| field.role == Role::Proof)
            && parents
                .iter()
                .all(|&parent| self.theory.signatures.is_proposition(&self.theory.terms, parent));
        let listed = fields.iter().filter(|_| parents.is_empty()).map(|it| it.name.to_string());
        let meaning = if is_class { Meaning::Class } else { Meaning::Structure(listed.collect()) };
        let result = if is_proposition { sym::PROP } else { result };
        let head = self.constant(name, heading.attributes.protected, own.clone(), result, meaning);
        let values = variables(&own);
        let is_same = |it: &&Constant| {
            it.values().count() == values.len() && !it.restated.iter().any(Restated::reorders)
        };
        // The prelude may have declared it with other parameters.
        let Some(constant) = self.theory.signatures.headed(head).filter(is_same).cloned() else {
            return Ok(head);
        };
        let structure = self.with_self(name, head, own, is_class);
        let is_output = |it: &Parameter| {
            signature.binders.iter().any(|binder| binder.is_output && binder.name == &*it.name)
        };
        let held = structure.parameters.iter().filter(|it| it.variable.is_some()).enumerate();
        let outputs = held.clone().filter(|it| is_output(it.1)).map(|it| it.0).collect();
        if is_class {
            let input_types = held.filter(|(_, it)| it.ty == sym::TYPE && !is_output(it));
            let positions = input_types.map(|(position, _)| position + 1).collect();
            self.theory.instances.declare_input_types(head, positions);
        }
        self.projections(&structure, &fields, read, &shown);
        let all = constant.parents.iter().copied().filter(|_| is_class);
        let parents: Vec<Term> = match is_class {
            true => all.chain(self.parent_instances(&structure, parents)).collect(),
            false => {
                parents.iter().filter_map(|&it| self.parent_projection(&structure, it)).collect()
            }
        };
        // A field without a projection still shadows the same name in an outer namespace.
        for field in &written {
            let cause = "it is a proof, or its type is not read";
            self.hide(&joined(name, field.name), field.is_protected, cause);
        }
        if !is_class
            && signature.parents.is_empty()
            && !fields.is_empty()
            && (parser.at_end() || parser.at("deriving"))
        {
            let name = joined(name, constructor);
            let ty = structure.whole.ty;
            self.constant(
                &name,
                false,
                [structure.parameters, fields].concat(),
                ty,
                Meaning::Function,
            );
        }
        self.theory.signatures.redefine(Constant { outputs, parents, ..constant });
        Ok(head)
    }

    /// The structure `head`, with its parameters as its projections have them.
    fn with_self<'n>(
        &mut self,
        name: &'n str,
        head: Term,
        mut parameters: Vec<Parameter>,
        is_class: bool,
    ) -> Structure<'n> {
        let explicit = parameters.iter().map(|it| it.brackets == Brackets::Explicit).collect();
        for parameter in parameters.iter_mut().filter(|it| it.brackets == Brackets::Explicit) {
            parameter.brackets = Brackets::Implicit;
            parameter.default = None;
        }
        let values = variables(&parameters);
        let (variable, brackets, role) = match is_class {
            true => (None, Brackets::Instance, Role::Instance),
            false => (
                Some(self.theory.terms.meta(values.len(), "self")),
                Brackets::Explicit,
                Role::Value,
            ),
        };
        let ty = self.theory.terms.apply(head, &values);
        let whole = Parameter { name: "self".into(), variable, ty, brackets, role, default: None };
        Structure { name, parameters, explicit, whole }
    }

    /// Declares the projection of each field that is a value. In its type, an earlier field stands
    /// for that field's projection. `shown` has the parameters that each field makes explicit.
    fn projections(
        &mut self,
        structure: &Structure,
        fields: &[Parameter],
        written: &[Binder],
        shown: &[Vec<&str>],
    ) {
        let mut values: pattern::Binding =
            variables(&structure.parameters).into_iter().map(Some).collect();
        let all = fields.iter().zip(written).zip(shown);
        for ((field, written), shown) in all.filter(|((field, _), _)| field.variable.is_some()) {
            // A type does not show which of a function's parameters are implicit.
            let is_plain = !written.ty.as_ref().is_some_and(Syntax::has_implicit_binders);
            let terms = &mut self.theory.terms;
            let is_unknown = |part| match terms.kind(part) {
                Kind::Meta(index) => values.get(index as usize).is_none_or(Option::is_none),
                _ => false,
            };
            // A field such as `group : Group carrier` is a value too, which `attribute [instance]` may name.
            let is_value = !self.theory.signatures.is_proposition(terms, field.ty);
            let is_read = is_plain
                && (field.role == Role::Value || field.role == Role::Instance && is_value)
                && !terms.any(field.ty, &mut |it| is_unknown(it));
            let ty = is_read.then(|| pattern::instantiate(terms, field.ty, &values)).flatten();
            values.push(ty.and_then(|ty| self.projection(structure, written, ty, shown)));
        }
    }

    /// Declares the projection of a `field` of type `ty`, and gives its application to `self`.
    fn projection(
        &mut self,
        structure: &Structure,
        field: &Binder,
        ty: Term,
        shown: &[&str],
    ) -> Option<Term> {
        let mut parameters = structure.parameters.clone();
        // As in Lean, a parameter of a class stays explicit if the field's type does not determine it.
        let mut types = vec![ty];
        for (parameter, &is_explicit) in parameters.iter_mut().zip(&structure.explicit).rev() {
            let is_own = &mut |part| Some(part) == parameter.variable;
            let is_inferred = structure.whole.role != Role::Instance
                || types.iter().any(|&ty| self.theory.terms.any(ty, is_own));
            if is_explicit && !is_inferred || shown.contains(&&*parameter.name) {
                parameter.brackets = Brackets::Explicit;
            }
            types.extend(parameter.variable.map(|_| parameter.ty));
        }
        parameters.push(structure.whole.clone());
        let arguments = variables(&parameters);
        let (parameters, ty) = self.with_arrows_as_parameters(parameters, ty, field);
        let name = joined(structure.name, field.name);
        let head = self.constant(&name, field.is_protected, parameters, ty, Meaning::Function);
        let is_reordered =
            self.theory.signatures.headed(head)?.restated.iter().any(Restated::reorders);
        (!is_reordered).then(|| self.theory.terms.apply(head, &arguments))
    }

    /// Turns the arrows that `ty` starts with into further `parameters`, and gives the type that is
    /// left. A definition gets its parameters in the same way.
    fn with_arrows_as_parameters(
        &mut self,
        mut parameters: Vec<Parameter>,
        mut ty: Term,
        field: &Binder,
    ) -> (Vec<Parameter>, Term) {
        let terms = &mut self.theory.terms;
        let env = &self.theory.signatures;
        let mut names = field.ty.iter().flat_map(Syntax::binder_names);
        while let ([sym::ARROW, domain, result], Some(name)) = (terms.items(ty), names.next())
            && !env.is_proposition(terms, *domain)
        {
            let domain = *domain;
            let position = variables(&parameters).len();
            ty = *result;
            parameters.push(Parameter {
                name: name.into(),
                variable: Some(terms.meta(position, "x")),
                ty: domain,
                brackets: Brackets::Explicit,
                role: Role::Value,
                default: None,
            });
        }
        (parameters, ty)
    }

    /// Adds the instances that lead from a class to its `parents`, and gives those back.
    fn parent_instances(&mut self, class: &Structure, parents: Vec<Term>) -> Vec<Term> {
        for &parent in &parents {
            self.clause(variables(&class.parameters).len(), vec![class.whole.ty], parent);
        }
        parents
    }

    /// Declares the projection of a structure to a `parent`, such as `RingHom.toMonoidHom`.
    fn parent_projection(&mut self, structure: &Structure, parent: Term) -> Option<Term> {
        let known = self.theory.signatures.headed(self.theory.terms.head(parent))?;
        let name = joined(structure.name, &format!("to{}", known.name.rsplit('.').next()?));
        let parameters = structure.parameters.iter().chain([&structure.whole]).cloned().collect();
        Some(self.constant(&name, false, parameters, parent, Meaning::Function))
    }

    /// Declares the constructors of an inductive type, whose own `signature` is read.
    pub(super) fn constructors<'s>(
        &mut self,
        heading: &Heading<'s>,
        signature: &Signature<'s>,
        mut parser: Parser<'s>,
    ) {
        let name = self.scope.full_name(heading.name.unwrap_or_default());
        for (constructor, own) in parser.constructors() {
            let full = joined(&name, constructor.name);
            let read = own.and_then(|own| {
                let implicit = |binder: &Binder<'s>| match binder.brackets {
                    Brackets::Explicit => Binder { brackets: Brackets::Implicit, ..binder.clone() },
                    _ => binder.clone(),
                };
                let binders = signature.binders.iter().map(implicit).chain(own.binders).collect();
                let ty = own.ty.or_else(|| parser.applied(heading.name?, &signature.binders));
                let whole = Signature { binders, ty: Some(ty?), ..own };
                self.telescope(heading, &whole, (&[], None), "").ok()
            });
            let head = self.theory.signatures.named(&name).map(|it| it.head);
            let is_value = |it: &Telescope| {
                !it.is_proposition && head == Some(self.theory.terms.head(it.result))
            };
            if let Some(Telescope { parameters, result, .. }) = read.filter(is_value) {
                self.constant(
                    &full,
                    constructor.is_protected,
                    parameters,
                    result,
                    Meaning::Function,
                );
            }
        }
    }
}
