//! The commands that declare a notation: `infixl`, `prefix`, `notation` and their like.
//!
//! `notation:50 a " ≡ " b:51 => Rel a b` gives a [`Notation`] with three items (an operand, a token
//! and an operand) and the [`Expansion`] `Rel` applied to operands 0 and 1. If the right side
//! cannot be read, the notation has no expansion: its uses still parse, and are opaque.

use super::Parser;
use super::ast::{Command, Kind, Reach, Syntax};
use super::declared::{Expansion, Item, Notation};
use super::generated;
use super::lexer::{Class, Token};
use super::notation::{self, APPLICATION, ARGUMENT, MAX, PIPE};

/// The longest expansion that is read, in bytes.
const EXPANSION_BYTES: usize = 512;

/// The contents of a string literal.
fn text_of(literal: Token) -> String {
    literal.text.trim_matches('"').replace("\\\\", "\\")
}

/// What stands between the keyword of a `notation` command and its `=>`.
#[derive(Default)]
struct Pattern<'a> {
    items: Vec<Item>,
    /// The name of each operand.
    operands: Vec<&'a str>,
    /// What `r:(scoped f => iSup f)` says in a `notation3`: the position of the operand `r` that
    /// stands under binders, the name `f` for it as a function of one binder, and the term around
    /// that function.
    scoped: Option<(usize, &'a str, Syntax<'a>)>,
}

/// Turns the right side of a notation into an [`Expansion`]. Its methods give `None` for syntax
/// that an expansion cannot hold.
struct Expander<'p, 'a> {
    pattern: &'p Pattern<'a>,
    /// The variables that the expansion has bound so far.
    bound: Vec<&'a str>,
    /// Whether this is the term around the function of a scoped operand.
    is_scoped: bool,
}

impl<'a> Expander<'_, 'a> {
    /// An identifier: a bound variable, an operand, or a name to be looked up. It may have fields.
    fn name(&mut self, name: &'a str) -> Option<Expansion> {
        let mut components = name.split('.');
        let first = components.next()?;
        let operand = self.pattern.operands.iter().position(|&operand| operand == first);
        let start = match (&self.pattern.scoped, operand) {
            _ if self.bound.contains(&first) => Expansion::Bound(generated::in_expansion(first)),
            (Some((at, function, _)), _) if *function == first => Expansion::Operand(*at),
            (Some((at, _, around)), Some(operand)) if *at == operand => {
                // The term around the function cannot hold the operand itself.
                (!std::mem::replace(&mut self.is_scoped, true)).then_some(())?;
                let around = self.expansion(around);
                self.is_scoped = false;
                Expansion::Scoped(operand, Box::new(around?))
            }
            (_, Some(operand)) => Expansion::Operand(operand),
            (_, None) => return Some(Expansion::Name(name.to_owned())),
        };
        Some(components.fold(start, |value, field| Expansion::Field(value.into(), field.into())))
    }

    fn pair(&mut self, first: &Syntax<'a>, second: &Syntax<'a>) -> Option<Box<[Expansion; 2]>> {
        Some(Box::new([self.expansion(first)?, self.expansion(second)?]))
    }

    fn expansion(&mut self, syntax: &Syntax<'a>) -> Option<Expansion> {
        Some(match &syntax.kind {
            Kind::Name(name) => self.name(name)?,
            Kind::Global(name) => Expansion::Global((*name).to_owned()),
            Kind::Outer(name) => Expansion::Variable((*name).to_owned()),
            Kind::Hole => Expansion::Hole,
            Kind::Number(digits) => Expansion::Number((*digits).to_owned()),
            Kind::Apply(head, arguments) => {
                let head = self.expansion(head)?;
                let arguments = arguments.iter().map(|argument| {
                    Some((argument.name.map(str::to_owned), self.expansion(&argument.value)?))
                });
                Expansion::Apply(head.into(), arguments.collect::<Option<_>>()?)
            }
            Kind::Field(value, field) => {
                Expansion::Field(self.expansion(value)?.into(), (*field).to_owned())
            }
            Kind::Ascribe(value, Some(ty)) => Expansion::Ascribe(self.pair(value, ty)?),
            Kind::Arithmetic(symbol, left, right) | Kind::Relation(symbol, left, right) => {
                let symbol = notation::bitwise(symbol).map_or(*symbol, |it| it.symbol);
                Expansion::Operator(symbol.to_owned(), self.pair(left, right)?)
            }
            Kind::Power(left, right) => Expansion::Operator("^".into(), self.pair(left, right)?),
            Kind::Forall(binder, body) if binder.name == "_" && !syntax.has_implicit_binders() => {
                Expansion::Operator("→".into(), self.pair(binder.ty.as_ref()?, body)?)
            }
            // An operand in the place of the variable would be a binder.
            Kind::Lambda(binder, body) if !self.pattern.operands.contains(&binder.name) => {
                let ty = binder.ty.as_ref().map(|ty| self.expansion(ty).ok_or(()));
                let ty = ty.transpose().ok()?.map(Box::new);
                self.bound.push(binder.name);
                let body = self.expansion(body);
                self.bound.pop();
                Expansion::Lambda(generated::in_expansion(binder.name), ty, body?.into())
            }
            _ => return None,
        })
    }
}

impl<'a> Parser<'a> {
    /// The notation that a whole command declares.
    pub(super) fn notation_command(mut self) -> Option<Notation> {
        let Ok(Command::Notation(reach, keyword)) = self.command() else { return None };
        let scope = if let Reach::Scoped(namespace) = reach { namespace } else { None };
        Some(Notation { scope: scope.map(str::to_owned), ..self.notation(keyword)? })
    }

    /// The notation that is declared after a `keyword` such as `infixl` or `notation`. `None` if it
    /// declares no syntax for terms.
    pub fn notation(&mut self, keyword: &str) -> Option<Notation> {
        let text = [keyword, self.rest().trim_end()].join(" ");
        let level = self.eat(":").then(|| self.precedence()).flatten();
        let options = self.position();
        while self.at("(") && self.peek().class == Class::Name {
            self.skip().ok()?;
        }
        let options = &self.text[options..self.taken.max(options)];
        let mut words = self.clone();
        let before_arrow = std::iter::repeat_with(|| words.advance());
        let before_arrow: Vec<Token> =
            before_arrow.take_while(|it| it.class != Class::End && it.text != "↦").collect();
        let first = text_of(*before_arrow.iter().find(|it| it.class == Class::Text)?);
        let is_parameter = |name: &&str| before_arrow.iter().any(|it| it.text == *name);
        // The names on the right side may be section variables, on which each use then depends.
        let scoped = before_arrow.iter().skip_while(|it| it.text != "scoped").count() > 0;
        let mut rest = if scoped { self.clone() } else { words.clone() };
        let tokens = std::iter::from_fn(|| (!rest.at_end()).then(|| rest.advance()));
        let names = tokens.filter(|it| it.class == Class::Name);
        let names = names.filter_map(|name| name.text.split('.').next());
        let mut notation = Notation {
            token: first.trim().to_owned(),
            level: level.unwrap_or(MAX),
            items: Vec::new(),
            expansion: None,
            is_application: !keyword.starts_with("notation"),
            scope: None,
            has_priority: options.contains("priority") && !options.contains("low"),
            is_printed: !options.contains("prettyPrint"),
            mentions: names.filter(|name| !is_parameter(name)).map(str::to_owned).collect(),
            text,
        };
        if !matches!(keyword, "macro" | "syntax" | "elab") {
            _ = self.shape_and_meaning(keyword, level, &mut notation);
        } else if let [_, colon, category] = before_arrow[..]
            && (colon.text, category.text) == (":", "tactic")
        {
            return words.exact_tactic(notation);
        } else if before_arrow.last()?.text != "term" {
            return None;
        }
        Some(notation)
    }

    /// The rest of `macro "volume_tac" : tactic => `(tactic| exact volume)`, as a notation in which
    /// `by volume_tac` stands for `volume`. Default arguments are given in this way.
    fn exact_tactic(mut self, notation: Notation) -> Option<Notation> {
        let start = ["`", "(", "tactic", "|", "exact"];
        start.iter().all(|&word| self.advance().text == word).then_some(())?;
        let value = Expansion::Name(self.name().ok().filter(|_| self.at(")"))?.to_owned());
        let token = format!("by {}", notation.token);
        let items = vec![Item::Token(token.clone())];
        Some(Notation { token, items, expansion: Some(value), ..notation })
    }

    /// A precedence such as `65`, `max` or `arg+1`.
    fn precedence(&mut self) -> Option<u32> {
        let level = match self.advance().text {
            "max" => MAX,
            "arg" => ARGUMENT,
            "lead" => APPLICATION,
            "min" => PIPE,
            digits => digits.parse().ok()?,
        };
        let offset = if self.eat("+") { self.advance().text.parse().ok()? } else { 0 };
        Some(level.saturating_add(offset).min(MAX)).filter(|_| !self.at("-"))
    }

    /// Fills in the items of `notation` and then its expansion. It stops with `None` at the first
    /// thing that cannot be read.
    fn shape_and_meaning(
        &mut self,
        keyword: &str,
        level: Option<u32>,
        notation: &mut Notation,
    ) -> Option<()> {
        let mut pattern = self.pattern()?;
        if notation.is_application {
            let level = level?;
            let token = pattern.items.pop()?;
            let side = |own| Item::Operand(level + u32::from(keyword != own));
            pattern.items = match keyword {
                "prefix" => vec![token, Item::Operand(level)],
                "postfix" => vec![Item::Operand(level), token],
                _ => vec![side("infixl"), token, side("infixr")],
            };
        }
        let is_closed =
            matches!(pattern.items[..], [Item::Token(_)] | [Item::Token(_), .., Item::Token(_)]);
        matches!(pattern.items[..], [Item::Token(_), ..] | [Item::Operand(_), Item::Token(_), ..])
            .then_some(())?;
        notation.level = level.unwrap_or(if is_closed { MAX } else { APPLICATION });
        notation.items = pattern.items.clone();
        let value = (self.rest().len() <= EXPANSION_BYTES).then(|| self.whole_term().ok())??;
        let mut expansion = Expander { pattern: &pattern, bound: Vec::new(), is_scoped: false }
            .expansion(&value)?;
        let count = pattern.items.iter().filter(|it| matches!(it, Item::Operand(_))).count();
        if notation.is_application {
            let operands = (0..count).map(|operand| (None, Expansion::Operand(operand)));
            expansion = match expansion {
                Expansion::Apply(head, first) => {
                    Expansion::Apply(head, first.into_iter().chain(operands).collect())
                }
                head => Expansion::Apply(head.into(), operands.collect()),
            };
        }
        // An operand that the expansion drops would never be elaborated.
        let mut unused: Vec<usize> = (0..count).collect();
        expansion.all_leaves(&mut |leaf| {
            unused.retain(|&operand| *leaf != Expansion::Operand(operand));
            true
        });
        let binds_once = pattern.items.contains(&Item::Binders) == pattern.scoped.is_some();
        notation.expansion = (unused.is_empty() && binds_once).then_some(expansion);
        Some(())
    }

    /// The items up to and including the `=>`.
    fn pattern(&mut self) -> Option<Pattern<'a>> {
        let mut pattern = Pattern::default();
        while !self.eat("↦") {
            if self.rest().starts_with("(...)") {
                self.skip().ok()?;
                pattern.items.push(Item::Binders);
            } else if self.token.class == Class::Text {
                let text = text_of(self.advance());
                pattern.items.push((!text.trim().is_empty()).then_some(Item::Token(text))?);
            } else {
                pattern.operands.push(self.name().ok()?);
                let has_level = self.at(":") && self.peek().text != "(" && self.eat(":");
                pattern.items.push(Item::Operand(if has_level { self.precedence()? } else { 0 }));
                if self.eat(":") {
                    (self.eat("(") && self.advance().text == "scoped").then_some(())?;
                    let function = self.name().ok().filter(|_| self.eat("↦"))?;
                    let around = self.last_term().ok().filter(|_| self.eat(")"))?;
                    let earlier =
                        pattern.scoped.replace((pattern.operands.len() - 1, function, around));
                    earlier.is_none().then_some(())?;
                }
            }
        }
        Some(pattern)
    }
}
