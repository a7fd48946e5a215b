"""Ball arithmetic: the working precision, and the operations that Arb lacks or leaves to its caller."""

import os
import threading

import mpmath
from flint import acb, arb, ctx, fmpq

from derive.errors import InputError
from derive.language import Reason

UNKNOWN = acb(arb.nan(), arb.nan())
TRUE, FALSE, UNSURE = acb(1), acb(0), acb(arb(0.5, 0.5))

_lock = threading.RLock()


class precision:
    """Work at this many bits. flint has one precision for the whole process, so other threads wait."""

    __slots__ = ("_before", "_bits", "_held")

    def __init__(self, bits: int) -> None:
        if not 2 <= bits < 2**31:
            raise InputError(Reason("balls.bad_precision", bits=bits))
        self._bits = bits

    def __enter__(self) -> None:
        self._held = _lock
        self._held.acquire()
        self._before, ctx.prec = ctx.prec, self._bits

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._before
        self._held.release()


class _MpmathGuard:
    """sympy sets mpmath's one precision and puts it back, which threads that overlap can do in the wrong order."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.threads: list[int] = []
        self._before, self._overlapped = 0, False

    def __enter__(self) -> None:
        with self.lock:
            if not self.threads:
                self._before, self._overlapped = mpmath.mp.prec, False
            self.threads.append(threading.get_ident())
            self._overlapped |= self.threads[0] != self.threads[-1]

    def __exit__(self, *_: object) -> None:
        with self.lock:
            self.threads.remove(threading.get_ident())
            if self._overlapped and not self.threads:
                mpmath.mp.prec = self._before


mpmath_kept = _MpmathGuard()


def _renew_lock() -> None:
    global _lock
    mpmath_kept.lock = threading.Lock()
    _lock = threading.RLock()  # The thread that held it does not exist in a forked child.


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def rational(numerator: int, denominator: int) -> acb:
    return acb(numerator) if denominator == 1 else acb(arb(fmpq(numerator, denominator)))


def short(value: arb | acb, digits: int = 6) -> str:
    """The midpoint, for a message."""
    z = complex(acb(value).mid())
    return f"{z:.{digits}g}" if z.imag else f"{z.real:.{digits}g}"


def disc(radius: arb) -> acb:
    """A ball that holds every number of at most this size."""
    return acb(arb(0, radius.upper()), arb(0, radius.upper()))


def is_integer(z: acb) -> bool:
    return bool(z.imag.is_zero() and z.real.is_integer())


def power(base: acb, exponent: acb) -> acb:
    value = base**exponent
    if not value.is_finite() and base.contains(0) and exponent.imag.is_zero() and exponent.real > 0:
        return disc(base.abs_upper() ** exponent.real)
    return value


def angle(z: acb) -> acb:
    return UNKNOWN if z.contains(0) else acb(z.arg())


def sign(z: acb) -> acb:
    return acb(z.real.sgn()) if z.imag.is_zero() else z.sgn()


def floor(z: acb) -> acb:
    return acb(z.real.floor(), z.imag.floor())


def larger(a: acb, b: acb) -> acb:
    return acb(a.real.max(b.real)) if a.imag.is_zero() and b.imag.is_zero() else UNKNOWN


def is_positive(z: acb) -> acb:
    if z.real <= 0 or not z.imag.contains(0):
        return FALSE
    return TRUE if z.real > 0 and z.imag.is_zero() else UNSURE


def is_nonnegative(z: acb) -> acb:
    if z.real < 0 or not z.imag.contains(0):
        return FALSE
    return TRUE if z.real >= 0 and z.imag.is_zero() else UNSURE


def is_zero(z: acb) -> acb:
    return TRUE if z.is_zero() else UNSURE if z.contains(0) else FALSE
