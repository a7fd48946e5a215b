"""An error of our own is raised, and never passes for a missing proof. A failure of sympy's is only that."""

import pytest
import sympy as sp

from derive.proof import hints, proving
from derive.proof.analysis import antiderivatives, limits
from derive.proof.judge import judge_equal
from derive.proof.outside import ask_sympy
from derive.proof.prover import algebra
from derive.proof.refuting import sides
from derive.runtime.budget import Deadline, run_limited

x = sp.Symbol("x", real=True)
PATIENT = 120
ARCTANGENT = (sp.Integral(1 / (1 + x**2), (x, 0, 1)), sp.pi / 4)


@pytest.fixture(autouse=True)
def sound_worker():
    """A worker that was forked after a fault is planted would keep it for later tests."""
    run_limited(abs, 0, seconds=PATIENT)


def misspelt(*arguments):
    return arguments.lenght


def with_wrong_value(*arguments):
    return int("one")


def with_no_formula(*arguments):
    return sp.Eq(arguments[0], "0")


def beyond_sympy(*arguments):
    return sp.Poly(sp.sin(x) + x, x)


@pytest.mark.parametrize(("fault", "error"), [(misspelt, AttributeError), (with_wrong_value, ValueError)])
@pytest.mark.parametrize(
    ("module", "name", "claim"),
    [
        (antiderivatives, "_integrated", ARCTANGENT),  # This and the next are called in a worker.
        (limits, "one_sided_limit", (sp.Limit(sp.sin(x) / x, x, 0), 1)),
        (algebra, "vanishes", (sp.atan(sp.S.Half) + sp.atan(sp.S.One / 3), sp.pi / 4)),
        (proving, "follows_by_induction", ARCTANGENT),
        (sides, "enclose_all", (x, x + 1)),
        (hints, "_candidates", (x, -x)),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_planted_fault_comes_out(monkeypatch, module, name, claim, fault, error):
    monkeypatch.setattr(module, name, fault)
    with pytest.raises(error):
        judge_equal(*claim, seconds=PATIENT)


def test_handing_sympy_what_is_no_formula_is_our_fault():
    with pytest.raises(Exception, match="SympifyError"):
        ask_sympy(with_no_formula, x, x, deadline=Deadline(PATIENT))


def test_a_failure_of_sympy_costs_only_the_proof(monkeypatch):
    monkeypatch.setattr(antiderivatives, "_integrated", beyond_sympy)
    assert judge_equal(*ARCTANGENT, seconds=PATIENT).verdict == "confirmed"


def test_a_formula_that_sympy_cannot_rebuild_has_no_answer():
    unordered = sp.Lt(sp.I, 0, evaluate=False)
    assert ask_sympy(sp.simplify, None, unordered, deadline=Deadline(PATIENT)) is None


@pytest.mark.parametrize(("right", "written"), [(1e300, 1e-300), (1e-300, 1e300), (1, 0), (0, 1), (1, float("nan"))])
def test_values_too_far_apart_have_no_slip(right, written):
    assert hints.slip(right, written, 1e-3) is None
