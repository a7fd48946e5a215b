"""Known functions and their arguments, bracketed or not."""

import re
from dataclasses import replace
from fractions import Fraction

from derive.language import Reason
from derive.notation.choices import Said
from derive.notation.grammar import angles, arithmetic, brackets, numbers, powers, primaries
from derive.notation.grammar.cursor import ONE_OPERAND, Cursor
from derive.notation.grammar.lookahead import (
    BIG_OPERATORS,
    at_closing_differential,
    at_leibniz_fraction,
    function_here,
    integrand_ends,
    starts_factor,
)
from derive.notation.letters import COEFFICIENTS
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import SPACE, TIGHT
from derive.notation.tree import (
    ONE,
    Call,
    Constant,
    Derivative,
    Evaluated,
    Expr,
    Integral,
    Limit,
    Name,
    Number,
    Opaque,
    Power,
    Quotient,
    Series,
    Signed,
    Span,
    name_of,
)
from derive.notation.vocabulary import INVERSES, words

_SEVERAL_ARGUMENTS = words(
    "max min gcd lcm binomial atan2 pow diff integrate sum product limit besselj bessely besseli besselk"
)
_ARITIES = {
    "binomial": (2,),
    "atan2": (2,),
    "pow": (2,),
    "root": (2,),
    "log": (1, 2),
    "lg": (1, 2),
    **{f"bessel{kind}": (2,) for kind in "jyik"},
}
_OPERATORS = {"diff": tuple(range(2, 10)), "integrate": (2, 4), "sum": (4,), "product": (4,), "limit": (3,)}


def function(cursor: Cursor, name: str) -> Expr:
    start, word = cursor.at, cursor.next()
    base: Expr | None = None
    power: Expr | None = None
    if cursor.peek().text in ("10", "2") and cursor.peek().gap == TIGHT and not word.tex and cursor.peek(1).text == "(":
        if name == "log":
            base = numbers.number(cursor)
        elif name == "atan" and cursor.take("2"):
            name = "atan2"
    times = _derivative_order(cursor)
    while cursor.peek().text in ("_", "^"):
        if cursor.next().text == "^":
            power = script(cursor)
        elif name == "log":
            base = script(cursor)
        elif name in ("max", "min"):
            what = Reason("opaque.extreme_over", function=name, range=cursor.spell_group())
            return Opaque(what, (arithmetic.term(cursor),), span=cursor.since(start))
        else:
            raise Unreadable(Reason("grammar.no_subscript", function=word.text), word.start)
    if name == "exp" and power is not None and not times and not starts_factor(cursor):
        return Call(name, (power,), span=cursor.since(start))  # \exp^{x}, written like e^{x}
    if power is not None and power.bare == Signed("-", ONE):
        if name not in INVERSES:
            raise Unreadable(Reason("grammar.inverse_or_reciprocal", function=word.text), word.start)
        name, power = INVERSES[name], None
    if name == "sqrt" and cursor.sees("[") and cursor.peek(len(cursor.group())).text in ("{", "("):
        name, base = "root", brackets.bracketed(cursor)[0]
    found, span = arguments(cursor, name), cursor.since(start)
    value = applied(name, [*found, base] if base else found, span, word.start)
    if times:
        unknown = Opaque(Reason("opaque.operator", sign=f"{word.text}'"), tuple(found), span=span)
        value = derivative_at(value, times) if isinstance(value, Call) and len(value.arguments) == 1 else unknown
    return Power(value, power, span=span) if power else value


def _derivative_order(cursor: Cursor) -> Expr | None:
    """The primes of `\\sin'(x)`, or the n of `\\sin^{(n)}(x)`."""
    start = cursor.at
    if cursor.sees("^", "{", "(") and len(cursor.group(2)) + 2 == len(cursor.group(1)) and cursor.peek(3).text != "-":
        cursor.next()
        return primaries.atom(cursor).bare
    while cursor.take("'"):
        pass
    return (
        Number(str(cursor.at - start), Fraction(cursor.at - start), span=cursor.since(start))
        if cursor.at > start
        else None
    )


def derivative_at(call: Call, times: Expr) -> Expr:
    """That of a function in its last argument, at the value which the argument has."""
    taken = {name_of(node) for node in call.walk()}
    variable = Name(next((each for each in "xtuξ" if each not in taken), "ξ_0"), span=call.span)
    body = replace(call, arguments=(*call.arguments[:-1], variable))
    return Evaluated(Derivative(body, variable, times, span=call.span), variable, call.arguments[-1:], span=call.span)


def script(cursor: Cursor) -> Expr:
    token = cursor.peek()
    if token.kind == "number" and token.tex and token.text.isdigit() and token.text != "10":
        cursor.split()  # \sin^22x
    return primaries.atom(cursor)


def arguments(cursor: Cursor, name: str) -> list[Expr]:
    if not _at_argument_bracket(cursor, name):
        if not cursor.reading.follows(ONE_OPERAND):
            return [loose_argument(cursor)]
        return [primaries.primary(cursor) if function_here(cursor) else primaries.atom(cursor)]
    parts = name in _SEVERAL_ARGUMENTS
    if name in ("log", "lg") and any(token.kind == "number" and "," in token.text for token in cursor.group()):
        last = cursor.group()[-2].text
        is_base = not cursor.peek().tex and "," in last and not re.match("0,", last)
        parts = cursor.reading.choose(Reason("ways.comma_parts_base"), Reason("ways.comma_in_log"), first=is_base)
    return brackets.listed(cursor) if parts else brackets.bracketed(cursor)


def _at_argument_bracket(cursor: Cursor, name: str) -> bool:
    if cursor.peek().text not in ("(", "[", "\\{", "{"):
        return False
    group = cursor.group()
    following = cursor.peek(len(group))
    # Brackets around one symbol only mark the call, so ln(x)^2 has one reading.
    may_group = len(group) > 3 and not cursor.context.identities
    is_raised_log = following.text == "^" and name in ("ln", "log", "lg") and may_group
    is_sum = any(token.text in ("+", "-") for token in group[2:])
    if cursor.sees("{") or not following.tex or not (is_sum or is_raised_log):
        return True
    if following.text == "^":
        return cursor.reading.choose(Reason("ways.raises_function"), Reason("ways.raises_argument"))
    if (following.kind == "word" and not following.upright) or following.text == "\\frac":
        ways = Reason("ways.ends_with_bracket"), Reason("ways.runs_past_bracket")
        return cursor.reading.choose(*ways, said=Said.IF_UNCHECKED)
    return True


def loose_argument(cursor: Cursor) -> Expr:
    """An argument without brackets runs to the next operator or function: `\\tan\\beta l`."""
    start, factors = cursor.at, [powers.signed_factor(cursor)]
    while not integrand_ends(cursor):
        so_far = cursor.product(factors, start)
        if spelt := angles.angle_unit(cursor):
            return angles.subdivided(cursor, spelt.of(so_far, cursor.since(start)))
        if cursor.peek().text in ("*", "/") and _continues_argument(cursor, 1):
            has_pi = any(name_of(node) == "π" for node in so_far.walk())
            is_usual = has_pi and (cursor.sees("/") or name_of(factors[-1]) == "π")
            ways = Reason("ways.runs_past_sign"), Reason("ways.ends_at_sign")
            if not cursor.reading.choose(*ways, first=is_usual, said=Said.IF_UNCHECKED):
                break
            if cursor.next().text == "/":
                factors = [Quotient(so_far, powers.factor(cursor), span=cursor.since(start))]
            else:
                factors.append(powers.factor(cursor))
        elif _continues_argument(cursor, 0) and _extends(cursor, factors[-1]):
            factors.append(powers.factor(cursor))
        else:
            break
    return cursor.product(factors, start)


def _continues_argument(cursor: Cursor, ahead: int) -> bool:
    cursor.at += ahead
    token = cursor.peek()
    goes_on = starts_factor(cursor) and not (
        token.text in BIG_OPERATORS
        or (token.upright and token.text not in ("j", "i"))
        or token.text == "…"
        or _at_vector(cursor)
        or cursor.sees("e", "^")
        or function_here(cursor)
        or at_leibniz_fraction(cursor)
        or at_closing_differential(cursor)
    )
    cursor.at -= ahead
    return goes_on


def _at_vector(cursor: Cursor) -> bool:
    """The unit vector of cos t x̂ is outside the cosine, though the estimate of sin 2θ̂ is inside."""
    if cursor.peek().text not in ("\\hat", "\\vec", "\\mathbf"):
        return cursor.peek().text == "\\begin"
    letter = next((token.text for token in cursor.tokens[cursor.at :] if token.kind == "word"), "")
    return letter.isascii() or cursor.peek(-1).kind != "number"


def _extends(cursor: Cursor, last: Expr) -> bool:
    token = cursor.peek()
    is_glued = token.kind == "word" and token.gap < SPACE
    if isinstance(last, Number) and is_glued:
        return True
    is_coefficient = token.gap < SPACE if isinstance(last, Number) else name_of(last) in COEFFICIENTS
    ways = Reason("ways.argument_is_product"), Reason("ways.argument_is_factor")
    return cursor.reading.choose(*ways, first=is_glued or is_coefficient, said=Said.IF_UNCHECKED)


def applied(name: str, given: list[Expr], span: Span, at: int) -> Expr:
    """The tree of a function with these arguments. An error in them is reported `at` that offset."""
    counts = _ARITIES.get(name) or _OPERATORS.get(name) or (range(1, 100) if name in _SEVERAL_ARGUMENTS else (1,))
    if len(given) not in counts:
        raise Unreadable(Reason("grammar.argument_count", function=name, count=len(given)), at)
    if name in ("max", "min") and len(given) == 1:
        return Opaque(Reason("opaque.maximum") if name == "max" else Reason("opaque.minimum"), tuple(given), span=span)
    if name not in _OPERATORS:
        return Call(name, tuple(given), span=span)
    body, variable, *rest = given
    if not isinstance(variable, Name | Constant):
        raise Unreadable(Reason("grammar.needs_variable", function=name), at)
    match name:
        case "diff":
            return _derivative(body, given[1:], span)
        case "integrate":
            return Integral(body, variable, tuple(rest), span=span)
        case "limit":
            return Limit(body, variable, rest[0], span=span)
    return Series(body, variable, rest[0], rest[1], name == "product", span=span)


def _derivative(body: Expr, rest: list[Expr], span: Span) -> Expr:
    """`diff(f, x, 2, y)`: each variable may have its order after it."""
    while rest:
        variable = rest.pop(0)
        has_order = rest and isinstance(rest[0], Number)
        order = rest.pop(0) if has_order else replace(ONE, span=Span(variable.span.end, variable.span.end))
        body = Derivative(body, variable, order, span=span)
    return body
