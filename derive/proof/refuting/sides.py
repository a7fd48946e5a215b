"""The two sides of a claim at a point, in ball arithmetic. Only balls that do not overlap refute it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import sympy as sp
from flint import acb, arb

from derive.errors import EvaluationError, OutOfTime
from derive.language import Reason
from derive.numeric.balls.enclosures import enclose_all, precision
from derive.numeric.digits import certify_all, holds
from derive.numeric.named import substitute
from derive.proof.analysis.divergent_sides import diverges
from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import STEPS, has_cut, holds_any, is_costly, parts
from derive.proof.hints import common_slip
from derive.proof.prover.algebra import is_zero
from derive.proof.prover.signsets import SIGNS_OF
from derive.proof.refuting.instances import Instance, instances
from derive.proof.refuting.sampling import Point, Sampler
from derive.proof.refuting.witness import Refuted, ball_texts, found_at, point_text, refutation
from derive.proof.verdict import Judgement
from derive.runtime.budget import Deadline, spent

GLANCE_BITS = 128
_MOST_SNAPS = 8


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


CHEAP = Effort(glance=4, points=48, corners=120, enough=8, glance_bits=128, bits=600, most_bits=40_000)
COSTLY = Effort(glance=2, points=12, corners=12, enough=5, glance_bits=80, bits=160, most_bits=1500)


class Sides:
    """Compares them at the points it is given, and keeps what it saw. Its methods raise `Refuted`.

    `obstacle` says why a side could not be evaluated, if it could not.
    """

    def __init__(self, left: sp.Expr, sign: str, right: sp.Expr, domain: Domain, deadline: Deadline) -> None:
        self.sign, self.wanted, self.deadline = sign, SIGNS_OF[sign], deadline
        self.instances = instances(left, right)
        whole = sp.Tuple(left, right) if sign == "==" else sp.Eq(left, right, evaluate=False)
        self.whole = whole
        self.effort = COSTLY if is_costly(whole) else CHEAP
        self.sampler = Sampler([whole], domain, deadline)
        self.stream = self.sampler.points()
        self.shown = symbols_of(whole)
        self.has_one_point = not self.shown and len(self.instances) == 1
        self.domain = domain
        self.examined: list[Point] = []
        self.lopsided: list[tuple[bool, Point]] = []  # With whether it is the left side that has no value.
        self.sides_taken: set[int] = set()
        self.points: list[Point] = []
        self.divergence: Judgement | None = None
        self.failures = self._snaps = 0
        self._slowest = 0.0
        self.agreed = 0
        self.obstacle: Reason | None = None

    def examine(self, points: Iterable[Point]) -> None:
        """Count the points at which the claim holds, each seen closely enough that no term is lost in rounding."""
        for index, point in enumerate(points):
            self.deadline.check()
            self.examined.append(point)
            for instance in self.instances if not self.shown else [self.instances[index % len(self.instances)]]:
                self.agreed += self._agrees_closely(instance, point) * (1 if self.shown else 3)

    def _agrees_closely(self, instance: Instance, point: Point) -> bool:
        gap = self.compare(instance, point, snaps=True)
        if gap is not None and not gap.contains(0):
            return True
        if self.effort is COSTLY and (gap is None or self.agreed >= self.effort.enough):
            return gap is not None and 0 in self.wanted
        smallest, spread = self._range_of_sizes(instance, point)
        bits = self.effort.bits + 2 * spread
        if self.has_one_point and not holds_any(self.whole, sp.Integral):
            self.compare(instance, point, 4000)  # There is time for a closer look.
        gap = self.compare(instance, point, min(bits, self.effort.most_bits))
        if gap is None or bits > self.effort.most_bits:
            return gap is not None and (gap.is_zero() or not gap.contains(0))
        tight = bool(gap.rad() < arb(2) ** (smallest - self.effort.bits // 3))
        return not gap.contains(0) or (tight and 0 in self.wanted)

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
            for term, ball in zip(terms, enclose_all(terms, point, GLANCE_BITS, self.deadline), strict=True):
                if ball.is_finite() and not ball.contains(0):
                    sizes.append(size := _log2(ball))
                    if term in saturating:
                        sizes.append(-(4 << min(max(size, 0) * (2 if "erf" in str(saturating[term].func) else 1), 30)))
        return min(sizes), max(sizes) - min(sizes)

    def compare(self, instance: Instance, point: Point, bits: int = 0, snaps: bool = False) -> acb | None:
        """left - right, or None if a side has no value here."""
        bits = bits or self.effort.glance_bits
        if (balls := self._balls(instance, point, bits)) is None:
            return None
        balls = self._snapped(instance, point, balls) if snaps else balls
        with precision(bits):
            gap = balls[0] - balls[1]
            sign = 1 if gap.real > 0 else -1 if gap.real < 0 else 0
            if self.sign == "==":
                fails = not gap.contains(0)
            elif not gap.imag.contains(0):
                fails = self.sign != "!="
                self.sides_taken.add(0)
            elif sign:
                fails = sign not in self.wanted
                self.sides_taken.add(sign)
            else:
                fails = 0 not in self.wanted and (gap.is_zero() or self._sides_meet(instance, point))
        if fails:
            raise Refuted(self._refutation(instance, point, balls))
        return gap

    def _balls(self, instance: Instance, point: Point, bits: int) -> list[acb] | None:
        if self.divergence and self._diverges(instance, point):
            return None
        try:
            start, share = spent(), self.deadline.share(0.3 if self.examined else 0.15)
            if self._slowest and self.shown:  # One awkward point must not take the time of all the others.
                share = Deadline(min(share.seconds, max(8 * self._slowest, 0.6 / (1 + self.failures))))
            balls = enclose_all([instance.left, instance.right], point, bits, share)
            self._slowest = self._slowest if self.examined else max(self._slowest, spent() - start)
        except (EvaluationError, OutOfTime) as error:
            if self._diverges(instance, point):
                return None
            late = isinstance(error, OutOfTime)
            self.obstacle = self.obstacle or (Reason("trial.too_slow") if late else error.reason)
            self.failures += 2 if late else 1
            return None
        finite = [ball.is_finite() for ball in balls]
        if sum(finite) == 1 and not self.divergence and self._diverges(instance, point):
            return None
        if sum(finite) == 1 and (point in self.points or bits > GLANCE_BITS or self.effort is COSTLY):
            self.lopsided.append((finite[1], point))
        return balls if all(finite) else None

    def _diverges(self, instance: Instance, point: Point) -> bool:
        """Whether one side diverges where the other has a value. That refutes a claim about declared data."""
        orders = ((True, instance.left, instance.right), (False, instance.right, instance.left))
        for is_left, endless, other in orders if self.sign == "==" and not instance.chosen else ():
            with suppress(EvaluationError, OutOfTime):
                share = self.deadline.share(0.3)
                if diverges(endless, point, share) and (ball := enclose_all([other], point, 80, share)[0]).is_finite():
                    witness = self.witness(point)
                    values: tuple[str | Reason, ...] = (Reason("witness.divergent"), *ball_texts(ball))
                    finding = Reason("witness.left_diverges") if is_left else Reason("witness.right_diverges")
                    found = refutation(found_at(witness, finding), witness, values[:: 1 if is_left else -1])
                    if self.domain.typical or not self.shown or self.domain.claims_all(symbols_of(endless)):
                        raise Refuted(found)
                    self.divergence = self.divergence or found
                    self.lopsided.insert(len(self.lopsided) if found is not self.divergence else 0, (is_left, point))
                    return True
        return False

    def _snapped(self, instance: Instance, point: Point, balls: list[acb]) -> list[acb]:
        """On a step or a branch cut a ball holds the values from both sides, and exact arithmetic must choose."""
        may_jump = holds_any(self.whole, *STEPS) or has_cut(self.whole)
        if may_jump and self._snaps < _MOST_SNAPS and any(ball.rad() > (abs(ball) + 1) / 10**4 for ball in balls):
            self._snaps += 1
            with suppress(EvaluationError, OutOfTime):
                sides, share = [instance.left, instance.right], self.deadline.share(0.2)
                numbers = certify_all(sides, 20, point, is_zero=is_zero, deadline=share)
                if all(each.certified and not each.pole for each in numbers):
                    return [each.ball for each in numbers]
        return balls

    def _sides_meet(self, instance: Instance, point: Point) -> bool:
        with suppress(EvaluationError, OutOfTime):
            equal = sp.Eq(instance.left, instance.right, evaluate=False)
            return holds(equal, point, is_zero=is_zero, deadline=self.deadline.share(0.2)) is True
        return False

    def witness(self, point: Point) -> dict[str, str]:
        return point_text({symbol: point[symbol] for symbol in point if symbol in self.shown})

    def _refutation(self, instance: Instance, point: Point, balls: list[acb]) -> Judgement:
        witness = self.witness(point) | instance.chosen
        values = ball_texts(*balls)
        finding = Reason("witness.sides", left=values[0], right=values[1])
        if values[0] == values[1] and not balls[0].overlaps(balls[1]):
            with precision(64):
                (gap,) = ball_texts(balls[0] - balls[1])
            finding = Reason("witness.close_sides", left=values[0], right=values[1], gap=gap)
        hint = None
        if self.sign == "==":
            pairs: list[list[acb] | None] = [balls]
            with suppress(OutOfTime):
                pairs += [self._balls(instance, each, self.effort.glance_bits) for each in islice(self.stream, 2)]
            unequal = [pair for pair in pairs if pair and not pair[0].overlaps(pair[1])]
            hint = common_slip([(complex(left), complex(right)) for left, right in unequal])
        return refutation(found_at(witness, finding), witness, values, hint)


def _log2(ball: acb) -> int:
    mantissa, exponent = abs(ball).upper().man_exp()
    return int(exponent + mantissa.bit_length())
