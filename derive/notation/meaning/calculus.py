"""The values of functions at their arguments, and of derivatives, integrals, sums and limits."""

from dataclasses import replace
from typing import assert_never

import sympy as sp

from derive.language import Reason
from derive.notation.letters import VARIABLES
from derive.notation.limits import Unreadable
from derive.notation.meaning import operations
from derive.notation.meaning.cases import integral
from derive.notation.meaning.evaluator import Evaluator
from derive.notation.meaning.functions import special
from derive.notation.meaning.operations import NoValue, Quantity
from derive.notation.tree import (
    ANY,
    Apply,
    Calculus,
    Constant,
    Derivative,
    Entry,
    Evaluated,
    Integral,
    Limit,
    Name,
    Series,
    name_of,
)

_HIGHEST_ORDER = 12
PRIME_IS_DERIVATIVE = Reason("ways.prime_is_derivative")


def primed(scope: Evaluator, name: str) -> Quantity | None:
    """y' is the derivative of y where y is a formula in one symbol."""
    plain = Name(name.rstrip("'"))
    if plain.text == name or not scope.is_defined(plain):
        return None
    before = dict(scope.used)
    value = scope.of(plain)
    if [symbol.name[-1] != "'" for symbol in value.expr.free_symbols] != [True] or not scope.reading.choose(
        PRIME_IS_DERIVATIVE, Reason("ways.prime_is_label")
    ):
        scope.used = before
        return None
    return Quantity(
        _derivative(value.expr, next(iter(value.expr.free_symbols)), sp.Integer(name.count("'"))), loose=True
    )


def applied(scope: Evaluator, name: str, arguments: list[Quantity]) -> Quantity:
    for spelling in (name, name.rstrip("'")):
        key = Apply(spelling, ())
        if scope.is_defined(key) and len(names := scope.definitions[key].parameters) == len(arguments):
            if spelling == name:
                return scope.defined(key, dict(zip(names, arguments, strict=True)))
            if len(names) == 1:
                variable = sp.Symbol(names[0])
                body = scope.defined(key, {names[0]: Quantity(variable, loose=True)}).expr
                if body.is_Matrix and scope.survey().axes <= {"x", "y", "z"} and name.count("'") < _HIGHEST_ORDER:
                    slope = body.diff(variable, name.count("'"))
                    return Quantity(slope.subs(variable, operations.scalar(arguments[0])), loose=True)
                slope = _derivative(body, variable, sp.Integer(name.count("'")))
                return Quantity(operations.substituted(slope, variable, arguments[0].expr), loose=True)
    if len(arguments) == 1 and (variable_name := _variable_of(scope, Name(name))):
        return scope.defined(Name(name), {variable_name: arguments[0]})
    values = [operations.scalar(argument) for argument in arguments]
    known = special(name, values, scope.reading, identities=scope.identities)
    return Quantity(sp.Function(name)(*values) if known is None else known, loose=known is None)


def _variable_of(scope: Evaluator, key: Name) -> str:
    """The t of `u = 1 + 3e^{-2t}`, by which u(0.5) has a value."""
    nodes = scope.definitions[key].tree(scope.reading).walk() if scope.is_defined(key) else ()
    names = {node.text for node in nodes if isinstance(node, Name)}
    likely = names if len(names) == 1 else names & VARIABLES
    return likely.pop() if len(likely) == 1 else ""


def operation(scope: Evaluator, tree: Calculus) -> Quantity:
    ends = [operations.scalar(scope.of(end)) for end in tree.children[2:]]
    named = Name(_only_variable(scope.of(tree.body).expr)) if tree.variable == ANY else tree.variable
    if not isinstance(named, Name | Constant):
        raise NoValue(Reason("meaning.no_plain_variable"))
    name = named.text
    variable = sp.Symbol(name, integer=True) if isinstance(tree, Series) else sp.Symbol(name)
    whole = scope.binding({name: Quantity(variable, loose=True)}, tree.body)
    if whole.expr.is_Matrix and isinstance(tree, Derivative | Integral) and whole.expr.has(variable):
        return _by_components(scope, replace(tree, variable=named), whole.expr)
    body = operations.scalar(whole)
    if any(name in str(other).partition("_")[2] for other in body.free_symbols) and not isinstance(tree, Integral):
        raise NoValue(Reason("meaning.indexed_terms", name=name))
    if scope.is_formal and isinstance(tree, Derivative) and body.is_Symbol and body != variable:
        order = f"^{ends[0]}" * (ends[0] != 1)
        return Quantity(sp.Symbol(f"d{order}{body}/d{name}{order}"), loose=True)
    is_constant = not body.has(variable) and bool(body.free_symbols)
    if is_constant and isinstance(tree, Derivative | Limit | Evaluated) and not scope.identities:
        raise NoValue(Reason("meaning.unknown_dependence", formula=str(body), name=name))
    value = _formed(tree, body, variable, ends)
    if isinstance(tree, Derivative) and (name in scope.bound or scope.is_defined(named)):
        value = operations.substituted(value, variable, scope.of(named).expr)
    return Quantity(value, loose=True)


def _by_components(scope: Evaluator, tree: Derivative | Integral, body: sp.ImmutableMatrix) -> Quantity:
    """Only Cartesian unit vectors are constant."""
    if not scope.survey().axes <= {"x", "y", "z"} or (isinstance(tree, Integral) and not tree.bounds):
        raise NoValue(Reason("meaning.matrix_for_number"))
    varies = [isinstance(tree, Integral) or entry.has(sp.Symbol(name_of(tree.variable))) for entry in body]
    entries = [scope.of(replace(tree, body=Entry(tree.body, at))).expr if does else 0 for at, does in enumerate(varies)]
    return Quantity(sp.ImmutableMatrix(*body.shape, entries), loose=True)


def _formed(tree: Calculus, body: sp.Expr, variable: sp.Symbol, ends: list[sp.Expr]) -> sp.Expr:
    match tree:
        case Derivative():
            return _derivative(body, variable, ends[0])
        case Integral():
            return integral(body, variable, ends)
        case Series():
            return (sp.Product if tree.is_product else sp.Sum)(body, (variable, *ends))
        case Limit():
            if ends[0].has(variable):
                raise Unreadable(Reason("meaning.variable_in_point"))
            return sp.Limit(body, variable, ends[0], tree.side or "+-")
        case Evaluated():
            values = [operations.substituted(body, variable, end) for end in ends]
            return values[0] if len(values) == 1 else values[1] - values[0]
        case _:
            assert_never(tree)


def _derivative(body: sp.Expr, variable: sp.Symbol, order: sp.Expr) -> sp.Expr:
    if body.is_Matrix or not (order.is_Integer and 0 < order <= _HIGHEST_ORDER):
        raise NoValue(Reason("meaning.derivative_limit", most=_HIGHEST_ORDER))
    return sp.Derivative(body, (variable, order))


def _only_variable(body: sp.Expr) -> str:
    names = {each.name for each in body.free_symbols}
    likely = names if len(names) == 1 else names & VARIABLES
    if len(likely) != 1:
        raise NoValue(Reason("meaning.which_variable"))
    return str(likely.pop())
