"""One value as people type it: `3mm`, `2,2`, `(20-j10) Ω`, `0.5∠30°`, `sqrt(2)/5`. Decimals are exact.

Its arithmetic is read by the grammar of formulas, under the conventions that docs/grammar.md states. Nothing can
bear a reading out here, so what a formula would leave to a guess is refused. The unit is that of the whole value.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import sympy as sp

from derive.errors import InputError
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.grammar.cursor import ONE_OPERAND, Context
from derive.notation.grammar.parser import parse
from derive.notation.limits import Unreadable
from derive.notation.meaning.operations import Quantity, real_power
from derive.notation.tokens.scanner import Token, scan
from derive.notation.tree import (
    Brackets,
    Call,
    Constant,
    Expr,
    Number,
    Power,
    Product,
    Quotient,
    Signed,
    Sum,
    without_minus,
)
from derive.notation.vocabulary import spelt, words
from derive.quantities.units import Unit, parse_unit, plain_powers

LONGEST_VALUE = 4000
LARGEST_EXPONENT = 1000
_DEEPEST = 20

_CONVENTIONS = frozenset({ONE_OPERAND})
_CONTEXT = Context(identities=True, surveyed=True, constants=frozenset("ij"))  # No letter is a symbol or a unit.
_VOCABULARY = spelt("+; -; * × · ⋅; /; ^ **; (; ); ∠ @; π pi; i; j; sqrt √; exp")
_OPERAND_ENDS = words(") π i j")
_NEED_OPERAND = words("+ - * / ^ ) ∠")
_NUMERAL = re.compile(
    r"""(?=[.,]?\d) (?P<whole>\d{1,3}(?:[ _]\d{3})+(?!\d)|\d*) (?:[.,](?P<decimals>\d*) (?:(?<=\d)\(\d+\))?)?
        (?:[eE](?P<e>[-+]?\d+))?""",
    re.VERBOSE,
)
_TIMES_TEN = re.compile(r"\s*[*x×·⋅]\s*10\s*(?:\^|\*\*)\s*(\([-+]?\d+\)|[-+]?\d+)(?![\d.,]|\s*(?:\^|\*\*))")
# These take only the number after them, and not the power of ten that it is multiplied by.
_BINDS_TIGHTER = re.compile(r"(?:\^|\*\*|√|sqrt|exp)\s*[-+]?\s*$")
_UNCERTAIN = re.compile(r"(\d*)[.,](\d+)\((\d+)\)")
_WHOLE_BEFORE_BRACKET = re.compile(r"(?<![\d.,])\d{2,}\(\d+\)")
_POINT_BEFORE_TEN = re.compile(r"(\d+)\.10\s*(?:\^|\*\*)\s*\(?([-+]?\d+)\)?")
_TWO_READINGS = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,eE])")

Places: TypeAlias = tuple[sp.Expr | None, sp.Expr | None]


@dataclass(frozen=True)
class Typed:
    """A number in the unit typed after it.

    `places` holds the worth of the last digit typed in the real and in the imaginary part. It is None for a
    part that is exact, as in `1/3`. `notes` says how notation with two readings was read.
    """

    number: sp.Expr
    unit: Unit
    unit_text: str
    places: Places
    notes: tuple[Reason, ...] = ()


class _Part(NamedTuple):
    value: sp.Expr
    places: Places = (None, None)


class _LeftOver(Exception):
    """The number ends at this offset, and what follows is no unit."""

    def __init__(self, at: int) -> None:
        self.at = at


@lru_cache(maxsize=1024)
def read_value(text: str) -> Typed:
    """Read a number and its unit, or raise `InputError`."""
    if len(text) > LONGEST_VALUE:
        raise InputError(Reason("typed.too_long", most=LONGEST_VALUE))
    plain = re.sub(r"\s", " ", plain_powers(text).replace("–", "-")).strip()
    if not plain:
        raise InputError(Reason("typed.empty"))
    if doubtful := _TWO_READINGS.search(plain):
        decimal, whole = (doubtful[0].replace(",", mark) for mark in (".", ""))
        raise InputError(Reason("typed.two_readings", text=doubtful[0], decimal=decimal, whole=whole))
    for found in _UNCERTAIN.finditer(plain):
        if 10 * int(found[3]) >= int(found[1] + found[2]):
            raise InputError(Reason("typed.bracket_after_digits", text=found[0]))
    if doubtful := _WHOLE_BEFORE_BRACKET.search(plain):
        raise InputError(Reason("typed.bracket_after_digits", text=doubtful[0]))
    if doubtful := _POINT_BEFORE_TEN.search(plain):
        product, power = f"{doubtful[1]}e{doubtful[2]}", f"({doubtful[1]}.1)^{doubtful[2]}"
        raise InputError(Reason("typed.two_readings", text=doubtful[0], decimal=power, whole=product))
    reading = Reading(_CONVENTIONS)
    if re.search(r"(?<![^\W\d])ms\s*(\^|\*\*)\s*\(?-", plain):
        reading.remark(Reason("ways.millisecond"))
    try:
        part, unit = _number(plain, reading)
    except _LeftOver as stop:
        raise InputError(Reason("typed.left_over", rest=plain[stop.at :].strip(), text=text)) from None
    if not part.value.is_finite:
        raise InputError(Reason("typed.not_finite", text=text))
    scale = parse_unit(unit)
    if (scale.kind in ("level", "dB") or scale.offset) and not part.value.is_real:
        raise InputError(Reason("typed.not_real", text=text, unit=unit))
    ways = (*reading.notes, *reading.remarks, *[Reason("ways.uncertainty")] * bool(_UNCERTAIN.search(plain)))
    notes = tuple(Reason("typed.read_as", text=plain, way=way) for way in ways)
    return Typed(part.value, scale, "1" + unit if unit.startswith("/") else unit, part.places, notes)


def _number(text: str, reading: Reading) -> tuple[_Part, str]:
    """The number, which may be in polar form, and the text after it."""
    tokens = _before_unit(text, reading)
    rest = text[tokens[-1].end :].strip() if tokens else text
    polar = next((at for at, token in enumerate(tokens) if token.text == "∠"), len(tokens))
    part = _part(tree := _tree(tokens[:polar], text, reading), text)
    if polar < len(tokens):
        if isinstance(tree, Sum):
            reading.remark(Reason("remarks.modulus_is_sum"))
        angle = _part(_tree(tokens[polar + 1 :], text, reading), text).value
        if not (angle_unit := re.match("°|deg|rad", rest)):
            raise InputError(Reason("typed.angle_unit", text=text))
        angle, rest = angle * parse_unit(angle_unit[0]).scale, rest[angle_unit.end() :].strip()
        part = _Part(part.value * sp.cos(angle) + sp.I * part.value * sp.sin(angle))
    if re.match(r"[-+.,\d)*^]", rest) and not rest.startswith("1/"):
        raise _LeftOver(len(text) - len(rest))
    return part, rest


def _before_unit(text: str, reading: Reading) -> list[Token]:
    """The tokens of the number. A unit may start like more of it, as `(m/s)`, `/m` and `1/m` do."""
    tokens: list[Token] = []
    depth = reciprocal = 0
    for token in _scanned(text, reading):
        if token.kind != "number":
            is_cut_word = token.text.isalpha() and text[token.end : token.end + 1].isalpha()
            if token.text not in _VOCABULARY or is_cut_word:
                break
            token = _canonical(token)
        depth += (token.text == "(") - (token.text == ")")
        if depth >= _DEEPEST:
            raise InputError(Reason("typed.too_deep", most=_DEEPEST))
        if not depth and tokens and _ends_operand(tokens[-1]) and text.startswith("1/", token.start):
            reciprocal = len(tokens)
        tokens.append(token)
    if reciprocal and all(token.text != "∠" for token in tokens):
        try:
            _part(_tree(tokens[: reciprocal + 1], text, Reading(_CONVENTIONS)), text)  # as in j1/2
        except _LeftOver:
            return tokens[:reciprocal]
    if tokens and tokens[-1].text == "/":
        return tokens[:-1]
    while tokens and tokens[-1].text == "(":
        tokens.pop()
    return tokens


def _scanned(text: str, reading: Reading) -> Iterator[Token]:
    """Each numeral is one token in one form, `2.5e3`, so that no rule for the numbers of formulas has a choice."""
    at = 0
    while found := _NUMERAL.search(text, at):
        yield from scan(text, at, found.start(), tex=False)
        before = text[at : found.start()]
        ten = None if _BINDS_TIGHTER.search(before) else _TIMES_TEN.match(text, found.end())
        if ten and before.rstrip().endswith("/"):
            reading.remark(Reason("remarks.ten_divides"))
        exponent = int(found["e"] or 0) + int(ten[1].strip("()") if ten else 0)
        if abs(exponent) > LARGEST_EXPONENT:
            raise InputError(Reason("typed.exponent_limit", text=text, most=LARGEST_EXPONENT))
        mantissa = ".".join((re.sub("[ _]", "", found["whole"]), found["decimals"] or "")).rstrip(".")
        at = (ten or found).end()
        yield Token("number", f"{mantissa}e{exponent}", found.start(), at, tex=False)
    yield from scan(text, at, len(text), tex=False)


def _canonical(token: Token) -> Token:
    text = _VOCABULARY[token.text]
    return Token("word" if text.isalpha() else "sign", text, token.start, token.end, tex=False)


def _ends_operand(token: Token) -> bool:
    return token.kind == "number" or token.text in _OPERAND_ENDS


def _tree(tokens: list[Token], text: str, reading: Reading) -> Expr:
    """The tree of a sum, in which no two operators and no two numbers stand side by side."""
    no_number = InputError(Reason("typed.no_number", text=text))
    depth = 0
    for before, token in pairwise([Token("sign", "(", 0, 0), *tokens]):
        depth += (token.text == "(") - (token.text == ")")
        is_sign = token.text in "+-" and before.text in "(^"
        if token.text in _NEED_OPERAND and not (_ends_operand(before) or is_sign):
            raise no_number
        if before.kind == token.kind == "number" or depth < 0 or token.text == "∠":
            raise _LeftOver(token.start)
    if not tokens or not _ends_operand(tokens[-1]):
        raise no_number
    if depth:
        raise InputError(Reason("typed.never_closed", text=text))
    try:
        return parse(tokens, _CONTEXT, reading)
    except Unreadable:
        raise no_number from None


def _part(tree: Expr, text: str) -> _Part:
    """The value of a tree, with the places of the numbers that it only adds up."""
    match tree:
        case Number():
            return _Part(sp.Rational(tree.value), (sp.Rational(tree.place), None))
        case Constant():
            return _Part(sp.pi if tree.text == "π" else sp.I)
        case Brackets(inner):
            return _part(inner, text)
        case Signed(_, operand):
            part = _part(operand, text)
            return _Part(-part.value, part.places)
        case Sum(terms):
            parts = [_part(term, text) for term in terms]
            real, imaginary = (next(filter(None, (part.places[at] for part in parts)), None) for at in (0, 1))
            return _Part(sum(part.value for part in parts), (real, imaginary))
        case Product() | Quotient():
            return _left_to_right(tree, text)
        case Power(base, exponent):
            if isinstance(tower := without_minus(exponent), Power):
                raise _LeftOver(tower.base.span.end)
            return _Part(_power(_part(base, text).value, _part(exponent, text).value, text))
        case Call("sqrt", (radicand,)):
            return _Part(sp.sqrt(_part(radicand, text).value))
        case Call("exp", (argument,)):
            value = _part(argument, text).value
            if not abs(value).is_finite or abs(value) > LARGEST_EXPONENT:
                raise InputError(Reason("typed.power_limit", text=text))
            return _Part(sp.exp(value))
    raise InputError(Reason("typed.no_number", text=text))


def _left_to_right(tree: Expr, text: str) -> _Part:
    """By a loop, since the tree of `1/2/3/…` is as deep as it is long."""
    steps: list[tuple[Expr, bool]] = []
    while isinstance(tree, Product | Quotient):
        steps += [(operand, isinstance(tree, Quotient)) for operand in tree.children[:0:-1]]
        tree = tree.children[0]
    part = _part(tree, text)
    for operand, divides in reversed(steps):
        start = operand.span.start
        # A number may follow j with no sign between; after anything else it is a slip.
        if _NUMERAL.match(text, start) and text[:start].rstrip()[-1] not in "*×·⋅/" and part.value != sp.I:
            raise _LeftOver(start)
        other = _part(operand, text)
        part = _Part(part.value / other.value) if divides else _times(part, other)
    return part


def _times(left: _Part, right: _Part) -> _Part:
    """A number keeps its digits when it is only multiplied by j or π."""
    value = left.value * right.value
    for factor, number in ((left, right), (right, left)):
        if factor.value == sp.I:
            return _Part(value, (number.places[1], number.places[0]))
        if factor.value == sp.pi and number.places[0] is not None and not number.value.is_Integer:
            return _Part(value, (number.places[0] * sp.pi, None))
    return _Part(value)


def _power(base: sp.Expr, exponent: sp.Expr, text: str) -> sp.Expr:
    size = sum(abs(n.p).bit_length() + n.q.bit_length() for n in base.atoms(sp.Rational)) + 2
    if not exponent.is_Rational or abs(exponent) * size > 10 * LARGEST_EXPONENT:
        raise InputError(Reason("typed.power_limit", text=text))
    return real_power(Quantity(base), Quantity(exponent), Reading()).expr if base.is_negative else base**exponent
