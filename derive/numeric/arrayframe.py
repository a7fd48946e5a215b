"""Running a graph on numpy arrays, which stay real for as long as their values are."""

from collections.abc import Iterable
from importlib import import_module
from typing import Any

import numpy as np
from sympy import Expr, Symbol

from derive.errors import EvaluationError
from derive.numeric.arrayroots import roots
from derive.numeric.balls import Point
from derive.numeric.digits import Number, certify_nodes
from derive.numeric.frames import Frame
from derive.numeric.functions import ENTIRE_IF_WHOLE, FUNCTIONS, Cut
from derive.numeric.graph import ONE, Node, product, rewrite, total
from derive.numeric.multiprecision import exact_number
from derive.numeric.series import MAX_TERMS

_REAL_ONLY = {"ellipf", "ellipeinc", "ei", "chebyshevt", "chebyshevu", "legendre"}


class _Library:
    """numpy, and behind it scipy.special, which is imported only if it is needed."""

    def __getattr__(self, name: str) -> Any:
        found = getattr(np, name, None) or getattr(import_module("scipy.special"), name)
        setattr(self, name, found)
        return found


_LIBRARY = _Library()


def as_double(number: Number) -> Any:
    re, im = float(number.re), float(number.im)
    return np.complex128(complex(re, im)) if im else np.float64(re)


def regrouped(top: Node, variables: Iterable[Node]) -> Node:
    """The constants of each sum and product gathered into one, to be computed beforehand."""
    varying = frozenset(variables)

    def apart(args: Iterable[Node]) -> tuple[list[Node], list[Node]]:
        return [arg for arg in args if not arg.free & varying], [arg for arg in args if arg.free & varying]

    def factors(node: Node) -> tuple[Node, Node]:
        fixed, moving = apart(node.args if node.op == "mul" else [node])
        return product(fixed), product(moving)

    def rule(node: Node) -> Node:
        if node.op == "add":
            fixed, moving = apart(node.args)
            return total([total(fixed), *moving])
        if node.op == "mul":
            return product(factors(node))
        if node.op == "div":
            (a, above), (b, below) = map(factors, node.args)
            if b is not ONE:
                scaled = product([a / b, above])
                return scaled if below is ONE else scaled / below
        return node

    return rewrite(top, varying, rule)


class ArrayFrame(Frame[Any]):
    """A value that does not exist is nan here; the export then asks the balls why."""

    def __init__(self, point: Point) -> None:
        super().__init__()
        self.point = point

    def compute(self, node: Node) -> Any:
        if self.outer is None:
            return self._certified(node, {})
        function = FUNCTIONS.get(node.op)
        if function is None:
            special = {"where": self._where, "sum": self._series, "product": self._series, "root": self._root}
            return special.get(node.op, self._one_by_one)(node)
        args = [self.values[arg] for arg in node.args]
        if node.op == "pow":
            return _power(*args)
        how = function.numpy
        if function.cut and node.op != "ei" and not (node.op in ENTIRE_IF_WHOLE and _is_whole(args[0])):
            args[-1] = _on_its_side(args[-1], function.cut)
        if how is None or (node.op in _REAL_ONLY and any(map(np.iscomplexobj, args))):
            return self._one_by_one(node)
        try:
            return getattr(_LIBRARY, how)(*args) if isinstance(how, str) else how(_LIBRARY, *args)
        except TypeError:  # scipy has no complex version
            return self._one_by_one(node)

    def _certified(self, node: Node, values: dict[Symbol, Expr]) -> Any:
        try:
            return as_double(certify_nodes([node], 17, {**self.point, **values})[0])
        except EvaluationError:
            return np.float64(np.nan)

    def varying(self, node: Node) -> dict[Node, Any]:
        """The arrays, of one length, of the variables that the node depends on."""
        variables = sorted((x for x in node.free if x.data not in self.point), key=lambda x: x.data.sort_key())
        return dict(zip(variables, np.broadcast_arrays(*map(np.atleast_1d, map(self.value, variables))), strict=True))

    def _one_by_one(self, node: Node) -> Any:
        varying = self.varying(node)
        rows, places = np.unique(np.stack(list(varying.values()), axis=1), axis=0, return_inverse=True)
        results = [
            self._certified(node, {x.data: exact_number(value) for x, value in zip(varying, row.tolist(), strict=True)})
            if np.isfinite(row).all()
            else np.nan
            for row in rows
        ]
        return np.array(results)[places.reshape(-1)]

    def _root(self, node: Node) -> Any:
        return roots(self, node, self.point, self.varying(node))

    def _where(self, node: Node) -> Any:
        truth = self.value(node.args[0])
        if (truth == 1).all() or (truth == 0).all():
            return self.value(node.args[1 if truth.any() else 2])
        return np.where(np.isnan(truth), np.nan, np.where(truth, *map(self.value, node.args[1:])))

    def _series(self, node: Node) -> Any:
        first, last = map(self.value, node.args[1:])
        if not (_is_whole(first) and _is_whole(last) and np.all((first <= last + 1) & (last - first < MAX_TERMS))):
            return self._one_by_one(node)
        neutral = value = np.float64(node.op == "product")
        for k in np.arange(first.min(), last.max() + 1):
            term = np.where((first <= k) & (k <= last), self.at({node.bound[0]: k}).value(node.args[0]), neutral)
            value = value * term if neutral else value + term
        return value


def _is_whole(value: Any) -> bool:
    return bool(np.isrealobj(value) and np.isfinite(value).all() and (value == np.rint(value)).all())


def _power(base: Any, exponent: Any) -> Any:
    if not _is_whole(exponent):
        return np.power(_on_its_side(base, Cut(low=0)), exponent)
    if exponent.ndim or not 2 <= exponent <= 8:
        return base**exponent
    square = _power(base, exponent // 2) if exponent > 3 else base
    return square * square * base if exponent % 2 else square * square


def _on_its_side(z: Any, cut: Cut) -> Any:
    """numpy takes the side of a cut from the sign of a zero, so give each zero the sign that the table asks for."""
    if np.isrealobj(z):
        # nan fails both comparisons, and may hide a value on the cut.
        if cut.imaginary or (
            (cut.low == -np.inf or z.min() >= cut.low) and (cut.high == np.inf or z.max() <= cut.high)
        ):
            return z
    elif (z.real if cut.imaginary else z.imag).all():
        return z
    z = np.array(z, dtype=complex)
    along, across = (z.imag, z.real) if cut.imaginary else (z.real, z.imag)
    is_negative = along < cut.low if cut.imaginary else along > cut.high
    np.copyto(across, np.where(is_negative, -0.0, 0.0), where=across == 0)
    return z
