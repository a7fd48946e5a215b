"""The symbols of one derivation, and its formulas and prose set in them."""

import linecache
from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from sympy import Abs, Basic, Derivative, Expr, Function, Limit, Symbol
from sympy.concrete.expr_with_limits import ExprWithLimits

from derive.language import Reason
from derive.model.figures import Plot
from derive.model.formulas.literals import Formula, Measured, expression
from derive.model.formulas.quantity import Placed
from derive.model.formulas.vacuum import CONSTANTS
from derive.model.ledger import Ledger
from derive.model.records import Place, Result, Words
from derive.model.steps.step import Line, Step
from derive.numeric.named import Named
from derive.numeric.nodes import NthLowest, Root, SystemRoot
from derive.sheets.maths.arithmetic import opened
from derive.sheets.maths.names import distinct_symbols, is_wordy, name_latex
from derive.sheets.maths.order import Order
from derive.sheets.maths.printer import Printer
from derive.sheets.maths.prose import Math, Prose, Setting, prose
from derive.sheets.maths.style import Style
from derive.sheets.maths.widths import BREAK, solid, width
from derive.sheets.outline import Chain

SIGNS = {"=": "=", "≈": r"\approx", "≠": r"\ne", "<": "<", "≤": r"\le", ">": ">", "≥": r"\ge"}
_MOST_ARGUMENTS = 3
_FENCE = "\0"


class Notation:
    """No unbreakable piece of a formula comes out wider than `room` ems. `shown` is every part of every formula."""

    def __init__(self, d: Ledger, room: float) -> None:
        self.room = room
        self._locals = _local_names(d)
        local = [quantity for quantities in self._locals.values() for quantity in quantities]
        self.shown = {part for step in d.steps for part in parts_of(step)}
        self.shown |= {part for quantity in local for part in shown_parts(quantity.meaning)}
        symbols = _symbols(d)
        coordinates = frozenset(x for part in self.shown if isinstance(part, Derivative) for x in part.variables)
        self.style = Style(
            Order(), symbols, _arguments(d, self.shown), room, _local_symbols(local, symbols), coordinates
        )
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

    def formula(self, formula: Formula, numbers: Mapping[Expr, str] | None = None) -> str:
        return Printer(self.style, numbers)(formula)

    def inline(self, formula: Formula) -> str:
        """A formula for a line of text, with slashes for its fractions."""
        return Printer(self.style).slashed(formula)

    def inline_chain(self, line: Line) -> str:
        links = (f" {SIGNS[sign]} {self.inline(term)}" for sign, term in zip(line.signs, line.terms[1:], strict=True))
        return self.inline(line.terms[0]) + "".join(links)

    def prose(self, text: Words, setting: Setting = "text") -> Prose:
        return prose(str(text), self.style.symbols, setting)

    def sentence(self, text: Words) -> Prose:
        """Prose that begins with a capital."""
        parts = self.prose(text)
        if parts and isinstance(first := parts[0], str) and first.split(" ")[0].rstrip(":,").islower():
            return (first[0].upper() + first[1:], *parts[1:])
        return parts

    def fits(self, latex: str) -> bool:
        return all(width(piece) <= self.room + 1 for piece in latex.split(BREAK))

    def chain(self, line: Line) -> Chain:
        """A line without the terms that have no closed form, or that merely repeat its head or the one before."""
        head = last = self.formula(line.terms[0])
        links = []
        for sign, term in zip(line.signs, line.terms[1:], strict=True):
            if not has_closed_form(term):
                continue
            text = self.formula(term)
            if sign != "=" or (solid(text) != solid(last) and head != self.inline(term)):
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
            if isinstance(part, Named) and not isinstance(part, Measured | Placed) and type(part) not in known:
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
    """A name lists its variables if it is taken at other values, or if the working turns on its only one."""
    named = [part for part in shown if isinstance(part, Named) and part.shown]
    operations = [part for part in shown if isinstance(part, Derivative | Limit | ExprWithLimits)]
    moving = {symbol for symbol, each in d.declared.items() if each.role == "unknown" or symbol.is_integer}
    moving |= {old for each in named for old, new in zip(each.parameters, each.args, strict=True) if old != new}
    moving |= {step.figure.over.symbol for step in d.steps if isinstance(step.figure, Plot)}
    for part in operations:
        moving.update(part.args[1:2] if isinstance(part, Limit) else part.variables)

    called = _labels(each for each in named if each.args != each.parameters)
    worked = _labels(part for each in operations for part in shown_parts(each))
    worked |= _labels(part for step in d.steps if step.solves for part in parts_of(step))
    # Nobody writes cos(θ₂(θ)).
    functions = (each for each in shown if isinstance(each, Function) and not isinstance(each, Named | Abs))
    worked -= _labels(part for each in functions for part in shown_parts(each))

    def places(quantity: Named) -> list[int]:
        kept = [at for at in range(quantity.shown) if quantity.parameters[at] in moving]
        most = _MOST_ARGUMENTS if quantity.label in called else int(quantity.label in worked)
        return kept if len(kept) <= most else []

    return {type(each): places(each) for each in named}


def _labels(parts: Iterable[Basic]) -> set[str]:
    return {part.label for part in parts if isinstance(part, Named)}


def as_detail(latex: str) -> str:
    """A formula as the detail of a phrase, which `with_formulas` finds again wherever a language puts it."""
    return f"{_FENCE}{latex}{_FENCE}"


def with_formulas(phrase: Reason) -> Prose:
    return tuple(Math(part) if at % 2 else part for at, part in enumerate(str(phrase).split(_FENCE)) if part)


def entry_names(result: Result) -> list[str]:
    """The name of a result, or those of its entries if it is a matrix."""
    if not result.quantity.is_Matrix:
        return [result.name]
    rows, columns = result.quantity.shape
    ends = [str(column + 1) for column in range(columns)] if columns > 1 else [""]
    return [f"{result.name}_{row + 1}{end}" for row in range(rows) for end in ends]


def parts_of(step: Step) -> Iterator[Basic]:
    terms = [
        *(term for line in step.working() for term in line.terms),
        *(expression(each.value) for each in step.families),
    ]
    return (part for term in terms if has_closed_form(term) for part in shown_parts(term))


def shown_parts(formula: Formula) -> Iterator[Basic]:
    """Every part of a formula that the page shows. A name hides its definition."""
    waiting = [opened(formula)]
    while waiting:
        yield (part := waiting.pop())
        waiting += reversed([*map(opened, part.args[: part.shown])] if isinstance(part, Named) else part.args)


def has_closed_form(formula: Formula) -> bool:
    return not any(isinstance(part, Root | SystemRoot | NthLowest) for part in shown_parts(formula))


def is_quantity(part: Basic) -> bool:
    """Whether a part of a formula is a bare symbol on the page, for which a number can be put."""
    if isinstance(part, Named):
        return part.is_plain and not part.shown and not isinstance(part, Measured)
    return isinstance(part, Symbol)
