//! Predicts which types the elaborator will infer from the printed text, so that the printer shows
//! only the others.
//!
//! The term `max ℝ a b` is written `max a b`, and its implicit argument `ℝ` has to be inferred.
//! Each written argument gives [`Evidence`] of it. In `max x 2` with `x : ℝ`, the variable has a
//! type of its own, and nothing need be added. In `max 1 2` there are only numerals, which would
//! default to `ℕ`. So the [`Plan`] makes the first argument show its type: `max (1 : ℝ) 2`.
//!
//! A [`Layout`] says which implicit arguments each written argument can tell, as its signature
//! does.

use smallvec::SmallVec;

use super::{Printer, Typing};
use crate::lean::parse::ast::Brackets;
use crate::lean::parse::notation;
use crate::term::{Kind, Term, Terms, sym};
use crate::theory::signatures::{Constant, Role};

/// What the text of a term tells about its type, if no type is expected of it. A greater value
/// takes precedence over a smaller one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// It has only numerals, so it is of type `ℕ` by default.
    Literal,
    /// It has only numerals and a negation, so it is of type `ℤ` by default.
    Negative,
    /// It tells nothing, and there is no default.
    Nothing,
    /// It tells nothing, and it is a `↑` that waits for its type. Lean drops the `↑` unless that
    /// type comes in time.
    Waits,
    /// It has a type of its own.
    Own,
}

impl Evidence {
    /// Whether the default of numerals gives the type `ty`.
    pub fn defaults_to(self, ty: Term) -> bool {
        matches!((self, ty), (Evidence::Literal, sym::NAT) | (Evidence::Negative, sym::INT))
    }
}

/// A set of a term's items. Bit `i` stands for item `i`, and the head is item 0.
type Mask = u64;

/// The first and the second type argument of an operator, such as `α` and `β` in `^ α β a n`.
const ALPHA: Mask = 1 << 1;
const BETA: Mask = 1 << 2;

/// An explicit parameter, and the implicit ones that its type mentions.
#[derive(Clone, Copy)]
pub struct ExplicitParameter {
    /// The item that holds its argument.
    pub index: usize,
    /// The implicit items in the domain of its type, if that is a function type.
    domain: Mask,
    /// The implicit items in the rest of its type.
    rest: Mask,
}

/// Which items of an application are written, and how the others follow from them.
pub struct Layout<'a> {
    /// The declaration of the head. `None` for a built-in operator.
    pub constant: Option<&'a Constant>,
    /// The number of items when it has all its arguments, the head included.
    pub length: usize,
    pub explicit: SmallVec<[ExplicitParameter; 4]>,
    /// The items that are not written.
    implicit: Mask,
    /// The implicit items that the type of the result mentions.
    pub result: Mask,
}

/// How to write one explicit argument.
#[derive(Clone, Copy)]
pub struct PlannedArgument {
    /// The item that holds it.
    pub index: usize,
    pub typing: Typing,
    /// Whether a `fun` there has to show the type of its variable.
    pub shows_domain: bool,
}

/// How to write the arguments of an application.
pub struct Plan {
    pub arguments: SmallVec<[PlannedArgument; 4]>,
    /// The implicit items that nothing determines.
    pub undetermined: Mask,
}

impl<'a> Printer<'a> {
    /// The layout of the applications of `head`, if it is built in or has a signature.
    pub(super) fn layout(&self, head: Term) -> Option<Layout<'a>> {
        use sym::*;
        // For each explicit parameter its `domain` and its `rest`, and then the `result`.
        let (explicit, result): (&[(Mask, Mask)], Mask) = match head {
            NOT => (&[(0, 0)], 0),
            AND | OR | IFF => (&[(0, 0); 2], 0),
            EQ | NE | LT | LE | GT | GE | DVD => (&[(0, ALPHA); 2], 0),
            ADD | SUB | MUL | DIV | MOD | MAX | MIN => (&[(0, ALPHA); 2], ALPHA),
            NEG | INV | ABS | BIT0 | BIT1 => (&[(0, ALPHA)], ALPHA),
            POW => (&[(0, ALPHA), (0, BETA)], ALPHA),
            SMUL => (&[(0, ALPHA), (0, BETA)], BETA),
            ITE => (&[(0, 0), (0, ALPHA), (0, ALPHA)], ALPHA),
            EXISTS => (&[(ALPHA, 0)], 0),
            SUM | PRODUCT => (&[(0, BETA), (BETA, ALPHA)], ALPHA),
            _ => return self.env.headed(head).and_then(|constant| self.declared_layout(constant)),
        };
        let implicit = explicit.iter().fold(0, |all, masks| all | masks.0 | masks.1);
        let first = 1 + implicit.count_ones() as usize;
        let length = first + explicit.len();
        let explicit = explicit.iter().zip(first..);
        let explicit =
            explicit.map(|(&(domain, rest), index)| ExplicitParameter { index, domain, rest });
        Some(Layout { constant: None, length, explicit: explicit.collect(), implicit, result })
    }

    /// The layout that the signature of `constant` gives. `None` if a [`Mask`] cannot hold its
    /// items.
    fn declared_layout(&self, constant: &'a Constant) -> Option<Layout<'a>> {
        let length = Some(1 + constant.values().count()).filter(|&length| length < 64)?;
        let is_explicit = |brackets| brackets == Brackets::Explicit;
        let hidden = constant.values().zip(1..).filter(|(p, _)| !is_explicit(p.brackets));
        let implicit = hidden.fold(0, |all, (_, index)| all | 1 << index);
        // A collection's type gives that of its members, through the output of a class.
        let mut instances = constant.parameters.iter().filter(|p| p.role == Role::Instance);
        let members = instances.find_map(|instance| match *self.terms.items(instance.ty) {
            [class, element, of] if self.env.headed(class)?.outputs == [0] => {
                Some((self.variables(of), self.variables(element)))
            }
            _ => None,
        });
        let mask = |pattern| {
            let own = self.variables(pattern);
            implicit & (own | members.filter(|(of, _)| own & of != 0).map_or(0, |found| found.1))
        };
        let written = constant.values().zip(1..).filter(|(p, _)| is_explicit(p.brackets));
        let explicit = written.map(|(parameter, index)| match *self.terms.items(parameter.ty) {
            [sym::ARROW, domain, rest] => {
                ExplicitParameter { index, domain: mask(domain), rest: mask(rest) }
            }
            _ => ExplicitParameter { index, domain: 0, rest: mask(parameter.ty) },
        });
        let explicit = explicit.collect();
        let result = mask(constant.result);
        Some(Layout { constant: Some(constant), length, explicit, implicit, result })
    }

    /// The items that the variables of a signature's pattern stand for.
    fn variables(&self, pattern: Term) -> Mask {
        match self.terms.kind(pattern) {
            Kind::Meta(index) => 2u64.checked_shl(index).unwrap_or(0),
            _ if !self.terms.has_meta(pattern) => 0,
            _ => self.terms.items(pattern).iter().fold(0, |all, &item| all | self.variables(item)),
        }
    }

    /// Whether `term` is an inner node of a tree of arithmetic.
    pub(super) fn is_branch(&self, term: Term) -> bool {
        !self.branches(term).is_empty()
    }

    /// The operands that belong to the same tree as `term`.
    fn branches(&self, term: Term) -> &'a [Term] {
        use sym::*;
        let items = self.terms.items(term);
        match items {
            [ADD | SUB | MUL | DIV | MOD, _, _, _] | [NEG, _, _] => &items[2..],
            [POW, _, _, _, _] => &items[3..4],
            [SMUL, _, _, _, _] => &items[4..],
            [head, _, _, _] if notation::bitwise(self.terms.text(*head)).is_some() => &items[2..],
            _ => &[],
        }
    }

    /// The best evidence among the leaves of the trees at `roots`, and the first leaf that has it.
    pub(super) fn best_leaf(&self, roots: &[Term]) -> (Evidence, Term) {
        let mut best = (Evidence::Literal, None);
        for &root in roots {
            let (evidence, leaf) = match self.branches(root) {
                [] => (self.evidence(root), root),
                branches => self.best_leaf(branches),
            };
            let is_negation = self.terms.head(root) == sym::NEG;
            let evidence = if is_negation { evidence.max(Evidence::Negative) } else { evidence };
            if best.1.is_none() || evidence > best.0 {
                best = (evidence, Some(leaf));
            }
            if evidence == Evidence::Own {
                break;
            }
        }
        (best.0, best.1.unwrap_or(sym::HOLE))
    }

    /// What `term` tells about its type when it is written with [`Typing::Later`].
    pub(super) fn evidence(&self, term: Term) -> Evidence {
        let items = self.terms.items(term);
        let head = self.terms.head(term);
        match *items {
            [sym::NUMERAL, _, _] => return Evidence::Literal,
            _ if self.is_ascribed_cast(term) => return Evidence::Own,
            [sym::CAST, _, _, _] => return Evidence::Waits,
            [sym::LAMBDA, _, _, body] => return self.evidence(body),
            [sym::ASCRIBE, _, _] if self.is_like_state() => return Evidence::Nothing,
            // A hypothesis has a type of its own, and a tactic block has none.
            [sym::PROOF, text] if text == sym::UNKNOWN || self.terms.is_opaque(text) => {
                return Evidence::Nothing;
            }
            _ if self.terms.is_opaque(term) => return Evidence::Own,
            [
                sym::CAST | sym::CAST_FN | sym::CAST_SORT | sym::APPLY | sym::FORALL | sym::ARROW,
                ..,
            ] => {
                return Evidence::Own;
            }
            _ if self.terms.kind(head) != Kind::Const => return Evidence::Own,
            // A tree whose casts wait for a type makes one leaf show it.
            _ if self.is_branch(term) => {
                let evidence = self.best_leaf(&[term]).0;
                return if evidence == Evidence::Waits { Evidence::Own } else { evidence };
            }
            _ if self.is_literal_collection(term) => return Evidence::Nothing,
            _ => {}
        }
        let Some(layout) = self.layout(head) else {
            let is_unknown = !self.env.is_empty() && !matches!(head, sym::PROP | sym::TYPE);
            return if is_unknown { Evidence::Nothing } else { Evidence::Own };
        };
        if layout.result == 0 || items.len().max(1) != layout.length {
            return Evidence::Own;
        }
        let told = self.argument_evidence(term, &layout);
        let each = bits(layout.result).map(|bit| best_evidence_of(&told, 1 << bit));
        let unknown = each.filter(|&evidence| evidence != Evidence::Own).max();
        unknown.unwrap_or(Evidence::Own)
    }

    /// For each explicit argument, the implicit items that it can tell, and its evidence.
    fn argument_evidence(&self, term: Term, layout: &Layout) -> SmallVec<[(Mask, Evidence); 4]> {
        let items = self.terms.items(term);
        let present = layout.explicit.iter().take_while(|explicit| explicit.index < items.len());
        let tell = |&ExplicitParameter { index, domain, rest }: &ExplicitParameter| {
            let is_lambda = self.terms.as_lambda(items[index]).is_some();
            let mask = if is_lambda { rest } else { domain | rest };
            (mask, if mask == 0 { Evidence::Own } else { self.evidence(items[index]) })
        };
        present.map(tell).collect()
    }

    /// Decides which arguments must show their types, from left to right as Lean elaborates them.
    pub(super) fn plan(&self, term: Term, layout: &Layout, typing: Typing) -> Plan {
        let items = self.terms.items(term);
        let is_whole = items.len().max(1) == layout.length;
        let absent = layout.explicit.iter().filter(|explicit| explicit.index >= items.len());
        let result =
            absent.fold(layout.result, |all, explicit| all | explicit.domain | explicit.rest);
        // `known` has the implicit items that are determined when an argument is elaborated, and
        // `later` has those that unification or a default will determine afterwards.
        let (mut known, mut later) = match typing {
            Typing::Known if items.len() <= layout.length => (result, 0),
            Typing::Later if is_whole => (0, result),
            _ => (0, 0),
        };
        let unknown = layout.unknown_items(self.terms, items);
        known |= unknown;
        let told = if layout.implicit & !known == 0 {
            SmallVec::new()
        } else {
            self.argument_evidence(term, layout)
        };
        let binds = items.iter().any(|&item| self.terms.as_lambda(item).is_some());
        for bit in bits(layout.implicit & !known) {
            let evidence = best_evidence_of(&told, 1 << bit);
            let may_default = !binds && (typing == Typing::Free || result >> bit & 1 == 0);
            let defaults =
                may_default && items.get(bit).is_some_and(|&ty| evidence.defaults_to(ty));
            if evidence == Evidence::Own || defaults {
                later |= 1 << bit;
            }
        }
        let mut arguments = SmallVec::new();
        for (nth, &ExplicitParameter { index, domain, rest }) in layout.explicit.iter().enumerate()
        {
            let Some(&argument) = items.get(index) else { break };
            let is_lambda = self.terms.as_lambda(argument).is_some();
            let shows_domain = is_lambda && domain & (!known | unknown) != 0;
            known |= if is_lambda { domain } else { 0 };
            let open = (domain | rest) & !known;
            let typing = match open {
                _ if (if is_lambda { rest } else { domain | rest }) & unknown != 0 => {
                    known |= open;
                    Typing::Alone
                }
                0 => Typing::Known,
                _ if open & !later == 0 && told[nth].1 != Evidence::Own => Typing::Later,
                _ => {
                    known |= open;
                    Typing::Forced
                }
            };
            arguments.push(PlannedArgument { index, typing, shows_domain });
        }
        Plan { arguments, undetermined: layout.implicit & !known & !later }
    }
}

impl Layout<'_> {
    /// The implicit `items` that hold the unknown type.
    fn unknown_items(&self, terms: &Terms, items: &[Term]) -> Mask {
        let is_unknown = |bit: &usize| items.get(*bit).is_some_and(|&item| terms.has_unknown(item));
        bits(self.implicit).filter(is_unknown).fold(0, |all, bit| all | 1 << bit)
    }

    /// Whether the type of the result depends on implicit `items`, and can be written out from
    /// them.
    pub fn has_known_result(&self, terms: &Terms, items: &[Term]) -> bool {
        // A type that binds a variable is not printed from its pattern.
        let binds = self.constant.is_some_and(|it| terms.has_binder(it.result));
        self.result != 0 && self.result & self.unknown_items(terms, items) == 0 && !binds
    }

    /// Whether an ascription of the result's type would determine the items `undetermined`.
    pub fn result_settles(&self, undetermined: Mask) -> bool {
        undetermined & !self.result == 0
    }
}

/// The best evidence that the arguments give of the implicit `item`.
fn best_evidence_of(told: &[(Mask, Evidence)], item: Mask) -> Evidence {
    let concerned = told.iter().filter(|(mask, _)| mask & item != 0);
    concerned.map(|told| told.1).max().unwrap_or(Evidence::Nothing)
}

/// The items in `mask`, in ascending order.
pub fn bits(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}
