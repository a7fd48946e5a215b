"""The readings that the words of a section rule out, as "in radians" does degrees."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from derive.documents.document import Document, Section
from derive.language import Reason, cue_pattern
from derive.working.premises import Declaration, Nature

_MARKUP = str.maketrans("$\\~", "   ")
_FIRST_LETTER = "*"  # The name is the letter that the words open with.


class _Cue(NamedTuple):
    """Words, and the assumptions that they rule out. These may be of one `name`."""

    pattern: str
    excluded: tuple[Reason, ...] = ()
    name: str = ""


def _said_of_letter(cue: str) -> str:
    filler = f"(?:{cue_pattern('range_is')}|{cue_pattern('range_every')}|{cue_pattern('range_article')})"
    return rf"[a-z](?:[ ()]+{filler}){{1,3}} +{cue}"


@cache
def _topics() -> list[tuple[re.Pattern[str], list[_Cue]]]:
    """A cue holds until the next one of its topic."""
    constant = Reason("assumes.constant", name="", value="", unit="")
    whole = Reason("assumes.integer", names=()), Reason("assumes.whole", names=())
    topics = [
        [
            _Cue(cue_pattern("common_logs"), (Reason("ways.natural_log"),)),
            _Cue(cue_pattern("natural_logs"), (Reason("ways.common_log"),)),
        ],
        [
            _Cue(cue_pattern("in_degrees"), (Reason("ways.radians"),)),
            _Cue(cue_pattern("in_radians"), (Reason("ways.degrees"),)),
        ],
        [
            _Cue(cue_pattern("power_ratio"), (Reason("assumes.ratio_of_amplitudes"),)),
            _Cue(cue_pattern("amplitude_ratio"), (Reason("assumes.ratio_of_powers"),)),
            _Cue(cue_pattern("power_or_amplitude")),
        ],
        [_Cue(cue_pattern("off_earth"), (constant,), "g"), _Cue(cue_pattern("on_earth"), (), "g")],
        [_Cue(cue_pattern("sound"), (constant,), "c"), _Cue(cue_pattern("light"), (), "c")],
        [
            _Cue(_said_of_letter(cue_pattern("real")), whole, _FIRST_LETTER),
            _Cue(_said_of_letter(cue_pattern("integer")), (), _FIRST_LETTER),
        ],
    ]
    either = ("|".join(f"({cue.pattern})" for cue in cues) for cues in topics)
    patterns = (re.compile(rf"(?<!\w)(?<!_\{{)(?:{each})\b", re.IGNORECASE) for each in either)
    return list(zip(patterns, topics, strict=True))


def exclusions(document: Document, section: Section) -> Iterator[Declaration]:
    """Each counts from the start of its sentence or line. One that speaks both ways rules nothing out."""
    text = document.visible[section.start : section.end].translate(_MARKUP)
    for pattern, cues in _topics():
        by_name: dict[str, list[tuple[int, _Cue, str]]] = {}
        for found in pattern.finditer(text):
            cue = cues[(found.lastindex or 1) - 1]
            start = max(text.rfind(end, 0, found.start()) for end in ("\n", ". ", "; ")) + 1
            name = found[0][0] if cue.name == _FIRST_LETTER else cue.name
            by_name.setdefault(name, []).append((section.start + start, cue, " ".join(found[0].split())))
        for name, said in by_name.items():
            sentences = [list(each) for _, each in groupby(said, lambda each: each[0])]
            reaches = pairwise([*(each[0][0] for each in sentences), section.end])
            for sentence, reach in zip(sentences, reaches, strict=True):
                _, cue, words = sentence[0]
                if cue.excluded and all(other is cue for _, other, _ in sentence):
                    names, keys = frozenset(name), frozenset(each.key for each in cue.excluded)
                    yield Declaration(names, Nature.AGREED, range(*reach), excluded=keys, words=words)
