"""The step that shows a figure."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from sympy import Expr, oo

from derive.errors import DerivationError, unknown_name
from derive.language import Reason
from derive.model.figures import Drawing, Field, Labelled, Part, Plot, Schematic, Smith, Span
from derive.model.formulas.literals import Written, expression
from derive.model.ledger import Ledger
from derive.model.steps.step import Role, Step
from derive.model.writing.arguments import Several, listed

# One formula, a list of them, or a dict from labels to them.
Shown: TypeAlias = "Written | Mapping[str, Written] | Sequence[Shown]"

_PARTS = (
    *("source", "port", "line", "plane", "transformer", "box", "load", "open", "short"),
    *(f"{way}{end} stub" for way in ("", "series ") for end in ("open", "shorted")),
)
_LUMPED = re.compile(r"(series|shunt|load) [RLCZ]{1,3}|box [1-8]")


@dataclass(frozen=True)
class Figure(Step):
    """Its reason is the caption."""

    drawing: Drawing

    json_kind = "figure"
    role = Role.FIGURE

    @property
    def figure(self) -> Drawing:
        return self.drawing


def plot(
    d: Ledger,
    caption: str,
    curves: Shown,
    over: Several,
    mark: Shown,
    level: Shown,
    band: Sequence[Written],
    per: Written,
    label: str,
    unit: str | None,
    limits: Sequence[Written],
    log: str,
) -> None:
    span, drawn, marks, levels = _span(d, over), _labelled(curves), _labelled(mark), _labelled(level)
    if not drawn or len(band) not in (0, 2) or len(limits) not in (0, 2) or log not in ("", "x", "y", "xy"):
        raise DerivationError(Reason("authoring.not_a_plot"))
    doubts = [*d.step_doubts, *d.doubts_behind(*(each.formula for each in drawn))]
    if unit is not None:
        doubts += [doubt for each in drawn for doubt in d.scales.check_whole(str(each.formula), each.formula, unit)]
        unit = d.scales.shown_in(str(drawn[0].formula), drawn[0].formula, unit)
    edges, ends = tuple(map(expression, band)), tuple(map(expression, limits))
    _check_fixed(d, [each.formula for each in drawn], span)
    _check_fixed(d, [*(each.formula for each in marks + levels), *edges, *ends, expression(per)])
    words = Reason("steps.doubtful_plot", caption=caption, doubt=doubts[0]) if doubts else caption
    d.add(Figure(*d.context(words), Plot(drawn, span, marks, levels, edges, expression(per), label, unit, ends, log)))


def smith(d: Ledger, caption: str, points: Shown, of: str, joined: bool, loci: Sequence[Sequence[Written]]) -> None:
    if of not in ("z", "y", "Gamma"):
        raise unknown_name(Reason("authoring.smith_chart"), of, ("z", "y", "Gamma"))
    marked = _labelled(points)
    traced = tuple((expression(formula), _span(d, over)) for formula, *over in loci)
    _check_fixed(d, (each.formula for each in marked))
    for formula, span in traced:
        _check_fixed(d, [formula], span)
    d.add(Figure(*d.context(caption), Smith(marked, traced, of, joined)))


def field(d: Ledger, caption: str, written: Several, across: Several, up: Several, polar: bool) -> None:
    components = tuple(map(expression, listed(written)))
    if len(components) not in (1, 2):
        raise DerivationError(Reason("authoring.not_a_field"))
    spans = _span(d, across), _span(d, up)
    _check_fixed(d, components, *spans)
    d.add(Figure(*d.context(caption), Field(components, spans, polar)))


def schematic(d: Ledger, caption: str, ladder: str) -> None:
    parts = []
    for text in ladder.split("|"):
        kind, _, label = (" ".join(piece.split()) for piece in text.partition(":"))
        if kind not in _PARTS and not _LUMPED.fullmatch(kind):
            raise unknown_name(Reason("authoring.schematic_part"), kind, (*_PARTS, "series L", "shunt C"))
        parts.append(Part(kind, label))
    if len(parts) > 1 and any(part.kind.startswith("box ") for part in parts):
        raise DerivationError(Reason("authoring.box_in_ladder"))
    d.add(Figure(*d.context(caption), Schematic(tuple(parts))))


def _span(d: Ledger, over: Several) -> Span:
    symbol, *ends = listed(over)
    if symbol not in d.declared or len(ends) not in (0, 2):
        raise DerivationError(Reason("authoring.not_a_span", over=str(over)))
    bounds = d.declared[symbol].bounds
    low, high = [d.value_for(symbol, end) for end in ends] or (bounds.low, bounds.high)
    if {low, high} & {oo, -oo}:
        raise DerivationError(Reason("authoring.endless_span", symbol=str(symbol)))
    _check_fixed(d, [low, high])
    return Span(symbol, low, high)


def _check_fixed(d: Ledger, formulas: Iterable[Expr], *running: Span) -> None:
    """Refuse formulas that the data and the `running` symbols do not pin down."""
    held = set().union(*(formula.free_symbols for formula in formulas)) - {span.symbol for span in running}
    if free := [symbol for symbol in d.variables if symbol in held]:
        raise DerivationError(Reason("authoring.open_figure", symbol=str(free[0])))


def _labelled(formulas: Shown) -> tuple[Labelled, ...]:
    if isinstance(formulas, Mapping):
        return tuple(Labelled(expression(formula), str(label)) for label, formula in formulas.items())
    if isinstance(formulas, list | tuple):
        return tuple(each for part in formulas for each in _labelled(part))
    return (Labelled(expression(formulas)),)
