"""Slips planted in other people's solutions: `python -m benchmarks.slips FOLDER [--kind KIND] [--misses] [--findings]`.

Each row of the folder's `slips.jsonl` replaces `old` by `new` on one `line` of a `file`. The slip is caught where it
stands if a link on that line, or with the change in one of its sides, is refuted and was not before.
"""

import argparse
import json
from collections import Counter, defaultdict
from pathlib import Path

from derive import check
from derive.checking import Link
from derive.proof.verdict import Verdict
from derive.runtime.batch import Failure, map_items

FATES = ("refuted", "listed", "later", "silent", "passed")


def links_of(job: tuple[Path, dict | None]) -> tuple[Link, ...]:
    file, slip = job
    lines = file.read_text(encoding="utf-8", errors="replace").split("\n")
    if slip:
        lines[slip["line"] - 1] = lines[slip["line"] - 1].replace(slip["old"], slip["new"])
    return check("\n".join(lines), path=file.name).links


def touched(slip: dict, before: tuple[Link, ...], after: tuple[Link, ...]) -> list[Link]:
    written = {(link.line, link.left, link.sign, link.right) for link in before}
    changed = [link for link in after if (link.line, link.left, link.sign, link.right) not in written]
    return changed or [link for link in after if link.line == slip["line"]]


def fate(slip: dict, before: tuple[Link, ...], after: tuple[Link, ...]) -> str:
    """A slip that is refuted only `later` shows in a line that uses it. One has `passed` if all its links hold."""

    def refuted(links: tuple[Link, ...]) -> Counter[int]:
        return Counter(link.line for link in links if link.verdict is Verdict.REFUTED)

    own, new = touched(slip, before, after), refuted(after) - refuted(before)
    if any(line in new for line in (slip["line"], *(link.line for link in own))):
        return "refuted"
    if any(link.needs_attention and link.verdict is not Verdict.UNREADABLE for link in own):
        return "listed"
    if own and all(link.judgement.holds for link in own):
        return "passed"
    return "later" if new else "silent"


def shown(link: Link) -> str:
    claim = " ".join(f"{link.left} {link.sign} {link.right}".split())
    return f"    {link.line}: {claim[:240]}: {link.verdict}: {link.judgement.message} {link.uses or ''}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kind", action="append", help="plant only slips of this kind")
    parser.add_argument("--misses", action="store_true", help="show each slip that is not refuted")
    parser.add_argument("--findings", action="store_true", help="show what is refuted or unreadable with no slip")
    options = parser.parse_args()
    rows = map(json.loads, (options.folder / "slips.jsonl").read_text(encoding="utf-8").splitlines())
    slips = [slip for slip in rows if not options.kind or slip["kind"] in options.kind]
    files = sorted({slip["file"] for slip in slips})
    jobs = [*((options.folder / name, None) for name in files), *((options.folder / s["file"], s) for s in slips)]
    found = map_items(links_of, jobs)
    for failure in (each for each in found if isinstance(each, Failure)):
        raise SystemExit(f"{failure.item}: {failure.message}")
    plain, kinds = dict(zip(files, found, strict=False)), defaultdict(Counter)
    for slip, after in zip(slips, found[len(files) :], strict=True):
        kinds[slip["kind"]][outcome := fate(slip, plain[slip["file"]], after)] += 1
        if options.misses and outcome != "refuted":
            print("{file}:{line} {kind}: {old} → {new}:".format(**slip), outcome)
            print(*(shown(link) + "\n" for link in touched(slip, plain[slip["file"]], after)), sep="", end="")
    for name, links in plain.items() if options.findings else ():
        print(name, *(shown(each) for each in links if each.verdict in (Verdict.REFUTED, Verdict.UNREADABLE)), sep="\n")
    print(f"{'slips':12}", *(f"{each:>8}" for each in FATES))
    for kind, fates in [*sorted(kinds.items()), ("all", sum(kinds.values(), Counter()))]:
        print(f"{kind:12}", *(f"{fates[each]:8}" for each in FATES))
    verdicts = Counter(link.verdict for links in plain.values() for link in links)
    print(f"with no slip, {verdicts.total()} links:", ", ".join(f"{verdicts[each]} {each}" for each in Verdict))


if __name__ == "__main__":
    main()
