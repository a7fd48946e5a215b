"""The named quantity that a step returns."""

from collections.abc import Iterator
from functools import cache
from typing import ClassVar

from sympy import Basic, Symbol

from derive.numeric.named import Named, define, unfold
from derive.proof.dimensions import Dimensioned


class Quantity(Dimensioned):
    """A name whose `subs` also finds the other names that it rests on."""

    # The symbols that a step behind it depends on, though its closed form does not.
    lost: ClassVar[frozenset[Symbol]] = frozenset()

    @classmethod
    def _should_evalf(cls, argument: Basic) -> int:
        return -1  # A float argument stays as it was typed, to be read as an exact decimal.

    def _eval_subs(self, old: Basic, new: Basic) -> Basic | None:
        if old in self.lost:
            return _placed(type(self), old)(*(each._subs(old, new) for each in self.args), new)
        return self.meaning._subs(old, new) if isinstance(old, Named) and rests_on(self.meaning, old) else None


class Placed(Quantity):
    """A name with a value put for a symbol that it has lost. Its steps must hold there: it is the last argument."""


@cache
def _placed(name: type[Quantity], symbol: Symbol) -> type[Named]:
    attributes = {"dimension": name.dimension, "expects": name.expects, "lost": name.lost - {symbol}}
    plain, shown = name(*name.parameters), name.parameters[: name.shown]
    return type(define(name.label, plain, shown, Placed, attributes, (*name.parameters, symbol)))


def lost_by(body: Basic, *sources: Basic) -> frozenset[Symbol]:
    """The symbols that the `sources` of a closed form have, or the names in it had, and that it lacks."""
    inherited = (each.lost for part in (body, *sources) for each in part.atoms(Quantity))
    return frozenset().union(*inherited, *(each.free_symbols for each in sources)).difference(body.free_symbols)


def _names_behind(formula: Basic) -> Iterator[Named]:
    """The names in `formula`, and in the definitions of those, each once."""
    seen: set[Named] = set()
    waiting = set(formula.atoms(Named))
    while waiting:
        yield from sorted(waiting, key=lambda each: each.label)
        seen |= waiting
        waiting = {inner for each in waiting for inner in each.meaning.atoms(Named)} - seen


def rests_on(formula: Basic, quantity: Named) -> bool:
    """Whether `quantity` is in `formula`, or in the definition of a name in it."""
    return quantity in _names_behind(formula)


def formulas_behind(formula: Basic) -> list[Basic]:
    """`formula`, and the definition of each name that it rests on."""
    return [formula, *(each.meaning for each in _names_behind(formula))]


def with_symbol_for(formula: Basic, quantity: Named, symbol: Basic) -> Basic:
    """`formula` with `symbol` in the place of `quantity`, at every depth."""
    return unfold(formula, lambda each: rests_on(each.meaning, quantity)).xreplace({quantity: symbol})
