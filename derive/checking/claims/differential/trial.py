"""A formula put into one differential equation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import sympy as sp

from derive.checking.claims.differential.case import (
    FEWEST_OPERATIONS,
    Case,
    names_of,
    points_for,
    shown,
    variable_of,
    worded,
)
from derive.checking.claims.differential.equations import ARBITRARY, CONSTANT, Problem, homogeneous, solved_for
from derive.checking.claims.differential.fitting import fits_of, identities_in
from derive.checking.claims.differential.history import COORDINATES, Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.outcome import Outcome
from derive.documents.leads import Lead
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.meaning.operations import NoValue
from derive.proof.repairs import has_mending_factor
from derive.working.rates import UNSAID

_FACTOR = sp.Dummy("factor")
_MOST_OPERATIONS, _MOST_PLACES = 50, 20


@dataclass
class Trial:
    """The link of a case as the formula for the unknown of a problem, or for its derivative `by` some variables."""

    case: Case
    problem: Problem
    equation: Written
    by: tuple[str, ...]

    @cached_property
    def jets(self) -> Jets:
        link, name = self.case.link, self.problem.name
        variable = variable_of(link, self.equation)
        partners = {each for form in self.system for each in form.varying} - {name}
        chosen = {each: found[0] for each in partners if (found := self._formulas(each))}
        return self.case.jets(
            variable, {name, *partners} - {variable}, chosen, filter(self._is_stale, link.right_names)
        )

    @cached_property
    def system(self) -> list[Written]:
        """The equation, with those of the other unknowns that it is coupled to."""
        found = {self.problem.name: self.equation} if self.problem.name in self.equation.varying else {}
        for each in self.problem.forms:
            if len(each.varying) == 1 and each.varying <= self.equation.names:
                found.setdefault(min(each.varying), each)
        return list(dict.fromkeys([self.equation, *found.values()]))

    @cached_property
    def formula(self) -> sp.Expr:
        return self.jets.side(self.case.link, 1)

    @cached_property
    def residual(self) -> sp.Expr:
        return self.jets.residual(self.equation)

    @cached_property
    def reduced(self) -> sp.Expr | None:
        return homogeneous(self.jets, self.residual, self.problem.name)

    @property
    def is_forced(self) -> bool:
        return self.reduced is not None and sp.expand(self.reduced - self.residual) != 0

    @property
    def rates(self) -> list[sp.Symbol]:
        return self.jets.rates_of(self.problem.name, self.residual)

    @property
    def varies(self) -> bool:
        return self.jets.variable in names_of(self.formula) or bool(self.jets.integrals)

    @property
    def is_curved(self) -> bool:
        """A straight line may be a tangent."""
        return bool(self.jets.slope(self.formula, UNSAID, UNSAID) != 0)

    @cached_property
    def is_possible(self) -> bool:
        """Whether the formula gives all that the equation needs of the unknown, and does not only restate it."""
        jets = self.jets
        try:
            orders, formula = list(map(jets.order, self.rates)), self.formula
        except NoValue:
            return False
        if not (jets.variable and orders) or min(orders) < len(self.by) or 0 < max(orders) == len(self.by):
            return False
        return not any(jets.rates_of(each, formula) for each in jets.unknowns)

    @cached_property
    def constants(self) -> list[sp.Symbol]:
        """The symbols that the equation does not have."""
        known = names_of(self.residual, *self.jets.integrals) | {self.jets.variable, *self.case.link.parameters}
        known |= self.jets.variables
        return sorted((each for each in self.formula.free_symbols if each.name not in known), key=str)

    @property
    def order(self) -> int:
        """How many constants the general solution has."""
        orders = (max(each.order for each in form.mentions) for form in self.system)
        return max(sum(orders), self.jets.order(self.rates[-1])) - len(self.by)

    def is_form_of(self, other: "Trial") -> bool:
        """Whether it was worked out from the other's equation, or has the same homogeneous part."""
        if self.equation.rests_on([other.equation]) or other.equation in self.system:
            return True
        if not (self.reduced and other.reduced):
            return False
        return not sp.cancel(self.reduced / other.reduced).has(*self.rates)

    def put_into(self, residual: sp.Expr, success: Reason) -> Outcome | None:
        """The highest derivative is compared with the other terms."""
        jets, name = self.jets, self.problem.name
        residual = sp.expand_mul(self._alone(residual))
        rates = jets.rates_of(name, residual)
        if not rates:
            return None
        rest, highest = residual.as_independent(rates[-1], as_Add=True)
        left, right, *terms = (
            jets.put(each, name, self.formula, self.by) for each in (highest, -rest, *sp.Add.make_args(rest))
        )
        if any(jets.rates_of(each, left - right) for each in jets.unknowns):
            return None
        outcome = self.case.compare(jets, left, right, terms)
        if not outcome.is_mismatch:
            return worded(outcome, success)
        if not self._is_finished(left - right):
            return None
        outcome = replace(outcome, is_near_miss=self._nearly_solves(residual))
        outcome = outcome.excused(Reason("excuses.special_case") if self._may_be_special(left - right) else None)
        if len(rates) > 1 or (wanted := solved_for(rates[0], residual)) is None:
            return outcome.saying(
                Reason("calculus.does_not_solve", residual=shown(sp.factor_terms(sp.expand(left - right))))
            )
        found = jets.put(rates[0], name, self.formula, self.by)
        return outcome.saying(Reason("calculus.slope_is", name=rates[0].name, found=shown(found), wanted=shown(wanted)))

    def _nearly_solves(self, residual: sp.Expr) -> bool:
        """Whether one other number or sign in the formula would make it a solution."""
        jets, formula = self.jets, self.formula
        if not FEWEST_OPERATIONS <= sp.count_ops(formula) <= _MOST_OPERATIONS or jets.integrals:
            return False
        for changed in islice(_with_a_factor(formula), _MOST_PLACES):
            terms = [jets.put(each, self.problem.name, changed, self.by) for each in sp.Add.make_args(residual)]
            if has_mending_factor(terms, _FACTOR, points_for(*terms)):
                return True
        return False

    def _alone(self, residual: sp.Expr) -> sp.Expr:
        """In a system of two, the other unknown is taken from one equation and put into the other."""
        jets = self.jets
        others = [each for each in jets.unknowns - {self.problem.name} if jets.rates_of(each, residual)]
        if len(others) == 1 and len(self.system) == 2:
            pair, symbol = [jets.residual(each) for each in self.system], sp.Symbol(others[0])
            for one, other in (pair, pair[::-1]):
                if jets.rates_of(symbol.name, one) == [symbol] and (value := solved_for(symbol, one)) is not None:
                    return sp.expand(jets.put(other, symbol.name, value))
        return residual

    def _is_finished(self, gap: sp.Expr) -> bool:
        """A trial solution has constants that are yet to be found, and the data may be unknown to us."""
        constants, variable = self.constants, sp.Symbol(self.jets.variable)
        parameters = names_of(self.residual) - names_of(*self.rates, variable) - COORDINATES
        if (names_of(gap) & parameters and not names_of(self.formula) & parameters) or gap.has(*self.jets.integrals):
            return False
        if gap.has(sp.I) and not self.formula.has(sp.I):
            return False  # The equation is that of a phasor.
        if not constants or (not gap.has(*constants) and len(constants) <= self.order):
            return True
        if len(constants) > self.order or not all(CONSTANT.fullmatch(each.name) for each in constants):
            return False
        if any(_is_rate(each, self.formula, variable) for each in constants):
            return False
        fits = fits_of(identities_in(gap, variable), constants)
        if fits is None:
            return all(ARBITRARY.fullmatch(each.name) for each in constants) or len(constants) == self.order
        return not any(value != 0 for fit in fits for value in fit.values())

    def _may_be_special(self, gap: sp.Expr) -> bool:
        """It may be the solution without damping, or for critical damping."""
        parameters = self.residual.free_symbols & gap.free_symbols - {sp.Symbol(self.jets.variable)}
        dropped = parameters - self.formula.free_symbols
        is_offered = (
            self.case.goes_on or self.case.says(Topic.SOLUTION) or self.problem.name not in self.case.link.names
        )
        if parameters and not is_offered:
            return True
        has_words = self.case.link.chain.lead is not Lead.ADJACENT
        return has_words and any(sp.expand(gap.xreplace({each: sp.S.Zero})) == 0 for each in dropped)

    def _formulas(self, name: str) -> list[Written]:
        """Those of another unknown. In a system, they were found after it was posed."""
        is_system = len(self.system) > 1
        return [each for each in self.case.history.formulas(name) if not is_system or each.at > self.problem.start]

    def _is_stale(self, name: str) -> bool:
        """Whether it is a constant with a value from an earlier exercise."""
        known = self.case.history.definition(name)
        is_constant = (ARBITRARY.fullmatch(name) or name in ("A", "B")) and name not in self.equation.names
        return bool(known and is_constant and known.at < self.problem.start)


def _with_a_factor(part: sp.Expr) -> Iterator[sp.Expr]:
    """With an unknown factor on the whole, or on one term, argument or exponent in it."""
    yield _FACTOR * part
    for index, each in enumerate(part.args):
        is_scaled_already = part.is_Mul or (part.is_Pow and index == 0)
        for changed in islice(_with_a_factor(each), is_scaled_already, None):
            yield part.func(*part.args[:index], changed, *part.args[index + 1 :])


def _is_rate(constant: sp.Symbol, formula: sp.Expr, variable: sp.Symbol) -> bool:
    """Whether it is the r of e^{rx} or of x^r."""
    arguments = [each.args[0] for each in formula.atoms(sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)]
    exponents = [each.exp for each in formula.atoms(sp.Pow)]
    return constant in sp.Tuple(*(each.diff(variable) for each in arguments), *exponents).free_symbols
