"""Every link of the examples as it was last accepted, so that none changes unseen.

`python -m tests.checking.snapshot [NAME ...]` records them anew. Read the difference before you commit it.
"""

import sys
from functools import cache

from tests.checking.documents import EXAMPLES, FOLDER


def lines_of(report):
    def line(link):
        judgement = link.judgement
        notes = (judgement.message, judgement.hint, "; ".join(judgement.assumes), " ".join(map(str, link.uses)))
        return f"{link.line}:{link.column} {' | '.join((link.verdict.value, *notes))}".rstrip(" |")

    return [line(link) for link in report.links]


@cache
def recorded(name):
    blocks = (FOLDER / f"{name}.links").read_text(encoding="utf-8").removesuffix("\n\n").split("\n\n")
    return {title: lines for title, *lines in (block.split("\n\t") for block in blocks)}


def record(name):
    examples = dict.fromkeys(example for example in EXAMPLES if example.file == name)
    blocks = ("\n\t".join([example.title, *lines_of(example.check())]) + "\n\n" for example in examples)
    (FOLDER / f"{name}.links").write_text("".join(blocks), encoding="utf-8")


if __name__ == "__main__":
    for name in sys.argv[1:] or {example.file for example in EXAMPLES}:
        record(name)
