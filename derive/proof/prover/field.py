"""Ratios of polynomials over the rationals, in generators that may satisfy an algebraic relation."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from math import comb, prod
from typing import TypeAlias

from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from derive.numeric.balls.enclosures import precision
from derive.proof.prover.work import Work

Poly: TypeAlias = fmpq_mpoly
Operand: TypeAlias = "Value | Poly | fmpq | int"

_MOST_TERMS = 20_000
_MOST_BITS = 200_000_000
_FACTORED_TERMS, _FACTORED_DEGREE = 1500, 160


class Stuck(Exception):
    """This attempt cannot go on: the expression is too large, or of a kind that it does not know."""


class Crowded(Exception):
    """The field has no room for one more generator."""


class Pole(Exception):
    """A division by something that is identically zero."""


class Kind(Enum):
    FREE = auto()  # a symbol of the claim
    OPAQUE = auto()  # a value of which only signs and equations are known
    ALGEBRAIC = auto()  # I, or the cosine of a rational multiple of pi
    RADICAL = auto()  # generator**degree = argument
    EXP = auto()  # exp(argument)
    TANGENT = auto()  # tan(argument/2)
    LOG = auto()  # log(argument)
    ANGLE = auto()  # atan(argument)
    PHASE = auto()  # arg(argument)


@dataclass(eq=False)
class Generator:
    """One variable of the polynomials. A constant has a `ball`, which encloses it at the working precision."""

    name: Hashable
    kind: Kind
    real: bool = True
    integer: bool = False
    argument: "Value | None" = None
    ball: Callable[[], acb] | None = None
    degree: int = 0
    unit: fmpq | None = None  # The generator is this power of the positive quantity `name`.
    poly: Poly = None
    index: int = 0

    @property
    def inner(self) -> "Value":
        """The argument, for the kinds that have one."""
        assert self.argument is not None
        return self.argument


class Field:
    """The generators of one attempt. A later generator ranks higher, so a remainder applies its relation."""

    def __init__(self, size: int, work: Work) -> None:
        self.spend, self.deadline = work.spend, work.deadline
        self.context = fmpq_mpoly_ctx.get(("g", size), "lex")
        self.unity = self.context.constant(1)
        self._size = size
        self.adjoined: list[Generator] = []
        self._named: dict[Hashable, Generator] = {}
        self._relations: list[tuple[Generator, Poly]] = []
        self.i = self.adjoin("I", Generator("I", Kind.ALGEBRAIC, real=False, ball=lambda: acb(0, 1)))
        self.relate(self.i, self.i.poly**2 + 1)
        self.imaginary = self.of(self.i.poly)
        self.pi = self.of(self.adjoin("pi", Generator("pi", Kind.OPAQUE, ball=acb.pi)).poly)

    def find(self, key: Hashable) -> Generator | None:
        return self._named.get(key)

    def adjoin(self, key: Hashable, generator: Generator) -> Generator:
        if len(self.adjoined) == self._size:
            raise Crowded
        generator.index = self._size - 1 - len(self.adjoined)
        generator.poly = self.context.gen(generator.index)
        self.adjoined.append(generator)
        self._named[key] = generator
        return generator

    def relate(self, generator: Generator, relation: Poly) -> None:
        """Note that `relation`, which is monic in the generator and otherwise holds only earlier ones, is zero."""
        generator.degree = int(relation.degrees()[generator.index])
        self._relations.insert(0, (generator, relation))

    def of(self, top: Poly | fmpq | int) -> "Value":
        """A rational number or a reduced polynomial as a value."""
        return Value(self, self.unity * top, self.unity)

    def ratio(self, top: Poly, bottom: Poly) -> "Value":
        if not bottom.is_constant():
            self.spend(2 + (len(top) + len(bottom)) // 4)
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        elif bottom.is_zero():
            raise Stuck  # Two factors that are not zero as polynomials, but whose product is.
        scale = bottom.leading_coefficient()
        return Value(self, top / scale, bottom / scale)

    def times(self, a: Poly, b: Poly) -> Poly:
        self.spend(1 + len(a) * len(b) // 200)
        product = a * b
        return product if a.is_constant() or b.is_constant() else self.reduced(product)

    def reduced(self, poly: Poly) -> Poly:
        degrees = poly.degrees()
        for generator, relation in self._relations:
            if len(poly) > _MOST_TERMS:
                raise Stuck
            if degrees[generator.index] >= generator.degree:
                poly %= relation
                degrees = poly.degrees()
        return poly

    def raised(self, poly: Poly, exponent: int) -> Poly:
        if exponent > 2 and not self.can_raise(poly, exponent):
            raise Stuck
        result = self.unity
        for bit in f"{exponent:b}":
            result = self.times(result, result)
            if bit == "1":
                result = self.times(result, poly)
        return result

    def can_raise(self, poly: Poly, exponent: int) -> bool:
        if poly.is_zero():
            return True
        box = prod(each.degree or int(poly.degrees()[each.index]) * exponent + 1 for each in self.generators(poly))
        terms = min(box, comb(exponent + len(poly) - 1, len(poly) - 1))
        bits = max(int(each.height_bits()) for each in poly.coeffs()) + len(poly).bit_length() - 2
        return bool(terms <= 2000 and exponent < 10**9 and terms * exponent * bits < _MOST_BITS)

    def generators(self, poly: Poly) -> list[Generator]:
        """Those that occur in it, the latest first."""
        degrees = poly.degrees()
        return [each for each in reversed(self.adjoined) if degrees[each.index] > 0]

    def single(self, poly: Poly) -> Generator | None:
        """The generator that the polynomial is, if it is one."""
        if len(poly) == 1 and poly.total_degree() == 1 and poly.leading_coefficient() == 1:
            return self.generators(poly)[0]
        return None

    def is_real(self, poly: Poly) -> bool:
        return all(each.real for each in self.generators(poly))

    def is_constant(self, poly: Poly) -> bool:
        return all(each.ball for each in self.generators(poly))

    def coefficients(self, poly: Poly, generator: Generator) -> list[Poly]:
        """Of the generator's powers, from the zeroth up."""
        if poly.degrees()[generator.index] > _FACTORED_DEGREE:
            raise Stuck
        found = []
        while not poly.is_zero():
            poly, rest = divmod(poly, generator.poly)
            found.append(rest)
        return found

    def factors(self, poly: Poly) -> tuple[fmpq, list[tuple[Poly, int]]]:
        """A rational number and primitive factors with their multiplicities; irreducible ones if it is not huge."""
        self.spend(4 + len(poly))
        monomial = poly.term_content()
        rest = poly / monomial
        found = [(each.poly, int(monomial.degrees()[each.index])) for each in self.generators(monomial)]
        if len(rest) > _FACTORED_TERMS or rest.total_degree() > _FACTORED_DEGREE:
            return rest.leading_coefficient(), [*found, (rest / rest.leading_coefficient(), 1)]
        if not (known := _factorings(self._size, str(rest))):
            known.append(rest.factor())
        content, others = known[0]
        return content, found + [(factor, int(times)) for factor, times in others]

    def ball(self, poly: Poly) -> acb:
        """Enclose a constant at the working precision."""
        balls = [(each.index, each.ball()) for each in self.generators(poly) if each.ball]
        terms = (acb(number) * prod(ball ** powers[index] for index, ball in balls) for powers, number in poly.terms())
        return sum(terms, acb(0))

    def nonzero_ball(self, poly: Poly) -> acb | None:
        """A ball around a constant that excludes zero, if one is found."""
        for bits in (96, 1024):
            with precision(bits):
                ball = self.ball(poly)
                if ball.is_finite() and not ball.contains(0):
                    return ball
        return None

    def signature(self, poly: Poly) -> Hashable:
        """Identifies a polynomial across attempts, whatever the order and the units of their generators."""
        self.spend(len(poly))
        present = self.generators(poly)
        return frozenset(
            (number, frozenset((g.name, powers[g.index] * (g.unit or 1)) for g in present if powers[g.index]))
            for powers, number in poly.terms()
        )


class Value:
    """`top/bottom`, both reduced by the relations, with no common factor and a monic bottom."""

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Field, top: Poly, bottom: Poly) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    def _lift(self, other: Operand) -> "Value":
        return other if isinstance(other, Value) else self.field.of(other)

    def __add__(self, other: Operand) -> "Value":
        other, field = self._lift(other), self.field
        if self.bottom == other.bottom:
            return field.ratio(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        top = field.times(self.top, theirs) + field.times(other.top, mine)
        return field.ratio(top, field.times(self.bottom, theirs))

    def __mul__(self, other: Operand) -> "Value":
        other, field = self._lift(other), self.field
        if self.bottom.is_one() and other.bottom.is_one():
            return Value(field, field.times(self.top, other.top), self.bottom)
        a, b = field.ratio(self.top, other.bottom), field.ratio(other.top, self.bottom)
        return field.ratio(field.times(a.top, b.top), field.times(a.bottom, b.bottom))

    def __neg__(self) -> "Value":
        return Value(self.field, -self.top, self.bottom)

    def __sub__(self, other: Operand) -> "Value":
        return self.__add__(-self._lift(other))

    def __rsub__(self, other: Operand) -> "Value":
        return (-self).__add__(other)

    def __truediv__(self, other: Operand) -> "Value":
        return self.__mul__(self._lift(other).inverse())

    def __rtruediv__(self, other: Operand) -> "Value":
        return self.inverse().__mul__(other)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: int) -> "Value":
        if exponent < 0:
            return self.inverse() ** -exponent
        field = self.field
        return self if exponent == 1 else field.ratio(*(field.raised(p, exponent) for p in (self.top, self.bottom)))

    def inverse(self) -> "Value":
        field = self.field
        if self.is_zero:
            raise Pole
        if not self.top.is_constant() and field.is_constant(self.top) and field.nonzero_ball(self.top) is None:
            raise Stuck
        top, bottom = self.bottom, self.top
        for generator in field.generators(bottom.term_content()):
            if generator.kind is Kind.RADICAL or generator is field.i:
                power = bottom.term_content().degrees()[generator.index]
                rest = generator.poly ** (-power % generator.degree)
                top, bottom = field.times(top, rest), field.times(bottom, rest)
        return field.ratio(top, bottom)

    def canonical(self) -> "Value":
        """With I and square roots cleared from the bottom, so that equal values look alike."""
        field, value = self.field, self
        while roots := [g for g in field.generators(value.bottom) if g.degree]:
            if roots[0].degree != 2 or (roots[0].kind is not Kind.RADICAL and roots[0] is not field.i):
                break
            other = flipped(value.bottom, roots[0])
            norm = field.times(value.bottom, other)
            if norm.is_zero() or (field.is_constant(norm) and field.nonzero_ball(norm) is None):
                break
            value = field.ratio(field.times(value.top, other), norm)
        return value

    def parts(self) -> tuple["Value", "Value"]:
        """(a, b) with value = a + I*b, both free of I. They are real if all other generators are."""
        field, top, bottom = self.field, self.top, self.bottom
        if bottom.degrees()[field.i.index]:
            other = flipped(bottom, field.i)
            top, bottom = field.times(top, other), field.times(bottom, other)
        imaginary, real = divmod(top, field.i.poly)
        return field.ratio(real, bottom), field.ratio(imaginary, bottom)

    def conjugate(self) -> "Value":
        """Valid where `is_split`."""
        return self.field.ratio(flipped(self.top, self.field.i), flipped(self.bottom, self.field.i))

    def ball(self) -> acb:
        return self.field.ball(self.top) / self.field.ball(self.bottom)

    def constant(self, function: Callable[[acb], acb]) -> Callable[[], acb] | None:
        """The `ball` of a generator that is this function of the value."""
        return (lambda: function(self.ball())) if all(each.ball for each in self.generators) else None

    @property
    def generators(self) -> list[Generator]:
        return self.field.generators(self.top) + self.field.generators(self.bottom)

    @property
    def is_zero(self) -> bool:
        return bool(self.top.is_zero())

    @property
    def is_real(self) -> bool:
        return all(each.real for each in self.generators)

    @property
    def is_split(self) -> bool:
        """Whether I is its only generator that is not real."""
        return all(each.real or each is self.field.i for each in self.generators)

    @property
    def rational(self) -> fmpq | None:
        if not (self.top.is_constant() and self.bottom.is_one()):
            return None
        return fmpq(0) if self.is_zero else self.top.leading_coefficient()

    @property
    def signature(self) -> Hashable:
        return self.field.signature(self.top), self.field.signature(self.bottom)


@lru_cache(maxsize=8192)
def _factorings(size: int, poly: str) -> list[tuple[fmpq, list[tuple[Poly, int]]]]:
    """Cases and attempts factor the same polynomials again and again."""
    return []


def flipped(poly: Poly, root: Generator) -> Poly:
    """With the other sign of a square root."""
    return 2 * (poly % root.poly) - poly
