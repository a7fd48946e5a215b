"""A claim tried at sampled points, in ball arithmetic. Only balls that do not overlap refute it."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import sympy as sp
from flint import acb, arb

from derive.budget import Deadline
from derive.errors import EvaluationError, OutOfTime
from derive.numeric.balls import enclose_all, precision
from derive.numeric.digits import holds
from derive.numeric.nodes import NthLowest, Root, SystemRoot
from derive.proof.algebra import is_zero
from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import parts
from derive.proof.hints import common_slip
from derive.proof.instances import Instance, holds_any, instances
from derive.proof.prover.signsets import SIGNS_OF
from derive.proof.sampling import Point, Sampler
from derive.proof.verdict import Judgement, Verdict
from derive.proof.witness import ball_texts, point_text, where

_GLANCE_BITS = 128


@dataclass(frozen=True)
class Effort:
    """How many points to try, how many must agree, and how closely to look."""

    glance: int
    points: int
    corners: int
    enough: int
    bits: int
    most_bits: int


_CHEAP = Effort(glance=4, points=48, corners=120, enough=8, bits=600, most_bits=40_000)
_COSTLY = Effort(glance=2, points=12, corners=12, enough=5, bits=256, most_bits=1500)


class Refuted(Exception):
    def __init__(self, judgement: Judgement) -> None:
        self.judgement = judgement


def is_costly(expression: sp.Basic) -> bool:
    endless = holds_any(expression, sp.Sum, sp.Product) and sp.oo in parts(expression)
    return endless or holds_any(expression, sp.Integral, Root, SystemRoot, NthLowest)


class Trial:
    """Its methods raise `Refuted`. `obstacle` says why a side could not be evaluated, if it could not."""

    def __init__(self, left: sp.Expr, sign: str, right: sp.Expr, domain: Domain, deadline: Deadline) -> None:
        self._sign, self._wanted, self._deadline = sign, SIGNS_OF[sign], deadline
        self._instances = instances(left, right)
        whole = sp.Tuple(left, right) if sign == "==" else sp.Eq(left, right, evaluate=False)
        self._effort = _COSTLY if is_costly(whole) else _CHEAP
        self._sampler = Sampler([whole], domain, deadline)
        self._stream = self._sampler.points()
        self._shown = symbols_of(whole)
        self._has_one_point = not self._shown and len(self._instances) == 1
        self._margins: list[tuple[float, Point]] = []
        self._sides_taken: set[int] = set()
        self.points: list[Point] = []
        self._failures = 0
        self.valued = 0
        self.agreed = 0
        self.obstacle = ""

    @property
    def _hopeless(self) -> bool:
        return self._failures >= 4 and not self.valued

    def glance(self) -> None:
        """A few points, which is all that most false claims survive."""
        for point in islice(self._stream, 3 * self._effort.glance):
            self.points.append(point)
            for instance in self._instances[:2]:
                self.valued += self._compare(instance, point, _GLANCE_BITS) is not None
            if self.valued >= self._effort.glance or self._hopeless:
                return

    def confirms(self) -> bool:
        """Whether it holds at enough points, each seen closely enough that no term is lost in rounding."""
        effort, first = self._effort, list(self.points)
        if self._hopeless:
            return False
        with suppress(OutOfTime):
            corners = islice(chain.from_iterable(map(self._sampler.corners, first[:2])), effort.corners)
            self._examine(chain(first, corners))
            self._examine(islice(self._stream, effort.points))
            if self.agreed < effort.enough:
                self._examine(islice(self._stream, 3 * effort.points))
            if self._sign != "==":
                self._descend()
            if self._sign == "!=" and self._sides_taken not in ({1}, {-1}) and not self._has_one_point:
                self.obstacle = "the sides may meet between the sampled points"
                return False
            if self._sampler.is_partial:
                self.obstacle = "not every solution of the conditions could be sampled"
                return False
            return self.agreed >= (1 if self._has_one_point else effort.enough)
        self.obstacle = f"no answer within {self._deadline.seconds:g} s"
        return False

    def _examine(self, points: Iterable[Point]) -> None:
        for index, point in enumerate(points):
            self._deadline.check()
            for instance in self._instances if not self._shown else [self._instances[index % len(self._instances)]]:
                self.agreed += self._agrees_closely(instance, point) * (1 if self._shown else 3)

    def _agrees_closely(self, instance: Instance, point: Point) -> bool:
        gap = self._compare(instance, point, _GLANCE_BITS)
        if gap is not None and not gap.contains(0):
            return True
        smallest, spread = self._range_of_sizes(instance, point)
        bits = self._effort.bits + 2 * spread
        gap = self._compare(instance, point, min(bits, self._effort.most_bits))
        if gap is None or bits > self._effort.most_bits:
            return gap is not None and (gap.is_zero() or not gap.contains(0))
        tight = bool(gap.rad() < arb(2) ** (smallest - self._effort.bits // 3))
        return not gap.contains(0) or (tight and 0 in self._wanted)

    def _range_of_sizes(self, instance: Instance, point: Point) -> tuple[int, int]:
        """log2 of the smallest quantity in the claim, and how many bits lie between it and the largest."""
        every = parts(sp.Tuple(instance.left, instance.right))
        terms = [each for part in every if part.is_Add or part.is_Function for each in part.args]
        terms = [each for each in dict.fromkeys(terms) if isinstance(each, sp.Expr) and symbols_of(each) <= set(point)]
        terms = [each for each in terms if not is_costly(each)]
        sizes = [0, *(-each.q.bit_length() for each in every if each.is_Rational)]
        saturating = {part.args[0]: part for part in every if isinstance(part, sp.tanh | sp.coth | sp.erf | sp.erfc)}
        with suppress(EvaluationError, OutOfTime):
            for term, ball in zip(terms, enclose_all(terms, point, _GLANCE_BITS, self._deadline), strict=True):
                if ball.is_finite() and not ball.contains(0):
                    sizes.append(size := _log2(ball))
                    if term in saturating:
                        sizes.append(-(4 << min(max(size, 0) * (2 if "erf" in str(saturating[term].func) else 1), 30)))
        return min(sizes), max(sizes) - min(sizes)

    def _balls(self, instance: Instance, point: Point, bits: int) -> list[acb] | None:
        try:
            balls = enclose_all([instance.left, instance.right], point, bits, self._deadline.share(0.3))
        except (EvaluationError, OutOfTime) as error:
            late = isinstance(error, OutOfTime)
            self.obstacle = self.obstacle or ("a side takes too long to evaluate" if late else str(error))
            self._failures += 2 if late else 1
            return None
        return balls if all(ball.is_finite() for ball in balls) else None

    def _compare(self, instance: Instance, point: Point, bits: int) -> acb | None:
        """left - right, or None if a side has no value here."""
        if (balls := self._balls(instance, point, bits)) is None:
            return None
        with precision(bits):
            gap = balls[0] - balls[1]
            sign = 1 if gap.real > 0 else -1 if gap.real < 0 else 0
            if self._sign == "==":
                fails = not gap.contains(0)
            elif not gap.imag.contains(0):
                fails = self._sign != "!="
                self._sides_taken.add(0)
            elif sign:
                fails = sign not in self._wanted
                self._sides_taken.add(sign)
                self._margins.append((float(abs(gap) / (abs(balls[0]) + abs(balls[1]))), point))
            else:
                fails = 0 not in self._wanted and (gap.is_zero() or self._sides_meet(instance, point))
        if fails:
            raise Refuted(self._refutation(instance, point, balls))
        return gap

    def _sides_meet(self, instance: Instance, point: Point) -> bool:
        with suppress(EvaluationError, OutOfTime):
            equal = sp.Eq(instance.left, instance.right, evaluate=False)
            return holds(equal, point, is_zero=is_zero, deadline=self._deadline.share(0.2)) is True
        return False

    def _descend(self) -> None:
        """Look for a failure of an inequality by walking downhill from where it came closest."""
        starts = sorted(self._margins, key=lambda each: each[0])
        for margin, point in starts[:: max(1, len(starts) // 4)][:4] if self._effort is _CHEAP else []:
            spread = 1.0
            for _ in range(14):
                self._margins = []
                for each in self._sampler.near(point, spread):
                    self._compare(self._instances[0], each, _GLANCE_BITS)
                best = min(self._margins, key=lambda each: each[0], default=(math.inf, point))
                margin, point, spread = (*best, spread) if best[0] < margin else (margin, point, spread / 3)

    def _refutation(self, instance: Instance, point: Point, balls: list[acb]) -> Judgement:
        witness = point_text({symbol: point[symbol] for symbol in point if symbol in self._shown}) | instance.chosen
        values = ball_texts(*balls)
        message = f"{where(witness)}the left side is {values[0]} and the right side is {values[1]}"
        hint = ""
        if self._sign == "==":
            pairs: list[Any] = [balls]
            with suppress(OutOfTime):
                pairs += [self._balls(instance, each, _GLANCE_BITS) for each in islice(self._stream, 2)]
            unequal = [pair for pair in pairs if pair and not pair[0].overlaps(pair[1])]
            hint = common_slip([(complex(left), complex(right)) for left, right in unequal])
        return Judgement(Verdict.REFUTED, message, hint, witness=witness, values=values)


def _log2(ball: acb) -> int:
    mantissa, exponent = abs(ball).upper().man_exp()
    return int(exponent + mantissa.bit_length())
