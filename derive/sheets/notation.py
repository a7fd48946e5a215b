"""The symbols of one derivation, and its formulas and prose set in them."""

import linecache
from collections.abc import Iterator, Mapping
from typing import Any

from sympy import Basic, Expr, Symbol

from derive.model.ledger import Ledger
from derive.model.literals import Measured
from derive.model.records import Line, Place
from derive.model.vacuum import CONSTANTS
from derive.numeric.named import Named
from derive.numeric.nodes import NthLowest, Root, SystemRoot
from derive.sheets.maths.names import distinct_symbols
from derive.sheets.maths.order import Order
from derive.sheets.maths.printer import Printer
from derive.sheets.maths.prose import Prose, prose
from derive.sheets.maths.widths import solid
from derive.sheets.outline import Chain

SIGNS = {"=": "=", "≈": r"\approx", "≠": r"\ne", "<": "<", "≤": r"\le", ">": ">", "≥": r"\ge"}


class Notation:
    """No unbreakable piece of a formula comes out wider than `room` ems."""

    def __init__(self, d: Ledger, room: float) -> None:
        self.room = room
        units = {each.name: each.unit for each in d.declared.values()} | {str(each): "" for each in CONSTANTS}
        defined = (each for step in d.steps for each in step.defines if isinstance(each, Named))
        units |= {each.label: d.unit_of(each) for each in defined}
        units |= {name: result.units[0] for name, result in d.results.items()}
        self.symbols = distinct_symbols(units)
        self.order = Order()
        if d.steps:
            last = d.steps[-1].place
            self.order.learn("".join(linecache.getlines(last.file)), last.names)

    def follow(self, place: Place) -> None:
        """From now on prefer the order of terms that was written at `place`."""
        self.order.learn(place.source, place.names)

    def formula(self, formula: Any, numbers: Mapping[Expr, str] | None = None) -> str:
        return Printer(self.order, self.symbols, self.room, numbers)(formula)

    def inline(self, formula: Any) -> str:
        """A formula for a line of text, with slashes for its fractions."""
        return solid(Printer(self.order, self.symbols).slashed(formula))

    def symbol(self, name: str) -> str:
        return Printer(symbols=self.symbols).symbol(name)

    def prose(self, text: str, *, label: bool = False) -> Prose:
        return prose(text, self.symbols, label=label)

    def chain(self, line: Line) -> Chain:
        """A line without the terms that have no closed form, and without any that merely repeats the one before."""
        head = last = self.formula(line.terms[0])
        links = []
        for sign, term in zip(line.signs, line.terms[1:], strict=True):
            if has_closed_form(term) and (solid(text := self.formula(term)) != solid(last) or sign != "="):
                links.append(f"{SIGNS[sign]} {text}")
                last = text
        return Chain(head, tuple(links))


def shown_parts(formula: Any) -> Iterator[Basic]:
    """Every part of a formula that the page shows. A name hides its definition."""
    if isinstance(formula, Named) and not formula.is_plain:
        yield from shown_parts(formula.meaning)
        return
    yield formula
    for argument in formula.args[: formula.shown] if isinstance(formula, Named) else formula.args:
        yield from shown_parts(argument)


def has_closed_form(formula: Any) -> bool:
    return not any(isinstance(part, Root | SystemRoot | NthLowest) for part in shown_parts(formula))


def is_quantity(part: Basic) -> bool:
    """Whether a part of a formula is a bare symbol on the page, for which a number can be put."""
    if isinstance(part, Named):
        return part.is_plain and not part.shown and not isinstance(part, Measured)
    return isinstance(part, Symbol)
