"""A value that is written with its uncertainty, as `(2.4 ± 0.1) kg` is."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from derive.notation.chains import Side, read_sides
from derive.notation.grammar.cursor import Context
from derive.notation.tree import Brackets, Expr, Measure, Number, Power, Product, Signed, Sum, without_minus
from derive.working.forms import has_two_signs, key_of, names_in, nodes_of
from derive.working.lines import Line
from derive.working.printed import printed

_WIDEST = Fraction(1, 2)  # of an uncertainty, as a share of its value
_WIDEST_BARE = Fraction(1, 8)  # without a unit


class Spread(NamedTuple):
    """An uncertainty and the place of its last digit, each as a share of the central value."""

    share: Fraction
    place: Fraction


def spread_of(side: Side) -> Spread | None:
    """Of a side that stands for its central value, where both are in one unit that has no zero of its own."""
    if has_two_signs(side.usual) or all(token.text != "±" for token in side.tokens):
        return None
    nodes = list(nodes_of(read_sides([list(side.tokens)], Context())[0].usual))
    terms = next((node.terms for node in nodes if isinstance(node, Sum)), ())
    numbers = [shown.real for term in terms if (shown := printed(term)) and shown.real]
    units = {node.unit for node in nodes if isinstance(node, Measure) and node.unit}
    is_plain = len(units) < 2 and not any(unit.offset for unit in units) and all(x.text != "%" for x in side.tokens)
    if not (is_plain and len(numbers) == 2 and numbers[0].value):
        return None
    return Spread(numbers[1].value / numbers[0].value, numbers[1].place / numbers[0].value)


def tolerance_of(side: Side) -> Expr | None:
    """The 0.1 kg of `(2.4 ± 0.1) kg`."""
    spread, shown, tree = spread_of(side), printed(side.usual), side.usual
    if not (spread and shown and shown.real):
        return None
    size, place = (shown.real.value * each for each in spread)
    number = Number(f"{float(size):g}", size, place, shown.real.decimals)
    return replace(tree, value=number) if isinstance(tree, Measure) else number


def without_tolerance(tree: Expr) -> Expr | None:
    """The 2.4 kg of `(2.4 ± 0.1) kg` and of `2.4 ± 0.1 kg`."""
    match tree:
        case Measure(value=value) if middle := without_tolerance(value):
            return replace(tree, value=middle)
        case Brackets(inner=inner):
            return without_tolerance(inner)
        case Product(factors=(value, scale)) if middle := without_tolerance(value):
            return _times(middle, scale)
        case Sum(terms=(middle, Signed(sign="±", operand=spread))) if printed(middle) and printed(spread):
            is_shared = isinstance(spread, Measure) and not any(isinstance(node, Measure) for node in middle.walk())
            return replace(spread, value=middle) if isinstance(spread, Measure) and is_shared else middle
    return None


def _times(middle: Expr, scale: Expr) -> Expr | None:
    """The number times a power of ten, which may bring the unit."""
    match middle, scale:
        case _, Measure(value=power) if scaled := _times(middle, power):
            return replace(scale, value=scaled)
        case Signed(sign="-", operand=size), _ if scaled := _times(size, scale):
            return replace(middle, operand=scaled)
        case Number() as number, Number(value=value, place=place) if value == place:
            return number.scaled(value)
        case Number() as number, Power(base=Number(text="10"), exponent=exponent):
            size = without_minus(exponent)
            if isinstance(size, Number) and size.text.isdigit() and size.value < 100:
                return number.scaled(Fraction(10) ** (int(size.value) * (1 if size == exponent else -1)))
    return None


def with_central_value(sides: Sequence[Side], above: Line | None) -> tuple[Side, ...]:
    """A last side that is a measurement stands for its central value. The roots of an equation are none."""
    *others, last = sides
    middle = without_tolerance(last.usual) if last.usual and others else None
    if not middle or has_two_signs(*(side.usual for side in others)) or not _is_narrow(last.usual):
        return tuple(sides)
    name, may_be_roots = others[0].usual, len(others) == 1 and isinstance(last.usual, Sum)
    for chain in above.chains if above and may_be_roots else ():
        is_unknown = not names_in(name).isdisjoint(names_in(*chain.trees[bool(key_of(chain.trees[0])) :]))
        if is_unknown or (has_two_signs(*chain.trees) and chain.trees[0] == name):
            return tuple(sides)
    is_pair = any(mark in each for each in names_in(name) for mark in ("1,2", "1/2", "±"))
    return tuple(sides) if is_pair else (*others, last.reading_as(middle))


def _is_narrow(tree: Expr | None) -> bool:
    nodes = list(nodes_of(tree))
    value, spread = (printed(term) for term in next(node for node in nodes if isinstance(node, Sum)).children)
    if not (value and spread and value.real and spread.real and len(value.numbers + spread.numbers) == 2):
        return False
    units = [node.unit for node in nodes if isinstance(node, Measure)]
    has_digits = bool(units) or spread.real.decimals > 0 or value.real.figures > 2
    is_small = spread.real.value <= value.real.value * (_WIDEST if any(units) else _WIDEST_BARE)
    return has_digits and (is_small or len(set(units)) > 1)
