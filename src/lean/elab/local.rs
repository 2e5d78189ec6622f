//! Local variables: bound ones, those of the section, and those that Lean binds automatically.

use super::{Dialect, Elaborator, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Binder, Brackets, Kind, Syntax};
use crate::lean::spelling::escaped;
use crate::term::{Term, sym};
use crate::theory::signatures::{Meaning, Role};

#[derive(Clone, Copy, Debug)]
pub struct Local<'a> {
    pub name: &'a str,
    /// What the name elaborates to: an atom of its own, or the value of a `let`.
    pub term: Term,
    pub ty: Term,
    pub role: Role,
    pub brackets: Brackets,
    pub optional: bool,
    /// The local that was innermost before it.
    parent: Option<usize>,
}

impl<'a> Elaborator<'a> {
    /// Brings a local into scope, and gives its index.
    pub(super) fn push_local(&mut self, name: &'a str, ty: Term, role: Role) -> usize {
        let index = self.locals.len();
        // Plain names let the instance tables serve the next declaration too.
        let mut term = self.terms.local(name);
        if name == "_" || self.by_atom.contains_key(&term) {
            term = self.terms.local(&format!("{name}\0{index}"));
        }
        self.by_atom.insert(term, index);
        let (brackets, parent) = (Brackets::Explicit, self.innermost.replace(index));
        self.locals.push(Local { name, term, ty, role, brackets, optional: false, parent });
        index
    }

    pub(super) fn binder_name(&mut self, variable: Term) -> Term {
        match self.by_atom.get(&variable).map(|&index| self.locals[index].name) {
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
            None => Ok(Typed { term: self.fresh(0), ty: sym::TYPE }),
            Some(ty) if binder.brackets == Brackets::Instance => self.class(ty),
            Some(ty) => self.elaborate_type(ty),
        }
    }

    /// The type of an instance binder. Even a rule may name a class that is not declared: the
    /// premise then holds only where a goal assumes it.
    fn class(&mut self, ty: &Syntax<'a>) -> Outcome<Typed> {
        let (head, arguments) = match &ty.kind {
            Kind::Apply(head, arguments) => (head, &arguments[..]),
            _ => (ty, &[][..]),
        };
        match head.kind {
            Kind::Name(name) if self.dialect == Dialect::Rule && self.is_undeclared(name) => {
                let head = self.terms.constant(&escaped(name));
                self.apply_opaque(head, arguments)
            }
            Kind::Forall(ref binder, ref body) => {
                crate::limits::deeper(|| self.forall(binder, |this| this.class(body)))
            }
            _ => self.elaborate_type(ty),
        }
    }

    pub(super) fn push_typed(&mut self, binder: &Binder<'a>, ty: Typed) -> usize {
        let role = self.role(binder, ty);
        let index = self.push_local(binder.name, ty.term, role);
        self.locals[index].brackets = binder.brackets;
        self.locals[index].optional = binder.optional;
        index
    }

    pub(super) fn role(&mut self, binder: &Binder<'a>, ty: Typed) -> Role {
        let term = self.resolve(ty.term);
        let class = self.env.headed(self.terms.head(term));
        let is_class = class.is_some_and(|class| class.meaning == Meaning::Class);
        if is_class || binder.brackets == Brackets::Instance || binder.name.starts_with("inst✝") {
            if class.is_none() && self.terms.as_binder(term).is_none() {
                self.strange_classes.insert(self.terms.head(term));
            }
            return Role::Instance;
        }
        // Only its name can tell whether something of an undeclared type is a hypothesis.
        let named_like_proof = binder.name.starts_with(['h', 'H']) || binder.name == "this";
        if self.resolve(ty.ty) == sym::PROP || (named_like_proof && self.is_opaque(ty.ty)) {
            return Role::Proof;
        }
        Role::Value
    }

    /// The locals in scope, innermost first.
    pub(super) fn in_scope(&self) -> impl Iterator<Item = &Local<'a>> {
        let bound = std::iter::successors(self.innermost, |&index| self.locals[index].parent);
        bound.chain(self.outer.iter().map(|outer| outer.1)).map(|index| &self.locals[index])
    }

    pub(super) fn is_local(&self, name: &str) -> bool {
        self.in_scope().any(|local| local.name == name)
            || self.scope.variable(name, self.visible).is_some()
    }

    /// The local called `name`. A section variable joins the declaration when it is first used.
    pub(super) fn find_local(&mut self, name: &str, span: Span) -> Outcome<Option<Local<'a>>> {
        let mut next = self.innermost;
        while let Some(index) = next {
            self.steps += 1;
            if self.locals[index].name == name {
                return Ok(Some(self.locals[index]));
            }
            next = self.locals[index].parent;
        }
        let index = match self.scope.variable(name, self.visible) {
            Some(position) => Some(self.include(position, span)?),
            None => {
                let automatic = self.outer.iter().filter(|outer| outer.0.is_none());
                automatic.map(|outer| outer.1).find(|&index| self.locals[index].name == name)
            }
        };
        self.steps += self.outer.len() + self.visible;
        Ok(index.map(|index| self.locals[index]))
    }

    fn included(&self, position: usize) -> Option<usize> {
        self.outer.iter().find(|outer| outer.0 == Some(position)).map(|outer| outer.1)
    }

    /// Adds a section variable, and each instance variable that is about included ones only.
    pub(super) fn include(&mut self, position: usize, span: Span) -> Outcome<usize> {
        if let Some(index) = self.included(position) {
            return Ok(index);
        }
        let variable = &self.scope.variables[position];
        let around = (self.innermost.take(), std::mem::replace(&mut self.visible, position));
        let index = crate::limits::deeper(|| self.section_variable(position));
        (self.innermost, self.visible) = around;
        let index = index.map_err(|fault| {
            if fault.is_limit() {
                return Fault::limit(span, fault.cause());
            }
            let text: String = variable.text.chars().take(80).collect();
            Fault::new(span, format!("in `variable {text}`: {}", fault.cause()))
        })?;
        // Elaborating an instance's type can include that very instance.
        if let Some(earlier) = self.included(position) {
            return Ok(earlier);
        }
        self.outer.push((Some(position), index));
        self.include_instances(Some(position), span)?;
        Ok(index)
    }

    fn section_variable(&mut self, position: usize) -> Outcome<usize> {
        let variable = &self.scope.variables[position];
        let (start, group) = (self.pending.len(), Parser::new(&variable.text, 0).binders()?);
        let binder = group.iter().find(|binder| binder.name == variable.name);
        let binder = binder.ok_or_else(|| Fault::new(Span::default(), "it binds no such name"))?;
        let index = self.push_binder(&Binder { brackets: variable.brackets, ..binder.clone() })?;
        self.resume(start)?;
        self.locals[index].ty = self.instantiate(self.locals[index].ty);
        Ok(index)
    }

    /// Includes the instance variables that `added` completes; with `None`, those about nothing.
    pub(super) fn include_instances(&mut self, added: Option<usize>, span: Span) -> Outcome<()> {
        for (position, variable) in self.scope.variables.iter().enumerate() {
            self.steps += 1;
            let concerned = match added {
                Some(added) => variable.mentions.contains(&added),
                None => variable.mentions.is_empty(),
            };
            if variable.brackets == Brackets::Instance
                && concerned
                && variable.mentions.iter().all(|&earlier| self.included(earlier).is_some())
            {
                self.include(position, span)?;
            }
        }
        self.within_limits(span)
    }

    /// Makes an unbound name such as `n` or `α₁` an implicit variable, as Lean does.
    pub(super) fn bind_automatically(&mut self, name: &'a str) -> Option<Local<'a>> {
        let is_suffix = |c: char| c.is_numeric() || matches!(c, '\'' | '_');
        // Letters such as `𝕆` are some library's notation more often than a variable.
        let is_letter = name
            .starts_with(|c: char| c.is_ascii_alphabetic() || ('Α'..='ω').contains(&c) || c == '𝕜');
        if self.dialect == Dialect::Printed || !is_letter || !name.chars().skip(1).all(is_suffix) {
            return None;
        }
        let (ty, around) = (self.fresh(0), self.innermost.take());
        let index = self.push_local(name, ty, Role::Value);
        self.locals[index].brackets = Brackets::Implicit;
        self.innermost = around;
        self.outer.push((None, index));
        Some(self.locals[index])
    }

    /// The declaration's locals, outermost first: automatic ones, the section's, then its own.
    pub(super) fn telescope_locals(&self) -> Vec<Local<'a>> {
        let mut outer = self.outer.clone();
        outer.sort_unstable();
        let own = std::iter::successors(self.innermost, |&index| self.locals[index].parent);
        let mut indices: Vec<usize> = own.collect();
        indices.extend(outer.iter().rev().map(|outer| outer.1));
        indices.iter().rev().map(|&index| self.locals[index]).collect()
    }
}
