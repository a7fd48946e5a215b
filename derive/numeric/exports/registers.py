"""A short cut for the commonest export, a real formula of elementary functions: numpy calls and nothing between."""

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import TypeAlias

import numpy as np

from derive.numeric.exports.kernels import ARITHMETIC, Doubles
from derive.numeric.graphs.frames import Frame
from derive.numeric.graphs.functions import FUNCTIONS
from derive.numeric.graphs.graph import ONE, ZERO, Node, make, rewrite, schedule, whole

Column: TypeAlias = "Doubles | np.flatiter[Doubles]"  # the values of one argument, to be sliced into blocks

_IN_NUMPY = {op: getattr(np, str(row.numpy), None) for op, row in FUNCTIONS.items()}
_UFUNCS: dict[str, np.ufunc] = {op: each for op, each in _IN_NUMPY.items() if isinstance(each, np.ufunc)}
_UFUNCS |= ARITHMETIC | {"square": np.square}
_COMPARISONS = {"positive": operator.gt, "nonnegative": operator.ge}


class RegisterProgram:
    """Calls that write into a few reused arrays. It declines any block in which something is not real and finite."""

    def __init__(
        self, entry: Node, tests: Sequence[Node], variables: Sequence[Node], constants: Frame[Doubles]
    ) -> None:
        bounds = [part for test in tests for part in _conjuncts(test)]
        self.is_possible = all(bound.op in _COMPARISONS or not bound.free & set(variables) for bound in bounds)
        bounds = [bound if bound.op in _COMPARISONS else make("positive", bound) for bound in bounds]
        top = rewrite(make("all", *(bound.args[0] for bound in bounds), entry), variables, _binary)
        operands, steps = schedule(top, frozenset(variables))
        steps = tuple(node for node in steps[:-1] if node not in variables)
        self.is_possible &= top.args[-1] in steps and all(node.op in _UFUNCS for node in steps)
        if not self.is_possible:
            return
        self._constants = [constants.value(node) for node in operands]
        self.is_possible = all(np.isrealobj(value) and np.isfinite(value) for value in self._constants)

        places = {node: k for k, node in enumerate((top.args[-1], *variables, *operands))}
        last_use = {arg: node for node in (*steps, top) for arg in node.args}
        fixed, spare = len(places), list[int]()
        self._registers = 0
        self._calls: list[tuple[np.ufunc, Callable[[list[Doubles]], Sequence[Doubles]]]] = []
        for node in steps:
            spare += [places[arg] for arg in dict.fromkeys(node.args) if last_use[arg] is node and places[arg] >= fixed]
            if node not in places:
                places[node] = spare.pop() if spare else fixed + self._registers
                self._registers = max(self._registers, places[node] + 1 - fixed)
            self._calls.append((_UFUNCS[node.op], operator.itemgetter(*(places[each] for each in (*node.args, node)))))
        self._bounds = [(_COMPARISONS[bound.op], places[arg]) for bound, arg in zip(bounds, top.args, strict=False)]

    def fill(self, out: Doubles, columns: list[Column], size: int) -> int:
        """Write the result, block by block, as far as all goes well. Returns how far that is."""
        if not self.is_possible or any(column[:1].dtype.kind == "c" for column in columns):
            return 0
        registers = np.empty((self._registers, min(size, len(out))))
        with np.errstate(all="raise", under="ignore"):
            for start in range(0, len(out), size):
                target = out[start : start + size]
                places = [target, *block_of(columns, start, size), *self._constants, *registers[:, : len(target)]]
                try:
                    for function, arguments in self._calls:
                        function(*arguments(places))
                except FloatingPointError:
                    return start
                # A nan that was passed in raises nothing, but shows in the minimum.
                if np.isnan(target.min()) or not all(holds(places[k].min(), 0) for holds, k in self._bounds):
                    return start
        return len(out)


def block_of(columns: list[Column], start: int, size: int) -> list[Doubles]:
    return [column[start : start + size] if len(column) > 1 else column[:] for column in columns]


def _conjuncts(test: Node) -> Iterator[Node]:
    if test.op == "where" and test.args[2] is ZERO:
        yield from (part for arg in test.args[:2] for part in _conjuncts(arg))
    elif test is not ONE:
        yield test


def _binary(node: Node) -> Node:
    if node.op in ("add", "mul"):
        return reduce(lambda a, b: make(node.op, a, b), node.args)
    if node.op == "pow" and (n := whole(node.args[1])) and 1 < n <= 16:
        base = node.args[0]
        square = make("square", _binary(base ** (n // 2)) if n > 3 else base)
        return square * base if n % 2 else square
    return node
