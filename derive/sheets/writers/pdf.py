"""A sheet as PDF, by the TeX engine that is on PATH."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from derive.errors import DeriveError, InputError, OutOfTime
from derive.language import Reason
from derive.sheets.options import Options
from derive.sheets.outline import Page, Sheet
from derive.sheets.writers.latex import LatexWriter

_ENGINES = ("pdflatex", "lualatex", "xelatex")
_SECONDS, _SECONDS_PER_PAGE = 120, 2


class PdfWriter:
    def __init__(self, options: Options) -> None:
        if options.fragment:
            raise InputError(Reason("formats.pdf_fragment"))
        _find_engine()
        self._latex = LatexWriter(options)
        self.options, self.room = options, self._latex.room

    def sheet(self, sheet: Sheet) -> str:
        return self._latex.sheet(sheet)

    def document(self, pages: Sequence[Page], *, contents: bool) -> bytes:
        return compile_pdf(self._latex.document(pages, contents=contents))


def _find_engine() -> str:
    if engine := next(filter(None, map(shutil.which, _ENGINES)), None):
        return engine
    raise DeriveError(Reason("tex.no_engine"))


def compile_pdf(source: str, seconds: float | None = None) -> bytes:
    """The PDF of a document. TeX runs in a folder of its own, and can start no program."""
    engine = _find_engine()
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
                raise OutOfTime(Reason("tex.timed_out", engine=Path(engine).name, seconds=seconds)) from None
            if run.returncode or not (folder / "sheet.pdf").exists():
                raise DeriveError(
                    Reason("tex.failed", engine=Path(engine).name, cause=_first_error(folder / "sheet.log"))
                )
        return (folder / "sheet.pdf").read_bytes()


def _passes(source: str) -> int:
    """A table of contents takes a second run. The sheets are numbered from 1 after it, so its length moves none."""
    return 2 if r"\tableofcontents" in source else 1


def _first_error(log: Path) -> Reason | str:
    text = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
    if missing := re.search(r"File `(\S+)\.(?:sty|def)' not found", text):
        return Reason("tex.no_package", package=missing[1])
    error = re.search(r"^! (.*)", text, re.MULTILINE)
    return error[1] if error else Reason("tex.no_message")
