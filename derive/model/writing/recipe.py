"""A derivation that is written but not yet run, so that importing its file does no work."""

import inspect
import re
import traceback
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TypeVar

from derive.errors import DerivationError, DeriveError
from derive.language import Detail, Reason
from derive.model.writing.advice import explained
from derive.runtime.faults import internal_error


class Blank(Protocol):
    """What a recipe is written into: `derive.Derivation`, which lives in a layer above this one."""

    def __init__(self, id: str, *, title: str, problem: str, source: str, topic: str, constants: str) -> None: ...


D = TypeVar("D", bound=Blank)

_PACKAGE = Path(__file__).parents[2]
_PAST_THE_ARGUMENTS = ("model/judging", "numeric/balls", "numeric/graphs", "numeric/roots", "proof", "runtime")
_BEING_WRITTEN: ContextVar[tuple[tuple[str, str], ...]] = ContextVar("being written", default=())


@dataclass(frozen=True)
class Recipe:
    """The function that writes a derivation. Its name is the id, and its docstring the problem."""

    function: Callable[..., None]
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

    def write(self, kind: type[D], topic: str = "") -> D:
        chain = (*_BEING_WRITTEN.get(), (self.file, self.id))
        if chain[-1] in chain[:-1]:
            raise DerivationError(Reason("authoring.circular", chain=tuple(id for _, id in chain)))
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
    cause = error.reason if isinstance(error, DeriveError) else explained(error)
    if isinstance(error, Exception) and _is_ours(error):
        cause = internal_error(error)
    if isinstance(error, SyntaxError) and error.filename == file:
        lines, cause = [error.lineno], Reason("errors.verbatim", text=f"{type(error).__name__}: {error.msg}")
    line = f":{lines[-1]}" if lines and lines[-1] else ""
    return DerivationError(Reason("authoring.located", place=f"{shown_path(file)}{line}", cause=_on_one_line(cause)))


def _is_ours(error: Exception) -> bool:
    """Whether it arose in our own code, below the folders that take an author's arguments as they come.

    A name that our own code lacks is our fault wherever it is.
    """
    if isinstance(error, DeriveError | RecursionError | MemoryError | OSError):
        return False
    innermost = Path(traceback.extract_tb(error.__traceback__)[-1].filename)
    if not innermost.is_relative_to(_PACKAGE):
        return False
    is_deep = any(innermost.is_relative_to(_PACKAGE / folder) for folder in _PAST_THE_ARGUMENTS)
    return is_deep or isinstance(error, NameError | ImportError | AssertionError)


def _on_one_line(detail: Detail) -> Detail:
    if isinstance(detail, Reason):
        return detail.with_details(_on_one_line)
    if isinstance(detail, tuple):
        return tuple(map(_on_one_line, detail))
    return re.sub(r"\s+", " ", detail) if isinstance(detail, str) else detail


def shown_path(file: str) -> str:
    """A path from the current folder, if the file is inside it."""
    path = Path(file)
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
