"""Export to numpy."""

from collections.abc import Callable, Iterable, Sequence
from math import prod

import numpy as np
from numpy.typing import ArrayLike
from sympy import Expr, MatrixBase, Symbol

from derive.errors import InputError
from derive.language import Reason
from derive.numeric.balls.enclosures import NOWHERE, Point
from derive.numeric.exports.arguments import exact_number
from derive.numeric.exports.arrayframe import ArrayFrame, as_double
from derive.numeric.exports.export import Conditions, Export, Safeguard
from derive.numeric.exports.kernels import Doubles
from derive.numeric.exports.registers import Column, RegisterProgram, block_of
from derive.numeric.graphs.graph import ONE, Node, product, rewrite, total, variable
from derive.numeric.graphs.lowering import lower

_BLOCK = 12_000  # elements: the temporaries stay in the cache


def to_numpy(
    expr: Expr | MatrixBase,
    arguments: Sequence[Symbol],
    point: Point = NOWHERE,
    conditions: Conditions = (),
    safeguards: Sequence[Safeguard] = (),
) -> Callable[..., Doubles]:
    """A function of arrays that broadcast together, in double precision. A matrix adds two axes at the end."""
    return _Vectorised(Export.of(expr, arguments, point, conditions), safeguards)


class _Vectorised:
    def __init__(self, export: Export, safeguards: Sequence[Safeguard]) -> None:
        self._safeguards = safeguards
        self._export = export
        self._variables = [variable(symbol) for symbol in export.arguments]
        self._entries = [_regrouped(entry, self._variables) for entry in export.entries]
        self._tests = [_regrouped(lower(test), self._variables) for test, _ in export.conditions]
        self._constants = ArrayFrame(export.point)
        self._short_cut = RegisterProgram(self._entries[0], self._tests, self._variables, self._constants)

    def __call__(self, *given: ArrayLike, **named: ArrayLike) -> Doubles:
        arrays = list(map(_as_array, self._export.arguments, self._export.bind(given, named)))
        try:
            shape = np.broadcast_shapes(*(array.shape for array in arrays))
        except ValueError:
            raise InputError(Reason("exports.shapes_differ", shapes=str([array.shape for array in arrays]))) from None
        columns = [_flat(array, shape) for array in arrays]
        out: Doubles = np.empty((prod(shape), len(self._entries)))
        done = self._short_cut.fill(out[:, 0], columns, 8 * _BLOCK) if len(self._entries) == 1 else 0
        with np.errstate(all="ignore"):
            for start in range(done, len(out), _BLOCK):
                block = block_of(columns, start, _BLOCK)
                frame = self._constants.at(dict(zip(self._variables, block, strict=True)))
                self._check(frame, block)
                for k, entry in enumerate(self._entries):
                    values = frame.value(entry)
                    if not np.isfinite(values).all():
                        values = self._mended(values, self._export.entries[k], block)
                    if values.dtype.kind == "c" and out.dtype.kind != "c" and values.imag.any():
                        out = _complex_copy(out, start + _BLOCK if k else start)
                    out[start : start + _BLOCK, k] = values if out.dtype.kind == "c" else values.real
            for start in range(0, len(out) if self._safeguards else 0, _BLOCK):
                self._safeguard(block_of(columns, start, _BLOCK))
        return out.reshape(shape + self._export.shape)[()]

    def _check(self, frame: ArrayFrame, block: list[Doubles]) -> None:
        for test in self._tests:
            # Rounding may fail a value that lies just on a bound, so exact arithmetic has the last word.
            for row in np.flatnonzero(frame.value(test) != 1):
                self._export.check(_exact_row(block, row))

    def _safeguard(self, block: list[Doubles]) -> None:
        frame = self._constants.at(dict(zip(self._variables, block, strict=True)))
        for safeguard in self._safeguards:
            moving = [each for x, each in zip(self._export.arguments, block, strict=True) if x in safeguard.symbols]
            is_clear, *columns = np.broadcast_arrays(frame.value(lower(safeguard.screen)) == 1, *moving)
            if (rows := np.flatnonzero(~is_clear)).size:
                _, distinct = np.unique(np.stack(columns, axis=1)[rows], axis=0, return_index=True)
                for row in rows[distinct]:
                    self._export.ask(safeguard, _exact_row(block, row))

    def _mended(self, values: Doubles, entry: Node, block: list[Doubles]) -> Doubles:
        """What is not finite is an overflow on the way, a pole, or no value at all. The balls tell which."""
        values = np.array(values, dtype=complex, ndmin=1)
        for row in np.flatnonzero(~np.isfinite(values)):
            number = self._export.certify(entry, _exact_row(block, row), 17)
            values[row] = -np.inf if number.pole and values[row] == -np.inf else as_double(number)
        return values


def _regrouped(top: Node, variables: Iterable[Node]) -> Node:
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


def _as_array(symbol: Symbol, value: ArrayLike) -> Doubles:
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":
            array = array.astype(complex)
    except (TypeError, ValueError, OverflowError):
        array = np.asarray("")
    if array.dtype.kind not in "biufc":
        raise InputError(Reason("exports.not_numbers", symbol=str(symbol)))
    is_complex = array.dtype.kind == "c" and array.imag.any()
    return array.astype(complex, copy=False) if is_complex else array.real.astype(float, copy=False)


def _flat(array: Doubles, shape: tuple[int, ...]) -> Column:
    """Something to slice blocks from, with no copy of a broadcast array."""
    if array.size == 1 or (array.shape == shape and array.flags.c_contiguous):
        return array.reshape(-1)
    return np.broadcast_to(array, shape).flat


def _complex_copy(out: Doubles, filled: int) -> Doubles:
    wider = np.empty(out.shape, complex)
    wider[:filled] = out[:filled]
    return wider


def _exact_row(columns: list[Doubles], row: np.intp) -> list[Expr]:
    return [exact_number(column[row if len(column) > 1 else 0].item()) for column in columns]
