"""Four entries in depth: a thousand digits against plain mpmath, and faults planted in their text."""

from pathlib import Path

import pytest
from mpmath import mp, mpf

import derive
from benchmarks.faults import KINDS, plant
from derive.catalogue import find

FOUR = ("coax-max-power", "quarter-wave-bandwidth", "cylindrical-cavity-modes", "cavity-post-shift")
DIGITS = 1000


def coax():
    b, field, eta = mpf("0.0071"), mpf("2.2e6"), 4 * mp.pi / 10**7 * 299_792_458
    a = mp.findroot(lambda a: 2 * mp.log(b / a) - 1, b / 2, solver="newton", df=lambda a: -2 / a, maxsteps=50)
    Z0, voltage = eta / (2 * mp.pi) * mp.log(b / a), field * a * mp.log(b / a)
    return {"b": "7.1 mm", "E_max": "22 kV/cm"}, {"ratio": b / a, "a_opt": a, "Z0": Z0, "P_max": voltage**2 / (2 * Z0)}


def quarter_wave():
    Z1, limit = mp.sqrt(75 * 310), mpf("0.22") / mpf("2.22")

    def excess(f):
        t = mp.tan(mp.pi / 2 * f)
        Z_in = Z1 * (310 + 1j * Z1 * t) / (Z1 + 310j * t)
        return abs((Z_in - 75) / (Z_in + 75)) - limit

    width = mp.findroot(excess, (1.07, 1.08), maxsteps=50) - mp.findroot(excess, (0.92, 0.93), maxsteps=50)
    inputs = {"Z0": "75 ohm", "ZL": "310 ohm", "f0": "2.45 GHz", "swr_max": "1.22"}
    return inputs, {"Z1": Z1, "Gamma_m": limit, "fractional_bandwidth": width, "bandwidth": width * 2_450_000_000}


def long_cylinder():
    a, length = mpf("0.02"), mpf("0.09")
    te11, tm01 = mp.findroot(lambda x: mp.besselj(1, x, 1), 1.84), mp.findroot(lambda x: mp.besselj(0, x), 2.4)
    f = [300_000_000 / (2 * mp.pi) * mp.hypot(x / a, p * mp.pi / length) for x, p in ((te11, 1), (te11, 2), (tm01, 0))]
    return {"a": "2 cm", "l": "9 cm"}, dict(zip(("f_1", "f_2", "f_3"), f, strict=True))


def post():
    a, b, c, post_volume = mpf("0.023"), mpf("0.01"), mpf("0.031"), mp.pi * mpf("0.00075") ** 2 * mpf("0.002")
    f0 = 150_000_000 * mp.hypot(1 / a, 1 / c)
    inputs = {"a": "23 mm", "b": "10 mm", "c": "31 mm", "d": "1.5 mm", "l": "2 mm"}
    return inputs, {"f0": f0, "delta_f": -2 * f0 * post_volume / (a * b * c)}


@pytest.mark.parametrize(("id", "reference"), [*zip(FOUR, (coax, quarter_wave, long_cylinder, post), strict=True)])
def test_a_thousand_digits_on_other_inputs(id, reference):
    with mp.workdps(DIGITS + 30):
        inputs, expected = reference()
        results = derive.load(id).evaluate(inputs, digits=DIGITS)
        for name, value in expected.items():
            assert results[name].certified
            assert abs(results[name].mpmath / value - 1) < 5 * mpf(10) ** -DIGITS, name


@pytest.mark.parametrize(
    ("length", "modes"),
    [
        ("5 cm", ["TM010", "TE111", "TM011"]),
        ("1 cm", ["TM010", "TM110", "TM210"]),
        ("30 cm", ["TE111", "TE112", "TE113"]),
    ],
)
def test_the_order_of_the_modes_follows_the_shape(length, modes):
    results = derive.load("cylindrical-cavity-modes").evaluate(l=length)
    assert [results[name].note for name in ("f_1", "f_2", "f_3")] == modes


@pytest.mark.parametrize("id", FOUR)
def test_the_algebra_is_proved(id):
    assert {step.verdict for step in derive.load(id).verify(60).steps} == {"proved"}


@pytest.mark.parametrize("entry", find(FOUR), ids=FOUR)
def test_a_fault_in_any_step_is_refuted_there(entry):
    planted = plant(entry)
    assert {each.kind for each in planted} >= set(KINDS) - {"opposite relation"}
    assert [each for each in planted if each.verdict != "refuted"] == []


@pytest.mark.parametrize(
    ("id", "right", "wrong", "hint"),
    [
        ("coax-max-power", "to=E_max * a * log(b / a)", "to=-E_max * a * log(b / a)", "sign"),
        ("coax-max-power", "to=pi * E_max**2", "to=2 * pi * E_max**2", "2"),
        ("coax-max-power", '"30 kV/cm"', '"30 kV"', ""),
        ("quarter-wave-bandwidth", "to=sqrt(Z0 * ZL))", "to=-sqrt(Z0 * ZL))", ""),
        ("quarter-wave-bandwidth", "to=2 - 4 * theta_m", "to=2 - 2 * theta_m", ""),
        ("cylindrical-cavity-modes", "to=d.c0 / (2 * pi) * sqrt", "to=d.c0 * sqrt", ""),
        ("cylindrical-cavity-modes", "(p * pi / l) ** 2)", "(p * pi * l) ** 2)", ""),
        ("cavity-post-shift", "to=-f0 * pi", "to=f0 * pi", "sign"),
    ],
)
def test_a_slip_in_the_text_is_refuted_at_its_line(tmp_path, id, right, wrong, hint):
    (entry,) = find([id])
    text = Path(entry.file).read_text(encoding="utf-8")
    assert text.count(right) == 1
    (file := tmp_path / "slip.py").write_text(text.replace(right, wrong), encoding="utf-8")
    d = derive.load(file)
    verification = d.verify(60)
    first = next(step for step in verification.steps if step.verdict == "refuted")
    assert not verification.ok
    assert hint in first.judgement.hint
    if wrong.startswith('"'):
        assert "unlike dimensions" in first.judgement.message
    else:
        assert wrong in d.steps[first.index].place.source
