//! How high among the types a term's operations sit: the measure behind "smaller types".

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Term, Terms, sym};

/// The rank of `ℂ`, and of any other type that casts only lead into.
const TOP: i64 = 4;
/// The longest chain of casts between other types that ranks tell apart.
const CHAIN: usize = 8;

fn number_rank(ty: Term) -> Option<i64> {
    Some(match ty {
        sym::NAT => 0,
        sym::INT | sym::NNRAT => 1,
        sym::RAT | sym::NNREAL => 2,
        sym::REAL | sym::ENNREAL => 3,
        sym::COMPLEX => TOP,
        _ => return None,
    })
}

/// A rank for each type. Those of the number types are fixed. Any other type ranks just below the
/// types that it is cast to, so a subtype of `ℤ` is smaller than `ℤ`, and a field `K` is larger.
pub(crate) struct Ranks(FxHashMap<Term, i64>);

impl Ranks {
    /// The ranks that the casts within `forms` imply. A numeral counts as a cast from `ℕ`.
    pub fn new(terms: &Terms, forms: &[Term]) -> Self {
        let (mut casts, mut seen) = (Vec::new(), FxHashSet::default());
        for &form in forms {
            terms.any(form, &mut |term| {
                let cast = match *terms.items(term) {
                    [sym::CAST, from, to, ..] => Some((from, to)),
                    [sym::NUMERAL, _, ty] => Some((sym::NAT, ty)),
                    _ => None,
                };
                casts.extend(cast.filter(|&cast| seen.insert(cast)));
                false
            });
        }
        let types = casts.iter().flat_map(|&(from, to)| [from, to]);
        let mut ranks: FxHashMap<_, _> =
            types.map(|ty| (ty, number_rank(ty).unwrap_or(TOP))).collect();
        casts.retain(|&(from, to)| number_rank(from).is_none() && from != to);
        for &(from, to) in casts.iter().cycle().take(CHAIN * casts.len()) {
            ranks.insert(from, ranks[&from].min(ranks[&to] - 1));
        }
        Self(ranks)
    }

    /// The sum, over the operations of `term`, of the rank of the type that each works in.
    pub fn height(&self, terms: &Terms, term: Term) -> i64 {
        let own = match *terms.items(term) {
            [] => return 0,
            [sym::CAST | sym::ARROW | sym::LAMBDA | sym::FORALL, ..] => None,
            [_, ty, _, ..] => number_rank(ty).or_else(|| self.0.get(&ty).copied()),
            _ => None,
        };
        // A type such as `valuation K Γ` looks like an operation in `K`. Within fixed arguments,
        // only the number types count.
        let of_item = |(index, &item): (usize, &Term)| match terms.is_fixed(terms.head(term), index)
        {
            true => Self(FxHashMap::default()).height(terms, item),
            false => self.height(terms, item),
        };
        let inner: i64 = terms.items(term).iter().enumerate().map(of_item).sum();
        own.unwrap_or(0) + inner
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exchange::read_term;

    fn heights<const N: usize>(texts: [&str; N]) -> [i64; N] {
        let mut terms = Terms::default();
        let forms = texts.map(|text| read_term(&mut terms, text, &[], &[]).unwrap());
        let ranks = Ranks::new(&terms, &forms);
        forms.map(|form| ranks.height(&terms, form))
    }

    #[test]
    fn operations_count_but_casts_and_numerals_do_not() {
        let in_reals = "(< ℝ (- ℝ (↑ ℕ ℝ m) (↑ ℕ ℝ n)) (# 5 ℝ))";
        let in_integers = "(< ℤ (- ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n)) (# 5 ℤ))";
        assert_eq!(heights([in_reals, in_integers, "(↑ ℤ ℂ (neg ℤ z))"]), [6, 2, 1]);
    }

    #[test]
    fn other_types_rank_by_their_casts() {
        assert_eq!(heights(["(neg K (↑ ℚ K q))", "(↑ ℚ K (neg ℚ q))"]), [4, 2]);
        assert_eq!(heights(["(inv K (# 2 K))", "(inv ℚ (# 2 ℚ))"]), [4, 2]);
        assert_eq!(heights(["(neg M (↑ S M x))", "(↑ S M (neg S x))"]), [4, 3]);
        assert_eq!(heights(["(f ℕ (↑ P ℕ x))", "(↑ P ℕ (f P x))"]), [0, -1]);
        assert_eq!(heights(["(⇑ (hom S M) f x)", "(↑ S M x)"]), [0, 0]);
    }
}
