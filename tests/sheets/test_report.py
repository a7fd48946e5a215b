import pytest

from derive.checking.report import Link, Report
from derive.errors import InputError
from derive.proof.verdict import Judgement, Verdict
from derive.sheets.report import report_html, write_report

SCRIPT = "<script>alert(1)</script>"
WRONG = Judgement(Verdict.REFUTED, "the left side is 0.5, not 0.6", slip="a slip in the last digit")
REPORT = Report(
    f"{SCRIPT}.md",
    (
        Link(3, 9, "1/3 + 1/6", "1/2", Judgement(Verdict.PROVED), "=", r"\frac{1}{3} + \frac{1}{6}", r"\frac{1}{2}"),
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
