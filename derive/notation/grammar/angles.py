"""Angles, and measures that go on in smaller units."""

from derive.language import Reason
from derive.notation.choices import Said
from derive.notation.grammar import numbers, powers
from derive.notation.grammar.cursor import Cursor
from derive.notation.grammar.measures import Spelt, unit
from derive.notation.tree import Brackets, Expr, Measure, Number, Product, Quotient, Sum, without_minus
from derive.quantities.units import parse_unit

_DEGREE = Spelt(parse_unit("°"), "°")


def angle(cursor: Cursor, *, bare_degrees: bool = True) -> Expr:
    """What follows ∠ or e^j. After ∠ a bare number is likely in degrees."""
    start = cursor.at
    value = powers.signed_factor(cursor)
    while cursor.sees("π") or (cursor.sees("/") and any(each.text == "π" for each in cursor.tokens[start : cursor.at])):
        if cursor.take("/"):
            value = Quotient(value, powers.factor(cursor), span=cursor.since(start))
        else:
            value = Product((value, powers.factor(cursor)), span=cursor.since(start))
    if spelt := angle_unit(cursor):
        return spelt.of(value, cursor.since(start))
    is_plain = bare_degrees and all(
        isinstance(node, Number | Sum | Brackets) or without_minus(node) is not node for node in value.walk()
    )
    if is_plain and cursor.reading.choose(Reason("ways.degrees"), Reason("ways.radians"), said=Said.ALWAYS):
        return _DEGREE.of(value, value.span)
    return value


def angle_unit(cursor: Cursor) -> Spelt | None:
    if cursor.take("°") or cursor.take_raised_degree():
        return _DEGREE
    if cursor.peek().text in ("deg", "degrees", "rad", "рад", "rev", "turn", "turns") and not cursor.context.identities:
        return Spelt(parse_unit(cursor.peek().text), cursor.next().text)
    return None


def subdivided(cursor: Cursor, measure: Measure) -> Expr:
    """`30°15'` and `1 h 30 min` are sums."""
    parts = [measure]
    while cursor.peek().kind == "number" and isinstance(measure.value, Number) and measure.unit:
        start, number = cursor.at, numbers.number(cursor)
        if measure.text == "°" and cursor.peek().text in ("'", '"', "″"):
            is_seconds = cursor.next().text != "'" or cursor.take("'")
            fraction = Spelt(_DEGREE.unit.times("1/3600" if is_seconds else "1/60"), "″" if is_seconds else "′")
            parts.append(fraction.of(number, cursor.since(start)))
            continue
        spelt = unit(cursor, after_number=True, decimal=True)
        if not spelt or spelt.unit.dimension != measure.unit.dimension or spelt.unit.scale == measure.unit.scale:
            cursor.at = start
            break
        parts.append(spelt.of(number, cursor.since(start)))
    if len(parts) == 1:
        return measure
    span = cursor.extended(measure)
    return Brackets(Sum(tuple(parts), span=span), span=span)
