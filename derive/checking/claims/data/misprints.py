"""Numbers that are another one, miscopied."""

import math

from derive.checking.claims.data.shapes import is_decades
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.proof.hints import are_swapped
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.quantities.dimensions import Dimension
from derive.quantities.nature import standards_named
from derive.working.roles import Miscopy

_OTHER_UNITS = (2, 3, 4, 6, 7)  # decades between SI and centimetres, grams, ergs or a prefix


def is_misprint(written: float, true: float, *, swaps_only: bool = False) -> bool:
    """Whether two digits are swapped, or one of three or more is another."""
    one, other = (f"{each:.10g}" for each in (written, true))
    if len(one) != len(other) or one.find(".") != other.find("."):
        return False
    changed = sum(mine != theirs for mine, theirs in zip(one, other, strict=True))
    is_long = len(other.replace(".", "").strip("0")) > 2 and abs(written / true - 1) > 0.02
    return are_swapped(one, other) or (changed == 1 and is_long and not swaps_only)


def judge_miscopy(role: Miscopy) -> Outcome:
    reason = Reason("data.miscopied", true=role.original, written=role.written)
    judgement = Judgement(Verdict.REFUTED, reason, values=(role.original, role.written), evidence=Observation.DIGITS)
    return Outcome(judgement, equations=(role.at,), is_near_miss=True)


def misprinted_constant(
    name: str, size: float, written: str, doubted: frozenset[str], dimension: Dimension | None = None
) -> Outcome | None:
    """The digits of a constant of nature with two swapped, or with another power of ten. `size` is in SI units."""
    for standard in standards_named(name) if size > 0 and name != "q" else ():
        true = float(standard.value)
        if standard.is_near(size) or dimension not in (None, standard.dimension):
            continue
        decades = abs(round(math.log10(size / true)))
        # A number of everyday size may be any quantity, and a stated constant may have been measured.
        is_extreme = min(size, true) > 1e5 or max(size, true) < 1e-5
        is_shifted = decades and is_decades(size / true) and is_extreme
        usual = [float(each) for each in standard.roundings if (is_extreme or name == "g") and not dimension]
        is_swapped = any(is_misprint(size, each, swaps_only=True) for each in usual)
        if is_shifted or is_swapped:
            value = f"{standard.roundings[0]} {standard.unit.replace('*', '·')}"
            reason = Reason("data.other_number", name=name, true=value, written=written)
            judgement = Judgement(Verdict.REFUTED, reason, values=(value, written), evidence=Observation.DIGITS)
            is_unsure = name in doubted or (not dimension and decades in _OTHER_UNITS)
            return Outcome(judgement, excuse=Reason("excuses.other_constant", name=name) if is_unsure else None)
    return None
