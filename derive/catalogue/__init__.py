"""Finding derivations: by id or topic in the installed catalogues, or in a user's own file.

A catalogue is a package of topic folders with one file a derivation, named after its id. A distribution adds one
under the entry point group `derive.catalogues`.
"""

import importlib
import importlib.util
import linecache
import sys
import types
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from derive.errors import DerivationError, InputError, unknown_name
from derive.language import Reason

if TYPE_CHECKING:
    from derive.model.writing.recipe import Blank, Recipe

D = TypeVar("D", bound="Blank")

_OWN_CATALOGUE = "derivations"


@dataclass(frozen=True)
class Entry:
    """Where a derivation is: in a `module` of a catalogue, or else in a user's `file`."""

    id: str
    topic: str
    file: str
    module: str = ""

    @property
    def target(self) -> str:
        return self.id if self.module else f"{self.file}:{self.id}"

    @property
    def recipe(self) -> "Recipe":
        for recipe in _recipes(self.file, self.module):
            if recipe.id == self.id:
                return recipe
        raise DerivationError(Reason("catalogue.not_in_file", file=self.file, name=self.id.replace("-", "_")))

    def load(self, kind: type[D]) -> D:
        """The derivation, written into a new `kind`, which is `derive.Derivation`."""
        return self.recipe.write(kind, self.topic)


def find(targets: Iterable[str]) -> list[Entry]:
    """The derivations that ids, topics, `all` and paths name, in the order given and each once."""
    return list(dict.fromkeys(entry for target in targets for entry in _find(target)))


def installed() -> list[Entry]:
    """Every derivation of every catalogue, ours first."""
    from importlib.metadata import entry_points

    others = sorted({point.module for point in entry_points(group="derive.catalogues")} - {_OWN_CATALOGUE})
    return [entry for package in (_OWN_CATALOGUE, *others) for entry in _listed(package)]


def _find(target: str) -> list[Entry]:
    path, _, chosen = target.rpartition(":")
    if target.lower().endswith(".py"):
        return _in_file(target)
    if path.lower().endswith(".py"):
        return _named(chosen, _in_file(path))
    # Reading the entry points takes longer than most derivations, so our own ids are tried without.
    if own := [entry for entry in _listed(_OWN_CATALOGUE) if entry.id == target]:
        return own
    if target != "all" and Path(target).is_file():
        raise InputError(Reason("catalogue.not_python", target=target))
    return installed() if target == "all" else _named(target, installed())


def _named(name: str, entries: list[Entry]) -> list[Entry]:
    plain = name.replace("_", "-")
    if found := [entry for entry in entries if plain in (entry.id, entry.topic) and plain]:
        return found
    known = dict.fromkeys(each for entry in entries for each in (entry.id, entry.topic) if each)
    raise unknown_name(Reason("catalogue.derivation"), name, known)


@cache
def _listed(package: str) -> tuple[Entry, ...]:
    spec = importlib.util.find_spec(package)
    folders = [Path(folder) for folder in (spec and spec.submodule_search_locations) or ()]
    files = sorted(file for folder in folders for file in folder.glob("[!_]*/[!_]*.py"))
    entries = (
        Entry(
            file.stem.replace("_", "-"),
            file.parent.name.replace("_", "-"),
            str(file),
            f"{package}.{file.parent.name}.{file.stem}",
        )
        for file in files
    )
    return _in_teaching_order(list(entries), [folder / "contents.txt" for folder in folders])


def _in_teaching_order(entries: list[Entry], contents: list[Path]) -> tuple[Entry, ...]:
    """As the contents list them. An entry that they lack goes last in its topic."""
    lines = [line.strip() for file in contents if file.is_file() for line in file.read_text("utf-8").splitlines()]
    ranks = {line: rank for rank, line in enumerate(lines)}
    ranked = sorted(entries, key=lambda entry: ranks.get(entry.id, len(lines)))
    topics = list(dict.fromkeys(entry.topic for entry in ranked))
    return tuple(sorted(ranked, key=lambda entry: topics.index(entry.topic)))


def _in_file(name: str) -> list[Entry]:
    path = Path(name).expanduser()
    if not path.is_file():
        raise InputError(Reason("catalogue.no_file", file=name))
    file = str(path.resolve())
    if entries := [Entry(recipe.id, "", file) for recipe in _recipes(file, "")]:
        return entries
    raise DerivationError(Reason("catalogue.none_marked", file=name))


def _recipes(file: str, module: str) -> Iterator["Recipe"]:
    from derive.model.writing.recipe import Recipe, located

    try:
        members = vars(importlib.import_module(module) if module else _run(file, Path(file).read_bytes()))
    except (Exception, SystemExit) as error:
        raise located(error, file) from error
    own = (
        each
        for each in members.values()
        if isinstance(each, Recipe) and each.function.__module__ == members["__name__"]
    )
    return iter(dict.fromkeys(own))


@lru_cache(maxsize=64)
def _run(file: str, source: bytes) -> types.ModuleType:
    """Run a user's file, once for each state of its text. It may import the files beside it."""
    module = types.ModuleType(f"_derivation_{Path(file).stem}")
    module.__file__ = file
    linecache.checkcache(file)
    # Editors on Windows save UTF-16, which Python does not read by itself.
    text = source.decode("utf-16") if source[:2] in (b"\xff\xfe", b"\xfe\xff") else source
    sys.modules[module.__name__] = module
    sys.path.append(folder := str(Path(file).parent))
    try:
        exec(compile(text, file, "exec", dont_inherit=True), vars(module))
    finally:
        sys.path.remove(folder)
    return module
