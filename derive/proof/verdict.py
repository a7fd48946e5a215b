"""What the judge says of a claim."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any


class Verdict(StrEnum):
    PROVED = "proved"
    CONFIRMED = "confirmed"
    ROUNDING = "rounding"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    GIVEN = "given"
    UNREADABLE = "unreadable"


@dataclass(frozen=True)
class Judgement:
    """A verdict with its grounds. A refutation has the point in `witness` and both sides there in `values`."""

    verdict: Verdict
    message: str = ""
    hint: str = ""
    assumes: tuple[str, ...] = ()
    witness: Mapping[str, str] = field(default_factory=dict)
    values: tuple[str, ...] = ()

    @property
    def holds(self) -> bool:
        return self.verdict in (Verdict.PROVED, Verdict.CONFIRMED)

    def as_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict.value,
            "message": self.message,
            "hint": self.hint,
            "assumes": list(self.assumes),
            "witness": dict(self.witness),
            "values": list(self.values),
        }


_WEAKEST_FIRST = (
    Verdict.REFUTED,
    Verdict.UNREADABLE,
    Verdict.UNDECIDED,
    Verdict.ROUNDING,
    Verdict.CONFIRMED,
    Verdict.PROVED,
    Verdict.GIVEN,
)


def weakest(judgements: Iterable[Judgement]) -> Judgement:
    """The judgement of a claim that needs all of these to hold. It stops at the first refutation."""
    seen: list[Judgement] = []
    for judgement in judgements:
        if judgement.verdict is Verdict.REFUTED:
            return judgement
        seen.append(judgement)
    worst = min(seen, key=lambda each: _WEAKEST_FIRST.index(each.verdict), default=Judgement(Verdict.GIVEN))
    return replace(worst, assumes=tuple(dict.fromkeys(text for each in seen for text in each.assumes)))
