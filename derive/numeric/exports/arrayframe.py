"""Running a graph on numpy arrays, which stay real for as long as their values are."""

import numpy as np
from sympy import Expr, Symbol, default_sort_key

from derive.errors import EvaluationError
from derive.numeric.balls.enclosures import Point
from derive.numeric.balls.series import MAX_TERMS
from derive.numeric.digits import Number, certify_nodes
from derive.numeric.exports.arguments import exact_number
from derive.numeric.exports.arrayroots import roots
from derive.numeric.exports.kernels import Doubles, is_whole, kernel
from derive.numeric.graphs.frames import Frame
from derive.numeric.graphs.functions import FUNCTIONS
from derive.numeric.graphs.graph import Node


def as_double(number: Number) -> Doubles:
    re, im = float(number.re), float(number.im)
    return np.array(complex(re, im) if im else re)


class ArrayFrame(Frame[Doubles]):
    """A value that does not exist is nan here; the export then asks the balls why."""

    def __init__(self, point: Point) -> None:
        super().__init__()
        self.point = point

    def compute(self, node: Node) -> Doubles:
        if self.outer is None:
            return self._certified(node, {})
        if node.op not in FUNCTIONS:
            special = {"where": self._where, "sum": self._series, "product": self._series, "root": self._root}
            return special.get(node.op, self._one_by_one)(node)
        value = kernel(node)(*map(self.values.__getitem__, node.args))
        return self._one_by_one(node) if value is None else value

    def _certified(self, node: Node, values: dict[Symbol, Expr]) -> Doubles:
        try:
            return as_double(certify_nodes([node], 17, {**self.point, **values})[0])
        except EvaluationError:
            return np.array(np.nan)

    def varying(self, node: Node) -> dict[Node, Doubles]:
        """The arrays, of one length, of the variables that the node depends on."""
        variables = sorted((x for x in node.free if x.data not in self.point), key=lambda x: default_sort_key(x.data))
        return dict(zip(variables, np.broadcast_arrays(*map(np.atleast_1d, map(self.value, variables))), strict=True))

    def _one_by_one(self, node: Node) -> Doubles:
        varying = self.varying(node)
        rows, places = np.unique(np.stack(list(varying.values()), axis=1), axis=0, return_inverse=True)
        results = [
            self._certified(node, {x.data: exact_number(value) for x, value in zip(varying, row.tolist(), strict=True)})
            if np.isfinite(row).all()
            else np.nan
            for row in rows
        ]
        return np.array(results)[places.reshape(-1)]

    def _root(self, node: Node) -> Doubles:
        return roots(self, node, self.point, self.varying(node))

    def _where(self, node: Node) -> Doubles:
        truth = self.value(node.args[0])
        if (truth == 1).all() or (truth == 0).all():
            return self.value(node.args[1 if truth.any() else 2])
        return np.where(np.isnan(truth), np.nan, np.where(truth, *map(self.value, node.args[1:])))

    def _series(self, node: Node) -> Doubles:
        first, last = map(self.value, node.args[1:])
        if not (is_whole(first) and is_whole(last) and np.all((first <= last + 1) & (last - first < MAX_TERMS))):
            return self._one_by_one(node)
        neutral = np.array(node.op == "product", dtype=float)
        value = neutral
        for k in np.arange(first.min(), last.max() + 1):
            term = np.where((first <= k) & (k <= last), self.at({node.bound[0]: k}).value(node.args[0]), neutral)
            value = value * term if neutral else value + term
        return value
