"""The small documents of the tests, each with the outcome that a careful reader would give."""

import tomllib
from pathlib import Path
from typing import NamedTuple

from derive import check

HERE = Path(__file__).parent


class Example(NamedTuple):
    text: str
    expected: str
    identities: bool = False

    @property
    def title(self):
        return "identities: " * self.identities + self.text.replace("\n", "⏎")

    def check(self):
        return check(self.text, identities=self.identities)


def one_liners(name, identities=False):
    expected = None
    for line in (HERE / name).read_text(encoding="utf-8").splitlines():
        if line.startswith("[") and line[1:-1].isalpha():
            expected = line[1:-1]
        elif line and expected:
            yield Example(line.replace("⏎", "\n"), expected, identities)


CASES = tomllib.loads((HERE / "cases.toml").read_text(encoding="utf-8"))["case"]
EXAMPLES = [
    *one_liners("kinds.txt"),
    *one_liners("identities.txt", identities=True),
    *(Example(case["text"], case["expect"], "flags" in case) for case in CASES),
]
