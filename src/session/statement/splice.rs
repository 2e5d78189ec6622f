//! Finds small edits that make the text of a term say its normal form.
//!
//! The two terms are walked together. Where they differ only in casts and types, the user's text
//! stays, and only the arrows and ascriptions around it change. Any other subterm is printed anew.

use std::cell::Cell;
use std::ops::Range;

use super::wrapping::{self, Wrapping};
use crate::input::Edit;
use crate::lean::{APPLICATION, Origin, Origins, Printer};
use crate::limits;
use crate::term::{Path, Term, Terms, sym};

/// Nodes that may be printed for one attempt. Each look at the printed form prints all of it.
const PRINTED_NODES: usize = 1 << 22;

/// What is kept of the user's text, from the most to the least. Less is tried where more does not
/// read back, as when the ascription that gave a tree its type has gone.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Keeping {
    /// All but the casts. An ascription stays in its place, with the new type.
    Everything,
    /// The same, and a new cast is ascribed where the printer would.
    Ascriptions,
    /// The operations. New types are ascribed where the printer would.
    Operations,
    /// The connectives and quantifiers, and the relations that do not change.
    Connectives,
    Nothing,
}

impl Keeping {
    pub fn less(self) -> Option<Self> {
        use Keeping::*;
        [Ascriptions, Operations, Connectives, Nothing].into_iter().find(|&it| it > self)
    }
}

/// A subterm of the input or of the normal form.
#[derive(Clone)]
struct At {
    term: Term,
    path: Path,
    /// Its type, where it or the term around it shows that.
    ty: Option<Term>,
}

/// What stands around a subterm.
#[derive(Clone, Default)]
struct Context {
    /// The precedence of the nearest term around it that is written.
    level: u32,
    /// The path in the normal form of the outermost term around it that is no connective.
    relation: Option<Path>,
}

pub(super) struct Splicer<'a> {
    pub terms: &'a Terms,
    pub source: &'a str,
    pub origins: &'a Origins,
    pub input: Term,
    pub normal: Term,
    pub printer: &'a dyn Fn() -> Printer<'a>,
    pub keeping: Keeping,
    /// The nodes that were printed so far.
    pub printed: Cell<usize>,
}

impl Splicer<'_> {
    /// In order. `None` if some subterm that changes has no text of its own.
    pub fn edits(&self) -> Option<Vec<Edit>> {
        let [old, new] =
            [self.input, self.normal].map(|term| At { term, path: Path::new(), ty: None });
        let mut edits = self.subterm(&old, &new, &Context::default())?;
        edits.retain(|edit| self.source[edit.range.clone()] != edit.text);
        Some(edits)
    }

    fn subterm(&self, old: &At, new: &At, context: &Context) -> Option<Vec<Edit>> {
        use sym::*;
        // What stays the same may still have to show the type of its tree.
        let may_show_type = self.keeping == Keeping::Operations
            && self.terms.evident_type(new.term).is_some_and(|ty| ty != PROP);
        if old.term == new.term && !may_show_type {
            return Some(Vec::new());
        }
        let head = self.terms.head(old.term);
        let is_connective = matches!(head, AND | OR | IFF | NOT | ARROW | FORALL | EXISTS | LAMBDA);
        let relation = context.relation.clone().or((!is_connective).then(|| new.path.clone()));
        let is_kept = match self.keeping {
            Keeping::Connectives => relation.is_none(),
            keeping => keeping != Keeping::Nothing,
        };
        let context = Context { relation, ..*context };
        let aligned = is_kept.then(|| limits::deeper(|| self.aligned(old, new, &context)));
        aligned.flatten().or_else(|| Some(vec![self.reprinted(old, new, &context)?]))
    }

    /// The edits for two terms that have the same operation under their casts.
    fn aligned(&self, old: &At, new: &At, context: &Context) -> Option<Vec<Edit>> {
        let (mut olds, mut news) = (self.with_operands(old), self.with_operands(new));
        // The inner casts that start from the same types are operations like any other.
        let from = |chain: &[At]| Some(self.terms.as_cast(chain.iter().nth_back(1)?.term)?.from);
        while from(&olds).is_some() && from(&olds) == from(&news) {
            _ = (olds.pop(), news.pop());
        }
        let (old_core, new_core) = (olds.last()?, news.last()?);
        self.is_alike(old_core.term, new_core.term).then_some(())?;
        let mut edits = Vec::new();
        let level = self.bare(old_core).map_or(context.level, |(_, level)| level);
        let inside = Context { level, ..context.clone() };
        for (index, _) in self.terms.operands(old_core.term) {
            let [old, new] = [old_core, new_core].map(|it| self.item(it, index));
            edits.extend(self.subterm(&old, &new, &inside)?);
        }
        // A notation may write its operands in another order, or one text for two of them.
        edits.sort_by_key(|edit| edit.range.start);
        edits.dedup();
        let [before, after] = self.rewrapped(&olds, &news, context)?;
        let edits: Vec<Edit> = before.into_iter().chain(edits).chain(after).collect();
        edits.is_sorted_by(|a, b| a.range.end <= b.range.start).then_some(edits)
    }

    fn is_alike(&self, old: Term, new: Term) -> bool {
        let (a, b) = (self.terms.items(old), self.terms.items(new));
        let digits = |term| self.terms.as_numeral(term).map(|(digits, _)| digits);
        // A proof among the arguments fits the others only as they were.
        let has_proof = a.iter().any(|&item| self.terms.head(item) == sym::PROOF);
        old == new
            || !a.is_empty()
                && (a.len(), a.first(), digits(old)) == (b.len(), b.first(), digits(new))
                && !has_proof
    }

    /// The edits before and after the last of `olds`, which give it the casts of `news`.
    fn rewrapped(&self, olds: &[At], news: &[At], context: &Context) -> Option<[Option<Edit>; 2]> {
        let ((old_core, old_casts), (new_core, new_casts)) =
            (olds.split_last()?, news.split_last()?);
        let has_same_casts = old_casts.is_empty() && new_casts.is_empty();
        let ascriptions: Vec<_> = olds.iter().flat_map(|it| self.ascriptions(it)).collect();
        if has_same_casts && old_core.ty == new_core.ty && !ascriptions.is_empty() {
            return Some([None, None]);
        }
        let keeps_place = !ascriptions.is_empty() && self.keeping <= Keeping::Ascriptions;
        let is_cast = self.terms.as_cast(new_core.term).is_some();
        let is_ascribed = match self.keeping {
            _ if !new_casts.is_empty() => is_cast || self.is_printed_with_type(new_core)?,
            Keeping::Operations => self.is_printed_with_type(new_core)?,
            _ => keeps_place && (is_cast || self.is_needed(new_core, context)?),
        };
        if has_same_casts && !is_ascribed && ascriptions.is_empty() {
            return Some([None, None]);
        }
        let (inner, level) = self.bare(old_core)?;
        if let ([only], true) = (&ascriptions[..], has_same_casts && is_ascribed) {
            let range = wrapping::ascribed_type(self.source, inner.end..only.bytes.end)?;
            return Some([None, Some(Edit { range, text: self.type_of(new_core)? })]);
        }
        let mut wrapping = Wrapping::around(level);
        if is_ascribed {
            wrapping.ascribe(&self.type_of(new_core)?);
        }
        for (index, cast) in new_casts.iter().enumerate().rev() {
            wrapping.cast();
            if index > 0
                || keeps_place
                || self.keeping > Keeping::Everything && self.is_printed_with_type(cast)?
            {
                wrapping.ascribe(&self.type_of(cast)?);
            }
        }
        let outer = self.place(&olds[0])?;
        if wrapping.is_empty() && self.outermost(&olds[0])?.bytes == inner {
            return Some([None, None]);
        }
        if !wrapping.is_closed()
            && (self.is_argument(&outer, context) || wrapping::is_enclosed(&self.text(&news[0])?))
        {
            wrapping.enclose();
        }
        Some(wrapping.edits(self.source, outer, inner).map(Some))
    }

    fn reprinted(&self, old: &At, new: &At, context: &Context) -> Option<Edit> {
        let (range, text) = (self.place(old)?, self.text(new)?);
        (!wrapping::has_local_names(&self.source[range.clone()])).then_some(())?;
        let needs_parentheses = self.is_argument(&range, context) && !wrapping::is_atom(&text);
        let text = if needs_parentheses { format!("({text})") } else { text };
        Some(wrapping::replacement(self.source, range, &text))
    }

    /// Whether only a closed term can stand at `range`. The printer may have another notation for
    /// the function around it, in which any can.
    fn is_argument(&self, range: &Range<usize>, context: &Context) -> bool {
        context.level >= APPLICATION && !wrapping::is_delimited(self.source, range)
    }

    fn item(&self, at: &At, index: usize) -> At {
        let path = at.path.iter().copied().chain([index as u32]).collect();
        let term = self.terms.items(at.term)[index];
        let ty = self.terms.evident_type(term).or(self.terms.operand_type(at.term, index));
        At { term, path, ty }
    }

    /// `at`, and its operand for as long as it is a cast.
    fn with_operands(&self, at: &At) -> Vec<At> {
        let operand = |at: &At| self.terms.as_cast(at.term).map(|_| self.item(at, 3));
        std::iter::successors(Some(at.clone()), operand).collect()
    }

    /// The texts that stand for a subterm of the input, the outermost first.
    fn written(&self, at: &At) -> impl DoubleEndedIterator<Item = &Origin> {
        self.origins.at(&at.path).iter().filter(|it| it.level.is_some())
    }

    fn ascriptions(&self, at: &At) -> Vec<&Origin> {
        let mut written: Vec<_> = self.written(at).collect();
        // Only a cast can do without a text of its own.
        written.pop_if(|_| self.terms.as_cast(at.term).is_none());
        written.retain(|it| wrapping::is_enclosed(&self.source[it.bytes.clone()]));
        written
    }

    fn outermost(&self, at: &At) -> Option<&Origin> {
        self.with_operands(at).iter().find_map(|it| self.written(it).next())
    }

    /// All the text of a subterm, with its parentheses.
    fn place(&self, at: &At) -> Option<Range<usize>> {
        Some(wrapping::with_parentheses(self.source, self.outermost(at)?.bytes.clone()))
    }

    /// The text of a subterm within its ascriptions, with its precedence.
    fn bare(&self, at: &At) -> Option<(Range<usize>, u32)> {
        let ascriptions = self.ascriptions(at);
        let own = self.written(at).next_back();
        let own = own.filter(|own| ascriptions.iter().all(|it| it.bytes != own.bytes));
        let origin = own.or_else(|| self.outermost(self.with_operands(at).get(1)?))?;
        Some((origin.bytes.clone(), origin.level?))
    }

    /// A subterm of the normal form, as it is printed in its place.
    fn text(&self, at: &At) -> Option<String> {
        self.text_at(&at.path)
    }

    fn text_at(&self, path: &[u32]) -> Option<String> {
        self.printed.update(|nodes| nodes + self.terms.size(self.normal));
        (self.printed.get() <= PRINTED_NODES).then_some(())?;
        let (text, mark) = (self.printer)().show_marked(self.normal, path);
        Some(text[mark].to_owned())
    }

    fn type_of(&self, at: &At) -> Option<String> {
        let binders = self.terms.binders_along(self.normal, &at.path);
        let names: Vec<_> = binders.iter().map(|it| self.terms.text(it.name).to_owned()).collect();
        Some((self.printer)().under(&names).show(at.ty?))
    }

    fn is_printed_with_type(&self, at: &At) -> Option<bool> {
        let Some(ty) = self.type_of(at) else { return Some(false) };
        let text = self.text(at)?;
        Some(wrapping::is_enclosed(&text) && text.ends_with(&format!(" : {ty})")))
    }

    /// Whether the relation around a subterm is printed with that one's type, anywhere. Numerals
    /// need no ascription for ℕ.
    fn is_needed(&self, at: &At, context: &Context) -> Option<bool> {
        let Some(ty) = self.type_of(at).filter(|_| at.ty != Some(sym::NAT)) else {
            return Some(false);
        };
        Some(self.text_at(context.relation.as_ref()?)?.contains(&format!(" : {ty})")))
    }
}
