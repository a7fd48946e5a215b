"""The small documents of the tests, each with the outcome that a careful reader would give."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from derive import check

FOLDER = Path(__file__).parent / "examples"


class Example(NamedTuple):
    file: str
    text: str
    expected: str
    identities: bool = False
    suffix: str = ""

    @property
    def title(self):
        return self.text.replace("\n", "⏎")

    def check(self):
        return check(self.text, identities=self.identities, path=f"<text>{self.suffix}")


def one_liners(file):
    """Those of a file whose name starts with "identities" are checked as such."""
    expected = None
    for line in file.read_text(encoding="utf-8").splitlines():
        if re.fullmatch(r"\[[a-z]+(@\d+)?\]", line):
            expected = line[1:-1]
        elif line and expected:
            yield Example(file.stem, line.replace("⏎", "\n"), expected, file.stem.startswith("identities"))


def cases(file):
    for case in tomllib.loads(file.read_text(encoding="utf-8"))["case"]:
        yield Example(file.stem, case["text"], case["expect"], "flags" in case, case.get("suffix", ""))


EXAMPLES = [
    *(example for file in sorted(FOLDER.glob("*.txt")) for example in one_liners(file)),
    *(example for file in sorted(FOLDER.glob("*.toml")) for example in cases(file)),
]
