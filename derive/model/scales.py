"""What a dimension does not tell apart: dB from Np, turns from radians, and a temperature from a difference."""

import math
from enum import Enum

from sympy import Abs, Expr, I, Max, Min, S, Symbol, acos, arg, asin, atan, atan2, cos, exp, sin, tan

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas.literals import Measured, read_input
from derive.model.records import Declared
from derive.notation.letters import CHANGES
from derive.numeric.named import Named
from derive.quantities.dimensions import DIMENSIONLESS, KELVIN, NAMED, Dimension
from derive.quantities.spellings import AMPLITUDES
from derive.quantities.units import Unit, as_difference, is_hertz, parse_unit

_PLAIN_FACTOR = 4  # A larger number, such as 8.686, 20 or 60, may be the one that converts.
_POWERS = AMPLITUDES | {NAMED["W"]}  # A gain scales these by its ratio, never by its decibels.


class Count(Enum):
    """What a number counts, by the unit that names it."""

    DECIBELS = "dB"
    NEPERS = "Np"
    OVER_DIPOLE = "dBd"
    OVER_ISOTROPIC = "dBi"
    TURNS = "Hz"
    RADIANS = "rad"
    RATIO = "%"


_CLASHES = {
    frozenset({Count.DECIBELS, Count.NEPERS}): Reason("advice.nepers"),
    frozenset({Count.OVER_DIPOLE, Count.OVER_ISOTROPIC}): Reason("advice.dipole"),
    frozenset({Count.TURNS, Count.RADIANS}): Reason("advice.turns"),
    frozenset({Count.DECIBELS, Count.RADIANS}): Reason("advice.nepers"),  # as in α + jβ
    frozenset({Count.DECIBELS, Count.RATIO}): Reason("advice.ratio"),
}


class Scales:
    """Looks through sums and plain multiples. Any other formula may convert, and so counts nothing that we know."""

    def __init__(self, declared: dict[Symbol, Declared], units: dict[type, str]) -> None:
        self._declared, self._units = declared, units
        self._counts: dict[Expr, Count | None] = {}
        self._weights: dict[Expr, Expr | None] = {}

    def check(self, name: str, formula: Expr, unit: str | None) -> None:
        """Refuse a formula that adds unlike counts, or is given the unit of another count than its own."""
        _agree(name, {self._count(name, formula), _count_of(unit or "")})

    def shown_in(self, name: str, formula: Expr, unit: str) -> str:
        """`unit`, or that of its differences if the formula is a difference of temperatures."""
        if not parse_unit(unit).offset:
            return unit
        label = formula.label if isinstance(formula, Named) else ""
        is_change = name.startswith(CHANGES) or label.startswith(CHANGES)
        weight = self._weight(formula)
        if not is_change and weight == 2 and _body(formula).is_Add:
            raise DerivationError(Reason("authoring.sum_of_temperatures", name=name))
        return as_difference(unit) if is_change or weight == 0 else unit

    def is_temperature(self, formula: Expr) -> bool:
        """Whether it surely is one, and no difference."""
        return bool(self._weight(formula) == 1)

    def _written(self, part: Expr) -> str | None:
        """The unit of a symbol or a number, as its author wrote it."""
        if isinstance(part, Measured):
            return read_input("", part.label).unit_text
        if (each := self._declared.get(part)) is None:
            return None
        return (
            read_input(each.name, each.typed).unit_text
            if (each.unit and each.typed) or "%" in each.typed
            else each.unit
        )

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
            stated = _count_of(self._units.get(type(part), ""))
            # A name gets Hz or rad/s from its dimension and its letter, which says nothing of what it counts.
            return stated if stated not in (None, Count.TURNS, Count.RADIANS) else self._count(name, part.body)
        counts = [self._count(name, each) for each in part.args if isinstance(each, Expr)]
        if part.is_Add:
            is_converted = any(term.is_number for term in part.args)
            return None if is_converted else _agree(name, set(counts))
        if part.is_Mul:
            self._check_degrees(name, part)
            return self._count_of_product(name, dict(zip(part.args, counts, strict=True)))
        if isinstance(part, exp):
            _agree(name, {counts[0], Count.NEPERS})
        elif part.is_Pow and part.base == 10:
            _agree(name, {self._count(name, 20 * part.exp), Count.DECIBELS} - {Count.RATIO, Count.RADIANS})
        elif isinstance(part, sin | cos | tan) and any((self._unit(x) or Unit()).turns for x in part.free_symbols):
            _agree(name, {counts[0], Count.RADIANS})
        return Count.RADIANS if isinstance(part, acos | arg | asin | atan | atan2) else None

    def _count_of_product(self, name: str, counts: dict[Expr, Count | None]) -> Count | None:
        counted = {factor: count for factor, count in counts.items() if count}
        others = [self._dimension(each) for each in counts if each not in counted and not _is_small(each)]
        known = [each for each in others if each not in (None, DIMENSIONLESS)]
        if len(known) < len(others) or len(counted) > 1:
            return None
        scaling = math.prod(filter(None, known), start=DIMENSIONLESS)
        if not counted:
            return Count.RATIO if len(known) == 2 and scaling == DIMENSIONLESS and _POWERS & {*known} else None
        ((factor, count),) = counted.items()
        if count is Count.DECIBELS and scaling in _POWERS and self._dimension(factor) == DIMENSIONLESS:
            _agree(name, {count, Count.RATIO})
        is_swept = known == [NAMED["Hz"] ** -1] and self._dimension(factor) == NAMED["Hz"]  # a rate times a time
        return count if not known or is_swept or count in (Count.DECIBELS, Count.NEPERS) else None

    def _dimension(self, factor: Expr) -> Dimension | None:
        """That of a whole power of a symbol or a name."""
        base, times = factor.as_base_exp()
        text = self._units.get(type(base)) if self._written(base) is None else self._written(base)
        return parse_unit(text).dimension ** int(times) if text is not None and times.is_Integer else None

    def _check_degrees(self, name: str, product: Expr) -> None:
        """A "per °C" wants a difference, but a symbol in °C stands for its kelvins."""
        units = {factor: unit for factor in product.args if (unit := self._unit(factor))}
        is_per_degree = any(unit.by_degree and unit.dimension.power_of("K") < 0 for unit in units.values())
        if is_per_degree and (warm := [factor for factor, unit in units.items() if unit.offset]):
            raise DerivationError(Reason("authoring.temperature_for_difference", name=name, symbol=str(warm[0])))

    def _weight(self, part: Expr) -> Expr | None:
        """How far a formula moves when the zero of temperature moves by one degree; None if that is not known."""
        if part not in self._weights:
            self._weights[part] = self._find_weight(part)
        return self._weights[part]

    def _find_weight(self, part: Expr) -> Expr | None:
        if unit := self._unit(part):
            if unit.offset:
                return S.One
            if unit.by_degree or (unit.dimension == KELVIN and str(part).startswith(CHANGES)):
                return S.Zero
            # A value in kelvins may be either. Each is named for itself, so that it cancels only against itself.
            return part if unit.dimension == KELVIN else None
        if isinstance(part, Named):
            return self._weight(part.meaning)
        if isinstance(part, Abs):
            return S.Zero if self._weight(part.args[0]) == 0 else None
        if isinstance(part, Max | Min):
            alike = {self._weight(each) for each in part.args if each != 0}
            return alike.pop() if len(alike) == 1 else None
        if part.is_Add:
            weights = [weight for term in part.args if (weight := self._weight(term)) is not None]
            return sum(weights, S.Zero) if len(weights) == len(part.args) else None
        if not part.is_Mul:
            return None
        bases = {factor: self._weight(factor.as_base_exp()[0]) for factor in part.args}
        known = {factor: weight for factor, weight in bases.items() if weight is not None}
        if known and all(weight == 0 for weight in known.values()):
            return S.Zero
        coefficient, rest = part.as_coeff_Mul()
        return coefficient * known[rest] if rest in known and not rest.is_Pow else None


def _count_of(text: str) -> Count | None:
    unit = parse_unit(text)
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


def _agree(name: str, counts: set[Count | None]) -> Count | None:
    """What they all count, if that is known."""
    for pair, advice in _CLASHES.items():
        if pair <= counts:
            raise DerivationError(Reason("authoring.unlike_counts", name=name, advice=advice))
    return counts.pop() if len(counts) == 1 else None
