"""scikit-rf reads our files, and finds in them its own lines, guides and microstrip."""

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose, assert_array_equal
from skrf.media import CircularWaveguide, DistributedCircuit, MLine, RectangularWaveguide
from sympy import I, Rational, Symbol, pi

import derive
from derive.errors import InputError
from derive.microwave import guides, lines, materials, networks, planar, touchstone
from derive.numeric.exports.arrays import to_numpy
from derive.quantities.constants import SETS

BAND = skrf.Frequency(8, 12, 9, "GHz")
f = Symbol("f", positive=True)
mm = Rational(1, 1000)


def exported(folder, chain, Z_ref=50):
    S = to_numpy(networks.abcd_to_s(chain, Z_ref), [f], SETS["codata"])(BAND.f)
    touchstone.write(folder / "network.s2p", BAND.f, S, Z_ref)
    return skrf.Network(folder / "network.s2p")


@pytest.mark.parametrize("ports", [1, 2, 3, 4, 5, 9])
@pytest.mark.parametrize("equal", [True, False])
def test_every_bit_comes_back(tmp_path, ports, equal):
    S = np.random.default_rng(ports).normal(size=(3, ports, ports, 2)) @ [1, 1j]
    references = [37.5 + (0 if equal else port) for port in range(ports)]
    path = tmp_path / f"network.s{ports}p"
    touchstone.write(path, [0, 1e9 / 3, 2e9], S, references, comment="λ/4\n# GHz Y MA")
    network = skrf.Network(path)
    assert_array_equal(network.f, [0, 1e9 / 3, 2e9])
    assert_array_equal(network.s, S)
    assert_array_equal(network.z0[0], references)
    assert path.read_bytes().isascii()


def test_the_text_of_a_one_port():
    assert touchstone.text([1e9], [0.5 - 0.25j], 75) == "# Hz S RI R 75.0\n1000000000.0 0.5 -0.25\n"


def test_a_derivation_is_swept_into_a_file(tmp_path):
    @derive.derivation
    def series_coil(d):
        L, f = d.given("L", "1 nH"), d.variable("f", "Hz", above=0)
        d.let("S", networks.abcd_to_s(networks.series(2 * pi * I * f * L), derive.exact("50 ohm")))

    touchstone.write(tmp_path / "coil.s2p", BAND.f, derive.load(series_coil).lambdify("S", ["f"])(BAND.f))
    assert_allclose(skrf.Network(tmp_path / "coil.s2p").s, skrf.media.DefinedGammaZ0(BAND).inductor(1e-9).s)


def test_a_lossy_line_between_unequal_ports(tmp_path):
    cable = (20, Rational(3, 10**7), mm, Rational(1, 10**10), 2 * pi * f)
    chain = networks.lossy_line(lines.characteristic_impedance(*cable), lines.propagation_constant(*cable) * 70 * mm)
    expected = DistributedCircuit(BAND, R=20, L=3e-7, G=1e-3, C=1e-10, z0_port=50).line(0.07, "m")
    expected.renormalize([50, 75])
    assert_allclose(exported(tmp_path, chain, [50, 75]).s, expected.s, atol=1e-10)


@pytest.mark.parametrize(
    ("kind", "k_c", "medium", "sizes"),
    [
        ("TE", pi / (20 * mm), RectangularWaveguide, {"a": 0.02, "b": 0.01, "m": 1, "n": 0}),
        (
            "TM",
            guides.rectangular_cutoff_wavenumber(40 * mm, 30 * mm, 2, 1),
            RectangularWaveguide,
            {"a": 0.04, "b": 0.03, "m": 2, "n": 1, "model": "marcuvitz"},
        ),
        ("TE", guides.circular_cutoff_wavenumber("TE", 9 * mm, 1, 1), CircularWaveguide, {"r": 0.009, "m": 1, "n": 1}),
        ("TM", guides.circular_cutoff_wavenumber("TM", 12 * mm, 0, 1), CircularWaveguide, {"r": 0.012, "m": 0, "n": 1}),
    ],
)
def test_a_filled_guide(tmp_path, kind, k_c, medium, sizes):
    Z = guides.wave_impedance(kind, f, guides.cutoff_frequency(k_c, 2), 2)
    gamma = guides.propagation_constant(materials.wavenumber(f, 2), k_c)
    expected = medium(BAND, mode_type=kind.lower(), ep_r=2, rho=None, z0_port=300, **sizes).line(0.03, "m")
    assert_allclose(exported(tmp_path, networks.lossy_line(Z, gamma * 30 * mm), 300).s, expected.s, atol=1e-7)


def test_a_microstrip(tmp_path):
    strip = (mm / 2, mm, 10, f)
    theta = materials.wavenumber(f, planar.microstrip_permittivity(*strip)) * 20 * mm
    theirs = MLine(BAND, w=5e-4, h=1e-3, t=0, ep_r=10, tand=0, rho=0, diel="frequencyinvariant", z0_port=50)
    # The two differ in how the impedance follows the frequency, so that is compared without dispersion.
    static = planar.microstrip_impedance(*strip[:3])
    plain = skrf.media.DefinedGammaZ0(BAND, gamma=1j * theirs.beta, z0=theirs.zl_eff, z0_port=50)
    assert_allclose(exported(tmp_path, networks.line(static, theta)).s, plain.line(0.02, "m").s, atol=1e-3)


@pytest.mark.parametrize(
    ("name", "frequencies", "S", "Z_ref", "message"),
    [
        ("a.s2p", [1, 2], [0, 0], 50, r"must end in \.s1p"),
        ("a.s1p", [2, 1], [0, 0], 50, "must rise"),
        ("a.s1p", [], [], 50, "list of real numbers"),
        ("a.s1p", [1, 2], [0, np.nan], 50, "S must be finite"),
        ("a.s1p", [1], [f], 50, "in numbers"),
        ("a.s2p", [1, 2], np.eye(2), 50, "one square matrix for each"),
        ("a.s1p", [1], [0], 50 + 1j, "real, positive"),
        ("a.s1p", [1], [0], [50, 75], "one for each"),
        ("missing/a.s1p", [1], [0], 50, "cannot write"),
    ],
)
def test_bad_data_write_nothing(tmp_path, name, frequencies, S, Z_ref, message):
    with pytest.raises(InputError, match=message):
        touchstone.write(tmp_path / name, frequencies, S, Z_ref)
    assert not list(tmp_path.iterdir())
