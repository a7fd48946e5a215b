"""A closed form of a finite sum or product, proved by induction on the number of its terms."""

import sympy as sp

from derive.numeric.named import substitute
from derive.proof.analysis.continuity import divides_safely
from derive.proof.analysis.empty_ranges import runs_upwards
from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import holds_any
from derive.proof.prover.algebra import proves_equal
from derive.runtime.budget import Deadline


def follows_by_induction(repeated: sp.Expr, closed: sp.Expr, domain: Domain, deadline: Deadline) -> bool:
    if not isinstance(repeated, sp.Sum | sp.Product) or len(repeated.limits) > 1:
        return False
    (k, low, high), term = repeated.limits[0], repeated.function
    shift, n = high.as_coeff_Add()
    if not (n.is_Symbol and n.is_integer and shift.is_Integer and low.is_Integer) or n in symbols_of(term) - {k}:
        return False
    if holds_any(sp.Tuple(term, closed), sp.Sum, sp.Product, sp.Integral):
        return False
    if not runs_upwards(low, high, domain, deadline):
        return False
    first = low - shift - 1  # No terms yet.
    if n.is_nonnegative:
        first = max(first, sp.Integer(bool(n.is_positive)))
    m = sp.Dummy(integer=True, **{fact: True for fact in ("positive", "nonnegative") if getattr(n, f"is_{fact}")})
    # The step is needed at every number on the way, whatever the conditions say of the last.
    domain = Domain(tuple(each for each in domain.conditions if n not in symbols_of(each)))
    if first + shift - low >= 20:
        return False
    join = sp.Add if isinstance(repeated, sp.Sum) else sp.Mul
    start = join(*(substitute(term, {k: each}) for each in map(sp.Integer, range(low, first + shift + 1))))
    now, following = (substitute(closed, {n: each}) for each in (m, m + 1))
    extended = join(now, substitute(term, {k: m + 1 + shift}))
    return (
        proves_equal(start, substitute(closed, {n: first}), domain, deadline)
        and divides_safely(sp.Tuple(now, extended), domain, deadline, by_whole_only=True)
        and proves_equal(following, extended, domain, deadline)
    )
