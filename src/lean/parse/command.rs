//! Commands: scopes, attributes, and the headings and signatures of declarations.

use super::Parser;
use super::ast::{Attributes, Binder, Command, Heading, Kind, NormCast, Opened, Signature, Syntax};
use super::lexer::{Class, starts_name};
use crate::lean::fault::{Fault, Outcome, Span};

/// What the first word of a line says about the command that it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// An attribute or a word like `private`: the declaration is still to come.
    Modifier,
    Declaration,
    /// A command that acts on the scope.
    Scope,
    /// A command that is also a tactic, so that only its indentation tells.
    ScopeOrTactic,
    /// A command without bearing on casts.
    Other,
}

fn start_of(word: &str) -> Option<Start> {
    Some(match word {
        "@[" | "private" | "protected" | "public" | "noncomputable" | "nonrec" | "partial"
        | "unsafe" | "meta" | "scoped" | "local" => Start::Modifier,
        "theorem" | "lemma" | "example" | "axiom" | "def" | "abbrev" | "opaque" | "instance"
        | "class" | "structure" | "inductive" | "irreducible_def" => Start::Declaration,
        "namespace" | "section" | "end" | "variable" | "variables" | "attribute" | "mutual" => {
            Start::Scope
        }
        "open" | "set_option" | "include" | "omit" | "export" | "unseal" => Start::ScopeOrTactic,
        "import" | "module" | "prelude" | "universe" | "alias" | "notation" | "notation3"
        | "infix" | "infixl" | "infixr" | "prefix" | "postfix" | "macro" | "syntax" | "elab"
        | "deriving" | "initialize" | "simproc" | "dsimproc" | "recall" | "seal" | "#" => {
            Start::Other
        }
        _ => return None,
    })
}

/// The kind of command that `line` starts, if it starts one.
pub fn start_of_line(line: &str) -> Option<Start> {
    let mut parser = Parser::new(line, 0);
    let first = start_of(parser.token.text)?;
    // `#check` is a command, and `#s` the size of `s`; `deriving` mostly ends a declaration.
    let next = parser.peek().text;
    if parser.at("#") && next.chars().count() < 4 || parser.at("deriving") && next != "instance" {
        return None;
    }
    if first != Start::Modifier {
        return Some(first);
    }
    let read = parser.modifiers();
    match start_of(parser.token.text) {
        _ if parser.at_end() => Some(Start::Modifier),
        Some(start) if read.is_ok() => Some(start),
        _ => Some(Start::Other),
    }
}

impl<'a> Parser<'a> {
    /// What comes before a command's keyword.
    fn modifiers(&mut self) -> Outcome<Attributes<'a>> {
        let mut attributes = Attributes::default();
        while start_of(self.token.text) == Some(Start::Modifier) {
            match self.advance().text {
                "@[" => self.attributes(&mut attributes)?,
                "protected" => attributes.protected = true,
                "scoped" if self.eat("[") => self.attributes(&mut Attributes::default())?,
                "local" | "scoped" => attributes.local = true,
                _ => {}
            }
        }
        Ok(attributes)
    }

    /// The next command. Declarations and `variable` are left before their binders.
    pub fn command(&mut self) -> Outcome<Command<'a>> {
        let mut attributes = self.modifiers()?;
        let first = self.advance();
        Ok(match first.text {
            "namespace" => Command::Namespace(self.name()?),
            "section" | "mutual" | "end" => {
                if self.token.class == Class::Name && self.indentation().is_none() {
                    self.advance();
                }
                if first.text == "end" { Command::End } else { Command::Section }
            }
            "open" if self.token.text == "scoped" => {
                self.names();
                Command::Ignored
            }
            "open" => Command::Open(self.opened()?),
            "export" => Command::Export(self.opened()?),
            "variable" | "variables" => Command::Variable,
            "include" => Command::Include(self.names().into_iter().map(|name| name.0).collect()),
            "omit" => {
                // An omitted instance stays a premise, which can only keep a lemma from firing.
                let binders = self.binders()?;
                Command::Omit(binders.iter().map(|binder| binder.name).collect())
            }
            "set_option" | "unseal" => {
                while !self.at_end() && !self.at("in") && self.indentation().is_none() {
                    self.advance();
                }
                Command::Ignored
            }
            "notation" | "notation3" | "macro" | "syntax" => self.notation(),
            "attribute" => {
                self.expect("[")?;
                self.attributes(&mut attributes)?;
                Command::Attribute(attributes, self.names())
            }
            keyword if start_of(keyword) == Some(Start::Declaration) => {
                Command::Declaration(self.heading(attributes, keyword, first.span)?)
            }
            // Libraries define commands of their own, and name nearly all of them like this.
            word if first.class == Class::End || start_of(word).is_some() || word.contains('_') => {
                Command::Done
            }
            _ if first.class == Class::Unclosed => return Err(first.unexpected("a command")),
            _ => {
                let hint = "a statement in a .lean file starts with `theorem name` or `example`";
                return Err(first.unexpected("a command").hint(hint));
            }
        })
    }

    fn notation(&mut self) -> Command<'a> {
        let tokens = std::iter::repeat_with(|| self.advance());
        let head = tokens.take_while(|token| token.class != Class::End && token.text != "↦");
        let texts = head.filter(|token| token.class == Class::Text);
        let words: Vec<_> =
            texts.map(|token| token.text.trim_matches(['"', ' '])).take(4).collect();
        let target = self.name().ok().filter(|_| words.len() == 1 && self.at_end());
        Command::Notation(
            words.into_iter().filter(|word| word.starts_with(starts_name)).collect(),
            target,
        )
    }

    fn heading(
        &mut self,
        attributes: Attributes<'a>,
        keyword: &'a str,
        mut span: Span,
    ) -> Outcome<Heading<'a>> {
        if keyword == "class" && matches!(self.token.text, "inductive" | "abbrev") {
            self.advance();
        }
        if keyword == "instance" && self.at("(") && self.peek().text == "priority" {
            self.advance();
            self.skip_to_close();
            self.expect(")")?;
        }
        let mut name = None;
        let needs_name = !matches!(keyword, "instance" | "example");
        if needs_name || (keyword == "instance" && self.token.class == Class::Name) {
            span = self.token.span;
            name = Some(self.name().map_err(|fault| fault.hint("only an `example` has no name"))?);
            if self.at(".") {
                while !self.at_end() && self.advance().text != "}" {}
            }
        }
        Ok(Heading { attributes, keyword, name, span })
    }

    /// Names, up to a line that starts another command.
    fn names(&mut self) -> Vec<(&'a str, Span)> {
        let mut names = Vec::new();
        while self.token.class == Class::Name && self.indentation() != Some(0) {
            let token = self.advance();
            names.push((token.text, token.span));
        }
        names
    }

    fn opened(&mut self) -> Outcome<Vec<Opened<'a>>> {
        let names: Vec<_> = self.names().into_iter().map(|name| name.0).collect();
        let end = names.iter().position(|&name| matches!(name, "hiding" | "renaming"));
        let (namespaces, hiding) = names.split_at(end.unwrap_or(names.len()));
        let mut only = None;
        if self.eat("(") {
            only = Some(self.names().into_iter().map(|name| name.0).collect());
            self.expect(")")?;
        } else if hiding.first() == Some(&"renaming") {
            only = Some(Vec::new());
            while !self.at_end() && !self.at("in") {
                self.advance();
            }
        }
        let open = |&namespace| Opened { namespace, only: only.clone(), hiding: hiding.to_vec() };
        Ok(namespaces.iter().map(open).collect())
    }

    /// Attributes up to and including the closing `]`.
    fn attributes(&mut self, found: &mut Attributes<'a>) -> Outcome<()> {
        loop {
            if matches!(self.token.text, "local" | "scoped") {
                self.advance();
            }
            match self.token.text {
                "cast_fact" => found.cast_fact = true,
                "norm_cast" => found.norm_cast = Some(self.norm_cast()?),
                "coe" => found.coe = true,
                "reducible" => found.reducible = true,
                "to_additive" | "to_dual" if self.peek().text == "(" => {
                    // `(attr := …)` tags the declaration itself as well as its translation.
                    self.advance();
                    self.advance();
                    while !self.at_end() && !self.eat(")") {
                        if self.token.text == "norm_cast" {
                            found.norm_cast = Some(self.norm_cast()?);
                        } else if self.eat("(") {
                            self.skip_to_close();
                            self.eat(")");
                        } else {
                            found.coe |= self.advance().text == "coe";
                        }
                    }
                }
                _ => {}
            }
            self.skip_to_close();
            if !self.eat(",") {
                return self.expect("]");
            }
        }
    }

    fn norm_cast(&mut self) -> Outcome<NormCast<'a>> {
        self.advance();
        let mut tag = NormCast::default();
        if matches!(self.token.text, "elim" | "move" | "squash") {
            tag.label = Some(self.advance().text);
        }
        if let Ok(priority) = self.token.text.parse() {
            self.advance();
            tag.priority = Some(priority);
        }
        if !(self.at(",") || self.at("]") || self.at(")")) {
            let hint = "`norm_cast` takes `elim`, `move` or `squash`, then a number";
            return Err(self.unexpected("`]`").hint(hint));
        }
        Ok(tag)
    }

    /// A declaration's binders and type, up to its body.
    pub fn signature(&mut self) -> Outcome<Signature<'a>> {
        let binders = self.binders()?;
        let mut ty = if self.eat(":") { Some(self.term()?) } else { None };
        let mut parents = Vec::new();
        while self.eat(if parents.is_empty() { "extends" } else { "," }) {
            if self.token.class == Class::Name && self.peek().text == ":" {
                self.advance();
                self.advance();
            }
            parents.push(self.term()?);
        }
        if ty.is_none() && self.eat(":") {
            ty = Some(self.term()?);
        }
        // An alternative starts a line; a bar within one is a mistyped `∣`.
        let alternative = self.at("|") && (self.indentation().is_some() || self.arrow_follows());
        let ends = alternative || [":=", "where", "deriving"].iter().any(|end| self.at(end));
        if !ends && !self.at_end() {
            return Err(self.unexpected(if ty.is_some() { "`:=`" } else { "`:`" }));
        }
        Ok(Signature { binders, parents, ty, end: self.position() })
    }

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
        let value = self.term()?;
        if !self.at("deriving") && !self.at("where") {
            self.finish()?;
        }
        Ok(value)
    }

    /// The classes after `deriving`, wherever in the rest of the text that stands.
    pub fn derived(&mut self) -> Vec<&'a str> {
        while !self.at_end() && !self.eat("deriving") {
            self.advance();
        }
        std::iter::from_fn(|| self.name().ok().inspect(|_| _ = self.eat(","))).collect()
    }

    /// The fields of a structure, as far as they can be read.
    pub fn structure_fields(&mut self) -> Vec<Binder<'a>> {
        let mut fields = Vec::new();
        if self.eat("where") || self.eat(":=") {
            if self.peek().text == "::" {
                self.advance();
                self.advance();
            }
            while let Ok(group) = self.field_group() {
                fields.extend(group);
            }
        }
        fields
    }

    fn field_group(&mut self) -> Outcome<Vec<Binder<'a>>> {
        if let Some(group) = self.bracketed()? {
            return Ok(group);
        }
        let column = self.indentation();
        self.margin = None;
        if matches!(self.token.text, "protected" | "private") {
            self.advance();
        }
        let (start, mut group) = (self.position(), self.bare_binders());
        let parameters = self.binders()?;
        self.expect(":")?;
        self.margin = column;
        let mut ty = self.term()?;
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
        group.iter_mut().for_each(|field| field.ty = Some(ty.clone()));
        Ok(group)
    }
}
