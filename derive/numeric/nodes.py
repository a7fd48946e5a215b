"""Numbers with no closed form, as expressions that every back end can evaluate."""

from sympy import Expr, Function, Matrix, S, Symbol, Tuple


class _Implicit(Expr):
    """A real number that its arguments pin down."""

    is_commutative = True
    is_real = True
    is_number = False  # Keeps sympy from evaluating it with floats of its own.


class Root(_Implicit):
    """`Root(Lambda(x, f), low, high, n)`: the n-th zero of a real f in low < x < high, where `high` may be oo.

    A negative n counts down from `high`. A pole is no zero.
    """

    def _eval_is_positive(self) -> bool | None:
        return self.args[1].is_nonnegative or None

    def _eval_derivative(self, symbol: Symbol) -> Expr:
        (x,), residual = self.args[0].args
        return (-residual.diff(symbol) / residual.diff(x)).subs(x, self)


class SystemRoot(_Implicit):
    """`SystemRoot(Lambda((x, y), Tuple(f, g)), Tuple(Tuple(x0, x1), Tuple(y0, y1)), k)`.

    Coordinate k, from 0, of the only common zero of real f and g inside the box.
    """

    def _eval_is_positive(self) -> bool | None:
        return self.args[1][self.args[2]][0].is_nonnegative or None

    def _eval_derivative(self, symbol: Symbol) -> Expr:
        function, box, index = self.args
        unknowns, residuals = function.args[0], Matrix(function.args[1])
        slopes = -residuals.jacobian(unknowns).LUsolve(residuals.diff(symbol))
        here = {x: SystemRoot(function, box, S(k)) for k, x in enumerate(unknowns)}
        return slopes[index].subs(here, simultaneous=True)


class _PositiveZero(Function):
    nargs = 2
    is_positive = True
    is_number = False

    def _eval_evalf(self, precision: int) -> None:
        return None


class BesselZero(_PositiveZero):
    """`BesselZero(m, n)`: the n-th positive zero of J_m."""


class BesselPrimeZero(_PositiveZero):
    """`BesselPrimeZero(m, n)`: the n-th positive zero of J_m'. The origin does not count, so (0, 1) is 3.83."""


class NthLowest(_Implicit):
    """`NthLowest(k, *families)`: the k-th lowest distinct value, from 1, among all members of the families.

    A family is one real expression, or `Tuple(Lambda((m, n), f), Tuple(m0, n0))`: f at all whole m ≥ m0 and
    n ≥ n0, where f rises strictly and without bound in each index.
    """

    def _eval_is_positive(self) -> bool | None:
        return (
            all(family.is_positive for family in self.args[1:] if isinstance(family, Expr))
            and all(_first(family).is_positive for family in self.args[1:] if not isinstance(family, Expr))
        ) or None


def _first(family: Tuple) -> Expr:
    function, start = family
    return function(*start)
