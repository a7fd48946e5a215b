"""Waves and stairs that never come to rest on the way to a limit. A sequence would miss their worst places."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

import sympy as sp
from flint import acb, arb
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from derive.errors import EvaluationError
from derive.numeric.balls.enclosures import Point, ball_frame, enclose_all, precision
from derive.numeric.graphs.graph import variable
from derive.numeric.graphs.lowering import lower
from derive.proof.analysis.courses import Trend, trend_of
from derive.proof.conditions import symbols_of
from derive.proof.edges import CIRCULAR
from derive.proof.outside import opened
from derive.runtime.budget import Deadline

_LADDER = (30, 60, 120)
_STEPS = [sp.Rational(1009, 1013) / 10**power for power in _LADDER]
_BITS = 2000
_PIECES = {1: 48, 2: 12}  # How finely a turn is cut, by the number of phases.
_WITH_POLES = (sp.gamma, sp.factorial, sp.loggamma, sp.polygamma, sp.zeta)


def fails_at_some_phase(gap: sp.Expr, small: sp.Symbol, point: Point, deadline: Deadline) -> bool:
    """Whether the gap has restless parts, and is not seen to die away for all of their phases at once."""
    freeing = _Freeing(small, point, deadline)
    freed = freeing.freed(opened(gap, small))
    if not (phases := list(freeing.phases.values())):
        return False
    for pieces in dict.fromkeys((1, _PIECES.get(len(phases), 1))):
        with suppress(EvaluationError), precision(_BITS):
            bounds = [max(_bounds(freed, phases, pieces, {**point, small: step}, deadline)) for step in _STEPS]
            if bounds[-1] < arb(10) ** -_LADDER[-1] and bounds[-1] <= bounds[0]:
                return False
            if trend_of(list(map(acb, bounds)), _LADDER)[0] in (Trend.VANISHES, Trend.CREEPS):
                return False
    return True


def at_one_phase(body: sp.Expr, small: sp.Symbol, point: Point, deadline: Deadline) -> sp.Expr | None:
    """With its restless parts held still, or None if it has none. If it has a limit, this has the same."""
    freeing = _Freeing(small, point, deadline)
    freed = freeing.freed(opened(body, small))
    return freed.xreplace(dict.fromkeys(freeing.phases.values(), sp.Rational(1, 12))) if freeing.phases else None


def _bounds(gap: sp.Expr, phases: list[sp.Symbol], pieces: int, point: Point, deadline: Deadline) -> Iterator[arb]:
    """Its largest size on each of the boxes that cover all phases."""
    frame, node = ball_frame(point, _BITS, deadline), lower(gap)
    shares = [acb((arb(k) / pieces).union(arb(k + 1) / pieces)) for k in range(pieces)]
    for box in product(shares, repeat=len(phases)):
        deadline.check()
        value = frame.at(dict(zip(map(variable, phases), box, strict=True))).value(node)
        yield value.abs_upper() if value.is_finite() else arb.pos_inf()


class _Freeing:
    """Puts a symbol between 0 and 1 for each share of a turn or of a stair that does not settle."""

    def __init__(self, small: sp.Symbol, point: Point, deadline: Deadline) -> None:
        self._small, self._point, self._deadline = small, point, deadline
        self.phases: dict[sp.Basic, sp.Symbol] = {}

    def freed(self, part: sp.Basic) -> sp.Basic:
        if self._small not in symbols_of(part) or not part.args or isinstance(part, sp.Integral | sp.Sum | sp.Product):
            return part
        if isinstance(part, sp.Mod):
            return self.freed(part.args[1] * sp.frac(part.args[0] / part.args[1], evaluate=False))
        inner = [self.freed(each) for each in part.args]
        if (found := self._restless(part, inner)) is not None:
            return found
        if tuple(inner) == part.args:
            return part
        return part.func(*inner, evaluate=False) if isinstance(part, sp.Function) else part.func(*inner)

    def _restless(self, part: sp.Basic, inner: list[sp.Expr]) -> sp.Expr | None:
        z, freed = part.args[-1], inner[-1]
        if isinstance(part, sp.Pow):
            if z.is_real and self._small not in symbols_of(z):
                return None
            z, freed = z * sp.log(part.base, evaluate=False), freed * sp.log(inner[0], evaluate=False)
        if isinstance(part, sp.Pow | sp.exp | HyperbolicFunction) and self._runs_on(_im(z)):
            function = sp.exp if isinstance(part, sp.Pow) else part.func
            return function(_re(freed) + 2 * sp.pi * sp.I * self._phase(_im(z)), evaluate=False)
        if isinstance(part, (*CIRCULAR, sp.sinc)) and self._runs_on(_re(z)):
            angle = 2 * sp.pi * self._phase(z) + sp.I * _im(freed)
            return sp.sin(angle, evaluate=False) / freed if part.func is sp.sinc else part.func(angle, evaluate=False)
        if isinstance(part, sp.besselj | sp.bessely) and self._runs_on(_re(z)):  # Its leading form far out.
            angle = 2 * sp.pi * self._phase(part) + sp.I * _im(freed)
            return sp.sqrt(2 / (sp.pi * freed)) * sp.cos(angle, evaluate=False)
        if isinstance(part, sp.floor | sp.ceiling | sp.frac) and self._runs_on(z):
            share = self._phase(part)
            return {sp.floor: freed - share, sp.ceiling: freed + share, sp.frac: share}[part.func]
        if isinstance(part, _WITH_POLES) and self._runs_on(sp.Min(_re(z), 0, evaluate=False)):
            return part / sp.sin(2 * sp.pi * self._phase(part))
        return None

    def _phase(self, key: sp.Basic) -> sp.Symbol:
        return self.phases.setdefault(key, sp.Dummy(real=True))

    def _runs_on(self, angle: sp.Expr) -> bool:
        """Whether it is not seen to settle."""
        try:
            first, second, third = (
                enclose_all([angle], {**self._point, self._small: step}, _BITS, self._deadline)[0] for step in _STEPS
            )
        except EvaluationError:
            return True
        with precision(_BITS):
            last = third - second
            stands = last.contains(0) and last.rad() < arb(10) ** -_LADDER[-1]
            return not (stands or abs(last) < abs(second - first) * 0.75)


def _re(z: sp.Expr) -> sp.Expr:
    return sp.re(z, evaluate=False)


def _im(z: sp.Expr) -> sp.Expr:
    return sp.im(z, evaluate=False)
