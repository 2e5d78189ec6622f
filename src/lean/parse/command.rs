//! Parses commands: scopes, attributes, and the headings of declarations.
//!
//! Of `@[simp, norm_cast] protected theorem Price.coe_add (a b : Price) : …`, [`Parser::command`] takes
//! the *heading*: the attributes, the keyword and the name. The signature is left for whoever needs it,
//! since most theorems of a project are never elaborated.

use super::Parser;
use super::ast::{
    Attributes, Command, Header, Heading, Import, NormCast, Opened, Reach, Target, Translate,
};
use super::lexer::Class;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::theory::translations::Translator;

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

/// The first letters of commands that libraries define. After a declaration without a value, such a
/// command would otherwise be taken for the rest of its type.
#[rustfmt::skip]
const LIBRARY_COMMANDS: &[&str] = &[
    "add_aesop_rules", "add_decl_doc", "assert_not_", "binder_predicate", "compile_inductive", "declare_",
    "elab_rules", "extend_docs", "grind_pattern", "initialize_simps_", "insert_to_additive_", "library_note",
    "macro_rules", "norm_cast_add_elim", "proof_wanted", "recommended_spelling", "register_", "run_cmd", "run_meta", "simproc_decl",
    "suppress_compilation", "to_additive_", "to_dual_", "unif_hint", "unsuppress_compilation",
];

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
        _ if LIBRARY_COMMANDS.iter().any(|start| word.starts_with(start)) => Start::Other,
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

/// Whether `line` starts as a theorem does, with some other word in place of `theorem`.
pub fn is_like_theorem(line: &str) -> bool {
    let mut parser = Parser::new(line, 0);
    let word = parser.advance();
    word.class == Class::Name && !word.text.ends_with("_by") && parser.at_heading()
}

/// A `to_additive` or `to_dual` without options.
fn translate(by: Translator, target: Target) -> Translate {
    Translate { by, target, name: None, swap: None, is_in_doubt: false, norm_cast: None }
}

impl<'a> Parser<'a> {
    /// What comes before a command's keyword.
    fn modifiers(&mut self) -> Outcome<Attributes<'a>> {
        let mut attributes = Attributes::default();
        while start_of(self.token.text) == Some(Start::Modifier) {
            match self.advance().text {
                "@[" => self.attributes(&mut attributes)?,
                "protected" => attributes.protected = true,
                "private" => attributes.private = true,
                "public" => attributes.public = true,
                "scoped" if self.eat("[") => {
                    attributes.reach = Reach::Scoped(Some(self.name()?));
                    self.expect("]")?;
                }
                "scoped" => attributes.reach = Reach::Scoped(None),
                "local" => attributes.reach = Reach::Local,
                _ => {}
            }
        }
        Ok(attributes)
    }

    /// Takes `module`, `prelude` and the imports, if any stand here.
    pub fn header(&mut self) -> Header {
        let mut header = Header::default();
        while matches!(self.token.text, "module" | "prelude") {
            header.is_module |= self.advance().text == "module";
        }
        while matches!(self.token.text, "public" | "private" | "meta" | "import") {
            let mut ahead = self.clone();
            let is_public = self.token.text == "public";
            while matches!(ahead.token.text, "public" | "private" | "meta") {
                ahead.advance();
            }
            if ahead.advance().text != "import" {
                break;
            }
            *self = ahead;
            let is_all = self.token.text == "all";
            if is_all {
                self.advance();
            }
            while self.token.class == Class::Name && self.indentation().is_none() {
                let module = self.advance().text.replace(['«', '»'], "");
                header.imports.push(Import { module, is_public, is_all });
            }
        }
        header
    }

    /// The next command. Declarations and `variable` are left before their binders.
    pub fn command(&mut self) -> Outcome<Command<'a>> {
        let mut attributes = self.modifiers()?;
        let first = self.advance();
        Ok(match first.text {
            "namespace" => Command::Namespace(self.name()?),
            "section" | "mutual" | "end" => {
                let is_named = self.token.class == Class::Name && self.indentation().is_none();
                let count = if is_named { self.advance().text.split('.').count() } else { 1 };
                match first.text {
                    "end" => Command::End(count),
                    _ => Command::Section { count, is_public: attributes.public },
                }
            }
            "open" => Command::Open(self.opened()?),
            "export" => Command::Export(self.opened()?),
            "variable" | "variables" => Command::Variable,
            "include" => Command::Include(self.names().into_iter().map(|name| name.0).collect()),
            "omit" => {
                let mut omitted = Vec::new();
                while self.at("[")
                    || self.token.class == Class::Name && self.indentation() != Some(0)
                {
                    let start = self.position();
                    self.skip()?;
                    omitted.push(&self.text[start..self.taken]);
                }
                Command::Omit(omitted)
            }
            "set_option" | "unseal" => {
                let mut words = Vec::new();
                while !self.at_end() && !self.at("in") && self.indentation().is_none() {
                    words.push(self.advance().text);
                }
                match words[..] {
                    ["autoImplicit", value] => Command::AutoImplicit(value == "true"),
                    _ => Command::Ignored,
                }
            }
            "notation" | "notation3" | "infix" | "infixl" | "infixr" | "prefix" | "postfix"
            | "macro" | "syntax" | "elab" => Command::Notation(attributes.reach, first.text),
            "alias" => self.alias(attributes).unwrap_or(Command::Done),
            "insert_to_additive_translation" => {
                let [source, (target, _)] = self.names()[..] else { return Ok(Command::Done) };
                let namespace = translate(Translator::Additive, Target::Namespace(target));
                attributes.translations.push(namespace);
                Command::Attribute(attributes, vec![source])
            }
            "to_additive_name_hint" | "to_dual_name_hint" => {
                let mut words = self.names();
                while self.eat(",") {
                    words.extend(self.names());
                }
                Command::NameHint(words.into_iter().map(|word| word.0).collect())
            }
            "norm_cast_add_elim" => {
                attributes.norm_cast =
                    Some(NormCast { label: Some("elim"), ..NormCast::default() });
                Command::Attribute(attributes, self.names())
            }
            "attribute" => {
                self.expect("[")?;
                self.attributes(&mut attributes)?;
                Command::Attribute(attributes, self.names())
            }
            keyword if start_of(keyword) == Some(Start::Declaration) => {
                Command::Declaration(self.heading(attributes, keyword, first.span)?)
            }
            word if start_of(word).is_none() && self.at_heading() && self.rest().contains(':') => {
                let cause = format!("expected a command, found `{word:.40}`");
                let hint =
                    format!("if `{:.80}` is a theorem, write `theorem` before it", self.token.text);
                return Err(Fault::new(first.span, cause).hint(hint));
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

    /// Whether a name and then binders or a type stand here, as they do after `theorem`.
    fn at_heading(&self) -> bool {
        let next = self.peek();
        let goes_on = next.class == Class::End || ["(", "{", "[", "⦃", ":"].contains(&next.text);
        self.token.class == Class::Name && self.indentation().is_none() && next.spaced && goes_on
    }

    /// What follows the `keyword` of a declaration, up to its signature. `span` is that of the keyword.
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
            if keyword == "irreducible_def" && self.at("(") && self.peek().text == "lemma" {
                self.skip()?;
            }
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

    /// What follows `open` or `export`.
    fn opened(&mut self) -> Outcome<Vec<Opened<'a>>> {
        let mut names: Vec<_> = self.names().into_iter().map(|name| name.0).collect();
        let is_scoped = names.first() == Some(&"scoped");
        names.drain(..usize::from(is_scoped));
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
        let open = |&namespace| Opened {
            namespace,
            only: only.clone(),
            hiding: hiding.to_vec(),
            is_scoped,
        };
        Ok(namespaces.iter().map(open).collect())
    }

    /// Attributes up to and including the closing `]`.
    fn attributes(&mut self, found: &mut Attributes<'a>) -> Outcome<()> {
        // In `scoped[N] attribute [a, b]`, the command has said where all of them are in force.
        let reach_of_command = found.reach;
        loop {
            let own_reach = match self.token.text {
                "local" => Some(Reach::Local),
                "scoped" => Some(Reach::Scoped(None)),
                _ => None,
            };
            if own_reach.is_some() {
                self.advance();
            }
            let reach = own_reach.unwrap_or(reach_of_command);
            // `-norm_cast` matches nothing here: Lean refuses to erase that tag, so the rule stays.
            match self.token.text {
                "cast_fact" => found.cast_fact = true,
                "norm_cast" => found.norm_cast = Some(NormCast { reach, ..self.norm_cast()? }),
                // A lemma that is tagged `push_cast ←` is left out, since it runs the other way.
                "push_cast" if !matches!(self.peek().text, "←" | "<") => {
                    found.push_cast = Some(reach)
                }
                "coe" => found.coe = true,
                "instance" => {
                    found.instance = true;
                    found.reach = reach;
                }
                "default_instance" => found.default_instance = true,
                "class" => found.class = true,
                "reducible" => found.reducible = true,
                "to_additive" | "to_additive?" => self.translate(Translator::Additive, found)?,
                "to_dual" | "to_dual?" => self.translate(Translator::Dual, found)?,
                "to_additive_dont_translate" => {
                    found.translations.push(translate(Translator::Additive, Target::FixedType))
                }
                "to_dual_dont_translate" => {
                    found.translations.push(translate(Translator::Dual, Target::FixedType))
                }
                _ => {}
            }
            self.skip_to_close();
            if !self.eat(",") {
                return self.expect("]");
            }
        }
    }

    /// `to_additive` or `to_dual`, with its options.
    fn translate(&mut self, by: Translator, found: &mut Attributes<'a>) -> Outcome<()> {
        self.advance();
        let target = match self.token.text {
            "existing" => Target::Existing,
            "self" => Target::Itself,
            "none" => Target::Nameless,
            _ => Target::New,
        };
        if target != Target::New {
            self.advance();
        }
        let mut translate = translate(by, target);
        while self.eat("(") {
            let option = self.advance().text;
            let mut words = Vec::new();
            while !self.at_end() && !self.eat(")") {
                if self.token.text == "norm_cast" {
                    // `(attr := …)` tags the declaration itself as well as its translation.
                    translate.norm_cast = Some(self.norm_cast()?);
                    found.norm_cast = translate.norm_cast.clone();
                } else {
                    words.push(self.token.text);
                    self.skip()?;
                }
            }
            match (option, &words[..]) {
                ("attr", _) => {
                    found.coe |= words.contains(&"coe");
                    if words.contains(&"push_cast") {
                        found.push_cast = Some(Reach::Global);
                    }
                }
                ("reorder", &[":=", a, b]) => translate.swap = Some([a, b]),
                ("rename", _) => {}
                _ => translate.is_in_doubt = true,
            }
        }
        translate.name = (self.token.class == Class::Name).then(|| self.advance().text);
        found.translations.push(translate);
        Ok(())
    }

    /// What follows `alias`.
    fn alias(&mut self, attributes: Attributes<'a>) -> Option<Command<'a>> {
        let mut names = Vec::new();
        if self.eat("⟨") {
            names.push(self.advance().text);
            self.eat(",").then_some(())?;
            names.push(self.advance().text);
            self.eat("⟩").then_some(())?;
        } else {
            names.push(self.name().ok()?);
        }
        self.eat(":=").then_some(())?;
        Some(Command::Alias(attributes, names, self.name().ok()?))
    }

    /// The attribute `norm_cast`, with its label and its priority.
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
}
