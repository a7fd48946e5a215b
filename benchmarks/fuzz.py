"""Fuzz one of the readers with atheris: `python -m benchmarks.fuzz formulas|documents|quantities SECONDS`.

It stops at the first traceback or hang, and leaves that input in the working folder.
"""

import os
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(
    include=[f"derive.{part}" for part in ("documents", "notation", "working", "checking")]
):
    from derive.api.calculator import work_out
    from derive.checking.checker import rule_on
    from derive.documents.document import Document
    from derive.documents.opening import manuscript_of
    from derive.errors import DeriveError
    from derive.notation.typed import read_value
    from derive.quantities.units import to_si
    from derive.runtime.faults import RAISE
    from derive.working.building import workings

KINDS = Path(__file__).parents[1] / "tests/checking/examples/kinds.txt"
DOCUMENTS = [line.replace("⏎", "\n") for line in KINDS.read_text(encoding="utf-8").splitlines()]
VALUES = ["3mm", "0.003 m", "2,2", "20-10j ohm", "(20-j10) Ω", "30 kV/cm", "1e-3 J/(kg K)", "-3 dBm", "5∠30°", "1/3 m²"]


def formulas(data: bytes) -> None:
    str(work_out(data.decode(errors="ignore")))


def documents(data: bytes) -> None:
    """In this process and not in a worker, so that the fuzzer sees which code it reaches."""
    for path in ("a.md", "a.tex"):
        document, rulings = Document(manuscript_of(data, path, None)), {}
        for working in workings(document, 0, len(document.text) + 1, identities=False):
            for ruling in rule_on(working, rulings):
                ruling.judgement.as_json()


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
    os.environ[RAISE] = "1"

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
