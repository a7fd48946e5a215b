"""Whole sentences as tokens: their formulas, and each word of their prose as a token of the kind "text"."""

import re
from bisect import bisect, bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from derive.documents.prose import Piece
from derive.language import cue_pattern, cue_words
from derive.notation.grammar.measures import unit_of
from derive.notation.limits import LONGEST_FORMULA, Unreadable
from derive.notation.ranges.clauses import DISPLAY, ROW
from derive.notation.tokens.normalising import normalise
from derive.notation.tokens.scanner import SPACE, WIDE, Token, scan
from derive.notation.vocabulary import FUNCTIONS, GREEK_NAMES, NEED_BRACKETS

_MASK = "§"
_APART = {"\\land": "∧", "\\wedge": "∧", "\\lor": "∨", "\\vee": "∨", "\\in": "∉", "\\not\\in": "∉"}
_CAPITAL = "[A-ZÀ-ÞĂĄĆŁŚŻȘȚА-Я]"
_END = re.compile(
    rf"""(?<!\.\.)(?<!\.\w)[.?](?=[\s*}}])
       | (?<!\n)\n(?>\s*\n)(?!\s*+[a-zà-ÿа-я]{{2}})
       | \n(?=[ \t]*(?:[-*+#|]\s|\#|\d+[.)]\s|\(?\w\)|\\item))
       | (?:\n|(?<={_MASK}))[ \t]*(?={_CAPITAL}[a-zà-ɏа-я]+\s)""",
    re.VERBOSE,
)
_MARKUP = re.compile(
    r"(?m)^[ \t]*(?:[>#]+|[-*+](?= [^\d]))|(?<![\w)])\*+(?=\S)|(?<=\S)\*+(?![\w(])"
    r"|</?[a-z]{1,6}(?: [^<>\n]*=[^<>\n]*|/)?>"
    r"|\\(?:text\w*|emph|item|par|noindent|\w*section\*?|paragraph)\b\{?|\\(?:begin|end|label)\{[^{}]*\}|~"
    r"|(?<=[^\W\d_])-(?=[^\W\d_]{4})"
)
_NOTE = re.compile(
    r"\\(?:overset|underset|stackrel|tag\*?|underbrace\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}_)\s*"
    r"\{(\$?[^{}<>=]+(?:[<>]|\\[lg]eq?\b)[^{}=]+)\}"
)
_BETWEEN_ROWS = re.compile(r"\s*\n\s*(?:\$|\\\()[^$=]+=")
_COMPARING = re.compile(r"[<>≤≥∈]|\\(?:[lg]eq?|in)\b")
_WORD = re.compile(r"(?<![\w\\^])[^\W\d_⁰¹²³⁴-⁹₀-₉]+(?![\w(^'])|\n| {3,}")
_BEFORE_OPERAND = re.compile(r"(?:[<>≤≥≠∈∉=+*/·∪]\s*|\S-|\|)$")
_AFTER_OPERAND = re.compile(r"\s*[<>≤≥≠∈∉=+*/·]|[-|]")
_AFTER_NAME = re.compile(rf"\s+(?:{cue_pattern('range_is')}|{cue_pattern('range_and')})\b|\s*(?:[^\w\s{_MASK}]|$)")


class Sentence(NamedTuple):
    start: int
    end: int
    tokens: list[Token]


class Sentences:
    """`tokens_of` reads one of the `pieces`, which are the formulas in delimiters."""

    def __init__(self, text: str, pieces: list[Piece], tokens_of: Callable[[Piece], list[Token]]) -> None:
        self._text, self._pieces, self._tokens_of = text, pieces, tokens_of
        self._small = text.replace("İ", "i").lower()  # That letter alone would grow longer.
        parts, at = [], 0
        for piece in pieces:
            closes = text[piece.start : piece.end].rstrip().endswith(".") and text[piece.end - 3 : piece.end] != "..."
            mask = _MASK * (piece.outer_end - piece.outer_start)
            parts += [text[at : piece.outer_start], f"{mask[2:]}. " if closes else mask]
            at = piece.outer_end
        self.prose = "".join([*parts, text[at:]])  # the text with its formulas masked
        self._ends = [0, *(found.end() for found in _END.finditer(self.prose)), len(text)]

    def having(self, pattern: re.Pattern[str], start: int, stop: int) -> Iterator[Sentence]:
        """Those between two offsets in whose small letters the pattern is found."""
        while found := pattern.search(self._small, start, stop):
            index = bisect(self._ends, found.start())
            first, start = max(start, self._ends[index - 1]), min(stop, self._ends[index])
            if start - first <= LONGEST_FORMULA:
                yield Sentence(first, start, list(self._tokens(first, start)))

    def around(self, offset: int) -> Iterator[Sentence]:
        """The one at an offset, unless it is too long."""
        index = bisect(self._ends, offset)
        first, stop = self._ends[index - 1 : index + 1]
        if stop - first <= LONGEST_FORMULA:
            yield Sentence(first, stop, list(self._tokens(first, stop)))

    def _tokens(self, start: int, end: int) -> Iterator[Token]:
        first, stop = (bisect_left(self._pieces, at, key=lambda piece: piece.outer_start) for at in (start, end))
        for piece in self._pieces[first:stop]:
            yield from _of_prose(self.prose[start : piece.outer_start], start, beside_formulas=True)
            if _BETWEEN_ROWS.match(self._text, start, piece.end) and self._is_after_range(start):
                yield Token("sign", ROW, start, start, WIDE)
            fence = [Token("sign", DISPLAY, piece.outer_start, piece.outer_start)] * piece.display
            yield from fence
            with suppress(Unreadable):
                yield from _with_words([self._as_written(token) for token in self._tokens_of(piece)])
            yield from self._note(piece)
            yield from (each._replace(start=piece.outer_end, end=piece.outer_end) for each in fence)
            start = piece.outer_end
        yield from _of_prose(self.prose[start:end], start, beside_formulas=first < stop)

    def _is_after_range(self, end: int) -> bool:
        """Whether a formula that only compares ends here, so that an equation on the next line is no part of it."""
        index = bisect_left(self._pieces, end, key=lambda piece: piece.outer_end)
        source = self._text[self._pieces[index].start : self._pieces[index].end]
        return self._pieces[index].outer_end == end and "=" not in source and bool(_COMPARING.search(source))

    def _note(self, piece: Piece) -> list[Token]:
        """A lone condition that is set over a sign, under a brace or in a tag, as if it followed the formula."""
        notes = {found[1].strip("$ ") for found in _NOTE.finditer(self._text, piece.start, piece.end)}
        if len(notes) != 1 or "lim" in self._text[piece.start : piece.end]:
            return []
        text = f", {notes.pop()}"
        with suppress(Unreadable):
            return [
                each._replace(start=piece.end, end=piece.end) for each in normalise(scan(text, 0, len(text), tex=True))
            ]
        return []

    def _as_written(self, token: Token) -> Token:
        """Signs that have one spelling for the parser, but differ in a range."""
        source = self._text[token.start : token.end] if token.text in ("∀", "≠") else ""
        return token._replace(text=_APART.get(source, token.text))


def _with_words(tokens: list[Token]) -> Iterator[Token]:
    """Those of a formula, with its remarks taken apart."""
    for index, token in enumerate(tokens):
        before = [each.text for each in tokens[max(0, index - 2) : index]]
        is_index = bool({"_", "^", "\\begin", "\\end"} & set(before[-1:])) or before in (["_", "{"], ["^", "{"])
        is_unit = bool(index) and tokens[index - 1].kind == "number" and unit_of(token.text)
        if token.kind == "text" and not is_index:
            parts = _of_prose(token.text.replace("$", " "), 0, beside_formulas=False)
            for place, part in enumerate(parts):
                yield part._replace(start=token.start, end=token.end, gap=part.gap if place else max(SPACE, token.gap))
        elif token.upright and token.kind == "word" and _is_language(token.text) and not (is_index or is_unit):
            yield token._replace(kind="text")
        else:
            yield token if index else token._replace(gap=SPACE)


def _is_language(word: str) -> bool:
    return len(word) > 1 and word not in GREEK_NAMES and (word not in FUNCTIONS or word in NEED_BRACKETS)


def _of_prose(text: str, offset: int, *, beside_formulas: bool) -> list[Token]:
    """Running text, which may hold formulas without delimiters."""
    text = _MARKUP.sub(lambda found: " " * len(found[0]), text)
    text = text if "{" in text else text.replace("}", " ")
    tokens: list[Token] = []
    at = 0
    for found in _WORD.finditer(text):
        if found[0].isspace() or _is_word(found, beside_formulas=beside_formulas):
            tokens += _plain(text, at, found.start())
            at = found.end()
            if not found[0].isspace():
                tokens.append(Token("text", found[0], *found.span(), SPACE, tex=False))
            elif tokens and tokens[-1].kind != "text" and tokens[-1].text != "," and not beside_formulas:
                tokens.append(Token("sign", ROW if found[0] == "\n" else "&", *found.span(), WIDE, tex=False))
    tokens += _plain(text, at, len(text))
    return [token._replace(start=token.start + offset, end=token.end + offset) for token in tokens]


def _plain(text: str, start: int, end: int) -> list[Token]:
    try:
        return normalise(scan(text, start, end, tex=False))
    except Unreadable:
        return [Token("sign", "?", start, end)]


def _is_word(found: re.Match[str], *, beside_formulas: bool) -> bool:
    word, text = found[0], found.string
    before = text[max(0, found.start() - 4) : found.start()]
    if len(word) <= 3 and (_BEFORE_OPERAND.search(before) or _AFTER_OPERAND.match(text, found.end())):
        return False
    if before.rstrip()[-1:].isdigit() and unit_of(word) and word not in cue_words("words_like_units"):
        return False
    if len(word) > 1:
        return _is_language(word)
    is_small_word = word in cue_words("one_letter_words") and not _AFTER_NAME.match(text, found.end())
    return beside_formulas or is_small_word or "а" <= word <= "я" or word in "éèà"
