"""How a number that was put in stands to what is known of its name."""

import math
import re
from fractions import Fraction

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.data.shapes import Fit, is_decades
from derive.notation.meaning.operations import Quantity
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Constant, Expr, Measure, Name, Number, Sum
from derive.proof.decimals import value_of
from derive.quantities.dimensions import KELVIN
from derive.quantities.nature import standards_named
from derive.working.forms import names_in, nodes_of
from derive.working.premises import free_names
from derive.working.printed import printed

# What turns one usual unit into another, and so may have been applied to a datum.
_CONVERSIONS = (12, 60, 3600, 86400, 3.6, 24, 365, 2 * math.pi, math.pi / 30, 2.54, 1.602, 1.013, 4.184, 9.81, 2**0.5)
_IN_THOUSANDS = frozenset({"V", "A", "ohm", "Hz", "F", "H", "W", "s", "kg", "N", "C"})
_NEAR = 0.02
_THERMAL = frozenset({"R", "k", "k_B", "σ"})
_FOR_J = 1.2345  # j need only cancel against itself.


def _is_scaled_down(number: Expr) -> bool:
    """A factor such as 10⁻³ is there to take the place of a prefix."""
    return any(isinstance(node, Number) and node.place * 10**node.decimals < 1 for node in number.walk())


def _is_usual_shift(ratio: float, datum: Quantity) -> bool:
    """Whether another usual unit may bring that power of ten. Most quantities have only prefixes in steps of 1000."""
    unit = datum.dimension.unit if datum.dimension else ""
    return math.isclose(ratio, 100, rel_tol=0.01) if unit == "m" else unit not in _IN_THOUSANDS


class Fitter:
    def __init__(self, claim: Claim) -> None:
        self._claim, self._values = claim, dict[Expr, Quantity]()
        self.known = {name for name in names_in(claim.left) if not free_names(Name(name), claim.facts, claim.reading)}

    def _value(self, tree: Expr) -> Quantity:
        if tree not in self._values:
            self._values[tree] = Meaning(self._claim.reading, self._claim.facts).value(tree)
        return self._values[tree]

    def size(self, tree: Expr) -> float:
        """In SI units. It raises `ValueError` for a complex value."""
        if tree in (Constant("i"), Constant("j")):
            return _FOR_J
        value = value_of(self._value(tree).expr)
        if value.im:
            raise ValueError(tree)
        return float(value.re)

    def text(self, tree: Expr) -> str:
        value, fact = self._value(tree), self._claim.facts.get(tree)
        measures = (node for node in nodes_of(fact.side.usual if fact else tree) if isinstance(node, Measure))
        unit = next((each.text for each in measures if each.unit == value.unit), "")
        size = float(value_of(value.number).re) if unit else self.size(tree)
        unit = unit or (value.dimension.unit if value.dimension else "")
        return re.sub(r"e\+?(-?)0?", r"e\1", f"{size:.10g}") + f"{' ' * (unit != '°')}{unit}".rstrip().replace("*", "·")

    def fit(self, name: str, number: Expr, power: Fraction) -> Fit:
        if self._value(number).expr.has(sp.I):
            return Fit.UNCLEAR
        written = self.size(number)
        if name not in self.known:
            is_constant = power == 1 and any(each.is_near(abs(written)) for each in standards_named(name))
            return Fit.SAME if is_constant else Fit.FREE
        datum, true = self._value(Name(name)), self.size(Name(name))
        dimension, wanted = self._value(number).dimension, datum.dimension and datum.dimension**power
        has_unit = bool(dimension and wanted)
        if datum.kind in ("dB", "level") or (has_unit and dimension != wanted):
            return Fit.UNCLEAR
        is_in_si = has_unit or (_is_scaled_down(number) and not (datum.unit and datum.unit.offset))
        own = [float(value_of(datum.number).re)] * bool(datum.unit and not has_unit)
        sizes = [abs(each) ** float(power) for each in ([true, *own] if is_in_si else self._in_units(datum, true))]
        if any(self._shows(number, size, name) for size in sizes):
            return Fit.SAME if written * true >= 0 or not power.numerator % 2 else Fit.OPPOSITE
        if not (written and true):
            return Fit.OTHER
        ratios = [abs(written) / size for size in sizes if size]
        is_whole = written.is_integer() and sizes[0].is_integer()
        if not is_whole and any(abs(ratio - 1) < _NEAR for ratio in ratios):
            return Fit.UNCLEAR
        factors = _CONVERSIONS if datum.dimension not in (None, KELVIN) and not has_unit else ()
        is_converted = any(is_decades(ratios[0] * each**sign) for each in factors for sign in (1, -1))
        is_shifted = not has_unit and is_decades(ratios[0]) and _is_usual_shift(ratios[0] ** float(1 / power), datum)
        return Fit.CONVERTED if is_converted or is_shifted else Fit.OTHER

    def sizes(self, name: str) -> list[float]:
        """The numbers that may stand for a known name."""
        return [abs(each) for each in self._in_units(self._value(Name(name)), self.size(Name(name)))]

    def may_stand_for(self, number: Expr, measure: Measure) -> bool:
        """Whether a number with the digits of a measure may be that measure in some usual unit."""
        datum, own = self._value(measure), self._value(number)
        if own.dimension:
            return own.dimension != datum.dimension
        ratio = abs(self.size(number) / self.size(measure))
        is_prefixed = not _is_scaled_down(number) and round(math.log10(ratio)) % 3 == 0
        return is_prefixed or _is_usual_shift(ratio, datum)

    def _shows(self, number: Expr, size: float, name: str) -> bool:
        """Whether the number is that size rounded, or the size is the number rounded."""
        written, fact = abs(self.size(number)), self._claim.facts.get(Name(name))
        result = printed(fact.side.usual) if fact and fact.working else None
        shown = [each.real for each in (printed(number), result) if each and each.real and each.real.value]
        shares = [1e-9, *(0.999 * min(float(each.place / each.value), 0.05) for each in shown)]
        return abs(written - size) <= written * max(shares)

    def _in_units(self, datum: Quantity, true: float) -> list[float]:
        """The numbers that may stand for a datum: in SI units, in its own, and with another prefix."""
        if datum.dimension is None:
            return [true]
        own = [float(value_of(datum.number).re)] if datum.unit else []
        if datum.unit and datum.unit.offset:
            left = self._claim.left
            is_absolute = names_in(left) & _THERMAL - self.known and not any(isinstance(x, Sum) for x in left.walk())
            return [true, own[0] + 273, *own[: not is_absolute]]
        return [true, *own, *(true * 1000.0**step for step in (-3, -2, -1, 1, 2, 3, 4) if datum.dimension.unit)]
