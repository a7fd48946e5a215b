"""Deciding identities, beside `simplify(l - r) == 0` and Math-Verify: in processor time, and in the number right.

The claims are every third of the catalogue's own equalities, which are all true (the peers need many minutes for all),
and those pairs of outside/identities.jsonl that need no stated domain, which are true or false. That file is looked
for in DERIVE_BENCHMARK_DATA, or else in ../shared.

A peer gets `PEER_SECONDS` for a claim. If it is late, it is charged that time and has given no answer. It is told the
symbols' signs, but has no way to hear of other conditions. We read the outside pairs as text, in the measured time.
The peers get them from our reader for free, except that Math-Verify reads LaTeX itself.
"""

import json
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import sympy as sp

import derive
from benchmarks import DATA
from derive.api.calculator import _read
from derive.catalogue import find
from derive.checking import check
from derive.errors import DeriveError
from derive.model.judging.claims import Equality
from derive.model.judging.verification import domain_at
from derive.model.values.data import domain_of
from derive.notation.choices import Reading
from derive.notation.meaning.values import Meaning
from derive.numeric.named import unfold
from derive.proof.verdict import Verdict
from derive.runtime.budget import CLAIM_SECONDS, run_limited, spent

PEER_SECONDS = 2.0
HOLDS = {Verdict.PROVED, Verdict.CONFIRMED}


@dataclass
class Claim:
    is_true: bool
    verdicts: Callable[[], set[Verdict]]
    sides: Callable[[], tuple]
    latex: tuple[str, ...] = ()


def catalogue_claims() -> Iterator[Claim]:
    for entry in find(["all"]):
        d = derive.load(entry.target).ledger
        for index, step in enumerate(d.steps):
            for claim in (each for each in step.own_claims if isinstance(each, Equality)):
                judged = partial(claim.judge, domain_at(d, index, domain_of(d)), CLAIM_SECONDS)
                yield Claim(True, lambda j=judged: {j().verdict}, lambda c=claim: (unfold(c.left), unfold(c.right)))


def outside_claims(path: Path) -> Iterator[Claim]:
    for row in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        if not row.get("domain"):
            sides, fence = (row["left"], row["right"]), "$$" if row["syntax"] == "latex" else ""
            text = fence + " = ".join(sides) + fence
            yield Claim(
                row["equal"],
                lambda text=text: {link.verdict for link in check(text, identities=True).links},
                lambda sides=sides: tuple(_read(side, Meaning(Reading(frozenset()))).expr for side in sides),
                sides if fence else (),
            )


def by_us(claim: Claim) -> bool | None:
    """A number that is right only after rounding is not equal."""
    verdicts = claim.verdicts()
    return None if not verdicts else True if verdicts <= HOLDS else False if Verdict.REFUTED in verdicts else None


def simplifies(left, right) -> bool:
    gap = sp.simplify(left - right)
    return all(each == 0 for each in (gap if gap.is_Matrix else [gap]))


def math_verifies(left, right) -> bool:
    import math_verify

    if isinstance(left, str):
        left, right = (math_verify.parse(f"${side}$", parsing_timeout=None) for side in (left, right))
    return math_verify.verify(left, right, timeout_seconds=None)


def answer_of(peer, *sides) -> bool | None:
    try:
        return peer(*sides)
    except Exception:
        return None


def measured(decide, claims, questions) -> tuple[float, int]:
    """The time for all, and the number right."""
    start, right = spent(), 0
    for claim, question in zip(claims, questions, strict=True):
        try:
            right += question is not None and decide(*question) == claim.is_true
        except DeriveError:
            continue
    return spent() - start, right


def prepared(claim: Claim) -> tuple | None:
    try:
        return claim.sides()
    except DeriveError:
        return None


def compared(name: str, claims: list[Claim], peers: dict) -> Iterator[tuple[str, str, float, float]]:
    our_time, our_right = measured(by_us, claims, [(each,) for each in claims])
    sides = list(map(prepared, claims))
    for label, peer in peers.items():
        own = [
            claim.latex if peer is math_verifies and claim.latex else each
            for claim, each in zip(claims, sides, strict=True)
        ]
        limited = partial(run_limited, answer_of, peer, seconds=PEER_SECONDS)
        their_time, their_right = measured(limited, claims, own)
        beside = f"{label}, at most {PEER_SECONDS:g} s each"
        yield f"{len(claims)} {name}", beside, our_time, their_time
        yield f"number right: {len(claims)} {name}", beside, our_right, their_right


def rows() -> list[tuple[str, str, float, float]]:
    """The work, the peer, our seconds and the peer's. A row that begins with "number right" counts claims."""
    peers = {"simplify": simplifies}
    if find_spec("math_verify"):
        import logging

        import math_verify  # noqa: F401  # Workers inherit it, so that no claim pays for the import.

        logging.getLogger("math_verify").setLevel(logging.CRITICAL)
        peers["Math-Verify"] = math_verifies
    else:
        print("Math-Verify is left out: pip install math-verify", file=sys.stderr)
    found = list(compared("equalities of the catalogue", list(catalogue_claims())[::3], peers))
    path = DATA / "outside/identities.jsonl"
    if path.exists():
        found += compared("outside identities", list(outside_claims(path)), peers)
    else:
        print(f"The outside identities are left out: there is no {path}", file=sys.stderr)
    return found
