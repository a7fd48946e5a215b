"""A file's content to its manuscript. This is the only step that reads further files."""

from derive.documents.blocks import Place
from derive.documents.formats import LATEX, reader_for
from derive.documents.inclusion import with_included
from derive.documents.manuscript import Lines, Manuscript, Stretch
from derive.documents.sources import Folder


def manuscript_of(content: bytes | str, path: str = "<text>", folder: Folder | None = None) -> Manuscript:
    """Without a `folder` no file is read, and each one that the text includes leaves a gap."""
    reader = reader_for(path, content)
    text, lines = reader.extract(content)
    if reader is LATEX:
        return with_included(text, path, folder)
    starts = zip(Lines(text).starts, lines, strict=True) if lines else [(0, 1)]
    return Manuscript(path, text, reader, tuple(Stretch(start, Place(path, line, 1)) for start, line in starts))
