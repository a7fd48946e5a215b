"""The ways in which the left side of a claim may be set beside the right, given their units."""

import re
from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from derive.checking.claims.claim import LEFT, RIGHT, Claim
from derive.language import Reason
from derive.notation.meaning.functions import has_number, has_pi
from derive.notation.meaning.operations import (
    CELSIUS_AS_KELVIN,
    CELSIUS_IS_DIFFERENCE,
    DB_PER_NEPER,
    NoValue,
    Quantity,
    in_si,
    in_unit,
    is_negative,
    power,
)
from derive.notation.meaning.sums import one_temperature
from derive.notation.tree import Call, Expr, Measure, Product, Sum
from derive.quantities.dimensions import DIMENSIONLESS, KELVIN, LENGTH, MECHANICAL, NAMED, Dimension
from derive.quantities.spellings import DIPOLE_GAIN, PLAIN, Unit, decibels_a_decade
from derive.quantities.units import is_hertz
from derive.working.forms import nodes_of
from derive.working.printed import printed

_INVERSES = ("asin", "acos", "atan", "acot", "asec", "acsc", "atan2", "arg")
_LOGARITHMS = ("log", "lg", "ln")
_DB_PER_LOG = re.compile(r"(8\.(68|69|7)|4\.3|2\.30?|0\.434)\d*")  # What turns a natural logarithm into decibels.
# The gas constant in its usual units, that of air, and Boltzmann's in J/K and eV/K.
_THERMAL_CONSTANTS = re.compile(r"(8\.31|0\.082|0\.287)\d*|287|1\.38\d*e-23|8\.6\d*e-05")
Way = tuple[sp.Expr, Reason | None]
Count = tuple[Quantity, Reason | None]


def are_unlike(left: Quantity, right: Quantity) -> bool:
    """The bandwidth that turns dBm/Hz into dBm may have been added as plain decibels."""
    if left.is_density and left.loose and right.kind in ("level", "dB"):
        return False
    return left.dimension is not None and right.dimension is not None and left.dimension != right.dimension


def is_misread(claim: Claim) -> bool:
    """Whether the units rule out this reading of the notation: decibels are no natural logarithms."""
    if not claim.reading.departures or not claim.values:
        return False
    has_decibels = any(unit.kind in ("dB", "level") for unit in (*claim.units, *claim.meaning.units))
    logarithms = (node for node in nodes_of(claim.right, *_trees(claim)) if _is_call(node, _LOGARITHMS))
    no_factors = set(nodes_of(*logarithms, claim.right if printed(claim.right) else None))
    converts = has_number(_DB_PER_LOG, claim.meaning.numbers.keys() - no_factors) or claim.meets("e")
    has_nepers = any(unit.kind == "Np" for unit in claim.units)
    is_natural = Reason("ways.natural_log") in claim.reading.departures
    return (is_natural and has_decibels and not converts and not has_nepers) or takes_celsius_for_kelvin(claim)


def _is_call(node: Expr, functions: tuple[str, ...]) -> bool:
    return isinstance(node, Call) and node.function in functions


def takes_celsius_for_kelvin(claim: Claim) -> bool:
    """Whether Celsius numbers stand where only a temperature can: in a ratio, a power or the gas law."""
    if not claim.reading.follows(CELSIUS_IS_DIFFERENCE):
        return False
    is_factor = any((side.zero != 0 or side.over_zero) and side.dimension != KELVIN for side in claim.values)
    has_constant = has_number(_THERMAL_CONSTANTS, claim.meaning.numbers)
    return CELSIUS_AS_KELVIN in claim.reading.remarks or (is_factor and has_constant)


def ways(claim: Claim, left: Quantity, right: Quantity) -> Iterator[Way]:
    """Values of the left side on the scale of the right, each with what it assumes. The likeliest is first."""
    if any(side.kind == "level" and side.subtracted for side in (left, right)):
        raise NoValue(Reason("meaning.levels"))
    for counted, how in _counts(claim, left, right):
        for value, note in _scales(claim, counted, right):
            yield value, note or how


def _counts(claim: Claim, left: Quantity, right: Quantity) -> list[Count]:
    """The left side with its turns, gains and degrees counted as those of the right are."""
    if left.turns != right.turns:
        return _turns(claim, left, right)
    if {left.kind, right.kind} == {"angle", ""} and left.dimension == right.dimension == NAMED["Hz"]:
        return _cycles(claim, left, right)
    if left.dipoles != right.dipoles:
        return _gains(claim, left, right)
    if left.dimension == KELVIN and left.unit and left.unit.by_degree and right.unit and right.unit.offset:
        return [(replace(left, expr=left.expr + right.unit.offset), CELSIUS_IS_DIFFERENCE)]
    if (warmed := one_temperature(left, claim.left, claim.reading)) is not left:
        return [(warmed, CELSIUS_IS_DIFFERENCE), (left, None)]
    return [(left, None)]


def _trees(claim: Claim) -> list[Expr]:
    """The left side and the definitions that the claim needs."""
    return [claim.left, *(fact.side.usual for fact in claim.used if fact.side.usual)]


def _turns(claim: Claim, left: Quantity, right: Quantity) -> list[Count]:
    """A turn is 2π wherever it meets an angle or a law of mechanics, unless the writer puts the 2π in."""
    counted: Count = (left, None)
    value = left.expr * (2 * sp.pi) ** (left.turns - right.turns)
    turned: Count = (replace(left, expr=value, unit=None), Reason("assumes.turn"))
    converts = has_pi(*_trees(claim), *(() if printed(claim.right) else (claim.right,)))
    if "angle" in (left.kind, right.kind):
        is_rate = left.dimension == NAMED["Hz"] and not printed(claim.right)
        return ([counted, turned] if is_rate or right.turns else [counted]) if converts else [turned]
    is_spinning = any(unit.turns and unit.dimension != DIMENSIONLESS for unit in claim.meaning.units)
    if _is_in_hertz(claim.right, claim.left) or not (is_spinning or left.dimension == LENGTH or not right.dimension):
        return [counted]
    if left.dimension in MECHANICAL and right.dimension and not converts:
        return [turned]
    return [counted] if converts and left.dimension == NAMED["Hz"] and left.turns else [counted, turned]


def _cycles(claim: Claim, left: Quantity, right: Quantity) -> list[Count]:
    """The hertz counts turns, and 1/s may count either."""
    value = left.expr * (2 * sp.pi) ** (1 if right.kind else -1)
    turned: Count = (replace(left, expr=value, unit=None), Reason("assumes.cycle"))
    trees = _trees(claim)
    is_across = _is_in_hertz(*trees) == bool(right.kind) != _is_in_hertz(claim.right)
    is_plain = all(unit.dimension == NAMED["Hz"] for unit in claim.meaning.units)
    if is_across and is_plain and not has_pi(*trees, claim.right):
        return [turned]
    return [(left, None), turned] if printed(claim.left) and not has_pi(claim.left) else [(left, None)]


def _is_in_hertz(*trees: Expr) -> bool:
    return any(isinstance(node, Measure) and is_hertz(node.text) for node in nodes_of(*trees))


def _gains(claim: Claim, left: Quantity, right: Quantity) -> list[Count]:
    """A gain over the dipole is 2.15 dB more over the isotropic antenna, unless the writer adds them."""
    value = left.expr + (left.dipoles - right.dipoles) * DIPOLE_GAIN
    converted: Count = (replace(left, expr=value), Reason("assumes.dipole"))
    if any(2.1 <= number.value <= 2.2 for number in claim.meaning.numbers) and not printed(claim.left):
        return [(left, None), converted] if PLAIN["dBi"] not in claim.meaning.units else [(left, None)]
    return [converted] if PLAIN["dBi"] in claim.meaning.units else [(left, None), converted]


def _scales(claim: Claim, left: Quantity, right: Quantity) -> Iterator[Way]:
    if {left.kind, right.kind} <= {"level", "dB"} and "level" in (left.kind, right.kind):
        yield left.expr, None
        if left.loose and left.unit and right.unit and left.dimension != right.dimension and not left.is_density:
            yield in_si(left.number, right.unit), Reason("assumes.decibel_factor")  # dBm + 107 is dBµV in 50 Ω.
        return
    if left.dimension is not None and right.dimension is not None and not (left.loose and are_unlike(left, right)):
        yield from _converted(left, right)
    elif right.dimension is not None:
        yield from _into_unit(claim, left, right)
    elif left.dimension is not None:
        yield from _out_of_unit(claim, left)
    else:
        yield left.expr, None
        if claim.meets(*_INVERSES) and not claim.meets("π") and not _is_call(claim.right.bare, _INVERSES):
            yield left.expr * 180 / sp.pi, Reason("assumes.in_degrees")
        for unit, text in claim.units.items():
            if unit.scale != 1 and not unit.kind and not unit.offset and printed(claim.right):
                yield left.expr / unit.scale, _is_in(RIGHT, text)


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
        yield left.expr / DB_PER_NEPER if left.order else left.expr, None  # mV/dB times dB has no decibel left.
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
    if right.kind == "angle" and _is_call(claim.left.bare, _INVERSES):
        return  # Its value is in radians, unless a factor converts it.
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
