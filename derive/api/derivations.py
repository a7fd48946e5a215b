"""The public face of a derivation: the model's steps joined to evaluation, export and sheets."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, overload

from derive.catalogue import find
from derive.errors import DerivationError, InputError
from derive.model.figures import Figures
from derive.model.judging.spot_check import spot_check
from derive.model.judging.verification import Verification, verify
from derive.model.reuse import Reuse
from derive.model.solving import Solving
from derive.model.values.data import read_data, resolve
from derive.model.values.evaluation import Results, evaluate
from derive.model.values.export import lambdify
from derive.model.writing.recipe import Recipe
from derive.runtime.budget import CLAIM_SECONDS


class Derivation(Solving, Reuse, Figures):
    """A problem with its data, steps and results.

    The methods that take `**inputs` also take them as a mapping, for an input whose name they use themselves.
    """

    def use(
        self, other: "Derivation | Recipe | str", result: str, reason: str = "", *, name: str = "", **inputs: Any
    ) -> Any:
        """A result of another derivation, with `inputs` for its own. Those left out are ours of the same name."""
        return self._use(
            other if isinstance(other, Derivation) else _written(other), result, reason, name or result, inputs
        )

    def verify(self, seconds: float = CLAIM_SECONDS) -> Verification:
        """Judge every step for all valid data, with `seconds` for each claim, and the source's printed answers."""
        return verify(self, seconds)

    def evaluate(
        self,
        settings: Mapping[str, Any] | None = None,
        /,
        *,
        digits: int = 15,
        constants: str | None = None,
        **inputs: Any,
    ) -> Results:
        """Every result, to `digits` certified digits. A step that these very data refute raises an error."""
        data = resolve(self, {**(settings or {}), **inputs}, constants)
        for step in spot_check(self, data):
            raise DerivationError(f"{step.file}:{step.line}: {step.statement} is refuted: {step.judgement.message}")
        return evaluate(self, data, digits)

    def lambdify(
        self,
        name: str,
        arguments: Sequence[str],
        backend: str = "numpy",
        settings: Mapping[str, Any] | None = None,
        *,
        constants: str | None = None,
        **inputs: Any,
    ) -> Callable[..., Any]:
        """A result or a named quantity as a function of some inputs or variables, SI in and out."""
        return lambdify(self, name, arguments, backend, read_data(self, {**(settings or {}), **inputs}, constants))

    def latex(self, settings: Mapping[str, Any] | None = None, /, **options: Any) -> str:
        """The solution sheet. It takes `digits`, `constants`, `decimal_comma`, `fragment` and any input."""
        from derive.sheets import documents

        return documents.latex([self], _sheet_options(settings, options))

    def html(self, settings: Mapping[str, Any] | None = None, /, **options: Any) -> str:
        """The solution sheet as one self-contained page, with the options of `latex`."""
        from derive.sheets import documents

        return documents.html([self], _sheet_options(settings, options))

    def _repr_html_(self) -> str:
        return self.html(fragment=True)

    def __repr__(self) -> str:
        return f"<Derivation {self.id}: {self.title}>"


def _sheet_options(settings: Mapping[str, Any] | None, options: dict[str, Any]) -> Any:
    from derive.sheets.options import Options

    own = {key: options.pop(key) for key in ("digits", "constants", "decimal_comma", "fragment") if key in options}
    return Options(settings={**(settings or {}), **options}, **own)


Writer = Callable[[Derivation], None]


@overload
def derivation(function: Writer, /) -> Recipe: ...
@overload
def derivation(*, title: str = "", source: str = "", constants: str = "codata") -> Callable[[Writer], Recipe]: ...
def derivation(
    function: Writer | None = None, /, *, title: str = "", source: str = "", constants: str = "codata"
) -> Any:
    """Mark a function as a derivation. Its name gives the id, and its docstring states the problem."""

    def mark(writer: Writer) -> Recipe:
        if not callable(writer):
            raise DerivationError("write @derivation, or @derivation(title=..., source=..., constants=...)")
        return Recipe(writer, title or writer.__name__.replace("_", " ").capitalize(), source, constants)

    return mark if function is None else mark(function)


def load(target: "str | os.PathLike[str] | Recipe") -> Derivation:
    """The derivation with this catalogue id, in this file (`file.py:id` if it has several), or in this function."""
    if isinstance(target, Recipe):
        return target.write(Derivation)
    if not isinstance(target, str | os.PathLike):
        hint = "mark the function with @derivation" if callable(target) else "give a catalogue id or a path"
        raise InputError(f"{getattr(target, '__name__', repr(target))} is no derivation: {hint}")
    entries = find([os.fspath(target)])
    if len(entries) > 1:
        raise InputError(f"'{target}' has {len(entries)} derivations; name one, such as '{entries[0].target}'")
    return entries[0].load(Derivation)


_written = cache(load)
