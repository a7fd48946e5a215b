"""Any quantity of a derivation as a function for numpy or mpmath."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from sympy import Symbol, true
from sympy.logic.boolalg import Boolean

from derive.errors import InputError, unknown_name
from derive.language import Reason
from derive.model.formulas.conditions import closed, is_whole
from derive.model.formulas.literals import Formula
from derive.model.judging.claims import Nearness
from derive.model.judging.screens import screen
from derive.model.judging.spot_check import caveat
from derive.model.judging.supports import Support, Supports
from derive.model.ledger import Ledger
from derive.model.records import Words
from derive.model.values.data import Data, check_inputs, check_requirements
from derive.numeric.balls.enclosures import Point
from derive.numeric.exports.export import Safeguard
from derive.numeric.named import Named

if TYPE_CHECKING:
    import numpy as np
    from mpmath import matrix, mpc, mpf
    from numpy.typing import NDArray

Exported: TypeAlias = "Callable[..., NDArray[np.inexact] | mpf | mpc | matrix]"


def lambdify(d: Ledger, target: str | Formula, arguments: Sequence[str | Symbol], backend: str, data: Data) -> Exported:
    """`target` (a name or a formula) as a function of `arguments`, SI in and out, with the other inputs at `data`.

    The function refuses values outside the range in which the derivation holds for that quantity, and those at
    which a step behind it fails.
    """
    formula = _quantity(d, target) if isinstance(target, str) else target
    symbols = _symbols(d, [arguments] if isinstance(arguments, str) else arguments)
    point = {symbol: value for symbol, value in data.point.items() if symbol not in symbols}
    fixed, known = set(point), {*point, *symbols}
    if missing := formula.free_symbols - known:
        raise InputError(Reason("inputs.missing_argument", target=str(target), symbol=min(map(str, missing))))

    requirements = [each for each in d.requirements_for(formula) if each.condition.free_symbols <= known]
    check_inputs(d, data, [each for each in d.inputs.values() if _rests_on(each.symbol, each.conditions) <= fixed])
    check_requirements(d, data, [each for each in requirements if each.condition.free_symbols <= fixed])
    conditions = [*_ranges(d, symbols), *((each.condition, each.message) for each in requirements)]
    moving = [
        (each, message) for each, message in conditions if each.free_symbols <= known and each.free_symbols - fixed
    ]
    return _backend(backend)(formula, symbols, point, moving, list(_safeguards(d, formula, symbols, data)))


def _safeguards(d: Ledger, formula: Formula, arguments: Sequence[Symbol], data: Data) -> Iterator[Safeguard]:
    """A claim that does not depend on the arguments is checked now, and one that is proved is not checked again."""
    for support in Supports(d, data.point).behind(formula):
        if isinstance(support.claim, Nearness):
            continue
        if support.symbols.isdisjoint(arguments):
            if objection := _objection(support, data.point):
                raise InputError(objection)
        elif (condition := screen(support, {*data.point, *arguments})) is not true:
            yield Safeguard(condition, support.symbols, partial(_objection, support))


def _objection(support: Support, point: Point, digits: int = 15) -> Reason | None:
    return caveat(fault) if (fault := support.fault(point, digits)) else None


def _quantity(d: Ledger, name: str) -> Formula:
    named = {
        quantity.label if isinstance(quantity, Named) else str(step.working()[0].terms[0]): quantity
        for step in d.steps
        for quantity in step.defines
    }
    named |= {each.name: each.quantity for each in d.results.values()}
    if name not in named:
        raise unknown_name(Reason("inputs.result"), name, named)
    return named[name]


def _symbols(d: Ledger, arguments: Sequence[str | Symbol]) -> list[Symbol]:
    declared = {each.name: symbol for symbol, each in d.declared.items()}
    names = [str(argument) for argument in arguments]
    for name in names:
        if name not in declared:
            raise unknown_name(Reason("inputs.input"), name, declared)
        if names.count(name) > 1:
            raise InputError(Reason("inputs.argument_twice", name=name))
    return [declared[name] for name in names]


def _rests_on(symbol: Symbol, conditions: Sequence[Boolean]) -> set[Symbol]:
    return {symbol}.union(*(condition.free_symbols for condition in conditions))


def _ranges(d: Ledger, symbols: Sequence[Symbol]) -> list[tuple[Boolean, Words]]:
    found: list[tuple[Boolean, Words]] = []
    for symbol, each in d.declared.items():
        message = each.out_of_range
        if each.role == "input":
            found += [(condition, message) for condition in each.conditions]
        elif symbol in symbols:
            # A sweep of a variable may well include the ends of its range.
            found += [(closed(condition), message) for condition in each.conditions]
        if symbol.is_integer and symbol in symbols:
            found.append((is_whole(symbol), Reason("inputs.must_be_whole", input=each.name)))
    return found


def _backend(name: str) -> Callable[..., Exported]:
    if name == "numpy":
        from derive.numeric.exports.arrays import to_numpy

        return to_numpy
    if name == "mpmath":
        from derive.numeric.exports.multiprecision import to_mpmath

        return to_mpmath
    raise unknown_name(Reason("inputs.back_end"), name, ("numpy", "mpmath"))
