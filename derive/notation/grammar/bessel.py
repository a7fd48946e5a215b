"""Bessel functions whose order is a formula, as in `J_{-1/2}(x)` and `K'_{ν+1}(z)`."""

from fractions import Fraction

from derive.language import Reason
from derive.notation.grammar import applications, brackets, primaries
from derive.notation.grammar.cursor import Cursor
from derive.notation.tree import Call, Expr, Number
from derive.notation.vocabulary import words

_LETTERS = words("J Y I K")
_IN_FORMULAS = words(r"+ - / \frac")


def bessel_call(cursor: Cursor) -> Expr | None:
    """None where none stands. Currents have such letters too, so outside identities only J is usually one."""
    start, letter = cursor.at, cursor.peek()
    if letter.text not in _LETTERS or letter.upright or not (order := _order_ahead(cursor)):
        return None
    if not cursor.context.identities:
        is_formula = len(order) > 3 and not _IN_FORMULAS.isdisjoint(order)
        name = f"{letter.text}_{''.join(order[1:-1])}"
        ways = Reason("ways.bessel_function", name=name), Reason("ways.any_function", name=name)
        if (
            not is_formula
            or name in cursor.context.functions
            or not cursor.reading.choose(*ways, first=letter.text == "J")
        ):
            return None
    cursor.next()
    orders: list[Expr] = []
    times: Expr | None = None
    primes = 0
    while not cursor.sees("("):
        if cursor.take("'"):
            primes += 1
        elif cursor.next().text == "_":
            orders.append(primaries.atom(cursor))
        else:
            times = primaries.atom(cursor).bare
    argument = brackets.bracketed(cursor)[0]
    name, span = f"bessel{letter.text.lower()}", cursor.since(start)
    if not (times := Number(str(primes), Fraction(primes), span=span) if primes else times):
        return Call(name, (orders[0], argument), span=span)
    return applications.derivative_at(Call(name, (orders[0], argument), span=span), times)


def _order_ahead(cursor: Cursor) -> list[str]:
    """The tokens of the subscript, if only that and primes or a `^{(n)}` stand between the letter and a bracket."""
    order: list[str] = []
    ahead, marks = 1, set()
    while (mark := cursor.peek(ahead).text) in ("_", "'", "^") and (mark == "'" or mark not in marks):
        script = [] if mark == "'" else [token.text for token in cursor.group(ahead + 1)]
        if mark == "^" and (script[:2] != ["{", "("] or script[-2:] != [")", "}"]):
            return []
        order = script if mark == "_" else order
        marks.add(mark)
        ahead += 1 + len(script)
    is_plain = not {",", "'"} & set(order) and not {"'", "^"} <= marks
    return order if mark == "(" and is_plain and all(token.text != "," for token in cursor.group(ahead)) else []
