"""Steps between a relation and its derivative: implicit differentiation, separated variables and integrals."""

from collections.abc import Iterator

import sympy as sp

from derive.checking.claims.differential.case import (
    NEW_EQUATION,
    Case,
    first_standing,
    lines_give,
    names_of,
    shown,
    variable_of,
    worded,
)
from derive.checking.claims.differential.curves import compare_on_curve
from derive.checking.claims.differential.equations import ARBITRARY, CONSTANT, Problem, homogeneous, solved_for
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.outcome import Outcome
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.tree import Integral, name_of
from derive.notation.vocabulary import words
from derive.working.rates import has_rates

_MOST_LINES_BACK = 8
_FACTORS = words("μ IF")
_MAY_BE_FACTORS = _FACTORS | words("I u v ρ M R")


def judge_differentiated(case: Case) -> Outcome | None:
    """A line in derivatives follows from a relation without any."""
    link, history = case.link, case.history
    if not has_rates(*link.trees) or link.is_condition or (case.index and not link.head):
        return None
    for relation in history.written[:_MOST_LINES_BACK]:
        variable = variable_of(link, relation)
        varying = link.varying - {variable} or link.names & {"y"}
        if not (variable and varying) or (relation in history.equations and relation.varying & varying):
            return None
        if varying <= relation.names and len(relation.names) > 1 and not (relation.varying or relation.is_condition):
            is_explicit = link.head and relation.defines(link.head.name)
            return None if is_explicit else _differentiated(case, relation, variable, varying)
    return None


def _differentiated(case: Case, relation: Written, variable: str, varying: frozenset[str]) -> Outcome | None:
    link, history = case.link, case.history
    jets = case.jets(variable, varying)
    curve, sides = jets.residual(relation), jets.sides(link)
    name = link.head.name if link.head and link.head.by else max(varying)
    rate = solved_for(symbol := jets.symbol(name, [variable]), jets.slope(curve, variable))
    if rate is None or jets.integrals or all(map(jets.order, sp.Tuple(*sides).free_symbols)):
        return None
    if not jets.stems(*sides) <= names_of(curve) | {variable}:
        return None
    along = _along(jets, sides, name, rate)
    outcome = compare_on_curve(case, jets, curve, along, [*sorted(varying), *sorted(names_of(curve) - varying)])
    if outcome is None or not outcome.is_mismatch:
        return outcome and worded(outcome, Reason("calculus.differentiated"))
    if any(each.chain.is_datum and each.names & relation.names for each in history.written):
        return None  # The numbers of one moment may have been put in.
    outcome = case.after_slips(outcome.saying(lines_give(symbol.name, sp.factor(rate))), relation.at)
    has_begun = any(each.at > relation.at and each.is_derived and each.varying for each in history.written)
    is_next = case.goes_on and case.follows(relation)
    is_whole = relation.names <= link.names | {variable} and not relation.head
    if case.says(Topic.DERIVATIVE) or (case.goes_on and has_begun) or (is_next and is_whole):
        return outcome
    return outcome.excused(NEW_EQUATION) if is_next and not relation.head else None


def judge_integrated(case: Case) -> Outcome | None:
    """A line follows from a differential equation: it is an integral of it, or another form of it."""
    link = case.link
    if case.index or link.is_condition or (link.is_formula and not link.varying):
        return None
    problem = Problem.latest(case.history, link)
    if problem is None or problem.name not in link.names or not (variable := variable_of(*problem.forms, link)):
        return None
    if not (problem.is_sure or link.varying or problem.conditions()):
        return None
    outcome = first_standing(_integrated(case, problem.name, form, variable) for form in problem.forms)
    if outcome is None or not outcome.is_mismatch:
        return outcome
    is_step = case.goes_on or (case.says(Topic.SOLUTION | Topic.FACTOR) and not case.is_posed)
    return case.after_slips(outcome, problem.start) if is_step else None


def judge_separated(case: Case) -> Outcome | None:
    """`∫ v dv = ∫ a dx` is as good as a differential equation for the line after it."""
    link, above = case.link, next(iter(case.history.written), None)
    if not (above and case.follows(above) and link.chain.is_lone) or above.varying or link.varying or link.is_condition:
        return None
    ends = [
        [name_of(node.variable) for node in tree.walk() if isinstance(node, Integral) and not node.bounds]
        for tree in above.trees
    ]
    if list(map(len, ends)) != [1, 1] or ends[0] == ends[1] or not {*ends[0], *ends[1]} <= link.names:
        return None
    if any(case.history.formulas(name) for (name,) in ends):
        return None  # It is a substitution.
    outcome = _integrated(case, ends[0][0], above, ends[1][0])
    has_constant = any(map(ARBITRARY.fullmatch, link.names - above.names))
    return outcome if outcome and (outcome.stands or (has_constant and case.goes_on)) else None


def _integrated(case: Case, name: str, equation: Written, variable: str) -> Outcome | None:
    link = case.link
    constants = sorted(filter(CONSTANT.fullmatch, link.names - equation.names - {variable}))
    jets = case.jets(variable, [name], held=filter(ARBITRARY.fullmatch, constants))
    residual = jets.residual(equation)
    residual, sides = residual if equation.varying else jets.slope(residual, variable), jets.sides(link)
    curve, order = sides[0] - sides[1], max(map(jets.order, jets.rates_of(name, residual)), default=0)
    rate = solved_for(symbol := jets.symbol(name, [variable] * order), residual)
    own_order = max(map(jets.order, jets.rates_of(name, curve)), default=0)
    is_integral = own_order < order
    if rate is None or not order or (order > 1 and own_order != order - 1):
        return None
    parameters = names_of(rate) - {variable, name}
    stems = jets.stems(curve, *(part for pair in jets.integrals.values() for part in pair))
    if not stems <= {variable, name, *constants, *names_of(residual)} or (is_integral and variable not in stems):
        return None

    def compare(slope: sp.Expr) -> Outcome | None:
        if not is_integral:
            return case.compare(jets, *_along(jets, sides, name, slope))
        along = _along(jets, (jets.slope(sides[0], variable), jets.slope(sides[1], variable)), name, slope, order)
        return compare_on_curve(
            case, jets, curve, along, [*map(str, jets.integrals), *constants, name + "'" * own_order]
        )

    outcome = compare(rate)
    if outcome is None or not outcome.is_mismatch:
        return outcome and worded(
            outcome, Reason("calculus.integrated") if is_integral else Reason("calculus.same_equation")
        )
    is_method = (
        bool(constants or jets.integrals or case.says(Topic.SOLUTION)) if is_integral else _is_method(link, equation)
    )
    if not is_method or (parameters and not parameters & stems):
        return None
    if any(each and each.stands for each in map(compare, _homogeneous_rates(jets, residual, name))):
        return None
    return outcome.saying(Reason("calculus.other_slope", name=symbol.name, value=shown(rate)))


def _is_method(link: Written, equation: Written) -> bool:
    """One differential equation after another may be a new one, unless it is separated or is a derivative."""
    is_separated, was_separated = (any(each.is_differential for each in one.mentions) for one in (link, equation))
    return (is_separated and not was_separated) or not link.varying


def _homogeneous_rates(jets: Jets, residual: sp.Expr, name: str) -> Iterator[sp.Expr]:
    reduced = homogeneous(jets, residual, name)
    if reduced is not None and (rate := solved_for(jets.symbol(name, [jets.variable]), reduced)) is not None:
        yield rate


def judge_factor(case: Case) -> Outcome | None:
    """The integrating factor of y' + P y = Q has the derivative P times itself."""
    link, head = case.link, case.link.head
    if case.index or not (head and link.defines(head.name) and (case.says(Topic.FACTOR) or head.name in _FACTORS)):
        return None
    problem = Problem.latest(case.history, link)
    if problem is None or problem.name in link.names or not (variable := variable_of(*problem.forms, link)):
        return None
    equation, jets, unknown = problem.forms[0], case.jets(variable, [problem.name]), sp.Symbol(problem.name)
    rate = next(_homogeneous_rates(jets, jets.residual(equation), problem.name), None)
    factor = jets.side(link, 1)
    if (
        rate is None
        or jets.rates_of(problem.name, rate) != [unknown]
        or not (variable in names_of(factor) or jets.integrals)
    ):
        return None
    wanted, found = -rate.diff(unknown), sp.cancel(jets.slope(factor, variable) / factor)
    if not names_of(found) <= names_of(wanted) | {variable}:
        return None
    failure = Reason("calculus.factor_is", value=shown(wanted), variable=variable)
    outcome = worded(case.compare(jets, wanted, found), Reason("calculus.factor"), failure)
    # The factor of an equation that is not in its standard form may be meant for it as it stands.
    leading = jets.residual(equation).diff(jets.symbol(problem.name, [variable]))
    if outcome.is_mismatch and not leading.is_number:
        other = case.compare(jets, wanted, sp.cancel(jets.slope(factor * leading, variable) / (factor * leading)))
        outcome = worded(other, Reason("calculus.factor")) if other.stands else outcome
    return (
        None if outcome.is_mismatch and head.name not in _MAY_BE_FACTORS else case.after_slips(outcome, problem.start)
    )


def _along(
    jets: Jets, sides: tuple[sp.Expr, sp.Expr], name: str, rate: sp.Expr, order: int = 1
) -> tuple[sp.Expr, sp.Expr]:
    """With each derivative of a quantity worked out from the `rate`, which is that of the given order."""
    both = sp.Tuple(*sides)
    for _ in range(max(map(jets.order, jets.rates_of(name, both)), default=0)):
        both = jets.put(both, name, rate, [jets.variable] * order)
    return both[0], both[1]
