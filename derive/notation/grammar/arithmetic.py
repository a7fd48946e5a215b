"""Sums, products written and implied, and quotients."""

from dataclasses import replace
from fractions import Fraction

from derive.language import Reason
from derive.notation.choices import Said
from derive.notation.grammar import angles, measures, numbers, operators, powers, vectors
from derive.notation.grammar.cursor import ONE_OPERAND, Cursor
from derive.notation.grammar.lookahead import at_bar, at_cross, at_times, function_here, integrand_ends, starts_factor
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import SPACE, TIGHT
from derive.notation.tree import (
    REMAINDER,
    Apply,
    Brackets,
    Call,
    Evaluated,
    Expr,
    Indexed,
    Measure,
    Name,
    Number,
    Opaque,
    Parallel,
    Polar,
    Product,
    Quotient,
    Signed,
    Span,
    Sum,
    name_of,
    product,
)
from derive.notation.vectors import is_vector, mentions_vector
from derive.notation.vocabulary import INFIX_WITHOUT_VALUE, TERM_SIGNS

_DIVIDES_ALL, _DIVIDES_FIRST = Reason("ways.divides_all"), Reason("ways.divides_first")


def expression(cursor: Cursor) -> Expr:
    start = last_start = cursor.at
    terms = [signed(cursor)]
    while True:
        if at_bar(cursor) or cursor.sees("mod"):
            has_own_bar = any(isinstance(node, Evaluated) for each in terms[:-1] for node in each.walk())
            if len(terms) > 1 and not has_own_bar and _takes_whole_sum(cursor):
                terms, last_start = [Sum(tuple(terms), span=cursor.since(start))], start
            if cursor.next().text == "mod":
                terms[-1] = Call("mod", (terms[-1], term(cursor)), span=cursor.since(last_start))
            else:
                terms[-1] = term(cursor, (last_start, operators.evaluated(cursor, terms[-1], last_start)))
        elif cursor.peek().kind == "sign" and cursor.take("rem"):
            return Opaque(REMAINDER, (terms[0], term(cursor)), span=cursor.since(start))
        elif cursor.peek().text in INFIX_WITHOUT_VALUE:
            what = Reason("opaque.operator", sign=cursor.next().text)
            return Opaque(what, (*terms, expression(cursor)), span=cursor.since(start))
        elif cursor.peek().text in TERM_SIGNS and not integrand_ends(cursor):
            last_start = cursor.at
            sign, operand = cursor.take_sign(), signed(cursor)
            terms.append(Signed(sign, operand, span=cursor.since(last_start)) if sign else operand)
            last_start += not sign
        else:
            return terms[0] if len(terms) == 1 else Sum(tuple(terms), span=cursor.since(start))


def _takes_whole_sum(cursor: Cursor) -> bool:
    if cursor.sees("mod"):
        return cursor.reading.choose(Reason("ways.mod_takes_sum"), Reason("ways.mod_takes_term"))
    closes = cursor.peek().opens is False
    return cursor.reading.choose(Reason("ways.bar_takes_sum"), Reason("ways.bar_takes_term"), first=closes)


def signed(cursor: Cursor) -> Expr:
    start = cursor.at
    sign = cursor.take_sign()
    if sign == "-" and cursor.take("-"):
        sign = None
    branches = [cursor.with_sign(sign, term(cursor), start)]
    while cursor.take("∥") or _takes_double_bar(cursor):
        branches.append(term(cursor))
    return branches[0] if len(branches) == 1 else Parallel(tuple(branches), span=cursor.since(start))


def _takes_double_bar(cursor: Cursor) -> bool:
    """After an operand, and outside any norm, ‖ joins branches in parallel."""
    return cursor.bars == 0 and (
        (cursor.peek().opens is None and cursor.take("‖")) or (cursor.peek(1).gap == TIGHT and cursor.take("|", "|"))
    )


def term(cursor: Cursor, begun: tuple[int, Expr] | None = None) -> Expr:
    """`begun` is a first factor that has been read already, with the place where it starts."""
    start = begun[0] if begun else cursor.at
    factors = run(cursor, begun)
    while not integrand_ends(cursor) or cursor.sees("/"):
        if at_cross(cursor) and any(
            left := _vectors_among(cursor, factors, are_before=True)
        ):  # It may be a cross product.
            cursor.next()
            following = signed_run(cursor)
            factors = _crossed(factors, left, following, _vectors_among(cursor, following))
        elif at_times(cursor) or (cursor.sees(".") and cursor.peek(1).kind != "end"):
            cursor.next()
            factors += signed_run(cursor)
        elif cursor.peek().text in ("/", "÷", ":"):
            factors = quotient(cursor, cursor.product(factors, start), start)
        else:
            break
    return cursor.product(factors, start)


def _vectors_among(cursor: Cursor, factors: list[Expr], *, are_before: bool = False) -> list[bool]:
    """Which of them may be vectors. Where none surely is, a name beside the × may be."""
    sure = [mentions_vector(factor, cursor.context.vectors) for factor in factors]
    formed = [is_vector(factor, cursor.context.vectors) for factor in factors]
    names = [isinstance(factor, Name) and (factor is factors[-1] or not are_before) for factor in factors]
    return formed if any(formed) else sure if any(sure) else names


def _crossed(left: list[Expr], on_left: list[bool], right: list[Expr], on_right: list[bool]) -> list[Expr]:
    """The factors, with those from the last vector before a × to the first one after it made one."""
    last, first = len(left) - 1 - on_left[::-1].index(True), on_right.index(True) if any(on_right) else 0
    one, other = (product(run, _span_of(run)) for run in (left[last:], right[: first + 1]))
    return [*left[:last], Product((one, other), cross=True, span=_span_of([one, other])), *right[first + 1 :]]


def _span_of(factors: list[Expr]) -> Span:
    return Span(factors[0].span.start, max(factor.span.end for factor in factors))


def quotient(cursor: Cursor, above: Expr, start: int) -> list[Expr]:
    """The quotient, and the factors after it that do not divide."""
    sign = cursor.next().text
    below_start = cursor.at
    colon = sign == ":" and cursor.peek().gap == TIGHT
    is_stated = cursor.reading.follows(ONE_OPERAND)
    if not is_stated:
        below = signed_run(cursor)
        divisor = cursor.product(below, below_start)
        if sign == ":" and cursor.take(":"):
            return [Opaque(Reason("opaque.ratio"), (above, divisor, term(cursor)), span=cursor.since(start))]
        if sign != "/" and not colon and cursor.sees("/") and cursor.peek().gap == TIGHT:  # 1/2 ÷ 1/4
            fraction, *rest = quotient(cursor, divisor, below_start)
            return [Quotient(above, fraction, colon, span=cursor.since(start)), *rest]
        if _divides_by_all(cursor, above, below, below_start):
            return [Quotient(above, divisor, colon, span=cursor.since(start))]
        cursor.at = below_start
    first = Quotient(above, powers.signed_factor(cursor), colon, span=cursor.since(start))
    if is_stated and starts_factor(cursor):
        cursor.reading.choose(_DIVIDES_FIRST, _DIVIDES_ALL, said=Said.ALWAYS)
    return run(cursor, (start, first))


def _divides_by_all(cursor: Cursor, above: Expr, below: list[Expr], below_start: int) -> bool:
    divisor = product(below)
    is_power_of_ten = isinstance(divisor, Number) and "*" in divisor.text
    may_be_unit_of_all = isinstance(divisor, Measure) and not any(isinstance(node, Measure) for node in above.walk())
    is_root = isinstance(divisor, Polar) and isinstance(divisor.modulus, Call) and divisor.modulus.function == "sqrt"
    if is_root and not any(isinstance(node, Polar) for node in above.walk()):  # 10/√2∠30°
        return cursor.reading.choose(_DIVIDES_ALL, _DIVIDES_FIRST, first=False, said=Said.ALWAYS)
    if len(below) == 1 and not is_power_of_ten and not may_be_unit_of_all:
        return True
    first, second = cursor.tokens[below_start : below_start + 2]
    is_fraction = isinstance(above, Number) and first.kind == "number" and not is_power_of_ten
    is_apart = second.gap >= SPACE or second.text in ("(", "\\frac")
    is_tight = not (is_fraction and (is_apart or isinstance(divisor, Measure)))
    return cursor.reading.choose(_DIVIDES_ALL, _DIVIDES_FIRST, first=is_tight, said=Said.ALWAYS)


def signed_run(cursor: Cursor) -> list[Expr]:
    start = cursor.at
    sign = cursor.take_sign()
    factors = run(cursor)
    if sign:
        factors[0] = cursor.with_sign(sign, factors[0], start, end=factors[0].span.end if factors[1:] else None)
    return factors


def run(cursor: Cursor, begun: tuple[int, Expr] | None = None) -> list[Expr]:
    """Factors side by side. A unit or an angle takes all those before it."""
    start, first = begun or (cursor.at, numbers.scientific(cursor))
    factors = [first]
    while not integrand_ends(cursor):
        last, end = factors[-1], cursor.at
        is_bracketed = cursor.sees("[")
        if spelt := _unit_after(cursor, last):
            if is_bracketed and isinstance(last, Name):  # α[dB/m] is the number of those units in α.
                factors[-1] = Indexed(last, spelt.text, span=cursor.extended(last))
            else:
                measure = spelt.of(cursor.product(factors, start, end), cursor.since(start))
                factors = [angles.subdivided(cursor, measure)]
        elif cursor.take("∠") or cursor.take("/", "_"):
            factors = [Polar(cursor.product(factors, start, end), angles.angle(cursor), span=cursor.since(start))]
        elif cursor.take("\\underline", "{", "/"):
            modulus, angle = cursor.product(factors, start, end), angles.angle(cursor)
            cursor.expect("}")
            factors = [Polar(modulus, angle, span=cursor.since(start))]
        elif isinstance(last, Number) and (power := measures.bare_prefix(cursor)):
            prefixed = replace(last, text=f"{last.text}*10^{power}", span=cursor.extended(last))
            factors[-1] = prefixed.scaled(Fraction(10) ** power)
        elif isinstance(last, Number) and _at_label(cursor):
            factors = [Measure(cursor.product(factors, start), cursor.next().text, span=cursor.since(start))]
        elif starts_factor(cursor):
            factors[-1:] = beside(cursor, last)
        else:
            break
    return factors


def _unit_after(cursor: Cursor, last: Expr) -> "measures.Spelt | None":
    token = cursor.peek()
    if token.kind == "end" or token.text in ("+", "-", ")", "}"):
        return None
    if isinstance(last, Measure) and last.text not in ("°", "%"):
        return None
    if token.kind == "word" and not token.upright and isinstance(last, Name) and token.text.isascii():
        return None
    is_number = all(name_of(node) in ("i", "j", "e") for node in last.walk() if isinstance(node, Name | Apply))
    return measures.unit(cursor, after_number=is_number, decimal=isinstance(last, Number) and last.decimals > 0)


def _at_label(cursor: Cursor) -> bool:
    """Text, or an upright word that is no unit, function or known name, as in `12 \\text{apples}`."""
    token, context = cursor.peek(), cursor.context
    if token.kind != "word" or not token.upright:
        return token.kind == "text"
    is_known = token.text in context.values or token.text in context.bare or function_here(cursor)
    return len(token.text) > 2 and not is_known and cursor.peek(1).kind == "end" and starts_factor(cursor)


def beside(cursor: Cursor, last: Expr) -> list[Expr]:
    """The last factor with the next one, or the mixed number that they make."""
    token, start = cursor.peek(), cursor.at
    is_next_measure = isinstance(last, Measure) and cursor.peek(1).upright  # 2 A 3 V
    may_follow = is_next_measure or cursor.sees("10", "^")
    if token.kind == "number" and isinstance(last, Number | Measure) and not may_follow:
        if numbers.whole(last) is None or cursor.peek(1).text != "/" or not cursor.peek(2).text.isdigit():
            raise Unreadable(Reason("grammar.two_numbers"), token.start)
        above, _, below = powers.factor(cursor), cursor.next(), powers.factor(cursor)
        return [_mixed(cursor, last, Quotient(above, below, span=cursor.since(start)))]
    factor = numbers.scientific(cursor)
    if vectors.is_written_out(last) and vectors.is_written_out(factor):
        return [Opaque(Reason("opaque.vectors_side_by_side"), (last, factor), span=cursor.extended(last))]
    if token.text == "\\frac" and numbers.whole(last) is not None and _is_proper(factor):
        ways = Reason("ways.mixed_number"), Reason("ways.number_times_fraction")
        if not token.tex or cursor.reading.choose(*ways, said=Said.ALWAYS):  # 2½ is never a product.
            return [_mixed(cursor, last, factor)]
    is_glyph = token.text == "\\frac" and token.end - token.start == 1
    if is_glyph and token.gap == TIGHT and cursor.tokens[start - 1].text.isdigit():
        raise Unreadable(Reason("grammar.two_numbers"), token.start)  # What √ or ² takes of 2¼ is not clear.
    return [last, factor]


def _is_proper(fraction: Expr) -> bool:
    if not isinstance(fraction, Quotient):
        return False
    above, below = numbers.whole(fraction.above), numbers.whole(fraction.below)
    return above is not None and below is not None and above < below


def _mixed(cursor: Cursor, whole: Expr, fraction: Expr) -> Expr:
    span = cursor.extended(whole)
    return Brackets(Sum((whole, fraction), span=span), span=span)
