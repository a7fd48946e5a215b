"""The ending of a file's name says what to write to it."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from derive.errors import InputError
from derive.language import Reason

Format = TypeVar("Format")


def by_ending(path: Path, formats: Mapping[str, Format]) -> Format:
    """The row for `path`. The error offers each format once, under its first ending."""
    if (ending := path.suffix.lower()) in formats:
        return formats[ending]
    first: dict[Format, str] = {}
    for ending, each in formats.items():
        first.setdefault(each, ending)
    *endings, last = first.values()
    raise InputError(Reason("formats.unknown", path=str(path), endings=tuple(endings), last=last))
