"""What is passed over though it may hold working, so that the summary can say so."""

import re
from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

_SIGN = re.compile(r"[=≈]|\\approx")
# No program assigns to a sum or a product, so this tells working from code.
_WORKING = re.compile(
    r"""(?: [\d)][ ]?[-+*/×·÷^][ ]?[\d(] | \w\^\w | \w[ ][-+*/×·÷][ ]\w | \\(?:[dt]?frac|cdot|times|sqrt|int|sum)\b )
        [^=≈\n,;:"'\[\]<>!#]{0,80} (?<![-+*/|&%]) (?:=(?![=>])|≈|\\approx) [ ]*[-\w(\\.]
      | =[ ]?\\[dt]?frac""",
    re.VERBOSE,
)


class Skipped(StrEnum):
    CODE = "code"
    COMMENT = "comment"
    PICTURE = "picture"
    INCLUSION = "inclusion"


class Skip(NamedTuple):
    start: int
    kind: Skipped


def working_in(text: str, spans: Iterable[tuple[int, int]], kind: Skipped) -> Iterator[Skip]:
    """One for each span that seems to hold working, at the place where it does."""
    for start, end in spans:
        if _SIGN.search(text, start, end) and (found := _WORKING.search(text, start, end)):
            yield Skip(found.start(), kind)
