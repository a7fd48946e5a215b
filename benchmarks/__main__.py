"""Measure each piece of work beside its peer, in one run: `python -m benchmarks [PART ...]`."""

import sys
from importlib import import_module

PARTS = ("identities", "numeric", "commands", "checking")

lines = ["| Work | Beside | Ours | Theirs | Theirs / ours |", "|---|---|---:|---:|---:|"]
for part in sys.argv[1:] or PARTS:
    for work, peer, ours, theirs in import_module(f"benchmarks.{part}").rows():
        lines.append(f"| {work} | {peer} | {ours:.3g} | {theirs:.3g} | {theirs / ours:.3g} |")
print("\n".join(lines))
