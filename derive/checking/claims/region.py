"""The stated ranges as the judge needs them: assumptions on the symbols, and a domain."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, assert_never

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from derive.errors import EvaluationError
from derive.notation.choices import Reading
from derive.notation.limits import Unreadable
from derive.notation.meaning.operations import UnlikeDimensions, scalar
from derive.notation.meaning.values import Meaning
from derive.notation.ranges.conditions import (
    AllOf,
    Among,
    AnyOf,
    Comparison,
    Condition,
    Not,
    Numbers,
    conjuncts,
    trees_in,
)
from derive.notation.tree import NOWHERE, Expr, Name
from derive.notation.vocabulary import MARKS
from derive.numeric.named import rebuilt
from derive.proof.domain import Domain
from derive.proof.refuting.survey import fails_at, has_points
from derive.working.premises import Facts, Range

_COMPLEX_PARTS = (sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate)
_RELATIONS = {"<": sp.Lt, "≤": sp.Le, "=": sp.Eq, "≠": sp.Ne}
_OPPOSITES = {"<": sp.Ge, "≤": sp.Gt, "=": sp.Ne, "≠": sp.Eq}
_DEGREES = (30, 45, 60, 90, 120, 135, 180, 270, 360)
_BAR = MARKS["\\bar"]


@dataclass(frozen=True)
class _Stated:
    """A range with the value of each of its trees. Without `parts` it was not understood."""

    range: Range
    parts: tuple[Condition, ...]
    values: Mapping[Expr, sp.Expr]

    @cached_property
    def names(self) -> frozenset[str]:
        symbols = (symbol for value in self.values.values() for symbol in value.free_symbols)
        return frozenset(symbol.name for symbol in symbols) if self.parts else self.range.names


class Posed(NamedTuple):
    """Two sides whose symbols carry their assumptions, and the domain that goes with them."""

    left: sp.Expr
    right: sp.Expr
    domain: Domain


@dataclass(frozen=True)
class Region:
    """The values that the document allows the symbols of a claim."""

    _stated: tuple[_Stated, ...] = ()

    @classmethod
    def of(cls, ranges: Sequence[Range], facts: Facts, *, identities: bool) -> "Region":
        return cls(tuple(_worked_out(each, facts, identities) for each in ranges))

    def __bool__(self) -> bool:
        return bool(self._stated)

    def around(self, *formulas: sp.Basic) -> "Region":
        """The part that bears on these formulas. Where ranges contradict each other, the later one counts."""
        if not self:
            return self
        names = {symbol.name.replace(_BAR, "") for formula in formulas for symbol in formula.free_symbols}
        names |= {symbol.name for formula in formulas for symbol in formula.free_symbols}
        while linked := [each for each in self._stated if each.names & names and not each.names <= names]:
            names.update(*(each.names for each in linked))
        bearing = Region(tuple(each for each in self._stated if each.names & names))
        if len(set(bearing.offsets)) < 2 or bearing._has_points():
            return bearing
        kept = bearing._stated[-1:]
        for each in bearing._stated[-2::-1]:
            if each.range.at == kept[-1].range.at or Region((each, *kept))._has_points():
                kept = (each, *kept)
        return Region(kept)

    def among(self, names: frozenset[str], numbers: Numbers) -> "Region":
        """These names may be any of those numbers, unless they have a range."""
        parts = [Among(Name(name), numbers) for name in sorted(names - self.ranged)]
        implied = (_worked_out(Range(names, part, NOWHERE.start), {}, True) for part in parts)
        return Region((*self._stated, *implied))

    def at(self, solution: Mapping[sp.Symbol, sp.Expr]) -> "Region":
        """What the ranges say of the other symbols, where some have these values."""
        values = ({tree: _rebuilt(old, solution) for tree, old in each.values.items()} for each in self._stated)
        return Region(tuple(replace(each, values=new) for each, new in zip(self._stated, values, strict=True)))

    def settles(self, formula: sp.Expr, names: frozenset[str]) -> bool:
        """Whether their ranges alone take these symbols out of the formula, as "n is odd" does with (-1)ⁿ."""
        region = self.firm.around(formula)
        if not region or not names <= region.ranged:
            return False
        return all(symbol.name not in names for symbol in region.pose(formula, sp.S.Zero).left.free_symbols)

    @property
    def firm(self) -> "Region":
        return Region(tuple(each for each in self._stated if each.range.firm))

    @property
    def is_firm(self) -> bool:
        return all(each.range.firm for each in self._stated)

    @property
    def offsets(self) -> tuple[int, ...]:
        return tuple(each.range.at for each in self._stated if each.range.at >= 0)

    @property
    def has_single_values(self) -> bool:
        """As x ∈ {0, 1} has, where x² = x."""
        return any(
            isinstance(part, AnyOf) or (isinstance(part, Comparison) and part.sign == "=") for part, _ in self._parts()
        )

    @property
    def has_negatives(self) -> bool:
        """Whether some symbol cannot be positive."""
        return any(sign < 0 for signs in self._signs.values() for sign, _ in signs)

    @property
    def may_be_degrees(self) -> frozenset[str]:
        """The names with a bound such as 90, which may lack its degree sign."""
        pairs = ([values[tree] for tree in trees_in(part)] for part, values in self._parts())
        bounded = (pair for pair in pairs if any(side.is_Integer and abs(side) in _DEGREES for side in pair))
        return frozenset(symbol.name for pair in bounded for side in pair for symbol in side.free_symbols)

    @cached_property
    def claimed(self) -> frozenset[str]:
        """The names for all of whose values the claim is made."""
        cases = (each.range for each in self._stated if each.range.is_claimed and each.range.firm)
        return frozenset().union(*(each.names for each in cases)) - self.unread

    @cached_property
    def unread(self) -> frozenset[str]:
        """The names whose range was stated, but not understood."""
        return frozenset().union(*(each.names for each in self._stated if not each.parts))

    @cached_property
    def ranged(self) -> frozenset[str]:
        """The names that no sign may be assumed for. x ≠ 1 and a < b say nothing of it, while x ≠ 0 admits both."""
        names = {*self.unread, *self._signs}
        for each in self._stated:
            for part in each.parts:
                sides = [each.values[tree] for tree in trees_in(part)]
                is_exception = isinstance(part, Comparison) and part.sign == "≠"
                is_order = isinstance(part, Comparison) and all(side.is_Symbol for side in sides)
                is_nonzero = each.range.is_claimed and 0 in sides and any(side.is_Symbol for side in sides)
                if not (is_exception or is_order) or is_nonzero:
                    names |= each.range.names & {symbol.name for side in sides for symbol in side.free_symbols}
        names |= self.kinds.keys()
        return frozenset(names)

    @cached_property
    def kinds(self) -> dict[str, set[Numbers]]:
        """The numbers that each name is said to be among. One whose imaginary part is spoken of is complex."""
        kinds: dict[str, set[Numbers]] = {}
        for part, values in self._parts():
            if isinstance(part, Among) and values[part.member].is_Symbol:
                kinds.setdefault(values[part.member].name, set()).add(part.numbers)
            for symbol in _complex_in(part, values):
                kinds.setdefault(symbol.name, set()).add(Numbers.COMPLEX)
        return kinds

    def pose(self, left: sp.Expr, right: sp.Expr, *, whole: frozenset[str] = frozenset(), **facts: bool) -> Posed:
        """A symbol without a range gets the `facts`. The names in `whole` and the bounds of sums are whole numbers."""
        both = sp.Tuple(left, right)
        whole |= in_bounds(both)
        running = {x for part in both.atoms(sp.Integral) if len(part.limits[0]) == 3 for x in part.variables}
        running |= {part.args[1] for part in both.atoms(sp.Limit) if part.args[1].name in self.ranged}
        varied = {x for part in both.atoms(sp.Derivative) for x in part.variables}
        others = (symbol for each in self._stated for value in each.values.values() for symbol in value.free_symbols)
        free, changed = both.free_symbols, {}
        for symbol in {*both.atoms(sp.Symbol), *others}:
            if symbol.is_real is not None or symbol.is_Dummy:
                continue
            if symbol.name in self.ranged and (symbol in free or not both.has(symbol)):
                own = self._facts(symbol.name, is_whole=symbol.name in whole)
                # What is said of its free occurrences is then left to the domain.
                own = {"real": True} if own and (symbol in running or (symbol in varied and "integer" in own)) else own
            elif symbol.name in whole:
                own = {"integer": True, "positive": True}
            else:
                own = {"real": True} if symbol in running or (symbol not in free and both.has(symbol)) else facts
            changed[symbol] = sp.Symbol(symbol.name, **own)
        for symbol in free:
            if _BAR in symbol.name and Numbers.COMPLEX in self.kinds.get(name := symbol.name.replace(_BAR, ""), ()):
                changed[symbol] = sp.conjugate(changed[sp.Symbol(name)])
        left, right = _rebuilt(both, changed)
        return Posed(left, right, Domain(tuple(self._conditions(changed)), claimed=self.claimed))

    def excludes(self, symbol: sp.Symbol, value: sp.Expr) -> bool:
        """Whether the symbol certainly cannot have this value, whatever real values the others have."""
        region = self.firm.around(symbol)
        if not region or symbol.name in region.unread:
            return False
        posed = region.pose(symbol, value, real=True)
        facts = posed.left.assumptions0.items()
        if any(getattr(posed.right, f"is_{fact}") is (not truth) for fact, truth in facts):
            return True
        return posed.right.is_number and any(fails_at(each, {posed.left: value}) for each in posed.domain.conditions)

    def _parts(self) -> Iterator[tuple[Condition, Mapping[Expr, sp.Expr]]]:
        return ((part, each.values) for each in self._stated for part in each.parts)

    def _has_points(self) -> bool:
        names = frozenset().union(*(each.names for each in self._stated))
        if any({Numbers.EVEN, Numbers.ODD} <= kinds for kinds in self.kinds.values()):
            return False
        if any(len({sign for sign, _ in self._signs.get(name, ())}) > 1 for name in names):
            return False
        posed = self.pose(sp.Add(*map(sp.Symbol, names)), sp.S.Zero, real=True)
        return has_points(posed.left, posed.domain)

    def _facts(self, name: str, *, is_whole: bool) -> dict[str, bool]:
        kinds, signs = self.kinds.get(name, set()), self._signs.get(name, set())
        facts = []
        if is_whole or kinds - {Numbers.COMPLEX, Numbers.REAL}:
            facts += ["integer", *["even"] * (Numbers.EVEN in kinds), *["odd"] * (Numbers.ODD in kinds)][:2]
        elif signs or Numbers.REAL in kinds or not (kinds or name in self.unread):
            facts.append("real")
        if len({sign for sign, _ in signs}) == 1:
            sign, is_strict = max(signs)
            facts.append((("nonpositive", "negative"), ("nonnegative", "positive"))[sign > 0][is_strict])
        elif is_whole and not signs and not kinds:
            facts.append("nonnegative")
        return dict.fromkeys(facts, True)

    @cached_property
    def _signs(self) -> dict[str, set[tuple[int, bool]]]:
        """The sign that the inequalities give each name, and whether they exclude zero. In 0 < a < b, b has one too."""
        signs: dict[str, set[tuple[int, bool]]] = {}
        orders = [
            (values[part.left], part.sign == "<", values[part.right])
            for part, values in self._parts()
            if isinstance(part, Comparison) and part.sign in ("<", "≤")
        ]
        for low, is_strict, high in orders * 2:
            for sign, symbol, bound in ((1, high, low), (-1, low, high)):
                if not symbol.is_Symbol:
                    continue
                known = signs.get(bound.name, set()) if bound.is_Symbol else set()
                if bound.is_number and (sign * bound).is_nonnegative:
                    known = {(sign, not bound.is_zero)}
                if found := {(sign, is_strict or strict) for other, strict in known if other == sign}:
                    signs.setdefault(symbol.name, set()).update(found)
        return signs

    def _conditions(self, symbols: Mapping[sp.Symbol, sp.Expr]) -> Iterator[Boolean]:
        for part, values in self._parts():
            if isinstance(part, Among) and isinstance(part.member, Name) and not values[part.member].is_Symbol:
                continue  # A formula stands for the name, and no sample would make it a whole number.
            own = {tree: _rebuilt(values[tree], symbols) for tree in trees_in(part)}
            if (truth := _truth(part, own, holds=True)) is not sp.true:
                yield truth


NO_RANGES = Region()


def in_bounds(formula: sp.Basic) -> frozenset[str]:
    """The names in the bounds of its sums and products."""
    limits = (limit for part in formula.atoms(sp.Sum, sp.Product) for limit in part.limits)
    return frozenset(symbol.name for limit in limits for symbol in limit.free_symbols if symbol.is_real is None)


def _worked_out(stated: Range, facts: Facts, identities: bool) -> _Stated:
    meaning = Meaning(Reading(), facts, identities)
    if stated.condition is None:
        return _Stated(stated, (), {})
    try:
        values = {tree: scalar(meaning.value(tree)) for tree in trees_in(stated.condition)}
    except (EvaluationError, Unreadable, UnlikeDimensions):
        return _Stated(stated, (), {})
    if any(value.atoms(AppliedUndef) or value.has(sp.nan, sp.zoo) for value in values.values()):
        return _Stated(stated, (), {})
    is_firm = stated.firm and all(facts[key].firm for key in meaning.used)
    return _Stated(replace(stated, firm=is_firm), tuple(conjuncts(stated.condition)), values)


def _complex_in(condition: Condition, values: Mapping[Expr, sp.Expr]) -> Iterator[sp.Symbol]:
    match condition:
        case Among(member, Numbers.COMPLEX):
            yield from values[member].free_symbols
        case AllOf(parts) | AnyOf(parts):
            for part in parts:
                yield from _complex_in(part, values)
        case _:
            for tree in trees_in(condition):
                yield from (x for part in values[tree].atoms(sp.re, sp.im, sp.arg) for x in part.free_symbols)


def _truth(condition: Condition, values: Mapping[Expr, sp.Expr], *, holds: bool) -> Boolean:
    """That the condition `holds`, or that it does not."""
    every, some = (sp.And, sp.Or) if holds else (sp.Or, sp.And)
    match condition:
        case Among(member, numbers):
            value = values[member]
            if numbers is Numbers.COMPLEX:
                return sp.true if holds else sp.false
            share = {Numbers.EVEN: value / 2, Numbers.ODD: (value - 1) / 2}.get(numbers, value)
            if numbers is Numbers.REAL or share.is_integer:
                return _is_real(value, holds=holds)
            # No equation, which the sampler would try to solve.
            whole = (sp.Ge if holds else sp.Lt)(sp.floor(_real(share)), _real(share), evaluate=False)
            return every(_is_real(value, holds=holds), whole)
        case Comparison(left, sign, right):
            sides, relation = (values[left], values[right]), (_RELATIONS if holds else _OPPOSITES)[sign]
            if sign in ("=", "≠"):
                return relation(*sides, evaluate=False)
            if sides[0] == -sp.oo or sides[1] == sp.oo:
                return _is_real(sides[sides[0] == -sp.oo], holds=holds)
            order = relation(*map(_real, sides), evaluate=False)
            return every(*(_is_real(side, holds=holds) for side in sides), order)
        case AllOf(parts):
            return every(*(_truth(part, values, holds=holds) for part in parts))
        case AnyOf(parts):
            return some(*(_truth(part, values, holds=holds) for part in parts))
        case Not(part):
            return _truth(part, values, holds=not holds)
        case _:
            assert_never(condition)


def _is_plainly_real(value: sp.Expr) -> bool:
    """A function of real symbols counts, as whoever compares ln x or 1/x means it where it is real."""
    is_of_reals = all(symbol.is_real for symbol in value.free_symbols) and not value.has(sp.I)
    return is_of_reals or isinstance(value, sp.Abs | sp.re | sp.im | sp.arg) or bool(value.is_extended_real)


def _real(value: sp.Expr) -> sp.Expr:
    return value if _is_plainly_real(value) else sp.re(value, evaluate=False)


def _is_real(value: sp.Expr, *, holds: bool) -> Boolean:
    if _is_plainly_real(value):
        return sp.true if holds else sp.false
    return (sp.Eq if holds else sp.Ne)(sp.im(value, evaluate=False), 0, evaluate=False)


def _rebuilt(part: sp.Basic, symbols: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    """`xreplace`, without sympy's costly attempts to split a formula into its real and imaginary part."""
    if not part.args or isinstance(part, sp.Limit | sp.MatrixBase):
        return part.xreplace(symbols)
    arguments = [_rebuilt(each, symbols) for each in part.args]
    return part.func(*arguments, evaluate=False) if isinstance(part, _COMPLEX_PARTS) else rebuilt(part, arguments)
