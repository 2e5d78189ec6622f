//! Looks up the text of subterms for `splice`: where a subterm of the input is written in the
//! source, and how a subterm of the normal form would be printed.
//!
//! One subterm can have several nested texts. In `((n + 1 : ℕ) : ℝ)`, the sum is written as `n + 1`
//! and also as `(n + 1 : ℕ)`. The cast above it has no text of its own, only the outer ascription.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::wrapping;
use crate::input::{Edit, edited, merged};
use crate::lean::{MAX, Origin, Origins, Printer};
use crate::limits;
use crate::term::{Path, Term, Terms};

/// The most nodes that are printed for one attempt. Each look at a printed subterm prints the whole
/// normal form, so without a bound the time would be quadratic.
const MAX_PRINTED_NODES: usize = 1 << 22;

/// A subterm of the input or of the normal form.
#[derive(Clone)]
pub(super) struct Subterm {
    pub term: Term,
    pub path: Path,
    /// Its type, where it or the term around it shows that.
    pub ty: Option<Term>,
}

/// The texts of terms, with their precedences.
type Spellings<'a> = FxHashMap<Term, (&'a str, u32)>;

/// The input with its source text, and the normal form with its printer.
pub(super) struct TermTexts<'a> {
    pub terms: &'a Terms,
    pub source: &'a str,
    pub origins: &'a Origins,
    pub input: Term,
    pub normal: Term,
    pub printer: &'a dyn Fn() -> Printer<'a>,
    /// The number of nodes that have been printed so far.
    pub printed: Cell<usize>,
    /// The printed normal form, computed when it is first needed.
    pub whole: OnceCell<String>,
}

impl TermTexts<'_> {
    /// The child of `at` with this index.
    pub fn item(&self, at: &Subterm, index: usize) -> Subterm {
        let path = at.path.iter().copied().chain([index as u32]).collect();
        let term = self.terms.items(at.term)[index];
        let ty = self.terms.evident_type(term).or(self.terms.operand_type(at.term, index));
        Subterm { term, path, ty }
    }

    /// `at`, followed by its operand if it is a cast, and so on. For `↑↑n` that is `↑↑n`, `↑n` and
    /// `n`.
    pub fn cast_chain(&self, at: &Subterm) -> Vec<Subterm> {
        let operand = |at: &Subterm| self.terms.as_cast(at.term).map(|_| self.item(at, 3));
        std::iter::successors(Some(at.clone()), operand).collect()
    }

    /// The texts that stand for a subterm of the input, the outermost first.
    fn texts_of(&self, at: &Subterm) -> impl DoubleEndedIterator<Item = &Origin> {
        self.origins.at(&at.path).iter().filter(|it| it.level.is_some())
    }

    /// The ascriptions that are written around a subterm of the input.
    pub fn ascriptions(&self, at: &Subterm) -> Vec<&Origin> {
        let mut texts: Vec<_> = self.texts_of(at).collect();
        // The innermost text is the subterm itself. Only a cast can lack such a text.
        texts.pop_if(|_| self.terms.as_cast(at.term).is_none());
        texts.retain(|it| wrapping::is_enclosed(&self.source[it.bytes.clone()]));
        texts
    }

    /// Whether `at` is a cast that is written as a field, such as `i.val`.
    pub fn is_field(&self, at: &Subterm) -> bool {
        let own = self.texts_of(at).next_back().map(|it| &self.source[it.bytes.clone()]);
        own.filter(|_| self.terms.as_cast(at.term).is_some()).is_some_and(|text| {
            !text.starts_with('↑') && (text.ends_with(".1") || text.ends_with(".val"))
        })
    }

    /// The outermost text of a subterm of the input. For an invisible cast, that is the text of its
    /// operand.
    pub fn outermost(&self, at: &Subterm) -> Option<&Origin> {
        self.cast_chain(at).iter().find_map(|it| self.texts_of(it).next())
    }

    /// All the text of a subterm, with its parentheses.
    pub fn full_range(&self, at: &Subterm) -> Option<Range<usize>> {
        Some(wrapping::with_parentheses(self.source, self.outermost(at)?.bytes.clone()))
    }

    /// The text of a subterm within its ascriptions, with its precedence.
    pub fn bare(&self, at: &Subterm) -> Option<(Range<usize>, u32)> {
        let ascriptions = self.ascriptions(at);
        let own = self.texts_of(at).next_back();
        let own = own.filter(|own| ascriptions.iter().all(|it| it.bytes != own.bytes));
        let origin = own.or_else(|| self.outermost(self.cast_chain(at).get(1)?))?;
        Some((origin.bytes.clone(), origin.level?))
    }

    /// A subterm of the normal form, as it is printed in its place.
    pub fn text(&self, at: &Subterm) -> Option<String> {
        self.text_at(&at.path)
    }

    pub fn text_at(&self, path: &[u32]) -> Option<String> {
        self.printed(path).map(|(text, mark)| text[mark].to_owned())
    }

    /// The printed normal form, and the place of `path` in it.
    fn printed(&self, path: &[u32]) -> Option<(String, Range<usize>)> {
        self.printed.update(|nodes| nodes + self.terms.size(self.normal));
        (self.printed.get() <= MAX_PRINTED_NODES)
            .then(|| (self.printer)().show_marked(self.normal, path))
    }

    /// The type of a subterm of the normal form, as it is printed.
    pub fn type_of(&self, at: &Subterm) -> Option<String> {
        let binders = self.terms.binders_along(self.normal, &at.path);
        let names: Vec<_> = binders.iter().map(|it| self.terms.text(it.name).to_owned()).collect();
        Some((self.printer)().under(&names).show(at.ty?))
    }

    /// The end of an ascription with the type of `at`, such as ` : ℤ)`, if that occurs anywhere in
    /// the printed normal form.
    pub fn printed_ascription(&self, at: &Subterm) -> Option<String> {
        let whole = self.whole.get_or_init(|| (self.printer)().show(self.normal));
        Some(format!(" : {})", self.type_of(at)?)).filter(|end| whole.contains(end))
    }

    /// Whether the printer puts an ascription around this subterm of the normal form.
    pub fn is_printed_with_type(&self, at: &Subterm) -> Option<bool> {
        let Some(end) = self.printed_ascription(at) else { return Some(false) };
        let text = self.text(at)?;
        Some(wrapping::is_enclosed(&text) && text.ends_with(&end))
    }

    /// Prints `new`, but uses the author's text for each of its subterms that also occurs in `old`.
    pub fn text_with_old_spellings(&self, new: &Subterm, old: &Subterm) -> Option<String> {
        let (text, mark) = self.printed(&new.path)?;
        let mut spellings = Spellings::default();
        self.collect_spellings(old, &mut spellings);
        let mut edits = self.respelled(new, &spellings)?;
        edits.retain(|it| mark.start <= it.range.start && it.range.end <= mark.end);
        Some(edited(&text[..mark.end], &edits).split_off(mark.start))
    }

    /// Collects the author's text for each subterm of `old` that has no casts.
    fn collect_spellings<'s>(&'s self, old: &Subterm, found: &mut Spellings<'s>) {
        if let Some((bytes, level)) = self.bare(old).filter(|_| self.terms.casts(old.term) == 0) {
            found.insert(old.term, (&self.source[bytes], level));
        }
        for (index, _) in self.terms.operands(old.term) {
            limits::deeper(|| self.collect_spellings(&self.item(old, index), found));
        }
    }

    /// The edits of the printed normal form that give the subterms of `new` their `spellings`.
    fn respelled(&self, new: &Subterm, spellings: &Spellings) -> Option<Vec<Edit>> {
        if let Some(&(spelling, level)) = spellings.get(&new.term) {
            let (text, range) = self.printed(&new.path)?;
            let own = &text[range.clone()];
            if !own.contains(" : ") {
                let needs_parentheses = level < MAX && wrapping::is_atom(own);
                let spelling =
                    if needs_parentheses { format!("({spelling})") } else { spelling.to_owned() };
                return Some(vec![wrapping::replacement(&text, range, &spelling)]);
            }
        }
        let each = self.terms.operands(new.term).map(|(index, _)| self.item(new, index));
        merged(limits::deeper(|| {
            each.map(|it| self.respelled(&it, spellings)).collect::<Option<_>>()
        })?)
    }
}
