"""Where files come from, and which of them a document may read."""

import os
from dataclasses import dataclass
from pathlib import PurePath
from typing import Protocol

from derive.errors import InputError
from derive.language import Reason
from derive.notation.limits import LARGEST_FILE


class Sources(Protocol):
    """The disk, or an editor's open texts."""

    def resolve(self, path: str) -> str:
        """The one absolute name of a file or folder, whatever links lead to it."""

    def is_file(self, path: str) -> bool:
        """Whether it is a regular file, and so no folder, device or pipe."""

    def read(self, path: str) -> bytes:
        """Its content, or an `InputError`."""


class Disk:
    def resolve(self, path: str) -> str:
        return os.path.realpath(path)

    def is_file(self, path: str) -> bool:
        return os.path.isfile(path)

    def read(self, path: str) -> bytes:
        try:
            with open(path, "rb") as file:
                return file.read(LARGEST_FILE + 1)
        except OSError as error:
            raise InputError(Reason("documents.cannot_read", cause=str(error.strerror))) from None


DISK = Disk()


@dataclass(frozen=True)
class Folder:
    """The folder of a main file. The document may read what lies in it, and in the wider `root` if there is one."""

    path: str
    root: str | None = None
    sources: Sources = DISK

    def allows(self, path: str) -> bool:
        real = PurePath(self.sources.resolve(path))
        return any(real.is_relative_to(self.sources.resolve(top)) for top in (self.path, self.root) if top is not None)


def folder_of(path: str, root: str | None = None, sources: Sources = DISK) -> Folder | None:
    """A text that is no file has a folder only within a root: the one that its path names, or else the root itself."""
    parent = os.path.dirname(path)
    if sources.is_file(path):
        return Folder(parent, root, sources)
    if root is None:
        return None
    top = Folder(root, root, sources)
    return Folder(parent, root, sources) if top.allows(parent) else top
