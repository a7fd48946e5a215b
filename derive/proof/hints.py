"""The familiar ways in which a wrong value differs from the right one."""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from derive.language import Reason

_FACTORS = {
    "2": 2.0,
    "2π": math.tau,
    "π": math.pi,
    "√2": math.sqrt(2),
    "4": 4.0,
    "4π": 2 * math.tau,
}
_MISTAKEN = {
    180 / math.pi: Reason("slip.degrees"),
    math.pi / 180: Reason("slip.radians"),
    math.log(10): Reason("slip.natural_logarithm"),
    1 / math.log(10): Reason("slip.common_logarithm"),
    20 / math.log(10): Reason("slip.decibels"),
    math.log(10) / 20: Reason("slip.nepers"),
}
_DECIBELS = {
    Reason("slip.too_large", factor="2"): Reason("slip.twenty_log"),
    Reason("slip.too_small", factor="2"): Reason("slip.ten_log"),
}


def slip(right: complex, written: complex, tolerance: float, *, decibels: bool = False) -> Reason | None:
    """How `written` may have come from `right`. They match within the relative `tolerance`."""
    found = next(iter(_slips(complex(right), complex(written), tolerance, typed=True)), None)
    return _DECIBELS.get(found, found) if found and decibels else found


def common_slip(pairs: Sequence[tuple[complex, complex]], tolerance: float = 1e-10) -> Reason | None:
    """The slip that explains every (right, written) pair, so that a coincidence at one point is not named."""
    found = [_slips(right, written, tolerance, typed=False) for right, written in pairs]
    return next((each for each in found[0] if all(each in others for others in found)), None) if found else None


def _slips(right: complex, written: complex, tolerance: float, typed: bool) -> list[Reason]:
    found: list[Reason] = []
    with suppress(OverflowError):
        if right and cmath.isfinite(right) and cmath.isfinite(written) and abs(written / right) > 0:
            near = [hint for value, hint in _candidates(right, written, typed) if _close(value, written, tolerance)]
            found = [] if _close(right, written, tolerance) else near
            if typed and _has_swapped_digits(right, written):
                found.append(Reason("slip.swapped_digits"))
    return found


def _close(a: complex, b: complex, tolerance: float) -> bool:
    return abs(a - b) <= tolerance * abs(b)


def _candidates(right: complex, written: complex, typed: bool) -> Iterator[tuple[complex, Reason]]:
    yield -right, Reason("slip.sign")
    yield right.conjugate(), Reason("slip.conjugate")
    if power := round(math.log10(abs(written / right))):
        is_prefix = typed and power % 3 == 0
        hint = Reason("slip.unit_prefix", power=power) if is_prefix else Reason("slip.power_of_ten", power=power)
        yield right * 10.0**power, hint
    for name, factor in _FACTORS.items():
        yield right * factor, Reason("slip.too_large", factor=name)
        yield right / factor, Reason("slip.too_small", factor=name)
    yield 1 / right, Reason("slip.reciprocal")
    yield right * right, Reason("slip.square")
    for root in (cmath.sqrt(right), -cmath.sqrt(right)):
        yield root, Reason("slip.square_root")
    for factor, hint in _MISTAKEN.items():
        yield right * factor, hint
    for unit in (1j, -1j):
        yield right * unit, Reason("slip.factor_of_j")


def _has_swapped_digits(right: complex, written: complex) -> bool:
    if right.imag or written.imag:
        return False
    digits, exponent = f"{written.real:.11e}".split("e")
    digits = digits.replace(".", "").rstrip("0")
    count = len(digits.lstrip("-"))
    true_digits, true_exponent = f"{right.real:.{count - 1}e}".replace(".", "").split("e")
    return count > 2 and exponent == true_exponent and are_swapped(digits, true_digits)


def are_swapped(digits: str, others: str) -> bool:
    """Whether two digits have changed places."""
    pairs = [pair for pair in zip(digits, others, strict=False) if pair[0] != pair[1]]
    return len(digits) == len(others) and len(pairs) == 2 and pairs[0] == pairs[1][::-1]
