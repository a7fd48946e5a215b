"""Put the files that a LaTeX document includes in their places, as TeX does."""

import os
import re
from dataclasses import dataclass, replace

from derive.documents.blocks import Gap, Inclusion
from derive.documents.files import decode, tidy
from derive.documents.formats import LATEX
from derive.documents.manuscript import Manuscript, Stretch
from derive.documents.requests import Request, TexFile, Way
from derive.documents.sources import Folder
from derive.errors import InputError
from derive.language import Reason
from derive.notation.limits import DEEPEST_NESTING, LARGEST_FILE

MOST_INCLUSIONS = 2000
_LONGEST_NAME = 500
_MACRO = re.compile(r"(\\[A-Za-z]+)(?:\{\}| *)")


@dataclass(frozen=True)
class _Frame:
    """A file that is being read. `imported` is the folder that `\\import` or `\\subfile` put first in the search."""

    file: TexFile
    imported: str | None = None
    outer: tuple[str, ...] = ()  # the files that are open, the main one first


def with_included(text: str, path: str, folder: Folder | None) -> Manuscript:
    splicer = _Splicer(path, folder, len(text))
    splicer.copy(_Frame(TexFile(path, text, is_main=True), outer=(path,)), 0, len(text))
    inclusions = tuple(sorted(splicer.inclusions, key=lambda each: each.start))
    return Manuscript(path, "".join(splicer.parts), LATEX, tuple(splicer.stretches), inclusions, tuple(splicer.gaps))


class _Splicer:
    def __init__(self, path: str, folder: Folder | None, size: int) -> None:
        self.parts: list[str] = []
        self.stretches: list[Stretch] = []
        self.inclusions: list[Inclusion] = []
        self.gaps: list[Gap] = []
        self._folder = folder
        self._length = 0
        self._size, self._count = size, 0
        self._paths = {folder.sources.resolve(path): path} if folder else {}  # one spelling for each file
        self._files: dict[tuple[str, bool], TexFile | Reason] = {}
        self._packages: set[str] = set()
        self._words = {"\\jobname": os.path.splitext(os.path.basename(path))[0]}  # macros that may spell a name
        self._only: set[str] | None = None
        self._has_ended = False

    def copy(self, frame: _Frame, start: int, stop: int) -> None:
        """A part of a file, with what it includes."""
        for request in frame.file.requests(start, stop):
            is_kept = request.way in (Way.PACKAGE, Way.INCLUDE_ONLY)
            self._write(frame.file, start, request.end if is_kept else request.start)
            self._follow(frame, request)
            if self._has_ended:
                return
            start = request.end
        self._write(frame.file, start, stop)

    def _write(self, file: TexFile, start: int, stop: int, instead: str | None = None) -> None:
        text = file.text[start:stop] if instead is None else instead
        self.stretches.append(Stretch(self._length, file.place(start)))
        self.parts.append(text)
        self._length += len(text)
        for each in file.definitions_in(start, stop):
            if each.macro.body is not None and not each.macro.parameters:
                self._words[each.name] = "".join(token.text for token in each.macro.body)

    def _follow(self, frame: _Frame, request: Request) -> None:
        file, way = frame.file, request.way
        names = [self._spelt(file.argument(span)) for span in request.arguments]
        if way is Way.INCLUDE_ONLY:
            self._only = {_stem(name) for name in names[0].split(",")}
        elif way is Way.PACKAGE:
            for name in names[0].split(","):
                self._load(frame, request, f"{name.strip()}.sty")
        elif way is Way.INCLUDE and self._only is not None and _stem(names[0]) not in self._only:
            self._leave_gap(file, request, Reason("inclusion.left_out", name=names[0]), is_intended=True)
        elif way in (Way.IMPORT, Way.SUBIMPORT):
            home = self._folder.path if self._folder else ""
            base = frame.imported if way is Way.SUBIMPORT and frame.imported is not None else home
            inner = replace(frame, imported=os.path.join(base, names[0]))
            name = os.path.join(*names)
            self._include(inner, request, name, self._find(frame, name, first=base))
        else:
            path = self._find(frame, names[0])
            if way is Way.IF_EXISTS and not isinstance(path, Reason):
                self._branch(frame, request, names[0], exists=bool(path))
            if path or way is not Way.IF_EXISTS:
                self._include(frame, request, names[0], path)

    def _load(self, frame: _Frame, request: Request, name: str) -> None:
        """A package is loaded once. One that is not the writer's own is TeX's, and we do not miss it."""
        if self._folder and name not in self._packages and (path := self._find(frame, name)):
            self._packages.add(name)
            self._include(frame, request, name, path)

    def _branch(self, frame: _Frame, request: Request, name: str, *, exists: bool) -> None:
        if len(frame.outer) > DEEPEST_NESTING:
            self._leave_gap(frame.file, request, Reason("inclusion.too_deep", name=name, count=DEEPEST_NESTING))
        else:
            self.copy(replace(frame, outer=(*frame.outer, frame.file.path)), *request.arguments[1 if exists else 2])

    def _spelt(self, name: str) -> str:
        return _MACRO.sub(lambda found: self._words.get(found[1], found[0]), name[:_LONGEST_NAME]).replace('"', "")

    def _find(self, frame: _Frame, name: str, first: str | None = None) -> str | Reason | None:
        """The path of a file, or why we may not look for it. Whether a file outside the root exists is never asked."""
        if not self._folder:
            return Reason("inclusion.no_folder", name=name)
        folder, refusal = self._folder, None
        bases = (frame.imported if first is None else first, folder.path, os.path.dirname(frame.file.path))
        spellings = [name] if name.endswith((".tex", ".sty")) else [f"{name}.tex", name]
        paths = [os.path.join(base, each) for base in bases if base is not None for each in spellings]
        for path in filter(str.isprintable, dict.fromkeys(paths)):
            real = folder.sources.resolve(path)
            if not folder.allows(real):
                refusal = Reason("inclusion.outside", name=name, root=folder.root or folder.path or os.curdir)
            elif folder.sources.is_file(real):
                short = os.path.normpath(path)
                return self._paths.setdefault(real, short if folder.sources.resolve(short) == real else path)
        return refusal

    def _include(self, frame: _Frame, request: Request, name: str, path: str | Reason | None) -> None:
        file = self._opened(frame, request, name, path) if isinstance(path, str) else path
        if not isinstance(file, TexFile):
            self._leave_gap(frame.file, request, file or Reason("inclusion.missing", name=name))
            return
        self._size, self._count = self._size + len(file.text), self._count + 1
        imported = os.path.dirname(file.path) if request.way is Way.SUBFILE else frame.imported
        self._write(frame.file, request.start, request.start, " ")
        start = self._length
        self.copy(_Frame(file, imported, (*frame.outer, file.path)), *file.span(request.way))
        self.inclusions.append(Inclusion(start, self._length, file.path, frame.file.place(request.start)))
        self._write(frame.file, request.start, request.start, " ")
        self._has_ended |= file.ends_document and request.way is not Way.SUBFILE

    def _opened(self, frame: _Frame, request: Request, name: str, path: str) -> TexFile | Reason:
        assert self._folder is not None
        if path in frame.outer:
            circle = dict.fromkeys(frame.outer[frame.outer.index(path) :])
            return Reason("inclusion.circle", name=name, files=tuple(circle))
        if len(frame.outer) > DEEPEST_NESTING:
            return Reason("inclusion.too_deep", name=name, count=DEEPEST_NESTING)
        if self._count >= MOST_INCLUSIONS:
            return Reason("inclusion.too_many", name=name, count=MOST_INCLUSIONS)
        is_package = frame.file.is_package or path.endswith(".sty") or request.way is Way.PACKAGE
        if (path, is_package) not in self._files:
            try:
                text = tidy(decode(self._folder.sources.read(path)))
                self._files[path, is_package] = TexFile(path, text, is_package=is_package)
            except InputError as error:
                self._files[path, is_package] = Reason("inclusion.unreadable", name=name, cause=error.reason)
        file = self._files[path, is_package]
        if isinstance(file, TexFile) and self._size + len(file.text) > LARGEST_FILE:
            file = Reason("inclusion.too_large", name=name, megabytes=LARGEST_FILE // 10**6)
            self._files[path, is_package] = file
        return file

    def _leave_gap(self, file: TexFile, request: Request, reason: Reason, *, is_intended: bool = False) -> None:
        self.gaps.append(Gap(self._length, self._length + 1, file.place(request.start), reason, is_intended))
        self._write(file, request.start, request.start, " ")


def _stem(name: str) -> str:
    return os.path.normpath(name.strip().removesuffix(".tex"))
