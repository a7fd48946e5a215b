import pytest

from derive.checking.report import Link, Notice, Report
from derive.errors import InputError
from derive.language import Reason
from derive.proof.verdict import Judgement, Proof, Verdict, proved
from derive.sheets.report import report_html, write_report

SCRIPT = "<script>alert(1)</script>"
WRONG = Judgement(Verdict.REFUTED, "the left side is 0.5, not 0.6", slip="a slip in the last digit")
REPORT = Report(
    f"{SCRIPT}.md",
    (
        Link(3, 9, "1/3 + 1/6", "1/2", proved(Proof.PROVER), "=", r"\frac{1}{3} + \frac{1}{6}", r"\frac{1}{2}"),
        Link(3, 15, "1/2", "0.6", WRONG, "=", r"\frac{1}{2}", "0.6"),
        Link(4, 1, f'"{SCRIPT}', "x", Judgement(Verdict.UNREADABLE, SCRIPT), "=", "", rf"\text{{{SCRIPT} &#60;b}}"),
        Link(5, 1, "as typed", "y", Judgement(Verdict.GIVEN), "=", r"\left( \frac{", "y"),
    ),
)


def test_a_report_typesets_marks_and_explains(tmp_path, browse):
    write_report([REPORT, Report("empty.md"), Report("lost.md", error="no such file")], tmp_path / "report.html")
    found = browse(
        (tmp_path / "report.html").read_text(encoding="utf-8"),
        375,
        """{
            marks: [...document.querySelectorAll('.mark')].map(each => each.textContent),
            fractions: document.querySelectorAll('mfrac').length,
            scripts: document.querySelectorAll('script, b').length,
            text: document.body.innerText,
        }""",
    )
    assert found["marks"] == ["✓ proved", "refuted", "unreadable", "given"]
    assert (found["fractions"], found["scripts"]) == (3, 0)
    for text in (WRONG.message, WRONG.hint, f"{SCRIPT}.md", "as typed", "no claims found", "no such file"):
        assert text in found["text"]


def test_a_notebook_gets_one_element_and_no_script():
    assert not any(tag in report_html(REPORT) for tag in ("<html", "<script"))


def test_a_report_is_html(tmp_path):
    with pytest.raises(InputError, match=r"\.html"):
        write_report([REPORT], tmp_path / "report.pdf")


def test_included_files_and_notices_have_their_places():
    link = Link(7, 1, "a", "b", WRONG, uses_elsewhere=(("main.tex", 2),))
    notice = Notice(4, 1, Reason("inclusion.missing", name=SCRIPT))
    included = Report("part.tex", (link,), notices=(notice,), included_by="main.tex"), Report("macros.sty")
    page = report_html(Report("main.tex", included=included))
    places = [page.index(text) for text in ("<h2>part.tex", "line 4", "no such file", "line 7", "main.tex:2")]
    assert places == sorted(places)
    assert "<script" not in page and "macros.sty" not in page


def test_a_fault_of_ours_in_typesetting_is_not_hidden(monkeypatch):
    monkeypatch.setattr("derive.sheets.report.mathml", lambda latex, display: latex.misspelt)
    with pytest.raises(AttributeError):
        report_html(REPORT)
