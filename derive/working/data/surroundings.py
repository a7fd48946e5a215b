"""What the words before a formula say of its data: the numbers in them, values told in words, and the setting."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from derive.documents.document import Document
from derive.documents.markup import blanked
from derive.language import cue_pattern, cue_words
from derive.notation.grammar.measures import unit_of
from derive.notation.tree import Expr, Measure, Name, Span
from derive.quantities.nature import standards_named
from derive.working.forms import nodes_of
from derive.working.premises import Fact, Facts
from derive.working.printed import printed
from derive.working.tables.headings import with_unit

REACH = 2000  # characters
_AHEAD = 200
_NUMBER = re.compile(r"(?<![\w.^])(?<![_^]\{)[0-9]{1,15}(?:(?:\.|\{?,\}?)[0-9]{1,15})?")
_MEASURE = re.compile(rf"({_NUMBER.pattern})(?:[ $~]|\\[,; ]|\\(?:text|mathrm)\{{|\}}\{{){{0,4}}(k?\\Omega|[^\W\d_]+)")
_BEFORE_UNIT = re.compile(
    rf"""(?: \$ | \\\( | \\SI\{{ | \\qty\{{ )* {_NUMBER.pattern}
         (?= (?: [-$~ ] | \\[,; )] | \}}\{{ ){{0,4}} (?: [^\W\d_]{{1,4}}\b | \\[A-Za-z] | [°·×] ) )""",
    re.VERBOSE,
)
_TOLD = re.compile(
    rf"""(?P<name> \$[^$=\n]{{1,24}}\$ | \\\([^=\n]{{1,24}}?\\\) | (?<=[ (])[^\W\d_](?:_?\d|_\w{{1,4}})? ) \)?\**
         (?: [ ]?: | [ ][-–—] | \s{cue_pattern("has_value")} ) \**\s+ (?= (?:\$|\\\(|\\SI\{{|\\qty\{{)? -?\d )""",
    re.VERBOSE,
)
_VALUE_END = re.compile(r"[.,;](?!\d)(?<!\\[,;])|\n|$")


@dataclass(frozen=True)
class Surroundings:
    """The `numbers` of the words, the `results` of earlier lines, and the constants that the setting has `doubted`.

    Names are `tied` if an earlier equation may fix their value. The words give some numbers a unit, yet leave
    them `unused` by any formula of the section. `measures` are all the values with units, in words or in formulas.
    What is `recalled` gives values to names that have none among the premises. Some are `nearby`, in this section.
    """

    numbers: frozenset[Fraction] = frozenset()
    results: frozenset[Fraction] = frozenset()
    doubted: frozenset[str] = frozenset()
    tied: frozenset[str] = frozenset()
    unused: tuple[tuple[Fraction, str], ...] = ()
    measures: tuple[Measure, ...] = ()
    recalled: Facts = field(default_factory=dict)
    nearby: frozenset[str] = frozenset()


def words_in(document: Document, stretch: Span, formulas: Sequence[Span]) -> str:
    start, end = stretch
    spans = [(max(0, first - start), last - start) for first, last in formulas if start < last <= end]
    return blanked(document.visible[start:end], spans)


def numbers_in(words: str) -> frozenset[Fraction]:
    found = _NUMBER.findall(words)
    grouped = [each.replace(",", "") for each in found if re.fullmatch(r"\d+,\d{3}", each)]
    return frozenset(map(_value, (*found, *grouped)))


def unused_measures(words: str, used: Iterable[Fraction]) -> tuple[tuple[Fraction, str], ...]:
    """A number counts as used where a formula has its digits."""
    found = ((_value(each[1]), each[2].replace("\\Omega", "Ω")) for each in _MEASURE.finditer(words))
    measures = [each for each in found if unit_of(each[1]) and each[1] not in cue_words("words_like_units")]
    digits = set(map(_digits, used if measures else ()))
    return tuple(dict.fromkeys(each for each in measures if each[0] and _digits(each[0]) not in digits))


def measures_start(words: str) -> Iterator[int]:
    """Where a number stands that a unit may follow, with its sign and the command around it."""
    return (found.start() for found in _BEFORE_UNIT.finditer(words))


def measure_at(document: Document, start: int) -> Fact | None:
    """The longest number with a unit that starts there, as in "a 3-kg mass" and "at 5 m/s to the left"."""
    stop = _VALUE_END.search(document.visible, start + 1, start + 60)
    tokens = tuple(document.tokens_in(start, stop.start() if stop else start + 60))[:12]
    if [token.text for token in tokens[1:2]] == ["-"]:
        tokens = (tokens[0], *tokens[2:])
    for count in range(len(tokens), 1, -1):
        tree = (value := with_unit(tokens[:count], ())).usual
        if isinstance(tree, Measure) and tree.unit and printed(tree):
            is_word = re.split("[*/]", tree.text)[-1] in cue_words("words_like_units")
            if not is_word:
                return Fact(value, start)
    return None


def _digits(value: Fraction) -> float:
    return float(f"{float(value):e}".partition("e")[0]) if value < 10**99 else 0


def doubted_constants(document: Document, at: int, names: frozenset[str]) -> frozenset[str]:
    """`g` is another on the Moon, and `q` is the elementary charge only where a particle is named."""

    def is_said(words: str) -> bool:
        return bool(re.compile(rf"(?i)\b{words}\b").search(document.visible, max(0, at - REACH), at + _AHEAD))

    of_waves, of_worlds = names & {"c", "k", "K"}, names & {"g", "m_e", "m_p", "m_n"}
    return frozenset().union(
        of_waves if of_waves and is_said(cue_pattern("other_wave")) else (),
        of_worlds if of_worlds and is_said(cue_pattern("other_world")) else (),
        (name for name in names if _is_given_otherwise(name, document.visible, at)),
        "q" if "q" in names and not is_said(cue_pattern("particle")) else (),
    )


def _is_given_otherwise(name: str, text: str, at: int) -> bool:
    """Whether another section, or a formula that was not understood, gives the letter of a constant other digits."""
    digits = [_digits(each.value) for each in standards_named(name)]
    if not (digits and len(name) == 1):
        return False
    given = re.compile(rf"(?<![\w\\]){name}[\s$&]*(?:[=≈]|\\approx)[\s$]*(?:\\\w+\{{)?({_NUMBER.pattern})")
    found = (_value(each[1]) for each in given.finditer(text, max(0, at - 3 * REACH), at + REACH))
    firsts = (_digits(each) for each in found if each != 10)
    return any(all(abs(first / each - 1) > 0.01 for each in digits) for first in firsts)


def _value(number: str) -> Fraction:
    return Fraction(re.sub(r"\{?,\}?", ".", number))


def told_values(document: Document, stretch: Span) -> Iterator[tuple[Expr, Fact]]:
    """As in "the mass $m$ is 3 kg" and "Speed ($v$): 5 m/s". Only a unit shows that the number is all of the value."""
    for found in _TOLD.finditer(document.visible, *stretch):
        before = document.visible[max(0, found.start() - 40) : found.start()]
        if re.search(rf"(?i)\b{cue_pattern('of_change')}\b[^.,;\n]*$", before):
            continue
        letters = tuple(document.tokens_in(*found.span("name")))
        name = with_unit(letters, ()).usual if letters else None
        stop = _VALUE_END.search(document.visible, found.end(), min(found.end() + 80, stretch.end))
        tokens = tuple(document.tokens_in(found.end(), stop.start())) if stop and isinstance(name, Name) else ()
        for count in range(min(len(tokens), 16), 1, -1):
            value, following = with_unit(tokens[:count], ()), tokens[count : count + 1]
            units = [node.unit for node in nodes_of(value.usual) if isinstance(node, Measure)]
            is_whole = not following or re.fullmatch(cue_pattern("connective") + r"|\)", following[0].text)
            if name and units and all(units) and printed(value.usual) and is_whole:
                yield name, Fact(value, found.start())
                break
