"""Lines of inequalities and stated ranges as conditions on real symbols."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from derive.checking.claims.claim import Claim
from derive.checking.claims.steps.relations import Relation, relations_of
from derive.notation.choices import Reading
from derive.notation.ranges.conditions import AllOf, Among, AnyOf, Comparison, Condition, Numbers, conjuncts
from derive.notation.tree import Constant, without_minus
from derive.proof.elimination import is_linear
from derive.proof.solver.reals import relation
from derive.working.chains import Chain
from derive.working.comparing import condition_of, links_of
from derive.working.lines import Line
from derive.working.premises import Fact, Facts, Range

_SIGNS = {"<": "<", "≤": "<=", "=": "==", "≠": "!="}


class NotReal(Exception):
    """A condition that is not understood, or is none between real numbers."""


@dataclass(frozen=True, eq=False)
class Comparing:
    """One comparison, stated by the sign at the offset `at`."""

    relation: Relational
    claim: Claim
    at: int


@dataclass(frozen=True)
class Said:
    """A `condition` with the comparisons that it is made of, and the names that it only takes for `positive`."""

    condition: Boolean = sp.true
    parts: tuple[Comparing, ...] = ()
    positive: frozenset[str] = frozenset()

    @cached_property
    def symbols(self) -> frozenset[sp.Symbol]:
        return frozenset().union(*(each.relation.free_symbols for each in self.parts))

    @property
    def offsets(self) -> tuple[int, ...]:
        return tuple(each.at for each in self.parts)

    @property
    def facts(self) -> tuple[Fact, ...]:
        return tuple(dict.fromkeys(fact for each in self.parts for fact in each.claim.used))

    @property
    def has_units(self) -> bool:
        return any(each.claim.meaning.units for each in self.parts)

    @property
    def is_linear(self) -> bool:
        return all(is_linear(sp.expand_mul(each.relation.lhs - each.relation.rhs)) for each in self.parts)

    def changed(self, relations: Mapping[Relational, Relational]) -> "Said":
        parts = tuple(replace(each, relation=relations.get(each.relation, each.relation)) for each in self.parts)
        return Said(self.condition.xreplace(relations), parts)


def is_plainly_real(formula: sp.Expr) -> bool:
    """An odd root of a negative number is real to some writers, and complex to others."""
    roots = (each.exp for each in formula.atoms(sp.Pow) if each.exp.is_Rational and each.base.free_symbols)
    return not formula.has(sp.I) and not any(each.q > 1 and each.q % 2 for each in roots)


def _differentiated(stated: Relation) -> Relation:
    """The derivative of a function that the document defines is no unknown of its own."""
    slopes = (each for value in stated.claim.values for each in value.expr.atoms(sp.Derivative))
    known = {sp.Symbol(str(each)): each.doit() for each in slopes if not each.has(AppliedUndef, sp.Integral, sp.Sum)}
    return replace(stated, left=stated.left.xreplace(known), right=stated.right.xreplace(known))


def every(*parts: Said) -> Said:
    return Said(sp.And(*(each.condition for each in parts)), tuple(one for each in parts for one in each.parts))


def some(*parts: Said) -> Said:
    return replace(every(*parts), condition=sp.Or(*(each.condition for each in parts)))


@dataclass(frozen=True)
class Limits:
    """What the stated ranges say of some symbols. The names in `unread` have a range that is of no use here."""

    said: Said = Said()
    whole: frozenset[str] = frozenset()
    named: frozenset[str] = frozenset()
    unread: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Reader:
    """Its methods raise `NotReal`."""

    reading: Reading
    facts: Facts = field(default_factory=dict)
    identities: bool = False

    def line(self, line: Line) -> Said:
        return some(*(every(*self._links(case)) for case in line.cases))

    def links(self, line: Line) -> list[Said]:
        """One for each of its chains."""
        return [every(*self._links([chain])) for chain in line.chains]

    def _links(self, chains: Sequence[Chain]) -> Iterator[Said]:
        for chain in chains:
            for index in links_of(chain):
                yield self.condition(condition_of(chain, index, self.reading), chain.signs[index].start)

    def condition(self, condition: Condition | None, at: int) -> Said:
        match condition:
            case AllOf(parts) | AnyOf(parts):
                return (every if isinstance(condition, AllOf) else some)(*(self.condition(each, at) for each in parts))
            case Among(_, Numbers.REAL):
                return Said()
            case Comparison(left, "<" | "≤", right) if Constant("∞") in (without_minus(left), right):
                if left == Constant("∞"):
                    raise NotReal
                return Said()
            case Comparison(left, sign, right):
                claim = Claim(left, right, self.reading, facts=self.facts, identities=self.identities, is_formal=True)
                found = [_differentiated(each) for each in relations_of(claim)]
                if (
                    not found
                    or (len(found) > 1 and sign != "=")
                    or any(not is_plainly_real(each.residual) for each in found)
                ):
                    raise NotReal
                stated = [Comparing(relation(each.left, _SIGNS[sign], each.right), each.claim, at) for each in found]
                return some(*(Said(each.relation, (each,)) for each in stated))
        raise NotReal

    def limits(self, ranges: Sequence[Range], symbols: frozenset[sp.Symbol]) -> Limits:
        names = {symbol.name for symbol in symbols}
        while linked := [each for each in ranges if each.names & names and not each.names <= names]:
            names.update(*(each.names for each in linked))
        said, whole, named, unread = [], set[str](), set[str](), set[str]()
        for each in (each for each in ranges if each.names & names):
            named |= each.names if each.firm else set()
            for part in conjuncts(each.condition) if each.condition and each.firm else [None]:
                if isinstance(part, Among) and part.numbers is Numbers.INTEGER and len(each.names) == 1:
                    whole |= each.names
                    continue
                try:
                    said.append(self.condition(part, each.at))
                except NotReal:
                    unread |= each.names
        return Limits(every(*said), frozenset(whole), frozenset(named), frozenset(unread))
