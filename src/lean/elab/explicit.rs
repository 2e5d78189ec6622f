//! The instances that Lean prints with `pp.explicit` or `pp.all`.
//!
//! Terms hold no instances, so `@HAdd.hAdd ℕ ℕ ℕ (@instHAdd ℕ instAddNat) m n` can be read as
//! `m + n` only if the instance is the one that Lean would find. That is told from how Lean names
//! instances: `instAddNat`, `Real.lattice`, or `Ring.toSub` for a parent of a class. With any other
//! instance, such as `⟨fun a b => a⟩` or `OrderDual.instLE` at `ℕ`, the application is opaque.

use super::Elaborator;
use crate::lean::fault::Outcome;
use crate::lean::parse::ast::{Kind, Syntax};
use crate::term::{Term, constants, sym};
use crate::theory::signatures::{Meaning, Role};

/// The name at the head of `syntax`, and its arguments.
fn spine<'s, 'a>(syntax: &'s Syntax<'a>) -> Option<(&'a str, Vec<&'s Syntax<'a>>)> {
    match &syntax.kind {
        Kind::Name(name) | Kind::Explicit(name) => Some((name, Vec::new())),
        Kind::Apply(head, arguments) => {
            Some((spine(head)?.0, arguments.iter().map(|it| &it.value).collect()))
        }
        _ => None,
    }
}

impl<'a> Elaborator<'a> {
    fn is_class(&self, name: &str) -> bool {
        self.env.named_in(name, self.view).is_some_and(|it| it.meaning == Meaning::Class)
    }

    /// Whether `name` is an instance in scope, or is named as Lean and Mathlib name instances.
    fn is_instance_name(&self, name: &str) -> bool {
        if let Some(local) = self.locals.in_scope().find(|local| local.name == name) {
            return local.role == Role::Instance;
        }
        let (namespace, last) = name.rsplit_once('.').unwrap_or(("", name));
        let mut letters = last.trim_end_matches('\'').chars();
        let capitalized: String =
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let parent = last.strip_prefix("to");
        self.env.named_in(name, self.view).is_none()
            && (last.starts_with("inst")
                || parent.is_some_and(|parent| self.is_class(parent) || self.is_class(namespace))
                || !namespace.is_empty() && self.is_class(&capitalized))
    }

    /// Whether `syntax`, an argument after `@f`, is an instance. `class` is that of the parameter
    /// at this place, if the signature has an instance there.
    pub(super) fn is_instance_argument(&self, syntax: &Syntax<'a>, class: Option<Term>) -> bool {
        class.is_some_and(|class| self.is_subsingleton(class))
            || spine(syntax).is_some_and(|(name, _)| self.is_instance_name(name))
    }

    /// Whether all instances of `class` are equal, so that it does not matter which is given.
    pub(super) fn is_subsingleton(&self, class: Term) -> bool {
        let head = self.terms.head(self.terms.conclusion(class));
        self.env
            .headed(head)
            .is_some_and(|it| it.result == sym::PROP || constants::is_decidability(&it.name))
    }

    /// Asks for an application to be opaque, unless all its written `instances` are the usual ones
    /// for the `values` of its arguments.
    pub(super) fn check_instance_arguments(
        &mut self,
        instances: &[(&Syntax<'a>, Option<Term>)],
        values: &[Term],
    ) -> Outcome<()> {
        if instances.is_empty() {
            return Ok(());
        }
        let values: Vec<Term> = values.iter().map(|&value| self.instantiate(value)).collect();
        for &(instance, class) in instances {
            if !class.is_some_and(|it| self.is_subsingleton(it))
                && !self.is_usual(instance, &values)
            {
                return Err(self.unsupported(instance.span, "this instance is not the usual one"));
            }
        }
        Ok(())
    }

    /// Whether `instance` is built only from instances in the namespace of a class, or of a type
    /// that occurs in `values`. `Real.instAdd` is usual where `ℝ` occurs, and `OrderDual.instLE`
    /// only where `OrderDual` does.
    fn is_usual(&self, instance: &Syntax<'a>, values: &[Term]) -> bool {
        let Some((name, arguments)) = spine(instance) else { return false };
        let occurs = |head| values.iter().any(|&value| self.mentions(value, head));
        let (namespace, last) = name.rsplit_once('.').unwrap_or(("", name));
        let belongs = match self.env.named_in(namespace, self.view) {
            _ if namespace.split('.').next() == Some(constants::PI) => occurs(sym::ARROW),
            Some(owner) if owner.meaning != Meaning::Class => {
                occurs(owner.head) || matches!(owner.meaning, Meaning::Alias(_))
            }
            // A projection of a class that the prelude lacks is as good as the instance in it.
            None if !namespace.is_empty() => last.starts_with("to"),
            _ => true,
        };
        let is_usual_argument = |argument: &&Syntax<'a>| match spine(argument) {
            Some((name, _)) if self.is_declared_value(name) => true,
            Some((name, _)) if self.is_instance_name(name) || name.contains(".to") => {
                crate::limits::deeper(|| self.is_usual(argument, values))
            }
            Some(_) => false,
            None => !matches!(argument.kind, Kind::Anonymous(_) | Kind::Opaque(_)),
        };
        belongs && arguments.iter().all(is_usual_argument)
    }

    /// Whether `name` is a variable or a constant, and no instance.
    fn is_declared_value(&self, name: &str) -> bool {
        let is_constructor = name.strip_suffix(".mk").is_some_and(|class| self.is_class(class));
        let gives_instance = self.scope.constants_in(self.env, name, self.view).iter().any(|it| {
            let class = self.env.headed(self.terms.head(it.result));
            class.is_some_and(|it| it.meaning == Meaning::Class) && !self.is_subsingleton(it.result)
        });
        !(is_constructor
            || gives_instance
            || self.is_undeclared(name)
            || self.is_instance_name(name))
    }
}
