"""Numbers as people print them: decimal points and commas, groups of thousands, exponents."""

import re
from collections.abc import Iterator
from fractions import Fraction

from derive.language import Reason
from derive.notation.choices import Reading, Said
from derive.notation.limits import LARGEST_MAGNITUDE, MOST_DIGITS, Unreadable
from derive.notation.tokens.scanner import BLANK, TIGHT, WIDE, Token
from derive.notation.tree import Number, Span

_FORMS = re.compile(
    r"""[1-9]\d{0,2}(?:,\d{3})+\.\d+ | [1-9]\d{0,2}(?:,\d{3}){2,}
      | [1-9]\d{0,2}(?:\.\d{3})+,\d+ | [1-9]\d{0,2}(?:\.\d{3}){2,}
      | \d*[.,]?\d+""",
    re.VERBOSE,
)
_AFTER_POINT = [[sign] for sign in "*/+-)="]  # A point before one of these ends a number, as in 5./2.
_UNCERTAIN = re.compile(r"\(\d+\)[eE]([-+]?)(\d+)")  # the end of 6.67430(15)e-11
_TWO_READINGS = re.compile(r"[1-9]\d{0,2},\d{3}")
_ONE_COMMA = re.compile(r"\d+,\d+")
_DECIMAL_COMMA = re.compile(r"0,\d{2,}|\d+,0\d")


def join_numbers(tokens: list[Token]) -> list[Token]:
    """Make one token of each number. Digits with commas that form no number, as in `0,1,2`, are a list."""
    joined: list[Token] = []
    at = 0
    while at < len(tokens):
        token = tokens[at]
        is_free = at == 0 or tokens[at - 1].kind == "sign" or (tokens[at - 1].kind == "word" and token.gap > TIGHT)
        opens = token.text == "." and _digits_at(tokens, at + 1) and is_free
        if token.kind != "number" and not opens:
            joined.append(token)
            at += 1
            continue
        text, end = _numeral(tokens, at)
        in_script = at > 0 and tokens[at - 1].text in ("_", "^") and (token.tex or tokens[at - 1].text == "_")
        if in_script and ("," in text or tokens[at - 1].text == "_" or " " in text):
            text, end = token.text, at + 1
        whole = token._replace(kind="number", text=text.replace(" ", ""), end=tokens[end - 1].end)
        is_garbled = re.fullmatch(r"\d+[.,]\d+\.10|\d+\.\d+[.,]\d+", whole.text)  # Left for the parser to settle.
        joined += [whole] if is_garbled or _FORMS.fullmatch(whole.text.partition("e")[0]) else as_list(whole)
        at = end
    return joined


def mend_commas(raw: list[Token]) -> list[Token]:
    """Close the blank in `3, 6`, which TeX prints as it does `3,6`. For documents that have decimal commas."""
    marks = "".join("0" if token.kind == "number" else token.text if token.text in ",.()" else "x" for token in raw)
    mended = list(raw)
    for found in re.finditer(r"(?<![,.(])0,0(?![.)]|,[0x])", marks):
        comma, digits = raw[found.start() + 1 : found.end()]
        if comma.gap == TIGHT and digits.gap == BLANK and raw[found.start() - 1].text not in "_^":
            mended[found.end() - 1] = digits._replace(gap=TIGHT)
    return mended


def as_list(number: Token) -> Iterator[Token]:
    """The pieces of `27,3`, where the comma parts two things."""
    is_as_spelt, start = number.end - number.start == len(number.text), number.start
    for index, piece in enumerate(re.split("(,)", number.text)):
        if is_as_spelt:
            number, start = number._replace(start=start, end=start + len(piece)), start + len(piece)
        kind = "number" if _FORMS.fullmatch(piece.partition("e")[0]) else "sign"
        yield number._replace(kind=kind, text=piece, gap=TIGHT if index else number.gap)


def _digits_at(tokens: list[Token], at: int) -> bool:
    return at < len(tokens) and tokens[at].kind == "number" and tokens[at].gap == TIGHT


def _numeral(tokens: list[Token], at: int) -> tuple[str, int]:
    text, group = tokens[at].text, tokens[at].text
    at += 1
    while at < len(tokens) and tokens[at].gap < WIDE and "e" not in text + tokens[at].text:
        token, ahead = tokens[at], [each.text for each in tokens[at : at + 3]]
        if token.kind == "number" and (token.gap == TIGHT or _is_next_group(text, group, token.text)):
            text, group, at = text + " " * (token.gap > TIGHT) + token.text, token.text, at + 1
        elif token.gap == TIGHT and token.text in (".", ",") and _digits_at(tokens, at + 1):
            text, at = text + token.text, at + 1
        elif token.text in ("'", "’") and token.gap == TIGHT and _digits_at(tokens, at + 1) and len(ahead[1]) == 3:
            at += 1  # The Swiss mark of thousands.
        elif ahead in (["{", ",", "}"], ["{", ".", "}"]) and at + 3 < len(tokens) and tokens[at + 3].kind == "number":
            text, group, at = text + ahead[1] + tokens[at + 3].text, tokens[at + 3].text, at + 4
        else:
            at += text.isdigit() and token.gap == TIGHT and ahead[0] == "." and ahead[1:2] in _AFTER_POINT
            break
    if at + 3 < len(tokens) and tokens[at].text == "(":
        ending = [*tokens[at : at + 3], tokens[at + 3]._replace(gap=TIGHT), *tokens[at + 4 : at + 6]]
        if found := _UNCERTAIN.match(_glued(ending)):
            return f"{text}e{found[1]}{found[2]}", at + 5 + len(found[1])
    # 2e-3 is a power of ten, but 2e - 3 has Euler's number in it.
    if "e" not in text and (exponent := re.match(r"[eE]([-+]?)(\d+(\.\d+)?)", _glued(tokens[at : at + 5]))):
        return f"{text}e{exponent[1]}{exponent[2]}", at + 2 + len(exponent[1]) + 2 * bool(exponent[3])
    return text, at


def _glued(tokens: list[Token]) -> str:
    return "".join(each.text if each.gap == TIGHT else " " for each in tokens)


def _is_next_group(text: str, last: str, digits: str) -> bool:
    if "." in text or "," in text:
        return len(last) >= 3 and len(digits) <= len(last) and len(last) in (3, 5, 10)
    return len(digits) == 3 and len(last) <= 3


def has_decimal_comma(tokens: list[Token]) -> bool:
    """Whether a comma can neither mark thousands nor part a list, as in `0,25` and `4,5 m`."""
    return any(
        _DECIMAL_COMMA.fullmatch(token.text) or (_ONE_COMMA.fullmatch(token.text) and after.kind == "word")
        for token, after in zip(tokens, [*tokens[1:], *tokens[-1:]], strict=True)
        if token.kind == "number" and not _TWO_READINGS.fullmatch(token.text)
    )


def read_number(token: Token, reading: Reading, *, points: bool, commas: bool = False) -> Number:
    """`points` and `commas` say which decimal marks the numbers around it have. No comma serves in both ways."""
    mantissa, _, exponent = token.text.partition("e")
    if not _FORMS.fullmatch(mantissa) or "." in exponent:
        raise Unreadable(Reason("grammar.no_number", text=token.text), token.start)
    if len(mantissa) > MOST_DIGITS:
        raise Unreadable(Reason("grammar.digit_limit", most=MOST_DIGITS), token.start)
    if len(exponent) > 7 or abs(int(exponent or 0)) > LARGEST_MAGNITUDE:
        raise Unreadable(Reason("grammar.exponent_limit", most=LARGEST_MAGNITUDE), token.start)
    marks = re.findall("[.,]", mantissa)
    grouped = len(marks) > 1 and len(set(marks)) == 1
    if _TWO_READINGS.fullmatch(mantissa) and (points or not commas):
        ways = Reason("ways.comma_groups"), Reason("ways.decimal_comma")
        grouped = reading.choose(*ways, first=points, said=Said.ALWAYS)
    decimals = 0 if grouped or not marks else len(mantissa.rpartition(marks[-1])[2])
    place = Fraction(10) ** (int(exponent or 0) - decimals)
    digits = re.sub("[.,]", "", mantissa)
    return Number(token.text, int(digits) * place, place, decimals, span=Span(token.start, token.end))
