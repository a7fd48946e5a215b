"""Correctly rounded decimal digits, and conditions decided for certain."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from math import ceil, log2

from flint import acb, arb, ctx
from sympy import Expr, I, Integer, Rational
from sympy.logic.boolalg import Boolean

from derive.errors import EvaluationError, InputError
from derive.language import Reason
from derive.numeric.balls.arb import UNKNOWN, is_integer, mpmath_kept, precision
from derive.numeric.balls.ballframe import BallFrame
from derive.numeric.balls.enclosures import DEFAULT_SECONDS, EVERY_CONTROL, NOWHERE, Point
from derive.numeric.balls.exact import Exact, ZeroTest
from derive.numeric.balls.poles import POLE, cleared
from derive.numeric.graphs.graph import Node
from derive.numeric.graphs.lowering import lower
from derive.runtime.budget import Deadline, spent

MAX_DIGITS = 100_000
_GUARD_BITS = 48
_MAX_EXTRA_BITS = 40_000
_SLOW_SECONDS = 1.0
_VALUE = Reason("digits.value")
_REAL_PART = Reason("digits.real_part")
_IMAGINARY_PART = Reason("digits.imaginary_part")


@dataclass(frozen=True)
class Number:
    """A value in decimal. Its digits are certain, unless a `doubt` says what is not known."""

    re: str
    im: str
    ball: acb
    doubt: Reason | None = None

    @property
    def certified(self) -> bool:
        return self.doubt is None

    @property
    def note(self) -> str:
        """The doubt in English, for the way out only."""
        return str(self.doubt or "")

    @property
    def pole(self) -> bool:
        return self.re == "inf"


def certify(
    expr: Expr,
    digits: int = 15,
    point: Point = NOWHERE,
    *,
    is_zero: ZeroTest | None = None,
    deadline: Deadline | None = None,
) -> Number:
    """The value with each part rounded to `digits` significant digits, a tie going to the even one."""
    return certify_all([expr], digits, point, is_zero=is_zero, deadline=deadline)[0]


def certify_all(
    exprs: Iterable[Expr],
    digits: int = 15,
    point: Point = NOWHERE,
    *,
    is_zero: ZeroTest | None = None,
    deadline: Deadline | None = None,
) -> list[Number]:
    """`certify` for several expressions, computing what they share once."""
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(Reason("digits.out_of_range", most=MAX_DIGITS, digits=digits))
    return certify_nodes([lower(expr) for expr in exprs], digits, point, is_zero, deadline)


def certify_nodes(
    nodes: list[Node], digits: int, point: Point, is_zero: ZeroTest | None = None, deadline: Deadline | None = None
) -> list[Number]:
    best: dict[Node, Number | None] = dict.fromkeys(nodes)
    pending = list(best)
    for frame in _attempts(ceil(digits * log2(10)), point, is_zero, deadline):
        with precision(frame.bits), mpmath_kept:
            for node in pending:
                best[node] = _read(frame, node, digits) or best[node]
        pending = [node for node in pending if not _is_final(best[node], frame.doubt(node))]
        if not pending:
            break
    numbers = [number for node in nodes if (number := best[node])]
    if len(numbers) < len(nodes):
        raise EvaluationError(frame.obstacles[-1] if frame.obstacles else Reason("digits.no_value"))
    return numbers


def _is_final(number: Number | None, doubt: Reason | None) -> bool:
    """Whether more precision could add nothing."""
    return number is not None and number.doubt == doubt


def holds(
    condition: Boolean, point: Point = NOWHERE, *, is_zero: ZeroTest | None = None, deadline: Deadline | None = None
) -> bool | None:
    """Whether a sympy condition is true at the point; None if that cannot be shown either way."""
    node = lower(condition)
    for frame in _attempts(64, point, is_zero, deadline):
        truth = frame.value(node)
        if truth.is_exact() and truth.is_finite() and not frame.doubt(node):
            return not truth.is_zero()
    return None


class _Snapping(BallFrame):
    """Replaces a ball that holds a whole number by that number, where exact arithmetic shows it right."""

    def compute(self, node: Node) -> acb:
        value = super().compute(node)
        if not self.outer and node.op == "floor" and is_integer(value) and abs(value) < 2**_GUARD_BITS:
            self.exact.learn(node, Integer(int(value.unique_fmpz())))
        if self.outer or not value.is_finite() or value.is_exact():
            return value
        parts = [value.real, value.imag]
        for k, part in enumerate(parts):
            if not part.is_exact() and part.contains_integer() and part.rad() < arb(2) ** (-ctx.prec // 8):
                whole = part.unique_fmpz()
                if self.exact.part_equals(node, bool(k), Integer(int(whole)), parts[1 - k].is_zero()):
                    parts[k] = arb(whole)
        if all(part.is_integer() for part in parts):
            self.exact.learn(node, int(parts[0].unique_fmpz()) + I * int(parts[1].unique_fmpz()))
        return acb(*parts)


def _attempts(bits: int, point: Point, is_zero: ZeroTest | None, deadline: Deadline | None) -> Iterator[BallFrame]:
    """Frames to try at rising precision; after the first, with the help of exact arithmetic."""
    deadline = deadline or Deadline(DEFAULT_SECONDS + bits / 500)
    exact = Exact(point, is_zero, deadline)
    yield BallFrame(EVERY_CONTROL, point, bits + _GUARD_BITS, deadline, exact, may_estimate=True)
    extra = 256
    while extra < _MAX_EXTRA_BITS:
        start = spent()
        yield _Snapping(EVERY_CONTROL, point, bits + extra, deadline, exact, may_estimate=True)
        if spent() - start > _SLOW_SECONDS and extra > 256:
            return
        extra *= 2


def _read(frame: BallFrame, node: Node, digits: int) -> Number | None:
    value = frame.value(node)
    if not value.is_finite():
        if not isinstance(frame, _Snapping):
            return None
        doubt, node = frame.doubt(node), cleared(frame, node)
        if node is POLE:
            return Number("inf", "0", UNKNOWN, doubt)
        value = frame.value(node)
        if not value.is_finite():
            return None
    if value.contains(0) and not value.rad() < arb(2) ** (-frame.bits // 4):
        frame.obstacles.append(Reason("digits.cancelled"))
        return None
    (re, re_doubt), (im, im_doubt) = (_read_part(frame, node, imaginary, digits) for imaginary in (False, True))
    doubts = tuple(filter(None, [frame.doubt(node), re_doubt, im_doubt]))
    if len(doubts) > 1:
        return Number(re, im, value, Reason("digits.doubts", doubts=doubts))
    return Number(re, im, value, *doubts)


def _read_part(frame: BallFrame, node: Node, imaginary: bool, digits: int) -> tuple[str, Reason | None]:
    """The digits of the real or imaginary part, and what keeps them from being certain."""
    value = frame.value(node)
    part, other = (value.imag, value.real) if imaginary else (value.real, value.imag)
    low, high = _rounded_ends(part, digits)
    if low == high:
        return _text(low, digits), None
    name = _VALUE if other.is_zero() else _IMAGINARY_PART if imaginary else _REAL_PART
    if part.contains(0):
        return "0", Reason("digits.near_zero", part=name, bound=f"{_rounded_ends(2 * part.abs_upper(), 2)[1]:e}")
    if _context(digits).next_plus(low) == high:
        tie = _context(digits + 2).divide(_context(digits + 2).add(low, high), 2)
        is_tie = (
            isinstance(frame, _Snapping)
            and abs(tie.adjusted()) < MAX_DIGITS
            and frame.exact.part_equals(node, imaginary, Rational(*tie.as_integer_ratio()), other.is_zero())
        )
        return _text(_context(digits).plus(tie), digits), None if is_tie else Reason("digits.last_in_doubt", part=name)
    known = max(1, min(digits, int(part.rel_accuracy_bits() / log2(10)) - 1))
    return _text(_rounded_ends(part.mid(), known)[0], known), Reason("digits.few_known", known=known, part=name)


def _context(digits: int) -> Context:
    return Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)


def _rounded_ends(part: arb, digits: int) -> tuple[Decimal, Decimal]:
    middle, radius, exponent = part.mid_rad_10exp(ctx.dps + 5)
    if abs(exponent) > MAX_EMAX // 2:
        raise EvaluationError(Reason("digits.beyond_writing"))
    centre, error = (Decimal(f"{each}e{exponent}") for each in (middle, radius))
    return _context(digits).subtract(centre, error), _context(digits).add(centre, error)


def _text(value: Decimal, digits: int) -> str:
    if not value:
        return "0"
    last_place = Decimal((0, (1,), value.adjusted() - digits + 1))
    return str(value.quantize(last_place, context=_context(digits))).replace("E", "e")
