"""An error of our own never passes for `undecided`."""

from functools import partial

import pytest

from derive import check
from derive.checking import checker
from derive.runtime.faults import RAISE
from tests.checking.planted import with_typo

TEXT = "1 + 1 = 3\ny = (a + b)^2 = a^2 + 2ab + b^2"


def test_it_fails_the_tests(monkeypatch):
    monkeypatch.setattr(checker, "rule_on", partial(with_typo, False))
    with pytest.raises(TypeError):
        check(TEXT)


def test_a_user_sees_it_and_the_rest_is_checked(monkeypatch):
    monkeypatch.setattr(checker, "rule_on", partial(with_typo, True))
    report = check(TEXT)
    assert [link.verdict for link in report.links] == ["unreadable", "given", "proved"]
    assert not report.ok
    assert "internal error" in report.summary
    assert "derive/checking/claims/numbers.py" in report.links[0].judgement.message


def test_one_in_the_casting_of_roles_costs_only_its_formula(monkeypatch):
    monkeypatch.delenv(RAISE)
    monkeypatch.setattr("derive.working.casting._restatement", None)
    report = check("a = 2\na = 1 + 1\n2 + 2 = 5")
    assert [(link.verdict, link.is_internal_error) for link in report.links] == [
        ("given", False),
        ("unreadable", True),
        ("refuted", False),
    ]
