"""Generated homework, right and with one slip: `python -m benchmarks.homework PAGES [SEED]`.

Page n of a run has the seed SEED + n, so `1 SEED` repeats one page. tests/homework/marking.py defines the counts.
The exit status is 1 if a slip passed or a right page was refuted.
"""

import argparse
import os
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor

from tests.homework.marking import fate_of_right, fate_of_slip, links
from tests.homework.pages import page

SLIPS, RIGHT = ("refuted", "listed", "silent", "passed"), ("holds", "silent", "listed", "refuted")
FAULTS = ("slip passed", "right page refuted")
SHORTCOMINGS = ("slip silent", "right page listed", "right page silent")


def shown(seed, kind, text, found):
    verdicts = (
        f"    {link['line']}: {link['verdict']} {link['message']} {'; '.join(link['assumes'])}".rstrip()
        for link in found
        if link["verdict"] != "given"
    )
    return "\n".join((f"seed {seed} {kind}", *(f"  | {line}" for line in text.splitlines() if line), *verdicts))


def marked(seed):
    """The kind of the page's slip, and the fate of each copy with its text and links."""
    each = page(seed)
    right, spoilt = links(each, each.right), links(each, each.spoilt)
    return each.slip.kind, (
        (fate_of_right(right), shown(seed, "", each.right, right)),
        (fate_of_slip(each, spoilt), shown(seed, each.slip.kind, each.spoilt, spoilt)),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", type=int)
    parser.add_argument("seed", type=int, nargs="?", default=0)
    parser.add_argument("--examples", type=int, default=4, help="how many to show of each kind of failure")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many processes to use")
    options = parser.parse_args()
    counts, kinds, examples = Counter(), defaultdict(Counter), defaultdict(list)
    with ProcessPoolExecutor(options.jobs) as pool:
        pages = list(pool.map(marked, range(options.seed, options.seed + options.pages), chunksize=20))
    for kind, ((of_right, right), (of_slip, spoilt)) in pages:
        kinds[kind][of_slip] += 1
        for fate, example in ((f"right page {of_right}", right), (f"slip {of_slip}", spoilt)):
            counts[fate] += 1
            if len(examples[fate]) < options.examples:
                examples[fate].append(example)
    for fate in (*SHORTCOMINGS, *FAULTS):
        if examples[fate]:
            print(f"== {fate}", *examples[fate], sep="\n", end="\n\n")
    print(f"{'slips':32}", *(f"{fate:>8}" for fate in SLIPS))
    for kind, fates in [*sorted(kinds.items()), ("all", sum(kinds.values(), Counter()))]:
        print(f"{kind:32}", *(f"{fates[fate]:8}" for fate in SLIPS))
    print("right pages:", ", ".join(f"{counts[f'right page {fate}']} {fate}" for fate in RIGHT))
    return any(counts[fate] for fate in FAULTS)


if __name__ == "__main__":
    raise SystemExit(main())
