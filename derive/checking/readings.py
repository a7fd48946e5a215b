"""A claim judged under each reading of its notation."""

from collections.abc import Callable, Container

from derive.checking.claims.outcome import Outcome, left_open
from derive.errors import EvaluationError, OutOfTime
from derive.language import Reason
from derive.notation.choices import Reading, readings
from derive.notation.limits import Unreadable
from derive.notation.meaning.evaluator import TooLarge
from derive.notation.meaning.operations import UnlikeDimensions
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import CLAIM_SECONDS, Deadline
from derive.runtime.faults import algebra_may_fail


def best_reading(
    judge: Callable[[Reading], Outcome], *, persists: bool = True, shunned: Container[str] = ()
) -> Outcome:
    """The first reading under which the claim holds, or nearly; else the outcome of the usual one.

    Unless it `persists`, it tries no other reading of what the usual one leaves open. A reading that takes a way
    whose key is `shunned` comes last.
    """
    best: Outcome | None = None
    last: Outcome | None = None
    deadline = Deadline(CLAIM_SECONDS)
    for reading in readings():
        if best and not deadline.left:
            return best.excused(Reason("excuses.no_time"))
        outcome = under(reading, judge)
        if outcome.stands or outcome.is_refutation:
            outcome = outcome.assuming(*reading.assumptions)
        if outcome.stands and any(way.key in shunned for way in reading.forks):
            last = last or outcome
            continue
        if outcome.holds or (outcome.is_open and best is None and not persists):
            return outcome
        if best is None or (outcome.stands and not best.stands) or (best.is_open and outcome.is_near_miss):
            best = outcome
    if last and not (best and best.stands):
        return last
    assert best is not None
    return best


def under(reading: Reading, judge: Callable[[Reading], Outcome]) -> Outcome:
    try:
        with algebra_may_fail():
            return judge(reading)
    except Unreadable as error:
        return Outcome(Judgement(Verdict.UNREADABLE, error.reason))
    except UnlikeDimensions as error:
        return Outcome(Judgement(Verdict.REFUTED, error.reason, evidence=Observation.DIMENSIONS))
    except (OutOfTime, TooLarge) as error:
        return Outcome(Judgement(Verdict.UNDECIDED, error.reason))
    except EvaluationError as error:
        return left_open(error.reason)
