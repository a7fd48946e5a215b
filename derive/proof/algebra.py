"""Proofs of equality. They are generic: they speak of the points where both sides have a value."""

from contextlib import suppress
from typing import Any

from sympy import Expr, S

from derive.budget import Deadline
from derive.errors import OutOfTime
from derive.proof.conditions import bearing_on
from derive.proof.domain import Domain
from derive.proof.prover.attempts import attempts
from derive.proof.prover.field import Pole
from derive.proof.prover.translation import Translator
from derive.proof.prover.vanishing import vanishes


def proves_equal(left: Expr, right: Expr, domain: Domain, deadline: Deadline) -> bool:
    """False means only that no proof was found in time."""
    with suppress(Pole, OutOfTime):
        return shows_equal(left, right, domain, deadline)
    return False


def is_zero(number: Expr, deadline: Deadline) -> bool:
    """Whether a number has a value, and that value is exactly zero."""
    return not number.free_symbols and proves_equal(number, S.Zero, Domain(), deadline)


def shows_equal(left: Any, right: Any, domain: Domain, deadline: Deadline) -> bool:
    """Like `proves_equal`, but it raises `OutOfTime`, and `Pole` if a side has no value anywhere."""
    conditions = bearing_on([left, right], domain)
    for attempt in attempts([left, right], conditions, bare=True):
        thorough = attempt.conditions is conditions

        def goal(translate: Translator, thorough: bool = thorough) -> bool:
            gap = translate(left) - translate(right)
            return gap.is_zero or (thorough and not translate.case.plan.revised and vanishes(translate.case, gap.top))

        if attempt.shows(goal, deadline):
            return True
    return False
