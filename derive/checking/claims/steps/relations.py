"""The premises and the conclusion of a step, and the equations between symbols that they come to."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.checking.claims.claim import Claim
from derive.errors import DeriveError, EvaluationError
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tree import Entry, Name, Vector, name_of
from derive.proof.conditions import in_order
from derive.proof.elimination import eliminate
from derive.proof.equations import LARGEST_EQUATION, size_of
from derive.runtime.budget import CLAIM_SECONDS, Deadline
from derive.runtime.faults import algebra_may_fail
from derive.working.forms import has_two_signs, names_in, root_name
from derive.working.premises import Facts, Premises
from derive.working.variants import Sides

_WHOLES = (AppliedUndef, sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Derivative, sp.Subs)


@dataclass(frozen=True)
class Premise:
    """An earlier equation, stated by the sign at the offset `at`. A law follows from no line before it."""

    claim: Claim
    at: int
    is_law: bool = True

    @cached_property
    def names(self) -> frozenset[str]:
        return names_in(self.claim.left, self.claim.right)


@dataclass(frozen=True)
class Conclusion:
    """A claim with the values `listed` after it, and the `alternatives` that its line offers, each a set of claims.

    `offsets` are those of its line's signs. It `is_distant` if its premises are more than the line above. The
    `earlier` equations are the sides of those just before it. One that `is_within` a chain must hold at every solution.
    """

    claim: Claim
    listed: tuple[Claim, ...] = ()
    alternatives: tuple[tuple[Claim, ...], ...] = ()
    offsets: frozenset[int] = frozenset()
    both_ways: bool = False
    in_earnest: bool = True
    needs_near_miss: bool = False
    is_within: bool = False
    earlier: tuple[Sides, ...] = ()
    is_distant: bool = False
    is_whole_answer: bool = False  # It is said to leave out no solution.
    may_be_copy: bool = False  # The words allow that it repeats an earlier line.
    is_remote: bool = False  # They are of another section.
    beside: tuple[Claim, ...] = ()  # the values that its line has given to other unknowns

    def given(self, facts: Facts) -> "Conclusion":
        return self._changed(lambda claim: replace(claim, facts=facts))

    def for_unknown(self, root: Name) -> "Conclusion":
        """The `x_1 = 3` beside `y_1 = 4` is then a value of x."""
        number = name_of(self.claim.left).removeprefix(root.text)
        paired = (each for each in self.beside if name_of(each.left) == root_name(each.left) + number)
        own = replace(self, beside=tuple(replace(each, left=Name(root_name(each.left))) for each in paired))
        return own._changed(
            lambda claim: (
                replace(claim, left=root)
                if root_name(claim.left) == root.text or claim.left == self.claim.left
                else claim
            )
        )

    def _changed(self, change: Callable[[Claim], Claim]) -> "Conclusion":
        alternatives = tuple(tuple(map(change, case)) for case in self.alternatives)
        return replace(
            self, claim=change(self.claim), listed=tuple(map(change, self.listed)), alternatives=alternatives
        )


@dataclass(frozen=True)
class Relation:
    """A claim under one sign of its ±, with each function and integral as a symbol of its own."""

    claim: Claim
    left: sp.Expr
    right: sp.Expr
    at: int = -1

    @cached_property
    def residual(self) -> sp.Expr:
        return self.left - self.right

    @property
    def symbols(self) -> set[sp.Symbol]:
        return set(sp.Tuple(self.left, self.right).free_symbols)

    @property
    def is_value(self) -> bool:
        return bool(self.left.is_Symbol and not self.right.free_symbols)


def by_components(premise: Premise) -> list[Premise]:
    """An equation between tuples is one for each entry."""
    left, right = premise.claim.left, premise.claim.right
    sizes = [{len(node.entries) for node in side.walk() if isinstance(node, Vector)} for side in (left, right)]
    if sizes[0] != sizes[1] or len(sizes[0]) != 1:
        return [premise]
    claims = (replace(premise.claim, left=Entry(left, at), right=Entry(right, at)) for at in range(*sizes[0]))
    return [replace(premise, claim=each) for each in claims]


def relations_of(claim: Claim, at: int = -1) -> list[Relation]:
    """One for each sign of its ±; none if it is no equation between scalars."""
    found = []
    for upper in (True, False)[: 1 + has_two_signs(claim.left, claim.right)]:
        signed = claim if upper else replace(claim, upper_signs=(False, False))
        try:
            left, right = (value.linear.expr for value in signed.values)
        except EvaluationError:
            return []
        if left.is_Matrix or right.is_Matrix or (both := sp.Tuple(left, right)).has(sp.zoo, sp.nan, sp.oo):
            return []
        if size_of(both) > LARGEST_EQUATION:
            return []
        left, right = with_wholes_named(both)
        found.append(Relation(signed, left, right, at))
    return found


def with_wholes_named(formula: sp.Basic) -> sp.Basic:
    wholes = (part for part in formula.atoms(*_WHOLES) if part.free_symbols or isinstance(part, AppliedUndef))
    return formula.xreplace({part: sp.Symbol(str(part)) for part in wholes})


def systems_of(claims: Sequence[tuple[Claim, int]]) -> Iterator[tuple[Relation, ...]]:
    return product(*filter(None, (relations_of(claim, at) for claim, at in claims)))


def is_never_positive(name: str, left: Side, right: Side, premises: Premises) -> bool:
    """Whether an equation leaves a name no positive value. Where it defines the name, other letters are positive."""
    data = {key: fact for key, fact in premises.facts.items() if fact.is_datum and fact.firm and key != Name(name)}
    reading, x = Reading(), sp.Symbol(name)
    claim = Claim(left.tree(reading), right.tree(reading), reading, facts=data, is_formal=True, ranges=premises.ranges)
    others = {"positive": True} if claim.left == Name(name) else {}
    try:
        with algebra_may_fail():
            residuals, deadline = [each.residual for each in relations_of(claim)], Deadline(CLAIM_SECONDS)
            signed = [each.xreplace({x: sp.Dummy(positive=True)}) for each in residuals]
            if signed and all(each.is_positive or each.is_negative for each in signed):
                return True
            found = [eliminate([each], [x, *in_order(each.free_symbols - {x})], deadline) for each in residuals]
            roots = [branch.values.get(x, x) for each in found for branch in each.branches]
            posed = (claim.region.pose(root, root, whole=frozenset(), **others).left for root in roots)
            return bool(roots) and x not in roots and all(each.is_positive is False for each in posed)
    except DeriveError:
        return False
