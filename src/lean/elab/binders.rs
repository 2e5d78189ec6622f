//! How variables come into scope: by binders, from the section, or as Lean binds them
//! automatically.
//!
//! In `theorem t (h : m < n) : …` under `variable (m : ℕ)`, the binder brings in `h`, the first use
//! of `m` includes it from the section, and the undeclared `n` becomes an implicit variable.

use super::locals::{Local, OuterLocal};
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Outcome, Span};
use crate::lean::parse::ast::{Binder, Brackets, Kind, Syntax};
use crate::lean::parse::generated;
use crate::lean::spelling::escaped;
use crate::term::{Term, constants, sym};
use crate::theory::signatures::{Meaning, Role};

/// Whether `binder` is written as an instance. A printed goal has no brackets, but Lean calls an
/// unnamed instance `inst✝`.
fn is_instance(binder: &Binder) -> bool {
    binder.brackets == Brackets::Instance || binder.name.starts_with("inst✝")
}

impl<'a> Elaborator<'a> {
    /// Brings a local into scope, and gives its index.
    pub(super) fn push_local(&mut self, name: &'a str, ty: Term, role: Role) -> usize {
        self.locals.push(self.terms, name, ty, role)
    }

    /// A new variable of type `ty`, which no text can name and which is not put in scope.
    pub(super) fn unnamed_local(&mut self, ty: Term) -> Term {
        let index = self
            .in_local_context(self.locals.innermost, |this| this.push_local("_", ty, Role::Value));
        self.locals[index].term
    }

    /// A new variable with which to go under `binder`. If it is bound again, it shows that binder's
    /// name.
    pub(super) fn local_for(&mut self, binder: crate::term::Binder) -> Term {
        let name = match self.locals.of_atom(binder.name) {
            Some(_) => self.binder_name(binder.name),
            None => binder.name,
        };
        let index = self.locals.count();
        let variable = self.unnamed_local(binder.ty);
        self.locals[index].shown_as = Some(name).filter(|&name| name != sym::HOLE);
        variable
    }

    /// The name for a binder over the local `variable`: its own, or `x` if the text gave it none.
    pub(super) fn binder_name(&mut self, variable: Term) -> Term {
        if let Some(name) = self.locals.of_atom(variable).and_then(|local| local.shown_as) {
            return name;
        }
        match self.locals.of_atom(variable).map(|local| local.name) {
            Some(name) if name != "_" && !generated::is_generated(name) => {
                self.terms.constant(&escaped(name))
            }
            _ => self.terms.constant("x"),
        }
    }

    /// Elaborates a binder's type, and brings its variable into scope.
    pub(super) fn push_binder(&mut self, binder: &Binder<'a>) -> Outcome<usize> {
        let ty = self.binder_type(binder)?;
        Ok(self.push_typed(binder, ty))
    }

    /// A binder's type, with the sort of that type.
    pub(super) fn binder_type(&mut self, binder: &Binder<'a>) -> Outcome<Typed> {
        match &binder.ty {
            // It has the type of its default value, which is not read.
            None if binder.default.is_some() => Ok(Typed { term: sym::UNKNOWN, ty: sym::TYPE }),
            None => Ok(Typed { term: self.fresh_meta(), ty: sym::TYPE }),
            Some(ty) if is_instance(binder) => self.class_type(ty),
            Some(ty) => self.elaborate_type(ty),
        }
    }

    /// The type of an instance binder. Even a rule may name a class that is not declared: the
    /// premise then holds only where a goal assumes it.
    pub(super) fn class_type(&mut self, ty: &Syntax<'a>) -> Outcome<Typed> {
        let (head, arguments) = match &ty.kind {
            Kind::Apply(head, arguments) => (head, &arguments[..]),
            _ => (ty, &[][..]),
        };
        let text = self.own_text(ty).map(|written| written.id());
        match head.kind {
            _ if self.is_given_up(text) => self.elaborate_type(ty),
            Kind::Name(name) if self.is_undeclared(name) => {
                self.log.lean_knows_more = true;
                self.log.definitions.push(self.scope.digest());
                let head = self.terms.constant(&escaped(name));
                let outside = std::mem::replace(&mut self.opaque.enclosing, text);
                let term = self.apply_opaque(head, arguments);
                self.opaque.enclosing = outside;
                Ok(Typed { term: term?, ty: sym::UNKNOWN })
            }
            Kind::Forall(ref binder, ref body) => {
                crate::limits::deeper(|| self.forall(ty, binder, |this| this.class_type(body)))
            }
            _ => self.elaborate_type(ty),
        }
    }

    /// Brings the variable of `binder` into scope with the elaborated type `ty`, and gives its
    /// index.
    pub(super) fn push_typed(&mut self, binder: &Binder<'a>, ty: Typed) -> usize {
        let role = self.role(binder, ty);
        let is_second_instance = role == Role::Instance
            && (self.notice_second_instance(ty.term) || self.has_opaque_hypothesis());
        let index = self.push_local(binder.name, ty.term, role);
        let local = &mut self.locals[index];
        local.brackets = binder.brackets;
        local.is_second_instance = is_second_instance;
        local.default = binder.default.as_ref().map(|_| sym::UNKNOWN);
        local.may_be_proof = role == Role::Value && ty.ty == sym::UNKNOWN;
        local.has_implicits = binder.ty.as_ref().is_some_and(Syntax::has_implicit_binders);
        index
    }

    /// Whether a binder of type `ty` is an instance, a proof or a value. A class that is not
    /// declared is recorded.
    pub(super) fn role(&mut self, binder: &Binder<'a>, ty: Typed) -> Role {
        let term = self.instantiate_head(ty.term);
        let class = self.env.headed(self.terms.head(term));
        let is_class = class.is_some_and(|class| class.meaning == Meaning::Class);
        if is_class || is_instance(binder) {
            if class.is_none() && self.terms.as_binder(term).is_none() {
                self.locals.unknown_classes.insert(self.terms.head(term));
            }
            return Role::Instance;
        }
        if self.instantiate_head(ty.ty) == sym::PROP { Role::Proof } else { Role::Value }
    }

    /// Whether `name` is a local or a section variable. Unlike [`Self::find_local`], this includes
    /// nothing.
    pub(super) fn is_local(&self, name: &str) -> bool {
        self.locals.bound_as(name).is_some()
            || self.locals.outer.iter().any(|outer| self.locals[outer.index].name == name)
            || self.scope.variable(name, self.locals.visible).is_some()
    }

    /// The local called `name`. A section variable joins the declaration when it is first used.
    pub(super) fn find_local(&mut self, name: &str, span: Span) -> Outcome<Option<Local<'a>>> {
        self.steps += 1;
        match self.locals.bound_as(name) {
            None => self.find_outer(name, span),
            bound => Ok(bound),
        }
    }

    /// The section variable or the automatically bound variable called `name`.
    pub(super) fn find_outer(&mut self, name: &str, span: Span) -> Outcome<Option<Local<'a>>> {
        let index = match self.scope.variable(name, self.locals.visible) {
            Some(position) => Some(self.include(position, span)?),
            None => {
                let automatic =
                    self.locals.outer.iter().filter(|outer| outer.section_position.is_none());
                automatic.map(|outer| outer.index).find(|&index| self.locals[index].name == name)
            }
        };
        self.steps += self.locals.outer.len() + self.locals.visible;
        Ok(index.map(|index| self.locals[index]))
    }

    /// Makes an unbound name such as `n` or `α₁` an implicit variable, as Lean's `autoImplicit`
    /// does.
    pub(super) fn bind_automatically(&mut self, name: &'a str) -> Option<Local<'a>> {
        let is_suffix = |c: char| c.is_numeric() || matches!(c, '\'' | '_');
        // Letters such as `𝕆` are some library's notation more often than a variable.
        let is_letter = name
            .starts_with(|c: char| c.is_ascii_alphabetic() || ('Α'..='ω').contains(&c) || c == '𝕜');
        let is_variable_name = is_letter && name.chars().skip(1).all(is_suffix);
        if self.is_printed() || self.scope.is_strict || !is_variable_name {
            return None;
        }
        // An open namespace may declare `X` or `φ`, and a statement without its file does not say
        // what is open.
        let is_usual = name.starts_with(|c| matches!(c, 'a'..='z' | 'α'..='δ'));
        let is_alone = self.dialect == Dialect::Statement;
        if self.dialect != Dialect::Rule && (is_alone || self.scope.has_opens()) {
            if !is_usual {
                return None;
            }
            if !is_alone
                && (name.chars().count() > 1
                    || !self.scope.opens_only(&constants::NAMESPACES_WITHOUT_LETTERS))
            {
                let guess =
                    format!("`{name}` is read as a variable, and not as something that is open");
                self.log.note(Note::Assumed(guess));
            }
        }
        let ty = self.fresh_meta();
        let index = self.in_local_context(None, |this| this.push_local(name, ty, Role::Value));
        self.locals[index].brackets = Brackets::Implicit;
        self.locals.outer.push(OuterLocal { section_position: None, index });
        Some(self.locals[index])
    }
}
