"""What the pages of `compare` and `bench` show, once their scripts have run. `UNCAST` names the command."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest
import quickjs

HERE = Path(__file__).parent
RULES = ["--rules", "examples/rules/Lemmas.lean", "examples/rules/Goals.lean"]


@pytest.fixture
def page(tmp_path):
    def tree(*words):
        path = tmp_path / "page.html"
        subprocess.run([os.environ.get("UNCAST", "uncast"), *words, "--html", path], cwd=HERE.parents[1])
        data, script = re.findall(r"<script[^>]*>(.*?)</script>", path.read_text(), re.S)
        browser = quickjs.Context()
        browser.set("data", data)
        browser.eval((HERE / "document.js").read_text())
        browser.eval(script)
        return json.loads(browser.eval("JSON.stringify(root)"))

    return tree


def text(node):
    return "".join(map(text, node["children"])) if isinstance(node, dict) else str(node)


def elements(node, tone=None):
    """Each element, with the colour that it inherits."""
    tone = next((name for name in node["classes"] if name in ("good", "bad", "fair", "poor")), tone)
    yield node, tone
    for child in node["children"]:
        if isinstance(child, dict):
            yield from elements(child, tone)


def tones_of_marked_casts(tree):
    return {tone for node, tone in elements(tree) if node["tag"] == "mark" and "↑" in text(node)}


@pytest.mark.parametrize("sides", [[], ["--left", "staged", "--right", "egraph"]])
def test_the_extra_casts_of_the_worse_side_are_red(page, sides):
    assert tones_of_marked_casts(page("compare", *sides, "examples/Goals.lean")) == {"bad"}


@pytest.mark.parametrize("change", [["--plus", "examples/rules/Sub.lean"], ["--minus", "ennreal_add"]])
def test_the_extra_casts_of_the_worse_rule_set_are_red(page, change):
    assert tones_of_marked_casts(page("bench", *change, *RULES)) == {"bad"}


@pytest.mark.parametrize("command", ["compare", "bench"])
def test_a_page_names_its_corpus(page, command):
    assert "3 goals of examples/rules/Goals.lean" in text(page(command, *RULES))


def test_a_bar_follows_the_figure_that_it_shows(page):
    plots = [node for node, _ in elements(page("bench", *RULES)) if "plotted" in node["classes"]]
    assert {tuple(child["classes"][0] for child in plot["children"]) for plot in plots} == {("figure", "bar")}


def test_code_in_a_message_shows_without_backticks(page):
    refused = ["--rules", "examples/rules/Lemmas.lean", "tests/cases/corpus/rows.in/mixed.jsonl"]
    for tree, words in [(page("bench", *RULES), "through -"), (page("compare", *refused), "with --field")]:
        assert words in text(tree) and "`" not in text(tree)
