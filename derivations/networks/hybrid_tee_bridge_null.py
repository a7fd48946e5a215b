from sympy import Ne

from derive import Derivation, derivation
from derive.microwave import flow, junctions, lines


@derivation(title="The hybrid tee as a bridge", source="Microunde. Culegere de probleme, 4.18", constants="textbook")
def hybrid_tee_bridge_null(d: Derivation) -> None:
    """A reciprocal hybrid tee is symmetric in its ports 1 and 2, which end in the normalised impedances z_1 and z_2.
    Port 3 is driven, and port 4 has a matched detector. Show that it reads zero exactly when z_1 = z_2. The numbers are
    our own, for a tee that is lossless but not matched.
    """
    S11 = d.given("S11", "0.44", "reflection at ports 1 and 2", kind="complex")
    S12 = d.given("S12", "0.16", "transmission between them", kind="complex")
    S13 = d.given("S13", "0.4+0.4j", "from port 3 to each")
    S14 = d.given("S14", "0.48-0.48j", "from port 4 to port 1")
    z_1 = d.given("z_1", "1.5+0.5j", "load on port 1")
    z_2 = d.given("z_2", "0.8-0.3j", "load on port 2")
    d.require(Ne(z_1, -1) & Ne(z_2, -1), "A load of −1 has no reflection coefficient.")
    d.schematic("The tee.", "box 4: S")

    S = junctions.hybrid_tee(S11, S12, S13, S14)
    d.text("By symmetry, port 3 feeds the loads in phase, port 4 takes the difference of their waves, and S_34 = 0.")
    G_1, G_2 = (
        d.let("Gamma_1", lines.reflection(z_1, 1), "The two loads reflect."),
        d.let("Gamma_2", lines.reflection(z_2, 1)),
    )
    graph = flow.branches(S[[0, 1, 3], :3], ["a1", "a2", "a3"], ["b1", "b2", "b4"])
    graph |= {("b1", "a1"): G_1, ("b2", "a2"): G_2}
    Delta = d.let(
        "Delta",
        flow.determinant(graph),
        "The flow graph has a loop at each load, and one through both.",
        to=(1 - S11 * G_1) * (1 - S11 * G_2) - S12**2 * G_1 * G_2,
    )
    d.require(Ne(Delta, 0), "The loaded tee must not oscillate by itself.")
    forward = sum(flow.gain(graph, path) * flow.determinant(graph, path) for path in flow.paths(graph, "a3", "b4"))
    T = d.let(
        "T",
        forward / Delta,
        "Four paths lead to the detector. In Mason's rule, the two that meet both loads cancel.",
        to=S13 * S14 * (G_1 - G_2) / Delta,
    )
    d.equal(G_1 - G_2, 2 * (z_1 - z_2) / ((z_1 + 1) * (z_2 + 1)), "So if S13 S14 ≠ 0, T vanishes only for equal loads.")

    d.result("Gamma_1", G_1, "reflection of the first load")
    d.result("Gamma_2", G_2, "reflection of the second load")
    d.result("b4_a3", T, "wave at the detector over the incident one")
