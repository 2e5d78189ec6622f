//! What an `instance` adds to a theory: a clause or a coercion, and perhaps a second meaning for an
//! operation.
//!
//! `instance [Monoid M] : Monoid (Box M)` becomes the clause `Monoid (Box ?M) ← Monoid ?M`, and
//! `instance : Coe Price ℕ` becomes a coercion. The value of an instance is never elaborated.
//!
//! Terms do not say which instance an operation uses. So after `instance : LT ℤ := …`, the `<` on `ℤ`
//! may no longer be the one that the lemmas are about. Such a *second instance* goes into the scope,
//! and the elaborator then reads that operation as an opaque term.

use super::declarations::{Declarer, Redeclaration, variables};
use super::lemmas::{confuses_sorts, premises};
use crate::lean::elab::{SecondInstance, Store, Telescope, operations_of};
use crate::lean::fault::Outcome;
use crate::lean::parse::ast::{Attributes, Heading, Reach};
use crate::lean::parse::{Parser, names_in, words};
use crate::lean::scope::digest;
use crate::term::{Kind, Term, sym};
use crate::theory::signatures::{Coercion, Link, Meaning, Role};
use crate::theory::{Clause, pattern};

/// What an instance means for the scope of its command.
#[derive(Default)]
pub struct ScopeEffect {
    /// The marker that a local instance has as a premise.
    pub marker: Option<Term>,
    /// The instance, if it gives an operation that had another instance before.
    pub second_instance: Option<SecondInstance>,
}

/// What the text of an instance's value says about its operations.
enum InstanceBody<'t> {
    /// `inferInstance`: it takes over those that there are.
    Inferred,
    /// `where` or `{ … }` with these fields. Lean infers the parents that get none.
    Fields(Vec<&'t str>),
    Other,
}

impl<'t> InstanceBody<'t> {
    fn of(body: &'t str) -> Self {
        let words: Vec<&str> = words(body, None).map(|word| word.text).collect();
        let has_source = || words.contains(&"__") || words.contains(&"with");
        match words[..] {
            [":=", "inferInstance"] | [":=", "by", "infer_instance"] => InstanceBody::Inferred,
            ["where", ..] | [":=", "{", ..] if !has_source() => {
                let starts =
                    body.lines().chain(body.split([',', '{', ';'])).chain(body.split("where"));
                InstanceBody::Fields(starts.filter_map(|start| names_in(start).next()).collect())
            }
            _ => InstanceBody::Other,
        }
    }

    /// Whether it says itself what the operation of the class `name` is, as `add := …` does for
    /// `Add`. A field such as `toMonoid` may bring any operation.
    fn defines(&self, name: &str) -> bool {
        let is_parent = |field: &str| {
            field.strip_prefix("to").is_some_and(|it| it.starts_with(char::is_uppercase))
        };
        match self {
            InstanceBody::Inferred => false,
            InstanceBody::Fields(all) => {
                all.iter().any(|it| it.eq_ignore_ascii_case(name) || is_parent(it))
            }
            InstanceBody::Other => true,
        }
    }
}

impl Declarer<'_> {
    /// Remembers an instance that could not be read, for the goals about the types in `names`.
    pub fn unread_instance<'n>(&mut self, names: impl Iterator<Item = &'n str>, cause: &str) {
        let signatures = &mut self.theory.signatures;
        let constants = names.flat_map(|name| self.scope.constants(signatures, name));
        let types = constants.filter(|it| it.result == sym::TYPE && it.meaning != Meaning::Class);
        let (numbers, mut types): (Vec<Term>, Vec<Term>) =
            types.map(|ty| ty.head).partition(|ty| sym::NUMBER_TYPES.contains(ty));
        if types.is_empty() && self.redeclaration == Redeclaration::Shadows {
            types = numbers;
        }
        for ty in types {
            if signatures.unread_instances.get(&ty).is_none() {
                signatures.unread_instances.insert(ty, cause.to_owned());
            }
        }
    }

    /// Adds the instance whose signature `parser` stands at. It is called `name` in notes.
    pub fn instance(
        &mut self,
        heading: &Heading,
        parser: &mut Parser,
        name: &str,
    ) -> Outcome<ScopeEffect> {
        let text = parser.rest();
        let signature = parser.signature()?;
        self.scope.refuse_guesses(heading.span)?;
        let telescope = self.telescope(heading, &signature, (&[], None), parser.rest())?;
        Ok(self.activate(&telescope, &heading.attributes, (text, parser.rest()), name))
    }

    /// Makes an instance of the definition `name`. `None` if that is none of a known class.
    pub fn existing_instance(
        &mut self,
        name: &str,
        attributes: &Attributes,
    ) -> Option<ScopeEffect> {
        let env = &self.theory.signatures;
        let [constant] = self.scope.constants(env, name)[..] else { return None };
        let (parameters, result) = constant.signature();
        env.headed(self.theory.terms.head(result)).filter(|it| it.meaning == Meaning::Class)?;
        let telescope = Telescope::of(parameters.to_vec(), result);
        Some(self.activate(&telescope, attributes, (name, ":= _"), &format!("`{name}`")))
    }

    /// Adds an instance where its attributes put it in force. `text` tells it from other local
    /// instances, and `body` is its value.
    fn activate(
        &mut self,
        instance: &Telescope,
        attributes: &Attributes,
        (text, body): (&str, &str),
        name: &str,
    ) -> ScopeEffect {
        let reach = attributes.reach;
        // The instances of the rules, and those of Mathlib, agree with each other where they meet.
        let may_differ = self.redeclaration == Redeclaration::Shadows || reach == Reach::Local;
        let class = may_differ.then(|| self.second_meaning(instance, body, reach)).flatten();
        let Store { terms, env, .. } = self.store();
        let second_instance =
            class.map(|class| SecondInstance::new(terms, env, class, name.to_owned()));
        let marker = self.marker(reach, text);
        if let Some(clause) = self.add_instance(instance, marker, body)
            && attributes.default_instance
        {
            let class = self.theory.terms.head(clause.gives);
            self.theory.signatures.default_instances.insert(class, clause);
        }
        ScopeEffect { marker: marker.filter(|_| reach == Reach::Local), second_instance }
    }

    /// The premise that keeps a `local` or `scoped` instance or rule to where it is in force: a
    /// goal assumes the markers of its scope. `text` tells one local marker from another.
    pub(super) fn marker(&mut self, reach: Reach, text: &str) -> Option<Term> {
        match reach {
            Reach::Global => None,
            Reach::Local => {
                Some(self.theory.terms.constant(&format!("local·{:x}", digest(0, text))))
            }
            Reach::Scoped(namespace) => {
                let namespace = namespace.unwrap_or(self.scope.namespace());
                let marker = self.theory.terms.constant(&format!("open·{namespace}"));
                self.theory.signatures.scoped.insert(namespace.to_owned(), marker);
                Some(marker)
            }
        }
    }

    /// The class whose operations get a second meaning from `instance`, if there is one.
    fn second_meaning(&mut self, instance: &Telescope, body: &str, reach: Reach) -> Option<Term> {
        let class = instance.result;
        let value = InstanceBody::of(body);
        let terms = &self.theory.terms;
        let env = &self.theory.signatures;
        let is_own = |ty: &Term| {
            let declared = env.headed(terms.head(*ty));
            declared.is_some_and(|it| env.named_in_rules(&it.name).is_none())
        };
        // It is usual to declare the operations of a new type, and then the structure they make.
        let is_about_own = terms.items(class).iter().skip(1).any(is_own) && reach != Reach::Local;
        if let Some((link, from, to)) = self.as_coercion(class)
            && link.is_cast()
        {
            let cast = self.theory.terms.list(&[sym::HAS_CAST, from, to]);
            let is_second = if is_about_own {
                self.differs_from_coercion([from, to], body)
            } else {
                self.held_before(instance, cast).is_some()
            };
            return (is_second || self.differs_from_function([from, to], body)).then_some(cast);
        }
        let operations = operations_of(&mut self.theory.terms, &self.theory.signatures, class);
        let is_operation = operations[..] == [class];
        if matches!(value, InstanceBody::Inferred) || is_about_own && !is_operation {
            return None;
        }
        operations.into_iter().find_map(|operation| {
            let name = self.theory.terms.text(self.theory.terms.head(operation));
            (is_operation || value.defines(name)).then_some(())?;
            let held = self.held_before(instance, operation)?;
            Some(if is_operation { held } else { class })
        })
    }

    /// Whether `class` had an instance already under the premises of the new `instance`. If so, gives
    /// `class` with the `outParam`s of that earlier instance.
    fn held_before(&mut self, instance: &Telescope, class: Term) -> Option<Term> {
        let markers = self.scope.markers(&self.theory.signatures);
        let mut store = self.store();
        let terms = &mut *store.terms;
        let local = |index| Some(terms.local(&format!("\0{index}")));
        let locals: pattern::Binding =
            (0..variables(&instance.parameters).len()).map(local).collect();
        let premises = premises(terms, &instance.parameters).into_iter();
        let assumed = premises.filter_map(|it| pattern::instantiate(terms, it, &locals));
        let assumed: Vec<Term> = assumed.chain(markers).collect();
        // A class without arguments gives no type a second operation.
        terms.items(class).first()?;
        let query = pattern::instantiate(terms, class, &locals)?;
        let held = (*store.solve_outputs(query, &assumed).first()?)?;
        Some(if store.terms.has_local(held) { class } else { held })
    }

    /// Whether a function is the cast between these `ends`, and the coercion whose value is `body`
    /// is some other function.
    fn differs_from_function(&self, ends: [Term; 2], body: &str) -> bool {
        let function = self.cast_function(ends).map(|it| it.name.as_str());
        function.is_some_and(|function| !Coercion::may_apply(&applied_names(body), function))
    }

    /// Whether a coercion between these `ends` is declared already, and nothing shows that the one
    /// whose value is `body` is the same function.
    fn differs_from_coercion(&self, [from, to]: [Term; 2], body: &str) -> bool {
        let signatures = &self.theory.signatures;
        let names = applied_names(body);
        let earlier = signatures.coercions(&self.theory.terms, from, Some(to), signatures.view());
        earlier.into_iter().any(|coercion| {
            let has_same_ends =
                coercion.link.is_cast() && (coercion.from, coercion.to) == (from, to);
            has_same_ends && (names.is_empty() || coercion.names != names)
        })
    }

    /// The kind of coercion that an instance of `class` is, with its source and its target.
    fn as_coercion(&mut self, class: Term) -> Option<(Link, Term, Term)> {
        let terms = &mut self.theory.terms;
        let [head, from, to] = *terms.items(class) else { return None };
        let link = Link::of_class(terms.text(head))?;
        let to = match link {
            Link::ToType => sym::TYPE,
            Link::ToFunction => {
                let family = terms.as_lambda(to)?;
                terms.unshift(family.body, 1)?
            }
            _ => to,
        };
        Some((link, from, to))
    }

    /// Adds an instance whose value is `body`, and gives its clause unless it is a coercion.
    pub(super) fn add_instance(
        &mut self,
        Telescope { parameters, result, .. }: &Telescope,
        marker: Option<Term>,
        body: &str,
    ) -> Option<Clause> {
        // Instance search never supplies a hypothesis, and no query is about an unknown type.
        if self.theory.terms.has_unknown(*result)
            || confuses_sorts(&self.theory.terms, &self.theory.signatures, parameters, *result)
            || parameters.iter().any(|parameter| parameter.role == Role::Proof)
        {
            return None;
        }
        self.note_decidability(parameters, *result);
        let vars = variables(parameters).len();
        let mut premises = premises(&self.theory.terms, parameters);
        premises.extend(marker);
        let Some((link, from, to)) = self.as_coercion(*result) else {
            self.clause(vars, premises.clone(), *result);
            // Trees of operations ask for `Add α`, which does no more than `HAdd α α α` does.
            if let Some(homogeneous) = self.homogeneous(*result).filter(|it| !premises.contains(it))
            {
                self.clause(vars, premises.clone(), homogeneous);
            }
            return Some(Clause { vars, premises, gives: *result });
        };
        if link.is_cast() {
            let gives = self.theory.terms.list(&[sym::HAS_CAST, from, to]);
            self.clause(vars, premises.clone(), gives);
        }
        let terms = &self.theory.terms;
        let leads_on = link != Link::Last && !matches!(terms.kind(terms.head(from)), Kind::Meta(_));
        let names = applied_names(body);
        let start: Vec<&str> = words(body, None).map(|word| word.text).take(9).collect();
        let is_composite =
            matches!(start[..], [":=", "⟨", "fun", x, "↦", "(", "(", y, ":"] if x == y);
        let coercion =
            Coercion { link, leads_on, variables: vars, premises, from, to, names, is_composite };
        self.theory.signatures.add_coercion(terms, coercion);
        None
    }

    /// `Add α` for `HAdd α α α`: the one premise from which a default instance would give `class`.
    fn homogeneous(&mut self, class: Term) -> Option<Term> {
        let terms = &mut self.theory.terms;
        let default = self.theory.signatures.default_instances.get(&terms.head(class))?;
        let ([premise], mut binding) = (&default.premises[..], pattern::unbound(default.vars))
        else {
            return None;
        };
        pattern::matches(terms, default.gives, class, &mut binding).then_some(())?;
        pattern::instantiate(terms, *premise, &binding)
    }
}

/// The last components of the names in the value of a coercion, among which is the function that it
/// applies. There are none if the value is `sorry` or is left out.
fn applied_names(body: &str) -> Vec<Box<str>> {
    let names = names_in(body).flat_map(|name| name.rsplit('.').next());
    let names: Vec<Box<str>> = names.take(NAMES).map(Into::into).collect();
    if names.iter().any(|name| &**name == "sorry") { Vec::new() } else { names }
}

/// How many names of a coercion's value are looked at.
const NAMES: usize = 12;
