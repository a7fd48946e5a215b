"""Writing a file so that it is either whole or as it was."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from derive.errors import InputError
from derive.language import Reason


def write_atomically(path: str | os.PathLike[str], data: str | bytes) -> None:
    """Write beside the file, then put the finished copy in its place. Text is UTF-8."""
    target = Path(os.path.realpath(path))
    content = data.encode() if isinstance(data, str) else data
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(content)  # A device or a pipe must not be replaced.
            return
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(Reason("runtime.cannot_write", path=str(path), cause=str(error.strerror))) from None
    finally:
        with suppress(OSError):
            draft.unlink()
