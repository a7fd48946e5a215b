"""A claim tried at sampled points, in ball arithmetic. Only balls that do not overlap refute it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import sympy as sp
from flint import acb, arb
from sympy.core.relational import Relational

from derive.budget import Deadline
from derive.errors import EvaluationError, OutOfTime
from derive.numeric.balls import enclose_all, precision
from derive.numeric.digits import certify_all, holds
from derive.numeric.named import substitute
from derive.proof.algebra import is_zero
from derive.proof.conditions import in_order, symbols_of
from derive.proof.divergence import diverges
from derive.proof.domain import Domain
from derive.proof.edges import has_cut, holds_any, is_costly, parts, switches
from derive.proof.hints import common_slip
from derive.proof.inequalities import along
from derive.proof.instances import Instance, instances
from derive.proof.outskirts import exact_near, on_jumps, outskirts, whole_numbers
from derive.proof.prover.signsets import NONNEGATIVE, NONZERO, SIGNS_OF, side
from derive.proof.sampling import Point, Sampler
from derive.proof.signs import proves_sign
from derive.proof.verdict import Judgement, Verdict
from derive.proof.witness import ball_texts, point_text, where

_GLANCE_BITS = 128
_KINKS = (sp.Abs, sp.sign, sp.Heaviside, sp.Max, sp.Min, Relational)
_STAIRS = (sp.floor, sp.ceiling, sp.frac, sp.Mod)
_STEPS = (*_STAIRS, sp.sign, sp.Heaviside, sp.Piecewise)
_MOST_SNAPS = 8
_MOST_LINES = 4


@dataclass(frozen=True)
class Effort:
    """How many points to try, how many must agree, and how closely to look."""

    glance: int
    points: int
    corners: int
    enough: int
    glance_bits: int
    bits: int
    most_bits: int


_CHEAP = Effort(glance=4, points=48, corners=120, enough=8, glance_bits=128, bits=600, most_bits=40_000)
_COSTLY = Effort(glance=2, points=12, corners=12, enough=5, glance_bits=80, bits=200, most_bits=1500)


class Refuted(Exception):
    def __init__(self, judgement: Judgement) -> None:
        self.judgement = judgement


class Trial:
    """Its methods raise `Refuted`. `obstacle` says why a side could not be evaluated, if it could not."""

    def __init__(self, left: sp.Expr, sign: str, right: sp.Expr, domain: Domain, deadline: Deadline) -> None:
        self._sign, self._wanted, self._deadline = sign, SIGNS_OF[sign], deadline
        self._instances = instances(left, right)
        whole = sp.Tuple(left, right) if sign == "==" else sp.Eq(left, right, evaluate=False)
        self._whole = whole
        self._effort = _COSTLY if is_costly(whole) else _CHEAP
        self._sampler = Sampler([whole], domain, deadline)
        self._stream = self._sampler.points()
        self._shown = symbols_of(whole)
        self._has_one_point = not self._shown and len(self._instances) == 1
        self._domain = domain
        self._examined: list[Point] = []
        self._lopsided: list[tuple[str, Point]] = []
        self._sides_taken: set[int] = set()
        self.points: list[Point] = []
        self._divergence: Judgement | None = None
        self._failures = self._snaps = 0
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
                self.valued += self._compare(instance, point) is not None
            if self.valued >= self._effort.glance or self._hopeless:
                break

    def refute_if_divergent(self) -> None:
        """A side that diverges at some points limits the claim to the others. There must be others."""
        if self._divergence and not self.valued:
            self._examine(islice(self._stream, self._effort.points))
            if not self.agreed:
                raise Refuted(self._divergence)

    def jumps(self) -> None:
        """A proof may leave out a branch cut, as it does a pole. But on a cut both sides have a value."""
        if self.points and has_cut(self._whole):
            for point in islice(on_jumps(self._sampler, self._whole, self.points), self._effort.corners // 2):
                self._compare(self._instances[0], point, snaps=True)

    def corners(self) -> None:
        """The ends of ranges and the kinks, where an inequality that is strict elsewhere may fail."""
        for point in islice(self._sampler.corners(self.points[0], between=False), self._effort.corners // 4):
            self._compare(self._instances[0], point)

    @property
    def proviso(self) -> tuple[str, ...]:
        """If one side often lacks a value where the other has one, a confirmation holds only where it has."""
        places = {tuple(point.values()) for _, point in self._lopsided}
        if len(places) < (1 if self._divergence else max(2, len(self._examined) // 6)):
            return ()
        name, point = self._lopsided[0]
        there = where(self._witness(point))
        return (f"the {name} side has a value ({there}none was found)",)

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
            if self._shown:
                self._examine(islice(outskirts(self._sampler, self._whole, first), effort.corners))
                self.jumps()
            for point in islice(whole_numbers(self._sampler, self._whole, first[0]), 24 if effort is _COSTLY else None):
                self._compare(self._instances[0], point)
            if self._sign != "==" and (doubt := self._seek_failure()):
                self.obstacle = doubt
                return False
            if self.agreed and (unseen := self._unseen_side() or self._unseen_step()):
                self.obstacle = unseen
                return False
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
            self._examined.append(point)
            for instance in self._instances if not self._shown else [self._instances[index % len(self._instances)]]:
                self.agreed += self._agrees_closely(instance, point) * (1 if self._shown else 3)

    def _agrees_closely(self, instance: Instance, point: Point) -> bool:
        gap = self._compare(instance, point, snaps=True)
        if gap is not None and not gap.contains(0):
            return True
        if gap is None and self._effort is _COSTLY:
            return False
        smallest, spread = self._range_of_sizes(instance, point)
        bits = self._effort.bits + 2 * spread
        if self._has_one_point and not holds_any(self._whole, sp.Integral):
            self._compare(instance, point, 4000)  # There is time for a closer look.
        gap = self._compare(instance, point, min(bits, self._effort.most_bits))
        if gap is None or bits > self._effort.most_bits:
            return gap is not None and (gap.is_zero() or not gap.contains(0))
        tight = bool(gap.rad() < arb(2) ** (smallest - self._effort.bits // 3))
        return not gap.contains(0) or (tight and 0 in self._wanted)

    def _range_of_sizes(self, instance: Instance, point: Point) -> tuple[int, int]:
        """log2 of the smallest quantity in the claim, and how many bits lie between it and the largest."""
        every = parts(sp.Tuple(instance.left, instance.right))
        terms = [each for part in every if part.is_Add or part.is_Function for each in part.args]
        terms += [
            substitute(part.function, {part.limits[0][0]: end})
            for part in every
            if isinstance(part, sp.Sum | sp.Integral)
            for end in part.limits[0][1:]
            if end.is_Rational and (isinstance(part, sp.Integral) or abs(end) < 10**4)
        ]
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
        if self._divergence and self._diverges(instance, point):
            return None
        try:
            share = self._deadline.share(0.3 if self._examined else 0.15)
            balls = enclose_all([instance.left, instance.right], point, bits, share)
        except (EvaluationError, OutOfTime) as error:
            if self._diverges(instance, point):
                return None
            late = isinstance(error, OutOfTime)
            self.obstacle = self.obstacle or ("a side takes too long to evaluate" if late else str(error))
            self._failures += 2 if late else 1
            return None
        finite = [ball.is_finite() for ball in balls]
        if sum(finite) == 1 and not self._divergence and self._diverges(instance, point):
            return None
        if sum(finite) == 1 and (point in self.points or bits > _GLANCE_BITS or self._effort is _COSTLY):
            self._lopsided.append(("left" if finite[1] else "right", point))
        return balls if all(finite) else None

    def _diverges(self, instance: Instance, point: Point) -> bool:
        """Whether one side diverges where the other has a value. That refutes a claim about declared data."""
        sides = {"left": (instance.left, instance.right), "right": (instance.right, instance.left)}
        for name, (endless, other) in sides.items() if self._sign == "==" and not instance.chosen else ():
            with suppress(EvaluationError, OutOfTime):
                share = self._deadline.share(0.3)
                if diverges(endless, point, share) and (ball := enclose_all([other], point, 80, share)[0]).is_finite():
                    witness = self._witness(point)
                    values = ("divergent", *ball_texts(ball))[:: 1 if name == "left" else -1]
                    message = f"{where(witness)}the {name} side diverges"
                    found = Judgement(Verdict.REFUTED, message, witness=witness, values=values)
                    if self._domain.typical or not self._shown:
                        raise Refuted(found)
                    self._divergence = self._divergence or found
                    self._lopsided.insert(len(self._lopsided) if found is not self._divergence else 0, (name, point))
                    return True
        return False

    def _snapped(self, instance: Instance, point: Point, balls: list[acb]) -> list[acb]:
        """On a step or a branch cut a ball holds the values from both sides, and exact arithmetic must choose."""
        may_jump = holds_any(self._whole, *_STEPS) or has_cut(self._whole)
        if may_jump and self._snaps < _MOST_SNAPS and any(ball.rad() > (abs(ball) + 1) / 10**4 for ball in balls):
            self._snaps += 1
            with suppress(EvaluationError, OutOfTime):
                sides, share = [instance.left, instance.right], self._deadline.share(0.2)
                numbers = certify_all(sides, 20, point, is_zero=is_zero, deadline=share)
                if all(each.certified and not each.pole for each in numbers):
                    return [each.ball for each in numbers]
        return balls

    def _compare(self, instance: Instance, point: Point, bits: int = 0, snaps: bool = False) -> acb | None:
        """left - right, or None if a side has no value here."""
        bits = bits or self._effort.glance_bits
        if (balls := self._balls(instance, point, bits)) is None:
            return None
        balls = self._snapped(instance, point, balls) if snaps else balls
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

    def _seek_failure(self) -> str:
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
                    return f"the sides may meet near {x} = {place:.6g}"
        return "an inequality cannot be sampled for sums of every length" if self._sampler.counters else ""

    def _unseen_step(self) -> str:
        """Name a jump that the symbols can cross, but on which no point has fallen."""
        for part in parts(self._whole):
            if isinstance(part, _STAIRS) and symbols_of(part) and symbols_of(part) <= self._shown:
                inner = part.args[0] / sp.Mul(*part.args[1:])
                if all(each.is_integer for each in symbols_of(inner)):
                    is_seen = all(each.is_Rational for each in parts(inner) if each.is_number)
                else:
                    is_seen = any(ball.contains_integer() for ball in self._values(inner))
                    is_seen |= len({str(ball.real.floor()) for ball in self._values(inner)}) < 2
                if not is_seen:
                    return f"the claim could not be tried where {part} jumps"
            elif isinstance(part, sp.sign | sp.Heaviside | Relational) and part is not self._whole:
                ((inner, level),) = switches(part)
                if not symbols_of(part) <= self._shown or all(each.is_integer for each in symbols_of(part)):
                    continue
                signs = {(ball.real > 0) - (ball.real < 0) for ball in self._values(inner - level)}
                if signs == NONZERO and not proves_sign(inner - level, NONZERO, self._domain, self._deadline):
                    return f"the claim could not be tried where {inner} = {level}"
        return ""

    def _values(self, expression: sp.Expr) -> Iterator[acb]:
        for point in self._examined:
            with suppress(EvaluationError):
                if (ball := enclose_all([expression], point, _GLANCE_BITS, self._deadline)[0]).rad() < 1e-20:
                    yield ball

    def _unseen_side(self) -> str:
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
                    return f"it is not known whether {high} can be less than {low}, where {part} changes its form"
        return ""

    def _margin(self, high: sp.Expr, low: sp.Expr, point: Point) -> float | None:
        """How far one real value is above another, relative to the terms that make them up."""
        terms = [*sp.Add.make_args(high), *sp.Add.make_args(-low)]
        with suppress(EvaluationError), precision(_GLANCE_BITS):
            balls = enclose_all(terms, point, _GLANCE_BITS, self._deadline)
            gap = sum(balls, acb(0))
            if gap.is_finite() and gap.imag.contains(0) and not gap.real.contains(0):
                return float(gap.real / (sum(map(abs, balls), arb(0)) if len(set(terms) - {0}) > 1 else 1))
        return None

    def _descend(self, high: sp.Expr, low: sp.Expr) -> bool:
        """Whether a walk downhill finds a point where `high` is below `low`. The claim is tried along the way."""

        def rated(points: Iterable[Point]) -> list[tuple[float, Point]]:
            pairs = ((self._margin(high, low, point), point) for point in points)
            return sorted(((margin, point) for margin, point in pairs if margin is not None), key=lambda pair: pair[0])

        starts = rated(self._examined) if self._effort is _CHEAP else []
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

    def _witness(self, point: Point) -> dict[str, str]:
        return point_text({symbol: point[symbol] for symbol in point if symbol in self._shown})

    def _refutation(self, instance: Instance, point: Point, balls: list[acb]) -> Judgement:
        witness = self._witness(point) | instance.chosen
        values = ball_texts(*balls)
        message = f"{where(witness)}the left side is {values[0]} and the right side is {values[1]}"
        hint = ""
        if self._sign == "==":
            pairs: list[Any] = [balls]
            with suppress(OutOfTime):
                pairs += [self._balls(instance, each, self._effort.glance_bits) for each in islice(self._stream, 2)]
            unequal = [pair for pair in pairs if pair and not pair[0].overlaps(pair[1])]
            hint = common_slip([(complex(left), complex(right)) for left, right in unequal])
        return Judgement(Verdict.REFUTED, message, hint, witness=witness, values=values)


def _log2(ball: acb) -> int:
    mantissa, exponent = abs(ball).upper().man_exp()
    return int(exponent + mantissa.bit_length())
