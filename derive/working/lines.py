"""Chains that are stated together: a system, or the cases of `x = 1 or x = 3`."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from derive.working.chains import Chain


@dataclass(eq=False)
class Line:
    """One of its `cases` holds, and so do all the chains of that case. It grows until its last chain is read."""

    cases: list[list[Chain]]
    below: list[Chain] = field(default_factory=list)  # the chain that comes next, if no word parts the two

    @property
    def chains(self) -> list[Chain]:
        if len(self.cases) == 1:
            return self.cases[0].copy()
        return list(dict.fromkeys(chain for case in self.cases for chain in case))

    def add(self, chain: Chain, cases: Iterable[int]) -> None:
        for index in cases:
            self.cases += [[] for _ in range(index + 1 - len(self.cases))]
            self.cases[index].append(chain)

    @property
    def is_data(self) -> bool:
        return all(chain.is_datum for chain in self.chains)

    def before(self, chain: Chain) -> list[Chain]:
        """Those of its case that stand before it."""
        return [
            each
            for case in self.cases
            if any(one.at == chain.at for one in case)
            for each in case
            if each.at < chain.at
        ]
