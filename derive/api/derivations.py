"""The public face of a derivation: the model's steps joined to evaluation, export and sheets."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Generic, Literal, Self, TypeVar, Unpack, overload

from sympy import Expr, Symbol

from derive.catalogue import find
from derive.errors import DerivationError, InputError
from derive.language import Reason
from derive.model.formulas import vacuum
from derive.model.formulas.literals import Formula, Written
from derive.model.judging.claims import Claim
from derive.model.judging.spot_check import SpotCheck
from derive.model.judging.verification import Verification, verify
from derive.model.ledger import Ledger
from derive.model.records import MODEL_RANGE, Declared, Family, Requirement, Result
from derive.model.steps import (
    approximations,
    definitions,
    extrema,
    figures,
    operations,
    reuse,
    statements,
)
from derive.model.steps.equations import find_root, solve
from derive.model.steps.figures import Shown
from derive.model.steps.results import result
from derive.model.steps.step import Step
from derive.model.values.data import read_data, resolve
from derive.model.values.evaluation import Results, checked_digits
from derive.model.values.export import Exported, lambdify
from derive.model.writing.arguments import Several
from derive.model.writing.declarations import Range, declare_free, declare_input
from derive.model.writing.recipe import Recipe
from derive.quantities.constants import set_name
from derive.quantities.dimensions import Dimension
from derive.runtime.budget import CLAIM_SECONDS

if TYPE_CHECKING:
    from derive.sheets.options import Options

T = TypeVar("T")

# The default of `require`, as its signature shows it. It stands for the phrase MODEL_RANGE.
_NO_MESSAGE = "The data must lie in the range of the model."


class _InLedger(Generic[T]):
    """An attribute of a derivation that is its ledger's attribute of the same name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, d: None, owner: type) -> Self: ...
    @overload
    def __get__(self, d: "Derivation", owner: type) -> T: ...
    def __get__(self, d: "Derivation | None", owner: type) -> T | Self:
        return self if d is None else getattr(d.ledger, self._name)

    def __set__(self, d: "Derivation", value: T) -> None:
        setattr(d.ledger, self._name, value)


class Derivation:
    """A problem with its data, steps and results.

    The methods that take `**inputs` also take them as a mapping, for an input whose name they use themselves.
    """

    c0, mu0, eps0, eta0 = vacuum.c0, vacuum.mu0, vacuum.eps0, vacuum.eta0

    id = _InLedger[str]()
    title = _InLedger[str]()
    problem = _InLedger[str]()
    source = _InLedger[str]()
    topic = _InLedger[str]()
    constants = _InLedger[str]()
    declared = _InLedger[dict[Symbol, Declared]]()
    inputs = _InLedger[dict[str, Declared]]()
    variables = _InLedger[list[Symbol]]()
    requirements = _InLedger[list[Requirement]]()
    steps = _InLedger[list[Step]]()
    claims = _InLedger[list[Claim]]()
    results = _InLedger[dict[str, Result]]()
    dimensions = _InLedger[dict[Symbol, Dimension]]()
    units = _InLedger[dict[type, str]]()
    families = _InLedger[dict[Expr, tuple[Family, ...]]]()

    def __init__(
        self,
        id: str,
        *,
        title: str = "",
        problem: str = "",
        source: str = "",
        topic: str = "",
        constants: str = "codata",
    ) -> None:
        self.ledger = Ledger(id, title or id, problem, source, topic, set_name(constants))

    def given(self, name: str, value: Written, meaning: str = "", **valid: Unpack[Range]) -> Symbol:
        """An input with its default value, such as "3.5 mm".

        With no `kind` or lower end it is positive if that value is, and otherwise real or complex.
        """
        return declare_input(self.ledger, name, value, meaning, valid)

    def unknown(self, name: str, unit: str = "", meaning: str = "", **valid: Unpack[Range]) -> Symbol:
        """A symbol to solve for or to optimise. It is real unless `kind` says otherwise."""
        return declare_free(self.ledger, name, "unknown", unit, meaning, valid)

    def variable(self, name: str, unit: str = "", meaning: str = "", **valid: Unpack[Range]) -> Symbol:
        """A symbol that runs over a range: a coordinate, a frequency, an index."""
        return declare_free(self.ledger, name, "variable", unit, meaning, valid)

    def require(self, condition: Several, message: str = _NO_MESSAGE) -> None:
        """Limit the model's range. Data that miss `condition` are refused with `message`; proofs may rely on it."""
        statements.require(self.ledger, condition, MODEL_RANGE if message is _NO_MESSAGE else message)

    def text(self, prose: str) -> None:
        """A paragraph between steps."""
        statements.text(self.ledger, prose)

    def equal(self, left: Written, right: Written, reason: str = "", *, assuming: Several | None = None) -> None:
        """Claim that two sides are equal for all valid data, or for those that also meet `assuming`."""
        statements.equal(self.ledger, left, right, reason, assuming)

    def holds(self, relation: Several, reason: str = "", *, assuming: Several | None = None) -> None:
        """Claim an inequality for all valid data, or for those that also meet `assuming`."""
        statements.holds(self.ledger, relation, reason, assuming)

    def let(
        self,
        name: str,
        formula: Written,
        reason: str = "",
        *,
        to: Written | None = None,
        unit: str | None = None,
        positive: bool = False,
        real: bool = False,
    ) -> Formula:
        """Name a value or a matrix. With `to`, claim that it comes to that closed form, and go on with the latter.

        `unit` is checked. `positive` and `real` limit the data to those that make it so, and tell sympy.
        """
        facts = {"positive": True} if positive else {"real": True} if real else {}
        return definitions.let(self.ledger, name, formula, reason, to, unit, **facts)

    def simplify(self, formula: Written, reason: str = "", *, to: Written | None = None, name: str = "") -> Formula:
        """A simpler form of a named quantity, under the same name, or of any formula under `name`."""
        return definitions.simplify(self.ledger, formula, reason, to, name)

    def substitute(
        self,
        name: str,
        formula: Written,
        values: Mapping[Expr, Written],
        reason: str = "",
        *,
        to: Written | None = None,
        unit: str | None = None,
    ) -> Formula:
        """`formula` with `values` put for some of its symbols or names, also inside the quantities that it names."""
        return definitions.substitute(self.ledger, name, formula, values, reason, to, unit)

    def differentiate(
        self,
        name: str,
        formula: Written,
        variable: Symbol,
        reason: str = "",
        *,
        order: int = 1,
        to: Written | None = None,
        unit: str | None = None,
    ) -> Formula:
        """The derivative of `formula`, through every name in it."""
        return operations.differentiate(self.ledger, name, formula, variable, reason, order, to, unit)

    def integrate(
        self,
        name: str,
        formula: Written,
        limits: Sequence[Several],
        reason: str = "",
        *,
        to: Written | None = None,
        unit: str | None = None,
    ) -> Formula:
        """The integral over `(x, from, to)`, or over a list of such, innermost first.

        One with no closed form stays an integral, and is evaluated as one.
        """
        return operations.integrate(self.ledger, name, formula, limits, reason, to, unit)

    def sum(
        self,
        name: str,
        formula: Written,
        limits: Sequence[Several],
        reason: str = "",
        *,
        to: Written | None = None,
        unit: str | None = None,
    ) -> Formula:
        """The sum over `(k, first, last)`, or over a list of such."""
        return operations.add_up(self.ledger, name, formula, limits, reason, to, unit)

    def limit(
        self,
        name: str,
        formula: Written,
        variable: Symbol,
        point: Written,
        reason: str = "",
        *,
        side: str = "+",
        to: Written | None = None,
        unit: str | None = None,
    ) -> Formula:
        """The limit as `variable` tends to `point` from above, or from below with `side="-"`."""
        return operations.take_limit(self.ledger, name, formula, variable, point, reason, side, to, unit)

    def series(
        self, name: str, formula: Written, variable: Symbol, reason: str = "", *, order: int = 2, at: Written = 0
    ) -> Expr:
        """The expansion about `at`, up to but without the power `order`: an approximation that sympy finds."""
        return approximations.series(self.ledger, name, formula, variable, reason, order, at)

    def approximate(
        self,
        name: str,
        exact: Written,
        reason: str = "",
        *,
        to: Written,
        small: Expr | None = None,
        large: Expr | None = None,
        near: tuple[Expr, Written] | None = None,
    ) -> Expr:
        """Name the approximation `to` of `exact`, good for one `small` or `large` quantity, or `near=(x, x0)`."""
        return approximations.approximate(self.ledger, name, exact, reason, to, small=small, large=large, near=near)

    @overload
    def solve(
        self,
        equations: Several,
        unknowns: Sequence[Symbol],
        reason: str = "",
        *,
        where: Several | None = None,
        to: Sequence[Written] | None = None,
        name: Sequence[str] | None = None,
    ) -> tuple[Expr, ...]: ...
    @overload
    def solve(
        self,
        equations: Several,
        unknowns: Symbol,
        reason: str = "",
        *,
        where: Several | None = None,
        to: Written | None = None,
        name: str | None = None,
    ) -> Expr: ...
    def solve(
        self,
        equations: Several,
        unknowns: Symbol | Sequence[Symbol],
        reason: str = "",
        *,
        where: Several | None = None,
        to: Several | None = None,
        name: str | Sequence[str] | None = None,
    ) -> Expr | tuple[Expr, ...]:
        """The solution of an equation, or of a list of them for a list of unknowns.

        The unknowns' ranges and the condition `where` choose the branch. `to` states it in closed form.
        """
        solved = solve(self.ledger, equations, unknowns, reason, where, to, name)
        return solved if isinstance(unknowns, list | tuple) else solved[0]

    @overload
    def root(
        self,
        equations: Several,
        unknowns: Sequence[Symbol],
        reason: str = "",
        *,
        n: Written = 1,
        between: Sequence[Several] | None = None,
        name: Sequence[str] | None = None,
    ) -> tuple[Expr, ...]: ...
    @overload
    def root(
        self,
        equations: Several,
        unknowns: Symbol,
        reason: str = "",
        *,
        n: Written = 1,
        between: Sequence[Written] | None = None,
        name: str | None = None,
    ) -> Expr: ...
    def root(
        self,
        equations: Several,
        unknowns: Symbol | Sequence[Symbol],
        reason: str = "",
        *,
        n: Written = 1,
        between: Sequence[Several] | None = None,
        name: str | Sequence[str] | None = None,
    ) -> Expr | tuple[Expr, ...]:
        """The n-th real root in the unknown's range, or `between` two values; -1 is the largest.

        For lists of equations and unknowns, the only root with each unknown in its range, or `between` its pair.
        """
        solved = find_root(self.ledger, equations, unknowns, reason, n, between, name)
        return solved if isinstance(unknowns, list | tuple) else solved[0]

    def maximize(
        self, formula: Written, unknown: Symbol, name: str, reason: str = "", *, to: Written | None = None
    ) -> Expr:
        """The value of `unknown` at which `formula` is greatest on the unknown's whole range."""
        return extrema.optimize(self.ledger, extrema.Maximize, formula, unknown, name, reason, to)

    def minimize(
        self, formula: Written, unknown: Symbol, name: str, reason: str = "", *, to: Written | None = None
    ) -> Expr:
        """The value of `unknown` at which `formula` is least on the unknown's whole range."""
        return extrema.optimize(self.ledger, extrema.Minimize, formula, unknown, name, reason, to)

    def lowest(self, name: str, rank: Written, families: Sequence[Family], reason: str = "") -> Expr:
        """The `rank`-th lowest distinct value among all members of `families`, such as the modes of a cavity."""
        return extrema.lowest(self.ledger, name, rank, families, reason)

    def use(
        self, other: "Derivation | Recipe | str", result: str, reason: str = "", *, name: str = "", **inputs: Written
    ) -> Formula:
        """A result of another derivation, with `inputs` for its own. Those left out are ours of the same name."""
        source = other if isinstance(other, Derivation) else _written(other)
        return reuse.use(self.ledger, source.ledger, result, reason, name or result, inputs)

    def result(
        self,
        name: str,
        formula: Written,
        meaning: str = "",
        *,
        unit: str | None = None,
        closed_form: Written | None = None,
        printed: str | None = None,
        rounding: bool | str = False,
        erratum: str = "",
    ) -> Formula:
        """An answer, in `unit` or else in SI, checked against `closed_form` and the source's `printed` answer.

        Where the printed answer is off, `rounding` or `erratum` gives the cause.
        """
        return result(self.ledger, name, formula, meaning, unit, closed_form, printed, rounding, erratum)

    def plot(
        self,
        caption: str,
        curves: Shown,
        over: Several,
        *,
        mark: Shown = (),
        level: Shown = (),
        band: Sequence[Written] = (),
        per: Written = 1,
        label: str = "",
        unit: str | None = None,
        limits: Sequence[Written] = (),
        log: Literal["", "x", "y", "xy"] = "",
    ) -> None:
        """Real `curves` as `over=(symbol, low, high)` runs, with points, levels and a band marked."""
        figures.plot(self.ledger, caption, curves, over, mark, level, band, per, label, unit, limits, log)

    def smith(
        self,
        caption: str,
        points: Shown = (),
        *,
        of: Literal["z", "y", "Gamma"] = "z",
        joined: bool = False,
        loci: Sequence[Sequence[Written]] = (),
    ) -> None:
        """A Smith chart of `points`, `joined` by the matching path, and of `loci=[(formula, symbol, low, high)]`."""
        figures.smith(self.ledger, caption, points, of, joined, loci)

    def field(self, caption: str, field: Several, across: Several, up: Several, *, polar: bool = False) -> None:
        """A scalar field, or a pair of components, in a cross-section. With `polar` the axes are radius and angle."""
        figures.field(self.ledger, caption, field, across, up, polar)

    def schematic(self, caption: str, ladder: str) -> None:
        """A circuit from left to right, such as "source: V_g, Z_g | line: Z_1, λ/4 | shunt C | load: Z_L"."""
        figures.schematic(self.ledger, caption, ladder)

    def unit_of(self, formula: Expr) -> str:
        """The SI unit to show a value of `formula` in."""
        return self.ledger.unit_of(formula)

    def requirements_for(self, quantity: Formula) -> list[Requirement]:
        """Those made before `quantity` was defined, and later ones that the author states of its own symbols."""
        return self.ledger.requirements_for(quantity)

    def verify(self, seconds: float = CLAIM_SECONDS) -> Verification:
        """Judge every step for all valid data, with `seconds` for each claim, and the source's printed answers."""
        return verify(self.ledger, seconds)

    def evaluate(
        self,
        settings: Mapping[str, object] | None = None,
        /,
        *,
        digits: int = 15,
        constants: str | None = None,
        **inputs: object,
    ) -> Results:
        """Every result, to `digits` certified digits. A step that these very data refute raises an error."""
        data = resolve(self.ledger, _joined(settings, inputs), constants)
        check = SpotCheck(self.ledger, data, digits)
        for step in check.refuted:
            cause = step.judgement.reason or ""
            raise DerivationError(
                Reason("inputs.refuted", file=step.file, line=step.line, statement=step.statement, cause=cause)
            )
        return check.results()

    def lambdify(
        self,
        name: str,
        arguments: Sequence[str],
        backend: str = "numpy",
        settings: Mapping[str, object] | None = None,
        *,
        constants: str | None = None,
        **inputs: object,
    ) -> Exported:
        """A result or a named quantity as a function of some inputs or variables, SI in and out."""
        data = read_data(self.ledger, _joined(settings, inputs), constants)
        return lambdify(self.ledger, name, arguments, backend, data)

    def latex(self, settings: Mapping[str, object] | None = None, /, **options: object) -> str:
        """The solution sheet. It takes `digits`, `constants`, `decimal_comma`, `fragment` and any input."""
        from derive.sheets import documents

        return documents.latex([self.ledger], _sheet_options(settings, options))

    def html(self, settings: Mapping[str, object] | None = None, /, **options: object) -> str:
        """The solution sheet as one self-contained page, with the options of `latex`."""
        from derive.sheets import documents

        return documents.html([self.ledger], _sheet_options(settings, options))

    def _repr_html_(self) -> str:
        return self.html(fragment=True)

    def __repr__(self) -> str:
        return f"<Derivation {self.id}: {self.title}>"


def _joined(settings: Mapping[str, object] | None, inputs: Mapping[str, object]) -> dict[str, object]:
    for name, value in (settings or {}).items():
        if inputs.get(name, value) != value:
            raise InputError(Reason("inputs.two_values", name=name))
    return {**(settings or {}), **inputs}


def _sheet_options(settings: Mapping[str, object] | None, options: dict[str, object]) -> "Options":
    """What is no option of a sheet is an input."""
    from derive.sheets.options import Options

    constants = options.pop("constants", None)
    return Options(
        digits=checked_digits(options.pop("digits", Options.digits)),
        constants=str(constants) if constants else None,
        decimal_comma=bool(options.pop("decimal_comma", False)),
        fragment=bool(options.pop("fragment", False)),
        settings=_joined(settings, options),
    )


Writer = Callable[[Derivation], None]


@overload
def derivation(function: Writer, /) -> Recipe: ...
@overload
def derivation(*, title: str = "", source: str = "", constants: str = "codata") -> Callable[[Writer], Recipe]: ...
def derivation(
    function: Writer | None = None, /, *, title: str = "", source: str = "", constants: str = "codata"
) -> Recipe | Callable[[Writer], Recipe]:
    """Mark a function as a derivation. Its name gives the id, and its docstring states the problem."""

    def mark(writer: Writer) -> Recipe:
        if not callable(writer):
            raise DerivationError(Reason("authoring.not_marked"))
        return Recipe(writer, title or writer.__name__.replace("_", " ").capitalize(), source, constants)

    return mark if function is None else mark(function)


def load(target: "str | os.PathLike[str] | Recipe") -> Derivation:
    """The derivation with this catalogue id, in this file (`file.py:id` if it has several), or in this function."""
    if isinstance(target, Recipe):
        return target.write(Derivation)
    if not isinstance(target, str | os.PathLike):
        name = getattr(target, "__name__", repr(target))
        if callable(target):
            raise InputError(Reason("catalogue.unmarked_function", target=name))
        raise InputError(Reason("catalogue.not_a_target", target=name))
    first, *others = find([os.fspath(target)])
    if others:
        raise InputError(Reason("catalogue.several", target=str(target), number=1 + len(others), example=first.target))
    return first.load(Derivation)


_written = cache(load)
