"""A formula with the numbers put in, such that a reader who works the line out gets the answer."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from sympy import Add, Basic, Derivative, Dummy, Expr, I, Limit, Mul, Piecewise, Rational, Subs, Symbol, pi
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from derive.model.values.value import Value
from derive.numeric.named import Named, unfold
from derive.numeric.nodes import BesselPrimeZero, BesselZero
from derive.quantities.units import parse_unit, to_si
from derive.sheets.maths.amounts import fraction_of, trimmed
from derive.sheets.maths.arithmetic import opened
from derive.sheets.maths.printer import Printer
from derive.sheets.maths.widths import BREAK, width
from derive.sheets.notation import has_closed_form, is_quantity
from derive.sheets.numbers import LONGEST_OPERAND, Numbers, certified

# Operands get this many more digits than the answer, in turn, until the line works out.
_EXTRA_DIGITS = (0, 1, 2, 3, 5, 8)
_MOST_LINES = 2.5
# An angle that is a multiple of π/12 to this many digits is shown as such.
_ANGLE_DIGITS, _ANGLE_PARTS = 30, 12


@dataclass(frozen=True)
class _Operand:
    latex: str
    value: Expr


def substituted(numbers: Numbers, formula: Expr, unit: str, known: Collection[Expr] = ()) -> str:
    """Empty if it would not help. `known` are the calls, such as α(f₁), whose values the sheet has given."""
    answer = numbers.value(formula, unit)
    if not answer or answer.pole:
        return ""
    formula = opened(formula)
    spelt_out = unfold(formula, lambda name: (bool(name.shown) or not name.is_plain) and name not in known)
    for form in dict.fromkeys((spelt_out, formula)):
        if text := _line(numbers, form, {part: part for part in _operands(form)}, unit, answer):
            return text
    return _line(numbers, *_in_outline(numbers, formula), unit, answer)


def _operands(formula: Basic) -> Iterator[Basic]:
    """The parts that a number stands for, and those in which nothing can be put."""
    is_opaque = isinstance(formula, Derivative | Limit | Subs | Piecewise) or not has_closed_form(formula)
    is_call = isinstance(formula, BesselZero | BesselPrimeZero) or (isinstance(formula, Named) and formula.shown)
    if is_opaque or is_call or is_quantity(formula):
        yield formula
    elif not isinstance(formula, Named):
        bound = getattr(formula, "bound_symbols", ())
        yield from (part for argument in formula.args for part in _operands(argument) if part not in bound)


def _in_outline(numbers: Numbers, formula: Expr) -> tuple[Expr, dict[Basic, Expr]]:
    """A formula too long to repeat, with one symbol for each of its terms, or for the two sides of its fraction."""
    meanings: dict[Basic, Expr] = {}

    def symbol(part: Expr) -> Expr:
        if part.is_Rational:
            return part
        meanings[stand_in := Symbol(f"part_{len(meanings):03}")] = part
        return stand_in

    def outline(part: Expr) -> Expr:
        if part.is_Add:
            terms = numbers.notation.style.order.terms(part)
            return Add(*(-symbol(-term) if term.as_coeff_Mul()[0] < 0 else symbol(term) for term in terms))
        below = [each for each in Mul.make_args(part) if each.is_Pow and each.exp.is_negative]
        above = [each for each in Mul.make_args(part) if each not in below]
        if below:
            return symbol(Mul(*above)) / symbol(Mul(*(each.base**-each.exp for each in below)))
        if part.is_Mul:
            return Mul(*map(symbol, numbers.notation.style.order.factors(above)))
        return part if not part.args or isinstance(part, Named | Piecewise) else part.func(*map(inner, part.args))

    def inner(part: Basic) -> Basic:
        return symbol(part) if isinstance(part, Expr) and numbers.value(part, "") else part

    return outline(formula), meanings


def _line(numbers: Numbers, formula: Expr, meanings: dict[Basic, Expr], unit: str, answer: Value) -> str:
    if not meanings or formula in meanings:
        return ""
    stand_ins = {part: Dummy() for part in meanings}
    skeleton = formula.xreplace(stand_ins)
    # Degrees will do in a sine, or in a formula for an angle, but not in θ²/16.
    outside = skeleton.xreplace({each: Dummy() for each in skeleton.atoms(TrigonometricFunction)}).free_symbols
    degrees = {part: parse_unit(unit).kind == "angle" or stand_ins[part] not in outside for part in meanings}
    for extra in _EXTRA_DIGITS:
        found = {part: _operand(numbers, meanings[part], numbers.digits + extra, degrees[part]) for part in meanings}
        operands = {part: operand for part, operand in found.items() if operand}
        if len(operands) < len(found):
            return ""
        point = {stand_ins[part]: operand.value for part, operand in operands.items()}
        if _agree(certified(skeleton, unit, point, numbers.digits + 3), answer):
            text = numbers.notation.formula(formula, {part: operand.latex for part, operand in operands.items()})
            # A fraction that has to be torn apart is no help to anybody.
            is_tidy = numbers.notation.fits(text) and f"{BREAK}/" not in text
            return text if is_tidy and width(text) <= _MOST_LINES * numbers.notation.room else ""
    return ""


def _operand(numbers: Numbers, quantity: Expr, digits: int, degrees: bool) -> _Operand | None:
    if (text := numbers.exact(quantity)) and (degrees or r"\circ" not in text or r"\angle" in text):
        return _Operand(text, numbers.data.point[quantity])
    unit = numbers.d.unit_of(quantity)
    value = numbers.value(quantity, unit, digits)
    if not value or value.pole:
        return None
    if unit in ("rad", "") and (angle := _round_angle(numbers, quantity)):
        return _Operand(Printer()(angle), angle)
    real, imaginary = trimmed(Decimal(value.re)), trimmed(Decimal(value.im))
    if max(len(part.as_tuple().digits) for part in (real, imaginary)) > LONGEST_OPERAND:
        return None
    number = Rational(*fraction_of(real)) + I * Rational(*fraction_of(imaginary))
    # A bare angle of more than a turn would pass for degrees.
    is_bare = unit in ("Np", "dB") or (unit == "rad" and abs(real) < 7)
    shown = numbers.amount(quantity, "" if is_bare else unit, digits)
    return _Operand(shown, to_si(number, parse_unit(unit)))


def _round_angle(numbers: Numbers, quantity: Expr) -> Expr | None:
    rough = numbers.value(quantity, "", numbers.digits)
    if not rough or Decimal(rough.im) or not 0.2 < abs(float(rough.re)) < 100:
        return None
    parts = numbers.value(quantity * _ANGLE_PARTS / pi, "", _ANGLE_DIGITS)
    count = Fraction(Decimal(parts.re)) if parts else Fraction(1, 2)
    return Rational(int(count), _ANGLE_PARTS) * pi if count.denominator == 1 else None


def _agree(worked: Value | None, answer: Value) -> bool:
    """Whether `worked` rounds to `answer`. A part that is zero takes its last place from the other."""
    if not worked or worked.pole:
        return False
    shown = [Decimal(answer.re), Decimal(answer.im)]
    places = [int(part.as_tuple().exponent) for part in shown if part]
    for found, part in zip((worked.re, worked.im), shown, strict=True):
        gap = abs(Rational(*fraction_of(Decimal(found))) - Rational(*fraction_of(part)))
        place = int(part.as_tuple().exponent) if part else min(places, default=None)
        if gap > (0 if place is None else Rational(10) ** place / 2):
            return False
    return True
