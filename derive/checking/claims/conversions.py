"""The ways in which the left side of a claim may be set beside the right, given their units."""

from collections.abc import Iterator

import sympy as sp

from derive.checking.claims.claim import LEFT, RIGHT, Claim
from derive.language import Reason
from derive.notation.meaning.operations import DB_PER_NEPER, Quantity, in_si, is_negative, power
from derive.notation.tree import Product, Sum
from derive.quantities.dimensions import DIMENSIONLESS, NAMED, Dimension
from derive.quantities.spellings import Unit, decibels_a_decade
from derive.working.printed import printed

_INVERSES = ("asin", "acos", "atan", "acot", "asec", "acsc", "atan2", "arg")
_LOGARITHMS = ("log", "lg", "ln")
Way = tuple[sp.Expr, Reason | None]


def are_unlike(left: Quantity, right: Quantity) -> bool:
    return left.dimension is not None and right.dimension is not None and left.dimension != right.dimension


def ways(claim: Claim, left: Quantity, right: Quantity) -> Iterator[Way]:
    """Values of the left side on the scale of the right, each with what it assumes. The likeliest is first."""
    if left.dimension is not None and right.dimension is not None and not (left.loose and are_unlike(left, right)):
        yield from _converted(left, right)
        if printed(claim.left) and {left.kind, right.kind} == {"angle", ""} and left.dimension == NAMED["Hz"]:
            yield left.expr * (2 * sp.pi) ** (1 if right.kind else -1), Reason("assumes.cycle")
    elif right.dimension is not None:
        yield from _into_unit(claim, left, right)
    elif left.dimension is not None:
        yield from _out_of_unit(claim, left)
    else:
        yield left.expr, None
        if claim.meets(*_INVERSES) and not claim.meets("π"):
            yield left.expr * 180 / sp.pi, Reason("assumes.in_degrees")
        for unit, text in claim.units.items():
            if unit.scale != 1 and not unit.kind and not unit.offset and printed(claim.right):
                yield left.expr / unit.scale, _is_in(RIGHT, text)


def in_unit(value: sp.Expr, unit: Unit | None) -> sp.Expr:
    """How many of `unit` a value is; the inverse of `in_si`."""
    if unit is None:
        return value
    return value - in_si(sp.S.Zero, unit) if unit.kind == "level" else (value - unit.offset) / unit.scale


def _is_in(side: Reason, unit: str) -> Reason:
    return Reason("assumes.in_unit", side=side, unit=unit)


def _decibels(ratio: sp.Expr, dimension: Dimension | None = None) -> sp.Expr:
    return decibels_a_decade(dimension) * sp.log(ratio) / sp.log(10)


def _converted(left: Quantity, right: Quantity) -> Iterator[Way]:
    kinds = (left.kind, right.kind)
    if left.kind == right.kind:
        yield left.expr, None
    elif right.kind == "level":
        yield _decibels(left.expr, right.dimension), None
    elif left.kind == "level":
        yield left.linear.expr, None
    elif right.kind == "dB" and (left.kind == "Np" or left.dimension != DIMENSIONLESS):
        yield left.expr * DB_PER_NEPER, None
    elif left.kind == "dB" and (right.kind == "Np" or right.dimension != DIMENSIONLESS):
        yield left.expr / DB_PER_NEPER, None
    elif "dB" in kinds:
        yield from _ratios(left.expr, into_decibels=right.kind == "dB")
    else:
        yield left.expr, None
    if "dB" in kinds and left.kind != right.kind and left.loose:
        yield left.expr, Reason("assumes.decibel_factor")


def _ratios(value: sp.Expr, *, into_decibels: bool) -> Iterator[Way]:
    for times, of_what in ((1, Reason("assumes.ratio_of_powers")), (2, Reason("assumes.ratio_of_amplitudes"))):
        size = -value if times == 2 and value.is_number and is_negative(value) else value  # an inverting gain
        converted = times * _decibels(size) if into_decibels else power(sp.Integer(10), value / (10 * times))
        yield converted, of_what


def _chain_units(claim: Claim, quantity: Quantity) -> Iterator[tuple[Unit, str]]:
    """The units that a side without any may be in."""
    for unit, text in {**claim.units, **claim.meaning.units}.items():
        is_alike = unit.dimension == quantity.dimension and unit.kind == quantity.kind
        if is_alike and (unit.scale != 1 or unit.offset or unit.kind == "level") and _is_plausible(claim, unit):
            yield unit, text


def _is_plausible(claim: Claim, unit: Unit) -> bool:
    """A ratio is not in percent, nor an arcsine in degrees, unless a factor makes it so."""
    values = {number.value for number in claim.meaning.numbers}
    if unit.kind == "angle":
        return not claim.meets("π", *_INVERSES) or any(value in (90, 180, 360) or 57 < value < 58 for value in values)
    if unit.dimension == DIMENSIONLESS and not unit.kind:
        return any(isinstance(node, Sum | Product) for node in claim.left.walk()) or 1 / unit.scale in values
    return True


def _into_unit(claim: Claim, left: Quantity, right: Quantity) -> Iterator[Way]:
    value = left.expr
    in_units = [(in_si(value, unit), _is_in(LEFT, text)) for unit, text in _chain_units(claim, right)]
    if right.kind == "level":
        yield from in_units
        if not claim.meets(*_LOGARITHMS):
            yield _decibels(value, right.dimension), Reason("assumes.in_si")
        return
    yield value, None
    # Where a unit was converted on the way, the value is in SI, whatever the bare numbers beside it are.
    if left.dimension is None or (left.unit and left.unit.scale == 1):
        yield from in_units
    if left.unit and left.unit.scale != 1:
        yield from (
            (in_si(value / left.unit.scale, unit), _is_in(LEFT, text)) for unit, text in _chain_units(claim, right)
        )
    if right.kind == "dB" and right.dimension == DIMENSIONLESS and not claim.meets(*_LOGARITHMS):
        is_sum = isinstance(claim.left.bare, Sum)
        yield from () if is_sum else _ratios(value, into_decibels=True)
    if right.kind == "dB" and any(unit.kind == "Np" for unit in claim.units):
        yield value * DB_PER_NEPER, Reason("assumes.in_nepers")


def _out_of_unit(claim: Claim, left: Quantity) -> Iterator[Way]:
    is_ratio = left.dimension == DIMENSIONLESS and not left.kind
    if left.kind == "dB" and printed(claim.left) and left.dimension == DIMENSIONLESS:
        yield from _ratios(left.expr, into_decibels=False)
    yield left.linear.expr, None
    is_in_percent = isinstance(claim.left.bare, Sum) or any(number.value == 100 for number in claim.meaning.numbers)
    for unit, text in _chain_units(claim, left):
        if not is_ratio or is_in_percent:
            yield in_unit(left.expr, unit), _is_in(RIGHT, text)
    if left.loose or is_ratio:
        for unit, text in claim.units.items():
            if not unit.kind and unit.scale != 1 and unit.dimension != DIMENSIONLESS and not printed(claim.left):
                yield in_unit(left.expr, unit), _is_in(RIGHT, text)
    if left.kind == "dB" and left.dimension == DIMENSIONLESS:
        yield from _ratios(left.expr, into_decibels=False)
