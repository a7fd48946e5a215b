"""The kinds of claim that a step can make. Each knows which judge to ask.

The judges are imported when they are asked, because `derive run` needs none of them.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

from sympy import Expr, Ge, Gt, Le, Lt, Symbol
from sympy.logic.boolalg import Boolean

from derive.model.values.points import decide
from derive.proof.dimensions import DimensionError, common_dimension
from derive.proof.domain import Domain
from derive.proof.verdict import Judgement, Verdict
from derive.quantities.dimensions import Dimension

PASSED = Judgement(Verdict.GIVEN)


@dataclass(frozen=True)
class Claim:
    """A `guard` can refute its step but proves nothing, so it is not counted while it passes."""

    guard: ClassVar[bool] = False

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        raise NotImplementedError


def closed(condition: Any) -> Any:
    """A strict inequality with its edge let in; any other condition as it is."""
    weak = {Gt: Ge, Lt: Le}.get(condition.func)
    return weak(*condition.args, evaluate=False) if weak else condition


def _narrowed(domain: Domain, assuming: tuple[Boolean, ...]) -> Domain:
    return replace(domain, conditions=(*domain.conditions, *assuming))


@dataclass(frozen=True)
class Equality(Claim):
    left: Any
    right: Any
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
class Extremum(Claim):
    function: Expr
    variable: Symbol
    at: Expr
    low: Expr
    high: Expr
    kind: Any

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        from derive.proof.extremum import judge_extremum

        return judge_extremum(
            self.function, self.variable, self.at, self.low, self.high, self.kind, domain, seconds=seconds
        )


@dataclass(frozen=True)
class Alike(Claim):
    """The `terms` have one dimension, which is `expected` where a unit was stated."""

    guard: ClassVar[bool] = True
    terms: tuple[Any, ...]
    known: Mapping[Symbol, Dimension]
    expected: Dimension | None = None

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        return self._whatever_the_data

    @cached_property
    def _whatever_the_data(self) -> Judgement:
        matrices = [term for term in self.terms if getattr(term, "is_Matrix", False)]
        if matrices and (len(matrices) < len(self.terms) or len({each.shape for each in matrices}) > 1):
            return Judgement(Verdict.REFUTED, "the sides have different shapes")
        try:
            for terms in zip(*matrices, strict=True) if matrices else [self.terms]:
                found = common_dimension(terms, self.known)
                if self.expected and found and found != self.expected:
                    raise DimensionError(f"the formula gives {found}, not {self.expected}")
        except DimensionError as error:
            return Judgement(Verdict.REFUTED, f"unlike dimensions: {error}")
        return PASSED


@dataclass(frozen=True)
class AtData(Claim):
    """A condition that the derivation's own data must meet. Other data that miss it are refused, not refuted."""

    guard: ClassVar[bool] = True
    condition: Boolean
    message: str

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        if decide(self.condition, domain.typical) is not False:
            return PASSED
        symbols = sorted(self.condition.free_symbols, key=str)
        witness = {str(symbol): str(domain.typical[symbol]) for symbol in symbols}
        return Judgement(Verdict.REFUTED, f"{self.message}: {self.condition} fails at the data", witness=witness)


@dataclass(frozen=True)
class Attainable(Claim):
    """A condition that also depends on variables. It may narrow their range, but must leave more than its edge."""

    guard: ClassVar[bool] = True
    condition: Boolean
    message: str

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        unaided = replace(domain, conditions=tuple(each for each in domain.conditions if each != self.condition))
        always = Relation(self.condition).judge(unaided, seconds)
        if always.verdict is not Verdict.REFUTED:
            return PASSED
        never = Relation(closed(self.condition.negated)).judge(unaided, seconds)
        return replace(always, reason=f"{self.message}: {always.message}") if never.holds else PASSED


@dataclass(frozen=True)
class Borrowed(Claim):
    """A result of another derivation is as good as that derivation's weakest step."""

    guard: ClassVar[bool] = True
    title: str
    weakest_step: Callable[[float], Judgement]

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        found = self.weakest_step(seconds)
        if found.verdict in (Verdict.REFUTED, Verdict.UNDECIDED):
            return replace(found, reason=f"in '{self.title}': {found.message}")
        return PASSED
