//! Turns s-expressions into terms, and refuses those that are malformed or evidently ill-typed.

use rustc_hash::FxHashMap;
use symbolic_expressions::Sexp;

use crate::error::{Error, Result, refuse};
use crate::limits;
use crate::term::{Items, Term, Terms, arity, sym};

/// Reads the `text` of one term, as a saved result has it. `vars` are the goal's variables with
/// their types, and `bound` names the binders around the term, outermost first.
pub(crate) fn read_term(
    terms: &mut Terms,
    text: &str,
    vars: &[(Term, Term)],
    bound: &[Term],
) -> Result<Term> {
    // The parser of s-expressions recurses without a bound, so the text is checked first.
    let mut depth = 0usize;
    let mut previous = b' ';
    for byte in text.bytes() {
        let starts_name = b"() \t\r\n".contains(&std::mem::replace(&mut previous, byte));
        match byte {
            // The parser would take it for a string, in which a parenthesis does not count.
            b'"' if starts_name => {
                refuse!("a name cannot start with `\"`: the format has no strings")
            }
            b'(' if depth == limits::GROWN_NESTING => {
                refuse!("nesting is deeper than the limit of {} levels", limits::GROWN_NESTING)
            }
            b'(' => depth += 1,
            b')' if depth == 0 => refuse!("a term has a `)` that closes nothing"),
            b')' => depth -= 1,
            _ => {}
        }
    }
    // The outer list makes trailing text visible, which the parser would ignore.
    let wrapped = parse(&format!("({})", text.replace('\t', " ")))?;
    let Sexp::List(forms) = &wrapped else { refuse!("expected a term") };
    let [form] = &forms[..] else { refuse!("expected one term, found {}", forms.len()) };
    let names: Vec<String> = vars.iter().map(|&(var, _)| terms.text(var).to_owned()).collect();
    let mut reader = TermReader::new(terms, false);
    reader
        .free
        .extend(names.iter().map(String::as_str).zip(vars.iter().map(|&(var, _)| (var, None))));
    reader.bound.extend(bound.iter().map(|&name| (name, None)));
    reader.term(form)
}

/// Parses one s-expression, whose depth the caller has bounded.
pub(super) fn parse(text: &str) -> Result<Sexp> {
    symbolic_expressions::parser::parse_str(text)
        .map_err(|_| Error::new("the parentheses or quotes are unbalanced"))
}

/// The start of a form, for a message.
pub(super) fn excerpt(form: &Sexp) -> String {
    fn words(form: &Sexp, levels: usize) -> String {
        match form {
            Sexp::List(_) if levels == 0 => "(…)".into(),
            Sexp::List(items) => {
                let shown = items.iter().take(6).map(|item| words(item, levels - 1));
                let more = (items.len() > 6).then(|| "…".to_owned());
                format!("({})", shown.chain(more).collect::<Vec<_>>().join(" "))
            }
            Sexp::String(atom) => atom.chars().take(40).collect(),
            Sexp::Empty => String::new(),
        }
    }
    format!("`{}`", words(form, 2))
}

/// Reads the terms of one form, and holds the names that are in scope there.
pub(super) struct TermReader<'a> {
    pub terms: &'a mut Terms,
    /// The declared variables by name, each with its type if that is known.
    free: FxHashMap<&'a str, (Term, Option<Term>)>,
    /// The names of the binders around the current term, outermost first, each with its type if
    /// that is known.
    bound: Vec<(Term, Option<Term>)>,
    /// The pattern variables in order, with their types. `None` outside lemmas and instances.
    pub metas: Option<Vec<(Term, Term)>>,
}

impl<'a> TermReader<'a> {
    /// Only a rule, which is a lemma or an instance, has pattern variables.
    pub fn new(terms: &'a mut Terms, is_rule: bool) -> Self {
        Self { terms, free: FxHashMap::default(), bound: Vec::new(), metas: is_rule.then(Vec::new) }
    }

    /// Brings a variable into scope.
    pub fn declare(&mut self, name: &'a str, ty: Term) -> Result<Term> {
        let variable = match (&mut self.metas, name.strip_prefix('?')) {
            (Some(metas), Some(bare)) => {
                let meta = self.terms.meta(metas.len(), bare);
                metas.push((meta, ty));
                meta
            }
            (Some(_), None) => refuse!("the variable `{name}` of a rule must be written `?{name}`"),
            (None, Some(_)) => refuse!("`{name}`: only lemmas and instances have `?` variables"),
            (None, None) => self.terms.local(name),
        };
        if self.free.insert(name, (variable, Some(ty))).is_some() {
            refuse!("the variable `{name}` is declared twice");
        }
        Ok(variable)
    }

    pub fn term(&mut self, form: &'a Sexp) -> Result<Term> {
        Ok(self.typed(form)?.0)
    }

    /// The term, and its type where that is evident.
    fn typed(&mut self, form: &'a Sexp) -> Result<(Term, Option<Term>)> {
        let items = match form {
            Sexp::String(name) => return self.atom(name),
            Sexp::List(items) if items.len() > 1 => items,
            _ => refuse!("{} is not a term: a list needs a head and an argument", excerpt(form)),
        };
        let head = self.term(&items[0])?;
        let term = match (head, &items[1..]) {
            (sym::NUMERAL, [Sexp::String(digits), ty]) => self.numeral(digits, ty)?,
            (sym::NUMERAL, _) => refuse!("{}: a numeral is written `(# 10 ℤ)`", excerpt(form)),
            (sym::LAMBDA | sym::FORALL, [Sexp::String(name), ty, body]) => {
                let name = self.terms.constant(name);
                let ty = self.term(ty)?;
                self.bound.push((name, Some(ty)));
                let body = self.term(body)?;
                self.bound.pop();
                self.terms.list(&[head, name, ty, body])
            }
            (sym::LAMBDA | sym::FORALL, _) => {
                refuse!("{}: a binder takes a name, a type and a body", excerpt(form))
            }
            (_, arguments) => self.application(form, head, arguments)?,
        };
        Ok((term, self.terms.evident_type(term)))
    }

    /// A name: a bound variable, a declared one, a new pattern variable, or else a constant.
    fn atom(&mut self, name: &'a str) -> Result<(Term, Option<Term>)> {
        let mut binders = self.bound.iter().rev().enumerate();
        if let Some((index, &(_, ty))) = binders.find(|(_, bound)| self.terms.text(bound.0) == name)
        {
            return Ok((self.terms.var(index as u32), ty));
        }
        if let Some(&declared) = self.free.get(name) {
            return Ok(declared);
        }
        if name.starts_with('?') {
            return Ok((self.declare(name, sym::HOLE)?, None));
        }
        if name.bytes().all(|byte| byte.is_ascii_digit()) {
            refuse!("a numeral needs its type: write `(# {name:.40} ℕ)`");
        }
        if name == sym::EARLIER_PROOF {
            return Ok((sym::PROOF, None));
        }
        // The store uses the constant `_` for holes, so the `_` of a text becomes a local.
        Ok((if name == "_" { self.terms.local(name) } else { self.terms.constant(name) }, None))
    }

    fn numeral(&mut self, digits: &'a str, ty: &'a Sexp) -> Result<Term> {
        let ty = self.term(ty)?;
        if digits.starts_with('?') {
            let variable = self.atom(digits)?.0;
            return Ok(self.terms.list(&[sym::NUMERAL, variable, ty]));
        }
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            refuse!("`{digits:.40}` is not a natural number in decimal digits");
        }
        if digits.len() > limits::NUMERAL_DIGITS {
            refuse!("a numeral is longer than the limit of {} digits", limits::NUMERAL_DIGITS);
        }
        Ok(self.terms.numeral(digits, ty))
    }

    /// `head` applied to `arguments`. A built-in operator must have the right number of them, and
    /// of the right type as far as that is evident. `form` is the whole, for messages.
    fn application(&mut self, form: &Sexp, head: Term, arguments: &'a [Sexp]) -> Result<Term> {
        let mut items = Items::new();
        let mut types = smallvec::SmallVec::<[Option<Term>; 6]>::new();
        for argument in arguments {
            let (term, ty) = self.typed(argument)?;
            items.push(term);
            types.push(ty);
        }
        match (head, &items[..]) {
            (sym::APPLY, [_]) => refuse!("{}: `@` takes a function and arguments", excerpt(form)),
            (sym::APPLY, [function, rest @ ..]) => return Ok(self.terms.apply(*function, rest)),
            _ if !self.terms.items(head).is_empty() => {
                refuse!("{}: a head that is no name needs `@` before it", excerpt(form))
            }
            _ => {}
        }
        let term = self.terms.apply(head, &items);
        let is_known = |ty: &Term| *ty == sym::PROP || sym::NUMBER_TYPES.contains(ty);
        if let Some(takes) = arity(head) {
            // An operation can have further arguments only if its result is a function.
            let whole = self.terms.apply(head, &items[..takes.min(items.len())]);
            let too_many =
                whole != term && self.terms.evident_type(whole).is_some_and(|ty| is_known(&ty));
            let too_few = matches!(head, sym::ARROW | sym::CAST) && items.len() < 2;
            if too_many || too_few || head == sym::ARROW && whole != term {
                let head = self.terms.text(head);
                refuse!("{}: `{head}` takes {takes} arguments, types included", excerpt(form));
            }
        }
        for (index, (argument, found)) in arguments.iter().zip(types).enumerate() {
            let Some(expected) = self.terms.operand_type(term, index + 1).filter(is_known) else {
                continue;
            };
            let argument_head = self.terms.head(items[index]);
            let given = self.terms.items(items[index]).len();
            if let Some(takes) = arity(argument_head).filter(|&takes| given <= takes) {
                let head = self.terms.text(argument_head);
                refuse!("{}: `{head}` takes {takes} arguments, types included", excerpt(argument));
            }
            if let Some(found) = found.filter(|found| is_known(found) && *found != expected) {
                let (found, expected) = (self.terms.text(found), self.terms.text(expected));
                refuse!(
                    "{} has type {found}, but {} needs {expected}",
                    excerpt(argument),
                    excerpt(form)
                );
            }
        }
        Ok(term)
    }
}
