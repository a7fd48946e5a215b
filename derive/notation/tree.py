"""Expression trees. Two trees are equal when they are written alike, wherever they stand."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

import sympy as sp

from derive.language import Reason
from derive.quantities.spellings import Unit

Sign: TypeAlias = Literal["-", "±", "∓"]


class Span(NamedTuple):
    """Offsets in the text that was scanned. What is implied, like the 1 in `∫ dx`, has an empty span."""

    start: int
    end: int


NOWHERE = Span(-1, -1)


@dataclass(frozen=True, eq=False, repr=False)
class Node:
    """What all constructs share. Annotate with `Expr`, so that a `match` which forgets one of them is found."""

    span: Span = field(default=NOWHERE, kw_only=True)

    @property
    def children(self) -> "tuple[Expr, ...]":
        return ()

    def walk(self) -> "Iterator[Expr]":
        """This node and all below it, each before its children."""
        nodes: list[Expr] | None = self.__dict__.get("_nodes")
        if nodes is None:
            assert isinstance(self, Expr)
            nodes, stack = [], list[Expr]((self,))
            while stack:
                nodes.append(node := stack.pop())
                stack += node.children[::-1]
            self.__dict__["_nodes"] = nodes
        return iter(nodes)

    @property
    def names(self) -> frozenset[str]:
        """Those of its symbols and of the writer's own functions."""
        known: frozenset[str] | None = self.__dict__.get("_names")
        if known is None:
            named = (name_of(node) for node in self.walk() if isinstance(node, (Name, Apply)))
            known = self.__dict__["_names"] = frozenset(named)
        return known

    @property
    def bare(self) -> "Expr":
        """Without the brackets around it."""
        assert isinstance(self, Expr)
        return self.inner.bare if isinstance(self, Brackets) else self

    def _written(self) -> tuple[object, ...]:
        """The fields but the span."""
        return tuple(map(self.__dict__.__getitem__, self.__match_args__))

    def __repr__(self) -> str:
        """One for all classes, since each method that `dataclass` writes adds to the start-up."""
        return f"{type(self).__name__}({', '.join(map(repr, self._written()))})"

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is type(self) and self._written() == other._written())

    def __hash__(self) -> int:
        known: int | None = self.__dict__.get("_hash")
        if known is None:
            known = self.__dict__["_hash"] = hash((type(self), self._written()))
        return known

    def __getstate__(self) -> dict[str, object]:
        """Without what is kept for speed. The hash is another in each process."""
        return {name: value for name, value in self.__dict__.items() if name[0] != "_"}


@dataclass(frozen=True, eq=False, repr=False)
class Number(Node):
    """A written number; `place` is the worth of its last digit."""

    text: str
    value: Fraction
    place: Fraction = Fraction(1)
    decimals: int = 0
    goes_on: bool = False  # Dots stand for further digits.

    def __hash__(self) -> int:
        return hash(self.text)  # That of a fraction is slow.

    @property
    def figures(self) -> int:
        return len(str(int(self.value / self.place)))

    def scaled(self, factor: Fraction) -> "Number":
        return replace(self, value=self.value * factor, place=self.place * factor)


@dataclass(frozen=True, eq=False, repr=False)
class Name(Node):
    """A symbol with its accents, subscript and primes."""

    text: str

    def __eq__(self, other: object) -> bool:
        """No comparison is made more often."""
        return type(other) is Name and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)


@dataclass(frozen=True, eq=False, repr=False)
class Constant(Node):
    """π, e, i, j or ∞."""

    text: str


@dataclass(frozen=True, eq=False, repr=False)
class Exact(Node):
    """A value that was computed, not read."""

    value: sp.Expr


@dataclass(frozen=True, eq=False, repr=False)
class Measure(Node):
    """A value times the unit that `text` spells. `unit` is None for a word that is no known unit."""

    value: "Expr"
    text: str
    unit: Unit | None = None
    guessed: bool = False  # Its bare letters could be symbols instead.

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.value,)


@dataclass(frozen=True, eq=False, repr=False)
class Sum(Node):
    """A term that is subtracted is `Signed`."""

    terms: "tuple[Expr, ...]"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return self.terms


@dataclass(frozen=True, eq=False, repr=False)
class Product(Node):
    """`cross` says that it is written with × and may be a product of vectors."""

    factors: "tuple[Expr, ...]"
    cross: bool = False

    @property
    def children(self) -> "tuple[Expr, ...]":
        return self.factors


@dataclass(frozen=True, eq=False, repr=False)
class Parallel(Node):
    """`R_1 ∥ R_2`."""

    branches: "tuple[Expr, ...]"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return self.branches


@dataclass(frozen=True, eq=False, repr=False)
class Quotient(Node):
    """`colon` says that it is written like `3:15`, which may be a time of day."""

    above: "Expr"
    below: "Expr"
    colon: bool = False

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.above, self.below)


@dataclass(frozen=True, eq=False, repr=False)
class Power(Node):
    """A whole power of ten is a `Number` instead."""

    base: "Expr"
    exponent: "Expr"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.base, self.exponent)


@dataclass(frozen=True, eq=False, repr=False)
class Polar(Node):
    """`5∠30°`."""

    modulus: "Expr"
    angle: "Expr"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.modulus, self.angle)


@dataclass(frozen=True, eq=False, repr=False)
class Signed(Node):
    """A plus sign leaves no trace."""

    sign: Sign
    operand: "Expr"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.operand,)


@dataclass(frozen=True, eq=False, repr=False)
class Brackets(Node):
    """Written brackets, or what binds as tightly: TeX's braces around a sum, or a mixed number."""

    inner: "Expr"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.inner,)


@dataclass(frozen=True, eq=False, repr=False)
class Call(Node):
    """A known function. The base of a logarithm and the degree of a root come last."""

    function: str
    arguments: "tuple[Expr, ...]"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return self.arguments


@dataclass(frozen=True, eq=False, repr=False)
class Apply(Node):
    """The writer's own function. With no arguments it is the key of that function's definition."""

    name: str
    arguments: "tuple[Expr, ...]"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return self.arguments


@dataclass(frozen=True, eq=False, repr=False)
class Indexed(Node):
    """A bracket with a subscript, as in `(V/I)_{max}`, or a name with a unit, as in `α[dB/m]`."""

    base: "Expr"
    index: str

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.base,)


@dataclass(frozen=True, eq=False, repr=False)
class OneSided(Node):
    """A number approached from the `side` + or -."""

    value: "Expr"
    side: str

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.value,)


@dataclass(frozen=True, eq=False, repr=False)
class Derivative(Node):
    """The variable of `(x^2)'` equals `ANY`."""

    body: "Expr"
    variable: "Expr"
    order: "Expr"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.body, self.variable, self.order)


@dataclass(frozen=True, eq=False, repr=False)
class Integral(Node):
    """`bounds` is empty, or holds the lower and the upper one."""

    body: "Expr"
    variable: "Expr"
    bounds: "tuple[Expr, ...]" = ()

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.body, self.variable, *self.bounds)


@dataclass(frozen=True, eq=False, repr=False)
class Series(Node):
    """∑, or ∏ if `is_product`."""

    body: "Expr"
    variable: "Expr"
    low: "Expr"
    high: "Expr"
    is_product: bool = False

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.body, self.variable, self.low, self.high)


@dataclass(frozen=True, eq=False, repr=False)
class Limit(Node):
    """`side` is +, - or empty."""

    body: "Expr"
    variable: "Expr"
    point: "Expr"
    side: str = ""

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.body, self.variable, self.point)


@dataclass(frozen=True, eq=False, repr=False)
class Evaluated(Node):
    """`f|_{x=0}` has one point. `F|_a^b` has two, and a variable that equals `ANY` if nothing names it."""

    body: "Expr"
    variable: "Expr"
    points: "tuple[Expr, ...]"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.body, self.variable, *self.points)


@dataclass(frozen=True, eq=False, repr=False)
class Matrix(Node):
    """Its children are its entries, row by row."""

    rows: "tuple[tuple[Expr, ...], ...]"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return tuple(entry for row in self.rows for entry in row)


@dataclass(frozen=True, eq=False, repr=False)
class Vector(Node):
    """A tuple, which may be a point too. Its value is a column."""

    entries: "tuple[Expr, ...]"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return self.entries


@dataclass(frozen=True, eq=False, repr=False)
class Axis(Node):
    """The unit vector of a `coordinate`, which `text` spells."""

    text: str
    coordinate: str


@dataclass(frozen=True, eq=False, repr=False)
class Cases(Node):
    """The first value whose condition holds. A condition is a `Call` of "and", "or" or a sign such as <."""

    values: "tuple[Expr, ...]"
    conditions: "tuple[Expr, ...]"

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (*self.values, *self.conditions)


@dataclass(frozen=True, eq=False, repr=False)
class Entry(Node):
    """One entry of a tree whose value is a matrix, counted row by row from 0. It is made, not read."""

    matrix: "Expr"
    index: int

    @property
    def children(self) -> "tuple[Expr, ...]":
        return (self.matrix,)


@dataclass(frozen=True, eq=False, repr=False)
class Opaque(Node):
    """Notation that has a form but no value here, such as a contour integral."""

    what: Reason
    parts: "tuple[Expr, ...]" = ()

    @property
    def children(self) -> "tuple[Expr, ...]":
        return self.parts


Calculus: TypeAlias = Derivative | Integral | Series | Limit | Evaluated
Expr: TypeAlias = (
    Number
    | Name
    | Constant
    | Exact
    | Measure
    | Sum
    | Product
    | Parallel
    | Quotient
    | Power
    | Polar
    | Signed
    | Brackets
    | Call
    | Apply
    | Indexed
    | OneSided
    | Calculus
    | Matrix
    | Vector
    | Axis
    | Cases
    | Entry
    | Opaque
)

ONE = Number("1", Fraction(1))
ANY = Constant("?")
OTHERWISE = Call("and", ())
REMAINDER = Reason("opaque.remainder")
ELIDED = {sign: Reason("opaque.elided", sign=sign) for sign in "…?"}


def name_of(node: Expr) -> str:
    """The name of a symbol, a constant or the writer's own function. Any other node has none."""
    if isinstance(node, (Name, Constant)):
        return node.text
    return node.name if isinstance(node, Apply) else ""


def product(factors: list[Expr], span: Span = NOWHERE) -> Expr:
    return factors[0] if len(factors) == 1 else Product(tuple(factors), span=span)


def is_dots(node: Expr) -> bool:
    """With any signs before them."""
    return is_dots(node.operand) if isinstance(node, Signed) else isinstance(node, Opaque) and node.what == ELIDED["…"]


def without_minus(node: Expr) -> Expr:
    return node.operand if isinstance(node, Signed) and node.sign == "-" else node
