"""What all laws share: they take numbers as a derivation does."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from sympy import Expr, S

from derive.model.formulas.literals import InexactFloat, expression

P = ParamSpec("P")
R = TypeVar("R")


def law(function: Callable[P, R]) -> Callable[P, R]:
    """Make each `Expr` argument an exact formula, so that 1/3 of two integers is no float and "50 ohm" has its unit."""
    signature = inspect.signature(function)
    formulas = [name for name, parameter in signature.parameters.items() if parameter.annotation is Expr]

    @wraps(function)
    def exactly(*arguments: P.args, **keywords: P.kwargs) -> R:
        call = signature.bind(*arguments, **keywords)
        call.apply_defaults()
        for name in formulas:
            value = call.arguments[name]
            call.arguments[name] = tuple(map(_formula, value)) if isinstance(value, tuple) else _formula(value)
        return function(*call.args, **call.kwargs)

    return exactly


def _formula(value: Expr | complex | str) -> Expr:
    try:
        return expression(value)
    except InexactFloat:
        return S.One * value  # Good enough for a quick number, and still refused by the step that is given it.
