"""Sums whose terms have indices, such as ∑ (x_i − a)², which are compared term by term."""

import sympy as sp

from derive.checking.claims.differential.case import Case, names_of
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.vocabulary import MARKS
from derive.working.indexing import has_indexed_sum


def judge_sums(case: Case) -> Outcome | None:
    """With the same sums on both sides, and one small change between them, it is no equation for those sums."""
    link = case.link
    if link.head or link.varying or not has_indexed_sum(*case.link.chain.trees[: case.index + 2]):
        return None
    jets = case.jets("")
    true, written = jets.sides(link)
    outcome = case.compare(jets, true, written)
    means = {
        symbol: mean
        for symbol, total in jets.totals.items()
        if total.shape.is_Symbol and total.count is not None
        if (mean := sp.Symbol(total.shape.name.replace("_" + total.index, MARKS["\\bar"]))).name in link.names
    }
    if means and not outcome.stands:
        sums = {symbol: jets.totals[symbol].count * mean for symbol, mean in means.items()}
        true, written = (sp.expand_mul(side.xreplace(sums)) for side in (true, written))
        meant = (Reason("assumes.mean", name=mean.name) for mean in means.values())
        outcome = case.compare(jets, true, written).assuming(*meant)
    is_slip = outcome.is_near_miss and names_of(true) == names_of(written) and not case.is_posed
    return outcome if outcome.stands or is_slip else None
