//! Cuts Lean text into tokens, on demand, so that proofs and bodies are never looked at.

use super::declared::{Fixity, Notations};
use crate::lean::fault::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// A possibly dotted identifier, or a notation such as `ℝ≥0`.
    Name,
    Number,
    Decimal,
    /// A keyword, an operator or any other character, in its Unicode spelling.
    Symbol,
    Text,
    /// A comment that the text ends in.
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
    /// Whether the file has declared a notation for it.
    pub is_redefined: bool,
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

    pub fn closes(&self) -> bool {
        let first = self.text.chars().next().filter(|_| self.class == Class::Symbol);
        BRACKETS.iter().any(|pair| Some(pair.1) == first)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    pub notations: Option<&'a Notations>,
}

/// Symbols of several characters, longest first among those that start alike.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    (":=", ":="), ("::", "::"), ("<->", "↔"), ("<=", "≤"), (">=", "≥"), ("->", "→"), ("=>", "↦"),
    ("<|>", "<|>"), ("<$>", "<$>"), ("<&>", "<&>"), ("<*>", "<*>"), ("<* ", "<*"), ("*> ", "*>"),
    (">>=", ">>="), ("=<<", "=<<"), ("<<<", "<<<"), (">>>", ">>>"), (">>", ">>"), ("<:+:", "<:+:"),
    ("<:+", "<:+"), ("<+:", "<+:"), ("<+~", "<+~"), ("<+", "<+"), ("&&&", "&&&"), ("&&", "&&"),
    ("||| ", "|||"), ("|| ", "||"), ("^^^", "^^^"), ("^^", "^^"), ("≪≫", "≪≫"), ("ᵥ*", "ᵥ*"),
    ("×'", "×'"), ("⊕'", "⊕'"), ("Σ'", "Σ'"), ("∫⁻", "∫⁻"), ("⨍⁻", "⨍⁻"), ("#[", "#["),
    ("<|", "<|"), ("/\\", "∧"), ("\\/", "∨"), ("/.", "/."), ("++", "++"), ("..", ".."), ("//", "//"),
    ("''", "''"), ("@[", "@["), ("^[", "^["), ("-[", "-["), ("[MOD", "[MOD"), ("[ZMOD", "[ZMOD"),
    ("[PMOD", "[PMOD"), ("[X]", "[X]"), ("⁻¹'", "⁻¹'"), ("⁻¹", "⁻¹"), ("∃!", "∃!"), ("∑'", "∑'"),
    ("∏'", "∏'"), ("⌋₊", "⌋₊"), ("⌉₊", "⌉₊"), ("‖₊", "‖₊"), ("×ˢ", "×ˢ"),
    ("∀ᶠ", "∀ᶠ"), ("∃ᶠ", "∃ᶠ"), ("∀ᵉ", "∀ᵉ"), ("∃ᵉ", "∃ᵉ"), ("⋃₀", "⋃₀"), ("⋂₀", "⋂₀"),
    ("⬝ᵥ", "⬝ᵥ"), ("![", "!["), ("!=", "!="), ("==", "=="),
];

const NAME_NOTATIONS: &[&str] =
    &["ℝ≥0∞", "ℝ≥0", "ℚ≥0", "ℕ∞", "ℕ+", "𝓝[>]", "𝓝[<]", "𝓝[≠]", "𝓝[≥]", "𝓝[≤]"];

/// Whether `token` belongs to one of the grammar's binders or brackets.
pub(super) fn is_grammar(token: &str) -> bool {
    const OTHERS: &[&str] = &[
        "∑", "∏", "⨆", "⨅", "⋃", "⋂", "∫", "⨍", "⟪", "𝓝[", "Type*", "Sort*", "ℕ", "ℤ", "ℚ", "ℝ",
        "ℂ", "ofNat(", "Π",
    ];
    let is_listed = |symbol: &(&str, &str)| symbol.1 == token;
    SYMBOLS.iter().any(is_listed) || OTHERS.contains(&token)
}

fn keyword(word: &str) -> Option<&str> {
    match word {
        "forall" => Some("∀"),
        "exists" => Some("∃"),
        "on" => Some(word),
        "fun" | "if" | "then" | "else" | "in" | "with" | "by" | "let" | "have" | "letI"
        | "haveI" | "calc" | "𝔼" | "show" | "from" | "at" | "where" | "extends" | "deriving"
        | "match" | "do" | "theorem" | "lemma" | "example" | "axiom" | "def" | "instance"
        | "variable" | "open" | "namespace" | "section" | "end" | "attribute" | "_" => Some(word),
        _ => None,
    }
}

pub(in crate::lean) fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(c, '_' | 'α'..='κ' | 'μ'..='ϻ' | 'Α'..='Ο' | 'Ρ' | 'Τ'..='Ω')
        || matches!(c, 'ἀ'..='῾' | '℀'..='⅏' | '𝒜'..='𝖟' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ſ')
}

fn continues_name(c: char) -> bool {
    starts_name(c)
        || matches!(c, '0'..='9' | '\'' | '!' | '?' | '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}

fn length_while(text: &str, keep: impl Fn(char) -> bool) -> usize {
    text.find(|c| !keep(c)).unwrap_or(text.len())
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

/// The length of an operator with decorations, such as `→ₗ[`, `≃o`, `=O[` or `+ᵥ`.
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

fn string_length(text: &str) -> usize {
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
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1usize);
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
        Lexer { text, at, notations: None }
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
        let (start, rest) = (self.at, &self.text[self.at..]);
        let Some(first) = rest.chars().next() else {
            // The caret goes just after the last token, not on a blank line below it.
            let span = Span { start: previous, end: previous };
            return Token { class: Class::End, text: "", span, spaced: true, is_redefined: false };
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
            let notations = if first.is_ascii() { &[] } else { NAME_NOTATIONS };
            let notation = notations.iter().find(|notation| rest.starts_with(**notation));
            let length = notation.map_or_else(|| name_length(rest), |notation| notation.len());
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
        let token = self.redefined(Token { class, text, span, spaced, is_redefined: false });
        self.at = token.span.end;
        token
    }

    /// `token`, or the token of a declared notation that covers it.
    fn redefined(&self, token: Token<'a>) -> Token<'a> {
        let Span { start, end } = token.span;
        let declared = self.notations.and_then(|all| all.starting(&self.text[start..]));
        let Some(notation) = declared.filter(|notation| notation.token.len() >= end - start) else {
            return token;
        };
        let span = Span { start, end: start + notation.token.len() };
        let class = if notation.fixity == Fixity::Atom { Class::Name } else { Class::Symbol };
        Token { class, text: &self.text[start..span.end], span, is_redefined: true, ..token }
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
