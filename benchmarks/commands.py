"""The commands' wall-clock time beside `import sympy`, and `verify` on all cores beside one process."""

import subprocess
import sys
import time


def _seconds(*arguments: str, repeats: int = 7) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return min(times)


def rows() -> list[tuple[str, str, float, float]]:
    importing, peer = _seconds("-c", "import sympy"), "import sympy"
    quick = ("run quarter-wave-bandwidth", "list", "--help")
    found = [(f"derive {command}", peer, _seconds("-m", "derive", *command.split()), importing) for command in quick]
    alone, spread = (_seconds("-m", "derive", "verify", "all", *jobs, repeats=1) for jobs in (["--jobs", "1"], []))
    return [*found, ("derive verify all", "one process", spread, alone), ("derive verify all", peer, spread, importing)]
