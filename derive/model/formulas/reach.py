"""What is derived for a symbol's range says nothing beyond it, so a step must not take the symbol there."""

from collections.abc import Container, Iterator

from sympy import Basic, Expr, Integral, Sum, Symbol

from derive.model.formulas.quantity import Placed
from derive.numeric.named import Named
from derive.numeric.nodes import Root


def values_taken(formula: Basic, names: Container[type], seen: set[Basic]) -> Iterator[dict[Symbol, Expr]]:
    """What `formula` puts for symbols: inside one of these `names`, or as the end of an integral, a sum or a root."""
    if formula in seen:
        return
    seen.add(formula)
    if isinstance(formula, Named) and type(formula) in names and formula.args != formula.parameters:
        values = {old: new for old, new in zip(formula.parameters, formula.args, strict=True) if old != new}
        yield values
        # The range of an inner symbol may end at one that only the outer name changes.
        yield from (values | inner for inner in values_taken(formula.meaning, names, seen))
    elif isinstance(formula, Placed):
        yield from values_taken(formula.meaning, names, seen)
    elif isinstance(formula, Integral | Sum):
        yield from ({x: end} for x, *ends in formula.limits for end in ends)
    elif isinstance(formula, Root):
        yield from ({formula.args[0].variables[0]: end} for end in formula.args[1:3])
    for argument in formula.args:
        yield from values_taken(argument, names, seen)
