"""The installed module, as its users call it. `UNCAST` names the command, to compare with."""

import doctest
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import typing
from pathlib import Path

import pytest
import uncast

ROOT = Path(__file__).parents[2]
SMALL = "(m n : ℕ) : ↑m + ↑n < (10 : ℤ)"
THEOREMS = [
    "theorem a (m n : ℕ) (h : (n : ℤ) ≤ m) : (m : ℝ) - n < 5 := sorry",
    "theorem b (m n : ℕ) (h : m < n) : (m : ℝ) < n := by exact_mod_cast h",
    "theorem c (m n : ℕ) (h : m - n < 3) : (m : ℤ) - n < 3 := by exact_mod_cast h",
    "theorem d (m : ℕ) : ) := sorry",
    "a b : ℕ\n⊢ ↑a < ↑b",
]
LEMMA = """
def double (n : ℕ) : ℕ := 2 * n
def twice (z : ℤ) : ℤ := 2 * z
@[norm_cast] theorem cast_double (n : ℕ) : (double n : ℤ) = twice n := sorry
@[norm_cast] theorem no_cast (n : ℕ) : double n = n + n := sorry
"""
DOUBLED = "(m n : ℕ) : twice m < n"


def many(count):
    return [f"(m n : ℕ) : (m : ℝ) + n < {index}" for index in range(count)]


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "Mine.lean").write_text(LEMMA)
    return uncast.Rules(tmp_path)


def command(*words, rows):
    lines = "".join(json.dumps({"goal": row}) + "\n" for row in rows)
    words = [os.environ.get("UNCAST", "uncast"), *words, "--format", "json"]
    output = subprocess.run(words, input=lines, capture_output=True, text=True).stdout
    return [json.loads(line.replace("<stdin>", "<texts>")) for line in output.splitlines()]


@pytest.mark.parametrize(
    ("verb", "kind"),
    [("normalize", uncast.Normalized), ("push", uncast.Normalized), ("prove", uncast.Proved)],
)
def test_results_are_the_commands_records_and_their_types_name_each_field(verb, kind):
    results = getattr(uncast, verb)(THEOREMS, proof=True, check=True)
    assert results == command(verb, "--proof", "--check", rows=THEOREMS)
    for result in results:
        assert kind.__required_keys__ <= result.keys() <= typing.get_type_hints(kind).keys()


def test_push_takes_the_commands_options():
    rows = ["(m n : ℕ) (h : n + 2 ≤ m) : m - n < 7", "(n : ℕ) (h : 2 < n) : ((n - 1 : ℕ) : ℝ) = 7"]
    assert uncast.push(rows, to="ℝ") == command("push", "--to", "ℝ", rows=rows) != uncast.push(rows)
    assert (
        uncast.push(rows, arithmetic=True) == command("push", "--arithmetic", rows=rows) != uncast.push(rows)
    )


def test_fingerprints_are_those_of_dedupe():
    assert uncast.fingerprint(THEOREMS) == [it.get("fingerprint") for it in command("dedupe", rows=THEOREMS)]
    assert uncast.fingerprint(SMALL) == uncast.fingerprint("(b a : ℕ) : b + a < 10") is not None


def test_rewrite_changes_each_goal_of_a_text_and_nothing_else():
    text = "import Mathlib\r\n" + "example (n : ℕ) : {} < 3 := sorry -- ↑\r\n" * 2 + THEOREMS[1]
    assert uncast.rewrite(text.format("(n : ℤ)", "(n : ℝ)")) == text.format("n", "n")
    assert uncast.rewrite([None, *THEOREMS[3:]]) == [None, *THEOREMS[3:]]
    assert ": m < n := by exact_mod_cast" in uncast.rewrite(THEOREMS[1], break_proofs=True)
    assert uncast.rewrite(THEOREMS[4], write_assumed=True) == "a b : ℕ\n⊢ a < b"


def test_each_text_has_one_result_whatever_it_holds():
    texts = [None, float("nan"), "", "def f := 1", "⊢ True\n\nn : ℕ\n⊢ ↑n < (3 : ℤ)"]
    *empty, two = uncast.normalize(iter(texts))
    assert [(it["status"], it["line"]) for it in empty] == [("error", line) for line in (1, 2, 3, 4)]
    assert [two["text"], two["other_goals"][0]["text"]] == ["True", "n < 3"]
    assert uncast.fingerprint(texts)[:4] == [None] * 4
    assert uncast.normalize([]) == []


def test_columns_of_arrow_and_pandas_are_texts_and_a_bad_row_costs_only_itself():
    import pandas
    import pyarrow

    texts = [SMALL, None]
    for column in (pyarrow.array(texts), pyarrow.chunked_array([texts]), pandas.array(texts, "string")):
        assert [result["status"] for result in uncast.normalize(column)] == ["ok", "error"]
    broken = SMALL + " -- \ud800"
    good, bad = uncast.normalize([SMALL, broken])
    assert good["status"] == "ok" and "lone surrogate" in bad["error"]
    assert uncast.rewrite([broken, SMALL]) == [broken, "(m n : ℕ) : m + n < 10"]
    assert "path of a file" in uncast.normalize("examples/Goals.lean")["error"]


def test_ctrl_c_ends_a_batch_and_its_threads():
    """One goal here takes milliseconds, so the batch is far from done when the signal comes."""
    slow = "(n : ℕ) : " + " + ".join(f"(n : ℝ) * {k}" for k in range(200)) + " < 5"
    uncast.normalize(slow)
    start = time.process_time()
    uncast.normalize(slow)
    whole_batch = 4000 * (time.process_time() - start)

    def interrupt():
        while time.process_time() - start < whole_batch / 100:
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        uncast.normalize([slow] * 4000, jobs=2)
    # The work has stopped once the process uses no more CPU time.
    used = 0.0
    while time.process_time() - used > 0.02:
        used = time.process_time()
        time.sleep(0.5)
    assert used - start < whole_batch / 4
    assert uncast.normalize(SMALL)["text"] == "m + n < 10"


def test_a_signal_ends_a_call_before_its_work_is_done(tmp_path, monkeypatch):
    """A project whose lakefile is a pipe cannot be loaded until the pipe is written."""
    monkeypatch.setenv("UNCAST_CACHE", str(tmp_path / ".cache"))
    (tmp_path / "Mine.lean").write_text(LEMMA)
    os.mkfifo(tmp_path / "lakefile.toml")
    returned = threading.Event()

    def interrupt():
        with open(tmp_path / "lakefile.toml", "w"):
            os.kill(os.getpid(), signal.SIGINT)
            in_time.append(returned.wait(60))

    in_time, thread = [], threading.Thread(target=interrupt, daemon=True)
    thread.start()
    with pytest.raises(KeyboardInterrupt):
        uncast.Rules(project=tmp_path)
    returned.set()
    thread.join()
    assert in_time == [True]


def test_a_large_batch_keeps_its_order_on_any_number_of_threads():
    results = uncast.normalize(many(5000), jobs=3)
    assert [(it["line"], it["text"]) for it in results] == [(i + 1, f"m + n < {i}") for i in range(5000)]
    assert results[:300] == uncast.normalize(many(300), jobs=1)


def test_a_header_holds_for_all_texts_or_for_its_own():
    headers = ["variable (k : ℕ)", "variable (k : ℤ)"]
    results = uncast.normalize(["example : (k : ℝ) - 1 < 0"] * 2, header=headers)
    assert [it["text"] for it in results] == ["(↑k : ℤ) - 1 < 0", "k - 1 < 0"]
    assert uncast.normalize("example : (k : ℝ) < 3", header=headers[0])["text"] == "k < 3"


def test_rules_load_from_files_and_survive_pickling(rules, tmp_path):
    assert [name for name, _ in rules.skipped] == ["no_cast"]
    for copy in (rules, pickle.loads(pickle.dumps(rules))):
        assert uncast.normalize(DOUBLED, rules=copy)["text"] == "double m < n"
    assert uncast.normalize(DOUBLED, rules=str(tmp_path / "Mine.lean"))["text"] == "double m < n"
    assert "↑" in uncast.normalize(SMALL, rules=uncast.Rules(bundled=False))["text"]


def doubled_under(pickled):
    return uncast.normalize(DOUBLED, rules=pickle.loads(pickled), header="import Mine")["text"]


def test_a_project_gives_what_a_header_imports_also_after_a_fork(tmp_path, monkeypatch):
    monkeypatch.setenv("UNCAST_CACHE", str(tmp_path / ".cache"))
    (tmp_path / "Mine.lean").write_text(LEMMA)
    (tmp_path / "Other.lean").write_text("def other := 1")
    rules = uncast.Rules(project=tmp_path)
    results = uncast.normalize([DOUBLED] * 2, rules=rules, header=["import Mine", "import Other"])
    assert [result["text"] == "double m < n" for result in results] == [True, False]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(doubled_under, [pickle.dumps(rules)]).get(60) == "double m < n"
    with pytest.raises(ValueError, match="missing"):
        uncast.Rules(project=tmp_path / "missing")


def test_a_bad_call_raises(tmp_path):
    (tmp_path / "bad.sexp").write_text("\n(lemma l (lhs a))")
    for kind, words, call in [
        (ValueError, "bad.sexp:2", lambda: uncast.Rules(tmp_path / "bad.sexp")),
        (FileNotFoundError, "absent", lambda: uncast.Rules("absent.lean")),
        (ValueError, "not an engine", lambda: uncast.normalize(SMALL, engine="simp")),
        (ValueError, "no lemma `nothing`", lambda: uncast.push(SMALL, lemmas=["nothing"])),
        (ValueError, "1 headers", lambda: uncast.normalize([SMALL, SMALL], header=[""])),
        (ValueError, "at least 1", lambda: uncast.normalize(SMALL, jobs=0)),
        (TypeError, "found dict", lambda: uncast.normalize([{"goal": SMALL}])),
    ]:
        with pytest.raises(kind, match=words):
            call()


def test_other_threads_run_during_a_batch():
    texts, results, interval = many(4000), [], sys.getswitchinterval()
    uncast.normalize(SMALL)
    worker = threading.Thread(target=lambda: results.extend(uncast.normalize(texts, jobs=1)))
    # The interpreter now never takes the GIL from a thread: the worker has to give it up.
    sys.setswitchinterval(1000)
    try:
        worker.start()
        ran_meanwhile = not results
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert ran_meanwhile and len(results) == 4000


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_child_process_runs_batches_after_its_parent_has(method):
    expected = uncast.normalize(many(1000), jobs=2)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(uncast.normalize, [many(1000)], {"jobs": 2}).get(timeout=300) == expected


@pytest.mark.parametrize("num_proc", [None, 2])
def test_it_works_inside_datasets_map(rules, num_proc, monkeypatch):
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    import datasets

    def add(rows):
        return {"text": [result["text"] for result in uncast.normalize(rows["goal"], rules=rules)]}

    corpus = datasets.Dataset.from_dict({"goal": [SMALL, DOUBLED] * 20})
    mapped = corpus.map(add, batched=True, batch_size=7, num_proc=num_proc)
    assert list(mapped["text"]) == ["m + n < 10", "double m < n"] * 20
    assert list(uncast.fingerprint(corpus["goal"])) == uncast.fingerprint([SMALL, DOUBLED]) * 20


def test_the_examples_of_the_manual_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert doctest.testmod(uncast) == (0, 3)
    failed, attempted = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert attempted and not failed


def test_audit_has_findings_for_every_text():
    results = uncast.audit(["(m n : ℕ) : 3 ∣ m - n", "(m n : ℕ) (h : n ≤ m) : 3 ∣ m - n", None])
    kinds = [[finding["kind"] for finding in result["findings"]] for result in results]
    assert kinds == [["subtraction", "counterexample"], ["counterexample"], []]
    assert [result["status"] for result in results] == ["ok", "ok", "error"]
    assert set(results[0]["findings"][0]) <= set(typing.get_type_hints(uncast.Finding))
