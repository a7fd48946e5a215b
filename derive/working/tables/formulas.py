"""The columns that a formula computes. It may stand in their heading, or anywhere in the document."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from derive.documents.document import Document
from derive.language import cue_pattern, cue_words
from derive.notation.chains import Side, read_sides
from derive.notation.choices import Reading
from derive.notation.grammar.cursor import Context
from derive.notation.tree import Apply, Call, Measure, Name, Number, Quotient, name_of
from derive.notation.vocabulary import CLAIMS
from derive.quantities.letters import usual_letters
from derive.working.data.elsewhere import Elsewhere
from derive.working.forms import key_of, names_in, nodes_of
from derive.working.made import MadeSide, solved_for
from derive.working.premises import Fact, Facts, free_names
from derive.working.tables.columns import Column, Computation, Rule
from derive.working.tables.iterations import iterated
from derive.working.tables.patterns import broken_patterns
from derive.working.tables.series import Grid, Series, means_of

_MOST_FORMULAS = 4  # for one column
_MOST_SERIES = 60
_PURE = (0.5, 1, 2, 3, 4)  # numbers that convert no unit
_NEAR = 1000  # characters between two tables
_MOST_READ = 60  # chains, for one table

Equation = tuple[Side, Side, int]  # with the offset of its sign


def computed_columns(grid: Grid, facts: Facts, elsewhere: Elsewhere, start: int) -> Iterator[Column]:
    """Of the table at the offset `start`. Where each quantity has one value, a formula must be in force there."""
    names, document = {series: _names(series) for series in grid.series if series.values}, elsewhere.document
    known = {name for each in names.values() for name in each}
    if not 2 <= len(names) <= _MOST_SERIES:
        return
    known -= {name for name in known if name[1:] and set(name) <= known}  # The heading xy is a product.
    context = Context(values=known | set(map(name_of, facts)), symbol_macros=document.symbol_macros)
    stated = list(_in_force(facts) if grid.is_single else _equations(document, start, known, context))
    sides = (
        *(side for each in stated for side in each[:2]),
        *(x for each in names for x in _own_formulas(each, context)),
    )
    data = nearest_values(names_in(*(side.usual for side in sides)), elsewhere, start) if not grid.is_single else {}
    data = {**means_of(grid.series), **data}
    reader = _Reader(names, facts, data, is_single=grid.is_single)
    tables = [each for each in elsewhere.tables(start) if start - _NEAR < each.end <= start][-1:]
    above = [series for table in tables for series in elsewhere.grid(table).series]
    for series, pattern in zip(names, broken_patterns(list(names), above), strict=True):
        if re.search(rf"(?i)\b{cue_pattern('measured')}\b", series.heading.words):
            continue
        own = [(each, ()) for each in _own_formulas(series, context)]
        formulas = [each for each in (*own, *reader.formulas_for(series, stated)) if reader.rule(series, *each)]
        rules = [reader.rule(series, *each) for each in formulas[:_MOST_FORMULAS]]
        rules += [
            reader.rule(series, *each, has_units=False)
            for each in formulas[:1]
            if not (grid.is_single or reader.settles_units(series, each[0]))
        ]
        rules += filter(None, (iterated(series, names, each, {**facts, **data}) for each in stated))
        label = MadeSide(series.heading.label or Name(series.heading.words or "x"), series.heading.text)
        if pattern:
            yield Column(label, (pattern,), is_computed=False)
        if rules:
            yield Column(label, tuple(rules), is_computed=any(each in formulas for each in own))


def _names(series: Series) -> list[str]:
    """Its own name, and then those that a formula may use for it: I for `I_calc` and for `Current (mA)`."""
    label = series.heading.label
    own = [label.name] if isinstance(label, Apply) else [label.text] if isinstance(label, Name) else []
    if series.heading.is_symbol:
        own += [f"{name[0]}_{name[1:]}" for name in own if name[1:] in cue_words("subscript_words")]
        roots = [name.partition("_")[0] for name in own]
        return [*own, *(root for root in roots if re.search(r"_\D\D|_[ikn]$", own[0])), *(f"{x}_i" for x in roots)]
    tree = next(iter(series.values.values())).usual
    unit = next((node.unit for node in nodes_of(tree) if isinstance(node, Measure)), None)
    return [*own, *(usual_letters(unit) if unit else ())]


def _own_formulas(series: Series, context: Context) -> Iterator[Side]:
    for side in series.heading.read(context.values)[::-1] if series.heading.is_symbol else ():
        if side.usual and not key_of(side.usual):
            yield side


def _in_force(facts: Facts) -> Iterator[Equation]:
    for key, fact in reversed(list(facts.items())):
        if fact.firm and names_in(fact.side.usual):
            yield MadeSide(key), fact.side, fact.at


def _equations(document: Document, start: int, names: set[str], context: Context) -> Iterator[Equation]:
    """Those that may be in the names of the table, the nearest first."""
    letters = {name[0] for name in names}
    chains = [
        chain
        for formula in document.formulas
        for chain in formula.statements
        if chain.signs and all(sign.text in (*CLAIMS, "≔") for sign in chain.signs) and not formula.cues.is_rejected
        if any(token.kind == "word" and not letters.isdisjoint(token.text) for token in chain.sides[1])
    ]
    for chain in sorted(chains, key=lambda each: abs(each.signs[0].start - start))[:_MOST_READ]:
        first, *others = sides = read_sides(chain.sides, context)
        pairs = [(first, other) for other in others] if key_of(first.usual) else pairwise(sides)
        for (left, right), sign in zip(pairs, chain.signs, strict=True):
            if names_in(left.usual) and names_in(right.usual):
                named = MadeSide(Name(left.usual.name), left.tokens) if isinstance(left.usual, Apply) else left
                yield named if key_of(left.usual) else left, right, sign.start


def nearest_values(names: frozenset[str], elsewhere: Elsewhere, start: int) -> Facts:
    """The value of each name that is stated nearest to the table, as in a legend below it or in another section."""
    values = {name: elsewhere.values(name, start) for name in map(Name, sorted(names))}
    nearest = {name: min(found, key=lambda each: abs(each.at - start)) for name, found in values.items() if found}
    return {name: replace(fact, firm=True, working=()) for name, fact in nearest.items()}


class _Reader:
    def __init__(self, names: dict[Series, list[str]], facts: Facts, data: Facts, *, is_single: bool) -> None:
        self._names, self._facts, self._is_single = names, facts, is_single
        self._data = {key: fact for key, fact in data.items() if not (key in facts and facts[key].is_datum)}
        self._order = list(names)
        self._workings: dict[Series, Side] = {}

    def formulas_for(self, series: Series, stated: Sequence[Equation]) -> Iterator[tuple[Side, tuple[int, ...]]]:
        """An equation is for the last of its columns, as one is computed from those before it."""
        for left, right, at in stated:
            used = names_in(left.usual, right.usual)
            for name in (each for each in self._names[series] if each in used):
                operands = filter(None, (self._operand(each, series) for each in used - {name}))
                is_last = all(self._order.index(each) < self._order.index(series) for each in operands)
                is_named = left.usual == Name(name)
                if (is_named if self._is_single else is_last or (is_named and not self._is_solvable(left, right))) and (
                    formula := solved_for(Name(name), left, right)
                ):
                    yield formula, (at,)
        # The G of a formula may be the column "Gain". It takes several rows to show that.
        for left, right, at in stated if len(series.values) > 2 else ():
            columns = [self._operand(each, series) for each in names_in(right.usual)]
            is_last = all(self._order.index(each) < self._order.index(series) for each in columns if each)
            name = name_of(left.usual) if left.usual else ""
            if name and is_last and not any(name in each for each in self._names.values()):
                yield right, (at,)

    def _is_solvable(self, left: Side, right: Side) -> bool:
        used = names_in(left.usual, right.usual)
        last = next(name for series in self._order[::-1] for name in self._names[series] if name in used)
        return solved_for(Name(last), left, right) is not None

    def _operand(self, name: str, target: Series) -> Series | None:
        """The column of that name, or else one that may go by it. Of several, the nearest before the target."""
        index = self._order.index(target)
        others = [*self._order[:index][::-1], *self._order[index + 1 :]]
        found = [each for each in others if name in self._names[each]]
        own = [each for each in found if each.name == Name(name) or isinstance(each.heading.label, Apply)]
        fact = self._facts.get(Name(name))
        return next(iter(own or (() if fact and fact.is_datum and fact.firm else found)), None)

    def rule(self, series: Series, formula: Side, at: tuple[int, ...], *, has_units: bool = True) -> Rule:
        """It is empty unless the formula needs another column. Without units, it takes the numbers as they stand."""
        assert formula.usual
        facts = {**self._facts, **self._data}
        others = {key: fact for key, fact in facts.items() if not self._operand(name_of(key), series)}
        needed = free_names(formula.usual, others, Reading()) | names_in(formula.usual)
        columns = {Name(name): each for name in sorted(needed) if (each := self._operand(name, series))}
        if not columns or len(set(columns.values())) < len(columns):
            return {}
        self._workings.setdefault(series, formula)
        cells = {each: each.values if has_units else each.numbers for each in (series, *columns.values())}
        data = {key: fact for key, fact in self._data.items() if key != series.name}
        rule = {}
        for place, value in cells[series].items():
            places = {each: min(each.entries) if self._is_single else place for each in columns.values()}
            if all(places[each] in cells[each] for each in places) and place not in series.summaries:
                operands: Facts = {key: self._fact(each, cells[each][places[each]]) for key, each in columns.items()}
                offsets = tuple(fact.at for fact in operands.values())
                rule[value.span.start] = Computation(formula, {**data, **operands}, value, offsets, at)
        return rule

    def settles_units(self, series: Series, formula: Side) -> bool:
        """Whether its columns all have units, with no number or datum that might convert them. Degrees always count."""
        columns = {name: self._operand(name, series) for name in names_in(formula.usual)}
        values = (next(iter(each.values.values())).usual for each in columns.values() if each)
        has_angle = any(isinstance(each, Measure) and each.unit and each.unit.kind == "angle" for each in values)
        has_factor = any(isinstance(node, Number) and node.value not in _PURE for node in nodes_of(formula.usual))
        has_factor |= any(not each and Name(name) in {**self._facts, **self._data} for name, each in columns.items())
        are_measures = all(each.heading.unit for each in (series, *columns.values()) if each)
        # Nothing but a factor turns a ratio into a percentage.
        is_ratio = any(isinstance(x, Quotient) and names_in(x.children[-1]) for x in nodes_of(formula.usual))
        is_percentage = is_ratio and [token.text for token in series.heading.unit] == ["%"]
        return not has_factor and (are_measures or is_percentage or (has_angle and isinstance(formula.usual, Call)))

    def _fact(self, series: Series, value: Side) -> Fact:
        """A computed cell was rounded, though it be a whole number."""
        return Fact(value, value.span.start, working=(self._workings[series],) if series in self._workings else ())
