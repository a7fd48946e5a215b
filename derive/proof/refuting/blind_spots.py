"""The search for places that the samples have missed: dips of an inequality, unseen kinks and unseen steps."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

import sympy as sp
from flint import acb, arb
from sympy.core.relational import Relational

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.enclosures import enclose_all, precision
from derive.proof.analysis.inequalities import along
from derive.proof.conditions import in_order, symbols_of
from derive.proof.edges import STAIRS, parts, switches
from derive.proof.prover.signs import proves_sign
from derive.proof.prover.signsets import NONNEGATIVE, NONZERO, side
from derive.proof.refuting.outskirts import exact_near
from derive.proof.refuting.sampling import Point
from derive.proof.refuting.sides import CHEAP, GLANCE_BITS, Comparison

_KINKS = (sp.Abs, sp.sign, sp.Heaviside, sp.Max, sp.Min, Relational)
_MOST_LINES = 4


class Doubts(Comparison):
    def _doubt(self) -> Reason | None:
        """Why agreement at the points examined so far is not enough."""
        if self._sign != "==" and (dip := self._seek_failure()):
            return dip
        if self.agreed and (unseen := self._unseen_side() or self._unseen_step()):
            return unseen
        if self._sign == "!=" and self._sides_taken not in ({1}, {-1}) and not self._has_one_point:
            return Reason("trial.may_meet")
        return Reason("trial.solutions_missed") if self._sampler.is_partial else None

    def _seek_failure(self) -> Reason | None:
        """Walk downhill from where an inequality came closest to failing, and search lines. Name any doubt."""
        instance = self._instances[0]
        sign = side(self._wanted) or max(self._sides_taken, default=1)
        high, low = (instance.left, instance.right)[::sign]
        self._descend(high, low)
        for x in in_order(self._shown)[:_MOST_LINES]:
            found = along(high - low, x, self.points[0], self._domain, self._deadline)
            place = found.touches if found.negative is None and 0 not in self._wanted else found.negative
            if place is not None:
                self._examine(self._sampler.valid(self.points[0] | {x: each} for each in exact_near(place)))
                beside = (self.points[0] | {x: sp.Rational(place * factor)} for factor in (1 - 1e-6, 1 + 1e-6))
                if all(map(self._sampler.admits, beside)):
                    return Reason("trial.may_meet_near", name=str(x), place=place)
        return Reason("trial.every_length") if self._sampler.counters else None

    def _unseen_side(self) -> Reason | None:
        """Look for the other side of each switch that was seen from one only. Name a kink that may have one."""
        instance = self._instances[0]
        for part in parts(sp.Tuple(instance.left, instance.right)):
            for inner, level in switches(part):
                if not (symbols_of(inner) | symbols_of(level)) <= self._shown or (inner.is_nonnegative and level == 0):
                    continue
                seen = {margin > 0 for point in self._examined if (margin := self._margin(inner, level, point))}
                if len(seen) != 1 or isinstance(part, sp.Eq | sp.Ne):
                    continue
                high, low = (inner, level) if seen == {True} else (level, inner)
                if proves_sign(high - low, NONNEGATIVE, self._domain, self._deadline.share(0.2)):
                    continue
                if not self._descend(high, low) and isinstance(part, _KINKS):
                    return Reason("trial.unseen_side", high=str(high), low=str(low), part=str(part))
        return None

    def _unseen_step(self) -> Reason | None:
        """Name a jump that the symbols can cross, but on which no point has fallen."""
        for part in parts(self._whole):
            if isinstance(part, STAIRS) and symbols_of(part) and symbols_of(part) <= self._shown:
                inner = part.args[0] / sp.Mul(*part.args[1:])
                if all(each.is_integer for each in symbols_of(inner)):
                    is_seen = all(each.is_Rational for each in parts(inner) if each.is_number)
                else:
                    is_seen = any(ball.contains_integer() for ball in self._values(inner))
                    is_seen |= len({str(ball.real.floor()) for ball in self._values(inner)}) < 2
                if not is_seen:
                    return Reason("trial.unseen_jump", part=str(part))
            elif isinstance(part, sp.sign | sp.Heaviside | Relational) and part is not self._whole:
                ((inner, level),) = switches(part)
                if not symbols_of(part) <= self._shown or all(each.is_integer for each in symbols_of(part)):
                    continue
                signs = {(ball.real > 0) - (ball.real < 0) for ball in self._values(inner - level)}
                if signs == NONZERO and not proves_sign(inner - level, NONZERO, self._domain, self._deadline):
                    return Reason("trial.unseen_switch", inner=str(inner), level=str(level))
        return None

    def _values(self, expression: sp.Expr) -> Iterator[acb]:
        for point in self._examined:
            with suppress(EvaluationError):
                if (ball := enclose_all([expression], point, GLANCE_BITS, self._deadline)[0]).rad() < 1e-20:
                    yield ball

    def _margin(self, high: sp.Expr, low: sp.Expr, point: Point) -> float | None:
        """How far one real value is above another, relative to the terms that make them up."""
        terms = [*sp.Add.make_args(high), *sp.Add.make_args(-low)]
        with suppress(EvaluationError), precision(GLANCE_BITS):
            balls = enclose_all(terms, point, GLANCE_BITS, self._deadline)
            gap = sum(balls, acb(0))
            if gap.is_finite() and gap.imag.contains(0) and not gap.real.contains(0):
                return float(gap.real / (sum(map(abs, balls), arb(0)) if len(set(terms) - {0}) > 1 else 1))
        return None

    def _descend(self, high: sp.Expr, low: sp.Expr) -> bool:
        """Whether a walk downhill finds a point where `high` is below `low`. The claim is tried along the way."""

        def rated(points: Iterable[Point]) -> list[tuple[float, Point]]:
            pairs = ((self._margin(high, low, point), point) for point in points)
            return sorted(((margin, point) for margin, point in pairs if margin is not None), key=lambda pair: pair[0])

        starts = rated(self._examined) if self._effort is CHEAP else []
        for margin, point in starts[: len(starts) // 2 + 1 : len(starts) // 6 + 1]:
            spread, steps = 1.0, 0
            while margin > 0 and spread > 1e-7 and (steps := steps + 1) < 240 // (len(self._shown) + 5):
                best = rated(self._sampler.near(point, spread, symbols_of(high) | symbols_of(low)))
                margin, point, spread = (
                    (*best[0], spread) if best and best[0][0] < margin else (margin, point, spread / 4)
                )
            self._examine([point, *islice(self._sampler.near(point, spread * 4, self._shown), 8)])
            if margin < 0:
                return True
        return False
