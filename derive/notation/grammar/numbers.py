"""Numbers of several tokens: `3·10^8`, `0.1(6)`, `0xFF`, `4k7`, `1011_2`."""

import re
from dataclasses import replace
from fractions import Fraction

from derive.language import Reason
from derive.notation.choices import Said
from derive.notation.grammar import powers
from derive.notation.grammar.cursor import Cursor
from derive.notation.grammar.lookahead import at_times
from derive.notation.tokens.numerals import read_number
from derive.notation.tokens.scanner import SPACE, TIGHT
from derive.notation.tree import Expr, Number, Quotient, Span
from derive.notation.vocabulary import words

_PREFIXED = re.compile(r"0x[0-9a-fA-F]{2,64}|0b[01]{2,256}")
_CODE_PREFIXES = {"R": 0, "k": 3, "K": 3, "M": 6, "u": -6, "μ": -6, "n": -9, "p": -12}
_E24 = words("10 11 12 13 15 16 18 20 22 24 27 30 33 36 39 43 47 51 56 62 68 75 82 91")  # the usual values of parts
# A bar over the period, or dots over its first and last digit, with a blank after each token.
_MARKED_PERIOD = re.compile(r"\\dot (\{ \d \} (\d+ )?|\d+ )\\dot (\{ \d \} |\d )|\\(bar|dot) (\{ \d+ \} |\d )")
_BASES = ("2", "3", "4", "5", "6", "7", "8", "9", "10", "16")


def scientific(cursor: Cursor) -> Expr:
    """A factor. `3·10^8` is one number, printed to one digit."""
    start = cursor.at
    first = powers.factor(cursor)
    if not isinstance(first, Number) or "^" in first.text or cursor.peek(1).text != "10" or not at_times(cursor):
        return first
    end = cursor.at
    cursor.next()
    power = powers.factor(cursor)
    if isinstance(power, Number) and "^" in power.text:
        return replace(first, text=f"{first.text}*{power.text}", span=cursor.since(start)).scaled(power.value)
    cursor.at = end
    return first


def number(cursor: Cursor) -> Number:
    token = cursor.peek()
    may_multiply = cursor.peek(1).text == "^" and re.fullmatch(r"[\d.,]+\.10", token.text)
    if may_multiply and cursor.reading.choose(Reason("ways.point_multiplies"), Reason("ways.point_is_decimal")):
        pieces = (("number", token.text[:-3]), ("sign", "*"), ("number", "10"))
        cursor.cut(cursor.at, [token._replace(kind=kind, text=text) for kind, text in pieces])
    if in_other_base := radix(cursor):
        return in_other_base
    if coded := part_code(cursor):
        return coded
    found = read_number(cursor.next(), cursor.reading, points=cursor.context.points, commas=cursor.context.commas)
    end = cursor.at
    if found.decimals and cursor.take("…"):
        found = replace(found, goes_on=True)
    if found.decimals or re.fullmatch(r"\d{3,}[1-9]", found.text):
        cursor.at += 3 * _has_uncertainty(cursor, found)
    return found if cursor.at == end else replace(found, span=cursor.extended(found))


def _has_uncertainty(cursor: Cursor, value: Number) -> bool:
    """Whether the bracket after a number is the uncertainty of its last digits, as in `1.23(4)`."""
    digits = cursor.peek(1).text
    if not cursor.sees("(", digits, ")") or not digits.isdigit() or cursor.peek(3).text in ("^", "!"):
        return False
    is_small = len(digits) <= 3 and 10 * int(digits) * value.place < value.value and cursor.peek().gap < SPACE
    others = [token for token in cursor.tokens if token.kind == "number"][2:]
    spells_products = any(token.text in ("*", "×") for token in cursor.tokens)
    is_result = cursor.is_last_side and (spells_products or not others)
    is_usual = is_small and cursor.peek(3).text != "(" and (is_result or (value.decimals > 2 and spells_products))
    if not is_small and value.decimals < 2:
        return False
    said = Said.ALWAYS if is_usual or (is_small and value.decimals > 1) else Said.IF_UNCHECKED
    return cursor.reading.choose(Reason("ways.uncertainty"), Reason("ways.digits_multiply"), first=is_usual, said=said)


def part_code(cursor: Cursor) -> Number | None:
    """The value of a part, with its prefix in the place of the point, if one is next: `4k7`."""
    units, letter, decimals, after = (cursor.peek(ahead) for ahead in range(4))
    if letter.text not in _CODE_PREFIXES or not letter.gap == decimals.gap == TIGHT:
        return None
    context, digits = cursor.context, units.text + decimals.text
    is_symbol = letter.text in context.values or f"{letter.text}_{decimals.text}" in context.values
    if not re.fullmatch(r"\d{2,4}", digits) or decimals.kind != "number" or is_symbol or context.identities:
        return None
    has_unit = after.text in ("Ω", "ohm", "F", "H")
    is_likely = letter.text in "kKM" or (context.surveyed and context.result == "measure")
    has_namesake = any(name.partition("_")[0] == letter.text for name in context.bare)
    is_usual = has_unit or (digits in _E24 and is_likely and not has_namesake)
    said = Said.ALWAYS if is_usual else Said.IF_UNUSUAL
    if not cursor.reading.choose(Reason("ways.part_code"), Reason("ways.no_part_code"), first=is_usual, said=said):
        return None
    cursor.at += 3
    power = _CODE_PREFIXES[letter.text]
    numeral = units._replace(text=f"{units.text}.{decimals.text}e{power}", end=decimals.end)
    return read_number(numeral, cursor.reading, points=True)


def radix(cursor: Cursor) -> Number | None:
    """A whole number that states its base, if one is next."""
    start, digits = cursor.at, cursor.peek().text
    if digits == "0":
        length = 1
        while cursor.peek(length).kind in ("word", "number") and cursor.peek(length).gap == TIGHT:
            length += 1
        spelling = "".join(cursor.peek(ahead).text for ahead in range(length))
        if _PREFIXED.fullmatch(spelling):
            cursor.at += length
            return _integer(int(spelling, 0), cursor.since(start))
    if cursor.peek(1).text == "_" and digits.isdigit() and len(digits) <= 256:
        group = cursor.group(2)
        base = "".join(token.text for token in group).strip("{()}")
        if base in _BASES and int(max(digits)) < int(base):
            cursor.at += 2 + len(group)
            return _integer(int(digits, int(base)), cursor.since(start))
    return None


def recurring(cursor: Cursor) -> Expr:
    """A number. `0.1\\overline{6}` and `0.1(6)` are fractions."""
    start, head = cursor.at, number(cursor)
    point = int(not head.decimals and cursor.peek().text in (".", ","))
    if not (head.decimals or point):
        return head
    ahead = [cursor.peek(point + offset) for offset in range(9)]
    spelt = "".join(f"{token.text} " for token in ahead)
    if marked := _MARKED_PERIOD.match(spelt):
        digits, length = re.sub(r"\D", "", marked[0])[:100], marked[0].count(" ")
    elif (
        (bracketed := re.match(r"\( (\d+) \)", spelt))
        and ahead[0].gap == TIGHT
        and cursor.reading.choose(Reason("ways.digits_recur"), Reason("ways.digits_do_not_recur"), first=bool(point))
    ):
        digits, length = bracketed[1][:100], 3
    else:
        return head
    cursor.at += point + length
    value, span = head.value + head.place * Fraction(int(digits), 10 ** len(digits) - 1), cursor.since(start)
    return Quotient(_integer(value.numerator, span), _integer(value.denominator, span), span=span)


def whole(node: Expr) -> int | None:
    """The value of a number that is written in digits alone."""
    return int(node.value) if isinstance(node, Number) and node.text.isdigit() else None


def _integer(value: int, span: Span) -> Number:
    return Number(str(value), Fraction(value), span=span)
