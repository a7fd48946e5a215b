"""What the cells at the head of a column or a row say: a name, a formula, a unit and some words."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from derive.language import cue_pattern, cue_words
from derive.notation.chains import Side, read_sides
from derive.notation.grammar.cursor import Context
from derive.notation.tokens.scanner import SPACE, TIGHT, Token
from derive.notation.tree import Expr, Measure, Name, Number
from derive.notation.vocabulary import CLAIMS, FUNCTIONS, GREEK_NAMES, MARKS, words
from derive.working.printed import printed

Tokens = tuple[Token, ...]

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_NO_UNITS = words("- -- – — 1 /")
_SELDOM_UNITS = words("a b d t u")  # `y(t)` is not in tonnes.
_LONGEST = 60  # tokens


@dataclass(frozen=True)
class Heading:
    """`sides` holds the name or the formula, or both as in `R = U/I`. `text` has all but the unit."""

    sides: tuple[Tokens, ...] = ()
    unit: Tokens = ()
    text: Tokens = ()
    is_symbol: bool = False  # It is named by more than a word of the language.

    @cached_property
    def words(self) -> str:
        return " ".join(token.text for token in self.text if token.kind != "sign" or token.text == "∑")

    @cached_property
    def label(self) -> Expr | None:
        return self.read(())[0].usual if self.sides else None

    @property
    def is_total(self) -> bool:
        return bool(re.fullmatch(rf"(?i)(?:{cue_pattern('total')}|[∑Σ])(?: \w+){{0,2}}", self.words))

    @property
    def is_mean(self) -> bool:
        is_barred = isinstance(self.label, Name) and MARKS["\\bar"] in self.label.text
        return is_barred or bool(re.fullmatch(rf"(?i)(?:\w+ )?{cue_pattern('mean')}(?: \w+){{0,2}}", self.words))

    def read(self, names: Collection[str]) -> list[Side]:
        return read_sides([list(side) for side in self.sides], Context(values=names))


def heading_of(cells: Sequence[Tokens], *, needs_unit: bool, names: Collection[str] = ()) -> Heading:
    """Of several cells, the one with a symbol gives the name, and the last may be the unit alone.

    `names` are those of the other columns, by which `F/m` is a quotient.
    """
    found = [_heading(cell, needs_unit, names) for cell in cells]
    if needs_unit and len(cells) > 1 and (unit := as_unit(cells[-1])):
        is_italic = all(token.tex and not token.upright for token in cells[-1])
        if not is_italic or any(each.is_symbol for each in found[:-1]) or not found[-1].is_symbol:
            found[-1] = Heading(unit=unit)
    named = max(found, key=lambda each: (each.is_symbol, bool(each.sides)), default=Heading())
    unit = next((each.unit for each in (named, *found[::-1]) if each.unit), ())
    formulas = [each.sides[-1] for each in found if each is not named and each.is_symbol and len(each.sides[-1]) > 2]
    sides = (*named.sides, *formulas[:1])
    return replace(named, sides=sides, unit=unit, text=tuple(token for each in found for token in each.text))


def as_unit(tokens: Tokens) -> Tokens:
    """The tokens as those of a unit that can follow a number, perhaps after a power of ten; or none."""
    tokens = bare(tokens)
    tokens = tokens[1:] if tokens[:1] and tokens[0].text in ("×", "x", "*", *cue_words("in_unit")) else tokens
    if not 0 < len(tokens) < _LONGEST:
        return ()
    texts = [token.text for token in tokens]
    if (at := next((at for at in range(1, len(texts)) if texts[at : at + 2] in (["*", "10"], ["×", "10"])), 0)) > 0:
        tokens = (*tokens[at + 1 :], tokens[0]._replace(gap=SPACE), *tokens[1:at])  # mV·10⁻²
    unit = tuple(token._replace(upright=token.kind == "word") for token in tokens)
    is_scaled = tokens[0].kind == "number" and tokens[0].text != "1"
    unit = (Token("sign", "×", 0, 0, SPACE), *unit) if is_scaled else (unit[0]._replace(gap=SPACE), *unit[1:])
    tree = with_unit((Token("number", "1", 0, 0),), unit).usual
    number = tree.value if isinstance(tree, Measure) and tree.unit else tree if is_scaled else None
    return unit if isinstance(number, Number) and number.value == number.place and printed(tree) else ()


def with_unit(number: Tokens, unit: Tokens) -> Side:
    end = number[-1].end
    return read_sides([[*number, *(token._replace(start=end, end=end) for token in unit)]], Context())[0]


def bare(tokens: Tokens) -> Tokens:
    """Without the brackets around all of it, and the stops at its ends."""
    while tokens and tokens[0].text in ",:;.":
        tokens = tokens[1:]
    while tokens and tokens[-1].text in ",:;.":
        tokens = tokens[:-1]
    is_enclosed = len(tokens) > 1 and tokens[0].text in _CLOSERS and list(_outermost(tokens)) == [0]
    return bare(tokens[1:-1]) if is_enclosed else tokens


def _outermost(tokens: Tokens) -> Iterator[int]:
    """The places of the tokens that stand in no brackets. A bracket counts by the token that opens it."""
    depth = 0
    for index, token in enumerate(tokens):
        if not depth:
            yield index
        depth += (token.text in _CLOSERS) - (token.text in _CLOSERS.values())


def _heading(cell: Tokens, needs_unit: bool, names: Collection[str]) -> Heading:
    if len(cell) > _LONGEST:
        return Heading(text=cell)
    text, unit = next(_splits(cell, needs_unit, names), (cell, ()))
    symbols = bare(_symbols(text := bare(text)))
    tokens = symbols or (text if len(text) == 1 else ())
    cuts = [-1, *(index for index, token in enumerate(tokens) if token.text in CLAIMS), len(tokens)]
    sides = tuple(tokens[cuts[index] + 1 : stop] for index, stop in enumerate(cuts[1:]))
    if not all(any(token.kind in ("word", "text", "command") for token in side) for side in sides):
        return Heading((), unit, text)
    return Heading(sides, unit, text, is_symbol=bool(symbols))


def _splits(cell: Tokens, needs_unit: bool, names: Collection[str]) -> Iterator[tuple[Tokens, Tokens]]:
    """The ways to part a heading from its unit, the likeliest first."""
    outer = list(_outermost(cell))
    if outer and cell[last := outer[-1]].text in ("(", "["):
        before, inside = cell[:last], bare(cell[last:])
        is_letter = len(inside) == 1 and len(inside[0].text) == 1 and not inside[0].upright and cell[last].text == "("
        is_name = is_letter and not _symbols(before) and (not needs_unit or inside[0].tex) and inside[0].text != "Ω"
        is_argument = is_letter and cell[last].gap == TIGHT and inside[0].text in _SELDOM_UNITS
        if "".join(token.text for token in inside) in _NO_UNITS and cell[last].gap != TIGHT:
            yield before, ()
        elif not (is_name or is_argument) and (unit := as_unit(inside)):
            yield before[: -1 if before and before[-1].text in ("/", *cue_words("in_unit")) else None], unit
    if not needs_unit:
        return
    if len(outer) == 3 and cell[0].text == "\\frac" and all(x.upright for x in cell[outer[2] :] if x.kind == "word"):
        yield from [(cell[1 : outer[2]], unit)] if (unit := as_unit(cell[outer[2] :])) else []
    for index in outer[1:]:
        before, sign, after = cell[:index], cell[index], cell[index + 1 :]
        letters = [token.text for token in cell if token.kind == "word" and not token.upright]
        is_quotient = len(after) == 1 and not after[0].upright and set(letters) <= set(names) and len(set(letters)) > 1
        is_quotient |= any(token.text in CLAIMS for token in before) and not any(token.upright for token in after)
        is_joint = sign.text == "," or (sign.text in cue_words("in_unit") and sign.gap != TIGHT)
        if (is_joint or (sign.text == "/" and not is_quotient)) and (unit := as_unit(after)):
            yield before, unit
    if outer and (upright := next((index for index in outer[1:] if cell[index].upright), 0)):
        yield from [(cell[:upright], unit)] if cell[upright].gap >= SPACE and (unit := as_unit(cell[upright:])) else []


def _symbols(tokens: Tokens) -> Tokens:
    """The formula among the words: the $U$ of `Voltage $U$`, or the U of `Voltage U` and of `U (measured)`."""
    spoken = [index for index in range(len(tokens)) if _is_spoken(tokens, index)]
    if not spoken:
        return tokens
    runs = (tokens[first + 1 : stop] for first, stop in zip([-1, *spoken], [*spoken, len(tokens)], strict=True))
    formulas = [_balanced(run) for run in runs if any(token.kind in ("word", "command") for token in run)]
    is_set = any(token.tex for run in formulas for token in run)
    formulas = [run for run in formulas if any(token.tex for token in run)] if is_set else formulas
    return formulas[0] if len(formulas) == 1 else ()


def _is_spoken(tokens: Tokens, index: int) -> bool:
    token, before = tokens[index], [each.text for each in tokens[max(0, index - 2) : index]]
    if token.kind not in ("word", "text") or "_" in before[-1:] or before in (["_", "{"], ["^", "{"]):
        return False
    if (token.tex and not token.upright) or token.text in GREEK_NAMES or token.text in (*FUNCTIONS, "mod"):
        return False
    is_small_word = token.text.islower() and len(token.text) == 2 and token.gap >= SPACE and index + 1 < len(tokens)
    is_name = token.text[1:] in cue_words("subscript_words") and token.text[0].isupper()
    return is_small_word or (len(token.text) > 2 and not is_name and not (token.text.isupper() and not token.text[3:]))


def _balanced(run: Tokens) -> Tokens:
    """Without the brackets that belong to the words beside it."""
    while run and (run[-1].text in _CLOSERS or run[-1].text in ",:;."):
        run = run[:-1]
    while run and (run[0].text in _CLOSERS.values() or run[0].text in ",:;.-"):
        run = run[1:]
    return run
