"""The search for a real point at which some conditions hold and another fails."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.numeric.balls.enclosures import Point
from derive.proof.conditions import in_order
from derive.proof.equations import size_of
from derive.proof.solver.reals import is_witness, relation
from derive.runtime.budget import Deadline

STEPS = 500_000  # of z3's own count, which is the same on every machine
_LARGEST = 400  # operations
_LONGEST_NUMBER = 2000  # bits
_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "!="}


@dataclass(frozen=True)
class Finding:
    """That there `is_none`, or that one `exists`. The `point` is given only if balls bear it out."""

    is_none: bool = False
    exists: bool = False
    point: Point | None = None


def search(
    holding: Sequence[Boolean],
    failing: Boolean,
    deadline: Deadline,
    *,
    may_be_complex: bool = False,
    steps: int = STEPS,
    is_easy: bool = False,
) -> Finding:
    """Every symbol is real, and has the sign that it is declared with. A condition that z3 cannot take is left out.

    If the sides of the conditions `may_be_complex`, those that should hold say nothing at the points where they are.
    A search `is_easy` if it is expected to find nothing, and far within its steps.
    """
    whole = sp.Tuple(*holding, failing)
    if not deadline.left or _is_too_large(whole):
        return Finding()
    import z3

    from derive.proof.solver.translation import Translation, Untranslatable

    translation, symbols = Translation(afresh=not is_easy), in_order(whole.free_symbols)
    holding = [*holding, *_declared_signs(symbols)]
    try:
        formulas = [z3.Not(translation.formula(failing))]
    except Untranslatable:
        return Finding()
    for each in holding:
        with suppress(Untranslatable):
            formulas.append(translation.formula(each, undefined=may_be_complex))
    solver = z3.Tactic("qfnra-nlsat", translation.context).solver()
    # The count of steps is no bound on time, so the clock backs it up.
    solver.set(rlimit=steps, timeout=max(1, int(1000 * deadline.left)))
    solver.add(*formulas, *translation.axioms)
    answer = solver.check()
    if answer != z3.sat:
        return Finding(is_none=answer == z3.unsat)
    point = dict.fromkeys(symbols, sp.S.One)
    for symbol, variable in translation.unknowns.items():
        value = solver.model().eval(variable, model_completion=True)
        point[symbol] = sp.Rational((value if z3.is_rational_value(value) else value.approx(20)).as_fraction())
    has_fraction = any(symbol.is_integer and not point[symbol].is_Integer for symbol in symbols)
    if not has_fraction and all(_has_parity(*each) for each in point.items()) and is_witness(point, holding, failing):
        return Finding(exists=True, point=point)
    is_faithful = translation.is_exact and len(formulas) > len(holding) and not may_be_complex
    return Finding(exists=is_faithful and not any(symbol.is_integer for symbol in symbols))


def _is_too_large(whole: sp.Tuple) -> bool:
    numbers = whole.atoms(sp.Rational)
    return size_of(whole) > _LARGEST or any((each.p * each.q).bit_length() > _LONGEST_NUMBER for each in numbers)


def _declared_signs(symbols: Sequence[sp.Symbol]) -> Iterator[Boolean]:
    for symbol in symbols:
        if sign := next((sign for fact, sign in _SIGNS.items() if getattr(symbol, f"is_{fact}")), None):
            yield relation(symbol, sign, sp.S.Zero)
        if symbol.is_integer and sign in (">", "<"):
            yield relation(abs(symbol), ">=", sp.S.One)


def _has_parity(symbol: sp.Symbol, value: sp.Rational) -> bool:
    return symbol.is_even is None or symbol.is_even == value.is_even
