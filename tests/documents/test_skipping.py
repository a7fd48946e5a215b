"""What is not read, though it may hold working, is named in the summary."""

import json

import pytest
from click.testing import CliRunner

import derive
from derive.cli.check import command


def notebook(*cells):
    return json.dumps({"cells": [{"cell_type": kind, "source": source} for kind, source in cells]}, indent=1)


@pytest.mark.parametrize(
    ("text", "kind", "line"),
    [
        ("Sums\n\n```text\nfirst\n6 * 7 = 41\n```", "code", 5),
        ("Sums\n\n    6 * 7 = 41", "code", 3),
        ("So `6*7 = 41` here.", "code", 1),
        ("<!--\n$\\frac{a}{b} = c$\n-->", "comment", 2),
        ("Sums %% 6 + 7 = 12 %%", "comment", 1),
        ("![](https://latex.codecogs.com/svg.image?x%5E2)", "picture", 1),
        ("![6 * 7 = 41](scan.png)", "picture", 1),
        ("<math><mn>1</mn><mo>=</mo><mn>2</mn></math>", "picture", 1),
        ("{{< include _part.qmd >}}", "inclusion", 1),
        ("```{include} part.md\n```", "inclusion", 1),
        ("![[Other note]]", "inclusion", 1),
    ],
)
def test_what_looks_like_working_is_named(text, kind, line):
    report = derive.check(text)
    assert [(each["kind"], each["line"]) for each in report.as_json()["skipped"]] == [(kind, line)]
    assert report.summary.startswith("no claims found; skipped 1 ")
    assert report.findings() == []
    assert report.findings(everything=True)[0].startswith(f"<text>:{line}:")


@pytest.mark.parametrize(
    "text",
    [
        "```python\nx = 2 * 3\nplot(x * 2 + 1, lw=2)\nassert x + 1 == 7\na[i + 1] = 2\nx += 1\n```",
        "```c\nfor (i = 0; i < n - 1; j = 2) {}\n```",
        "<!-- to do: a figure -->",
        "![The circuit](circuit.png) ![[photo.jpg]]",
        "~~1 + 1 = 3~~",
    ],
)
def test_an_ordinary_document_has_a_plain_summary(text):
    report = derive.check(f"{text}\n\n2 + 2 = 4")
    assert report.summary == "1 proved; 1 of 1 step checked"
    assert "skipped" not in report.as_json()


def test_working_in_a_comment_of_latex():
    report = derive.check("% a remark\n% $6 \\cdot 7 = 41$\n$2 + 2 = 4$", path="a.tex")
    assert report.summary == "1 proved; 1 of 1 step checked; skipped 1 comment that looks like working"


def test_the_files_of_a_folder(tmp_path):
    for name in ("a.qmd", "b.Rmd", "b.pdf", "c.docx", "d.png", ".e.rst"):
        (tmp_path / name).write_text("2 + 2 = 4")
    run = CliRunner().invoke
    found = json.loads(run(command, [str(tmp_path), "--json", "--jobs", "1"]).stdout)
    assert [file["path"] for file in found["files"]] == [str(tmp_path / "a.qmd"), str(tmp_path / "b.Rmd")]
    assert found["skipped"] == [str(tmp_path / "c.docx")]
    remark = f"skipped 1 file of another format: {tmp_path / 'c.docx'}"
    assert remark in run(command, [str(tmp_path), "--jobs", "1", "-o", str(tmp_path / "report.html")]).stdout
    assert remark in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("left_open", ["```\nprint(1)", "$$ a", "<!-- b", "%% c", "It costs $a", "1 +"])
def test_a_cell_hides_nothing_of_the_next(left_open):
    text = notebook(("markdown", left_open), ("markdown", "$$6 + 7 = 12$$ --> %%"))
    assert [link.verdict for link in derive.check(text, path="a.ipynb").links] == ["refuted"]


def test_each_finding_has_the_line_of_its_own_cell():
    same = ["Sum\n", "1 + 1 = 3"]
    text = notebook(("code", same), ("markdown", same), ("markdown", []), ("markdown", same))
    lines = [number for number, line in enumerate(text.split("\n"), 1) if "1 + 1" in line]
    assert [link.line for link in derive.check(text, path="a.ipynb").links] == lines[1:]


def test_the_strings_of_a_cell_are_one_text():
    text = notebook(("markdown", ["6 * 1", "1 = 66"]), ("code", ["%%latex\n", "$2 + 2 = 5$"]))
    assert [link.verdict for link in derive.check(text, path="a.ipynb").links] == ["proved", "refuted"]
