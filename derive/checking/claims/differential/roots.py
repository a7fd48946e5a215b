"""Values that are said to be zeros of a formula that no line spells out."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from derive.checking.claims.differential.case import Case, first_standing, lines_give, names_of, worded
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import Jets, at_point
from derive.checking.claims.outcome import Outcome, all_of
from derive.checking.claims.steps.substitutions import judge_substituted
from derive.language import Reason
from derive.notation.tree import Constant, Name
from derive.working.forms import has_two_signs, root_name
from derive.working.printed import printed
from derive.working.rates import rewritten

_HIGHEST_DEGREE = 6


def unknown_of(link: Written) -> str:
    """The x of `x = 2`, `x_1 = 2` and `x_{1,2} = ±2`."""
    name = root_name(link.trees[0]).removesuffix("*")
    return name if name not in link.right_names else ""


def judge_roots(case: Case, jets: Jets, formula: sp.Expr, unknown: sp.Symbol, success: Reason) -> Outcome | None:
    """Each value of the link, with both signs of ± and those that are listed after it, is a zero."""
    values = list(_values(case, jets))
    parameters = names_of(formula) - {unknown.name}
    # A bare number may come from data that we do not know.
    if any(names_of(value) - parameters or (parameters and value.is_number and value != 0) for value in values):
        return None
    roots = zeros_of(formula, unknown)
    outcomes = [_one(case, jets, formula, unknown, value, roots) for value in values]
    failure = lines_give(unknown.name, *roots) if roots else Reason("calculus.no_zero", name=unknown.name)
    return worded(all_of(outcomes), success, failure)


def zeros_of(formula: sp.Expr, unknown: sp.Symbol) -> list[sp.Expr]:
    """Those of its polynomial factors, where they have closed forms."""
    factors = sp.Mul.make_args(sp.factor(sp.numer(sp.together(formula))))
    polynomials = [sp.Poly(each, unknown) for each in factors if each.has(unknown) and each.is_polynomial(unknown)]
    return [
        root
        for each in polynomials
        if each.degree() <= _HIGHEST_DEGREE
        for root in sp.ordered(sp.roots(each, cubics=False, quartics=False))
    ]


def _values(case: Case, jets: Jets) -> Iterator[sp.Expr]:
    trees = [case.link.trees[1], *(side.tree(case.reading) for side in case.link.chain.listed)]
    jets.used.append(case.link)
    for tree in trees:
        complex_tree = rewritten(tree, lambda node: Constant("j") if node in (Name("i"), Constant("i")) else None)
        for upper in (True, False) if has_two_signs(tree) else (True,):
            yield replace(jets, upper_signs=upper).value(complex_tree)


def _one(case: Case, jets: Jets, formula: sp.Expr, unknown: sp.Symbol, value: sp.Expr, roots: list[sp.Expr]) -> Outcome:
    """At a zero in closed form the digits of a printed value can be judged."""
    nearest = sorted(roots, key=lambda root: abs(complex(root - value)) if (root - value).is_number else 0)
    near = first_standing(case.compare(jets, root, value) for root in nearest)
    if near and near.stands:
        return near
    terms = [at_point(term, {unknown: value}) for term in sp.Add.make_args(sp.expand(formula))]
    outcome = case.compare(jets, sp.Add(*terms), sp.S.Zero, terms)
    if outcome.is_mismatch and near and near.is_mismatch:
        return near
    if outcome.is_mismatch and printed(case.link.trees[1]) and not value.is_Integer:
        by_digits = judge_substituted(formula, unknown, case.as_claim(unknown), is_rounded=False)
        return replace(outcome, judgement=by_digits.judgement) if by_digits else outcome
    return outcome
