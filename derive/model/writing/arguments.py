"""The checks on what an author passes to a step."""

from collections.abc import Sequence
from typing import TypeAlias, TypeVar

from sympy import Integer, Symbol, false
from sympy.logic.boolalg import Boolean

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas.literals import Formula, Written, expression, glimpse
from derive.quantities.units import coherent

T = TypeVar("T")
Several: TypeAlias = Written | Sequence[Written]


def listed(items: T | list[T] | tuple[T, ...]) -> list[T]:
    return list(items) if isinstance(items, list | tuple) else [items]


def checked_text(text: object, what: Reason) -> str:
    if not isinstance(text, str):
        raise DerivationError(Reason("authoring.not_text", what=what, value=glimpse(text)))
    return text


def checked_meaning(meaning: object) -> str:
    return checked_text(meaning, Reason("authoring.a_meaning"))


def si_unit(unit: object) -> str:
    return coherent(checked_text(unit, Reason("authoring.a_unit")))


def checked_name(name: object) -> str:
    if not isinstance(name, str) or not name.rstrip("'").isidentifier():
        raise DerivationError(Reason("authoring.not_a_name", value=glimpse(name)))
    return name


def checked_condition(condition: Formula) -> Boolean:
    if condition is false:
        raise DerivationError(Reason("authoring.always_false"))
    if not isinstance(condition, Boolean) or condition.is_Symbol:
        raise DerivationError(Reason("authoring.not_a_condition", value=str(condition)))
    return condition


def checked_ends(between: object) -> tuple[Written, Written]:
    if not isinstance(between, list | tuple) or len(between) != 2:
        raise DerivationError(Reason("authoring.not_two_ends", value=glimpse(between)))
    return between[0], between[1]


def checked_order(order: Written) -> Integer:
    if not (whole := expression(order)).is_Integer or whole < 1:
        raise DerivationError(Reason("authoring.not_an_order", order=str(order)))
    return whole


def checked_symbol(variable: object) -> Symbol:
    if isinstance(variable, str):
        raise DerivationError(Reason("authoring.quoted_symbol", symbol=variable))
    if not isinstance(variable, Symbol):
        raise DerivationError(Reason("authoring.cannot_vary", value=str(variable)))
    return variable
