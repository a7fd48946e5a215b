"""Named quantities: short on the page, yet true functions of the symbols they depend on.

`Z_1 = sqrt(Z0*ZL)` is the application `Z_1(Z0, ZL)` of a function made for that one definition. Substitution and
differentiation are therefore always right, and a graph of definitions never swells into one formula.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, ClassVar

from sympy import (
    Abs,
    Basic,
    Derivative,
    Dummy,
    Expr,
    Function,
    Integral,
    Lambda,
    Limit,
    Product,
    Subs,
    Sum,
    Symbol,
    arg,
    im,
    re,
    sign,
)

_BINDERS = (Derivative, Integral, Lambda, Limit, Product, Subs, Sum)
_LONGEST_TO_SPLIT = 15
_FACTS = ("positive", "negative", "nonnegative", "real", "imaginary", "integer", "zero", "finite")


class Named(Function):
    """An application of a definition. The first `shown` parameters are printed as arguments, as in E(ρ)."""

    label: ClassVar[str]
    parameters: ClassVar[tuple[Symbol, ...]]
    body: ClassVar[Expr]
    shown: ClassVar[int]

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

    def _sympystr(self, printer: Any) -> str:
        if not self.is_plain:
            return f"({printer._print(self.meaning)})"
        shown = ", ".join(printer._print(argument) for argument in self.args[: self.shown])
        return f"{self.label}({shown})" if shown else self.label


@lru_cache(maxsize=4096)
def _meaning(quantity: Named) -> Expr:
    changed = {old: new for old, new in zip(quantity.parameters, quantity.args, strict=True) if old != new}
    return substitute(quantity.body, changed)


def substitute(expression: Basic, values: dict[Symbol, Expr]) -> Any:
    """Replace free symbols all at once. Unlike `xreplace` it spares those bound by an integral or a sum."""
    if not values:
        return expression
    if expression.has(*_BINDERS):
        return expression.subs(values, simultaneous=True)
    return expression.xreplace(values)


def define(label: str, body: Expr, variables: Sequence[Symbol] = (), base: type[Named] = Named, **facts: bool) -> Named:
    """Name `body`. Those `variables` that it holds are printed as arguments; `facts` are sympy assumptions."""
    symbols = body.free_symbols
    shown = [variable for variable in variables if variable in symbols]
    parameters = (*shown, *sorted(symbols - set(shown), key=lambda symbol: symbol.sort_key()))
    members: dict[str, Any] = {"label": label, "parameters": parameters, "body": body, "shown": len(shown)}
    members |= {f"_eval_is_{fact}": _inherited(fact, facts.get(fact)) for fact in _FACTS}
    # sympy orders terms by class name, so the name must tell two definitions apart.
    _defined[label] = count = _defined.get(label, 0) + 1
    return type(f"{label} {count:06}", (base,), members)(*parameters)  # type: ignore[no-any-return]


_defined: dict[str, int] = {}


def _inherited(fact: str, stated: bool | None) -> Callable[[Named], bool | None]:
    def ask(quantity: Named) -> bool | None:
        if stated is not None and quantity.args == quantity.parameters:
            return stated
        return getattr(quantity.meaning, f"is_{fact}")  # type: ignore[no-any-return]

    return ask


def unfold(expression: Any, where: Callable[[Named], bool] = lambda _: True) -> Any:
    """Replace the names that pass `where` by their definitions, at every depth."""
    done: dict[Basic, Basic] = {}

    def walk(part: Basic) -> Basic:
        if part not in done:
            if isinstance(part, Named):
                done[part] = walk(part.meaning) if where(part) else part
            else:
                arguments = tuple(walk(argument) for argument in part.args)
                done[part] = part if arguments == part.args else _rebuilt(part, arguments)
        return done[part]

    return walk(expression)


def _rebuilt(part: Basic, arguments: tuple[Basic, ...]) -> Basic:
    # sympy splits the argument of these into real and imaginary parts, which takes minutes for a long one.
    if isinstance(part, Abs | arg | re | im | sign) and unfolded_size(arguments[0]) > _LONGEST_TO_SPLIT:
        return part.func(*arguments, evaluate=False)
    return part.func(*arguments)


@lru_cache(maxsize=4096)
def unfolded_size(expression: Basic) -> int:
    """The number of operations in `expression` once its names are unfolded, found without unfolding them."""
    if isinstance(expression, Named):
        return unfolded_size(expression.meaning)
    return bool(expression.args) + sum(map(unfolded_size, expression.args))


def disguise(expression: Any) -> tuple[Any, dict[Symbol, Named]]:
    """Put plain symbols for the names, for sympy's algorithms and for pickling. `xreplace` of the map undoes it.

    Names that depend on a variable of the operation at hand must be unfolded first.
    """
    stand_ins: dict[Named, Symbol] = {}
    for quantity in sorted(expression.atoms(Named), key=lambda each: each.sort_key()):
        facts = {fact: True for fact in _FACTS if getattr(quantity, f"is_{fact}")}
        stand_ins[quantity] = Dummy(quantity.label, **facts)
    return expression.xreplace(stand_ins), {symbol: quantity for quantity, symbol in stand_ins.items()}
