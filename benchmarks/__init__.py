"""Benchmarks. Other people's formulas and documents are not ours to ship, so `DATA` says where they are."""

import os
from pathlib import Path

DATA = Path(os.environ.get("DERIVE_BENCHMARK_DATA", "../shared"))
