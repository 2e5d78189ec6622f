//! The syntax of terms and commands, with most notation already expanded into applications.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::lean::fault::{Span, TextId};
use crate::term::constants;
pub(crate) use crate::theory::signatures::Brackets;
use crate::theory::translations::Translator;

/// A term as written. Clones share their subterms.
#[derive(Clone, Debug)]
pub struct Syntax<'a>(pub(super) Rc<SyntaxNode<'a>>);

/// One node of a syntax tree.
#[derive(Debug)]
pub struct SyntaxNode<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
    /// The number of levels of the tree, which is limited.
    pub(super) height: usize,
    /// The text of this node. One that only comes from expanding a notation has none.
    pub written: Extent<'a>,
}

/// Where a term is written and with what precedence. The parser sets that once it has come to the
/// end of the term, after the node is made.
#[derive(Debug)]
pub struct Extent<'a> {
    text: &'a str,
    place: Cell<Option<(Span, u32)>>,
}

impl<'a> Extent<'a> {
    pub(super) fn within(text: &'a str) -> Self {
        Extent { text, place: Cell::new(None) }
    }

    /// Only the first call counts: the text of any later one has parentheses around it.
    pub(super) fn set(&self, span: Span, level: u32) {
        self.place.update(|inner| inner.or(Some((span, level))));
    }

    pub fn get(&self) -> Option<Written<'a>> {
        let (Span { start, end }, level) = self.place.get()?;
        Some(Written { text: &self.text[start..end], start, level })
    }
}

/// The text of a term, without any parentheses around it.
#[derive(Clone, Copy, Debug)]
pub struct Written<'a> {
    pub text: &'a str,
    pub start: usize,
    /// Its precedence.
    pub level: u32,
}

impl Written<'_> {
    pub fn id(self) -> TextId {
        (self.text.as_ptr().addr(), self.text.len())
    }

    pub fn span(self) -> Span {
        Span { start: self.start, end: self.start + self.text.len() }
    }
}

/// A part of opaque syntax that is understood, and is elaborated as a term of its own.
#[derive(Clone, Debug)]
pub struct Hole<'a> {
    /// Its text, with any parentheses around it.
    pub span: Span,
    /// The least precedence that needs no parentheses there.
    pub level: u32,
    pub syntax: Syntax<'a>,
}

impl<'a> std::ops::Deref for Syntax<'a> {
    type Target = SyntaxNode<'a>;

    fn deref(&self) -> &SyntaxNode<'a> {
        &self.0
    }
}

#[derive(Debug)]
pub enum Kind<'a> {
    /// An identifier, to be looked up among locals and in the open namespaces.
    Name(&'a str),
    /// `@f`: every argument is given.
    Explicit(&'a str),
    /// The constant that a notation stands for.
    Global(&'a str),
    /// A variable of the section that a notation stands for. No binder can hide it.
    Outer(&'a str),
    /// `.f`, which is in the namespace of the expected type.
    Dotted(&'a str),
    /// `_`.
    Hole,
    /// `..`, which stands for all the arguments that are left.
    Ellipsis,
    /// A tactic block or an elided term, which is never read.
    Proof,
    /// Syntax whose meaning is not known, with the parts of it that are understood.
    Opaque(Vec<Hole<'a>>),
    /// The meanings of a notation that has several. Their types decide among them.
    Choice(Vec<Syntax<'a>>),
    /// `Type u` or `Sort u`, with its level written out.
    Universe,
    /// A natural number literal.
    Number(&'a str),
    /// A literal such as `1.5` or `1e3`.
    Decimal(&'a str),
    Apply(Syntax<'a>, Vec<Argument<'a>>),
    /// `x.name` or `x.1`.
    Field(Syntax<'a>, &'a str),
    /// An operator such as `+`, through which Lean builds its tree of operations.
    Arithmetic(&'a str, Syntax<'a>, Syntax<'a>),
    Negate(Syntax<'a>),
    /// `a ^ n`.
    Power(Syntax<'a>, Syntax<'a>),
    /// `c • a`.
    Scale(Syntax<'a>, Syntax<'a>),
    /// One of `= ≠ < ≤ > ≥`, which join the trees of both sides.
    Relation(&'a str, Syntax<'a>, Syntax<'a>),
    /// `↑x`.
    Cast(Syntax<'a>),
    /// `⇑f`.
    CastToFunction(Syntax<'a>),
    /// `↥s`.
    CastToType(Syntax<'a>),
    /// `(↑)`.
    BareCast,
    /// `(x : T)`, or `(x :)`.
    Ascribe(Syntax<'a>, Option<Syntax<'a>>),
    /// A `∀`, or an arrow, whose binder is called `_`.
    Forall(Binder<'a>, Syntax<'a>),
    Lambda(Binder<'a>, Syntax<'a>),
    /// `let name := value; body`.
    Let(&'a str, Syntax<'a>, Syntax<'a>),
    /// A pattern that takes the local of this name apart: one `let` for each of its variables,
    /// around the body.
    Match(&'a str, Syntax<'a>),
    /// `{x ∈ s | p}`: the collection with the predicate, and the same as `{x | x ∈ s ∧ p}`.
    Separation([Syntax<'a>; 2], Syntax<'a>),
    /// `⟨a, b⟩`.
    Anonymous(Vec<Argument<'a>>),
}

#[derive(Clone, Debug)]
pub struct Argument<'a> {
    /// The `x` of `(x := value)`.
    pub name: Option<&'a str>,
    pub value: Syntax<'a>,
}

impl<'a> From<Syntax<'a>> for Argument<'a> {
    fn from(value: Syntax<'a>) -> Self {
        Argument { name: None, value }
    }
}

/// One bound variable. Its name is `_` if it has none.
#[derive(Clone, Debug)]
pub struct Binder<'a> {
    pub name: &'a str,
    pub ty: Option<Syntax<'a>>,
    pub brackets: Brackets,
    /// Its value where an application leaves it out.
    pub default: Option<Syntax<'a>>,
    /// Whether it is an `outParam` of a class, which instance search finds.
    pub is_output: bool,
    /// Whether it is a `protected` field of a structure.
    pub is_protected: bool,
    pub span: Span,
}

impl<'a> Binder<'a> {
    pub fn explicit(name: &'a str, ty: Option<Syntax<'a>>, span: Span) -> Self {
        Binder {
            name,
            ty,
            brackets: Brackets::Explicit,
            default: None,
            is_output: false,
            is_protected: false,
            span,
        }
    }
}

impl<'a> Kind<'a> {
    /// Calls `visit` on each direct subterm.
    pub(super) fn each_part(&self, visit: &mut dyn FnMut(&Syntax<'a>)) {
        match self {
            Kind::Apply(head, arguments) => {
                visit(head);
                arguments.iter().for_each(|argument| visit(&argument.value));
            }
            Kind::Anonymous(fields) => fields.iter().for_each(|field| visit(&field.value)),
            Kind::Opaque(holes) => holes.iter().for_each(|hole| visit(&hole.syntax)),
            Kind::Choice(meanings) => meanings.iter().for_each(visit),
            Kind::Field(a, _)
            | Kind::Match(_, a)
            | Kind::Separation(_, a)
            | Kind::Negate(a)
            | Kind::Cast(a)
            | Kind::CastToFunction(a)
            | Kind::CastToType(a) => visit(a),
            Kind::Arithmetic(_, a, b)
            | Kind::Power(a, b)
            | Kind::Scale(a, b)
            | Kind::Relation(_, a, b)
            | Kind::Let(_, a, b) => [a, b].into_iter().for_each(visit),
            Kind::Ascribe(a, ty)
            | Kind::Forall(Binder { ty, .. }, a)
            | Kind::Lambda(Binder { ty, .. }, a) => ty.iter().chain([a]).for_each(visit),
            _ => {}
        }
    }
}

impl<'a> Syntax<'a> {
    /// A number that no other living node has.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// Whether its notation alone makes it a proposition.
    pub fn is_evident_proposition(&self) -> bool {
        const HEADS: [&str; 7] = [
            constants::AND,
            constants::OR,
            constants::NOT,
            constants::IFF,
            constants::EXISTS,
            constants::DVD,
            constants::MEM,
        ];
        let mut syntax = self;
        while let Kind::Forall(_, body) = &syntax.kind {
            syntax = body;
        }
        match &syntax.kind {
            Kind::Apply(head, _) => {
                matches!(head.kind, Kind::Global(name) if HEADS.contains(&name))
            }
            kind => matches!(kind, Kind::Relation(..)),
        }
    }

    /// Whether it is the type of a function with a parameter that is not written in applications.
    pub fn has_implicit_binders(&self) -> bool {
        let binder = |syntax: &'_ Self| match &syntax.kind {
            Kind::Forall(binder, body) => Some((binder.brackets, body.clone())),
            _ => None,
        };
        let mut binders = std::iter::successors(binder(self), |(_, body)| binder(body));
        binders.any(|(brackets, _)| brackets != Brackets::Explicit)
    }

    /// The names of the parameters, if this is a function type. An arrow gives `_`.
    pub fn binder_names(&self) -> Vec<&'a str> {
        let mut names = Vec::new();
        let mut syntax = self;
        while let Kind::Forall(binder, body) = &syntax.kind {
            names.push(binder.name);
            syntax = body;
        }
        names
    }

    /// The first components of the identifiers in its text.
    pub fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let text = self.written.get().map_or("", |written| written.text);
        super::names_in(text).filter_map(|name| name.split('.').next())
    }

    /// The first components of the identifiers in it, except for the names that it binds anywhere.
    pub fn free_names(&self) -> Vec<&'a str> {
        let mut names = Vec::new();
        let mut bound = FxHashSet::default();
        let mut left = vec![self.clone()];
        // Subterms are shared, so each is visited only once.
        let mut seen = FxHashSet::default();
        while let Some(syntax) = left.pop() {
            match &syntax.kind {
                Kind::Name(name) | Kind::Explicit(name) | Kind::Outer(name) => {
                    names.extend(name.split('.').next())
                }
                Kind::Opaque(_) | Kind::Proof => names.extend(syntax.names()),
                Kind::Forall(Binder { name, .. }, _)
                | Kind::Lambda(Binder { name, .. }, _)
                | Kind::Let(name, ..) => _ = bound.insert(*name),
                _ => {}
            }
            syntax.kind.each_part(&mut |part| {
                left.extend(seen.insert(Rc::as_ptr(&part.0)).then(|| part.clone()));
            });
        }
        names.retain(|name| !bound.contains(name));
        names
    }
}

/// The attributes and modifiers that matter here.
#[derive(Clone, Debug, Default)]
pub struct Attributes<'a> {
    pub norm_cast: Option<NormCast<'a>>,
    /// Where `@[push_cast]` is in force, if it is given.
    pub push_cast: Option<Reach<'a>>,
    pub cast_fact: bool,
    pub coe: bool,
    pub reducible: bool,
    pub protected: bool,
    pub private: bool,
    pub public: bool,
    /// Whether it gives an existing declaration to instance search.
    pub instance: bool,
    pub default_instance: bool,
    /// Whether it makes a structure a class.
    pub class: bool,
    pub reach: Reach<'a>,
    pub translations: Vec<Translate<'a>>,
}

/// The attribute `to_additive` or `to_dual`.
#[derive(Clone, Debug)]
pub struct Translate<'a> {
    pub by: Translator,
    pub target: Target<'a>,
    /// The name that is given for the translation.
    pub name: Option<&'a str>,
    /// The two parameters that change places.
    pub swap: Option<[&'a str; 2]>,
    /// Whether it has an option whose effect is not followed.
    pub is_in_doubt: bool,
    /// The tag that the translation gets too.
    pub norm_cast: Option<NormCast<'a>>,
}

/// What `to_additive` or `to_dual` says about the translated declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target<'a> {
    /// The attribute declares it.
    New,
    /// `existing`: it is declared already.
    Existing,
    /// `self`: the declaration is its own translation.
    Itself,
    /// `none`: it has no name by which it could be used.
    Nameless,
    /// The declaration is a type on which nothing is translated.
    FixedType,
    /// The namespace of this name is translated, and not a declaration.
    Namespace(&'a str),
}

impl Attributes<'_> {
    /// Whether giving them to an earlier declaration can change how casts are read or moved.
    pub fn bear_on_casts(&self) -> bool {
        self.make_a_rule() || self.coe || self.instance || !self.translations.is_empty()
    }

    /// Whether they tag a theorem for `norm_cast` or for `push_cast`.
    pub fn make_a_rule(&self) -> bool {
        self.norm_cast.is_some() || self.push_cast.is_some()
    }
}

/// Where an instance, a notation or a tag is in force.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reach<'a> {
    #[default]
    Global,
    /// To the end of the section.
    Local,
    /// Where a namespace is open: the one that is named, or else the current one.
    Scoped(Option<&'a str>),
}

/// The attribute `norm_cast`, with a label such as `elim` and a priority if they are given.
#[derive(Clone, Debug, Default)]
pub struct NormCast<'a> {
    pub label: Option<&'a str>,
    pub priority: Option<u32>,
    pub reach: Reach<'a>,
}

/// What a declaration opens with: enough to name it, and to know whether it matters yet.
#[derive(Debug)]
pub struct Heading<'a> {
    pub attributes: Attributes<'a>,
    pub keyword: &'a str,
    pub name: Option<&'a str>,
    pub span: Span,
}

impl Heading<'_> {
    pub fn is_instance(&self) -> bool {
        self.keyword == "instance" || self.keyword == "def" && self.attributes.instance
    }
}

/// A declaration's binders and type.
#[derive(Debug)]
pub struct Signature<'a> {
    pub binders: Vec<Binder<'a>>,
    pub parents: Vec<Syntax<'a>>,
    pub ty: Option<Syntax<'a>>,
    /// Where the `:=`, `where` or `|` stands that ends the signature.
    pub end: usize,
}

/// One namespace of an `open` command.
#[derive(Debug)]
pub struct Opened<'a> {
    pub namespace: &'a str,
    pub only: Option<Vec<&'a str>>,
    pub hiding: Vec<&'a str>,
    /// Whether only its notations and instances come into force, and not its names.
    pub is_scoped: bool,
}

/// What a file starts with.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// Whether it says `module`, so that it passes on only its public imports.
    pub is_module: bool,
    pub imports: Vec<Import>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub module: String,
    /// Whether it is a `public import`, which those who import this file get too.
    pub is_public: bool,
    /// Whether it is an `import all`, which shows the module's private declarations too.
    pub is_all: bool,
}

/// A command of a Lean file, as far as it has to be parsed to know what to do with it.
#[derive(Debug)]
pub enum Command<'a> {
    Namespace(&'a str),
    /// It opens `count` scopes: one for each component of its name.
    Section {
        count: usize,
        is_public: bool,
    },
    /// `end`, with the number of scopes that it closes.
    End(usize),
    /// `set_option autoImplicit`, with its value.
    AutoImplicit(bool),
    Open(Vec<Opened<'a>>),
    Export(Vec<Opened<'a>>),
    /// `variable`; its binders are still to be parsed.
    Variable,
    Include(Vec<&'a str>),
    /// `omit`, with the names of variables and the texts of instance binders.
    Omit(Vec<&'a str>),
    Attribute(Attributes<'a>, Vec<(&'a str, Span)>),
    /// `alias`, with the new name and the old one. For an `↔` there can be a new name for each
    /// direction, or `_`.
    Alias(Attributes<'a>, Vec<&'a str>, &'a str),
    /// A name hint, which changes how these words are translated in the names of this file.
    NameHint(Vec<&'a str>),
    /// A theorem, a definition or the like. Its signature is still to be parsed.
    Declaration(Heading<'a>),
    /// A keyword such as `infixl`. What it declares is still to be parsed.
    Notation(Reach<'a>, &'a str),
    /// A command without bearing on casts, such as most `set_option`s.
    Ignored,
    /// Nothing more in this text matters.
    Done,
}
