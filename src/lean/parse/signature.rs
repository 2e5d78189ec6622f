//! What follows a declaration's name: binders, a type, and a value or fields.

use super::Parser;
use super::ast::{Binder, Brackets, Kind, Signature, Syntax};
use super::lexer::Class;
use crate::lean::fault::{Fault, Outcome};

impl<'a> Parser<'a> {
    /// A declaration's binders and type, up to its body.
    pub fn signature(&mut self) -> Outcome<Signature<'a>> {
        let binders = self.binders()?;
        let mut ty = if self.eat(":") { Some(self.last_term()?) } else { None };
        let mut parents = Vec::new();
        while self.eat(if parents.is_empty() { "extends" } else { "," }) {
            if self.token.class == Class::Name && self.peek().text == ":" {
                self.advance();
                self.advance();
            }
            parents.push(self.term()?);
        }
        if ty.is_none() && self.eat(":") {
            ty = Some(self.last_term()?);
        }
        // An alternative starts a line; a bar within one is a mistyped `∣`.
        let alternative =
            self.at("|") && (ty.is_none() || self.indentation().is_some() || self.arrow_follows());
        let ends = alternative || [":=", "where", "deriving"].iter().any(|end| self.at(end));
        if !ends && !self.at_end() {
            return Err(self.unexpected(if ty.is_some() { "`:=`" } else { "`:`" }));
        }
        Ok(Signature { binders, parents, ty, end: self.position() })
    }

    /// Whether a `=>` comes before any `:=` or `fun`, as it does in an alternative `| 0 => …`.
    fn arrow_follows(&self) -> bool {
        let mut ahead = self.clone();
        while !ahead.at_end() && !ahead.at(":=") && !ahead.at("fun") && !ahead.at("↦") {
            ahead.advance();
        }
        ahead.at("↦")
    }

    /// A statement on its own: binders, a colon and a term, or only the term.
    pub fn statement(&mut self) -> Outcome<Signature<'a>> {
        let mut ahead = self.clone();
        let binders = ahead.binders();
        if binders.is_ok() && ahead.at(":") {
            return self.signature();
        }
        let bare = self.whole_term();
        match (bare, binders) {
            (Ok(ty), _) => {
                let end = self.position();
                Ok(Signature { binders: Vec::new(), parents: Vec::new(), ty: Some(ty), end })
            }
            (Err(_), Err(fault)) if ahead.position() > self.position() => Err(fault),
            (Err(fault), _) => Err(fault),
        }
    }

    /// The `:= value` of a definition.
    pub fn value(&mut self) -> Outcome<Syntax<'a>> {
        self.expect(":=")?;
        let value = self.last_term()?;
        if !self.at("deriving") && !self.at("where") {
            self.finish()?;
        }
        Ok(value)
    }

    /// A definition's binders, with `(value : type)` in the place of its type.
    pub fn definition_as_statement(&mut self) -> Outcome<Signature<'a>> {
        let signature = self.signature()?;
        let mut value = self.value()?;
        if let Some(ty) = signature.ty {
            value = self.node(value.span.start, Kind::Ascribe(value, Some(ty)))?;
        }
        Ok(Signature { ty: Some(value), ..signature })
    }

    /// The classes after `deriving`, wherever in the rest of the text that stands.
    pub fn derived(&mut self) -> Vec<&'a str> {
        while !self.at_end() && !self.eat("deriving") {
            self.advance();
        }
        std::iter::from_fn(|| self.name().ok().inspect(|_| _ = self.eat(","))).collect()
    }

    /// The constructors in the rest of the text, each with its signature if that can be parsed.
    pub fn constructors(&mut self) -> Vec<(Binder<'a>, Option<Signature<'a>>)> {
        let mut constructors = Vec::new();
        while !self.at_end() {
            if !self.eat("|") {
                _ = self.skip();
                continue;
            }
            let is_protected = self.token.text == "protected";
            if is_protected || self.token.text == "private" {
                self.advance();
            }
            let span = self.token.span;
            let Ok(name) = self.name() else { continue };
            let name = Binder { is_protected, ..Binder::explicit(name, None, span) };
            constructors.push((name, self.clone().signature().ok()));
        }
        constructors
    }

    /// The term `name` applied to the explicit ones among `binders`.
    pub fn applied(&self, name: &'a str, binders: &[Binder<'a>]) -> Option<Syntax<'a>> {
        let named = |name| self.node(self.taken, Kind::Name(name)).ok();
        let explicit = binders.iter().filter(|binder| binder.brackets == Brackets::Explicit);
        let arguments = explicit.map(|binder| named(binder.name).map(Into::into));
        self.node(self.taken, Kind::Apply(named(name)?, arguments.collect::<Option<_>>()?)).ok()
    }

    /// The name of a structure's constructor, and its fields as far as they can be read.
    pub fn structure_fields(&mut self) -> (&'a str, Vec<Binder<'a>>) {
        let mut constructor = "mk";
        let mut fields = Vec::new();
        if self.eat("where") || self.eat(":=") {
            if self.peek().text == "::" {
                constructor = self.advance().text;
                self.advance();
            }
            while let Ok(group) = self.field_group() {
                fields.extend(group);
            }
        }
        (constructor, fields)
    }

    /// The fields that share one type, as in `(x y : ℕ)` or `size (n : ℕ) : ℕ := 0`.
    fn field_group(&mut self) -> Outcome<Vec<Binder<'a>>> {
        if let Some(group) = self.bracketed()? {
            return Ok(group);
        }
        let column = self.indentation();
        self.margin = None;
        let is_protected = self.token.text == "protected";
        if is_protected || self.token.text == "private" {
            self.advance();
        }
        let start = self.position();
        let group = self.bare_binders();
        let parameters = self.binders()?;
        self.expect(":")?;
        self.margin = column;
        let mut ty = self.last_term()?;
        for parameter in parameters.into_iter().rev() {
            ty = self.node(start, Kind::Forall(parameter, ty))?;
        }
        if self.at(":=") {
            while !self.at_end() && !self.past_margin() {
                self.advance();
            }
        }
        if group.is_empty() {
            return Err(Fault::new(ty.span, "a field needs a name"));
        }
        let typed = |field| Binder { ty: Some(ty.clone()), is_protected, ..field };
        Ok(group.into_iter().map(typed).collect())
    }
}
