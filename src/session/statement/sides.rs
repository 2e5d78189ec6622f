//! The two terms of an edit: where the subterms of the input are written, and how those of the
//! normal form print.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::wrapping;
use crate::input::{Edit, edited, merged};
use crate::lean::{MAX, Origin, Origins, Printer};
use crate::limits;
use crate::term::{Path, Term, Terms};

/// Nodes that may be printed for one attempt. Each look at the printed form prints all of it.
const PRINTED_NODES: usize = 1 << 22;

/// A subterm of the input or of the normal form.
#[derive(Clone)]
pub(super) struct At {
    pub term: Term,
    pub path: Path,
    /// Its type, where it or the term around it shows that.
    pub ty: Option<Term>,
}

/// The texts of terms, with their precedences.
type Spellings<'a> = FxHashMap<Term, (&'a str, u32)>;

pub(super) struct Sides<'a> {
    pub terms: &'a Terms,
    pub source: &'a str,
    pub origins: &'a Origins,
    pub input: Term,
    pub normal: Term,
    pub printer: &'a dyn Fn() -> Printer<'a>,
    /// The nodes that were printed so far.
    pub printed: Cell<usize>,
    /// The printed normal form, once it is wanted.
    pub whole: OnceCell<String>,
}

impl Sides<'_> {
    pub fn item(&self, at: &At, index: usize) -> At {
        let path = at.path.iter().copied().chain([index as u32]).collect();
        let term = self.terms.items(at.term)[index];
        let ty = self.terms.evident_type(term).or(self.terms.operand_type(at.term, index));
        At { term, path, ty }
    }

    /// `at`, and its operand for as long as it is a cast.
    pub fn with_operands(&self, at: &At) -> Vec<At> {
        let operand = |at: &At| self.terms.as_cast(at.term).map(|_| self.item(at, 3));
        std::iter::successors(Some(at.clone()), operand).collect()
    }

    /// The texts that stand for a subterm of the input, the outermost first.
    fn written(&self, at: &At) -> impl DoubleEndedIterator<Item = &Origin> {
        self.origins.at(&at.path).iter().filter(|it| it.level.is_some())
    }

    pub fn ascriptions(&self, at: &At) -> Vec<&Origin> {
        let mut written: Vec<_> = self.written(at).collect();
        // Only a cast can do without a text of its own.
        written.pop_if(|_| self.terms.as_cast(at.term).is_none());
        written.retain(|it| wrapping::is_enclosed(&self.source[it.bytes.clone()]));
        written
    }

    /// Whether `at` is a cast that is written as a field of its operand.
    pub fn is_field(&self, at: &At) -> bool {
        let own = self.written(at).next_back().map(|it| &self.source[it.bytes.clone()]);
        own.filter(|_| self.terms.as_cast(at.term).is_some()).is_some_and(|text| {
            !text.starts_with('↑') && (text.ends_with(".1") || text.ends_with(".val"))
        })
    }

    pub fn outermost(&self, at: &At) -> Option<&Origin> {
        self.with_operands(at).iter().find_map(|it| self.written(it).next())
    }

    /// All the text of a subterm, with its parentheses.
    pub fn place(&self, at: &At) -> Option<Range<usize>> {
        Some(wrapping::with_parentheses(self.source, self.outermost(at)?.bytes.clone()))
    }

    /// The text of a subterm within its ascriptions, with its precedence.
    pub fn bare(&self, at: &At) -> Option<(Range<usize>, u32)> {
        let ascriptions = self.ascriptions(at);
        let own = self.written(at).next_back();
        let own = own.filter(|own| ascriptions.iter().all(|it| it.bytes != own.bytes));
        let origin = own.or_else(|| self.outermost(self.with_operands(at).get(1)?))?;
        Some((origin.bytes.clone(), origin.level?))
    }

    /// A subterm of the normal form, as it is printed in its place.
    pub fn text(&self, at: &At) -> Option<String> {
        self.text_at(&at.path)
    }

    pub fn text_at(&self, path: &[u32]) -> Option<String> {
        self.printed(path).map(|(text, mark)| text[mark].to_owned())
    }

    /// The printed normal form, and the place of `path` in it.
    fn printed(&self, path: &[u32]) -> Option<(String, Range<usize>)> {
        self.printed.update(|nodes| nodes + self.terms.size(self.normal));
        (self.printed.get() <= PRINTED_NODES)
            .then(|| (self.printer)().show_marked(self.normal, path))
    }

    pub fn type_of(&self, at: &At) -> Option<String> {
        let binders = self.terms.binders_along(self.normal, &at.path);
        let names: Vec<_> = binders.iter().map(|it| self.terms.text(it.name).to_owned()).collect();
        Some((self.printer)().under(&names).show(at.ty?))
    }

    /// How an ascription of the type of `at` ends, if the printed normal form has one at all.
    pub fn printed_ascription(&self, at: &At) -> Option<String> {
        let whole = self.whole.get_or_init(|| (self.printer)().show(self.normal));
        Some(format!(" : {})", self.type_of(at)?)).filter(|end| whole.contains(end))
    }

    pub fn is_printed_with_type(&self, at: &At) -> Option<bool> {
        let Some(end) = self.printed_ascription(at) else { return Some(false) };
        let text = self.text(at)?;
        Some(wrapping::is_enclosed(&text) && text.ends_with(&end))
    }

    /// The text of `new`, in which each subterm that `old` has too is spelled as it is there.
    pub fn text_in_words_of(&self, new: &At, old: &At) -> Option<String> {
        let ((text, mark), mut spellings) = (self.printed(&new.path)?, Spellings::default());
        self.collect_spellings(old, &mut spellings);
        let mut edits = self.respelled(new, &spellings)?;
        edits.retain(|it| mark.start <= it.range.start && it.range.end <= mark.end);
        Some(edited(&text[..mark.end], &edits).split_off(mark.start))
    }

    /// How the subterms of `old` are written that have no casts, with their precedences.
    fn collect_spellings<'s>(&'s self, old: &At, found: &mut Spellings<'s>) {
        if let Some((bytes, level)) = self.bare(old).filter(|_| self.terms.casts(old.term) == 0) {
            found.insert(old.term, (&self.source[bytes], level));
        }
        for (index, _) in self.terms.operands(old.term) {
            limits::deeper(|| self.collect_spellings(&self.item(old, index), found));
        }
    }

    /// The edits of the printed normal form that give the subterms of `new` their `spellings`.
    fn respelled(&self, new: &At, spellings: &Spellings) -> Option<Vec<Edit>> {
        if let Some(&(spelling, level)) = spellings.get(&new.term) {
            let (text, range) = self.printed(&new.path)?;
            let own = &text[range.clone()];
            if !own.contains(" : ") {
                let is_open = level < MAX && wrapping::is_atom(own);
                let spelling = if is_open { format!("({spelling})") } else { spelling.to_owned() };
                return Some(vec![wrapping::replacement(&text, range, &spelling)]);
            }
        }
        let each = self.terms.operands(new.term).map(|(index, _)| self.item(new, index));
        merged(limits::deeper(|| {
            each.map(|it| self.respelled(&it, spellings)).collect::<Option<_>>()
        })?)
    }
}
