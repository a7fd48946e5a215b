"""Temperatures and their differences. A symbol in °C stands for its kelvins, so it matters which a formula is."""

from collections.abc import Callable
from itertools import product

from sympy import Abs, Add, Dummy, Expr, Max, Min, Mul, S, Symbol, cancel, ordered

from derive.model.formulas.literals import Measured
from derive.model.formulas.quantity import formulas_behind
from derive.notation.letters import CHANGES
from derive.numeric.named import Named, unfold
from derive.numeric.nodes import Root, SystemRoot
from derive.quantities.dimensions import KELVIN
from derive.quantities.units import Unit, parse_unit

UnitOf = Callable[[Expr], Unit | None]
_MOST_IN_KELVINS = 5


class Weights:
    """How far a formula moves when the zero of temperature moves by one degree; None if that is not known."""

    def __init__(self, unit_of: UnitOf, units: dict[type, str]) -> None:
        self._unit, self._units = unit_of, units
        self._weights: dict[Expr, Expr | None] = {}

    def __call__(self, part: Expr) -> Expr | None:
        if part not in self._weights:
            self._weights[part] = self._find(part)
        return self._weights[part]

    def _find(self, part: Expr) -> Expr | None:
        if unit := self._unit(part):
            if unit.offset:
                return S.One
            if unit.by_degree or (unit.dimension == KELVIN and str(part).startswith(CHANGES)):
                return S.Zero
            # A value in kelvins may be either. Each is named for itself, so that it cancels only against itself.
            return part if unit.dimension == KELVIN else None
        if isinstance(part, Named):
            return S.Zero if parse_unit(self._units.get(type(part), "")).by_degree else self(part.meaning)
        if isinstance(part, Abs):
            return S.Zero if self(part.args[0]) == 0 else None
        if isinstance(part, Max | Min):
            alike = {self(each) for each in part.args if each != 0}
            return alike.pop() if len(alike) == 1 else None
        if part.is_Add:
            weights = [weight for term in part.args if (weight := self(term)) is not None]
            return sum(weights, S.Zero) if len(weights) == len(part.args) else None
        if not part.is_Mul:
            return None
        bases = {factor: self(factor.as_base_exp()[0]) for factor in part.args}
        known = {factor: weight for factor, weight in bases.items() if weight is not None}
        if known and all(weight == 0 for weight in known.values()):
            # A weighted mean of temperatures is no difference, though its weights are per degree.
            sums = (factor for factor in bases if factor not in known and isinstance(factor, Add | Named))
            inner = (self(x) for each in sums for body in formulas_behind(each) for x in body.atoms(Symbol, Measured))
            return S.Zero if all(weight in (None, 0) for weight in inner) else None
        coefficient, rest = part.as_coeff_Mul()
        return coefficient * known[rest] if rest in known and not rest.is_Pow else None


def misplaced_temperatures(formula: Expr, unit_of: UnitOf) -> list[Expr]:
    """Each temperature that a "per °C" multiplies, unless the scale's zero drops out."""
    found: list[Expr] = []
    for part in (each for body in formulas_behind(formula) for each in ordered(body.atoms(Mul))):
        units = {factor: unit for factor in part.args if (unit := unit_of(factor))}
        if any(unit.by_degree and unit.dimension.power_of("K") < 0 for unit in units.values()):
            found += [factor for factor, unit in units.items() if unit.offset]
    return found if found and not _holds_on_any_scale(formula, unit_of) else []


def _holds_on_any_scale(formula: Expr, unit_of: UnitOf) -> bool:
    """Whether it stays as it is when all temperatures rise alike, or rises with them as a mean of them does."""
    plain = unfold(formula, lambda each: not isinstance(each, Measured))
    if plain.has(Root, SystemRoot):
        return True  # Its equations were checked.
    units = {each: unit_of(each) for each in (*plain.atoms(Measured), *plain.atoms(Symbol))}
    kelvins = {each: unit for each, unit in units.items() if unit and unit.dimension == KELVIN and not unit.by_degree}
    stand_ins = {each: Dummy(positive=True) for each in kelvins}
    slopes = {each: plain.xreplace(stand_ins).diff(x) for each, x in stand_ins.items()}
    sure = Add(*(slopes[each] for each, unit in kelvins.items() if unit.offset))
    # A value in kelvins may be a temperature or a difference.
    either = [(0, slopes[each]) for each, unit in kelvins.items() if not unit.offset][:_MOST_IN_KELVINS]
    return any(cancel(Add(sure, *chosen)) in (0, 1) for chosen in product(*either))
