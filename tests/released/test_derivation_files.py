"""Derivation files written for a release keep their results and verdicts. Never edit or reformat them."""

import ast
import json
import re
from pathlib import Path

import pytest

import derive
from tests.released import record

HERE = Path(__file__).parent
FILES = sorted(HERE.glob("*/derivations/*.py"))


@pytest.mark.parametrize("file", FILES, ids=lambda path: f"{path.parents[1].name}/{path.stem}")
def test_a_released_file_keeps_its_outcome_and_its_sheets(file):
    released = json.loads((file.parents[1] / "outcomes.json").read_text(encoding="utf-8"))[file.name]
    d = derive.load(file)
    assert record.outcome(d) == released

    figures = len(re.findall(r"\bd\.(?:plot|smith|field|schematic)\(", file.read_text(encoding="utf-8")))
    latex, html = d.latex(digits=4, decimal_comma=True), d.html(digits=4, constants="classical", fragment=True)
    assert latex.rstrip().endswith(r"\end{document}")
    assert ("<math" in html, html.count("<svg")) == (True, figures)


def test_the_files_use_every_step_with_every_option():
    used = {
        (node.func.attr, keyword)
        for file in FILES
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and ast.unparse(node.func.value) == "d"
        for keyword in [None, *(each.arg for each in node.keywords)]
    }
    calls = json.loads((HERE / "0.1.0" / "interface.json").read_text(encoding="utf-8"))["calls"]
    for step in record.METHODS[: record.METHODS.index("evaluate")]:
        options = ast.parse(f"def f{calls[f'Derivation.{step}']}: ...").body[0].args.kwonlyargs
        assert {(step, None), *((step, each.arg) for each in options)} <= used
