"""The characteristic equation of a linear differential equation, and its roots."""

from collections.abc import Iterator

import sympy as sp

from derive.checking.claims.differential.case import Case, names_of, shown, variable_of, worded
from derive.checking.claims.differential.equations import homogeneous
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.differential.roots import judge_roots, unknown_of
from derive.checking.claims.outcome import Outcome
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.tree import name_of
from derive.notation.vocabulary import words
from derive.working.forms import has_two_signs, root_name

_LETTERS = words("r m λ s p k D α z q")
_NUMBERED_ROOTS = words("r_1 r_2 r_1,2 λ_1 λ_2 λ_1,2 s_1 s_2 s_1,2 m_1,2")


def judge_characteristic(case: Case) -> Outcome | None:
    link, equation = case.link, next(iter(case.history.equations), None)
    if equation is None or link.varying or not equation.is_firm:
        return None
    root = unknown_of(link)
    letters = [root] if root else sorted(link.names - equation.names - {"i", "j"})
    if len(letters) != 1 or letters[0] in equation.names or (link.head and not root):
        return None
    letter = letters[0]
    if letter not in _LETTERS and not case.says(Topic.CHARACTERISTIC):
        return None
    variable = variable_of(equation) or "t"
    unknowns = equation.varying - {variable}
    if len(unknowns) != 1 or (link.names & {variable, *unknowns}) - {"i"}:
        return None
    jets = case.jets(variable, unknowns, held=letters)
    polynomial = next(_polynomials(jets, equation, min(unknowns), sp.Symbol(letter)), None)
    if polynomial is None:
        return None
    earlier = [each for each in case.history.written if each.at > equation.at and letter in each.names]
    is_stated = any(each.is_derived and not each.head for each in earlier)
    outcome = _roots(case, jets, polynomial, is_stated=is_stated) if root else judge_polynomial(case, jets, polynomial)
    if outcome is None or not outcome.is_mismatch:
        return outcome
    if case.history.has_slip_since(equation.at):
        return outcome.excused(Reason("excuses.earlier_slip"))
    is_solved = any(each.at > equation.at and each.is_derived for each in case.history.formulas(min(unknowns)))
    if case.says(Topic.CHARACTERISTIC) or not (is_solved or case.is_posed):
        return outcome
    return None


def _polynomials(jets: Jets, equation: Written, name: str, root: sp.Symbol) -> Iterator[sp.Poly]:
    """What e^{rx} leaves of an equation with constant coefficients, or x^r of one of Euler's."""
    linear, x = homogeneous(jets, jets.residual(equation), name), sp.Symbol(jets.variable)
    if linear is None or any(set(jets.rates[each][1]) - {x.name} for each in jets.rates_of(name, linear)):
        return
    coefficients = {jets.order(each): linear.diff(each) for each in jets.rates_of(name, linear)}
    if not linear.has(x):
        yield sp.Poly(sum(value * root**order for order, value in coefficients.items()), root)
    elif not any((value / x**order).has(x) for order, value in coefficients.items()):
        yield sp.Poly(sum(value / x**order * sp.ff(root, order) for order, value in coefficients.items()), root)


def judge_polynomial(case: Case, jets: Jets, polynomial: sp.Poly) -> Outcome | None:
    root, written = polynomial.gen, jets.residual(case.link)
    if (
        not written.is_polynomial(root)
        or not (case.link.chain.is_lone or case.link.is_zero)
        or names_of(written) - names_of(polynomial.as_expr())
    ):
        return None
    ours = sp.Poly(written, root)
    is_announced = case.says(Topic.CHARACTERISTIC) and not any(
        root.name in each.names for each in case.history.written[:1]
    )
    if ours.degree() < 1 or (ours.degree() != polynomial.degree() and not is_announced):
        return None  # It may be one factor.
    if names_of(written) != names_of(polynomial.as_expr()) and names_of(written) == {root.name}:
        return None  # Numbers were put in that we do not know.
    outcome = case.compare(jets, polynomial.as_expr() * ours.LC() / polynomial.LC(), written)
    failure = Reason("calculus.characteristic_is", polynomial=shown(polynomial.as_expr()))
    return worded(outcome, Reason("calculus.characteristic"), failure)


def _roots(case: Case, jets: Jets, polynomial: sp.Poly, *, is_stated: bool) -> Outcome | None:
    outcome = judge_roots(case, jets, polynomial.as_expr(), polynomial.gen, Reason("calculus.root"))
    if outcome and outcome.stands and _is_named_too_often(case, jets, polynomial):
        return outcome.withheld(Reason("calculus.fewer_roots"))
    is_meant = is_stated or case.says(Topic.CHARACTERISTIC) or case.link.names & _NUMBERED_ROOTS
    return outcome if outcome and (is_meant or not outcome.is_mismatch) else None


def _is_named_too_often(case: Case, jets: Jets, polynomial: sp.Poly) -> bool:
    """`r_1 = r_2 = 1`, `r_1 = 1, r_2 = 1` and `r_{1,2} = 1` each claim a double root."""
    link, letter = case.link, polynomial.gen.name
    if link.chain.listed or has_two_signs(link.trees[1]):
        return False
    since = case.history.equations[0].at
    alike = (each.trees[0] for each in case.history.written if each.at > since and each.trees[1] == link.trees[1])
    names = (name_of(each) for each in (*link.chain.trees, *alike) if each and root_name(each) == letter)
    count = len({index for name in names for index in name.partition("_")[2].split(",") if index})
    value = jets.side(link, 1).xreplace({sp.Symbol("i"): sp.I, sp.Symbol("j"): sp.I})
    if count < 2 or not value.is_number or polynomial.free_symbols_in_domain:
        return False
    roots = sp.roots(polynomial, cubics=False, quartics=False)
    return bool(roots) and roots[min(roots, key=lambda root: abs(complex(root - value)))] < count
