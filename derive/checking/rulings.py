"""The verdict on a statement, as later statements and the report see it."""

from dataclasses import dataclass

from derive.checking.report import is_suspect
from derive.language import Reason
from derive.proof.verdict import Judgement, Verdict


@dataclass(frozen=True)
class Ruling:
    """The verdict on a statement, with the offsets of the earlier signs that it rests on."""

    judgement: Judgement
    uses: tuple[int, ...] = ()
    is_internal_error: bool = False
    conventions: tuple[Reason, ...] = ()  # those that it needs, and that the rest of its section must share

    @property
    def stands(self) -> bool:
        return self.judgement.holds or self.judgement.verdict is Verdict.ROUNDING

    @property
    def is_listed(self) -> bool:
        """Undecided, though the sides differ as they were read."""
        return is_suspect(self.judgement)
