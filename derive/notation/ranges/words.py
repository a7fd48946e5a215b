"""The words of a sentence that bear on a range, each with its sense."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import cache
from itertools import groupby
from typing import NamedTuple

from derive.language import cue_pattern, cue_words
from derive.notation.tokens.scanner import Token


class Sense(Enum):
    # What the writer does with the range that follows.
    CASE = auto()
    LABEL = auto()
    GIVEN = auto()
    REMARK = auto()
    DERIVED = auto()
    ASKED = auto()
    # Joints.
    AND = auto()
    OR = auto()
    NOT = auto()
    THEN = auto()
    IS = auto()
    EVERY = auto()
    ARTICLE = auto()
    NUMBER = auto()
    OF = auto()
    IN = auto()
    BETWEEN = auto()
    GREATER = auto()
    LESS = auto()
    AT_LEAST = auto()
    AT_MOST = auto()
    REGION = auto()
    DIRECTION = auto()
    # Qualities of a number.
    POSITIVE = auto()
    NEGATIVE = auto()
    NONNEGATIVE = auto()
    NONPOSITIVE = auto()
    ZERO = auto()
    NONZERO = auto()
    COMPLEX = auto()
    REAL = auto()
    INTEGER = auto()
    NATURAL = auto()
    EVEN = auto()
    ODD = auto()
    ACUTE = auto()
    OBTUSE = auto()
    SPECIAL = auto()  # one that we cannot work with, such as "prime"
    PLAIN = auto()  # any other word


_LOGIC = {"∧": Sense.AND, "∨": Sense.OR, "¬": Sense.NOT, "\\neg": Sense.NOT}
_LETTER = re.compile("[A-Za-zα-ω]")
_QUALIFYING = frozenset(
    {Sense.EVERY, Sense.NUMBER, *(x for x in Sense if Sense.POSITIVE.value <= x.value <= Sense.SPECIAL.value)}
)


class Word(NamedTuple):
    """A token of a formula, or a phrase of the prose with its `sense`."""

    token: Token
    sense: Sense | None = None
    sign: str = ""  # the text of a token that has no sense


def _qualities() -> dict[Sense, str]:
    return {
        Sense.NONNEGATIVE: cue_pattern("nonnegative"),
        Sense.NONPOSITIVE: cue_pattern("nonpositive"),
        Sense.NONZERO: cue_pattern("nonzero"),
        Sense.POSITIVE: cue_pattern("positive"),
        Sense.NEGATIVE: cue_pattern("negative"),
        Sense.COMPLEX: cue_pattern("complex"),
        Sense.REAL: cue_pattern("real"),
        Sense.INTEGER: cue_pattern("integer"),
        Sense.NATURAL: cue_pattern("natural"),
        Sense.EVEN: cue_pattern("even"),
        Sense.ODD: cue_pattern("odd"),
        Sense.ACUTE: cue_pattern("acute"),
        Sense.OBTUSE: cue_pattern("obtuse"),
        Sense.SPECIAL: cue_pattern("special_number"),
        Sense.GREATER: cue_pattern("greater"),
        Sense.LESS: cue_pattern("less"),
        Sense.AT_LEAST: cue_pattern("at_least"),
        Sense.AT_MOST: cue_pattern("at_most"),
        Sense.BETWEEN: cue_pattern("between"),
        Sense.REGION: cue_pattern("region"),
    }


@cache
def sign_of_range() -> re.Pattern[str]:
    """Only a sentence in whose small letters this is found can state a range."""
    signs = r"(?<![-=<])>|<(?![-=]>)|[≤≥≠∈∉⩽⩾≦≧]|!=|,[\s\\,;]{0,4}(?:…|\.\.\.|[lc]?dots)"
    signs += r"|\\(?:[lg]n?eq{0,2}(?:slant)?|[lg]t|neq?|in|notin)(?![a-z])"
    interval = rf"\b(?:in|{cue_pattern('range_on')})(?:\W|left){{0,8}}(?:[\[(\]]|zz?\b)"
    far_end = rf"\b(?:{cue_pattern('range_case')}|{cue_pattern('range_remark')})\W+\w+\s*(?:\\\w+|→|->)\s*[-−]"
    return re.compile(rf"{signs}|\b(?:{'|'.join(_qualities().values())})\b|{interval}|{far_end}")


@cache
def _phrases() -> re.Pattern[str]:
    """Of two phrases that begin alike, the earlier one counts."""
    qualities = _qualities()
    patterns = {
        **{sense: qualities.pop(sense) for sense in (Sense.AT_LEAST, Sense.AT_MOST)},
        **qualities,
        Sense.GIVEN: cue_pattern("range_given"),
        Sense.LABEL: cue_pattern("case_label"),
        Sense.CASE: f"{cue_pattern('range_case')}|{cue_pattern('range_on')}",
        Sense.REMARK: cue_pattern("range_remark"),
        Sense.ASKED: cue_pattern("range_asked"),
        Sense.THEN: cue_pattern("range_then"),
        Sense.DERIVED: f"{cue_pattern('therefore')}|{cue_pattern('concluding')}|{cue_pattern('range_derived')}",
        Sense.AND: cue_pattern("range_and"),
        Sense.OR: cue_pattern("or"),
        Sense.NOT: cue_pattern("range_not"),
        Sense.IS: cue_pattern("range_is"),
        Sense.EVERY: cue_pattern("range_every"),
        Sense.ARTICLE: cue_pattern("range_article"),
        Sense.NUMBER: cue_pattern("range_number"),
        Sense.OF: cue_pattern("range_of"),
        Sense.IN: cue_pattern("range_in"),
        Sense.ZERO: cue_pattern("zero"),
        Sense.DIRECTION: cue_pattern("direction"),
        Sense.PLAIN: r"\S+",
    }
    groups = "|".join(f"(?P<{sense.name}>{pattern})" for sense, pattern in patterns.items())
    return re.compile(rf"(?<!\S)(?:{groups})(?!\S)")


def words_of(tokens: list[Token]) -> Iterator[Word]:
    """Beside formulas in delimiters a bare letter is prose, but not that of "for all real x" or "x is negative"."""
    words = list(_as_written(tokens))
    in_formulas = "".join(word.sign for word in words if word.token.kind == "word")
    for index, word in enumerate(words):
        is_name = _is_letter(word) and _is_qualified(words[:index][::-1], word, words[index + 1 :], in_formulas)
        yield Word(word.token._replace(kind="word"), None, word.token.text) if is_name else word


def _is_letter(word: Word) -> bool:
    return word.sense is not None and bool(_LETTER.fullmatch(word.token.text))


def _is_qualified(before: list[Word], letter: Word, after: list[Word], in_formulas: str) -> bool:
    """`before` begins with the nearest word. A letter that is also a word, as "a" is, must stand where none could."""
    left, right = (next((x.sense for x in side if not _is_in_list(x)), None) for side in (before, after))
    if letter.sense is not Sense.PLAIN or letter.token.text in cue_words("one_letter_words"):
        is_closed = not after or after[0].sense in (Sense.AND, Sense.IS) or after[0].sign in (",", ".", ":", ";")
        is_led = bool(before and after) and before[0].sense in _QUALIFYING and after[0].sense is Sense.PLAIN
        if letter.token.text not in in_formulas or not (is_closed or (is_led and not _is_letter(after[0]))):
            return False
    return left in _QUALIFYING or right in _QUALIFYING or right is Sense.IS


def _is_in_list(word: Word) -> bool:
    return _is_letter(word) or word.sense is Sense.AND or word.sign == ","


def _as_written(tokens: list[Token]) -> Iterator[Word]:
    """Each token of the kind "text" is one word of prose."""
    for is_prose, group in groupby(tokens, lambda token: token.kind == "text"):
        run = list(group)
        if not is_prose:
            yield from (
                Word(each, _LOGIC[each.text]) if each.text in _LOGIC else Word(each, None, each.text) for each in run
            )
            continue
        text = " ".join(token.text for token in run).lower()
        owners = [token for token in run for _ in token.text.split(" ")]
        for found in _phrases().finditer(text):
            owner = owners[text.count(" ", 0, found.start())]
            keeps_case = _LETTER.fullmatch(owner.text) and len(found[0]) == 1
            yield Word(owner if keeps_case else owner._replace(text=found[0]), Sense[found.lastgroup or ""])
