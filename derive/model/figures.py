"""Figures as plain data. They are computed from the derivation's own formulas when a sheet is drawn."""

from dataclasses import dataclass

from sympy import Expr, Symbol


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


Drawing = Plot | Smith | Field | Schematic
