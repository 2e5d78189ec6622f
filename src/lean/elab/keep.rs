//! Keeps what is not understood, as a function of the variables and known terms in it.
//!
//! Lean knows the type of kept text, and that type can decide others. So every type that the text
//! touches becomes unknown too: a variable's that is still open, and that of a tree around it.

use rustc_hash::FxHashSet;

use super::meta::{OPAQUE, SLOT};
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span, TextId};
use crate::lean::parse::ast::{Argument, Hole, Kind, Syntax, Written};
use crate::lean::parse::notation::MAX;
use crate::lean::parse::{Word, words};
use crate::lean::scope::digest;
use crate::lean::template::{Piece, Template};
use crate::term::{Items, Term, sym};
use crate::theory::signatures::Role;

/// The words that stand for a term which the text does not give, so that two may differ.
const UNSPOKEN: [&str; 5] = ["sorry", "⋯", "assumption", "‹", "this"];
/// The words after which a line break can have a meaning.
const LAID_OUT: [&str; 5] = ["by", "do", "calc", ":=", "match"];
/// How much of a kept text a note shows.
const SHOWN: usize = 40;

/// What is kept of one declaration or goal.
#[derive(Default)]
pub struct Keeping {
    /// The innermost term being elaborated that could be kept as text.
    pub around: Option<TextId>,
    /// The terms that an earlier attempt did not understand.
    pub kept: FxHashSet<TextId>,
    /// The kept terms that equal no other, in the order in which they were met.
    unique: Vec<TextId>,
}

impl<'a> Elaborator<'a> {
    /// A fault that keeping the term around it will mend. A rule keeps nothing.
    pub(super) fn unsupported(&self, span: Span, cause: impl Into<String>) -> Fault {
        self.keeping(self.keeping.around, Fault::new(span, cause))
    }

    pub(super) fn keeping(&self, text: Option<TextId>, fault: Fault) -> Fault {
        if self.dialect == Dialect::Rule { fault } else { fault.unsupported(text) }
    }

    /// Whether an error may lie in a signature, and not in the text. Only Lean knows for certain
    /// which variables of its section a project's definition takes.
    pub(super) fn doubts_signatures(&self) -> bool {
        self.log.uses_project && self.dialect != Dialect::Rule
    }

    /// Runs `read` again for as long as that finds another term to keep.
    pub(super) fn retrying<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let locals = self.locals.count();
        loop {
            let (start, second_instances) = (self.snapshot(), self.locals.second_instances.len());
            match read(self) {
                // Nothing was recorded of the binders before the first second instance.
                _ if second_instances == 0 && !self.locals.second_instances.is_empty() => {}
                Err(fault)
                    if fault
                        .remedy(self.doubts_signatures())
                        .is_some_and(|text| self.keeping.kept.insert(text)) =>
                {
                    self.within_limits(fault.span())?
                }
                outcome => return outcome,
            }
            self.restore(start);
            self.overloads.forget();
            self.locals.truncate(locals);
        }
    }

    /// The text of `syntax`, unless that means nothing without the parentheses around its `·`.
    pub(super) fn keepable(&self, syntax: &Syntax<'a>) -> Option<Written<'a>> {
        let is_loose = |written: &Written| {
            self.locals.in_scope().take(8).any(|local| local.name == "·1")
                && written.text.contains('·')
        };
        syntax.written.get().filter(|written| !is_loose(written))
    }

    /// The type of kept text, and of what is expected inside it. A printed goal shows every cast,
    /// so there a term has the type of its neighbours.
    pub(super) fn vague_type(&mut self) -> Term {
        if self.is_printed() { self.fresh(OPAQUE) } else { sym::UNKNOWN }
    }

    /// Whether `ty` is not known in full, and never will be.
    pub(super) fn is_vague(&mut self, ty: Term) -> bool {
        let ty = self.instantiate(ty);
        self.terms.has_unknown(ty)
    }

    /// Gives up on what is still open in `ty`, since kept text may decide it.
    pub(super) fn obscure(&mut self, ty: Term) {
        for meta in self.metas_in(ty) {
            if self.is_printed() {
                self.mark(meta, OPAQUE);
            } else if self.marks(meta).is_some_and(|marks| marks & SLOT == 0) {
                self.unify(meta, sym::UNKNOWN);
            }
        }
    }

    /// `term`, whatever Lean makes of it where the type `ty` is expected.
    pub(super) fn ascribed(&mut self, ty: Term, term: Term) -> Term {
        match self.resolve(ty) {
            sym::UNKNOWN | sym::PROP | sym::TYPE => term,
            ty => self.terms.list(&[sym::ASCRIBE, ty, term]),
        }
    }

    /// `↑operand`. It is a cast that rules can speak of only if both types are known.
    pub(super) fn cast_term(&mut self, from: Term, to: Term, operand: Term) -> Term {
        let is_open = self.terms.has_meta(from) || self.terms.has_meta(to);
        if is_open || !self.terms.has_unknown(from) && !self.terms.has_unknown(to) {
            return self.terms.cast(from, to, operand);
        }
        self.kept_cast(to, operand)
    }

    fn kept_cast(&mut self, to: Term, operand: Term) -> Term {
        let arrow = self.template(Template::new(MAX).text("↑").value(), &[operand], "");
        self.ascribed(to, arrow)
    }

    /// `term`, with the casts inside its types kept as text. No rule moves those, and a term
    /// repeats its types: as casts they would be more than the printed goal shows.
    pub(super) fn with_casts_in_types_kept(&mut self, term: Term, is_type: bool) -> Term {
        let mut items = self.terms.owned_items(term);
        if !self.mentions(term, sym::CAST) || items.is_empty() || !self.step() {
            return term;
        }
        let head = items[0];
        for (index, item) in items.iter_mut().enumerate().skip(1) {
            let is_type = is_type || self.terms.is_fixed(head, index);
            *item = crate::limits::deeper(|| self.with_casts_in_types_kept(*item, is_type));
        }
        match items[..] {
            [sym::CAST, _, to, operand] if is_type => self.kept_cast(to, operand),
            [sym::CAST, from, to] if is_type => {
                let arrow = self.template(Template::new(MAX).text("(↑)"), &[], "");
                let ty = self.terms.list(&[sym::ARROW, from, to]);
                self.ascribed(ty, arrow)
            }
            _ => self.terms.list(&items),
        }
    }

    /// The constant for `template`, applied to `values`.
    pub(super) fn template(&mut self, mut template: Template, values: &[Term], tag: &str) -> Term {
        self.log.is_partial = true;
        let mut values = Items::from_slice(values);
        for rival in self.locals.in_scope().filter(|local| local.is_rival) {
            template.pieces.push(Piece::Unwritten);
            values.push(rival.term);
        }
        let name = template.name(&[self.scope.tag(), tag].concat());
        self.steps += name.len() + self.locals.count();
        let head = self.terms.constant(&name);
        self.terms.apply(head, &values)
    }

    /// A kept term with its type.
    pub(super) fn kept_value(&mut self, term: Term) -> Typed {
        let ty = self.vague_type();
        Typed { term: self.ascribed(ty, term), ty }
    }

    /// Refuses in a rule, and notes elsewhere, that the meaning of `text` is not known.
    pub(super) fn not_known(&mut self, text: &str, span: Span) -> Outcome<()> {
        let line: Vec<&str> = text.split_whitespace().take(SHOWN).collect();
        let line = line.join(" ");
        let more = if line.chars().nth(SHOWN).is_some() { "…" } else { "" };
        let declared = self.scope.names(self.env, text, self.view);
        let why = declared
            .iter()
            .find_map(|it| it.head.as_ref().err())
            .map_or(String::new(), |cause| format!(" ({cause})"));
        let shown = format!("`{line:.SHOWN$}{more}`");
        if self.dialect != Dialect::Rule {
            self.log.note(Note::Kept(shown + &why));
            return Ok(());
        }
        if words(text, None).count() > 1 {
            let fault = Fault::new(span, format!("a rule cannot hold {shown}, which is not known"));
            return Err(fault.hint("write it with functions that have a signature"));
        }
        let hint = format!("declare it first, as in `def {line} (n : ℕ) : ℝ`; it needs no body");
        Err(Fault::new(span, format!("{shown} has no signature{why}")).hint(hint))
    }

    /// Keeps `syntax` as text, but for its `holes`. It may depend on the variables `unwritten` too.
    pub(super) fn keep(
        &mut self,
        syntax: &Syntax<'a>,
        holes: &[Hole<'a>],
        unwritten: &[&'a str],
    ) -> Outcome<Typed> {
        let Some(written) = self.keepable(syntax) else {
            return Err(self.unsupported(syntax.span, "this notation is not known"));
        };
        let from = holes.first().filter(|hole| hole.span.start == written.start);
        let from = from.map_or(0, |hole| hole.span.end - written.start);
        let to = holes.get(usize::from(from > 0)).map(|hole| hole.span.start - written.start);
        self.not_known(&written.text[from..to.unwrap_or(written.text.len())], syntax.span)?;
        let term = self.text(written, holes, unwritten)?;
        Ok(self.kept_value(term))
    }

    /// The term for `written`: its tokens, with a hole for each variable and for each of `holes`.
    pub(super) fn text(
        &mut self,
        written: Written<'a>,
        holes: &[Hole<'a>],
        unwritten: &[&'a str],
    ) -> Outcome<Term> {
        let (scope, span) = (self.scope, written.span());
        let words: Vec<Word> = words(written.text, Some(&scope.notations)).collect();
        let is_laid_out = words.iter().any(|word| LAID_OUT.contains(&word.text));
        let (mut template, mut values) = (Template::new(written.level), Items::new());
        let (mut holes, mut unwritten) = (holes.iter().peekable(), unwritten.to_vec());
        let (mut end, mut is_unique) = (0, false);
        for (index, word) in words.iter().enumerate() {
            let Some(gap) = written.text.get(end..word.span.start) else { continue };
            match gap.rsplit_once('\n').filter(|_| is_laid_out) {
                Some((_, indentation)) => {
                    template.push_text(&format!("\n{:1$}", "", indentation.chars().count()));
                }
                None if gap.is_empty() => {}
                None => template.push_text(" "),
            }
            end = word.span.end;
            if let Some(hole) = holes.next_if(|it| it.span.start - written.start < word.span.end) {
                template.pieces.push(Piece::Operand(hole.level));
                values.push(self.operand(&hole.syntax)?);
                end = hole.span.end - written.start;
                continue;
            }
            let first = word.text.split('.').next().unwrap_or(word.text);
            let may_be_local = word.is_name && !is_label(written.text, &words, index);
            if may_be_local && let Some(local) = self.find_local(first, span)? {
                self.obscure(local.ty);
                template.pieces.push(Piece::Value);
                template.push_text(&word.text[first.len()..]);
                values.push(local.term);
                continue;
            }
            template.push_text(&written.text[word.span.start..word.span.end]);
            is_unique |= UNSPOKEN.contains(&word.text);
            unwritten.extend(scope.notations.mentions(first));
            if word.is_name {
                self.depend_on(word.text);
            }
        }
        values.extend(self.unwritten(&mut template, &unwritten, span)?);
        let tag = if is_unique { self.occurrence(written.id()) } else { String::new() };
        Ok(self.template(template, &values, &tag))
    }

    /// Records the file's own declarations that a kept `name` may be, or be a part of.
    pub(super) fn depend_on(&mut self, name: &str) {
        let (scope, env) = (self.scope, self.env);
        let ends = name.match_indices('.').map(|(dot, _)| dot).take(8).chain([name.len()]);
        for declared in ends.flat_map(|end| scope.names(env, &name[..end], self.view)) {
            self.log.definitions.extend(match &declared.head {
                Ok(_) => env.constant(declared).and_then(|constant| constant.definition),
                Err(cause) => Some(digest(0, cause)),
            });
        }
    }

    /// Adds a hole to `template` for each variable among `names`, and gives those variables.
    pub(super) fn unwritten(
        &mut self,
        template: &mut Template,
        names: &[&str],
        span: Span,
    ) -> Outcome<Items> {
        let mut values = Items::new();
        for name in names {
            if let Some(local) = self.find_outer(name, span)?
                && !values.contains(&local.term)
            {
                template.pieces.push(Piece::Unwritten);
                values.push(local.term);
            }
        }
        Ok(values)
    }

    /// A tag that no other text has.
    fn occurrence(&mut self, text: TextId) -> String {
        self.steps += self.keeping.unique.len();
        let number =
            self.keeping.unique.iter().position(|&other| other == text).unwrap_or_else(|| {
                self.keeping.unique.push(text);
                self.keeping.unique.len() - 1
            });
        format!("#{}{}", self.options.unique_prefix, number + 1)
    }

    /// A term inside kept text, which may expect any type of it.
    fn operand(&mut self, syntax: &Syntax<'a>) -> Outcome<Term> {
        let ty = self.vague_type();
        self.check(syntax, ty)
    }

    /// Applies a function whose type is not known.
    pub(super) fn apply_kept(
        &mut self,
        function: Term,
        arguments: &[Argument<'a>],
    ) -> Outcome<Term> {
        let mut values = Items::new();
        for Argument { name, value } in arguments {
            self.steps += self.locals.count();
            // A proof may be about the other arguments just as they are written.
            if name.is_some() || self.is_proof(value) {
                return Err(self.unsupported(value.span, "the function's signature is not known"));
            }
            values.push(match value.kind {
                Kind::Hole => sym::UNKNOWN,
                _ => self.operand(value)?,
            });
        }
        Ok(self.terms.apply(function, &values))
    }

    /// Keeps `value`, between the texts `before` and `after`, and applies that to `arguments`.
    pub(super) fn keep_around(
        &mut self,
        [before, after]: [&str; 2],
        value: Typed,
        arguments: &[Argument<'a>],
    ) -> Outcome<Typed> {
        self.obscure(value.ty);
        let template = Template::new(MAX).text(before).value().text(after);
        let function = self.template(template, &[value.term], "");
        let term = self.apply_kept(function, arguments)?;
        Ok(self.kept_value(term))
    }

    /// Whether `syntax` is surely or likely a proof.
    fn is_proof(&self, syntax: &Syntax<'a>) -> bool {
        match syntax.kind {
            Kind::Name(name) => {
                let local = self.locals.in_scope().find(|local| local.name == name);
                local.is_some_and(|local| local.role == Role::Proof)
            }
            _ => matches!(syntax.kind, Kind::Proof),
        }
    }

    /// What the proof `syntax` proves, if it is a hypothesis.
    pub(super) fn statement_of(&mut self, syntax: &Syntax<'a>) -> Outcome<Option<Term>> {
        let Kind::Name(name) = syntax.kind else { return Ok(None) };
        Ok(self.find_local(name, syntax.span)?.map(|local| local.ty))
    }

    /// The argument `syntax` for a parameter that is a proof. Its text matters only for printing,
    /// unless it `decides` an implicit argument.
    pub(super) fn proof(&mut self, syntax: &Syntax<'a>, decides: bool) -> Outcome<Term> {
        if let (Kind::Name(name), false) = (&syntax.kind, decides)
            && let Some(hypothesis) = self.find_local(name, syntax.span)?
        {
            if self.unknown(hypothesis.ty).is_some() {
                self.obscure(hypothesis.ty);
            }
            return Ok(self.terms.list(&[sym::PROOF, hypothesis.term]));
        }
        let Some(written) = self.keepable(syntax) else {
            return Err(self.unsupported(syntax.span, "this proof cannot be kept"));
        };
        let was_partial = self.log.is_partial;
        let text = self.text(written, &[], &[])?;
        if decides {
            self.not_known(written.text, syntax.span)?;
            return Ok(text);
        }
        self.log.is_partial = was_partial;
        Ok(self.terms.list(&[sym::PROOF, text]))
    }
}

/// Whether a name is that of a field or of a parameter, as in `(f x).a` and `(a := 1)`.
fn is_label(text: &str, words: &[Word], index: usize) -> bool {
    let (word, Some(before)) = (&words[index], words[..index].last()) else { return false };
    let gap = &text[before.span.end..word.span.start];
    let is_assigned = words.get(index + 1).is_some_and(|after| after.text == ":=");
    before.text == "." && gap.is_empty()
        || is_assigned && (["(", "{", ",", "with"].contains(&before.text) || gap.contains('\n'))
}
