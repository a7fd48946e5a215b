"""The familiar ways in which a wrong value differs from the right one."""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

_FACTORS = {
    "2": 2.0,
    "2π": math.tau,
    "π": math.pi,
    "√2": math.sqrt(2),
    "4": 4.0,
    "4π": 2 * math.tau,
}
_MISTAKEN = {
    180 / math.pi: "degrees in place of radians",
    math.pi / 180: "radians in place of degrees",
    math.log(10): "ln in place of log10",
    1 / math.log(10): "log10 in place of ln",
    20 / math.log(10): "decibels in place of nepers",
    math.log(10) / 20: "nepers in place of decibels",
}
_DECIBELS = {
    "too large by a factor of 2": ", as with 20·log in place of 10·log",
    "too small by a factor of 2": ", as with 10·log in place of 20·log",
}


def slip(right: complex, written: complex, tolerance: float, *, decibels: bool = False) -> str:
    """How `written` may have come from `right`, or "". They match within the relative `tolerance`."""
    found = next(iter(_slips(complex(right), complex(written), tolerance, typed=True)), "")
    return found + _DECIBELS.get(found, "") * decibels


def common_slip(pairs: Sequence[tuple[complex, complex]], tolerance: float = 1e-10) -> str:
    """The slip that explains every (right, written) pair, so that a coincidence at one point is not named."""
    found = [_slips(right, written, tolerance, typed=False) for right, written in pairs]
    return next((each for each in found[0] if all(each in others for others in found)), "") if found else ""


def _slips(right: complex, written: complex, tolerance: float, typed: bool) -> list[str]:
    found: list[str] = []
    with suppress(OverflowError, ZeroDivisionError, ValueError):
        if right and written and cmath.isfinite(right) and cmath.isfinite(written):
            near = [hint for value, hint in _candidates(right, written, typed) if _close(value, written, tolerance)]
            found = [] if _close(right, written, tolerance) else near
            if typed and _has_swapped_digits(right, written):
                found.append("two digits are swapped")
    return found


def _close(a: complex, b: complex, tolerance: float) -> bool:
    return abs(a - b) <= tolerance * abs(b)


def _candidates(right: complex, written: complex, typed: bool) -> Iterator[tuple[complex, str]]:
    yield -right, "the sign is wrong"
    yield right.conjugate(), "one is the complex conjugate of the other"
    if power := round(math.log10(abs(written / right))):
        prefix = ", as with a wrong unit prefix" if typed and power % 3 == 0 else ""
        yield right * 10.0**power, f"off by a power of ten, 10^{power}{prefix}"
    for name, factor in _FACTORS.items():
        for each, word in ((factor, "large"), (1 / factor, "small")):
            yield right * each, f"too {word} by a factor of {name}"
    yield 1 / right, "one is the reciprocal of the other"
    yield right * right, "it is the square of the right value: a square root is missing"
    for root in (cmath.sqrt(right), -cmath.sqrt(right)):
        yield root, "it is the square root of the right value: a square is missing"
    for factor, hint in _MISTAKEN.items():
        yield right * factor, hint
    for unit in (1j, -1j):
        yield right * unit, "off by a factor of j"


def _has_swapped_digits(right: complex, written: complex) -> bool:
    if right.imag or written.imag:
        return False
    digits, exponent = f"{written.real:.11e}".split("e")
    digits = digits.replace(".", "").rstrip("0")
    count = len(digits.lstrip("-"))
    true_digits, true_exponent = f"{right.real:.{count - 1}e}".replace(".", "").split("e")
    swaps = (digits[:k] + digits[k + 1] + digits[k] + digits[k + 2 :] for k in range(len(digits) - 1))
    return count > 2 and exponent == true_exponent and true_digits != digits and true_digits in swaps
