"""Fuzz one of the readers with atheris: `python -m benchmarks.fuzz formulas|documents|quantities SECONDS`.

It stops at the first traceback or hang, and leaves that input in the working folder.
"""

import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import atheris

READERS = ("documents", "notation", "checking", "quantities")

with atheris.instrument_imports(
    include=["derive.documents", "derive.notation", "derive.checking", "derive.quantities"]
):
    from derive.api.calculator import work_out
    from derive.checking import check
    from derive.checking.judging import ALGEBRA_FAILED
    from derive.documents.files import decode
    from derive.errors import DeriveError
    from derive.notation.typed import read_value
    from derive.quantities.units import to_si

KINDS = Path(__file__).parents[1] / "tests/checking/kinds.txt"
DOCUMENTS = [line.replace("⏎", "\n") for line in KINDS.read_text(encoding="utf-8").splitlines()]
VALUES = ["3mm", "0.003 m", "2,2", "20-10j ohm", "(20-j10) Ω", "30 kV/cm", "1e-3 J/(kg K)", "-3 dBm", "5∠30°", "1/3 m²"]


def formulas(data: bytes) -> None:
    str(work_out(data.decode(errors="ignore")))


def documents(data: bytes) -> None:
    for path in ("a.md", "a.tex"):
        report = check(decode(data), path=path)
        assert not any(ALGEBRA_FAILED in link.judgement.message for link in report.links), str(report.links)
        report.findings(everything=True)


def quantities(data: bytes) -> None:
    typed = read_value(data.decode(errors="ignore"))
    to_si(typed.number, typed.unit)


READERS: dict[str, tuple[Callable[[bytes], None], list[str]]] = {
    "formulas": (formulas, [side.strip("$ ") for text in DOCUMENTS for side in text.split("=")]),
    "documents": (documents, DOCUMENTS),
    "quantities": (quantities, VALUES),
}


def main(name: str, seconds: str, *options: str) -> None:
    read, seeds = READERS[name]

    def try_one(data: bytes) -> None:
        with suppress(DeriveError):
            read(data)

    with tempfile.TemporaryDirectory() as corpus:
        for index, seed in enumerate(seeds):
            Path(corpus, str(index)).write_text(seed, encoding="utf-8")
        atheris.Setup(["fuzz", corpus, f"-max_total_time={seconds}", "-timeout=60", "-max_len=400", *options], try_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
