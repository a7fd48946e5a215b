"""Steps that seek the best: the place of a maximum or a minimum, or the lowest of some families of values."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from typing import ClassVar

from sympy import Basic, Derivative, Expr, Lambda, S, Symbol, Tuple

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas.conditions import Branch
from derive.model.formulas.literals import Formula, Written, expression
from derive.model.formulas.symbolic import carry_out, solutions
from derive.model.judging.claims import Claim, Extremum, Sought
from derive.model.ledger import Ledger
from derive.model.records import Family
from derive.model.steps.step import Line, Step
from derive.model.steps.unknowns import branch_of, checked_unknowns, is_possible, named_solutions
from derive.model.values.data import domain_of
from derive.model.values.points import decide
from derive.model.values.roots import first_roots
from derive.model.writing.arguments import listed
from derive.numeric.named import substitute
from derive.numeric.nodes import NthLowest
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_MOST_STATIONARY = 16


@dataclass(frozen=True)
class Optimize(Step):
    """`formula` has its extremum on the whole range of the one unknown of `branch` at `value`, named `best`."""

    formula: Expr
    branch: Branch
    value: Expr
    best: Expr
    unattained: Reason

    sought: ClassVar[Sought]
    noun: ClassVar[Reason]
    concludes = True

    @property
    def stated(self) -> Expr:
        return self.value

    @property
    def defines(self) -> tuple[Basic, ...]:
        return (self.best,)

    def claims(self, stated: Expr) -> tuple[Claim, ...]:
        (x,), (bounds,) = self.branch.unknowns, self.branch.ranges
        return (
            self.scope.alike(x, stated),
            *self.scope.met(self.branch.conditions([stated]), self.unattained),
            Extremum(self.formula, x, stated, bounds.low, bounds.high, self.sought),
        )

    @property
    def operands(self) -> tuple[Formula, ...]:
        return substitute(self.formula, {self.branch.unknowns[0]: self.value}), self.value

    def working(self) -> tuple[Line, ...]:
        (x,), (bounds,) = self.branch.unknowns, self.branch.ranges
        found = Line.equal(self.best, self.value)
        if self.value in (bounds.low, bounds.high):
            return (found,)
        return Line.equal(Derivative(self.formula, x), S.Zero), found


class Maximize(Optimize):
    json_kind = "maximize"
    usual_reason = Reason("steps.maximize")
    sought = "maximum"
    noun = Reason("steps.maximum")


class Minimize(Optimize):
    json_kind = "minimize"
    usual_reason = Reason("steps.minimize")
    sought = "minimum"
    noun = Reason("steps.minimum")


@dataclass(frozen=True)
class Lowest(Step):
    quantity: Expr
    value: NthLowest
    among: tuple[Family, ...]

    json_kind = "lowest"
    usual_reason = Reason("steps.lowest")

    @property
    def defines(self) -> tuple[Basic, ...]:
        return (self.quantity,)

    @property
    def families(self) -> tuple[Family, ...]:
        return self.among

    def claims(self, stated: Formula) -> tuple[Claim, ...]:
        return (self.scope.alike(self.value),)

    def working(self) -> tuple[Line, ...]:
        return (Line.equal(self.quantity, self.value),)


def optimize(
    d: Ledger, kind: type[Optimize], written: Written, unknown: Symbol, name: str, reason: str, to: Written | None
) -> Expr:
    if isinstance(unknown, list | tuple):
        raise DerivationError(Reason("authoring.one_unknown", extremum=kind.noun))
    branch, formula = branch_of(d, checked_unknowns(d, unknown)), d.formula(written)
    if unknown not in formula.free_symbols:
        raise DerivationError(Reason("authoring.independent", formula=str(formula), symbol=str(unknown)))
    unattained = Reason("inputs.no_extremum", formula=str(formula), extremum=kind.noun, unknown=str(unknown))
    value = _best(d, kind.sought, formula, branch) if to is None else expression(to)
    if value is None:
        raise DerivationError(unattained)
    (best,) = named_solutions(d, [unknown], [name], [value])
    d.require(branch.conditions([value]), unattained)
    d.add(kind(*d.context(reason), formula, branch, value, best, unattained))
    return best


def _best(d: Ledger, sought: Sought, formula: Expr, branch: Branch) -> Expr | None:
    """The best, at the data, of the stationary points and the ends. `verify` shows that it always is."""
    (x,), (bounds,) = branch.unknowns, branch.ranges
    slope, point = formula.diff(x), domain_of(d).typical
    found = carry_out(solutions, Tuple(slope), Tuple(x), variables=[x])
    if found is None:
        roots, _ = first_roots(slope, x, bounds, point, _MOST_STATIONARY, Deadline(CLAIM_SECONDS))
        found = [[value] for value in (*roots, S.Zero)]
    places = [value for (value,) in found if is_possible(branch, [value], point)] + bounds.closed_ends

    def compare(first: Expr, second: Expr) -> int:
        below = substitute(formula, {x: first}) < substitute(formula, {x: second})
        return -1 if decide(below, point) else 1

    return (max if sought == "maximum" else min)(places, key=cmp_to_key(compare), default=None)


def lowest(d: Ledger, name: str, rank: Written, families: Sequence[Family], reason: str) -> Expr:
    among = tuple(each for each in listed(families) if isinstance(each, Family))
    if len(among) < len(listed(families)):
        raise DerivationError(Reason("authoring.not_families"))
    members = [
        Tuple(Lambda(tuple(each.first), expression(each.value)), Tuple(*map(expression, each.first.values())))
        if each.first
        else expression(each.value)
        for each in among
    ]
    value = NthLowest(expression(rank), *members)
    quantity = d.named(d.fresh(name), value)
    d.families[value] = among
    d.add(Lowest(*d.context(reason), quantity, value, among))
    return quantity
