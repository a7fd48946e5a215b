"""What a dimension does not tell apart: dB from Np, turns from radians, and a temperature from a difference."""

import math
from collections.abc import Collection
from enum import Enum

from sympy import (
    Abs,
    Add,
    Expr,
    I,
    Max,
    Min,
    S,
    Symbol,
    acos,
    arg,
    asin,
    atan,
    atan2,
    cos,
    exp,
    im,
    log,
    pi,
    re,
    sin,
    tan,
)
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.degrees import Weights, misplaced_temperatures
from derive.model.formulas.literals import Measured, read_input
from derive.model.records import Declared
from derive.notation.letters import CHANGES
from derive.numeric.named import Named
from derive.quantities.dimensions import DIMENSIONLESS, LENGTH, NAMED, Dimension
from derive.quantities.spellings import AMPLITUDES
from derive.quantities.units import Unit, as_difference, is_hertz, parse_unit

_PLAIN_FACTOR = 4  # A larger number, such as 8.686, 20 or 60, may be the one that converts.
# A gain scales these by its ratio, never by its decibels.
_POWERS = AMPLITUDES | {NAMED["W"], NAMED["W"] / LENGTH**2}
_DIPOLE_GAIN = S(215) / 100  # dB


class Count(Enum):
    """What a number counts, by the unit that names it."""

    DECIBELS = "dB"
    NEPERS = "Np"
    OVER_DIPOLE = "dBd"
    OVER_ISOTROPIC = "dBi"
    TURNS = "Hz"
    RADIANS = "rad"
    RATIO = "%"
    NATURAL_LOG = "ln"


_LOSSES = frozenset({Count.DECIBELS, Count.NEPERS})
_ANGLES = frozenset({Count.TURNS, Count.RADIANS})
_CLASHES = {
    _LOSSES: Reason("advice.nepers"),
    _ANGLES: Reason("advice.turns"),
    frozenset({Count.OVER_DIPOLE, Count.OVER_ISOTROPIC}): Reason("advice.dipole"),
    frozenset({Count.DECIBELS, Count.RADIANS}): Reason("advice.nepers"),  # as in α + jβ
    frozenset({Count.DECIBELS, Count.RATIO}): Reason("advice.ratio"),
    frozenset({Count.DECIBELS, Count.NATURAL_LOG}): Reason("advice.natural_log"),
}


class Scales:
    """Looks through sums and plain multiples. Any other formula may convert, and so counts nothing that we know.

    A file that once ran must always open. So only a certainly wrong mixture is refused, and any other is a doubt.
    """

    def __init__(
        self, declared: dict[Symbol, Declared], units: dict[type, str], named: dict[type, Count | None]
    ) -> None:
        self._declared, self._units, self._named = declared, units, named
        self._counts: dict[Expr, Count | None] = {}
        self._weight = Weights(self._unit, units)
        self._doubts: list[Reason] = []

    def check(self, name: str, formula: Expr, unit: str | None) -> list[Reason]:
        """The doubts about a formula that mixes unlike counts, or is given the unit of another count than its own."""
        counts = {self._count(name, formula), _count_of(unit or "")}
        self._together(name, formula, counts, parse_unit(unit or ""))
        return self._doubts

    def check_whole(self, name: str, formula: Expr, unit: str | None) -> list[Reason]:
        """`check` for an answer or an equation, in which nothing more can cancel."""
        self.check(name, formula, unit)
        self._check_display(name, formula, unit or "")
        warm = misplaced_temperatures(formula, self._unit)
        return [*self._doubts, *(Reason("inputs.in_kelvins", symbol=str(each)) for each in warm)]

    def check_put(self, name: str, value: Expr, unit: str) -> list[Reason]:
        """`check` for a value that is put for a symbol in `unit`."""
        if isinstance(value, Measured):
            # A symbol with no unit is likely a ratio, and a gain in plain dB is likely over an isotropic antenna.
            self._agree({self._count(name, value), None if unit else Count.RATIO})
            self._agree({self._count(name, value), None if parse_unit(unit).over else Count.OVER_ISOTROPIC})
        return self.check(name, value, unit)

    def remember(self, quantity: Named) -> None:
        """Keep what a new name counts, so that a long chain of names is never followed to its start."""
        self._named[type(quantity)] = self._count(quantity.label, quantity)

    def shown_in(self, name: str, formula: Expr, unit: str) -> str:
        """`unit`, or that of its differences if the formula is a difference of temperatures."""
        if parse_unit(unit).by_degree and self.is_temperature(_body(formula)):
            raise DerivationError(Reason("authoring.no_difference", name=name, unit=unit))
        return as_difference(unit) if parse_unit(unit).offset and self.is_difference(name, formula) else unit

    def counts_turns(self, name: str, formula: Expr) -> bool:
        return self._count(name, formula) is Count.TURNS

    def is_difference(self, name: str, formula: Expr) -> bool:
        """Whether it surely is a difference, if it is in kelvins."""
        label = formula.label if isinstance(formula, Named) else ""
        return name.startswith(CHANGES) or label.startswith(CHANGES) or self._weight(formula) == 0

    def is_temperature(self, formula: Expr) -> bool:
        """Whether it surely is one, and no difference."""
        return bool(self._weight(formula) == 1)

    def _check_display(self, name: str, formula: Expr, text: str) -> None:
        unit, body = parse_unit(text), _body(formula)
        number = body.as_coeff_Mul()[0]
        if unit == parse_unit("deg") and number == 180 and self._count(name, body * pi / 180) is Count.RADIANS:
            raise DerivationError(Reason("authoring.converted_twice", name=name, factor="180/pi"))
        if text == "%" and number == 100 and self._count(name, body / 100) is Count.RATIO:
            self._doubts.append(Reason("inputs.may_convert_twice", factor="100"))
        if unit.offset and body.is_Add and self._weight(formula) == 2 and not self.is_difference(name, formula):
            self._doubts.append(Reason("inputs.sum_of_temperatures"))

    def _written(self, part: Expr) -> str | None:
        """The unit of a symbol or a number, as its author wrote it."""
        if isinstance(part, Measured):
            return part.counted
        if (each := self._declared.get(part)) is None:
            return None
        has_unit = (each.unit and each.typed) or "%" in each.typed
        return read_input(each.name, each.typed).unit_text if has_unit else each.unit

    def _unit(self, part: Expr) -> Unit | None:
        text = self._written(part)
        return None if text is None else parse_unit(text)

    def _count(self, name: str, part: Expr) -> Count | None:
        if part not in self._counts:
            self._counts[part] = self._find_count(name, part)
        return self._counts[part]

    def _find_count(self, name: str, part: Expr) -> Count | None:
        if (text := self._written(part)) is not None:
            return _count_of(text)
        if isinstance(part, Named):
            for symbol, value in zip(part.parameters, part.args, strict=True):
                if isinstance(value, Measured):
                    counts = {self._count(name, symbol), self._count(name, value)}
                    self._together(name, value, counts, self._unit(symbol))
            if type(part) in self._named:
                return self._named[type(part)]
            stated = _count_of(self._units.get(type(part), ""))
            if stated in (None, Count.TURNS):  # A name gets Hz from its dimension, which does not say what it counts.
                return self._count(name, part.body)
            return (self._count(name, part.body) or stated) if stated is Count.RADIANS else stated
        inner = [self._count(name, each) for each in part.args if isinstance(each, Expr)]
        if part.is_Add:
            is_converted = any(term.is_number or self._is_dipole_gain(term) for term in part.args)
            return None if is_converted else self._together(name, part, set(inner))
        if isinstance(part, Abs | Max | Min | im | re):
            return self._together(name, part, set(inner))
        if isinstance(part, log) and not part.is_number:
            if Count.DECIBELS in (self._count(name, term) for term in Add.make_args(part.args[0])):
                self._agree({Count.DECIBELS, Count.RATIO})
            return Count.NATURAL_LOG
        if part.is_Mul:
            return self._count_of_product(name, dict(zip(part.args, inner, strict=True)))
        self._check_argument(name, part)
        return Count.RADIANS if isinstance(part, acos | arg | asin | atan | atan2) else None

    def _together(
        self, name: str, part: Expr, counts: Collection[Count | None], unit: Unit | None = None
    ) -> Count | None:
        """`_agree` for things that are added or equated, where two mixtures cannot be meant.

        The hertz is also written for 1/s, as in 2*fs + omega, so turns and radians must both be spelt as such.
        """
        for pair in (each for each in (_LOSSES, _ANGLES) if each.issubset(counts)):
            units = [*filter(None, [unit, *map(self._unit, part.atoms(Symbol, Measured))])]
            if pair is _LOSSES or (any(each.turns for each in units) and any(each.kind == "angle" for each in units)):
                raise DerivationError(Reason("authoring.unlike_counts", name=name, advice=_CLASHES[pair]))
        return self._agree(counts)

    def _agree(self, counts: Collection[Count | None]) -> Count | None:
        """What they all count, if that is known. A clash is a doubt."""
        self._doubts += [
            Reason("inputs.may_mix", advice=way) for pair, way in _CLASHES.items() if pair.issubset(counts)
        ]
        return next(iter(counts)) if len(counts) == 1 else None

    def _is_dipole_gain(self, term: Expr) -> bool:
        factor = term.as_coeff_Mul()[1]
        value = self._declared[factor].default if factor in self._declared else _body(factor)
        return bool(self._written(factor) == "dB" and value is not None and abs(value) == _DIPOLE_GAIN)

    def _check_argument(self, name: str, call: Expr) -> None:
        """A power of e takes nepers, a power of ten decibels, and a sine radians."""
        if isinstance(call, exp | HyperbolicFunction):
            self._agree({self._count(name, call.args[0]), Count.NEPERS})
        elif call.is_Pow and call.base == 10 and self._count(name, 20 * call.exp) is Count.NEPERS:
            self._agree({Count.NEPERS, Count.DECIBELS})
        elif isinstance(call, sin | cos | tan) and self._count(name, call.args[0]) is Count.TURNS:
            self._together(name, call, _ANGLES, parse_unit("rad"))

    def _count_of_product(self, name: str, counts: dict[Expr, Count | None]) -> Count | None:
        above = {factor: count for factor, count in counts.items() if count}
        below = {
            each: count for each in counts if each.is_Pow and each.exp == -1 and (count := self._count(name, each.base))
        }
        rest = [each for each in counts if each not in above and each not in below]
        if Count.DECIBELS in above.values():
            rest = [each for each in rest if each not in (pi, 1 / pi)]
        if [*above.values()] == [Count.RADIANS] and math.prod(rest) == pi / 180 and not below:
            # Only an input surely holds radians. A variable may be run over a number of degrees.
            if (angle := self._declared.get(next(iter(above)))) and angle.in_degrees and angle.role == "input":
                raise DerivationError(Reason("authoring.converted_twice", name=name, factor="pi/180"))
            self._doubts.append(Reason("inputs.may_convert_twice", factor="pi/180"))
        if [*above.values()] == [Count.NATURAL_LOG]:
            return Count.NATURAL_LOG if not below and all(abs(each) in (1, 10, 20) for each in rest) else None
        dimensions = [self._dimension(each) or DIMENSIONLESS for each in rest if not _is_small(each)]
        if DIMENSIONLESS in dimensions or len(above) > 1:  # A pure number may be the one that converts.
            return None
        scaling = math.prod(dimensions, start=DIMENSIONLESS)
        if not above:
            is_ratio = not below and len(dimensions) == 2 and scaling == DIMENSIONLESS
            return Count.RATIO if is_ratio and _POWERS.intersection(dimensions) else None
        ((factor, count),) = above.items()
        is_loss, own = count in (Count.DECIBELS, Count.NEPERS), self._dimension(factor)
        for divisor, other in below.items():
            if (
                other in (Count.DECIBELS, Count.NEPERS)
                if is_loss
                else not dimensions and own == self._dimension(divisor.base)
            ):
                self._agree({count, other} - {Count.RATIO})
        if count is Count.DECIBELS and scaling in _POWERS and own == DIMENSIONLESS and not below:
            return self._agree({count, Count.RATIO})
        is_swept = own is not None and own * scaling in (DIMENSIONLESS, NAMED["Hz"])  # an angle, or its rate
        return count if not below and (is_loss or is_swept or not dimensions) else None

    def _dimension(self, factor: Expr) -> Dimension | None:
        """That of a whole power of a symbol or a name."""
        base, times = factor.as_base_exp()
        text = self._units.get(type(base)) if self._written(base) is None else self._written(base)
        unit = parse_unit(text or "")
        is_known = text is not None and times.is_Integer and (not unit.kind or unit.order == 1)
        return unit.dimension ** int(times) if is_known else None


def _count_of(text: str) -> Count | None:
    unit = parse_unit(text)
    if unit.kind and unit.order != 1:
        return None
    if unit.over in ("dipole", "isotropic"):
        return Count.OVER_DIPOLE if unit.over == "dipole" else Count.OVER_ISOTROPIC
    if unit.kind in ("dB", "Np"):
        return Count(unit.kind)
    if text == "%":
        return Count.RATIO
    if unit.kind == "angle":
        return Count.RADIANS
    counts_turns = unit.turns == 1 or is_hertz(text)
    return Count.TURNS if counts_turns and unit.dimension in (DIMENSIONLESS, NAMED["Hz"]) else None


def _body(formula: Expr) -> Expr:
    return _body(formula.meaning) if isinstance(formula, Named) else formula


def _is_small(factor: Expr) -> bool:
    return factor is I or bool(factor.is_Rational and max(abs(factor.p), factor.q) <= _PLAIN_FACTOR)
