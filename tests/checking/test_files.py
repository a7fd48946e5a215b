"""The same working in every form of file, long documents in parts, and the reports on included files."""

import io
import json
from pathlib import Path

import pytest

from derive import DeriveError, check, check_files
from derive.checking.files import check_opened, open_text, parts_of
from derive.cli import main
from derive.documents.chains import split_chains
from derive.runtime.faults import RAISE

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
        "1 proved; 1 of 1 step checked",
        "not checked: this is not a Jupyter notebook",
        "not checked: this is not a text file",
        "1 refuted; 1 of 1 step checked",
        "not checked: cannot be read: No such file or directory",
    ]


def test_parts_of_a_long_document_keep_the_data_of_their_section():
    padding = "Words. " * 1200
    problems = [f"Problem {n}. b = {n}\n\n{padding}\n\ny = a*b = {7 * n + (n == 5)}\n" for n in range(1, 9)]
    manuscript = open_text("\n".join(["# Sheet\n\na = 7\n", *problems]), "long.md")
    [report] = check_opened([manuscript], jobs=2)
    assert len(parts_of(manuscript)) > 3
    claims = [link.verdict.value for link in report.links if link.left == "a*b"]
    assert claims == ["proved"] * 4 + ["refuted"] + ["proved"] * 3
    assert len(report.links) == 1 + 3 * 8


BOOK = {
    "main.tex": "$b = 3$\n\\input{parts/data}\n$y = \\twice{a} + b = 8$\n\\input{lost}\n",
    "parts/data.tex": "\\newcommand{\\twice}[1]{2 #1}\n\n\n\n$a = 2$\n\\input{parts/sum}",
    "parts/sum.tex": "$z = a + b = 5$",
}


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def files(texts):
        for name, text in texts.items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text)

    return files


@pytest.fixture
def run(capsys):
    def status_and_output(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["check", *arguments])
        return stop.value.code, capsys.readouterr().out

    return status_and_output


def test_each_link_is_listed_under_its_own_file(write):
    write(BOOK)
    [report] = check_files(["main.tex"])
    assert [(file.path, file.included_by, verdicts(file)) for file in (report, *report.included)] == [
        ("main.tex", "", [(1, "given"), (3, "given"), (3, "refuted")]),
        ("parts/data.tex", "main.tex", [(5, "given")]),
        ("parts/sum.tex", "parts/data.tex", [(1, "given"), (1, "proved")]),
    ]
    assert (report.links[-1].uses, report.links[-1].uses_elsewhere) == ((1,), (("parts/data.tex", 5),))
    assert report.summary == "1 proved, 1 refuted, 4 given; 2 of 4 steps checked; 1 included file was not read"


def test_the_terminal_and_json_name_the_files(write, run):
    write(BOOK)
    status, out = run("main.tex")
    assert status == 1
    assert "main.tex:4:1: notice: 'lost' was not read: there is no such file\n" in out
    assert "    uses line: 1\n    uses: parts/data.tex:5\n" in out
    first, *others = json.loads(run("main.tex", "--json")[1])["files"]
    assert [(each["path"], each["included_by"]) for each in others] == [
        ("parts/data.tex", "main.tex"),
        ("parts/sum.tex", "parts/data.tex"),
    ]
    assert first["links"][-1]["uses_elsewhere"] == [{"path": "parts/data.tex", "line": 5}]
    assert [(notice["line"], notice["column"]) for notice in first["notices"]] == [(4, 1)]


def test_a_slip_in_an_included_file_fails_the_document_and_a_notice_does_not(write, run):
    write({"a.tex": r"\input{slip}", "slip.tex": "\n$1 + 1 = 3$", "b.tex": r"\input{lost} $1 + 1 = 2$"})
    slipped, noticed = check_files(["a.tex", "b.tex"])
    assert (slipped.ok, noticed.ok, run("a.tex")[0], run("b.tex")[0]) == (False, True, 1, 0)
    assert slipped.findings()[0].startswith("slip.tex:2:8: refuted")


def test_unseen_text_may_have_changed_the_data_or_hold_a_part_of_a_formula():
    assert check(r"$a = 2$ \input{lost} $y = a + 1 = 5$", path="a.tex").links[-1].verdict == "undecided"
    assert check(r"$2 \input{lost} + 1 = 3$", path="a.tex").links[-1].verdict == "unreadable"


@pytest.mark.parametrize("paths", [["."], ["parts/sum.tex", "main.tex", "parts/../parts/data.tex", "z.tex"]])
def test_an_included_file_is_not_reported_again(write, paths):
    write(BOOK | {"z.tex": ""})
    assert [report.path for report in check_files(paths, jobs=1)] == ["main.tex", "z.tex"]


def test_of_files_in_a_circle_one_is_checked(write):
    write({"a.tex": "$1 + 1 = 3$", "b.tex": r"\input{c}", "c.tex": r"\input{b} \input{a}"})
    assert [(report.path, report.ok) for report in check_files(["."])] == [("b.tex", False)]


def test_a_text_reads_files_only_where_it_is_told(write, run, monkeypatch):
    text = "\\input{data}\n$y = a + 1 = 5$"
    write({"data.tex": "$a = 2$", "main.tex": "", "inner/main.tex": text.replace("data", "../data")})
    assert [check(text, **where).ok for where in ({}, {"path": "unsaved.tex"})] == [True, True]
    assert [check(text, **where).ok for where in ({"root": "."}, {"path": "main.tex"})] == [False, False]
    assert "--root" in check(text).notices[0].message
    assert [check_files(["inner"], root=root)[0].ok for root in (None, ".")] == [True, False]
    for flags, status in (([], 0), (["--root", "."], 1)):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        assert (run("-", *flags)[0], run("inner/main.tex", *flags)[0]) == (status, status)
    with pytest.raises(DeriveError, match="not a folder"):
        check(text, root="data.tex")


def test_workers_read_no_file(write):
    padding = "Words. " * 3000
    write({"main.tex": r"\input{part}\input{part}", "part.tex": f"\\section{{A}} {padding}\n$1 + 1 = 3$"})
    manuscript = open_text(Path("main.tex").read_text(), "main.tex")
    Path("part.tex").unlink()
    [report] = check_opened([manuscript], jobs=2)
    assert verdicts(report.included[0]) == [(2, "refuted")] * 2


@pytest.fixture
def faulty_reader(monkeypatch):
    def split(tokens):
        return tokens.misspelt if tokens[0].text == "7" else split_chains(tokens)

    monkeypatch.setattr("derive.documents.document.split_chains", split)


def test_an_internal_error_fails_the_tests(faulty_reader):
    with pytest.raises(AttributeError):
        check("$7 = 7$")


def test_an_internal_error_costs_a_user_one_formula(write, run, faulty_reader, monkeypatch):
    monkeypatch.delenv(RAISE)
    write({"a.md": "$7 = 7$\n\n$1 + 1 = 2$", "b.md": "$1 + 1 = 3$"})
    [report] = check_files(["a.md"])
    assert [(link.verdict, link.is_internal_error) for link in report.links] == [
        ("unreadable", True),
        ("proved", False),
    ]
    assert not report.ok
    assert "internal error" in report.summary and "internal error" in report.as_json()["error"]
    assert report.findings()[0].startswith("a.md:1:4: internal error")
    assert (run("a.md")[0], run("a.md", "b.md", "--jobs", "1")[0]) == (2, 1)


def test_an_internal_error_outside_any_formula_is_named_as_one(write, monkeypatch):
    monkeypatch.delenv(RAISE)
    monkeypatch.setattr("derive.documents.document.passages", lambda text, delimited: text.misspelt)
    write({"a.md": "$1 + 1 = 2$"})
    assert check_files(["a.md"])[0].summary.startswith("not checked: internal error")
