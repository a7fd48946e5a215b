"""Calls to sympy's open-ended algorithms, in a process that is killed when their time is up."""

import pickle
from collections.abc import Callable

import sympy as sp

from derive.errors import EvaluationError, OutOfTime
from derive.numeric.named import Named, unfold
from derive.numeric.nodes import BesselPrimeZero, BesselZero, NthLowest, Root, SystemRoot
from derive.proof.conditions import symbols_of
from derive.runtime.budget import Deadline, run_limited
from derive.runtime.faults import algebra_may_fail

_OURS = (Named, Root, SystemRoot, NthLowest, BesselZero, BesselPrimeZero)
_FACTS = ("positive", "negative", "nonnegative", "real", "imaginary", "integer")


def opened(expression: sp.Basic, x: sp.Symbol) -> sp.Basic:
    """With the names that depend on x unfolded."""
    return unfold(expression, lambda name: x in symbols_of(name))


def ask_sympy(
    function: Callable[..., sp.Basic | None], x: sp.Symbol | None, *arguments: sp.Basic | int, deadline: Deadline
) -> sp.Basic | None:
    """`function(*arguments)`, or None if sympy fails or is late. Names that do not depend on x go as plain symbols."""
    whole = sp.Tuple(*arguments)
    whole = opened(whole, x) if x is not None else unfold(whole)
    ours = [each for each in sp.ordered(whole.atoms(*_OURS)) if x not in symbols_of(each)]
    plain = {each: sp.Dummy(**{fact: True for fact in _FACTS if getattr(each, f"is_{fact}")}) for each in ours}
    try:
        with algebra_may_fail():
            answer = run_limited(_answer, function, pickle.dumps(whole.xreplace(plain)), seconds=deadline.left / 2)
    except (EvaluationError, OutOfTime):
        return None
    return None if answer is None else answer.xreplace({symbol: each for each, symbol in plain.items()})


def _answer(function: Callable[..., sp.Basic | None], arguments: bytes) -> sp.Basic | None:
    """In the worker, where the traceback still tells whose error it is. sympy may fail as it unpickles, too."""
    with algebra_may_fail():
        return function(*pickle.loads(arguments))


def with_signs(
    expression: sp.Expr, x: sp.Symbol, sign_of: Callable[[sp.Expr], int | None]
) -> tuple[sp.Expr, dict[sp.Expr, sp.Expr]]:
    """With signed symbols for the sums and logarithms in exponents, whose signs sympy would not know."""
    meanings: dict[sp.Expr, sp.Expr] = {}

    def signed(constant: sp.Expr) -> sp.Expr:
        if constant.is_positive is not None or not (sign := sign_of(constant)):
            return constant
        meanings[size := sp.Dummy(positive=True)] = sign * constant
        return sign * size

    def rebuilt(power: sp.Expr) -> sp.Expr:
        base, exponent = power.as_base_exp()
        if x not in symbols_of(exponent):
            return base ** signed(exponent)
        rate, shape = sp.factor_terms(exponent).as_independent(x, as_Add=False)
        return power if x in symbols_of(base) else sp.exp(signed(rate * sp.log(base)) * shape)

    def is_doubtful(part: sp.Basic) -> bool:
        return isinstance(part, sp.Pow | sp.exp) and x in symbols_of(part) and not part.exp.is_number

    changed = opened(expression, x).replace(is_doubtful, rebuilt)
    return (changed if meanings else expression), meanings
