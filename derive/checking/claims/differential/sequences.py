"""A term of a sequence, from its general term or from its recurrence."""

from collections.abc import Callable

import sympy as sp

from derive.checking.claims.differential.case import NEW_EQUATION, Case, lines_give, names_of, worded
from derive.checking.claims.differential.characteristic import judge_polynomial
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.outcome import Outcome, all_of
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.meaning.operations import NoValue
from derive.notation.tree import Apply, Exact, Expr, name_of
from derive.working.forms import is_number, nodes_of
from derive.working.premises import Nature
from derive.working.rates import rewritten
from derive.working.terms import Term, is_recurrence, term_of

_MOST_STEPS = 30


def judge_term(case: Case) -> Outcome | None:
    link, own = case.link, term_of(case.link.trees[0])
    if case.index or own is None or own.counter or any(map(term_of, nodes_of(link.trees[1]))):
        return None
    rules = ((each, term_of(each.trees[0])) for each in case.history.written)
    found = next(((each, term) for each, term in rules if term and term.counter and term.stem == own.stem), None)
    if found is None:
        return None
    rule, general = found
    recurs = is_recurrence(*rule.trees)
    if not recurs and (isinstance(rule.trees[0], Apply) or own.shift == 0 or general.counter not in rule.right_names):
        return None  # The a_0 of a Fourier series has a formula of its own, and f(n) is a function like any other.
    jets = case.jets(general.counter)
    true, written = _Terms(case, jets, rule, general).worked_out(own.shift), jets.side(link, 1)
    if names_of(true) != names_of(written):
        return None
    outcome = worded(case.compare(jets, true, written), Reason("calculus.by_formula", name=name_of(rule.trees[0])))
    if not outcome.is_mismatch:
        return outcome
    later = [each for each in case.history.written if each.at > rule.at]
    if case.is_posed or any(term_of(each.trees[0]) == own for each in later):
        return None
    has_begun = any(each.is_derived and each.rests_on([rule]) for each in later)
    is_result = has_begun or not link.chain.is_lone or (recurs and case.goes_on)
    return outcome.saying(lines_give(name_of(link.trees[0]), true)).excused(None if is_result else NEW_EQUATION)


def judge_general_term(case: Case) -> Outcome | None:
    """`a_{n+1} = …` after the formula for a_n, and the closed form of a recurrence with its first terms."""
    link, own = case.link, term_of(case.link.trees[0])
    if not (own and own.counter in link.right_names) or case.index or is_recurrence(*link.trees):
        return None
    rule = next((each for each in case.history.written if _stems(each) == {own.stem}), None)
    if rule is None or not (is_recurrence(*rule.trees) or term_of(rule.trees[0]) not in (own, None)):
        return None
    jets = case.jets(own.counter)
    n, formula = sp.Symbol(own.counter), jets.side(link, 1)
    true, written = _put_in(jets, rule, own, lambda shift: formula.xreplace({n: n + shift - own.shift}))[::-1]
    if names_of(true) != names_of(written):
        return None
    if not is_recurrence(*rule.trees):
        outcome = worded(case.compare(jets, true, written), Reason("calculus.by_formula", name=own.stem))
        return outcome if outcome.stands or (outcome.is_near_miss and not case.is_posed) else None
    checks = [case.compare(jets, true, written)]
    for each in case.history.written if names_of(formula) == {own.counter} else ():
        if (first := term_of(each.trees[0])) and first[:2] == (own.stem, "") and is_number(each.trees[1]):
            value = formula.xreplace({n: first.shift - own.shift})
            checks.append(case.compare(jets, value, jets.side(each, 1), [value]))
    outcome = worded(all_of(checks), Reason("calculus.solves_recurrence"), Reason("calculus.fails_recurrence"))
    if len(checks) == 1 and names_of(formula) == {own.counter} and _has_start_in_words(case, rule):
        outcome = outcome.withheld(Reason("calculus.unread_first_term"))
    is_answer = len(checks) > 1 and (case.says(Topic.SOLUTION) or case.goes_on) and not case.is_posed
    return case.after_slips(outcome, rule.at) if outcome.stands or outcome.is_final or is_answer else None


def judge_recurrence_roots(case: Case) -> Outcome | None:
    """The characteristic equation of a linear recurrence."""
    link = case.link
    rule = next((each for each in case.history.written if is_recurrence(*each.trees)), None)
    if not (rule and case.says(Topic.CHARACTERISTIC) and len(link.names) == 1 == len(_stems(rule))) or link.head:
        return None
    terms = [term for node in nodes_of(*rule.trees) if (term := term_of(node)) and term.counter]
    jets, root, size = case.jets(terms[0].counter, held=link.names), sp.Symbol(min(link.names)), sp.Dummy()
    lowest = min(each.shift for each in terms)
    left, right = _put_in(jets, rule, terms[0], lambda shift: size * root ** (shift - lowest))
    polynomial = (left - right).diff(size)
    return judge_polynomial(case, jets, sp.Poly(polynomial, root)) if polynomial.free_symbols == {root} else None


def _has_start_in_words(case: Case, rule: Written) -> bool:
    """As in "starting from 3", which does not say whether that is the term 0 or 1."""
    before = max((each.at for each in case.history.written if each.at < rule.at and _stems(each)), default=-1)
    return any(each.nature is Nature.CONDITION and each.reach.start > before for each in case.history.declarations)


def _stems(line: Written) -> set[str]:
    """Those of the sequences whose general terms it has."""
    return {term.stem for node in nodes_of(*line.trees) if (term := term_of(node)) and term.counter}


def _put_in(jets: Jets, rule: Written, general: Term, value: Callable[[int], sp.Expr]) -> tuple[sp.Expr, sp.Expr]:
    """The sides of a rule, with a value for each term by its shift."""

    def known(node: Expr) -> Expr | None:
        term = term_of(node)
        return Exact(value(term.shift)) if term and term[:2] == general[:2] else None

    jets.used.append(rule)
    left, right = (jets.value(rewritten(tree, known)) for tree in rule.trees)
    return left, right


class _Terms:
    """Those of a sequence whose `rule` gives the `general` one."""

    def __init__(self, case: Case, jets: Jets, rule: Written, general: Term) -> None:
        self._history, self._jets, self._rule, self._general = case.history, jets, rule, general
        self._known: dict[int, sp.Expr] = {}
        self._steps = 0

    def worked_out(self, index: int) -> sp.Expr:
        self._steps += 1
        if index < 0 or self._steps > _MOST_STEPS:
            raise NoValue(Reason("calculus.no_value"))
        general, count = self._general, index - self._general.shift

        def earlier(node: Expr) -> Expr | None:
            if name_of(node) == general.counter:
                return Exact(sp.Integer(count))
            if (term := term_of(node)) is None or not term.counter:
                return None
            if (term.stem, term.counter) != (general.stem, general.counter) or term.shift >= general.shift:
                raise NoValue(Reason("calculus.no_value"))
            return Exact(self._value(count + term.shift))

        self._jets.used.append(self._rule)
        return self._jets.value(rewritten(self._rule.trees[1], earlier))

    def _value(self, index: int) -> sp.Expr:
        """As it was written down, if it was, so that a slip in it is not reported again."""
        if index not in self._known:
            wanted = Term(self._general.stem, "", index)
            stated = [each for each in self._history.written if term_of(each.trees[0]) == wanted]
            value = next((each for each in stated if is_number(each.trees[1])), next(iter(stated), None))
            self._known[index] = self._jets.side(value, 1) if value else self.worked_out(index)
        return self._known[index]
