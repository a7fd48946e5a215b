"""Sums of quantities: shared units, percentages, temperatures and levels."""

import math
from collections import Counter
from dataclasses import replace

import sympy as sp

from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.meaning.operations import (
    CELSIUS_IS_DIFFERENCE,
    DENSITIES,
    NoValue,
    Quantity,
    UnlikeDimensions,
    as_difference,
    in_decibels,
    in_si,
    multiplied,
    scalar,
)
from derive.notation.tree import Expr, Measure, Sum
from derive.quantities.dimensions import DIMENSIONLESS, KELVIN, LENGTH, NAMED, Dimension
from derive.quantities.spellings import DIPOLE_GAIN, PLAIN, decibels_a_decade

_PERCENT = PLAIN["%"]
_PERCENTAGES = (Reason("ways.percentage_of_term"), Reason("ways.percentage_alone"))
_ICE_POINTS = (sp.Integer(273), sp.Rational("273.15"))


def one_temperature(total: Quantity, tree: Expr, reading: Reading) -> Quantity:
    """In 20 °C + 5 °C the first is a temperature, and the rest are differences."""
    if total.zero == 0 or not isinstance(tree.bare, Sum) or reading.follows(CELSIUS_IS_DIFFERENCE):
        return total
    offsets = [node.unit.offset for node in tree.walk() if isinstance(node, Measure) and node.unit and node.unit.offset]
    if not offsets or not total.zero.is_Rational or total.zero <= max(offsets) or total.dimension != KELVIN:
        return total
    reading.remark(Reason("remarks.one_temperature"))
    return replace(total, expr=total.expr - total.zero + offsets[0], zero=offsets[0])


def added(terms: list[Quantity], reading: Reading) -> Quantity:
    if len({getattr(term.expr, "shape", None) for term in terms}) > 1:
        raise NoValue(Reason("meaning.unlike_shapes"))
    with_units = [term for term in terms if term.dimension is not None]
    loose = any(term.loose for term in with_units or terms)
    if not with_units:
        return Quantity(_total(terms), loose=loose, unknown_unit=terms[-1].unknown_unit)
    last = with_units[-1]
    if _is_markup(terms) and reading.choose(*_PERCENTAGES, first=terms[0].dimension is not None):
        return multiplied(terms[0], Quantity(1 + last.expr), reading)
    if last.unit == PLAIN["°C"] and any(term.dimension is None and term.expr in _ICE_POINTS for term in terms):
        terms = [replace(as_difference(term, reading), unit=None) for term in terms]  # 25 °C + 273 is in kelvins.
    elif last.unit and last.unit.offset and terms[:-1] and with_units == terms[-1:] and _shares_degree(terms, reading):
        number = _total(terms[:-1]) + as_difference(last, reading).expr / last.unit.scale
        return replace(last, expr=in_si(number, last.unit), zero=last.unit.offset, subtracted=False)
    has_bare = len(with_units) < len(terms) and last.kind != "level"
    if has_bare and last.unit and last.unit.scale != 1 and not any(term.is_symbolic for term in terms):
        # In 3 + 4 cm the unit is written once for both; in 1 + 5 % it is not.
        is_shared = terms[-1] is last and last.dimension != DIMENSIONLESS
        if last.kind == "angle" and last.dimension == DIMENSIONLESS:
            is_shared = all(_may_be_degrees(term.expr) for term in terms if term.dimension is None)
        is_whole = last.unit == _PERCENT and terms[0].expr == 1  # 1 + 5 % is never 6 %.
        if not is_whole and reading.choose(
            Reason("ways.terms_share_unit"), Reason("ways.terms_in_si"), first=is_shared
        ):
            terms = [term if term.dimension else replace(term, expr=term.expr * last.unit.scale) for term in terms]
    elif has_bare and last.dimension != DIMENSIONLESS:
        reading.remark(Reason("ways.terms_in_si"))
    terms = on_one_scale(terms)
    with_units = [term for term in terms if term.dimension is not None]
    kinds = {term.kind for term in with_units}
    if any(term.decibels is not None for term in terms) and any(t.subtracted or t.kind == "dB" for t in terms):
        raise NoValue(Reason("meaning.multiple_of_level"))
    if "level" in kinds:
        return _added_levels(terms, reading)
    if len({term.dimension for term in with_units}) > 1:
        if not (loose or any(term.guessed for term in terms)):
            first, second = [each.phrase for each in dict.fromkeys(term.dimension for term in with_units) if each][:2]
            raise UnlikeDimensions(Reason("meaning.unlike_dimensions", first=first, second=second))
        if not (loose or any(term.is_symbolic for term in terms)):
            raise NoValue(Reason("meaning.unlike_if_units"))
        loose = True
    units, zero = {term.unit for term in with_units}, sp.Add(*(term.zero for term in terms))
    unit = units.pop() if len(units) == 1 else None
    return Quantity(
        _total(terms),
        last.dimension,
        "dB" if "dB" in kinds else max(kinds),
        loose,
        unit.step if unit and zero == 0 else unit,
        any(term.guessed for term in terms),
        turns=next((term.turns for term in terms if term.turns), 0),
        dipoles=sum(term.dipoles for term in terms),
        zero=zero,
        by_degree=all(term.by_degree for term in with_units),
        order=next((term.order for term in terms if term.kind), 1),
    )


def _may_be_degrees(bare: sp.Expr) -> bool:
    """90 - 30° is in degrees, but π/2 - 30° and 0.314 + 30° begin in radians."""
    return bool(bare.is_Rational and abs(bare) > 7)


def _shares_degree(terms: list[Quantity], reading: Reading) -> bool:
    """In 20 - 5 °C the unit is written once for both."""
    ways = Reason("ways.terms_share_unit"), Reason("ways.terms_in_si")
    return not any(term.is_symbolic for term in terms) and reading.choose(*ways)


def on_one_scale(terms: list[Quantity]) -> list[Quantity]:
    """Nepers become decibels beside decibels, turns radians beside radians, and dBd dBi beside dBi."""
    kinds = {term.kind for term in terms}
    if kinds & {"dB", "level"}:
        terms = [in_decibels(term) for term in terms]
    if "angle" in kinds:
        terms = [term.in_radians if term.turns and not term.kind else term for term in terms]
    if any(term.unit == PLAIN["dBi"] for term in terms):
        terms = [
            replace(term, expr=term.expr + term.dipoles * DIPOLE_GAIN, dipoles=0, unit=PLAIN["dBi"])
            if term.dipoles and term.kind == "dB" and not _states_dipole_gain(terms)
            else term
            for term in terms
        ]
    return terms


def _states_dipole_gain(terms: list[Quantity]) -> bool:
    return any(term.expr in (DIPOLE_GAIN, -DIPOLE_GAIN) for term in terms)


def _is_markup(terms: list[Quantity]) -> bool:
    """A sum such as `80 - 25 %`."""
    return [term.unit == _PERCENT for term in terms] == [False, True] and terms[0].expr != 1


def _total(terms: list[Quantity]) -> sp.Expr:
    values = [term.expr for term in terms]
    return sum(values[1:], values[0]) if values[0].is_Matrix else sp.Add(*values)


def _added_levels(terms: list[Quantity], reading: Reading) -> Quantity:
    """A level and gains make a level, two levels differ by a gain, and a sum of like levels adds their powers."""
    levels = [term for term in terms if term.kind == "level"]
    first, dimensions = levels[0], {level.dimension for level in levels}
    if any(term.kind not in ("level", "dB") and term.dimension is not None for term in terms):
        if any(term.kind == "dB" or term.dimension != first.dimension for term in terms):
            raise NoValue(Reason("meaning.levels"))
        return Quantity(sp.Add(*(term.linear.expr for term in terms)), first.dimension, loose=True)
    if len(levels) == len(terms) and len(dimensions) == 1 and not any(level.subtracted for level in levels):
        reading.remark(Reason("remarks.powers_add"))
        return Quantity(sp.Add(*(level.linear.expr for level in levels)), first.dimension)
    dimension, dipoles = _dimension_of_levels(terms), sum(term.dipoles for term in terms)
    if dimension == DIMENSIONLESS:
        return Quantity(_total(terms), dimension, "dB", dipoles=dipoles)
    unit = next((replace(t.unit, dimension=dimension) for t in levels if t.unit and not t.subtracted), None)
    is_loose = len(levels) < len(terms) and (dimension in DENSITIES or any(term.loose for term in terms))
    return Quantity(_total(terms), dimension, "level", is_loose, unit, first.guessed, dipoles=dipoles)


def _dimension_of_levels(terms: list[Quantity]) -> Dimension:
    """That of the product which a sum of levels and gains stands for: dBm/Hz and dBHz make dBm."""
    powers: Counter[Dimension] = Counter()
    for term in terms:
        if term.kind == "level" and term.dimension:
            powers[term.dimension] += -1 if term.subtracted else 1
    total = math.prod((each**times for each, times in powers.items()), start=DIMENSIONLESS)
    decades = {decibels_a_decade(each) for each in (*powers, total) if each != DIMENSIONLESS}
    is_sound = len(powers) > 1 or set(powers.values()) <= {0, 1} or KELVIN in powers
    if not is_sound or max(map(abs, powers.values())) > 1 or len(decades) > 1:
        raise NoValue(Reason("meaning.levels"))
    for term in terms:
        factor = (term.logged or DIMENSIONLESS) ** (-1 if term.subtracted else 1)
        is_antenna_factor = term.kind == "dB" and term.dimension == LENGTH**-1 and decades == {20}
        if is_antenna_factor:
            total *= LENGTH ** (1 if term.subtracted else -1)
        elif total in DENSITIES and total * factor in (NAMED["W"], DIMENSIONLESS, *DENSITIES):
            total *= factor
        elif term.kind == "dB" and term.dimension in (NAMED["Hz"], KELVIN**-1):  # dB·Hz, dB/K
            total *= term.dimension ** (-1 if term.subtracted else 1)
    return total


def in_parallel(branches: list[Quantity], reading: Reading) -> Quantity:
    if any(branch.expr == 0 for branch in branches):
        return replace(max(branches, key=lambda branch: branch.dimension is not None), expr=sp.S.Zero)
    reading.remark(Reason("remarks.parallel"))
    together = added(branches, reading)
    unit = together.unit.scale if together.unit else 1
    values = [scalar(branch) * (unit if branch.dimension is None else 1) for branch in branches]
    return replace(together, expr=1 / sp.Add(*(1 / value for value in values)))
