"""Operations on a matrix, as the matrix of operations that the judge and the back ends know."""

from sympy import (
    Basic,
    Derivative,
    Determinant,
    ImmutableMatrix,
    Integral,
    Limit,
    MatrixBase,
    MatrixExpr,
    MatrixSymbol,
    Subs,
    Sum,
    Trace,
)

_ENTRYWISE = (Derivative, Integral, Limit, Subs, Sum)


def by_entries(formula: Basic) -> Basic:
    if isinstance(formula, MatrixBase) or not formula.has(MatrixExpr) or formula.has(MatrixSymbol):
        return formula
    first, *rest = parts = [by_entries(each) for each in formula.args]
    if isinstance(formula, _ENTRYWISE) and first.is_Matrix:
        kind = next(each for each in _ENTRYWISE if isinstance(formula, each))
        return ImmutableMatrix(first.applyfunc(lambda entry: kind(entry, *rest)))
    if isinstance(formula, Determinant | Trace):
        return first.det() if isinstance(formula, Determinant) else first.trace()
    rebuilt = formula.func(*parts)
    return rebuilt.doit(deep=False).as_explicit() if isinstance(rebuilt, MatrixExpr) else rebuilt
