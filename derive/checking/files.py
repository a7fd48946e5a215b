"""Check files and folders, with the sections of a long document spread over the cores."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from derive.checking.checker import check_part
from derive.checking.report import Link, Report
from derive.documents.files import SYNTAXES, decode, read_file
from derive.errors import InputError
from derive.runtime.batch import Failure, map_items

_PART_LENGTH = 20_000  # characters
_MOST_PARTS = 50


@dataclass(frozen=True)
class Part:
    """The sections that start in the `index`-th of `count` equal shares of a text. `error` says why there is none."""

    path: str
    text: str = ""
    index: int = 0
    count: int = 1
    error: str = ""


def parts_of(path: str, text: str) -> list[Part]:
    count = min(_MOST_PARTS, 1 + len(text) // _PART_LENGTH)
    return [Part(path, text, index, count) for index in range(count)]


def read_parts(paths: Iterable[str | os.PathLike[str]]) -> list[Part]:
    """Of each file, and of each document in a folder."""
    parts: list[Part] = []
    for file in _documents(paths):
        try:
            parts += parts_of(str(file), decode(read_file(file)))
        except InputError as error:
            parts.append(Part(str(file), error=str(error)))
    return parts


def check_parts(
    parts: list[Part],
    *,
    identities: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[], Any] | None = None,
) -> list[Report]:
    """One report for each document. One that cannot be checked, or not wholly, has an `error`."""
    found = map_items(partial(_links, identities), parts, jobs=jobs, executor=executor, progress=progress)
    reports = []
    for path, pairs in groupby(zip(parts, found, strict=True), key=lambda pair: pair[0].path):
        answers = [answer for _, answer in pairs]
        links = tuple(link for answer in answers if not isinstance(answer, Failure) for link in answer)
        reports.append(Report(path, links, next((each.message for each in answers if isinstance(each, Failure)), "")))
    return reports


def _links(identities: bool, part: Part) -> list[Link]:
    if part.error:
        raise InputError(part.error)
    return check_part(part.text, part.path, part.index, part.count, identities=identities)


def _documents(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    files: list[Path] = []
    for path in map(Path, [paths] if isinstance(paths, str | os.PathLike) else paths):
        if not path.is_dir():
            files.append(path)
            continue
        inside = [each for each in sorted(path.rglob("*")) if each.suffix.lower() in SYNTAXES and each.is_file()]
        inside = [each for each in inside if not any(part.startswith(".") for part in each.relative_to(path).parts)]
        if not inside:
            raise InputError(f"the folder {path} has no {', '.join(SYNTAXES)} file")
        files += inside
    return list(dict.fromkeys(files))
