"""The points of a sweep or a plot at which a step behind a result fails."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial

import numpy as np
from sympy import Expr, S, Symbol, false, true

from derive.language import Reason
from derive.model.judging.claims import Nearness
from derive.model.judging.screens import screen
from derive.model.judging.spot_check import caveat
from derive.model.judging.supports import Support
from derive.model.judging.verification import JudgedStep
from derive.numeric.balls.enclosures import Point
from derive.numeric.exports.arguments import exact_number
from derive.proof.verdict import Verdict
from derive.sheets.grids import Mask, Reals, holds

# So few points are sooner looked at one by one than cleared by a proof.
_FEW = 300


class Watch:
    """Narrows the valid points to those at which the claims hold, and keeps the first fault of each claim."""

    def __init__(self, point: Point, swept: Symbol) -> None:
        self._point, self._swept = point, swept
        self._faults: dict[Support, JudgedStep] = {}
        self._screen = cache(partial(screen, known={*point, swept}))
        self._fails = lru_cache(maxsize=20_000)(self._examine)

    @property
    def refuted(self) -> list[JudgedStep]:
        return [each for each in self._faults.values() if each.verdict is Verdict.REFUTED]

    @property
    def causes(self) -> list[Reason]:
        """Why points were left out."""
        return [caveat(each) for each in self._faults.values() if each.verdict is not Verdict.ROUNDING]

    @property
    def warnings(self) -> list[Reason]:
        return [caveat(each) for each in self._faults.values() if each.verdict is Verdict.ROUNDING]

    def in_floats(self, supports: Sequence[Support], x: Reals, valid: Mask) -> Mask:
        return self._narrowed(supports, x, lambda at: exact_number(f"{x.flat[at]:.15g}"), valid)

    def exactly(self, supports: Sequence[Support], points: Sequence[Expr], valid: Mask, digits: int) -> Mask:
        return self._narrowed(supports, np.array(points, float), points.__getitem__, valid, digits)

    def _narrowed(
        self, supports: Sequence[Support], x: Reals, exact: Callable[[int], Expr], valid: Mask, digits: int = 15
    ) -> Mask:
        valid = valid.copy()
        for support in supports:
            is_warning = isinstance(support.claim, Nearness)
            if self._swept not in support.symbols:
                valid &= not self._fails(support, self._point.get(self._swept, S.One), digits) or is_warning
            elif not (is_warning and support in self._faults):
                suspects = self._suspects(support, x, valid, digits)
                for at in _failing(suspects, partial(self._fails, support, digits=digits), exact):
                    if is_warning:
                        break
                    valid.flat[at] = False
        return valid

    def _suspects(self, support: Support, x: Reals, valid: Mask, digits: int) -> list[int]:
        condition = self._screen(support) if x.size > _FEW else false
        if condition is true:
            return []
        condition = condition if digits <= 15 else false  # Floats cannot clear more digits than they have.
        suspects: list[int] = np.flatnonzero(valid & ~holds(condition, {self._swept: x}, self._point)).tolist()
        return suspects

    def _examine(self, support: Support, value: Expr, digits: int) -> bool:
        if fault := support.fault({**self._point, self._swept: value}, digits):
            self._faults.setdefault(support, fault)
        return fault is not None


def _failing(places: Sequence[int], fails: Callable[[Expr], bool], exact: Callable[[int], Expr]) -> Iterator[int]:
    """A failure is slow to establish, so a long run of them is crossed in leaps. No place passes unseen."""
    at = run = 0
    while at < len(places):
        leap = min(run // 3, len(places) - 1 - at)
        if fails(exact(places[at + leap])):
            yield from places[at : at + leap + 1]
            at, run = at + leap + 1, run + leap + 1
        else:
            at, run = at + (not leap), run // 2 if leap else 0
