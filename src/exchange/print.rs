//! Writes terms in the exchange format.
//!
//! Terms have de Bruijn indices, and the format has names. A binder keeps its own name unless that
//! would capture something in its body, and then it gets a suffix: `x_1`.

use crate::term::{BODY, Binder, Kind, Term, Terms, sym};

/// The names of the binders around a term, outermost first.
pub(crate) type Names = Vec<String>;

/// A closed term as text.
pub(crate) fn show(terms: &Terms, term: Term) -> String {
    let mut text = String::with_capacity(terms.bytes(term));
    write(terms, term, &mut Names::new(), &mut text);
    text
}

/// Appends a term that lies under the binders `names`.
pub(crate) fn write(terms: &Terms, term: Term, names: &mut Names, out: &mut String) {
    match terms.kind(term) {
        Kind::List => {}
        Kind::Var(index) => return out.push_str(name_of(names, index).unwrap_or("_")),
        Kind::Meta(_) => return out.extend(["?", terms.text(term)]),
        _ => return out.push_str(terms.text(term)),
    }
    let mut name = terms.as_binder(term).map(|binder| binder_name(terms, binder, names));
    out.push('(');
    for (index, &item) in terms.items(term).iter().enumerate() {
        if index > 0 {
            out.push(' ');
        }
        match (index, &mut name) {
            (1, Some(name)) => out.push_str(name),
            (BODY, Some(name)) => {
                names.push(std::mem::take(name));
                write(terms, item, names, out);
                names.pop();
            }
            _ => write(terms, item, names, out),
        }
    }
    out.push(')');
}

/// The name of the bound variable with this de Bruijn `index`.
fn name_of(names: &Names, index: u32) -> Option<&str> {
    names.iter().rev().nth(index as usize).map(String::as_str)
}

/// The name to write for `binder`: its own, with a suffix if the body needs that name for something
/// else.
pub(crate) fn binder_name(terms: &Terms, binder: Binder, names: &Names) -> String {
    let own = if binder.name == sym::HOLE { "x" } else { terms.text(binder.name) };
    let mut name = own.to_owned();
    for suffix in 1.. {
        // The body is searched only if a clash is possible. Otherwise nested binders would take
        // quadratic time.
        let mut reached =
            names.iter().rev().take(terms.loose(binder.body).saturating_sub(1) as usize);
        let may_clash = terms.may_mention(&name) || reached.any(|outer| *outer == name);
        if !may_clash || !mentions(terms, binder.body, &name, names, 1) {
            break;
        }
        name = format!("{own}_{suffix}");
    }
    name
}

/// Whether `term`, which lies `depth` binders below `names`, has something free called `name`.
fn mentions(terms: &Terms, term: Term, name: &str, names: &Names, depth: u32) -> bool {
    match (terms.kind(term), terms.as_binder(term)) {
        (Kind::Var(index), _) => index >= depth && name_of(names, index - depth) == Some(name),
        (Kind::Const | Kind::Local, _) => terms.text(term) == name,
        (_, Some(Binder { ty, body, .. })) => {
            mentions(terms, ty, name, names, depth) || mentions(terms, body, name, names, depth + 1)
        }
        _ => terms.items(term).iter().any(|&item| mentions(terms, item, name, names, depth)),
    }
}

/// `term` with the names that its binders get when it is written under `names`.
pub(crate) fn as_written(terms: &mut Terms, term: Term, names: &mut Names) -> Term {
    if !terms.has_binder(term) {
        return term;
    }
    let Some(binder) = terms.as_binder(term) else {
        return terms.map_items(term, |terms, item, _| as_written(terms, item, names));
    };
    let mut items = terms.owned_items(term);
    let name = binder_name(terms, binder, names);
    items[1] = terms.constant(&name);
    items[2] = as_written(terms, binder.ty, names);
    names.push(name);
    items[BODY] = as_written(terms, binder.body, names);
    names.pop();
    terms.list(&items)
}
