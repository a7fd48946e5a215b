"""What the sentence that leads to a formula says of the calculus in it."""

import re
from enum import Flag, auto
from functools import cache

from derive.documents.leads import sentence_before
from derive.language import cue_pattern


class Topic(Flag):
    POSED = auto()  # The formula is stated or asked for, and not worked out.
    DRAWN = auto()  # It is a conclusion.
    TRIAL = auto()
    DERIVATIVE = auto()
    SOLUTION = auto()  # Also an antiderivative.
    GENERAL = auto()
    HOMOGENEOUS = auto()
    PARTICULAR = auto()
    CHARACTERISTIC = auto()
    FACTOR = auto()  # an integrating factor
    OPTIMUM = auto()
    MAXIMUM = auto()  # The formula is said to be the place of one.
    MINIMUM = auto()
    MOTION = auto()
    TANGENT = auto()
    FRACTIONS = auto()  # partial fractions


@cache
def _patterns() -> dict[Topic, re.Pattern[str]]:
    drawing = cue_pattern("therefore"), cue_pattern("range_then"), cue_pattern("answer"), cue_pattern("drawing")
    cues = {
        Topic.POSED: cue_pattern("stating"),
        Topic.DRAWN: "|".join(drawing),
        Topic.TRIAL: cue_pattern("ansatz"),
        Topic.DERIVATIVE: cue_pattern("derivative"),
        Topic.SOLUTION: cue_pattern("solution"),
        Topic.GENERAL: cue_pattern("general"),
        Topic.HOMOGENEOUS: cue_pattern("homogeneous"),
        Topic.PARTICULAR: cue_pattern("particular"),
        Topic.CHARACTERISTIC: cue_pattern("characteristic"),
        Topic.FACTOR: cue_pattern("integrating_factor"),
        Topic.OPTIMUM: cue_pattern("optimum"),
        Topic.TANGENT: cue_pattern("tangent"),
        Topic.MOTION: cue_pattern("motion"),
        Topic.FRACTIONS: cue_pattern("partial_fractions"),
    }
    return {topic: re.compile(rf"\b(?:{cue})(?!\w)", re.IGNORECASE) for topic, cue in cues.items()}


@cache
def _condition() -> re.Pattern[str]:
    return re.compile(rf"\b{cue_pattern('condition')}[\s$\\(\[]*\Z", re.IGNORECASE)


def topics_of(text: str, start: int) -> Topic:
    """Of the formula at an offset. The later word decides whether it is posed or drawn: "let …, then …"."""
    sentence = sentence_before(text, start)
    last = {topic: found[-1].end() for topic, cue in _patterns().items() if (found := list(cue.finditer(sentence)))}
    if _condition().search(text, max(0, start - 24), start):
        last[Topic.POSED] = len(sentence) + 1
    if Topic.POSED in last and Topic.DRAWN in last:
        del last[min(Topic.POSED, Topic.DRAWN, key=last.__getitem__)]
    return Topic(sum(topic.value for topic in last))


@cache
def _extremes() -> list[tuple[Topic, re.Pattern[str], re.Pattern[str]]]:
    """Each kind with its words before a place, and after one."""
    kinds = {Topic.MAXIMUM: cue_pattern("greatest"), Topic.MINIMUM: cue_pattern("least")}
    before = rf"\b[^.,;=\n]{{0,40}}\b{cue_pattern('locating')}[\s$\\(\[]*\Z"
    after = rf"[\s$\\)\]]*{cue_pattern('calling')}\s+(?:\w+\s+)?"
    return [
        (kind, re.compile(rf"\b{cue}{before}", re.IGNORECASE), re.compile(rf"{after}{cue}\b", re.IGNORECASE))
        for kind, cue in kinds.items()
    ]


def extreme_of(text: str, start: int, end: int) -> Topic:
    """What the formula between two offsets is called the place of. "Maxima and minima" are neither."""
    kinds = [
        kind
        for kind, before, after in _extremes()
        if before.search(text, max(0, start - 80), start) or after.match(text, end)
    ]
    return kinds[0] if len(kinds) == 1 else Topic(0)
