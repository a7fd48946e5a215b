"""What the judge says of a claim."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from derive.language import Reason


class Verdict(StrEnum):
    PROVED = "proved"
    CONFIRMED = "confirmed"
    ROUNDING = "rounding"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    GIVEN = "given"
    UNREADABLE = "unreadable"


class Proof(StrEnum):
    """Whose word a proof rests on, the most closely checked first."""

    PROVER = "prover"  # our own exact algebra
    SOLVER = "solver"  # a decision procedure for polynomials
    SYMPY = "sympy"  # an answer of sympy's that our prover could not repeat


class Observation(StrEnum):
    """What was seen, where nothing is proved."""

    SAMPLES = "samples"  # agreement at many points, or at one to many digits
    DIGITS = "digits"  # a printed number beside the certified digits of the true one
    WITNESS = "witness"  # a point at which the sides differ
    DIMENSIONS = "dimensions"  # sides of unlike dimensions or shapes


Evidence = Proof | Observation


@dataclass(frozen=True)
class Judgement:
    """A verdict with its grounds. A refutation has the point in `witness` and both sides there in `values`."""

    verdict: Verdict
    reason: Reason | None = None
    slip: Reason | None = None  # the mistake that would explain a mismatch
    assumptions: tuple[Reason, ...] = ()
    witness: Mapping[str, str] = field(default_factory=dict)
    values: tuple[str, ...] = ()
    evidence: Evidence | None = None

    def __post_init__(self) -> None:
        if (self.verdict is Verdict.PROVED) != isinstance(self.evidence, Proof):
            raise TypeError(f"the verdict {self.verdict} cannot have the evidence {self.evidence}")

    @property
    def holds(self) -> bool:
        return self.verdict in (Verdict.PROVED, Verdict.CONFIRMED)

    @property
    def message(self) -> str:
        return str(self.reason or "")

    @property
    def hint(self) -> str:
        return str(self.slip or "")

    @property
    def assumes(self) -> tuple[str, ...]:
        return tuple(map(str, self.assumptions))

    def assuming(self, *assumptions: Reason) -> "Judgement":
        return replace(self, assumptions=tuple(dict.fromkeys((*self.assumptions, *assumptions))))

    def resting_on(self, *proofs: Proof) -> "Judgement":
        """A proof that used these others is trusted no more than the least of them."""
        if not isinstance(self.evidence, Proof):
            return self
        return replace(self, evidence=max((self.evidence, *proofs), key=list(Proof).index))

    def as_json(self) -> dict[str, object]:
        return {
            "verdict": self.verdict.value,
            "message": self.message,
            "hint": self.hint,
            "assumes": list(self.assumes),
            "witness": dict(self.witness),
            "values": list(self.values),
            "evidence": self.evidence and self.evidence.value,
        }


def proved(proof: Proof, *assumptions: Reason, reason: Reason | None = None) -> Judgement:
    """The one way to the verdict `proved`."""
    return Judgement(Verdict.PROVED, reason, assumptions=assumptions, evidence=proof)


def assumption(formula: str) -> Reason:
    """A condition that needs no words, such as a > 0."""
    return Reason("judge.condition", formula=formula)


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
    worst = worst.resting_on(*(each.evidence for each in seen if isinstance(each.evidence, Proof)))
    return replace(worst, assumptions=tuple(dict.fromkeys(one for each in seen for one in each.assumptions)))
