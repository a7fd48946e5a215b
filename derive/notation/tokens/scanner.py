"""Characters to raw tokens, as TeX sees them, and the arguments of commands."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from derive.language import Reason
from derive.notation.limits import Unreadable
from derive.notation.tokens.glyphs import FILLER
from derive.notation.vocabulary import words

TIGHT, BLANK, SPACE, WIDE = range(4)  # The gap before a token: none, one that TeX ignores, a seen one, a quad.
SEALED = "sealed"  # the kind of a stretch that is one operand with no value, as a ket is


class Token(NamedTuple):
    """`kind` is command, word, number, text (words that are no formula), sign, or `SEALED`."""

    kind: str
    text: str
    start: int
    end: int
    gap: int = TIGHT
    tex: bool = True
    upright: bool = False
    opens: bool | None = None  # of a bar that says which end it is, as `\left|` does
    note: "tuple[Token, ...]" = ()  # what is written on an arrow


_TWO_ARGUMENTS = words(r"\frac \dfrac \tfrac \nicefrac \sfrac \binom \dbinom \tbinom \SI \qty")
_TOKEN = re.compile(
    r"""(?P<blank>[\s\u200b-\u200d\u2060-\u2062\ufeff]+)
      | (?P<command>\\(?:[A-Za-z]+|.|$))
      | (?P<number>[0-9]+)
      | (?P<word>[A-Za-zÀ-ÖØ-öø-ɏ]+|[Ѐ-ӿ]+)
      | (?P<sign>[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿⁱˣ]+|[₀-₉ₐₑₒₓₕ-ₜᵢᵣ]+|<[-=]>|==>|-->|\*\*|//|[=-]>|[<>!~:=]=|=:|<<|>>|\+/-|\.\.\.|.)""",
    re.VERBOSE | re.DOTALL,
)


def scan(text: str, start: int, end: int, *, tex: bool, gap: int = TIGHT) -> list[Token]:
    tokens = []
    for found in _TOKEN.finditer(text, start, end):
        if found.lastgroup != "blank":
            tokens.append(Token(found.lastgroup or "", found[0], found.start(), found.end(), gap, tex))
            gap = TIGHT
        elif found[0].strip(FILLER):
            gap = BLANK if tex else SPACE
    return tokens


def take_argument(pending: list[Token], command: Token) -> list[Token]:
    """Pop one TeX argument, without its braces, from a stack whose top is the next token."""
    if not pending:
        raise Unreadable(Reason("grammar.no_argument", command=command.text), command.start)
    if pending[-1].text == "{":
        return take_until(pending, pending.pop(), "}")[:-1]
    first = pending.pop()
    if first.kind in ("word", "number") and len(first.text) > 1:
        pending.append(first._replace(text=first.text[1:], start=min(first.start + 1, first.end), gap=TIGHT))
        first = first._replace(text=first.text[0], end=first.start + 1)
    return [first]


def take_option(pending: list[Token]) -> list[Token] | None:
    """Pop an argument in square brackets, if one is next."""
    return take_until(pending, pending.pop(), "]")[:-1] if pending and pending[-1].text == "[" else None


def take_until(pending: list[Token], opening: Token, closing: str) -> list[Token]:
    """Pop what follows `opening`, up to the `closing` that matches it, and that too."""
    braces = brackets = 0
    inside: list[Token] = []
    while pending:
        inside.append(token := pending.pop())
        if token.text == closing and not braces and not brackets:
            return inside
        braces += (token.text == "{") - (token.text == "}")
        if not braces and opening.text + closing in ("()", "[]"):
            brackets += (token.text == opening.text) - (token.text == closing)
    raise Unreadable(Reason("grammar.never_closed", bracket=opening.text), opening.start)


def awaits_argument(tokens: list[Token], end: int | None = None) -> bool:
    """Whether what comes after these tokens, or at `end`, is an argument of a command with two, such as `\\frac`."""
    at = (len(tokens) if end is None else end) - 1
    if at < 0 or tokens[at].text in _TWO_ARGUMENTS:
        return at >= 0
    depth = 0
    while at and (depth := depth + (tokens[at].text == "}") - (tokens[at].text == "{")) > 0:
        at -= 1
    is_both = tokens[at].kind in ("word", "number") and tokens[at].text[1:].isalnum()  # \frac12
    return at > 0 and depth == 0 and not is_both and tokens[at - 1].text in _TWO_ARGUMENTS


def tex_tokens(text: str, at: Token | None = None) -> list[Token]:
    """The tokens of TeX that is no part of the document. They stand where the token `at` does."""
    tokens = scan(text, 0, len(text), tex=True)
    return tokens if at is None else [token._replace(start=at.start, end=at.end) for token in tokens]


def braced(tokens: list[Token], at: Token) -> list[Token]:
    last = tokens[-1] if tokens else at
    return [at._replace(kind="sign", text="{", gap=TIGHT), *tokens, last._replace(kind="sign", text="}", gap=TIGHT)]


def upright(tokens: list[Token]) -> list[Token]:
    return [token._replace(upright=True) for token in tokens]


def joined(tokens: Iterable[Token]) -> str:
    return "".join(token.text for token in tokens)
