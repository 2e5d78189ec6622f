//! Cuts Lean text into tokens, on demand, so that proofs and bodies are never looked at.
//!
//! As in Lean, the tokens depend on the notations in force: `⌋₊` is one token only because a
//! notation declares it. So the lexer first cuts a token by fixed rules, and then takes a longer
//! one if a notation has it.

use super::declared::Notations;
use super::notation;
use crate::lean::fault::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// A possibly dotted identifier, or a notation such as `ℝ≥0`.
    Name,
    Number,
    Decimal,
    /// A keyword, an operator or any other character, in its Unicode spelling.
    Symbol,
    /// A string or a character literal.
    Text,
    /// A comment that is never closed.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub span: Span,
    /// Whether white space or a comment comes before the token.
    pub spaced: bool,
    /// Whether it starts a notation that the text or its project has declared.
    pub is_redefined: bool,
    /// Whether it only occurs inside notations, and starts none, as the `[MOD` of `a ≡ b [MOD n]`.
    pub is_inner: bool,
}

#[rustfmt::skip]
const BRACKETS: [(char, char); 14] = [
    ('(', ')'), ('[', ']'), ('{', '}'), ('⟨', '⟩'), ('⦃', '⦄'), ('‹', '›'), ('⌊', '⌋'), ('⌈', '⌉'),
    ('⟪', '⟫'), ('⟦', '⟧'), ('⁅', '⁆'), ('⟮', '⟯'), ('⦋', '⦌'), ('⌜', '⌝'),
];

impl Token<'_> {
    /// What closes the bracket that this token opens.
    pub fn closing_bracket(&self) -> Option<char> {
        let opens = |&&(open, close): &&(char, char)| {
            self.text.contains(open) && !self.text.contains(close)
        };
        BRACKETS.iter().find(opens).filter(|_| self.class == Class::Symbol).map(|pair| pair.1)
    }

    /// Whether this token closes a bracket.
    pub fn closes(&self) -> bool {
        let first = self.text.chars().next().filter(|_| self.class == Class::Symbol);
        BRACKETS.iter().any(|pair| Some(pair.1) == first)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    /// The position of the next byte to read.
    at: usize,
    /// The text's own notations.
    pub notations: Option<&'a Notations>,
    pub prelude: Option<&'a Notations>,
}

/// The symbols of several characters that no notation of the prelude has, each with its usual
/// spelling. The longest comes first among those that start alike.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    (":=", ":="), ("<->", "↔"), ("<=", "≤"), (">=", "≥"), ("->", "→"), ("=>", "↦"),
    ("<|>", "<|>"), ("<$>", "<$>"), ("<&>", "<&>"), ("<*>", "<*>"), ("<* ", "<*"), ("*> ", "*>"),
    (">>=", ">>="), ("=<<", "=<<"), (">>", ">>"), ("&&&", "&&&"), ("||| ", "|||"), ("|| ", "||"),
    ("^^^", "^^^"), ("^^", "^^"), ("×'", "×'"), ("⊕'", "⊕'"), ("#[", "#["), ("<|", "<|"),
    ("/\\", "∧"), ("\\/", "∨"), ("..", ".."), ("//", "//"), ("@[", "@["), ("-[", "-["), ("![", "!["),
    ("∃!", "∃!"), ("∀ᵉ", "∀ᵉ"), ("∃ᵉ", "∃ᵉ"),
];

/// Whether the parser gives `token` a meaning by itself, and not through a notation.
pub(in crate::lean) fn is_grammar(token: &str) -> bool {
    const OTHERS: &[&str] = &["↑", "∑", "∏", "Π", "Type*", "Sort*", "ℕ", "ℤ", "ℚ", "ℝ", "ℂ"];
    let is_punctuation = token.len() == 1 && "()[]{}|,.:;@?_`".contains(token);
    is_punctuation
        || notation::operator(token).is_some()
        || SYMBOLS.iter().any(|symbol| symbol.0 == token)
        || OTHERS.contains(&token)
}

/// The usual spelling of `word`, if it is a keyword.
fn keyword(word: &str) -> Option<&str> {
    match word {
        "forall" => Some("∀"),
        "exists" => Some("∃"),
        "fun" | "if" | "then" | "else" | "in" | "with" | "by" | "let" | "have" | "letI"
        | "haveI" | "calc" | "𝔼" | "show" | "from" | "at" | "where" | "extends" | "deriving"
        | "match" | "do" | "theorem" | "lemma" | "example" | "axiom" | "def" | "instance"
        | "variable" | "open" | "namespace" | "section" | "end" | "attribute" | "_" => Some(word),
        _ => None,
    }
}

/// Whether an identifier can start with `c`. The Greek letters `λ`, `Π` and `Σ` are notation.
pub(in crate::lean) fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(c, '_' | 'α'..='κ' | 'μ'..='ϻ' | 'Α'..='Ο' | 'Ρ' | 'Τ'..='Ω')
        || matches!(c, 'ἀ'..='῾' | '℀'..='⅏' | '𝒜'..='𝖟' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ſ')
}

fn continues_name(c: char) -> bool {
    starts_name(c)
        || matches!(c, '0'..='9' | '\'' | '!' | '?' | '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}

fn length_while(text: &str, accepts: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accepts(c)).unwrap_or(text.len())
}

/// The length of the identifier that `text` starts with.
fn name_length(text: &str) -> usize {
    let mut end = 0;
    loop {
        let rest = &text[end..];
        end += match rest.strip_prefix('«').and_then(|_| rest.find('»')) {
            Some(close) => close + '»'.len_utf8(),
            None => length_while(rest, continues_name),
        };
        if text[end..].starts_with('✝') {
            end += length_while(&text[end..], |c| "✝⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c));
        }
        match text[end..].strip_prefix('.') {
            Some(next) if next.starts_with(starts_name) => end += 1,
            Some(next) if next.starts_with('«') && next.contains('»') => end += 1,
            _ => return end,
        }
    }
}

/// The class and the length of the literal that `text` starts with. `is_field` says that it follows
/// a dot, so that `p.1.2` has two fields and no decimal.
fn number(text: &str, is_field: bool) -> (Class, usize) {
    let digits = |from: usize| from + length_while(&text[from..], |c| c.is_ascii_digit());
    let digit_at = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let mut end = digits(0);
    if is_field {
        return (Class::Number, end);
    }
    if ["0x", "0b", "0o"].iter().any(|radix| text.starts_with(radix)) {
        return (Class::Number, 2 + length_while(&text[2..], |c| c.is_ascii_hexdigit()));
    }
    while text[end..].starts_with('_') && digit_at(end + 1) {
        end = digits(end + 1);
    }
    let whole = end;
    if text[end..].starts_with('.') && digit_at(end + 1) {
        end = digits(end + 1);
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        let first = end + 1 + usize::from(exponent.starts_with(['-', '+']));
        if digit_at(first) {
            end = digits(first);
        }
    }
    (if end == whole { Class::Number } else { Class::Decimal }, end)
}

/// Whether `c` is a superscript or a subscript.
pub(in crate::lean) fn is_script(c: char) -> bool {
    matches!(c, 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | '⁰'..='ₜ' | '¹' | '²' | '³' | 'ⱼ' | '†')
}

/// The length of the operator with decorations that `text` starts with, such as `→ₗ[`, `≃o`, `=O[`
/// or `+ᵥ`. Mathlib has too many of them to list, and none must be read as the plain operator.
fn decorated_length(text: &str, is_spaced: bool) -> Option<usize> {
    let is_arrow = text.starts_with(['→', '≃', '↪']);
    let rest = text
        .strip_prefix("::")
        .or_else(|| text.strip_prefix(|c| "→≃≅↪=≤<~∘⊕⊗×+-*/%•⊔⊓∣∈⊆∑∏∀∃Π⟶≫⋆".contains(c)))?;
    let is_mark = |c| is_script(c) || is_arrow && matches!(c, '+' | '*' | '⋆' | '.');
    let mut marks = length_while(rest, is_mark);
    // In `p →q` the letter is an operand; in `G →g H` and `E →L[𝕜] F` it is not.
    if is_spaced && (is_arrow || text.starts_with(['=', '≤', '<', '~', '∘', '⊕'])) {
        let letters = length_while(&rest[marks..], |c| c.is_ascii_alphabetic() || c == 'Θ');
        let end = marks + letters + length_while(&rest[marks + letters..], is_script);
        let operand = rest[end..].strip_prefix(' ').filter(|_| !text.starts_with('='));
        let is_operator = match operand {
            Some(operand) => operand.starts_with(|c| starts_name(c) || "(↥↑".contains(c)),
            None => is_arrow || ["O", "o", "Θ"].contains(&&rest[marks..end]),
        };
        if letters <= 3 && is_operator && rest[end..].starts_with([' ', '[']) {
            marks = end;
        }
    }
    let takes_bracket =
        marks > 0 || is_spaced && (is_arrow || text.starts_with(['~', '≅', '⊗', '∣', '⋆']));
    let length = marks + usize::from(takes_bracket && rest[marks..].starts_with('['));
    (length > 0).then(|| text.len() - rest.len() + length)
}

/// The length of a character literal, such as `'a'`.
fn character_length(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('\'')?;
    let rest = inner.strip_prefix('\\').unwrap_or(inner).strip_prefix(|c| c != '\'')?;
    rest.strip_prefix('\'').map(|rest| text.len() - rest.len())
}

/// The length of the string literal that `text` starts with.
fn string_length(text: &str) -> usize {
    // This passes over the opening quote.
    let mut escaped = true;
    let close = text.find(|c| {
        let ends = c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        ends
    });
    close.map_or(text.len(), |at| at + 1)
}

/// The length of the block comment that `text` starts with, if it ends. Comments nest.
fn comment_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 2;
    let mut depth = 1usize;
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"/-" => (depth, at) = (depth + 1, at + 2),
            b"-/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Lexer { text, at, notations: None, prelude: Some(notation::prelude()) }
    }

    pub fn without_prelude(text: &'a str) -> Self {
        Lexer { text, at: 0, notations: None, prelude: None }
    }

    /// Moves to the next token; false if a comment that never ends is in the way.
    fn skip_space(&mut self) -> bool {
        loop {
            let rest = &self.text[self.at..];
            let rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            self.at = self.text.len() - rest.len();
            if rest.starts_with("--") {
                self.at += rest.find('\n').unwrap_or(rest.len());
            } else if rest.starts_with("/-") {
                let Some(length) = comment_length(rest) else { return false };
                self.at += length;
            } else {
                return true;
            }
        }
    }

    pub fn next_token(&mut self) -> Token<'a> {
        let previous = self.at;
        let closed = self.skip_space();
        let start = self.at;
        let rest = &self.text[start..];
        let Some(first) = rest.chars().next() else {
            // The caret goes just after the last token, not on a blank line below it.
            let span = Span { start: previous, end: previous };
            return Token {
                class: Class::End,
                text: "",
                span,
                spaced: true,
                is_redefined: false,
                is_inner: false,
            };
        };
        let spaced = start > previous;
        let mut spelling = None;
        let (class, length) = if !closed {
            (Class::Unclosed, rest.len())
        } else if first.is_ascii_digit() {
            let before = &self.text[..start];
            number(rest, before.ends_with('.') && !before.ends_with(".."))
        } else if first == '"' {
            (Class::Text, string_length(rest))
        } else if let Some(length) = character_length(rest) {
            (Class::Text, length)
        } else if starts_name(first) || (first == '«' && name_length(rest) > 0) {
            let length = name_length(rest);
            spelling = keyword(&rest[..length]);
            (if spelling.is_some() { Class::Symbol } else { Class::Name }, length)
        } else if rest.strip_prefix("λ_ ").is_some_and(|it| !it.starts_with(['=', '↦', ':'])) {
            // Mathlib's name for the left unitor.
            (Class::Name, "λ_".len())
        } else if let Some(length) = decorated_length(rest, spaced) {
            (Class::Symbol, length)
        } else {
            let lead = rest.as_bytes()[0];
            // A symbol that is listed with a space is one only between spaces.
            let fits =
                |symbol: &str| rest.starts_with(symbol) && (spaced || !symbol.ends_with(' '));
            let long = SYMBOLS.iter().find(|(s, _)| s.as_bytes()[0] == lead && fits(s));
            spelling = long.map(|symbol| symbol.1).or((first == 'λ').then_some("fun"));
            (Class::Symbol, long.map_or(first.len_utf8(), |symbol| symbol.0.trim_end().len()))
        };
        let text = spelling.unwrap_or(&rest[..length]);
        let span = Span { start, end: start + length };
        let mut token = Token { class, text, span, spaced, is_redefined: false, is_inner: false };
        if !matches!(class, Class::Text | Class::Unclosed) {
            // Bars are left to `SYMBOLS`, so that `||x| - 1|` is read as it is meant.
            token = self.extend_by_notation(token, self.prelude.filter(|_| first != '|'), false);
            token = self.extend_by_notation(token, self.notations, true);
        }
        self.at = token.span.end;
        token
    }

    /// `token`, or the token of one of `notations` that starts at the same place and is no shorter.
    /// `is_own` says that these are the text's own notations, and not the prelude's.
    fn extend_by_notation(
        &self,
        token: Token<'a>,
        notations: Option<&Notations>,
        is_own: bool,
    ) -> Token<'a> {
        let Span { start, end } = token.span;
        let found = notations.and_then(|all| all.longest(&self.text[start..]));
        let Some((found, started)) = found.filter(|found| found.0.len() >= end - start) else {
            return token;
        };
        let span = Span { start, end: start + found.len() };
        if started.is_empty() && span == token.span {
            return Token { is_inner: token.class == Class::Symbol && !is_grammar(found), ..token };
        }
        // Some notations are looked up as names are: `π` may be a variable, and `𝔽` may have no
        // known meaning.
        let is_name = match is_own {
            true => started.iter().all(|it| it.is_atom() && it.expansion.is_none()),
            false => started.iter().all(|it| it.is_atom()) && found.starts_with(starts_name),
        };
        Token {
            class: if is_name && !started.is_empty() { Class::Name } else { Class::Symbol },
            text: &self.text[start..span.end],
            span,
            spaced: token.spaced,
            is_redefined: is_own && !started.is_empty(),
            is_inner: started.is_empty(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(text: &str) -> Vec<&str> {
        let mut lexer = Lexer::new(text, 0);
        let all = std::iter::repeat_with(|| lexer.next_token());
        all.take_while(|token| token.class != Class::End).map(|token| token.text).collect()
    }

    #[test]
    fn cuts_where_lean_does() {
        assert_eq!(tokens("h✝¹ n! 20!.gcd"), ["h✝¹", "n!", "20", "!", ".", "gcd"]);
        assert_eq!(tokens("p.1.2+1.5e-3"), ["p", ".", "1", ".", "2", "+", "1.5e-3"]);
        assert_eq!(tokens("x:ℝ≥0∞ /- a /- b -/ -/ <= -- c\n⌋₊"), ["x", ":", "ℝ≥0∞", "≤", "⌋₊"]);
        assert_eq!(tokens("a.«1.2».b a.«"), ["a.«1.2».b", "a", ".", "«"]);
        assert_eq!(tokens("λ «a b».c => 0..1"), ["fun", "«a b».c", "↦", "0", "..", "1"]);
    }
}
