"""Writes transformer-tables.md: the lecture's two tables by exact synthesis, and the printed rows that differ."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import numpy as np

from derive.microwave import synthesis

HERE = Path(__file__).parent
PAGE = HERE / "transformer-tables.md"
# Units of the last place by which a printed row may be off and still count as right.
TOLERANCE = 3
PLACE = Decimal("0.0001")


class Row(NamedTuple):
    """One printed design. A binomial one has no `ripple`."""

    ripple: str
    ratio: str
    printed: list[Decimal]
    exact: list[Decimal]

    @property
    def gap(self) -> int:
        """The greatest difference, in units of the last place."""
        return int(max(abs(a - b) for a, b in zip(self.printed, self.exact, strict=True)) / PLACE)


def rows() -> Iterator[Row]:
    for line in (HERE / "transformer-tables.csv").read_text(encoding="utf-8").splitlines()[1:]:
        ripple, ratio, sections = line.split(",")
        printed = [Decimal(each) for each in sections.split()]
        yield Row(ripple, ratio, printed, exact_sections(ripple, ratio, len(printed)))


def exact_sections(ripple: str, ratio: str, N: int) -> list[Decimal]:
    # A matched load has nothing to ripple, and the lecture gives it a plain line in both tables.
    design = synthesis.chebyshev(ratio, ripple, N) if ripple and Decimal(ratio) != 1 else synthesis.binomial(ratio, N)
    return [Decimal(value.re).quantize(PLACE) for value in design.evaluate(20)]


def peaks(row: Row) -> list[float]:
    """The heights of the ripples of the printed sections, cascaded, from the edge of the band to its centre."""
    theta = np.linspace(0, np.pi / 2, 20_001)
    Z = np.full(theta.shape, complex(row.ratio))
    for section in map(float, reversed(row.printed)):
        Z = (
            section
            * (Z * np.cos(theta) + 1j * section * np.sin(theta))
            / (section * np.cos(theta) + 1j * Z * np.sin(theta))
        )
    size = abs((Z - 1) / (Z + 1))
    size = np.append(size, size[-2])  # The response is symmetric about the centre.
    found = size[1:-1][(size[1:-1] > size[:-2]) & (size[1:-1] > size[2:])]
    return [float(each) for each in found if each > float(row.ripple) / 10]


def table(header: list[str], body: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *body])


def listed(sections: list[Decimal]) -> str:
    return " ".join(map(str, sections))


def designs(chosen: list[Row]) -> str:
    """One line a ratio, and one column for each number of sections."""
    counts = sorted({len(row.exact) for row in chosen})
    cells = {(row.ratio, len(row.exact)): listed(row.exact) + " †" * (row.gap > TOLERANCE) for row in chosen}
    ratios = dict.fromkeys(row.ratio for row in chosen)
    return table(
        ["ZL/Z0", *(f"N = {N}" for N in counts)], [[each, *(cells[each, N] for N in counts)] for each in ratios]
    )


def differences(differing: list[Row]) -> str:
    body = [
        [
            *(str(len(row.exact)), row.ripple, row.ratio, listed(row.printed), listed(row.exact), str(row.gap)),
            ", ".join(f"{each:.4f}" for each in peaks(row)),
        ]
        for row in differing
    ]
    return table(["N", "Γm", "ZL/Z0", "Printed", "Exact", "Gap", "Peaks of the printed row"], body)


def page() -> str:
    every = list(rows())
    differing = [row for row in every if row.gap > TOLERANCE]
    flat = [row for row in every if not row.ripple]
    parts = [
        "# Tables of exact transformers",
        "Lecture 4 of *Dispozitive și circuite de microunde pentru radiocomunicații* prints a table of binomial and\n"
        "one of Chebyshev transformers. Here both are made anew by [exact synthesis](synthesis.md). Each cell lists\n"
        "Z_n/Z0 from the feed to the load. For a load below Z0, take the reciprocal of the ratio and of each section.",
        f"A dagger marks a design whose printed row is off by more than {TOLERANCE} in the last place: "
        f"{sum(row in differing for row in flat)} of the {len(flat)} binomial rows,\n"
        f"and {sum(bool(row.ripple) for row in differing)} of the {len(every) - len(flat)} Chebyshev rows. "
        "`python docs/microwave/transformer_tables.py` writes this page.",
        "## Binomial",
        designs(flat),
    ]
    for ripple in dict.fromkeys(row.ripple for row in every if row.ripple):
        parts += [f"## Chebyshev, Γm = {ripple}", designs([row for row in every if row.ripple == ripple])]
    parts += [
        "## The rows that differ",
        "The gap is the greatest difference, in units of the last place. As a check that does not rest on the\n"
        "synthesis, the printed sections are cascaded; in a true design every peak of |Γ| in the band would be Γm.",
        differences(differing),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
