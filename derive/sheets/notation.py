"""The symbols of one derivation, and its formulas and prose set in them."""

import linecache
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from sympy import Basic, Derivative, Expr, Limit, Symbol

from derive.model.figures import Plot
from derive.model.ledger import Ledger
from derive.model.literals import Measured, expression
from derive.model.records import Line, Place, Step
from derive.model.vacuum import CONSTANTS
from derive.numeric.named import Named
from derive.numeric.nodes import NthLowest, Root, SystemRoot
from derive.sheets.maths.arithmetic import opened
from derive.sheets.maths.names import distinct_symbols, is_wordy, name_latex
from derive.sheets.maths.order import Order
from derive.sheets.maths.printer import Printer
from derive.sheets.maths.prose import Prose, prose
from derive.sheets.maths.style import Style
from derive.sheets.maths.widths import solid
from derive.sheets.outline import Chain

SIGNS = {"=": "=", "≈": r"\approx", "≠": r"\ne", "<": "<", "≤": r"\le", ">": ">", "≥": r"\ge"}


class Notation:
    """No unbreakable piece of a formula comes out wider than `room` ems. `shown` is every part of every formula."""

    def __init__(self, d: Ledger, room: float) -> None:
        self.room = room
        self._locals = _local_names(d)
        local = [quantity for quantities in self._locals.values() for quantity in quantities]
        self.shown = {part for step in d.steps for part in parts_of(step)}
        self.shown |= {part for quantity in local for part in shown_parts(quantity.meaning)}
        symbols = _symbols(d)
        self.style = Style(Order(), symbols, _arguments(d, self.shown), room, _local_symbols(local, symbols))
        self.symbol = self.style.symbol
        if d.steps:
            last = d.steps[-1].place
            self.style.order.learn("".join(linecache.getlines(last.file)), last.names)

    def follow(self, place: Place) -> None:
        """From now on prefer the order of terms that was written at `place`."""
        self.style.order.learn(place.source, place.names)

    def local_names(self, step: Step) -> list[Named]:
        """The names that a law brought into this step, and that no step defines. Inner ones come first."""
        return self._locals.get(id(step), [])

    def formula(self, formula: Any, numbers: Mapping[Expr, str] | None = None) -> str:
        return Printer(self.style, numbers)(formula)

    def inline(self, formula: Any) -> str:
        """A formula for a line of text, with slashes for its fractions."""
        return Printer(self.style).slashed(formula)

    def prose(self, text: str, *, label: bool = False) -> Prose:
        return prose(text, self.style.symbols, label=label)

    def chain(self, line: Line, *, defines: bool = False) -> Chain:
        """A line without the terms that have no closed form, and without any that merely repeats the one before."""
        head = last = Printer(self.style).head(line.terms[0]) if defines else self.formula(line.terms[0])
        links = []
        for sign, term in zip(line.signs, line.terms[1:], strict=True):
            if has_closed_form(term) and (solid(text := self.formula(term)) != solid(last) or sign != "="):
                links.append(f"{SIGNS[sign]} {text}")
                last = text
        return Chain(head, tuple(links))


def _symbols(d: Ledger) -> dict[str, str]:
    units = {each.name: each.unit for each in d.declared.values()} | {str(each): "" for each in CONSTANTS}
    defined = (each for step in d.steps for each in step.defines if isinstance(each, Named))
    units |= {each.label: d.unit_of(each) for each in defined}
    # A result that is called by a word, or by another spelling, keeps the symbol that the steps gave it.
    aliases = {
        name: label
        for name, result in d.results.items()
        if (label := getattr(result.quantity, "label", name)) != name and name not in units and label in units
        if (is_wordy(name) and not is_wordy(label)) or name_latex(name) == name_latex(label)
    }
    units |= {name: result.units[0] for name, result in d.results.items() if name not in aliases}
    symbols = distinct_symbols(units)
    return symbols | {name: symbols[label] for name, label in aliases.items()}


def _local_names(d: Ledger) -> dict[int, list[Named]]:
    defined = [each for step in d.steps for value in step.defines for each in (value if value.is_Matrix else [value])]
    known = {type(each) for each in (*defined, *CONSTANTS)}

    def new(parts: Iterator[Basic]) -> Iterator[Named]:
        for part in parts:
            if isinstance(part, Named) and not isinstance(part, Measured) and type(part) not in known:
                known.add(type(part))
                yield from new(shown_parts(part.body))
                yield type(part)(*part.parameters)

    return {id(step): list(new(parts_of(step))) for step in d.steps}


def _local_symbols(quantities: list[Named], symbols: Mapping[str, str]) -> dict[type, str]:
    taken, found = set(symbols.values()), {}
    for quantity in quantities:
        names = (f"{quantity.label}_{number}" if number else quantity.label for number in count())
        found[type(quantity)] = symbol = next(each for each in map(name_latex, names) if each not in taken)
        taken.add(symbol)
    return found


def _arguments(d: Ledger, shown: set[Basic]) -> dict[type, list[int]]:
    """An argument is worth printing if its variable is ever given a value or run over: an amplitude is not."""
    named = [part for part in shown if isinstance(part, Named) and part.shown]
    changed = {
        (type(each), parameter)
        for each in named
        for parameter, argument in zip(each.parameters, each.args, strict=True)
        if parameter != argument
    }
    moving = {symbol for symbol, each in d.declared.items() if each.role == "unknown" or symbol.is_integer}
    moving |= {parameter for _, parameter in changed}
    moving |= {step.figure.over.symbol for step in d.steps if isinstance(step.figure, Plot)}
    for part in shown:
        moving.update(part.variables if isinstance(part, Derivative) else getattr(part, "bound_symbols", ()))
        moving.update(part.args[1:2] if isinstance(part, Limit) else ())
    called = {each.label for each in named if each.args != each.parameters}
    places = {type(each): [at for at in range(each.shown) if each.parameters[at] in moving] for each in named}
    return {kind: kept if kind.label in called or len(kept) == 1 else [] for kind, kept in places.items()}


def parts_of(step: Step) -> Iterator[Basic]:
    terms = [*(term for line in step.lines for term in line.terms), *(expression(each.value) for each in step.families)]
    return (part for term in terms if has_closed_form(term) for part in shown_parts(term))


def shown_parts(formula: Any) -> Iterator[Basic]:
    """Every part of a formula that the page shows. A name hides its definition."""
    waiting = [opened(formula)]
    while waiting:
        yield (part := waiting.pop())
        waiting += reversed([*map(opened, part.args[: part.shown])] if isinstance(part, Named) else part.args)


def has_closed_form(formula: Any) -> bool:
    return not any(isinstance(part, Root | SystemRoot | NthLowest) for part in shown_parts(formula))


def is_quantity(part: Basic) -> bool:
    """Whether a part of a formula is a bare symbol on the page, for which a number can be put."""
    if isinstance(part, Named):
        return part.is_plain and not part.shown and not isinstance(part, Measured)
    return isinstance(part, Symbol)
