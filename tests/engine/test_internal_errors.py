"""An error of our own costs one verdict, and is never taken for a claim that could not be decided."""

import json

import pytest
from click.testing import CliRunner
from sympy import Symbol, gamma

from derive import Derivation, DeriveError, load
from derive.cli.verify import command
from derive.model.formulas.symbolic import carry_out
from derive.model.steps.statements import Holds
from derive.runtime.faults import RAISE

FILE = """
from derive import derivation

@derivation
def trial(d):
    a = d.given("a", "2")
    d.holds(a**2 + 1 > a)
    d.equal((a + 1) ** 2, a**2 + {} * a + 1)
    d.result("y", a, printed="2")
"""


def typo(*_, **__):
    return None.free_symbols


@pytest.fixture
def as_for_a_user(monkeypatch):
    monkeypatch.delenv(RAISE)


@pytest.fixture
def faulty_judge(monkeypatch):
    monkeypatch.setattr("derive.proof.judge.judge_relation", typo)


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "trial.py").write_text(FILE.format(2))
    return path


def test_the_tests_fail_on_it(faulty_judge, file):
    with pytest.raises(AttributeError):
        load(file).verify()


def test_the_other_steps_are_still_judged(faulty_judge, as_for_a_user, file):
    verification = load(file).verify(60)
    assert [each.verdict for each in (*verification.steps, *verification.printed)] == [
        "unreadable",
        "proved",
        "confirmed",
    ]
    assert "internal error" in verification.steps[0].judgement.message
    assert not verification.ok


def test_it_may_arise_while_a_step_states_its_claims(monkeypatch, as_for_a_user, file):
    monkeypatch.setattr(Holds, "claims", typo)
    assert [step.verdict for step in load(file).verify(60).steps] == ["unreadable", "proved"]


def test_it_may_arise_at_a_printed_answer(monkeypatch, as_for_a_user, file):
    monkeypatch.setattr("derive.proof.printed.judge_printed", typo)
    verification = load(file).verify(60)
    assert (verification.printed[0].verdict, verification.ok) == ("unreadable", False)


def test_it_reaches_a_derivation_that_uses_the_result(faulty_judge, as_for_a_user, file):
    d = Derivation("user")
    d.use(load(file), "y", a=3)
    assert [step.verdict for step in d.verify(60).steps] == ["unreadable"]


def test_a_sheet_says_so(faulty_judge, as_for_a_user, file):
    assert "not judged: internal error" in load(file).html()


@pytest.mark.parametrize(("factor", "second", "status"), [(2, "proved", 2), (3, "refuted", 1)])
def test_the_command_exits_with_2_unless_something_is_refuted(
    faulty_judge, as_for_a_user, file, factor, second, status
):
    file.write_text(FILE.format(factor))
    run = CliRunner().invoke(command, [str(file), "--json", "--jobs", "1"])
    (report,) = json.loads(run.stdout)["derivations"]
    assert ([step["verdict"] for step in report["steps"]], run.exit_code) == (["unreadable", second], status)
    assert "internal error" in run.stderr
    assert "trial.py:7: unreadable: internal error" in CliRunner().invoke(command, [str(file), "--jobs", "1"]).stdout


def test_only_a_refusal_of_sympy_passes_for_no_closed_form():
    x = Symbol("x")
    assert carry_out(gamma, x, x) is None
    with pytest.raises(TypeError):
        carry_out(len, x)


def test_one_that_arises_while_a_derivation_is_written_is_not_the_authors(monkeypatch, as_for_a_user, file):
    monkeypatch.setattr("derive.proof.dimensions._Walk", None)
    with pytest.raises(DeriveError, match=r"trial.py:6: internal error"):
        load(file)
