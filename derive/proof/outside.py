"""Calls to sympy's open-ended algorithms, in a process that is killed when their time is up."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from derive.budget import Deadline, run_limited
from derive.numeric.named import Named, unfold
from derive.numeric.nodes import BesselPrimeZero, BesselZero, NthLowest, Root, SystemRoot
from derive.proof.conditions import symbols_of

_OURS = (Named, Root, SystemRoot, NthLowest, BesselZero, BesselPrimeZero)
_FACTS = ("positive", "negative", "nonnegative", "real", "imaginary", "integer")


def opened(expression: Any, x: sp.Symbol) -> Any:
    """With the names that depend on x unfolded."""
    return unfold(expression, lambda name: x in symbols_of(name))


def ask_sympy(function: Callable[..., Any], x: sp.Symbol | None, *arguments: Any, deadline: Deadline) -> Any:
    """`function(*arguments)`, or None if it fails or is late. Names that do not depend on x go as plain symbols."""
    whole = sp.Tuple(*arguments)
    whole = opened(whole, x) if x is not None else unfold(whole)
    ours = [each for each in sp.ordered(whole.atoms(*_OURS)) if x not in symbols_of(each)]
    plain = {each: sp.Dummy(**{fact: True for fact in _FACTS if getattr(each, f"is_{fact}")}) for each in ours}
    try:
        answer = run_limited(function, *whole.xreplace(plain), seconds=deadline.left / 2)
    except Exception:  # sympy fails in many ways, and each means only that it has no answer.
        return None
    return None if answer is None else answer.xreplace({symbol: each for each, symbol in plain.items()})
