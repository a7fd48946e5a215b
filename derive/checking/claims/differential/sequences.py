"""A term of a sequence, from its general term or from its recurrence."""

import sympy as sp

from derive.checking.claims.differential.case import NEW_EQUATION, Case, lines_give, names_of, worded
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.meaning.operations import NoValue
from derive.notation.tree import Exact, Expr, name_of
from derive.working.forms import is_number, nodes_of
from derive.working.rates import rewritten
from derive.working.terms import Term, term_of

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
    is_recurrence = any((term := term_of(node)) and term.stem == own.stem for node in nodes_of(rule.trees[1]))
    if not is_recurrence and (own.shift == 0 or general.counter not in rule.right_names):
        return None  # The a_0 of a Fourier series has a formula of its own.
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
    is_result = has_begun or not link.chain.is_lone or (is_recurrence and case.goes_on)
    return outcome.saying(lines_give(name_of(link.trees[0]), true)).excused(None if is_result else NEW_EQUATION)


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
