"""The uncertainty of a result, beside those of the measurements that it comes from."""

import math
from collections.abc import Iterator
from contextlib import suppress

from derive.checking.claims.claim import Claim
from derive.errors import EvaluationError
from derive.language import Reason
from derive.proof.decimals import value_of
from derive.proof.verdict import Judgement, Verdict
from derive.working.printed import printed
from derive.working.uncertainties import Spread, spread_of

_SLACK = 1.15  # Writers work with rounded shares.
_STEP = 1000  # The slope is taken over this part of an uncertainty.


def doubts_of_spread(claim: Claim, written: Spread) -> Iterator[Judgement]:
    """It may not be below the sum in quadrature, nor above the plain sum where every datum has its own."""
    with suppress(EvaluationError, ArithmeticError, ValueError):
        centre, shares = claim.values[0].linear.expr, []
        if centre.free_symbols or centre.is_Matrix:
            return
        data = [fact.side for fact in claim.used if fact.is_datum]
        for side in data:
            if (spread := spread_of(side)) and (shown := printed(side.usual)) and shown.real:
                moved = claim.nudged(shown.real, shown.real.value * spread.share / _STEP)[0].linear.expr
                shares.append(_STEP * float(value_of(moved / centre - 1).size))
        is_small = (written.share + written.place / 2) * _SLACK < math.hypot(*shares)
        is_large = written.share - written.place > sum(shares) * _SLACK and 0 < len(shares) == len(data)
        if is_small or is_large:
            true, own = (f"{100 * float(each):.3g} %" for each in (math.hypot(*shares), written.share))
            reason = Reason("claims.other_spread", true=true, written=own)
            yield Judgement(Verdict.UNDECIDED, reason, values=(true, own))
