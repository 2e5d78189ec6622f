//! Proposes small edits that turn the text of a term into text for its normal form.
//!
//! The two terms are walked together. Where they differ only in casts and types, the author's text
//! stays, and only the arrows and ascriptions around it change. Any other subterm is printed anew.
//!
//! Take `(m : ℝ) - n < 5`, whose normal form is in ℤ. Both terms are a `<` over a `-`, so the walk
//! goes down to the leaves. There `m` has the ascription `ℝ`, which is changed to `ℤ`. The cast on
//! `n` was invisible and stays so, because Lean brings all the leaves of an *arithmetic tree* to
//! one type.
//!
//! The *core* of a subterm is what stands under its casts, such as `m` here.

use std::ops::Range;

use super::texts::{Subterm, TermTexts};
use super::wrapping::{self, Wrapping};
use crate::input::{Edit, merged};
use crate::lean::APPLICATION;
use crate::limits;
use crate::term::{Kind, Path, Term, sym};

/// How much of the author's text is preserved, from the most to the least. A coarser strategy is
/// tried if a finer one does not read back, for example because the ascription that gave a tree its
/// type has gone.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strategy {
    /// Preserves everything but the casts. An ascription stays where it is, and gets the new type.
    Ascriptions,
    /// Preserves the operations. Ascriptions go where the printer would put them.
    Operations,
    /// Preserves the connectives, the quantifiers and the unchanged relations. Other relations are
    /// printed anew.
    Connectives,
    /// Prints the whole term anew.
    Nothing,
}

impl Strategy {
    pub fn coarser(self) -> Option<Self> {
        use Strategy::*;
        [Operations, Connectives, Nothing].into_iter().find(|&it| it > self)
    }
}

/// What stands around a subterm.
#[derive(Clone, Default)]
struct Surroundings {
    /// The precedence of the nearest term around it that is written.
    level: u32,
    /// The path, in the normal form, of the relation that the subterm is a part of.
    relation: Option<Path>,
    /// `None` outside an arithmetic tree. Inside one, whether an ascription of the author's gives
    /// the tree its type.
    is_typed: Option<bool>,
}

pub(super) struct Splicer<'a> {
    pub texts: TermTexts<'a>,
    pub strategy: Strategy,
}

impl Splicer<'_> {
    /// The edits, in order. Returns `None` if some subterm that must change has no text of its own.
    pub fn edits(&self) -> Option<Vec<Edit>> {
        let [old, new] = [self.texts.input, self.texts.normal].map(|term| Subterm {
            term,
            path: Path::new(),
            ty: None,
        });
        let mut edits = self.subterm(&old, &new, &Surroundings::default())?;
        edits.retain(|edit| self.texts.source[edit.range.clone()] != edit.text);
        Some(edits)
    }

    /// The edits that turn the text of `old` into text for `new`.
    fn subterm(&self, old: &Subterm, new: &Subterm, context: &Surroundings) -> Option<Vec<Edit>> {
        use sym::*;
        // An unchanged subterm may still need an ascription that gives its tree a type.
        let may_show_type = self.strategy == Strategy::Operations
            && self.texts.terms.evident_type(new.term).is_some_and(|ty| ty != PROP);
        if old.term == new.term && !may_show_type {
            return Some(Vec::new());
        }
        let head = self.texts.terms.head(old.term);
        let is_connective = matches!(head, AND | OR | IFF | NOT | ARROW | FORALL | EXISTS | LAMBDA);
        let relation = context.relation.clone().or((!is_connective).then(|| new.path.clone()));
        let keeps_text = match self.strategy {
            Strategy::Connectives => relation.is_none(),
            strategy => strategy != Strategy::Nothing,
        };
        let context = Surroundings { relation, ..*context };
        let aligned = keeps_text.then(|| limits::deeper(|| self.aligned(old, new, &context)));
        aligned.flatten().or_else(|| Some(vec![self.reprinted(old, new, &context)?]))
    }

    /// The edits for two terms whose cores have the same operator. Returns `None` for any other
    /// terms.
    fn aligned(&self, old: &Subterm, new: &Subterm, context: &Surroundings) -> Option<Vec<Edit>> {
        let mut old_chain = self.texts.cast_chain(old);
        let mut new_chain = self.texts.cast_chain(new);
        // If the innermost casts of both chains start from the same type, they count as the core.
        let from = |chain: &[Subterm]| {
            Some(self.texts.terms.as_cast(chain.iter().nth_back(1)?.term)?.from)
        };
        while from(&old_chain).is_some() && from(&old_chain) == from(&new_chain) {
            _ = (old_chain.pop(), new_chain.pop());
        }
        let old_core = old_chain.last()?;
        let new_core = new_chain.last()?;
        self.has_same_operator(old_core.term, new_core.term).then_some(())?;
        let mut each = Vec::new();
        let level = self.texts.bare(old_core).map_or(context.level, |(_, level)| level);
        let is_typed = match new_chain.len() {
            _ if self.strategy != Strategy::Ascriptions => false,
            1 => context.is_typed.unwrap_or_else(|| self.keeps_type(old, new)),
            _ => self.has_typed_branch(old_core, new_core),
        };
        for (index, _) in self.texts.terms.operands(old_core.term) {
            let [old, new] = [old_core, new_core].map(|it| self.texts.item(it, index));
            let is_typed = self.is_in_same_tree(new_core, index).then_some(is_typed);
            let inside = Surroundings { level, is_typed, ..context.clone() };
            each.push(self.subterm(&old, &new, &inside)?);
        }
        let [before, after] = self.rewrapped(&old_chain, &new_chain, context)?;
        merged(vec![before.into_iter().chain(merged(each)?).chain(after).collect()])
    }

    /// Whether child `index` of `at` belongs to the same arithmetic tree as `at`. An exponent does
    /// not.
    fn is_in_same_tree(&self, at: &Subterm, index: usize) -> bool {
        use sym::*;
        match self.texts.terms.head(at.term) {
            ADD | SUB | MUL | DIV | MOD | NEG | EQ | NE | LT | LE | GT | GE => true,
            head => head == POW && index == 3,
        }
    }

    /// Whether the tree `old` has an ascription that will still give the tree `new` its type.
    fn keeps_type(&self, old: &Subterm, new: &Subterm) -> bool {
        !self.texts.ascriptions(old).is_empty()
            || limits::deeper(|| self.has_typed_branch(old, new))
    }

    /// Whether [`Self::keeps_type`] holds of some child in the same tree.
    fn has_typed_branch(&self, old: &Subterm, new: &Subterm) -> bool {
        let indices = self.texts.terms.operands(old.term).map(|(index, _)| index);
        let mut branches = indices.filter(|&index| self.is_in_same_tree(new, index));
        self.has_same_operator(old.term, new.term)
            && branches.any(|index| {
                self.keeps_type(&self.texts.item(old, index), &self.texts.item(new, index))
            })
    }

    fn has_same_operator(&self, old: Term, new: Term) -> bool {
        let a = self.texts.terms.items(old);
        let b = self.texts.terms.items(new);
        let digits = |term| self.texts.terms.as_numeral(term).map(|(digits, _)| digits);
        // A proof among the arguments would no longer fit if the other arguments changed.
        let has_proof = a.iter().any(|&item| self.texts.terms.head(item) == sym::PROOF);
        let has_same_head = !a.is_empty() && a.len() == b.len() && a.first() == b.first();
        old == new || has_same_head && digits(old) == digits(new) && !has_proof
    }

    /// The edits before and after the text of the old core, which replace its casts and ascriptions
    /// by those that `new_chain` needs.
    fn rewrapped(
        &self,
        old_chain: &[Subterm],
        new_chain: &[Subterm],
        context: &Surroundings,
    ) -> Option<[Option<Edit>; 2]> {
        let (old_core, old_casts) = old_chain.split_last()?;
        let (new_core, new_casts) = new_chain.split_last()?;
        let has_same_casts = old_casts.is_empty() && new_casts.is_empty();
        let ascriptions: Vec<_> =
            old_chain.iter().flat_map(|it| self.texts.ascriptions(it)).collect();
        if has_same_casts && old_core.ty == new_core.ty && !ascriptions.is_empty() {
            return Some([None, None]);
        }
        let keeps_place = !ascriptions.is_empty() && self.strategy == Strategy::Ascriptions;
        // A cast such as `i.val` says its type itself.
        let is_cast =
            self.texts.terms.as_cast(new_core.term).is_some() && !self.texts.is_field(old_core);
        let printer = (self.texts.printer)();
        let is_pushed = !old_casts.is_empty() && !is_cast;
        // Whether the core itself gets an ascription, inside any new casts.
        let is_ascribed = match self.strategy {
            _ if !new_casts.is_empty() && printer.ascribes_casts() => {
                is_cast || !printer.has_own_type(new_core.term) && !self.texts.is_field(old_core)
            }
            _ if !new_casts.is_empty() => is_cast || self.texts.is_printed_with_type(new_core)?,
            // The casts that were pushed into it each say their type.
            _ if is_pushed && printer.ascribes_casts() && printer.shows_type(new_core.term) => {
                false
            }
            Strategy::Operations => self.texts.is_printed_with_type(new_core)?,
            _ => keeps_place && (is_cast || self.needs_ascription(new_core, context)?),
        };
        if has_same_casts && !is_ascribed && ascriptions.is_empty() {
            return Some([None, None]);
        }
        let (inner, level) = self.texts.bare(old_core)?;
        // A single ascription that stays only has its type replaced.
        if let ([only], true) = (&ascriptions[..], has_same_casts && is_ascribed) {
            let range = wrapping::ascribed_type(self.texts.source, inner.end..only.bytes.end)?;
            return Some([None, Some(Edit { range, text: self.texts.type_of(new_core)? })]);
        }
        let mut wrapping = Wrapping::around(level);
        if is_ascribed {
            wrapping.ascribe(&self.texts.type_of(new_core)?);
        }
        for (index, cast) in new_casts.iter().enumerate().rev() {
            if !printer.ascribes_casts() {
                wrapping.cast();
            }
            let is_always_ascribed = index > 0 || printer.ascribes_casts() || keeps_place;
            let gets_type_from_tree = context.is_typed == Some(true);
            if is_always_ascribed
                || !gets_type_from_tree && self.texts.is_printed_with_type(cast)?
            {
                wrapping.ascribe(&self.texts.type_of(cast)?);
            }
        }
        let outer = self.texts.full_range(&old_chain[0])?;
        if wrapping.is_empty() && self.texts.outermost(&old_chain[0])?.bytes == inner {
            return Some([None, None]);
        }
        if !wrapping.is_atomic()
            && (self.is_argument(&outer, context)
                || wrapping::is_enclosed(&self.texts.text(&new_chain[0])?))
        {
            wrapping.enclose();
        }
        Some(wrapping.edits(self.texts.source, outer, inner).map(Some))
    }

    /// The edit that replaces all the text of `old` by a printing of `new`.
    fn reprinted(&self, old: &Subterm, new: &Subterm, context: &Surroundings) -> Option<Edit> {
        let range = self.texts.full_range(old)?;
        let keeps_spellings = self.strategy < Strategy::Connectives;
        let text = if keeps_spellings {
            self.texts.text_with_old_spellings(new, old)
        } else {
            self.texts.text(new)
        }?;
        (!wrapping::has_local_names(&self.texts.source[range.clone()])).then_some(())?;
        let needs_parentheses = self.is_argument(&range, context) && !wrapping::is_atom(&text);
        let text = if needs_parentheses { format!("({text})") } else { text };
        Some(wrapping::replacement(self.texts.source, range, &text))
    }

    /// Whether the text at `range` is the argument of a function, so that a compound term needs
    /// parentheses there. The printer cannot tell us, because it may use another notation for that
    /// function than the author did.
    fn is_argument(&self, range: &Range<usize>, context: &Surroundings) -> bool {
        context.level >= APPLICATION && !wrapping::is_delimited(self.texts.source, range)
    }

    /// Whether the author's ascription on `at` is still needed. It is if the printer would ascribe
    /// that type anywhere in the same relation. A variable never needs one, and neither does a term
    /// in ℕ, which is Lean's default.
    fn needs_ascription(&self, at: &Subterm, context: &Surroundings) -> Option<bool> {
        let head = self.texts.terms.head(at.term);
        let is_variable = matches!(self.texts.terms.kind(head), Kind::Local | Kind::Var(_));
        match self.texts.printed_ascription(at).filter(|_| at.ty != Some(sym::NAT) && !is_variable)
        {
            Some(end) => Some(self.texts.text_at(context.relation.as_ref()?)?.contains(&end)),
            None => Some(false),
        }
    }
}
