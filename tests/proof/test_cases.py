"""The judge against a table of one-line claims."""

from pathlib import Path

import pytest
import sympy as sp

from derive.numeric import nodes
from derive.proof.domain import Domain
from derive.proof.judge import judge_equal, judge_relation
from derive.proof.prover.algebra import proves_equal
from derive.proof.verdict import Observation, Proof
from derive.runtime.budget import Deadline

NAMES = {
    **{name: sp.Symbol(name, positive=True) for name in "abcd"},
    **{name: sp.Symbol(name, real=True) for name in "xyt"},
    **{name: sp.Symbol(name) for name in "zw"},
    **{name: sp.Symbol(name, integer=True, positive=True) for name in "nk"},
    **{name: sp.Function(name) for name in "fg"},
    **{name: getattr(nodes, name) for name in ("Root", "BesselZero", "BesselPrimeZero")},
    "m": sp.Symbol("m", integer=True),
}
LINES = [line for line in Path(__file__).with_name("cases.txt").read_text().splitlines() if not line.startswith("#")]
EVIDENCE = {"proved": Proof, "confirmed": Observation, "refuted": Observation, "undecided": type(None)}
PATIENT = 120


def read(line):
    """The verdict, the sides of an equation or else the relation, and the domain."""
    verdict, claim, *conditions = line.split(" | ")
    sides = [sp.sympify(side, NAMES, rational=True) for side in claim.split(" = ")]
    return verdict, sides, Domain(sp.sympify(f"({conditions[0]},)", NAMES, rational=True) if conditions else ())


@pytest.mark.parametrize("line", LINES, ids=lambda line: line[:100])
def test_verdict(line):
    verdict, sides, domain = read(line)
    judgement = (judge_equal if len(sides) == 2 else judge_relation)(*sides, domain, seconds=PATIENT)
    assert judgement.verdict == verdict, judgement.message
    assert isinstance(judgement.evidence, EVIDENCE[verdict])


# The prover leaves out exact half turns, where the judge samples instead. It takes integrals and sums as they stand.
FALSE = [line for line in LINES if line.startswith("refuted") and " = " in line and "x >= -pi" not in line]


@pytest.mark.parametrize("line", [line for line in FALSE if "Integral" not in line and "Sum" not in line])
def test_the_prover_alone_proves_nothing_false(line):
    _, sides, domain = read(line)
    assert not proves_equal(*sides, domain, Deadline(PATIENT))
