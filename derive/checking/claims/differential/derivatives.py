"""Derivatives, differentials and values of a quantity whose formula is known."""

from collections.abc import Iterator

import sympy as sp

from derive.checking.claims.differential.case import (
    NEW_EQUATION,
    Case,
    first_standing,
    lines_give,
    names_of,
    resembles,
    shown,
    variable_of,
    worded,
)
from derive.checking.claims.differential.history import COORDINATES, Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.region import Region
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.letters import UNKNOWN_FUNCTIONS
from derive.notation.meaning.operations import NoValue, listed
from derive.notation.tree import ANY, Apply, Derivative, Expr, Name, OneSided, Sum, name_of
from derive.notation.vocabulary import words
from derive.working.forms import is_number, nodes_of
from derive.working.rates import DIFFERENTIAL, UNSAID, Mention, has_rates, is_label_prime, mention_of, mentions_in

_MOST_FORMULAS = 4
_SUBSTITUTED = words("u v w t s x y z f θ")
_NEAR = 6  # equations
_SAME_SENTENCE = 60  # characters


def judge_derivative(case: Case) -> Outcome | None:
    """The link holds once the formulas are put in. One that does not may be an equation, unless its form says no."""
    link = case.link
    has_values = link.is_condition or (case.index and not link.head)
    subjects = [each for each in link.mentions if each.by or (each.arguments and has_values)]
    for subject in subjects:
        if formulas := list(_formulas(case, subject))[:_MOST_FORMULAS]:
            outcome = first_standing(_by_formula(case, subject, formula) for formula in formulas)
            return _otherwise(case, subject, formulas[0], outcome) if outcome and outcome.is_mismatch else outcome
    return _in_itself(case)


def _otherwise(case: Case, subject: Mention, formula: Written, mismatch: Outcome) -> Outcome:
    """A partial derivative keeps the other names fixed, even those with a formula. Or an older one is meant."""
    flat = _by_formula(case, subject, formula, is_flat=True)
    if flat and flat.stands and any(token.text in ("∂", "_") for token in case.link.sides[0].tokens):
        return flat
    older = (_by_formula(case, subject, each) for each in case.history.formulas(subject.name)[1:_MOST_FORMULAS])
    other = first_standing([flat, *older])
    return mismatch.excused(Reason("excuses.earlier_value") if other and other.stands else None)


def _formulas(case: Case, subject: Mention) -> Iterator[Written]:
    """Those that it can be worked out from, the latest first, back to that of the quantity itself."""
    history, own = case.history, case.history.formulas(subject.name)
    start = own[0].at if own else -1
    for each in history.written:
        head = each.head
        if not (head and head.by and head.name == subject.name and each.is_formula and each.at > start):
            continue
        is_lower = head.order < subject.order or (head.order == subject.order and case.link.is_condition)
        is_known = each.is_derived or (each in history.equations and not own)
        if is_known and (is_lower or (each.is_refuted and head.order == subject.order)):
            yield each
    yield from (each for each in own if each.chain is own[0].chain)
    if not own and subject.by and subject.name not in case.link.right_names:  # An energy has rates in its formula.
        yield from (each for each in history.written if each.is_formula and each.head == Mention(subject.name))


def _by_formula(case: Case, subject: Mention, formula: Written, *, is_flat: bool = False) -> Outcome | None:
    link = case.link
    variable = _variable(case, subject, formula)
    if not variable or (is_label_prime(subject) and not _may_be_derivative(case, formula, variable)):
        return None
    held = list(filter(case.history.formulas, formula.right_names)) if is_flat else []
    held += [name for name in formula.parameters if link.head and link.head.arguments]
    named = (link.varying | formula.varying) - {variable}
    unknowns = {name for name in named if name in held or not case.history.formulas(name)}
    jets = case.jets(variable, unknowns, {subject.name: formula}, held)
    try:
        true, written = jets.sides(link)
    except NoValue:
        return None
    if jets.integrals or not all(_is_in_range(case, jets, formula, each) for each in link.mentions):
        return None
    outcome = case.compare(jets, true, written)
    if not outcome.stands and (point := _at_data(case, jets, true, written)):
        return point if point.stands or _is_worked_out(case) else None
    outcome = worded(outcome, Reason("calculus.by_formula", name=subject.name), _mismatch(case, jets, true))
    if not outcome.is_mismatch:
        return outcome
    if _is_claim(case, jets, true, written):
        return _doubted(case, jets, outcome, subject, formula, (true, written))
    if outcome.is_near_miss and not case.is_posed and not link.is_condition and _has_no_new_names(jets, true, written):
        return _doubted(case, jets, outcome, subject, formula, (true, written))
    may_lack_variable = link.is_formula and written.is_number and written != 0 and names_of(true) == {variable}
    is_next = case.follows(formula) and case.goes_on and link.chain.is_lone
    return outcome.excused(Reason("excuses.condition")) if may_lack_variable and is_next else None


def _has_no_new_names(jets: Jets, true: sp.Expr, written: sp.Expr) -> bool:
    return jets.stems(written) <= jets.stems(true) | {jets.variable}


def _may_be_derivative(case: Case, formula: Written, variable: str) -> bool:
    """Z' after a formula for Z is seldom one, unless the variable is on both right sides, or is a usual one."""
    is_shared = formula.right_names == case.link.right_names == {variable} and not formula.varying
    return variable in ("x", "t") or case.says(Topic.DERIVATIVE) or is_shared


def _variable(case: Case, subject: Mention, formula: Written) -> str:
    if subject.is_differential:
        others = [each.name for each in case.link.mentions if each.is_differential and each.name != subject.name]
        return next((name for name in others if not case.history.formulas(name)), others[0] if others else "")
    said = next((name for name in subject.by if name != UNSAID), subject.at)
    is_rule = formula.right_names <= case.link.varying  # After y = uv, any letter serves for y' = u'v + uv'.
    return said or variable_of(formula) or variable_of(case.link, formula) or "x" * is_rule


def _is_in_range(case: Case, jets: Jets, formula: Written, mention: Mention) -> bool:
    """Whether a point surely lies where the formula was said to hold."""
    for name, argument in zip(formula.parameters or (jets.variable,), mention.arguments, strict=False):
        if argument == Name(name):
            continue
        keys: list[Expr] = [Name(mention.name), Apply(mention.name, ())]
        ranges = [each for key in keys if (fact := case.history.facts.get(key)) for each in fact.ranges]
        region = Region.of([*ranges, *case.ranges], {}, identities=False).around(sp.Symbol(name))
        symbol, _, domain = region.pose(sp.Symbol(name), sp.S.Zero, real=True)
        if (
            region.unread
            or not (formula.is_firm or formula.chain.doubtful)
            or (formula.chain.cues.conditional and not formula.chain.has_range_only)
            or (formula.chain.qualified and not region)
        ):
            return False
        point = jets.value(argument)
        has_sign = not (symbol.is_nonnegative and not point.is_nonnegative) and not (
            symbol.is_nonpositive and not point.is_nonpositive
        )
        if region and not (has_sign and all(each.xreplace({symbol: point}) == sp.true for each in domain.conditions)):
            return False
    return True


def _at_data(case: Case, jets: Jets, true: sp.Expr, written: sp.Expr) -> Outcome | None:
    """`dy/dx = 12` after `x = 2`."""
    if names_of(written) or not (names := names_of(true)):
        return None
    data = {name: next((each for each in case.history.written if each.defines(name)), None) for name in names}
    if not all(each and is_number(each.trees[1]) and each.is_firm for each in data.values()):
        return None
    value = true.xreplace({sp.Symbol(name): jets.side(each, 1) for name, each in data.items() if each})
    outcome = case.compare(jets, value, written)
    return outcome.excused(Reason("excuses.condition")) if written == 0 else outcome


def _is_worked_out(case: Case) -> bool:
    """Whether a bare number is the value of a derivative at the point just named, and no condition on it."""
    is_at_point = any(case.follows(each) and each.chain.is_datum for each in case.history.written)
    return case.link.head is not None and is_at_point and not case.link.is_zero and not case.is_posed


def _is_claim(case: Case, jets: Jets, true: sp.Expr, written: sp.Expr) -> bool:
    """Whether the right side can only be the left one worked out."""
    link = case.link
    formulas = [each for each in jets.used if each is not link]
    known = frozenset().union(*(each.right_names for each in formulas))
    subjects = {each.name for each in mentions_in(link.trees[0]) if each.by or each.arguments}
    is_differential = any(each.is_differential for each in link.mentions)
    if not (link.head or is_differential or case.index or _is_verification(link)):
        return False
    if not is_differential and any(
        each.name in subjects or ((each.by or each.arguments) and each.name not in known)
        for each in mentions_in(link.trees[1])
    ):
        return False
    ours, theirs = names_of(true), names_of(written)
    unexplained = jets.stems(*filter(jets.order, true.free_symbols)) - known
    if unexplained or not jets.stems(written) <= known | ours | {jets.variable}:
        return False
    if link.is_condition:
        return theirs == ours or (bool(theirs) and not link.chain.is_lone)
    varies = {jets.variable, *COORDINATES, *(each.name for each in jets.rates if jets.order(each))}
    return is_differential or bool(theirs & varies) or (not ours & varies and bool(theirs) == bool(ours))


def _is_verification(link: Written) -> bool:
    """`y'' + y = -4 sin 2x + sin 2x = -3 sin 2x` puts the formula in term by term."""
    left, right = link.trees
    is_alike = isinstance(left, Sum) and isinstance(right, Sum) and len(right.terms) >= len(left.terms)
    return is_alike and not link.chain.is_lone


def _doubted(
    case: Case, jets: Jets, mismatch: Outcome, subject: Mention, formula: Written, values: tuple[sp.Expr, sp.Expr]
) -> Outcome | None:
    """The formula may be that of an earlier exercise, and the link may pose a new one."""
    history, link = case.history, case.link
    is_alike = resembles(*values)
    later = [each for each in history.written if each.at > formula.at]
    repeats = [each for each in later if link.head and each.head == link.head]
    constants = (each.name for each in mentions_in(formula.trees[1]) if not (each.arguments or formula.parameters))
    apart = [each for each in later if each.at > formula.at + _SAME_SENTENCE]
    if any(each.parameters and each.defines(name) for name in constants for each in apart):
        return mismatch.excused(Reason("excuses.stale_values"))  # It was written for a constant that now varies.
    if mismatch.is_near_miss and not (subject.is_differential or any(each.right_names for each in repeats)):
        return mismatch
    equations = (each for each in later if each in history.equations and each is not formula)
    if any(subject.name in each.varying and not _is_rule(case, each) for each in equations):
        return None
    is_solution = formula.rests_on(history.equations)
    if link.is_condition:
        return _doubted_value(case, mismatch, formula, later)
    if subject.is_differential:
        is_new = is_solution or not all(map(case.follows, repeats))
        is_element = subject.name not in _SUBSTITUTED and not case.says(Topic.DERIVATIVE)  # the dV of a slice
        return None if is_new or is_element else mismatch
    true, written = values
    has_data = repeats or any(each.chain.is_datum and each.names & formula.right_names for each in later)
    if (is_solution and not is_alike) or (
        has_data and any(map(jets.order, written.free_symbols)) and names_of(written) < names_of(true)
    ):
        return None
    if (
        isinstance(link.trees[0], Name)
        and UNSAID in subject.by
        and not formula.parameters
        and not case.says(Topic.DERIVATIVE)
    ):
        is_shifted = true.is_number and jets.slope(written, UNSAID, UNSAID) == 0 and not written.is_number
        is_function = formula.right_names & {"x", "t"} or (
            isinstance(formula.trees[1], Sum) and len(formula.right_names) == 1
        )
        if is_shifted or not is_function or not (is_alike or subject.name in "yf"):
            return mismatch.excused(Reason("excuses.prime"))
    if (case.is_posed and not (is_alike and case.says(Topic.DERIVATIVE))) or (repeats and not case.goes_on):
        return mismatch.excused(NEW_EQUATION) if is_alike else None
    is_expected = is_alike or case.says(Topic.DERIVATIVE | Topic.DRAWN) or case.follows(formula)
    return mismatch.excused(None if is_expected else NEW_EQUATION)


def _is_rule(case: Case, equation: Written) -> bool:
    """`f' = u'v + uv'` after formulas for u and v is nothing to be solved."""
    factors = {each.name for each in mentions_in(equation.trees[1]) if each.by}
    return equation.is_formula and len(factors) > 1 and all(map(case.history.formulas, factors))


def _doubted_value(case: Case, mismatch: Outcome, formula: Written, later: list[Written]) -> Outcome | None:
    """A value may be a datum for another function of the same name."""
    link = case.link
    is_alias = isinstance(formula.trees[1], Name) and not formula.parameters  # U_1 = U_2 is no function of U_2.
    if case.is_posed or is_alias or (formula.chain.qualified and _is_one_sided(link)):
        return None
    is_posed_beside = any(case.is_beside(each) and not each.is_derived and each.names & link.names for each in later)
    is_near = len(later) < _NEAR and not is_posed_beside
    return mismatch.excused(None if case.goes_on or is_near or not link.chain.is_lone else Reason("excuses.condition"))


def _is_one_sided(link: Written) -> bool:
    """`v(0⁻)` lies outside a formula for t > 0."""
    return any(isinstance(node, OneSided) for node in nodes_of(link.sides[0].usual))


def _mismatch(case: Case, jets: Jets, true: sp.Expr) -> Reason:
    head = case.link.head
    if head and head.is_differential:
        return Reason("calculus.differential_is", name=head.name, value=shown(true), variable=jets.variable)
    is_partial = head and head.by and UNSAID not in head.by and len(names_of(true) & COORDINATES | {*head.by}) > 1
    if head and not (case.link.is_condition or is_partial):
        return lines_give(jets.symbol(head.name, head.by).name, true)
    return Reason("calculus.left_side_is", value=shown(true))


def _in_itself(case: Case) -> Outcome | None:
    """`(D + 1)[t²] = 2t + t²`, `d(x²) = 2x dx` and `d/dt (r²θ̇) = r²θ̈ + 2rṙθ̇` need no earlier line."""
    link = case.link
    if not any(isinstance(node, Derivative) and not mention_of(node) for node in nodes_of(*link.trees)):
        return None
    is_spelt_out = not has_rates(*link.chain.trees[case.index : case.index + 2])
    said = {name_of(node.variable) for node in nodes_of(*link.trees) if isinstance(node, Derivative)} - {
        name_of(ANY),
        name_of(DIFFERENTIAL),
    }
    variable = min(said) if len(said) == 1 else variable_of(link)
    unknowns = link.varying - {variable}
    if not variable or ("y" in link.names and not unknowns) or not (is_spelt_out or unknowns):
        return None
    unknowns |= link.names & UNKNOWN_FUNCTIONS - {variable} if unknowns else set()  # (uv)' is not u'v.
    jets = case.jets(variable, unknowns)
    true, written = jets.sides(link)
    outcome = case.compare(jets, true, written)
    if unknowns:  # Without a near miss, it may be a differential equation.
        if constants := jets.stems(true) - unknowns - {variable}:
            outcome = outcome.assuming(Reason("assumes.independent", names=listed(frozenset(constants)), name=variable))
        is_slip = outcome.is_near_miss and names_of(true) == names_of(written) and not case.is_posed
        return outcome if outcome.stands or is_slip else None
    return outcome if outcome.stands or names_of(true, written) <= {variable} else None
