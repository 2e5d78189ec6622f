//! The tokens of the source that a term accounts for.
//!
//! `@card G inst` was once opaque text with the variables `G` and `inst`, and is now
//! `(Fintype.card G)`. The two terms have nothing of their structure in common. But both account for
//! the same tokens of the source, `card` and `G`, and an edit of the source would change that.

use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::term::{BODY, Expr, Kind, Term, Terms, sym};
use crate::theory::signatures::Role;

/// The operators that count as tokens. Each is one character in Lean and in the exchange format.
const OPERATORS: &str = "+-*/%^=≠<≤>≥∣∧∨↔¬∃∑∏";

#[derive(Clone, PartialEq, Eq, Hash)]
enum Token {
    /// A component of a name, a number, or an operator.
    Text(String),
    /// A variable of the goal.
    Local(Term),
    /// A variable that is bound outside the term, by its de Bruijn index there.
    Bound(u32),
}

/// The tokens of a goal's Lean text.
pub(super) struct SourceTokens(FxHashSet<String>);

impl SourceTokens {
    pub fn new(source: &str) -> Self {
        Self(split(source).map(str::to_owned).collect())
    }

    /// Whether `saved` and `today` can be two readings of one piece of the source.
    pub fn are_shared(&self, checker: &mut Checker, saved: Term, today: Term) -> bool {
        let saved_tokens = Tokens::of(checker.terms, saved);
        let today_tokens = Tokens::of(checker.terms, today);
        let is_in_source = |token: &Token| matches!(token, Token::Text(it) if self.0.contains(it));
        let was_removed = saved_tokens.in_operands.iter().any(|token| match *token {
            _ if today_tokens.all.contains(token) => false,
            // A name that is not in the source may have come from a notation.
            Token::Text(_) => saved_tokens.verbatim.contains(token) && !is_in_source(token),
            Token::Local(variable) => is_value(checker, variable),
            // Its type is not known here, so it may be an instance or a proof.
            Token::Bound(_) => false,
        });
        let was_added = today_tokens.in_operands.iter().any(|token| match *token {
            _ if saved_tokens.all.contains(token) => false,
            Token::Text(_) => is_in_source(token),
            Token::Local(variable) => is_value(checker, variable),
            Token::Bound(_) => true,
        });
        !was_removed && !was_added
    }
}

/// The tokens of one term.
#[derive(Default)]
struct Tokens {
    all: FxHashSet<Token>,
    /// The tokens outside types, and outside the other arguments that Lean infers.
    in_operands: FxHashSet<Token>,
    /// The tokens that were copied from the source: numbers, and the words of opaque text.
    verbatim: FxHashSet<Token>,
}

impl Tokens {
    fn of(terms: &Terms, term: Term) -> Self {
        let mut tokens = Self::default();
        let mut pending = vec![(term, 0, true)];
        while let Some((term, depth, is_operand)) = pending.pop() {
            tokens.add_atom(terms, term, depth, is_operand);
            let head = terms.head(term);
            let is_binder = terms.as_binder(term).is_some();
            for (index, &item) in terms.items(term).iter().enumerate() {
                let is_digits = terms.kind(item) == Kind::Digits;
                let is_inferred = index > 0 && terms.is_fixed(head, index) && !is_digits;
                let depth = depth + u32::from(is_binder && index == BODY);
                pending.push((item, depth, is_operand && !is_inferred));
            }
        }
        tokens
    }

    /// Adds the tokens of `term`, which stands under `depth` binders, if it is an atom.
    fn add_atom(&mut self, terms: &Terms, term: Term, depth: u32, is_operand: bool) {
        let as_token = |text: &str| Token::Text(text.to_owned());
        let is_verbatim = terms.is_opaque(term) || terms.kind(term) == Kind::Digits;
        let tokens: Vec<Token> = match terms.view(term) {
            Expr::Local if term != sym::UNKNOWN => vec![Token::Local(term)],
            Expr::Bound(index) if index >= depth => vec![Token::Bound(index - depth)],
            Expr::Constant | Expr::Digits => split(text_of(terms, term)).map(as_token).collect(),
            _ => return,
        };
        let last = tokens.len().saturating_sub(1);
        for (position, token) in tokens.into_iter().enumerate() {
            // The source need not write the namespace of a constant.
            if is_operand && (is_verbatim || position == last) {
                self.in_operands.insert(token.clone());
            }
            if is_verbatim {
                self.verbatim.insert(token.clone());
            }
            self.all.insert(token);
        }
    }
}

/// The text that a constant's name holds. Opaque text is spelled `⟦text⟧tag`, and a name that hides
/// one of Mathlib's ends in `✝`.
pub(super) fn text_of(terms: &Terms, constant: Term) -> &str {
    let name = terms.text(constant);
    let opaque = name.strip_prefix(sym::OPAQUE_PREFIX).and_then(|rest| rest.rsplit_once('⟧'));
    opaque.map_or(name.trim_end_matches('✝'), |(text, _)| text)
}

/// The words and the operators of a text. A hole in opaque text, such as `◻65◻`, has none.
fn split(text: &str) -> impl Iterator<Item = &str> {
    let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
    text.split('◻').step_by(2).flat_map(move |part| {
        let words = part.split(move |c| !is_in_word(c)).filter(|word| !word.is_empty());
        part.matches(|c| OPERATORS.contains(c)).chain(words)
    })
}

/// Whether a variable is more than a type, a proof or an instance, which a reading may leave out.
/// A variable of an opaque type may be any of these.
fn is_value(checker: &mut Checker, variable: Term) -> bool {
    let Some(ty) = checker.type_of(variable) else { return false };
    ty != sym::TYPE && !checker.terms.is_opaque(ty) && checker.role(ty) == Role::Value
}
