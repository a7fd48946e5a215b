"""Concrete functions to stand for undefined ones, since a claim about f must hold for every f."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.numeric.named import unfold
from derive.proof.edges import holds_any, parts


@dataclass(frozen=True)
class Instance:
    """Both sides with the functions in `chosen` put in."""

    left: sp.Expr
    right: sp.Expr
    chosen: dict[str, str]


def instances(left: sp.Expr, right: sp.Expr) -> list[Instance]:
    both = sp.Tuple(left, right)
    calls = [part for part in parts(both) if isinstance(part, AppliedUndef)]
    if not calls:
        return [Instance(left, right, {})]
    both = unfold(both, lambda name: holds_any(name, AppliedUndef))
    functions = list(dict.fromkeys(call.func for call in sp.ordered(calls)))
    decaying = both.has(sp.oo, -sp.oo)
    found = []
    for style in range(3):

        def concrete(call: AppliedUndef, style: int = style) -> sp.Expr:
            return _example(call, call.args, functions.index(call.func), style, decaying)

        chosen = {}
        for call in calls:
            names = sp.symbols(f"x1:{len(call.args) + 1}") if len(call.args) != 1 else (sp.Symbol("x"),)
            chosen[str(call.func(*names))] = str(concrete(call.func(*names)))
        found.append(Instance(_put(both[0], concrete), _put(both[1], concrete), chosen))
    return found


def _put(expression: sp.Basic, concrete: Callable[[AppliedUndef], sp.Expr]) -> sp.Basic:
    if not expression.has(AppliedUndef):
        return expression
    if isinstance(expression, sp.Derivative) and not all(each.is_Symbol for each in expression.variables):
        plain = {each: sp.Dummy() for each in expression.variables if not each.is_Symbol}
        slope = _put(expression.xreplace(plain), concrete).doit()
        return slope.xreplace({symbol: _put(each, concrete) for each, symbol in plain.items()})
    rebuilt = expression.func(*(_put(each, concrete) for each in expression.args))
    return concrete(rebuilt) if isinstance(rebuilt, AppliedUndef) else rebuilt


def _example(call: AppliedUndef, arguments: Sequence[sp.Expr], index: int, style: int, decaying: bool) -> sp.Expr:
    """Neither even, odd nor separable, and as real or positive as the function is said to be."""
    mixed = sp.Add(*((place + 1) * each for place, each in enumerate(arguments)))
    squares = sp.Add(*(each**2 for each in arguments))
    value = [
        squares + (mixed + index + 1) ** 2 + 1 if call.is_nonnegative else squares + (index + 1) * mixed + 1,
        sp.exp(mixed / (index + 3)) + sp.sin(squares / 7 + index) + 1,
        sp.cos(mixed + index + 1) * 3 - 1 / (squares + 2) + (0 if call.is_real else sp.I * mixed),
    ][style % 2 if call.is_nonnegative or call.is_nonpositive else style]
    value = -sp.Abs(value) - 1 if call.is_nonpositive else value
    value = sp.ceiling(value) if call.is_integer else value
    return value * sp.exp(-squares) if decaying else value
