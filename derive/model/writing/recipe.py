"""A derivation that is written but not yet run, so that importing its file does no work."""

import inspect
import traceback
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from derive.errors import DerivationError, DeriveError
from derive.model.ledger import Ledger
from derive.model.writing.advice import explained

L = TypeVar("L", bound=Ledger)

_BEING_WRITTEN: ContextVar[tuple[tuple[str, str], ...]] = ContextVar("being written", default=())


@dataclass(frozen=True)
class Recipe:
    """The function that writes a derivation. Its name is the id, and its docstring the problem."""

    function: Callable[[Any], None]
    title: str
    source: str
    constants: str

    @property
    def id(self) -> str:
        return self.function.__name__.replace("_", "-")

    @property
    def file(self) -> str:
        return str(inspect.unwrap(self.function).__code__.co_filename)

    @property
    def problem(self) -> str:
        return "\n\n".join(" ".join(part.split()) for part in (inspect.getdoc(self.function) or "").split("\n\n"))

    def write(self, kind: type[L], topic: str = "") -> L:
        chain = (*_BEING_WRITTEN.get(), (self.file, self.id))
        if chain[-1] in chain[:-1]:
            raise DerivationError(f"a derivation cannot rest on itself: {' uses '.join(id for _, id in chain)}")
        before = _BEING_WRITTEN.set(chain)
        try:
            d = kind(
                self.id,
                title=self.title,
                problem=self.problem,
                source=self.source,
                topic=topic,
                constants=self.constants,
            )
            self.function(d)
        except (Exception, SystemExit) as error:
            raise located(error, self.file) from error
        finally:
            _BEING_WRITTEN.reset(before)
        return d


def located(error: BaseException, file: str) -> DerivationError:
    """An error raised while a user's file ran, as one message with the line of that file."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    message = str(error) if isinstance(error, DeriveError) else explained(error)
    if isinstance(error, SyntaxError) and error.filename == file:
        lines, message = [error.lineno], f"{type(error).__name__}: {error.msg}"
    line = f":{lines[-1]}" if lines and lines[-1] else ""
    return DerivationError(f"{shown_path(file)}{line}: {' '.join(message.split())}")


def shown_path(file: str) -> str:
    """A path from the current folder, if the file is inside it."""
    path = Path(file)
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
