//! The steps of Lean's elaborator that decide where casts go, and what a name or a notation means.

use uncast::{Engine, ProofStatus, Session};

use crate::support::{BUNDLED, Folder, assert_contains, checked, normalize};

/// The target of the last goal of `text` as it is read, in the exchange format.
fn read(text: &str) -> String {
    let result = normalize(&BUNDLED.statement(text).last().unwrap(), Engine::Staged);
    result.input.unwrap_or_else(|| panic!("{text}: {:?}", result.error))
}

fn closes(text: &str) -> bool {
    let goal = BUNDLED.statement(text).last().unwrap();
    Session::new().prove(&goal, &checked(Engine::EGraph)).status == ProofStatus::Closed
}

/// What `uncast normalize` prints for a file with this `text`.
fn normalized(text: &str) -> String {
    let run = Folder::with(&[("Goals.lean", text)]).run("normalize Goals.lean");
    run.stdout + &run.stderr
}

#[test]
fn each_text_is_read_as_the_one_that_shows_its_casts() {
    let context = "(m n : ℕ) (z : ℤ) (q : ℚ) (s : Finset (ℕ × ℕ)) (t : Finset ℕ)";
    for (text, explicit) in [
        // The expected type reaches arguments, unless the result is an `outParam`.
        ("(|m - n| : ℤ) = z", "|(m : ℤ) - (n : ℤ)| = z"),
        ("((m - n) >>> 1 : ℤ) = z", "((((m - n) >>> 1 : ℕ)) : ℤ) = z"),
        ("(HDiv.hDiv m n : ℚ) = q", "((m / n : ℕ) : ℚ) = q"),
        ("(Polynomial.C (m - n) : Polynomial ℤ) = 0", "Polynomial.C ((m : ℤ) - n) = 0"),
        // A head that is no name has no expected type.
        ("(![m - n, 0] 0 : ℤ) = z", "((![m - n, 0] 0 : ℕ) : ℤ) = z"),
        // A pattern waits for its expected type.
        ("z = s.sum fun (a, b) => a - b", "z = s.sum fun x => (x.1 : ℤ) - x.2"),
        ("∑ i ∈ .Icc 1 n, (i : ℚ) = q", "∑ i ∈ Finset.Icc (1 : ℕ) n, (i : ℚ) = q"),
        ("∀ f : Fintype ℕ, f.card = n", "∀ f : Fintype ℕ, Fintype.card ℕ = n"),
        ("({x ∈ t | 0 < x} : Set ℕ) = ∅", "{x | x ∈ t ∧ 0 < x} = (∅ : Set ℕ)"),
        // An application waits for the type of its function.
        ("∀ f : ℕ →+ ℕ, f = sSup {g | g 0 = 0}", "∀ f : ℕ →+ ℕ, f = sSup {g : ℕ →+ ℕ | g 0 = 0}"),
        // The term before a dot can be the argument of a bundled map.
        (
            "∀ p : Polynomial ℤ, p.derivative.aeval q = 0",
            "∀ p : Polynomial ℤ, Polynomial.aeval q (Polynomial.derivative p) = 0",
        ),
        ("∀ «n» : ℤ, 0 < n", "∀ n : ℤ, 0 < n"),
        ("Infinite ((n : ℕ) × Fin n)", "Infinite (Σ n : ℕ, Fin n)"),
        ("Continuous Complex.normSq", "Continuous ⇑Complex.normSq"),
        ("𝓝[>] q = ⊥", "nhdsWithin q (Set.Ioi q) = ⊥"),
        (
            "@LT.lt Int Int.instLTInt (@Nat.cast Int instNatCastInt m) \
             (@OfNat.ofNat Int (nat_lit 2) (@instOfNat (nat_lit 2)))",
            "(m : ℤ) < 2",
        ),
    ] {
        let term = read(&format!("{context} : {text}"));
        assert_eq!(term, read(&format!("{context} : {explicit}")), "{text}");
        assert!(!term.contains('⟦'), "{term}");
    }
}

#[test]
fn a_power_of_bundled_maps_is_pointwise_only_at_a_known_function_type() {
    assert_contains(&read("(f : Equiv.Perm ℕ) : Function.Injective (f ^ 0)"), "(^ (Equiv ℕ ℕ)");
    assert_contains(&read("(f : Equiv.Perm ℕ) (g : ℕ → ℕ) : g = f ^ 0"), "(^ (→ ℕ ℕ)");
}

#[test]
fn an_anonymous_pattern_is_read_by_projections_only_for_a_pair() {
    let goal = |ty: &str, pattern: &str| {
        format!("theorem t (f : ({ty} → Prop) → Prop) : f fun {pattern} => (a : ℝ) ≤ c := sorry")
    };
    assert_eq!(read(&goal("ℕ × ℕ × ℤ", "⟨a, _, c⟩")), read(&goal("ℕ × ℕ × ℤ", "(a, _, c)")));
    for (fields, pattern) in [
        // `c` is `z`, and not the second half of `y`.
        ("x : ℕ\n  y : ℕ × ℕ\n  z : ℤ", "⟨a, _, c⟩"),
        // `a` is `y`, and not the first field.
        ("{x : ℕ}\n  y : ℕ\n  z : ℤ", "⟨a, c⟩"),
    ] {
        let term = read(&format!("structure S where\n  {fields}\n{}", goal("S", pattern)));
        assert!(term.contains("⟦fun") && !term.contains("S.x"), "{term}");
    }
}

#[test]
fn only_a_coercion_that_is_two_coercions_is_read_as_two() {
    let is_read_as_two = |value: &str| {
        let declared = format!(
            "def s : Set (ℕ ≃ ℤ) := sorry\ninstance : CoeFun s (fun _ => ℕ → ℤ) := ⟨{value}⟩\n"
        );
        let applied = |f: &str| read(&format!("{declared}theorem t (f : s) : {f} 0 = 1 := sorry"));
        applied("f") == applied("(f : ℕ ≃ ℤ)")
    };
    assert!(is_read_as_two("fun f => ((f : ℕ ≃ ℤ) : ℕ → ℤ)"));
    assert!(!is_read_as_two("fun f n => f.1 (n + 1)"));
}

#[test]
fn an_explicit_instance_that_is_not_the_usual_one_is_opaque() {
    for instance in ["⟨fun a b => b ≤ a⟩", "(@OrderDual.instLE Nat instLENat)", "myOrder"] {
        let term = read(&format!("(m n : ℕ) : @LE.le Nat {instance} m n"));
        assert!(term.contains('⟦') && !term.contains('≤') || term.starts_with("(⟦"), "{term}");
    }
}

#[test]
fn overloaded_names_nest_to_any_depth() {
    let nested = format!("{}n{}", "succ (".repeat(300), ")".repeat(300));
    let term = read(&format!("open Nat Int Fin\nexample (n : ℕ) : 0 < {nested} := sorry"));
    assert_eq!(term.matches("Nat.succ").count(), 300);
    let text = "open Nat\nexample (s : Finset ℕ) : s.filter Prime = ∅ := sorry";
    assert_contains(&read(text), "Nat.Prime");
}

#[test]
fn a_declaration_stands_in_the_namespace_that_its_name_starts_with() {
    let text = "def Sq.Equiv (a b : ℕ) : Prop\ntheorem Sq.t (a b : ℕ) : Equiv a b := sorry";
    assert_eq!(read(text), "(Sq.Equiv a b)");
    let text =
        "structure Box where\n  protected Even : ℕ → Prop\nopen Box\nexample : Even 2 := sorry";
    assert_eq!(read(text), "(Even ℕ (# 2 ℕ))");
}

#[test]
fn declared_notations_and_default_arguments_are_expanded() {
    let header = "def total (f : ℕ → ℝ) (start : ℕ := 1) : ℝ\n\
                  notation3 \"∑∑ \" (...) \", \" r:67:(scoped f => total f) => r\n\
                  def halved (n : ℕ) : ℕ\ndef doubled (x : ℝ) : ℝ\n\
                  prefix:max \"◇\" => halved\nprefix:max \"◇\" => doubled\n";
    let target = |text: &str| read(&format!("{header}example (x : ℝ) : {text} := sorry"));
    assert_eq!(target("∑∑ i, i = x"), target("total (fun i => (i : ℝ)) 1 = x"));
    assert_eq!(target("◇x = x"), target("doubled x = x"));
}

#[test]
fn a_second_instance_makes_opaque_only_what_may_use_it_and_is_named() {
    let header = "instance strange : Sub ℕ := ⟨fun a b => a + b⟩\n";
    assert!(!closes(&format!("{header}example : (3 : ℕ) - 1 = 2 := by norm_cast")));
    assert!(closes(&format!("{header}example : (3 : ℕ) + 1 = 4 := by norm_cast")));
    let output = normalized(&format!("{header}example : (3 : ℕ) - 1 = 2 := sorry"));
    assert_contains(&output, "`strange` is a second instance");

    for binders in ["[Semiring R] [Pow R ℕ]", "[Pow R ℕ] [Semiring R]"] {
        let statement = "((m ^ n : ℕ) : R) = (m : R) ^ n := by norm_cast";
        assert!(!closes(&format!("{{R : Type}} {binders} (m n : ℕ) : {statement}")), "{binders}");
    }
    let cast = "(m n : ℕ) (h : (m : R) = n) : m = n := by exact_mod_cast h";
    assert!(!closes(&format!("{{R : Type}} [Semiring R] [CharZero R] [Coe ℕ R] {cast}")));
    let named = "def instOdd : Sub ℕ := ⟨fun a b => a + b⟩\n\
                 example : @HSub.hSub ℕ ℕ ℕ (@instHSub ℕ instOdd) 3 1 = 2 := by norm_cast";
    assert!(!closes(named));
    let inherits = "class Tidy (E : Type) extends Add E where\n  tidy : True\n\
                    instance : Tidy ℕ where\n  tidy := trivial\n";
    assert!(closes(&format!("{inherits}example : (3 : ℕ) + 1 = 4 := by norm_cast")));
}

#[test]
fn an_instance_of_the_section_is_not_its_own_second() {
    let text =
        "variable {A M : Type} [SetLike A M]\nexample (s : A) (x : s) : (x : M) = x := sorry";
    assert!(!read(text).contains('⟦'));
}

#[test]
fn two_functions_between_the_same_types_are_not_one_cast() {
    let header =
        "structure Span where\n  lo : ℕ\n  hi : ℕ\n@[coe] def Span.low (a : Span) : ℕ := a.lo\n";
    let goal = "example (a : Span) : a.low = (a : ℕ) := by norm_cast";
    assert!(closes(&format!("{header}instance : Coe Span ℕ := ⟨Span.low⟩\n{goal}")));
    assert!(!closes(&format!("{header}instance : Coe Span ℕ := ⟨Span.hi⟩\n{goal}")));
}

#[test]
fn a_scoped_notation_is_printed_only_where_it_can_be_read() {
    let goal = "example (a b : NNReal) (n : ℕ) : (a : ℝ) = ∑' i : ℕ, (i : ℝ) ∧ (n : NNReal) = n / 2 := sorry";
    assert!(!normalized(goal).contains("ℝ≥0"));
    assert_contains(&normalized(&format!("open NNReal\n{goal}")), "ℝ≥0");
}

#[test]
fn a_command_that_looks_like_a_theorem_is_named() {
    let output =
        normalized("theorem a : True := by\n  trivial\n\nproblem p (s : ℕ) : s = s := sorry\n");
    assert_contains(&output, "Goals.lean:4: expected a command, found `problem`");
}

#[test]
fn a_declaration_of_mathlib_wins_over_that_of_the_prelude() {
    let module = "def Nat.fib (n : ℕ) : ℤ := 0\ndef Nat.choose (a b : ℕ) : ℕ := 0\n";
    let folder = Folder::with(&[
        ("lakefile.toml", "name = \"mathlib\"\n[[lean_lib]]\nname = \"Mathlib\"\n"),
        ("Mathlib/Basic.lean", module),
        ("Goals.lean", "import Mathlib.Basic\nexample (z : ℤ) : Nat.fib 1 = z := sorry\n"),
    ]);
    assert!(!folder.run("normalize --project . Goals.lean").stdout.contains('↑'));
    let report = &folder.run("index --prelude --format json .").records()[0];
    assert_eq!(report["differ"], serde_json::json!(["Nat.fib"]));
    assert_eq!(report["agree"], serde_json::json!(["Nat.choose"]));
}

#[test]
fn valid_lean_that_does_not_fit_a_known_signature_is_opaque() {
    for text in [
        "open scoped Nat.Prime\ntheorem t (n : ℕ) : π n ≤ n := sorry",
        "structure S where\n  w : ℝ\nvariable {s : S}\ndef S.f (d : ℕ) : ℝ := s.w\n\
         theorem t : s.f 1 = 0 := sorry",
        "theorem t {α : Type} (p : (α → α → Prop) → Prop) : p (@Disjoint α _ _) := sorry",
        "theorem t (s t : Finset ℕ) : s \\\\ t = s := sorry",
        "theorem t (m n : ℕ) : m ⌈/⌉ n = m ⌊/⌋ n := sorry",
    ] {
        assert_contains(&read(text), "⟦");
    }
    assert_contains(&normalized("open Real\ntheorem t (r : ℝ) : π r = 1 := sorry"), "be applied");
}

#[test]
fn a_printed_collection_under_a_cast_is_not_taken_for_a_set() {
    let term = read("α : Type\na : α\np : Set α → Prop\n⊢ p ↑{a}");
    assert!(term.contains("⟦↑") && !term.contains("(↑ "), "{term}");
}

#[test]
fn an_assumed_type_decides_the_outer_of_two_printed_casts() {
    let state = "d : ℕ\nx : Fin 3\n⊢ ↑d / (↑↑x + 1) = 2";
    let run = Folder::with(&[("goal.txt", state)]).run("normalize --assume-type ℚ goal.txt");
    assert_contains(&run.stdout, ": ℚ)");
    assert!(!run.stderr.contains("ambiguous"), "{}", run.stderr);
}

#[test]
fn audit_passes_over_a_definition_whose_value_is_a_proof() {
    let run = Folder::with(&[("A.lean", "abbrev p : 0 < 1 := Nat.one_pos")]).run("audit A.lean");
    assert_contains(&(run.stdout + &run.stderr), "0 refused");
}

#[test]
fn a_comment_silences_only_the_kinds_that_it_lists() {
    let audit = |comment: &str| {
        let text = format!("-- uncast: {comment}\ntheorem t (x : ℝ) : x ^ (1 / 3) = x := sorry");
        let run = Folder::with(&[("A.lean", &text)]).run("audit A.lean");
        run.stdout + &run.stderr
    };
    assert!(!audit("ignore counterexample, fraction as it is meant").contains("rounded"));
    assert_contains(&audit("ignore subtraction because the fraction is a bug"), "rounded");
    assert_contains(&audit("ignore fracton"), "`fracton`, which is no kind");
}

#[test]
fn a_second_coercion_to_an_own_type_is_not_taken_for_the_first() {
    let normal_form = |second: &str| {
        let text = format!(
            "axiom A : Type\naxiom f : ℕ → A\naxiom g : ℕ → A\ninstance : LE A := sorry\n\
             instance : Coe ℕ A := ⟨f⟩\n\
             @[norm_cast] axiom le (a b : ℕ) : (a : A) ≤ b ↔ a ≤ b\n\
             {second}\ntheorem t (m n : ℕ) : (m : A) ≤ n := sorry\n"
        );
        let goal = BUNDLED.goals("A.lean", text.as_bytes()).last().unwrap();
        normalize(&goal, Engine::EGraph).text.unwrap()
    };
    for same in ["", "instance : CoeTC ℕ A := ⟨f⟩"] {
        assert_eq!(normal_form(same), "m ≤ n", "{same}");
    }
    for other in ["instance : Coe ℕ A := ⟨g⟩", "instance : Coe ℕ A := sorry"] {
        assert_ne!(normal_form(other), "m ≤ n", "{other}");
    }
}

#[test]
fn another_congruence_notation_leaves_the_usual_ones_known() {
    // Mathlib's `[SMOD N]` starts with the same token, and gives its operands no precedence.
    let header = "def Near (n a b : ℕ) : Prop := True\n\
                  notation:50 a \" ≡ \" b \" [NEAR \" n \"]\" => Near n a b\n";
    let goal = "example (u v : ℕ) (h : u ≡ v [MOD 7]) : (u : ZMod 7) = v := by exact_mod_cast h";
    assert!(closes(&format!("{header}{goal}")));
}
