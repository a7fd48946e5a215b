from sympy import Matrix, Ne

from derive import Derivation, derivation
from derive.microwave import flow, networks


@derivation(
    title="Two equal two-ports in cascade", source="Microunde. Culegere de probleme, 4.11", constants="textbook"
)
def identical_two_ports_cascade(d: Derivation) -> None:
    """Port 2 of a reciprocal two-port feeds port 1 of another just like it. Find the transmission of the pair."""
    S11 = d.given("S11", "0.4+0.8j", "reflection at port 1")
    S21 = d.given("S21", "0.4-0.2j", "transmission")
    S22 = d.given("S22", "0.4+0.8j", "reflection at port 2")
    d.schematic("The pair.", "port: 1 | box: S | box: S | port: 2")

    S = Matrix([[S11, S21], [S21, S22]])
    graph = flow.branches(S, ["a1", "back"], ["b1", "on"]) | flow.branches(S, ["on", "a2"], ["back", "b2"])
    (route,) = flow.paths(graph, "a1", "b2")
    path = d.let("P", flow.gain(graph, route), "In the flow graph one path leads through both.")
    Delta = d.let("Delta", flow.determinant(graph), "Its only loop is the echo between them, which touches that path.")
    d.require(Ne(Delta, 0), "The echo between the two-ports must not keep itself going.")
    total = d.let("S_total", path / Delta, "Mason's rule divides the one by the other.", to=S21**2 / (1 - S22 * S11))
    T = networks.s_to_t(S)
    d.equal(1 / networks.cascade(T, T)[1, 1], total, "The product of the T matrices agrees.", assuming=Ne(S21, 0))

    d.result("Delta", Delta, "determinant of the graph", printed="(37-j16)/25")
    d.result("path", path, "gain of the direct path", printed="(3-j4)/25")
    d.result("S21_total", total, "transmission of the pair", printed="(7-j4)/65")
