"""Mason's rule against the solution of the graph's linear equations."""

from itertools import product

import pytest
from sympy import Matrix, Rational, eye, simplify, symbols

from derive.errors import InputError
from derive.microwave import flow


def test_a_full_graph_with_self_loops():
    gains = Matrix(4, 4, lambda i, k: Rational(1 + i + 3 * k**2, 37 + i * k))
    graph = {(str(k), str(i)): gains[i, k] for i, k in product(range(4), repeat=2)}
    assert len(flow.loops(graph)) == 4 + 6 + 8 + 6
    assert flow.determinant(graph) == (eye(4) - gains).det()
    assert Matrix(4, 4, lambda i, k: flow.transfer(graph, str(k), str(i))) == (eye(4) - gains).inv()


def test_a_loaded_two_port():
    S11, S12, S21, S22, Gamma = symbols("S11 S12 S21 S22 Gamma")
    graph = flow.branches(Matrix([[S11, S12], [S21, S22]]), ["a1", "a2"], ["b1", "b2"]) | {("b2", "a2"): Gamma}
    assert flow.paths(graph, "a1", "b1") == [("a1", "b1"), ("a1", "b2", "a2", "b1")]
    assert simplify(flow.transfer(graph, "a1", "b1") - S11 - S12 * S21 * Gamma / (1 - S22 * Gamma)) == 0
    assert flow.transfer(graph, "b1", "a1") == 0


def test_errors_name_their_cause():
    with pytest.raises(InputError, match="unknown node 'c'"):
        flow.transfer({("a", "b"): 1}, "a", "c")
    with pytest.raises(InputError, match="oscillates"):
        flow.transfer({("a", "b"): 1, ("b", "a"): 1}, "a", "b")
    with pytest.raises(InputError, match="2 incoming"):
        flow.branches(eye(2), ["a1"], ["b1", "b2"])
