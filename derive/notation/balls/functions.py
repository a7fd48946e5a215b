"""Powers, roots, logarithms and other functions of balls, as a reading takes them."""

from dataclasses import dataclass

from flint import acb

from derive.language import Reason
from derive.notation.balls.arithmetic import MEROMORPHIC, Ball, NoOpinion, called, raised, scalar, whole
from derive.notation.choices import Reading
from derive.numeric.balls.arb import UNKNOWN, is_integer


@dataclass(frozen=True)
class Functions:
    """Under an integral a function `must_be_analytic` all over its ball, or give no finite value."""

    reading: Reading
    identities: bool
    must_be_analytic: bool

    def call(self, name: str, arguments: list[Ball]) -> Ball:
        first, last = arguments[0], arguments[-1]
        if name in ("sqrt", "cbrt", "root"):
            return self._root(scalar(first), {"sqrt": acb(2), "cbrt": acb(3)}.get(name, scalar(last)))
        if name == "pow":
            return self.power(first, scalar(last))
        if name in ("ln", "lg", "log"):
            base = scalar(last) if arguments[1:] else self._base(name)
            return scalar(first).log(analytic=self.must_be_analytic) / base.log(analytic=self.must_be_analytic)
        if name == "sinc":
            return scalar(first).sinc_pi() if self._takes(Reason("ways.normalised_sinc")) else scalar(first).sinc()
        if self.must_be_analytic and name not in MEROMORPHIC:
            raise NoOpinion
        return called(name, arguments)

    def power(self, base: Ball, exponent: acb) -> Ball:
        if isinstance(base, acb) and not is_integer(exponent) and not base.real > 0:
            if self._takes(Reason("ways.real_root")):
                raise NoOpinion
            if self.must_be_analytic:
                return UNKNOWN
        return raised(base, exponent)

    def _base(self, name: str) -> acb:
        if name == "lg" or (name == "log" and self._takes(Reason("ways.common_log"))):
            return acb(10)
        if name == "ln" or self.identities or self._takes(Reason("ways.natural_log")):
            return acb(1).exp()
        raise NoOpinion

    def _root(self, radicand: acb, degree: acb) -> acb:
        """An odd root of a negative number is real."""
        if is_integer(degree) and whole(degree) % 2 and not radicand.real >= 0:
            if self._takes(Reason("ways.principal_root")) or not (radicand.imag.is_zero() and radicand.real < 0):
                raise NoOpinion
            return -self._root(-radicand, degree)
        if degree == 2:
            return radicand.sqrt(analytic=self.must_be_analytic)
        return scalar(self.power(radicand, 1 / degree))

    def _takes(self, way: Reason) -> bool:
        return way in self.reading.forks
