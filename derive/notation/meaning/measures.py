"""A number with its unit, as a quantity."""

import re
from dataclasses import replace

import sympy as sp

from derive.language import Reason
from derive.notation.choices import Reading, Said
from derive.notation.meaning.operations import (
    CELSIUS_IS_DIFFERENCE,
    DEGREES_AS_RADIANS,
    UNITS_IGNORED,
    NoValue,
    Quantity,
    in_si,
    multiplied,
    scalar,
)
from derive.notation.tree import Measure
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.spellings import PLAIN, Unit
from derive.quantities.units import has_sound_level

_POUND_IS_FORCE = re.compile(r"lbs?/in\^2|lbs?\*(ft|in)|(ft|in)\*lbs?")


def measured(number: Quantity, measure: Measure, reading: Reading) -> Quantity:
    unit = measure.unit or Unit()
    if reading.slips(UNITS_IGNORED) or (unit.kind == "angle" and reading.slips(DEGREES_AS_RADIANS)):
        return replace(number, loose=False)
    if unit.kind == "level" and not has_sound_level(measure.text) and not measure.text.startswith(("dB*", "dBc")):
        raise NoValue(Reason("meaning.levels"))
    unit, zero = _meant(unit, measure.text, reading), unit.offset
    if number.dimension is not None:
        own = Quantity(
            unit.scale, unit.dimension, unit.kind, turns=unit.turns, by_degree=unit.by_degree, order=unit.order
        )
        both = multiplied(number, own, reading)
        return replace(both, kind=unit.kind or both.kind, loose=both.loose or number.dimension != DIMENSIONLESS)
    return Quantity(
        in_si(scalar(number) if zero or unit.kind == "level" else number.expr, unit),
        unit.dimension,
        unit.kind,
        number.is_symbolic,
        unit,
        measure.guessed,
        turns=unit.turns,
        dipoles=int(unit.over == "dipole"),
        zero=zero,
        by_degree=unit.by_degree and not zero,
        order=unit.order,
    )


def _meant(unit: Unit, text: str, reading: Reading) -> Unit:
    """The unit that is meant by a spelling with two meanings."""
    if unit.offset and not reading.choose(
        Reason("ways.celsius_is_temperature"), CELSIUS_IS_DIFFERENCE, said=Said.IF_UNCHECKED
    ):
        return unit.step
    if re.match(r"[^/]*\blbs?\b(?!\^)", text) and not reading.choose(
        Reason("ways.pound_is_mass"), Reason("ways.pound_is_force"), first=not _POUND_IS_FORCE.fullmatch(text)
    ):
        return unit * PLAIN["lbf"] / PLAIN["lb"]
    if re.match("k?cal", text) and not reading.choose(
        Reason("ways.thermochemical_calorie"), Reason("ways.steam_table_calorie")
    ):
        return unit.times("41868/41840")
    if re.match("gal", text) and not reading.choose(Reason("ways.us_gallon"), Reason("ways.imperial_gallon")):
        return unit.times(sp.Rational("4.54609e-3") / PLAIN["gal"].scale)
    if re.match("y(ea)?r", text) and not reading.choose(Reason("ways.julian_year"), Reason("ways.common_year")):
        return unit.times("36500/36525")
    if (prefix := re.match("([kMGT])(B|byte)(?![qi])", text)) and not reading.choose(
        Reason("ways.decimal_bytes"), Reason("ways.binary_bytes")
    ):
        return unit.times(sp.Rational(1024, 1000) ** ("kMGT".index(prefix[1]) + 1))
    return unit
