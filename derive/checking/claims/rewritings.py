"""The claim that two sides are one quantity: as they stand, or with the values and definitions of earlier lines."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import sympy as sp

from derive.checking.claims.calculus import heeding_calculus
from derive.checking.claims.claim import Claim
from derive.checking.claims.conversions import is_misread
from derive.checking.claims.decibels import has_wrong_ratio, is_of_amplitudes, needs_ratio
from derive.checking.claims.doubts import doubt_of_data, doubt_of_formulas
from derive.checking.claims.formulas import comparable, judge_approximate, judge_formulas, judge_rounded
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.placeholders import judge_unknown_vectors, with_letters
from derive.checking.claims.reach import within_reach
from derive.checking.claims.variables import judge_left_over
from derive.checking.claims.vectors import judge_entries, judge_guess, judge_operation
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.letters import COUNTERS
from derive.notation.meaning.operations import CELSIUS_IS_DIFFERENCE, OF_AMPLITUDES, STANDS_FOR_RATIO, listed, unknowns
from derive.notation.tree import Brackets, Calculus, Expr, Matrix, Name, Sum, Vector, name_of
from derive.proof.refuting.survey import gaps, is_idle
from derive.proof.verdict import Judgement, Verdict
from derive.working.forms import names_in, nodes_of
from derive.working.premises import Facts, free_names
from derive.working.printed import printed

_MOST_NODES = 60
_ACCUMULATIONS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)


@dataclass(frozen=True)
class Setting:
    """What stands around a claim. `ties` gives the names of each equation that the document has stated."""

    facts: Facts
    ties: Callable[[], tuple[frozenset[str], ...]] = tuple
    forms: bool = False  # The sides are forms of one quantity, not the halves of an equation.
    fitting: int | None = None  # If they are not, one wrong term among so many right ones is still a slip.
    is_difference: bool = False  # The quantity may be a difference of temperatures.

    def ties_among(self, names: frozenset[str]) -> int:
        return sum(len(tie) > 1 and tie <= names for tie in self.ties())


def judge_rewriting(setting: Setting, plain: Claim) -> Outcome:
    if of_vectors := judge_unknown_vectors(replace(plain, facts=setting.facts), are_forms=setting.forms):
        is_tied = of_vectors.is_mismatch and setting.ties_among(names_in(plain.left, plain.right))
        return of_vectors.excused(Reason("excuses.earlier_equation") if is_tied else None)
    if setting.forms and (lettered := with_letters(plain)):
        is_tied = any(tie <= names_in(plain.left) for tie in setting.ties())
        return _with_facts(replace(setting, forms=False, fitting=0), lettered).excused(
            Reason("excuses.earlier_equation") if is_tied else None
        )
    return _with_facts(setting, plain)


def _with_facts(setting: Setting, plain: Claim) -> Outcome:
    informed = replace(plain, facts=setting.facts)
    if not informed.is_comparable:
        missing = _missing(informed.names[0] ^ informed.names[1])
        return _compare(plain, setting) if plain.is_comparable and not _varies_unseen(informed) else missing
    if not informed.used:
        return _compare(informed, setting)
    try:
        alone = _compare(plain, setting) if plain.is_comparable else left_open()
    except EvaluationError:
        alone = left_open()
    if alone.holds:
        return _bound_by_facts(alone, informed, setting)
    outcome = replace(_compare(informed, setting), facts=informed.used)
    if outcome.stands and alone.is_refutation and not all(fact.firm for fact in informed.used):
        return alone.excused(Reason("excuses.earlier_value"))
    if outcome.stands:
        return outcome
    if alone.is_refutation and not outcome.is_refutation and not plain.is_numeric:
        return replace(alone, facts=informed.used).excused(Reason("excuses.given_values"))
    if alone.is_refutation or alone.stands:
        return alone
    outcome = replace(outcome, is_final=outcome.is_final or informed.values[0].expr is sp.nan)
    may_be_excused = outcome.is_refutation and not outcome.is_near_miss
    return outcome.excused(doubt_of_data(informed, plain)) if may_be_excused else outcome


def _bound_by_facts(alone: Outcome, informed: Claim, setting: Setting) -> Outcome:
    """A proof for any symbols is none for these if they are matrices, vary, or break what it assumes."""
    values = [informed.meaning.value(key).expr for key in list(informed.meaning.used) if isinstance(key, Name)]
    is_void = any(value.is_Matrix for value in values) or _varies_unseen(informed)
    is_in_doubt = alone.judgement.assumptions or any(value.has(sp.I) for value in values)
    if not (is_void or (is_in_doubt and all(fact.firm for fact in informed.used))):
        return alone
    try:
        outcome = replace(_compare(informed, setting), facts=informed.used)
    except EvaluationError as error:
        return Outcome(Judgement(Verdict.UNDECIDED, error.reason), informed.used)
    if outcome.is_mismatch and informed.approximate and not is_void:
        return outcome.excused(Reason("excuses.rough")) if informed.is_numeric else alone
    if outcome.is_mismatch:
        return outcome.excused(doubt_of_data(informed, replace(informed, facts={})))
    return outcome if is_void or (outcome.holds and informed.is_numeric) else alone


def _varies_unseen(informed: Claim) -> bool:
    """Whether a name under ∫, d/dx, Σ or lim is defined as a function of the variable there."""
    return any(
        name_of(binder.variable) in free_names(node, _without(informed.facts, binder.variable), informed.reading)
        for binder in nodes_of(informed.left, informed.right)
        if isinstance(binder, Calculus)
        for node in binder.body.walk()
        if node in informed.facts and node != binder.variable
    )


def _without(facts: Facts, key: Expr) -> Facts:
    return {other: fact for other, fact in facts.items() if other != key}


def _compare(claim: Claim, setting: Setting) -> Outcome:
    is_conversion = printed(claim.left) and printed(claim.right) and not setting.is_difference
    loses_zero = is_conversion and CELSIUS_IS_DIFFERENCE in claim.reading.departures
    if loses_zero or has_wrong_ratio(claim) or _counts_with_prefix(claim) or is_misread(claim) or claim.misreads_letter:
        return left_open()
    if any(value.expr.is_Matrix for value in claim.values):
        return _vectors(claim, setting)
    if claim.is_numeric and needs_ratio(claim):
        return _as_ratio(claim, setting)
    outcome = judge_numbers(claim) if claim.is_numeric else _formulas(claim, setting)
    return replace(within_reach(claim, heeding_calculus(claim, outcome)), claim=claim)


def _as_ratio(claim: Claim, setting: Setting) -> Outcome:
    """With its data in decibels taken for their ratios. If their bare numbers give the result, the finding says so."""
    ratios = claim.slipping(STANDS_FOR_RATIO)
    ratios = ratios.slipping(OF_AMPLITUDES) if is_of_amplitudes(claim) else ratios
    outcome = _compare(ratios, setting).assuming(*ratios.reading.assumptions)
    is_number = outcome.is_mismatch and judge_numbers(claim).stands
    return outcome.excused(Reason("excuses.decibels_as_number") if is_number else None)


def _formulas(claim: Claim, setting: Setting) -> Outcome:
    left, right = comparable(claim.values)
    on_left, on_right = unknowns(left), unknowns(right)
    missing = _missing(on_left ^ on_right)
    fuller, extra = left if on_right < on_left else right, on_left ^ on_right
    has_cancelled = setting.forms and not claim.used and extra <= claim.names[0] & claim.names[1]
    if not (on_left <= on_right or on_right <= on_left):
        # The letter that cancels on the left is kept on the right, in place of another.
        swap = {sp.Symbol(one): sp.Symbol(other) for one in on_left - on_right for other in on_right - on_left}
        is_kept = setting.forms and not claim.used and len(extra) == 2 and extra <= claim.names[0]
        if not (has_cancelled := is_kept and left.xreplace(swap) == right):
            return missing
    alike = not extra or has_cancelled or claim.region.settles(fuller, extra) or is_idle(fuller, extra)
    if not alike and (left_over := judge_left_over(claim, left, right)):
        return left_over
    if not alike and extra <= COUNTERS and (whole := _for_whole_counter(claim, left, right, extra)):
        return whole
    if not alike and sp.Tuple(left, right).has(*_ACCUMULATIONS) and gaps(left, right, 1, costly=True) > [1e-9]:
        return missing
    is_operation = claim.values[0].expr.has(sp.Derivative, sp.Subs, *_ACCUMULATIONS)
    is_operation |= right.has(sp.Sum) and not (left.is_Symbol or left.is_number)  # a function and its series
    is_claim = alike and (setting.forms or (is_operation and not any(name.endswith("()") for name in on_left)))
    if alike and not (is_claim or claim.used or setting.fitting is None):
        is_claim = _has_one_wrong_term(claim, left, right, setting.fitting)
    outcome = judge_formulas(left, right, claim.region, in_earnest=is_claim and not claim.approximate)
    if outcome and outcome.holds:
        return outcome
    if claim.approximate and on_right <= on_left and on_right:
        outcome, is_claim = Outcome(judge_approximate(left, right, claim.region)), alike
    if alike and not (outcome and outcome.stands) and (rounded := judge_rounded(claim)):
        return Outcome(rounded)
    if outcome and not outcome.is_mismatch:
        return outcome
    if not (outcome and is_claim):
        return left_open(Reason("claims.no_identity")) if alike else missing
    if setting.ties_among(on_left | on_right):
        return outcome.excused(Reason("excuses.earlier_equation"))
    return outcome.excused(doubt_of_formulas(claim, left, right))


def _for_whole_counter(claim: Claim, left: sp.Expr, right: sp.Expr, counters: frozenset[str]) -> Outcome | None:
    """An integral of sin²(nπx/a) is the same for all whole n, so its value need not have the n."""
    if not (left.has(sp.Integral) and left.has(sp.pi) and counters <= unknowns(left)) or len(counters) > 1:
        return None
    first, *others = (left.xreplace({sp.Symbol(min(counters)): sp.Integer(n)}) for n in (1, 2, 3))
    if counters & claim.region.ranged or any(
        max(gaps(first, each, 1, costly=True), default=1) > 1e-9 for each in others
    ):
        return None
    outcome = judge_formulas(first, right, claim.region, in_earnest=True)
    if outcome and outcome.is_mismatch:
        return outcome.excused(doubt_of_formulas(claim, first, right))
    outcome = judge_formulas(left, right, claim.region, in_earnest=False)
    return outcome if outcome and outcome.holds else None


def _has_one_wrong_term(claim: Claim, left: sp.Expr, right: sp.Expr, fitting: int) -> bool:
    """Multiplied out, the sides have the same terms. An equation that is posed has no work left undone on a side."""
    nodes = list(nodes_of(claim.left, claim.right))
    is_worked = any(isinstance(node, Brackets) and isinstance(node.inner, Sum) for node in nodes)
    is_gathered = isinstance(claim.left, Sum) and not (left.is_Add or right.is_Add) and len(left.free_symbols) > 1
    is_small = len(nodes) < _MOST_NODES and all(
        abs(each.exp) < 6 for each in (left * right).atoms(sp.Pow) if each.exp.is_Integer
    )
    if (
        not is_small
        or (fitting and not (is_worked or is_gathered))
        or any(isinstance(node, Calculus) for node in nodes)
    ):
        return False
    one, other = (sp.expand(side).as_coefficients_dict() for side in (left, right))
    wrong = [term for term in one if one[term] != other.get(term)]
    is_linear = all(term.is_Symbol or term == 1 for term in one)
    has_enough = not fitting or is_gathered or (len(one) > fitting and not is_linear)
    return one.keys() == other.keys() and len(wrong) == 1 and has_enough


def _counts_with_prefix(claim: Claim) -> bool:
    """In a sum over k, `2k` is not 2000."""
    binders = (node for node in nodes_of(claim.left, claim.right) if isinstance(node, Calculus))
    return Reason("ways.prefix") in claim.reading.departures and any(name_of(each.variable) == "k" for each in binders)


def _missing(names: frozenset[str]) -> Outcome:
    return left_open(Reason("claims.needs_value", names=listed(names)))


def _vectors(claim: Claim, setting: Setting) -> Outcome:
    """Where one side lacks a symbol of the other, the whole may be an equation, and no one entry refutes it."""
    on_left, on_right = (unknowns(value.expr) for value in claim.values)
    if on_left and on_left == on_right and setting.forms:
        return judge_operation(claim)
    forms = {type(side.bare) for side in (claim.left, claim.right)}
    is_split = forms in ({Sum, Vector}, {Sum, Matrix}) and not claim.used
    if on_left and on_left == on_right and is_split and not (guess := judge_guess(claim)).is_open:
        return guess
    outcome = replace(judge_entries(claim, lambda entry: _compare(entry, setting)), claim=claim)
    return outcome if outcome.stands or claim.is_numeric else _missing(on_left ^ on_right or on_left)
