"""The layered guides against finite differences, which know nothing of their transcendental equations."""

import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import eigh_tridiagonal
from scipy.sparse.linalg import eigsh
from sympy import Rational

import derive
from derive.errors import InputError
from derive.microwave import layers
from derive.numeric.digits import certify
from derive.quantities.constants import SETS

C0 = 3 * 10**8


def value(formula):
    return float(certify(formula, 15, SETS["textbook"]).re)


def stiffness(eps, step, ends=0):
    """-d/dx (1/eps) d/dx on cells, with no slope at the ends, or with `ends=2` no value."""
    links = 2 / (eps[1:] + eps[:-1])
    diagonal = np.r_[ends / eps[0], links] + np.r_[links, ends / eps[-1]]
    return sparse.diags([-links, diagonal, -links], [-1, 0, 1]) / step**2


def cutoffs(a, b, t, eps_r, cells=60):
    """k0 of the lowest modes of the cross-section. At the cutoff, a mode has either H_z or E_z."""
    eps = np.where((np.arange(cells) + 0.5) * a / cells < t, float(eps_r), 1.0)
    ones, unit = np.ones(cells), sparse.identity(cells)
    magnetic = sparse.kron(stiffness(eps, a / cells), unit)
    magnetic += sparse.kron(sparse.diags(1 / eps), stiffness(ones, b / cells))
    electric = sparse.kronsum(stiffness(ones, b / cells, 2), stiffness(ones, a / cells, 2))
    start = np.arange(cells**2.0)
    with_H_z = np.sort(eigsh(magnetic.tocsc(), 5, sigma=-1, v0=start)[0])[1:]
    with_E_z = eigsh(electric.tocsc(), 2, sparse.kron(sparse.diags(eps), unit).tocsc(), sigma=0, v0=start)[0]
    return np.sqrt(np.sort([*with_H_z, *with_E_z]))


@pytest.mark.parametrize(("t", "eps_r"), [(1, 4), (2, Rational(3, 2))])
def test_a_partly_filled_guide(t, eps_r):
    modes = [("LSE", 0, 1), ("LSE", 0, 2), ("LSE", 0, 3), ("LSE", 1, 1), ("LSM", 1, 1), ("LSM", 1, 2), ("LSM", 2, 1)]
    ours = [value(layers.partly_filled_cutoff_wavenumber(kind, 3, 2, t, eps_r, n, rank)) for kind, n, rank in modes]
    assert sorted(ours)[:4] == pytest.approx(cutoffs(3, 2, t, eps_r)[:4], rel=2e-3)


def test_two_hybrid_modes_of_the_half_filled_guide_come_before_te20():
    results = derive.load("half-filled-guide-cutoff").evaluate()
    ours = [float(results[f"fc_{mode}"]) for mode in ("TE10", "LSM01", "LSE11", "TE20")]
    assert ours == pytest.approx(cutoffs(0.03, 0.015, 0.015, 4)[:4] * C0 / (2 * np.pi), rel=2e-3)


@pytest.mark.parametrize("kind", ["TE", "TM"])
def test_the_modes_of_a_slab(kind):
    step, k0 = 1e-3, 2 * np.pi
    eps = np.where(abs(np.arange(-4, 4, step) + step / 2) < 0.5, 3.0, 1.0)
    weight = eps if kind == "TM" else np.ones_like(eps)
    K = stiffness(weight, step)
    beside = -K.diagonal(1) * np.sqrt(weight[1:] * weight[:-1])
    squares = eigh_tridiagonal(k0**2 * eps - weight * K.diagonal(), beside, True, "v", (k0**2, 3 * k0**2))
    V = layers.slab_parameter(C0, 1, 3)
    ours = [value(layers.slab_phase_constant(C0, 1, 3, layers.slab_phase(kind, V, 3, m))) for m in range(3)]
    assert ours == pytest.approx(np.sqrt(squares[::-1]), rel=1e-4)
    assert value(layers.slab_cutoff(1, 3, 2)) < C0 < value(layers.slab_cutoff(1, 3, 3))


def test_an_unknown_kind_of_mode():
    with pytest.raises(InputError, match="kind of mode 'TE'"):
        layers.transverse_resonance("TE", 1, 1, 4)
