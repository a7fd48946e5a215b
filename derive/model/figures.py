"""Figures as plain data. They are computed from the derivation's own formulas when a sheet is drawn."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from sympy import Expr, Symbol, oo

from derive.errors import DerivationError, unknown_name
from derive.model.formulas.literals import expression
from derive.model.ledger import Ledger
from derive.quantities.units import parse_unit

_PARTS = (
    *("source", "port", "line", "plane", "transformer", "box", "load", "open", "short"),
    *(f"{way}{end} stub" for way in ("", "series ") for end in ("open", "shorted")),
)
_LUMPED = re.compile(r"(series|shunt|load) [RLCZ]{1,3}|box [1-8]")


@dataclass(frozen=True)
class Labelled:
    """A formula in a figure. With an empty `label` the formula labels itself."""

    formula: Expr
    label: str = ""


@dataclass(frozen=True)
class Span:
    symbol: Symbol
    low: Expr
    high: Expr


@dataclass(frozen=True)
class Plot:
    curves: tuple[Labelled, ...]
    over: Span
    marks: tuple[Labelled, ...]
    levels: tuple[Labelled, ...]
    band: tuple[Expr, ...]
    per: Expr
    label: str
    unit: str | None
    limits: tuple[Expr, ...]
    log: str


@dataclass(frozen=True)
class Smith:
    points: tuple[Labelled, ...]
    loci: tuple[tuple[Expr, Span], ...]
    of: str
    joined: bool


@dataclass(frozen=True)
class Field:
    components: tuple[Expr, ...]
    over: tuple[Span, Span]
    polar: bool


@dataclass(frozen=True)
class Part:
    kind: str
    label: str


@dataclass(frozen=True)
class Schematic:
    parts: tuple[Part, ...]


class Figures(Ledger):
    def plot(
        self,
        caption: str,
        curves: Any,
        over: Any,
        *,
        mark: Any = (),
        level: Any = (),
        band: Sequence[Any] = (),
        per: Any = 1,
        label: str = "",
        unit: str | None = None,
        limits: Sequence[Any] = (),
        log: Literal["", "x", "y", "xy"] = "",
    ) -> None:
        """Real `curves` as `over=(symbol, low, high)` runs, with points, levels and a band marked."""
        span, drawn, marks, levels = self._span(over), _labelled(curves), _labelled(mark), _labelled(level)
        if not drawn or len(band) not in (0, 2) or len(limits) not in (0, 2) or log not in ("", "x", "y", "xy"):
            raise DerivationError("a plot needs a curve; band= and limits= are (low, high); log= is x, y or xy")
        if unit is not None:
            parse_unit(unit)
        edges, ends = tuple(map(expression, band)), tuple(map(expression, limits))
        self._fixed([each.formula for each in drawn], span)
        self._fixed([*(each.formula for each in marks + levels), *edges, *ends, expression(per)])
        self._add(
            "figure", caption, figure=Plot(drawn, span, marks, levels, edges, expression(per), label, unit, ends, log)
        )

    def smith(
        self,
        caption: str,
        points: Any = (),
        *,
        of: Literal["z", "y", "Gamma"] = "z",
        joined: bool = False,
        loci: Sequence[Any] = (),
    ) -> None:
        """A Smith chart of `points`, `joined` by the matching path, and of `loci=[(formula, symbol, low, high)]`."""
        if of not in ("z", "y", "Gamma"):
            raise unknown_name("kind of Smith chart", of, ("z", "y", "Gamma"))
        marked = _labelled(points)
        traced = tuple((expression(formula), self._span(over)) for formula, *over in loci)
        self._fixed(each.formula for each in marked)
        for formula, span in traced:
            self._fixed([formula], span)
        self._add("figure", caption, figure=Smith(marked, traced, of, joined))

    def field(self, caption: str, field: Any, across: Any, up: Any, *, polar: bool = False) -> None:
        """A scalar field, or a pair of components, in a cross-section. With `polar` the axes are radius and angle."""
        components = tuple(map(expression, field if isinstance(field, list | tuple) else [field]))
        if len(components) not in (1, 2):
            raise DerivationError("a field is one formula, or its two components in the plane")
        spans = self._span(across), self._span(up)
        self._fixed(components, *spans)
        self._add("figure", caption, figure=Field(components, spans, polar))

    def schematic(self, caption: str, ladder: str) -> None:
        """A circuit from left to right, such as "source: V_g, Z_g | line: Z_1, λ/4 | shunt C | load: Z_L"."""
        parts = []
        for text in ladder.split("|"):
            kind, _, label = (" ".join(piece.split()) for piece in text.partition(":"))
            if kind not in _PARTS and not _LUMPED.fullmatch(kind):
                raise unknown_name("part of a schematic", kind, (*_PARTS, "series L", "shunt C"))
            parts.append(Part(kind, label))
        if len(parts) > 1 and any(part.kind.startswith("box ") for part in parts):
            raise DerivationError("a box with numbered ports stands alone; in a ladder write 'box'")
        self._add("figure", caption, figure=Schematic(tuple(parts)))

    def _span(self, over: Any) -> Span:
        symbol, *ends = over if isinstance(over, list | tuple) else [over]
        if symbol not in self.declared or len(ends) not in (0, 2):
            raise DerivationError(f"a figure runs over (symbol, low, high) with a declared symbol, not over {over}")
        bounds = self.declared[symbol].bounds
        low, high = map(expression, ends or (bounds.low, bounds.high))
        if {low, high} & {oo, -oo}:
            raise DerivationError(f"the range of '{symbol}' has no end: write ({symbol}, low, high)")
        self._fixed([low, high])
        return Span(symbol, low, high)

    def _fixed(self, formulas: Iterable[Expr], *running: Span) -> None:
        """Refuse formulas that the data and the `running` symbols do not pin down."""
        held = set().union(*(formula.free_symbols for formula in formulas)) - {span.symbol for span in running}
        if free := [symbol for symbol in self.variables if symbol in held]:
            raise DerivationError(f"the figure still depends on {free[0]}: substitute a value for it")


def _labelled(formulas: Any) -> tuple[Labelled, ...]:
    """One formula, a list of them, or a dict from labels to them."""
    if isinstance(formulas, Mapping):
        return tuple(Labelled(expression(formula), str(label)) for label, formula in formulas.items())
    if isinstance(formulas, list | tuple):
        return tuple(each for part in formulas for each in _labelled(part))
    return (Labelled(expression(formulas)),)
