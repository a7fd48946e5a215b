"""Past a limit one formula is refused, and the rest is checked."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from derive import DeriveError, check
from derive.checking import checker
from tests.checking.planted import stuck_on


def nested(depth):
    return r"\frac{1}{1+" * depth + "1" + "}" * depth


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("1+" * 25_001 + "1 = 3", "at most 50000 characters"),
        (nested(45) + " = 1", "at most 40 deep"),
        ("(" * 5000 + "1" + ")" * 5000 + " = 1", "at most 40 deep"),
        ("9" * 4001 + " = 1", "at most 4000 digits"),
        ("1e100001 = 1", "beyond"),
        ("9^{9^{9^9}} = 1", "beyond"),
        ("20001! = 1", "beyond"),
        (r"\again = 1", "expands without end"),
        (r"\begin{pmatrix}" + "1&" * 12 + r"1\end{pmatrix} = 1", "at most 12"),
    ],
    ids=lambda text: text[:20],
)
def test_past_a_limit(formula, cause):
    refused, last = check(f"\\def\\again{{1\\again}}\n\n${formula}$\n\n$1 + 1 = 3$").links
    assert (refused.verdict, last.verdict) == ("unreadable", "refuted")
    assert cause in refused.judgement.message


@pytest.mark.parametrize(
    "formula",
    [
        nested(39) + " = 0.618034",
        "9" * 3999 + " + 1 = 10^{3999}",
        "19999!/19998! = 19999",
        "(1 + 10^{-50})^{10^{50}} = 2.718",
    ],
    ids=lambda text: text[:20],
)
def test_within_the_limits(formula):
    assert check(f"${formula}$").links[0].judgement.holds


def test_a_text_that_is_too_long_is_refused():
    with pytest.raises(DeriveError, match="at most 20,000,000"):
        check(" " * 20_000_001)


def test_definitions_that_double_at_each_line_end_undecided():
    lines = ["a0 = x", *(f"a{n + 1} = (a{n} + 1)*(a{n} + 2)" for n in range(40)), "y = a40 + 0 = x + 1"]
    assert check("\n".join(lines)).links[-1].verdict == "undecided"


@pytest.mark.parametrize("in_thread", [False, True])
def test_a_link_that_runs_on_is_undecided_and_the_rest_is_checked(monkeypatch, in_thread):
    monkeypatch.setattr(checker, "rule_on", partial(stuck_on, 1))
    monkeypatch.setattr(checker, "LINK_SECONDS", 2)
    text = "a = 2\n2 + 2 = 4\nb = 3a = 7"
    with ThreadPoolExecutor() as pool:
        report = pool.submit(check, text).result() if in_thread else check(text)
    assert [link.verdict for link in report.links] == ["given", "undecided", "given", "refuted"]
    assert report.links[1].judgement.message == "no answer within 2 s"
