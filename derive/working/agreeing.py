"""The readings that the words of a section rule out, as "in radians" does degrees."""

import re
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from derive.documents.document import Document, Section
from derive.language import Reason, cue_pattern
from derive.working.premises import Declaration, Nature

_MARKUP = str.maketrans("$\\~", "   ")
_FIRST_LETTER = "*"  # The name is the letter that the words open with.
_NEARBY = 160  # characters
_COMMON, _NATURAL = Reason("ways.common_log"), Reason("ways.natural_log")
_RADIANS, _DEGREES = Reason("ways.radians"), Reason("ways.degrees")
_DEGREE_SIGN = r"[\d.]+ ?(?:°|deg|\^\{? circ)(?![} ,]*(?:\w+\{)?[CF]\b)"
_KERNEL = r"(?: ?int|∫)[^=\n]{1,70}(?:e\}?\^|exp)[{( ]*[-−] *[ij][ ,]*(?:omega|ω|k)\w?"
_TO_SPECTRUM = r"(?:omega|ω|k) *\) *&?="
_BY_TURN = r" *(?:[dt]?frac\{1\}\{|1/\(?)2 *(?:pi|π)[}) ,]*"
_UNITARY = r"(?:sqrt|√)[{( ]*2 *(?:pi|π)[}) ,]*"
_ION = r"(?-i:[A-Z][a-z]?)\}?(?:\^\{?[2-4][-+]\}|[²³][⁺⁻])|(?:α|alpha)\W+particles?"
_TWO_READINGS = re.compile(r"\d(?:,|\{,\})(?:\\!)?\d{3}")
# No pair, and no list such as 1,2.
_DECIMAL_COMMA = re.compile(
    r"""(?<![\d,(\[{_]) (?![1-9],\d\b(?![ ]?[^\W\d]))
        (?: \d+ (?:,|\{,\}) (?:\d\d?|\d{4,}) | 0 (?:,|\{,\}) \d+ ) (?![\d)\]}]|,\d)
        | \d \{,\} \d\d? (?!\d)""",
    re.VERBOSE,
)
_DECIMAL_POINT = re.compile(r"\d\.\d|\d,\d{3},\d{3}")


class _Cue(NamedTuple):
    """Words, and the assumptions that they rule out. These may be of one `name`."""

    pattern: str
    excluded: tuple[Reason, ...] = ()
    name: str = ""
    is_local: bool = False  # It speaks of the next formula only.


class _Said(NamedTuple):
    start: int  # of its sentence or line
    cue: _Cue
    words: str


_Topic = tuple[re.Pattern[str], list[_Cue]]


def _said_of_letter(cue: str) -> str:
    filler = f"(?:{cue_pattern('range_is')}|{cue_pattern('range_every')}|{cue_pattern('range_article')})"
    return rf"[a-z](?:[ ()]+{filler}){{1,3}} +{cue}"


def _soon_after_letter(cue: str) -> str:
    return rf"[a-z][ )]+(?:\w+ ){{0,3}}{cue}"


def _of_transform(cue: str) -> str:
    """A limit or a spectrum may be one-sided too."""
    noun, near = cue_pattern("transform_noun"), r"(?:[^\w.\n]+\w+){0,3}?[^\w.\n]+"
    return rf"{cue}(?={near}{noun})|{noun}{near}{cue}"


def _topic(*cues: _Cue) -> _Topic:
    """A cue holds until the next one of its topic."""
    either = "|".join(f"({cue.pattern})" for cue in cues)
    return re.compile(rf"(?<!\w)(?<!_\{{)(?:{either})(?!\w)", re.IGNORECASE), list(cues)


@cache
def _conventions() -> list[_Topic]:
    """The topics that may be settled for a whole document."""
    common, natural = cue_pattern("common_logs"), cue_pattern("natural_logs")
    of_other_base = rf"log\w*(?: \w+){{0,3}} {cue_pattern('base')} (?!10)\d+"
    gives_bits = rf"log(?![_₂\d])[^\n]{{1,60}}\d[ ,]*(?:\w+\{{ ?)?{cue_pattern('bits')}"
    in_bits = f"{of_other_base}|{cue_pattern('binary_logs')}|{gives_bits}"
    plain, unitary = Reason("transforms.plain"), Reason("transforms.unitary")
    return [
        _topic(_Cue(rf"{common}|log *= *log_\{{?10", (_NATURAL,)), _Cue(natural, (_COMMON,))),
        _topic(_Cue(in_bits, (_COMMON, _NATURAL)), _Cue(rf"{common}|{natural}|dB\w?")),
        _topic(
            _Cue(cue_pattern("all_in_degrees"), (_RADIANS, Reason("assumes.bare_radians"))),
            _Cue(cue_pattern("in_degrees"), (_RADIANS,)),
            _Cue(cue_pattern("in_radians"), (_DEGREES, Reason("assumes.in_degrees"))),
        ),
        _topic(
            _Cue(f"{cue_pattern('not_unitary')}|{_TO_SPECTRUM} *{_KERNEL}", (unitary,)),
            _Cue(f"{cue_pattern('unitary')}|{_UNITARY}{_KERNEL}", (plain,)),
            _Cue(f"{_TO_SPECTRUM}(?:{_BY_TURN}{_KERNEL}| *{_KERNEL.replace('[-−]', '[+]?')})", (plain, unitary)),
        ),
        _topic(
            _Cue(_of_transform(cue_pattern("unilateral")), (Reason("transforms.two_sided"),)),
            _Cue(_of_transform(cue_pattern("bilateral")), (Reason("transforms.one_sided"),)),
        ),
        _topic(
            _Cue(cue_pattern("plain_sinc"), (Reason("ways.normalised_sinc"),)),
            _Cue(cue_pattern("normalised_sinc"), (Reason("ways.plain_sinc"),)),
        ),
        _topic(
            _Cue(cue_pattern("us_gallon"), (Reason("ways.imperial_gallon"),)),
            _Cue(cue_pattern("imperial_gallon"), (Reason("ways.us_gallon"),)),
        ),
    ]


@cache
def _topics() -> list[_Topic]:
    constant = Reason("assumes.constant", name="", value="", unit="")
    whole = Reason("assumes.integer", names=()), Reason("assumes.whole", names=())
    not_whole = f"{_said_of_letter(cue_pattern('real'))}|{_soon_after_letter(cue_pattern('not_whole'))}"
    other_charge = rf"{cue_pattern('other_charge')}|{_ION}"
    by_sum = Reason("dots.arithmetic", term="", counter="", low="", high="")
    by_ratio = Reason("dots.geometric", term="", counter="", low="", high="")
    return [
        *_conventions(),
        _topic(
            _Cue(f"{_DEGREE_SIGN}|{cue_pattern('triangle')}", (_RADIANS,)),
            _Cue(r"[\d.]+ rad(?! ?/)", (_DEGREES,), is_local=True),
            _Cue("rad|radians?"),
        ),
        _topic(_Cue(r"[12]0[ *·]*log", (_NATURAL,), is_local=True)),
        _topic(
            _Cue(cue_pattern("anticausal"), (Reason("transforms.causal"),), is_local=True),
            _Cue(cue_pattern("causal")),
        ),
        _topic(
            _Cue(cue_pattern("power_ratio"), (Reason("assumes.ratio_of_amplitudes"),)),
            _Cue(cue_pattern("amplitude_ratio"), (Reason("assumes.ratio_of_powers"),)),
            _Cue(cue_pattern("of_power")),
            _Cue(cue_pattern("of_amplitude"), (Reason("assumes.ratio_of_powers"),), is_local=True),
        ),
        _topic(_Cue(cue_pattern("off_earth"), (constant,), "g"), _Cue(cue_pattern("on_earth"), (), "g")),
        _topic(_Cue(cue_pattern("sound"), (constant,), "c"), _Cue(cue_pattern("light"), (), "c")),
        _topic(_Cue(other_charge, (constant,), "q"), _Cue(cue_pattern("particle"), (), "q")),
        _topic(
            _Cue(not_whole, whole, _FIRST_LETTER),
            _Cue(_said_of_letter(cue_pattern("integer")), (), _FIRST_LETTER),
        ),
        _topic(
            _Cue(cue_pattern("other_progression"), (by_sum, by_ratio), is_local=True),
            _Cue(cue_pattern("geometric_progression"), (by_sum,), is_local=True),
            _Cue(cue_pattern("arithmetic_progression"), (by_ratio,), is_local=True),
        ),
    ]


class Agreements:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._text = document.visible.translate(_MARKUP)

    def exclusions(self, section: Section) -> Iterator[Declaration]:
        """Each counts from the start of its sentence or line. One that speaks both ways rules nothing out."""
        yield from self._decimal_mark
        for topic in _topics():
            by_name: dict[str, list[_Said]] = {}
            lasting = [each for each in self._lasting.get(topic[0], ()) if each.start < section.start]
            for said in (*lasting[-1:], *self._said(topic, section.start, section.end)):
                by_name.setdefault(said.words[0] if said.cue.name == _FIRST_LETTER else said.cue.name, []).append(said)
            for name, all_said in by_name.items():
                sentences = [list(each) for _, each in groupby(all_said, lambda each: each.start)]
                reaches = pairwise([*(each[0].start for each in sentences), section.end])
                for sentence, (start, end) in zip(sentences, reaches, strict=True):
                    _, cue, words = sentence[0]
                    if (cue.excluded or cue.name) and all(other.cue is cue for other in sentence):
                        reach = range(start, min(end, start + _NEARBY) if cue.is_local else end)
                        keys = frozenset(each.key for each in cue.excluded)
                        yield Declaration(frozenset(name), Nature.AGREED, reach, excluded=keys, words=words)

    def _said(self, topic: _Topic, start: int, end: int) -> Iterator[_Said]:
        pattern, cues = topic
        for found in pattern.finditer(self._text, start, end):
            opening = max(self._text.rfind(stop, start, found.start()) for stop in ("\n", ". ", "; ")) + 1
            yield _Said(max(start, opening), cues[(found.lastindex or 1) - 1], " ".join(found[0].split()))

    @cached_property
    def _lasting(self) -> dict[re.Pattern[str], list[_Said]]:
        """The conventions that cross a heading: those of the preamble, and of a line with "all" or "throughout"."""
        text, preamble = self._text, self._document.sections_around(0, 0)
        spans = {(each.start, each.end) for each in preamble}
        for found in re.finditer(rf"\b{cue_pattern('throughout')}\b", text, re.IGNORECASE):
            spans.add((text.rfind("\n", 0, found.start()) + 1, text.find("\n", found.end()) % (len(text) + 1)))
        return {
            topic[0]: [said for span in sorted(spans) for said in self._said(topic, *span) if said.cue.excluded]
            for topic in _conventions()
        }

    @cached_property
    def _decimal_mark(self) -> list[Declaration]:
        """What `12,500` is, going by the document's other numbers, or else by its language."""
        text = self._document.visible
        if not _TWO_READINGS.search(text):
            return []
        comma, point = _DECIMAL_COMMA.search(text), _DECIMAL_POINT.search(text)
        if not (comma or point):
            languages = cue_pattern("with_commas"), cue_pattern("with_points")
            comma, point = (re.search(rf"(?i)\b{words}\b", text) for words in languages)
        if not (found := comma or point) or (comma and point):
            return []
        way = Reason("ways.comma_groups") if comma else Reason("ways.decimal_comma")
        words = text[: found.start()].rpartition(" ")[2].rpartition("\n")[2] + text[found.start() :].split()[0]
        return [Declaration(frozenset(), Nature.AGREED, range(len(text)), excluded=frozenset([way.key]), words=words)]
