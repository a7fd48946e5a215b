"""Named quantities: short on the page, yet true functions of the symbols they depend on.

`Z_1 = sqrt(Z0*ZL)` is the application `Z_1(Z0, ZL)` of a function made for that one definition. Substitution and
differentiation are therefore always right, and a graph of definitions never swells into one formula.
"""

import copyreg
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property, lru_cache, partial
from graphlib import TopologicalSorter
from typing import ClassVar
from weakref import WeakValueDictionary

from sympy import (
    Abs,
    Add,
    Basic,
    Derivative,
    Dummy,
    Expr,
    Float,
    Function,
    Integral,
    Lambda,
    Limit,
    Pow,
    Product,
    Subs,
    Sum,
    Symbol,
    arg,
    ceiling,
    floor,
    frac,
    im,
    nan,
    oo,
    re,
    sign,
    zoo,
)
from sympy.core.function import FunctionClass
from sympy.printing.str import StrPrinter

from derive.numeric.verbatim import Verbatim

_STAIRS = (floor, ceiling, frac)
_BINDERS = (Derivative, Integral, Lambda, Limit, Product, Subs, Sum)
_LONGEST_TO_SPLIT = 15
_FACTS = ("positive", "negative", "nonnegative", "real", "imaginary", "integer", "zero", "finite")


@dataclass(frozen=True)
class Definition(Verbatim):
    """All that the function of one name is made from, so that another process can make it again.

    sympy orders terms by class name, so `number` tells apart the definitions of one label.
    """

    label: str
    number: int
    parameters: tuple[Symbol, ...]
    body: Expr
    shown: int
    base: type["Named"]
    facts: Mapping[str, bool] = field(hash=False)
    attributes: Mapping[str, object] = field(hash=False)

    @cached_property
    def inner(self) -> frozenset[type["Named"]]:
        """The functions of the names in its body."""
        return frozenset(map(type, self.body.atoms(Named)))

    def __reduce__(self) -> tuple[Callable[..., "Definition"], tuple[object, ...]]:
        """What it rests on is pickled first, from the inside out, so that a long chain needs no deep recursion."""
        graph, waiting = {}, list(self.inner)
        while waiting:
            if (function := waiting.pop()) not in graph:
                graph[function] = function.definition.inner
                waiting += graph[function]
        parts = {each.name: getattr(self, each.name) for each in fields(self)}
        return _unpickled, (tuple(TopologicalSorter(graph).static_order()), partial(Definition, **parts))


def _unpickled(earlier: object, definition: Callable[[], Definition]) -> Definition:
    return definition()


class _Defined(FunctionClass):
    """The type of the functions of names. pickle cannot import one, so it takes its definition."""

    definition: Definition


def _inherited(fact: str) -> Callable[["Named"], bool | None]:
    def ask(quantity: "Named") -> bool | None:
        if fact in quantity.definition.facts and quantity.args == quantity.parameters:
            return quantity.definition.facts[fact]
        answer: bool | None = getattr(quantity.meaning, f"is_{fact}")
        return answer

    return ask


class Named(Function, metaclass=_Defined):
    """An application of a definition. The first `shown` parameters are printed as arguments, as in E(ρ)."""

    definition: ClassVar[Definition]
    label: ClassVar[str]
    parameters: ClassVar[tuple[Symbol, ...]]
    body: ClassVar[Expr]
    shown: ClassVar[int]

    _eval_is_positive = _inherited("positive")
    _eval_is_negative = _inherited("negative")
    _eval_is_nonnegative = _inherited("nonnegative")
    _eval_is_real = _inherited("real")
    _eval_is_imaginary = _inherited("imaginary")
    _eval_is_integer = _inherited("integer")
    _eval_is_zero = _inherited("zero")
    _eval_is_finite = _inherited("finite")

    @property
    def meaning(self) -> Expr:
        """The definition at these arguments, with the names inside it still folded."""
        return _meaning(self)

    @property
    def is_plain(self) -> bool:
        """Whether the name alone describes it: nothing was substituted for an argument that is not printed."""
        return bool(self.args[self.shown :] == self.parameters[self.shown :])

    @property
    def is_number(self) -> bool:
        return False  # Keeps sympy from evaluating it with floats of its own.

    def _eval_derivative(self, symbol: Symbol) -> Expr:
        return self.meaning.diff(symbol)

    def _eval_evalf(self, precision: int) -> Expr | None:
        return self.meaning._eval_evalf(precision) if not self.free_symbols else None

    def _sympystr(self, printer: StrPrinter) -> str:
        if not self.is_plain:
            return f"({printer._print(self.meaning)})"
        shown = ", ".join(printer._print(argument) for argument in self.args[: self.shown])
        return f"{self.label}({shown})" if shown else self.label


@lru_cache(maxsize=4096)
def _meaning(quantity: Named) -> Expr:
    changed = {old: new for old, new in zip(quantity.parameters, quantity.args, strict=True) if old != new}
    return substitute(quantity.body, changed)


def substitute(expression: Basic, values: dict[Symbol, Expr]) -> Basic:
    """Replace free symbols all at once. Unlike `xreplace` it spares those bound by an integral or a sum."""
    if not values:
        return expression
    if expression.has(*_STAIRS) and not isinstance(expression, _BINDERS) and isinstance(expression, Expr):
        arguments = tuple(substitute(each, values) for each in expression.args)
        return expression if arguments == expression.args else rebuilt(expression, arguments)
    if expression.has(*_BINDERS):
        bound = {x for each in expression.atoms(Lambda) for x in each.variables} - expression.free_symbols
        return expression.subs({x: value for x, value in values.items() if x not in bound}, simultaneous=True)
    return expression.xreplace(values)


def define(
    label: str,
    body: Expr,
    variables: Sequence[Symbol] = (),
    base: type[Named] = Named,
    attributes: Mapping[str, object] | None = None,
    parameters: tuple[Symbol, ...] = (),
    **facts: bool,
) -> Named:
    """Name `body`. Those `variables` that it holds are printed as arguments; `facts` are sympy assumptions.

    `attributes` are the values of the class variables that `base` adds. The `parameters` are the body's symbols,
    unless they are given.
    """
    symbols = body.free_symbols
    shown = [variable for variable in variables if variable in symbols]
    parameters = parameters or (*shown, *sorted(symbols - set(shown), key=lambda symbol: symbol.sort_key()))
    number = _last_numbers.get(label, 0) + 1
    definition = Definition(label, number, parameters, body, len(shown), base, facts, attributes or {})
    return _function(definition)(*parameters)


_last_numbers: dict[str, int] = {}
_functions: WeakValueDictionary[Definition, type[Named]] = WeakValueDictionary()


def _function(definition: Definition) -> type[Named]:
    """The one function of a definition, so that an unpickled name equals the name that was pickled."""
    if (function := _functions.get(definition)) is None:
        label, number = definition.label, definition.number
        members = {name: getattr(definition, name) for name in ("label", "parameters", "body", "shown")}
        members |= {"definition": definition, **definition.attributes}
        function = _functions[definition] = type(f"{label} {number:06}", (definition.base,), members)
        _last_numbers[label] = max(number, _last_numbers.get(label, 0))
    return function


def _reduced(function: _Defined) -> str | tuple[Callable[[Definition], type[Named]], tuple[Definition]]:
    return (_function, (function.definition,)) if "definition" in vars(function) else str(function.__qualname__)


copyreg.pickle(_Defined, _reduced)


def unfold(expression: Basic, where: Callable[[Named], bool] = lambda _: True) -> Basic:
    """Replace the names that pass `where` by their definitions, at every depth."""
    done: dict[Basic, Basic] = {}

    def walk(part: Basic) -> Basic:
        if part not in done:
            if isinstance(part, Named):
                done[part] = walk(part.meaning) if where(part) else part
            else:
                arguments = tuple(walk(argument) for argument in part.args)
                done[part] = part if arguments == part.args else rebuilt(part, arguments)
        return done[part]

    return walk(expression)


def rebuilt(part: Basic, arguments: Sequence[Basic]) -> Basic:
    """The part with other arguments, and without what sympy would do wrongly or slowly as it builds it."""
    # It rounds an irrational number by too few digits, and takes the floor of tanh(1000) for 1.
    terms = Add.make_args(arguments[0]) if isinstance(part, _STAIRS) else ()
    if any(each.is_number and not each.is_Rational for each in terms):
        return part.func(*arguments, evaluate=False)
    # sympy splits the argument of these into real and imaginary parts, which takes minutes for a long one.
    if isinstance(part, Abs | arg | re | im | sign) and unfolded_size(arguments[0]) > _LONGEST_TO_SPLIT:
        return part.func(*arguments, evaluate=False)
    return raised_to(*arguments) if part.func is Pow else part.func(*arguments)


def raised_to(base: Expr, exponent: Expr) -> Expr:
    """`base**exponent`. sympy leaves a sum of formulas as it is, but first asks at length if a term is infinite."""
    is_plain = base.is_Add and exponent.is_Rational and exponent not in (0, 1) and not base.is_number
    return Pow(base, exponent, evaluate=not is_plain or base.has(Float, oo, -oo, zoo, nan))


@lru_cache(maxsize=4096)
def unfolded_size(expression: Basic) -> int:
    """The number of operations in `expression` once its names are unfolded, found without unfolding them."""
    if isinstance(expression, Named):
        return unfolded_size(expression.meaning)
    return bool(expression.args) + sum(map(unfolded_size, expression.args))


def disguise(expression: Basic) -> tuple[Basic, dict[Symbol, Named]]:
    """Put plain symbols for the names, for sympy's algorithms. `xreplace` of the map undoes it.

    Names that depend on a variable of the operation at hand must be unfolded first.
    """
    stand_ins: dict[Named, Symbol] = {}
    for quantity in sorted(expression.atoms(Named), key=lambda each: each.sort_key()):
        facts = {fact: True for fact in _FACTS if getattr(quantity, f"is_{fact}")}
        stand_ins[quantity] = Dummy(quantity.label, **facts)
    return expression.xreplace(stand_ins), {symbol: quantity for quantity, symbol in stand_ins.items()}
