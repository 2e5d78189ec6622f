//! Finds small edits that make the text of a term say its normal form.
//!
//! The two terms are walked together. Where they differ only in casts and types, the user's text
//! stays, and only the arrows and ascriptions around it change. Any other subterm is printed anew.

use std::ops::Range;

use super::sides::{At, Sides};
use super::wrapping::{self, Wrapping};
use crate::input::{Edit, merged};
use crate::lean::APPLICATION;
use crate::limits;
use crate::term::{Kind, Path, Term, sym};

/// What is kept of the user's text, from the most to the least. Less is tried where more does not
/// read back, as when the ascription that gave a tree its type has gone.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Keeping {
    /// All but the casts. An ascription stays in its place, with the new type.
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
        [Operations, Connectives, Nothing].into_iter().find(|&it| it > self)
    }
}

/// What stands around a subterm.
#[derive(Clone, Default)]
struct Context {
    /// The precedence of the nearest term around it that is written.
    level: u32,
    /// The path in the normal form of the outermost term around it that is no connective.
    relation: Option<Path>,
    /// If it is in a tree of arithmetic, whether one of the user's ascriptions gives that its type.
    is_typed: Option<bool>,
}

pub(super) struct Splicer<'a> {
    pub sides: Sides<'a>,
    pub keeping: Keeping,
}

impl Splicer<'_> {
    /// In order. `None` if some subterm that changes has no text of its own.
    pub fn edits(&self) -> Option<Vec<Edit>> {
        let [old, new] = [self.sides.input, self.sides.normal].map(|term| At {
            term,
            path: Path::new(),
            ty: None,
        });
        let mut edits = self.subterm(&old, &new, &Context::default())?;
        edits.retain(|edit| self.sides.source[edit.range.clone()] != edit.text);
        Some(edits)
    }

    fn subterm(&self, old: &At, new: &At, context: &Context) -> Option<Vec<Edit>> {
        use sym::*;
        // What stays the same may still have to show the type of its tree.
        let may_show_type = self.keeping == Keeping::Operations
            && self.sides.terms.evident_type(new.term).is_some_and(|ty| ty != PROP);
        if old.term == new.term && !may_show_type {
            return Some(Vec::new());
        }
        let head = self.sides.terms.head(old.term);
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
        let (mut olds, mut news) = (self.sides.with_operands(old), self.sides.with_operands(new));
        // The inner casts that start from the same types are operations like any other.
        let from =
            |chain: &[At]| Some(self.sides.terms.as_cast(chain.iter().nth_back(1)?.term)?.from);
        while from(&olds).is_some() && from(&olds) == from(&news) {
            _ = (olds.pop(), news.pop());
        }
        let (old_core, new_core) = (olds.last()?, news.last()?);
        self.is_alike(old_core.term, new_core.term).then_some(())?;
        let mut each = Vec::new();
        let level = self.sides.bare(old_core).map_or(context.level, |(_, level)| level);
        let is_typed = match news.len() {
            _ if self.keeping != Keeping::Ascriptions => false,
            1 => context.is_typed.unwrap_or_else(|| self.keeps_type(old, new)),
            _ => self.has_typed_branch(old_core, new_core),
        };
        for (index, _) in self.sides.terms.operands(old_core.term) {
            let [old, new] = [old_core, new_core].map(|it| self.sides.item(it, index));
            let is_typed = self.is_branch(new_core, index).then_some(is_typed);
            let inside = Context { level, is_typed, ..context.clone() };
            each.push(self.subterm(&old, &new, &inside)?);
        }
        let [before, after] = self.rewrapped(&olds, &news, context)?;
        merged(vec![before.into_iter().chain(merged(each)?).chain(after).collect()])
    }

    /// Whether item `index` of `at` is in the same tree, whose leaves Lean brings to one type.
    fn is_branch(&self, at: &At, index: usize) -> bool {
        use sym::*;
        match self.sides.terms.head(at.term) {
            ADD | SUB | MUL | DIV | MOD | NEG | EQ | NE | LT | LE | GT | GE => true,
            head => head == POW && index == 3,
        }
    }

    /// Whether the tree `old` has an ascription that stays outside all casts of `new`.
    fn keeps_type(&self, old: &At, new: &At) -> bool {
        !self.sides.ascriptions(old).is_empty()
            || limits::deeper(|| self.has_typed_branch(old, new))
    }

    fn has_typed_branch(&self, old: &At, new: &At) -> bool {
        let indices = self.sides.terms.operands(old.term).map(|(index, _)| index);
        let mut branches = indices.filter(|&index| self.is_branch(new, index));
        self.is_alike(old.term, new.term)
            && branches.any(|index| {
                self.keeps_type(&self.sides.item(old, index), &self.sides.item(new, index))
            })
    }

    fn is_alike(&self, old: Term, new: Term) -> bool {
        let (a, b) = (self.sides.terms.items(old), self.sides.terms.items(new));
        let digits = |term| self.sides.terms.as_numeral(term).map(|(digits, _)| digits);
        // A proof among the arguments fits the others only as they were.
        let has_proof = a.iter().any(|&item| self.sides.terms.head(item) == sym::PROOF);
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
        let ascriptions: Vec<_> = olds.iter().flat_map(|it| self.sides.ascriptions(it)).collect();
        if has_same_casts && old_core.ty == new_core.ty && !ascriptions.is_empty() {
            return Some([None, None]);
        }
        let keeps_place = !ascriptions.is_empty() && self.keeping == Keeping::Ascriptions;
        // A cast such as `i.val` says its type itself.
        let is_cast =
            self.sides.terms.as_cast(new_core.term).is_some() && !self.sides.is_field(old_core);
        let printer = (self.sides.printer)();
        let is_pushed = !old_casts.is_empty() && !is_cast;
        let is_ascribed = match self.keeping {
            _ if !new_casts.is_empty() && printer.ascribes_casts() => {
                is_cast || !printer.has_own_type(new_core.term) && !self.sides.is_field(old_core)
            }
            _ if !new_casts.is_empty() => is_cast || self.sides.is_printed_with_type(new_core)?,
            // The casts that were pushed into it each say their type.
            _ if is_pushed && printer.ascribes_casts() && printer.shows_type(new_core.term) => {
                false
            }
            Keeping::Operations => self.sides.is_printed_with_type(new_core)?,
            _ => keeps_place && (is_cast || self.is_needed(new_core, context)?),
        };
        if has_same_casts && !is_ascribed && ascriptions.is_empty() {
            return Some([None, None]);
        }
        let (inner, level) = self.sides.bare(old_core)?;
        if let ([only], true) = (&ascriptions[..], has_same_casts && is_ascribed) {
            let range = wrapping::ascribed_type(self.sides.source, inner.end..only.bytes.end)?;
            return Some([None, Some(Edit { range, text: self.sides.type_of(new_core)? })]);
        }
        let mut wrapping = Wrapping::around(level);
        if is_ascribed {
            wrapping.ascribe(&self.sides.type_of(new_core)?);
        }
        for (index, cast) in new_casts.iter().enumerate().rev() {
            if !printer.ascribes_casts() {
                wrapping.cast();
            }
            if index > 0
                || printer.ascribes_casts()
                || keeps_place
                || context.is_typed != Some(true) && self.sides.is_printed_with_type(cast)?
            {
                wrapping.ascribe(&self.sides.type_of(cast)?);
            }
        }
        let outer = self.sides.place(&olds[0])?;
        if wrapping.is_empty() && self.sides.outermost(&olds[0])?.bytes == inner {
            return Some([None, None]);
        }
        if !wrapping.is_closed()
            && (self.is_argument(&outer, context)
                || wrapping::is_enclosed(&self.sides.text(&news[0])?))
        {
            wrapping.enclose();
        }
        Some(wrapping.edits(self.sides.source, outer, inner).map(Some))
    }

    fn reprinted(&self, old: &At, new: &At, context: &Context) -> Option<Edit> {
        let (range, is_respelled) = (self.sides.place(old)?, self.keeping < Keeping::Connectives);
        let text = if is_respelled {
            self.sides.text_in_words_of(new, old)
        } else {
            self.sides.text(new)
        }?;
        (!wrapping::has_local_names(&self.sides.source[range.clone()])).then_some(())?;
        let needs_parentheses = self.is_argument(&range, context) && !wrapping::is_atom(&text);
        let text = if needs_parentheses { format!("({text})") } else { text };
        Some(wrapping::replacement(self.sides.source, range, &text))
    }

    /// Whether only a closed term can stand at `range`. The printer may have another notation for
    /// the function around it, in which any can.
    fn is_argument(&self, range: &Range<usize>, context: &Context) -> bool {
        context.level >= APPLICATION && !wrapping::is_delimited(self.sides.source, range)
    }

    /// Whether the relation around a subterm is printed with that one's type, anywhere. A variable
    /// needs no ascription, nor does anything in ℕ.
    fn is_needed(&self, at: &At, context: &Context) -> Option<bool> {
        let head = self.sides.terms.head(at.term);
        let is_variable = matches!(self.sides.terms.kind(head), Kind::Local | Kind::Var(_));
        match self.sides.printed_ascription(at).filter(|_| at.ty != Some(sym::NAT) && !is_variable)
        {
            Some(end) => Some(self.sides.text_at(context.relation.as_ref()?)?.contains(&end)),
            None => Some(false),
        }
    }
}
