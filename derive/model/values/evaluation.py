"""The results of a derivation at given data."""

from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NoReturn

from sympy import Expr

from derive.errors import EvaluationError, InputError, unknown_name
from derive.language import Reason
from derive.model.formulas.literals import Formula
from derive.model.ledger import Ledger
from derive.model.records import Result
from derive.model.values.data import Data
from derive.model.values.points import is_zero
from derive.model.values.value import MatrixValue, Value
from derive.numeric.digits import certify_all
from derive.numeric.named import Named
from derive.quantities.units import as_difference, from_si, parse_unit

MOST_DIGITS = 100_000
_COLD = 200  # kelvins


class Results(dict[str, Value | MatrixValue]):
    """Values by name, in the order of the derivation."""

    def __missing__(self, name: str) -> NoReturn:
        raise KeyError(str(unknown_name(Reason("inputs.result"), name, self)))

    def __repr__(self) -> str:
        return "\n".join(f"{name} = {value}" for name, value in self.items())

    def _repr_markdown_(self) -> str:
        return "\n".join(f"- `{name}` = {value._repr_latex_() or value}" for name, value in self.items())


def checked_digits(digits: object) -> int:
    if isinstance(digits, bool) or not isinstance(digits, int) or not 1 <= digits <= MOST_DIGITS:
        raise InputError(Reason("inputs.digits", most=MOST_DIGITS, digits=str(digits)))
    return digits


def evaluate(d: Ledger, data: Data, digits: int = 15, withheld: Container[str] = ()) -> Results:
    """Every result by its formula, whatever the steps behind it are worth. The `withheld` ones get no digits."""
    checked_digits(digits)
    wanted = [result for result in d.results.values() if result.name not in withheld]
    try:
        found = _evaluate(d, wanted, data, digits)
    except EvaluationError:
        # Results share their work, so they are tried one by one only to find which has no value.
        for result in wanted:
            try:
                _evaluate(d, [result], data, digits)
            except EvaluationError as error:
                cause = Reason("inputs.no_level") if _has_no_level(result, data) else error.reason
                raise EvaluationError(Reason("inputs.no_value", result=result.name, cause=cause)) from None
        raise
    return Results(
        (name, _shaped(result, map(Value.withheld, result.units)) if name in withheld else found[name])
        for name, result in d.results.items()
    )


def _has_no_level(result: Result, data: Data) -> bool:
    with suppress(EvaluationError):
        is_level = any(parse_unit(unit).kind == "level" for unit in result.units)
        return is_level and value_of(result.quantity, "", data, 3).certified
    return False


def value_of(formula: Formula, unit: str, data: Data, digits: int) -> Value | MatrixValue:
    """Any formula in the inputs, as a number of `unit`."""
    if formula.is_Matrix:
        return MatrixValue(tuple(tuple(Value.at(e, unit, data.point, digits) for e in row) for row in formula.tolist()))
    return Value.at(formula, unit, data.point, digits)


def _evaluate(d: Ledger, results: list[Result], data: Data, digits: int) -> Results:
    entries = [each for result in results for each in zip(result.entries, result.units, result.doubts, strict=True)]
    scaled = [from_si(entry, parse_unit(unit)) for entry, unit, _ in entries]
    numbers = certify_all(scaled, digits, data.point, is_zero=is_zero)
    values = (
        _labelled(_with_caution(Value.of(number, unit), d, entry, doubt), d, entry, data)
        for number, (entry, unit, doubt) in zip(numbers, entries, strict=True)
    )
    return Results((result.name, _shaped(result, values)) for result in results)


def _shaped(result: Result, values: Iterator[Value]) -> Value | MatrixValue:
    if not result.quantity.is_Matrix:
        return next(values)
    rows, columns = result.quantity.shape
    return MatrixValue(tuple(tuple(next(values) for _ in range(columns)) for _ in range(rows)))


def _with_caution(value: Value, d: Ledger, quantity: Expr, doubt: Reason | None) -> Value:
    if doubt:
        value = value.noting(doubt, certified=True)
    # A formula in kelvins does not say whether it is a difference, but so cold a temperature suggests one.
    unit = parse_unit(value.unit)
    if not unit.offset or float(value.re) * unit.scale + unit.offset > _COLD or d.scales.is_temperature(quantity):
        return value
    return value.noting(Reason("inputs.may_be_difference", unit=as_difference(value.unit)), certified=True)


def _labelled(value: Value, d: Ledger, quantity: Expr, data: Data) -> Value:
    """The value with the names of the members that attain it, if it is the lowest of some families."""
    while d.families and isinstance(quantity, Named):
        quantity = quantity.meaning
    if quantity not in d.families or not value.certified:
        return value
    from derive.numeric.balls.members import lowest_member

    labels = []
    for place, indices in lowest_member(quantity, data.point):
        family = d.families[quantity][place]
        labels.append(family.label.format(**dict(zip(map(str, family.first), indices, strict=True))))
    return replace(value, note=", ".join(labels))
