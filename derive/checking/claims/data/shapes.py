"""The numbers of `½·3·5²` matched to the names of `½mv²`, by the shape of the two."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction
from itertools import islice, permutations

from derive.notation.tree import (
    Call,
    Constant,
    Expr,
    Name,
    Number,
    Parallel,
    Power,
    Product,
    Quotient,
    Signed,
    Sum,
    without_minus,
)
from derive.working.forms import names_in
from derive.working.printed import printed

_MOST_FACTORS = 7
_MOST_STEPS = 4000
_HALF = Fraction(1, 2)


class Fit(Enum):
    """How a number stands to what is known of a name."""

    FREE = auto()  # Nothing is.
    SAME = auto()
    OPPOSITE = auto()  # but for its sign
    CONVERTED = auto()  # It may be the same in another unit.
    OTHER = auto()
    UNCLEAR = auto()


class Slip(Enum):
    NUMBER = auto()  # another number in the place of a datum
    TWICE = auto()  # two numbers for one name
    POWER = auto()
    FACTOR = auto()
    ROOT = auto()
    SIGN = auto()


@dataclass(frozen=True)
class Placed:
    """A number in the place of a name, or of a `power` of it that was worked out."""

    name: str
    number: Expr
    fit: Fit
    power: Fraction = Fraction(1)


@dataclass(frozen=True)
class Flaw:
    """`places` are those that it bears on, and `size` is the factor that was dropped."""

    slip: Slip
    places: tuple[Placed, ...] = ()
    size: float = 1


@dataclass(frozen=True)
class Match:
    places: tuple[Placed, ...] = ()
    flaws: tuple[Flaw, ...] = ()

    @property
    def rank(self) -> tuple[int, int]:
        """The best has the fewest flaws, and then the most numbers that are known to be in their places."""
        return len(self.flaws), -sum(place.fit is Fit.SAME for place in self.places)

    def __add__(self, other: "Match") -> "Match":
        return Match(self.places + other.places, self.flaws + other.flaws)


Factor = tuple[Expr, Fraction]


class Matcher:
    """`fit` compares a number with a power of a name, and `size` gives the value of a tree without names."""

    def __init__(self, fit: Callable[[str, Expr, Fraction], Fit], size: Callable[[Expr], float]) -> None:
        self._fit, self._size, self._steps = fit, size, 0

    def matches(self, formula: Expr, numbers: Expr) -> list[Match]:
        """Those with one flaw at most, the best first. There are none if the search was cut short."""
        found = list(self._match(formula, numbers))
        if isinstance(root := formula.bare, Call) and root.function == "sqrt" and not _has_root(numbers):
            inside = self._match(root.arguments[0], numbers)
            found += [each + Match(flaws=(Flaw(Slip.ROOT, each.places),)) for each in inside]
        found = [each for each in map(self._with_clashes, found) if len(each.flaws) < 2]
        found.sort(key=lambda each: each.rank)
        return found if self._steps < _MOST_STEPS else []

    def _with_clashes(self, match: Match) -> Match:
        firsts: dict[str, tuple[Placed, float]] = {}
        for place in (each for each in match.places if each.fit is Fit.FREE):
            size = self._size(place.number)
            size = size if place.power == 1 else abs(size) ** float(1 / place.power)
            first, other = firsts.setdefault(place.name, (place, size))
            if not math.isclose(other, size):
                # One that was rounded, or is in another unit, rules the match out and is no slip.
                is_unclear = not other or is_decades(abs(size / other), 0.01) or first.power != place.power
                match += Match(flaws=(Flaw(Slip.TWICE, (first, place)),) * (1 + is_unclear))
        return match

    def _match(self, formula: Expr, numbers: Expr) -> Iterator[Match]:
        formula, numbers = formula.bare, numbers.bare
        if isinstance(formula, Name) and not printed(numbers) and not isinstance(numbers, Signed):
            yield from self._base(formula, numbers)
            return
        (sign, wanted), (written_sign, written) = _factors(formula), _factors(numbers)
        named = [each for each in wanted if names_in(each[0])]
        if len(written) > _MOST_FACTORS:
            return
        literals = [each for each in wanted if each not in named]
        for chosen in permutations(range(len(written)), len(named)):
            pairs = [(one, written[index]) for one, index in zip(named, chosen, strict=True)]
            if all((one[1] > 0) == (other[1] > 0) for one, other in pairs) and self._steps < _MOST_STEPS:
                rest = [each for index, each in enumerate(written) if index not in chosen]
                for match in self._all([lambda pair=pair: self._factor(*pair) for pair in pairs]):
                    yield from self._completed(match, literals, rest, written, is_turned=sign != written_sign)

    def _all(self, parts: Sequence[Callable[[], Iterator[Match]]]) -> Iterator[Match]:
        self._steps += 1
        if not parts:
            yield Match()
            return
        for first in islice(parts[0](), _MOST_STEPS if self._steps < _MOST_STEPS else 0):
            yield from (both for rest in self._all(parts[1:]) if len((both := first + rest).flaws) < 2)

    def _completed(
        self, match: Match, literals: list[Factor], rest: list[Factor], written: list[Factor], *, is_turned: bool
    ) -> Iterator[Match]:
        """The numbers that are left must make up the formula's own, and the signs must agree."""
        opposite = sum(place.fit is Fit.OPPOSITE and place.power.numerator % 2 for place in match.places)
        match = replace(match, places=tuple(_settled(place) for place in match.places))
        if is_turned != opposite % 2:
            match += Match(flaws=(Flaw(Slip.SIGN, match.places),))
        if len({power > 0 for _, power in rest}) > len({power > 0 for _, power in literals} or {True}):
            return  # What cancels is not the formula's.
        ratio = self._product(literals) / (self._product(rest) or math.nan)
        if abs(ratio - 1) < 0.002 or (self._product(literals) == 0 == self._product(rest)):
            yield match
        elif ratio > 0:
            for literal in literals:
                size, own = self._product([literal]), self._size(literal[0])
                is_there = any(is_decades(self._size(base) / own) for base, _ in written) if own else True
                if math.isclose(ratio, size, rel_tol=0.002) and not is_there:
                    yield match + Match(flaws=(Flaw(Slip.FACTOR, match.places, size),))
                    return

    def _product(self, factors: list[Factor]) -> float:
        sizes = ((self._size(base), float(power)) for base, power in factors)
        return math.prod(size**power if size > 0 else size for size, power in sizes)

    def _factor(self, wanted: Factor, written: Factor) -> Iterator[Match]:
        (base, power), (number, written_power) = wanted, written
        if power == written_power:
            yield from self._base(base, number, power)
        elif isinstance(base, Name) and printed(number):
            raised = self._fit(base.text, number, power / written_power)
            if raised in (Fit.SAME, Fit.FREE):
                yield Match((Placed(base.text, number, raised, power / written_power),))
            is_power = abs(power) > 1 and written_power.denominator == 1
            if (
                is_power
                and raised is not Fit.SAME
                and (fit := self._fit(base.text, number, Fraction(1))) is not Fit.OTHER
            ):
                places = (Placed(base.text, number, fit),)
                yield from (
                    [Match(places, (Flaw(Slip.POWER, places),))] if fit not in (Fit.UNCLEAR, Fit.CONVERTED) else []
                )

    def _base(self, base: Expr, number: Expr, power: Fraction = Fraction(1)) -> Iterator[Match]:
        if isinstance(base, Name):
            fit = self._fit(base.text, number, Fraction(1))
            place = Placed(base.text, number, Fit.SAME if fit is Fit.OPPOSITE and not power.numerator % 2 else fit)
            if fit is Fit.OTHER and printed(number):
                yield Match((place,), (Flaw(Slip.NUMBER, (place,)),))
            elif fit not in (Fit.OTHER, Fit.UNCLEAR):
                yield Match((place,))
            return
        ours, theirs = base.children, number.children
        is_alike = type(base) is type(number) and 0 < len(ours) == len(theirs) <= _MOST_FACTORS
        if isinstance(base, Call) and isinstance(number, Call):
            is_alike &= base.function == number.function
        if is_alike and isinstance(base, Sum | Parallel | Call | Power):
            for order in permutations(theirs) if isinstance(base, Sum | Parallel) and len(ours) < 5 else [theirs]:
                yield from self._all([lambda pair=pair: self._match(*pair) for pair in zip(ours, order, strict=True)])


def _settled(place: Placed) -> Placed:
    return replace(place, fit=Fit.SAME) if place.fit is Fit.OPPOSITE else place


def is_decades(ratio: float, tolerance: float = 0.002) -> bool:
    """Whether it is a power of ten."""
    return 0 < ratio < math.inf and abs(math.log10(ratio) - round(math.log10(ratio))) < tolerance


def _has_root(tree: Expr) -> bool:
    return any(isinstance(node, Call) or (isinstance(node, Power) and not _whole(node)) for node in tree.walk())


def _whole(power: Power) -> bool:
    return isinstance(exponent := without_minus(power.exponent.bare), Number) and exponent.value.denominator == 1


def _factors(tree: Expr, power: Fraction = Fraction(1)) -> tuple[bool, list[Factor]]:
    """Whether it has a minus, and its factors with their powers. A number in brackets keeps its own sign."""
    inner = tree.bare
    parts: list[tuple[Expr, Fraction]]
    match inner:
        case Signed("-", operand) if power.denominator == 1 and not (inner is not tree and printed(inner)):
            is_negative, factors = _factors(operand, power)
            return is_negative != bool(power % 2), factors
        case Product(factors):
            parts = [(each, power) for each in factors]
        case Quotient(above, below):
            is_one = isinstance(above, Number) and above.text == "1"
            parts = [(above, power), (below, -power)][is_one:]
        case Power(base, exponent) if isinstance(size := without_minus(exponent.bare), Number) and size.value:
            if base == Constant("e"):
                return False, [(inner, power)]
            parts = [(base, power * size.value * (1 if size is exponent.bare else -1))]
        case Call("sqrt", (radicand,)):
            parts = [(radicand, power * _HALF)]
        case _:
            return False, [(inner, power)]
    found = [_factors(*part) for part in parts]
    return bool(sum(sign for sign, _ in found) % 2), [each for _, factors in found for each in factors]
