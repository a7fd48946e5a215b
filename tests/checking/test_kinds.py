"""Small documents, each standing for a kind of input, with the outcome that a careful reader would give."""

import pytest

from tests.checking.documents import EXAMPLES
from tests.checking.snapshot import lines_of, recorded

STANDING = ("proved", "confirmed", "rounding")


def meets(report, expected):
    links = [link for link in report.links if link.verdict != "given" or link.sign not in "<≤>≥"]  # Ranges aside.
    verdicts = [link.verdict.value for link in links]
    last_stands = bool(verdicts) and verdicts[-1] in STANDING
    is_quiet = not {"refuted", "unreadable"} & set(verdicts)
    if expected.startswith("refuted"):
        lines = [link.line for link in report.links if link.verdict == "refuted"]
        return len(lines) == 1 and expected in ("refuted", f"refuted@{lines[0]}")
    if expected == "suspect":
        return is_quiet and verdicts[-1:] == ["undecided"] and links[-1].needs_attention
    outcomes = {"holds": is_quiet and last_stands, "quiet": is_quiet, "open": report.ok and not last_stands}
    outcomes["unproved"] = not set(STANDING) & set(verdicts)
    return outcomes.get(expected, verdicts[-1:] == [expected])


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title[:60])
def test_example(example):
    report = example.check()
    assert meets(report, example.expected), "\n".join(report.findings(everything=True))
    assert lines_of(report) == recorded(example.file)[example.title]
