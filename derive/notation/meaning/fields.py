"""The gradient, divergence, curl or Laplacian of a field that earlier lines define."""

import sympy as sp

from derive.language import Reason
from derive.notation.meaning import vectors
from derive.notation.meaning.evaluator import Evaluator
from derive.notation.meaning.operations import NoValue, Quantity
from derive.notation.tree import (
    Apply,
    Call,
    Name,
    name_of,
)


def operated(scope: Evaluator, tree: Call) -> Quantity:
    """The coordinates vary under ∇ even if they have values, which are put in afterwards."""
    field, *place = tree.arguments
    survey, function = scope.survey(), scope.definitions.get(Apply(name_of(field), ()))
    parameters = function.parameters if function else ()
    frame = survey.frame(scope.reading, parameters)
    names = [each for each in frame.coordinates if each in survey.variables or each in parameters]
    scope.variables |= set(frame.coordinates)
    scope.open_fields += 1
    value = scope.binding({name: Quantity(sp.Symbol(name), loose=True) for name in names}, field)
    scope.open_fields -= 1
    parts = [each.expr for each in scope.of_each(tuple(place or map(Name, names)))]
    values = [entry for part in parts for entry in (part if part.is_Matrix else [part])]
    given = (parameters or frame.coordinates[: len(values)]) if place else names
    if len(values) != len(given) or not set(names) <= set(given):
        raise NoValue(Reason("meaning.which_coordinates"))
    return Quantity(
        vectors.operated(tree.function, value.expr, frame, dict(zip(given, values, strict=True))), loose=True
    )
