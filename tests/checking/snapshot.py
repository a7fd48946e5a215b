"""Every link of the examples as it was last accepted, so that none changes unseen.

`python -m tests.checking.snapshot` records them anew. Read the difference before you commit it.
"""

from tests.checking.examples import EXAMPLES, HERE

FILE = HERE / "links.txt"


def lines_of(report):
    def line(link):
        judgement = link.judgement
        notes = (judgement.message, judgement.hint, "; ".join(judgement.assumes), " ".join(map(str, link.uses)))
        return f"{link.line}:{link.column} {' | '.join((link.verdict.value, *notes))}".rstrip(" |")

    return [line(link) for link in report.links]


def recorded():
    blocks = FILE.read_text(encoding="utf-8").removesuffix("\n\n").split("\n\n")
    return {title: lines for title, *lines in (block.split("\n\t") for block in blocks)}


if __name__ == "__main__":
    blocks = ("\n\t".join([example.title, *lines_of(example.check())]) + "\n\n" for example in dict.fromkeys(EXAMPLES))
    FILE.write_text("".join(blocks), encoding="utf-8")
