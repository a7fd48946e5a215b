"""Proofs of equality. They are generic: they speak of the points where both sides have a value."""

from collections.abc import Sequence
from contextlib import suppress

from sympy import Expr, S, Symbol

from derive.errors import OutOfTime
from derive.proof.conditions import bearing_on
from derive.proof.domain import Domain
from derive.proof.prover.attempts import attempts
from derive.proof.prover.field import Pole
from derive.proof.prover.series import Expansion, TooShort
from derive.proof.prover.translation import Translator
from derive.proof.prover.vanishing import vanishes
from derive.runtime.budget import Deadline

# The root of the small number in which to expand, and how many terms to take.
_EXPANSIONS = ((1, 2), (1, 4), (2, 4), (1, 7), (2, 9), (1, 12), (6, 14))


def proves_equal(left: Expr, right: Expr, domain: Domain, deadline: Deadline) -> bool:
    """False means only that no proof was found in time."""
    with suppress(Pole, OutOfTime):
        return shows_equal(left, right, domain, deadline)
    return False


def is_zero(number: Expr, deadline: Deadline) -> bool:
    """Whether a number has a value, and that value is exactly zero."""
    return not number.free_symbols and proves_equal(number, S.Zero, Domain(), deadline)


def shows_equal(left: Expr, right: Expr, domain: Domain, deadline: Deadline) -> bool:
    """Like `proves_equal`, but it raises `OutOfTime`, and `Pole` if a side has no value anywhere."""

    def goal(translate: Translator) -> bool:
        gap, plan = translate(left) - translate(right), translate.case.plan
        return gap.is_zero or (plan.thorough and not plan.revised and vanishes(translate.case, gap.top))

    conditions = bearing_on([left, right], domain)
    return any(attempt.shows(goal, deadline) for attempt in attempts([left, right], conditions, quick=True))


def is_negligible(error: Expr, beside: Sequence[Expr], small: Symbol, domain: Domain, deadline: Deadline) -> bool:
    """Whether, as `small` falls to zero, the error's series starts later than that of each other expression."""

    def goal(translate: Translator) -> bool:
        for root, length in _EXPANSIONS:
            with suppress(TooShort):
                expand = Expansion(translate, small, root, length)
                others = [expand.trimmed(expand(each)) for each in beside]
                rest = expand.trimmed(expand(error))
                if all(each.terms for each in others) and rest.start > max(each.start for each in others):
                    return True
                if rest.terms or translate.case.plan.revised:
                    return False
        return False

    conditions = bearing_on([error, *beside], domain)
    with suppress(Pole):
        return any(each.shows(goal, deadline) for each in attempts([error], conditions, quick=False))
    return False
