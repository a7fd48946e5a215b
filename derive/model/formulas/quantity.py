"""The named quantity that a step returns."""

from sympy import Basic

from derive.numeric.named import Named, unfold
from derive.proof.dimensions import Dimensioned


class Quantity(Dimensioned):
    """A name whose `subs` also finds the other names that it rests on."""

    @classmethod
    def _should_evalf(cls, argument: Basic) -> int:
        return -1  # A float argument stays as it was typed, to be read as an exact decimal.

    def _eval_subs(self, old: Basic, new: Basic) -> Basic | None:
        return self.meaning._subs(old, new) if isinstance(old, Named) and rests_on(self.meaning, old) else None


def rests_on(formula: Basic, quantity: Named) -> bool:
    """Whether `quantity` is in `formula`, or in the definition of a name in it."""
    seen: set[Named] = set()
    waiting = set(formula.atoms(Named))
    while waiting and quantity not in waiting:
        seen |= waiting
        waiting = {inner for each in waiting for inner in each.meaning.atoms(Named)} - seen
    return bool(waiting)


def with_symbol_for(formula: Basic, quantity: Named, symbol: Basic) -> Basic:
    """`formula` with `symbol` in the place of `quantity`, at every depth."""
    return unfold(formula, lambda each: rests_on(each.meaning, quantity)).xreplace({quantity: symbol})
