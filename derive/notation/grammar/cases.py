"""A value that is given by cases: a row for each, with the value and then its condition."""

from collections.abc import Callable
from itertools import pairwise

from derive.language import Reason, cue_words
from derive.notation.grammar import arithmetic
from derive.notation.grammar.cursor import Cursor
from derive.notation.limits import Unreadable
from derive.notation.tokens.scanner import WIDE, Token
from derive.notation.tree import OTHERWISE, Call, Cases, Expr, Name, Opaque, Span
from derive.notation.vocabulary import BRACKETS, CLOSERS, OPERATORS, words

_ORDERS = words("< ≤ > ≥ = ≠")
_MARKS = words("& , ; . :")


class _NotUnderstood(Exception):
    """A row that is no value with a condition in signs."""


def cases(cursor: Cursor) -> Expr:
    start, inside = cursor.at, cursor.group()[2:-1]
    text = cursor.spell_group()
    cursor.next()
    span = cursor.since(start)
    try:
        rows = [_row(cursor, row) for row in _parted(inside, lambda token: token.text == "\\\\") if _trimmed(row)]
    except (_NotUnderstood, Unreadable):
        rows = []
    if not rows or any(condition == OTHERWISE for _, condition in rows[:-1]):
        return Opaque(Reason("opaque.cases"), (Name(text, span=span),), span=span)
    return Cases(tuple(value for value, _ in rows), tuple(condition for _, condition in rows), span=span)


def _row(cursor: Cursor, row: list[Token]) -> tuple[Expr, Expr]:
    row = _trimmed(row)
    value = _parted(row, lambda token: token.text in _MARKS or token.kind == "text" or _is_lead(token))[0]
    gaps = (at for at in range(1, len(value)) if value[at].gap == WIDE and OPERATORS.isdisjoint({value[at - 1].text}))
    value = value if any(token.text == "&" for token in row[len(value) :]) else value[: next(gaps, None)]
    return _formula(cursor, value), _condition(cursor, _trimmed(row[len(value) :]))


def _condition(cursor: Cursor, tokens: list[Token]) -> Expr:
    if len(tokens) == 1 and _word(tokens[0]) in cue_words("other_case") | cue_words("else"):
        return OTHERWISE
    alternatives = _parted(tokens, lambda token: token.text == "∨" or _word(token) in cue_words("or"))
    ways = []
    for way in alternatives:
        parts = _parted(way, lambda token: token.text == "∧" or _word(token) in cue_words("and"))
        ways.append(_joined("and", tuple(each for part in parts for each in _comparisons(cursor, _trimmed(part)))))
    return _joined("or", tuple(ways))


def _joined(sign: str, parts: tuple[Expr, ...]) -> Expr:
    return Call(sign, parts, span=Span(min(each.span.start for each in parts), max(each.span.end for each in parts)))


def _comparisons(cursor: Cursor, tokens: list[Token]) -> list[Expr]:
    """Of `0 ≤ x < 1`, or of `x ∈ [0, 1)`."""
    texts = [token.text for token in tokens]
    at = next((place for place, text in enumerate(texts[:-1]) if text == "∈"), 0)
    if at and texts[-1] in (")", "]") and texts[at + 1] in ("(", "["):
        ends = _parted(tokens[at + 2 : -1], lambda token: token.text in (",", ";"))
        sides, signs = [ends[0], tokens[:at], *ends[1:]], ["<≤"[end in "[]"] for end in (texts[at + 1], texts[-1])]
    else:
        sides, signs = _parted(tokens, lambda token: token.text in _ORDERS), [text for text in texts if text in _ORDERS]
    if not signs or len(sides) != len(signs) + 1:
        raise _NotUnderstood
    trees = [_formula(cursor, side) for side in sides]
    return [_joined(sign, pair) for sign, pair in zip(signs, pairwise(trees), strict=True)]


def _formula(cursor: Cursor, tokens: list[Token]) -> Expr:
    if not tokens or any(token.kind == "text" for token in tokens):
        raise _NotUnderstood
    own = Cursor(tokens, cursor.context, cursor.reading)
    own.depth = cursor.depth
    tree = arithmetic.expression(own)
    if own.peek().kind != "end":
        raise _NotUnderstood
    return tree


def _parted(tokens: list[Token], is_mark: Callable[[Token], bool]) -> list[list[Token]]:
    """At the marks that stand in no bracket."""
    parts: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        if not depth and is_mark(token):
            parts.append([])
        else:
            parts[-1].append(token)
            depth += (token.text in BRACKETS) - (token.text in CLOSERS)
    return parts


def _trimmed(tokens: list[Token]) -> list[Token]:
    """Without punctuation, the "if" before a condition, and brackets around a whole one."""
    kept = [at for at, token in enumerate(tokens) if token.text.strip() not in (*_MARKS, "") and not _is_lead(token)]
    tokens = tokens[kept[0] : kept[-1] + 1] if kept else []
    is_wrapped = len(_parted(tokens, lambda token: token.text in _ORDERS)) == 1 and tokens and tokens[0].text == "("
    return tokens[1:-1] if is_wrapped and tokens[-1].text == ")" else tokens


def _word(token: Token) -> str:
    return token.text.strip(" ,.:;()\\").lower() if token.kind in ("text", "word") and token.text[1:] else ""


def _is_lead(token: Token) -> bool:
    return _word(token) in cue_words("range_case")
