"""Ways of writing under which a formula means something else than it reads."""

import re
from functools import cached_property
from itertools import islice

from derive.language import Reason

# A point that can be no decimal one, and ends no sentence: (a + b).(c + d), 2.(x + 1), 2.3.5 = 30
_TIMES_POINT = re.compile(
    r"""[)\]]\.(?: \( | \\left[(\[] | \d | [a-z]+\( ) | \d\.(?: \( | \\(?:left|frac|sqrt|pi) )
      | [)\]][ ]\.[ ](?:\\left)?[(\[]""",
    re.VERBOSE,
)
_DASH = re.compile(r"(?m)^[ \t]*- ")
_FEWEST_POINTS = 2
_TWO_FACTORS = re.compile(r"(?<![\d.])[1-9]\d*\.[1-9]")
_TYPESET = re.compile("[\u2061−∣]")
_COMMAND = re.compile(r"\\[a-z]{2}|[a-z]\|")


class Habits:
    def __init__(self, text: str) -> None:
        self._text = text

    def doubt(self, start: int, end: int, *, in_prose: bool) -> Reason | None:
        """Of the formula between two offsets."""
        formula = self._text[start:end]
        if in_prose and _TYPESET.search(formula) and _COMMAND.search(formula):
            return Reason("doubts.pasted_twice")  # A copy from a web page has what it shows, and then its source.
        if _TWO_FACTORS.search(formula) and self._multiplies_with_point:
            return Reason("doubts.point_multiplies")
        if in_prose and start == self._after_lone_dash:
            return Reason("doubts.dash_is_minus")
        return None

    @cached_property
    def _after_lone_dash(self) -> int | None:
        """A list has several items, so the only dash that opens a line may be a minus sign."""
        ends = [found.end() for found in islice(_DASH.finditer(self._text), 2)]
        return ends[0] if len(ends) == 1 else None

    @cached_property
    def _multiplies_with_point(self) -> bool:
        return len(_TIMES_POINT.findall(self._text)) >= _FEWEST_POINTS and not re.search(
            r"\\cdot|\\times|[·×]", self._text
        )
