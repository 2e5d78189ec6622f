//! The notations that a file declares for itself.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// The most forms that one token is tried in.
const FORMS: usize = 4;

/// How a declared notation stands to its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Fixity {
    /// A token that stands alone.
    Atom,
    Infix {
        level: u32,
        left: u32,
        right: u32,
    },
    Prefix(u32),
    Postfix(u32),
    /// Any other shape, or a token that has several meanings.
    Other,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Notation {
    /// Its first token.
    pub token: String,
    pub fixity: Fixity,
    /// The function that it applies, if that is all it does.
    pub function: Option<String>,
    /// Each way to write it, where all of them stand for applications of known functions.
    pub forms: Vec<Form>,
    /// The names that its expansion mentions. Some may be variables.
    pub mentions: Vec<String>,
    /// The command that declares it.
    pub text: String,
}

/// Tokens and operands in some order, such as `M →ₗ[R] N`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Form {
    pub level: u32,
    pub items: Vec<Item>,
    pub expansion: Expansion,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Item {
    Token(String),
    /// A term of this precedence or more.
    Operand(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Expansion {
    /// By its position among the operands.
    Operand(usize),
    Name(String),
    Hole,
    /// A function, then its arguments.
    Apply(Vec<Expansion>),
}

impl Expansion {
    /// The same, with the name that `resolve` gives for each. `None` if it gives none for one.
    pub fn resolved(self, resolve: &dyn Fn(&str) -> Option<String>) -> Option<Self> {
        Some(match self {
            Self::Name(name) => Self::Name(resolve(&name)?),
            Self::Apply(parts) => Self::Apply(
                parts.into_iter().map(|it| it.resolved(resolve)).collect::<Option<_>>()?,
            ),
            other => other,
        })
    }

    pub(super) fn uses(&self, operand: usize) -> bool {
        match self {
            Self::Apply(parts) => parts.iter().any(|part| part.uses(operand)),
            other => *other == Self::Operand(operand),
        }
    }
}

/// The notations in force, by the first character of their token.
#[derive(Clone, Debug, Default)]
pub struct Notations(FxHashMap<char, Vec<Arc<Notation>>>);

impl Notations {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds a notation. Lean chooses among those of one token by their types, so a token that
    /// gets a second meaning has none here.
    pub fn add(&mut self, mut notation: Arc<Notation>) {
        let Some(first) = notation.token.chars().next() else { return };
        let others = self.0.entry(first).or_default();
        if let Some(at) = others.iter().position(|other| other.token == notation.token) {
            let (other, notation) = (others.swap_remove(at), Arc::make_mut(&mut notation));
            if other.forms.is_empty() || other.forms.len() >= FORMS {
                notation.forms.clear();
            } else if let [own] = &notation.forms.clone()[..] {
                notation.forms.extend(other.forms.iter().filter(|form| *form != own).cloned());
            }
            if other.text != notation.text {
                notation.function.take_if(|it| Some(&*it) != other.function.as_ref());
                notation.mentions.extend(other.mentions.iter().cloned());
                notation.mentions.sort_unstable();
                notation.mentions.dedup();
            }
            if other.fixity != notation.fixity {
                notation.fixity = Fixity::Other;
            }
        }
        others.push(notation);
    }

    /// The notation with the longest token that `text` starts with.
    pub fn starting(&self, text: &str) -> Option<&Notation> {
        let candidates = self.0.get(&text.chars().next()?)?.iter();
        let found = candidates.filter(|notation| text.starts_with(&notation.token));
        found.max_by_key(|notation| notation.token.len()).map(|notation| &**notation)
    }

    pub fn named(&self, token: &str) -> Option<&Notation> {
        self.starting(token).filter(|notation| notation.token == token)
    }
}
