"""Small documents, each standing for a kind of input, with the outcome that a careful reader would give."""

import tomllib
from pathlib import Path

import pytest

from derive import check

HERE = Path(__file__).parent
STANDING = ("proved", "confirmed", "rounding")
CASES = tomllib.loads((HERE / "cases.toml").read_text(encoding="utf-8"))["case"]


def one_liners(name):
    expected, found = None, []
    for line in (HERE / name).read_text(encoding="utf-8").splitlines():
        if line.startswith("[") and line[1:-1].isalpha():
            expected = line[1:-1]
        elif line and expected:
            found.append(pytest.param(line.replace("⏎", "\n"), expected, id=line[:60]))
    return found


def meets(report, expected):
    verdicts = [link.verdict.value for link in report.links]
    last_stands = bool(verdicts) and verdicts[-1] in STANDING
    is_quiet = not {"refuted", "unreadable"} & set(verdicts)
    if expected.startswith("refuted"):
        lines = [link.line for link in report.links if link.verdict == "refuted"]
        return len(lines) == 1 and expected in ("refuted", f"refuted@{lines[0]}")
    if expected == "suspect":
        return is_quiet and verdicts[-1] == "undecided" and report.links[-1].needs_attention
    outcomes = {"holds": is_quiet and last_stands, "quiet": is_quiet, "open": report.ok and not last_stands}
    return outcomes.get(expected, verdicts[-1:] == [expected])


@pytest.mark.parametrize(("text", "expected"), one_liners("kinds.txt"))
def test_working(text, expected):
    report = check(text)
    assert meets(report, expected), "\n".join(report.findings(everything=True))


@pytest.mark.parametrize(("text", "expected"), one_liners("identities.txt"))
def test_identity(text, expected):
    report = check(text, identities=True)
    assert meets(report, expected), "\n".join(report.findings(everything=True))


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_case(case):
    report = check(case["text"], identities="flags" in case)
    assert meets(report, case["expect"]), "\n".join(report.findings(everything=True))
