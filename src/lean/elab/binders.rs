//! How variables come into scope: by binders, from the section, or as Lean binds them automatically.

use super::locals::Local;
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Outcome, Span};
use crate::lean::parse::ast::{Binder, Brackets, Kind, Syntax};
use crate::lean::spelling::escaped;
use crate::term::{Term, constants, sym};
use crate::theory::signatures::{Meaning, Role};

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
        let around = self.locals.innermost;
        let index = self.push_local("_", ty, Role::Value);
        self.locals.innermost = around;
        self.locals[index].term
    }

    /// As [`Self::unnamed_local`], to go under `binder`. A function of it shows that binder's name.
    pub(super) fn local_for(&mut self, binder: crate::term::Binder) -> Term {
        let name = match self.locals.of_atom(binder.name) {
            Some(_) => self.binder_name(binder.name),
            None => binder.name,
        };
        let (index, variable) = (self.locals.count(), self.unnamed_local(binder.ty));
        self.locals[index].shown_as = Some(name).filter(|&name| name != sym::HOLE);
        variable
    }

    pub(super) fn binder_name(&mut self, variable: Term) -> Term {
        if let Some(name) = self.locals.of_atom(variable).and_then(|local| local.shown_as) {
            return name;
        }
        match self.locals.of_atom(variable).map(|local| local.name) {
            Some(name) if name != "_" && !name.starts_with('·') => {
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
            None => Ok(Typed { term: self.fresh(0), ty: sym::TYPE }),
            Some(ty) if is_instance(binder) => self.class(ty),
            Some(ty) => self.elaborate_type(ty),
        }
    }

    /// The type of an instance binder. Even a rule may name a class that is not declared: the
    /// premise then holds only where a goal assumes it.
    pub(super) fn class(&mut self, ty: &Syntax<'a>) -> Outcome<Typed> {
        let (head, arguments) = match &ty.kind {
            Kind::Apply(head, arguments) => (head, &arguments[..]),
            _ => (ty, &[][..]),
        };
        let text = self.keepable(ty).map(|written| written.id());
        match head.kind {
            _ if text.is_some_and(|text| self.keeping.kept.contains(&text)) => {
                self.elaborate_type(ty)
            }
            Kind::Name(name) if self.is_undeclared(name) => {
                self.log.is_partial = true;
                self.log.definitions.push(self.scope.digest());
                let (head, outside) = (self.terms.constant(&escaped(name)), self.keeping.around);
                self.keeping.around = text;
                let term = self.apply_kept(head, arguments);
                self.keeping.around = outside;
                Ok(Typed { term: term?, ty: sym::UNKNOWN })
            }
            Kind::Forall(ref binder, ref body) => {
                crate::limits::deeper(|| self.forall(ty, binder, |this| this.class(body)))
            }
            _ => self.elaborate_type(ty),
        }
    }

    pub(super) fn push_typed(&mut self, binder: &Binder<'a>, ty: Typed) -> usize {
        let role = self.role(binder, ty);
        let is_rival =
            role == Role::Instance && (self.notice_rival(ty.term) || self.has_kept_hypothesis());
        let index = self.push_local(binder.name, ty.term, role);
        let local = &mut self.locals[index];
        (local.brackets, local.is_rival) = (binder.brackets, is_rival);
        local.default = binder.default.as_ref().map(|_| sym::UNKNOWN);
        local.may_be_proof = role == Role::Value && ty.ty == sym::UNKNOWN;
        local.has_implicits = binder.ty.as_ref().is_some_and(Syntax::has_implicit_binders);
        index
    }

    pub(super) fn role(&mut self, binder: &Binder<'a>, ty: Typed) -> Role {
        let term = self.resolve(ty.term);
        let class = self.env.headed(self.terms.head(term));
        let is_class = class.is_some_and(|class| class.meaning == Meaning::Class);
        if is_class || is_instance(binder) {
            if class.is_none() && self.terms.as_binder(term).is_none() {
                self.locals.unknown_classes.insert(self.terms.head(term));
            }
            return Role::Instance;
        }
        if self.resolve(ty.ty) == sym::PROP { Role::Proof } else { Role::Value }
    }

    pub(super) fn is_local(&self, name: &str) -> bool {
        self.locals.bound_as(name).is_some()
            || self.locals.outer.iter().any(|outer| self.locals[outer.1].name == name)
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

    /// The variable called `name` that is not the declaration's own.
    pub(super) fn find_outer(&mut self, name: &str, span: Span) -> Outcome<Option<Local<'a>>> {
        let index = match self.scope.variable(name, self.locals.visible) {
            Some(position) => Some(self.include(position, span)?),
            None => {
                let automatic = self.locals.outer.iter().filter(|outer| outer.0.is_none());
                automatic.map(|outer| outer.1).find(|&index| self.locals[index].name == name)
            }
        };
        self.steps += self.locals.outer.len() + self.locals.visible;
        Ok(index.map(|index| self.locals[index]))
    }

    /// Makes an unbound name such as `n` or `α₁` an implicit variable, as Lean does.
    pub(super) fn bind_automatically(&mut self, name: &'a str) -> Option<Local<'a>> {
        let is_suffix = |c: char| c.is_numeric() || matches!(c, '\'' | '_');
        // Letters such as `𝕆` are some library's notation more often than a variable.
        let is_letter = name
            .starts_with(|c: char| c.is_ascii_alphabetic() || ('Α'..='ω').contains(&c) || c == '𝕜');
        if self.is_printed()
            || self.scope.is_strict
            || !is_letter
            || !name.chars().skip(1).all(is_suffix)
        {
            return None;
        }
        // What is open may declare `X` or `φ`, and a statement alone does not say what is open.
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
        let (ty, around) = (self.fresh(0), self.locals.innermost.take());
        let index = self.push_local(name, ty, Role::Value);
        self.locals[index].brackets = Brackets::Implicit;
        self.locals.innermost = around;
        self.locals.outer.push((None, index));
        Some(self.locals[index])
    }
}
