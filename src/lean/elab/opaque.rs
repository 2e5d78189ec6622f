//! Opaque terms: what the reader does not understand, held as text.
//!
//! If `foo` has no signature, `foo (n + 1) < 3` still has a meaning in Lean. So `foo` becomes a
//! constant whose name is its text (a [`Template`]), of the unknown type `_`. No rule matches at
//! that type, and the printer writes the text back as it was. The variables and the understood
//! terms inside opaque text are arguments of the constant, so that substitution and rewriting reach
//! them.
//!
//! The same text under other `open`s or notations is another constant, and no two `sorry`s are the
//! same.
//!
//! Lean knows the type of an opaque term, and that type can decide others: here that of the `3`. So
//! every type that the term touches becomes unknown too.
//!
//! Often it only turns out deep inside a term that it cannot be read. The elaborator then returns
//! an [unsupported](Fault::unsupported) fault that names the enclosing text, and
//! [`Elaborator::retry_with_opaque`] starts again with that text opaque.

use rustc_hash::FxHashSet;

use super::meta::Marks;
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span, TextId};
use crate::lean::parse::ast::{Argument, Hole, Kind, Syntax, Written};
use crate::lean::parse::generated;
use crate::lean::parse::notation::MAX;
use crate::lean::parse::{Word, words};
use crate::lean::scope::digest;
use crate::lean::template::{Piece, Template};
use crate::term::{Items, Term, sym};
use crate::theory::signatures::Role;

/// The words that stand for a term which the text does not give. Two of them may differ although
/// their texts are equal.
const UNSPECIFIED_TERMS: [&str; 5] = ["sorry", "⋯", "assumption", "‹", "this"];
/// The words after which a line break can have a meaning.
const LAYOUT_KEYWORDS: [&str; 5] = ["by", "do", "calc", ":=", "match"];
/// How many characters of an opaque text a note shows.
const SHOWN: usize = 40;

/// Which texts of one declaration or goal are opaque.
#[derive(Default)]
pub struct OpaqueState {
    /// The innermost text being elaborated that could be made opaque.
    pub enclosing: Option<TextId>,
    /// The texts that an earlier attempt did not understand.
    given_up: FxHashSet<TextId>,
    /// The opaque texts that equal no other, such as `sorry`, in the order in which they were met.
    unique: Vec<TextId>,
}

impl<'a> Elaborator<'a> {
    /// Whether an earlier attempt found that `text` has to be opaque.
    pub(super) fn is_given_up(&self, text: Option<TextId>) -> bool {
        text.is_some_and(|text| self.opaque.given_up.contains(&text))
    }

    /// A fault that asks for the enclosing text to be made opaque.
    pub(super) fn unsupported(&self, span: Span, cause: impl Into<String>) -> Fault {
        self.ask_for_opaque(self.opaque.enclosing, Fault::new(span, cause))
    }

    /// Makes `fault` ask for `text` to be made opaque. In a rule it stays an error, since a rule
    /// must be understood in full.
    pub(super) fn ask_for_opaque(&self, text: Option<TextId>, fault: Fault) -> Fault {
        if self.dialect == Dialect::Rule { fault } else { fault.unsupported(text) }
    }

    /// Whether an error may lie in a signature, and not in the text. Only Lean knows for certain
    /// which variables of its section a project's definition takes.
    pub(super) fn signature_may_be_wrong(&self) -> bool {
        self.log.uses_project && self.dialect != Dialect::Rule
    }

    /// Runs `read`, and runs it again each time that it asks for another text to be opaque. This
    /// ends, because there are only so many texts.
    pub(super) fn retry_with_opaque<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let locals = self.locals.count();
        loop {
            let start = self.snapshot();
            let had_second_instance = !self.locals.second_instances.is_empty();
            let outcome = read(self);
            // Infos are logged only once there is a second instance, so the earlier ones are
            // missing.
            let lacks_infos = !had_second_instance && !self.locals.second_instances.is_empty();
            match outcome {
                _ if lacks_infos => {}
                Err(fault)
                    if let Some(text) =
                        fault.term_to_make_opaque(self.signature_may_be_wrong())
                        && self.opaque.given_up.insert(text) =>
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

    /// The text of `syntax`, if it can be made opaque. A term that comes from expanding a notation
    /// has no text, and `· + 1` means nothing without the parentheses around it.
    pub(super) fn own_text(&self, syntax: &Syntax<'a>) -> Option<Written<'a>> {
        let is_loose = |written: &Written| {
            self.locals.in_scope().take(8).any(|local| local.name == generated::CDOTS[0])
                && written.text.contains('·')
        };
        syntax.written.get().filter(|written| !is_loose(written))
    }

    /// The type of an opaque term, or the type that is expected inside one. In source text it is
    /// unknown. A printed goal shows every cast, so there it is a metavariable that the term's
    /// neighbours may determine.
    pub(super) fn type_of_opaque(&mut self) -> Term {
        if self.is_printed() { self.fresh_marked_meta(Marks::OPAQUE) } else { sym::UNKNOWN }
    }

    /// Whether `ty` holds the unknown type `_`. Unlike a metavariable, that never gets a value.
    pub(super) fn has_unknown(&mut self, ty: Term) -> bool {
        let ty = self.instantiate(ty);
        self.terms.has_unknown(ty)
    }

    /// Gives up on the metavariables in `ty`, since Lean may determine them from something that we
    /// do not know. In a printed goal they are only marked, and may still get a value.
    pub(super) fn make_unknown(&mut self, ty: Term) {
        for meta in self.metas_in(ty) {
            if self.is_printed() {
                self.mark(meta, Marks::OPAQUE);
            } else if self.unassigned_marks(meta).is_some_and(|marks| !marks.has(Marks::POSTPONED))
            {
                self.unify(meta, sym::UNKNOWN);
            }
        }
    }

    /// `(term : ty)` as an opaque ascription. It stands for whatever Lean makes of `term` where the
    /// type `ty` is expected, which may be a cast.
    pub(super) fn ascribed(&mut self, ty: Term, term: Term) -> Term {
        match self.instantiate_head(ty) {
            sym::UNKNOWN | sym::PROP | sym::TYPE => term,
            ty => self.terms.list(&[sym::ASCRIBE, ty, term]),
        }
    }

    /// `↑operand`. If one of the types has an unknown part, the cast is opaque, so that no rule
    /// applies to it.
    pub(super) fn cast_term(&mut self, from: Term, to: Term, operand: Term) -> Term {
        let is_open = self.terms.has_meta(from) || self.terms.has_meta(to);
        if is_open || !self.terms.has_unknown(from) && !self.terms.has_unknown(to) {
            return self.terms.cast(from, to, operand);
        }
        self.opaque_cast(to, operand)
    }

    fn opaque_cast(&mut self, to: Term, operand: Term) -> Term {
        let arrow = self.apply_template(Template::new(MAX).text("↑").value(), &[operand], "");
        self.ascribed(to, arrow)
    }

    /// `term`, with the casts inside its types made opaque. `is_type` says that `term` itself is a
    /// type.
    ///
    /// No rule moves a cast in a type. And a term repeats its types, so they would count as more
    /// casts than the printed goal shows.
    pub(super) fn make_casts_in_types_opaque(&mut self, term: Term, is_type: bool) -> Term {
        let mut items = self.terms.owned_items(term);
        if !self.mentions(term, sym::CAST) || items.is_empty() || !self.step() {
            return term;
        }
        let head = items[0];
        for (index, item) in items.iter_mut().enumerate().skip(1) {
            let is_type = is_type || self.terms.is_fixed(head, index);
            *item = crate::limits::deeper(|| self.make_casts_in_types_opaque(*item, is_type));
        }
        match items[..] {
            [sym::CAST, _, to, operand] if is_type => self.opaque_cast(to, operand),
            [sym::CAST, from, to] if is_type => {
                let arrow = self.apply_template(Template::new(MAX).text("(↑)"), &[], "");
                let ty = self.terms.list(&[sym::ARROW, from, to]);
                self.ascribed(ty, arrow)
            }
            _ => self.terms.list(&items),
        }
    }

    /// The opaque constant for `template`, applied to `values` for its holes. The same text may
    /// mean something else in another scope or under a second instance, so the constant depends on
    /// those too.
    pub(super) fn apply_template(
        &mut self,
        mut template: Template,
        values: &[Term],
        tag: &str,
    ) -> Term {
        self.log.lean_knows_more = true;
        let mut values = Items::from_slice(values);
        for instance in self.locals.in_scope().filter(|local| local.is_second_instance) {
            template.pieces.push(Piece::Unwritten);
            values.push(instance.term);
        }
        debug_assert_eq!(template.holes(), values.len());
        let name = template.name(&[self.scope.tag(), tag].concat());
        self.steps += name.len() + self.locals.count();
        let head = self.terms.constant(&name);
        self.terms.apply(head, &values)
    }

    /// The opaque `term` with a type.
    pub(super) fn typed_as_opaque(&mut self, term: Term) -> Typed {
        let ty = self.type_of_opaque();
        Typed { term: self.ascribed(ty, term), ty }
    }

    /// Notes that the meaning of `text` is not known. In a rule that is an error.
    pub(super) fn note_opaque(&mut self, text: &str, span: Span) -> Outcome<()> {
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
            self.log.note(Note::Opaque(shown + &why));
            return Ok(());
        }
        if words(text, None).count() > 1 {
            let fault = Fault::new(span, format!("a rule cannot hold {shown}, which is not known"));
            return Err(fault.hint("write it with functions that have a signature"));
        }
        let hint = format!("declare it first, as in `def {line} (n : ℕ) : ℝ`; it needs no body");
        Err(Fault::new(span, format!("{shown} has no signature{why}")).hint(hint))
    }

    /// Makes `syntax` opaque, but for its `holes`, which are elaborated. It may also depend on the
    /// section variables `unwritten`, which it does not name.
    pub(super) fn make_opaque(
        &mut self,
        syntax: &Syntax<'a>,
        holes: &[Hole<'a>],
        unwritten: &[&'a str],
    ) -> Outcome<Typed> {
        let Some(written) = self.own_text(syntax) else {
            return Err(self.unsupported(syntax.span, "this notation is not known"));
        };
        // The note shows the text between a leading hole and the next hole: the unknown operator.
        let from = holes.first().filter(|hole| hole.span.start == written.start);
        let from = from.map_or(0, |hole| hole.span.end - written.start);
        let to = holes.get(usize::from(from > 0)).map(|hole| hole.span.start - written.start);
        self.note_opaque(&written.text[from..to.unwrap_or(written.text.len())], syntax.span)?;
        let term = self.term_for_text(written, holes, unwritten)?;
        Ok(self.typed_as_opaque(term))
    }

    /// The opaque term for `written`: its tokens, with a hole for each local that it names and for
    /// each of `holes`.
    pub(super) fn term_for_text(
        &mut self,
        written: Written<'a>,
        holes: &[Hole<'a>],
        unwritten: &[&'a str],
    ) -> Outcome<Term> {
        let scope = self.scope;
        let span = written.span();
        let words: Vec<Word> = words(written.text, Some(&scope.notations)).collect();
        let is_laid_out = words.iter().any(|word| LAYOUT_KEYWORDS.contains(&word.text));
        let mut template = Template::new(written.level);
        let mut values = Items::new();
        let mut holes = holes.iter().peekable();
        let mut unwritten = unwritten.to_vec();
        let mut is_unique = false;
        // Where the text ends that is in the template already.
        let mut end = 0;
        for (index, word) in words.iter().enumerate() {
            // The words inside a hole start before `end`, and are passed over.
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
                values.push(self.elaborate_hole(&hole.syntax)?);
                end = hole.span.end - written.start;
                continue;
            }
            let first = word.text.split('.').next().unwrap_or(word.text);
            let may_be_local = word.is_name && !is_label(written.text, &words, index);
            if may_be_local && let Some(local) = self.find_local(first, span)? {
                self.make_unknown(local.ty);
                template.pieces.push(Piece::Value);
                template.push_text(&word.text[first.len()..]);
                values.push(local.term);
                continue;
            }
            template.push_text(&written.text[word.span.start..word.span.end]);
            is_unique |= UNSPECIFIED_TERMS.contains(&word.text);
            unwritten.extend(scope.notations.mentions(first));
            if word.is_name {
                self.depend_on(word.text);
            }
        }
        values.extend(self.add_unwritten_variables(&mut template, &unwritten, span)?);
        let tag = if is_unique { self.unique_tag(written.id()) } else { String::new() };
        Ok(self.apply_template(template, &values, &tag))
    }

    /// Records that the goal depends on the file's own declarations that an opaque `name` may mean,
    /// with or without fields after them.
    pub(super) fn depend_on(&mut self, name: &str) {
        let scope = self.scope;
        let env = self.env;
        let ends = name.match_indices('.').map(|(dot, _)| dot).take(8).chain([name.len()]);
        for declared in ends.flat_map(|end| scope.names(env, &name[..end], self.view)) {
            self.log.definitions.extend(match &declared.head {
                Ok(_) => env.constant(declared).and_then(|constant| constant.definition),
                Err(cause) => Some(digest(0, cause)),
            });
        }
    }

    /// Adds an unwritten hole to `template` for each section variable among `names`, and gives
    /// those variables. A notation can mention a variable that its uses do not show.
    pub(super) fn add_unwritten_variables(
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

    /// A tag for `text` that no other text has, and that is the same on each attempt.
    fn unique_tag(&mut self, text: TextId) -> String {
        self.steps += self.opaque.unique.len();
        let number =
            self.opaque.unique.iter().position(|&other| other == text).unwrap_or_else(|| {
                self.opaque.unique.push(text);
                self.opaque.unique.len() - 1
            });
        format!("#{}{}", self.options.unique_prefix, number + 1)
    }

    /// A term inside opaque text, which may expect any type of it.
    fn elaborate_hole(&mut self, syntax: &Syntax<'a>) -> Outcome<Term> {
        let ty = self.type_of_opaque();
        self.elaborate_ensuring_type(syntax, ty)
    }

    /// Applies a function whose type is not known.
    pub(super) fn apply_opaque(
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
                _ => self.elaborate_hole(value)?,
            });
        }
        Ok(self.terms.apply(function, &values))
    }

    /// Makes an opaque function of `value` between the texts `before` and `after`, such as `x.foo`,
    /// and applies it to `arguments`.
    pub(super) fn opaque_around(
        &mut self,
        [before, after]: [&str; 2],
        value: Typed,
        arguments: &[Argument<'a>],
    ) -> Outcome<Typed> {
        self.make_unknown(value.ty);
        let template = Template::new(MAX).text(before).value().text(after);
        let function = self.apply_template(template, &[value.term], "");
        let term = self.apply_opaque(function, arguments)?;
        Ok(self.typed_as_opaque(term))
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

    /// Unifies `proposition` with the statement of `proof`, if that is a hypothesis. This may
    /// determine implicit arguments. A failure is no error: the two may be equal by definition.
    pub(super) fn unify_with_hypothesis(
        &mut self,
        proof: &Syntax<'a>,
        proposition: Term,
    ) -> Outcome<()> {
        if let Kind::Name(name) = proof.kind
            && let Some(hypothesis) = self.find_local(name, proof.span)?
        {
            self.unify(hypothesis.ty, proposition);
        }
        Ok(())
    }

    /// The argument `syntax` for a parameter that is a proof. All proofs of a proposition are
    /// equal, so its text matters only for printing. But if it `decides` an implicit argument, it
    /// is an opaque term like any other.
    pub(super) fn proof_argument(&mut self, syntax: &Syntax<'a>, decides: bool) -> Outcome<Term> {
        if !decides
            && let Kind::Name(name) = syntax.kind
            && let Some(hypothesis) = self.find_local(name, syntax.span)?
        {
            if !self.is_determined(hypothesis.ty) {
                self.make_unknown(hypothesis.ty);
            }
            return Ok(self.terms.list(&[sym::PROOF, hypothesis.term]));
        }
        let Some(written) = self.own_text(syntax) else {
            return Err(self.unsupported(syntax.span, "this proof cannot be kept"));
        };
        let knew_more = self.log.lean_knows_more;
        let text = self.term_for_text(written, &[], &[])?;
        if decides {
            self.note_opaque(written.text, syntax.span)?;
            return Ok(text);
        }
        self.log.lean_knows_more = knew_more;
        Ok(self.terms.list(&[sym::PROOF, text]))
    }
}

/// Whether the word at `index` names a field or a parameter, as `a` does in `(f x).a` and
/// `(a := 1)`. It then refers to no local.
fn is_label(text: &str, words: &[Word], index: usize) -> bool {
    let word = &words[index];
    let Some(before) = words[..index].last() else { return false };
    let gap = &text[before.span.end..word.span.start];
    let is_assigned = words.get(index + 1).is_some_and(|after| after.text == ":=");
    before.text == "." && gap.is_empty()
        || is_assigned && (["(", "{", ",", "with"].contains(&before.text) || gap.contains('\n'))
}
