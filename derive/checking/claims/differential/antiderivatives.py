"""An integral that is rewritten by a substitution or answered some lines later, and that of a total differential."""

from dataclasses import replace

import sympy as sp

from derive.checking.claims.differential.case import STALE_VALUES, Case, first_standing, names_of, shown, worded
from derive.checking.claims.differential.equations import ARBITRARY
from derive.checking.claims.differential.history import Written
from derive.checking.claims.outcome import Outcome, all_of
from derive.language import Reason
from derive.notation.tree import Derivative, Exact, Expr, Integral, Power, Sum, name_of
from derive.working.forms import nodes_of
from derive.working.rates import DIFFERENTIAL, rewritten


def judge_substitution(case: Case) -> Outcome | None:
    """Two sides, one an indefinite integral, have the same derivative once the stated substitution is undone."""
    link = case.link
    if link.head and _variables(link.trees[1]):  # I = ∫ … dx, and later I = ∫ … du
        earlier = next((each for each in case.history.written if each.head == link.head), None)
        if earlier is None or not _variables(earlier.trees[1]):
            return None
        link = replace(link, sides=(earlier.sides[1], link.sides[1]), trees=(earlier.trees[1], link.trees[1]))
    variables = _variables(*link.trees)
    substitutions = [
        (each, name)
        for each in case.history.written
        if variables and each.head and each.defines(each.head.name) and each.head.name in link.names | variables
        for name in sorted(each.right_names & (link.names | variables))
        if variables <= {name, each.head.name}
    ]
    if not substitutions or link.head:
        return None
    formula, variable = substitutions[0]
    assert formula.head is not None
    name = formula.head.name
    jets = case.jets(variable, chosen={name: formula})
    true, written = (jets.slope(side, variable) for side in jets.sides(link))
    if names_of(true, written) & names_of(*jets.integrals) or (names_of(true) ^ names_of(written)) - {variable}:
        return None
    outcome = case.compare(jets, true, written)
    failure = Reason("calculus.integrands", variable=variable, left=shown(true), right=shown(written))
    outcome = worded(outcome, Reason("calculus.by_substitution"), failure)
    is_recent = formula is next(each for each in case.history.written if each.defines(name))
    return case.after_slips(outcome.excused(None if is_recent else STALE_VALUES), formula.at)


def judge_answer(case: Case) -> Outcome | None:
    """A formula that ends in + C, after an integral that has had no answer, is meant for its antiderivative."""
    link = case.link
    if case.index or not (link.head and link.is_formula and _is_answer(link)) or link.varying:
        return None
    posed: list[Written] = []
    for each in case.history.written:
        if _is_answer(each):
            break
        posed += [each] * (each.is_formula and isinstance(each.trees[1], Integral) and bool(_variables(each.trees[1])))
    outcome = first_standing(_answers(case, each) for each in posed if _variables(each.trees[1]) <= link.right_names)
    return outcome if outcome and (outcome.stands or (outcome.is_near_miss and not case.is_posed)) else None


def _answers(case: Case, integral: Written) -> Outcome | None:
    variable = min(_variables(integral.trees[1]))
    jets = case.jets(variable)
    wanted, found = (jets.slope(jets.side(each, 1), variable) for each in (integral, case.link))
    if names_of(wanted) != names_of(found):
        return None
    failure = Reason("calculus.integrands", variable=variable, left=shown(wanted), right=shown(found))
    outcome = worded(case.compare(jets, wanted, found), Reason("calculus.antiderivative"), failure)
    return case.after_slips(outcome, integral.at)


def judge_exponential(case: Case) -> Outcome | None:
    """`e^{∫ dx/x} = x` holds up to a factor, so the sides have the same relative slope."""
    left = case.link.trees[0]
    is_exponential = isinstance(left, Power) and name_of(left.base) == "e"
    if not (is_exponential and len(variables := _variables(left)) == 1):
        return None
    jets = case.jets(min(variables))
    true, written = (sp.cancel(jets.slope(side, jets.variable) / side) for side in jets.sides(case.link))
    if not names_of(true) | names_of(written) <= variables:
        return None
    failure = Reason("calculus.factor_is", value=shown(true), variable=jets.variable)
    return worded(case.compare(jets, true, written), Reason("calculus.antiderivative"), failure)


def judge_potential(case: Case) -> Outcome | None:
    """`U = cT - a/V + U_0` after `dU = c dT + a/V² dV`."""
    link, form = case.link, next(iter(case.history.equations), None)
    if not (form and form.head and form.head.is_differential and link.defines(form.head.name)) or case.index:
        return None
    steps = {name: sp.Dummy() for name in sorted(form.varying - {form.head.name})}
    if len(steps) < 2 or not steps.keys() <= link.right_names:
        return None

    def step(node: Expr) -> Expr | None:
        is_step = isinstance(node, Derivative) and node.variable == DIFFERENTIAL and name_of(node.body) in steps
        return Exact(steps[name_of(node.children[0])]) if is_step else None

    jets = case.jets("", held=steps)
    jets.used.append(form)
    total, formula = jets.value(rewritten(form.trees[1], step)), jets.side(link, 1)
    pairs = {name: (total.diff(each), formula.diff(sp.Symbol(name))) for name, each in steps.items()}
    if any(names_of(true) != names_of(found) for true, found in pairs.values()):
        return None
    outcomes = [
        worded(
            case.compare(jets, true, found),
            Reason("calculus.integrated"),
            Reason("calculus.slope_is", name=f"∂{form.head.name}/∂{name}", found=shown(found), wanted=shown(true)),
        )
        for name, (true, found) in pairs.items()
    ]
    return all_of(outcomes) if any(each.stands for each in outcomes) and not case.is_posed else None


def _variables(*trees: Expr) -> set[str]:
    """Those of their integrals, if all are indefinite."""
    integrals = [node for node in nodes_of(*trees) if isinstance(node, Integral)]
    return set() if any(each.bounds for each in integrals) else {name_of(each.variable) for each in integrals}


def _is_answer(line: Written) -> bool:
    value = line.trees[1]
    return isinstance(value, Sum) and bool(ARBITRARY.fullmatch(name_of(value.terms[-1]))) and not _variables(value)
