"""A side that is a printed result, and its parts."""

from dataclasses import dataclass, replace
from fractions import Fraction

from derive.notation.tree import Brackets, Call, Constant, Expr, Measure, Number, Polar, Power, Product, Signed, Sum

_IMAGINARY = (Constant("i"), Constant("j"))


@dataclass(frozen=True)
class Printed:
    """The numbers of a result: its real and imaginary part, or its modulus and (in `angle`) its angle.

    `factor` is what the number multiplies, such as the π of `0.25π`.
    """

    real: Number | None = None
    imaginary: Number | None = None
    angle: Expr | None = None
    factor: Expr | None = None

    @property
    def numbers(self) -> list[Number]:
        return [number for number in (self.real, self.imaginary) if number]


def printed(tree: Expr | None) -> Printed | None:
    """What is printed, if the side is no more than a number with its sign, j, angle and unit."""
    match tree and _peeled(tree):
        case Number() as number:
            return Printed(real=number)
        case Sum(terms=(one, other)) if (first := printed(one)) and (second := printed(other)):
            is_complex = len(first.numbers + second.numbers) == 2 and bool(first.real) != bool(second.real)
            if is_complex and not (first.angle or second.angle or first.factor or second.factor):
                return Printed(first.real or second.real, first.imaginary or second.imaginary)
        case Polar(modulus=modulus, angle=angle) if size := _plain(modulus):
            return Printed(real=size, angle=angle)
        case Product(factors=(one, other)):
            for factor, rest in ((one, other), (other, one)):
                if (size := _plain(factor)) and not printed(rest):
                    return _multiple(size, _peeled(rest))
    return None


def figures(size: float) -> int:
    """Without the zeros at its end."""
    return len(f"{abs(size):.9e}".partition("e")[0].replace(".", "").rstrip("0"))


def in_last_unit(tree: Expr) -> Expr:
    """`1 h 30 min` as `90 min`, so that it is judged at its last digit. Any other tree stays as it is."""
    if isinstance(tree, Signed) and tree.sign == "-":
        return replace(tree, operand=in_last_unit(tree.operand))
    terms = tree.bare.terms if isinstance(tree, Brackets) and isinstance(tree.bare, Sum) else ()
    parts = [
        (term, term.value, term.unit)
        for term in terms
        if isinstance(term, Measure) and term.unit and isinstance(term.value, Number)
    ]
    if not parts or len(parts) < len(terms):
        return tree
    measure, last, least = parts[-1]
    ratios = [unit.scale / least.scale for *_, unit in parts]
    if ratios[0] == 1 or any(
        unit != least.times(n) or not n.is_Integer for (*_, unit), n in zip(parts, ratios, strict=True)
    ):
        return tree
    value = sum((number.value * int(n) for (_, number, _), n in zip(parts, ratios, strict=True)), Fraction(0))
    return replace(measure, value=replace(last, value=value))


def _plain(tree: Expr) -> Number | None:
    node = _peeled(tree)
    return node if isinstance(node, Number) else None


def _multiple(number: Number, other: Expr) -> Printed | None:
    match other:
        case Constant(text="i" | "j"):
            return Printed(imaginary=number)
        case Constant(text="π") if number.decimals:
            return Printed(real=number, factor=other)
        case Power(base=Constant(text="e"), exponent=angle) | Call(function="exp", arguments=(angle,)):
            return Printed(real=number, angle=angle) if any(node in _IMAGINARY for node in angle.walk()) else None
    return None


def _peeled(node: Expr) -> Expr:
    while isinstance(node, Signed | Brackets | Measure):
        node = node.children[0]
    return node
