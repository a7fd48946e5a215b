"""The claims that a value rests on, each at the arguments with which the value uses its step."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from sympy import Expr, Symbol

from derive.model.formulas.literals import Formula
from derive.model.formulas.quantity import Placed
from derive.model.judging.at_data import ANALYSIS, fault_at_data
from derive.model.judging.claims import Alike, Claim, Divisor, Equality, Extremum, Nearness, Relation
from derive.model.judging.rivals import Unrivalled
from derive.model.judging.verification import JudgedStep, domain_at
from derive.model.ledger import Ledger
from derive.model.steps.step import Step
from derive.model.values.data import defaults, domain_of
from derive.numeric.balls.enclosures import Point
from derive.numeric.named import Named, substitute
from derive.proof.domain import Domain

Values = frozenset[tuple[Symbol, Expr]]


@dataclass(frozen=True)
class Support:
    """A claim of the step number `index` of a derivation, with `values` put for some of that one's symbols."""

    owner: "Supports"
    index: int
    number: int
    claim: Claim = field(compare=False)
    values: Values = frozenset()

    @property
    def domain(self) -> Domain:
        return self.owner.domain_of_step(self.index)

    @cached_property
    def symbols(self) -> frozenset[Symbol]:
        """Those that it depends on, once the values are put in."""
        values = dict(self.values)
        return frozenset().union(*(values.get(x, x).free_symbols for x in self.claim.symbols))

    def fault(self, point: Point, digits: int = 15) -> JudgedStep | None:
        """What is wrong with it at these data."""
        outer = {**self.domain.typical, **point}
        here = outer | {symbol: substitute(value, outer) for symbol, value in self.values}
        judgement = fault_at_data(self.claim, replace(self.domain, typical=here), digits)
        return JudgedStep.of(self.index, self.owner.d.steps[self.index], judgement) if judgement else None


class Supports:
    """Finds them in one derivation, and in those that it borrows from. Variables get values that suit `point`.

    The search for `rivals` of a solution is too slow to be made at many points, so it is made only on demand.
    """

    def __init__(
        self, d: Ledger, point: Point | None = None, *, rivals: Callable[[Unrivalled], bool] | None = None
    ) -> None:
        self.d, self._point, self._rivals = d, point, rivals
        self._makers: dict[type[Named], int] = {}
        for index, step in enumerate(d.steps):
            for name in (each for quantity in step.defines for each in _entries(quantity) if isinstance(each, Named)):
                self._makers.setdefault(type(name), index)
        self._lenders: dict[int, Supports] = {}
        self._claims: dict[int, tuple[Claim, ...]] = {}
        self._domains: dict[int, Domain] = {}

    @cached_property
    def _domain(self) -> Domain:
        return domain_of(self.d, self._point)

    @cached_property
    def _opened(self) -> list[int]:
        """The steps of analysis that name a function which no later one mentions: `.diff` may have opened the name."""
        steps = self.d.steps
        used = (use for at, step in enumerate(steps) for use in self._used_by(step, at, {}))
        unused = {index for name, index in self._makers.items() if name.shown} - {index for index, _ in used}
        return [at for at in sorted(unused) if any(each.has(*ANALYSIS) for each in steps[at].operands)]

    def domain_of_step(self, index: int) -> Domain:
        if index not in self._domains:
            self._domains[index] = domain_at(self.d, index, self._domain)
        return self._domains[index]

    def of_step(self, index: int, values: Values = frozenset()) -> list[Support]:
        if index not in self._claims:
            self._claims[index] = (*self.d.steps[index].own_claims, *self.d.steps[index].provisos)
        return [
            Support(self, index, number, claim, frozenset(each for each in values if each[0] in claim.symbols))
            for number, claim in enumerate(self._claims[index])
            if isinstance(claim, Alike | Divisor | Equality | Extremum | Nearness | Relation)
            or (self._rivals and isinstance(claim, Unrivalled) and self._rivals(claim))
        ]

    def behind(self, formula: Formula) -> list[Support]:
        """In the order of their steps."""
        waiting = [*self._uses(formula, {})]
        waiting += [(at, frozenset()) for at, step in enumerate(self.d.steps) if formula in step.defines][:1]
        last = max((index for index, _ in waiting), default=0)
        waiting += [(at, frozenset()) for at in self._opened if at < last]
        seen: dict[tuple[int, Values], list[Support]] = {}
        while waiting:
            if (use := waiting.pop()) not in seen:
                index, values = use
                seen[use] = [*self._borrowed(index, dict(values)), *self.of_step(index, values)]
                waiting += self._used_by(self.d.steps[index], index, dict(values))
        in_order = sorted(seen, key=lambda use: (use[0], sorted(map(str, use[1]))))
        return list(dict.fromkeys(support for use in in_order for support in seen[use]))

    def _used_by(self, step: Step, index: int, values: Mapping[Symbol, Expr]) -> Iterator[tuple[int, Values]]:
        put = {old: substitute(new, {**values}) for old, new in step.puts.items()}
        for term in step.operands:
            yield from (use for use in self._uses(term, values, put) if use[0] < index)

    def _uses(
        self, formula: Formula, values: Mapping[Symbol, Expr], put: Mapping[Symbol, Expr] | None = None
    ) -> Iterator[tuple[int, Values]]:
        """The steps that made the names in a formula, with what is put for their symbols."""
        for name in formula.atoms(Named):
            if type(name) in self._makers:
                # A claim may depend on a symbol that its closed form has lost, so the outer values are kept.
                own = {x: substitute(each, {**values}) for x, each in zip(name.parameters, name.args, strict=True)}
                changed = frozenset((x, each) for x, each in {**values, **(put or {}), **own}.items() if x != each)
                yield self._makers[type(name)], changed
            elif isinstance(name, Placed):
                lost = {name.parameters[-1]: substitute(name.args[-1], {**values})}
                yield from self._uses(name.meaning, values, {**(put or {}), **lost})
            elif name.meaning.has(Named):
                yield from self._uses(name.meaning, values, put)

    def _borrowed(self, index: int, values: dict[Symbol, Expr]) -> Iterator[Support]:
        if (loan := self.d.steps[index].loan) is None:
            return
        if index not in self._lenders:
            self._lenders[index] = Supports(loan.source)
        given = {each.symbol: defaults(loan.source)[each.symbol] for each in loan.source.inputs.values()}
        given |= {x: substitute(value, values) for x, value in loan.values.items()}
        for support in self._lenders[index].behind(loan.result):
            inner = given | {x: substitute(value, given) for x, value in support.values}
            yield replace(support, values=frozenset(each for each in inner.items() if each[0] in support.claim.symbols))


def _entries(quantity: Formula) -> list[Expr]:
    return list(quantity) if quantity.is_Matrix else [quantity]
