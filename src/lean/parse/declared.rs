//! Notations as data: what `infixl`, `notation` and their kin declare.
//!
//! `notation:50 a " ≡ " b " [MOD " n "]" => Nat.ModEq n a b` has six [`Item`]s, three of them
//! operands, and an [`Expansion`] that applies `Nat.ModEq` to the operands 2, 0 and 1.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Notation {
    /// Its first token.
    pub token: String,
    /// Its precedence.
    pub level: u32,
    /// Empty for a `macro` or `syntax`, of which only the first token is known.
    pub items: Vec<Item>,
    /// What it stands for, if that is known. Otherwise its uses are opaque terms.
    pub expansion: Option<Expansion>,
    /// Whether it applies some function to its operands, as `infixl` and `prefix` always do. Its
    /// operands are then terms of their own, even if the function is not known.
    pub is_application: bool,
    /// The namespace that must be open for it to be in force.
    pub scope: Option<String>,
    /// Whether it takes the place of other notations of its shape, and is not tried beside them.
    pub has_priority: bool,
    /// Whether terms are printed with it.
    pub is_printed: bool,
    /// The names that its expansion mentions. Some may be variables.
    pub mentions: Vec<String>,
    /// The command that declares it.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Item {
    /// A token, with the spaces that are printed around it.
    Token(String),
    /// A term of this precedence or more.
    Operand(u32),
    /// The `(...)` of `notation3`: variables, with their types or bounds.
    Binders,
}

impl Item {
    pub fn token(&self) -> Option<&str> {
        match self {
            Item::Token(text) => Some(text.trim()),
            _ => None,
        }
    }
}

/// A term with places for the operands of a notation.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Expansion {
    /// By its position among the operands.
    Operand(usize),
    /// A name as it is written. Declaring the notation turns it into one of the next three.
    Name(String),
    /// A constant of the prelude, by its full name.
    Global(String),
    /// Any constant, by its full name after `_root_.`.
    Rooted(String),
    /// A variable of the section.
    Variable(String),
    /// A variable that the expansion binds, under a name that no identifier has.
    Bound(String),
    Hole,
    Number(String),
    Apply(Box<Expansion>, Vec<(Option<String>, Expansion)>),
    Field(Box<Expansion>, String),
    /// A term and its type.
    Ascribe(Box<[Expansion; 2]>),
    /// One of the grammar's own operators, with its two operands.
    Operator(String, Box<[Expansion; 2]>),
    Lambda(String, Option<Box<Expansion>>, Box<Expansion>),
    /// The `r:(scoped f => tsum f)` of `notation3`: this operand under the binders, with the
    /// expansion around it once for each. There the operand stands for the function.
    Scoped(usize, Box<Expansion>),
}

impl Expansion {
    fn parts_mut(&mut self) -> Vec<&mut Expansion> {
        match self {
            Self::Apply(head, arguments) => {
                [&mut **head].into_iter().chain(arguments.iter_mut().map(|it| &mut it.1)).collect()
            }
            Self::Field(part, _) | Self::Scoped(_, part) => vec![part],
            Self::Ascribe(parts) | Self::Operator(_, parts) => parts.iter_mut().collect(),
            Self::Lambda(_, ty, body) => ty.iter_mut().chain([body]).map(|it| &mut **it).collect(),
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on each part that has no parts. False as soon as that gives false.
    pub fn all_leaves(&mut self, visit: &mut dyn FnMut(&mut Expansion) -> bool) -> bool {
        let parts = self.parts_mut();
        match parts.is_empty() {
            true => visit(self),
            false => parts.into_iter().all(|part| part.all_leaves(visit)),
        }
    }

    /// This expansion with each name replaced by what `resolve` gives. `None` if a name has no meaning.
    pub fn resolved(mut self, resolve: &dyn Fn(&str) -> Option<Expansion>) -> Option<Self> {
        let is_resolved = self.all_leaves(&mut |leaf| match leaf {
            Self::Name(name) => resolve(name).map(|resolved| *leaf = resolved).is_some(),
            _ => true,
        });
        is_resolved.then_some(self)
    }

    /// The constant that it applies and the operand in each argument, if that is all it does.
    pub fn as_call(&self) -> Option<(&str, Vec<usize>)> {
        let operand = |argument: &(Option<String>, Expansion)| match argument {
            (None, Self::Operand(operand)) => Some(*operand),
            _ => None,
        };
        match self {
            Self::Global(name) => Some((name, Vec::new())),
            Self::Apply(head, arguments) if let Self::Global(name) = &**head => {
                Some((name, arguments.iter().map(operand).collect::<Option<_>>()?))
            }
            _ => None,
        }
    }
}

impl Notation {
    /// Whether it starts with an operand, as an infix or a postfix does.
    pub fn is_trailing(&self) -> bool {
        matches!(self.items.first(), Some(Item::Operand(_)))
    }

    /// Whether it is a token that stands alone.
    pub fn is_atom(&self) -> bool {
        matches!(self.items[..], [Item::Token(_)])
    }

    /// Whether it has the same tokens as `other`, with operands in the same places.
    pub fn is_shaped_like(&self, other: &Notation) -> bool {
        self.items.iter().map(Item::token).eq(other.items.iter().map(Item::token))
    }
}

/// The tokens that start with one character, longest first, each with the notations that it starts.
type Tokens = Vec<(String, Vec<Arc<Notation>>)>;

/// A set of notations.
#[derive(Clone, Debug, Default)]
pub struct Notations(FxHashMap<char, Arc<Tokens>>);

impl Notations {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, notation: Arc<Notation>) {
        notation.items.iter().filter_map(Item::token).for_each(|token| _ = self.entry(token));
        let Some(others) = self.entry(&notation.token) else { return };
        let is_same = |other: &Notation| match &notation.expansion {
            None => other.text == notation.text,
            known => other.expansion == *known,
        };
        others
            .retain(|it| !(it.is_shaped_like(&notation) && (notation.has_priority || is_same(it))));
        others.push(notation);
    }

    /// The notations that start with `token`, which becomes a token if it was none.
    fn entry(&mut self, token: &str) -> Option<&mut Vec<Arc<Notation>>> {
        let tokens = Arc::make_mut(self.0.entry(token.chars().next()?).or_default());
        let at = tokens.iter().position(|other| other.0 == token).unwrap_or_else(|| {
            let at = tokens.partition_point(|other| other.0.len() > token.len());
            tokens.insert(at, (token.to_owned(), Vec::new()));
            at
        });
        Some(&mut tokens[at].1)
    }

    /// The longest token that `text` starts with, and the notations that start with that token.
    pub fn longest(&self, text: &str) -> Option<(&str, &[Arc<Notation>])> {
        let mut tokens = self.0.get(&text.chars().next()?)?.iter();
        tokens.find(|it| text.starts_with(&it.0)).map(|it| (it.0.as_str(), &it.1[..]))
    }

    /// The notations whose first token is `token`.
    pub fn starting(&self, token: &str) -> &[Arc<Notation>] {
        self.longest(token).filter(|found| found.0 == token).map_or(&[], |found| found.1)
    }

    /// The names that the notations of `token` mention. Some may be variables of the section.
    pub fn mentions(&self, token: &str) -> impl Iterator<Item = &str> + use<'_> {
        self.starting(token).iter().flat_map(|it| &it.mentions).map(String::as_str)
    }
}
