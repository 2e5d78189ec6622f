//! The name that Mathlib gives a translation, such as `sum_nonneg` for `one_le_prod`.
//!
//! The tables are those of `Mathlib.Tactic.Translate`, by the Mathlib community (Apache 2.0).

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::theory::translations::Translator;

// Each entry is `old>New`. Words are replaced first, and a `+` parts a result of several words.
// Then phrases of several words are replaced, which mends results such as `zero_le`.
const ADDITIVE_WORDS: &str = "\
    one>Zero mul>Add smul>VAdd inv>Neg div>Sub sdiv>VSub prod>Sum hmul>HAdd hsmul>HVAdd \
    hdiv>HSub hpow>HSMul finprod>Finsum tprod>TSum pow>NSMul npow>NSMul zpow>ZSMul mabs>Abs \
    monoid>Add+Monoid submonoid>Add+Submonoid group>Add+Group subgroup>Add+Subgroup \
    semigroup>Add+Semigroup torsor>Add+Torsor magma>Add+Magma haar>Add+Haar prehaar>Add+Prehaar \
    unit>Add+Unit units>Add+Units cyclic>Add+Cyclic semigrp>Add+Semigrp grp>Add+Grp \
    commute>Add+Commute semiconj>Add+Semiconj conjugates>Add+Conjugates conj>Add+Conj \
    commutator>Add+Commutator rootable>Divisible zpowers>ZMultiples powers>Multiples \
    multipliable>Summable gpfree>APFree quantale>Add+Quantale square>Even mconv>Conv \
    irreducible>Add+Irreducible mlconvolution>LConvolution";
const ADDITIVE_PHRASES: &str = "\
    isCancelAdd>IsCancelAdd isLeftCancelAdd>IsLeftCancelAdd isRightCancelAdd>IsRightCancelAdd \
    cancelAdd>AddCancel leftCancelAdd>AddLeftCancel rightCancelAdd>AddRightCancel \
    cancelCommAdd>AddCancelComm commAdd>AddComm zero_le>Nonneg zeroLE>Nonneg zero_lt>Pos \
    zeroLT>Pos lezero>Nonpos le_zero>Nonpos ltzero>Neg lt_zero>Neg addAntidiagonal>Antidiagonal \
    addSingle>Single addSupport>Support addTSupport>TSupport addPointed>Pointed \
    addSpanning>Spanning addIndicator>Indicator isEven>Even isRegular>IsAddRegular \
    isLeftRegular>IsAddLeftRegular isRightRegular>IsAddRightRegular \
    hasFundamentalDomain>HasAddFundamentalDomain quotientMeasure>AddQuotientMeasure \
    negFun>InvFun uniqueProds>UniqueSums orderOf>AddOrderOf zeroLePart>PosPart \
    leZeroPart>NegPart isScalarTower>VAddAssocClass isOfFinOrder>IsOfFinAddOrder \
    isCentralScalar>IsCentralVAdd function_addSemiconj>Function_semiconj \
    function_addCommute>Function_commute divisionAddMonoid>SubtractionMonoid \
    subNegZeroAddMonoid>SubNegZeroMonoid modularCharacter>AddModularCharacter addShift>Shift \
    addSubshift>Subshift isQuotientCoveringMap>IsAddQuotientCoveringMap addExact>Exact \
    isMonHom>IsAddMonHom mapMon>MapAddMon monObj>AddMonObj isModHom>IsAddModHom mapMod>MapAddMod \
    modObj>AddModObj yonedaMon>YonedaAddMon conGen>AddConGen unoneD>unzeroD unone>unzero";
const DUAL_WORDS: &str = "\
    top>Bot bot>Top inf>Sup sup>Inf inf₂>Sup₂ sup₂>Inf₂ sinf>SSup ssup>SInf min>Max max>Min \
    untop>Unbot unbot>Untop minimal>Maximal maximal>Minimal lower>Upper upper>Lower below>Above \
    above>Below least>Greatest greatest>Least glb>LUB lub>GLB cofinal>Coinitial \
    coinitial>Cofinal succ>Pred pred>Succ disjoint>Codisjoint codisjoint>Disjoint atom>Coatom \
    coatom>Atom lfp>Gfp gfp>Lfp ioi>Iio iio>Ioi ici>Iic iic>Ici ioc>Ico ico>Ioc next>Prev \
    prev>Next heyting>Coheyting coheyting>Heyting frame>Coframe coframe>Frame epigraph>Hypograph \
    hypograph>Epigraph epi>Mono terminal>Initial initial>Terminal precompose>Postcompose \
    postcompose>Precompose cone>Cocone cocone>Cone cones>Cocones cocones>Cones fan>Cofan \
    cofan>Fan limit>Colimit colimit>Limit lim>Colim colim>Lim limits>Colimits colimits>Limits \
    product>Coproduct coproduct>Product products>Coproducts coproducts>Products pushout>Pullback \
    pullback>Pushout pushouts>Pullbacks pullbacks>Pushouts span>Cospan cospan>Span \
    kernel>Cokernel cokernel>Kernel kernels>Cokernels cokernels>Kernels unit>Counit counit>Unit \
    monad>Comonad comonad>Monad monadic>Comonadic comonadic>Monadic section>Retraction \
    retraction>Section";
const DUAL_PHRASES: &str = "\
    wellFoundedLT>WellFoundedGT wellFoundedGT>WellFoundedLT nhdsLT>NhdsGT nhdsGT>NhdsLT \
    nhdsLE>NhdsGE nhdsGE>NhdsLE relIsoLT>RelIsoGT relIsoGT>RelIsoLT succColimit>SuccLimit \
    predColimit>PredLimit codirectedOrder>DirectedOrder directedOrder>CodirectedOrder \
    galoisInsertion>GaloisCoinsertion galoisCoinsertion>GaloisInsertion \
    leftOrdContinuous>RightOrdContinuous rightOrdContinuous>LeftOrdContinuous neTop>NeBot \
    decidableSucc>DecidablePred ofSucc>OfPred";

type Table = FxHashMap<&'static str, &'static str>;

/// For each translator, the words that it replaces, and the phrases that it then mends.
static TABLES: LazyLock<[[Table; 2]; 2]> = LazyLock::new(|| {
    let table = |text: &'static str| text.split(' ').filter_map(|it| it.split_once('>')).collect();
    [[ADDITIVE_WORDS, ADDITIVE_PHRASES].map(table), [DUAL_WORDS, DUAL_PHRASES].map(table)]
});

/// The words of a name, with each `_` as one.
pub(in crate::lean) fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    let mut last = '_';
    for (at, next) in name.char_indices() {
        let ends_in_capital = matches!(&name[start..at], "LE" | "LT" | "GE" | "GT" | "WF");
        let is_hump = next.is_ascii_uppercase() && (ends_in_capital || !last.is_ascii_uppercase());
        if at > start && (is_hump || last == '_' || next == '_') {
            words.push(&name[start..at]);
            start = at;
        }
        last = next;
    }
    words.push(&name[start..]);
    words
}

fn is_capitalized(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_uppercase())
}

/// `word` without the capitals that it starts with.
fn lowered(word: &str) -> String {
    let end = word.find(|c: char| !c.is_ascii_uppercase()).unwrap_or(word.len());
    word[..end].to_ascii_lowercase() + &word[end..]
}

fn cased_like(model: &str, word: &str) -> String {
    if is_capitalized(model) { word.to_owned() } else { lowered(word) }
}

/// The translation of one component of a name.
pub(in crate::lean) fn guess(by: Translator, name: &str) -> String {
    let [known_words, phrases] = &TABLES[by as usize];
    let translate = |part: &str| {
        let mut replaced = Vec::new();
        for word in words(part) {
            match known_words.get(&*word.to_ascii_lowercase()) {
                Some(new) => replaced.extend(cased_like(word, new).split('+').map(str::to_owned)),
                None => replaced.push(word.to_owned()),
            }
        }
        let mut rest = &replaced[..];
        let mut whole = String::new();
        while let [first, ..] = rest {
            let reach = rest.iter().take_while(|it| *it != "_" || !is_capitalized(first)).count();
            let phrase = (1..=reach.min(8))
                .find_map(|count| Some((count, phrases.get(&*lowered(&rest[..count].concat()))?)));
            let (count, text) =
                phrase.map_or((1, first.clone()), |(count, new)| (count, cased_like(first, new)));
            whole += &text;
            rest = &rest[count..];
        }
        whole
    };
    name.split('\'').map(translate).collect::<Vec<_>>().join("'")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_those_of_mathlib() {
        let additive = [
            ("one_le_prod'", "nonneg_sum'"),
            ("CommMonoid", "AddCommMonoid"),
            ("coe_pow", "coe_nsmul"),
            ("eventuallyLE_one", "eventuallyLE_zero"),
            ("mulIndicator_inv", "indicator_neg"),
            ("IsSquare", "Even"),
            ("toMonoidHom", "toAddMonoidHom"),
            ("", ""),
        ];
        for (name, wanted) in additive {
            assert_eq!(guess(Translator::Additive, name), wanted);
        }
        for (name, wanted) in [("iSup_eq_top", "iInf_eq_bot"), ("IsLUB", "IsGLB"), ("sSup", "sInf")]
        {
            assert_eq!(guess(Translator::Dual, name), wanted);
        }
    }
}
