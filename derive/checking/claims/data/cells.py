"""The claim that a cell of a table was computed by the same rule as the others of its column."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import inf
from weakref import WeakKeyDictionary

from derive.checking.claims.data.shapes import is_decades
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Measure, Sum
from derive.proof.printed import ROUNDING_GAP
from derive.proof.verdict import Judgement, Verdict
from derive.working.tables.columns import Column, Computation, Rule

Judge = Callable[[Computation], Outcome]

_SAMPLE = 9  # cells that show which rule a column follows
_MOST = 0.6
_CARELESS = 0.005
_NO_CLAIM = Outcome(Judgement(Verdict.GIVEN))


@dataclass(frozen=True)
class _Poll:
    """How a rule fares on some of its cells."""

    rule: Rule
    outcomes: dict[int, Outcome]

    @property
    def share(self) -> float:
        return sum(each.stands for each in self.outcomes.values()) / len(self.outcomes)

    def singles_out(self, at: int) -> bool:
        """Whether one cell is far off, while the others are right or only carelessly rounded."""
        own, others = self.outcomes.get(at), [each for place, each in self.outcomes.items() if place != at]
        are_close = all(each.stands or each.gap < _CARELESS for each in others) and any(x.stands for x in others)
        return bool(own and own.is_refutation and 2 * ROUNDING_GAP < own.gap < inf and others[1:] and are_close)


_polls: WeakKeyDictionary[Column, _Poll] = WeakKeyDictionary()


def judge_cell(columns: Sequence[Column], at: int, judge: Judge, *, rests_on_slip: bool) -> Outcome:
    """It is `given` where its columns follow no rule, as one that was measured does not."""
    outcomes = (_in_column(column, at, judge, rests_on_slip) for column in columns)
    return next((each for each in outcomes if each is not _NO_CLAIM), _NO_CLAIM)


def _in_column(column: Column, at: int, judge: Judge, rests_on_slip: bool) -> Outcome:
    if column not in _polls:
        _polls[column] = _best_poll(column, judge)
    poll = _polls[column]
    is_small = len(poll.rule) <= 2
    if at in poll.rule and poll.singles_out(at) and not (rests_on_slip or column.is_total or poll.rule[at].pattern):
        return replace(poll.outcomes[at], equations=(*poll.rule[at].at, *poll.rule[at].cells))
    if at not in poll.rule or not (poll.share >= _MOST or is_small or column.is_total):
        return _NO_CLAIM
    cell = poll.rule[at]
    outcome = replace(poll.outcomes.get(at) or judge(cell), equations=(*cell.at, *cell.cells))
    if outcome.stands and not cell.pattern and _is_read_apart(outcome, poll):
        return Outcome(Judgement(Verdict.UNDECIDED, Reason("data.read_apart", ways=outcome.judgement.assumptions)))
    if outcome.stands:
        return _NO_CLAIM if cell.pattern else outcome
    if cell.pattern:
        outcome = outcome.assuming(Reason("assumes.pattern", formula=cell.pattern))
    if not outcome.is_mismatch or rests_on_slip or (column.is_total and not _may_add_up(cell)):
        return _NO_CLAIM
    others = [
        each
        for place, each in poll.outcomes.items()
        if place != at and (each.stands or not column.is_total or _may_add_up(poll.rule[place]))
    ]
    agreeing = [each for each in others if each.stands]
    is_singled_out = cell.pattern and len(poll.rule) == 1  # as the one misprint of its column
    is_repeated = isinstance(cell.formula.usual, Measure) and any(is_decades(1 + x * outcome.gap) for x in (1, -1))
    if (
        is_singled_out
        or (is_repeated and outcome.gap > 0.5)
        or (outcome.is_near_miss and (len(agreeing) > 1 or outcome.gap > ROUNDING_GAP))
    ):
        return outcome
    if column.is_total and column.is_computed and 2 * len(agreeing) >= len(others):
        return outcome
    if len(others) < 2 and column.is_computed and len(agreeing) == len(others) and outcome.gap < inf:
        return outcome
    if len(agreeing) < 2:
        is_listed = len(agreeing) == len(others) and not column.is_total and outcome.gap > 2 * ROUNDING_GAP
        return outcome.excused(Reason("excuses.measured")) if is_listed else _NO_CLAIM
    if outcome.gap > ROUNDING_GAP or (column.is_computed and not cell.pattern):
        return outcome if poll.share >= _MOST else _NO_CLAIM
    # Measurements scatter. A near miss is a slip only among cells that are right to the last digit.
    if len(agreeing) < len(others):
        return _NO_CLAIM
    is_exact = 3 * sum(each.holds for each in others) >= 2 * len(others)
    is_exact &= bool(column.label or cell.pattern or not cell.operands)  # Each row may have its own origin.
    return outcome.excused(None if is_exact else Reason("excuses.measured"))


def _is_read_apart(outcome: Outcome, poll: _Poll) -> bool:
    """Whether it needs a reading that most of its column does not take, such as another base of the logarithm."""
    ways = [each for each in outcome.judgement.assumptions if each.key.startswith("ways.")]
    named = [
        each.judgement.assumptions for each in poll.outcomes.values() if each.stands and each.judgement.assumptions
    ]
    return any(2 * sum(way in each for each in named) < len(named) for way in ways)


def _best_poll(column: Column, judge: Judge) -> _Poll:
    polls = []
    for rule in column.rules:
        outcomes: dict[int, Outcome] = {}
        sample = list(rule)[:: -(-len(rule) // _SAMPLE)]
        for at in sample:
            if any(each in outcomes and not outcomes[each].stands for each in rule[at].cells):
                continue  # A wrong cell spoils the next one of an iteration.
            outcomes[at] = judge(rule[at])
            if sum(not each.stands for each in outcomes.values()) > max(2, len(sample) / 2) and not column.is_total:
                break
        polls.append(_Poll(rule, outcomes))
        if polls[-1].share == 1:
            break
    return max(polls, key=lambda each: each.share)


def _may_add_up(cell: Computation) -> bool:
    """Currents in series, resistances in parallel and errors in quadrature have totals that are no sums."""
    tree, meaning = cell.formula.usual, Meaning(Reading())
    if not (isinstance(tree, Sum) and cell.value.usual):
        return True
    total, *terms = (complex(meaning.value(each).expr).real for each in (cell.value.usual, *tree.children))
    in_quadrature = sum(term**2 for term in terms) ** 0.5
    return min(terms) < 0 or (total > max(terms) and abs(total - in_quadrature) > ROUNDING_GAP * total)
