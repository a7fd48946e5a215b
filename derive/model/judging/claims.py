"""The kinds of claim that a step can make. Each knows which judge to ask.

The judges are imported when they are asked, because `derive run` needs none of them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Literal, TypeAlias

from sympy import Basic, Expr, Symbol
from sympy.logic.boolalg import Boolean

from derive.language import Reason
from derive.model.formulas.conditions import closed
from derive.model.formulas.literals import Formula
from derive.model.records import Words
from derive.model.values.points import decide
from derive.numeric.verbatim import Verbatim
from derive.proof.dimensions import DimensionError, common_dimension
from derive.proof.domain import Domain
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.quantities.dimensions import Dimension

Sought: TypeAlias = Literal["maximum", "minimum"]

PASSED = Judgement(Verdict.GIVEN)


@dataclass(frozen=True)
class Claim(Verbatim):
    """A `guard` can refute its step but proves nothing, so it is not counted while it passes."""

    guard: ClassVar[bool] = False

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        raise NotImplementedError

    @cached_property
    def symbols(self) -> frozenset[Symbol]:
        """Those on whose values it depends."""
        return frozenset().union(*(part.free_symbols for part in vars(self).values() if isinstance(part, Basic)))


def unit_or_number(dimension: Dimension) -> Words:
    return dimension.unit or Reason("dimension_error.pure_number")


def _narrowed(domain: Domain, assuming: tuple[Boolean, ...]) -> Domain:
    return replace(domain, conditions=(*domain.conditions, *assuming))


@dataclass(frozen=True)
class Equality(Claim):
    left: Formula
    right: Formula
    assuming: tuple[Boolean, ...] = ()

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        from derive.proof.judge import judge_equal

        return judge_equal(self.left, self.right, _narrowed(domain, self.assuming), seconds=seconds)


@dataclass(frozen=True)
class Relation(Claim):
    relation: Boolean
    assuming: tuple[Boolean, ...] = ()

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        from derive.proof.judge import judge_relation

        return judge_relation(self.relation, _narrowed(domain, self.assuming), seconds=seconds)


@dataclass(frozen=True)
class Approximation(Claim):
    exact: Expr
    approximate: Expr
    parameter: Symbol
    point: Expr

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        from derive.proof.approximation import judge_approximation

        return judge_approximation(self.exact, self.approximate, self.parameter, self.point, domain, seconds=seconds)


@dataclass(frozen=True)
class Nearness(Claim):
    """An approximation is close to the exact value. That can be asked only of given data."""

    name: str
    exact: Expr
    approximate: Expr


@dataclass(frozen=True)
class Divisor(Claim):
    """What an equation divides by, or takes the logarithm of, is not zero at its solution for given data."""

    value: Expr


@dataclass(frozen=True)
class Extremum(Claim):
    function: Expr
    variable: Symbol
    at: Expr
    low: Expr
    high: Expr
    kind: Sought

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        from derive.proof.extremum import judge_extremum

        return judge_extremum(
            self.function, self.variable, self.at, self.low, self.high, self.kind, domain, seconds=seconds
        )


@dataclass(frozen=True)
class Alike(Claim):
    """The `terms` have one dimension, which is `expected` where a unit was stated."""

    guard: ClassVar[bool] = True
    terms: tuple[Formula, ...]
    known: Mapping[Symbol, Dimension]
    expected: Dimension | None = None

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        return self._whatever_the_data

    @cached_property
    def _whatever_the_data(self) -> Judgement:
        matrices = [term for term in self.terms if term.is_Matrix]
        if matrices and (len(matrices) < len(self.terms) or len({each.shape for each in matrices}) > 1):
            return Judgement(Verdict.REFUTED, Reason("step_claims.unlike_shapes"), evidence=Observation.DIMENSIONS)
        try:
            for terms in zip(*matrices, strict=True) if matrices else [self.terms]:
                found = common_dimension(terms, self.known)
                if self.expected and found and found != self.expected:
                    gives, expected = unit_or_number(found), unit_or_number(self.expected)
                    raise DimensionError(Reason("step_claims.other_unit", found=gives, expected=expected))
        except DimensionError as error:
            reason = Reason("step_claims.unlike_dimensions", cause=error.reason)
            return Judgement(Verdict.REFUTED, reason, evidence=Observation.DIMENSIONS)
        return PASSED


@dataclass(frozen=True)
class AtData(Claim):
    """A condition that the derivation's own data must meet. Other data that miss it are refused, not refuted."""

    guard: ClassVar[bool] = True
    condition: Boolean
    message: Words

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        if decide(self.condition, domain.typical) is not False:
            return PASSED
        symbols = sorted(self.condition.free_symbols, key=str)
        witness = {str(symbol): str(domain.typical[symbol]) for symbol in symbols}
        reason = Reason("step_claims.fails_at_data", message=self.message, condition=str(self.condition))
        return Judgement(Verdict.REFUTED, reason, witness=witness, evidence=Observation.WITNESS)


@dataclass(frozen=True)
class Attainable(Claim):
    """A condition that also depends on variables. It may narrow their range, but must leave more than its edge."""

    guard: ClassVar[bool] = True
    condition: Boolean
    message: Words

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        unaided = replace(domain, conditions=tuple(each for each in domain.conditions if each != self.condition))
        always = Relation(self.condition).judge(unaided, seconds)
        if always.verdict is not Verdict.REFUTED:
            return PASSED
        never = Relation(closed(self.condition.negated)).judge(unaided, seconds)
        reason = Reason("step_claims.never_met", message=self.message, cause=always.reason or "")
        return replace(always, reason=reason) if never.holds else PASSED
