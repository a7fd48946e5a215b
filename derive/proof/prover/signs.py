"""Proofs of signs and inequalities, at the points of a domain where the expression has a value."""

from contextlib import suppress

from sympy import Expr, arg, atan2, log

from derive.errors import OutOfTime
from derive.proof.conditions import bearing_on
from derive.proof.domain import Domain
from derive.proof.edges import holds_any
from derive.proof.prover.attempts import attempts
from derive.proof.prover.field import Pole
from derive.proof.prover.signsets import NEGATIVE, NONZERO, POSITIVE, ZERO, Signs, side
from derive.proof.prover.translation import Translator
from derive.proof.prover.vanishing import vanishes
from derive.runtime.budget import Deadline


def sign_of(expr: Expr, domain: Domain, deadline: Deadline) -> int | None:
    """1 or -1 if the expression is proved to be positive or negative."""
    for sign, wanted in ((1, POSITIVE), (-1, NEGATIVE)):
        if proves_sign(expr, wanted, domain, deadline):
            return sign
    return None


def proves_sign(expr: Expr, wanted: Signs, domain: Domain, deadline: Deadline) -> bool:
    """Whether it is proved to have one of these signs. It must be real, unless it need only differ from zero."""

    def goal(translate: Translator) -> bool:
        case, value = translate.case, translate(expr)
        if not value.is_real and case.is_split(value):
            value, imaginary = value.parts()
            if wanted == NONZERO and not all(0 in case.oracle.of(part) for part in (value, imaginary)):
                return True
            if not vanishes(case, imaginary.top):
                return False
        if not value.is_real or case.plan.revised:
            return False
        if 0 in wanted and case.oracle.side(value) == side(wanted) is not None:
            return True
        if (signs := case.oracle.of(value)) <= wanted:
            return True
        return wanted >= ZERO and vanishes(case, value.top) if signs & wanted else False

    jumps = holds_any(expr, arg, atan2, log)
    conditions = bearing_on([expr], domain)
    with suppress(Pole, OutOfTime):
        return any(
            each.shows(goal, deadline, exact=0 not in wanted or jumps)
            for each in attempts([expr], conditions, quick=False)
        )
    return False
