"""Check texts, files and folders, with the sections of a long document spread over the cores."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from derive.checking.checker import links_between
from derive.checking.report import Link, Notice, Omission, Report
from derive.documents.blocks import Place
from derive.documents.document import Document
from derive.documents.formats import READERS
from derive.documents.manuscript import Manuscript
from derive.documents.opening import manuscript_of
from derive.documents.skipping import Skipped
from derive.documents.sources import DISK, folder_of
from derive.errors import DeriveError, InputError
from derive.language import Reason
from derive.notation.limits import LARGEST_FILE
from derive.runtime.batch import Failure, map_items
from derive.runtime.faults import internal_error

FilePath: TypeAlias = str | os.PathLike[str]
Opened: TypeAlias = Manuscript | Report  # A file that cannot be opened has its report already.
Found: TypeAlias = tuple[list[Link], list[tuple[Place, Skipped]]]

_PART_LENGTH = 20_000  # characters
_MOST_PARTS = 50
# Documents that have no reader, as against the pictures, programs and data that lie beside them.
_OTHER_FORMATS = re.compile(
    r"\.(?:pdf|docx?|odt|rtf|pages|pptx?|odp|xlsx?|ods|x?html?|epub|djvu|rst|adoc|asciidoc|org|typ|lyx|tm|wiki|textile"
    r"|rnw|jmd|mdx|mdown|mkd|myst|ltx|latex|text|nb|mlx)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Part:
    """The sections that start between two offsets."""

    manuscript: Manuscript
    start: int
    stop: int


def check(text: str, *, identities: bool = False, path: FilePath = "<text>", root: FilePath | None = None) -> Report:
    if not isinstance(text, str) or len(text) > LARGEST_FILE:
        raise InputError(Reason("documents.text_too_large", characters=LARGEST_FILE))
    manuscript = open_text(text, os.fspath(path), root)
    return _report(manuscript, [_found(Document(manuscript), 0, len(manuscript.text) + 1, identities)])


def open_text(content: bytes | str, path: str, root: FilePath | None = None) -> Manuscript:
    return manuscript_of(content, path, folder_of(path, _root(root)))


def open_files(paths: Iterable[FilePath], root: FilePath | None = None) -> list[Opened]:
    """Each file and each document in a folder, but for those that another of them includes."""
    root = _root(root)
    return _without_included([_open_file(str(file), root) for file in _documents(paths)])


def passed_over(paths: Sequence[FilePath]) -> list[str]:
    """The documents in these folders that have no reader. One that is named like a file we read is its output."""
    files = [file for path in map(Path, paths) if path.is_dir() for file in _files_in(path)]
    read = {file.with_suffix("") for file in files if file.suffix.lower() in READERS}
    others = (file for file in files if _OTHER_FORMATS.fullmatch(file.suffix) and file.with_suffix("") not in read)
    return list(dict.fromkeys(str(file) for file in others if file not in map(Path, paths)))


def parts_of(opened: Opened) -> list[Part]:
    if isinstance(opened, Report):
        return []
    size = len(opened.text) + 1
    count = min(_MOST_PARTS, 1 + size // _PART_LENGTH)
    return [Part(opened, index * size // count, (index + 1) * size // count) for index in range(count)]


def check_opened(
    documents: Sequence[Opened],
    *,
    identities: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[], object] | None = None,
) -> list[Report]:
    """One report for each document. One that cannot be checked, or not wholly, has an `error`."""
    parts = [part for opened in documents for part in parts_of(opened)]
    found = iter(map_items(partial(_check_part, identities), parts, jobs=jobs, executor=executor, progress=progress))
    _document.cache_clear()
    reports = []
    for opened in documents:
        answers = list(islice(found, len(parts_of(opened))))
        checked = [answer for answer in answers if not isinstance(answer, Failure)]
        error = next((each.message for each in answers if isinstance(each, Failure)), "")
        reports.append(opened if isinstance(opened, Report) else replace(_report(opened, checked), error=error))
    return reports


def _found(document: Document, start: int, stop: int, identities: bool) -> Found:
    return list(links_between(document, start, stop, identities=identities)), document.skips(start, stop)


def _check_part(identities: bool, part: Part) -> Found:
    try:
        return _found(_document(part.manuscript), part.start, part.stop, identities)
    except DeriveError:
        raise
    except Exception as error:
        raise DeriveError(internal_error(error)) from error


@lru_cache(maxsize=1)  # A worker gets several parts of one document.
def _document(manuscript: Manuscript) -> Document:
    return Document(manuscript)


def _report(manuscript: Manuscript, parts: Iterable[Found]) -> Report:
    """Each link and each notice goes under the file that it stands in."""
    includers = {manuscript.path: ""}
    for inclusion in manuscript.inclusions:
        includers.setdefault(inclusion.path, inclusion.command.file)
    found: dict[str, list[Link]] = {path: [] for path in includers}
    notices: dict[str, dict[tuple[int, int], Notice]] = {path: {} for path in includers}
    skipped: dict[str, list[Omission]] = {path: [] for path in includers}
    for links, skips in parts:
        for link in links:
            found[link.path].append(link)
        for (path, line, column), kind in skips:
            skipped[path].append(Omission(line, column, kind))
    for gap in manuscript.gaps:
        path, line, column = gap.command
        if not gap.is_intended:
            notices[path].setdefault((line, column), Notice(line, column, gap.reason))
    main, *included = (
        Report(
            path,
            tuple(found[path]),
            notices=tuple(notices[path].values()),
            included_by=includer,
            skipped=tuple(skipped[path]),
        )
        for path, includer in includers.items()
    )
    return replace(main, included=tuple(included))


def _root(root: FilePath | None) -> str | None:
    if root is not None and not os.path.isdir(root):
        raise InputError(Reason("documents.root_is_no_folder", root=os.fspath(root)))
    return None if root is None else os.fspath(root)


def _open_file(path: str, root: str | None) -> Opened:
    try:
        return open_text(DISK.read(path), path, root)
    except InputError as error:
        return Report(path, error=str(error))
    except Exception as error:
        return Report(path, error=str(internal_error(error)))


def _without_included(documents: list[Opened]) -> list[Opened]:
    """Of files that include one another in a circle, the first stays."""
    names = {each.path: DISK.resolve(each.path) for each in documents}
    includes = {each.path: set(_included_files(each)) for each in documents}
    anywhere = {name for files in includes.values() for name in files}
    kept: set[str] = set()
    covered: set[str] = set()
    for path in sorted(names, key=lambda path: (names[path] in anywhere, -len(includes[path]))):
        if names[path] not in covered:
            kept.add(path)
            covered |= includes[path]
    return [each for each in documents if each.path in kept]


def _included_files(opened: Opened) -> Iterator[str]:
    if isinstance(opened, Manuscript):
        yield from map(DISK.resolve, {inclusion.path for inclusion in opened.inclusions})


def _documents(paths: Iterable[FilePath]) -> list[Path]:
    files: list[Path] = []
    for path in map(Path, [paths] if isinstance(paths, str | os.PathLike) else paths):
        if not path.is_dir():
            files.append(path)
            continue
        inside = [each for each in _files_in(path) if each.suffix.lower() in READERS]
        if not inside:
            raise InputError(Reason("documents.empty_folder", path=str(path), endings=tuple(READERS)))
        files += inside
    return list(dict.fromkeys(files))


def _files_in(folder: Path) -> list[Path]:
    shown = (each for each in folder.rglob("*") if not any(part[0] == "." for part in each.relative_to(folder).parts))
    return sorted(each for each in shown if each.is_file())
