"""A side that is a printed result, and whether a value rounds to its digits."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from derive.notation.tree import Constant, Measure, Node, Number

_SIGNS = ("-", "±", "∓", "()")


@dataclass(frozen=True)
class Printed:
    """The numbers of a result: its real and imaginary part, or its modulus and (in `angle`) its angle.

    `factor` is what the number multiplies, such as the π of `0.25π`.
    """

    real: Number | None = None
    imaginary: Number | None = None
    angle: Node | None = None
    factor: Node | None = None

    @property
    def numbers(self) -> list[Number]:
        return [number for number in (self.real, self.imaginary) if number]


def printed(tree: Node) -> Printed | None:
    """What is printed, if the side is no more than a number with its sign, j, angle and unit."""
    node = _peeled(tree)
    if isinstance(node, Number):
        return Printed(real=node)
    parts = [printed(part) for part in node.args] if node.kind in ("+", "*", "∠") else []
    if node.kind == "+" and len(parts) == 2 and (first := parts[0]) and (second := parts[1]):
        is_complex = len(first.numbers + second.numbers) == 2 and bool(first.real) != bool(second.real)
        if is_complex and not (first.angle or second.angle or first.factor or second.factor):
            return Printed(first.real or second.real, first.imaginary or second.imaginary)
    if node.kind == "∠" and parts[0] and parts[0] == Printed(real=parts[0].real):
        return Printed(real=parts[0].real, angle=node.args[1])
    if node.kind == "*" and len(parts) == 2 and bool(parts[0]) != bool(parts[1]):
        part, other = (parts[0], node.args[1]) if parts[0] else (parts[1], node.args[0])
        return _multiple(part.real, _peeled(other)) if part and part == Printed(real=part.real) else None
    return None


def in_last_unit(tree: Node) -> Node:
    """`1 h 30 min` as `90 min`, so that it is judged at its last digit. Any other tree stays as it is."""
    if tree.kind == "-":
        return replace(tree, operand=in_last_unit(tree.args[0]))
    terms = tree.bare.args if tree.kind == "()" and tree.bare.kind == "+" else ()
    parts = [
        (term.args[0], term.unit)
        for term in terms
        if isinstance(term, Measure) and term.unit and isinstance(term.args[0], Number)
    ]
    if not parts or len(parts) < len(terms):
        return tree
    last, least = parts[-1]
    ratios = [unit.scale / least.scale for _, unit in parts]
    if ratios[0] == 1 or any(
        unit != least.times(n) or not n.is_Integer for (_, unit), n in zip(parts, ratios, strict=True)
    ):
        return tree
    value = sum((number.value * int(n) for (number, _), n in zip(parts, ratios, strict=True)), Fraction(0))
    return replace(terms[-1], value=replace(last, value=value))


def _multiple(number: Number | None, other: Node) -> Printed | None:
    if other.kind == "constant" and other.text in "ij":
        return Printed(imaginary=number)
    is_exponential = other.kind == "^" and other.args[0] == Constant("e")
    if (is_exponential or other.text == "exp") and any(node.text in ("i", "j") for node in other.args[-1].walk()):
        return Printed(real=number, angle=other.args[-1])
    if number and number.decimals and other == Constant("π"):
        return Printed(real=number, factor=other)
    return None


def _peeled(node: Node) -> Node:
    while node.kind in _SIGNS or isinstance(node, Measure):
        node = node.args[0]
    return node


def rounds_to(true: Fraction, written: Fraction, place: Fraction) -> bool:
    """Whether `written` is `true` rounded, or cut off, at `place`."""
    is_cut_off = true * written >= 0 and 0 <= abs(true) - abs(written) < place
    return abs(true - written) <= place / 2 or is_cut_off


def coarse_place(number: Number) -> Fraction:
    """The place of the last digit that is no trailing zero of a whole number."""
    place = number.place
    while number.value and not number.decimals and number.value % (10 * place) == 0:
        place *= 10
    return place


def decimal_text(value: Fraction, digits: int) -> str:
    """Rounded to significant digits, without the zeros that an exact value would trail."""
    if not value:
        return "0"
    exponent = int((abs(value.numerator).bit_length() - value.denominator.bit_length()) * 0.30103) + 2
    while abs(value) < Fraction(10) ** exponent:
        exponent -= 1
    scaled = value / Fraction(10) ** (exponent - digits + 1)
    mantissa = str(Decimal(abs(round(scaled))))
    exponent += len(mantissa) - digits
    mantissa = mantissa.rstrip("0") if scaled.denominator == 1 else mantissa[:digits]
    sign = "-" * (value < 0)
    if -5 < exponent < max(digits, 7):
        return f"{sign}{Decimal(f'{mantissa}e{exponent - len(mantissa) + 1}'):f}"
    return f"{sign}{mantissa[0]}{'.' * (len(mantissa) > 1)}{mantissa[1:]}e{exponent}"
