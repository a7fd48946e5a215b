"""Writing a file so that it is either whole or as it was."""

import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from derive.errors import InputError
from derive.language import Reason


def write_atomically(path: str | os.PathLike[str], data: str | bytes | Iterable[str]) -> None:
    """Write beside the file, then put the finished copy in its place. Text is UTF-8, and may come in pieces."""
    target = Path(os.path.realpath(path))
    pieces = [data] if isinstance(data, bytes) else map(str.encode, [data] if isinstance(data, str) else data)
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        if target.exists() and not target.is_file():
            _write(target, pieces)  # A device or a pipe must not be replaced.
            return
        _write(draft, pieces)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(Reason("runtime.cannot_write", path=str(path), cause=str(error.strerror))) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _write(path: Path, pieces: Iterable[bytes]) -> None:
    with path.open("wb") as file:
        file.writelines(pieces)
