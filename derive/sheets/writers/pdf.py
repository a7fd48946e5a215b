"""Running the TeX engine that is on PATH."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from derive.errors import DeriveError, OutOfTime

_ENGINES = ("pdflatex", "lualatex", "xelatex")
_SECONDS, _SECONDS_PER_PAGE = 120, 2


def find_engine() -> str:
    if engine := next(filter(None, map(shutil.which, _ENGINES)), None):
        return engine
    raise DeriveError(
        "a PDF needs pdflatex, lualatex or xelatex on PATH: install TeX Live or MiKTeX. "
        "Without one, write FILE.html, or FILE.tex for Overleaf"
    )


def compile_pdf(source: str, seconds: float | None = None) -> bytes:
    """The PDF of a document. TeX runs in a folder of its own, and can start no program."""
    engine = find_engine()
    seconds = seconds or _SECONDS + _SECONDS_PER_PAGE * source.count(r"\clearpage")
    command = [engine, "-no-shell-escape", "-interaction=batchmode", "-halt-on-error", "sheet.tex"]
    environment = os.environ | {"openout_any": "p", "max_print_line": "1000"}
    with tempfile.TemporaryDirectory(prefix="derive-") as name:
        folder = Path(name)
        (folder / "sheet.tex").write_text(source, encoding="utf-8")
        for _ in range(_passes(source)):
            try:
                run = subprocess.run(
                    command, cwd=folder, env=environment, timeout=seconds, stdin=subprocess.DEVNULL, capture_output=True
                )
            except subprocess.TimeoutExpired:
                raise OutOfTime(f"{Path(engine).name} did not finish in {seconds:g} s") from None
            if run.returncode or not (folder / "sheet.pdf").exists():
                raise DeriveError(f"{Path(engine).name} failed: {_first_error(folder / 'sheet.log')}")
        return (folder / "sheet.pdf").read_bytes()


def _passes(source: str) -> int:
    """A table of contents takes a second run. The sheets are numbered from 1 after it, so its length moves none."""
    return 2 if r"\tableofcontents" in source else 1


def _first_error(log: Path) -> str:
    text = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
    if missing := re.search(r"File `(\S+)\.(?:sty|def)' not found", text):
        return f"the TeX package {missing[1]} is not installed; install it, or write FILE.html or FILE.tex"
    error = re.search(r"^! (.*)", text, re.MULTILINE)
    return error[1] if error else "it left no message; write FILE.tex and compile that"
