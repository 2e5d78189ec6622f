//! Tactic blocks and proof terms, one level at a time.
//!
//! Inner parts stay ranges of the text. Only the type of a lemma tells whether an argument is a
//! value or a proof, and a tactic that is never reached needs no parsing.

use std::ops::Range;

use super::Parser;
use super::ast::{Kind, Syntax};
use super::lexer::Class;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::term::{Term, sym};

/// A part of a theorem's text, as a range of bytes.
pub(crate) type Text = Range<usize>;

/// One of the tactics that uncast runs.
#[derive(Clone, Debug)]
pub(crate) enum Tactic<'a> {
    NormCast(Location<'a>),
    /// `push_cast`, with the extra lemmas in its brackets.
    PushCast(Vec<Equation>, Location<'a>),
    /// `zify`, `qify` or `rify`, by the type that it moves to.
    MoveTo(Term, Vec<Equation>, Location<'a>),
    Lift(Lift<'a>),
    RewriteModCast(Vec<Equation>, Location<'a>),
    Exact(Text),
    ExactModCast(Text),
    ApplyModCast(Text),
    Assumption,
    AssumptionModCast,
    /// `intro names`. With no names it introduces one binder, or `all` of them if it is `intros`.
    Intro {
        names: Vec<&'a str>,
        all: bool,
    },
    Reflexivity,
    Sorry,
    /// `· block`, which must close the first goal.
    Focus(Text),
    /// `(block)`.
    Group(Text),
    /// `first <;> each`.
    Each(Text, Text),
}

/// `lift term to ty using proof with names`.
#[derive(Clone, Debug)]
pub(crate) struct Lift<'a> {
    pub term: Text,
    pub ty: Text,
    pub proof: Option<Text>,
    /// Up to three: for the new variable, for its equation, and for the condition.
    pub names: Vec<&'a str>,
}

/// `at h₁ h₂ ⊢`, or `at *`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Location<'a> {
    pub hyps: Vec<&'a str>,
    pub all_hyps: bool,
    pub target: bool,
}

impl Location<'_> {
    /// `at *`.
    pub const EVERYWHERE: Self = Self { hyps: Vec::new(), all_hyps: true, target: true };
}

/// One entry of a list such as `[h, ← k]`.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub proof: Text,
    pub reverse: bool,
}

/// The outermost form of a proof term.
#[derive(Clone, Debug)]
pub(crate) enum Proof<'a> {
    /// A possibly dotted name; `true` after `@`.
    Name(&'a str, bool),
    /// `.name`, in the namespace of what is to be proved.
    Dotted(&'a str),
    /// A function, and its arguments with their names.
    Apply(Text, Vec<(Option<&'a str>, Text)>),
    Field(Text, &'a str),
    /// A proof, and the proposition that it is said to prove.
    Ascribe(Text, Text),
    ModCast(Text),
    By(Text),
    Function(Vec<&'a str>, Text),
    /// `⟨a, b⟩`.
    Tuple(Vec<Text>),
    /// `‹p›`.
    Assumption,
    Sorry,
    Hole,
}

const SUPPORTED: &str = "uncast runs norm_cast, exact_mod_cast, apply_mod_cast, \
    assumption_mod_cast, rw_mod_cast, push_cast, zify, qify, rify, lift, intro, exact, rfl and assumption";

fn text_of(syntax: &Syntax) -> Text {
    syntax.span.start..syntax.span.end
}

impl<'a> Parser<'a> {
    fn remainder(&self) -> Text {
        self.position()..self.text.len()
    }

    fn at_each(&self) -> bool {
        self.text[self.position()..].starts_with("<;>")
    }

    /// Cuts a block into its tactics, at each `;` and at each line that is not indented further.
    pub fn block(&mut self) -> Vec<Text> {
        let column = self.text[..self.position()].chars().rev().take_while(|&c| c != '\n').count();
        let mut tactics = Vec::new();
        while !self.at_end() {
            let start = self.position();
            // A bullet or a `by` takes the rest of its line, semicolons and all.
            let mut is_nested = self.at("·") || self.at(".");
            // Whether the last token needs more after it, even on a line that is not indented.
            let mut goes_on = true;
            while !self.at_end() && (is_nested || !self.at(";")) {
                let is_outdented = self.indentation().is_some_and(|at| at <= column);
                if is_outdented && !goes_on && !self.at_each() {
                    break;
                }
                is_nested |= self.at("by");
                goes_on = self.at_each()
                    || [
                        "exact",
                        "exact_mod_cast",
                        "apply_mod_cast",
                        "mod_cast",
                        "<|",
                        "$",
                        "↦",
                        "by",
                    ]
                    .contains(&self.token.text);
                (0..if self.at_each() { 3 } else { 1 }).for_each(|_| _ = self.skip());
            }
            tactics.extend((self.taken > start).then_some(start..self.taken));
            self.eat(";");
        }
        tactics
    }

    /// The one tactic that the rest of the text is.
    pub fn tactic(&mut self) -> Outcome<Tactic<'a>> {
        if self.eat("·") || self.eat(".") {
            return Ok(Tactic::Focus(self.remainder()));
        }
        let mut ahead = self.clone();
        while !ahead.at_end() && !ahead.at("by") && !ahead.at_each() {
            _ = ahead.skip();
        }
        if ahead.at_each() {
            let first = self.position()..ahead.taken.max(self.position());
            return Ok(Tactic::Each(first, ahead.position() + "<;>".len()..self.text.len()));
        }
        if self.at("(") || self.at("{") {
            let is_group = self.at("(");
            let start = self.token.span.end;
            _ = self.skip();
            self.finish()?;
            if !self.text[start..self.taken].ends_with([')', '}']) {
                return Err(self.unexpected("a closing bracket"));
            }
            let inside = start..self.taken - 1;
            return Ok(if is_group { Tactic::Group(inside) } else { Tactic::Focus(inside) });
        }
        let word = self.advance();
        let tactic = match word.text {
            "exact" => return Ok(Tactic::Exact(self.remainder())),
            "exact_mod_cast" => return Ok(Tactic::ExactModCast(self.remainder())),
            "apply_mod_cast" => return Ok(Tactic::ApplyModCast(self.remainder())),
            "norm_cast" => Tactic::NormCast(self.location()?),
            "push_cast" if self.at("[") => Tactic::PushCast(self.equations()?, self.location()?),
            "push_cast" => Tactic::PushCast(Vec::new(), self.location()?),
            name @ ("zify" | "qify" | "rify") => {
                let to = match name {
                    "zify" => sym::INT,
                    "qify" => sym::RAT,
                    _ => sym::REAL,
                };
                let extras = if self.at("[") { self.equations()? } else { Vec::new() };
                Tactic::MoveTo(to, extras, self.location()?)
            }
            "lift" => Tactic::Lift(self.lift()?),
            "rw_mod_cast" => Tactic::RewriteModCast(self.equations()?, self.location()?),
            "assumption" => Tactic::Assumption,
            "assumption_mod_cast" => Tactic::AssumptionModCast,
            "intro" | "intros" => {
                let names = self.plain_names();
                if !self.at_end() {
                    return Err(self.unexpected("a name").hint("`intro` takes no patterns here"));
                }
                Tactic::Intro { all: names.is_empty() && word.text == "intros", names }
            }
            "rfl" => Tactic::Reflexivity,
            "sorry" | "admit" => Tactic::Sorry,
            _ if word.class == Class::End => return Err(word.unexpected("a tactic")),
            name => {
                let cause = format!("the tactic `{name:.60}` is unsupported");
                return Err(Fault::new(word.span, cause).hint(SUPPORTED));
            }
        };
        if self.at_end() { Ok(tactic) } else { Err(self.unexpected("the end of the tactic")) }
    }

    /// What follows the tactic's name `lift`.
    fn lift(&mut self) -> Outcome<Lift<'a>> {
        let term = self.up_to(&["to"], "a term")?;
        if self.at_end() {
            return Err(self.unexpected("`to`"));
        }
        self.advance();
        let ty = self.up_to(&["using", "with"], "a type")?;
        let mut proof = None;
        if self.token.text == "using" {
            self.advance();
            proof = Some(self.up_to(&["with"], "a proof")?);
        }
        let names = if self.eat("with") { self.plain_names() } else { Vec::new() };
        if names.len() > 3 {
            return Err(self.unexpected("at most three names before this"));
        }
        Ok(Lift { term, ty, proof, names })
    }

    /// Takes the text up to the first of `words` outside brackets. It must not be empty.
    fn up_to(&mut self, words: &[&str], expected: &str) -> Outcome<Text> {
        let start = self.position();
        while !self.at_end() && !words.contains(&self.token.text) {
            _ = self.skip();
        }
        if self.taken <= start { Err(self.unexpected(expected)) } else { Ok(start..self.taken) }
    }

    fn plain_names(&mut self) -> Vec<&'a str> {
        let mut names = Vec::new();
        while self.token.class == Class::Name || self.at("_") {
            names.push(self.advance().text);
        }
        names
    }

    fn location(&mut self) -> Outcome<Location<'a>> {
        if !self.eat("at") {
            return Ok(Location { target: true, ..Location::default() });
        }
        if self.eat("*") {
            return Ok(Location::EVERYWHERE);
        }
        let mut hyps = self.plain_names();
        let target = self.eat("⊢") || self.eat("|") && self.eat("-");
        hyps.extend(self.plain_names());
        if hyps.is_empty() && !target {
            return Err(self.unexpected("a hypothesis, `⊢` or `*`"));
        }
        Ok(Location { hyps, all_hyps: false, target })
    }

    fn equations(&mut self) -> Outcome<Vec<Equation>> {
        self.expect("[")?;
        let mut equations = Vec::new();
        while !self.eat("]") {
            let reverse = self.eat("←") || self.eat("<") && self.eat("-");
            let start = self.position();
            self.skip_to_close();
            if self.taken <= start || !(self.at("]") || self.at(",")) {
                return Err(self.unexpected(if self.taken <= start { "a lemma" } else { "`]`" }));
            }
            equations.push(Equation { proof: start..self.taken, reverse });
            self.eat(",");
        }
        Ok(equations)
    }

    /// The outermost form of the proof term that the rest of the text is.
    pub fn proof(&mut self) -> Outcome<Proof<'a>> {
        let mut ahead = self.clone();
        match ahead.advance().text {
            "by" => return Ok(Proof::By(ahead.remainder())),
            "mod_cast" => return Ok(Proof::ModCast(ahead.remainder())),
            "‹" => return Ok(Proof::Assumption),
            "." if ahead.token.class == Class::Name && ahead.peek().class == Class::End => {
                return Ok(Proof::Dotted(ahead.token.text));
            }
            "fun" => {
                let names = ahead.plain_names();
                ahead.expect("↦").map_err(|fault| fault.hint("give the names alone"))?;
                return Ok(Proof::Function(names, ahead.remainder()));
            }
            "show" => {
                let proposition = text_of(&ahead.term()?);
                if !ahead.at("by") {
                    ahead.expect("from")?;
                }
                return Ok(Proof::Ascribe(ahead.remainder(), proposition));
            }
            "(" if let Some(inner) = self.clone().enclosed() => return inner,
            _ => {}
        }
        let syntax = self.whole_term()?;
        Ok(match &syntax.kind {
            Kind::Hole => Proof::Hole,
            Kind::Name(name) if name.starts_with('?') => Proof::Hole,
            Kind::Name(name) => Proof::Name(name, false),
            Kind::Explicit(name) => Proof::Name(name, true),
            Kind::Proof => Proof::Sorry,
            Kind::Apply(head, arguments) if !matches!(head.kind, Kind::Global(_)) => {
                let arguments = arguments.iter().map(|it| (it.name, text_of(&it.value)));
                Proof::Apply(text_of(head), arguments.collect())
            }
            Kind::Field(receiver, field) => Proof::Field(text_of(receiver), field),
            Kind::Anonymous(parts) => {
                Proof::Tuple(parts.iter().map(|part| text_of(&part.value)).collect())
            }
            _ => return Err(Fault::new(syntax.span, "expected a hypothesis or a theorem")),
        })
    }

    /// `(proof)` or `(proof : proposition)`, if the parentheses hold all the rest of the text.
    fn enclosed(mut self) -> Option<Outcome<Proof<'a>>> {
        let mut whole = self.clone();
        _ = whole.skip();
        if !whole.at_end() || !self.text[..whole.taken].ends_with(')') {
            return None;
        }
        self.advance();
        let inner = self.position()..whole.taken - 1;
        while self.position() < inner.end && !self.at(":") {
            _ = self.skip();
        }
        if self.at(":") {
            let proposition = self.token.span.end..inner.end;
            return Some(Ok(Proof::Ascribe(inner.start..self.position(), proposition)));
        }
        if self.depth > crate::limits::SCRIPT_NESTING {
            return Some(Err(Fault::too_deep(Span { start: inner.start, end: inner.end })));
        }
        let parser =
            Parser::with_notations(&self.text[..inner.end], inner.start, self.lexer.notations);
        Some(Parser { depth: self.depth + 1, ..parser }.proof())
    }
}
