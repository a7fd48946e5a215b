"""What the words of a section say of its letters: that they are no numbers, vary, or have values."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import takewhile
from string import ascii_letters

from derive.documents.document import Document, Section
from derive.language import cue_pattern
from derive.notation.chains import read_sides
from derive.notation.grammar.cursor import Context
from derive.notation.ranges.clauses import DISPLAY
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Name
from derive.working.mentioning import mentions, named
from derive.working.premises import Declaration, Nature
from derive.working.starting import conditions_in_words

_NEARBY = 200  # characters
_SIZES = (Nature.SMALL, Nature.LARGE)
_ENDS = (",", ".", ";", "=", DISPLAY)
_LAST_VALUE = r",(?:[ $]|\\[(,; ]|\\q?quad)*\\?[^\W\d_]+ ?= ?[-−]?\d[\d./]*(?:[ $.]|\\[])])*(?:\n|\Z)"
_MATRIX_SET = r"(?:\\(?:math\w+|operatorname|text)\s*)?\{?(?:m\}?_|(?:gl|sl|so|su|mat)\}?[_(])"
_OF_MATRICES = rf"(?:\\in|∈)\s*(?:{_MATRIX_SET}|[^$=\n]{{1,14}}\^\{{\w\s*(?:\\times|×))"
_DEGREES = r"[\d.,]+[^\d=\n]{0,10}?(?:[°℃℉]|circ|deg|K\b)"
_PROPORTIONAL = re.compile(r"\\propto|∝")
_BY = r"[\s$]*(?:\\times|×|x|-by-| by )[\s$]*"
_SHAPE = rf"(?<![\w.])(?:(\d){_BY}\1|[mn]{_BY}[mnp])(?!\.?\w|\$? ?(?:[-+=]|[cmk]?m\b))"  # n × n
_COMMUTATOR = re.compile(r"\b(\w)(\w) *(?:≠|\\neq?) *\2\1\b|\[([^\W\d]), *([^\W\d])\] *(?:≠|\\neq?|= *-?i)")


@cache
def _root_asked() -> re.Pattern[str]:
    signs, sizes = (cue_pattern("positive"), cue_pattern("negative")), (cue_pattern("larger"), cue_pattern("smaller"))
    qualities = "|".join([*signs, *sizes, cue_pattern("real"), cue_pattern("integer")])
    return re.compile(rf"\b{cue_pattern('range_article')} ({qualities}) {cue_pattern('root')}\b", re.IGNORECASE)


@cache
def _difference() -> re.Pattern[str]:
    """From the words that call a temperature a difference, as far as they may speak of the same one."""
    by, other = rf"{cue_pattern('by_amount')}\W+{_DEGREES}", rf"\b{cue_pattern('other_temperature')}\b|[.;]\s|\n\n"
    said = rf"\b(?:{cue_pattern('by_difference')}\b|{by})(?:(?!{other})[\s\S]){{0,80}}"
    return re.compile(rf"(?i){said}|=[^=\n]{{1,24}}\b{cue_pattern('warmer')}\b")


def _where() -> str:
    return f"(?:{cue_pattern('where')}|{cue_pattern('with_value')})"


@cache
def _patterns() -> list[tuple[re.Pattern[str], Nature, str | None]]:
    """Each with what it declares, and of which letters, unless those are the ones that its sentence names."""
    cues = [
        (cue_pattern("no_number"), Nature.NO_NUMBER, None),
        (cue_pattern("in_group"), Nature.NO_NUMBER, ascii_letters),
        (cue_pattern("not_commuting"), Nature.NO_NUMBER, ascii_letters),
        (cue_pattern("implicitly"), Nature.VARYING, "xy"),
        (cue_pattern("cylindrical"), Nature.CYLINDRICAL, ""),
        (cue_pattern("spherical"), Nature.SPHERICAL, ""),
        (cue_pattern("convolved"), Nature.CONVOLVED, ""),
    ]
    in_words = [(re.compile(rf"(?<![\w{{\\]){cue}\b"), nature, letters) for cue, nature, letters in cues]
    return [*in_words, (re.compile(_OF_MATRICES), Nature.NO_NUMBER, None)]


def declarations(document: Document, section: Section) -> Iterator[Declaration]:
    yield from mentions(document, section)
    yield from conditions_in_words(document, section)
    for found in _COMMUTATOR.finditer(document.visible, section.start, section.end):
        yield Declaration(frozenset(filter(None, found.groups())), Nature.NO_NUMBER, range(found.start(), section.end))
    for found in _root_asked().finditer(document.visible, section.start, section.end):
        reach = range(found.start(), min(section.end, found.end() + _NEARBY))
        yield Declaration(frozenset(), Nature.ROOT, reach, words=found[1].lower())
    for found in _difference().finditer(document.visible, section.start, section.end):
        yield Declaration(frozenset(), Nature.DIFFERENCE, range(*found.span()))
    having = partial(document.sentences.having, start=section.start, stop=section.end)
    for pattern, nature, letters in _patterns():
        for start, end, tokens in having(pattern):
            names = frozenset(named(tokens) if letters is None else letters)
            yield Declaration(names, nature, range(start, section.end if names else end + _NEARBY))
    for start, end, tokens in having(re.compile(rf"\b{_where()}\b[^=.\n]{{1,12}}=|{_LAST_VALUE}")):
        yield from _defined_afterwards(tokens, range(start, end))
    for start, _, tokens in having(re.compile(rf"{_SHAPE}|\b{cue_pattern('of_matrices')}\b")):
        capitals = frozenset(name for name in named(tokens) if name[0].isupper())
        yield Declaration(capitals, Nature.NO_NUMBER, range(start, section.end))
    for start, _, tokens in having(_PROPORTIONAL):
        yield from _proportional(tokens, range(start, section.end))
    for start, end, tokens in having(
        re.compile(rf"\\(?:ll|gg)\b|[≪≫]|<<|>>|\b(?:{_size(Nature.SMALL)}|{_size(Nature.LARGE)})\b")
    ):
        yield from (Declaration(names, nature, range(start, end)) for names, nature in _sizes(tokens) if names)
    for nature, cue in zip(_SIZES, (cue_pattern("near_zero"), cue_pattern("far_out")), strict=True):
        for start, end, _ in having(re.compile(rf"\b{cue}\b")):
            yield Declaration(frozenset(), nature, range(start, end))
    halves = re.compile(rf"(?i)\b(?:{cue_pattern('lower_branch')}|{cue_pattern('upper_branch')})\b")
    for found in halves.finditer(document.visible, section.start, section.end):
        start = max(section.start, document.visible.rfind("\n", 0, found.start()))
        yield Declaration(frozenset(), Nature.BRANCH, range(start, found.end() + _NEARBY), words=found[0].lower())


def _size(nature: Nature) -> str:
    return cue_pattern("small") if nature is Nature.SMALL else cue_pattern("large")


def _sizes(tokens: Sequence[Token]) -> Iterator[tuple[frozenset[str], Nature]]:
    """The names of "for small x", and of `a ≪ b`."""
    for index, token in enumerate(tokens):
        if token.text in ("≪", "≫"):
            before, after = _name_in(tokens[:index][::-1], -1), _name_in(tokens[index + 1 :], 1)
            yield from zip((before, after), _SIZES[:: 1 if token.text == "≪" else -1], strict=True)
        elif token.kind == "text":
            said = (each for each in _SIZES if re.fullmatch(_size(each), token.text.lower()))
            rest = tokens[index + 1 :]
            yield from ((_name_in(rest, 1) or named(rest[:1]), each) for each in said)


def _name_in(tokens: Sequence[Token], way: int) -> frozenset[str]:
    """The formula that these open with, if it is one name."""
    run = list(takewhile(lambda each: each.kind != "text" and each.text not in (*_ENDS, "≈", "≪", "≫"), tokens))
    tree = read_sides([run[::way]], Context())[0].usual if run else None
    return frozenset([tree.text] if isinstance(tree, Name) else [])


def _proportional(tokens: Sequence[Token], reach: range) -> Iterator[Declaration]:
    """The F of `F ∝ 1/r²` varies with r."""
    for index in (index for index, token in enumerate(tokens) if token.text == "∝"):
        formula = takewhile(lambda each: each.kind != "text" and each.text not in _ENDS, tokens[index + 1 :])
        if letters := frozenset("".join(each.text for each in formula if each.kind == "word")):
            yield Declaration(_name_in(tokens[:index][::-1], -1), Nature.VARYING, reach, letters)


def _defined_afterwards(tokens: Sequence[Token], sentence: range) -> Iterator[Declaration]:
    """The y of "…, where y = x²", for the formulas that come before it. A number needs only a comma."""
    is_led = False
    for index, token in enumerate(tokens[:-2]):
        is_led |= token.kind == "text" and bool(re.fullmatch(_where(), token.text.lower()))
        is_added = index > 0 and tokens[index - 1].text == ","
        if (is_led or is_added) and token.kind == "word" and tokens[index + 1].text == "=":
            value = list(takewhile(lambda each: each.kind != "text" and each.text not in _ENDS, tokens[index + 2 :]))
            name, before = frozenset([token.text]), range(sentence.start, token.start)
            if letters := frozenset("".join(each.text for each in value if each.kind == "word")):
                yield from [Declaration(name, Nature.VARYING, before, letters)] * is_led
            elif value and (side := read_sides([value], Context())[0]).usual:
                yield Declaration(name, Nature.VALUED, before, value=side)
