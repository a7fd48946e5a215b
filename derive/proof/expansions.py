"""Is a sum of powers the start of a function's expansion, with a remainder of the order that is stated?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import sympy as sp

from derive.language import Reason
from derive.proof.analysis.limits import without_limits
from derive.proof.domain import Domain
from derive.proof.judge import judge_equal, within_budget
from derive.proof.verdict import Judgement, Verdict
from derive.runtime.budget import Deadline

_SECONDS = 3.0
_MOST_ORDERS = 16


@dataclass(frozen=True)
class Approach:
    """The variable `x` tends to a `point`, which may be ∞."""

    x: sp.Symbol
    point: sp.Expr

    @property
    def small(self) -> sp.Expr:
        return 1 / self.x if self.point == sp.oo else self.x - self.point

    def order(self, term: sp.Expr) -> sp.Expr | None:
        """The power of the small quantity that a term is a multiple of."""
        step = sp.Dummy(positive=True)
        moved = term.xreplace({self.x: 1 / step if self.point == sp.oo else self.point + step})
        size, power = sp.factor_terms(moved).as_coeff_exponent(step)
        return power if power.is_Rational and not size.has(step) else None

    def limit(self, expression: sp.Expr) -> sp.Limit:
        is_one_sided = self.point == sp.oo or any(
            not power.exp.is_Integer and power.base == self.x for power in expression.atoms(sp.Pow)
        )
        return sp.Limit(expression, self.x, self.point, "+" if is_one_sided else "+-")


def approaches(terms: Sequence[sp.Expr]) -> Iterator[Approach]:
    """Those under which each term is a power of the small quantity, and the last is smaller than all before it."""
    if not terms:
        return
    last = terms[-1]
    symbols = list(sp.ordered(last.free_symbols))
    shifts = [part for part in sp.ordered(last.atoms(sp.Add)) if len(part.args) == 2]
    shifted = [Approach(x, x - shift) for shift in shifts for x in symbols if not (x - shift).has(x)]
    for each in (*(Approach(x, sp.S.Zero) for x in symbols), *shifted, *(Approach(x, sp.oo) for x in symbols)):
        orders = [order for term in terms if (order := each.order(term)) is not None]
        if len(orders) == len(terms) and all(a <= b for a, b in pairwise(orders)):
            yield from [each] if orders[0] < orders[-1] or (len(terms) == 1 and orders[0] != 0) else []


def judge_expansion(left: sp.Expr, right: sp.Expr, approach: Approach, order: sp.Expr, *, is_bound: bool) -> Judgement:
    """Do the sides differ by less than this order of the small quantity? If it `is_bound`, by that order at most?"""
    gap, small = left - right, approach.small
    if not is_bound or not order.is_Integer:
        found = judge_equal(approach.limit(gap / small**order), 0, seconds=_SECONDS)
        if found.holds or is_bound:
            return found if found.holds else Judgement(Verdict.UNDECIDED, Reason("dots.order_unsettled"))
    elif (size := _value(approach.limit(gap / small**order))) is not None:
        return judge_equal(approach.limit(gap / small**order), size, seconds=_SECONDS)
    return _first_difference(left, right, approach, order - is_bound)


def _first_difference(left: sp.Expr, right: sp.Expr, approach: Approach, last: sp.Expr) -> Judgement:
    """The refutation at the lowest order whose coefficients differ."""
    terms = sp.Add.make_args(sp.expand(left + right, multinomial=False))
    first = min(filter(None, map(approach.order, terms)), default=0)
    for order in (last - back for back in reversed(range(min(int(last - min(first, 0)) + 1, _MOST_ORDERS)))):
        power = approach.small**order
        limit = approach.limit((left - right) / power)
        if (size := _value(limit)) is None:
            break
        if size != 0 and (found := judge_equal(limit, 0, seconds=_SECONDS)).verdict is Verdict.REFUTED:
            term = str(sp.factor(size) * power).replace("**", "^")
            return replace(found, reason=Reason("dots.term_differs", term=term), slip=None)
    return Judgement(Verdict.UNDECIDED, Reason("dots.order_unsettled"))


def _value(limit: sp.Limit) -> sp.Expr | None:
    """If it is finite."""
    found: list[sp.Expr] = []

    def work_out(deadline: Deadline) -> Judgement:
        found.append(without_limits(limit, Domain(), deadline, []))
        return Judgement(Verdict.GIVEN)

    within_budget(work_out, _SECONDS)
    return next((each for each in found if not each.has(sp.oo, -sp.oo, sp.zoo, sp.nan, sp.Limit)), None)
