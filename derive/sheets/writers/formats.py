"""What a writer must do, and which one writes each kind of file."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Protocol, TypeVar

from derive.errors import InputError
from derive.language import Reason
from derive.sheets.endings import by_ending
from derive.sheets.options import Options
from derive.sheets.outline import Page, Sheet
from derive.sheets.writers.html import HtmlWriter
from derive.sheets.writers.latex import LatexWriter
from derive.sheets.writers.pdf import PdfWriter

Content = TypeVar("Content", bound=str | bytes, covariant=True)


class Writer(Protocol[Content]):
    """It is made before any work is done, so that is when it refuses an option or misses a program."""

    options: Options
    room: float  # The widest piece of a formula that fits on a line, in ems.

    def sheet(self, sheet: Sheet) -> str:
        """The markup of everything but the title, which a booklet numbers. This may run in a worker process."""

    def document(self, pages: Sequence[Page], *, contents: bool) -> Content:
        """The whole file, with a table of `contents` if it is wanted."""


WRITERS: Mapping[str, Callable[[Options], Writer[str | bytes]]] = {
    ".tex": LatexWriter,
    ".pdf": PdfWriter,
    ".html": HtmlWriter,
    ".htm": HtmlWriter,
}


def writer_for(path: Path, options: Options) -> Writer[str | bytes]:
    """The writer of the kind of file that `path` names. What would fail after all the work fails here."""
    writer = by_ending(path, WRITERS)
    if not path.parent.is_dir():
        raise InputError(Reason("formats.no_folder", path=str(path), folder=str(path.parent)))
    return writer(options)
