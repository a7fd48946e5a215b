"""One case of one attempt at a proof: its generators, its facts, and the choices that set it apart."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from enum import Flag, auto
from math import gcd, lcm

from flint import fmpq

from derive.proof.prover.field import Field, Generator, Poly, Stuck, Value
from derive.proof.prover.oracle import Impossible, Oracle
from derive.proof.prover.signsets import POSITIVE, ZERO, Signs, side
from derive.proof.prover.work import Work


class Split(Flag):
    """What an attempt may take apart."""

    NONE = 0
    KINKS = auto()  # the sign inside Abs, Max or Piecewise, into cases
    PARTS = auto()  # a complex unknown, into its real and imaginary parts
    BRANCHES = auto()  # the sign under a root or a logarithm, into cases
    ALL = KINKS | PARTS | BRANCHES


@dataclass
class Plan:
    """What the cases of an attempt share. If one of them revises it, all start again.

    exp(x/2) and exp(x/3) must be powers of one generator, exp(x/6): 1/6 is then the unit of x.
    """

    splits: Split
    thorough: bool
    exact: bool = False  # Whether single points matter, as they do for a strict inequality.
    size: int = 24
    revised: bool = False
    units: dict[Hashable, fmpq] = field(default_factory=dict)
    _largest: dict[Hashable, fmpq] = field(default_factory=dict)

    def unit(self, name: Hashable, multiple: fmpq, most: int) -> fmpq:
        """A unit that divides `multiple`. It is the shared one, unless that would take over `most` of them."""
        multiple = abs(multiple)
        unit = self.units.setdefault(name, multiple)
        largest = max(self._largest.get(name, unit), multiple)
        finer = fmpq(gcd(int(unit.p), int(multiple.p)), lcm(int(unit.q), int(multiple.q)))
        if largest > most * finer:
            return multiple
        self._largest[name] = largest
        if finer != unit:
            self.units[name], self.revised = finer, True
        return finer


class Case:
    """Where the plan allows all splits, every generator but I is real. `wanted` holds those that it missed."""

    def __init__(self, plan: Plan, choices: tuple[int, ...], work: Work) -> None:
        self.plan = plan
        self.field = Field(plan.size, work)
        self.oracle = Oracle(self.field, plan.thorough)
        self.equations: list[Poly] = []
        self.others: list[tuple[int, ...]] = []
        self.wanted = Split.NONE
        self.residues: dict[Generator, tuple[int, int]] = {}
        self.half_turns: dict[Hashable, bool] = {}
        self.calls: dict[Hashable, list[tuple[Sequence[Value], Value]]] = {}
        self._choices = choices
        self._made: tuple[int, ...] = ()

    def adjoin(self, key: Hashable, generator: Generator, signs: Signs) -> Value:
        self.oracle.declare(self.field.adjoin(key, generator), signs)
        return self.field.of(generator.poly)

    def choose(self, options: Sequence[int]) -> int:
        """One of the options; the others are left to cases of their own."""
        if not options:
            raise Impossible
        if len(options) == 1:
            return options[0]
        if len(self._made) < len(self._choices):
            choice = self._choices[len(self._made)]
        else:
            choice = options[0]
            self.others += [(*self._made, other) for other in options[1:]]
        self._made += (choice,)
        return choice

    @property
    def has_chosen(self) -> bool:
        return bool(self._made)

    def may(self, split: Split) -> bool:
        """Whether the plan allows it. If not, a later attempt will."""
        self.wanted |= split & ~self.plan.splits
        return split in self.plan.splits

    def is_split(self, *values: Value) -> bool:
        """Whether real and imaginary parts can be told apart."""
        for each in (generator for value in values for generator in value.generators):
            if not each.real and each is not self.field.i:
                self.may(Split.PARTS if each.argument is None or not self.may(Split.PARTS) else Split.BRANCHES)
        return all(value.is_split for value in values)

    def side_of_factor(self, factor: Poly, split: Split) -> int | None:
        """The side of zero on which a real polynomial lies, or None if that is unknown and may not be chosen."""
        if not self.field.is_real(factor):
            return None
        if (known := side(self.oracle.of_poly(factor, strict=False))) or not self.may(split):
            return known
        if self.field.is_constant(factor):
            raise Stuck
        choice = self.choose([1, -1])
        self.oracle.assume(self.field.of(factor), self._around(factor, choice))
        self.oracle.settle()
        return choice

    def _around(self, factor: Poly, choice: int) -> Signs:
        """A zero may be left out only where it is an exception, which it need not be under an equation."""
        generic = not (self.plan.exact or self.equations) and not any(
            each.integer for each in self.field.generators(factor)
        )
        return frozenset({choice} if generic else {choice, 0})

    def side(self, value: Value) -> int | None:
        """Like `side_of_factor`, for functions that are continuous where the value is zero."""
        if not (self.is_split(value) and value.is_real):
            return None
        if (found := self.oracle.side(value)) or not self.may(Split.KINKS):
            return found
        found = 1
        for poly in (value.top, value.bottom):
            content, factors = self.field.factors(poly)
            found *= 1 if content > 0 else -1
            for factor, exponent in factors:
                found *= (self.side_of_factor(factor, Split.KINKS) or 1) if exponent % 2 else 1
        return found

    def sign(self, value: Value) -> int | None:
        """The exact sign, for functions that jump: zero is a case of its own."""
        signs = self.oracle.of(value)
        if len(signs) != 1 and not (self.is_split(value) and value.is_real and self.may(Split.KINKS)):
            return None
        choice = self.choose(sorted(signs, reverse=True))
        if len(signs) > 1:
            self.assume(value, frozenset({choice}))
            self.oracle.settle()
        return choice

    def assume(self, value: Value, signs: Signs) -> None:
        if signs == ZERO:
            parts = divmod(value.top, self.field.i.poly) if value.is_split else (value.top,)
            self.equations += [part for part in parts if not part.is_zero()]
            if value.is_real and len(value.top) < 4 and len(value.bottom) == 1:
                self.oracle.assume(value, POSITIVE | ZERO)
                self.oracle.assume(-value, POSITIVE | ZERO)
        elif value.is_real:
            self.oracle.assume(value, signs)
