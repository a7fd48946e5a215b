"""The same working in every form of file, and long documents in parts."""

import json

import pytest

from derive import check, check_files
from derive.checking.files import check_parts, parts_of

WORKING = "Résumé\n\nx = 1.5 - 2.25 = -0.75\nθ = 30° × 2 = 70°\nC = 2 µF × 3 = 6 µF\n"
VERDICTS = [(3, "given"), (3, "proved"), (4, "given"), (4, "refuted"), (5, "given"), (5, "proved")]


def verdicts(report):
    return [(link.line, link.verdict.value) for link in report.links]


def checked(path, data):
    path.write_bytes(data)
    [report] = check_files([path])
    return report


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(tmp_path, encoding, ending):
    text = WORKING.replace("\n", ending).replace("θ", "t")
    assert verdicts(checked(tmp_path / "a.md", text.encode(encoding))) == VERDICTS


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "cp866"])
def test_cyrillic_code_pages(tmp_path, encoding):
    text = "Найдём напряжение.\n\nU = 2 мА * 3 кОм = 6 мВ\n"
    assert verdicts(checked(tmp_path / "a.txt", text.encode(encoding))) == [(3, "given"), (3, "refuted")]


@pytest.mark.parametrize(("plain", "typed"), [(" ", "\u00a0"), (" ", "\u2009"), ("-", "−"), ("-", "–"), (".", ",")])
def test_typography(plain, typed):
    assert verdicts(check(WORKING.replace(plain, typed))) == VERDICTS


def test_a_notebook_is_checked_in_its_markdown_cells_at_the_lines_of_the_file(tmp_path):
    cells = [
        {"cell_type": "markdown", "source": ["$a = 2$\n"]},
        {"cell_type": "code", "source": ["1 + 1 = 3"]},
        {"cell_type": "markdown", "source": ["Then\n", "$y = 3a = 7$"]},
    ]
    text = json.dumps({"cells": cells}, indent=1)
    [wrong] = [link for link in checked(tmp_path / "a.ipynb", text.encode()).links if link.verdict == "refuted"]
    lines = text.splitlines()
    assert "3a = 7" in lines[wrong.line - 1]
    assert ["a = 2" in lines[line - 1] for line in wrong.uses] == [True]


def test_a_bad_file_costs_only_itself(tmp_path):
    for name, data in {"a.md": b"1 + 1 = 2", "b.ipynb": b"{", "c.txt": b"\0\1\0\0\2\3", "d.tex": b"$1+1=3$"}.items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "e.py").write_text("1 + 1 = 3")
    reports = check_files([tmp_path, tmp_path / "missing.md"])
    assert [report.summary for report in reports] == [
        "1 proved",
        "not checked: this is not a Jupyter notebook",
        "not checked: this is not a text file",
        "1 refuted",
        "not checked: cannot be read: No such file or directory",
    ]


def test_parts_of_a_long_document_keep_the_data_of_their_section():
    padding = "Words. " * 1200
    problems = [f"Problem {n}. b = {n}\n\n{padding}\n\ny = a*b = {7 * n + (n == 5)}\n" for n in range(1, 9)]
    parts = parts_of("long.md", "\n".join(["# Sheet\n\na = 7\n", *problems]))
    [report] = check_parts(parts, jobs=2)
    assert len(parts) > 3
    claims = [link.verdict.value for link in report.links if link.left == "a*b"]
    assert claims == ["proved"] * 4 + ["refuted"] + ["proved"] * 3
    assert len(report.links) == 1 + 3 * 8
